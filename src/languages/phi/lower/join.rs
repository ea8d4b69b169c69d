//! Joins the user's subprograms to our program. Their names keep their spelling, and ours give way.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::address::program::{Bounds, Formula, FormulaKind, Label, Line, Name, Names, Program};

/// `callees` are the names by which `ours` calls the subprograms. A subprogram that would end the
/// run goes to the label `stopped` instead, if there is one.
pub fn join(
    ours: &mut Program,
    mut user: Program,
    callees: FxHashMap<Name, Label>,
    stopped: Option<Name>,
) {
    let indexed = user.header.arrays().filter(|it| matches!(it.bounds, Bounds::Indexed { .. }));
    let indexed: FxHashSet<_> = indexed.map(|array| &user.names[array.name]).collect();
    let (mut names, mut given) = (user.names.clone(), callees);
    let mut rename = |label| {
        let Label::Name(name) = label else { return label };
        *given.entry(name).or_insert_with(|| {
            let text = &ours.names[name];
            let is_shared = name.device().is_some() || text.starts_with(Names::ERROR_PREFIX);
            // After the name of an indexed array, `_` starts an index.
            let looks_indexed =
                text.match_indices('_').any(|(at, _)| indexed.contains(&text[..at]));
            Label::Name(match (is_shared, looks_indexed, names.find(text)) {
                (true, ..) | (_, false, None) => names.intern(text),
                _ => names.fresh(&text.replace('_', "")),
            })
        })
    };
    for declaration in &mut ours.header.declarations {
        declaration.kind.rename(&mut rename);
    }
    for line in &mut ours.lines {
        line.rename(&mut rename);
    }
    if let Some(stopped) = stopped.map(|name| rename(name.into())) {
        user.lines.push(Formula::from(FormulaKind::Stop).into());
        user.replace_stops(stopped);
    }
    ours.names = names;
    ours.header.declarations.extend(user.header.declarations);
    ours.lines.extend(user.lines);
}

pub fn can_stop(subprograms: &Program) -> bool {
    let mut has_stop = false;
    subprograms.walk_formulas(&mut |formula| has_stop |= formula.kind == FormulaKind::Stop);
    let runs_off = |last: &Line| !last.formulas.last().is_some_and(Formula::is_transfer);
    has_stop || subprograms.lines.last().is_some_and(runs_off)
}
