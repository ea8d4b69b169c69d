//! A program as it is written. No two identifiers, and no two expressions, have the same span,
//! so later steps keep their facts in tables by span.

use crate::address::program::Relation;
use crate::base::diagnostics::Span;

/// Its text has no spaces. A label that is a number has its digits, without leading zeros.
#[derive(Clone, Debug)]
pub struct Identifier {
    pub text: String,
    pub span: Span,
    /// Which version it means of a procedure, or in a call of the one that a parameter has got.
    pub version: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Type {
    Integer,
    Real,
    Boolean,
    Word,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// Expressions of all types, designational ones too: only declarations can tell them apart.
#[derive(Clone, Debug)]
pub enum ExprKind {
    Integer(i64),
    Real(f64),
    Logical(bool),
    String(String),
    /// `⟨ab*c⟩`: what stands between the stars. There is at least one part, and any may be empty.
    Word(Vec<Vec<Element>>),
    Name(Identifier),
    Subscripted(Identifier, Vec<Expr>),
    Call(Identifier, Vec<Expr>),
    Bracketed(Box<Expr>),
    Unary(Prefix, Box<Expr>),
    Binary(Box<Expr>, Infix, Box<Expr>),
    /// The condition, and the two alternatives.
    If(Box<[Expr; 3]>),
}

/// An element of a simple word.
#[derive(Clone, Debug)]
pub enum Element {
    Character(char),
    /// A basic symbol that is marked as a keyword, in lower case.
    Keyword(&'static str),
    /// `{x}`.
    Address(Identifier),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// `÷`.
    Quotient,
    /// `mod`, which is not in the Report.
    Remainder,
    Power,
    Relation(Relation),
    And,
    Or,
    Implies,
    Equivalent,
    /// `&` on words.
    Join,
    /// `↓`.
    Stack,
    /// `∈`.
    Occurs,
}

/// Its span leaves out its labels.
#[derive(Clone, Debug)]
pub struct Statement {
    pub labels: Vec<Identifier>,
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Dummy,
    /// The left parts, each a `Name` or a `Subscripted`, and the value.
    Assign(Vec<Expr>, Expr),
    Goto(Expr),
    /// A `Name` or a `Call`.
    Call(Expr),
    If {
        condition: Expr,
        then: Box<Statement>,
        otherwise: Option<Box<Statement>>,
    },
    For {
        variable: Expr,
        elements: Vec<ForElement>,
        body: Box<Statement>,
    },
    /// With no declarations, it is a compound statement.
    Block(Vec<Declaration>, Vec<Statement>),
    Shift {
        chain: Expr,
        is_leftward: bool,
        count: Expr,
    },
    Send {
        value: Expr,
        address: Expr,
    },
}

#[derive(Clone, Debug)]
pub enum ForElement {
    Single(Expr),
    Step { first: Expr, step: Expr, last: Expr },
    While { value: Expr, condition: Expr },
}

#[derive(Clone, Debug)]
pub enum Declaration {
    /// One type declaration, or one segment of an array declaration, which has bounds.
    Variables {
        is_own: bool,
        of: Type,
        groups: Vec<Group>,
        bounds: Vec<(Expr, Expr)>,
    },
    Switch(Identifier, Vec<Expr>),
    Procedure(Box<Procedure>),
    /// The segments of one declaration. Each is a list of `Word`s, from the least up.
    Rank(Vec<Vec<Expr>>),
}

/// Identifiers, and for words the length that they share: `(n)` or `(n:m)`.
#[derive(Clone, Debug)]
pub struct Group {
    pub names: Vec<Identifier>,
    pub length: Option<(Expr, Option<Expr>)>,
}

#[derive(Clone, Debug)]
pub struct Procedure {
    pub name: Identifier,
    pub result: Option<Type>,
    pub formals: Vec<Identifier>,
    pub values: Vec<Identifier>,
    pub specifications: Vec<(Identifier, Specifier)>,
    pub body: Statement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Specifier {
    Simple(Type),
    Array(Option<Type>),
    Procedure(Option<Type>),
    Label,
    Switch,
    String,
}

impl Identifier {
    pub fn new(text: String, span: Span) -> Self {
        Self { text, span, version: 0 }
    }
}

impl Expr {
    /// The callee and the arguments, if it is a `Call` or a `Name`.
    pub fn as_call(&self) -> Option<(&Identifier, &[Self])> {
        match &self.kind {
            ExprKind::Call(name, arguments) => Some((name, arguments)),
            ExprKind::Name(name) => Some((name, &[])),
            _ => None,
        }
    }
}

impl Infix {
    pub fn is_arithmetic(self) -> bool {
        use Infix::{Add, Divide, Multiply, Power, Quotient, Remainder, Subtract};
        matches!(self, Add | Subtract | Multiply | Divide | Quotient | Remainder | Power)
    }
}

impl ForElement {
    pub fn parts(&self) -> Vec<&Expr> {
        match self {
            Self::Single(value) => vec![value],
            Self::Step { first, step, last } => vec![first, step, last],
            Self::While { value, condition } => vec![value, condition],
        }
    }
}

impl Group {
    /// The one or two numbers of its length.
    pub fn sizes(&self) -> impl Iterator<Item = &Expr> {
        self.length.iter().flat_map(|(first, second)| std::iter::once(first).chain(second))
    }
}
