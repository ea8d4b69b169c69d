//! The tests that stop a translation where the machine stops. Each is left out where the flow
//! shows that it cannot fail.

use super::Lowering;
use super::tags::{element, offset};
use crate::address::program::{Condition, Expr, Relation};

use crate::languages::simpoliz::flow::{Range, Value};
use crate::languages::simpoliz::machine::WIDEST;
use crate::languages::simpoliz::operation::Operation::{self, *};
use crate::languages::simpoliz::profile::Profile;
use crate::languages::simpoliz::types::Type;
use crate::languages::simpoliz::word::Word;

/// The doubles whose floor fits 64 bits.
const WIDE_FLOORS: Range = Range::new(i64::MIN as f64, (i64::MAX as f64).next_down());

impl Lowering<'_, '_> {
    /// Before an operation: the types of its operands, and then their values.
    pub(super) fn check_operands(&mut self, operation: Operation) {
        use Relation::{Equal, Less, LessOrEqual};
        let needs = operation.needs();
        let (first, depth) = (self.facts.len() - needs.len(), self.facts.len());
        for (place, wanted) in (first..depth).zip(needs).rev() {
            // A jump to what is no label fails by itself.
            if let Some(wanted) = *wanted
                && operation != GoTo
            {
                self.check_type(place, wanted);
            }
        }
        let (top, is_wide) = (depth.saturating_sub(1), self.profile() == Profile::Wide);
        let range = |place: usize| self.facts[place].value.range;
        match operation {
            // The other divisions may overflow, so they are done at once, and fail by themselves.
            IDiv if range(top).has(0.0) => self.check_sign(top, Equal, "division by zero"),
            Sqrt if range(top).low < 0.0 => self.check_sign(top, Less, "SQRT has no value below 0"),
            Ln if range(top).low <= 0.0 => {
                self.check_sign(top, LessOrEqual, "LN has a value only above 0");
            }
            Entier if is_wide => self.confine(top, Type::Real, WIDE_FLOORS, "integer overflow"),
            RPrint | IPrint => {
                for place in first + 2..depth {
                    let widths = Range::new(0.0, WIDEST as f64);
                    let message = format!("a format has 0 to {WIDEST} digits");
                    self.confine(place, Type::Integer, widths, &message);
                }
            }
            _ => {}
        }
    }

    /// Stops if an operand is in this relation to 0.
    fn check_sign(&mut self, place: usize, wrong: Relation, message: &str) {
        let fault = self.stack.atom(place).is(wrong, 0);
        self.stack.writer.fail_if(fault, message);
    }

    fn check_type(&mut self, place: usize, wanted: Type) {
        let (value, tag) = (&self.facts[place].value, self.facts[place].tag.clone());
        let (types, needs_address) = (value.types, wanted == Type::Address);
        let may_be_blank = value.may_be_blank && needs_address;
        if types.without(wanted).count() == 0 && !may_be_blank {
            return;
        }
        let article = if matches!(wanted, Type::Integer | Type::Address) { "an" } else { "a" };
        let message = format!("a wrong type where {article} {} is needed", wanted.name());
        if needs_address && !types.has(wanted) {
            return self.stack.writer.fail_with(&message);
        }
        let word = self.stack.atom(place);
        let mut faults = Vec::new();
        if needs_address {
            if may_be_blank {
                faults.push(word.clone().is(Relation::Equal, 0));
            }
            for number in Type::NUMBERS.into_iter().filter(|&number| types.has(number)) {
                faults.extend(tag.clone().map(|tag| tag.is(Relation::Equal, number as i64)));
            }
        } else {
            faults.push(is_other(&word, tag.as_ref(), wanted));
        }
        self.stack.writer.fail_if_any(faults, &message);
    }

    /// After an operation that has computed the top value.
    pub(super) fn check_result(&mut self, operation: Operation) {
        let (top, number, profile) = (self.facts.len() - 1, operation.gives(), self.profile());
        let (range, allowed) = (self.facts[top].value.range, Range::of(number, profile));
        let message = match number {
            Type::Integer => "integer overflow",
            _ => "overflow of a real",
        };
        let grows = !matches!(operation, RNeg | RAbs | Entier);
        match profile {
            Profile::Historical if !allowed.contains(range) => {
                let result = self.stack.atom(top);
                self.stack.writer.fail_if_any(outside(&result, number, range, allowed), message);
            }
            // These limits are the Address language's own, so the operation fails by itself. A
            // test that never holds has it done here, even if nothing else uses the result.
            Profile::Wide if grows && range.size() >= allowed.high * (1.0 - 1e-9) => {
                let result = self.stack.atom(top);
                let never = result.clone().is(Relation::NotEqual, result);
                self.stack.writer.fail_if(never, message);
            }
            _ => {}
        }
    }

    /// Stops unless an operand lies in a range.
    pub(super) fn confine(&mut self, place: usize, number: Type, allowed: Range, message: &str) {
        let range = self.facts[place].value.range_as(number, self.profile());
        if !allowed.contains(range) {
            let operand = self.stack.atom(place);
            self.stack.writer.fail_if_any(outside(&operand, number, range, allowed), message);
        }
    }

    /// Whether an address may lie outside the variable that it was formed from.
    pub(super) fn may_leave(&self, pointer: &Value) -> bool {
        pointer.names.iter().any(|&name| !self.flow.reach(name).contains(pointer.offsets))
    }

    /// Stops unless the cell at an address, or so many from there on, lie in its variable.
    pub(super) fn check_cells(&mut self, place: usize, count: Option<usize>) {
        let mut pointer = self.facts[place].value.clone();
        if let Some(count) = count {
            pointer = pointer.indexed(&self.facts[count].value, self.profile());
            pointer.offsets = Range::new(0.0, (pointer.offsets.high - 1.0).max(0.0));
        }
        if !self.may_leave(&pointer) {
            return;
        }
        let mut address = self.stack.number(place);
        if let Some(count) = count {
            address = element(address, self.stack.atom(count));
        }
        for &name in &pointer.names {
            let (reach, own) = (self.flow.reach(name), self.names[&name]);
            let beyond = |relation, bound: f64| match offset(&address, own) {
                Some(offset) => offset.is(relation, bound as i64),
                None => address.clone().is(relation, Expr::from(own).offset(bound as i64)),
            };
            let mut faults = Vec::new();
            if pointer.offsets.low < reach.low {
                faults.push(beyond(Relation::Less, reach.low));
            }
            if pointer.offsets.high > reach.high {
                faults.push(beyond(Relation::Greater, reach.high + f64::from(count.is_some())));
            }
            let Some(mut fault) = faults.into_iter().reduce(Condition::or) else { continue };
            if let Some(is_this) = self.points_into(place, name) {
                fault = is_this.and(fault);
            }
            let message = match count {
                Some(_) => "the variable has no room for so many numbers",
                None => "an index leaves its array",
            };
            self.stack.writer.fail_if(fault, message);
        }
    }

    pub(super) fn profile(&self) -> Profile {
        self.flow.object.profile
    }
}

/// Whether a word is neither zero nor of a type. With no tag, it is known not to be of that type.
pub fn is_other(word: &Expr, tag: Option<&Expr>, wanted: Type) -> Condition {
    let is_not_zero = word.clone().is(Relation::NotEqual, 0);
    match tag {
        Some(tag) => tag.clone().is(Relation::NotEqual, wanted as i64).and(is_not_zero),
        None => is_not_zero,
    }
}

/// A test for each end at which a number may leave what is allowed.
fn outside(value: &Expr, number: Type, range: Range, allowed: Range) -> Vec<Condition> {
    let beyond = |relation, bound: f64| {
        let bound = match number {
            Type::Real => Word::Real(bound),
            _ => Word::Integer(bound as i64),
        };
        value.clone().is(relation, super::super::number(bound))
    };
    let mut faults = Vec::new();
    if range.low < allowed.low {
        faults.push(beyond(Relation::Less, allowed.low));
    }
    if range.high > allowed.high {
        faults.push(beyond(Relation::Greater, allowed.high));
    }
    faults
}
