//! What the step to concrete addresses has fixed, read off the programs before and after it.

use super::{Premises, relied_on};
use crate::address::program::{
    Assumption, Cells, Expr, ExprKind, Extent, Held, Mapping, Name, NamesAsValues, Premise,
    Program, Property,
};
use crate::base::diagnostics::Span;
use crate::base::limits;
use crate::passes::Pass;

pub fn assume_numbering(pass: &Pass, before: &Program, after: &mut Program, premises: &Premises) {
    let (Ok(old), Ok(new)) = (Mapping::of(before), Mapping::of(after)) else { return };
    forget_constants(after, &old, &new);
    let mut placed: Vec<_> =
        new.sequences.iter().filter_map(|(&name, it)| Some((it.place?, name, it.extent))).collect();
    placed.sort_by_key(|&(place, name, _)| (place, name));
    let figure = |whole| Expr::whole(whole, Span::NONE);
    let mut lines = Vec::new();
    if !placed.is_empty() {
        let places = placed.iter().map(|&(place, name, _)| (name, figure(place)));
        lines.push(Assumption::Places(places.collect()));
    }
    placed.retain(|(_, name, _)| old.sequences.get(name).is_none_or(|it| it.place.is_none()));
    if !placed.is_empty() {
        let is_plain =
            |name, extent| extent == Extent::Cells(1) && !old.sequences.contains_key(&name);
        let ours = placed.iter().map(|&(_, name, extent)| {
            if is_plain(name, extent) { Cells::Head(name) } else { Cells::Sequence(name) }
        });
        lines.push(Assumption::Property(Property::Apart, ours.collect()));
        let pointers = &premises.feeders.of_pointers;
        if !pointers.is_empty() {
            let taken = ranges(&placed).into_iter().map(|(first, last)| Held::Range(first, last));
            lines.push(Assumption::Never(pointers.clone(), taken.collect()));
        }
        // In the source, a pointer may walk on from a plain cell.
        let plain = placed.iter().filter(|&&(_, name, extent)| is_plain(name, extent));
        let plain: Vec<_> = plain.map(|&(_, name, _)| Held::Name(name)).collect();
        let walks = premises.feeders.among_sums(pointers);
        if !walks.is_empty() && !plain.is_empty() {
            lines.push(Assumption::Never(walks, plain));
        }
        lines.extend(premises.assumptions(&compared(pass, before, after, premises)));
    }
    // A list has become an array, which a result prints whole.
    for name in before.header.results().filter_map(Expr::as_name) {
        if let Some(list) = old.sequences.get(&name).filter(|list| !list.zeroed)
            && let Extent::Cells(cells) = list.extent
        {
            lines.push(Assumption::Length { name, length: figure(cells as i64) });
        }
    }
    for (name, value) in folded_constants(before, after, &new) {
        lines.push(Assumption::Constant { name, value });
    }
    for line in lines {
        after.header.assume(line);
    }
}

/// Names that other data bring to a comparison may be equal as numbers, and not as names.
fn compared(pass: &Pass, before: &Program, after: &Program, premises: &Premises) -> Vec<Premise> {
    let aims: Vec<_> = premises.feeders.of_equations.iter().copied().map(Premise::Aim).collect();
    let names = [NamesAsValues::in_lines(before), NamesAsValues::in_data(before)];
    let constants = before.header.constants();
    if names.iter().all(|found| found.names.is_subset(&constants)) {
        return aims;
    }
    relied_on(&aims, pass, before.clone(), after)
}

/// The stretches of addresses that some arrays fill, which are in order.
fn ranges(placed: &[(i64, Name, Extent)]) -> Vec<(i64, i64)> {
    let mut ranges: Vec<(i64, i64)> = Vec::new();
    for &(first, _, extent) in placed {
        let (cells, gap) = match extent {
            Extent::Cells(cells) => (cells as i64, 1),
            // One range serves for all that grow.
            Extent::Growing => (limits::CELLS as i64, 3 * limits::CELLS as i64 + 1),
        };
        match ranges.last_mut() {
            Some((_, last)) if first - *last <= gap => *last = first + cells - 1,
            _ => ranges.push((first, first + cells - 1)),
        }
    }
    ranges
}

/// The earlier assumptions get the values of the constants, as the header has.
fn forget_constants(program: &mut Program, old: &Mapping, new: &Mapping) {
    let is_gone =
        |name: Name| old.constants.contains_key(&name) && !new.constants.contains_key(&name);
    program.header.assumptions.retain_mut(|line| {
        line.assumption.expressions_mut(&mut |figure| {
            figure.rewrite(&mut |part| {
                if let Some(&number) = part.as_name().and_then(|name| old.constants.get(&name)) {
                    part.kind = ExprKind::Number(number);
                }
            });
        });
        let Assumption::Property(_, cells) = &mut line.assumption else { return true };
        cells.retain(|each| !each.name().is_some_and(is_gone));
        !cells.is_empty()
    });
}

/// Those that stay in the header, though their values have taken their places somewhere.
fn folded_constants(before: &Program, after: &Program, new: &Mapping) -> Vec<(Name, Expr)> {
    let mentions = |program: &Program| {
        let mut counts = vec![0_usize; after.names.count()];
        let mut count = |part: &Expr| {
            if let Some(name) = part.as_name() {
                counts[name.index()] += 1;
            }
        };
        program.walk_expressions(&mut count);
        for mut kind in program.header.kinds().cloned() {
            kind.expressions_mut(&mut |expression| expression.walk(&mut count));
        }
        counts
    };
    if new.constants.is_empty() {
        return Vec::new();
    }
    let (had, has) = (mentions(before), mentions(after));
    let names = after.names.iter().filter(|name| has[name.index()] < had[name.index()]);
    let value = |name| Expr::from(new.constants[&name]);
    names.filter(|name| new.constants.contains_key(name)).map(|name| (name, value(name))).collect()
}
