//! Machine code whose addresses are still symbols, and the assembler that reads it from text.
//!
//! ```text
//! constant half 200000000000   # a word, in octal
//! cell total                   # a cell to work in
//! routine average              # linked only if it, or a label in it, is used
//! again:  load total           # a label, a mnemonic and its operands
//!         jump again+2
//! ```
//!
//! Numbers are octal, as in every listing of these machines. Names are declared for all the text.

use rustc_hash::FxHashMap;

use super::emulator::Word;
use super::octal;
use super::plan::{Cell, Label, Literal, Reason};
use crate::diagnostics::Span;

/// Something whose address the link step chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// The word that refers to it.
    Here,
    Label(Label),
    Cell(Cell),
    /// A constant whose value depends on the layout.
    Literal(Literal),
    /// A constant with these bits.
    Constant(Word),
    /// A routine, or a label in one.
    Routine(&'static str),
    /// A cell that routines work in.
    Scratch(&'static str),
}

impl Symbol {
    pub fn is_code(self) -> bool {
        matches!(self, Self::Here | Self::Label(_) | Self::Routine(_))
    }
}

/// An operand: a number, to which the address of a symbol may be added.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Term {
    pub symbol: Option<Symbol>,
    pub number: Word,
}

/// One word of code.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Statement {
    pub bits: Word,
    /// Each address is multiplied, to reach its field, and added to the bits.
    pub references: Vec<(Symbol, i64)>,
    pub span: Span,
    /// The error that a stop instruction stands for.
    pub failure: Option<Reason>,
}

/// Words that stay together, and the labels among them.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub statements: Vec<Statement>,
    /// Each with the index of the statement that it marks.
    pub labels: Vec<(Symbol, usize)>,
}

impl Block {
    /// Labels the next statement.
    pub fn mark(&mut self, symbol: Symbol) {
        self.labels.push((symbol, self.statements.len()));
    }

    pub fn references(&self) -> impl Iterator<Item = Symbol> {
        self.statements.iter().flat_map(|s| s.references.iter().map(|&(symbol, _)| symbol))
    }
}

/// The part of an assembler that is one machine's own.
pub trait Mnemonics {
    /// The word for a mnemonic and its operands, if the machine has one.
    fn statement(mnemonic: &str, operands: &[Term]) -> Option<Statement>;

    /// The mnemonic and operands from which [`Self::statement`] makes a word, whatever it is.
    fn mnemonic(word: Word) -> String;
}

/// The routines of a text. The error quotes the line at fault.
pub fn assemble<M: Mnemonics>(text: &'static str) -> Result<Vec<Block>, String> {
    let lines: Vec<_> = text.lines().map(Line::read).collect();
    let fault = |line: &Line, what: &str| format!("{what}: `{}`", line.text.trim());

    let mut names = FxHashMap::default();
    for line in &lines {
        for (name, symbol) in line.declarations() {
            let symbol = symbol.ok_or_else(|| fault(line, "not an octal word"))?;
            if names.insert(name, symbol).is_some() {
                return Err(fault(line, "a name is declared twice"));
            }
        }
    }

    let mut routines: Vec<Block> = Vec::new();
    for line in &lines {
        let (mnemonic, operands) = match line.words[..] {
            [] | ["constant", _, _] | ["cell", _] if line.label.is_none() => continue,
            ["routine", name] if line.label.is_none() => {
                routines
                    .push(Block { labels: vec![(Symbol::Routine(name), 0)], ..Block::default() });
                continue;
            }
            [] => return Err(fault(line, "a label needs an instruction")),
            [mnemonic, ref operands @ ..] => (mnemonic, operands),
        };
        let routine = routines.last_mut().ok_or_else(|| fault(line, "not in a routine"))?;
        let terms: Option<Vec<_>> = operands.iter().map(|text| term(text, &names)).collect();
        let terms = terms.ok_or_else(|| fault(line, "an operand is unknown"))?;
        let statement = M::statement(mnemonic, &terms);
        if let Some(label) = line.label {
            routine.mark(Symbol::Routine(label));
        }
        routine.statements.push(statement.ok_or_else(|| fault(line, "no such instruction"))?);
    }
    Ok(routines)
}

struct Line {
    text: &'static str,
    label: Option<&'static str>,
    words: Vec<&'static str>,
}

impl Line {
    fn read(text: &'static str) -> Self {
        let code = text.split_once('#').map_or(text, |(code, _)| code);
        let (label, rest) = code.split_once(':').map_or((None, code), |(l, r)| (Some(l.trim()), r));
        Self { text, label, words: rest.split_whitespace().collect() }
    }

    /// The names that the line declares. A malformed constant has no symbol.
    fn declarations(&self) -> impl Iterator<Item = (&'static str, Option<Symbol>)> {
        let declared = match self.words[..] {
            ["constant", name, bits] => Some((name, octal(bits).map(Symbol::Constant))),
            ["cell", name] => Some((name, Some(Symbol::Scratch(name)))),
            ["routine", name] => Some((name, Some(Symbol::Routine(name)))),
            _ => None,
        };
        self.label.map(|label| (label, Some(Symbol::Routine(label)))).into_iter().chain(declared)
    }
}

/// `17`, `name` or `name+17`.
fn term(text: &str, names: &FxHashMap<&str, Symbol>) -> Option<Term> {
    if let Some(number) = octal(text) {
        return Some(Term { symbol: None, number });
    }
    let (name, number) = text.split_once('+').unwrap_or((text, "0"));
    Some(Term { symbol: Some(*names.get(name)?), number: octal(number)? })
}
