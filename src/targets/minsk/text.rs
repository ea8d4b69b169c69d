//! The Minsk's words as text: the lines of an image, and mnemonics.
//!
//! An instruction is written `name x y index`, and operands that are left out are 0. An operation
//! with forms takes its left operand from the accumulator after `s.`, and stores before `.y`.

use super::Minsk;
use super::instruction::{BANK, FIELD_BITS, Form, Instruction, LAST, LAST_INDEX, Operation};
use super::word::SIGN;
use crate::passes::code::typed::assembly::{Statement, Term};
use crate::targets::emulator::{Address, Word};
use crate::targets::encode::Mnemonics;
use crate::targets::image::Format;
use crate::targets::octal;
use crate::targets::terms::{ZERO, ahead};

pub const START: Address = 0o50;

pub const NEXT: Term = ahead(1);

impl Format for Minsk {
    const COMMENT: char = ';';
    const END: Option<char> = Some('.');
    const OVERLAYS: bool = true;
    const LONGEST_LINE: usize = 78;
    const START: Option<Address> = Some(START);
    const QUIET: Option<&'static str> = Some("key");

    fn read_line(
        line: &str,
        next: &mut Option<Address>,
    ) -> Result<Option<(Address, Word)>, String> {
        let mut characters = line.chars().filter(|character| !character.is_whitespace());
        let (first, digits) = (characters.next(), characters.collect::<String>());
        let number = |count| octal::<Word>(&digits).filter(|_| digits.len() == count);
        match (first, number(4), number(12)) {
            (Some('@'), Some(address), _) => {
                *next = Some(address as Address);
                Ok(None)
            }
            (Some('@'), ..) => Err("expected an address of 4 octal digits, as in `@0050`".into()),
            (Some(sign @ ('+' | '-')), _, Some(magnitude)) => {
                let word = magnitude | if sign == '-' { SIGN } else { 0 };
                match next.map(|address| address & LAST) {
                    None if word != 0 => {
                        Err("cell 0000 holds only zero; give an address, as in `@0050`".into())
                    }
                    None | Some(0) => Ok(Some((0, 0))),
                    Some(address) => Ok(Some((address, word))),
                }
            }
            _ => Err("expected a sign and 12 octal digits, as in `+11 00 1000 1002`".into()),
        }
    }

    fn write_word(address: Address, word: Word, follows: bool) -> String {
        let place = if follows { String::new() } else { format!("@{address:04o}\n") };
        format!("{place}{}", Instruction(word))
    }
}

impl Mnemonics for Minsk {
    /// Besides the operations there are `load x`, `store y`, and jumps on a condition that name one
    /// address and else go on.
    fn statement(mnemonic: &str, operands: &[Term]) -> Option<Statement> {
        let jump = |operation, x, y| Some(statement(operation, Form::default(), [x, y], 0));
        match (mnemonic, operands) {
            _ if operands.iter().any(|term| term.number > (BANK | LAST).into()) => return None,
            ("load", &[x]) => return Self::statement("move", &[x]),
            ("store", &[y]) => return Self::statement("s.or.y", &[ZERO, y]),
            ("ifplus", &[x]) => return jump(Operation::JumpBySign, x, NEXT),
            ("ifminus", &[y]) => return jump(Operation::JumpBySign, NEXT, y),
            ("ifnonzero", &[x]) => return jump(Operation::JumpByZero, x, NEXT),
            ("ifzero", &[y]) => return jump(Operation::JumpByZero, NEXT, y),
            _ => {}
        }
        let unchained = mnemonic.strip_prefix("s.").unwrap_or(mnemonic);
        let name = unchained.strip_suffix(".y").unwrap_or(unchained);
        let form = Form { chained: unchained != mnemonic, stored: name != unchained };
        let operation = Operation::named(name).filter(|o| o.has_forms() || name == mnemonic)?;
        let [x, y, index] = [0, 1, 2].map(|place| operands.get(place).copied().unwrap_or(ZERO));
        (operands.len() <= 3 && index.symbol.is_none() && index.number <= LAST_INDEX.into())
            .then(|| statement(operation, form, [x, y], index.number as Address))
    }

    fn mnemonic(word: Word) -> String {
        let instruction = Instruction(word);
        let Some(operation) = instruction.operation().filter(|&o| o != Operation::Nothing) else {
            return format!("word {word:013o}");
        };
        let form = if operation.has_forms() { instruction.form() } else { Form::default() };
        let (name, x, y) = (operation.mnemonic(), instruction.x(), instruction.y());
        let (prefix, suffix) =
            (if form.chained { "s." } else { "" }, if form.stored { ".y" } else { "" });
        match (operation, (form.chained, form.stored), x, y, instruction.index()) {
            (Operation::Move, _, _, 0, 0) => format!("load {x:04o}"),
            (Operation::Or, (true, true), 0, _, 0) => format!("store {y:04o}"),
            (_, (true, false), _, 0, 0) => format!("{prefix}{name} {x:04o}"),
            (.., 0) => format!("{prefix}{name}{suffix} {x:04o} {y:04o}"),
            (.., index) => format!("{prefix}{name}{suffix} {x:04o} {y:04o} {index:o}"),
        }
    }
}

pub fn statement(operation: Operation, form: Form, [x, y]: [Term; 2], index: Address) -> Statement {
    let fields = [x.number as Address, y.number as Address, index];
    let references = [(x.symbol, 1 << FIELD_BITS), (y.symbol, 1)];
    Statement {
        bits: Instruction::new(operation, form, fields).0,
        references: references.into_iter().filter_map(|(s, factor)| Some((s?, factor))).collect(),
        ..Statement::default()
    }
}
