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
}

impl Set {
    fn element(&self) -> Expr {
        self.address.clone().contents()
    }

    pub fn start(&self, segment: usize, writer: &mut Writer, span: Span) {
        writer.formula(Formula::send(
            self.segments[segment].first.clone(),
            self.address.clone(),
            span,
        ));
        self.set_stage(2 * segment, writer, span);
    }

    fn set_stage(&self, stage: usize, writer: &mut Writer, span: Span) {
        if let Some(cell) = self.stage {
            writer.formula(Formula::assign(Expr::whole(stage as i64, span), cell, span));
        }
    }

    /// Jumps to `label` if the stage is in a relation to the given one.
    fn on_stage(
        &self,
        relation: Relation,
        stage: usize,
        label: Label,
        writer: &mut Writer,
        span: Span,
    ) {
        if let Some(cell) = self.stage {
            let stage = Expr::whole(stage as i64, span);
            writer.formula(Formula::branch(Expr::cell(cell, span), relation, stage, label, span));
        }
    }

    /// Goes on if there is an element, starting further segments as needed, or else to `done`.
    pub fn test(&self, done: Label, writer: &mut Writer, span: Span) {
        let (last, earlier) = self.segments.split_last().expect("a set has a segment");
        let passed = (!earlier.is_empty()).then(|| writer.fresh_label("pass"));
        for (index, (segment, passed)) in earlier.iter().zip(passed.iter().cycle()).enumerate() {
            let (spent, later) = (writer.fresh_label("spent"), writer.fresh_label("later"));
            self.on_stage(Relation::Greater, 2 * index + 1, later, writer, span);
            self.test_segment(segment, index, spent, writer, span);
            writer.formula(Formula::jump(*passed, span));
            writer.label(spent, span);
            self.start(index + 1, writer, span);
            writer.label(later, span);
        }
        self.test_segment(last, earlier.len(), done, writer, span);
        passed.into_iter().for_each(|passed| writer.label(passed, span));
    }

    fn test_segment(
        &self,
        segment: &Segment,
        index: usize,
        spent: Label,
        writer: &mut Writer,
        span: Span,
    ) {
        let past = |relation, last: &Expr| {
            Formula::branch(self.element(), relation, last.clone(), spent, span)
        };
        writer.formula(match &segment.kind {
            SegmentKind::Single => {
                return self.on_stage(Relation::NotEqual, 2 * index, spent, writer, span);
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
                Formula::when(condition.clone().negated(), vec![Formula::jump(spent, span)], span)
            }
            _ => return,
        });
    }

    pub fn advance(&self, writer: &mut Writer, span: Span) {
        let (last, earlier) = self.segments.split_last().expect("a set has a segment");
        let advanced = (!earlier.is_empty()).then(|| writer.fresh_label("moved"));
        for (index, (segment, advanced)) in earlier.iter().zip(advanced.iter().cycle()).enumerate()
        {
            let later = writer.fresh_label("later");
            self.on_stage(Relation::Greater, 2 * index + 1, later, writer, span);
            self.advance_segment(segment, index, writer, span);
            writer.formula(Formula::jump(*advanced, span));
            writer.label(later, span);
        }
        self.advance_segment(last, earlier.len(), writer, span);
        advanced.into_iter().for_each(|advanced| writer.label(advanced, span));
    }

    fn advance_segment(&self, segment: &Segment, index: usize, writer: &mut Writer, span: Span) {
        let next = match &segment.kind {
            SegmentKind::Single => return self.set_stage(2 * index + 1, writer, span),
            SegmentKind::Stepping { step, .. } => match step.as_number() {
                Some(Number::Whole(down @ ..0)) if down != i64::MIN => Expr::binary(
                    self.element(),
                    Operator::Subtract,
                    Expr::whole(-down, step.span),
                    span,
                ),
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
