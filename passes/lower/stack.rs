//! A stack in a growing sequence, for the cells that a recursive call must not disturb.

use crate::diagnostics::Span;
use crate::program::{
    Array, Bounds, DeclarationKind, Expr, ExprKind, Formula, Header, Name, Names, Operator,
};

/// Costs nothing until something is saved.
#[derive(Default)]
pub struct Stack {
    /// The sequence, and the cell that points at its last entry.
    names: Option<(Name, Name)>,
}

impl Stack {
    /// The formulas that save cells before a call, and those that restore them after it.
    pub fn save(
        &mut self,
        cells: &[Name],
        names: &mut Names,
        span: Span,
    ) -> (Vec<Formula>, Vec<Formula>) {
        if cells.is_empty() {
            return (Vec::new(), Vec::new());
        }
        let (_, top) =
            *self.names.get_or_insert_with(|| (names.fresh("stack"), names.fresh("top")));
        let entry = || Expr::cell(top, span);
        let moved = |operator| {
            let (left, right) = (Box::new(entry()), Box::new(Expr::whole(1, span)));
            Formula::assign(
                Expr::new(ExprKind::Binary { operator, circled: true, left, right }, span),
                top,
                span,
            )
        };
        let push =
            |&cell| [moved(Operator::Add), Formula::send(Expr::cell(cell, span), entry(), span)];
        let pop =
            |&cell| [Formula::assign(entry().contents(), cell, span), moved(Operator::Subtract)];
        (cells.iter().flat_map(push).collect(), cells.iter().rev().flat_map(pop).collect())
    }

    pub fn declare(self, header: &mut Header) {
        let Some((name, top)) = self.names else { return };
        let array = Array { name, bounds: Bounds::Growing, place: None };
        header.declare(DeclarationKind::Array(array), Span::NONE);
        header.fill(top, Expr::name(name, Span::NONE));
    }
}
