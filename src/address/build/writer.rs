//! Collects lines, with their labels, comments and work cells.

use std::mem::{replace, take};

use super::{call, cell, either, jump, send, when};
use crate::address::program::{
    Comments, Condition, Expr, Formula, FormulaKind, Header, Joint, Label, Line, Mark, Name, Names,
    Program, Target, Trivia,
};
use crate::base::diagnostics::Span;

/// Names that another language may allow, and that the Address language reads as something else.
const RESERVED: [&str; 25] = [
    "div", "mod", "xor", "shift", "Rel", "array", "part", "result", "style", "use", "op", "apply",
    "sqrt", "abs", "sin", "cos", "tg", "tan", "arctg", "atan", "ln", "exp", "sign", "entier",
    "frac",
];

pub struct Writer<'a> {
    pub names: &'a mut Names,
    /// The source text in hand. Whatever is written with no position gets this one.
    pub span: Span,
    /// The last has no formulas while its labels and comments wait for some.
    lines: Vec<Line>,
    work_stem: &'static str,
    work_cells: Vec<Name>,
    /// How many of the work cells hold something that is still needed.
    pub busy: usize,
    /// The cell through which a run reports an error. It is `failure` unless one is chosen.
    pub failure_cell: Option<Name>,
}

impl<'a> Writer<'a> {
    /// For a pass, whose work cells are `r1`, `r2` and so on.
    pub fn new(names: &'a mut Names) -> Self {
        let (span, lines, work_cells, failure_cell) = Default::default();
        Self { names, span, lines, work_stem: "r", work_cells, busy: 0, failure_cell }
    }

    /// The work cells are `t1`, `t2` and so on, so that a dump shows which ones the passes add.
    pub fn for_front_end(names: &'a mut Names) -> Self {
        Self { work_stem: "t", ..Self::new(names) }
    }

    pub fn finish(mut self) -> Vec<Line> {
        self.lines.pop_if(|last| last.is_empty());
        self.lines
    }

    /// Takes the names too.
    pub fn into_program(self, header: Header) -> Program {
        Program { names: take(self.names), header, lines: self.finish(), closing: Vec::new() }
    }

    /// Turns to another piece of the source.
    pub fn at(&mut self, span: Span) -> &mut Self {
        self.span = span;
        self
    }

    /// A number, a name or an operation, at the text in hand.
    pub fn expr(&self, value: impl Into<Expr>) -> Expr {
        value.into().at(self.span)
    }

    /// A name that is spelled just so, such as one that the runtime shares.
    pub fn named(&mut self, text: &str) -> Expr {
        Expr::name(self.names.intern(text), self.span)
    }

    /// The contents of such a name.
    pub fn cell(&mut self, text: &str) -> Expr {
        self.named(text).contents()
    }

    /// A new name, as like `text` as can be.
    pub fn name_like(&mut self, text: &str) -> Name {
        if RESERVED.contains(&text) || text.starts_with(Names::ERROR_PREFIX) {
            return self.names.preferably(&format!("my_{text}"));
        }
        self.names.preferably(text)
    }

    pub fn fresh_label(&mut self, stem: &str) -> Label {
        Label::Name(self.names.fresh(stem))
    }

    /// A cell that nothing else needs, until [`Self::busy`] is lowered again.
    pub fn work_cell(&mut self) -> Name {
        if self.busy == self.work_cells.len() {
            self.work_cells.push(self.names.fresh(self.work_stem));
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

    /// Whether an expression is the contents of a work cell.
    pub fn is_held(&self, expression: &Expr) -> bool {
        // Names grow in the order of their making.
        let cell = expression.cell_name();
        cell.is_some_and(|cell| self.work_cells.binary_search(&cell).is_ok())
    }

    /// A value in a form that is cheap to repeat: a literal, or the contents of a cell.
    pub fn operand(&mut self, value: Expr) -> Expr {
        if value.is_literal() || value.is_cell() { value } else { self.hold(value) }
    }

    /// The line that the next formulas go on.
    pub fn open_line(&mut self) -> &mut Line {
        if self.lines.last().is_none_or(|line| !line.formulas.is_empty()) {
            self.lines.push(Line::default());
        }
        self.lines.last_mut().expect("there is a line")
    }

    /// Gives comments to the next line.
    pub fn comments(&mut self, comments: Comments) {
        self.open_line().take_marginalia(&mut Line { comments, ..Line::default() });
    }

    /// Puts a comment above the next line.
    pub fn comment(&mut self, text: &str) {
        self.open_line().comments.above.push(Trivia::Comment(text.to_owned()));
    }

    /// Starts a paragraph, with a blank line and a comment.
    pub fn heading(&mut self, text: &str) {
        self.open_line().comments.above.push(Trivia::Blank);
        self.comment(text);
    }

    /// Gives a label to the next line.
    pub fn mark(&mut self, mark: impl Into<Mark>) {
        let Mark { label, span } = mark.into();
        self.label(label, if span == Span::NONE { self.span } else { span });
    }

    pub fn label(&mut self, label: Label, span: Span) {
        self.open_line().labels.push(Mark { label, span });
    }

    /// The labels that the next line has so far.
    pub fn waiting_labels(&self) -> &[Mark] {
        self.lines.last().filter(|line| line.formulas.is_empty()).map_or(&[], |line| &line.labels)
    }

    /// Writes a line, unless there are no formulas.
    pub fn line(&mut self, mut formulas: Vec<Formula>) {
        let Some(first) = formulas.first_mut() else { return };
        first.joint = Joint::default();
        if self.span != Span::NONE {
            formulas.iter_mut().for_each(|formula| formula.place_at(self.span));
        }
        self.open_line().formulas = formulas;
    }

    /// Writes a line with one formula.
    pub fn formula(&mut self, formula: impl Into<Formula>) {
        self.line(vec![formula.into()]);
    }

    pub fn send(&mut self, value: impl Into<Expr>, address: impl Into<Expr>) {
        self.formula(send(value, address));
    }

    /// Sends to a [named](Self::named) cell or device.
    pub fn set(&mut self, value: impl Into<Expr>, name: &str) {
        let address = self.named(name);
        self.send(value, address);
    }

    pub fn jump(&mut self, target: impl Into<Target>) {
        self.formula(jump(target));
    }

    pub fn jump_if(&mut self, condition: Condition, target: impl Into<Target>) {
        self.formula(when(condition, vec![jump(target)]));
    }

    /// Calls a routine of the runtime.
    pub fn call(&mut self, routine: &str, arguments: Vec<Expr>) {
        let routine = self.names.intern(routine);
        self.formula(call(routine, arguments));
    }

    /// The formulas that end the run with an error.
    pub fn failure(&mut self, message: &str) -> Vec<Formula> {
        let reason = self.names.intern(&Names::error_name(message));
        let failure = *self.failure_cell.get_or_insert_with(|| self.names.intern("failure"));
        vec![send(reason, failure), jump(cell(failure))]
    }

    pub fn fail_with(&mut self, message: &str) {
        let failure = self.failure(message);
        self.line(failure);
    }

    pub fn fail_if(&mut self, fault: Condition, message: &str) {
        self.fail_if_any([fault], message);
    }

    pub fn fail_if_any(&mut self, faults: impl IntoIterator<Item = Condition>, message: &str) {
        if let Some(fault) = faults.into_iter().reduce(Condition::or) {
            let failure = self.failure(message);
            self.formula(when(fault, failure));
        }
    }

    /// Ends the run with no message of its own, for a case in which the source would fail too.
    pub fn fail(&mut self, span: Span) {
        let nowhere = self.hold(Expr::EMPTY.at(span));
        self.formula(jump(nowhere).at(span));
    }

    /// Whether a run can get past the last line.
    pub fn falls_through(&self) -> bool {
        let last = self.lines.iter().rfind(|line| !line.is_empty());
        !last.and_then(|line| line.formulas.last()).is_some_and(Formula::is_transfer)
    }

    /// Puts other lines in the place of those written so far, which it returns.
    pub fn swap(&mut self, lines: Vec<Line>) -> Vec<Line> {
        replace(&mut self.lines, lines)
    }

    /// Writes lines that were [swapped](Self::swap) out.
    pub fn append(&mut self, lines: Vec<Line>) {
        let mut lines = lines.into_iter();
        if let Some(mut first) = lines.next() {
            let open = self.open_line();
            open.take_marginalia(&mut first);
            open.formulas = first.formulas;
        }
        self.lines.extend(lines);
    }

    /// As [`Self::append`], but on one line if there is nothing but a few simple formulas.
    pub fn append_joined(&mut self, lines: Vec<Line>) {
        if is_flat(&lines) { self.line(formulas(lines)) } else { self.append(lines) }
    }

    /// Writes `if … then … else …`: one predicate if the sides are simple, and else with jumps.
    pub fn fork(&mut self, condition: Condition, upper: Vec<Line>, lower: Vec<Line>) {
        if is_flat(&upper) && is_flat(&lower) {
            return self.formula(either(condition, formulas(upper), formulas(lower)));
        }
        let otherwise = self.fresh_label(if lower.is_empty() { "end" } else { "else" });
        self.jump_if(condition.opposite(), otherwise);
        self.append(upper);
        let mut end = None;
        if !lower.is_empty() {
            self.jump_to_end(&mut end);
        }
        self.mark(otherwise);
        self.append(lower);
        if let Some(end) = end {
            self.mark(end);
        }
    }

    /// Leaves one of several alternatives, unless it has left by itself. The first that does makes
    /// the label, which the caller places.
    pub fn jump_to_end(&mut self, end: &mut Option<Label>) {
        if self.falls_through() {
            let end = *end.get_or_insert_with(|| self.fresh_label("end"));
            self.jump(end);
        }
    }
}

impl Line {
    /// Takes the labels and comments of a line below.
    pub fn take_marginalia(&mut self, below: &mut Self) {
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

/// Whether some lines can be one side of a predicate, and still be easy to read.
fn is_flat(lines: &[Line]) -> bool {
    const MOST_FORMULAS: usize = 4;
    const MOST_PARTS: usize = 30;
    if lines.len() > MOST_FORMULAS || lines.iter().any(|line| !line.labels.is_empty()) {
        return false;
    }
    let all: Vec<_> = lines.iter().flat_map(|line| &line.formulas).collect();
    let is_simple = |each: &&Formula| {
        !matches!(each.kind, FormulaKind::Predicate { .. } | FormulaKind::Loop(_))
    };
    all.len() <= MOST_FORMULAS
        && all.iter().all(is_simple)
        && all.iter().map(|each| each.size()).sum::<usize>() <= MOST_PARTS
        && !all.iter().rev().skip(1).any(|each| each.is_transfer())
}

fn formulas(lines: Vec<Line>) -> Vec<Formula> {
    lines.into_iter().flat_map(|line| line.formulas).collect()
}
