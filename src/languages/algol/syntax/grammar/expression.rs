//! Expressions of every type, by precedence climbing.

use super::{Kind, Parsed, Parser, Symbol};
use crate::address::program::Relation;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::languages::algol::tree::{Expr, ExprKind, Identifier, Infix, Prefix};

/// How tightly an operator binds, from the loosest up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Whole,
    Equivalence,
    Implication,
    Disjunction,
    Conjunction,
    Sameness,
    Relation,
    Stack,
    Join,
    Sum,
    Product,
    Power,
}

impl Parser<'_> {
    /// An expression that is no part of another.
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.operations = 0;
        self.above(Level::Whole)
    }

    /// A variable or a call that starts a statement.
    pub(super) fn head(&mut self) -> Parsed<Expr> {
        self.operations = 0;
        let name = self.identifier()?;
        self.applied(name)
    }

    /// An expression whose operators all bind more tightly than `floor`.
    fn above(&mut self, floor: Level) -> Parsed<Expr> {
        let mut left = self.operand(floor)?;
        let mut last_level = None;
        while let Some((infix, level)) = self.peek().possible_symbol().and_then(|s| self.infix(s))
            && level > floor
        {
            if level == Level::Relation && last_level == Some(level) {
                return Err(self.report(self.chained_relation()));
            }
            self.count_operation()?;
            self.advance();
            let right = self.above(level)?;
            let span = left.span.to(right.span);
            left = Expr { kind: ExprKind::Binary(Box::new(left), infix, Box::new(right)), span };
            last_level = Some(level);
        }
        Ok(left)
    }

    fn chained_relation(&self) -> Diagnostic {
        let error = Diagnostic::error(self.here(), "one relation cannot follow another");
        error.with_help(if self.uses_words {
            "join the two with `∧` or `and`: where there are words, `&` and `|` join those"
        } else {
            "join the two with `∧` or `and`"
        })
    }

    pub(super) fn infix(&self, symbol: Symbol) -> Option<(Infix, Level)> {
        let relation = |relation| (Infix::Relation(relation), Level::Relation);
        Some(match symbol {
            Symbol::Ampersand if self.uses_words => (Infix::Join, Level::Join),
            Symbol::Bar if self.uses_words => (Infix::Stack, Level::Stack),
            Symbol::Stack => (Infix::Stack, Level::Stack),
            Symbol::Equivalent => (Infix::Equivalent, Level::Equivalence),
            Symbol::Implies => (Infix::Implies, Level::Implication),
            Symbol::Or | Symbol::Bar => (Infix::Or, Level::Disjunction),
            Symbol::And | Symbol::Ampersand => (Infix::And, Level::Conjunction),
            Symbol::Same => (Infix::Relation(Relation::Equal), Level::Sameness),
            Symbol::Less => relation(Relation::Less),
            Symbol::NotGreater => relation(Relation::LessOrEqual),
            Symbol::Equal => relation(Relation::Equal),
            Symbol::NotLess => relation(Relation::GreaterOrEqual),
            Symbol::Greater => relation(Relation::Greater),
            Symbol::NotEqual => relation(Relation::NotEqual),
            Symbol::Occurs => (Infix::Occurs, Level::Relation),
            Symbol::Plus => (Infix::Add, Level::Sum),
            Symbol::Minus => (Infix::Subtract, Level::Sum),
            Symbol::Times => (Infix::Multiply, Level::Product),
            Symbol::Slash => (Infix::Divide, Level::Product),
            Symbol::Quotient => (Infix::Quotient, Level::Product),
            Symbol::Remainder => (Infix::Remainder, Level::Product),
            Symbol::Power | Symbol::Caret => (Infix::Power, Level::Power),
            _ => return None,
        })
    }

    /// A primary, or a prefix with all that it covers: `-a × b` is `-(a × b)`, as in the Report,
    /// but in `a / -b × c` the sign covers only `b`.
    fn operand(&mut self, floor: Level) -> Parsed<Expr> {
        let (prefix, level) = match self.peek() {
            Kind::Symbol(Symbol::Plus) => (Prefix::Plus, Level::Sum),
            Kind::Symbol(Symbol::Minus) => (Prefix::Minus, Level::Sum),
            Kind::Symbol(Symbol::Not | Symbol::Caret) => (Prefix::Not, Level::Conjunction),
            Kind::Name(Some(Symbol::Not)) if self.kind(self.at + 1).starts_signed_operand() => {
                (Prefix::Not, Level::Conjunction)
            }
            _ => return self.primary(),
        };
        self.count_operation()?;
        let start = self.advance();
        let operand = self.nested(|parser| parser.above(level.max(floor)))?;
        Ok(Expr { kind: ExprKind::Unary(prefix, Box::new(operand)), span: self.since(start) })
    }

    pub(super) fn primary(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let kind = match &mut self.tokens[self.at].kind {
            Kind::Integer(integer) => ExprKind::Integer(*integer),
            Kind::Real(real) => ExprKind::Real(*real),
            Kind::Symbol(Symbol::True) => ExprKind::Logical(true),
            Kind::Symbol(Symbol::False) => ExprKind::Logical(false),
            Kind::Literal(parts) => ExprKind::Word(std::mem::take(parts)),
            Kind::String(_) => return Ok(self.strings()),
            Kind::Symbol(Symbol::If) => return self.nested(Self::conditional),
            Kind::Symbol(Symbol::Open) => return self.nested(Self::bracketed),
            Kind::Name(_) => return self.operand_identifier().and_then(|name| self.applied(name)),
            _ => return self.refuse(self.expected("an expression")),
        };
        self.advance();
        Ok(Expr { kind, span: start })
    }

    /// Adjacent strings are one.
    fn strings(&mut self) -> Expr {
        let start = self.here();
        let mut whole = String::new();
        while let Kind::String(string) = self.peek() {
            whole.push_str(string);
            self.advance();
        }
        Expr { kind: ExprKind::String(whole), span: self.since(start) }
    }

    /// "(" expression ")"
    fn bracketed(&mut self) -> Parsed<Expr> {
        let start = self.advance();
        let inner = self.above(Level::Whole)?;
        self.close(Symbol::Close, start)?;
        Ok(Expr { kind: ExprKind::Bracketed(Box::new(inner)), span: self.since(start) })
    }

    /// "if" expression "then" expression "else" expression
    fn conditional(&mut self) -> Parsed<Expr> {
        let mut arms = Vec::new();
        while self.sees(Symbol::If) {
            self.count_operation()?;
            let start = self.advance();
            let condition = self.above(Level::Whole)?;
            self.expect(Symbol::Then)?;
            let value = self.above(Level::Whole)?;
            if !self.eat(Symbol::Else) {
                let error = self.expected("`else`");
                return self.refuse(error.with_related(start, "this expression needs two values"));
            }
            arms.push((start, condition, value));
        }
        let last = self.above(Level::Whole)?;
        Ok(arms.into_iter().rfold(last, |otherwise, (start, condition, value)| Expr {
            span: start.to(otherwise.span),
            kind: ExprKind::If(Box::new([condition, value, otherwise])),
        }))
    }

    /// What may follow a name: "[" expressions "]" or "(" [expressions] ")".
    fn applied(&mut self, name: Identifier) -> Parsed<Expr> {
        let (start, opening) = (name.span, self.here());
        let kind = if self.eat(Symbol::OpenSquare) {
            ExprKind::Subscripted(name, self.arguments(Symbol::CloseSquare, opening)?)
        } else if !self.eat(Symbol::Open) {
            ExprKind::Name(name)
        } else if self.eat(Symbol::Close) {
            ExprKind::Call(name, Vec::new())
        } else {
            ExprKind::Call(name, self.arguments(Symbol::Close, opening)?)
        };
        Ok(Expr { kind, span: self.since(start) })
    }

    fn arguments(&mut self, bracket: Symbol, opening: Span) -> Parsed<Vec<Expr>> {
        let arguments = self.nested(|parser| parser.list(|parser| parser.above(Level::Whole)))?;
        self.close(bracket, opening)?;
        Ok(arguments)
    }

    fn count_operation(&mut self) -> Parsed<()> {
        self.operations += 1;
        if self.operations <= limits::OPERATIONS {
            return Ok(());
        }
        let message = format!("more than {} operations in one expression", limits::OPERATIONS);
        let error = Diagnostic::error(self.here(), message);
        Err(self.report(error.with_help("assign a part of it to a variable first")))
    }
}
