//! Writes the lines that a pass makes, with their labels, comments and work cells.

use crate::address::program::{
    Comments, Expr, ExprKind, Formula, FormulaKind, Joint, Label, Line, Mark, Name, Names, Program,
    Target, Trivia,
};
use crate::base::diagnostics::Span;
use crate::passes::analysis::Subject;

pub struct Writer<'a> {
    pub names: &'a mut Names,
    lines: Vec<Line>,
    /// The labels and comments that wait for a formula.
    pending: Line,
    work_cells: Vec<Name>,
    /// How many of the work cells hold something that is still needed.
    pub busy: usize,
}

/// Replaces each formula with the lines that `rewrite` writes for it.
///
/// Every line of the result has one formula, so this serves once loops and calls are gone.
pub fn rewrite_formulas(program: &mut Program, mut rewrite: impl FnMut(Formula, &mut Writer)) {
    let lines = std::mem::take(&mut program.lines);
    let mut writer = Writer::new(&mut program.names);
    writer.lines.reserve(2 * lines.len());
    for mut line in lines {
        writer.pending.take_marginalia(&mut line);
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

impl Line {
    /// Takes the labels and comments of a line below.
    fn take_marginalia(&mut self, below: &mut Self) {
        let (own, theirs) = (&mut self.comments, &mut below.comments);
        if let Some(beside) = theirs.beside.take() {
            own.above.extend(own.beside.replace(beside).map(Trivia::Comment));
        }
        own.above.append(&mut theirs.above);
        if self.labels.is_empty() {
            std::mem::swap(&mut self.labels, &mut below.labels);
        }
        self.labels.append(&mut below.labels);
    }
}

/// Rewrites every part of every expression, inner ones first. What `rewrite` writes comes before
/// the formula, so this serves once conditions are split and the input is isolated.
pub fn rewrite_expressions(program: &mut Program, mut rewrite: impl FnMut(&mut Expr, &mut Writer)) {
    rewrite_formulas(program, |mut formula, writer| {
        formula.expressions_mut(&mut |expression, _| {
            expression.rewrite(&mut |part| rewrite(part, writer))
        });
        writer.formula(formula);
    });
}

impl<'a> Writer<'a> {
    pub fn new(names: &'a mut Names) -> Self {
        Self { names, lines: Vec::new(), pending: Line::default(), work_cells: Vec::new(), busy: 0 }
    }

    /// Gives comments to the next line.
    pub fn comments(&mut self, comments: Comments) {
        self.pending.take_marginalia(&mut Line { comments, ..Line::default() });
    }

    /// Gives a label to the next line.
    pub fn mark(&mut self, mark: Mark) {
        self.pending.labels.push(mark);
    }

    pub fn label(&mut self, label: Label, span: Span) {
        self.mark(Mark { label, span });
    }

    pub fn fresh_label(&mut self, stem: &str) -> Label {
        Label::Name(self.names.fresh(stem))
    }

    /// Writes a line with one formula.
    pub fn formula(&mut self, formula: Formula) {
        self.line(vec![formula]);
    }

    /// Writes a line, unless there are no formulas.
    pub fn line(&mut self, mut formulas: Vec<Formula>) {
        if let Some(first) = formulas.first_mut() {
            first.joint = Joint::default();
            self.lines.push(Line { formulas, ..std::mem::take(&mut self.pending) });
        }
    }

    /// A cell that nothing else needs, until [`Self::busy`] is lowered again.
    pub fn work_cell(&mut self) -> Name {
        if self.busy == self.work_cells.len() {
            self.work_cells.push(self.names.fresh("r"));
        }
        self.busy += 1;
        self.work_cells[self.busy - 1]
    }

    /// Sends a value to a work cell, and returns that cell's contents.
    pub fn hold(&mut self, value: Expr) -> Expr {
        let (cell, span) = (self.work_cell(), value.span);
        self.formula(Formula::assign(value, cell, span));
        Expr::cell(cell, span)
    }

    /// A value in a form that is cheap to repeat: a literal, or the contents of a cell.
    pub fn operand(&mut self, value: Expr) -> Expr {
        if value.is_literal() || value.is_cell() { value } else { self.hold(value) }
    }

    /// Writes lines that end the run with an error, for a case in which the source would fail too.
    pub fn fail(&mut self, span: Span) {
        let nowhere = self.hold(Expr::new(ExprKind::Empty, span));
        self.formula(Formula::new(FormulaKind::Jump(Target::Computed(nowhere)), span));
    }

    pub fn finish(mut self) -> Vec<Line> {
        if !self.pending.labels.is_empty() {
            self.lines.push(self.pending);
        }
        self.lines
    }
}
