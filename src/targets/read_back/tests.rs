//! Random short programs, on the emulator and read back.

use proptest::prelude::*;

use super::{Reading, read_back};
use crate::address::syntax;
use crate::base::diagnostics::Sources;
use crate::base::record::Record;
use crate::interpreter;
use crate::targets::emulator::{Address, Word};
use crate::targets::image::{Contents, Notes};
use crate::targets::kiev::Kiev;
use crate::targets::minsk::Minsk;
use crate::targets::run::{self, Panel};
use crate::targets::samples::seeded;
use crate::targets::ural::Ural;

const STEPS: u64 = 200;

/// Where the instructions and the data of a random program lie, and the most instructions.
const CODE: Address = 0o100;
const DATA: Address = 0o120;
const LENGTH: usize = 10;

/// Checks that the program ends as the machine does, with the same paper and the same memory.
fn check<M: Reading>(
    code: &[Word],
    stop: Word,
    data: &[Word],
    settings: &[&str],
    until: Option<Address>,
) -> Result<(), TestCaseError> {
    let code = (CODE..DATA).zip(code.iter().copied().chain(std::iter::repeat(stop)));
    let settings = settings.iter().map(|&setting| setting.to_owned()).collect();
    let image = Contents {
        words: code.chain((DATA..).zip(data.iter().copied())).collect(),
        notes: Notes { start: Some(CODE), settings, ..Notes::default() },
        ..Contents::default()
    };
    let panel = Panel { until, dumps: vec![0..=0o17, CODE..=DATA + 0o37], ..Panel::default() };
    let mut sources = Sources::default();
    let emulated =
        Record::of("", STEPS, |console| run::run::<M>(&image, &panel, console, &mut sources));
    if emulated.steps == STEPS {
        return Ok(());
    }
    let text = read_back::<M>(&image, &panel).unwrap();
    let program = syntax::read(&text, sources.add("read back", text.as_str()).span);
    let program = program.unwrap_or_else(|errors| panic!("{errors:?} in\n{text}"));
    let interpreted =
        Record::of("", 1000 * STEPS, |console| interpreter::run(&program, &sources, console));
    let halts = emulated.error.is_none();
    prop_assert_eq!(interpreted.error.is_none(), halts, "{}", text);

    let dump = |line: &str| {
        let (address, word) = line.split_once(' ')?;
        Some((format!("'m{address}"), Word::from_str_radix(word, 8).ok()?))
    };
    let lines: Vec<_> = emulated.output.lines().collect();
    let (paper, dumps) =
        lines.split_at(lines.len() - panel.dumps.iter().cloned().flatten().count());
    let results = dumps.iter().filter(|_| halts).filter_map(|line| dump(line));
    let results = results.map(|(name, value)| format!("{name} = {value}"));
    let expected: Vec<_> = paper.iter().map(|&line| line.to_owned()).chain(results).collect();
    prop_assert_eq!(interpreted.output.lines().collect::<Vec<_>>(), expected, "{}", text);
    Ok(())
}

/// A word of so many bits: often zero, small or at an edge, and of either sign.
fn word(bits: u32) -> impl Strategy<Value = Word> {
    let largest: Word = (1 << (bits - 1)) - 1;
    let shifted = (0..=largest, 0..bits).prop_map(|(magnitude, shift)| magnitude >> shift);
    let magnitude = prop_oneof![1 => Just(0), 1 => Just(largest), 2 => 0..=largest, 6 => shifted];
    (any::<bool>(), magnitude)
        .prop_map(move |(minus, magnitude)| Word::from(minus) << (bits - 1) | magnitude)
}

fn until() -> impl Strategy<Value = Option<Address>> {
    prop::option::weighted(0.15, CODE..CODE + 4)
}

fn code_address() -> impl Strategy<Value = Word> {
    Word::from(CODE)..Word::from(DATA)
}

/// Mostly of data, but sometimes of an instruction.
fn cell_address() -> impl Strategy<Value = Word> {
    prop_oneof![8 => Word::from(DATA)..Word::from(DATA) + 0o12, 1 => code_address()]
}

fn ural_instruction() -> impl Strategy<Value = Word> {
    let operand =
        (cell_address(), any::<bool>()).prop_map(|(cell, long)| cell + 0o4000 * Word::from(long));
    let plain = prop_oneof![
        16 => (prop_oneof![8 => 1..=0o20_u64, 2 => Just(0o16), 1 => Just(0o26)], operand),
        3 => (prop_oneof![Just(0o21), Just(0o22), Just(0o24)], code_address()),
        2 => (prop_oneof![Just(0o23), Just(0o25), Just(0o32), Just(0o34)], 0..4_u64),
        1 => (Just(0o25), 0o4000..0o4006_u64),
        1 => (Just(0o30), cell_address()),
    ];
    (prop::bool::weighted(0.2), plain)
        .prop_map(|(flag, (code, field))| Word::from(flag) << 17 | code << 12 | field)
}

fn kiev_instruction() -> impl Strategy<Value = Word> {
    let flagged = |address: BoxedStrategy<Word>| {
        (address, prop::bool::weighted(0.15)).prop_map(|(at, flag)| at + 0o4000 * Word::from(flag))
    };
    let cell = || flagged(prop_oneof![10 => cell_address(), 1 => Just(0)].boxed());
    let label = || flagged(code_address().boxed());
    let among = |codes: &'static [Word]| prop::sample::select(codes);
    prop_oneof![
        20 => (among(&[1, 2, 3, 6, 7, 0o10, 0o11, 0o12, 0o13, 0o14, 0o15, 0o17, 0o34, 0o35]), cell(), cell(), cell()),
        4 => (among(&[4, 5, 0o16]), cell(), cell(), label()),
        2 => (among(&[0o30, 0o31, 0o32]), cell(), label(), label()),
        1 => (Just(0o26), 0..4_u64, 0..4_u64, label()),
        1 => (Just(0o27), 0..3_u64, label(), label()),
        1 => (among(&[0o22, 0o23, 0o24]), cell(), cell(), label()),
        1 => (among(&[0o20, 0o21]), Just(Word::from(DATA)), Word::from(DATA)..Word::from(DATA) + 3, Just(1)),
        1 => (Just(0o25), 0..2_u64, Just(1), 0..3_u64),
    ]
    .prop_map(|(code, first, second, third)| code << 36 | first << 24 | second << 12 | third)
}

fn minsk_instruction() -> impl Strategy<Value = Word> {
    let among = |codes: &'static [Word]| prop::sample::select(codes);
    let others = among(&[
        0o110, 0o111, 0o112, 0o114, 0o116, 0o170, 0o171, 0o172, 0o173, 0o174, 0o175, 0o176,
    ]);
    let plain = prop_oneof![
        16 => (4..=0o77_u64, cell_address(), cell_address()),
        6 => (others, cell_address(), prop_oneof![4 => cell_address(), 1 => 0..3_u64]),
        2 => (among(&[0o120, 0o130, 0o131]), code_address(), cell_address()),
        2 => (0o132..=0o135_u64, code_address(), code_address()),
        3 => (Just(0o162), (0..8_u64, 0..0o200_u64).prop_map(|(format, at)| format << 9 | at), cell_address()),
        1 => (Just(0o162), (0..8_u64).prop_map(|order| order << 9 | 0o400), Just(0)),
    ];
    let modifiers = prop_oneof![12 => Just(0), 3 => 1..3_u64, 1 => Just(0o20)];
    (plain, modifiers)
        .prop_map(|((code, x, y), modifiers)| code << 30 | modifiers << 24 | x << 12 | y)
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn ural_programs_read_back(
        code in prop::collection::vec(ural_instruction(), 1..LENGTH),
        data in prop::collection::vec(word(18), 12),
        overflow in prop::sample::select(&["overflow stop", "overflow skip", "overflow ignore"]),
        printer in prop::sample::select(&["printer octal", "printer decimal"]),
        until in until(),
    ) {
        // The last instructions show S and r.
        let code = [&code[..], &[0o164140, 0o110000, 0o164142]].concat();
        check::<Ural>(&code, 0o370000, &data, &[overflow, printer, "key 2"], until)?;
    }

    #[test]
    fn kiev_programs_read_back(
        code in prop::collection::vec(kiev_instruction(), 1..LENGTH),
        data in prop::collection::vec(word(41), 12),
        overflow in prop::sample::select(&["overflow stop", "overflow skip"]),
        printer in prop::sample::select(&["printer octal", "printer decimal"]),
        until in until(),
    ) {
        let tape = "punched 1 03352000000000 22000000000011";
        check::<Kiev>(&code, 0o33 << 36, &data, &[overflow, printer, tape], until)?;
    }

    #[test]
    fn minsk_programs_read_back(
        code in prop::collection::vec(minsk_instruction(), 1..LENGTH),
        mut data in prop::collection::vec(word(37), 12),
        until in until(),
    ) {
        // The first instruction fills an index cell, and the last two show S and the buffer.
        data[11] = 0o2_0001_0002;
        let (first, last) = ([0o1_1000_0133_0001], [0o0_7700_0000_0140, 0o1_6200_7400_0000]);
        let code = [&first[..], &code, &last].concat();
        check::<Minsk>(&code, 0o100 << 30, &data, &[], until)?;
    }
}
