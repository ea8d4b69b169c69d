//! The constructs that passes remove, one at a time, and that narrow styles forbid.

use super::{Condition, Expr, ExprKind, Formula, FormulaKind, Program, Role};
use crate::diagnostics::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    RelativeJump,
    Replacement,
    Index,
    Loop,
    /// A call, a return or a parameter.
    Subprogram,
    LogicalCondition,
    /// Anything but a label as a side of a predicate.
    PredicateWithActions,
    SeveralFormulas,
    /// `'Read` anywhere but in `'Read ⇒ a`.
    BuriedInput,
    Exchange,
    MinusStroke,
    ComputedRank,
    Part,
    /// More than two strokes on a value, or more than one on the address of a send.
    HighRank,
    Apply,
    LowerSide,
}

impl Form {
    pub fn description(self) -> &'static str {
        match self {
            Self::RelativeJump => "relative jumps",
            Self::Replacement => "replacements",
            Self::Index => "indices",
            Self::Loop => "loops",
            Self::Subprogram => "calls and returns",
            Self::LogicalCondition => "conditions of several relations",
            Self::PredicateWithActions => "predicates whose sides are not labels",
            Self::SeveralFormulas => "lists of formulas",
            Self::BuriedInput => "input inside expressions",
            Self::Exchange => "exchanges",
            Self::MinusStroke => "minus-strokes",
            Self::ComputedRank => "computed ranks",
            Self::Part => "parts",
            Self::HighRank => "ranks above 2",
            Self::Apply => "`apply`",
            Self::LowerSide => "predicates with a lower side",
        }
    }
}

impl Program {
    /// Visits every place where a form stands.
    pub fn forms(&self, visit: &mut impl FnMut(Form, Span)) {
        for second in self.lines.iter().filter_map(|line| line.formulas.get(1)) {
            visit(Form::SeveralFormulas, second.span);
        }
        self.walk_formulas(&mut |formula| {
            formula_forms(formula, &mut |form| visit(form, formula.span));
            if formula.buries_input() {
                visit(Form::BuriedInput, formula.span);
            }
            formula.expressions(&mut |expression, role| {
                if expression.rank() + usize::from(role == Role::Address) > 2 {
                    visit(Form::HighRank, expression.span);
                }
                expression.walk(&mut |part| {
                    expression_form(part).into_iter().for_each(|form| visit(form, part.span));
                });
            });
        });
    }
}

impl Formula {
    /// Whether the formula reads a device and does more than send what it reads to a named cell.
    pub fn buries_input(&self) -> bool {
        let mut reads = false;
        self.expressions(&mut |expression, _| {
            reads |= expression.any(|e| e.input_device().is_some())
        });
        reads
            && !matches!(&self.kind, FormulaKind::Send { value, address, .. }
                if value.input_device().is_some() && address.is_direct_address())
    }
}

fn formula_forms(formula: &Formula, visit: &mut impl FnMut(Form)) {
    match &formula.kind {
        FormulaKind::Relative(_) => visit(Form::RelativeJump),
        FormulaKind::Replace(_) => visit(Form::Replacement),
        FormulaKind::Loop(_) => visit(Form::Loop),
        FormulaKind::Call { .. } | FormulaKind::Return | FormulaKind::Bind(_) => {
            visit(Form::Subprogram);
        }
        FormulaKind::Exchange(..) => visit(Form::Exchange),
        FormulaKind::Predicate { condition, upper, lower } => {
            if !matches!(condition, Condition::Compare(..)) {
                visit(Form::LogicalCondition);
            }
            if upper.iter().chain(lower).any(|inner| inner.as_jump().is_none()) {
                visit(Form::PredicateWithActions);
            }
            if !lower.is_empty() || upper.is_empty() {
                visit(Form::LowerSide);
            }
        }
        FormulaKind::Send { .. }
        | FormulaKind::Print(_)
        | FormulaKind::Jump(_)
        | FormulaKind::Stop => {}
    }
}

fn expression_form(expression: &Expr) -> Option<Form> {
    match expression.kind {
        ExprKind::Element { .. } => Some(Form::Index),
        ExprKind::Search(_) => Some(Form::MinusStroke),
        ExprKind::Ranked { .. } => Some(Form::ComputedRank),
        ExprKind::Part { .. } => Some(Form::Part),
        ExprKind::Apply(_) => Some(Form::Apply),
        _ => None,
    }
}
