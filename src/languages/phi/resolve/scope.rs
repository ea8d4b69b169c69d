//! What the names of one algorithm mean.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Resolver, bits};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::phi::bits::Bits;
use crate::languages::phi::model::{Field, Operand, Slice};
use crate::languages::phi::syntax::not_octal;
use crate::languages::phi::syntax::tree::{Algorithm, Name, Range, Renaming, Variable};

#[derive(Default)]
pub struct Scope<'f> {
    pub names: FxHashMap<&'f str, Meaning>,
    /// By name and number.
    pub renamings: FxHashMap<(&'f str, Option<u32>), &'f Renaming>,
    /// The operator that each marks.
    pub labels: FxHashMap<&'f str, usize>,
    /// The signal of each.
    pub output_labels: FxHashMap<&'f str, usize>,
}

#[derive(Clone)]
pub enum Meaning {
    Slice(Slice),
    Constant(Bits),
    /// A constant that takes its width from where it stands.
    Unsized(Bits),
    /// A variable whose width is given nowhere, which is an error once it is used.
    Widthless,
    /// Its error has been reported.
    Wrong,
}

/// An operand before its context is known.
#[derive(Clone)]
pub struct Argument<'f> {
    pub operand: Operand,
    /// Whether it is a constant that may take another width.
    pub is_elastic: bool,
    pub written: &'f Variable,
}

impl Argument<'_> {
    pub fn fixed_width(&self) -> Option<u32> {
        (!self.is_elastic).then(|| self.operand.width())
    }
}

impl<'f> Resolver<'f> {
    pub(super) fn declare_parts(&mut self, algorithm: &'f Algorithm) {
        for (part, whole) in &algorithm.parts {
            let slice = self.part(part, whole);
            let span = part.span;
            self.model.parts.extend(slice.map(|slice| Field {
                name: part.name.to_string(),
                slice,
                span,
            }));
            self.scope.names.insert(&part.name.key, slice.map_or(Meaning::Wrong, Meaning::Slice));
        }
    }

    fn part(&mut self, part: &Variable, whole: &'f Variable) -> Option<Slice> {
        if self.scope.names.contains_key(part.name.key.as_str()) {
            return self.error(part.span, format!("`{}` is defined twice", part.name));
        }
        let slice = self.field(whole)?.slice;
        let own = Range { first: 0, last: slice.width - 1 };
        match part.range {
            Some(range) if (range.first, range.last) != (own.first, own.last) => {
                self.error(part.span, format!("the bits of this part are `{}{own}`", part.name))
            }
            _ => Some(slice),
        }
    }

    /// Notes the inputs, the registers and the outputs.
    pub(super) fn mark_variables(&mut self, algorithm: &'f Algorithm) {
        // One that has no width and no use is not worth an error.
        for input in algorithm.start.iter().chain(&algorithm.inputs) {
            if !self.is_widthless(&input.name)
                && let Some(field) = self.field(input)
            {
                self.model.variables[field.slice.variable].is_input = true;
            }
        }
        // A part may be declared too, but no wider than it is.
        let parts: FxHashSet<_> = algorithm.parts.iter().map(|(part, _)| &part.name.key).collect();
        for declared in algorithm.variables.iter().filter(|it| parts.contains(&it.name.key)) {
            self.argument(declared);
        }
        for register in &algorithm.registers {
            if let Some(field) = self.field(register) {
                self.model.variables[field.slice.variable].is_register = true;
            }
        }
        for output in &algorithm.outputs {
            let field = self.field(output);
            self.model.outputs.extend(field);
        }
    }

    pub(super) fn is_widthless(&self, name: &Name) -> bool {
        matches!(self.scope.names.get(name.key.as_str()), Some(Meaning::Widthless))
    }

    /// Bits that can be assigned.
    pub(super) fn field(&mut self, written: &'f Variable) -> Option<Field> {
        let Operand::Slice(slice) = self.argument(written)?.operand else {
            return self.error(written.span, format!("`{}` is a constant", written.name));
        };
        let is_whole = matches!(self.scope.names[written.name.key.as_str()], Meaning::Slice(all) if all == slice);
        let name = if is_whole { written.name.to_string() } else { written.to_string() };
        Some(Field { name, slice, span: written.span })
    }

    pub(super) fn argument(&mut self, written: &'f Variable) -> Option<Argument<'f>> {
        let name = &written.name;
        let (operand, is_elastic) = match self.scope.names.get(name.key.as_str()) {
            Some(Meaning::Slice(slice)) => (Operand::Slice(*slice), false),
            Some(Meaning::Constant(value)) => (Operand::Constant(value.clone()), false),
            Some(Meaning::Unsized(value)) => (Operand::Constant(value.clone()), true),
            Some(Meaning::Wrong) => return None,
            Some(Meaning::Widthless) => {
                self.scope.names.insert(&name.key, Meaning::Wrong);
                let error =
                    Diagnostic::error(name.span, format!("the width of `{name}` is unknown"));
                let help = format!(
                    "write its bits once, here or in `ПЕРЕМЕННЫЕ`: `{name}(0÷3)`, or `{name}(0)`"
                );
                return self.fail(match name.after_break {
                    Some(word) => error.with_related(word, "is `;` or `,` missing before this?"),
                    None => error.with_help(help),
                });
            }
            None => (Operand::Constant(self.numeral(name)?), true),
        };
        self.select(Argument { operand, is_elastic, written }, written)
    }

    /// A name that is not in the scope is a numeral, or a part that is not yet defined.
    fn numeral(&mut self, name: &Name) -> Option<Bits> {
        let Some((digits, radix)) = name.numeral() else {
            return self.error(name.span, format!("the part `{name}` is defined below"));
        };
        let value =
            Bits::parse(digits, radix).or_else(|| self.fail(not_octal(digits, name.span)))?;
        value.resized(value.significant().max(1))
    }

    /// Applies the range of `selector`, if it has one. A range gives an elastic constant its width.
    pub(super) fn select(
        &mut self,
        whole: Argument<'f>,
        selector: &Variable,
    ) -> Option<Argument<'f>> {
        let Some(range) = selector.range else { return Some(whole) };
        let width = whole.fixed_width().unwrap_or(range.last + 1);
        if range.last >= width {
            let (name, all) = (&selector.name, Range { first: 0, last: width - 1 });
            let error =
                Diagnostic::error(selector.span, format!("`{name}` has no bit {:o}", range.last));
            return self.fail(error.with_note(format!("it is `{name}{all}`, in octal")));
        }
        let written = whole.written;
        let operand = match self.sized(whole, width, "")? {
            Operand::Constant(value) => Operand::Constant(value.slice(range.first, range.width())),
            Operand::Slice(Slice { variable, first, .. }) => {
                Operand::Slice(Slice { variable, first: first + range.first, width: range.width() })
            }
        };
        Some(Argument { operand, is_elastic: false, written })
    }

    /// The operand in a width. `rival` names what asks for that width.
    pub(super) fn sized(&mut self, argument: Argument, width: u32, rival: &str) -> Option<Operand> {
        let Argument { operand, is_elastic, written } = argument;
        match operand {
            Operand::Constant(value) if is_elastic => {
                self.doubt_radix(written, width);
                self.fitted(&value, width, &written.name.text, written.span).map(Operand::Constant)
            }
            _ if operand.width() == width => Some(operand),
            _ => {
                let has = bits(operand.width());
                self.error(
                    written.span,
                    format!("widths differ: `{written}` has {has}, and {rival} {width}"),
                )
            }
        }
    }

    pub(super) fn fitted(
        &mut self,
        value: &Bits,
        width: u32,
        text: &str,
        span: Span,
    ) -> Option<Bits> {
        value.resized(width).or_else(|| {
            let error =
                Diagnostic::error(span, format!("`{text}` does not fit in {}", bits(width)));
            self.fail(error.with_note(format!("its value is {value} in binary")))
        })
    }

    /// Warns of an undeclared numeral that looks like a code of this width.
    fn doubt_radix(&mut self, Variable { name, span, .. }: &Variable, width: u32) {
        let digits = name.key.as_str();
        if !self.scope.names.contains_key(digits)
            && digits.len() == width as usize
            && digits.trim_start_matches('0').len() > 1
            && digits.bytes().all(|digit| digit <= b'1')
        {
            let warning = Diagnostic::warning(*span, format!("`{name}` is read as octal"));
            self.found.push(warning.with_help(format!("for binary, write `0b{name}`")));
        }
    }
}
