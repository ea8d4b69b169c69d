//! A text as a punched tape: a line break is a carriage return, and `;` is the stop.
//!
//! The routines in `runtime/simpoliz` read by the same rules.

use std::io::BufRead;

use super::super::alphabet::{self, Keyboard, STOP};
use super::super::profile::Profile;
use super::Fault;
use crate::base::console;
use crate::base::diagnostics::Span;

/// The stops that close a zone.
const ZONE_END: usize = 3;

const LONGEST_NUMBER: usize = 400;

/// What a reader remembers between two operations.
#[derive(Default)]
pub struct Tape {
    /// Those that were passed over, but may yet be empty strings.
    stops: usize,
    /// The stops that would close the zone of the last thing read.
    closing: usize,
    /// Characters since the last number or string, so that an endless tape of blanks is refused.
    passed: usize,
}

impl Tape {
    /// The next number as it is written, or `None` at the end. One separator after it is taken.
    pub(super) fn number(&mut self, input: &mut dyn BufRead) -> Result<Option<String>, Fault> {
        *self = Self { closing: ZONE_END, ..Self::default() };
        let mut word = String::new();
        while let Some(character) = self.next(input)? {
            if character != STOP && !character.is_whitespace() {
                word.push(alphabet::key(alphabet::plain(character)));
            } else if !word.is_empty() {
                self.stops = usize::from(character == STOP);
                break;
            }
            if word.len() > LONGEST_NUMBER {
                return Err(Fault::new(format!("a number has over {LONGEST_NUMBER} characters")));
            }
        }
        Ok((!word.is_empty()).then_some(word))
    }

    /// The next string and its length in codes, or `None` if the tape ends before its stop.
    pub(super) fn string(
        &mut self,
        input: &mut dyn BufRead,
        profile: Profile,
    ) -> Result<Option<(String, usize)>, Fault> {
        self.passed = 0;
        // Four stops are enough to decide.
        while self.stops <= ZONE_END && input.fill_buf()?.first() == Some(&(STOP as u8)) {
            input.consume(1);
            self.stops += 1;
        }
        // After a string, its own stop may or may not be one of the three.
        if self.closing > 0 && self.stops >= self.closing {
            self.stops -= if self.stops == ZONE_END { ZONE_END } else { self.closing };
        }
        self.closing = ZONE_END - 1;
        if self.stops > 0 {
            self.stops -= 1;
            return Ok(Some((String::new(), 1)));
        }
        let (mut text, mut codes, mut keyboard) = (String::new(), 0, Keyboard::default());
        while let Some(character) = self.next(input)? {
            codes += match profile {
                Profile::Historical => keyboard
                    .press(character)
                    .ok_or_else(|| alphabet::no_key(character, Span::NONE))?
                    .count(),
                Profile::Wide => 1,
            };
            if codes > profile.string_length() {
                let message = format!("the string has more than {} codes", profile.string_length());
                return Err(Fault::with_help(message, format!("a string ends at `{STOP}`")));
            }
            if character == STOP {
                return Ok(Some((text, codes)));
            }
            text.push(character);
        }
        Ok(None)
    }

    fn next(&mut self, input: &mut dyn BufRead) -> Result<Option<char>, Fault> {
        self.passed += 1;
        if self.passed > Profile::Wide.string_length() {
            return Err(Fault::new("the tape is blank for longer than a file may be"));
        }
        Ok(console::read_character(input, Span::NONE)?)
    }
}
