//! Compiles expressions into registers.

use super::arithmetic::{add, multiply, subtract};
use super::compile::Compiler;
use super::instruction::{Instruction, Register};
use crate::address::program::{Function, Name, Operator, Place, Value};
use crate::interpreter::cell::Cell;
use crate::interpreter::code::{Node, NodeKind};

/// How deep an expression is searched for constants, which keeps the work linear.
const FOLDED: usize = 4;

/// How many of the spare cells, at their end, are kept for work.
const WORK_REGISTERS: usize = 1024;

impl Compiler<'_> {
    /// A register with the value of a node. It may be unset: whatever reads it must check.
    pub fn operand(&mut self, node: &Node) -> Option<Register> {
        self.register(node).or_else(|| {
            let register = self.work_register()?;
            self.compute(register, node)?;
            Some(register)
        })
    }

    pub fn operands<const N: usize>(&mut self, nodes: [&Node; N]) -> Option<[Register; N]> {
        let mut registers = [0; N];
        for (register, node) in registers.iter_mut().zip(nodes) {
            *register = self.operand(node)?;
        }
        Some(registers)
    }

    /// The register that has the value of a node with no instruction at all.
    pub fn register(&mut self, node: &Node) -> Option<Register> {
        let position = match node.kind {
            NodeKind::Cell(place) => self.layout.position(place)?,
            NodeKind::Slot(slot) => slot,
            NodeKind::Parameter(slot, _) if self.bindings.is_bound(slot, self.step)? => slot,
            NodeKind::Argument(index) => self.layout.arguments + index,
            NodeKind::Contents(ref address) => return self.register_at(address),
            _ => return self.hold(self.constant(node)?),
        };
        position.try_into().ok()
    }

    /// The register that is the cell at an address.
    pub fn register_at(&self, address: &Node) -> Option<Register> {
        let place = Place::of(self.constant(address)?.value()?)?;
        self.layout.position(place)?.try_into().ok()
    }

    pub fn constant(&self, node: &Node) -> Option<Cell> {
        self.fold(node, FOLDED)
    }

    fn fold(&self, node: &Node, depth: usize) -> Option<Cell> {
        let fold = |node| self.fold(node, depth.checked_sub(1)?);
        match &node.kind {
            NodeKind::Value(value) => Some((*value).into()),
            NodeKind::Parameter(slot, plain) => {
                (!self.bindings.is_bound(*slot, self.step)?).then(|| (*plain).into())
            }
            NodeKind::Unary(Function::Negate, operand) => subtract(Cell::whole(0), fold(operand)?),
            NodeKind::Binary(Operator::Add, both) => add(fold(&both[0])?, fold(&both[1])?),
            NodeKind::Binary(Operator::Subtract, both) => {
                subtract(fold(&both[0])?, fold(&both[1])?)
            }
            NodeKind::Binary(Operator::Multiply, both) => {
                multiply(fold(&both[0])?, fold(&both[1])?)
            }
            _ => None,
        }
    }

    /// Only the last instruction writes to `to`.
    pub fn compute(&mut self, to: Register, node: &Node) -> Option<()> {
        let instruction = match &node.kind {
            _ if let Some(from) = self.register(node) => Instruction::Copy(to, from),
            NodeKind::Cell(place) => {
                let first = place.sequence.map_or(Cell::whole(0), |name| Value::from(name).into());
                Instruction::Load(to, self.hold(Cell { bits: place.offset as i64, ..first })?)
            }
            NodeKind::Parameter(slot, plain) => {
                Instruction::Parameter(to, [(*slot).try_into().ok()?, self.hold((*plain).into())?])
            }
            NodeKind::Contents(address) => return self.load(to, address),
            NodeKind::Part(address, bits) => {
                let word = self.work_register()?;
                self.load(word, address)?;
                Instruction::Extract(to, word, *bits)
            }
            NodeKind::Unary(Function::Negate, operand) => {
                Instruction::Subtract(to, [self.hold(Cell::whole(0))?, self.operand(operand)?])
            }
            NodeKind::Unary(Function::Abs, operand) => Instruction::Abs(to, self.operand(operand)?),
            NodeKind::Unary(function, operand) => {
                Instruction::Unary(to, *function, self.operand(operand)?)
            }
            NodeKind::Binary(operator, both) => self.binary(to, &both[0], *operator, &both[1])?,
            NodeKind::Element(array, address, indices) => {
                Instruction::Add(to, [self.hold((*address).into())?, self.offset(*array, indices)?])
            }
            _ => return None,
        };
        self.emit(instruction);
        Some(())
    }

    fn binary(
        &mut self,
        to: Register,
        left: &Node,
        operator: Operator,
        right: &Node,
    ) -> Option<Instruction> {
        Some(match (operator, self.factors(left), self.factors(right)) {
            (Operator::Compose, ..) => return None,
            (Operator::Add, _, Some([a, b])) => {
                Instruction::AddProduct(to, self.operands([left, a, b])?)
            }
            (Operator::Add, Some([a, b]), _) => {
                Instruction::AddProduct(to, self.operands([right, a, b])?)
            }
            (Operator::Subtract, _, Some([a, b])) => {
                Instruction::SubtractProduct(to, self.operands([left, a, b])?)
            }
            _ => {
                let operands = self.operands([left, right])?;
                match operator {
                    Operator::Add => Instruction::Add(to, operands),
                    Operator::Subtract => Instruction::Subtract(to, operands),
                    Operator::Multiply => Instruction::Multiply(to, operands),
                    Operator::Divide => Instruction::Divide(to, operands),
                    Operator::Quotient => Instruction::Quotient(to, operands),
                    Operator::Remainder => Instruction::Remainder(to, operands),
                    _ => Instruction::Binary(to, operator, operands),
                }
            }
        })
    }

    /// The registers whose sum is the value of a node: one, unless it is a sum.
    pub fn terms(&mut self, node: &Node) -> Option<(Register, Option<Register>)> {
        Some(match &node.kind {
            NodeKind::Binary(Operator::Add, both) => {
                (self.operand(&both[0])?, Some(self.operand(&both[1])?))
            }
            _ if let Some((left, right)) = self.less_constant(node) => {
                (self.operand(left)?, Some(right))
            }
            _ => (self.operand(node)?, None),
        })
    }

    /// The terms of `x - 3` as a sum.
    pub fn less_constant<'n>(&mut self, node: &'n Node) -> Option<(&'n Node, Register)> {
        let NodeKind::Binary(Operator::Subtract, both) = &node.kind else { return None };
        let negated = self.constant(&both[1])?.if_whole()?.checked_neg()?;
        Some((&both[0], self.hold(Cell::whole(negated))?))
    }

    /// Those of a product that has to be computed.
    fn factors<'n>(&self, node: &'n Node) -> Option<&'n [Node; 2]> {
        match &node.kind {
            NodeKind::Binary(Operator::Multiply, both) if self.constant(node).is_none() => {
                Some(both)
            }
            _ => None,
        }
    }

    /// How far an element lies from the name of its array, in any layout.
    fn offset(&mut self, array: Name, indices: &[Node]) -> Option<Register> {
        let shape = self.mapping.sequences.get(&array)?.shape.as_ref()?;
        if shape.ranges.len() != indices.len() {
            return None;
        }
        let shape = *self.shapes.entry(array).or_insert_with(|| {
            self.out.shapes.push(shape.clone());
            self.out.shapes.len() as u32 - 1
        });
        let registers = indices.iter().map(|_| self.work_register()).collect::<Option<Vec<_>>>()?;
        for (&register, index) in registers.iter().zip(indices) {
            self.compute(register, index)?;
        }
        let to = self.work_register()?;
        self.emit(Instruction::Offset { to, shape, indices: *registers.first()? });
        Some(to)
    }

    /// The register of a constant. Constants fill the spare cells from their start.
    pub fn hold(&mut self, constant: Cell) -> Option<Register> {
        if let Some(&register) = self.constants.get(&constant) {
            return Some(register);
        }
        let position = self.layout.spare.start + self.out.constants.len();
        let is_free = position < self.layout.spare.end - WORK_REGISTERS;
        let register = position.try_into().ok().filter(|_| is_free)?;
        self.out.constants.push(constant);
        self.constants.insert(constant, register);
        Some(register)
    }

    /// A register that is free until the end of the step. It is the neighbour of the last one.
    pub fn work_register(&mut self) -> Option<Register> {
        let position = self.layout.spare.end - WORK_REGISTERS + self.taken;
        self.taken += 1;
        position.try_into().ok().filter(|_| self.taken <= WORK_REGISTERS)
    }
}
