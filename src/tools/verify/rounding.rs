//! Makes a program compute with shorter reals, to learn whether its result hangs on their length.

use crate::address::program::{Expr, ExprKind, FormulaKind, Function, Number, Operator, Program};

/// Bits of a mantissa, from about those of a machine's word to those of its functions.
pub const WIDTHS: [u32; 5] = [28, 27, 25, 23, 21];

/// The program with every written real, and every computed one that it sends, rounded to `bits`.
pub fn with_short_reals(program: &Program, bits: u32) -> Program {
    // Dekker's splitting: `x × k - (x × k - x)` is x rounded, and whole numbers come through exact.
    let factor = match f64::MANTISSA_DIGITS - bits {
        0 => 1,
        dropped => (1_i64 << dropped) + 1,
    };
    let mut shorten = |part: &mut Expr| {
        // Every machine holds such a whole number exactly, and so has no excuse.
        let is_exact =
            |real: f64| real.fract() == 0.0 && real.abs() <= 2_f64.powi(WIDTHS[0] as i32);
        if let ExprKind::Number(Number::Real(real)) = &mut part.kind
            && !is_exact(*real)
        {
            let scaled = *real * factor as f64;
            *real = Some(scaled - (scaled - *real)).filter(|x| x.is_finite()).unwrap_or(*real);
        }
    };
    let mut program = program.clone();
    for declaration in &mut program.header.declarations {
        declaration.kind.expressions_mut(&mut |value| value.rewrite(&mut shorten));
    }
    program.walk_formulas_mut(&mut |formula| {
        formula.expressions_mut(&mut |expression, _| expression.rewrite(&mut shorten));
        if let FormulaKind::Send { value, .. } = &mut formula.kind
            && may_round(value)
        {
            let span = value.span;
            let minus = |left, right| Expr::binary(left, Operator::Subtract, right, span);
            let scaled =
                Expr::binary(value.clone(), Operator::Multiply, Expr::whole(factor, span), span);
            *value = minus(scaled.clone(), minus(scaled, value.take()));
        }
    });
    program
}

fn may_round(value: &Expr) -> bool {
    use Operator::{Add, Divide, Multiply, Power, Subtract};
    !value.reads_input()
        && match value.kind {
            ExprKind::Binary { operator, .. } => {
                matches!(operator, Add | Subtract | Multiply | Divide | Power)
            }
            ExprKind::Unary(function, _) => function != Function::Not,
            _ => false,
        }
}
