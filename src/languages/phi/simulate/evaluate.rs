//! The values of sources, and the labels that branches take.

use super::functions::compute;
use super::logic::Word;
use super::{Done, Simulator, fault};
use crate::base::diagnostics::Diagnostic;
use crate::languages::phi::model::{Branch, Function, Source};

impl Simulator<'_, '_> {
    /// Leaves the value in [`Self::value`].
    #[inline]
    pub(super) fn evaluate(&mut self, source: &Source) -> Done {
        let count = source.operands.len();
        if self.operands.len() < count {
            self.operands.resize_with(count, Default::default);
        }
        for (operand, value) in source.operands.iter().zip(&mut self.operands) {
            self.store.load(operand, value);
        }
        let (operands, width) = (&self.operands[..count], source.width);
        let word = |memory| {
            let address = Some(&operands[0]).filter(|address| address.is_known())?;
            Some(self.store.word(memory, address.number() as u32))
        };
        match source.function {
            Function::Read(memory) => match word(memory) {
                Some(place) => self.store.read(place, width, &mut self.value),
                None => self.value.fill(width, |_| Word::UNKNOWN),
            },
            Function::Write(memory) => {
                let unknown = || format!("the address `{}` has unknown bits", operands[0]);
                let place = word(memory).ok_or_else(|| fault(unknown_bits(source, unknown())))?;
                self.store.write(place).set_part(&operands[1], 0, width);
                self.value.set_part(&operands[1], 0, width);
            }
            Function::User(function) => {
                if let Some(unknown) = operands.iter().find(|operand| !operand.is_known()) {
                    let message =
                        format!("a subprogram cannot take the unknown bits of `{unknown}`");
                    return Err(fault(unknown_bits(source, message)));
                }
                let answer =
                    self.subprograms.call(function, operands, source.span, self.console)?;
                self.value.set_part(answer, 0, width);
            }
            function => compute(function, operands, width, &mut self.value),
        }
        Ok(())
    }

    /// The number of the label that a branch takes.
    #[inline]
    pub(super) fn select(&mut self, Branch { source, .. }: &Branch) -> Done<usize> {
        self.evaluate(source)?;
        self.chosen(source)
    }

    /// The label for the value in hand, which is that of `source`.
    #[inline]
    pub(super) fn chosen(&self, source: &Source) -> Done<usize> {
        self.value.choice().ok_or_else(|| {
            let has = |what| format!("the branch is on `{}`, which {what}", self.value);
            fault(match self.value.is_known() {
                true => Diagnostic::error(source.span, has("does not have exactly one 1")),
                false => unknown_bits(source, has("has unknown bits")),
            })
        })
    }
}

fn unknown_bits(source: &Source, message: String) -> Diagnostic {
    Diagnostic::error(source.span, message)
        .with_help("an interrupted operator leaves its result undefined; `--trace` shows which")
}
