//! Finds the tests for equality that could come true by chance, once addresses are numbers.

use super::{Locations, PointsTo, Subject};
use crate::address::program::{Condition, Expr, FormulaKind};

/// What a computed value may be taken for. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confusion {
    None,
    /// An address for a number, or a number for an address.
    WithNumbers,
    /// An address for one in another sequence, as in `x ⊕ 3 = y`.
    BetweenSequences,
}

/// The program is in plain lines, with one relation to a predicate.
pub fn confusion(program: &Subject) -> Confusion {
    let computed = Computed::of(program);
    let mut worst = Confusion::None;
    program.walk_formulas(&mut |formula| {
        if let FormulaKind::Predicate { condition, .. } = &formula.kind
            && let Condition::Compare(left, relation, right) = condition
            && relation.is_equality()
            && (computed.may_be(left) || computed.may_be(right))
        {
            worst = worst.max(between(left, right, program.points_to()));
        }
    });
    worst
}

fn between(left: &Expr, right: &Expr, facts: &PointsTo) -> Confusion {
    let (left, right) = (facts.kinds(left), facts.kinds(right));
    let mut both = left.clone();
    both.absorb(&right);
    if !left.may_be_address() && !left.number || !right.may_be_address() && !right.number {
        Confusion::None
    } else if both.any_base || both.bases.len() > 1 {
        Confusion::BetweenSequences
    } else if both.may_be_address() && both.number {
        Confusion::WithNumbers
    } else {
        Confusion::None
    }
}

/// The cells that may hold the result of an operation, and not only what the text spells out.
struct Computed<'a> {
    facts: &'a PointsTo,
    locations: Locations,
}

impl<'a> Computed<'a> {
    fn of(program: &'a Subject) -> Self {
        let mut sends = Vec::new();
        for (address, values) in program.header.data() {
            sends.extend(values.iter().map(|value| (value, address)));
        }
        program.walk_formulas(&mut |formula| sends.extend(formula.as_send()));

        let facts = program.points_to();
        let mut computed = Self { facts, locations: Locations::default() };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &(value, address) in sends.iter().chain(sends.iter().rev()) {
                has_grown |= computed.may_be(value) && computed.locations.add(address, facts);
            }
        }
        computed
    }

    fn may_be(&self, value: &Expr) -> bool {
        match value.under_stroke() {
            Some(address) => {
                value.input_device().is_some() || self.locations.may_be_at(address, self.facts)
            }
            None => !value.is_literal(),
        }
    }
}
