//! The libraries that come with adres.

use rustc_hash::FxHashMap;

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
