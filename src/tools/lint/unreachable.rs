//! Lines that no run comes to.

use crate::address::program::{Formula, Line, Outline, arity, prologue};
use crate::base::diagnostics::Diagnostic;

/// One warning for each stretch of such lines, unless it has only jumps and stops, and loses no work.
pub fn unreachable_lines(outline: &Outline, reached: &[bool]) -> Vec<Diagnostic> {
    let program = outline.program;
    let with_formulas = program.lines.iter().enumerate().filter_map(|(index, line)| {
        let is_reached = reached[outline.line_start(index) + line.labels.len()];
        Some((line, line.formulas.first()?, is_reached))
    });
    let lines: Vec<_> = with_formulas.collect();
    let stretches = lines.chunk_by(|one, next| one.2 == next.2).filter(|stretch| !stretch[0].2);
    let warning = |stretch: &[(&Line, &Formula, bool)]| {
        let (line, first, _) = stretch[0];
        let warning = match line.labels.first() {
            Some(mark) if arity(prologue(&line.formulas)) > 0 => {
                let label = mark.label.text(&program.names);
                Diagnostic::warning(mark.span, format!("`{label}` is never called"))
            }
            _ => Diagnostic::warning(first.span, "no run reaches this line"),
        };
        match stretch.len() - 1 {
            0 => warning,
            1 => warning.with_note("the next line is not reached either"),
            more => warning.with_note(format!("the next {more} lines are not reached either")),
        }
    };
    let does_work = |(line, ..): &(&Line, _, _)| !line.formulas.iter().all(Formula::is_transfer);
    stretches.filter(|stretch| stretch.iter().any(does_work)).map(warning).collect()
}
