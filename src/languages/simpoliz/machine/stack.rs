//! The stack, whose values are checked for their types as they leave it.

use super::super::operation::Operation;
use super::super::word::{Address, Word};
use super::{Fault, Machine};

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn push(&mut self, word: Word) -> Result<(), Fault> {
        if self.stack.len() == self.profile.stack() {
            return Err(Fault::overflow(self.object, &self.stack));
        }
        self.stack.push(word);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Word {
        self.stack.pop().expect("the depth is checked before each operation")
    }

    #[inline(always)]
    fn pop_as<T>(
        &mut self,
        operation: Operation,
        kind: &'static str,
        convert: fn(Word) -> Option<T>,
    ) -> Result<T, Fault> {
        let word = self.pop();
        convert(word).ok_or_else(|| Fault::mismatch(self.object, operation, kind, word))
    }

    #[inline(always)]
    pub(super) fn pop_integer(&mut self, operation: Operation) -> Result<i64, Fault> {
        self.pop_as(operation, "an integer", Word::integer)
    }

    #[inline(always)]
    pub(super) fn pop_real(&mut self, operation: Operation) -> Result<f64, Fault> {
        self.pop_as(operation, "a real", Word::real)
    }

    #[inline(always)]
    pub(super) fn pop_boolean(&mut self, operation: Operation) -> Result<bool, Fault> {
        self.pop_as(operation, "a boolean", Word::boolean)
    }

    #[inline(always)]
    pub(super) fn pop_address(&mut self, operation: Operation) -> Result<Address, Fault> {
        self.pop_as(operation, "an address", Word::address)
    }
}
