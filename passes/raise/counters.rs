//! Reads the set of a loop from the formulas that start, test and advance a counter.

use crate::address::program::{
    Condition, Expr, ExprKind, Formula, LoopSet, Number, Operator, Parameter, Relation, Segment,
    SegmentKind, Until,
};

/// An induction variable: a cell that each pass of a cycle computes anew from its own contents.
pub struct Counter<'a> {
    pub address: &'a Expr,
    /// `'address`.
    pub element: Expr,
    next: &'a Expr,
}

impl<'a> Counter<'a> {
    pub fn advanced_by(formula: &'a Formula) -> Option<Self> {
        let (next, address) = formula.as_send()?;
        let element = address.clone().contents();
        let reads_itself = next.any(|part| *part == element);
        (address.is_direct_address() && reads_itself).then_some(Self { address, element, next })
    }

    /// The value, if a formula sends one to the counter.
    pub fn started_by(&self, formula: &Formula) -> Option<Expr> {
        let (value, address) = formula.as_send()?;
        (address == self.address).then(|| value.clone())
    }

    pub fn is_tested_by(&self, condition: &Condition) -> bool {
        let mut is_read = false;
        condition.sides(&mut |side| is_read |= side.any(|part| *part == self.element));
        is_read
    }

    /// The `b` of `'π + b ⇒ π`.
    pub fn step(&self) -> Option<Expr> {
        let ExprKind::Binary { operator, left, right, .. } = &self.next.kind else { return None };
        let step = match (operator, right.as_number()) {
            (Operator::Add, _) if **left == self.element => (**right).clone(),
            (Operator::Add, _) if **right == self.element => (**left).clone(),
            (Operator::Subtract, Some(number)) if **left == self.element => {
                let negated = match number {
                    Number::Whole(whole) => Number::Whole(whole.checked_neg()?),
                    Number::Real(real) => Number::Real(-real),
                };
                Expr::new(ExprKind::Number(negated), right.span)
            }
            _ => return None,
        };
        (!step.any(|part| *part == self.element) && !step.reads_input()).then_some(step)
    }

    /// A condition as `'π ρ bound`.
    pub fn bound<'c>(&self, condition: &'c Condition) -> Option<(Relation, &'c Expr)> {
        match condition {
            Condition::Compare(left, relation, right) if *left == self.element => {
                Some((*relation, right))
            }
            Condition::Compare(left, relation, right) if *right == self.element => {
                Some((relation.mirrored(), left))
            }
            _ => None,
        }
    }

    /// How the counter runs while a condition holds, if that reads as a loop over it.
    pub fn running_while(&self, condition: Option<Condition>) -> Option<SegmentKind> {
        let is_tested = condition.as_ref().is_some_and(|condition| self.is_tested_by(condition));
        // An untested cell with a step that varies is a sum, and no counter.
        if let Some(step) = self.step().filter(|step| is_tested || step.is_literal()) {
            let not_past = step.as_number().map(|step| {
                if step.as_f64() < 0.0 { Relation::GreaterOrEqual } else { Relation::LessOrEqual }
            });
            let until = match condition.as_ref().and_then(|condition| self.bound(condition)) {
                Some((relation, last)) if Some(relation) == not_past => Until::Past(last.clone()),
                _ => condition.map_or(Until::Endless, Until::Fails),
            };
            return Some(SegmentKind::Stepping { step, until, short: false });
        }
        if !is_tested || self.next.any(|part| part.kind == ExprKind::Empty) {
            return None;
        }
        let mut next = self.next.clone();
        next.rewrite(&mut |part| {
            if *part == self.element {
                part.kind = ExprKind::Empty;
            }
        });
        Some(SegmentKind::Following { next, condition })
    }

    pub fn set(&self, first: Expr, kind: SegmentKind) -> LoopSet {
        let parameter = Parameter::Cell(self.address.clone());
        LoopSet { segments: vec![Segment { first, kind }], parameter }
    }
}
