//! A machine's reals in decimal.

use crate::address::program::Number;

/// The shortest decimal whose nearest machine number is `real`.
///
/// Past the whole numbers that the mantissa holds exactly it always has an exponent, so that no
/// rounded digit passes for an exact one.
pub fn shortest(real: f64, mantissa_bits: u32) -> String {
    let candidates = (0..17).filter_map(|digits| format!("{real:.digits$e}").parse::<f64>().ok());
    let mut candidates = candidates.filter(|&decimal| round(decimal, mantissa_bits) == real);
    let decimal = candidates.next().unwrap_or(real);
    if real.abs() > 2f64.powi(mantissa_bits as i32) {
        format!("{decimal:e}")
    } else {
        Number::Real(decimal).to_string()
    }
}

/// The shortest decimal whose nearest fraction of so many bits is `real`.
pub fn shortest_fraction(real: f64, bits: u32) -> String {
    let mut candidates = (0..17).filter_map(|digits| format!("{real:.digits$}").parse().ok());
    let decimal = candidates.find(|&decimal| round_fraction(decimal, bits) == real);
    Number::Real(decimal.unwrap_or(real)).to_string()
}

/// The nearest fraction of so many bits.
pub fn round_fraction(real: f64, bits: u32) -> f64 {
    let one = (1u64 << bits) as f64;
    (real * one).round() / one
}

/// The nearest number with so many bits of mantissa. Halves go away from zero.
pub fn round(real: f64, mantissa_bits: u32) -> f64 {
    let unit = 1u64 << f64::MANTISSA_DIGITS.saturating_sub(mantissa_bits);
    f64::from_bits((real.to_bits() + unit / 2) & !(unit - 1))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::targets::samples::seeded;

    #[test]
    fn prints_no_more_digits_than_the_mantissa_holds() {
        let shown = |real: f64| shortest(round(real, 28), 28);
        assert_eq!(shown(0.1), "0.1");
        assert_eq!(shown(-1.0 / 3.0), "-0.333333334");
        assert_eq!(shown(0.0), "0");
        assert_eq!(shown(268_435_455.0), "268435455");
        assert_eq!(shown(300_000_001.0), "3.00000002e8");
        assert_eq!(shown(1e-10), "1e-10");
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn reads_back(mantissa in -(1i64 << 28)..1 << 28, exponent in -90..35) {
            let real = mantissa as f64 * 2f64.powi(exponent);
            prop_assert_eq!(round(shortest(real, 28).parse().unwrap(), 28), real);
        }
    }
}
