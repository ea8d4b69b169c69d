//! Relative jumps, as jumps to labels.

use super::{Expr, Formula, FormulaKind, Label, Line, Mark, Outline, Program, Target};
use crate::base::diagnostics::{Diagnostic, Span};

/// The labels that relative jumps have been given to aim at.
pub struct LineLabels {
    /// Line k has this number plus k for a label, if any distance is computed.
    first_number: i64,
}

impl LineLabels {
    /// Turns each jump by a literal distance into a jump to a label, and labels lines for the others.
    pub fn add_to(program: &mut Program) -> Result<Self, Diagnostic> {
        let (mut targets, mut computed) = (Vec::new(), None);
        let outline = Outline::of(program)?;
        for (index, line) in program.lines.iter().enumerate() {
            for formula in &line.formulas {
                formula.walk(&mut |formula| match (&formula.kind, literal_distance(formula)) {
                    (_, Some(distance)) => targets.extend(outline.relative_line(index, distance)),
                    (FormulaKind::Relative(_), None) => computed = Some(formula.span),
                    _ => {}
                });
            }
        }
        let lines = program.lines.len();
        if computed.is_some() || targets.contains(&lines) {
            program.lines.push(Line::default());
        }
        let first_number = computed.map_or(Ok(0), |span| number_lines(program, span))?;
        for target in targets {
            if program.lines[target].labels.is_empty() {
                let label = Label::Name(program.names.fresh("line"));
                program.lines[target].labels.push(Mark { label, span: Span::NONE });
            }
        }
        let firsts: Vec<_> =
            program.lines.iter().map(|line| line.labels.first().copied()).collect();
        for (index, line) in program.lines.iter_mut().enumerate() {
            for formula in &mut line.formulas {
                formula.walk_mut(&mut |formula| {
                    let target = literal_distance(formula)
                        .and_then(|d| index.checked_add_signed(d as isize));
                    if let Some(Some(mark)) = target.and_then(|target| firsts.get(target)) {
                        formula.kind = FormulaKind::Jump(Target::Label(mark.label));
                    }
                });
            }
        }
        Ok(Self { first_number })
    }

    /// Turns a jump by a computed distance, which stands on the given line, into a computed jump.
    pub fn resolve(&self, formula: &mut Formula, line: usize) {
        if let FormulaKind::Relative(distance) = &mut formula.kind {
            let here = Expr::whole(self.first_number + line as i64, formula.span);
            formula.kind = FormulaKind::Jump(Target::Computed(here + distance.take()));
        }
    }
}

fn literal_distance(formula: &Formula) -> Option<i64> {
    match &formula.kind {
        FormulaKind::Relative(distance) => distance.as_whole(),
        _ => None,
    }
}

/// Gives the lines consecutive numbers that no label has yet, and returns the first.
fn number_lines(program: &mut Program, jump: Span) -> Result<i64, Diagnostic> {
    let numbers = program.marks().filter_map(|(_, mark)| match mark.label {
        Label::Number(number) => Some(number),
        Label::Name(_) => None,
    });
    let highest = numbers.max().unwrap_or(0);
    if highest > i64::MAX / 2 {
        return Err(Diagnostic::error(jump, "the labels leave no numbers for this jump's targets"));
    }
    let first = (highest / 100 + 1) * 100 + 1;
    for (number, line) in (first..).zip(&mut program.lines) {
        // Before a label that ends a scope, the number would lie inside that scope.
        let place = line.labels.len().min(1);
        line.labels.insert(place, Mark { label: Label::Number(number), span: Span::NONE });
    }
    Ok(first)
}
