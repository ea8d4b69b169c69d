//! The syntax tree.

use crate::address::program::{Operator, Relation};
use crate::base::diagnostics::Span;

/// Something with its place in the text. Replacement matches by `==`, which ignores the place.
#[derive(Clone, Debug)]
pub struct Located<T> {
    pub it: T,
    pub span: Span,
}

impl<T: PartialEq> PartialEq for Located<T> {
    fn eq(&self, other: &Self) -> bool {
        self.it == other.it
    }
}

pub type Word<'a> = Located<&'a str>;
pub type Expression<'a> = Located<Term<'a>>;
pub type Statement<'a> = Located<Action<'a>>;

#[derive(Clone, Debug, PartialEq)]
pub struct Line<'a> {
    pub labels: Vec<Word<'a>>,
    pub statements: Vec<Statement<'a>>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term<'a> {
    Whole(i64),
    Real(f64),
    Nil,
    Variable(&'a str),
    /// `&label`.
    Label(&'a str),
    Unary(Prefix, Box<Expression<'a>>),
    Binary(Sign, Box<[Expression<'a>; 2]>),
    /// With as many arguments as the function takes.
    Function(Builtin, Vec<Expression<'a>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Minus,
    Not,
    Stroke,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Arithmetic(Operator),
    /// `<+>`.
    Advance,
    Compare(Relation),
    And,
    Or,
    /// `` `n`a ``.
    Strokes,
    /// `` m`n`a ``.
    MinusStrokes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Alloc,
    Mulalloc,
    Ptr,
    Int,
    Id,
    /// `[a, b]`.
    List,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Printed {
    Value,
    List,
    References,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action<'a> {
    /// The variable, then the value. `Nil -> x` is `x = Nil`.
    Assign([Expression<'a>; 2]),
    /// The value, then the address.
    Send([Expression<'a>; 2]),
    Exchange([Expression<'a>; 2]),
    Print(Printed, Expression<'a>),
    Predicate(Expression<'a>, [Vec<Statement<'a>>; 2]),
    Loop(Box<Loop<'a>>),
    Call(Callee<'a>, Vec<Expression<'a>>),
    Jump(&'a str),
    Return,
    Stop,
    /// The rules, and the labels at the start and past the end of the lines to copy.
    Replace(Vec<Rule<'a>>, [Word<'a>; 2]),
    /// What a `Replace` becomes.
    Copy(Vec<Line<'a>>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Callee<'a> {
    Named(Word<'a>),
    Computed(Expression<'a>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Loop<'a> {
    pub first: Expression<'a>,
    pub step: Expression<'a>,
    /// Whether `step` is the next value, with `Nil` for this one, rather than an increment.
    pub step_is_successor: bool,
    pub limit: Expression<'a>,
    /// Whether `limit` is a condition rather than the last value.
    pub limit_is_condition: bool,
    pub counter: Expression<'a>,
    pub end: Word<'a>,
    pub exit: Option<Word<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Rule<'a> {
    Expression(Expression<'a>, Expression<'a>),
    Statement(Statement<'a>, Statement<'a>),
    Sign(Sign, Sign),
}

impl<'a> Expression<'a> {
    pub fn variable(&self) -> Option<&'a str> {
        match self.it {
            Term::Variable(name) => Some(name),
            _ => None,
        }
    }

    pub fn operands(&self) -> &[Self] {
        match &self.it {
            Term::Unary(_, operand) => std::slice::from_ref(operand),
            Term::Binary(_, operands) => &operands[..],
            Term::Function(_, arguments) => arguments,
            _ => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Self] {
        match &mut self.it {
            Term::Unary(_, operand) => std::slice::from_mut(operand),
            Term::Binary(_, operands) => &mut operands[..],
            Term::Function(_, arguments) => arguments,
            _ => &mut [],
        }
    }

    /// Visits the expression, then all of its parts.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        self.operands().iter().for_each(|operand| operand.walk(visit));
    }

    pub fn size(&self) -> usize {
        1 + self.operands().iter().map(Self::size).sum::<usize>()
    }
}

/// The body of `Statement::expressions` and of its twin for changes in place.
macro_rules! expressions {
    ($action:expr, $iter:ident $(, $mutable:tt)?) => {
        match $action {
            Action::Assign(sides) | Action::Send(sides) | Action::Exchange(sides) => {
                sides.$iter().collect()
            }
            Action::Print(_, only) | Action::Predicate(only, _) => vec![only],
            Action::Loop(header) => {
                let Loop { first, step, limit, counter, .. } = &$($mutable)? **header;
                vec![first, step, limit, counter]
            }
            Action::Call(_, arguments) => arguments.$iter().collect(),
            _ => Vec::new(),
        }
    };
}

impl<'a> Statement<'a> {
    /// Its own expressions in the order of the text. ADPL does not count a computed callee.
    pub fn expressions(&self) -> Vec<&Expression<'a>> {
        expressions!(&self.it, iter)
    }

    pub fn expressions_mut(&mut self) -> Vec<&mut Expression<'a>> {
        expressions!(&mut self.it, iter_mut, mut)
    }

    /// Visits the statement, then those inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        match &self.it {
            Action::Predicate(_, sides) => sides.iter().flatten().for_each(|s| s.walk(visit)),
            Action::Copy(lines) => {
                lines.iter().flat_map(|line| &line.statements).for_each(|s| s.walk(visit));
            }
            _ => {}
        }
    }

    /// How many statements, rules and parts of expressions it holds.
    pub fn size(&self) -> usize {
        let rule_size = |rule: &Rule| match rule {
            Rule::Expression(old, new) => old.size() + new.size(),
            Rule::Statement(old, new) => old.size() + new.size(),
            Rule::Sign(..) => 1,
        };
        let mut size = 0;
        self.walk(&mut |statement| {
            size += 1 + statement.expressions().into_iter().map(Expression::size).sum::<usize>();
            size += match &statement.it {
                Action::Replace(rules, _) => rules.iter().map(rule_size).sum(),
                Action::Call(Callee::Computed(callee), _) => callee.size(),
                _ => 0,
            };
        });
        size
    }

    /// The variable of `Nil => x` or `Nil -> x`.
    pub fn parameter(&self) -> Option<&Expression<'a>> {
        let (Action::Send([value, name]) | Action::Assign([name, value])) = &self.it else {
            return None;
        };
        (value.it == Term::Nil && name.variable().is_some()).then_some(name)
    }
}

impl Line<'_> {
    pub fn starts_subprogram(&self) -> bool {
        self.statements.first().is_some_and(|first| first.parameter().is_some())
    }

    pub fn ends_subprogram(&self) -> bool {
        matches!(&self.statements[..], [only] if only.it == Action::Return)
    }
}
