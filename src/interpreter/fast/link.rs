//! Gives the jumps their targets and tolls, and joins the instructions that end a loop.

use super::instruction::{Counter, Instruction, Jump, Register};
use super::routes::{Route, passes_to};
use super::{Bytecode, Milestone};
use crate::interpreter::code::Code;

impl Bytecode {
    pub(super) fn link(&mut self, code: &Code, is_dead: impl Fn(usize) -> bool) {
        for step in (0..code.steps.len()).filter(|&step| is_dead(step)) {
            self.landings[step] = self.exit_to(step);
        }
        for step in (0..code.steps.len()).filter(|&step| passes_to(code, step).is_some()) {
            let Route { end, steps } = Route::from(code, step);
            let Milestone { at, mileage } =
                if passes_to(code, end).is_none() { self.landings[end] } else { self.exit_to(end) };
            self.landings[step] = Milestone { at, mileage: mileage - steps };
        }
        for jump in self.instructions.iter_mut().filter_map(Instruction::jump_mut) {
            let landing = self.landings[jump.to as usize];
            *jump = Jump { to: landing.at, toll: jump.toll - landing.mileage };
        }
        for next in 1..self.instructions.len() {
            let mut test = self.instructions[next];
            if let Instruction::Increase(element, step) = self.instructions[next - 1]
                && test.jump_mut().is_some_and(|jump| (jump.to as usize) < next)
                && let Some(joined) = repeat(element, step, test)
            {
                self.instructions[next - 1] = joined;
            }
        }
    }

    /// A new instruction that hands a step to the plain interpreter.
    fn exit_to(&mut self, step: usize) -> Milestone {
        self.instructions.push(Instruction::Plain);
        self.origins.push(Milestone { at: step as u32, mileage: self.mileage });
        Milestone { at: self.instructions.len() as u32 - 1, mileage: self.mileage }
    }
}

/// An increase, together with the test after it. The test stays, for the last pass and odd cases.
fn repeat(element: Register, step: Register, test: Instruction) -> Option<Instruction> {
    use Instruction::{IfAtMost, IfLess, IfUnequal, IfWithin};
    let to = |last| Counter { element, step, last };
    Some(match test {
        IfLess([a, b], jump) if a == element => Instruction::RepeatIfLess(to(b), jump),
        IfLess([a, b], jump) if b == element => Instruction::RepeatIfGreater(to(a), jump),
        IfAtMost([a, b], jump) if a == element => Instruction::RepeatIfAtMost(to(b), jump),
        IfAtMost([a, b], jump) if b == element => Instruction::RepeatIfAtLeast(to(a), jump),
        IfUnequal([a, b], jump) if a == element => Instruction::RepeatIfUnequal(to(b), jump),
        IfWithin(counter, jump)
            if (counter.element, counter.step) == (element, step) && step != element =>
        {
            Instruction::RepeatIfWithin(counter, jump)
        }
        _ => return None,
    })
}
