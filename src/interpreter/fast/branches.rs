//! Compiles conditions and jumps.

use super::arithmetic::descends;
use super::compile::Compiler;
use super::instruction::{Counter, Instruction, Register};
use super::routes::Route;
use crate::address::program::Relation;
use crate::interpreter::code::{Action, Test};

/// The most instructions of a test that is repeated at the foot of its loop.
const REPEATED: u32 = 8;

impl Compiler<'_> {
    /// Compiles a step that only passes control on. If that is back to a test, a copy of the test
    /// saves a jump on each pass.
    pub fn pass_on(&mut self, step: usize) -> Option<()> {
        let code = self.code;
        let Route { end, steps } = Route::from(code, step);
        if end < step
            && let Action::Unless(test, otherwise) = &code.steps[end].action
            && !matches!(test, Test::Always)
            && let (first, after) = (self.out.landings[end].at, self.out.landings[end + 1].at)
            && after - first <= REPEATED
        {
            self.step = end;
            self.out.mileage += steps + i32::from(code.steps[end].counts);
            return self.branch(test, end + 1, code.spots[*otherwise]);
        }
        self.go(step);
        Some(())
    }

    pub fn branch(&mut self, test: &Test, then: usize, otherwise: usize) -> Option<()> {
        // The jump is for the side that goes back, or else for the one that lies further on.
        let preference = |side: usize| {
            let end = Route::from(self.code, side).end;
            (end < self.following, end != self.following)
        };
        let sense = preference(then) > preference(otherwise);
        let (taken, other) = if sense { (then, otherwise) } else { (otherwise, then) };
        self.jump_if(test, sense, taken)?;
        self.go(other);
        Some(())
    }

    fn go(&mut self, step: usize) {
        match Route::from(self.code, step) {
            Route { end, steps } if end == self.following => self.out.mileage += steps,
            _ => self.emit(Instruction::Go(self.jump(step))),
        }
    }

    /// Jumps to a landing if the test comes out as `sense`.
    fn jump_if(&mut self, test: &Test, sense: bool, landing: usize) -> Option<()> {
        match test {
            Test::Always => return None,
            Test::Not(inner) => self.jump_if(inner, !sense, landing)?,
            Test::And(both) | Test::Or(both) => {
                // The outcome of the first that settles the whole.
                let settling = matches!(test, Test::Or(_));
                let after = self.out.landings.len();
                self.out.landings.push(self.here());
                self.jump_if(&both[0], settling, if settling == sense { landing } else { after })?;
                self.jump_if(&both[1], sense, landing)?;
                self.out.landings[after] = self.here();
            }
            Test::Compare(left, relation, right) => {
                let operands = self.operands([left, right])?;
                self.compare(operands, *relation, sense, landing);
            }
            Test::Within { element, step, last } => {
                let direction = self.constant(step).and_then(descends);
                let [element, step, last] = self.operands([element, step, last])?;
                let (counter, jump) = (Counter { element, step, last }, self.jump(landing));
                match direction {
                    Some(true) => {
                        self.compare([last, element], Relation::LessOrEqual, sense, landing)
                    }
                    Some(false) => {
                        self.compare([element, last], Relation::LessOrEqual, sense, landing)
                    }
                    None if sense => self.emit(Instruction::IfWithin(counter, jump)),
                    None => self.emit(Instruction::IfPast(counter, jump)),
                }
            }
        }
        Some(())
    }

    fn compare(
        &mut self,
        operands: [Register; 2],
        relation: Relation,
        sense: bool,
        landing: usize,
    ) {
        let (jump, mirrored) = (self.jump(landing), [operands[1], operands[0]]);
        self.emit(match if sense { relation } else { relation.negated() } {
            Relation::Equal => Instruction::IfEqual(operands, jump),
            Relation::NotEqual => Instruction::IfUnequal(operands, jump),
            Relation::Less => Instruction::IfLess(operands, jump),
            Relation::LessOrEqual => Instruction::IfAtMost(operands, jump),
            Relation::Greater => Instruction::IfLess(mirrored, jump),
            Relation::GreaterOrEqual => Instruction::IfAtMost(mirrored, jump),
        });
    }
}
