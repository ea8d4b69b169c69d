//! The Minsk-2 and Minsk-22: two addresses, floating point, index cells and a line printer.

mod emulator;
pub(super) mod instruction;
mod numbers;
mod printer;
mod read_back;
mod real;
mod select;
#[cfg(test)]
mod tests;
mod text;
pub(super) mod word;

use std::sync::LazyLock;

pub use emulator::Minsk;

use super::assembler::assemble;
use super::emulator::Emulator;
use super::encode::{Generator, Mnemonics};
use super::numbers::Numbers;
use crate::passes::code::typed::assembly::Block;
use crate::passes::code::{Architecture, Indexing, InstructionSet, Strides};

const RUNTIME: &str = concat!(
    include_str!("routines/shared.asm"),
    include_str!("routines/whole.asm"),
    include_str!("routines/real.asm"),
    include_str!("routines/print.asm"),
);

static ROUTINES: LazyLock<Vec<Block>> =
    LazyLock::new(|| assemble::<Minsk>(RUNTIME).expect("the runtime assembles"));

impl Generator for Minsk {
    const ARCHITECTURE: &'static Architecture = &Architecture {
        name: "Minsk",
        whole_bits: word::MAGNITUDE_BITS,
        mantissa_bits: real::MANTISSA_BITS,
        largest_exponent: real::LARGEST_EXPONENT,
        fraction_bits: Self::FRACTION_BITS,
        location_bits: instruction::FIELD_BITS,
        words: Self::CELLS - text::START as usize,
        origin: text::START as usize,
        words_per_cell: 1,
        short_bits: None,
        prints_decimal: true,
        subtracts_to_compare: true,
        indexing: Indexing {
            reach: instruction::LAST as i64,
            strides: Strides::Any,
            counts_down: false,
            counts_alone: true,
            displaces: true,
            index_cells: select::INDEX_CELLS,
            keeps_loop: |_, _| true,
            takes_indexed: select::takes_indexed,
        },
        instructions: InstructionSet {
            select: select::select,
            routines: || &ROUTINES,
            statement: Self::statement,
            mnemonic: Self::mnemonic,
        },
    };

    const SETTINGS: &'static [&'static str] = &[];
}
