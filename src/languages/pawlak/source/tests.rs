//! Seeded properties of whole files.

use super::read_program;
use crate::base::diagnostics::Sources;
use crate::base::record::Record;
use crate::languages::pawlak::samples::{evaluate, random_trees};
use crate::languages::pawlak::{Dialect, Form, Spelling};
use crate::languages::{Companion, Given};

fn read(text: &str) -> Option<Box<dyn Companion>> {
    let span = Sources::default().add("test", text).span;
    read_program(text, span, Spelling::default(), &Given::default()).ok()
}

fn output(program: &dyn Companion) -> Option<String> {
    Record::of("", 200, |console| program.run(console, &mut Sources::default())).into_result().ok()
}

#[test]
fn a_simplified_formula_with_its_tape_agrees_with_direct_evaluation() {
    for tree in random_trees(8, 100, 1..12) {
        for dialect in Dialect::all() {
            let data: Vec<_> =
                tree.data(dialect).into_iter().map(|(_, datum)| datum.to_string()).collect();
            let (formula, data) = (tree.write(dialect, Form::Simplified), data.join(", "));
            let text = format!("notation {dialect}\n{formula} λ2\ndata {data}, {data}\n");
            let expected = evaluate(&tree).ok().map(|value| format!("{value}\n{value}\n"));
            assert_eq!(output(&*read(&text).expect(&text)), expected, "{text}");
        }
    }
}

/// Most such texts are refused. None may panic, and formatting may not change what the rest print.
#[test]
fn scrambled_programs_are_refused_or_keep_their_meaning() {
    const PIECES: [&str; 34] = [
        "(a-b)",
        "(i+1)",
        "(#-a)",
        "(#/#)",
        "(a'·b)",
        "F(a,2)",
        "F(x,y) = (x-y)",
        "10+",
        "1#-",
        "v2",
        "v",
        "v2^1",
        "from 1",
        "from #",
        "= a",
        "= z",
        "λ",
        "λ2",
        "begin",
        "a = 3",
        "b = 4, 5",
        "start 1",
        "data 1 2 3 4",
        "data p 2 d 6 7",
        "notation J1(W)",
        "notation J4",
        "between P",
        "result z",
        "// note",
        ";",
        "(",
        "é",
        "[",
        ",",
    ];
    let (mut random, mut ran) = (fastrand::Rng::with_seed(12), 0);
    for _ in 0..20_000 {
        let count = random.usize(1..8);
        let mut piece =
            || [PIECES[random.usize(..PIECES.len())], ["\n", "\n", " "][random.usize(..3)]];
        let text: String = (0..count).flat_map(|_| piece()).collect();
        let text = text + if random.bool() { "\na = 7; b = 2; start 1" } else { "" };
        let Some(program) = read(&text) else { continue };
        let (printed, formatted) = (output(&*program), program.format());
        let again = read(&formatted).expect(&text);
        assert_eq!((output(&*again), again.format()), (printed.clone(), formatted), "{text}");
        let lowered = program.lower();
        assert!(printed.is_none() || lowered.is_ok(), "{text}");
        ran += usize::from(printed.is_some_and(|it| !it.is_empty()));
    }
    assert!(ran > 100, "only {ran} programs printed anything");
}
