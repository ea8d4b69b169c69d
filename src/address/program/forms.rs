//! The constructs that passes remove, one at a time, and that narrow styles forbid.

use super::{Condition, Expr, ExprKind, Formula, FormulaKind, Program, Role};
use crate::base::diagnostics::Span;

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
            let mut reads_input = false;
            formula.expressions(&mut |expression, role| {
                let rank = expression_forms(expression, &mut reads_input, visit);
                if rank + usize::from(role == Role::Address) > 2 {
                    visit(Form::HighRank, expression.span);
                }
            });
            if reads_input && formula.buries_input() {
                visit(Form::BuriedInput, formula.span);
            }
        });
    }
}

impl Formula {
    /// Whether the formula reads a device and does more than send what it reads to a named cell.
    pub fn buries_input(&self) -> bool {
        let mut reads = false;
        self.expressions(&mut |expression, _| reads |= expression.reads_input());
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

/// Returns the rank, so that one walk tells all.
fn expression_forms(
    expression: &Expr,
    reads_input: &mut bool,
    visit: &mut impl FnMut(Form, Span),
) -> usize {
    *reads_input |= expression.input_device().is_some();
    match expression.kind {
        _ if expression.is_cell() => return 1,
        ExprKind::Element { .. } => visit(Form::Index, expression.span),
        ExprKind::Search(_) => visit(Form::MinusStroke, expression.span),
        ExprKind::Ranked { .. } => visit(Form::ComputedRank, expression.span),
        ExprKind::Part { .. } => visit(Form::Part, expression.span),
        ExprKind::Apply(_) => visit(Form::Apply, expression.span),
        _ => {}
    }
    let mut deepest = 0;
    expression.operands(&mut |operand| {
        deepest = deepest.max(expression_forms(operand, reads_input, visit));
    });
    deepest + usize::from(expression.under_stroke().is_some())
}
