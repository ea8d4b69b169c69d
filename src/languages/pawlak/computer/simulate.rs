//! The computer at work. A word is an exact number, and an instruction is a word like any other.

use super::assemble::Image;
use super::word::{CELLS, Instruction, Operation};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::machines::stores::{Cells, Tape};
use crate::languages::pawlak::machines::{Control, Run};
use crate::languages::pawlak::{Operator, Value};

/// The steps that lead from a symbol's code to its routine: `N`, and a chain of `R`.
const DISPATCH_STEPS: u64 = 2;
/// A longer chain of `R` is taken for a circle.
const LONGEST_CHAIN: usize = 1000;

pub struct Computer<'a> {
    image: &'a Image,
    memory: Cells<usize, Value>,
    input: Tape<Value>,
    accumulator: Value,
    /// The register Q.
    multiplier: Value,
    /// The text of the latest word executed that has one.
    span: Span,
    /// The steps spent on end codes, which the book's interpreter does not have.
    pub closing_steps: u64,
}

impl<'a> Computer<'a> {
    pub fn new(image: &'a Image, input: Vec<Value>) -> Self {
        let mut memory = Cells::default();
        image.words.iter().for_each(|(&address, word)| memory.write(address, word.value.clone()));
        let (input, accumulator, multiplier) = (Tape::new(input), 0.into(), 0.into());
        Self { image, memory, input, accumulator, multiplier, span: Span::NONE, closing_steps: 0 }
    }

    pub fn run(&mut self, control: &mut Control) -> Run {
        control.headings(["Step", "Address", "Instruction", "Accumulator", "Q"]);
        let mut counter = Some(self.image.start);
        while let Some(address) = counter {
            control.step(self.span)?;
            if let Some((end, _)) =
                self.image.closing.filter(|&(end, halt)| (end..=halt).contains(&address))
            {
                self.closing_steps += 1 + if address == end { DISPATCH_STEPS } else { 0 };
            }
            let mut chain = Vec::new();
            let (operation, cell) = self.fetch(address, &mut chain)?;
            counter = self.execute(operation, cell, address + 1, control)?;
            let step = control.steps;
            control.row(|| {
                let chain: Vec<_> = chain.iter().map(Instruction::to_string).collect();
                let registers = [&self.accumulator, &self.multiplier].map(show);
                [step.to_string(), address.to_string(), chain.join(" → ")]
                    .into_iter()
                    .chain(registers)
                    .collect()
            })?;
        }
        Ok(())
    }

    /// Follows `R` to an instruction that does something, and finds the cell that it acts on.
    fn fetch(
        &mut self,
        mut address: usize,
        chain: &mut Vec<Instruction>,
    ) -> Result<(Operation, usize), Diagnostic> {
        while chain.len() < LONGEST_CHAIN {
            if let Some(word) =
                self.image.words.get(&address).filter(|word| word.span != Span::NONE)
            {
                self.span = word.span;
            }
            let instruction = self.instruction_at(address)?;
            chain.push(instruction);
            address = match instruction.is_primed {
                true => self.instruction_at(instruction.address)?.address,
                false => instruction.address,
            };
            if instruction.operation != Operation::Execute {
                return Ok((instruction.operation, address));
            }
        }
        Err(Diagnostic::error(
            self.span,
            format!("a chain of `R` has not ended after {LONGEST_CHAIN} words"),
        ))
    }

    fn instruction_at(&self, address: usize) -> Result<Instruction, Diagnostic> {
        let word = self.memory.read(&address, self.span)?;
        let wrong = || format!("cell {address} holds {word}, which is no instruction or address");
        Instruction::decode(&word).ok_or_else(|| Diagnostic::error(self.span, wrong()))
    }

    /// Gives the address of the next instruction, if there is one.
    fn execute(
        &mut self,
        operation: Operation,
        cell: usize,
        next: usize,
        control: &mut Control,
    ) -> Run<Option<usize>> {
        let span = self.span;
        let word = || self.memory.read(&cell, span);
        let with_word = |register, operator: Operator| operator.apply(register, &word()?, span);
        match operation {
            Operation::Load => self.accumulator = word()?,
            Operation::LoadQ => self.multiplier = word()?,
            Operation::Add => self.accumulator = with_word(&self.accumulator, Operator::Add)?,
            Operation::Subtract => {
                self.accumulator = with_word(&self.accumulator, Operator::Subtract)?
            }
            Operation::Multiply => {
                self.accumulator = with_word(&self.multiplier, Operator::Multiply)?
            }
            Operation::Divide => self.accumulator = with_word(&self.multiplier, Operator::Divide)?,
            Operation::Store => self.memory.write(cell, self.accumulator.clone()),
            Operation::Input => self.memory.write(cell, self.input.read(span)?),
            Operation::Clear => self.memory.write(cell, 0.into()),
            Operation::Increment => self.move_address(cell, 1)?,
            Operation::Decrement => self.move_address(cell, -1)?,
            Operation::Print => control.print(word()?)?,
            Operation::JumpUnlessPositive if is_positive(&self.accumulator) => {}
            Operation::Jump | Operation::JumpUnlessPositive | Operation::Execute => {
                return Ok(Some(cell));
            }
            Operation::Halt => return Ok(None),
        }
        Ok(Some(next))
    }

    fn move_address(&mut self, cell: usize, by: isize) -> Result<(), Diagnostic> {
        let instruction = self.instruction_at(cell)?;
        let address = instruction.address.checked_add_signed(by).filter(|&address| address < CELLS);
        let outside = || format!("overflow: the address in cell {cell} leaves the memory");
        let address = address.ok_or_else(|| Diagnostic::error(self.span, outside()))?;
        self.memory.write(cell, Instruction { address, ..instruction }.encode());
        Ok(())
    }
}

fn is_positive(word: &Value) -> bool {
    word.as_rational().is_some_and(|number| num_traits::Signed::is_positive(&number))
}

/// A word that could be an instruction in the making is shown as one too.
fn show(word: &Value) -> String {
    match Instruction::decode(word) {
        Some(instruction) if instruction.operation != Operation::Execute => {
            format!("{word} = {instruction}")
        }
        _ => word.to_string(),
    }
}
