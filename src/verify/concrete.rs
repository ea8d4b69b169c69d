//! What a program at the concrete level prints for an address.

use crate::program::{Mapping, Number, Program, Value};

const ENDS: [char; 3] = [' ', ',', '\n'];

/// An output with `103` for `a+3`, and likewise for sums of names such as `2×a-b`.
pub fn with_numbered_addresses(output: &str, program: &Program) -> String {
    let Ok(mapping) = Mapping::of(program) else { return output.to_owned() };
    let mut numbered = String::new();
    for word in output.split_inclusive(ENDS) {
        let value = word.trim_end_matches(ENDS);
        match evaluate(value, &mapping) {
            Some(number) => numbered += &format!("{number}{}", &word[value.len()..]),
            None => numbered += word,
        }
    }
    numbered
}

/// None unless the text is a sum of names that all have places, and perhaps of a whole number.
fn evaluate(sum: &str, mapping: &Mapping) -> Option<Number> {
    let (mut total, mut has_name) = (0_i64, false);
    for term in sum.replace('-', "+-").split('+').filter(|term| !term.is_empty()) {
        let (sign, term) = term.strip_prefix('-').map_or((1, term), |rest| (-1, rest));
        let (factor, atom) = term.split_once('×').unwrap_or(("1", term));
        let value = match mapping.symbols.names.find(atom) {
            Some(name) if mapping.sequences.contains_key(&name) => {
                has_name = true;
                let Value::Whole(place) = mapping.meaning(name) else { return None };
                place
            }
            _ => atom.parse().ok()?,
        };
        total = total.checked_add(factor.parse::<i64>().ok()?.checked_mul(sign * value)?)?;
    }
    has_name.then_some(Number::Whole(total))
}
