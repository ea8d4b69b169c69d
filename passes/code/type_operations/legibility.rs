//! The checks that keep [observed](crate::passes::code::analysis::observed) words legible.

use std::ops::RangeInclusive;

use super::Typer;
use super::values::Typed;
use crate::address::program::Relation::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual};
use crate::address::program::{Name, Operator, Relation};
use crate::passes::code::Representation::{Real, Whole};
use crate::passes::code::analysis::kinds::Form;
use crate::passes::code::analysis::storage::Symbol;
use crate::passes::code::routines::Routine;
use crate::passes::code::steps::{Source, Term};
use crate::passes::code::typed::builder::{Test, number};
use crate::passes::code::{Action, Literal, Operand, Primitive, Reason};

impl Typer<'_> {
    /// Checks a value that has one form. An ambiguous one has been checked where it was made.
    pub fn require_legible(&mut self, value: &Typed) {
        match value.kinds.form() {
            _ if value.kinds.is_bare_symbol() => {}
            Some(Form::Number) => self.require_number(value, Reason::NumberLikeName),
            Some(Form::Address(name)) => self.require_near(value, name),
            Some(Form::Sum(_)) => self.reject_sum(),
            Some(Form::Token) | None => {}
        }
    }

    /// Checks the ambiguous result of an operation.
    pub fn require_legible_result(&mut self, source: Source, result: &Typed) {
        if let Some(cancellation) = self.observed.cancellation(source, self.facts) {
            return self.check_cancellation(&cancellation, result);
        }
        match source {
            Source::Initial(_) | Source::Copy(_) | Source::Load(_) => {}
            Source::Unary(_, operand) => self.check_numbers(&[operand], result),
            Source::Binary(left, operator, right) => {
                self.check_operation(left, operator, right, result)
            }
        }
    }

    fn check_operation(&mut self, left: Term, operator: Operator, right: Term, result: &Typed) {
        let (x, y) = (self.typed(left), self.typed(right));
        match operator {
            Operator::Add | Operator::Subtract => self.check_sum(&x, operator, &y, result),
            Operator::Multiply if !x.kinds.may_be_number() => self.check_multiple(&x, &y),
            Operator::Multiply if !y.kinds.may_be_number() => self.check_multiple(&y, &x),
            Operator::Multiply | Operator::Quotient | Operator::Divide
                if y.known_whole() == Some(1) =>
            {
                self.require_legible(&x);
            }
            Operator::Multiply if x.known_whole() == Some(1) => self.require_legible(&y),
            Operator::Multiply => self.check_numbers(&[left, right], result),
            // No name can be a divisor.
            _ => self.check_numbers(&[left], result),
        }
    }

    fn check_sum(&mut self, x: &Typed, operator: Operator, y: &Typed, result: &Typed) {
        let storage = &self.data.storage;
        let is_short = |step: &Typed| step.known_whole().is_some_and(|n| storage.is_short_step(n));
        let is_short_step = is_short(y) || operator == Operator::Add && is_short(x);
        self.require_legible(x);
        self.require_legible(y);
        if is_short_step && result.representation == Whole {
            return self.require_outside_gaps(result);
        }
        match operator {
            Operator::Add => self.call_sum_check([x, y, result]),
            _ => self.call_sum_check([result, y, x]),
        }
    }

    /// A name times 0 or 1 is a way to choose.
    fn check_multiple(&mut self, name: &Typed, factor: &Typed) {
        self.require_legible(name);
        match factor.known_whole() {
            Some(0 | 1) => {}
            _ if factor.known().is_some() => self.reject_sum(),
            _ => {
                let tests = [0, 1].map(|allowed| compared(factor, Equal, allowed));
                self.builder.require(&tests, Reason::SumOfNames);
            }
        }
    }

    /// For an operation that makes a sum of any name that it gets.
    fn check_numbers(&mut self, operands: &[Term], result: &Typed) {
        for &operand in operands {
            let operand = self.typed(operand);
            if !operand.kinds.may_be_number() {
                self.reject_sum();
            } else if !operand.kinds.is_number() {
                self.require_number(&operand, Reason::SumOfNames);
            }
        }
        self.require_number(result, Reason::NumberLikeName);
    }

    /// Stops unless the last is the sum of the others, and is like one of them while the other is a number.
    pub fn call_sum_check(&mut self, values: [&Typed; 3]) {
        // Fixed point has no address among fractions.
        let has_real = values.iter().any(|value| value.kinds.may_have_fraction());
        let (routine, common) = match has_real {
            true if self.is_fixed() => return,
            true => (Routine::CheckRealSum, Real),
            false => (Routine::CheckWholeSum, Whole),
        };
        let arguments = values.map(|value| self.convert(value, common)).to_vec();
        self.builder.push(Action::Call { routine, arguments, result: None });
    }

    /// Enough after a short step from a legible word.
    fn require_outside_gaps(&mut self, value: &Typed) {
        let storage = &self.data.storage;
        let (stride, radius) = (storage.stride, storage.band_radius());
        let mut is_number = Vec::new();
        if value.kinds.may_be_number() {
            is_number.extend(outside(value, &storage.symbol_range()));
        }
        self.builder.unless(&is_number, |builder| {
            let moved =
                builder.compute(value.operand, Primitive::Add(Whole), Operand::whole(radius));
            let place = builder.compute(moved, Primitive::And, Operand::whole(stride - 1));
            let is_in_band = Test::whole(place, LessOrEqual, Operand::whole(2 * radius));
            builder.require(&[is_in_band], Reason::Ambiguous);
        });
    }

    fn require_number(&mut self, value: &Typed, reason: Reason) {
        let symbols = self.data.storage.symbol_range();
        match value.known() {
            Some(known) if symbols.contains(&(known.as_f64().floor() as i64)) => self.reject(
                reason,
                format!("{known} is kept among names, and is too like one of them"),
                "keep numbers of this size in a cell of their own",
            ),
            Some(_) => {}
            None if self.is_fixed() && value.representation == Real => {}
            None => self.builder.require(&outside(value, &symbols), reason),
        }
    }

    fn require_near(&mut self, value: &Typed, name: Name) {
        let reason = Reason::FarAddress;
        let storage = &self.data.storage;
        let band = storage.band(storage.tag(Symbol::Name(name)));
        match value.operand {
            Operand::Literal(Literal::Linked { offset, .. }) => {
                // The name itself lies anywhere in memory.
                let room = storage.band_radius();
                if !(-room..=room - self.machine.words as i64).contains(&offset) {
                    let name = &self.steps.mapping.symbols.names[name];
                    let message = format!("`{name}{offset:+}` lies too far out");
                    let help = "a machine cannot print or compare an address so far from its name";
                    self.reject(reason, message, help);
                }
            }
            _ => {
                self.builder
                    .require(&[compared(value, GreaterOrEqual, *band.start())], reason.clone());
                self.builder.require(&[compared(value, LessOrEqual, *band.end())], reason);
            }
        }
    }

    fn reject_sum(&mut self) {
        let help = "the contents of `a` are written `'a`; keep sums of names in cells of their own";
        self.reject(Reason::SumOfNames, Reason::SumOfNames.to_string(), help);
    }

    /// A real has few bits left for the fraction of an address. Stops if a result needed more.
    pub fn require_offset_kept(&mut self, x: &Typed, operator: Operator, y: &Typed, sum: &Typed) {
        let (address, offset) = match operator {
            Operator::Add if x.kinds.is_number() => (y, x),
            Operator::Add | Operator::Subtract if y.kinds.is_number() => (x, y),
            _ => return,
        };
        if self.is_fixed() || address.kinds.may_be_number() || !offset.kinds.may_have_fraction() {
            return;
        }
        let (address, offset) = (self.real(address), self.real(offset));
        let (more, less) = match operator {
            Operator::Add => (sum.operand, address),
            _ => (address, sum.operand),
        };
        let kept = self.builder.compute(more, Primitive::Subtract(Real), less);
        self.builder.require(&[Test(Real, kept, Equal, offset)], Reason::UnitsLost);
    }
}

fn compared(value: &Typed, relation: Relation, bound: i64) -> Test {
    Test(value.representation, value.operand, relation, number(bound, value.representation))
}

fn outside(value: &Typed, range: &RangeInclusive<i64>) -> [Test; 2] {
    [compared(value, Less, *range.start()), compared(value, Greater, *range.end())]
}
