//! How a control unit finds its way about a program by counting (chapter II, chapter V §§4–6, 9).

use std::cmp::Reverse;

use super::instruction::{Argument, Instruction};
use super::program::Program;
use crate::languages::pawlak::{Notation, Operator, Sign, Symbol};

/// Its data are told apart by how many others are read before them.
pub type Found = Instruction<usize>;

/// In the basic notation and a longitudinal order, the star for an operation's result: function F.
pub fn result_place(symbols: &[Symbol], operation: usize) -> usize {
    let mut place = operation;
    let mut counter = 1;
    while counter > 0 {
        place += 1;
        match symbols[place].sign {
            Sign::Operation(_) => counter += 1,
            Sign::Partial => counter -= 1,
            _ => {}
        }
    }
    place
}

/// Where the two arguments of an operation stand. Łukasiewicz's notation needs function F′.
pub fn argument_places(program: &Program, operation: usize) -> [usize; 2] {
    let first = match program.dialect.notation {
        Notation::Bracketed => return program.sides([operation - 1, operation + 1]),
        Notation::Lukasiewicz => {
            let (mut place, mut counter) = (operation - 1, 1);
            while counter > 0 {
                let is_datum = matches!(program.symbols[place].sign, Sign::Datum(_));
                counter += if is_datum { -1 } else { 1 };
                place -= 1;
            }
            place
        }
        _ => operation - 2,
    };
    program.sides([first, operation - 1])
}

/// The operations and their places, in the sequence of their execution.
pub fn operations(program: &Program) -> Vec<(usize, Operator)> {
    let is_bracketed = program.dialect.notation == Notation::Bracketed;
    let (mut found, mut pending, mut depth) = (Vec::new(), Vec::new(), 0);
    for (place, symbol) in program.symbols.iter().enumerate() {
        match symbol.sign {
            Sign::Operation(operator) if is_bracketed => pending.push((depth, (place, operator))),
            Sign::Operation(operator) => found.push((depth, (place, operator))),
            Sign::Open => depth += 1,
            Sign::Close => {
                depth -= 1;
                found.extend(pending.pop());
            }
            _ => {}
        }
    }
    if program.dialect.order.is_transverse() {
        found.sort_by_key(|&(depth, _)| Reverse(depth));
    }
    found.into_iter().map(|(_, operation)| operation).collect()
}

/// What each symbol means as an argument.
pub fn arguments(program: &Program) -> Vec<Argument<usize>> {
    let mut counter = 0..;
    let meaning = |symbol: &Symbol| match symbol.sign {
        Sign::Datum(_) => counter.next().map_or(Argument::Partial, Argument::Datum),
        _ => Argument::Partial,
    };
    program.symbols.iter().map(meaning).collect()
}

/// Each is sought only when it is due, since a search may cross the whole program.
pub fn instructions(program: &Program) -> impl Iterator<Item = Found> {
    let meanings = arguments(program);
    operations(program).into_iter().map(move |(place, operation)| {
        let [left, right] = argument_places(program, place).map(|place| meanings[place]);
        Instruction { left, right, operation, span: program.symbols[place].span }
    })
}

/// An instruction as the book writes it, given how a datum and a partial result are spelled.
pub fn spell(
    program: &Program,
    found: &Found,
    datum: impl Fn(usize) -> String,
    partial: &str,
) -> String {
    let [first, second] = program.sides([found.left, found.right]).map(|argument| match argument {
        Argument::Datum(index) => datum(index),
        Argument::Partial => partial.to_owned(),
    });
    let operation = found.operation.to_string();
    program.line(match program.dialect.notation {
        Notation::Bracketed => vec![first, operation, second],
        _ => vec![first, second, operation],
    })
}

/// An instruction of the simplified form. Between brackets, these tell the arguments' kinds.
pub fn simplified(program: &Program, found: &Found) -> String {
    if program.dialect.notation != Notation::Bracketed {
        return spell(program, found, |_| "1".to_owned(), "0");
    }
    let left = if found.left == Argument::Partial { ')' } else { '(' };
    let right = if found.right == Argument::Partial { '(' } else { ')' };
    format!("{left}{}{right}", found.operation)
}
