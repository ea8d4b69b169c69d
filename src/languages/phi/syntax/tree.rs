//! A description as it is written.

use rustc_hash::FxHashSet;

use crate::base::diagnostics::Span;
use crate::languages::phi::bits::Bits;
use crate::languages::phi::model::Function;

#[derive(Default)]
pub struct File {
    pub algorithms: Vec<Algorithm>,
    pub libraries: Vec<Library>,
    pub initial: Vec<Setting>,
    /// The words of the items that could not be read.
    pub damaged: FxHashSet<String>,
}

#[derive(Default)]
pub struct Algorithm {
    pub variables: Vec<Variable>,
    /// Each part, and the bits that it names.
    pub parts: Vec<(Variable, Variable)>,
    pub registers: Vec<Variable>,
    pub renamings: Vec<Renaming>,
    pub start: Option<Variable>,
    pub inputs: Vec<Variable>,
    pub constants: Vec<(Variable, Value)>,
    pub operators: Vec<Operator>,
    pub outputs: Vec<Variable>,
    pub constraints: Vec<Constraint>,
    pub block_exits: Vec<Name>,
    pub externals: Vec<Name>,
    /// The word `АЛГОРИТМ`.
    pub span: Span,
}

#[derive(Clone)]
pub struct Name {
    pub text: String,
    /// The same for all spellings of it.
    pub key: String,
    pub span: Span,
    /// Its first word on a further line.
    pub after_break: Option<Span>,
}

#[derive(Clone)]
pub struct Variable {
    pub name: Name,
    pub range: Option<Range>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub struct Range {
    pub first: u32,
    pub last: u32,
}

pub struct Value {
    pub bits: Bits,
    pub text: String,
    pub span: Span,
}

pub struct Call {
    pub name: Name,
    pub number: Option<u32>,
    pub arguments: Vec<Variable>,
    pub span: Span,
}

pub struct Renaming {
    pub new: Call,
    pub meaning: Call,
    pub part: Option<u32>,
}

pub enum Source {
    Call(Call),
    /// A function that has a sign, or the copy of one variable.
    Standard(Function, Vec<Variable>, Span),
}

pub struct Operator {
    pub label: Option<Name>,
    pub action: Action,
    pub span: Span,
}

pub enum Action {
    Transfer(Source, Vec<Variable>),
    Clear(Vec<Variable>),
    Jump(Name),
    Branch(Branch),
    BeginCheck(Branch),
    EndCheck(Name),
    Stop,
    /// It could not be read, but its label still counts.
    Damaged,
}

pub struct Branch {
    pub source: Source,
    pub targets: Vec<Name>,
}

/// `later − earlier > ticks`, and the like.
pub struct Constraint {
    pub later: Name,
    pub earlier: Name,
    pub relation: Relation,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    AtLeast(u64),
    AtMost(u64),
    Simultaneous,
}

/// A file of Address subprograms, and the functions that it supplies.
pub struct Library {
    pub path: String,
    pub span: Span,
    pub functions: Vec<Declaration>,
}

pub struct Declaration {
    pub head: Call,
    pub result: Variable,
    /// That of its subprogram, if it is not the function's name.
    pub label: Option<Name>,
}

/// An item of a stimulus.
pub enum Setting {
    Variable(Variable, Value),
    /// A memory, an address, and the words from there on.
    Memory(Call, u64, Vec<Value>),
    Request(Name),
}

impl Name {
    /// Its digits and their radix, if it can be a constant without a declaration.
    pub fn numeral(&self) -> Option<(&str, u32)> {
        let is_valid = |&(digits, radix): &(&str, u32)| digits.chars().all(|it| it.is_digit(radix));
        let is_plain = self.text.bytes().all(|byte| byte.is_ascii_digit());
        with_radix(&self.text).filter(is_valid).or(is_plain.then_some((&self.text, 8)))
    }
}

/// The digits after `0b`, `0o` or `0x`, and their radix.
pub fn with_radix(text: &str) -> Option<(&str, u32)> {
    match text.split_at_checked(2)? {
        (_, "") => None,
        ("0b", digits) => Some((digits, 2)),
        ("0o", digits) => Some((digits, 8)),
        ("0x", digits) => Some((digits, 16)),
        _ => None,
    }
}

impl Range {
    pub fn width(self) -> u32 {
        self.last - self.first + 1
    }
}

impl Source {
    pub fn operands(&self) -> &[Variable] {
        match self {
            Self::Call(call) => &call.arguments,
            Self::Standard(_, operands, _) => operands,
        }
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Call(Call { span, .. }) | Self::Standard(.., span) => *span,
        }
    }
}

impl Action {
    pub fn source(&self) -> Option<&Source> {
        match self {
            Self::Transfer(source, _) => Some(source),
            Self::Branch(branch) | Self::BeginCheck(branch) => Some(&branch.source),
            _ => None,
        }
    }

    pub fn destinations(&self) -> &[Variable] {
        match self {
            Self::Transfer(_, destinations) | Self::Clear(destinations) => destinations,
            _ => &[],
        }
    }
}

/// A function's name with its number.
pub fn numbered(name: &str, number: Option<u32>) -> String {
    number.map_or_else(|| name.to_owned(), |number| format!("{name}-{number:o}"))
}
