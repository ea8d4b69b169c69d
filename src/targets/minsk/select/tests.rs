//! Selected code and the runtime, run on the emulator and compared with exact arithmetic.
//!
//! Each case runs with its operands as literals, in cells and in the accumulator, since those
//! select different code.

use proptest::prelude::*;

use super::*;
use crate::address::program::{Number, Relation};
use crate::passes::code::Representation::{self, Real, Whole};
use crate::passes::code::lay_out::Object;
use crate::passes::code::{Primitive, Work};
use crate::targets::emulator::{Emulator, Event, Fault};
use crate::targets::encode::{Generator, load};
use crate::targets::minsk::tests::{real, whole};
use crate::targets::minsk::word::{MAGNITUDE, SIGN};
use crate::targets::samples::{magnitude, pair, seeded};

const FIRST: Operand = Operand::Cell(Cell::Work(Work::new(0)));
const SECOND: Operand = Operand::Cell(Cell::Work(Work::new(1)));
const RESULT: Cell = Cell::Work(Work::new(2));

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

fn result(actions: &[Action], words: [Word; 2]) -> Result<Word, Fault> {
    run(Reals::Float, actions, words).map(|minsk| minsk.examine(CELLS + 2))
}

fn printed(reals: Reals, representation: Representation, word: Word) -> String {
    let print = Action::Print { representation, from: FIRST, code: 0 };
    run(reals, &[print], [word, 0]).unwrap().paper(0)
}

/// The result of actions on two operands, which must be the same however those are given.
fn outcome(
    representation: Representation,
    words: [Word; 2],
    actions: impl Fn(Operand, Operand) -> Vec<Action>,
) -> Result<Word, Fault> {
    let [first, second] = words.map(|word| match representation {
        Whole => Operand::whole(Minsk::whole(word)),
        Real => Operand::real(Minsk::real(word)),
    });
    let after_move = |from, to, rest| [vec![Action::Move { from, to }], rest].concat();
    let in_result =
        |from| [Action::Move { from, to: RESULT }, Action::Label(Label::new(9))].to_vec();
    let plain = result(&actions(FIRST, SECOND), words);
    for actions in [
        actions(first, SECOND),
        actions(FIRST, second),
        after_move(FIRST, Cell::Work(Work::new(3)), actions(FIRST, SECOND)),
        after_move(SECOND, Cell::Work(Work::new(3)), actions(FIRST, SECOND)),
        [in_result(FIRST), actions(RESULT.into(), second)].concat(),
        [in_result(SECOND), actions(FIRST, RESULT.into())].concat(),
    ] {
        assert_eq!(result(&actions, words), plain, "{actions:?}");
    }
    plain
}

fn compute(of: Representation, primitive: Primitive, words: [Word; 2]) -> Result<Word, Fault> {
    outcome(of, words, |left, right| vec![Action::Compute { primitive, left, right, to: RESULT }])
}

/// The one word for a whole number, if it fits.
fn word_for(exact: i128) -> Result<Word, Fault> {
    let fits = exact.unsigned_abs() <= MAGNITUDE.into();
    if fits { Ok(Minsk::encode(Number::Whole(exact as i64))) } else { Err(Fault::Overflow) }
}

fn check_whole(primitive: Primitive, words: [Word; 2], exact: fn(i128, i128) -> i128) {
    let [left, right] = words.map(|word| Minsk::whole(word).into());
    assert_eq!(compute(Whole, primitive, words), word_for(exact(left, right)), "{primitive:?}");
}

fn check_branches(representation: Representation, words: [Word; 2], values: [f64; 2]) {
    let [target, end] = [Label::new(0), Label::new(1)];
    let set = |value| Action::Move { from: Operand::whole(value), to: RESULT };
    for (relation, _) in Relation::SPELLINGS {
        let taken = outcome(representation, words, |left, right| {
            let branch = Action::Branch { representation, left, relation, right, target };
            vec![
                branch,
                set(0),
                Action::Jump(end),
                Action::Label(target),
                set(1),
                Action::Label(end),
            ]
        });
        let holds = relation.holds(values[0].partial_cmp(&values[1]).unwrap());
        assert_eq!(taken, Ok(holds.into()), "{relation:?} of {values:?}");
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
        check_whole(Primitive::Add(Whole), words, |left, right| left + right);
        check_whole(Primitive::Subtract(Whole), words, |left, right| left - right);
        check_whole(Primitive::Multiply(Whole), words, |left, right| left * right);
    }

    #[test]
    fn products_stop_just_past_the_largest_number(factor in magnitude(36)) {
        let largest = MAGNITUDE / factor.max(2);
        for other in [largest, largest + 1] {
            check_whole(Primitive::Multiply(Whole), [other, factor], |left, right| left * right);
        }
    }

    #[test]
    fn quotients_round_down(dividend in magnitude(36), divisor in magnitude(36)) {
        let divisor = divisor.max(1);
        let multiple = dividend / divisor * divisor;
        for dividend in [dividend, multiple, multiple.saturating_sub(1)] {
            check_whole(Primitive::Quotient, [dividend, divisor], |left, right| left / right);
        }
    }

    #[test]
    fn operands_of_reals_keep_their_order(words in pair(real, SIGN, 8)) {
        use crate::targets::minsk::{real, word::SIGN};
        let [left, right] = words;
        prop_assert_eq!(compute(Real, Primitive::Subtract(Real), words), real::add(left, right ^ SIGN));
        prop_assert_eq!(compute(Real, Primitive::Divide, words), real::divide(left, right));
    }

    #[test]
    fn wholes_compare_exactly(words in pair(whole, SIGN, 0)) {
        check_branches(Whole, words, words.map(|word| Minsk::whole(word) as f64));
    }

    #[test]
    fn reals_compare_exactly(words in pair(real, SIGN, 8)) {
        check_branches(Real, words, words.map(Minsk::real));
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn floating_gives_the_nearest_real(word in whole()) {
        let nearest = Minsk::encode(Number::Real(Minsk::whole(word) as f64));
        prop_assert_eq!(result(&[Action::Float { from: FIRST, to: RESULT }], [word, 0]), Ok(nearest));
    }

    #[test]
    fn flooring_is_exact_or_stops(word in real()) {
        let floored = result(&[Action::Floor { from: FIRST, to: RESULT }], [word, 0]);
        prop_assert_eq!(floored, word_for(Minsk::real(word).floor() as i128));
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
