//! The libraries that come with adres.

use rustc_hash::{FxHashMap, FxHashSet};

use super::unit::Unit;
use crate::address::program::{FormulaKind, Label, Program, Target};
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Sources, Span};

pub const LIBRARIES: [(&str, &str); 5] = [
    ("vectors", include_str!("vectors.adr")),
    ("matrices", include_str!("matrices.adr")),
    ("linear", include_str!("linear.adr")),
    ("sorting", include_str!("sorting.adr")),
    ("tables", include_str!("tables.adr")),
];

/// Where the text of each library lies, once a program has used it.
#[derive(Default)]
pub struct Opened(FxHashMap<&'static str, Span>);

impl Opened {
    pub fn open(
        &mut self,
        name: &str,
        at: Span,
        sources: &mut Sources,
    ) -> Result<Span, Diagnostic> {
        let Some((name, text)) = LIBRARIES.into_iter().find(|&(known, _)| known == name) else {
            let known = LIBRARIES.map(|(name, _)| name).join(", ");
            return Err(Diagnostic::error(at, format!("there is no built-in library `{name}`"))
                .with_note(format!("the built-in libraries are {known}"))
                .with_help(format!("the name of a file goes in quotes: `use \"{name}.adr\"`")));
        };
        Ok(*self.0.entry(name).or_insert_with(|| sources.add(format!("<{name}>"), text).span))
    }
}

/// Where a program calls a built-in subprogram without its `use` line, says which line to add.
pub fn add_advice(program: &Program, errors: &mut [Diagnostic]) {
    let marked: FxHashSet<_> = program.marks().map(|(_, mark)| mark.label).collect();
    program.walk_formulas(&mut |formula| {
        if let FormulaKind::Call { callee: Target::Label(label), .. } = formula.kind
            && !marked.contains(&label)
            && let Some(error) = errors.iter_mut().find(|error| error.span == formula.span)
            && let Some(library) = library_with(&label.text(&program.names))
        {
            error.help =
                Some(format!("a built-in library has it: add `use {library}` to the header"));
        }
    });
}

fn library_with(subprogram: &str) -> Option<&'static str> {
    let has_it = |text: &str| {
        let unit = syntax::parse(text, Span::NONE).and_then(Unit::new).ok()?;
        Some(unit.entries.contains(&Label::Name(unit.program.names.find(subprogram)?)))
    };
    LIBRARIES.into_iter().find(|(_, text)| has_it(text) == Some(true)).map(|(name, _)| name)
}
