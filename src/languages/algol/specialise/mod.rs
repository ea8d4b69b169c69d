//! Gives a procedure one version for each way of calling it, where no one body could serve all.
//!
//! A parameter needs no specification, and a call means the body with the actuals put in (Revised
//! Report, §4.7.3). So one procedure may copy real arrays here and Boolean ones there. `kinds` says
//! whether a program does such a thing, `search` finds the versions that its calls need, and `copy`
//! writes a tree in which each is an ordinary procedure.

mod copy;
mod kinds;
mod search;
mod versions;

use self::kinds::Kinds;
use self::search::Search;
use super::bindings::Bindings;
use super::origins::Origins;
use super::symbols::Table;
use super::tree::Statement;
use crate::base::diagnostics::Diagnostic;

/// The program with versions, if it needs any. Its spans are added to `origins`.
pub fn specialise(
    program: &Statement,
    table: &mut Table,
    bindings: &Bindings,
    origins: &mut Origins,
) -> Result<Option<Statement>, Diagnostic> {
    let Some(kinds) = Kinds::of(table, bindings) else { return Ok(None) };
    let versions = Search::new(table, &kinds).run()?;
    Ok(Some(copy::with_versions(program, table, &versions, origins)))
}
