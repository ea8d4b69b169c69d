//! The Ural's words as text: the lines of an image, and mnemonics.

use super::Ural;
use super::instruction::{Instruction, LAST, LONG, Operation};
use super::word::HALF;
use crate::passes::code::typed::assembly::{Statement, Symbol, Term};
use crate::targets::emulator::{Address, Word};
use crate::targets::encode::Mnemonics;
use crate::targets::image::Format;
use crate::targets::octal;
use crate::targets::terms::{at, number};

impl Format for Ural {
    const COMMENT: char = '#';

    fn read_line(line: &str, _: &mut Option<Address>) -> Result<Option<(Address, Word)>, String> {
        let Some((address, flagged, code, field)) = fields(line) else {
            return Err(
                "expected an address and a short word in octal, as in `0010 02 4100`".into()
            );
        };
        if address > LAST {
            return Err(format!("the last cell of the Ural is {LAST:o}"));
        }
        if code > 0o37 {
            return Err("the two digits go up to 37; the top bit is written as a minus".into());
        }
        Ok(Some((address, Instruction::new(flagged, code.into(), field).word())))
    }

    fn write_word(address: Address, word: Word, _: bool) -> String {
        format!("{address:04o} {}", Instruction(word as u32))
    }
}

/// The address, the flag, the operation and the address field of `0011 -01 4200`.
fn fields(line: &str) -> Option<(Address, bool, u16, Address)> {
    let digits = |text: &str, count| octal(text).filter(|_| text.len() == count);
    let [address, code, field] = line.split_whitespace().collect::<Vec<_>>()[..] else {
        return None;
    };
    let (flagged, code) = code.strip_prefix('-').map_or((false, code), |code| (true, code));
    Some((digits(address, 4)?, flagged, digits(code, 2)?, digits(field, 4)?))
}

impl Mnemonics for Ural {
    /// Besides the operations there are `return`, and `short` for any word.
    fn statement(mnemonic: &str, operands: &[Term]) -> Option<Statement> {
        let (flagged, name) = mnemonic.strip_prefix('-').map_or((false, mnemonic), |m| (true, m));
        let term = match (mnemonic, operands) {
            ("return", []) => return Some(statement(true, Operation::Jump, number(LAST.into()))),
            ("short", &[Term { symbol: None, number }]) if number <= HALF => {
                return Some(Statement { bits: number, ..Statement::default() });
            }
            (_, []) => Term::default(),
            (_, &[term]) if term.number <= (LONG | LAST).into() => term,
            _ => return None,
        };
        Some(statement(flagged, Operation::named(name)?, term))
    }

    fn mnemonic(word: Word) -> String {
        Instruction(word as u32).disassemble()
    }
}

/// A cell or a constant by itself is a long cell; `cell+1` is its low half, as a short one.
pub fn statement(flagged: bool, operation: Operation, Term { symbol, number }: Term) -> Statement {
    let is_long = number == 0 && symbol.is_some_and(|symbol| !symbol.is_code());
    let field = if is_long { LONG } else { number as Address };
    Statement {
        bits: Instruction::new(flagged, operation as u32, field).word(),
        references: symbol.map(|symbol| (symbol, 1)).into_iter().collect(),
        ..Statement::default()
    }
}

/// Puts 3777 less the return address in the loop register, and jumps. S is left as it is.
pub fn call_routine(routine: &'static str) -> [Statement; 2] {
    let link = number(Word::from(LAST) - 2);
    let entry = at(Symbol::Routine(routine));
    [
        Statement {
            references: vec![(Symbol::Here, -1)],
            ..statement(false, Operation::Loop, link)
        },
        statement(false, Operation::Jump, entry),
    ]
}
