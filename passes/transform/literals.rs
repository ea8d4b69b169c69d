//! The operations on literals that can be done ahead of a run, with the same result on every machine.
//!
//! Only small whole numbers are computed: each machine rounds reals in its own way, and has its own range.

use crate::address::program::{Expr, ExprKind, Operator, Symbols, Value};

/// Every machine holds this exactly, even as a real, and takes it for no name.
pub const LARGEST: u64 = 1 << 20;

/// Does the outermost operation, if it can be done. `cells` has each operand that was a cell before
/// its literal was put in.
pub fn simplify(expression: &mut Expr, cells: Vec<Option<Expr>>, symbols: &mut Symbols) {
    if let Some(result) = compute(expression, symbols) {
        *expression = Expr::whole(result, expression.span);
    } else if let Some(operand) = unchanged_operand(expression) {
        *expression = operand.take();
    } else {
        restore_awkward_operands(expression, cells);
    }
}

/// To a machine, a quotient by `:` is a real even if it is whole.
fn compute(expression: &Expr, symbols: &mut Symbols) -> Option<i64> {
    let operand = |operand| whole(operand).map(Value::Whole);
    let result = match &expression.kind {
        ExprKind::Unary(function, only) => symbols.unary(*function, operand(only)?),
        ExprKind::Binary { operator: Operator::Divide | Operator::Compose, .. } => return None,
        ExprKind::Binary { operator, left, right, .. } => {
            symbols.binary(operand(left)?, *operator, operand(right)?)
        }
        _ => return None,
    };
    match result {
        Ok(Value::Whole(whole)) if whole.unsigned_abs() <= LARGEST => Some(whole),
        _ => None,
    }
}

/// The value of a small whole number.
pub fn whole(expression: &Expr) -> Option<i64> {
    expression.as_whole().filter(|whole| whole.unsigned_abs() <= LARGEST)
}

/// A quick test that spares most formulas a copy.
pub fn may_fold(part: &Expr) -> bool {
    match &part.kind {
        ExprKind::Unary(_, operand) => whole(operand).is_some(),
        ExprKind::Binary { operator, left, right, .. } => {
            whole(left).and(whole(right)).is_some()
                || [left, right].into_iter().any(|operand| is_neutral(operand, *operator))
        }
        _ => false,
    }
}

fn is_neutral(operand: &Expr, operator: Operator) -> bool {
    use Operator::{Add, Multiply, Subtract};
    matches!((operator, whole(operand)), (Add | Subtract, Some(0)) | (Multiply, Some(1)))
}

/// The `x` of `x + 0`, `x × 1` and the like.
fn unchanged_operand(expression: &mut Expr) -> Option<&mut Expr> {
    let ExprKind::Binary { operator, left, right, .. } = &mut expression.kind else { return None };
    if is_neutral(right, *operator) {
        return Some(left);
    }
    (*operator != Operator::Subtract && is_neutral(left, *operator)).then_some(right)
}

/// Puts back the cells whose literals would do harm in an operation that stays.
///
/// A machine compiles a literal exponent or count in another way, which has other limits. A
/// negative number that needs brackets would get a work cell in the machine styles.
fn restore_awkward_operands(expression: &mut Expr, cells: Vec<Option<Expr>>) {
    let are_awkward = match &expression.kind {
        ExprKind::Unary(_, only) => [only.is_negative(), false],
        ExprKind::Binary { operator: Operator::Power, left, .. } => [left.is_negative(), true],
        ExprKind::Binary { operator: Operator::Shift, .. } => [false, true],
        _ => return,
    };
    let mut cells = cells.into_iter().zip(are_awkward);
    expression.operands_mut(&mut |operand| {
        if let Some((Some(cell), true)) = cells.next() {
            *operand = cell;
        }
    });
}
