//! Selected code and the runtime, run on the emulator and compared with exact arithmetic.
//!
//! Each case runs with its operands as literals, in cells and as the results of the action before,
//! since those select different code.

use proptest::prelude::*;

use super::*;
use crate::address::program::{Number, Relation};
use crate::passes::code::Representation::{self, Real, Whole};
use crate::passes::code::lay_out::Object;
use crate::passes::code::{Literal, Primitive, Work};
use crate::targets::emulator::{Emulator, Event, Fault};
use crate::targets::encode::{Generator, load};
use crate::targets::kiev::word::{MAGNITUDE, signed};
use crate::targets::samples::{magnitude, pair, seeded};

const RESULT: Cell = Cell::Work(Work::new(2));
const COPY: Cell = Cell::Work(Work::new(3));

/// The lowest bit of a real's mantissa.
const LAST_DIGIT: Word = 1 << 8;

type Outcome = Result<Word, Fault>;

/// How a case holds its operands.
type Kind = (Representation, Reals);

const WHOLES: Kind = (Whole, Reals::Float);
const FLOATS: Kind = (Real, Reals::Float);
const FRACTIONS: Kind = (Real, Reals::Fixed);

/// Runs actions up to their first print, with `words` in the first work cells.
fn run(reals: Reals, actions: &[Action], words: [Word; 2]) -> Outcome {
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
    let mut kiev: Kiev = load(&Object::link(selector.code, Kiev::ARCHITECTURE), None);
    kiev.jump(1);
    match (0..40).find_map(|_| kiev.step().break_value()) {
        Some(Event::PrintCells { first, .. }) => Ok(kiev.examine(first)),
        Some(Event::Fault(fault)) => Err(fault),
        other => panic!("the run ended with {other:?}"),
    }
}

fn print(from: Operand) -> Action {
    Action::Print { representation: Whole, from, code: 0 }
}

fn number(kind: Kind, word: Word) -> Number {
    match kind {
        FLOATS => Number::Real(Kiev::real(word)),
        FRACTIONS => Number::Real(Kiev::fraction(word)),
        _ => Number::Whole(Kiev::whole(word)),
    }
}

/// The outcome of actions on two operands, for each way in which those can be given.
fn outcomes(
    kind: Kind,
    words: [Word; 2],
    actions: impl Fn(Operand, Operand) -> Vec<Action>,
) -> Vec<Outcome> {
    let [left, right] = [0, 1].map(|index| Operand::from(Cell::Work(Work::new(index))));
    let literals = words.map(|word| Operand::Literal(Literal::Number(number(kind, word))));
    let copy = |from| vec![Action::Move { from, to: COPY }];
    let programs = [
        actions(left, right),
        actions(literals[0], right),
        actions(left, literals[1]),
        actions(literals[0], literals[1]),
        [copy(left), actions(COPY.into(), right)].concat(),
        [copy(right), actions(left, COPY.into())].concat(),
    ];
    programs.iter().map(|actions| run(kind.1, actions, words)).collect()
}

fn compute(kind: Kind, primitive: Primitive, words: [Word; 2]) -> Vec<Outcome> {
    outcomes(kind, words, |left, right| {
        vec![Action::Compute { primitive, left, right, to: RESULT }, print(RESULT.into())]
    })
}

fn convert(action: fn(Operand, Cell) -> Action, word: Word) -> Outcome {
    run(
        Reals::Float,
        &[action(Cell::Work(Work::new(0)).into(), RESULT), print(RESULT.into())],
        [word, 0],
    )
}

fn whole_if_it_fits(exact: i128) -> Result<i64, Fault> {
    if exact.unsigned_abs() <= MAGNITUDE.into() { Ok(exact as i64) } else { Err(Fault::Overflow) }
}

fn check_whole(primitive: Primitive, words: [Word; 2], exact: fn(i128, i128) -> i128) {
    let [left, right] = words.map(|word| Kiev::whole(word).into());
    for outcome in compute(WHOLES, primitive, words) {
        let expected = whole_if_it_fits(exact(left, right));
        assert_eq!(outcome.map(Kiev::whole), expected, "{left} {primitive:?} {right}");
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
    for outcome in compute(FLOATS, primitive, words) {
        assert!(expected.contains(&outcome), "{outcome:?} for {left:e} {primitive:?} {right:e}");
    }
}

fn check_branches(kind: Kind, words: [Word; 2]) {
    let values = words.map(|word| number(kind, word).as_f64());
    for (relation, _) in Relation::SPELLINGS {
        let taken = relation.holds(values[0].partial_cmp(&values[1]).unwrap());
        let (representation, target) = (kind.0, Label::new(0));
        for outcome in outcomes(kind, words, |left, right| {
            let branch = Action::Branch { representation, left, relation, right, target };
            vec![branch, print(Operand::whole(0)), Action::Label(target), print(Operand::whole(1))]
        }) {
            assert_eq!(outcome, Ok(taken.into()), "{relation:?} of {values:?}");
        }
    }
}

fn whole() -> impl Strategy<Value = Word> {
    (any::<bool>(), magnitude(40)).prop_map(|(negative, whole)| signed(negative, whole))
}

/// Not below zero, but perhaps −0.
fn natural() -> impl Strategy<Value = Word> {
    whole().prop_map(|word| if word == SIGN { word } else { word & MAGNITUDE })
}

fn real() -> impl Strategy<Value = Word> {
    let exponent = prop_oneof![-127..=127, -3..=3, 30..=42, -127..=-125, 125..=127];
    let mantissa = prop_oneof![0..1u64 << 31, magnitude(31)];
    let other = (any::<bool>(), mantissa, exponent).prop_map(|(negative, mantissa, exponent)| {
        let value = (mantissa | 1 << 31) as f64 * 2f64.powi(exponent - 32);
        Kiev::encode(Number::Real(if negative { -value } else { value }))
    });
    prop_oneof![1 => Just(0), 1 => Just(SIGN), 18 => other]
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn whole_arithmetic_is_exact_or_stops(words in pair(whole, SIGN, 0)) {
        check_whole(Primitive::Add(Whole), words, |left, right| left + right);
        check_whole(Primitive::Subtract(Whole), words, |left, right| left - right);
        check_whole(Primitive::Multiply(Whole), words, |left, right| left * right);
    }

    #[test]
    fn a_product_overflows_only_past_the_largest_word(factor in magnitude(40), sign in 0..=1u64) {
        let most = MAGNITUDE / factor.max(2);
        for other in [most, most + 1] {
            check_whole(Primitive::Multiply(Whole), [other, sign * SIGN + factor], |x, y| x * y);
        }
    }

    #[test]
    fn quotients_round_down(dividend in natural(), divisor in magnitude(40)) {
        let divisor = divisor.max(1);
        let multiple = (dividend & MAGNITUDE) / divisor * divisor;
        for dividend in [dividend, multiple, multiple.saturating_sub(1)] {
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
    fn quotients_of_fractions_keep_their_digits(words in pair(whole, SIGN, 0)) {
        let [left, right] = words.map(Kiev::fraction);
        for outcome in compute(FRACTIONS, Primitive::Divide, words) {
            match outcome.map(Kiev::fraction) {
                Ok(quotient) => assert!((quotient - left / right).abs() <= 0.5f64.powi(38)),
                Err(Fault::DivisionByZero) => assert_eq!(right, 0.0),
                Err(_) => assert!(left.abs() >= right.abs() && right != 0.0),
            }
        }
    }

    #[test]
    fn wholes_and_fractions_compare_exactly(words in pair(whole, SIGN, 0)) {
        check_branches(WHOLES, words);
        check_branches(FRACTIONS, words);
    }

    #[test]
    fn reals_compare_exactly(words in pair(real, SIGN, LAST_DIGIT.ilog2())) {
        check_branches(FLOATS, words);
    }

    #[test]
    fn floating_gives_the_nearest_real(word in whole()) {
        let nearest = Kiev::encode(Number::Real(Kiev::whole(word) as f64));
        prop_assert_eq!(convert(|from, to| Action::Float { from, to }, word), Ok(nearest));
    }

    #[test]
    fn flooring_is_exact_or_stops(word in real()) {
        let floored = convert(|from, to| Action::Floor { from, to }, word).map(Kiev::whole);
        prop_assert_eq!(floored, whole_if_it_fits(Kiev::real(word).floor() as i128));
    }

    #[test]
    fn encoding_is_off_by_half_a_digit_at_most(real in 0.5..1.0f64, exponent in -127..=126) {
        let scale = 2f64.powi(exponent);
        let encoded = Kiev::real(Kiev::encode(Number::Real(-real * scale)));
        prop_assert!((encoded / scale + real).abs() <= 0.5f64.powi(33));
    }
}

#[test]
fn rounding_carries_into_the_exponent_and_past_it() {
    let encode = |real| Kiev::encode(Number::Real(real));
    let below_one = 1.0 - 0.5f64.powi(32);
    for (exponent, expected) in [(0, Ok(encode(1.0))), (127, Err(Fault::Overflow))] {
        let words = [below_one, 0.5f64.powi(33)].map(|real| encode(real * 2f64.powi(exponent)));
        assert_eq!(compute(FLOATS, Primitive::Add(Real), words), [expected; 6]);
    }
}

#[test]
fn reals_have_the_format_of_the_manual() {
    assert_eq!(Kiev::encode(Number::Real(5.0)), 0o12_0000_0000_0203);
    assert_eq!(Kiev::encode(Number::Real(-0.1875)), 0o34_0000_0000_0176);
    assert_eq!(Kiev::encode(Number::Real(1e-39)), 0);
}
