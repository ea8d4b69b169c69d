use super::arithmetic::*;
use super::*;
use crate::address::program::{Mapping, Names, Operation, Operator, Relation, Symbols, Value};
use crate::address::syntax;
use crate::base::console::Console;
use crate::base::diagnostics::Sources;
use crate::interpreter::layout::Layout;
use crate::interpreter::memory::Memory;
use crate::interpreter::resolve::resolve;

/// Values of every kind, and those at which some operation changes its ways.
fn samples() -> (Symbols, Vec<Value>) {
    let mut names = Names::default();
    let [a, b] = ["a", "b"].map(|name| Value::from(names.intern(name)));
    let mut symbols = Symbols::new(names);
    let wholes = [0, 1, 2, 7, 63, 64, 1 << 32, 1 << 53, (1 << 53) + 1, i64::MAX];
    let reals = [0.0, 0.5, 1.0, 7.0, 1e-320, 2f64.powi(53), 2f64.powi(63), 1e308];
    let mut values = vec![a, b, Value::Empty, Value::Whole(i64::MIN)];
    values.extend(wholes.into_iter().flat_map(|whole| [whole, -whole]).map(Value::Whole));
    values.extend(reals.into_iter().flat_map(|real| [real, -real]).map(Value::Real));
    let operations = [Operation::Operator(Operator::Add), Operation::Relation(Relation::Equal)];
    values.extend(operations.map(Value::Operation));
    for other in [Value::Whole(-3), Value::Whole(i64::MAX), Value::Real(0.5), b] {
        values.push(symbols.binary(a, Operator::Add, other).unwrap());
    }
    (symbols, values)
}

#[test]
fn a_cell_gives_back_its_value() {
    for value in samples().1 {
        assert_eq!(Cell::from(value).value(), Some(value));
    }
    assert_eq!(Cell::UNSET.value(), None);
    assert_eq!(size_of::<Cell>(), 12);
}

#[test]
fn every_short_cut_gives_what_the_definition_does() {
    let (mut symbols, values) = samples();
    let cells: Vec<_> = values.into_iter().map(Cell::from).chain([Cell::UNSET]).collect();
    for (&left, &right) in cells.iter().flat_map(|left| cells.iter().map(move |r| (left, r))) {
        let operands = left.value().zip(right.value());
        let mut results = vec![
            (Operator::Add, add(left, right)),
            (Operator::Subtract, subtract(left, right)),
            (Operator::Multiply, multiply(left, right)),
            (Operator::Divide, divide(left, right)),
            (Operator::Quotient, quotient(left, right)),
            (Operator::Remainder, remainder(left, right)),
        ];
        for (operator, _) in Operator::SPELLINGS {
            results.push((operator, binary(&mut symbols, left, operator, right)));
        }
        for (operator, result) in results.into_iter().filter(|(_, result)| result.is_some()) {
            let defined = operands.and_then(|(l, r)| symbols.binary(l, operator, r).ok());
            assert_eq!(result.and_then(Cell::value), defined, "{operator:?} of {operands:?}");
        }
        let answers = [(Relation::Less, less(left, right)), (Relation::Equal, equal(left, right))];
        for (relation, answer) in answers.into_iter().filter(|(_, answer)| answer.is_some()) {
            let defined = operands.and_then(|(l, r)| symbols.compare(l, relation, r).ok());
            assert_eq!(answer, defined, "{relation:?} of {operands:?}");
        }
    }
}

/// How many steps of a run the plain interpreter has to take, and how many there are in all.
fn plain_steps(text: &str) -> (u64, u64) {
    let mut sources = Sources::default();
    let program = syntax::read(text, sources.add("in.adr", text).span).unwrap();
    let mapping = Mapping::of(&program).unwrap();
    let code = resolve(&program, &mapping).unwrap();
    let layout = Layout::of(&code, &mapping);
    let bytecode = Bytecode::compile(&code, &mapping, &layout);
    let memory = Memory::new(&mapping, layout, bytecode.constants()).unwrap();
    let (mut input, mut output) = (std::io::empty(), Vec::new());
    let mut console = Console { input: &mut input, output: &mut output, trace: None, limit: None };
    let mut interpreter = Interpreter::new(&code, mapping, memory, &mut console);
    let (mut at, mut plain) = (bytecode.run(0, &mut interpreter), 0);
    while at < code.steps.len() {
        at = interpreter.step(at, &sources).unwrap().min(code.steps.len());
        at = bytecode.run(at, &mut interpreter);
        plain += 1;
    }
    (plain, interpreter.steps)
}

#[test]
fn a_joined_product_gives_what_its_two_operations_do() {
    let cells: Vec<_> = samples().1.into_iter().map(Cell::from).collect();
    let pairs = || cells.iter().flat_map(|&b| cells.iter().map(move |&c| (b, c)));
    for (a, (b, c)) in cells.iter().flat_map(|&a| pairs().map(move |pair| (a, pair))) {
        let product = multiply(b, c);
        assert_eq!(add_product(a, b, c), product.and_then(|product| add(a, product)));
        assert_eq!(subtract_product(a, b, c), product.and_then(|product| subtract(a, product)));
    }
}

#[test]
fn the_usual_forms_stay_in_the_bytecode() {
    let programs = [
        "array a(1..9, 0..9) by columns\nЦ{(9) → i}\nЦ{9 (-1) 0 ⇒ j}\n'a_{i,'j} + i : 2 ⇒ a_{i,'j}",
        "array a(1..9, 1..9) upper by rows\nЦ{(9) → i}\nЦ{i (1) 9 → j}\n√(i × j) ⇒ a_{i,j}",
        "array s(*)\nЦ{1 (1) 9; 20 (5) 900 ⇒ i}\n'(s ⊕ 'i) + 1 ⇒ s ⊕ 'i; s ⊕ 'i ⇔ s ⊕ 1",
        "Ц{900000 (-1) 899000 ⇒ i}\n'i mod 7 ⇒ 'i",
        "part I = 3..9\n'w = 0\nЦ{(99) ⇒ i}\n'(w)_I ∨ 'i ⇒ (w)_I",
        "'k = 0; 'g = f; 'h = M\nM ... П 'g {'k}\nP{'k < 99 ∧ 'h ≠ ∅} 'h ↓ E\nf ... ∅ → x\nx + 1 ⇒ k; Я\nE ...",
    ];
    for text in programs {
        let (plain, all) = plain_steps(text);
        // It is for the plain interpreter to make room for calls and slots.
        assert!(plain <= 3 && all > 100, "{plain} of {all}:\n{text}");
    }
}
