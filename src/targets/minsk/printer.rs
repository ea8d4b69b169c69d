//! The line printer: a buffer of 128 characters, which operation −62 fills, prints and clears.

use super::word::{MAGNITUDE_BITS, is_negative};
use crate::targets::emulator::{Address, Event, Word};

const COLUMNS: usize = 128;

/// In x, this bit makes an order to the printer out of the top digit, instead of a format.
const ORDER: Address = 0o400;
const STRIKE: Address = 0o4000;
const CLEAR: Address = 0o2000;
const FEED: Address = 0o1000;

/// The x that prints the buffer as a line of its own.
pub const WHOLE_LINE: Address = ORDER | STRIKE | CLEAR | FEED;

const SIGNS: &str = "0123456789+-/,. ⏨^()×=;[]*`'≠<>:";
const RUSSIAN: &str = "АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЫЬЭЮЯ–";
const LATIN: &str = "ABWGDEVZIJKLMNOPRSTUFHC   YX  Q–";

#[derive(Clone, Debug)]
pub struct Printer {
    buffer: [char; COLUMNS],
    /// The line last printed.
    line: String,
    /// Whether the paper has stood still since then.
    awaits_feed: bool,
}

impl Default for Printer {
    fn default() -> Self {
        Self { buffer: [' '; COLUMNS], line: String::new(), awaits_feed: false }
    }
}

impl Printer {
    pub fn line(&self) -> &str {
        &self.line
    }

    /// Carries out `−62 x y`, where y holds `word`. An order has no use for y, and passes it on.
    pub fn obey(&mut self, x: Address, y: Address, word: Word) -> Option<Event> {
        if x & ORDER == 0 {
            for (column, character) in (usize::from(x)..).zip(format(x >> 9, word).chars()) {
                self.buffer[column % COLUMNS] = character;
            }
            return None;
        }
        let mut event = None;
        if x & STRIKE != 0 {
            self.line = String::from_iter(self.buffer).trim_end().to_owned();
            (event, self.awaits_feed) = (Some(Event::Print(y.into())), true);
        }
        if x & CLEAR != 0 {
            self.buffer = [' '; COLUMNS];
        }
        if x & FEED != 0 && !std::mem::take(&mut self.awaits_feed) {
            event = Some(Event::Feed);
        }
        event
    }
}

/// The decimal formats show four bits to a digit, and convert nothing.
fn format(format: Address, word: Word) -> String {
    let sign = |negative| if negative { '-' } else { '+' };
    let (own_sign, bits) = (sign(is_negative(word)), word % (1 << MAGNITUDE_BITS));
    let text = |letters: &str, count| {
        let code = |place: u32| (bits >> (MAGNITUDE_BITS - 6 * place)) as usize % 64;
        let character = |place| SIGNS.chars().chain(letters.chars()).nth(code(place));
        (1..=count).filter_map(character).collect()
    };
    match format {
        0 => {
            let (exponent_sign, tens, units) = (bits & 0o100 != 0, (bits >> 4) & 1, bits & 15);
            format!("{own_sign}{:07X}{}{tens}{units:X}", bits >> 8, sign(exponent_sign))
        }
        1 => format!("{own_sign}{bits:012o}"),
        2 => format!("{own_sign}{bits:09X}"),
        3 => format!(" {bits:9X}"),
        4 => text(RUSSIAN, 1),
        5 => text(RUSSIAN, 6),
        6 => text(LATIN, 1),
        _ => text(LATIN, 6),
    }
}
