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
use super::assembly::Block;
use super::emulator::Emulator;
use super::link::{Generator, Selection};
use super::plan::{self, Indexing, Plan, Primitive, Strides};

const RUNTIME: &str = concat!(
    include_str!("routines/shared.asm"),
    include_str!("routines/whole.asm"),
    include_str!("routines/real.asm"),
    include_str!("routines/print.asm"),
);

impl Generator for Minsk {
    const LIMITS: plan::Machine = plan::Machine {
        name: "Minsk",
        whole_bits: word::MAGNITUDE_BITS,
        mantissa_bits: real::MANTISSA_BITS,
        largest_exponent: real::LARGEST_EXPONENT,
        location_bits: instruction::FIELD_BITS,
        words: Self::CELLS - Self::ORIGIN,
        words_per_cell: 1,
        short_bits: None,
        extras: &[Primitive::Or, Primitive::Xor],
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
    };

    const ORIGIN: usize = text::START as usize;

    const SETTINGS: &'static [&'static str] = &[];

    fn runtime() -> &'static [Block] {
        static ROUTINES: LazyLock<Vec<Block>> =
            LazyLock::new(|| assemble::<Minsk>(RUNTIME).expect("the runtime assembles"));
        &ROUTINES
    }

    fn select(plan: &Plan) -> Selection {
        select::select(plan)
    }
}
