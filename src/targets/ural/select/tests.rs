//! Selected code and the runtime, run on the emulator and compared with exact arithmetic.
//!
//! Each case runs with its operands as literals and in cells, since those select different code.

use proptest::prelude::*;

use super::*;
use crate::address::program::{Number, Relation};
use crate::passes::code::Representation::{self, Real, Whole};
use crate::passes::code::lay_out::Object;
use crate::passes::code::{Primitive, Work};
use crate::targets::emulator::{Emulator, Event, Fault};
use crate::targets::encode::{Generator, load};
use crate::targets::samples::{magnitude, pair, seeded};
use crate::targets::ural::word::{MAGNITUDE, SIGN, signed};

const LARGEST_WHOLE: i64 = (1 << 34) - 1;
const RESULT: Cell = Cell::Work(Work::new(2));

type Outcome = Result<Word, Fault>;

/// Runs actions up to their first print, with `words` in the first work cells.
fn run(actions: &[Action], words: [Word; 2]) -> Outcome {
    let mut selector = Selector::default();
    actions.iter().for_each(|action| selector.action(action));
    let statements = selector.code.statements.iter_mut();
    for (symbol, _) in statements.flat_map(|statement| &mut statement.references) {
        if let Symbol::Cell(Cell::Work(index)) = *symbol {
            *symbol = Symbol::Constant(words[index]);
        }
    }
    let mut ural: Ural = load(&Object::link(selector.code, Ural::ARCHITECTURE), None);
    match (0..100).find_map(|_| ural.step().break_value()) {
        Some(Event::Print(word)) => Ok(word),
        Some(Event::Fault(fault)) => Err(fault),
        other => panic!("the run ended with {other:?}"),
    }
}

fn print(from: Operand) -> Action {
    Action::Print { representation: Whole, from, code: 0 }
}

/// The outcome of actions on two operands, for each way in which those can be given.
fn outcomes(
    representation: Representation,
    words: [Word; 2],
    actions: impl Fn(Operand, Operand) -> Vec<Action>,
) -> Vec<Outcome> {
    let [left, right] = [0, 1].map(|index| Operand::from(Cell::Work(Work::new(index))));
    let [left_literal, right_literal] = words.map(|word| match representation {
        Whole => Operand::whole(Ural::whole(word)),
        Real => Operand::real(Ural::real(word)),
    });
    let right_is_held = vec![Action::Move { from: right, to: Cell::Work(Work::new(3)) }];
    let programs = [
        actions(left, right),
        actions(left_literal, right),
        actions(left, right_literal),
        [right_is_held, actions(left, right)].concat(),
    ];
    programs.iter().map(|actions| run(actions, words)).collect()
}

fn compute(representation: Representation, primitive: Primitive, words: [Word; 2]) -> Vec<Outcome> {
    outcomes(representation, words, |left, right| {
        vec![Action::Compute { primitive, left, right, to: RESULT }, print(RESULT.into())]
    })
}

fn convert(action: fn(Operand, Cell) -> Action, word: Word) -> Outcome {
    run(&[action(Cell::Work(Work::new(0)).into(), RESULT), print(RESULT.into())], [word, 0])
}

fn whole_if_it_fits(exact: i128) -> Result<i64, Fault> {
    i64::try_from(exact).ok().filter(|whole| whole.abs() <= LARGEST_WHOLE).ok_or(Fault::Overflow)
}

/// The whole number in a word, whose spare bit must be clear.
fn as_whole(word: Word) -> i64 {
    assert_eq!(word & 1, 0);
    Ural::whole(word)
}

fn check_whole(primitive: Primitive, words: [Word; 2], exact: fn(i128, i128) -> i128) {
    let [left, right] = words.map(|word| Ural::whole(word).into());
    for outcome in compute(Whole, primitive, words) {
        let expected = whole_if_it_fits(exact(left, right));
        assert_eq!(outcome.map(as_whole), expected, "{left} {primitive:?} {right}");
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
    for outcome in compute(Real, primitive, words) {
        match outcome {
            _ if primitive == Primitive::Divide && right == 0.0 => {
                assert_eq!(outcome, Err(Fault::DivisionByZero));
            }
            _ => check_real(outcome, exact(left, right)),
        }
    }
}

fn check_branches(representation: Representation, words: [Word; 2], values: [f64; 2]) {
    for (relation, _) in Relation::SPELLINGS {
        let taken = relation.holds(values[0].partial_cmp(&values[1]).unwrap());
        let target = Label::new(0);
        for outcome in outcomes(representation, words, |left, right| {
            let branch = Action::Branch { representation, left, relation, right, target };
            vec![branch, print(Operand::whole(0)), Action::Label(target), print(Operand::whole(1))]
        }) {
            assert_eq!(outcome.map(as_whole), Ok(taken.into()), "{relation:?} of {values:?}");
        }
    }
}

fn whole() -> impl Strategy<Value = Word> {
    (any::<bool>(), magnitude(34)).prop_map(|(negative, whole)| signed(negative, whole << 1))
}

/// Not below zero, but perhaps −0.
fn natural() -> impl Strategy<Value = Word> {
    whole().prop_map(|word| if word == SIGN { word } else { word & MAGNITUDE })
}

fn real() -> impl Strategy<Value = Word> {
    let exponent = prop_oneof![-63..=63, -3..=3, 26..=36, -63..=-61, 61..=63];
    let mantissa = prop_oneof![0..1u64 << 27, magnitude(27)];
    let other = (any::<bool>(), mantissa, exponent).prop_map(|(negative, mantissa, exponent)| {
        let value = (mantissa | 1 << 27) as f64 * 2f64.powi(exponent - 28);
        Ural::encode(Number::Real(if negative { -value } else { value }))
    });
    prop_oneof![1 => Just(0), 1 => Just(SIGN), 18 => other]
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn whole_arithmetic_is_exact_or_stops(words in pair(whole, SIGN, 1)) {
        check_whole(Primitive::Add(Whole), words, |left, right| left + right);
        check_whole(Primitive::Subtract(Whole), words, |left, right| left - right);
        check_whole(Primitive::Multiply(Whole), words, |left, right| left * right);
    }

    #[test]
    fn quotients_round_down(dividend in natural(), divisor in magnitude(34)) {
        let divisor = divisor.max(1) << 1;
        let multiple = (dividend & MAGNITUDE) / divisor * divisor;
        for dividend in [dividend, multiple, multiple.saturating_sub(2)] {
            check_whole(Primitive::Quotient, [dividend, divisor], |left, right| left / right);
        }
    }

    #[test]
    fn logic_ignores_the_sign_of_zero(words in [natural(), natural()]) {
        check_whole(Primitive::And, words, |left, right| left & right);
        check_whole(Primitive::Or, words, |left, right| left | right);
        check_whole(Primitive::Xor, words, |left, right| left ^ right);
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
    fn wholes_compare_exactly(words in pair(whole, SIGN, 1)) {
        check_branches(Whole, words, words.map(|word| Ural::whole(word) as f64));
    }

    #[test]
    fn reals_compare_exactly(words in pair(real, SIGN, 7)) {
        check_branches(Real, words, words.map(Ural::real));
    }

    #[test]
    fn floating_gives_the_nearest_real(word in whole()) {
        let nearest = Ural::encode(Number::Real(Ural::whole(word) as f64));
        prop_assert_eq!(convert(|from, to| Action::Float { from, to }, word), Ok(nearest));
    }

    #[test]
    fn flooring_is_exact_or_stops(word in real()) {
        let floored = convert(|from, to| Action::Floor { from, to }, word);
        prop_assert_eq!(floored.map(as_whole), whole_if_it_fits(Ural::real(word).floor() as i128));
    }

    #[test]
    fn encoding_a_real_is_off_by_half_a_digit_at_most(real in 0.5..1.0f64, exponent in -63..=62) {
        let scale = 2f64.powi(exponent);
        let encoded = Ural::real(Ural::encode(Number::Real(-real * scale)));
        prop_assert!((encoded / scale + real).abs() <= 0.5f64.powi(29));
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
