//! What each syllable does to what is known.

use super::super::operation::Operation::{self, *};
use super::super::types::Type as Of;
use super::super::word::{Address, Word};
use super::{Action, DEEPEST, Exit, Flow, Obstacle, Slip, Value};

impl Flow<'_> {
    /// Executes a block, and gives its last syllable and its exit.
    pub(super) fn walk(
        &mut self,
        start: usize,
        stack: &mut Vec<Value>,
    ) -> Result<(usize, Exit), Obstacle> {
        for index in start..self.code.len() {
            if index > start && self.is_target[index] {
                return Ok((index, Exit::Fall((index, stack.len()))));
            }
            let (action, links) = self.follow(index);
            self.spend(1 + links + stack.last().map_or(0, |top| top.names.len()))?;
            let exit = match action {
                Err(slip) => Some(Exit::Fail(slip)),
                Ok(Action::Operate(operation)) => self.operate(operation, index, stack)?,
                Ok(Action::Push(word)) => {
                    stack.push(Value::of(word));
                    None
                }
                Ok(Action::Load(address)) => {
                    stack.push(self.load(&Value::of(Word::Address(address))));
                    None
                }
            };
            if stack.len() > DEEPEST {
                return Err(Obstacle::DeepStack);
            }
            let overflows = stack.len() > self.object.profile.stack();
            if let Some(exit) = exit.or(overflows.then_some(Exit::Fail(Slip::Overflow))) {
                return Ok((index, exit));
            }
        }
        Ok((self.code.len(), Exit::Halt(stack.len())))
    }

    fn operate(
        &mut self,
        operation: Operation,
        index: usize,
        stack: &mut Vec<Value>,
    ) -> Result<Option<Exit>, Obstacle> {
        let (taken, left) = operation.effect();
        let Some(depth) = stack.len().checked_sub(taken) else {
            return Ok(Some(Exit::Fail(Slip::Underflow(operation, stack.len()))));
        };
        let (operands, profile) = (stack.split_off(depth), self.object.profile);
        match (operation, &operands[..]) {
            (Stop, _) => return Ok(Some(Exit::Halt(depth))),
            (GoTo | Else, [.., target]) => {
                let labels = target.names.range(..=Address::of(self.code.len()));
                let targets = labels.map(|label| (label.index(), depth)).collect();
                let next = (operation == Else).then_some((index + 1, depth));
                return Ok(Some(Exit::Jump { targets, next }));
            }
            (Assign, [address, value]) => self.store(address, value)?,
            (RRead, [address, _]) => self.store(address, &Value::any(Of::Real))?,
            (IRead, [address, _]) => self.store(address, &Value::any(Of::Integer))?,
            (RPrint | IPrint | SPrint, [address, ..]) => {
                if address.names.first().is_some_and(|&name| name < self.object.layout.data()) {
                    return Err(Obstacle::SyllableAsData);
                }
                self.note_string(address);
            }
            (SRead, [address]) => {
                let variable = address.names.first().filter(|_| address.names.len() == 1);
                let variable = variable.filter(|&&it| it >= self.object.layout.data());
                let variable = *variable.ok_or(Obstacle::UnknownString)?;
                if self.strings.insert(index, variable).is_some_and(|other| other != variable) {
                    return Err(Obstacle::UnknownString);
                }
                self.note_string(address);
                self.has_news |=
                    self.stored.entry(variable).or_default().join(&Value::any(Of::Text));
            }
            (Component | Index, [address, offset]) => {
                self.check_index(address, offset, index)?;
                let element = address.indexed(offset, profile);
                stack.push(if operation == Index { element } else { self.load(&element) });
            }
            (Dupl, [top]) => stack.extend([top.clone(), top.clone()]),
            (Transfer, [below, top]) => stack.extend([top.clone(), below.clone()]),
            (Float2, [_, top]) => {
                stack.extend([Value::computed(operation, &operands, profile), top.clone()])
            }
            _ if left == 1 => stack.push(Value::computed(operation, &operands, profile)),
            _ => {}
        }
        Ok(None)
    }

    /// A string stops the run, and so never gets to the stack.
    fn load(&mut self, address: &Value) -> Value {
        self.reused.extend(&address.names);
        let contents = self.contents(&address.names);
        Value { types: contents.types.without(Of::Text), ..contents }
    }

    fn note_string(&mut self, address: &Value) {
        if address.is_displaced() {
            self.reused.extend(&address.names);
        }
    }

    fn store(&mut self, address: &Value, value: &Value) -> Result<(), Obstacle> {
        self.spend(address.names.len() * (1 + value.names.len()))?;
        self.reused.extend(&address.names);
        for &name in &address.names {
            if value.types.has(Of::Real) && self.object.is_short(name) {
                return Err(Obstacle::RealInShortWord);
            }
            let first = match self.code.get(name.index()) {
                None if name >= self.object.layout.data() => Value::default(),
                Some(Word::Operation(_) | Word::Reference(_)) | None => {
                    return Err(Obstacle::OverwrittenOperation);
                }
                Some(&word) => Value { known: None, ..Value::of(word) },
            };
            self.has_news |= !self.stored.contains_key(&name);
            self.has_news |= self.stored.entry(name).or_insert(first).join(value);
        }
        Ok(())
    }

    /// Each variable becomes a sequence of its own, so an index must stay inside it.
    fn check_index(&self, address: &Value, offset: &Value, index: usize) -> Result<(), Obstacle> {
        for &name in &address.names {
            if name < self.object.layout.data() {
                let moves = !offset.known.is_some_and(Word::is_zero);
                return Err(if moves {
                    Obstacle::IndexedLabel(index)
                } else {
                    Obstacle::SyllableAsData
                });
            }
            let cells = self.object.owner(name).map_or(1, |(name, _)| name.cells());
            let leaves = match offset.known.and_then(Word::integer) {
                Some(offset) => !(0..cells as i64).contains(&offset),
                None => cells == 1,
            };
            if leaves {
                return Err(Obstacle::IndexPastVariable);
            }
        }
        Ok(())
    }
}
