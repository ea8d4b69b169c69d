//! The counting functions, with which a machine finds its way in a formula or checks it.

use super::{Dialect, Notation, Sign, Symbol};

/// F, in J1(W): from an operation to the star that takes its result (Pawlak, chapter II §1).
pub fn f(symbols: &[Symbol], start: usize) -> Vec<i64> {
    let change = |_: &Sign, sign: &Sign| match sign {
        Sign::Operation(_) => 1,
        Sign::Partial => -1,
        _ => 0,
    };
    count(&symbols[start..], 1, change, |_, value| value == 0)
}

/// F′, in prefix: from an operation to its right argument (chapter II §3).
pub fn f_prime(symbols: &[Symbol], start: usize) -> Vec<i64> {
    let change = |before: &Sign, _: &Sign| if let Sign::Operation(_) = before { 1 } else { -1 };
    count(&symbols[start..], 0, change, |_, value| value == 0)
}

/// K, in J4: from an opening bracket to its operation (chapter II §4).
pub fn k(symbols: &[Symbol], start: usize) -> Vec<i64> {
    let change =
        |_: &Sign, sign: &Sign| if let Sign::Open | Sign::Datum(_) = sign { 1 } else { -1 };
    count(&symbols[start..], 1, change, |sign, value| {
        value == 1 && matches!(sign, Sign::Operation(_))
    })
}

/// S1, S2 or S3 at each symbol. In a tree it ends at 0, though it may in other texts too.
///
/// A text whose root is written first is counted from the right.
pub fn check_values(symbols: &[Symbol], dialect: Dialect) -> Vec<i64> {
    let change = |sign: &Sign| match (dialect.notation, sign) {
        (Notation::Bracketed, Sign::Open) => 1,
        (Notation::Bracketed, Sign::Close) | (Notation::Basic, Sign::Partial) => -1,
        (Notation::Bracketed, _) | (Notation::Basic, Sign::Operation(_)) => 0,
        (_, Sign::Operation(_)) => -1,
        _ => 1,
    };
    let mut values: Vec<i64> = symbols.iter().map(|symbol| change(&symbol.sign)).collect();
    // The first datum of S1 and S2 does not count.
    let mut value = if dialect.notation == Notation::Bracketed { 0 } else { -1 };
    let accumulate = |each: &mut i64| {
        value += *each;
        *each = value;
    };
    if dialect.starts_with_root() {
        values.iter_mut().rev().for_each(accumulate);
    } else {
        values.iter_mut().for_each(accumulate);
    }
    values
}

fn count(
    symbols: &[Symbol],
    mut value: i64,
    change: impl Fn(&Sign, &Sign) -> i64,
    is_goal: impl Fn(&Sign, i64) -> bool,
) -> Vec<i64> {
    let mut values = vec![value];
    for pair in symbols.windows(2) {
        value += change(&pair[0].sign, &pair[1].sign);
        values.push(value);
        if is_goal(&pair[1].sign, value) {
            break;
        }
    }
    values
}
