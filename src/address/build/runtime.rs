//! Routines that are fixed text: a program gets those that it calls, and the header lines that it
//! and they need.
//!
//! A comment starts each routine. The program is written in the names of the runtime, so that the
//! two share them.

use rustc_hash::FxHashSet;

use crate::address::program::{DeclarationKind, FormulaKind, Label, Line, Name, Program};
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Sources, Span};

/// Reads files as one text. A routine may jump to a label that the program is to supply.
pub fn read(files: &[&str]) -> Result<Program, Vec<Diagnostic>> {
    let text = files.concat();
    syntax::parse(&text, Sources::default().add("runtime", &text).span)
}

/// `cases` says which kinds of value can occur. A predicate that names one that cannot is left out.
pub fn link(program: &mut Program, mut runtime: Program, cases: &[(&str, bool)]) {
    // An error with no position is reported at the call that led to it.
    runtime.spans_mut(&mut |span| *span = Span::NONE);
    for (kind, _) in cases.iter().filter(|(_, occurs)| !occurs) {
        let kind = program.names.intern(kind);
        runtime.lines.retain(|line| !is_case_for(kind, line));
    }
    let mut routines: Vec<_> = routines(&runtime.lines).map(|routine| (routine, false)).collect();
    let mut used = FxHashSet::default();
    note_names(&program.lines, &mut used);
    for declaration in &mut program.header.declarations {
        declaration.kind.expressions_mut(&mut |e| used.extend(e.as_name()));
    }
    while let Some((routine, is_linked)) = routines.iter_mut().find(|(routine, is_linked)| {
        let is_called = |label| matches!(label, Label::Name(name) if used.contains(&name));
        !is_linked && routine[0].labels.iter().any(|mark| is_called(mark.label))
    }) {
        *is_linked = true;
        note_names(routine, &mut used);
    }
    let linked = routines.into_iter().filter(|(_, is_linked)| *is_linked);
    program.lines.extend(linked.flat_map(|(routine, _)| routine).cloned());
    // A later line of the header may mention an earlier one.
    for mut declaration in runtime.header.declarations.into_iter().rev() {
        if subject(&declaration.kind).is_some_and(|name| used.contains(&name)) {
            declaration
                .kind
                .expressions_mut(&mut |e| e.walk(&mut |part| used.extend(part.as_name())));
            program.header.declarations.insert(0, declaration);
        }
    }
}

/// The labels of the routines whose own lines mention a name.
pub fn routines_with(name: &str, runtime: &Program) -> FxHashSet<Label> {
    let mentions_it = |routine: &&[Line]| {
        let mut used = FxHashSet::default();
        note_names(routine, &mut used);
        runtime.names.find(name).is_some_and(|name| used.contains(&name))
    };
    let marks = routines(&runtime.lines).filter(mentions_it).flat_map(|routine| &routine[0].labels);
    marks.map(|mark| mark.label).collect()
}

fn routines(lines: &[Line]) -> impl Iterator<Item = &[Line]> {
    lines.chunk_by(|_, next| next.comments.above.is_empty())
}

/// Whether a line is a predicate whose condition names a kind.
fn is_case_for(kind: Name, line: &Line) -> bool {
    let mut names_it = false;
    if let [only] = &line.formulas[..]
        && matches!(only.kind, FormulaKind::Predicate { .. })
    {
        only.expressions(&mut |side, _| names_it |= side.as_name() == Some(kind));
    }
    names_it && line.labels.is_empty()
}

fn note_names(lines: &[Line], used: &mut FxHashSet<Name>) {
    for formula in lines.iter().flat_map(|line| &line.formulas) {
        formula.walk(&mut |formula| {
            formula.expressions(&mut |e, _| e.walk(&mut |part| used.extend(part.as_name())));
            formula.labels(&mut |label| {
                if let Label::Name(name) = label {
                    used.insert(name);
                }
            });
        });
    }
}

fn subject(declaration: &DeclarationKind) -> Option<Name> {
    match declaration {
        DeclarationKind::Constant { name, .. } => Some(*name),
        DeclarationKind::Contents { address, .. } => address.as_name(),
        DeclarationKind::Array(array) => Some(array.name),
        _ => None,
    }
}
