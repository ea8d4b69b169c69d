//! The small machine of chapter XV §1: a decimal calculator that stops for each datum.

use num_rational::BigRational;
use num_traits::Signed;
use rustc_hash::{FxHashMap, FxHashSet};

use super::control::{Control, Run, spaced};
use super::data::Object;
use super::partials::Hardware;
use super::program::Program;
use super::search;
use super::stores::{Store, exhausted, overflow};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::Value;

/// The book's figure, for partial results and parameters together.
const WORDS: usize = 30;
/// The book leaves the precision and the range open.
const DIGITS: u32 = 10;
const LARGEST_EXPONENT: i64 = 99;
const MEMORY: &str = "the memory";

/// Asks the operator for the datum that is described. `None` says that there are no more.
pub type Keyboard<'a> = &'a mut dyn FnMut(&str) -> Run<Option<Value>>;

pub fn run(
    program: &Program,
    hardware: Hardware,
    keyboard: Keyboard,
    control: &mut Control,
) -> Run<String> {
    let words = hardware.capacity.unwrap_or(WORDS);
    let digits = hardware.digits.unwrap_or(DIGITS);
    let parameters = parameter_words(program);
    let mut typed = FxHashMap::default();
    let mut count = 0;
    let mut fetch = |index: usize, span| -> Run<Value> {
        let value = match &program.data[index] {
            (_, Object::Value(value)) => value.clone(),
            (datum, _) => {
                let key = program.name(index);
                if !typed.contains_key(&key) {
                    let prompt = if datum.name().is_some() {
                        key.to_string()
                    } else {
                        format!("datum {key}")
                    };
                    typed.insert(
                        key.clone(),
                        keyboard(&prompt)?.ok_or_else(|| exhausted(span, count))?,
                    );
                    count += 1;
                }
                typed[&key].clone()
            }
        };
        Ok(round(&value, digits, span)?)
    };
    let mut partials = Store::stack(MEMORY);
    control.headings(["Instruction", "Memory"]);
    for found in search::instructions(program) {
        let span = found.span;
        control.step(span)?;
        let pair = found.arguments(false, &mut partials, |&index| fetch(index, span))?;
        if parameters + partials.len() >= words {
            return Err(overflow(span, MEMORY, words).into());
        }
        if let Object::Value(exact) =
            control.operate(found.operation, pair.map(Object::Value), span)?
        {
            partials.put(round(&exact, digits, span)?, span)?;
        }
        control.occupy(parameters + partials.len());
        control.row(|| {
            vec![search::simplified(program, &found), spaced(partials.iter().map(decimal))]
        })?;
    }
    let span = program.symbols[0].span;
    Ok(decimal(&if partials.is_empty() { fetch(0, span)? } else { partials.take(span)? }))
}

fn parameter_words(program: &Program) -> usize {
    let parameters = (0..program.data.len()).filter(|&index| program.data[index].0.is_parameter());
    parameters.map(|index| program.name(index)).collect::<FxHashSet<_>>().len()
}

/// To so many significant digits, with halves away from zero. What is too small becomes 0.
fn round(value: &Value, digits: u32, span: Span) -> Result<Value, Diagnostic> {
    let Some(number) = value.as_rational() else {
        return Err(Diagnostic::error(span, "the small machine computes with numbers only"));
    };
    if number.abs() < power(-LARGEST_EXPONENT) {
        return Ok(Value::from(0));
    }
    let [above, below] =
        [number.numer(), number.denom()].map(|part| part.abs().to_string().len() as i64);
    let mut exponent = above - below;
    if number.abs() < power(exponent) {
        exponent -= 1;
    }
    let unit = power(exponent + 1 - i64::from(digits));
    let rounded = (number / &unit).round() * unit;
    if rounded.abs() >= power(LARGEST_EXPONENT + 1) {
        let message =
            format!("overflow: the small machine's numbers are below 1e{}", LARGEST_EXPONENT + 1);
        return Err(Diagnostic::error(span, message));
    }
    Ok(Value::from(rounded))
}

/// A rounded number, with a point in place of a fraction's bar.
fn decimal(value: &Value) -> String {
    value.with_point(usize::MAX).unwrap_or_else(|| value.to_string())
}

fn power(exponent: i64) -> BigRational {
    BigRational::from_integer(10.into()).pow(exponent as i32)
}
