//! The characters of the Setun's tape and typewriter (Zhogolev and Lebedeva, section 3.8.1).

use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::text;

/// In a text tape.
pub const STOP: char = ';';

/// Codes in a long word.
pub const CODES_IN_CELL: usize = 6;

const DIGIT_REGISTER: &str = "6789 -/.+VWXYZ012345)×";
const LETTER_REGISTER: &str = "ABCDEFGHIJKLMNPQRSTU(=";

/// Cyrillic and Greek capitals, and the Latin ones that they look like.
const TWINS: (&str, &str) = ("АВЕКМНОРСТУХІЈЅΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEKMHOPCTYXIJSABEZHIKMNOPTYX");

/// The Setun's own character for one that merely looks like it.
pub fn plain(character: char) -> char {
    match character {
        '*' | '·' => '×',
        _ if character.is_ascii() => character,
        _ if text::MINUSES.contains(&character) => '-',
        _ => {
            let mut twins = TWINS.0.chars().zip(TWINS.1.chars());
            twins.find(|&(twin, _)| twin == character).map_or(character, |(_, latin)| latin)
        }
    }
}

/// The letter O and the digit 0 are one key.
pub fn key(character: char) -> char {
    if character == 'O' { '0' } else { character }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Character(char),
    LetterShift,
    DigitShift,
}

/// Turns characters into codes. It starts in the digit register.
#[derive(Default)]
pub struct Keyboard {
    is_on_letters: bool,
}

impl Keyboard {
    /// The code of a character, after a shift if it needs one; or nothing, if no key has it.
    pub fn press(&mut self, character: char) -> Option<impl Iterator<Item = Code> + use<>> {
        let character = key(plain(character));
        let needs_letters = match character {
            '\n' | '_' | STOP => self.is_on_letters,
            _ if LETTER_REGISTER.contains(character) => true,
            _ if DIGIT_REGISTER.contains(character) => false,
            _ => return None,
        };
        let shift = if needs_letters { Code::LetterShift } else { Code::DigitShift };
        let shift = (needs_letters != self.is_on_letters).then_some(shift);
        self.is_on_letters = needs_letters;
        Some(shift.into_iter().chain([Code::Character(character)]))
    }
}

/// The keyboard as `press` in `runtime/simpoliz/tape.adr` reads it, in rows of two numbers: a
/// character, and a ternary digit for it and each that follows. The lowest digit is its own.
///
/// A digit is 1 for the digit register, 2 for that of letters, and 0 for no key or one in both.
pub fn key_table() -> Vec<i64> {
    /// So that a row fits a word of every machine.
    const ROW: i64 = 20;
    let twins = TWINS.0.chars().chain(text::MINUSES).chain(['·', '×']);
    let mut characters: Vec<_> = (' '..='~').chain(twins).collect();
    characters.sort_unstable();
    let mut rows = vec![[0, 0]];
    for character in characters {
        let own = key(plain(character));
        let register = [DIGIT_REGISTER, LETTER_REGISTER].iter().position(|it| it.contains(own));
        let (Some(register), code) = (register, character as i64) else { continue };
        if code >= rows[rows.len() - 1][0] + ROW {
            rows.push([code, 0]);
        }
        let last = rows.len() - 1;
        rows[last][1] += (register as i64 + 1) * 3i64.pow((code - rows[last][0]) as u32);
    }
    rows.into_iter().flatten().chain([char::MAX as i64 + 1]).collect()
}

pub fn no_key(character: char, span: Span) -> Diagnostic {
    let message =
        format!("the tape has `{}`, which the Setun cannot punch", character.escape_debug());
    Diagnostic::error(span, message)
        .with_help("it has Latin capitals, digits, the space and `+ - × / = . ( ) _`")
}

/// The codes of a text tape, with the publication's names for those that do not print.
///
/// Each string has a line, and starts in the digit register.
pub fn punched(tape: &str, span: Span) -> Result<String, Diagnostic> {
    let (mut lines, mut codes, mut keyboard) = (String::new(), Vec::new(), Keyboard::default());
    for (at, character) in tape.char_indices() {
        let end = at + character.len_utf8();
        let pressed =
            keyboard.press(character).ok_or_else(|| no_key(character, span.part(at..end)));
        codes.extend(pressed?.map(|code| match code {
            Code::LetterShift => "бр".to_owned(),
            Code::DigitShift => "цр".to_owned(),
            Code::Character('\n') => "вк".to_owned(),
            Code::Character('_') => "пч".to_owned(),
            Code::Character(' ') => "␣".to_owned(),
            Code::Character(other) => other.to_string(),
        }));
        if character == STOP || end == tape.len() {
            lines += &(std::mem::take(&mut codes).join(" ") + "\n");
            keyboard = Keyboard::default();
        }
    }
    Ok(lines)
}
