//! At `-O2`, hands loops and strokes to the machine's loop register and index cells.

mod affine;
mod counted;
mod displacements;
mod idle;
mod operands;
mod pointers;
mod prologue;
mod region;
mod rewrite;
mod survey;

use std::collections::BTreeMap;

use super::emit::Emitted;
use super::ranges::Bounds;
use super::{Label, Machine, Reals, tidy};

/// The tag of the name that an address starts from, or `None` for a whole number.
type Tag = Option<usize>;

/// What ranges say of the work cells.
#[derive(Debug, Default)]
pub struct Knowledge {
    /// Wherever control comes to a label from above.
    pub arrivals: BTreeMap<Label, BTreeMap<usize, Bounds<Tag>>>,
    /// The cells that always point into one sequence, with the tag of its name.
    pub pointers: BTreeMap<usize, usize>,
}

pub fn tune(emitted: &mut Emitted, machine: &Machine, reals: Reals) {
    let results = emitted.data.result_cells();
    idle::drop(&mut emitted.code, &results);
    counted::hand_over(emitted, machine, reals);
    idle::drop(&mut emitted.code, &results);

    let indexing = &machine.indexing;
    if indexing.displaces {
        displacements::fold(emitted);
        tidy::merge_moves(&mut emitted.code, &results, |_| true);
    }
    if indexing.index_cells > 0 {
        pointers::point(&mut emitted.code, indexing.index_cells);
    }
    let takes_indexed = |action: &_| (indexing.takes_indexed)(action, reals);
    operands::forward(&mut emitted.code, &results, takes_indexed);
    tidy::merge_moves(&mut emitted.code, &results, takes_indexed);
}
