//! Selected code and the runtime, run on the emulator and compared with exact arithmetic.
//!
//! Each case runs with its operands as literals, in cells and as the results of the action before,
//! since those select different code.

use proptest::prelude::*;

use super::*;
use crate::address::program::Number;
use crate::passes::code::Primitive;
use crate::passes::code::Representation::{Real, Whole};
use crate::passes::code::lay_out::Object;
use crate::targets::emulator::{Emulator, Event, Fault};
use crate::targets::encode::{Generator, load};
use crate::targets::exact::{
    self, Bench, COPY, FIRST, FLOATS, FRACTIONS, Outcome, RESULT, SECOND, WHOLES,
};
use crate::targets::kiev::word::MAGNITUDE;
use crate::targets::samples::{magnitude, natural, pair, real_with, seeded, whole};

/// The lowest bit of a real's mantissa.
const LAST_DIGIT: Word = 1 << 8;

impl Bench for Kiev {
    fn outcome(reals: Reals, actions: &[Action], words: [Word; 2]) -> Outcome {
        let mut selector = Selector { reals, ..Selector::default() };
        for (index, action) in actions.iter().enumerate() {
            let reader = actions.get(index + 1).filter(|_| action.destination() == Some(COPY));
            selector.action(action, reader);
        }
        let statements = selector.code.statements.iter_mut();
        for (symbol, _) in statements.flat_map(|statement| &mut statement.references) {
            *symbol = match *symbol {
                Symbol::Cell(RESULT | COPY) => Symbol::Scratch("result"),
                Symbol::Cell(Cell::Work(index)) => Symbol::Constant(words[index]),
                other => other,
            };
        }
        let mut kiev: Self = load(&Object::link(selector.code, Self::ARCHITECTURE), None);
        kiev.jump(1);
        match (0..40).find_map(|_| kiev.step().break_value()) {
            Some(Event::PrintCells { first, .. }) => Ok(kiev.examine(first)),
            Some(Event::Fault(fault)) => Err(fault),
            other => panic!("the run ended with {other:?}"),
        }
    }

    fn programs(
        [first, second]: [Operand; 2],
        actions: impl Fn(Operand, Operand) -> Vec<Action>,
    ) -> Vec<Vec<Action>> {
        let copy = |from| vec![Action::Move { from, to: COPY }];
        vec![
            actions(FIRST, SECOND),
            actions(first, SECOND),
            actions(FIRST, second),
            actions(first, second),
            [copy(FIRST), actions(COPY.into(), SECOND)].concat(),
            [copy(SECOND), actions(FIRST, COPY.into())].concat(),
        ]
    }
}

/// A result is the nearest real, except that the machine's own errors, of 1/32 of the last digit
/// at most, may tip a near tie. A double has 21 bits more, so it stands in for the exact value.
fn check_reals(primitive: Primitive, words: [Word; 2], exact: fn(f64, f64) -> f64) {
    let [left, right] = words.map(Kiev::real);
    let exact = exact(left, right);
    let rounded = |nudge: f64| {
        let value = exact + nudge * 2f64.powf(exact.abs().log2().floor() - 36.0);
        let overflows = value.abs() >= 2f64.powi(127) - 2f64.powi(94);
        if overflows { Err(Fault::Overflow) } else { Ok(Kiev::encode(Number::Real(value))) }
    };
    let expected = match primitive {
        Primitive::Divide if right == 0.0 => [Err(Fault::DivisionByZero); 2],
        _ => [rounded(-1.0), rounded(1.0)],
    };
    for outcome in exact::compute::<Kiev>(FLOATS, primitive, words) {
        assert!(expected.contains(&outcome), "{outcome:?} for {left:e} {primitive:?} {right:e}");
    }
}

fn real() -> impl Strategy<Value = Word> {
    real_with::<Kiev>(prop_oneof![-127..=127, -3..=3, 30..=42, -127..=-125, 125..=127])
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn whole_arithmetic_is_exact_or_stops(words in pair(whole::<Kiev>, SIGN, 0)) {
        exact::check_whole_arithmetic::<Kiev>(words);
    }

    #[test]
    fn a_product_overflows_only_past_the_largest_word(factor in magnitude(40), sign in 0..=1u64) {
        let most = MAGNITUDE / factor.max(2);
        for other in [most, most + 1] {
            let words = [other, sign * SIGN + factor];
            exact::check_whole::<Kiev>(Primitive::Multiply(Whole), words, |x, y| x * y);
        }
    }

    #[test]
    fn quotients_round_down(dividend in natural::<Kiev>(), divisor in magnitude(40)) {
        exact::check_quotients::<Kiev>(dividend, divisor);
    }

    #[test]
    fn logic_ignores_the_sign_of_zero(words in [natural::<Kiev>(), natural::<Kiev>()]) {
        exact::check_logic::<Kiev>(words);
    }

    #[test]
    fn sums_of_reals_are_nearest(words in pair(real, SIGN, LAST_DIGIT.ilog2())) {
        check_reals(Primitive::Add(Real), words, |left, right| left + right);
        check_reals(Primitive::Subtract(Real), words, |left, right| left - right);
    }

    #[test]
    fn products_and_quotients_of_reals_are_nearest(words in pair(real, SIGN, LAST_DIGIT.ilog2())) {
        check_reals(Primitive::Multiply(Real), words, |left, right| left * right);
        check_reals(Primitive::Divide, words, |left, right| left / right);
    }

    #[test]
    fn quotients_of_fractions_keep_their_digits(words in pair(whole::<Kiev>, SIGN, 0)) {
        let [left, right] = words.map(Kiev::fraction);
        for outcome in exact::compute::<Kiev>(FRACTIONS, Primitive::Divide, words) {
            match outcome.map(Kiev::fraction) {
                Ok(quotient) => assert!((quotient - left / right).abs() <= 0.5f64.powi(38)),
                Err(Fault::DivisionByZero) => assert_eq!(right, 0.0),
                Err(_) => assert!(left.abs() >= right.abs() && right != 0.0),
            }
        }
    }

    #[test]
    fn wholes_and_fractions_compare_exactly(words in pair(whole::<Kiev>, SIGN, 0)) {
        exact::check_branches::<Kiev>(WHOLES, words);
        exact::check_branches::<Kiev>(FRACTIONS, words);
    }

    #[test]
    fn reals_compare_exactly(words in pair(real, SIGN, LAST_DIGIT.ilog2())) {
        exact::check_branches::<Kiev>(FLOATS, words);
    }

    #[test]
    fn floating_gives_the_nearest_real(word in whole::<Kiev>()) {
        exact::check_floating::<Kiev>(word);
    }

    #[test]
    fn flooring_is_exact_or_stops(word in real()) {
        exact::check_flooring::<Kiev>(word);
    }

    #[test]
    fn encoding_is_off_by_half_a_digit_at_most(real in 0.5..1.0f64, exponent in -127..=126) {
        exact::check_encoding::<Kiev>(real, exponent);
    }
}

#[test]
fn rounding_carries_into_the_exponent_and_past_it() {
    let encode = |real| Kiev::encode(Number::Real(real));
    let below_one = 1.0 - 0.5f64.powi(32);
    for (exponent, expected) in [(0, Ok(encode(1.0))), (127, Err(Fault::Overflow))] {
        let words = [below_one, 0.5f64.powi(33)].map(|real| encode(real * 2f64.powi(exponent)));
        assert_eq!(exact::compute::<Kiev>(FLOATS, Primitive::Add(Real), words), [expected; 6]);
    }
}

#[test]
fn reals_have_the_format_of_the_manual() {
    assert_eq!(Kiev::encode(Number::Real(5.0)), 0o12_0000_0000_0203);
    assert_eq!(Kiev::encode(Number::Real(-0.1875)), 0o34_0000_0000_0176);
    assert_eq!(Kiev::encode(Number::Real(1e-39)), 0);
}
