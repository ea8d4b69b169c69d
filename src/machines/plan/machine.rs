//! What a plan needs to know of a machine.

use super::Primitive;
use crate::diagnostics::{Diagnostic, Span};

/// A *cell* holds one number, and a *location* counts cells from the start of memory.
#[derive(Clone, Copy, Debug)]
pub struct Machine {
    /// As in "does not fit the Ural".
    pub name: &'static str,
    /// Whole numbers lie strictly between `-2^whole_bits` and `2^whole_bits`. At least 32.
    pub whole_bits: u32,
    /// At least 28.
    pub mantissa_bits: u32,
    /// Reals lie strictly between `-2^largest_exponent` and `2^largest_exponent`.
    pub largest_exponent: i32,
    /// How many low bits of a whole number the stroke looks at. At most 18.
    pub location_bits: u32,
    /// The memory that a program can have, in the machine's own words.
    pub words: usize,
    pub words_per_cell: usize,
    /// The optional primitives that the back end implements.
    pub extras: &'static [Primitive],
    /// Whether its operations on reals round towards zero, and not to the nearest.
    pub truncates: bool,
    /// Whether the back end prints decimal numbers, and the results too when it halts.
    pub prints_decimal: bool,
}

/// How a machine holds reals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reals {
    #[default]
    Float,
    /// As its native fractions, which lie between -1 and 1.
    Fixed,
}

/// The memory that a program takes, in the machine's own words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Footprint {
    pub code: usize,
    pub runtime: usize,
    pub constants: usize,
    pub data: usize,
}

impl Footprint {
    pub fn total(self) -> usize {
        [self.runtime, self.constants, self.data].into_iter().fold(self.code, usize::saturating_add)
    }

    pub fn check(self, machine: &Machine) -> Result<(), Diagnostic> {
        if self.total() > machine.words { Err(self.refusal(machine)) } else { Ok(()) }
    }

    /// The error for a program that does not fit. Each figure may be a lower bound.
    pub fn refusal(self, machine: &Machine) -> Diagnostic {
        let Self { code, runtime, constants, data } = self;
        let (name, total, words) = (machine.name, self.total(), machine.words);
        let message = format!(
            "the program does not fit the {name}: it needs at least {total} words of {words}"
        );
        Diagnostic::error(Span::NONE, message).with_note(format!(
            "code {code}, runtime {runtime}, constants {constants}, data {data}"
        ))
    }
}
