//! Small programs for each operation, written in mnemonics.

use proptest::prelude::*;

use super::Kiev;
use super::word::{self, MAGNITUDE, SIGN};
use crate::targets::emulator::{Address, Emulator, Event, Fault, Word};
use crate::targets::encode::Mnemonics;
use crate::targets::samples::{assembled, seeded};

const HALF: Word = SIGN / 2;
const ONES: Word = SIGN | MAGNITUDE;

/// Runs instructions, separated by `;`, from 0001 to the first event, with data from 0100 on.
fn run(settings: &[&str], code: &str, data: &[Word]) -> (Kiev, Event) {
    let mut kiev = Kiev::default();
    settings.iter().for_each(|setting| kiev.set(setting).unwrap());
    let code = (1..).zip(assembled::<Kiev>(&format!("{code};stop")));
    code.chain((0o100..).zip(data.to_vec())).for_each(|(at, word)| kiev.deposit(at, word));
    kiev.jump(1);
    let event = (0..99).find_map(|_| kiev.step().break_value()).unwrap();
    (kiev, event)
}

/// The cells from 0200 on, after a run that ends well.
#[track_caller]
fn results<const N: usize>(settings: &[&str], code: &str, data: &[Word]) -> [Word; N] {
    let (kiev, event) = run(settings, code, data);
    assert_eq!(event, Event::Halt);
    std::array::from_fn(|index| kiev.examine(0o200 + index as Address))
}

#[track_caller]
fn apply(mnemonic: &str, x: Word, y: Word) -> Word {
    results::<1>(&[], &format!("{mnemonic} 100 101 200"), &[x, y])[0]
}

fn jumps(mnemonic: &str, x: Word, y: Word) -> bool {
    run(&[], &format!("{mnemonic} 100 101 3; word 37000000000000"), &[x, y]).1 == Event::Halt
}

fn fault(settings: &[&str], code: &str, data: &[Word]) -> Fault {
    match run(settings, code, data).1 {
        Event::Fault(fault) => fault,
        event => panic!("`{code}` ended with {event:?}"),
    }
}

#[test]
fn a_zero_sum_is_negative_unless_both_terms_are_plus_zero() {
    assert_eq!(apply("add", 0, 0), 0);
    assert_eq!([apply("add", SIGN, 0), apply("add", 5, SIGN | 5)], [SIGN; 2]);
    assert_eq!([apply("sub", 0, 0), apply("sub", 0, SIGN), apply("sub", 7, 7)], [SIGN; 3]);
    assert_eq!(apply("subabs", SIGN | 7, 7), SIGN);
}

#[test]
fn the_other_additions_treat_signs_and_carries_in_their_own_ways() {
    assert_eq!(apply("subabs", SIGN | 7, 2), 5);
    assert_eq!(apply("addmag", 3, SIGN | 4), SIGN | 7);
    assert_eq!(apply("addmag", SIGN | 3, 4), 1);
    assert_eq!(apply("addcyc", MAGNITUDE, 3), 2);
}

#[test]
fn overflow_stops_or_skips() {
    for (mnemonic, y) in [("add", HALF), ("sub", SIGN | HALF), ("addmag", HALF), ("div", HALF)] {
        let code = format!("{mnemonic} 100 101 200; move 100 201");
        let (kiev, event) = run(&[], &code, &[HALF + 1, y]);
        assert_eq!((event, kiev.examine(0o200)), (Event::Fault(Fault::Overflow), 0));
        let stored = Word::from(mnemonic != "div");
        assert_eq!(results(&["overflow skip"], &code, &[HALF + 1, y]), [stored, 0]);
    }
    assert_eq!(fault(&[], "div 0 100 200", &[SIGN]), Fault::DivisionByZero);
}

#[test]
fn products_and_quotients_lose_what_passes_the_guard_bits() {
    assert_eq!(apply("mulr", MAGNITUDE, MAGNITUDE), MAGNITUDE - 2);
    assert_eq!([apply("mul", HALF, SIGN | 1), apply("mulr", HALF, 1)], [SIGN, 1]);
    assert_eq!(apply("div", SIGN | 1 << 28, 7 << 28), 0o22_2222_2222_2200);
    assert_eq!(apply("div", 1, 3), 0o05_3777_7777_7777);
}

#[test]
fn logic_and_shifts_take_the_sign_as_a_bit() {
    assert_eq!([apply("or", SIGN | 3, 5), apply("and", SIGN | 3, ONES - 1)], [SIGN | 7, SIGN | 2]);
    assert_eq!(apply("equiv", SIGN | 3, 5), MAGNITUDE - 6);
    assert_eq!(
        [apply("shift", 1, SIGN | HALF | 1), apply("shift", SIGN | 1, SIGN)],
        [SIGN | 2, HALF]
    );
    assert_eq!([apply("shift", 64, ONES), apply("shift", SIGN | 64, ONES)], [0, SIGN]);
}

#[test]
fn normalising_gives_a_negative_count() {
    assert_eq!(results(&[], "norm 100 200 201", &[SIGN | 1]), [SIGN | 39, SIGN | HALF]);
    assert_eq!(results(&[], "norm 100 200 201", &[HALF]), [SIGN, HALF]);
    assert_eq!(results(&[], "norm 0 200 201", &[]), [SIGN, 0]);
}

#[test]
fn jumps_tell_the_zeros_apart() {
    assert!(jumps("jumple", SIGN, 0) && !jumps("jumple", 0, SIGN));
    assert!(jumps("jumple", SIGN | 2, SIGN | 1) && !jumps("jumpabs", SIGN | 2, SIGN | 1));
    assert!(jumps("jumpeq", 5, 5) && !jumps("jumpeq", 0, SIGN));
    assert!(jumps("call", SIGN, 0) && !jumps("call", 0, 0));
    let code = "jumpsign 100 2 3; move 101 200";
    assert_eq!([results(&[], code, &[0, 7]), results(&[], code, &[SIGN, 7])], [[7], [0]]);
}

#[test]
fn a_return_uses_up_the_way_back() {
    let (kiev, event) = run(&[], "call 100 3 2; return; move 100 200", &[SIGN]);
    assert_eq!((event, kiev.examine(0o200)), (Event::Halt, SIGN));
    assert!(kiev.registers().ends_with("P=0000"));
}

#[test]
fn a_loop_steps_the_modifier_up_to_its_limit() {
    let code = |limit| format!("loop {limit} 0 4; move 4100 4200; repeat 4002 2 4");
    assert_eq!(results(&[], &code(4), &[1, 2, 3, 4, 5]), [1, 0, 3, 0, 0]);
    assert_eq!(results(&[], &code(0), &[1]), [0]);
}

#[test]
fn a_fetch_leaves_its_address_in_the_modifier() {
    let code = "fetch 100 0 200; move 4001 201";
    assert_eq!(results(&[], code, &[0o37_7777_0101_7777, 8, 9]), [8, 9]);
}

#[test]
fn only_ram_keeps_what_is_written() {
    assert_eq!(results(&[], "move 100 0; move 0 200", &[7]), [0]);
    assert!(matches!(fault(&[], "move 100 3010", &[7]), Fault::Transfer(_)));
}

#[test]
fn the_counter_wraps_within_its_half_of_memory() {
    for (last, first) in [(0o1777, 0), (0o3777, 0o2000)] {
        let mut kiev = Kiev::default();
        kiev.jump(last);
        assert!(kiev.step().is_continue());
        assert_eq!(kiev.counter(), first);
    }
}

#[test]
fn the_tape_gives_words_or_decimal_numbers() {
    let tape = format!("punched 5 {:o} {:o} 17", 0x37_5000_0000u64, SIGN | 0x10_0000_0000);
    let read: [_; 3] = results(&[&tape], "readdec 200 201 5; read 202 202 5", &[]);
    assert_eq!(read, [0o06_0000_0000_0000, 0o21_4631_4631_4632, 0x37_5000_0000]);
    for code in ["readdec 200 202 5", "read 200 203 5", "read 200 200 6", "read 201 200 5"] {
        assert!(matches!(fault(&[&tape], code, &[]), Fault::Transfer(_)));
    }
}

#[test]
fn the_drum_gives_back_what_it_was_given() {
    let code = "seek 1 3 10; todrum 100 102 4; stop; seek 0 3 11; fromdrum 200 200 6; \
                fromdrum 201 202 10; move 100 203";
    assert_eq!(results(&[], code, &[5, 6, 7]), [6, 7, 0, 0]);
    let slips = ["seek 2 0 0", "seek 0 0 0; todrum 1 1 3", "seek 0 0 3777; fromdrum 200 201 3"];
    assert!(slips.iter().all(|code| matches!(fault(&[], code, &[]), Fault::Transfer(_))));
}

/// The sum of the shifted copies, one at a time.
fn serial_product(x: Word, y: Word, rounded: bool) -> Word {
    let copies = (1..=40).filter(|place| x >> (40 - place) & 1 == 1).map(|place| (32 * y) >> place);
    (copies.sum::<Word>() + 16 * Word::from(rounded)) / 32
}

fn serial_quotient(x: i64, y: i64) -> Word {
    let step = |(remainder, quotient): (i64, Word), place: u32| {
        let copy = (32 * y) >> place;
        let remainder = if remainder < 0 { remainder + copy } else { remainder - copy };
        (remainder, 2 * quotient + Word::from(remainder >= 0))
    };
    (1..=40).fold((32 * (x - y), 0), step).1
}

/// With any number of zeros at either end.
fn magnitude() -> impl Strategy<Value = Word> {
    (0..=MAGNITUDE, 0..40, 0..40).prop_map(|(bits, down, up)| bits >> down << up & MAGNITUDE)
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn the_shortcuts_agree_with_the_serial_rules(x in magnitude(), y in magnitude(), rounded: bool) {
        prop_assert_eq!(word::multiply(x, y, rounded), serial_product(x, y, rounded));
        for y in [y, (x + 1).next_power_of_two() & MAGNITUDE] {
            let quotient = (x < y).then(|| serial_quotient(x as i64, y as i64));
            prop_assert_eq!(word::divide(x, y), quotient);
        }
    }

    #[test]
    fn a_mnemonic_assembles_to_its_word(bits in 0..=ONES, fields in 0..8u64) {
        let cleared = (0..3).filter(|field| fields >> field & 1 == 1);
        let word = cleared.fold(bits, |word, field| word & !(0o7777 << (12 * field)));
        prop_assert_eq!(assembled::<Kiev>(&Kiev::mnemonic(word)), [word]);
    }
}
