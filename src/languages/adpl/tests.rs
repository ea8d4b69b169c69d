use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::address::program::Program;
use crate::address::syntax::{self, Printer, Spelling};
use crate::base::diagnostics::Sources;
use crate::base::limits;
use crate::base::record::Record;
use crate::interpreter;

fn read(text: &str) -> Result<Program, Vec<String>> {
    let span = Sources::default().add("test", text).span;
    let read = limits::on_deep_stack(|| super::read(text, span)).unwrap();
    read.map_err(|errors| errors.into_iter().map(|error| error.message).collect())
}

/// What a program prints, and whether it ends well.
fn run(program: &Program) -> (String, bool) {
    let run =
        Record::of("", 50_000, |console| interpreter::run(program, &Sources::default(), console));
    (run.output, run.error.is_none())
}

fn expression() -> impl Strategy<Value = String> {
    let leaves = ["0", "1", "7", "2.5", "a", "div", "Write", "'a", "[]", "&f"];
    let signs = ["+", "-", "*", "/", "%", "<+>", "==", "<", "and", "or"];
    let prefixes = ["-", "'", "not", "ptr", "int", "id", "`2`", "m`1`", "mulalloc 2"];
    let leaf = prop::sample::select(leaves.to_vec()).prop_map(str::to_owned);
    leaf.prop_recursive(3, 8, 2, move |inner| {
        prop_oneof![
            (inner.clone(), prop::sample::select(signs.to_vec()), inner.clone())
                .prop_map(|(left, sign, right)| format!("({left} {sign} {right})")),
            (prop::sample::select(prefixes.to_vec()), inner.clone())
                .prop_map(|(prefix, operand)| format!("({prefix} ({operand}))")),
            inner.prop_map(|item| format!("[{item}, 1]")),
        ]
    })
}

/// A statement, with `X` and `Y` for expressions.
fn statement() -> impl Strategy<Value = String> {
    let patterns = vec![
        "print X",
        "printList [X, Y]",
        "a = X",
        "X => div",
        "a <=> Write",
        "P { X } print Y; Ret | P { Y } a = X | end",
        "L { 1 (1) 2 => div } l; print X\n@l ...",
        "Pg f { X, Y }",
        "R { a -> X; + -> * } from, to",
    ];
    (prop::sample::select(patterns), expression(), expression())
        .prop_map(|(pattern, x, y)| pattern.replace('X', &x).replace('Y', &y))
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1963),
        failure_persistence: None,
        ..Config::with_cases(128)
    })]

    #[test]
    fn any_text_is_read_or_refused_with_a_reason(
        text in r"((P \{|L \{|R \{|Pg|Nil|Ret|print|alloc|@a \.\.\.|=>|->|<\+>|m`|[-a1'`&(){}\[\]|;,=!\n]|\PC) ?){0,30}"
    ) {
        prop_assert!(read(&text).err().is_none_or(|errors| !errors.is_empty()));
    }

    #[test]
    fn a_translation_reads_back_and_runs_alike(body in prop::collection::vec(statement(), 1..4)) {
        let text = format!(
            "{}\n@end ... !\n@from ... print a + 1\n@to ...\n@f ... Nil => a, Nil -> b\nprint b\nRet",
            body.join("\n")
        );
        let program = read(&text).unwrap();
        let printed = Printer::program(&program, Spelling::Book);
        let span = Sources::default().add("printed", printed.as_str()).span;
        prop_assert_eq!(run(&syntax::read(&printed, span).unwrap()), run(&program));
    }

    #[test]
    fn a_real_prints_with_its_shortest_digits(digits in 1.0..10.0, power in -30..30) {
        let real: f64 = digits * 10f64.powi(power);
        let with_point = |text: &str| if text.contains('.') { text.to_owned() } else { format!("{text}.0") };
        let literal = with_point(&real.to_string());
        let expected = match format!("{real:e}").split_once('e') {
            Some((digits, power)) if !(0.1..1e7).contains(&real) => {
                format!("{}e{power}\n", with_point(digits))
            }
            _ => format!("{literal}\n"),
        };
        prop_assert_eq!(run(&read(&format!("print {literal}")).unwrap()), (expected, true));
    }
}

#[test]
fn nesting_and_growth_are_bounded() {
    let doubling = "x -> x + x; ".repeat(40);
    let fanning: String = (0..40)
        .map(|n| format!("@a{n} ... R {{}} a{0}, a{1}; R {{}} a{0}, a{1}\n", n + 1, n + 2))
        .collect();
    let cases = [
        (format!("print {}1", "(".repeat(100_000)), "nests more than"),
        ("P { 1 } ".repeat(100_000), "nests more than"),
        (format!("print {}1", "int ".repeat(limits::OPERATIONS)), "nests more than"),
        (format!("print {}?", "int a - (".repeat(60)), "unexpected `?`"),
        (format!("print {}?", "`int ".repeat(60)), "unexpected `?`"),
        (format!("print [{}1]", "1, ".repeat(limits::HEADER_LINE / 3)), "bytes"),
        ("R { ".repeat(100_000), "nests more than"),
        (format!("print 1{}", " + 1".repeat(100_000)), "operations"),
        (format!("R {{ {doubling}1 -> 2 }} a, b\n@a ... print x\n@b ..."), "an expression grow"),
        (format!("{fanning}@a40 ... print 1\n@a41 ..."), "the program grow"),
    ];
    for (text, reason) in cases {
        let errors = read(&text).unwrap_err();
        assert!(errors.iter().any(|error| error.contains(reason)), "{errors:?}");
    }
}
