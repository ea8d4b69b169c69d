//! The machine: a stack of partial results beside an addressed memory.

use rustc_hash::FxHashMap;

use super::instruction::{Action, Instruction, Operand};
use super::{Code, write};
use crate::address::program::{Label, Value};
use crate::base::console::{Console, Failure, Outcome, Statistics};
use crate::interpreter::Store;

struct Machine<'a, 's, 'c> {
    store: &'a mut Store<'s, 'c>,
    stack: Vec<Value>,
    /// The instruction that each label marks.
    labels: FxHashMap<Label, usize>,
}

pub fn run(code: &Code, console: &mut Console) -> Outcome {
    let (steps, result) = Store::lend(&code.program, console, |store| {
        let (mut instructions, mut labels) = (Vec::new(), FxHashMap::default());
        for statement in &code.statements {
            let marks = statement.labels.iter();
            labels.extend(marks.map(|mark| (store.meaning(mark.label), instructions.len())));
            instructions.extend(&statement.instructions);
        }
        let (mut machine, mut next) = (Machine { store, stack: Vec::new(), labels }, 0);
        while let Some(instruction) = instructions.get(next) {
            machine.store.count_step(instruction.span)?;
            next = machine.execute(instruction)?.unwrap_or(next + 1);
            machine.store.trace(|symbols| {
                let stack: Vec<_> = machine.stack.iter().map(|&each| symbols.show(each)).collect();
                let text = write::instruction(instruction, &symbols.names);
                format!("{text:<24} stack: {}", stack.join(" "))
            })?;
        }
        Ok(())
    });
    Outcome { statistics: Statistics { steps, ..Statistics::default() }, result }
}

impl Machine<'_, '_, '_> {
    /// Returns the instruction to go to, if that is not the next.
    fn execute(&mut self, instruction: &Instruction) -> Result<Option<usize>, Failure> {
        let Self { store, stack, labels } = self;
        let span = instruction.span;
        let operands = instruction.fetch(|operand| match operand {
            Operand::Partial => Ok(stack.pop().expect("the reader has found a tree")),
            Operand::Literal(value) => Ok(store.literal(value)),
            Operand::Datum(address) => store.load(store.literal(address), address.span),
        })?;
        let result = match (instruction.action, &operands[..]) {
            (Action::Binary(operator), &[left, right]) => {
                store.compute(span, |symbols| symbols.binary(left, operator, right))?
            }
            (Action::Unary(function), &[operand]) => {
                store.compute(span, |symbols| symbols.unary(function, operand))?
            }
            (Action::Compare(relation), &[left, right]) => {
                let holds =
                    store.compute(span, |symbols| symbols.compare(left, relation, right))?;
                Value::Whole(holds.into())
            }
            (Action::Stroke, &[address]) => store.load(address, span)?,
            (Action::Send, &[value, address]) => {
                return store.send(value, address, span).map(|()| None);
            }
            (Action::Print, &[value]) => return store.print(value).map(|()| None),
            (Action::Branch, &[Value::Whole(0), _]) => return Ok(None),
            (Action::Branch | Action::Jump, &[.., label]) => {
                return store.jump(label, span, |label| labels.get(&label).copied()).map(Some);
            }
            _ => return Ok(Some(usize::MAX)),
        };
        stack.push(result);
        Ok(None)
    }
}
