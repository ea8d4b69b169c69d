//! The operations, as small programs in mnemonics, and the floating point beside exact arithmetic.

use proptest::prelude::*;

use super::word::{MAGNITUDE, SIGN, signed};
use super::{Minsk, real};
use crate::address::program::Number;
use crate::targets::emulator::{Address, Emulator, Event, Fault, Word};
use crate::targets::encode::Mnemonics;
use crate::targets::exact::check_encoding;
use crate::targets::numbers::Numbers;
use crate::targets::samples::{assembled, magnitude, pair, seeded};

/// Runs instructions, separated by `;`, from 0050 and on to a stop. Gives the printed lines too.
fn run(code: &str, pokes: &[(Address, Word)]) -> Result<(Minsk, Vec<String>), Fault> {
    let (mut minsk, mut lines) = (Minsk::default(), Vec::new());
    let program = (0o50..).zip(assembled::<Minsk>(&format!("{code}; stop")));
    program.chain(pokes.iter().copied()).for_each(|(address, word)| minsk.deposit(address, word));
    minsk.jump(0o50);
    loop {
        match (0..999).find_map(|_| minsk.step().break_value()).expect("the run ends") {
            Event::Print(order) => lines.push(minsk.paper(order)),
            Event::Feed => lines.push(String::new()),
            Event::Halt => return Ok((minsk, lines)),
            Event::Fault(fault) => return Err(fault),
            other => panic!("the Minsk has no event {other:?}"),
        }
    }
}

/// The accumulator and the word at y after one operation.
fn apply(name: &str, x: Word, y: Word) -> Result<[Word; 2], Fault> {
    let pokes = [(0o100, x), (0o101, y), (0o110, 0o1000)];
    let (minsk, _) = run(&format!("load 110; {name} 100 101; store 111"), &pokes)?;
    Ok([minsk.examine(0o111), minsk.examine(0o101)])
}

#[test]
fn the_four_forms_choose_the_left_operand_and_the_store() {
    assert_eq!(apply("sub", 1, 7), Ok([6, 7]));
    assert_eq!(apply("sub.y", 1, 7), Ok([6, 6]));
    assert_eq!(apply("s.sub", 1, 7), Ok([0o777, 7]));
    assert_eq!(apply("s.sub.y", 1, 7), Ok([0o777, 0o777]));
}

#[test]
fn each_operation_gives_its_result() {
    const HALF: Word = SIGN / 2;
    for (name, x, y, result, is_stored) in [
        ("add", SIGN | 5, 5, 0, false),
        ("subabs", SIGN | 5, SIGN | 3, SIGN | 2, false),
        ("mul", HALF + 1, HALF - 1, HALF / 2 - 1, false),
        ("div", 3, SIGN | 2, SIGN | 0o525252525252, false),
        ("fsubabs", SIGN | HALF | 2, SIGN | HALF | 1, SIGN | HALF | 1, false),
        ("xor", SIGN | 6, 3, SIGN | 5, false),
        ("shift", 0o101, SIGN | 5, SIGN | 2, false),
        ("shift", 0o77, 5, 0, false),
        ("shiftall", 0o101, SIGN | 5, HALF | 2, false),
        ("mullow", SIGN | HALF | 1, 6, 6, false),
        ("mod", SIGN | 5, 13, SIGN | 3, false),
        ("neg", 0, 1, SIGN, true),
        ("abs", SIGN | 4, 1, 4, true),
        ("sign", SIGN, SIGN | 4, 4, true),
        ("exp", 0o7103, HALF | 5, HALF | 0o103, true),
        ("addexp", 0o107, HALF | 5, HALF | 0o102, true),
        ("subexp", 0o107, HALF | 5, HALF | 0o14, true),
        ("addcyc", MAGNITUDE, 3, 3, true),
        ("ones", SIGN | 0o70, 0, 3, true),
        ("norm", SIGN | 3, 0, SIGN | 0o600000000000, true),
    ] {
        assert_eq!(apply(name, x, y), Ok([result, if is_stored { result } else { y }]), "{name}");
    }
}

#[test]
fn results_out_of_range_stop_the_machine() {
    for (name, x, y, fault) in [
        ("add", 1, MAGNITUDE, Fault::Overflow),
        ("div", 5, 5, Fault::Overflow),
        ("addexp", 1, 0o77, Fault::Overflow),
        ("div", SIGN, 5, Fault::DivisionByZero),
        ("mod", 0, 5, Fault::DivisionByZero),
    ] {
        assert_eq!(apply(name, x, y), Err(fault), "{name}");
    }
    assert_eq!(run("loop 50 0 0", &[]).err(), Some(Fault::UndefinedOperation));
}

#[test]
fn a_loop_steps_both_addresses_through_an_index_cell() {
    let pokes = [(1, 0o2_0000_0000), (0o100, 0o1_7777), (0o200, 5), (0o201, 6), (0o202, 7)];
    let (minsk, _) = run("move 200 10302 1; loop 50 100 1", &pokes).unwrap();
    assert_eq!([0o10300, 0o10301, 0o10302, 1].map(|at| minsk.examine(at)), [7, 6, 5, 0o2_7776]);
}

#[test]
fn a_call_leaves_a_jump_back() {
    let (minsk, _) =
        run("call 53 100; store 101; stop; load 102; jump 100", &[(0o102, 9)]).unwrap();
    assert_eq!([minsk.examine(0o100), minsk.examine(0o101)], [assembled::<Minsk>("jump 51")[0], 9]);
}

#[test]
fn minus_zero_is_both_negative_and_zero() {
    let code = "neg 0 0; ifplus 55 52; ifnonzero 55 53; ifkey 55 54; ones 50 100";
    assert_ne!(run(code, &[]).unwrap().0.examine(0o100), 0);
}

#[test]
fn the_printer_has_eight_formats() {
    let line = |format: u8, word| {
        run(&format!("print {format}001 100; print 7400"), &[(0o100, word)]).unwrap().1.remove(0)
    };
    assert_eq!(line(0, SIGN | 0x1_2345_6759), " -1234567-19");
    assert_eq!(line(1, 0o17), " +000000000017");
    assert_eq!(line(2, SIGN | 0x42), " -000000042");
    assert_eq!(line(3, 0x407), "        407");
    assert_eq!([4, 5].map(|format| line(format, 0o54_50_55_61_52_02)), [" М", " МИНСК2"]);
    assert_eq!([6, 7].map(|format| line(format, 0o54_50_55_61_52_02)), [" M", " MINSK2"]);
    let orders = "print 6000; print 4400; print 1400; print 3400; print 6001; print 7400";
    assert_eq!(run(orders, &[]).unwrap().1, ["0", "", " 0"]);
}

pub fn whole() -> impl Strategy<Value = Word> {
    (any::<bool>(), magnitude(36)).prop_map(|(negative, whole)| signed(negative, whole))
}

/// As operations leave them: normalised, except at the lowest exponent.
pub fn real() -> impl Strategy<Value = Word> {
    let exponent = prop_oneof![-63..=63, -3..=3, 26..=38, -91..=-61, 61..=63];
    let mantissa = prop_oneof![0..1u64 << 27, magnitude(27)];
    let other = (any::<bool>(), mantissa, exponent).prop_map(|(negative, mantissa, exponent)| {
        let digits = i128::from(mantissa | 1 << 27);
        real::pack(if negative { -digits } else { digits }, exponent - 28).unwrap()
    });
    prop_oneof![1 => Just(0), 19 => other]
}

/// Any bits at all are an operand too.
fn operands() -> impl Strategy<Value = [Word; 2]> {
    prop_oneof![3 => pair(real, SIGN, 8), 1 => [0..2 * SIGN, 0..2 * SIGN], 1 => pair(whole, SIGN, 0)]
}

/// Checks a result against the exact value, which is `near` plus an error with the sign of `rest`.
fn check_truncated(result: Result<Word, Fault>, near: f64, rest: f64) {
    let below = if near * rest < 0.0 { near.abs().next_down() } else { near.abs() };
    let exponent = (-63..=63).find(|&exponent| below < 2f64.powi(exponent));
    let expected = exponent.ok_or(Fault::Overflow).map(|exponent| {
        let unit = 2f64.powi(exponent - 28);
        Minsk::encode(Number::Real(((below / unit).floor() * unit).copysign(near)))
    });
    assert_eq!(result, expected, "{near:e}");
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn sums_of_reals_are_truncated([left, right] in operands()) {
        // What a sum of doubles loses is itself a double (Knuth's two-sum).
        let (a, b) = (Minsk::real(left), Minsk::real(right));
        let (sum, b_part) = (a + b, a + b - a);
        check_truncated(real::add(left, right), sum, (a - (sum - b_part)) + (b - b_part));
    }

    #[test]
    fn products_and_quotients_of_reals_are_truncated([left, right] in operands()) {
        let (a, b) = (Minsk::real(left), Minsk::real(right));
        check_truncated(real::multiply(left, right), a * b, a.mul_add(b, -a * b));
        if b == 0.0 {
            prop_assert_eq!(real::divide(left, right), Err(Fault::DivisionByZero));
        } else {
            check_truncated(real::divide(left, right), a / b, (a / b).mul_add(-b, a) / b);
        }
    }

    #[test]
    fn encoding_a_real_is_off_by_half_a_digit_at_most(real in 0.5..1.0f64, exponent in -63..=62) {
        check_encoding::<Minsk>(real, exponent);
    }

    #[test]
    fn every_word_reads_back_from_its_mnemonic(word in 0..2 * SIGN, cleared in 0..8usize) {
        let fields = [0o7777, 0o7777_0000, 0o77_0000_0000].into_iter().enumerate();
        let word = fields.filter(|(bit, _)| cleared >> bit & 1 == 1).fold(word, |w, (_, f)| w & !f);
        prop_assert_eq!(assembled::<Minsk>(&Minsk::mnemonic(word)), [word]);
    }
}

#[test]
fn reals_have_the_format_of_the_machine() {
    assert_eq!(Minsk::encode(Number::Real(5.0)), 0o500000000003);
    assert_eq!(Minsk::encode(Number::Real(-0.1875)), SIGN | 0o600000000102);
    assert_eq!(Minsk::encode(Number::Real(0.5)), 0o400000000000);
}
