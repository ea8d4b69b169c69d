//! Seeded words for the property tests of every machine.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::emulator::Word;

pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1963);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Up to `bits` bits, of any length, often at or next to a power of two.
pub fn magnitude(bits: u32) -> impl Strategy<Value = Word> {
    let digits = prop_oneof![any::<Word>(), Just(Word::MAX), Just(1 << 63), Just(3 << 62)];
    let length = prop_oneof![4 => 0..=bits, 1 => 0..=2u32, 1 => Just(bits)];
    (digits, length).prop_map(|(digits, length)| digits.checked_shr(64 - length).unwrap_or(0))
}

/// Two operands, which often cancel wholly or in part. `lowest` is the bit of a last digit.
pub fn pair<S: Strategy<Value = Word>>(
    one: fn() -> S,
    sign: Word,
    lowest: u32,
) -> impl Strategy<Value = [Word; 2]> {
    let close = (one(), any::<bool>(), 0..4u64).prop_map(move |(word, negate, digits)| {
        let magnitude = word & !sign;
        let digits = if magnitude >> lowest < 4 { 0 } else { digits << lowest };
        // Not every machine's code may meet −0, so it is left to `one` to give it.
        [word, word ^ digits ^ if negate && magnitude != 0 { sign } else { 0 }]
    });
    prop_oneof![3 => [one(), one()], 1 => close]
}
