//! Compares what a machine prints with what the interpreter prints.

/// A machine's reals have 28 bits, and lose some of them over a long computation.
const TOLERANCE: f64 = 1e-5;

/// Whether two texts are the same, but for the rounding of reals.
pub fn agree(expected: &str, actual: &str) -> bool {
    let (expected, actual) = (words(expected), words(actual));
    expected.len() == actual.len()
        && expected.iter().zip(actual).all(|(one, other)| same(one, other))
}

/// Whether a run that has stopped short agrees in the lines that it has printed.
pub fn agree_so_far(expected: &str, actual: &str) -> bool {
    let lines = actual.split_inclusive('\n').filter(|line| line.ends_with('\n'));
    let mut expected = expected.split_inclusive('\n');
    lines.into_iter().all(|line| expected.next().is_some_and(|wanted| agree(wanted, line)))
}

fn words(text: &str) -> Vec<&str> {
    text.split_inclusive([' ', ',', '\n']).collect()
}

fn same(one: &str, other: &str) -> bool {
    let split = |word: &'_ str| {
        let number = word.trim_end_matches([' ', ',', '\n']);
        Some((
            number.parse::<f64>().ok()?,
            number.parse::<i64>().is_ok(),
            word[number.len()..].to_owned(),
        ))
    };
    match (split(one), split(other)) {
        (Some((x, x_is_whole, after)), Some((y, y_is_whole, theirs)))
            if !(x_is_whole && y_is_whole) =>
        {
            after == theirs && (x - y).abs() <= TOLERANCE * x.abs().max(y.abs()).max(1.0)
        }
        _ => one == other,
    }
}

#[cfg(test)]
mod tests {
    use super::agree;

    #[test]
    fn reals_may_round_but_nothing_else_may_differ() {
        assert!(agree("'x = 1, 0.3333333333\n", "'x = 0.99999999, 0.33333333\n"));
        assert!(!agree("0.333\n", "0.334\n"));
        assert!(!agree("1000000\n", "1000001\n"));
        assert!(!agree("'x = 1\n", "'y = 1\n"));
        assert!(!agree("1.5\n2\n", "1.5 2\n"));
        assert!(!agree("1\n", "1\n1\n"));
    }
}
