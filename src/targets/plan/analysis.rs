//! The first half of a plan, for a target that has an arithmetic and a memory of its own.

pub use super::Representation;
pub use super::infer::{Facts, Home};
pub use super::kinds::{Kind, Kinds};
pub use super::steps::{Source, StepKind, Term, Unit};
pub use super::storage::{Sequence, Size, Storage, Symbol};
pub use super::sums::Sums;
use super::{Indexing, Machine, dispatch, flatten, infer, simplify};
use crate::address::program::{Mapping, Program};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// The work of the analyses is not linear.
const MOST_STEPS: usize = 100_000;

/// A program as steps, with all that is known of their values.
#[derive(Debug)]
pub struct Analysis {
    pub unit: Unit,
    pub facts: Facts,
    pub storage: Storage,
    pub sums: Sums,
}

impl Analysis {
    /// Of a program in a machine style. `target` is named as in "does not fit the Ural".
    pub fn of(
        program: &Program,
        mapping: &Mapping,
        input: &str,
        target: &'static str,
    ) -> Result<Self, Diagnostic> {
        let machine = like_the_interpreter(target);
        let mut unit = flatten::flatten(program, mapping, &machine, input)?;
        unit.drop_unreachable();
        if unit.steps.len() > MOST_STEPS {
            let message =
                format!("the program does not fit the {target}: it has over {MOST_STEPS} steps");
            return Err(Diagnostic::error(Span::NONE, message));
        }
        simplify::simplify(&mut unit);
        dispatch::share_by_cell(&mut unit);
        let facts = infer::analyse(&mut unit, &machine)?;
        let (storage, sums) = (Storage::of(&unit, &facts, &machine)?, Sums::of(&unit, &facts));
        Ok(Self { unit, facts, storage, sums })
    }
}

fn like_the_interpreter(name: &'static str) -> Machine {
    Machine {
        name,
        whole_bits: i64::BITS - 1,
        mantissa_bits: f64::MANTISSA_DIGITS,
        largest_exponent: f64::MAX_EXP,
        location_bits: 0,
        words: limits::CELLS,
        words_per_cell: 1,
        short_bits: None,
        extras: &[],
        prints_decimal: true,
        subtracts_to_compare: false,
        indexing: Indexing::NONE,
    }
}
