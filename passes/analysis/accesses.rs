//! The names that each line reads and writes, in flat tables that spare other analyses the trees.

use super::LineId;
use crate::address::program::{Expr, Formula, FormulaKind, Name, NamesAsValues, Program, Role};

/// The tables by line serve a program with one formula to a line, and labels as the sides of predicates.
#[derive(Default)]
pub struct Accesses {
    pub values: NamesAsValues,
    /// The names that are a side of an exchange.
    pub exchanged: Vec<Name>,
    /// The `a` of every `'a`, in the order of the text.
    reads: Vec<Name>,
    lines: Vec<LineAccess>,
}

struct LineAccess {
    /// Where its reads end.
    reads_end: usize,
    written: Option<Name>,
    prints: bool,
}

impl Accesses {
    pub fn of(program: &Program) -> Self {
        let mut all = Self { lines: Vec::with_capacity(program.lines.len()), ..Self::default() };
        for line in &program.lines {
            for formula in &line.formulas {
                formula.walk(&mut |formula| all.add_formula(formula));
            }
            let first = line.formulas.first();
            all.lines.push(LineAccess {
                reads_end: all.reads.len(),
                written: first.and_then(Formula::cell_written),
                prints: first.is_some_and(|first| matches!(first.kind, FormulaKind::Print(_))),
            });
        }
        all
    }

    fn add_formula(&mut self, formula: &Formula) {
        if let FormulaKind::Exchange(left, right) = &formula.kind {
            self.exchanged.extend(left.as_name().into_iter().chain(right.as_name()));
        }
        formula.expressions(&mut |expression, role| {
            if role == Role::Value || expression.as_name().is_none() {
                self.add(expression);
            }
        });
    }

    fn add(&mut self, expression: &Expr) {
        if let Some(cell) = expression.cell_name() {
            return self.reads.push(cell);
        }
        self.values.add_outermost(expression);
        expression.operands(&mut |operand| self.add(operand));
    }

    /// The `a` of each `'a` on a line.
    pub fn read(&self, line: LineId) -> &[Name] {
        let start = line.above(1).map_or(0, |above| self.lines[above].reads_end);
        &self.reads[start..self.lines[line].reads_end]
    }

    /// The `a` of a line `… ⇒ a`.
    pub fn written(&self, line: LineId) -> Option<Name> {
        self.lines[line].written
    }

    /// Whether a line prints or reads the input.
    pub fn has_io(&self, line: LineId) -> bool {
        let LineAccess { written, prints, .. } = &self.lines[line];
        *prints || self.read(line).iter().chain(written).any(|name| name.device().is_some())
    }
}
