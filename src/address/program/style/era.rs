//! The input style of the Ural translator (Yushchenko, chapter V §4).

use crate::address::program::{
    Condition, Expr, ExprKind, Form, Formula, FormulaKind, Loop, LoopSet, Number, Parameter,
    Program, Relation, Segment, SegmentKind, Until,
};
use crate::base::diagnostics::Span;

impl Loop {
    /// Whether this is `Ц{a (-1) 0 ⇒ π}` or `Ц{a (-2) 0 ⇒ π}`, the book's formula (5.3).
    pub fn counts_down(&self) -> bool {
        let [LoopSet { segments, parameter: Parameter::Cell(_) }] = &self.sets[..] else {
            return false;
        };
        matches!(&segments[..],
            [Segment { kind: SegmentKind::Stepping { step, until: Until::Past(last), .. }, .. }]
            if matches!(step.as_number(), Some(Number::Whole(-2 | -1)))
                && last.is_zero())
    }
}

/// Visits each place that the style does not allow, with what the style lacks.
pub fn faults(program: &Program, lacks: &mut impl FnMut(Span, &str)) {
    program.forms(&mut |form, span| {
        use Form::{Apply, BuriedInput, HighRank, Loop, LowerSide, SeveralFormulas, Subprogram};
        let is_allowed = matches!(
            form,
            Apply | BuriedInput | HighRank | Loop | LowerSide | SeveralFormulas | Subprogram
        );
        if !is_allowed {
            lacks(span, form.description());
        }
    });
    program.walk_formulas(&mut |formula| {
        if let Some(lacking) = formula_fault(formula) {
            lacks(formula.span, lacking);
        }
        let alone = match &formula.kind {
            FormulaKind::Send { value, .. } | FormulaKind::Print(value) => Some(value),
            _ => None,
        };
        formula.expressions(&mut |expression, _| {
            expression.walk(&mut |part| {
                let is_alone = alone.is_some_and(|value| std::ptr::eq(value, part));
                if matches!(part.kind, ExprKind::Unary(..)) && !is_alone {
                    lacks(part.span, "functions inside expressions");
                }
            });
        });
    });
}

fn formula_fault(formula: &Formula) -> Option<&'static str> {
    match &formula.kind {
        FormulaKind::Predicate { condition: Condition::Compare(_, relation, _), .. }
            if !matches!(relation, Relation::LessOrEqual | Relation::NotEqual) =>
        {
            Some("relations but `≤` and `≠`")
        }
        FormulaKind::Loop(header) if !header.counts_down() => {
            Some("loops but those that count a cell down to 0 by 1 or 2")
        }
        FormulaKind::Call { arguments, .. } if arguments.len() > 1 => {
            Some("calls with several arguments")
        }
        FormulaKind::Bind(_) => Some("`→` parameters"),
        _ => None,
    }
}

/// Visits the operations of a text that run before one written to their left, with no brackets
/// to say so. The translator went from left to right, and would have computed something else.
pub fn missing_brackets(program: &Program, visit: &mut impl FnMut(Span)) {
    program.walk_expressions(&mut |part| {
        if let ExprKind::Binary { right, .. } = &part.kind
            && is_bare_operation(right)
        {
            visit(right.span);
        }
    });
}

/// Brackets leave no trace but in the span, which then reaches past the operands.
fn is_bare_operation(expression: &Expr) -> bool {
    matches!(&expression.kind, ExprKind::Binary { left, right, .. }
        if expression.span == left.span.to(right.span))
}
