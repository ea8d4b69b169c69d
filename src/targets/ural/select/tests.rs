//! Selected code and the runtime, run on the emulator and compared with exact arithmetic.
//!
//! Each case runs with its operands as literals and in cells, since those select different code.

use proptest::prelude::*;

use super::*;
use crate::address::program::Number;
use crate::passes::code::Representation::{Real, Whole};
use crate::passes::code::lay_out::Object;
use crate::targets::emulator::{Emulator, Event, Fault};
use crate::targets::encode::{Generator, load};
use crate::targets::exact::{self, Bench, COPY, FIRST, FLOATS, Outcome, RESULT, SECOND, WHOLES};
use crate::targets::samples::{magnitude, natural, pair, real_with, seeded, whole};
use crate::targets::ural::word::SIGN;

impl Bench for Ural {
    fn outcome(reals: Reals, actions: &[Action], words: [Word; 2]) -> Outcome {
        let mut selector = Selector { reals, ..Selector::default() };
        actions.iter().for_each(|action| selector.action(action));
        let statements = selector.code.statements.iter_mut();
        for (symbol, _) in statements.flat_map(|statement| &mut statement.references) {
            if let Symbol::Cell(Cell::Work(index)) = *symbol {
                *symbol = Symbol::Constant(words[index]);
            }
        }
        let mut ural: Self = load(&Object::link(selector.code, Self::ARCHITECTURE), None);
        match (0..100).find_map(|_| ural.step().break_value()) {
            Some(Event::Print(word)) => Ok(word),
            Some(Event::Fault(fault)) => Err(fault),
            other => panic!("the run ended with {other:?}"),
        }
    }

    fn programs(
        [first, second]: [Operand; 2],
        actions: impl Fn(Operand, Operand) -> Vec<Action>,
    ) -> Vec<Vec<Action>> {
        let second_is_held = vec![Action::Move { from: SECOND, to: COPY }];
        vec![
            actions(FIRST, SECOND),
            actions(first, SECOND),
            actions(FIRST, second),
            [second_is_held, actions(FIRST, SECOND)].concat(),
        ]
    }

    /// The spare bit must be clear.
    fn checked_whole(word: Word) -> i64 {
        assert_eq!(word & 1, 0);
        Self::whole(word)
    }
}

/// A result is the nearest real, except that the machine's own rounding to 35 bits may tip a
/// near tie. A double has 25 bits more than a mantissa, so it stands in for the exact value.
fn check_real(outcome: Outcome, exact: f64) {
    let rounded = |nudge: f64| {
        let value = exact * (1.0 + nudge * 0.5f64.powi(33));
        let overflows = value.abs() >= 2f64.powi(63) - 2f64.powi(34);
        if overflows { Err(Fault::Overflow) } else { Ok(Ural::encode(Number::Real(value))) }
    };
    let outcome = outcome.map(|word| if word == SIGN { 0 } else { word });
    assert!([rounded(-1.0), rounded(1.0)].contains(&outcome), "{outcome:?} for {exact:e}");
}

fn check_reals(primitive: Primitive, words: [Word; 2], exact: fn(f64, f64) -> f64) {
    let [left, right] = words.map(Ural::real);
    for outcome in exact::compute::<Ural>(FLOATS, primitive, words) {
        match outcome {
            _ if primitive == Primitive::Divide && right == 0.0 => {
                assert_eq!(outcome, Err(Fault::DivisionByZero));
            }
            _ => check_real(outcome, exact(left, right)),
        }
    }
}

fn real() -> impl Strategy<Value = Word> {
    real_with::<Ural>(prop_oneof![-63..=63, -3..=3, 26..=36, -63..=-61, 61..=63])
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn whole_arithmetic_is_exact_or_stops(words in pair(whole::<Ural>, SIGN, 1)) {
        exact::check_whole_arithmetic::<Ural>(words);
    }

    #[test]
    fn quotients_round_down(dividend in natural::<Ural>(), divisor in magnitude(34)) {
        exact::check_quotients::<Ural>(dividend, divisor);
    }

    #[test]
    fn logic_ignores_the_sign_of_zero(words in [natural::<Ural>(), natural::<Ural>()]) {
        exact::check_logic::<Ural>(words);
    }

    #[test]
    fn sums_of_reals_are_nearest(words in pair(real, SIGN, 7)) {
        check_reals(Primitive::Add(Real), words, |left, right| left + right);
        check_reals(Primitive::Subtract(Real), words, |left, right| left - right);
    }

    #[test]
    fn products_and_quotients_of_reals_are_nearest(words in pair(real, SIGN, 7)) {
        check_reals(Primitive::Multiply(Real), words, |left, right| left * right);
        check_reals(Primitive::Divide, words, |left, right| left / right);
    }

    #[test]
    fn wholes_compare_exactly(words in pair(whole::<Ural>, SIGN, 1)) {
        exact::check_branches::<Ural>(WHOLES, words);
    }

    #[test]
    fn reals_compare_exactly(words in pair(real, SIGN, 7)) {
        exact::check_branches::<Ural>(FLOATS, words);
    }

    #[test]
    fn floating_gives_the_nearest_real(word in whole::<Ural>()) {
        exact::check_floating::<Ural>(word);
    }

    #[test]
    fn flooring_is_exact_or_stops(word in real()) {
        exact::check_flooring::<Ural>(word);
    }

    #[test]
    fn encoding_a_real_is_off_by_half_a_digit_at_most(real in 0.5..1.0f64, exponent in -63..=62) {
        exact::check_encoding::<Ural>(real, exponent);
    }
}

#[test]
fn reals_have_the_format_of_the_book() {
    assert_eq!(Ural::encode(Number::Real(5.0)), 0o240000000003);
    assert_eq!(Ural::encode(Number::Real(-0.1875)), 0o700000000102);
    assert_eq!(Ural::encode(Number::Real(1e-30)), 0);
}

#[test]
fn only_the_routines_in_use_are_linked() {
    let words = |primitive| {
        let mut selector = Selector::default();
        let [left, right] = [Operand::whole(1), Operand::whole(1)];
        selector.action(&Action::Compute { primitive, left, right, to: RESULT });
        let ural: Ural = load(&Object::link(selector.code, Ural::ARCHITECTURE), None);
        (0..0o4000).rfind(|&address| ural.examine(address) != 0).unwrap() + 1
    };
    // Two instructions and one long constant.
    assert_eq!(words(Primitive::Add(Whole)), 4);
    assert!(words(Primitive::Multiply(Whole)) < 40);
}
