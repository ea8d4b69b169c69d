//! Takes the first cell out of each sequence in which no stroke reaches it.
//!
//! The book keeps a length there. Apart from the rest it stays whole among reals, and makes no
//! concrete address of a list of names.

use std::collections::BTreeSet;

use super::infer::Facts;
use super::ranges::Ranges;
use super::steps::{Source, Step, StepKind, Term, Unit};
use crate::address::program::{Extent, Name, Place, ResultCells, Value};

pub fn split(unit: &mut Unit, facts: &Facts) {
    for name in separable(unit, facts) {
        let (head, to) =
            (Place { sequence: Some(name), offset: 0 }, Term::Variable(unit.variables));
        unit.variables += 1;
        for step in &mut unit.steps {
            if let StepKind::Assign { to: written, .. } = &mut step.kind {
                *written = if *written == Term::Memory(head) { to } else { *written };
            }
            if !matches!(step.kind, StepKind::Stop(_)) {
                let reads = step.kind.reads_mut().into_iter();
                reads.filter(|term| **term == Term::Memory(head)).for_each(|term| *term = to);
            }
        }

        let cells = &mut unit.mapping.cells;
        let given = cells.extract_if(.., |cell| cell.0 == head).last();
        let own = cells.iter().filter(|cell| cell.0.sequence == Some(name));
        let filled: BTreeSet<_> = own.map(|cell| cell.0.offset).collect();
        let Some(sequence) = unit.mapping.sequences.get_mut(&name) else { continue };
        sequence.zeroed &= sequence.extent != Extent::Cells(filled.len() as u64 + 1);
        let (_, value, span) = given.unwrap_or((head, Value::Whole(0), sequence.span));
        let kind = StepKind::Assign { source: Source::Initial(value), to };
        unit.steps.insert(0, Step { kind, span });
    }
}

/// The sequences of a fixed extent whose first cell is no result, and is used by name alone.
fn separable(unit: &Unit, facts: &Facts) -> BTreeSet<Name> {
    let fixed = (unit.mapping.sequences.iter())
        .filter(|(_, own)| own.place.is_none() && matches!(own.extent, Extent::Cells(2..)));
    let mut names: BTreeSet<_> = fixed.map(|(&name, _)| name).collect();
    for row in unit.mapping.result_rows() {
        let skips_head = matches!(&row.cells, ResultCells::At(offsets)
            if row.origin.offset > 0 || offsets.iter().all(|offset| offset > 0));
        names.retain(|&name| skips_head || row.origin.sequence != Some(name));
    }
    let ranges = Ranges::of(unit, facts);
    for (index, step) in unit.steps.iter().enumerate() {
        let Some(address) = step.kind.address() else { continue };
        if ranges.at(index, address).is_none_or(|bounds| bounds.range.low < 1) {
            names = &names - &facts.kinds(address).bases();
        }
    }
    names
}
