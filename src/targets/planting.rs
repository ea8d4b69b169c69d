//! Addresses that code writes into its own instructions, before a loop that walks from them.
//!
//! An instruction that takes one is a *site*, and is made afresh each time from a *pattern*. The
//! sites come after the code that plants them, so a back end selects twice.

use std::collections::BTreeSet;

use crate::passes::code::typed::assembly::{Block, Statement, Symbol};
use crate::passes::code::{Cell, Index};

#[derive(Clone, Debug, Default)]
pub struct Planting {
    /// As an earlier selection found them.
    foreseen: Vec<Field>,
    found: Vec<Field>,
    sites: usize,
    /// The sites that have had their first address.
    begun: BTreeSet<usize>,
}

/// An address field of a site.
#[derive(Clone, Copy, Debug)]
struct Field {
    index: Index,
    site: usize,
    factor: i64,
}

/// What to plant: `site` becomes the word at `from`, plus the address times `factor`.
pub struct Plant {
    pub from: Symbol,
    pub site: Symbol,
    pub factor: i64,
}

impl Planting {
    /// For a selection that makes the same choices as the one which left this.
    pub fn again(&self) -> Self {
        Self { foreseen: self.found.clone(), ..Self::default() }
    }

    /// Appends a statement to `code` and, if it is a site, its pattern to `aside`.
    pub fn push(&mut self, statement: Statement, code: &mut Block, aside: &mut Block) {
        let site = self.sites;
        for &(symbol, factor) in &statement.references {
            if let Symbol::Cell(Cell::Indexed { index, origin: None }) = symbol {
                self.found.push(Field { index, site, factor });
                self.sites = site + 1;
            }
        }
        if self.sites > site {
            code.mark(Symbol::Local("site", site));
            aside.mark(Symbol::Local("pattern", site));
            aside.statements.push(pattern(&statement, site));
        }
        code.statements.push(statement);
    }

    /// All that an index is to be planted in.
    pub fn plants(&mut self, index: Index) -> Vec<Plant> {
        let mut plants = Vec::new();
        for &Field { site, factor, .. } in self.foreseen.iter().filter(|own| own.index == index) {
            let from = if self.begun.insert(site) { "pattern" } else { "site" };
            let [from, site] = [from, "site"].map(|kind| Symbol::Local(kind, site));
            plants.push(Plant { from, site, factor });
        }
        plants
    }
}

/// It lies aside, but is executed at its site, so that is what it means by "here".
fn pattern(statement: &Statement, site: usize) -> Statement {
    let mut pattern = statement.clone();
    for (symbol, _) in pattern.references.iter_mut().filter(|(symbol, _)| *symbol == Symbol::Here) {
        *symbol = Symbol::Local("site", site);
    }
    pattern
}
