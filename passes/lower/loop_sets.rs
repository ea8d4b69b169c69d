//! The formulas that start, test and advance one set of a loop.

use crate::address::program::{
    Condition, Expr, ExprKind, Formula, FormulaKind, Label, Name, Number, Operator, Relation,
    Segment, SegmentKind, Until,
};
use crate::base::diagnostics::Span;
use crate::passes::writer::Writer;

pub struct Set {
    pub segments: Vec<Segment>,
    /// Where the element is.
    pub address: Expr,
    /// The `→` parameter, and its cell.
    pub bare: Option<(Name, Name)>,
    /// Holds `2k` while segment k runs, and `2k + 1` once its only element is used up.
    pub stage: Option<Name>,
    pub span: Span,
}

impl Set {
    fn element(&self) -> Expr {
        self.address.clone().contents()
    }

    pub fn start(&self, segment: usize, writer: &mut Writer) {
        let first = self.segments[segment].first.clone();
        writer.formula(Formula::send(first, self.address.clone(), self.span));
        self.set_stage(2 * segment, writer);
    }

    fn set_stage(&self, stage: usize, writer: &mut Writer) {
        if let Some(cell) = self.stage {
            writer.formula(Formula::assign(Expr::whole(stage as i64, self.span), cell, self.span));
        }
    }

    /// Jumps to `label` if the stage is in a relation to the given one.
    fn on_stage(&self, relation: Relation, stage: usize, label: Label, writer: &mut Writer) {
        if let Some(cell) = self.stage {
            let (now, stage) = (Expr::cell(cell, self.span), Expr::whole(stage as i64, self.span));
            writer.formula(Formula::branch(now, relation, stage, label, self.span));
        }
    }

    /// Goes on if there is an element, starting further segments as needed, or else to `done`.
    pub fn test(&self, done: Label, writer: &mut Writer) {
        let (last, span) = (self.segments.len() - 1, self.span);
        if last == 0 {
            return self.test_segment(last, done, writer);
        }
        let passed = writer.fresh_label("pass");
        for segment in 0..last {
            let (spent, later) = (writer.fresh_label("spent"), writer.fresh_label("later"));
            self.on_stage(Relation::Greater, 2 * segment + 1, later, writer);
            self.test_segment(segment, spent, writer);
            writer.formula(Formula::jump(passed, span));
            writer.label(spent, span);
            self.start(segment + 1, writer);
            writer.label(later, span);
        }
        self.test_segment(last, done, writer);
        writer.label(passed, span);
    }

    fn test_segment(&self, segment: usize, spent: Label, writer: &mut Writer) {
        let span = self.span;
        let past = |relation, last: &Expr| {
            Formula::branch(self.element(), relation, last.clone(), spent, span)
        };
        writer.formula(match &self.segments[segment].kind {
            SegmentKind::Single => {
                return self.on_stage(Relation::NotEqual, 2 * segment, spent, writer);
            }
            SegmentKind::Stepping { step, until: Until::Past(last), .. } => {
                match step.as_number() {
                    Some(step) if step.as_f64() < 0.0 => past(Relation::Less, last),
                    Some(_) => past(Relation::Greater, last),
                    None => {
                        let condition =
                            Condition::Compare(step.clone(), Relation::Less, Expr::whole(0, span));
                        let (upper, lower) =
                            (vec![past(Relation::Less, last)], vec![past(Relation::Greater, last)]);
                        Formula::new(FormulaKind::Predicate { condition, upper, lower }, span)
                    }
                }
            }
            SegmentKind::Stepping { until: Until::Fails(condition), .. }
            | SegmentKind::Following { condition: Some(condition), .. } => {
                Formula::jump_if(condition.clone().negated(), spent, span)
            }
            _ => return,
        });
    }

    pub fn advance(&self, writer: &mut Writer) {
        let (last, span) = (self.segments.len() - 1, self.span);
        if last == 0 {
            return self.advance_segment(last, writer);
        }
        let advanced = writer.fresh_label("moved");
        for segment in 0..last {
            let later = writer.fresh_label("later");
            self.on_stage(Relation::Greater, 2 * segment + 1, later, writer);
            self.advance_segment(segment, writer);
            writer.formula(Formula::jump(advanced, span));
            writer.label(later, span);
        }
        self.advance_segment(last, writer);
        writer.label(advanced, span);
    }

    fn advance_segment(&self, segment: usize, writer: &mut Writer) {
        let span = self.span;
        let next = match &self.segments[segment].kind {
            SegmentKind::Single => return self.set_stage(2 * segment + 1, writer),
            SegmentKind::Stepping { step, .. } => match step.as_number() {
                Some(Number::Whole(down @ ..0)) if down != i64::MIN => {
                    let step = Expr::whole(-down, step.span);
                    Expr::binary(self.element(), Operator::Subtract, step, span)
                }
                _ => Expr::binary(self.element(), Operator::Add, step.clone(), span),
            },
            SegmentKind::Following { next, .. } => {
                let mut next = next.clone();
                next.rewrite(&mut |part| {
                    if part.kind == ExprKind::Empty {
                        *part = self.element();
                    }
                });
                next
            }
        };
        writer.formula(Formula::send(next, self.address.clone(), span));
    }
}
