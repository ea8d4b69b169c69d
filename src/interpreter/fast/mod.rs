//! The fast path: a register bytecode that does the usual cases of the usual steps.
//!
//! It reports no errors. The instructions of a step change nothing but work registers until the last
//! of them, so any of them may give up, and the plain interpreter then takes that one step from its
//! start. The two share their memory, in which a cell at a known place is a register.
//!
//! Steps are counted at jumps alone. Each instruction has a *mileage*: the steps that a run would
//! have taken if it had come straight down from the first instruction. *Fuel* is what would be left
//! of the limit if the run went straight on to the last. A jump changes it by a difference of
//! mileages, and gives up if too little is left, so the plain interpreter is the one to meet the limit.

mod access;
mod arithmetic;
mod bindings;
mod branches;
mod compile;
mod detours;
mod dispatch;
mod instruction;
mod link;
mod operands;
mod routes;
#[cfg(test)]
mod tests;

use self::instruction::Instruction;
use super::cell::Cell;
use super::execute::Interpreter;
use crate::address::program::Shape;

#[derive(Default)]
pub struct Bytecode {
    instructions: Vec<Instruction>,
    /// For each instruction, the step to take if it gives up.
    origins: Vec<Milestone>,
    /// For each step, and for the end, the instruction to go on with.
    landings: Vec<Milestone>,
    constants: Vec<Cell>,
    shapes: Vec<Shape>,
    /// That of the last instruction.
    mileage: i32,
}

/// A step or an instruction, with the mileage on coming to it.
#[derive(Clone, Copy, Default)]
struct Milestone {
    at: u32,
    mileage: i32,
}

impl Bytecode {
    /// What the slab must hold in its spare cells.
    pub fn constants(&self) -> &[Cell] {
        &self.constants
    }

    /// Runs from a step until one that needs the plain interpreter, and returns that.
    #[inline]
    pub fn run(&self, step: usize, interpreter: &mut Interpreter) -> usize {
        // The plain interpreter has to pause now and then.
        const SLICE: u64 = 1 << 20;
        let slice = SLICE + u64::from(self.mileage.unsigned_abs());
        let ahead = |of: Milestone| i64::from(self.mileage) - i64::from(of.mileage);
        let allowed = (interpreter.limit - interpreter.steps).min(slice) as i64;
        let landing = self.landings[step];
        let fuel = allowed - ahead(landing);
        if fuel < 0 {
            return step;
        }
        let (mut stop, mut fuel) = dispatch::run(self, landing.at as usize, fuel, interpreter);
        while self.detour(stop, interpreter).is_some() {
            (stop, fuel) = dispatch::run(self, stop + 1, fuel, interpreter);
        }
        let origin = self.origins[stop];
        interpreter.steps += (allowed - fuel - ahead(origin)) as u64;
        origin.at as usize
    }
}
