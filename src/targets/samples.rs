//! Words for the tests of every machine: assembled ones, and seeded ones for the properties.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::assembler::assemble;
use super::emulator::Word;
use super::encode::Generator;
use crate::address::program::Number;

/// The words of instructions that are separated by `;`.
pub(super) fn assembled<M: Generator>(code: &str) -> Vec<Word> {
    let assembly = format!("routine test;{code}").replace(';', "\n");
    let routine = assemble::<M>(assembly.leak()).unwrap().remove(0);
    routine.statements.iter().map(|statement| statement.bits).collect()
}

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

/// A whole number, or −0.
pub(super) fn whole<M: Generator>() -> impl Strategy<Value = Word> {
    (any::<bool>(), magnitude(M::ARCHITECTURE.whole_bits)).prop_map(|(negative, whole)| {
        let magnitude = M::encode(Number::Whole(whole as i64));
        if negative { M::SIGN | magnitude } else { magnitude }
    })
}

/// Not below zero, but perhaps −0.
pub(super) fn natural<M: Generator>() -> impl Strategy<Value = Word> {
    whole::<M>().prop_map(|word| if word == M::SIGN { word } else { word & !M::SIGN })
}

/// A real with such an exponent, or either zero.
pub(super) fn real_with<M: Generator>(
    exponent: impl Strategy<Value = i32>,
) -> impl Strategy<Value = Word> {
    let bits = M::ARCHITECTURE.mantissa_bits;
    let leading_one: Word = 1 << (bits - 1);
    let mantissa = prop_oneof![0..leading_one, magnitude(bits - 1)];
    let parts = (any::<bool>(), mantissa, exponent);
    let other = parts.prop_map(move |(negative, mantissa, exponent)| {
        let value = (mantissa | leading_one) as f64 * 2f64.powi(exponent - bits as i32);
        M::encode(Number::Real(if negative { -value } else { value }))
    });
    prop_oneof![1 => Just(0), 1 => Just(M::SIGN), 18 => other]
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
