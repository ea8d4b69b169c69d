//! The Kiev: three addresses, words of a sign and 40 bits, and 1023 cells of RAM.

mod devices;
mod emulator;
pub(super) mod instruction;
mod numbers;
mod read_back;
mod select;
#[cfg(test)]
mod tests;
mod text;
pub(super) mod word;

use std::sync::LazyLock;

pub use emulator::Kiev;

use super::assembler::assemble;
use super::encode::{Generator, Mnemonics};
use super::numbers::Numbers;
use crate::passes::code::typed::assembly::Block;
use crate::passes::code::{Architecture, Indexing, InstructionSet, Strides};

const RUNTIME: &str = concat!(
    include_str!("routines/shared.asm"),
    include_str!("routines/fixed.asm"),
    include_str!("routines/real.asm"),
);

static ROUTINES: LazyLock<Vec<Block>> =
    LazyLock::new(|| assemble::<Kiev>(RUNTIME).expect("the runtime assembles"));

impl Generator for Kiev {
    const ARCHITECTURE: &'static Architecture = &Architecture {
        name: "Kiev",
        whole_bits: word::FRACTION_BITS,
        mantissa_bits: numbers::MANTISSA_BITS,
        largest_exponent: numbers::LARGEST_EXPONENT,
        fraction_bits: Self::FRACTION_BITS,
        location_bits: instruction::LAST_IN_RAM.count_ones(),
        words: instruction::LAST_IN_RAM as usize,
        origin: 1,
        words_per_cell: 1,
        short_bits: None,
        prints_decimal: false,
        subtracts_to_compare: false,
        indexing: Indexing {
            reach: instruction::LAST_IN_RAM as i64,
            strides: Strides::Alike,
            counts_down: false,
            counts_alone: false,
            displaces: false,
            index_cells: 0,
            keeps_loop: select::keeps_loop,
            takes_indexed: |_, _| true,
        },
        instructions: InstructionSet {
            select: select::select,
            routines: || &ROUTINES,
            statement: Self::statement,
            mnemonic: Self::mnemonic,
        },
    };

    const SETTINGS: &'static [&'static str] = &["overflow stop"];
}
