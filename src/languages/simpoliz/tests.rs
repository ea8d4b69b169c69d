//! The figures of the publication, and the agreement of the routes on generated programs.

use super::operation::Operation;
use super::profile::Profile;
use super::source::Keyword;
use super::syllable::Coding;
use super::word::{Address, Layout, Word};
use super::{Simpoliz, real};
use crate::address::program;
use crate::base::diagnostics::Sources;
use crate::base::record::Record;
use crate::interpreter::Engine;
use crate::languages::{Companion, Given};

fn read(text: &str) -> Simpoliz {
    let span = Sources::default().add("test", text).span;
    Simpoliz::read(text, span, &Given::default())
        .unwrap_or_else(|errors| panic!("{text}{errors:?}"))
}

/// What a run prints, directly or as an Address program, and whether it ends well.
fn printed(simpoliz: &Simpoliz, is_lowered: bool, tape: &str) -> (String, bool) {
    let mut sources = Sources::default();
    let record = Record::of(tape, 1_000_000, |console| {
        if !is_lowered {
            return simpoliz.run(console, &mut sources);
        }
        let program = simpoliz.lower().unwrap();
        program::validate(&program).unwrap();
        Engine::Plain.run(&program, &sources, console)
    });
    (record.output, record.error.is_none())
}

#[test]
fn values_have_the_published_trits() {
    let coding = Coding { profile: Profile::Historical, layout: Layout::new(0) };
    let words = [Word::Integer(5), Word::Integer(1093), Word::Integer(1), Word::Boolean(true)];
    let trits = words.map(|word| coding.show(coding.encode(word)));
    assert_eq!(trits, ["00000+--0", "0+++++++0", "0000000+0", "00000000+"]);
}

#[test]
fn every_word_of_a_full_memory_comes_back_from_its_trits() {
    for profile in [Profile::Historical, Profile::Wide] {
        let layout = Layout { syllables: 2999, words: 3686 };
        assert_eq!(layout.cells(), Profile::Historical.cells());
        let (coding, addresses) = (Coding { profile, layout }, (0..layout.words).map(Address::of));
        let words = addresses.flat_map(|it| [Word::Address(it), Word::Reference(it)]);
        let integers = [0, 1, profile.largest_integer()].map(Word::Integer);
        for word in words.chain(integers).chain(Operation::ALL.map(Word::Operation)) {
            let syllable = coding.parse(&coding.show(coding.encode(word))).unwrap();
            assert_eq!(coding.decode(syllable), Some(word));
        }
    }
}

#[test]
fn four_characters_tell_every_operation() {
    for operation in Operation::ALL.into_iter().filter(|operation| operation.is_word()) {
        let short: String = operation.name().replace(' ', "").chars().take(4).collect();
        assert_eq!(Keyword::find(&short, true), Some(Keyword::Operation(operation)));
    }
}

#[test]
fn reals_have_thirteen_trits() {
    let round = |number| real::round(number, real::LONG);
    assert_eq!(round(797_161.0), Some(797_161.0));
    assert_eq!(round(797_162.0), Some(797_163.0));
    assert_eq!(round(0.1), Some(478_297.0 / 3f64.powi(14)));
    assert_eq!((round(2e19), round(1e-20)), (None, Some(0.0)));
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..10_000 {
        let number = 10f64.powf(36.0 * random.f64() - 18.0);
        let rounded = round(number).unwrap();
        assert!((rounded / number - 1.0).abs() < 2e-6 && round(rounded) == Some(rounded));
    }
}

#[test]
fn both_routes_cut_a_tape_alike() {
    let string = ")S( ARRAY 25 REAL; S READ; )S(; 7; 1; I PRINT;";
    let number = ")N( INTEGER; 1; I READ; )S(; N; 4; I PRINT;";
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..150 {
        let (mut text, mut tape) = (format!("{string}{number}"), "A;1".to_owned());
        for _ in 0..6 {
            let is_string = random.bool();
            text += if is_string { string } else { number };
            tape += [" ", "\n", ";", ";;;", " ;;;;"][random.usize(..5)];
            tape += if is_string { ["", "B"] } else { ["-4", "+1O"] }[random.usize(..2)];
        }
        let simpoliz = read(&(text + "END"));
        let direct = printed(&simpoliz, false, &tape);
        assert_eq!(direct, printed(&simpoliz, true, &tape), "{tape:?}");
    }
}

/// Integer statements that leave values on the stack across stores, jumps and prints.
fn generated(random: &mut fastrand::Rng) -> String {
    let mut text = ")S( REAL; S READ; )A( ARRAY 3 INTEGER; 1; =; )B( INTEGER; 2; =;".to_owned();
    let mut depth = 0;
    for step in 0..30 {
        let moves = [
            (0, 1, "A"),
            (0, 1, "B"),
            (0, 1, "V"),
            (0, 1, "3"),
            (0, 1, ")A(; B; I SIGN; I ABS; COMPONENT"),
            (1, 2, "DUPL"),
            (2, 2, "TRANSFER"),
            (2, 1, "I MIN"),
            (2, 1, "W"),
            (1, 0, ")A(; TRANSFER; ="),
            (1, 0, ")B(; TRANSFER; ="),
            (1, 0, ")V(; TRANSFER; ="),
            (1, 0, ")A(; 1; INDEX; TRANSFER; ="),
            (1, 0, ")S(; TRANSFER; 4; I PRINT"),
            (3, 2, "2; I LESS; )L#(; ELSE; TRANSFER; L#..."),
            (2, 1, "DUPL; B; I MORE; TRANSFER; A; I EQUAL; OR; )L#(; ELSE; I NEG; L#..."),
            (0, 0, "A; B; I LESS; )L#(; ELSE; 5; L#..."),
            (1, 1, ")R( INTEGER; )L#(; =; )SUB(; GO TO; L#..."),
        ];
        let (taken, left, syllables) = moves[random.usize(..moves.len())];
        if taken <= depth && depth + left - taken <= 3 {
            depth = depth + left - taken;
            text += &(syllables.replace('#', &step.to_string()) + ";");
        }
    }
    text += &")S(; TRANSFER; 4; I PRINT;".repeat(depth);
    // An operation that is overwritten calls for the interpreter.
    let ending = if random.u8(..4) == 0 { ")W(; 0; =;" } else { "" };
    text + ending
        + "STOP; SUB... 1; I MIN; )R( INTEGER; 0; COMPONENT; GO TO; V... 4; W... I PLUS; END"
}

#[test]
fn generated_programs_print_the_same_by_every_route() {
    let (mut random, mut ended_well) = (fastrand::Rng::with_seed(3), 0);
    for _ in 0..300 {
        let text = generated(&mut random);
        let simpoliz = read(&text);
        let direct = printed(&simpoliz, false, " ;");
        ended_well += usize::from(direct.1);
        assert_eq!(direct, printed(&simpoliz, true, " ;"), "{text}");
        let image = simpoliz.image();
        assert_eq!(read(&read(&image).disassembly().unwrap()).image(), image);
        assert_eq!(read(&simpoliz.format()).image(), image);
    }
    assert!(ended_well > 200);
}
