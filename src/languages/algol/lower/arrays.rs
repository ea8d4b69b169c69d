//! Where arrays lie. One with known bounds is an indexed array of the Address language. Any other
//! has a *shape*, which the runtime's `lay_out` describes, and an *origin*: where an element would
//! lie if all its subscripts were 0.
//!
//! A shape holds only numbers, since a machine pays for cells that hold addresses too.

use super::super::symbols::Id;
use super::super::tree::{Expr, Type};
use super::marks::Stack;
use super::storage::{Room, Slot, Storage};
use super::values::terms;
use super::{Lowering, Term};
use crate::address::program::{Bounds, Layout, Name, Relation};

const SKIPPED: i64 = 0;
pub const RANK: i64 = 1;
const CELLS: i64 = 2;
/// Within the cells of one subscript, which start with its lower bound.
pub const UPPER: i64 = 1;
pub const SPAN: i64 = 2;

/// The cells of a shape with so many subscripts, and so the offset of those of the next one.
pub fn shape_size(rank: usize) -> i64 {
    3 + 3 * rank as i64
}

impl<'t> Lowering<'_, 't> {
    /// `evaluated` keeps the bounds for the other arrays of the segment.
    pub(super) fn declare_array(
        &mut self,
        array: Id,
        bounds: &'t [(Expr, Expr)],
        evaluated: &mut Option<Vec<Term>>,
    ) {
        let Storage::Shaped { shape: slot, origin, cells } = self.storage_of(array) else { return };
        let shape = self.address(slot);
        self.set_bounds(&shape, bounds, evaluated);
        let first = match (slot, cells) {
            (Slot::Cell(name), Some(cells)) => self.lay_out_alone(array, name, cells, bounds.len()),
            _ => {
                self.routine("lay_out", vec![shape.clone()]);
                self.take_stack(shape.clone().field(CELLS))
            }
        };
        let origin = self.address(origin);
        self.writer.send(first - shape.field(SKIPPED), origin);
    }

    /// Declares an indexed array when it is first met. A procedure that uses it may be written
    /// though its block never is: one that only a call which is never made passes on.
    pub(super) fn storage_of(&mut self, array: Id) -> Storage {
        let storage = self.storage[array].clone();
        if let Storage::Indexed(name, ranges) = &storage
            && self.declared.insert(array)
        {
            let span = self.table[array].span;
            let bound = |number| Term::whole(number, span);
            let ranges =
                ranges.iter().map(|&(lower, upper)| (bound(lower), bound(upper))).collect();
            self.header.reserve(*name, Bounds::Indexed { ranges, layout: Layout::Rows }, span);
        }
        storage
    }

    /// Gives an array sequences of its own, and returns its first cell.
    fn lay_out_alone(&mut self, array: Id, shape: Name, cells: Name, rank: usize) -> Term {
        let last = Bounds::Last(self.writer.expr(shape_size(rank) - 1));
        self.declare_sequence(shape, last.clone());
        self.declare_sequence(cells, Bounds::Growing);
        let [shape, first] = [shape, cells].map(|name| self.writer.expr(name));
        if self.table[array].is_own() {
            let former = self.writer.names.fresh("former");
            self.declare_sequence(former, last);
            self.routine("lay_out_own", vec![shape, self.writer.expr(former), first.clone()]);
            // An outer call may be using the elements where they were.
            if self.unit.room == Room::Frame {
                let has_moved = self.writer.cell("own_has_moved").is(Relation::NotEqual, 0);
                let message = "an own array of a recursive procedure cannot change its bounds";
                self.writer.fail_if(has_moved, message);
            }
        } else {
            self.routine("lay_out", vec![shape]);
        }
        first
    }

    fn set_bounds(
        &mut self,
        shape: &Term,
        bounds: &'t [(Expr, Expr)],
        evaluated: &mut Option<Vec<Term>>,
    ) {
        let values = evaluated.get_or_insert_with(|| {
            let mut values = Vec::new();
            for bound in bounds.iter().flat_map(|(lower, upper)| [lower, upper]) {
                self.gather(&mut values, |this| [this.typed(bound, Type::Integer)]);
            }
            terms(values)
        });
        self.writer.send(bounds.len(), shape.clone().offset(RANK));
        for (before, pair) in values.chunks_mut(2).enumerate() {
            self.on_one_line(|this| {
                for (field, bound) in (shape_size(before)..).zip(pair) {
                    let copy = shape.clone().field(field);
                    this.writer.send(std::mem::replace(bound, copy), shape.clone().offset(field));
                }
            });
        }
    }

    /// Puts a copy of the elements in the place of those that were passed by value.
    pub(super) fn copy_array(&mut self, formal: Id) {
        let (first, count) = self.cells_of(formal);
        let copy = match self.is_fixed(formal) {
            true => self.growing_sequence("copy"),
            false => self.take_stack(count.clone()),
        };
        self.routine("move_cells", vec![first, copy.clone(), count.clone()]);
        if let [shape, origin] = self.slots(formal)[..] {
            let (skipped, origin) =
                (self.address(shape).contents().field(SKIPPED), self.address(origin));
            self.writer.send(copy.clone() - skipped, origin);
        }
        let actuals = self.bindings.actuals_of(formal, self.table);
        let arrays = actuals.filter_map(|actual| self.table.named_by(actual));
        let holds: Vec<_> = arrays.map(|array| self.plan.sources[array].holds).collect();
        match self.type_of(formal) {
            Type::Integer if holds.iter().any(|each| each.reals) => {
                self.routine("round_cells", vec![copy, count]);
            }
            Type::Real if holds.iter().any(|each| each.integers || each.whole_zeros) => {
                self.routine("widen_cells", vec![copy, count]);
            }
            Type::Word => self.copy_words(formal, copy, count),
            _ => {}
        }
    }

    /// Returns the first cell. Nothing gives cells back: a block starts from the mark of the one
    /// around it.
    fn take_stack(&mut self, cells: Term) -> Term {
        let mark = self.mark_of(Stack::Frames);
        let first = self.address(mark).contents();
        self.writer.set(first.clone() + cells, "stack_top");
        self.new_mark(Stack::Frames);
        first
    }

    fn declare_sequence(&mut self, name: Name, bounds: Bounds) {
        self.header.reserve(name, bounds, self.writer.span);
    }

    pub(super) fn growing_sequence(&mut self, stem: &str) -> Term {
        let name = self.writer.names.fresh(stem);
        self.declare_sequence(name, Bounds::Growing);
        self.writer.expr(name)
    }

    /// The address of the first element, and the number of elements.
    pub(super) fn cells_of(&mut self, array: Id) -> (Term, Term) {
        if let Storage::Indexed(name, ranges) = self.storage_of(array) {
            return (self.writer.expr(name).offset(1), self.writer.expr(cell_count(&ranges)));
        }
        let [shape, origin] = self.array_value(array);
        (origin + shape.clone().field(SKIPPED), shape.field(CELLS))
    }

    /// The address of the shape, and the origin, which is what an array is passed as.
    pub(super) fn array_value(&mut self, array: Id) -> [Term; 2] {
        let array = self.array_behind(array).unwrap_or(array);
        match self.storage_of(array) {
            Storage::Indexed(name, ranges) => {
                let origin = self.writer.expr(name).offset(1 - skipped(&ranges));
                [self.fixed_shape(array, &ranges), origin]
            }
            Storage::Shaped { shape, origin, .. } => {
                [self.address(shape), self.address(origin).contents()]
            }
            _ => self.contents(array).try_into().unwrap_or_else(|_| [0, 0].map(Term::from)),
        }
    }

    fn fixed_shape(&mut self, array: Id, ranges: &[(i64, i64)]) -> Term {
        let shape = self.data.shapes.get(&array).copied().unwrap_or_else(|| {
            let pairs = ranges.iter().flat_map(|&(lower, upper)| [lower, upper, upper - lower + 1]);
            let numbers =
                [skipped(ranges), ranges.len() as i64, cell_count(ranges)].into_iter().chain(pairs);
            let remark = format!("of {}", self.table[array].name);
            let shape = self.sequence("shape", numbers.collect(), &remark);
            *self.data.shapes.entry(array).or_insert(shape)
        });
        self.writer.expr(shape)
    }
}

fn cell_count(ranges: &[(i64, i64)]) -> i64 {
    ranges.iter().map(|(lower, upper)| upper - lower + 1).product()
}

/// How far the first element lies from the origin.
fn skipped(ranges: &[(i64, i64)]) -> i64 {
    ranges.iter().fold(0, |skipped, (lower, upper)| skipped * (upper - lower + 1) + lower)
}
