//! What a program at the concrete level prints for an address.

use crate::address::program::{Mapping, Program, Value};

const ENDS: [char; 3] = [' ', ',', '\n'];

/// An output with `103` for `a+3`, and likewise for sums of names such as `2×a-b`.
pub fn with_numbered_addresses(output: &str, program: &Program) -> String {
    let Ok(mapping) = Mapping::of(program) else { return output.to_owned() };
    let mut numbered = String::new();
    for word in output.split_inclusive(ENDS) {
        let value = word.trim_end_matches(ENDS);
        numbered += &evaluate(value, &mapping).unwrap_or_else(|| value.to_owned());
        numbered += &word[value.len()..];
    }
    numbered
}

/// None unless the text is a sum in which some name has a place. The other names stay.
fn evaluate(sum: &str, mapping: &Mapping) -> Option<String> {
    let (mut total, mut symbols, mut has_placed) = (0_i64, String::new(), false);
    for term in sum.replace('-', "+-").split('+').filter(|term| !term.is_empty()) {
        let (sign, magnitude) = term.strip_prefix('-').map_or((1, term), |rest| (-1, rest));
        let (factor, atom) = magnitude.split_once('×').unwrap_or(("1", magnitude));
        let name = mapping.symbols.names.find(atom);
        let value =
            match name.map(|name| (mapping.sequences.contains_key(&name), mapping.meaning(name))) {
                Some((true, Value::Whole(place))) => {
                    has_placed = true;
                    place
                }
                Some(_) => {
                    symbols += &format!("{}{term}", if sign > 0 { "+" } else { "" });
                    continue;
                }
                None => atom.parse().ok()?,
            };
        total = total.checked_add(factor.parse::<i64>().ok()?.checked_mul(sign * value)?)?;
    }
    if total != 0 || symbols.is_empty() {
        symbols += &format!("{total:+}");
    }
    has_placed.then(|| symbols.trim_start_matches('+').to_owned())
}
