//! What is too long for the inner loop, and too common to leave to the plain interpreter.

use super::Bytecode;
use super::arithmetic::{add, binary, unary};
use super::instruction::{Instruction, Register};
use crate::address::program::{Operator, Shape};
use crate::interpreter::cell::Cell;
use crate::interpreter::execute::Interpreter;
use crate::interpreter::memory::Memory;

impl Bytecode {
    /// Executes an instruction at which the inner loop gave up, or gives up too.
    pub(super) fn detour(&self, at: usize, interpreter: &mut Interpreter) -> Option<()> {
        use Instruction as I;
        let (memory, symbols) = (&mut interpreter.memory, &mut interpreter.mapping.symbols);
        let get = |register: Register| memory.slab[usize::from(register)];
        let (to, result) = match self.instructions[at] {
            I::Quotient(to, [a, b]) => (to, binary(symbols, get(a), Operator::Quotient, get(b))),
            I::Remainder(to, [a, b]) => (to, binary(symbols, get(a), Operator::Remainder, get(b))),
            I::Binary(to, operator, [a, b]) => (to, binary(symbols, get(a), operator, get(b))),
            I::Unary(to, function, a) => (to, unary(symbols, function, get(a))),
            I::Offset { to, shape, indices } => {
                (to, offset(&self.shapes[shape as usize], &memory.slab[indices.into()..]))
            }
            I::Load(to, address) => (to, load(get(address), memory)),
            I::LoadSum(to, [a, b]) => (to, load(add(get(a), get(b))?, memory)),
            I::Store(value, address) => return store(get(value), get(address), memory),
            I::StoreSum(value, [a, b]) => return store(get(value), add(get(a), get(b))?, memory),
            _ => return None,
        };
        memory.slab[usize::from(to)] = result?;
        Some(())
    }
}

/// From a cell that is far from the others, or was never written.
fn load(address: Cell, memory: &Memory) -> Option<Cell> {
    let (sequence, offset) = place(address)?;
    memory.beyond.load(sequence, offset).ok()
}

/// To a cell for which there is no room yet, or that is far from the others.
fn store(value: Cell, address: Cell, memory: &mut Memory) -> Option<()> {
    let (sequence, offset) = place(address)?;
    memory.beyond.store(sequence, offset, value.if_set()?).ok()
}

fn place(address: Cell) -> Option<(usize, u64)> {
    address.is_offset().then_some((address.tag as usize, address.bits.try_into().ok()?))
}

fn offset(shape: &Shape, registers: &[Cell]) -> Option<Cell> {
    const MOST_INDICES: usize = 8;
    let mut indices = [0; MOST_INDICES];
    let indices = indices.get_mut(..shape.ranges.len())?;
    for (index, register) in indices.iter_mut().zip(registers) {
        *index = register.if_whole()?;
    }
    shape.offset(indices).map(Cell::whole)
}
