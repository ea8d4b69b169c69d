//! Writes three sends through a spare cell as an exchange, if nothing else reads that cell's value.
//! ```text --to free
//! style restricted │ a ⇔ b
//! 'a ⇒ r           │
//! 'b ⇒ a           │
//! 'r ⇒ b           │
//! ```
//! They stay if the first send may change the second address.

use rustc_hash::FxHashSet;

use crate::address::program::{Expr, Formula, FormulaKind, Line, Name, NameSet, Program};
use crate::passes::analysis::{Data, Subject, private_cells, single_uses};
use crate::passes::folding::{fold, may_pass};
use crate::passes::writer::drop_empty_lines;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "restore-exchanges",
    summary: "writes three sends through a work cell as an exchange",
    removes: &[],
    run: Run::Infallible(restore_exchanges),
};

fn restore_exchanges(program: &mut Program) {
    let private = private_cells(program, Data::LikeHeader);
    let mut addresses = FxHashSet::default();
    let uses = single_uses(&Subject::new(program), &private);
    for only in uses {
        let lines = &mut program.lines[only.written.index()..=only.read.index()];
        if let Some(exchange) = exchange(lines, only.cell, &private) {
            exchange.cells_read(&mut |cell| addresses.extend([cell]));
            for line in &mut *lines {
                line.formulas.clear();
            }
            lines[0].formulas.push(exchange);
        }
    }
    drop_empty_lines(program);
    if !addresses.is_empty() {
        // The sends read each address twice, and the exchange reads it once.
        fold(&mut Subject::new(program), |cell| addresses.contains(&cell));
    }
}

fn exchange(lines: &[Line], spare: Name, private: &NameSet) -> Option<Formula> {
    let [save, copy, restore] = lines else { return None };
    let (save, copy) = (save.formulas.first()?, copy.formulas.first()?);
    let ((saved, _), (copied, first)) = (save.as_send()?, copy.as_send()?);
    let (restored, second) = restore.formulas.first()?.as_send()?;
    let is_repeatable = |address: &Expr| {
        !address.clone().contents().reads_input()
            && !address.any(|part| part.as_name() == Some(spare))
    };
    let is_exchange = saved.under_stroke() == Some(first)
        && copied.under_stroke() == Some(second)
        && *restored == Expr::cell(spare, restored.span)
        && is_repeatable(first)
        && is_repeatable(second)
        && may_pass(second, copy, private);
    is_exchange
        .then(|| Formula::new(FormulaKind::Exchange(first.clone(), second.clone()), save.span))
}
