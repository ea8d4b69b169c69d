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
use super::assembly::Block;
use super::link::{Generator, Selection};
use super::plan::{self, Indexing, Plan, Primitive, Strides};

const RUNTIME: &str = concat!(
    include_str!("routines/shared.asm"),
    include_str!("routines/fixed.asm"),
    include_str!("routines/real.asm"),
);

impl Generator for Kiev {
    const LIMITS: plan::Machine = plan::Machine {
        name: "Kiev",
        whole_bits: word::FRACTION_BITS,
        mantissa_bits: numbers::MANTISSA_BITS,
        largest_exponent: numbers::LARGEST_EXPONENT,
        location_bits: instruction::LAST_IN_RAM.count_ones(),
        words: instruction::LAST_IN_RAM as usize,
        words_per_cell: 1,
        short_bits: None,
        extras: &[Primitive::Or, Primitive::Xor],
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
    };

    const ORIGIN: usize = 1;

    const SETTINGS: &'static [&'static str] = &["overflow stop"];

    fn runtime() -> &'static [Block] {
        static ROUTINES: LazyLock<Vec<Block>> =
            LazyLock::new(|| assemble::<Kiev>(RUNTIME).expect("the runtime assembles"));
        &ROUTINES
    }

    fn select(plan: &Plan) -> Selection {
        select::select(plan)
    }
}
