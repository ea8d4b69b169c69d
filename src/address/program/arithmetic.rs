//! What each operation gives. The header, the interpreter and the passes all ask here.

use std::cmp::Ordering;

use super::value::Combination;
use super::{Function, Number, Operation, Operator, Relation, Symbols, Value};
use crate::base::diagnostics::{Diagnostic, Span};

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    DivisionByZero,
    WholeOverflow,
    RealOverflow,
    Operands(Operation, Value, Value),
    Operand(Function, Value),
    NotAnOperation(Value),
    TooManySymbols,
}

type Computed = Result<Value, Fault>;

impl Fault {
    pub fn explain(self, symbols: &Symbols, span: Span) -> Diagnostic {
        let error = |message: &str| Diagnostic::error(span, message);
        match self {
            Self::DivisionByZero => error("division by zero"),
            Self::WholeOverflow => error("overflow: the result does not fit in 64 bits")
                .with_help("to go on approximately, multiply by `1.0` first"),
            Self::RealOverflow => error("overflow: the result is too large for a real number"),
            Self::TooManySymbols => error("too many compound labels and sums of names"),
            Self::NotAnOperation(value) => {
                error(&format!("`{}` is not an operation", symbols.show(value)))
                    .with_help("an operation as a value is written `op(+)`")
            }
            Self::Operand(function, value) => {
                let (name, shown) = (function.spellings()[0], symbols.show(value));
                suggest_stroke(
                    error(&format!("`{name}` has no value at {shown}")),
                    symbols,
                    &[value],
                )
            }
            Self::Operands(operation, left, right) => {
                let (sign, l, r) =
                    (operation.spellings()[0], symbols.show(left), symbols.show(right));
                let error = error(&format!("`{l} {sign} {r}` has no value"));
                suggest_stroke(error, symbols, &[left, right])
            }
        }
    }
}

fn suggest_stroke(error: Diagnostic, symbols: &Symbols, operands: &[Value]) -> Diagnostic {
    let bare = operands.iter().find_map(|value| match value {
        Value::Address { base, offset: 0 } => base.name(),
        _ => None,
    });
    match bare.map(|name| &symbols.names[name]) {
        Some(name) => {
            error.with_help(format!("`{name}` is an address; its contents are `'{name}`"))
        }
        None => error,
    }
}

impl Symbols {
    #[inline]
    pub fn binary(&mut self, left: Value, operator: Operator, right: Value) -> Computed {
        use Operator::{Add, Multiply, Subtract};
        let checked = |whole: Option<i64>| whole.ok_or(Fault::WholeOverflow);
        match (left, operator, right) {
            (Value::Whole(l), Add, Value::Whole(r)) => checked(l.checked_add(r)).map(Value::Whole),
            (Value::Whole(l), Subtract, Value::Whole(r)) => {
                checked(l.checked_sub(r)).map(Value::Whole)
            }
            (Value::Whole(l), Multiply, Value::Whole(r)) => {
                checked(l.checked_mul(r)).map(Value::Whole)
            }
            (Value::Address { base, offset }, Add, Value::Whole(r)) => {
                Ok(Value::Address { base, offset: checked(offset.checked_add(r))? })
            }
            _ => self.any_binary(left, operator, right),
        }
    }

    fn any_binary(&mut self, left: Value, operator: Operator, right: Value) -> Computed {
        let undefined = Fault::Operands(Operation::Operator(operator), left, right);
        let result = match (operator, left.as_number(), right.as_number()) {
            (Operator::Compose, ..) => self.compose(left, right),
            (_, Some(left), Some(right)) => numeric(left, operator, right),
            _ => self.linear(left, operator, right),
        };
        result.unwrap_or(Err(undefined))
    }

    pub fn unary(&mut self, function: Function, operand: Value) -> Computed {
        let undefined = Fault::Operand(function, operand);
        if function == Function::Negate && matches!(operand, Value::Address { .. }) {
            return self.binary(operand, Operator::Multiply, Value::Whole(-1));
        }
        let number = operand.as_number().ok_or(undefined)?;
        let x = number.as_f64();
        let checked = |whole: Option<i64>| whole.map(Value::Whole).ok_or(Fault::WholeOverflow);
        match (function, number) {
            (Function::Negate, Number::Whole(whole)) => checked(whole.checked_neg()),
            (Function::Negate, _) => real(-x),
            (Function::Abs, Number::Whole(whole)) => checked(whole.checked_abs()),
            (Function::Abs, _) => real(x.abs()),
            (Function::Not, _) => {
                let all = (1 << Function::NOT_WIDTH) - 1;
                let bits = operand.as_whole().filter(|bits| (0..=all).contains(bits));
                bits.map(|bits| Value::Whole(all - bits)).ok_or(undefined)
            }
            (Function::Sign, _) => Ok(Value::Whole(i64::from(x > 0.0) - i64::from(x < 0.0))),
            (Function::Entier, Number::Whole(_)) => Ok(operand),
            (Function::Entier, _) => whole_if_it_fits(x.floor()),
            (Function::Frac, Number::Whole(_)) => Ok(Value::Whole(0)),
            (Function::Frac, _) => real(x - x.floor()),
            (Function::Sqrt, _) if x >= 0.0 => real(x.sqrt()),
            (Function::Ln, _) if x > 0.0 => real(x.ln()),
            (Function::Sqrt | Function::Ln, _) => Err(undefined),
            (Function::Sin, _) => real(x.sin()),
            (Function::Cos, _) => real(x.cos()),
            (Function::Tan, _) => real(x.tan()),
            (Function::Arctan, _) => real(x.atan()),
            (Function::Exp, _) => real(x.exp()),
        }
    }

    /// Any two values are equal or not. Only numbers, and addresses of one sequence, have an order.
    #[inline]
    pub fn compare(&self, left: Value, relation: Relation, right: Value) -> Result<bool, Fault> {
        match self.order(left, right) {
            Some(order) => Ok(relation.holds(order)),
            None if relation.is_equality() => Ok((left == right) == (relation == Relation::Equal)),
            None => Err(Fault::Operands(Operation::Relation(relation), left, right)),
        }
    }

    /// `apply(operation, left, right)`.
    pub fn apply(&mut self, operation: Value, left: Value, right: Value) -> Computed {
        match operation {
            Value::Operation(Operation::Operator(operator)) => self.binary(left, operator, right),
            Value::Operation(Operation::Relation(relation)) => {
                Ok(Value::Whole(self.compare(left, relation, right)?.into()))
            }
            other => Err(Fault::NotAnOperation(other)),
        }
    }

    #[inline]
    fn order(&self, left: Value, right: Value) -> Option<Ordering> {
        match (left, right) {
            (Value::Whole(left), Value::Whole(right)) => Some(left.cmp(&right)),
            (Value::Address { base, offset }, Value::Address { base: other, offset: theirs }) => {
                if base == other {
                    return Some(offset.cmp(&theirs));
                }
                let (left, right) = (self.combination(base), self.combination(other));
                let fraction = |of: &Combination| of.fraction.map_or(0.0, Number::as_f64);
                let by_fraction = fraction(&left).total_cmp(&fraction(&right));
                (left.terms == right.terms).then(|| offset.cmp(&theirs).then(by_fraction))
            }
            _ => match (left.as_whole(), right.as_whole()) {
                // A double would round away the last digits of a large whole number.
                (Some(left), Some(right)) => Some(left.cmp(&right)),
                _ => left.as_number()?.as_f64().partial_cmp(&right.as_number()?.as_f64()),
            },
        }
    }

    fn compose(&mut self, left: Value, right: Value) -> Option<Computed> {
        let text = |value: Value| match value {
            Value::Address { base, offset: 0 } => Some(self.names[base.name()?].to_owned()),
            _ => value.as_whole().filter(|&whole| whole >= 0).map(|whole| whole.to_string()),
        };
        let text = format!("{}∘{}", text(left)?, text(right)?);
        Some(self.compound(&text).map(Value::from))
    }

    /// Address arithmetic: sums of addresses, and their multiples by numbers.
    fn linear(&mut self, left: Value, operator: Operator, right: Value) -> Option<Computed> {
        let (mut terms, l) = self.split(left)?;
        let (others, r) = self.split(right)?;
        let scaled = |terms: &[(super::Name, f64)], scale: &dyn Fn(f64) -> f64| {
            terms.iter().map(|&(name, factor)| (name, scale(factor))).collect::<Vec<_>>()
        };
        let divides = |&(_, factor): &(super::Name, f64)| factor % r.as_f64() == 0.0;
        match operator {
            Operator::Add => terms.extend(others),
            Operator::Subtract => terms.extend(scaled(&others, &|factor| -factor)),
            Operator::Multiply if terms.is_empty() => terms = scaled(&others, &|f| f * l.as_f64()),
            _ if !others.is_empty() => return None,
            Operator::Multiply => terms = scaled(&terms, &|factor| factor * r.as_f64()),
            Operator::Divide => terms = scaled(&terms, &|factor| factor / r.as_f64()),
            // Only where the result is the same wherever the names lie, as in `('lo + 'hi) div 2`.
            Operator::Quotient if terms.iter().all(divides) => {
                terms = scaled(&terms, &|factor| factor / r.as_f64());
            }
            Operator::Remainder if terms.iter().all(divides) => terms.clear(),
            _ => return None,
        }
        Some(numeric(l, operator, r)?.and_then(|rest| self.join(terms, rest)))
    }

    /// The multiples of names in a value, and the number that is left.
    fn split(&self, value: Value) -> Option<(Vec<(super::Name, f64)>, Number)> {
        let Value::Address { base, offset } = value else {
            return Some((Vec::new(), value.as_number()?));
        };
        let Combination { terms, fraction } = self.combination(base);
        let terms = terms.into_iter().map(|(name, factor)| (name, factor.as_f64())).collect();
        let with_fraction = |fraction: Number| Number::Real(offset as f64 + fraction.as_f64());
        Some((terms, fraction.map_or(Number::Whole(offset), with_fraction)))
    }

    fn join(&mut self, mut terms: Vec<(super::Name, f64)>, rest: Value) -> Computed {
        terms.sort_by_key(|&(name, _)| name);
        let sums = terms.chunk_by(|a, b| a.0 == b.0);
        let sums = sums.map(|same| (same[0].0, same.iter().map(|term| term.1).sum::<f64>()));
        let terms: Vec<_> = sums.filter(|&(_, factor)| factor != 0.0).collect();
        if terms.is_empty() {
            return Ok(rest);
        }
        if terms.iter().any(|(_, factor)| !factor.is_finite()) {
            return Err(Fault::RealOverflow);
        }
        let (offset, fraction) = match rest {
            Value::Real(real) => (Value::Real(real.floor()), real - real.floor()),
            whole => (whole, 0.0),
        };
        let offset = offset.as_whole().ok_or(Fault::WholeOverflow)?;
        let base = self.base(Combination {
            terms: terms.into_iter().map(|(name, factor)| (name, Number::Real(factor))).collect(),
            fraction: (fraction != 0.0).then_some(Number::Real(fraction)),
        })?;
        Ok(Value::Address { base, offset })
    }
}

fn real(real: f64) -> Computed {
    if real.is_finite() { Ok(Value::Real(real)) } else { Err(Fault::RealOverflow) }
}

fn whole_if_it_fits(rounded: f64) -> Computed {
    real(rounded).map(|value| value.as_whole().map_or(value, Value::Whole))
}

/// `None` where the operation does not apply to such numbers.
fn numeric(left: Number, operator: Operator, right: Number) -> Option<Computed> {
    use Operator::{And, Divide, Or, Power, Quotient, Remainder, Shift, Xor};
    let (x, y) = (left.as_f64(), right.as_f64());
    let divides = matches!(operator, Divide | Quotient | Remainder);
    if (divides && y == 0.0) || (operator == Power && x == 0.0 && y < 0.0) {
        return Some(Err(Fault::DivisionByZero));
    }
    if matches!(operator, Shift | And | Or | Xor) {
        return bitwise(Value::from(left).as_whole()?, operator, Value::from(right).as_whole()?);
    }
    if let (Number::Whole(left), Number::Whole(right)) = (left, right)
        && let Some(exact) = exactly(left, operator, right)
    {
        return Some(i64::try_from(exact).map(Value::Whole).or(Err(Fault::WholeOverflow)));
    }
    // Rounding only the result keeps the sign of a difference in step with the order.
    if matches!(operator, Operator::Add | Operator::Subtract)
        && let (Some(left), Some(right)) =
            (Value::from(left).as_whole(), Value::from(right).as_whole())
    {
        return Some(real(exactly(left, operator, right)? as f64));
    }
    Some(match operator {
        Operator::Add => real(x + y),
        Operator::Subtract => real(x - y),
        Operator::Multiply => real(x * y),
        Divide => real(x / y),
        Quotient => whole_if_it_fits((x / y).floor()),
        Remainder => real(x - y * (x / y).floor()),
        Power if x >= 0.0 || y.fract() == 0.0 => real(x.powf(y)),
        _ => return None,
    })
}

/// The result of an operation on whole numbers, if that is whole too.
fn exactly(left: i64, operator: Operator, right: i64) -> Option<i128> {
    let (left, right) = (i128::from(left), i128::from(right));
    let floor = || (left / right) - i128::from(left % right != 0 && (left < 0) != (right < 0));
    match operator {
        Operator::Add => Some(left + right),
        Operator::Subtract => Some(left - right),
        Operator::Multiply => Some(left * right),
        Operator::Divide => (left % right == 0).then(|| left / right),
        Operator::Quotient => Some(floor()),
        Operator::Remainder => Some(left - right * floor()),
        Operator::Power if right >= 0 => {
            // Any base but 0 and ±1 overflows by then, and those depend only on the parity.
            let exponent = right.min(128 + right % 2) as u32;
            Some(left.checked_pow(exponent).unwrap_or(i128::MAX))
        }
        _ => None,
    }
}

fn bitwise(left: i64, operator: Operator, right: i64) -> Option<Computed> {
    if left < 0 || (right < 0 && operator != Operator::Shift) {
        return None;
    }
    let bits = match operator {
        Operator::And => i128::from(left & right),
        Operator::Or => i128::from(left | right),
        Operator::Xor => i128::from(left ^ right),
        _ if right < 0 => i128::from(left) >> right.unsigned_abs().min(64),
        _ => i128::from(left) << right.min(64),
    };
    Some(i64::try_from(bits).map(Value::Whole).or(Err(Fault::WholeOverflow)))
}
