//! The Kiev's words as text: the lines of an image, and mnemonics.

use super::Kiev;
use super::instruction::{FIELD_SHIFTS, FLAG, Instruction, LAST, Operation};
use super::word::WORD_BITS;
use crate::passes::code::typed::assembly::{Statement, Term};
use crate::targets::emulator::{Address, Word};
use crate::targets::encode::Mnemonics;
use crate::targets::image::Format;
use crate::targets::octal;
use crate::targets::terms::ZERO;

impl Format for Kiev {
    const COMMENT: char = '#';
    const HEADING: Option<&'static str> = Some("KYIV41-OCT1");

    fn read_line(line: &str, _: &mut Option<Address>) -> Result<Option<(Address, Word)>, String> {
        let Some((address, word)) = fields(line) else {
            return Err(
                "expected an address and a word in octal, as in `0042 01000200030004`".into()
            );
        };
        if address > LAST {
            return Err(format!("the last cell of the Kiev is {LAST:o}"));
        }
        if word >> WORD_BITS != 0 {
            return Err("a word has 41 bits, so its first two digits go up to 37".into());
        }
        if address == 0 && word != 0 {
            return Err("cell 0000 always holds zero".into());
        }
        Ok(Some((address, word)))
    }

    fn write_word(address: Address, word: Word, _: bool) -> String {
        format!("{address:04o} {word:014o}")
    }
}

fn fields(line: &str) -> Option<(Address, Word)> {
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        [address, word] if (address.len(), word.len()) == (4, 14) => {
            Some((octal(address)?, octal(word)?))
        }
        _ => None,
    }
}

impl Mnemonics for Kiev {
    /// Besides the operations there are `move` and `jump`.
    fn statement(mnemonic: &str, operands: &[Term]) -> Option<Statement> {
        let (operation, terms) = match (mnemonic, operands) {
            ("move", &[from, to]) => (Operation::Add, [from, ZERO, to]),
            ("jump", &[to]) => (Operation::JumpIfMagnitudeAtMost, [ZERO, ZERO, to]),
            (_, []) => (Operation::named(mnemonic)?, [ZERO; 3]),
            _ => (Operation::named(mnemonic)?, operands.try_into().ok()?),
        };
        let fits = terms.iter().all(|term| term.number <= (FLAG | LAST).into());
        fits.then(|| statement(operation, terms))
    }

    fn mnemonic(word: Word) -> String {
        Instruction(word).disassemble()
    }
}

pub fn statement(operation: Operation, terms: [Term; 3]) -> Statement {
    let placed = terms.iter().zip(FIELD_SHIFTS);
    Statement {
        bits: Instruction::new(operation, terms.map(|term| term.number as Address)).0,
        references: placed.filter_map(|(term, at)| Some((term.symbol?, 1 << at))).collect(),
        ..Statement::default()
    }
}
