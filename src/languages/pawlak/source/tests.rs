//! Seeded properties of whole files.

use std::io;

use super::read_program;
use crate::base::console::Console;
use crate::base::diagnostics::Sources;
use crate::languages::pawlak::samples::random_tree;
use crate::languages::pawlak::{Datum, Dialect, Form, Spelling, Tree, Value};
use crate::languages::{Companion, Given};

fn read(text: &str) -> Option<Box<dyn Companion>> {
    let span = Sources::default().add("test", text).span;
    read_program(text, span, Spelling::default(), &Given::default()).ok()
}

fn output(program: &dyn Companion) -> Option<String> {
    let mut output = Vec::new();
    let mut console =
        Console { input: &mut io::empty(), output: &mut output, trace: None, limit: Some(200) };
    program.run(&mut console, &mut Sources::default()).result.ok()?;
    String::from_utf8(output).ok()
}

fn direct(tree: &Tree) -> Option<Value> {
    let value = |_, datum: &Datum| Ok(Value::parse(&datum.to_string()).unwrap());
    tree.values(value).ok()?.pop()
}

#[test]
fn a_simplified_formula_with_its_tape_agrees_with_direct_evaluation() {
    let mut random = fastrand::Rng::with_seed(8);
    for operations in (1..12).cycle().take(100) {
        let tree = random_tree(&mut random, operations);
        for dialect in Dialect::all() {
            let data: Vec<_> =
                tree.data(dialect).into_iter().map(|id| tree.node(id).to_string()).collect();
            let (formula, data) = (tree.write(dialect, Form::Simplified), data.join(", "));
            let text = format!("notation {dialect}\n{formula} λ2\ndata {data}, {data}\n");
            let expected = direct(&tree).map(|value| format!("{value}\n{value}\n"));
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
