//! Collects the lines of the Address program, and hands out its names.

use crate::address::program::{
    Condition, Expr, Formula, FormulaKind, Label, Line, Mark, Name, Names, Target, Trivia,
};
use crate::base::diagnostics::Span;

/// Names that another language may allow, and that the Address language reads as something else.
const RESERVED: [&str; 25] = [
    "div", "mod", "xor", "shift", "Rel", "array", "part", "result", "style", "use", "op", "apply",
    "sqrt", "abs", "sin", "cos", "tg", "tan", "arctg", "atan", "ln", "exp", "sign", "entier",
    "frac",
];

pub struct Writer {
    pub names: Names,
    pub lines: Vec<Line>,
    /// Comments that wait for the next line.
    comments: Vec<Trivia>,
    work_cells: Vec<Name>,
    work_cells_in_use: usize,
}

impl Writer {
    pub fn new(names: Names) -> Self {
        let (lines, comments, work_cells) = Default::default();
        Self { names, lines, comments, work_cells, work_cells_in_use: 0 }
    }

    /// A new name, as like `text` as can be.
    pub fn name_like(&mut self, text: &str) -> Name {
        match RESERVED.contains(&text) || text.starts_with(Names::ERROR_PREFIX) {
            true => self.names.preferably(&format!("my_{text}")),
            false => self.names.preferably(text),
        }
    }

    pub fn new_label(&mut self, stem: &str) -> Label {
        Label::Name(self.names.fresh(stem))
    }

    /// A cell that is free until [`Self::release_work_cells`].
    pub fn work_cell(&mut self) -> Name {
        if self.work_cells_in_use == self.work_cells.len() {
            self.work_cells.push(self.names.fresh("t"));
        }
        self.work_cells_in_use += 1;
        self.work_cells[self.work_cells_in_use - 1]
    }

    /// Whether an expression is the contents of a work cell.
    pub fn is_kept(&self, expression: &Expr) -> bool {
        // Names grow in the order of their making.
        let cell = expression.under_stroke().and_then(Expr::as_name);
        cell.is_some_and(|cell| self.work_cells.binary_search(&cell).is_ok())
    }

    pub fn release_work_cells(&mut self) {
        self.work_cells_in_use = 0;
    }

    /// A constant, an array or a routine of the runtime.
    pub fn runtime(&mut self, name: &str, span: Span) -> Expr {
        Expr::name(self.names.intern(name), span)
    }

    /// Adds to what stands above the next line.
    pub fn comment(&mut self, comment: Trivia) {
        self.comments.push(comment);
    }

    /// Takes back the comments that no line has got yet.
    pub fn take_comments(&mut self) -> Vec<Trivia> {
        std::mem::take(&mut self.comments)
    }

    pub fn mark(&mut self, label: Label, span: Span) {
        self.open_line().labels.push(Mark { label, span });
    }

    pub fn line(&mut self, formulas: Vec<Formula>) {
        self.open_line().formulas = formulas;
    }

    pub fn formula(&mut self, kind: FormulaKind, span: Span) {
        self.line(vec![Formula::new(kind, span)]);
    }

    pub fn jump(&mut self, label: Label, span: Span) {
        self.line(vec![Formula::jump(label, span)]);
    }

    pub fn jump_if(&mut self, condition: Condition, label: Label, span: Span) {
        self.line(vec![Formula::when(condition, vec![Formula::jump(label, span)], span)]);
    }

    pub fn send(&mut self, value: Expr, address: Expr, span: Span) {
        self.line(vec![Formula::send(value, address, span)]);
    }

    /// Sends a value to a work cell, and returns the contents of that cell.
    pub fn keep(&mut self, value: Expr) -> Expr {
        let (cell, span) = (self.work_cell(), value.span);
        self.send(value, Expr::name(cell, span), span);
        Expr::cell(cell, span)
    }

    pub fn call(&mut self, routine: &str, arguments: Vec<Expr>, span: Span) {
        let callee = Target::Label(Label::Name(self.names.intern(routine)));
        self.formula(FormulaKind::Call { callee, arguments }, span);
    }

    /// Keeps what a routine has left in one of its cells.
    pub fn answer(&mut self, cell: &str, span: Span) -> Expr {
        let answer = self.runtime(cell, span).contents();
        self.keep(answer)
    }

    /// Ends the run with an error, always or on a condition.
    pub fn fail(&mut self, condition: Option<Condition>, message: &str, span: Span) {
        let reason = format!("{}{}", Names::ERROR_PREFIX, message.replace(' ', "_"));
        let (reason, cell) = (self.runtime(&reason, span), self.runtime("failure", span));
        let jump = FormulaKind::Jump(Target::Computed(cell.clone().contents()));
        let formulas = vec![Formula::send(reason, cell, span), Formula::new(jump, span)];
        self.line(match condition {
            Some(condition) => vec![Formula::when(condition, formulas, span)],
            None => formulas,
        });
    }

    /// Whether a run can get past the last line.
    pub fn falls_through(&self) -> bool {
        let last = self.lines.last().and_then(|line| line.formulas.last());
        !last.is_some_and(Formula::is_transfer)
    }

    /// Puts other lines in the place of those written so far, which it returns.
    pub fn swap(&mut self, lines: Vec<Line>) -> Vec<Line> {
        std::mem::replace(&mut self.lines, lines)
    }

    /// The last line if it has only labels so far, or else a new one.
    fn open_line(&mut self) -> &mut Line {
        if self.lines.last().is_none_or(|line| !line.formulas.is_empty()) {
            self.lines.push(Line::default());
        }
        let last = self.lines.len() - 1;
        self.lines[last].comments.above.append(&mut self.comments);
        &mut self.lines[last]
    }
}
