//! Selected code and the runtime, run on the emulator and compared with exact arithmetic.
//!
//! Each case runs with its operands as literals, in cells and in the accumulator, since those
//! select different code.

use proptest::prelude::*;

use super::*;
use crate::address::program::Number;
use crate::passes::code::Representation::{self, Real, Whole};
use crate::passes::code::lay_out::Object;
use crate::passes::code::{Label, Primitive};
use crate::targets::emulator::{Emulator, Event, Fault};
use crate::targets::encode::{Generator, load};
use crate::targets::exact::{self, Bench, COPY, FIRST, FLOATS, Outcome, RESULT, SECOND, WHOLES};
use crate::targets::minsk::tests::{real, whole};
use crate::targets::minsk::word::{MAGNITUDE, SIGN};
use crate::targets::samples::{magnitude, pair, seeded};

/// Where the work cells lie.
const CELLS: Address = 0o7000;

/// Runs actions up to a stop or a printed line, with `words` in the first work cells.
fn run(reals: Reals, actions: &[Action], words: [Word; 2]) -> Result<Minsk, Fault> {
    let mut selector = Selector { reals, ..Selector::default() };
    actions.iter().chain([&Action::Halt]).for_each(|one| selector.action(one, one.destination()));
    for Statement { bits, references, .. } in &mut selector.code.statements {
        references.retain(|&(symbol, factor)| {
            let Symbol::Cell(Cell::Work(index)) = symbol else { return true };
            *bits += (Word::from(CELLS) + index.index() as Word) * factor as Word;
            false
        });
    }
    let mut minsk: Minsk = load(&Object::link(selector.code, Minsk::ARCHITECTURE), None);
    (CELLS..).zip(words).for_each(|(address, word)| minsk.deposit(address, word));
    minsk.jump(crate::targets::minsk::text::START);
    match (0..1000).find_map(|_| minsk.step().break_value()).expect("the run ends") {
        Event::Fault(fault) => Err(fault),
        _ => Ok(minsk),
    }
}

fn printed(reals: Reals, representation: Representation, word: Word) -> String {
    let print = Action::Print { representation, from: FIRST, code: 0 };
    run(reals, &[print], [word, 0]).unwrap().paper(0)
}

impl Bench for Minsk {
    fn outcome(reals: Reals, actions: &[Action], words: [Word; 2]) -> Outcome {
        run(reals, actions, words).map(|minsk| minsk.examine(CELLS + 2))
    }

    fn programs(
        [first, second]: [Operand; 2],
        actions: impl Fn(Operand, Operand) -> Vec<Action>,
    ) -> Vec<Vec<Action>> {
        let copy = |from| vec![Action::Move { from, to: COPY }];
        let in_result =
            |from| vec![Action::Move { from, to: RESULT }, Action::Label(Label::new(9))];
        vec![
            actions(FIRST, SECOND),
            actions(first, SECOND),
            actions(FIRST, second),
            [copy(FIRST), actions(FIRST, SECOND)].concat(),
            [copy(SECOND), actions(FIRST, SECOND)].concat(),
            [in_result(FIRST), actions(RESULT.into(), second)].concat(),
            [in_result(SECOND), actions(FIRST, RESULT.into())].concat(),
        ]
    }

    /// The printer shows no words, so the answer is what a stop finds in the cell.
    fn answer(from: Operand) -> Vec<Action> {
        if from == RESULT.into() {
            return vec![Action::Halt];
        }
        vec![Action::Move { from, to: RESULT }, Action::Halt]
    }

    /// There must be no −0.
    fn checked_whole(word: Word) -> i64 {
        assert_ne!(word, SIGN);
        Self::whole(word)
    }
}

/// The digits must lead back to the word, and be off by no more than a few units of the last.
fn check_printed_real(word: Word) {
    let (line, exact) = (printed(Reals::Float, Real, word), Minsk::real(word));
    let read: f64 = line.parse().unwrap();
    assert_eq!(Minsk::encode(Number::Real(read)), word, "{line} for {exact:e}");
    assert!((read - exact).abs() <= 1e-9 * exact.abs(), "{line} for {exact:e}");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn whole_arithmetic_is_exact_or_stops(words in pair(whole, SIGN, 0)) {
        exact::check_whole_arithmetic::<Minsk>(words);
    }

    #[test]
    fn products_stop_just_past_the_largest_number(factor in magnitude(36)) {
        let largest = MAGNITUDE / factor.max(2);
        for other in [largest, largest + 1] {
            exact::check_whole::<Minsk>(Primitive::Multiply(Whole), [other, factor], |x, y| x * y);
        }
    }

    #[test]
    fn quotients_round_down(dividend in magnitude(36), divisor in magnitude(36)) {
        exact::check_quotients::<Minsk>(dividend, divisor);
    }

    #[test]
    fn operands_of_reals_keep_their_order(words in pair(real, SIGN, 8)) {
        use crate::targets::minsk::{real, word::SIGN};
        let [left, right] = words;
        let outcomes = |primitive| exact::compute::<Minsk>(FLOATS, primitive, words);
        prop_assert_eq!(outcomes(Primitive::Subtract(Real)), [real::add(left, right ^ SIGN); 7]);
        prop_assert_eq!(outcomes(Primitive::Divide), [real::divide(left, right); 7]);
    }

    #[test]
    fn wholes_compare_exactly(words in pair(whole, SIGN, 0)) {
        exact::check_branches::<Minsk>(WHOLES, words);
    }

    #[test]
    fn reals_compare_exactly(words in pair(real, SIGN, 8)) {
        exact::check_branches::<Minsk>(FLOATS, words);
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn floating_gives_the_nearest_real(word in whole()) {
        exact::check_floating::<Minsk>(word);
    }

    #[test]
    fn flooring_is_exact_or_stops(word in real()) {
        exact::check_flooring::<Minsk>(word);
    }

    #[test]
    fn whole_numbers_print_exactly(word in whole()) {
        prop_assert_eq!(printed(Reals::Float, Whole, word), Minsk::whole(word).to_string());
    }

    #[test]
    fn printed_reals_tell_their_word(word in real()) {
        check_printed_real(word);
    }

    #[test]
    fn fractions_print_twelve_exact_digits(word in whole()) {
        let digits = (u128::from(word & MAGNITUDE) * 10u128.pow(12)) >> 36;
        let sign = if word > MAGNITUDE { '-' } else { '+' };
        prop_assert_eq!(printed(Reals::Fixed, Real, word), format!("{sign}0.{digits:012}"));
    }
}

#[test]
fn numbers_print_on_both_sides_of_each_power_of_ten() {
    for power in -19..=18 {
        let nearest = Minsk::encode(Number::Real(10f64.powi(power)));
        [nearest - 0o400, nearest, nearest + 0o400].map(Minsk::real).into_iter().for_each(|real| {
            check_printed_real(Minsk::encode(Number::Real(real)));
        });
    }
    for whole in (0..=10).flat_map(|power| [10u64.pow(power) - 1, 10u64.pow(power)]) {
        assert_eq!(printed(Reals::Float, Whole, whole), whole.to_string());
    }
}

#[test]
fn reals_print_in_one_form_unless_they_are_whole() {
    let line = |real| printed(Reals::Float, Real, Minsk::encode(Number::Real(real)));
    assert_eq!(line(-0.1875), "-1.875000000E-01");
    assert_eq!(line(1234.5), "+1.234500000E+03");
    assert_eq!(line(2f64.powi(40)), "+1.099511628E+12");
    assert_eq!([line(0.0), line(-268_435_455.0)], ["0", "-268435455"]);
}
