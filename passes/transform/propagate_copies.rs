//! Reads the original in place of a copy, and folds a value that is read once into its reader.
//!
//! The copy itself stays until `remove-dead-stores` finds that nothing reads it.

use crate::passes::analysis::{Definitions, has_open_pointers};
use crate::passes::folding::fold;
use crate::passes::{Pass, Remarks, Run};
use crate::program::{Expr, Name, Program};

pub const PASS: Pass = Pass {
    name: "propagate-copies",
    summary: "reads the original in place of a copy, and folds a value that is read once",
    removes: &[],
    run: Run::Remarking(|program, remarks| {
        fold_single_uses(program, remarks);
        read_originals(program, remarks);
    }),
};

fn fold_single_uses(program: &mut Program, remarks: &mut Remarks) {
    let only_ours = has_open_pointers(program).then(|| program.names.clone());
    let is_followed = |cell| only_ours.as_ref().is_none_or(|names| names.is_invented(cell));
    for (cell, span) in fold(program, is_followed) {
        if !program.names.is_invented(cell) {
            let cell = &program.names[cell];
            remarks.add(span, format!("moved into the one formula that reads '{cell}"));
        }
    }
}

fn read_originals(program: &mut Program, remarks: &mut Remarks) {
    let definitions = Definitions::of(program);
    let Program { names, lines, .. } = program;
    for line in 0..lines.len() {
        let (above, [current, ..]) = lines.split_at_mut(line) else { continue };
        let Some(formula) = current.formulas.first_mut() else { continue };
        let original_of = |copy: Name| {
            let source = definitions.source(copy, line)?;
            let original = above[source].formulas[0].as_send()?.0.under_stroke()?.as_name()?;
            definitions.is_unchanged(original, source, line).then_some(original)
        };
        formula.expressions_mut(&mut |expression, _| {
            expression.rewrite(&mut |part| {
                if let Some(copy) = part.under_stroke().and_then(Expr::as_name)
                    && let Some(original) = original_of(copy)
                {
                    *part = Expr::cell(original, part.span);
                    let (copy, original) = (&names[copy], &names[original]);
                    remarks.add(part.span, format!("'{copy} is a copy of '{original} here"));
                }
            });
        });
    }
}
