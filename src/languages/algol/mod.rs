//! ALGOL 60, with the words that V. I. Sharonov added to it in 1964.
//!
//! Text becomes a tree, `resolve` finds the declarations, `bindings` follows the parameters
//! through the whole program, `specialise` copies the procedures that get unlike ones, `check`
//! applies the rules, `plan` finds which frames and thunks can be spared, and `lower` writes the rest.

mod bindings;
mod check;
mod inference;
mod lower;
mod origins;
mod plan;
mod resolve;
mod sorts;
mod specialise;
mod standard;
mod symbols;
mod syntax;
mod tree;

pub use self::syntax::format;

use self::bindings::Bindings;
use self::origins::Origins;
use self::plan::Plan;
use self::specialise::specialise;
use self::symbols::Table;
use self::tree::Statement;
use crate::address::program::{self, Program};
use crate::base::diagnostics::{Diagnostic, Severity, Span};
use crate::base::limits;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether the subscripts of arrays with known bounds are checked by the program's own text,
    /// which every translation keeps, and not only by the interpreter.
    pub checks_subscripts: bool,
}

/// The Address program that does what the ALGOL program in `text`, which lies at `span`, does,
/// and the warnings about it.
pub fn read(
    text: &str,
    span: Span,
    options: Options,
) -> Result<(Program, Vec<Diagnostic>), Vec<Diagnostic>> {
    let (written, mut warnings) = syntax::parse(text, span)?;
    let mut origins = Origins::of_text(text, span);
    let (mut table, bindings) = analyse(&written, &origins, &mut warnings)?;
    let copy = specialise(&written, &mut table, &bindings, &mut origins)?;
    let (tree, (table, bindings)) = match &copy {
        Some(copy) => (copy, analyse(copy, &origins, &mut warnings)?),
        None => (&written, (table, bindings)),
    };
    stop_at_errors(check::check(tree, &table, &bindings), &origins, &mut warnings)?;
    let plan = Plan::of(&table, &bindings);
    let program = lower::program(tree, &origins, &table, &bindings, &plan, options)?;
    program::validate(&program)?;
    Ok((program, warnings))
}

fn analyse<'t>(
    tree: &'t Statement,
    origins: &Origins,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Table<'t>, Bindings), Vec<Diagnostic>> {
    let mut found = Vec::new();
    let mut table = resolve::resolve(tree, &mut found);
    stop_at_errors(found, origins, warnings)?;
    let bindings = Bindings::of(&mut table).map_err(|error| origins.restored(error))?;
    Ok((table, bindings))
}

/// Adds what a step has `found` to the `warnings`, unless it has found errors.
fn stop_at_errors(
    found: Vec<Diagnostic>,
    origins: &Origins,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Vec<Diagnostic>> {
    let (errors, more): (Vec<_>, Vec<_>) =
        found.into_iter().partition(|each| each.severity == Severity::Error);
    // A wrong program would give misleading warnings.
    if !errors.is_empty() {
        let errors = first_of(errors, |span| origins.in_text(span));
        return Err(errors.into_iter().map(|error| origins.restored_with_calls(error)).collect());
    }
    warnings.extend(more.into_iter().map(|warning| origins.restored(warning)));
    *warnings = first_of(std::mem::take(warnings), |span| span);
    Ok(())
}

/// In the order of the text, and once each, though versions of a procedure may repeat them.
fn first_of(mut found: Vec<Diagnostic>, in_text: impl Fn(Span) -> Span) -> Vec<Diagnostic> {
    let key = |each: &Diagnostic| (in_text(each.span), each.message.clone());
    found.sort_by_cached_key(key);
    found.dedup_by_key(|each| key(each));
    found.truncate(limits::ERRORS);
    found
}
