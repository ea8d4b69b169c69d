//! The text of typed code. A header describes the data, and the instructions follow it.

mod operands;
mod print;
mod read;
mod selected;

use self::print::Line;
pub use self::read::read;
use crate::base::diagnostics::Span;
use crate::base::parsing::{self, Grammar};
use crate::passes::code::Primitive::{self, Add, Multiply, Subtract};
use crate::passes::code::Representation::{Real, Whole};
use crate::passes::code::analysis::storage::Size;

/// It changes whenever an older reader would misread a newer text.
const VERSION: u32 = 1;

/// The name of the sequence of concrete addresses.
const CONCRETE: &str = "memory";

/// The first spelling of each is the one that is printed. A point marks an operation on reals.
const PRIMITIVES: [(&str, Primitive); 17] = [
    ("+", Add(Whole)),
    ("+.", Add(Real)),
    ("-", Subtract(Whole)),
    ("-.", Subtract(Real)),
    ("×", Multiply(Whole)),
    ("*", Multiply(Whole)),
    ("×.", Multiply(Real)),
    ("*.", Multiply(Real)),
    (":", Primitive::Divide),
    ("/", Primitive::Divide),
    ("div", Primitive::Quotient),
    ("∧", Primitive::And),
    ("and", Primitive::And),
    ("∨", Primitive::Or),
    ("or", Primitive::Or),
    ("≅", Primitive::Xor),
    ("xor", Primitive::Xor),
];

const SIZES: [(&str, Size); 5] = [
    ("fixed", Size::Fixed),
    ("short", Size::Short),
    ("unknown", Size::Unknown),
    ("elastic", Size::Elastic),
    ("padded", Size::Padded),
];

/// Whether a text starts as typed code does.
pub fn is_code(text: &str) -> bool {
    let first = text.lines().next().unwrap_or_default();
    parsing::parse(Rule::first_line, first, Span::NONE).is_ok()
}

#[derive(pest_derive::Parser)]
#[grammar = "../passes/code/typed/text/grammar.pest"]
pub struct Parser;

type Node<'a> = parsing::Node<'a, Rule>;

impl Grammar for Rule {
    type Parser = Parser;

    fn describe(self) -> Option<&'static str> {
        Some(match self {
            Self::work | Self::element | Self::indexed => "a cell",
            Self::number | Self::count | Self::octal | Self::bound | Self::run => "a number",
            Self::name | Self::linked => "a name",
            Self::label => "a label",
            Self::index | Self::declared => "an index",
            Self::sends => "`⇒`",
            Self::operator => "an operator",
            Self::relation => "a relation",
            Self::word | Self::choice => "a word",
            Self::header_line | Self::symbols | Self::array | Self::contents => "a declaration",
            Self::typed_line | Self::selected_line | Self::mark | Self::mnemonic => {
                "an instruction"
            }
            Self::EOI => "the end of the line",
            _ => return None,
        })
    }

    fn is_punctuation(self) -> bool {
        matches!(self, Self::sends | Self::EOI)
    }
}
