//! Lines and branches.

use super::super::tree::Expr;
use super::values::Build;
use super::{Lowering, Term};
use crate::address::program::{
    Condition, Formula, FormulaKind, Label, Line, Relation, Target, Trivia,
};
use crate::base::diagnostics::Span;

impl<'t> Lowering<'_, 't> {
    /// Gives what `lower` writes the position of a piece of text.
    pub(super) fn at<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.span, span);
        let result = lower(self);
        self.span = outer;
        result
    }

    pub(super) fn send(&mut self, value: Term, address: Term) {
        self.writer.send(value, address, self.span);
    }

    /// Sends to a cell or a device that the runtime shares.
    pub(super) fn set(&mut self, value: Term, name: &str) {
        let address = self.named(name);
        self.send(value, address);
    }

    pub(super) fn formula(&mut self, kind: FormulaKind) {
        self.writer.formula(kind, self.span);
    }

    pub(super) fn jump(&mut self, label: Label) {
        self.writer.jump(label, self.span);
    }

    pub(super) fn jump_if(&mut self, condition: Condition, label: Label) {
        self.writer.jump_if(condition, label, self.span);
    }

    pub(super) fn mark(&mut self, label: Label) {
        self.checked.clear();
        self.writer.mark(label, self.span);
    }

    /// Calls a routine of the runtime.
    pub(super) fn routine(&mut self, name: &str, arguments: Vec<Term>) {
        self.writer.call(name, arguments, self.span);
        if self.refusers.contains(&Label::Name(self.writer.names.intern(name))) {
            let reason = self.cell("refusal");
            let jump = Formula::new(FormulaKind::Jump(Target::Computed(reason.clone())), self.span);
            let has_refused = reason.is(Relation::NotEqual, 0);
            self.writer.line(vec![Formula::when(has_refused, vec![jump], self.span)]);
        }
    }

    /// Calls a subprogram of the program's own, which may change anything.
    pub(super) fn enter(&mut self, callee: Target, arguments: Vec<Term>) {
        self.formula(FormulaKind::Call { callee, arguments });
        self.note_effect();
    }

    pub(super) fn note_effect(&mut self) {
        self.effects += 1;
        self.checked.clear();
    }

    /// Ends the run with a message, of which only the words are left.
    pub(super) fn fail(&mut self, condition: Option<Condition>, message: &str) {
        let words = message.split(|c| !super::naming::is_plain(c)).filter(|word| !word.is_empty());
        self.writer.fail(condition, &words.collect::<Vec<_>>().join(" "), self.span);
    }

    /// Shows a piece of the source above the next line.
    pub(super) fn quote(&mut self, before: &str, span: Span, after: &str) {
        self.writer.comment(Trivia::Blank);
        let quoted = as_comment(self.origins.text_at(span));
        self.writer.comment(Trivia::Comment(format!("{before}{quoted}{after}")));
    }

    /// Takes the lines that `lower` writes, for [`Self::append`].
    pub(super) fn capture<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (Vec<Line>, T) {
        let before = self.writer.swap(Vec::new());
        let result = lower(self);
        (self.writer.swap(before), result)
    }

    /// As [`Self::capture`], for lines that a run may pass by.
    pub(super) fn capture_branch<T>(
        &mut self,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<Line>, T) {
        let captured = self.capture(lower);
        self.checked.clear();
        captured
    }

    pub(super) fn append(&mut self, lines: Vec<Line>) {
        let mut lines = lines.into_iter();
        if let Some(first) = lines.next() {
            first.labels.iter().for_each(|mark| self.writer.mark(mark.label, mark.span));
            self.writer.line(first.formulas);
        }
        self.writer.lines.extend(lines);
    }

    /// Writes on one line what `lower` writes, if that is nothing but a few simple formulas.
    pub(super) fn on_one_line(&mut self, lower: impl FnOnce(&mut Self)) {
        let (lines, ()) = self.capture(lower);
        match is_flat(&lines) && !lines.is_empty() {
            true => self.writer.line(formulas(lines)),
            false => self.append(lines),
        }
    }

    pub(super) fn when(&mut self, condition: Condition, upper: impl FnOnce(&mut Self)) {
        self.either(condition, upper, |_| {});
    }

    pub(super) fn either(
        &mut self,
        condition: Condition,
        upper: impl FnOnce(&mut Self),
        lower: impl FnOnce(&mut Self),
    ) {
        let (upper, lower) = (self.capture_branch(upper).0, self.capture_branch(lower).0);
        self.fork(condition, upper, lower);
    }

    /// Writes `if … then … else if … then … else …`, with one end for all.
    pub(super) fn cases<Arm>(
        &mut self,
        arms: Vec<(&'t Expr, Arm)>,
        mut otherwise: Option<Arm>,
        mut lower: impl FnMut(&mut Self, Arm),
    ) {
        let (mut end, count) = (None, arms.len());
        for (number, (test, arm)) in (1..).zip(arms) {
            let condition = self.condition(test);
            let (upper, ()) = self.capture_branch(|this| {
                lower(this, arm);
                if number < count {
                    this.jump_to_end(&mut end);
                }
            });
            let otherwise = otherwise.take_if(|_| number == count);
            let (rest, _) = self.capture_branch(|this| otherwise.map(|arm| lower(this, arm)));
            self.at(test.span, |this| this.fork(condition, upper, rest));
        }
        end.into_iter().for_each(|end| self.mark(end));
    }

    /// Leaves one of several alternatives, unless it has left by itself.
    pub(super) fn jump_to_end(&mut self, end: &mut Option<Label>) {
        if self.writer.falls_through() {
            let end = *end.get_or_insert_with(|| self.writer.new_label("end"));
            self.jump(end);
        }
    }

    fn fork(&mut self, condition: Condition, upper: Vec<Line>, lower: Vec<Line>) {
        if is_flat(&upper) && is_flat(&lower) {
            let (upper, lower) = (formulas(upper), formulas(lower));
            return self.formula(FormulaKind::Predicate { condition, upper, lower });
        }
        let otherwise = self.writer.new_label(if lower.is_empty() { "end" } else { "else" });
        self.jump_if(condition.opposite(), otherwise);
        self.append(upper);
        let mut end = None;
        if !lower.is_empty() {
            self.jump_to_end(&mut end);
        }
        self.mark(otherwise);
        self.append(lower);
        end.into_iter().for_each(|end| self.mark(end));
    }
}

/// The start of a text, on one line.
pub fn as_comment(text: &str) -> String {
    const LONGEST: usize = 100;
    let words = text.split(|c: char| c.is_whitespace() || c.is_control());
    let words = words.filter(|word| !word.is_empty()).flat_map(|word| word.chars().chain([' ']));
    words.take(LONGEST).collect::<String>().trim_end().to_owned()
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
