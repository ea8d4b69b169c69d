//! Finds the sequences whose numbers are all small enough for half a cell.
//!
//! Such a cell takes a few instructions more at every use, so this is a last way to make room.

use std::collections::BTreeSet;

use crate::address::program::{Extent, Name, Place, Value};
use crate::base::interval::Interval;
use crate::passes::code::analysis::infer::Facts;
use crate::passes::code::analysis::ranges::{Bounds, Ranges};
use crate::passes::code::steps::{Source, Step, StepKind, Steps, Term};

/// Also leaves strokes as the only way to those sequences. `bits` are those of a magnitude.
pub fn choose(steps: &mut Steps, facts: &Facts, bits: u32) {
    steps.short_sequences =
        small(steps, facts, Interval { low: 1 - (1 << bits), high: (1 << bits) - 1 });
    for Step { mut kind, span } in std::mem::take(&mut steps.all) {
        let mut detour = |term: &mut Term| {
            let Term::Memory(place) = *term else { return None };
            let name = place.sequence.filter(|name| steps.short_sequences.contains(name))?;
            let address = Value::address(name, place.offset as i64);
            *term = Term::Variable(steps.fresh_variable());
            Some((*term, Term::Literal(address)))
        };
        let loads = kind.reads_mut().into_iter().filter_map(&mut detour);
        let load = |(to, address)| StepKind::Assign { source: Source::Load(address), to };
        let loads: Vec<_> = loads.map(load).collect();
        let written = if let StepKind::Assign { to, .. } = &mut kind { detour(to) } else { None };
        let store = written.map(|(value, address)| StepKind::Store { value, address });
        let kinds = loads.into_iter().chain([kind]).chain(store);
        steps.all.extend(kinds.map(|kind| Step { kind, span }));
    }
}

/// Not one that the header fills, whose numbers could be others, or one that the legend reads.
fn small(steps: &Steps, facts: &Facts, short: Interval) -> BTreeSet<Name> {
    let mapping = &steps.mapping;
    let fixed = (mapping.sequences.iter())
        .filter(|(_, own)| own.place.is_none() && matches!(own.extent, Extent::Cells(_)));
    let mut names: BTreeSet<_> = fixed.map(|(&name, _)| name).collect();
    let given = mapping.cells.iter().map(|cell| cell.0);
    for place in given.chain(mapping.results.iter().map(|row| row.origin)) {
        names.retain(|&name| place.sequence != Some(name));
    }

    let ranges = Ranges::of(steps, facts);
    let fits = |value: Option<Bounds>| {
        value.is_some_and(|own| own.base.is_none() && short.contains(own.range))
    };
    for (index, step) in steps.all.iter().enumerate() {
        if let StepKind::Assign { source, to: Term::Memory(Place { sequence, .. }) } = step.kind {
            names.retain(|&name| sequence != Some(name) || fits(ranges.result(index, source)));
        }
        let Some(address) = step.kind.address().map(|address| facts.kinds(address)) else {
            continue;
        };
        let stays_small = match step.kind {
            StepKind::Store { value, .. } => fits(ranges.at(index, value)),
            _ => true,
        };
        // One instruction cannot serve cells of both sizes.
        if address.base().is_none() || !stays_small {
            names = &names - &address.bases();
        }
    }
    names
}
