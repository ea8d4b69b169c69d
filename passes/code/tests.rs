//! Typed code for the Ural, read back from its text and run on its own interpreter.

use super::{Action, Code, Primitive, Reason, Representation, typed};
use crate::address::program::Program;
use crate::address::syntax::{self, Spelling};
use crate::base::diagnostics::{Diagnostic, Sources};
use crate::base::record::Record;
use crate::interpreter;
use crate::passes::Optimisation;
use crate::pipeline::{Artifact, Target, translated};
use crate::targets::Machine;

const LIMIT: u64 = 10_000_000;
const GOAL: (Target, Optimisation) = (Target::Machine(Machine::Ural), Optimisation::None);

fn read(text: &str) -> Program {
    syntax::read(text, Sources::default().add("test.adr", text).span).unwrap()
}

fn code_with(text: &str, input: &str) -> Code {
    let result = translated(read(text), GOAL, Some("select"), input, &Sources::default());
    let dump = result.unwrap().snapshot().text(Spelling::Book);
    let origin = Sources::default().add("test.code", &dump).span;
    let code = typed::read(&dump, origin, &[Machine::Ural.architecture()]).unwrap();
    assert_eq!(Artifact::from(code.clone()).snapshot().text(Spelling::Book), dump);
    code
}

fn code(text: &str) -> Code {
    code_with(text, "")
}

fn refusal(text: &str) -> String {
    let errors = translated(read(text), GOAL, None, "", &Sources::default()).err().unwrap();
    let Diagnostic { message, notes, .. } = errors[0].clone();
    [vec![message], notes].concat().join("; ")
}

fn run(code: &Code) -> Result<String, String> {
    Record::of("", LIMIT, |console| code.run(console)).into_result()
}

fn count(text: &str, test: impl Fn(&Action) -> bool) -> usize {
    code(text).instructions.iter().filter(|instruction| test(&instruction.action)).count()
}

fn real_operations(text: &str) -> usize {
    use Primitive::{Add, Divide, Multiply, Subtract};
    use Representation::Real;
    count(text, |action| {
        matches!(
            action,
            Action::Compute { primitive: Add(Real) | Subtract(Real) | Multiply(Real) | Divide, .. }
        )
    })
}

fn interpreted(text: &str, input: &str) -> String {
    let (program, sources) = (read(text), Sources::default());
    let record = Record::of(input, LIMIT, |console| interpreter::run(&program, &sources, console));
    record.into_result().unwrap()
}

#[track_caller]
fn agrees_on(text: &str, input: &str) {
    let output = run(&code_with(text, input));
    assert_eq!(output, Ok(interpreted(text, input)), "{text}");
}

#[track_caller]
fn agrees(text: &str) {
    agrees_on(text, "");
}

#[track_caller]
fn stops(text: &str, reason: Reason) {
    assert_eq!(run(&code(text)), Err(reason.to_string()), "{text}");
}

#[test]
fn a_real_in_a_cell_does_not_make_its_other_values_real() {
    let text = "'x = 0.5; 'n = 3\n'x ⇒ S; 'S × 'S ⇒ S; Пч 'S\n'n ⇒ S; 'S × 'S ⇒ S; Пч 'S";
    assert_eq!(real_operations(text), 1);
    agrees(text);
}

#[test]
fn a_counter_stays_whole_under_a_real_bound() {
    let text = "'α = 2, 0.5, 0.25\n0 ⇒ s; 1 ⇒ i
        M ... 's + '(α ⊕ 'i) ⇒ s; 'i + 1 ⇒ i
        P{'i ≤ 'α} M
        Пч 's";
    assert_eq!(real_operations(text), 1);
    agrees(text);
}

#[test]
fn an_address_is_rounded_once_and_then_stays_whole() {
    let text = "'α = 10, 11, 12, 13, 14; 'i = 4; 'k = 1
        α ⊕ 'i : 2 ⇒ ρ; Пч '('ρ ⊕ 'k); Пч '('ρ ⊖ 'k)";
    assert_eq!(count(text, |action| matches!(action, Action::Floor { .. })), 1);
    agrees(text);
}

#[test]
fn routines_are_linked_once_and_only_when_used() {
    let routines = |text| count(text, |action| matches!(action, Action::JumpVia { .. }));
    assert_eq!(routines("'x = 7\nПч 'x div 2; Пч 'x²; Пч 'x сдвиг 3; Пч frac('x : 2)"), 0);
    assert_eq!(routines("'x = 7\nПч sin('x); Пч cos('x); Пч tg('x)"), 1);
    assert_eq!(routines("'x = 7\nПч √'x\n!\nПч ln('x)"), 1);
    assert_eq!(code("Пч 1").runtime, None);
}

#[test]
fn values_that_are_not_needed_at_once_share_a_cell() {
    assert_eq!(code("'a = 1\n'a + 1 ⇒ b; 'b × 'b ⇒ c; 'c - 3 ⇒ d; Пч 'd").data.cells(), 1);
}

#[test]
fn operators_agree_with_the_interpreter() {
    let signed = ["7", "-7", "6", "-6", "2", "-2", "1", "-1"];
    for (x, y) in signed.iter().chain(&["0", "2.5", "-0.75"]).flat_map(|x| signed.map(|y| (x, y))) {
        agrees(&format!(
            "'x = {x}; 'y = {y}\nПч 'x div 'y; Пч 'x mod 'y; Пч 'x div 4; Пч 'x mod 0.5
            Пч -'x; Пч abs('x); Пч sign('x); Пч entier('x); Пч frac('x); Пч 'x³; Пч 'x^0"
        ));
    }
    for (x, y) in [(12, 9), (0, 5), (4_000_000_000u32, 1), (255, 3)] {
        agrees(&format!(
            "'x = {x}; 'y = {y}\nПч 'x ∧ 'y; Пч 'x ∨ 'y; Пч 'x ≅ 'y; Пч ¬'x
            Пч 'x сдвиг 'y; Пч 'x сдвиг -'y; Пч 'x сдвиг -2; Пч 'x сдвиг -50; Пч 'x^'y"
        ));
    }
    agrees("'x = -2; 'n = -3; 'r = 3.0\nПч 'x^'n; Пч 'x^'r; Пч 'x^(-'n); Пч 0^('r : 2); Пч 3^21");
}

#[test]
fn functions_are_good_to_a_millionth() {
    let anywhere = ["sin('x)", "cos('x)", "tg('x)", "arctg('x)", "exp('x)"];
    let positive =
        ["√abs('x)", "ln(abs('x))", "abs('x)^0.375", "ln(abs('x) × 1e15)", "arctg(1e9 × 'x)"];
    for function in anywhere.into_iter().chain(positive) {
        for x in (-160..=160).step_by(7).chain([-8, 8]).map(|eighths| f64::from(eighths) / 8.0) {
            let text = format!("'x = {x:?}\nПч {function}");
            let number = |output: String| output.trim().parse::<f64>().unwrap();
            let (got, exact) = (number(run(&code(&text)).unwrap()), number(interpreted(&text, "")));
            assert!(
                (got - exact).abs() <= 1e-6 * exact.abs().max(1.0),
                "{text}: {got}, not {exact}"
            );
        }
    }
    agrees("'x = 0\nПч sin('x); Пч cos('x); Пч exp('x); Пч ln('x + 1); Пч √'x; Пч √('x + 144)");
}

#[test]
fn names_print_and_compare_as_themselves() {
    agrees(
        "'α = 1, ∅, op(+), M, 2.5, β ⊕ 1; 'β = 0, 0; 'i = 2
        result α
        Пч α ⊕ 'i; Пч α ⊖ 'i; Пч α ⊕ 'i : 4; Пч (β ⊕ 'i) ⊖ β; Пч (α + α + 'i) div 2
        P{α ⊕ 6 = β} M
        Пч '(β ⊖ α ⊕ (α ⊕ 'i - 1))
        M ... !",
    );
}

#[test]
fn jumps_and_compound_labels_are_computed() {
    agrees(
        "'k = 1; 'w = B\n'k + 1\n2 ... Пч 2; 'w\n3 ... Пч 3\nB ... Пч 'w∘'w; 'w∘'k\nB∘1 ... Пч 4",
    );
    stops("'k = 1\n'k + 1\n3 ... !", Reason::NoSuchLabel);
}

#[test]
fn a_return_is_one_indirect_jump() {
    let text = "A ⇒ back; f\nA ... B ⇒ back; f\nB ... !\nf ... Пч 'back; 'back";
    assert_eq!(count(text, |action| matches!(action, Action::Branch { .. })), 0);
    agrees(text);
}

#[test]
fn one_stroke_reaches_names_and_concrete_addresses() {
    agrees(
        "array x(1) at 5000\n'list = a, 5001, 4990; 'a = 0.5\nresult x, a, 4990
        0 ⇒ i
        M ... 'i + 7 ⇒ '(list ⊕ 'i); 'i + 1 ⇒ i
        P{'i < 3} M",
    );
}

#[test]
fn growing_results_print_up_to_the_last_cell_written() {
    agrees(
        "array s(*), t(*), u(*), v(*) at 10\n'p = s, t; 'i = 1; 'u = 1, 2\nresult s, t, u, v
        5 ⇒ '(p ⊕ 'i) ⊕ 3; 6 ⇒ '(p ⊕ 'i - 1) ⊕ 1; 7 ⇒ v ⊕ 'i; 8 ⇒ t ⊕ 1; 9 ⇒ s ⊕ 2",
    );
}

#[test]
fn devices_read_the_input_of_the_image() {
    let numbers = "M ... 'Read ⇒ x\nP{'x = ∅} E\n'x × 2 ⇒ Write; 32 ⇒ Char; M\nE ... Пч 'Read";
    agrees_on(numbers, "1 -2.5\n3, 4");
    agrees_on(numbers, "");
    let both = "Пч 'Read; 'ReadChar ⇒ Char; 'ReadChar ⇒ Char; Пч 'Read; Пч 'ReadChar; Пч 'Read";
    agrees_on(both, "12 я 34");
    assert!(run(&code_with(both, "x")).unwrap_err().contains("where a number should be"));
}

#[test]
fn the_machine_stops_rather_than_answer_wrongly() {
    stops("'x = 0\nПч 1 div 'x", Reason::DivisionByZero);
    stops("'x = -1\nПч 1 mod ('x + 1)", Reason::DivisionByZero);
    stops("'x = -1\nПч √'x", Reason::Undefined);
    stops("'x = 0\nПч ln('x)", Reason::Undefined);
    stops("'x = 40\nПч 2^'x", Reason::Overflow);
    stops("'x = 50\nПч exp('x)", Reason::Overflow);
    stops("'x = -20\nПч 3^(-'x)", Reason::DigitsLost);
    stops("'α = 0.5, 0; 'n = 20001\nresult α\n'n × 'n ⇒ α", Reason::DigitsLost);
    stops("'p = 9000\n1 ⇒ 'p", Reason::ConcreteAddress);
    stops("array s(*)\ns ⇒ p\nM ... 1 ⇒ 'p; 'p + 1 ⇒ p; M", Reason::Exhausted("s".to_owned()));
    stops("'α = 0, b; 'n = 51\nresult α\n'n × 1048576 ⇒ α", Reason::NumberLikeName);
    stops("'α = 51, b\nПч 'α × 1048576", Reason::NumberLikeName);
}

#[test]
fn indexing_a_name_with_no_extent_stops() {
    let text = |index| format!("'i = {index}\n5 ⇒ c ⊕ 'i; Пч 'c");
    agrees(&text(0));
    stops(&text(1), Reason::NoExtent("c".to_owned()));
}

#[test]
fn what_cannot_fit_is_refused() {
    assert!(refusal(&"Пч 'a\n".repeat(9000)).contains("code 9000, runtime 0"));
    let jumps: String = (1..60).map(|label| format!("{label} ... 'k + 1 ⇒ k; 'k\n")).collect();
    assert!(refusal(&format!("'k = 1\n{jumps}")).contains("does not fit the Ural"));
    assert!(refusal("array x(999999)\nresult x").contains("data 2000000"));
    assert!(refusal("Пч 99999999999").contains("34 bits"));
    assert!(refusal("Пч 1e-30").contains("out of the range"));
    assert!(refusal("'α = 0.5, 1234567891\nresult α").contains("too many digits"));
    assert!(refusal("Пч a + b").contains("sum"));
}
