//! The widths of what operators compute.

use super::calls::Application;
use super::scope::Argument;
use super::{Resolver, all, bits};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::languages::phi::bits::Bits;
use crate::languages::phi::model::{Action, Function, Model, Operand, Source};
use crate::languages::phi::syntax::tree::{self, Call};

const SHIFT_COUNT_BITS: u32 = 32;

/// Operands, and the width of the result.
type Typed = (Vec<Operand>, u32);

impl<'f> Resolver<'f> {
    /// `wanted` is the width of the context, which only decides what the operands leave open.
    pub(super) fn source(
        &mut self,
        written: &'f tree::Source,
        wanted: Option<u32>,
    ) -> Option<Source> {
        let Application { function, arguments, circuit, part, renaming } =
            self.application(written)?;
        let span = written.span();
        let (operands, width) = self.typed(function, arguments, wanted, span)?;
        let constants = operands.iter().filter(|operand| matches!(operand, Operand::Constant(_)));
        self.constant_bits += constants.map(|it| u64::from(it.width())).sum::<u64>();
        if self.constant_bits > limits::PHI_STORE_BITS {
            return self.fail(limits::too_many_bits(span, "constants"));
        }
        Some(Source { function, operands, width, circuit, part, renaming, span })
    }

    fn application(&mut self, written: &'f tree::Source) -> Option<Application<'f>> {
        // A function with no inputs may be called by its name alone.
        if let tree::Source::Standard(Function::Copy, operands, span) = written
            && self.is_widthless(&operands[0].name)
            && let name = operands[0].name.clone()
            && let call = (Call { name, number: None, arguments: Vec::new(), span: *span })
            && self.is_function(&call)
        {
            return self.apply(&call, Vec::new());
        }
        let arguments = all(written.operands().iter().map(|operand| self.argument(operand)))?;
        match *written {
            tree::Source::Call(ref call) => self.apply(call, arguments),
            tree::Source::Standard(function, ..) => {
                Some(Application { function, arguments, circuit: None, part: None, renaming: None })
            }
        }
    }

    fn typed(
        &mut self,
        function: Function,
        mut arguments: Vec<Argument>,
        wanted: Option<u32>,
        span: Span,
    ) -> Option<Typed> {
        use Function as F;
        match function {
            F::Copy | F::Not | F::Or | F::And | F::Xor | F::Subtract => {
                self.alike(arguments, wanted)
            }
            F::Equal | F::IsZero => Some((self.alike(arguments, None)?.0, 2)),
            F::Compare => Some((self.alike(arguments, None)?.0, 3)),
            F::Carry => Some((self.alike(arguments, None)?.0, 1)),
            F::Add => {
                let mode = arguments.split_off(2).pop();
                let (mut operands, width) = self.alike(arguments, wanted)?;
                if let Some(mode) = mode {
                    operands.push(self.sized(mode, 1, "the third input has")?);
                }
                Some((operands, width))
            }
            F::ShiftLeft | F::ShiftRight => {
                let count = match arguments.split_off(1).pop() {
                    Some(count) => self
                        .at_most(&count, SHIFT_COUNT_BITS, "a shift's count")
                        .map(|_| count.operand)?,
                    None => Operand::Constant(Bits::one()),
                };
                let (mut operands, width) = self.alike(arguments, wanted)?;
                operands.push(count);
                Some((operands, width))
            }
            F::Decode => {
                self.at_most(&arguments[0], limits::PHI_BITS.ilog2(), "a decoder's input")?;
                let wanted = wanted.filter(|&outputs| (2..=limits::PHI_BITS).contains(&outputs));
                let (operands, width) = self.alike(arguments, wanted.map(u32::ilog2))?;
                Some((operands, 1 << width))
            }
            F::Join => self.join(arguments, span),
            F::Read(memory) | F::Write(memory) => self.access(memory, arguments, wanted, span),
            F::User(index) => {
                let own = self.model.user_functions[index].clone();
                let pairs = arguments.into_iter().zip(own.operand_widths);
                let operands =
                    pairs.map(|(given, width)| self.sized(given, width, "the function takes"));
                Some((all(operands)?, own.width))
            }
        }
    }

    /// Operands of one width: that of the first which has its own, or else of the context.
    fn alike(&mut self, arguments: Vec<Argument>, wanted: Option<u32>) -> Option<Typed> {
        let fixed = arguments.iter().find_map(|it| Some((it.fixed_width()?, it.written)));
        let widest = arguments.iter().map(|argument| argument.operand.width()).max();
        let width = fixed.map(|(width, _)| width).or(wanted).or(widest)?;
        let rival = fixed.map(|(_, written)| format!("`{written}` has")).unwrap_or_default();
        Some((all(arguments.into_iter().map(|it| self.sized(it, width, &rival)))?, width))
    }

    fn at_most(&mut self, argument: &Argument, most: u32, what: &str) -> Option<u32> {
        match argument.operand.width() {
            width if width <= most => Some(width),
            _ => self.error(argument.written.span, format!("{what} has at most {}", bits(most))),
        }
    }

    fn join(&mut self, arguments: Vec<Argument>, span: Span) -> Option<Typed> {
        if let Some(Argument { written, .. }) = arguments.iter().find(|it| it.is_elastic) {
            let error = Diagnostic::error(written.span, format!("here `{written}` needs a width"));
            return self.fail(error.with_help(format!("write its bits, as in `{written}(0÷3)`")));
        }
        let operands: Vec<_> = arguments.into_iter().map(|argument| argument.operand).collect();
        match operands.iter().map(Operand::width).sum() {
            width @ ..=limits::PHI_BITS => Some((operands, width)),
            _ => self.error(span, format!("a value has at most {}", bits(limits::PHI_BITS))),
        }
    }

    /// The first calls that can do so tell the widths of a memory.
    fn access(
        &mut self,
        index: usize,
        mut arguments: Vec<Argument>,
        wanted: Option<u32>,
        span: Span,
    ) -> Option<Typed> {
        let (word, address) = (arguments.split_off(1).pop(), arguments.pop()?);
        self.at_most(&address, limits::PHI_ADDRESS_BITS, "an address")?;
        let memory = &mut self.model.memories[index];
        if memory.width == 0 {
            memory.width = word.as_ref().and_then(Argument::fixed_width).or(wanted).unwrap_or(0);
        }
        if memory.address_width == 0 {
            memory.address_width = address.fixed_width().unwrap_or(0);
        }
        let (address_width, width) = (memory.address_width, memory.width);
        if width == 0 {
            return self.error(span, "no call above tells the width of this memory's words");
        }
        let mut operands = vec![match address.is_elastic {
            true => address.operand,
            false => self.sized(address, address_width, "the memory's addresses have")?,
        }];
        if let Some(word) = word {
            operands.push(self.sized(word, width, "the memory's words have")?);
        }
        Some((operands, width))
    }

    /// Widens the addresses that are constants, now that every call has been seen.
    pub(super) fn size_memories(&mut self) {
        let Model { algorithms, memories, .. } = &mut self.model;
        let mut accesses = Vec::new();
        for algorithm in algorithms {
            let checks = algorithm.checks.iter_mut().map(|check| &mut check.branch.source);
            let sources = algorithm.operators.iter_mut().filter_map(|it| match &mut it.action {
                Action::Transfer(source, _) => Some(source),
                Action::Branch(branch) => Some(&mut branch.source),
                _ => None,
            });
            for Source { function, operands, span, .. } in sources.chain(checks) {
                if let Function::Read(memory) | Function::Write(memory) = *function {
                    accesses.push((memory, &mut operands[0], *span));
                }
            }
        }
        accesses.sort_by_key(|(_, address, _)| std::cmp::Reverse(address.width()));
        let (mut is_counted, mut total) = (vec![false; memories.len()], 0);
        for (index, address, span) in accesses {
            let memory = &mut memories[index];
            if memory.address_width == 0 {
                memory.address_width = address.width();
            }
            if let Operand::Constant(value) = address {
                match value.resized(memory.address_width) {
                    Some(widened) => *value = widened,
                    None => {
                        self.found.push(Diagnostic::error(span, "the memory has no such address"))
                    }
                }
            }
            if !std::mem::replace(&mut is_counted[index], true) {
                total += u64::from(memory.width.next_multiple_of(64)) << memory.address_width;
                if total > limits::PHI_STORE_BITS {
                    return self.found.push(limits::too_many_bits(span, "memories"));
                }
            }
        }
    }
}
