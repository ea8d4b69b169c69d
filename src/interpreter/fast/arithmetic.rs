//! The usual cases of each operation. `None` leaves the case to [`Symbols`], which defines them all.

use crate::address::program::{Function, Operator, Symbols};
use crate::interpreter::cell::Cell;
use crate::interpreter::code::Bits;

#[inline(always)]
pub fn add(left: Cell, right: Cell) -> Option<Cell> {
    if right.tag == Cell::WHOLE && left.is_offset() {
        return Some(Cell { bits: left.bits.checked_add(right.bits)?, tag: left.tag });
    }
    if left.tag == Cell::WHOLE && right.is_offset() {
        return Some(Cell { bits: left.bits.checked_add(right.bits)?, tag: right.tag });
    }
    let (left, right) = reals(left, right)?;
    finite(left + right)
}

#[inline(always)]
pub fn subtract(left: Cell, right: Cell) -> Option<Cell> {
    if left.is_offset() && (right.tag == Cell::WHOLE || right.tag == left.tag) {
        return Some(Cell { bits: left.bits.checked_sub(right.bits)?, tag: left.tag - right.tag });
    }
    let (left, right) = reals(left, right)?;
    finite(left - right)
}

#[inline(always)]
pub fn multiply(left: Cell, right: Cell) -> Option<Cell> {
    if let Some((left, right)) = wholes(left, right) {
        return Some(Cell::whole(left.checked_mul(right)?));
    }
    let (left, right) = reals(left, right)?;
    finite(left * right)
}

/// `a + b × c`.
#[inline(always)]
pub fn add_product(a: Cell, b: Cell, c: Cell) -> Option<Cell> {
    match three_reals(a, b, c) {
        Some([a, b, c]) => finite(a + b * c),
        None => add(a, multiply(b, c)?),
    }
}

/// `a - b × c`.
#[inline(always)]
pub fn subtract_product(a: Cell, b: Cell, c: Cell) -> Option<Cell> {
    match three_reals(a, b, c) {
        Some([a, b, c]) => finite(a - b * c),
        None => subtract(a, multiply(b, c)?),
    }
}

#[inline(always)]
pub fn abs(operand: Cell) -> Option<Cell> {
    match operand.if_whole() {
        Some(whole) => Some(Cell::whole(whole.checked_abs()?)),
        None => Some(Cell::real(real(operand)?.abs())),
    }
}

#[inline(always)]
pub fn divide(left: Cell, right: Cell) -> Option<Cell> {
    if let Some((left, right)) = wholes(left, right)
        && left.checked_rem(right)? == 0
    {
        return Some(Cell::whole(left / right));
    }
    let (left, right) = reals(left, right)?;
    finite(left / right)
}

#[inline(always)]
pub fn quotient(left: Cell, right: Cell) -> Option<Cell> {
    let (left, right) = wholes(left, right)?;
    (right > 0).then(|| Cell::whole(left.div_euclid(right)))
}

#[inline(always)]
pub fn remainder(left: Cell, right: Cell) -> Option<Cell> {
    let (left, right) = wholes(left, right)?;
    (right > 0).then(|| Cell::whole(left.rem_euclid(right)))
}

/// Any operation on numbers. On addresses it could make a new symbol, which cannot be undone.
pub fn binary(symbols: &mut Symbols, left: Cell, operator: Operator, right: Cell) -> Option<Cell> {
    Some(match (operator, wholes(left, right)) {
        (Operator::Compose, _) => return None,
        (Operator::And, Some((left @ 0.., right @ 0..))) => Cell::whole(left & right),
        (Operator::Or, Some((left @ 0.., right @ 0..))) => Cell::whole(left | right),
        (Operator::Xor, Some((left @ 0.., right @ 0..))) => Cell::whole(left ^ right),
        (Operator::Shift, Some((left @ 0.., right @ -63..=0))) => Cell::whole(left >> -right),
        _ => {
            let (left, right) = (left.value()?.as_number()?, right.value()?.as_number()?);
            symbols.binary(left.into(), operator, right.into()).ok()?.into()
        }
    })
}

/// As [`binary`].
pub fn unary(symbols: &mut Symbols, function: Function, operand: Cell) -> Option<Cell> {
    Some(symbols.unary(function, operand.value()?.as_number()?.into()).ok()?.into())
}

#[inline(always)]
pub fn less(left: Cell, right: Cell) -> Option<bool> {
    if left.tag == right.tag && left.is_offset() {
        return Some({ left.bits } < { right.bits });
    }
    let (left, right) = reals(left, right)?;
    Some(left < right)
}

#[inline(always)]
pub fn equal(left: Cell, right: Cell) -> Option<bool> {
    let has_one_form = |cell: Cell| cell.is_offset() || cell.tag == Cell::EMPTY;
    if has_one_form(left) && has_one_form(right) {
        return Some((left.tag, left.bits) == (right.tag, right.bits));
    }
    if left.tag == Cell::EMPTY || right.tag == Cell::EMPTY {
        return Some(left.if_set()?.tag == right.if_set()?.tag);
    }
    let (left, right) = reals(left, right)?;
    Some(left == right)
}

/// Whether an element is not past the last, in the direction of the step.
#[inline(always)]
pub fn within(element: Cell, step: Cell, last: Cell) -> Option<bool> {
    Some(!if descends(step)? { less(element, last)? } else { less(last, element)? })
}

#[inline(always)]
pub fn descends(step: Cell) -> Option<bool> {
    less(step, Cell::whole(0))
}

#[inline(always)]
pub fn extract(word: Cell, bits: Bits) -> Option<Cell> {
    let word = word.if_whole().filter(|&word| word >= 0)?;
    Some(Cell::whole(bits.of(word)))
}

#[inline(always)]
pub fn insert(word: Cell, part: Cell, bits: Bits) -> Option<Cell> {
    let (word, part) = wholes(word, part)?;
    (word >= 0 && (0..=bits.mask).contains(&part)).then(|| Cell::whole(bits.replaced(word, part)))
}

#[inline(always)]
fn wholes(left: Cell, right: Cell) -> Option<(i64, i64)> {
    (left.tag | right.tag == Cell::WHOLE).then_some((left.bits, right.bits))
}

#[inline(always)]
fn reals(left: Cell, right: Cell) -> Option<(f64, f64)> {
    if left.tag & right.tag == Cell::REAL {
        return Some((f64::from_bits(left.bits as u64), f64::from_bits(right.bits as u64)));
    }
    std::hint::cold_path();
    Some((real(left)?, real(right)?))
}

#[inline(always)]
fn three_reals(a: Cell, b: Cell, c: Cell) -> Option<[f64; 3]> {
    let real = |cell: Cell| f64::from_bits(cell.bits as u64);
    if a.tag & b.tag & c.tag == Cell::REAL { Some([real(a), real(b), real(c)]) } else { None }
}

/// A number that a double holds exactly.
#[inline(always)]
fn real(Cell { bits, tag }: Cell) -> Option<f64> {
    const EXACT: u64 = 1 << f64::MANTISSA_DIGITS;
    match tag {
        Cell::REAL => Some(f64::from_bits(bits as u64)),
        Cell::WHOLE if bits.unsigned_abs() <= EXACT => Some(bits as f64),
        _ => None,
    }
}

#[inline(always)]
fn finite(real: f64) -> Option<Cell> {
    // This stays in the floating-point unit, as `is_finite` does not.
    if (real * 0.0).is_nan() { None } else { Some(Cell::real(real)) }
}
