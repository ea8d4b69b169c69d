//! Reads and writes the parts of a cell with shifts and masks.
//! ```text --to restricted -O0
//! part I = 3..5 │ Пч 'w сдвиг -3 ∧ 7
//! Пч '(w)_I     │
//! ```

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::term::Term;
use crate::address::program::{
    Assumption, DeclarationKind, Expr, ExprKind, Form, FormulaKind, Function, Operator, Program,
};
use crate::base::diagnostics::Span;
use crate::passes::writer::rewrite_formulas;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "lower-parts",
    summary: "replaces the parts of cells with shifts and masks",
    removes: &[Form::Part],
    run: Run::Infallible(lower_parts),
};

fn lower_parts(program: &mut Program) {
    let declared = program.header.kinds().filter_map(|kind| match kind {
        DeclarationKind::Part { name, lowest, highest } => {
            Some((*name, [lowest.clone(), highest.clone()]))
        }
        _ => None,
    });
    let parts: FxHashMap<_, _> = declared.collect();
    let mut used = BTreeSet::new();
    program.walk_expressions(&mut |address| {
        if let ExprKind::Part { part, .. } = address.kind {
            used.insert(part);
        }
    });
    for name in used {
        let [lowest, highest] = parts[&name].clone();
        program.header.assume(Assumption::Part { name, lowest, highest });
    }
    rewrite_formulas(program, |mut formula, writer| {
        formula.rewrite_parts(&mut |stroke| {
            if let ExprKind::Contents(under) = &mut stroke.kind
                && let ExprKind::Part { address, part } = &mut under.kind
            {
                *stroke = Bits::new(&parts[part], stroke.span).read(address.take().contents());
            }
        });
        if let FormulaKind::Send { value, address: target, .. } = &mut formula.kind
            && let ExprKind::Part { address, part } = &mut target.kind
        {
            let bits = Bits::new(&parts[part], target.span);
            *target = writer.operand(address.take());
            *value = bits.write(target.clone().contents(), value.take());
        }
        writer.formula(formula);
    });
}

struct Bits {
    lowest: Term,
    /// As many ones as the part has bits.
    mask: Term,
}

impl Bits {
    fn new([lowest, highest]: &[Expr; 2], span: Span) -> Self {
        let lowest = Term::at(lowest, span);
        // One bit at a time, as 2 to the width of the widest part is past the largest number.
        let top = lowest.literal(1).with(Operator::Shift, Term::at(highest, span) - lowest.clone());
        Self { lowest, mask: top.clone().plus(-1) + top }
    }

    fn read(self, word: Expr) -> Expr {
        let down = match self.lowest.whole() {
            Some(lowest) => self.lowest.literal(-lowest),
            None => Term(Expr::unary(Function::Negate, self.lowest.0, word.span)),
        };
        Term(word).with(Operator::Shift, down).with(Operator::And, self.mask).0
    }

    fn write(self, word: Expr, value: Expr) -> Expr {
        let old = Term(word.clone())
            .with(Operator::And, self.mask.with(Operator::Shift, self.lowest.clone()));
        (Term(word) - old).with(Operator::Add, Term(value).with(Operator::Shift, self.lowest)).0
    }
}
