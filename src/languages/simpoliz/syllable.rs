//! Syllables of INPOLIZ, as numbers in balanced ternary.
//!
//! The tags, the integers and the booleans are the publication's (sections 1.3 and 1.4). It gives
//! neither the addresses of the operations nor the fields of an address, so those are ours.

use super::operation::Operation;
use super::profile::Profile;
use super::word::{Address, Layout, Word};

const TRITS: [char; 3] = ['-', '0', '+'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Syllable(i128);

/// All that the trits of a syllable depend on, besides its meaning.
#[derive(Clone, Copy)]
pub struct Coding {
    pub profile: Profile,
    pub layout: Layout,
}

impl Coding {
    /// Of a word that a source can spell.
    pub fn encode(self, word: Word) -> Syllable {
        Syllable(match word {
            Word::Integer(integer) => 3 * i128::from(integer),
            Word::Boolean(boolean) => boolean.into(),
            Word::Address(address) => self.address(address),
            Word::Reference(address) => self.tag() + self.address(address),
            Word::Operation(operation) => -self.tag() + operation.number() as i128,
            Word::Real(_) | Word::Text(_) | Word::End => unreachable!("no syllable is {word:?}"),
        })
    }

    /// `FALSE` comes back as the integer 0, which is the same word.
    pub fn decode(self, Syllable(number): Syllable) -> Option<Word> {
        let (tag, low) = split(number, self.tag());
        match (tag, split(low, 3)) {
            (0, (integer, 0)) => integer.try_into().ok().map(Word::Integer),
            (0, (0, 1)) => Some(Word::Boolean(true)),
            (0, _) => self.decode_address(low).map(Word::Address),
            (1, _) => self.decode_address(low).map(Word::Reference),
            _ => Operation::ALL.get(usize::try_from(low - 1).ok()?).copied().map(Word::Operation),
        }
    }

    pub fn show(self, Syllable(number): Syllable) -> String {
        trits(number, self.profile.trits() + 1)
    }

    pub fn show_address(self, address: Address) -> String {
        trits(self.address(address), self.profile.trits())
    }

    pub fn parse(self, text: &str) -> Option<Syllable> {
        number(text, self.profile.trits() + 1).map(Syllable)
    }

    pub fn parse_address(self, text: &str) -> Option<Address> {
        self.decode_address(number(text, self.profile.trits())?)
    }

    /// The weight of the top trit.
    fn tag(self) -> i128 {
        3i128.pow(self.profile.trits())
    }

    /// The cell, counted from 1 and on through the negative numbers, then a trit for the half.
    fn address(self, address: Address) -> i128 {
        let (cell, is_second) = self.layout.place(address);
        split(3 * i128::from(cell + 1) + if is_second { 1 } else { -1 }, self.tag()).1
    }

    fn decode_address(self, number: i128) -> Option<Address> {
        let (cell, half) = split(number, 3);
        let cell = i64::try_from((cell - 1).rem_euclid(self.tag() / 3)).ok()?;
        let address = self.layout.at(cell, half == 1)?;
        (half != 0 && address.index() < self.layout.words).then_some(address)
    }
}

/// The trits from a weight upwards, and those below it.
fn split(number: i128, weight: i128) -> (i128, i128) {
    let high = (number + weight / 2).div_euclid(weight);
    (high, number - high * weight)
}

fn trits(mut number: i128, count: u32) -> String {
    let mut trits = vec!['0'; count as usize];
    for place in trits.iter_mut().rev() {
        let trit;
        (number, trit) = split(number, 3);
        *place = TRITS[(trit + 1) as usize];
    }
    trits.into_iter().collect()
}

fn number(text: &str, count: u32) -> Option<i128> {
    let append = |high, trit| Some(3 * high + TRITS.iter().position(|&t| t == trit)? as i128 - 1);
    (text.len() == count as usize).then(|| text.chars().try_fold(0, append))?
}
