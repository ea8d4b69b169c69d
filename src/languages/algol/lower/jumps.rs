//! Go to statements, and labels as values (Revised Report, §3.5 and §4.3).
//!
//! A label as a value is its number and the frame of its procedure. A jump to one puts these in
//! `jump_to` and `jump_frame`, and each subprogram on the way then either has the label or returns.

use super::super::plan::Passing;
use super::super::symbols::{Id, Role};
use super::super::tree::{Expr, ExprKind, Type};
use super::marks::Stack;
use super::values::{Form, Value};
use super::{Lowering, Term};
use crate::address::program::{Relation, Target};

impl<'t> Lowering<'_, 't> {
    pub(super) fn go_to(&mut self, designator: &'t Expr) {
        let (table, label) = (self.table, self.table.label_of(designator));
        match &designator.kind {
            ExprKind::Bracketed(inner) => self.go_to(inner),
            ExprKind::If(_) => self.alternatives(designator, Self::go_to),
            _ if let Some(label) = label.filter(|&l| table[l].owner == self.unit.procedure) => {
                self.writer.jump(self.line_of(label));
            }
            ExprKind::Subscripted(name, index)
                if let switch = table.at(name.span)
                    && let Role::Switch(list) = table[switch].role
                    && self.plan.calls.is_plain_switch[switch] =>
            {
                let index = self.typed(&index[0], Type::Integer);
                let index = self.repeatable(index);
                for (number, label) in
                    (1..).zip(list.iter().filter_map(|each| table.label_of(each)))
                {
                    self.writer
                        .jump_if(index.clone().is(Relation::Equal, number), self.line_of(label));
                }
            }
            _ => {
                let parts = self.label_value(designator);
                self.on_one_line(|this| {
                    for (part, cell) in parts.into_iter().zip(["jump_to", "jump_frame"]) {
                        this.writer.set(part.term, cell);
                    }
                });
                self.follow_jump();
            }
        }
    }

    /// Goes on with a jump, if one is on its way.
    pub(super) fn follow_jump(&mut self) {
        let landing = *self.unit.landing.get_or_insert_with(|| self.writer.fresh_label("landing"));
        let is_on_its_way = self.writer.cell("jump_to").is(Relation::NotEqual, 0);
        self.writer.jump_if(is_on_its_way, landing);
    }

    /// Takes a jump that is on its way to a label of the subprogram in hand, and passes others by.
    pub(super) fn landing(&mut self) {
        let Some(landing) = self.unit.landing else { return };
        self.mark(landing);
        for label in std::mem::take(&mut self.unit.remote_labels) {
            let mut is_meant = self.writer.cell("jump_to").is(Relation::Equal, label);
            if !self.is_fixed(label) {
                let is_here =
                    self.writer.cell("jump_frame").is(Relation::Equal, self.writer.named("frame"));
                is_meant = is_meant.and(is_here);
            }
            self.when(is_meant, |this| {
                this.writer.set(0, "jump_to");
                this.writer.jump(this.line_of(label));
            });
        }
    }

    pub(super) fn place_label(&mut self, label: Id) {
        if self.table[label].mentions.is_empty() {
            return;
        }
        self.mark(self.line_of(label));
        if self.plan.calls.is_remote[label] {
            self.unit.remote_labels.push(label);
            // The jump may have left expressions.
            if self.has_words {
                self.cut_back(Stack::Values);
            }
        }
        if self.plan.exposing.contains(&self.unit.procedure) {
            self.cut_back(Stack::Exposed);
        }
    }

    /// The number of a label, or 0 for none, and its frame if any procedure has one.
    pub(super) fn label_value(&mut self, designator: &'t Expr) -> Vec<Value> {
        let stable = |term| Value::stable(term, Form::Whole);
        if let Some(label) = self.table.label_of(designator) {
            let frame = self.environment(self.table[label].owner);
            return [self.writer.expr(label)].into_iter().chain(frame).map(stable).collect();
        }
        let count = 1 + usize::from(self.plan.calls.has_frames);
        self.at(designator.span, |this| {
            match &designator.kind {
                ExprKind::Bracketed(inner) => return this.label_value(inner),
                ExprKind::If(_) => {
                    let cells: Vec<_> = (0..count).map(|_| this.temporary()).collect();
                    this.alternatives(designator, |this, arm| {
                        for (part, cell) in this.label_value(arm).into_iter().zip(&cells) {
                            this.writer.send(part.term, cell);
                        }
                    });
                    return cells.into_iter().map(|cell| stable(cell.contents())).collect();
                }
                ExprKind::Subscripted(name, index) => {
                    let index = this.typed(&index[0], Type::Integer).term;
                    this.evaluate(this.table.at(name.span), Some(index));
                }
                _ => match this.table.named_by(designator) {
                    Some(formal) if this.plan.sources[formal].passing == Passing::Thunk => {
                        this.evaluate(formal, None);
                    }
                    Some(formal) if !this.slots(formal).is_empty() => {
                        return this.contents(formal).into_iter().map(stable).collect();
                    }
                    _ => this.writer.fail_with("this is not a label"),
                },
            }
            let found = ["found_label", "found_frame"].map(|cell| this.writer.cell(cell));
            found.into_iter().take(count).map(|term| Value::new(term, Form::Whole)).collect()
        })
    }

    /// Runs a switch, or the thunk of a parameter.
    pub(super) fn evaluate(&mut self, symbol: Id, index: Option<Term>) {
        let (callee, frame) = match self.table[symbol].role {
            Role::Switch(_) => {
                (Target::Label(self.entry_of(symbol)), self.environment(self.table[symbol].owner))
            }
            _ => (
                Target::Computed(self.own_cell(symbol).contents()),
                self.contents(symbol).get(1).cloned(),
            ),
        };
        self.enter(callee, frame.into_iter().chain(index).collect());
        if self.plan.calls.may_jump_out(symbol) {
            self.follow_jump();
        }
    }
}
