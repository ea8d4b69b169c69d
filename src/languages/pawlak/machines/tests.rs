use rustc_hash::FxHashMap;

use super::*;
use crate::base::console::{Console, Failure};
use crate::base::diagnostics::{Sources, Span};
use crate::languages::pawlak::samples::{evaluate, random_trees, value_of};
use crate::languages::pawlak::{Datum, Dialect, Form, Notation, Spelling, Tree, Value, computer};

/// What some work prints, or its error.
fn outcome(work: impl FnOnce(&mut Control) -> Run) -> Result<String, String> {
    let (mut output, mut trace) = (Vec::new(), Vec::new());
    let mut console =
        Console { input: &mut &b""[..], output: &mut output, trace: Some(&mut trace), limit: None };
    match work(&mut Control::new(&mut console)) {
        Ok(()) => Ok(String::from_utf8(output).unwrap().trim().to_owned()),
        Err(Failure::Program(error)) => Err(error.message),
        Err(Failure::Stream(error)) => panic!("{error}"),
    }
}

fn task(machine: Machine, text: &str, spelling: Spelling) -> Task<'_> {
    let span = Sources::default().add("formula", text).span;
    Task {
        machine,
        text,
        span,
        spelling,
        wanted: Spelling::default(),
        hardware: Hardware::default(),
        shares_memory: false,
    }
}

fn run(task: &Task, mut supply: Supply) -> Result<String, String> {
    outcome(|control| task.run(&mut supply, &mut |_| Ok(None), control))
}

/// The text of a tree, with the data that its form needs.
fn written(tree: &Tree, dialect: Dialect, form: Form) -> (String, Spelling, Supply) {
    let (mut shown, mut tape, mut settings) = (tree.clone(), Vec::new(), FxHashMap::default());
    for (id, datum) in tree.data(dialect) {
        match form {
            Form::Valued => {}
            Form::Symbolic => {
                let name = format!("x{datum}");
                shown.set_datum(id, Datum::Name(name.as_str().into()));
                settings.insert(name, value_of(datum));
            }
            Form::Simplified => tape.push((value_of(datum), Span::NONE)),
        }
    }
    let spelling =
        Spelling { form: Some(form), notation: Some(dialect.notation), order: Some(dialect.order) };
    (shown.write(dialect, form), spelling, Supply::new(tape, Vec::new(), settings))
}

fn dialect(name: &str) -> Dialect {
    name.parse::<Spelling>().unwrap().dialect().unwrap()
}

fn trees(seed: u64, count: usize) -> impl Iterator<Item = Tree> {
    random_trees(seed, count, 1..15)
}

const FORMS: [Form; 3] = [Form::Symbolic, Form::Valued, Form::Simplified];

#[test]
fn every_machine_agrees_with_direct_evaluation() {
    let mut compared = 0;
    for (tree, form) in trees(1965, 42).zip(FORMS.into_iter().cycle()) {
        let expected = evaluate(&tree);
        compared += usize::from(expected.is_ok());
        for dialect in Dialect::all() {
            for entry in CATALOGUE.iter().filter(|entry| entry.machine != Machine::Small) {
                let machine = entry.machine;
                if dialect.notation == Notation::Bracketed
                    && machine.dialect_for(dialect.notation, Some(dialect.order)).is_none()
                {
                    continue;
                }
                let (text, spelling, supply) = written(&tree, dialect, form);
                assert_eq!(
                    run(&task(machine, &text, spelling), supply),
                    expected,
                    "{machine} {dialect} {text}"
                );
            }
        }
    }
    assert!(compared > 35, "only {compared} trees have a value");
}

#[test]
fn compiled_code_reads_back_and_agrees() {
    for (index, tree) in trees(13, 42).enumerate() {
        let expected = evaluate(&tree);
        for machine in CATALOGUE.iter().map(|entry| entry.machine) {
            let Machine::Coded(scheme) = machine else { continue };
            for dialect in machine.dialects() {
                let (text, spelling, mut supply) = written(&tree, dialect, FORMS[index % 3]);
                let shares_memory = index % 2 == 0 && !matches!(scheme, Scheme::Class(_));
                let source = Task { shares_memory, ..task(machine, &text, spelling) };
                let code = source.compile(scheme, &mut supply).unwrap();
                assert_eq!(
                    run(&task(machine, &code, Spelling::default()), Supply::default()),
                    expected,
                    "{machine}\n{code}"
                );
            }
        }
    }
}

#[test]
fn code_compiled_without_data_takes_the_tape_of_its_formula() {
    for tree in trees(8, 28) {
        let expected = evaluate(&tree);
        for machine in CATALOGUE.iter().map(|entry| entry.machine) {
            let Machine::Coded(scheme) = machine else { continue };
            let (text, spelling, supply) = written(&tree, dialect("J2(Pbar)"), Form::Simplified);
            let wanted =
                Spelling { order: Some(machine.dialects()[0].order), ..Spelling::default() };
            let source = Task { wanted, ..task(machine, &text, spelling) };
            let code = source.compile(scheme, &mut Supply::default()).unwrap();
            assert_eq!(
                run(&task(machine, &code, Spelling::default()), supply),
                expected,
                "{machine}\n{code}"
            );
        }
    }
}

#[test]
fn the_small_machine_agrees_within_its_digits() {
    use num_traits::ToPrimitive;
    for tree in trees(15, 100) {
        let Ok(exact) = evaluate(&tree) else { continue };
        let (text, spelling, supply) = written(&tree, Dialect::BRACKETED, Form::Valued);
        let mut task = task(Machine::Small, &text, Spelling { order: None, ..spelling });
        task.hardware.digits = Some(30);
        let found: f64 = run(&task, supply).unwrap().parse().unwrap();
        let exact = Value::parse(&exact).unwrap().as_rational().unwrap().to_f64().unwrap();
        assert!(
            (found - exact).abs() <= 1e-12 * exact.abs().max(1.0),
            "{text}: {found}, not {exact}"
        );
    }
}

#[test]
fn both_interpreters_of_the_one_address_computer_agree() {
    for tree in trees(14, 100) {
        let expected = evaluate(&tree);
        for interpreter in [computer::DIRECT, computer::INDIRECT] {
            let (text, spelling, mut supply) = written(&tree, dialect("postfix"), Form::Simplified);
            let span = task(Machine::Mu2, &text, spelling).span;
            let load = computer::Load::read((&text, span), spelling, &mut supply, None).unwrap();
            let image = computer::assemble((interpreter, Span::NONE), &load).unwrap();
            let found = outcome(|control| computer::Computer::new(&image, load.input).run(control));
            assert_eq!(found, expected, "{text}");
        }
    }
}

#[test]
fn a_ring_of_half_the_data_is_enough() {
    for tree in trees(5, 200) {
        let operations = tree.operation_count();
        let (text, spelling, supply) = written(&tree, dialect("J1(P)"), Form::Simplified);
        let mut task = task(Machine::Mu1, &text, spelling);
        task.hardware.capacity = Some(operations.div_ceil(2));
        assert_eq!(run(&task, supply), evaluate(&tree), "{text}");
    }
}
