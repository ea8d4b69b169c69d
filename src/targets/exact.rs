//! Checks of selected code and the runtime: they run on the emulator, beside exact arithmetic.
//!
//! Each case runs with its operands given in several ways, since those select different code.

use super::emulator::{Fault, Word};
use super::encode::Generator;
use crate::address::program::{Number, Relation};
use crate::passes::code::Representation::{self, Real, Whole};
use crate::passes::code::{Action, Cell, Label, Literal, Operand, Primitive, Reals, Work};

pub const FIRST: Operand = Operand::Cell(Cell::Work(Work::new(0)));
pub const SECOND: Operand = Operand::Cell(Cell::Work(Work::new(1)));
pub const RESULT: Cell = Cell::Work(Work::new(2));
pub const COPY: Cell = Cell::Work(Work::new(3));

pub type Outcome = Result<Word, Fault>;

/// How a case holds its operands.
pub type Kind = (Representation, Reals);

pub const WHOLES: Kind = (Whole, Reals::Float);
pub const FLOATS: Kind = (Real, Reals::Float);
pub const FRACTIONS: Kind = (Real, Reals::Fixed);

/// The part of the checks that is one machine's own.
pub trait Bench: Generator {
    /// Runs actions up to their first answer, with `words` in [`FIRST`] and [`SECOND`].
    fn outcome(reals: Reals, actions: &[Action], words: [Word; 2]) -> Outcome;

    /// Actions on two operands, for each way in which those can be given.
    fn programs(
        literals: [Operand; 2],
        actions: impl Fn(Operand, Operand) -> Vec<Action>,
    ) -> Vec<Vec<Action>>;

    /// The actions that make an operand the outcome of a run.
    fn answer(from: Operand) -> Vec<Action> {
        vec![Action::Print { representation: Whole, from, code: 0 }]
    }

    /// The whole number in a word, which must be one that generated code may make.
    fn checked_whole(word: Word) -> i64 {
        Self::whole(word)
    }
}

fn number<M: Bench>(kind: Kind, word: Word) -> Number {
    match kind {
        FLOATS => Number::Real(M::real(word)),
        FRACTIONS => Number::Real(M::fraction(word)),
        _ => Number::Whole(M::whole(word)),
    }
}

fn outcomes<M: Bench>(
    kind: Kind,
    words: [Word; 2],
    actions: impl Fn(Operand, Operand) -> Vec<Action>,
) -> Vec<Outcome> {
    let literals = words.map(|word| Operand::Literal(Literal::Number(number::<M>(kind, word))));
    let programs = M::programs(literals, actions);
    programs.iter().map(|actions| M::outcome(kind.1, actions, words)).collect()
}

/// An action that writes [`RESULT`], and then that as the answer.
fn answering<M: Bench>(action: Action) -> Vec<Action> {
    [vec![action], M::answer(RESULT.into())].concat()
}

pub fn compute<M: Bench>(kind: Kind, primitive: Primitive, words: [Word; 2]) -> Vec<Outcome> {
    outcomes::<M>(kind, words, |left, right| {
        answering::<M>(Action::Compute { primitive, left, right, to: RESULT })
    })
}

fn whole_if_it_fits<M: Bench>(exact: i128) -> Result<i64, Fault> {
    let fits = exact.unsigned_abs() < 1 << M::ARCHITECTURE.whole_bits;
    if fits { Ok(exact as i64) } else { Err(Fault::Overflow) }
}

pub fn check_whole<M: Bench>(
    primitive: Primitive,
    words: [Word; 2],
    exact: fn(i128, i128) -> i128,
) {
    let [left, right] = words.map(|word| M::whole(word).into());
    let expected = whole_if_it_fits::<M>(exact(left, right));
    for outcome in compute::<M>(WHOLES, primitive, words) {
        assert_eq!(outcome.map(M::checked_whole), expected, "{left} {primitive:?} {right}");
    }
}

pub fn check_whole_arithmetic<M: Bench>(words: [Word; 2]) {
    check_whole::<M>(Primitive::Add(Whole), words, |left, right| left + right);
    check_whole::<M>(Primitive::Subtract(Whole), words, |left, right| left - right);
    check_whole::<M>(Primitive::Multiply(Whole), words, |left, right| left * right);
}

/// Also divides the multiple of the divisor that lies below the dividend, and the number before it.
pub fn check_quotients<M: Bench>(dividend: Word, divisor: u64) {
    let unit = M::encode(Number::Whole(1));
    let divisor = divisor.max(1) * unit;
    let multiple = (dividend & !M::SIGN) / divisor * divisor;
    for dividend in [dividend, multiple, multiple.saturating_sub(unit)] {
        check_whole::<M>(Primitive::Quotient, [dividend, divisor], |left, right| left / right);
    }
}

pub fn check_logic<M: Bench>(words: [Word; 2]) {
    check_whole::<M>(Primitive::And, words, |left, right| left & right);
    check_whole::<M>(Primitive::Or, words, |left, right| left | right);
    check_whole::<M>(Primitive::Xor, words, |left, right| left ^ right);
}

pub fn check_branches<M: Bench>(kind: Kind, words: [Word; 2]) {
    let values = words.map(|word| number::<M>(kind, word).as_f64());
    let (representation, target) = (kind.0, Label::new(0));
    let answer = |whole| M::answer(Operand::whole(whole));
    for (relation, _) in Relation::SPELLINGS {
        let taken = relation.holds(values[0].partial_cmp(&values[1]).unwrap());
        for outcome in outcomes::<M>(kind, words, |left, right| {
            let branch = Action::Branch { representation, left, relation, right, target };
            [vec![branch], answer(0), vec![Action::Label(target)], answer(1)].concat()
        }) {
            let outcome = outcome.map(M::checked_whole);
            assert_eq!(outcome, Ok(taken.into()), "{relation:?} of {values:?}");
        }
    }
}

pub fn check_floating<M: Bench>(word: Word) {
    let actions = answering::<M>(Action::Float { from: FIRST, to: RESULT });
    let nearest = M::encode(Number::Real(M::whole(word) as f64));
    assert_eq!(M::outcome(Reals::Float, &actions, [word, 0]), Ok(nearest));
}

pub fn check_flooring<M: Bench>(word: Word) {
    let actions = answering::<M>(Action::Floor { from: FIRST, to: RESULT });
    let floored = M::outcome(Reals::Float, &actions, [word, 0]).map(M::checked_whole);
    assert_eq!(floored, whole_if_it_fits::<M>(M::real(word).floor() as i128));
}

/// Encoding is off by half a digit at most. The mantissa is from ½ up to 1.
pub fn check_encoding<M: Generator>(mantissa: f64, exponent: i32) {
    let scale = 2f64.powi(exponent);
    let encoded = M::real(M::encode(Number::Real(-mantissa * scale)));
    let half_a_digit = 0.5f64.powi(M::ARCHITECTURE.mantissa_bits as i32 + 1);
    assert!((encoded / scale + mantissa).abs() <= half_a_digit);
}
