//! What the identifiers of a program mean, and where each is mentioned.

use std::cell::RefCell;
use std::ops::{Index, IndexMut, Range};

use rustc_hash::FxHashMap;

use super::standard::Standard;
use super::tree::{Expr, ExprKind, Procedure, Specifier};
use crate::base::diagnostics::Span;

/// The place of a symbol in [`Table::symbols`].
pub type Id = usize;

/// The versions of a procedure are declared one after another, and so their symbols are too.
pub fn version_of(first: Id, number: usize) -> Id {
    first + number
}

/// The program itself, which owns what no procedure does.
pub const MAIN: Id = 0;

pub struct Symbol<'t> {
    pub name: &'t str,
    pub span: Span,
    /// The procedure in whose activation it lives.
    pub owner: Id,
    pub role: Role<'t>,
    /// What it stands for. Unknown only for a parameter that nothing specifies or binds.
    pub sort: Option<Specifier>,
    /// In the order in which the text evaluates them.
    pub mentions: Vec<Mention<'t>>,
}

pub enum Role<'t> {
    Program,
    Variable {
        is_own: bool,
    },
    /// What an assignment to the identifier of a procedure sets.
    Result,
    Array {
        is_own: bool,
        bounds: &'t [(Expr, Expr)],
        block: Span,
    },
    Formal {
        is_by_value: bool,
        specified: Option<Specifier>,
    },
    /// With the innermost for statement around it.
    Label(Option<Span>),
    Switch(&'t [Expr]),
    Procedure {
        declaration: &'t Procedure,
        formals: Range<Id>,
        result: Option<Id>,
    },
    Standard(Standard),
}

#[derive(Clone, Copy)]
pub struct Mention<'t> {
    pub span: Span,
    pub context: Context,
    /// The innermost procedure or switch whose text holds it.
    pub body: Id,
    pub usage: Usage<'t>,
}

/// The smallest piece of text around a mention that may run by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    /// A procedure, a switch or the program.
    Body(Id),
    /// By its place in [`Table::actuals`].
    Actual(usize),
}

#[derive(Clone, Copy)]
pub enum Usage<'t> {
    Read,
    /// With the value, in an assignment statement.
    Assigned(Option<&'t Expr>),
    /// As a label or a switch.
    Designated,
    /// As an address element of a word.
    Exposed,
}

/// A call with parameters.
#[derive(Clone, Copy)]
pub struct Site<'t> {
    pub callee: Id,
    /// Of the callee's identifier.
    pub span: Span,
    /// Through a parameter, the version that it chooses of the procedure that is passed.
    pub version: usize,
    /// The one whose text holds it.
    pub procedure: Id,
    pub arguments: &'t [Expr],
    /// The place of the first argument in [`Table::actuals`]. The others follow it.
    pub first_actual: usize,
    pub context: Context,
}

/// One declaration of ranks, and the block in which it holds.
pub struct Ranks<'t> {
    pub block: Span,
    pub segments: &'t [Vec<Expr>],
}

#[derive(Default)]
pub struct Table<'t> {
    pub symbols: Vec<Symbol<'t>>,
    /// By the span of each identifier, and of each number that may be a label.
    pub meanings: FxHashMap<Span, Id>,
    pub sites: Vec<Site<'t>>,
    pub actuals: Vec<&'t Expr>,
    /// The place of each of those, by its span.
    pub actual_at: FxHashMap<Span, usize>,
    /// The go to statements, in the order of the text.
    pub gotos: Vec<Span>,
    pub ranks: Vec<Ranks<'t>>,
    /// The variables that each call of `fix` can name, by the span of its argument.
    pub visible: FxHashMap<Span, Vec<Id>>,
    /// What [`Self::sort_of`] has found since the sort of a symbol last changed.
    pub sorts: RefCell<FxHashMap<Span, Option<Specifier>>>,
}

impl<'t> Table<'t> {
    /// The symbol that an identifier, where it is declared or mentioned, stands for.
    pub fn at(&self, span: Span) -> Id {
        self.meanings[&span]
    }

    /// The symbol that an expression is, if it is nothing but an identifier.
    pub fn named_by(&self, expression: &Expr) -> Option<Id> {
        match &expression.kind {
            ExprKind::Name(name) => Some(self.at(name.span)),
            _ => None,
        }
    }

    /// As [`Self::named_by`], with or without subscripts.
    pub fn head_of(&self, expression: &Expr) -> Option<Id> {
        match &expression.kind {
            ExprKind::Name(name) | ExprKind::Subscripted(name, _) => Some(self.at(name.span)),
            _ => None,
        }
    }

    /// The declared label that an expression is, whether an identifier or a number.
    pub fn label_of(&self, expression: &Expr) -> Option<Id> {
        let symbol = match expression.kind {
            ExprKind::Integer(_) => self.meanings.get(&expression.span).copied(),
            _ => self.named_by(expression),
        };
        symbol.filter(|&symbol| self[symbol].is_label())
    }

    /// Whether a label is declared at a span.
    pub fn is_label_at(&self, span: Span) -> bool {
        self.meanings.get(&span).is_some_and(|&id| self[id].is_label())
    }

    /// Some standard procedures take as many as they are `given`.
    pub fn parameter_count(&self, procedure: Id, given: usize) -> usize {
        match &self[procedure].role {
            Role::Procedure { formals, .. } => formals.len(),
            Role::Standard(standard) => standard.takes(given).len(),
            _ => given,
        }
    }

    /// The standard procedures that the text mentions, each with its first mention.
    pub fn standards_used(&self) -> impl Iterator<Item = (Standard, Span)> {
        self.symbols.iter().filter_map(|symbol| match symbol.role {
            Role::Standard(standard) => Some((standard, symbol.mentions.first()?.span)),
            _ => None,
        })
    }

    /// Whether the program is written for the Mathematisch Centrum, as its printing shows.
    pub fn needs_printer(&self) -> bool {
        self.standards_used().any(|(used, _)| used.needs_printer())
    }

    /// A procedure, and those around it. The program itself is none.
    pub fn outwards(&self, procedure: Id) -> impl Iterator<Item = Id> {
        let owners = std::iter::successors(Some(procedure), |&inner| Some(self[inner].owner));
        owners.take_while(|&each| each != MAIN)
    }

    pub fn ids(&self) -> Range<Id> {
        0..self.symbols.len()
    }
}

impl Symbol<'_> {
    pub fn is_formal(&self) -> bool {
        matches!(self.role, Role::Formal { .. })
    }

    pub fn is_label(&self) -> bool {
        matches!(self.role, Role::Label(_))
    }

    pub fn is_procedure(&self) -> bool {
        matches!(self.role, Role::Procedure { .. })
    }

    /// Procedures, switches and strings have no value to copy, whatever the value part says.
    pub fn is_by_name(&self) -> bool {
        use Specifier::{Procedure, String, Switch};
        let Role::Formal { is_by_value, .. } = self.role else { return false };
        !is_by_value || matches!(self.sort, Some(Procedure(_) | Switch | String))
    }

    pub fn is_own(&self) -> bool {
        matches!(self.role, Role::Variable { is_own: true } | Role::Array { is_own: true, .. })
    }
}

impl<'t> Index<Id> for Table<'t> {
    type Output = Symbol<'t>;

    fn index(&self, id: Id) -> &Symbol<'t> {
        &self.symbols[id]
    }
}

impl IndexMut<Id> for Table<'_> {
    fn index_mut(&mut self, id: Id) -> &mut Self::Output {
        &mut self.symbols[id]
    }
}
