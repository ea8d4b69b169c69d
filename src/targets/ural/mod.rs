//! The Ural-1: one address, an accumulator in ones' complement, and a drum of 2048 short cells.

mod emulator;
mod instruction;
mod numbers;
mod read_back;
mod select;
mod tapes;
#[cfg(test)]
mod tests;
mod text;
mod word;

use std::sync::LazyLock;

pub use emulator::{OnOverflow, Ural};
pub use instruction::{Instruction, LAST, LONG, Operation};
pub use tapes::Tape;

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
);

static ROUTINES: LazyLock<Vec<Block>> =
    LazyLock::new(|| assemble::<Ural>(RUNTIME).expect("the runtime assembles"));

impl Generator for Ural {
    const ARCHITECTURE: &'static Architecture = &Architecture {
        name: "Ural",
        whole_bits: numbers::WHOLE_BITS,
        mantissa_bits: numbers::MANTISSA_BITS,
        largest_exponent: numbers::LARGEST_EXPONENT,
        fraction_bits: Self::FRACTION_BITS,
        location_bits: word::HALF_BITS - 1,
        words: Self::CELLS,
        origin: 0,
        words_per_cell: 2,
        short_bits: Some(word::HALF_BITS - 1),
        prints_decimal: false,
        subtracts_to_compare: false,
        indexing: Indexing {
            reach: Self::CELLS as i64 / 2,
            strides: Strides::Forward,
            counts_down: true,
            counts_alone: true,
            displaces: true,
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
