//! What a loop does at each pass: its counters, the sequences that it walks along, and its test.

use std::collections::BTreeMap;

use super::affine::Affine;
use crate::address::program::Relation;
use crate::passes::code::Primitive::{Add, Multiply, Subtract};
use crate::passes::code::Representation::Whole;
use crate::passes::code::typed::Arrival;
use crate::passes::code::typed::region::Region;
use crate::passes::code::{Action, Cell, Instruction, Operand, Work};

pub struct Induction {
    /// The work cells to which every pass adds a literal, with that step.
    pub counters: BTreeMap<Work, i64>,
    pub walks: Vec<Walk>,
    pub count: Option<Count>,
}

/// The loads and stores at one address, which moves at every pass.
pub struct Walk {
    pub address: Affine,
    pub strokes: Vec<usize>,
    pub is_written: bool,
}

/// Unless it leaves early, the loop goes back `distance div step` times, or never if that is negative.
pub struct Count {
    pub distance: Affine,
    pub step: i64,
    /// Whether the test is `≠`, which a negative distance would never fail.
    pub must_meet: bool,
}

struct Tracker<'a> {
    arrival: &'a Arrival,
    /// The instructions of the loop that write each cell.
    writes: BTreeMap<Cell, Vec<usize>>,
    stores: bool,
    /// Of the cells that the loop writes.
    values: BTreeMap<Cell, Affine>,
}

impl Induction {
    pub fn of(code: &[Instruction], region: &Region, arrival: &Arrival) -> Self {
        let mut tracker = Tracker::new(code, region, arrival);
        let counters = tracker.counters(code, region);
        let mut walks: Vec<Walk> = Vec::new();
        for index in region.span() {
            let action = &code[index].action;
            let address = action.address().and_then(|address| tracker.value(address));
            if let Some(address) = address.filter(|address| address.stride != 0) {
                let place = walks.iter().position(|walk| walk.address == address);
                let place = place.unwrap_or_else(|| {
                    walks.push(Walk { address, strokes: Vec::new(), is_written: false });
                    walks.len() - 1
                });
                walks[place].strokes.push(index);
                walks[place].is_written |= matches!(action, Action::Store { .. });
            }
            tracker.follow(action, region);
        }
        Self { counters, walks, count: tracker.count(&code[region.latch].action) }
    }
}

impl<'a> Tracker<'a> {
    fn new(code: &[Instruction], region: &Region, arrival: &'a Arrival) -> Self {
        let (mut writes, mut stores) = (BTreeMap::<_, Vec<_>>::new(), false);
        for index in region.span() {
            let action = &code[index].action;
            if let Some(to) = action.destination() {
                writes.entry(to).or_default().push(index);
            }
            stores |= action.writes_sequence();
        }
        Self { arrival, writes, stores, values: BTreeMap::new() }
    }

    fn counters(&mut self, code: &[Instruction], region: &Region) -> BTreeMap<Work, i64> {
        let step = |cell: Cell, writes: &[usize]| {
            let &[index] = writes else { return None };
            let Action::Compute { primitive, left, right, .. } = code[index].action else {
                return None;
            };
            let step = match primitive {
                Add(Whole) if left == cell.into() => self.value(right)?.as_number()?,
                Add(Whole) if right == cell.into() => self.value(left)?.as_number()?,
                Subtract(Whole) if left == cell.into() => -self.value(right)?.as_number()?,
                _ => return None,
            };
            region.is_steady(index).then_some((cell.work()?, step))
        };
        let counters: BTreeMap<_, _> =
            self.writes.iter().filter_map(|(&cell, writes)| step(cell, writes)).collect();
        for (&work, &stride) in &counters {
            let first = Affine::of(Cell::Work(work).into(), self.arrival);
            self.values.extend(first.map(|first| (Cell::Work(work), Affine { stride, ..first })));
        }
        counters
    }

    fn value(&self, operand: Operand) -> Option<Affine> {
        match operand {
            Operand::Cell(cell @ Cell::Work(_)) if self.writes.contains_key(&cell) => {
                self.values.get(&cell).cloned()
            }
            Operand::Cell(Cell::Element { .. }) if self.stores => None,
            Operand::Cell(Cell::Indexed { .. }) => None,
            _ => Affine::of(operand, self.arrival),
        }
    }

    fn follow(&mut self, action: &Action, region: &Region) {
        if matches!(action, Action::Label(_)) {
            let is_steady = |writes: &[usize]| matches!(*writes, [only] if region.is_steady(only));
            self.values.retain(|cell, _| is_steady(&self.writes[cell]));
        }
        let Some(to) = action.destination() else { return };
        match self.result(action) {
            Some(value) => self.values.insert(to, value),
            None => self.values.remove(&to),
        };
    }

    fn result(&self, action: &Action) -> Option<Affine> {
        let (primitive, left, right) = match *action {
            Action::Move { from, .. } => return self.value(from),
            Action::Compute { primitive, left, right, .. } => {
                (primitive, self.value(left)?, self.value(right)?)
            }
            _ => return None,
        };
        match (primitive, left.as_number()) {
            (Add(Whole), _) => left.plus(&right, 1),
            (Subtract(Whole), _) => left.plus(&right, -1),
            (Multiply(Whole), Some(factor)) => Affine::default().plus(&right, factor),
            (Multiply(Whole), None) => Affine::default().plus(&left, right.as_number()?),
            _ => None,
        }
    }

    fn count(&self, latch: &Action) -> Option<Count> {
        let &Action::Branch { representation: Whole, left, relation, right, .. } = latch else {
            return None;
        };
        let mut gap = self.value(right)?.plus(&self.value(left)?, -1)?;
        let mut relation = relation;
        if gap.stride > 0 {
            (gap, relation) = (Affine::default().plus(&gap, -1)?, relation.mirrored());
        }
        let step = Some(-std::mem::take(&mut gap.stride)).filter(|&step| step > 0)?;
        let slack = match relation {
            Relation::LessOrEqual => step,
            Relation::Less => step - 1,
            Relation::NotEqual if step == 1 => 0,
            _ => return None,
        };
        let distance = gap.plus(&Affine::number(slack), 1)?;
        Some(Count { distance, step, must_meet: relation == Relation::NotEqual })
    }
}
