//! The operations that turn values into a value.

use super::super::operation::Operation::{self, *};
use super::super::word::Word;
use super::{Fault, Machine};

impl Machine<'_> {
    /// Puts the result in the place of the operands.
    #[inline(always)]
    pub(super) fn compute(&mut self, operation: Operation) -> Result<(), Fault> {
        let result = match operation {
            IPlus => self.on_integers(operation, i64::checked_add)?,
            IMin => self.on_integers(operation, i64::checked_sub)?,
            IMul => self.on_integers(operation, i64::checked_mul)?,
            IMore | ILess | IEqual | INLess | INMore | INEqual => {
                let right = self.pop_integer(operation)?;
                compare(operation, self.pop_integer(operation)?, right)
            }
            _ => {
                let result = self.compute_slowly(operation)?;
                self.stack.push(result);
                return Ok(());
            }
        };
        self.stack.push(result);
        Ok(())
    }

    /// Kept out of the inner loop, which is then small enough to hold its state in registers.
    #[inline(never)]
    fn compute_slowly(&mut self, operation: Operation) -> Result<Word, Fault> {
        match operation {
            RMore | RLess | REqual | RNLess | RNMore | RNEqual => {
                let right = self.pop_real(operation)?;
                Ok(compare(operation, self.pop_real(operation)?, right))
            }
            Not => Ok(Word::Boolean(!self.pop_boolean(operation)?)),
            Or | And | Ident => {
                let (right, left) = (self.pop_boolean(operation)?, self.pop_boolean(operation)?);
                Ok(Word::Boolean(match operation {
                    Or => left || right,
                    And => left && right,
                    _ => left == right,
                }))
            }
            INeg | IAbs | ISign => {
                let operand = self.pop_integer(operation)?;
                let result = match operation {
                    INeg => operand.checked_neg(),
                    IAbs => operand.checked_abs(),
                    _ => Some(operand.signum()),
                };
                self.integer(operation, result)
            }
            RSign => {
                let operand = self.pop_real(operation)?;
                Ok(Word::Integer(i64::from(operand > 0.0) - i64::from(operand < 0.0)))
            }
            Entier => {
                let floor = self.pop_real(operation)?.floor();
                self.integer(operation, i64::try_from(floor as i128).ok())
            }
            Float2 => {
                let top = self.pop();
                let below = self.pop_integer(operation)?;
                self.stack.push(Word::Real(below as f64));
                Ok(top)
            }
            _ => {
                let exact = self.compute_real(operation)?;
                let rounded = self.profile.round(exact).map(Word::Real);
                rounded.ok_or_else(|| Fault::real_range(self.profile, operation))
            }
        }
    }

    fn compute_real(&mut self, operation: Operation) -> Result<f64, Fault> {
        match operation {
            Float1 => return Ok(self.pop_integer(operation)? as f64),
            IDiv => {
                let divisor = self.pop_integer(operation)?;
                return divide(self.pop_integer(operation)? as f64, divisor as f64);
            }
            Power => {
                let exponent = self.pop_integer(operation)?;
                return power(self.pop_real(operation)?, exponent);
            }
            _ => {}
        }
        let top = self.pop_real(operation)?;
        Ok(match operation {
            Add => self.pop_real(operation)? + top,
            Subtract => self.pop_real(operation)? - top,
            Multiply => self.pop_real(operation)? * top,
            Divide => divide(self.pop_real(operation)?, top)?,
            RNeg => -top,
            RAbs => top.abs(),
            Inverse => divide(1.0, top)?,
            Sqrt if top >= 0.0 => top.sqrt(),
            Ln if top > 0.0 => top.ln(),
            Sin => top.sin(),
            Cos => top.cos(),
            Exp => top.exp(),
            _ => {
                let (name, operand) = (operation.name(), self.object.show(Word::Real(top)));
                return Err(Fault::new(format!("`{name}` has no value at {operand}")));
            }
        })
    }

    #[inline(always)]
    fn on_integers(
        &mut self,
        operation: Operation,
        apply: fn(i64, i64) -> Option<i64>,
    ) -> Result<Word, Fault> {
        let right = self.pop_integer(operation)?;
        let left = self.pop_integer(operation)?;
        self.integer(operation, apply(left, right))
    }

    #[inline(always)]
    fn integer(&self, operation: Operation, result: Option<i64>) -> Result<Word, Fault> {
        match result {
            Some(integer) if self.profile.holds(integer) => Ok(Word::Integer(integer)),
            _ => Err(Fault::integer_range(self.profile, operation, result)),
        }
    }
}

#[inline(always)]
fn compare<T: PartialOrd>(relation: Operation, left: T, right: T) -> Word {
    Word::Boolean(match relation {
        RMore | IMore => left > right,
        RLess | ILess => left < right,
        REqual | IEqual => left == right,
        RNLess | INLess => left >= right,
        RNMore | INMore => left <= right,
        _ => left != right,
    })
}

fn divide(dividend: f64, divisor: f64) -> Result<f64, Fault> {
    if divisor == 0.0 { Err(Fault::new("division by zero")) } else { Ok(dividend / divisor) }
}

fn power(base: f64, exponent: i64) -> Result<f64, Fault> {
    if base == 0.0 && exponent < 0 {
        return divide(1.0, base);
    }
    // A long exponent would lose its parity as a double.
    let size = base.abs().powf(exponent as f64);
    Ok(if exponent % 2 == 0 { size } else { size.copysign(base) })
}
