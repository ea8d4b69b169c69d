//! Loops become jumps, since ADPL's may start inside a predicate and treat their end label otherwise.

use super::super::tree::{Line, Loop};
use super::Lowering;
use super::value::Value;
use crate::address::program::{Label, Operator, Relation};
use crate::base::diagnostics::{Diagnostic, Span};

/// A loop whose end is still to come.
pub struct OpenLoop<'a> {
    header: Loop<'a>,
    test: Label,
    done: Label,
    /// The scope, and the number of copies around it.
    home: (usize, usize),
    span: Span,
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn open_loop(&mut self, header: &Loop<'a>) {
        let first = self.value(&header.first);
        self.send(first, &header.counter);
        let (test, done) = (self.writer.fresh_label("test"), self.writer.fresh_label("done"));
        self.writer.mark(test);
        let goes_on = if header.limit_is_condition {
            self.condition(&header.limit)
        } else {
            self.counter(header).number.is(Relation::LessOrEqual, self.value(&header.limit).number)
        };
        self.writer.jump_if(goes_on.negated(), done);
        let (header, home, span) = (header.clone(), self.home(), self.writer.span);
        self.loops.push(OpenLoop { header, test, done, home, span });
    }

    /// Writes the step of each loop that ends at a line, after its labels: a jump there goes on.
    pub(super) fn close_loops(&mut self, line: &Line) {
        let home = self.home();
        let ends_here = |open: &mut OpenLoop| {
            open.home == home && line.labels.iter().any(|label| label.it == open.header.end.it)
        };
        while let Some(OpenLoop { header, test, done, span, .. }) = self.loops.pop_if(ends_here) {
            (self.writer.span, self.writer.busy) = (span, 0);
            let current = self.counter(&header);
            let next = if header.step_is_successor {
                self.current = Some(current);
                self.value(&header.step)
            } else {
                let step = self.value(&header.step);
                self.at(header.step.span, |this| this.sum(current, Operator::Add, step))
            };
            self.current = None;
            self.send(next, &header.counter);
            self.writer.jump(test);
            self.writer.mark(done);
            header.exit.iter().for_each(|exit| self.jump(exit));
        }
    }

    /// Reports the loops that are still open at the end of their scope or copy.
    pub(super) fn abandon_loops(&mut self) {
        let home = self.home();
        while let Some(open) = self.loops.pop_if(|open| open.home == home) {
            let end = open.header.end;
            let error =
                Diagnostic::error(end.span, format!("no line `@{} ...` ends this loop", end.it));
            self.errors.push(
                error.with_note("it must come below the loop and the ends of the loops inside it"),
            );
        }
    }

    fn counter(&mut self, header: &Loop<'a>) -> Value {
        self.at(header.counter.span, |this| this.contents(&header.counter))
    }

    fn home(&self) -> (usize, usize) {
        (self.scope, self.copies.len())
    }
}
