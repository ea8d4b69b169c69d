//! The elements of arrays, and the checks of their subscripts.

use super::super::plan::Side;
use super::super::symbols::{Id, Role};
use super::super::tree::{self, Expr, Type};
use super::arrays::{RANK, SPAN, UPPER, shape_size};
use super::storage::Storage;
use super::values::{Form, Value, terms};
use super::{Lowering, Term};
use crate::address::program::{Condition, ExprKind, Relation};

impl<'t> Lowering<'_, 't> {
    /// The address of an element.
    pub(super) fn element(&mut self, named: Id, subscripts: &'t [Expr]) -> Value {
        let mut indices = Vec::new();
        for subscript in subscripts {
            self.gather(&mut indices, |this| [this.typed(subscript, Type::Integer)]);
        }
        if !self.check_rank(named, subscripts.len()) {
            return Value::stable(self.temporary(), Form::Whole);
        }
        let array = self.array_behind(named).unwrap_or(named);
        let message = format!("a subscript of {} is out of bounds", self.table[named].name);
        if let Storage::Indexed(name, ranges) = self.storage_of(array) {
            let is_stable = indices.iter().all(|index| index.is_stable);
            let indices = match self.options.checks_subscripts {
                true => self.checked_indices(array, &ranges, (indices, subscripts), &message),
                false => terms(indices),
            };
            let term = Term::new(ExprKind::Element { array: name, indices }, self.writer.span);
            return Value { term, form: Form::Whole, is_stable };
        }
        let [shape, origin] = self.array_value(array);
        let (mut offset, mut faults) = (None::<Term>, Vec::new());
        for (before, (index, subscript)) in indices.into_iter().zip(subscripts).enumerate() {
            let index = self.repeatable(index);
            let bound = |side| self.bound(array, &shape, before, side);
            faults.extend(self.faults((&index, subscript), (array, before), bound));
            let span = shape.clone().field(shape_size(before) + SPAN);
            offset = Some(match offset {
                Some(rows) => rows * span + index,
                None => index,
            });
        }
        self.refuse(faults, &message);
        Value::new(offset.into_iter().fold(origin, |origin, cells| origin + cells), Form::Whole)
    }

    /// Writes out the checks that the interpreter makes of an indexed array, and no machine does.
    fn checked_indices(
        &mut self,
        array: Id,
        ranges: &[(i64, i64)],
        (indices, subscripts): (Vec<Value>, &[Expr]),
        message: &str,
    ) -> Vec<Term> {
        let indices: Vec<_> = indices.into_iter().map(|index| self.repeatable(index)).collect();
        let mut faults = Vec::new();
        for (before, subscript) in indices.iter().zip(subscripts).enumerate() {
            let bound = |side: Side| self.writer.expr(*side.of(&ranges[before]));
            faults.extend(self.faults(subscript, (array, before), bound));
        }
        self.refuse(faults, message);
        indices
    }

    /// The ways in which a subscript, after so many others, may be out of bounds.
    fn faults(
        &self,
        (index, subscript): (&Term, &Expr),
        (array, before): (Id, usize),
        bound: impl Fn(Side) -> Term,
    ) -> Vec<Condition> {
        let mut faults = Vec::new();
        for (side, relation) in [(Side::Lower, Relation::Less), (Side::Upper, Relation::Greater)] {
            if !self.plan.ranges.is_within(subscript, (array, before, side), &self.unit.counters) {
                faults.push(index.clone().is(relation, bound(side)));
            }
        }
        faults
    }

    /// Returns whether an array can have so many subscripts at all.
    fn check_rank(&mut self, array: Id, count: usize) -> bool {
        let message = format!("{} has another number of subscripts", self.table[array].name);
        let rank = self.plan.sources[array].rank.only();
        match rank {
            Some(rank) if rank == count => {}
            Some(_) => self.writer.fail_with(&message),
            None => {
                let [shape, _] = self.array_value(array);
                self.refuse(vec![shape.field(RANK).is(Relation::NotEqual, count)], &message);
            }
        }
        rank.is_none_or(|rank| rank == count)
    }

    /// As the declaration writes it, if that is a number.
    fn bound(&self, array: Id, shape: &Term, before: usize, side: Side) -> Term {
        if let Role::Array { bounds, .. } = self.table[array].role
            && let tree::ExprKind::Integer(number) = side.of(&bounds[before]).kind
        {
            return self.writer.expr(number);
        }
        shape.clone().field(shape_size(before) + side.of(&(0, UPPER)))
    }

    /// Fails on any of some faults, but for those that are ruled out already.
    fn refuse(&mut self, mut faults: Vec<Condition>, message: &str) {
        const REMEMBERED: usize = 64;
        faults.retain(|fault| !self.checked.contains(fault));
        self.checked.truncate(REMEMBERED);
        self.checked.extend(faults.iter().cloned());
        self.writer.fail_if_any(faults, message);
    }
}
