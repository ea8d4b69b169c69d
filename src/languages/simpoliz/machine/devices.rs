//! The two tape readers, the punch and the typewriter.

use std::io::{BufRead, Write};

use super::super::operation::Operation::{self, *};
use super::super::profile::Profile;
use super::super::word::{Address, Word};
use super::print::{self, WIDEST};
use super::tape::Tape;
use super::{Fault, Machine};
use crate::base::console::Console;

#[derive(Default)]
pub struct Devices<'a> {
    /// What is left of it.
    pub first_tape: Option<&'a [u8]>,
    pub punch: Option<&'a mut dyn Write>,
    tapes: [Tape; 2],
    is_on_first: bool,
    is_punching: bool,
    pub is_inside_line: bool,
}

impl Devices<'_> {
    /// Reads one `thing` from the reader that is switched on.
    fn read<T>(
        &mut self,
        console: &mut Console,
        thing: &str,
        read: impl FnOnce(&mut Tape, &mut dyn BufRead) -> Result<Option<T>, Fault>,
    ) -> Result<T, Fault> {
        let (reader, found) = match (self.is_on_first, &mut self.first_tape) {
            (false, _) => (2, read(&mut self.tapes[1], console.input)?),
            (true, Some(input)) => (1, read(&mut self.tapes[0], input)?),
            (true, None) => {
                return Err(Fault::with_help("reader 1 has no tape", "give it `--input 1=FILE`"));
            }
        };
        let message = || format!("the end of the tape in reader {reader}, where {thing} should be");
        found.ok_or_else(|| Fault::new(message()))
    }

    fn write(&mut self, console: &mut Console, text: &str) -> Result<(), Fault> {
        match self.punch.as_mut().filter(|_| self.is_punching) {
            Some(punch) => Ok(punch.write_all(text.as_bytes())?),
            None => {
                self.is_inside_line =
                    text.bytes().last().map_or(self.is_inside_line, |it| it != b'\n');
                Ok(console.output.write_all(text.as_bytes())?)
            }
        }
    }
}

impl Machine<'_> {
    /// Executes an operation of input or output.
    pub(super) fn transfer(
        &mut self,
        operation: Operation,
        console: &mut Console,
    ) -> Result<(), Fault> {
        match operation {
            In1 | In2 => self.devices.is_on_first = operation == In1,
            Punch | Type => self.devices.is_punching = operation == Punch,
            RRead | IRead => self.read_numbers(operation, console)?,
            SRead => {
                let (address, profile) = (self.pop_address(operation)?, self.profile);
                let read = |tape: &mut Tape, input: &mut dyn BufRead| tape.string(input, profile);
                let (text, codes) = self.devices.read(console, "a string and its `;`", read)?;
                self.memory.store_string(address, text, codes)?;
            }
            _ => {
                let number = self.pop_formatted(operation)?;
                let address = self.pop_address(operation)?;
                self.devices.write(console, self.memory.string(address)?)?;
                self.devices.write(console, &number)?;
            }
        }
        Ok(())
    }

    fn read_numbers(&mut self, operation: Operation, console: &mut Console) -> Result<(), Fault> {
        let count = self.pop_integer(operation)?;
        let first = self.pop_address(operation)?;
        let room = self.memory.room(first)?;
        let Some(count) = usize::try_from(count).ok().filter(|&count| count <= room) else {
            let name = self.object.show_address(first);
            let message = format!("cannot read {count} numbers: `{name}` has room for {room}");
            return Err(Fault::new(message));
        };
        for index in first.index()..first.index() + count {
            let written = self.devices.read(console, "a number", Tape::number)?;
            self.memory.store(Address::of(index), number(&written, operation, self.profile)?)?;
        }
        Ok(())
    }

    fn pop_formatted(&mut self, operation: Operation) -> Result<String, Fault> {
        Ok(match operation {
            RPrint => {
                let (decimals, digits) = (self.pop_width(operation)?, self.pop_width(operation)?);
                print::real(self.pop_real(operation)?, digits, decimals)
            }
            IPrint => {
                let digits = self.pop_width(operation)?;
                print::integer(self.pop_integer(operation)?, digits)
            }
            _ => String::new(),
        })
    }

    fn pop_width(&mut self, operation: Operation) -> Result<usize, Fault> {
        match self.pop_integer(operation)? {
            width @ 0..=WIDEST => Ok(width as usize),
            width => Err(Fault::new(format!("a format has 0 to {WIDEST} digits, not {width}"))),
        }
    }
}

/// number = [ "+" | "-" ] { digit } [ "." { digit } ], with some digit
fn number(written: &str, operation: Operation, profile: Profile) -> Result<Word, Fault> {
    let is_real = operation == RRead;
    let unsigned = written.strip_prefix(['+', '-']).unwrap_or(written);
    let digits = if is_real { unsigned.replacen('.', "", 1) } else { unsigned.to_owned() };
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        let wanted = if is_real { "a number" } else { "an integer" };
        let found = written.escape_debug();
        return Err(Fault::new(format!("the tape has `{found}` where {wanted} should be")));
    }
    let word = match is_real {
        true => written.parse().ok().and_then(|real| profile.round(real)).map(Word::Real),
        false => written.parse().ok().filter(|&it| profile.holds(it)).map(Word::Integer),
    };
    word.ok_or_else(|| Fault::limit(profile, format!("the tape has {written}, which is too large")))
}
