//! Writes the arithmetic that goes before a loop.

use super::affine::{Affine, Atom};
use crate::address::program::Relation;
use crate::base::interval::Interval;
use crate::passes::code::Primitive::{Add, Multiply, Quotient, Subtract};
use crate::passes::code::Representation::Whole;
use crate::passes::code::typed::Arrival;
use crate::passes::code::typed::builder::{Builder, Test, linked};
use crate::passes::code::{Action, Anchor, Architecture, Operand};

/// Holds the value of every name.
const NAMES: Interval = Interval { low: 0, high: 1 << 31 };

/// The value at the first pass.
pub fn compute(builder: &mut Builder, value: &Affine) -> Operand {
    let mut constant = value.constant;
    let mut sum = None;
    for (atom, multiple) in in_order(value) {
        let mut term = match atom {
            Atom::Cell(cell) => cell.into(),
            Atom::Symbol(tag) if multiple.abs() == 1 => {
                linked(Anchor::Symbol(tag), std::mem::take(&mut constant) * multiple)
            }
            Atom::Symbol(tag) => linked(Anchor::Symbol(tag), 0),
        };
        if multiple.abs() > 1 {
            term = builder.compute(term, Multiply(Whole), Operand::whole(multiple.abs()));
        }
        let primitive = if multiple > 0 { Add(Whole) } else { Subtract(Whole) };
        sum = Some(match sum {
            None if multiple > 0 => term,
            None => builder.compute(Operand::whole(std::mem::take(&mut constant)), primitive, term),
            Some(sum) => builder.compute(sum, primitive, term),
        });
    }
    match sum {
        Some(sum) if constant == 0 => sum,
        Some(sum) => builder.compute(sum, Add(Whole), Operand::whole(constant)),
        None => Operand::whole(constant),
    }
}

/// What is added comes before what is subtracted.
fn in_order(value: &Affine) -> Vec<(Atom, i64)> {
    let mut multiples = Vec::from_iter(value.multiples.iter().map(|(&atom, &n)| (atom, n)));
    multiples.sort_by_key(|&(_, multiple)| multiple < 0);
    multiples
}

/// Whether ranges show that [`compute`] cannot overflow.
pub fn fits(value: &Affine, arrival: &Arrival, machine: &Architecture) -> bool {
    let word = machine.wholes();
    // The constant is added at one place or another.
    let constant = Interval::exactly(value.constant).hull(Interval::exactly(0));
    let add = |sum: Interval, (atom, multiple): (Atom, i64)| {
        let bounds = atom.bounds(arrival)?;
        let own = bounds.base.map_or(bounds.range, |_| bounds.range + NAMES).meet(word)?;
        let term = own * Interval::exactly(multiple);
        (word.contains(term) && word.contains(sum + term)).then_some(sum + term)
    };
    in_order(value).into_iter().try_fold(constant, add).is_some()
}

/// Whether [`compute`] makes no sum that is much larger than its result or its operands.
pub fn is_plain(value: &Affine) -> bool {
    let cells = value.multiples.keys().filter(|atom| matches!(atom, Atom::Cell(_)));
    cells.count() <= 2 && value.multiples.values().all(|multiple| multiple.abs() == 1)
}

/// Two operands, of which the first is the smaller only if the value is negative. Comparing them
/// cannot overflow, as subtracting them might.
pub fn sides(value: &Affine) -> Option<[Affine; 2]> {
    let side = |sign: i64| {
        let own = value.multiples.iter().filter(|(_, multiple)| multiple.signum() == sign);
        let multiples = own.map(|(&atom, multiple)| (atom, multiple.abs())).collect();
        Affine { multiples, ..Affine::default() }
    };
    let [mut more, mut less] = [1, -1].map(side);
    match (more.is_literal(), less.is_literal()) {
        (true, _) => more.constant = value.constant,
        (_, true) => less.constant = -value.constant,
        _ if value.constant <= 0 => {}
        _ => return None,
    }
    let is_operand = |side: &Affine| side.multiples.len() <= 1 && is_plain(side);
    (is_operand(&more) && is_operand(&less)).then_some([more, less])
}

/// A distance that is known to be small unless it is negative, and then 0.
pub fn small_distance(builder: &mut Builder, distance: &Affine, sides: &[Affine; 2]) -> Operand {
    let (cell, [more, less]) =
        (builder.cell(), sides.each_ref().map(|side| compute(builder, side)));
    builder.copy(Operand::whole(0), cell);
    builder.unless(&[Test::whole(more, Relation::Less, less)], |builder| {
        let distance = compute(builder, distance);
        builder.copy(distance, cell);
    });
    cell.into()
}

/// `distance div step`, brought between 0 and `most`. The distance lies in `range`.
pub fn repeats(
    builder: &mut Builder,
    distance: Operand,
    range: Interval,
    step: i64,
    most: i64,
) -> Operand {
    let mut repeats = distance;
    let farthest = most.saturating_mul(step);
    let ends = [
        (range.low < 0, Relation::GreaterOrEqual, 0),
        (range.high.div_euclid(step) > most, Relation::LessOrEqual, farthest),
    ];
    for (_, relation, end) in ends.into_iter().filter(|end| end.0) {
        let (cell, end) = (builder.cell(), Operand::whole(end));
        builder.copy(repeats, cell);
        builder
            .unless(&[Test::whole(cell.into(), relation, end)], |builder| builder.copy(end, cell));
        repeats = cell.into();
    }
    match step {
        // A cell of its own, which the loop does not change.
        1 => builder.result(|to| Action::Move { from: repeats, to }),
        _ => builder.compute(repeats, Quotient, Operand::whole(step)),
    }
}
