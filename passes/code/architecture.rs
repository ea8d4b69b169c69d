//! What the back end needs to know of a machine.

use super::typed::assembly::{Block, Selection, Statement, Term};
use super::{Action, LiveCode};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::interval::Interval;

/// A *cell* holds one number, and a *location* counts cells from the start of memory.
#[derive(Clone, Copy, Debug)]
pub struct Architecture {
    /// As in "does not fit the Ural".
    pub name: &'static str,
    /// Whole numbers lie strictly between `-2^whole_bits` and `2^whole_bits`. At least 32.
    pub whole_bits: u32,
    /// At least 28.
    pub mantissa_bits: u32,
    /// Reals lie strictly between `-2^largest_exponent` and `2^largest_exponent`.
    pub largest_exponent: i32,
    /// The bits of a native fraction. Its sign is the bit above them.
    pub fraction_bits: u32,
    /// How many low bits of a whole number the stroke looks at. At most 18.
    pub location_bits: u32,
    /// The memory that a program can have, in the machine's own words.
    pub words: usize,
    /// The address of the first of them. It starts a cell.
    pub origin: usize,
    pub words_per_cell: usize,
    /// The bits of a magnitude in half a cell, if its selector loads and stores such.
    pub short_bits: Option<u32>,
    /// Whether its selector prints decimal numbers, and the results too when it halts.
    pub prints_decimal: bool,
    /// Whether it has to look at the signs before it compares two numbers that may lie far apart.
    pub subtracts_to_compare: bool,
    pub indexing: Indexing,
    pub instructions: InstructionSet,
}

/// What only a machine's own folder knows.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet {
    pub select: fn(&LiveCode) -> Selection,
    /// The routines that selected code may call.
    pub routines: fn() -> &'static [Block],
    /// The word for a mnemonic and its operands, if the machine has one.
    pub statement: fn(&str, &[Term]) -> Option<Statement>,
    /// The mnemonic and the operands of a word.
    pub mnemonic: fn(u64) -> String,
}

impl InstructionSet {
    /// That of a target whose passes end before `select`.
    pub const NONE: Self = Self {
        select: |_| Selection::default(),
        routines: || &[],
        statement: |_, _| None,
        mnemonic: |_| String::new(),
    };
}

/// What a machine offers for loops and for the addresses in them.
#[derive(Clone, Copy, Debug)]
pub struct Indexing {
    /// The most passes of a loop, and the most cells that an index can move in one.
    pub reach: i64,
    pub strides: Strides,
    /// Whether an index is subtracted, and comes down to 0. A walk is then set up with the cell
    /// of its last pass, and not of its first.
    pub counts_down: bool,
    /// Whether its loop saves anything where no address moves.
    pub counts_alone: bool,
    /// Whether a load or a store may have an origin.
    pub displaces: bool,
    /// With none, a walk from a computed address is set up by changing its instructions.
    pub index_cells: usize,
    /// Whether the code for an action leaves a running loop alone.
    pub keeps_loop: fn(&Action, Reals) -> bool,
    /// Whether an action other than a move may name the indexed cells that it does.
    pub takes_indexed: fn(&Action, Reals) -> bool,
}

impl Indexing {
    /// That of a machine with no aid to loops.
    pub const NONE: Self = Self {
        reach: 0,
        strides: Strides::Any,
        counts_down: false,
        counts_alone: false,
        displaces: false,
        index_cells: 0,
        keeps_loop: |_, _| false,
        takes_indexed: |_, _| false,
    };
}

/// How the addresses in one loop can move.
#[derive(Clone, Copy, Debug)]
pub enum Strides {
    /// Each to the next cell.
    Forward,
    /// All by the same distance.
    Alike,
    Any,
}

impl Architecture {
    /// Whether a number has so few significant digits that its nearest real prints them all.
    pub(super) fn is_round(&self, mut whole: i64) -> bool {
        while whole != 0 && whole % 10 == 0 {
            whole /= 10;
        }
        whole.unsigned_abs() < 10u64.pow((1u64 << (self.mantissa_bits - 1)).ilog10())
    }

    pub fn smallest_real(&self) -> f64 {
        0.5f64.powi(self.largest_exponent + 1)
    }

    pub fn largest_real(&self) -> f64 {
        2f64.powi(self.largest_exponent) * (1.0 - 0.5f64.powi(self.mantissa_bits as i32))
    }

    pub fn holds_real(&self, real: f64) -> bool {
        real == 0.0 || (self.smallest_real()..=self.largest_real()).contains(&real.abs())
    }

    pub fn wholes(&self) -> Interval {
        let largest = (1 << self.whole_bits) - 1;
        Interval { low: -largest, high: largest }
    }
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
    /// How its refusal starts.
    pub const TOO_LARGE: &str = "the program does not fit";

    pub fn total(self) -> usize {
        [self.runtime, self.constants, self.data].into_iter().fold(self.code, usize::saturating_add)
    }

    pub fn check(self, machine: &Architecture) -> Result<(), Diagnostic> {
        if self.total() > machine.words { Err(self.refusal(machine)) } else { Ok(()) }
    }

    /// The error for a program that does not fit. Each figure may be a lower bound.
    pub fn refusal(self, machine: &Architecture) -> Diagnostic {
        let Self { code, runtime, constants, data } = self;
        let (name, total, words) = (machine.name, self.total(), machine.words);
        let too_large = Self::TOO_LARGE;
        let message = format!("{too_large} the {name}: it needs at least {total} words of {words}");
        Diagnostic::error(Span::NONE, message).with_note(format!(
            "code {code}, runtime {runtime}, constants {constants}, data {data}"
        ))
    }
}
