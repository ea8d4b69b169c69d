//! Lines and branches.

use super::super::tree::{Expr, ExprKind};
use super::{Lowering, Term};
use crate::address::build::call;
use crate::address::program::{Condition, Label, Line, Relation, Target};
use crate::base::diagnostics::Span;

impl<'t> Lowering<'_, 't> {
    /// Gives what `lower` writes the position of a piece of text.
    pub(super) fn at<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.writer.span, span);
        let result = lower(self);
        self.writer.span = outer;
        result
    }

    /// What has been checked on the way here may not have been on the way of a jump.
    pub(super) fn mark(&mut self, label: impl Into<Option<Label>>) {
        if let Some(label) = label.into() {
            self.checked.clear();
            self.writer.mark(label);
        }
    }

    /// Calls a routine of the runtime.
    pub(super) fn routine(&mut self, name: &str, arguments: Vec<Term>) {
        self.writer.call(name, arguments);
        if self.refusers.contains(&Label::Name(self.writer.names.intern(name))) {
            let reason = self.writer.cell("refusal");
            self.writer.jump_if(reason.clone().is(Relation::NotEqual, 0), reason);
        }
    }

    /// Calls a subprogram of the program's own, which may change anything.
    pub(super) fn enter(&mut self, callee: Target, arguments: Vec<Term>) {
        self.writer.formula(call(callee, arguments));
        self.note_effect();
    }

    pub(super) fn note_effect(&mut self) {
        self.effects += 1;
        self.checked.clear();
    }

    /// Shows a piece of the source above the next line.
    pub(super) fn quote(&mut self, before: &str, span: Span, after: &str) {
        let quoted = as_comment(self.origins.text_at(span));
        self.writer.heading(&format!("{before}{quoted}{after}"));
    }

    /// Takes the lines that `lower` writes, to be appended later.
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

    /// Writes on one line what `lower` writes, if that is nothing but a few simple formulas.
    pub(super) fn on_one_line(&mut self, lower: impl FnOnce(&mut Self)) {
        let (lines, ()) = self.capture(lower);
        self.writer.append_joined(lines);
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
        self.writer.fork(condition, upper, lower);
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
                    this.writer.jump_to_end(&mut end);
                }
            });
            let otherwise = otherwise.take_if(|_| number == count);
            let (rest, _) = self.capture_branch(|this| otherwise.map(|arm| lower(this, arm)));
            self.at(test.span, |this| this.writer.fork(condition, upper, rest));
        }
        self.mark(end);
    }

    /// The [cases](Self::cases) of a conditional expression.
    pub(super) fn alternatives(
        &mut self,
        mut expression: &'t Expr,
        lower: impl FnMut(&mut Self, &'t Expr),
    ) {
        let mut arms = Vec::new();
        while let ExprKind::If(parts) = &expression.kind {
            arms.push((&parts[0], &parts[1]));
            expression = &parts[2];
        }
        self.cases(arms, Some(expression), lower);
    }
}

/// The start of a text, on one line.
pub fn as_comment(text: &str) -> String {
    const LONGEST: usize = 100;
    let words = text.split(|c: char| c.is_whitespace() || c.is_control());
    let words = words.filter(|word| !word.is_empty()).flat_map(|word| word.chars().chain([' ']));
    words.take(LONGEST).collect::<String>().trim_end().to_owned()
}
