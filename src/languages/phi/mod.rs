//! The Ф-language of Piskunov, Sergeev and Sidristy (1968), which describes hardware.
//!
//! [`syntax`] reads a text, and [`resolve`] checks it and makes the [`model`] that all the rest
//! starts from. [`stimulus`] reads what the outside does, and [`simulate`] defines what follows.
//! From the model come an Address program, by [`mod@lower`], a [`design`] and [`verilog`].

#[cfg(test)]
mod agreement;
pub mod bits;
mod design;
mod latin;
mod lower;
pub mod model;
mod resolve;
mod simulate;
mod stimulus;
mod syntax;
#[cfg(test)]
mod tests;
mod unknowns;
mod verilog;

pub use self::design::Design;
pub use self::lower::lower;
pub use self::simulate::{Ending, simulate};
pub use self::stimulus::Stimulus;
pub use self::syntax::format;
#[cfg(test)]
pub use self::tests::simulated;
pub use self::verilog::Module;

use self::model::{Event, Model};
use self::resolve::Resolved;
use self::syntax::tree::Setting;
use crate::address::library::Shelf;
use crate::base::diagnostics::{Diagnostic, Severity, Sources, Span};
use crate::base::limits;

/// A valid file.
pub struct Description {
    pub model: Model,
    /// What may not mean what its author thinks. Every command reports these.
    pub doubts: Vec<Diagnostic>,
    /// Likely slips, for `check`.
    pub warnings: Vec<Diagnostic>,
}

/// Reads texts, each with its place, as one description. The files of its functions come from the shelf.
pub fn read(
    texts: &[(&str, Span)],
    sources: &mut Sources,
    shelf: &mut impl Shelf,
) -> Result<Description, Vec<Diagnostic>> {
    let (file, syntax_errors) = syntax::parse(texts);
    let Some(file) = file else { return Err(in_order(syntax_errors)) };
    let Resolved { mut model, mut found, mut warnings } = resolve::resolve(&file, sources, shelf);
    found.extend(syntax_errors);
    let is_wrong = |found: &[Diagnostic]| found.iter().any(|it| it.severity == Severity::Error);
    if !is_wrong(&found) {
        let events = initial_events(&file.initial, &model, &mut found);
        model.preset(events);
        warnings.extend(resolve::always_zero(&model));
    }
    match is_wrong(&found) {
        true => Err(in_order(found)),
        false => Ok(Description { model, doubts: in_order(found), warnings: in_order(warnings) }),
    }
}

fn initial_events(settings: &[Setting], model: &Model, errors: &mut Vec<Diagnostic>) -> Vec<Event> {
    let (stimulus, mut events) = (Stimulus::new(model), Vec::new());
    for setting in settings {
        match (setting, stimulus.changes(setting)) {
            (Setting::Request(label), _) => {
                errors.push(Diagnostic::error(label.span, "a request is not an initial value"));
            }
            (_, Ok(changes)) => {
                events.extend(changes.into_iter().map(|change| Event { tick: 0, change }))
            }
            (_, Err(error)) => errors.push(*error),
        }
    }
    events
}

/// As many as are worth reading, errors before warnings.
fn in_order(mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    found.sort_by_key(|it| (it.severity != Severity::Error, it.span));
    found.dedup();
    found.truncate(limits::ERRORS);
    found.sort_by_key(|it| it.span);
    found
}
