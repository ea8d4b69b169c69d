//! Stacks in growing sequences, for the cells that a recursive call must not disturb.
//!
//! Each cell has a stack of its own. That costs no more formulas than one for all, and a machine
//! need not hold return labels, addresses and reals in one form.

use std::collections::BTreeMap;

use crate::address::program::{Bounds, Expr, ExprKind, Formula, Header, Name, Names, Operator};
use crate::base::diagnostics::Span;

#[derive(Default)]
pub struct Stacks {
    /// For each saved cell, its sequence and the cell that points at the last entry.
    of_cell: BTreeMap<Name, (Name, Name)>,
}

impl Stacks {
    /// The formulas that save cells before a call, and those that restore them after it.
    pub fn save(
        &mut self,
        cells: &[Name],
        names: &mut Names,
        span: Span,
    ) -> (Vec<Formula>, Vec<Formula>) {
        let (mut save, mut restore) = (Vec::new(), Vec::new());
        for &cell in cells {
            let (_, top) = *self
                .of_cell
                .entry(cell)
                .or_insert_with(|| (names.fresh("stack"), names.fresh("top")));
            let entry = || Expr::cell(top, span);
            let moved = |operator| {
                let (left, right) = (Box::new(entry()), Box::new(Expr::whole(1, span)));
                let address = ExprKind::Binary { operator, circled: true, left, right };
                Formula::assign(Expr::new(address, span), top, span)
            };
            save.push(moved(Operator::Add));
            save.push(Formula::send(Expr::cell(cell, span), entry(), span));
            restore.push(Formula::assign(entry().contents(), cell, span));
            restore.push(moved(Operator::Subtract));
        }
        (save, restore)
    }

    pub fn holds(&self, cell: Name) -> bool {
        self.of_cell.contains_key(&cell)
    }

    pub fn declare(self, header: &mut Header) {
        for (name, top) in self.of_cell.into_values() {
            header.reserve(name, Bounds::Growing, Span::NONE);
            header.fill(top, Expr::name(name, Span::NONE));
        }
    }
}
