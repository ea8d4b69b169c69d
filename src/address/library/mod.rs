//! Library subprograms (Yushchenko, chapter IV): the built-in ones, and the linker for `use`.
//!
//! Every file has names of its own. It shares only the labels of its subprograms and the cells on
//! its `result` line, and those only with the files that use it.

mod built_in;
mod offers;
mod rename;
mod select;
mod unit;

use rustc_hash::FxHashMap;

pub use offers::{Offer, add_advice, built_in_offers, offers_to, parameters};

use self::rename::Renaming;
use self::select::Selection;
use self::unit::{MAIN, Unit};
use crate::address::program::{self, DeclarationKind, Formula, FormulaKind, Program};
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Sources, Span};

/// Where the files that `use "…"` names come from.
pub trait Shelf {
    /// Adds the file to `sources`, unless it is there already, and tells where its text lies.
    ///
    /// `path` is written at `at`.
    fn open(&mut self, path: &str, at: Span, sources: &mut Sources) -> Result<Span, Diagnostic>;
}

/// The shelf of a program that may use the built-in libraries alone.
pub struct NoFiles;

impl Shelf for NoFiles {
    fn open(&mut self, _: &str, at: Span, _: &mut Sources) -> Result<Span, Diagnostic> {
        Err(Diagnostic::error(at, "no file can be used here")
            .with_help("put its subprograms into this text, or use a built-in library"))
    }
}

/// [Links](link) a program, and validates the whole.
pub fn complete(
    program: &mut Program,
    text: Span,
    sources: &mut Sources,
    shelf: &mut impl Shelf,
) -> Result<(), Vec<Diagnostic>> {
    link(program, text, sources, shelf)?;
    program::validate(program).map_err(|mut errors| {
        add_advice(program, &mut errors);
        errors
    })
}

/// Replaces the `use` lines of the program that lies at `text` with the subprograms that it calls.
pub fn link(
    program: &mut Program,
    text: Span,
    sources: &mut Sources,
    shelf: &mut impl Shelf,
) -> Result<(), Vec<Diagnostic>> {
    if !program.header.uses_libraries() {
        return Ok(());
    }
    let units = gather(std::mem::take(program), text, sources, shelf)?;
    let selection = Selection::of(&units)?;
    *program = units[MAIN].program.clone();
    program.header.retain(|kind| !matches!(kind, DeclarationKind::Use { .. }));
    let mut renaming = Renaming::new(&units, &selection, &mut program.names);
    let mut open_end = units[MAIN].blocks.iter().any(|block| block.runs_off_the_end);
    for (index, unit) in units.iter().enumerate().skip(1) {
        for declaration in selection.declarations(index).map(|at| &unit.declarations()[at]) {
            let declaration = renaming.declaration(index, declaration);
            if !is_given(&declaration.kind, &units[MAIN].program) {
                program.header.declarations.push(declaration);
            }
        }
        for (place, block) in selection.blocks(index).map(|at| &unit.blocks[at]).enumerate() {
            if place == 0 && std::mem::take(&mut open_end) {
                // A run must not go off the end of one file and into the next.
                program.lines.push(Formula::from(FormulaKind::Stop).into());
            }
            let lines = &unit.program.lines[block.lines.clone()];
            program.lines.extend(lines.iter().map(|line| renaming.line(index, line)));
            open_end |= block.runs_off_the_end;
        }
    }
    Ok(())
}

/// The program, then every library that it uses at any remove. Each is read once, so cycles are harmless.
fn gather(
    main: Program,
    text: Span,
    sources: &mut Sources,
    shelf: &mut impl Shelf,
) -> Result<Vec<Unit>, Vec<Diagnostic>> {
    let mut units = vec![Unit::new(main)?];
    let mut by_text = FxHashMap::from_iter([(text, Some(MAIN))]);
    let mut built_in = built_in::Opened::default();
    let mut errors = Vec::new();
    let mut user = MAIN;
    while user < units.len() {
        for (library, is_file, at) in units[user].uses() {
            let opened = match is_file {
                true => shelf.open(&library, at, sources),
                false => built_in.open(&library, at, sources),
            };
            let Ok(text) = opened.map_err(|error| errors.push(error)) else { continue };
            let read = || {
                let unit = syntax::parse(sources.text(text), text).and_then(Unit::new);
                units.push(unit.map_err(|found| errors.extend(found)).ok()?);
                Some(units.len() - 1)
            };
            if let Some(used) = *by_text.entry(text).or_insert_with(read) {
                units[user].imports.entry(used).or_insert(at);
            }
        }
        user += 1;
    }
    if errors.is_empty() { Ok(units) } else { Err(errors) }
}

/// Whether the program has data of its own for a cell that it shares with a library.
fn is_given(kind: &DeclarationKind, main: &Program) -> bool {
    let DeclarationKind::Contents { address, .. } = kind else { return false };
    let fills =
        |own: &_| matches!(own, DeclarationKind::Contents { address: own, .. } if own == address);
    address.as_name().is_some() && main.header.kinds().any(fills)
}
