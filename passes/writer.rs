//! Rewrites a program formula by formula, and tidies the lines that a pass has emptied.

pub use crate::address::build::Writer;
use crate::address::program::{Expr, Formula, Joint, Line, Program};
use crate::passes::analysis::Subject;

/// Replaces each formula with the lines that `rewrite` writes for it.
///
/// Every line of the result has one formula, so this serves once loops and calls are gone.
pub fn rewrite_formulas(program: &mut Program, mut rewrite: impl FnMut(Formula, &mut Writer)) {
    let lines = std::mem::take(&mut program.lines);
    let mut writer = Writer::new(&mut program.names);
    writer.swap(Vec::with_capacity(2 * lines.len()));
    for mut line in lines {
        writer.open_line().take_marginalia(&mut line);
        for formula in line.formulas {
            writer.busy = 0;
            rewrite(formula, &mut writer);
        }
    }
    program.lines = writer.finish();
}

/// Passes the labels and comments of each line that has lost its formula on to the next.
pub fn drop_empty_lines(program: &mut Program) {
    if program.lines.iter().any(|line| line.formulas.len() > 1) {
        return rewrite_formulas(program, |formula, writer| writer.formula(formula));
    }
    let mut pending: Option<Line> = None;
    program.lines.retain_mut(|line| {
        let Some(formula) = line.formulas.first_mut() else {
            pending.get_or_insert_default().take_marginalia(line);
            return false;
        };
        formula.joint = Joint::default();
        if let Some(mut above) = pending.take() {
            above.take_marginalia(line);
            (line.labels, line.comments) = (above.labels, above.comments);
        }
        true
    });
    program.lines.extend(pending.filter(|end| !end.labels.is_empty()));
}

/// Leaves one formula on each line but perhaps the last, and edits only if that is not so already.
pub fn fill_lines(program: &mut Subject) {
    let is_end = |line: &&Line| line.formulas.is_empty() && !line.labels.is_empty();
    let end = usize::from(program.lines.last().filter(is_end).is_some());
    if !program.lines.iter().rev().skip(end).all(|line| line.formulas.len() == 1) {
        drop_empty_lines(program.edit());
    }
}

/// Rewrites every part of every expression, inner ones first. What `rewrite` writes comes before
/// the formula, so this serves once conditions are split and the input is isolated.
pub fn rewrite_expressions(program: &mut Program, mut rewrite: impl FnMut(&mut Expr, &mut Writer)) {
    rewrite_formulas(program, |mut formula, writer| {
        formula.rewrite_parts(&mut |part| rewrite(part, writer));
        writer.formula(formula);
    });
}
