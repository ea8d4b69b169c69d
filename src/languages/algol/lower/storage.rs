//! Where each thing is kept.
//!
//! In any subprogram, `frame` stands for the frame of the innermost recursive procedure around
//! its text. The first cell of a frame holds the next one outwards, if there is such a one.

use super::super::plan::{Counter, Passing};
use super::super::symbols::{Context, Id, Role};
use super::super::tree::{Expr, Specifier, Type};
use super::marks::Marks;
use super::{Lowering, Term, arrays, naming};
use crate::address::program::{Label, Name};
use crate::base::limits;

#[derive(Clone, Copy)]
pub enum Slot {
    Cell(Name),
    Framed {
        procedure: Id,
        offset: i64,
    },
    /// So far below the top of the stack, where a recursive thunk has its temporaries.
    BelowTop(i64),
}

#[derive(Clone)]
pub enum Storage {
    /// Those of a variable or a parameter. A result has a second if the first is in a frame.
    Slots(Vec<Slot>),
    /// An array with a fixed place, and its bounds.
    Indexed(Name, Vec<(i64, i64)>),
    /// Any other array. Its cells are on the stack, unless it has a sequence for them.
    Shaped { shape: Slot, origin: Slot, cells: Option<Name> },
    /// A label, a procedure or a switch.
    Line(Label),
}

/// Where a subprogram has the cells that it needs for itself.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Room {
    #[default]
    Fixed,
    Frame,
    BelowTop,
}

/// The subprogram that is being written.
#[derive(Default)]
pub struct Unit {
    /// Itself, or the one whose text holds it.
    pub procedure: Id,
    pub room: Room,
    /// Its cells on the stack so far.
    pub size: i64,
    temporaries: Vec<Slot>,
    temporaries_in_use: usize,
    /// Where it goes when a jump is on its way.
    pub landing: Option<Label>,
    /// Those of its labels that such a jump may be meant for.
    pub remote_labels: Vec<Id>,
    /// Those of the loops around the text in hand, the innermost last.
    pub counters: Vec<Counter>,
    pub marks: Marks,
}

impl Unit {
    pub fn fixed(procedure: Id) -> Self {
        Self { procedure, ..Self::default() }
    }
}

impl Lowering<'_, '_> {
    pub(super) fn allot(&mut self) {
        naming::SHARED.iter().for_each(|name| _ = self.writer.names.intern(name));
        for procedure in self.table.ids() {
            let has_link = self.framed(self.table[procedure].owner).is_some();
            self.frame_sizes[procedure] = has_link.into();
        }
        let mut indexed = Vec::new();
        for symbol in self.table.ids() {
            let storage = self.storage_for(symbol);
            indexed.extend(storage.is_none().then_some(symbol));
            self.storage.push(storage.unwrap_or(Storage::Slots(Vec::new())));
        }
        for (array, name) in self.name_indexed(indexed) {
            let bounds = self.fixed_bounds(array).unwrap_or_default();
            self.storage[array] = Storage::Indexed(name, bounds);
        }
    }

    /// `None` for an array with a fixed place.
    fn storage_for(&mut self, symbol: Id) -> Option<Storage> {
        let suffixes = match self.table[symbol].role {
            Role::Program | Role::Standard(_) => vec![],
            Role::Label(_) | Role::Switch(_) | Role::Procedure { .. } => {
                return Some(Storage::Line(Label::Name(self.name_for(symbol, ""))));
            }
            Role::Array { .. } if self.fixed_bounds(symbol).is_some() => return None,
            Role::Array { bounds, .. } => {
                let shape = self.slot_for(symbol, "_shape", arrays::shape_size(bounds.len()));
                let origin = self.slot_for(symbol, "_origin", 1);
                let cells = self.is_fixed(symbol).then(|| self.name_for(symbol, ""));
                return Some(Storage::Shaped { shape, origin, cells });
            }
            Role::Result if !self.is_fixed(symbol) => {
                let returned = Slot::Cell(self.name_for(symbol, "_value"));
                return Some(Storage::Slots(vec![self.slot_for(symbol, "", 1), returned]));
            }
            Role::Result => vec!["_value"],
            Role::Variable { .. } => vec![""],
            Role::Formal { .. } => self.parts(symbol),
        };
        Some(Storage::Slots(suffixes.into_iter().map(|s| self.slot_for(symbol, s, 1)).collect()))
    }

    /// The cells of a parameter, by the suffixes of their names.
    fn parts(&self, formal: Id) -> Vec<&'static str> {
        let is_thunk = self.plan.sources[formal].passing == Passing::Thunk;
        let (has_own, has_frame) = match self.table[formal].sort {
            None => (false, false),
            Some(Specifier::Simple(_)) => (true, is_thunk),
            Some(Specifier::Array(_)) if self.array_behind(formal).is_some() => (false, false),
            Some(Specifier::Array(_)) => return vec!["_shape", "_origin"],
            Some(Specifier::Procedure(_)) => (self.bindings.callees[formal].len() > 1, true),
            Some(Specifier::Label | Specifier::Switch) => (true, true),
            Some(Specifier::String) => (true, false),
        };
        let has_frame = has_frame && self.plan.calls.has_frames;
        has_own.then_some("").into_iter().chain(has_frame.then_some("_frame")).collect()
    }

    fn slot_for(&mut self, symbol: Id, suffix: &str, cells: i64) -> Slot {
        if self.is_fixed(symbol) {
            return Slot::Cell(self.name_for(symbol, suffix));
        }
        let procedure = self.table[symbol].owner;
        self.frame_sizes[procedure] += cells;
        Slot::Framed { procedure, offset: self.frame_sizes[procedure] - cells }
    }

    /// Whether only one of a symbol can be alive at a time.
    pub(super) fn is_fixed(&self, symbol: Id) -> bool {
        let symbol = &self.table[symbol];
        symbol.is_own() || !self.plan.calls.is_recursive(Context::Body(symbol.owner))
    }

    /// The one array that a parameter ever stands for, if that can be named in its place.
    pub(super) fn array_behind(&self, formal: Id) -> Option<Id> {
        let array = self.plan.sources[formal].array.only()?;
        (array != formal && self.is_fixed(array)).then_some(array)
    }

    fn fixed_bounds(&self, array: Id) -> Option<Vec<(i64, i64)>> {
        const FARTHEST: i64 = 1 << 31;
        let Role::Array { bounds, .. } = self.table[array].role else { return None };
        let value = |bound: &Expr| {
            let value = self.plan.constants.value(bound, self.table);
            value.filter(|value| (-FARTHEST..FARTHEST).contains(value))
        };
        let pair = |(lower, upper): &_| value(lower).zip(value(upper)).filter(|(l, u)| l <= u);
        let bounds: Vec<_> = bounds.iter().map(pair).collect::<Option<_>>()?;
        let cells = bounds.iter().try_fold(1_i64, |cells, (l, u)| cells.checked_mul(u - l + 1))?;
        (self.is_fixed(array) && cells < limits::CELLS as i64).then_some(bounds)
    }

    pub(super) fn type_of(&self, symbol: Id) -> Type {
        self.table[symbol].sort.and_then(Specifier::of).unwrap_or(Type::Real)
    }

    pub(super) fn slots(&self, symbol: Id) -> Vec<Slot> {
        match &self.storage[symbol] {
            Storage::Slots(slots) => slots.clone(),
            _ => Vec::new(),
        }
    }

    /// The address of the first cell of a variable or a parameter.
    pub(super) fn own_cell(&mut self, symbol: Id) -> Term {
        match self.slots(symbol).first() {
            Some(&slot) => self.address(slot),
            // Nothing is ever passed to it, so no run gets here.
            None => self.temporary(),
        }
    }

    /// What the cells of a parameter hold.
    pub(super) fn contents(&mut self, formal: Id) -> Vec<Term> {
        self.slots(formal).into_iter().map(|slot| self.address(slot).contents()).collect()
    }

    pub(super) fn line_of(&self, symbol: Id) -> Label {
        match self.storage[symbol] {
            Storage::Line(label) => label,
            _ => unreachable!("only labels, procedures and switches are gone to"),
        }
    }

    pub(super) fn address(&mut self, slot: Slot) -> Term {
        match slot {
            Slot::Cell(name) => self.writer.expr(name),
            Slot::Framed { procedure, offset } => self.frame_of(procedure).offset(offset),
            Slot::BelowTop(cells) => self.stack_top() - cells,
        }
    }

    pub(super) fn stack_top(&mut self) -> Term {
        self.uses_stack = true;
        self.writer.cell("stack_top")
    }

    /// The innermost recursive procedure, from this one outwards.
    pub(super) fn framed(&self, procedure: Id) -> Option<Id> {
        self.table.outwards(procedure).find(|&id| self.plan.calls.is_recursive(Context::Body(id)))
    }

    /// The frame of a recursive procedure around the text in hand.
    pub(super) fn frame_of(&mut self, procedure: Id) -> Term {
        let (mut frame, mut inner) = (self.writer.named("frame"), self.framed(self.unit.procedure));
        while let Some(passed) = inner.filter(|&inner| inner != procedure) {
            (frame, inner) = (frame.contents(), self.framed(self.table[passed].owner));
        }
        frame
    }

    /// The frame that the text of a procedure sees, to go with a piece of that text that is passed.
    /// Where no procedure has a frame, nothing goes.
    pub(super) fn environment(&mut self, procedure: Id) -> Option<Term> {
        self.plan.calls.has_frames.then(|| match self.framed(procedure) {
            Some(framed) => self.frame_of(framed),
            None => self.writer.expr(0),
        })
    }

    /// A cell of the subprogram in hand.
    pub(super) fn new_slot(&mut self, stem: &str) -> Slot {
        let Unit { procedure, room, size, .. } = self.unit;
        self.unit.size += i64::from(room != Room::Fixed);
        match room {
            Room::Fixed => Slot::Cell(self.writer.names.fresh(stem)),
            Room::Frame => Slot::Framed { procedure, offset: size },
            Room::BelowTop => Slot::BelowTop(size + 1),
        }
    }

    /// What was checked may have been a temporary, so it is forgotten with them.
    pub(super) fn release_temporaries(&mut self) {
        self.unit.temporaries_in_use = 0;
        self.checked.clear();
    }

    /// The address of a cell that is free until the next statement.
    pub(super) fn temporary(&mut self) -> Term {
        if self.unit.temporaries_in_use == self.unit.temporaries.len() {
            let slot = self.new_slot("t");
            self.unit.temporaries.push(slot);
        }
        self.unit.temporaries_in_use += 1;
        self.address(self.unit.temporaries[self.unit.temporaries_in_use - 1])
    }
}
