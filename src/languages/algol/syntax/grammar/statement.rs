//! Statements. Each rule is told the level to which its statement would be indented.

use super::{Kind, Parsed, Parser, Symbol};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::languages::algol::tree::{
    Expr, ExprKind, ForElement, Identifier, Statement, StatementKind,
};

const DIRECTIONS: &[Symbol] = &[Symbol::Left, Symbol::Right];

impl Parser<'_> {
    pub(super) fn statement(&mut self, level: usize) -> Parsed<Statement> {
        let labels = self.labels(level)?;
        let start = self.here();
        if self.is_after_statement() {
            return Ok(Statement { labels, kind: StatementKind::Dummy, span: start.part(0..0) });
        }
        self.align(level);
        let kind = self.nested(|parser| parser.unlabelled(level))?;
        Ok(Statement { labels, kind, span: self.since(start) })
    }

    /// A statement that another governs. It is indented unless it is a block.
    pub(super) fn body(&mut self, level: usize) -> Parsed<Statement> {
        self.statement(level + usize::from(!self.sees(Symbol::Begin)))
    }

    fn is_after_statement(&self) -> bool {
        use Symbol::{Else, End, Semicolon};
        matches!(self.peek(), Kind::Symbol(Semicolon | End | Else) | Kind::EndOfText)
    }

    /// {(identifier | integer) ":"}
    fn labels(&mut self, level: usize) -> Parsed<Vec<Identifier>> {
        let mut labels = Vec::new();
        while self.sees_label() {
            self.align(level);
            labels.push(match *self.peek() {
                Kind::Integer(number) => Identifier::new(number.to_string(), self.advance()),
                _ => self.identifier()?,
            });
            self.expect(Symbol::Colon)?;
        }
        Ok(labels)
    }

    pub(super) fn sees_label(&self) -> bool {
        match self.peek() {
            Kind::Integer(_) => self.kind(self.at + 1).is(Symbol::Colon),
            Kind::Name(_) => self.kind(self.after_identifier(self.at)).is(Symbol::Colon),
            _ => false,
        }
    }

    fn unlabelled(&mut self, level: usize) -> Parsed<StatementKind> {
        match self.peek() {
            Kind::Symbol(Symbol::Begin) => self.block(level),
            Kind::Symbol(Symbol::If) => self.conditional_statement(level),
            Kind::Symbol(Symbol::For) => self.for_statement(level),
            Kind::Symbol(Symbol::Goto) => self.goto(),
            _ if self.starts_word_statement(Symbol::Shift, DIRECTIONS) => self.shift(),
            _ if self.starts_word_statement(Symbol::Send, &[Symbol::In]) => self.send(),
            Kind::Name(_) => self.assignment_or_call(),
            Kind::Symbol(Symbol::While) => {
                let help = "a loop always starts with `for`: `for i := i while i < n do`";
                self.refuse(self.expected("a statement").with_help(help))
            }
            _ => self.refuse(self.expected("a statement")),
        }
    }

    /// "goto" expression
    fn goto(&mut self) -> Parsed<StatementKind> {
        self.advance();
        if self.peek().is_name() { self.head() } else { self.expression() }.map(StatementKind::Goto)
    }

    /// variable ":=" {variable ":="} expression | identifier ["(" expressions ")"]
    fn assignment_or_call(&mut self) -> Parsed<StatementKind> {
        let mut last = self.head()?;
        if !self.sees(Symbol::Assign) {
            if self.sees(Symbol::Equal) || matches!(last.kind, ExprKind::Subscripted(..)) {
                return self.refuse(self.expected("`:=`"));
            }
            return Ok(StatementKind::Call(last));
        }
        let mut left_parts = Vec::new();
        while self.eat(Symbol::Assign) {
            left_parts.push(self.variable(last)?);
            last = self.expression()?;
        }
        Ok(StatementKind::Assign(left_parts, last))
    }

    fn variable(&mut self, target: Expr) -> Parsed<Expr> {
        let error = || Diagnostic::error(target.span, "only a variable can stand before `:=`");
        Err(self.report(match target.kind {
            ExprKind::Name(_) | ExprKind::Subscripted(..) => return Ok(target),
            ExprKind::Call(..) => error().with_help("subscripts go in square brackets"),
            _ => error().with_help("is a `;` missing?"),
        }))
    }

    /// "if" expression "then" statement ["else" statement]
    ///
    /// A chain of `else if` is read in a loop, since it does not count as nesting.
    fn conditional_statement(&mut self, level: usize) -> Parsed<StatementKind> {
        let outer = self.alternatives;
        let chain = self.chain_of_conditions(level);
        self.alternatives = outer;
        chain.map(|statement| statement.kind)
    }

    fn chain_of_conditions(&mut self, level: usize) -> Parsed<Statement> {
        let mut earlier = Vec::new();
        let (last, otherwise) = loop {
            let arm = self.arm(level)?;
            if !self.sees(Symbol::Else) {
                self.check_dangling_else(&arm.then);
                break (arm, None);
            }
            self.align(level);
            self.advance();
            if !self.sees(Symbol::If) {
                break (arm, Some(self.body(level)?));
            }
            earlier.push(arm);
            self.count_alternative()?;
            self.align(level);
        };
        let end = self.previous().span;
        let innermost = last.into_statement(otherwise, end);
        Ok(earlier.into_iter().rfold(innermost, |inner, arm| arm.into_statement(Some(inner), end)))
    }

    fn arm(&mut self, level: usize) -> Parsed<Arm> {
        let start = self.advance();
        let condition = self.expression()?;
        self.align(level);
        self.expect(Symbol::Then)?;
        Ok(Arm { start, condition, then: self.body(level)? })
    }

    /// The Report allows no `if` after `then`. We refuse only one with an `else` that either
    /// condition could claim.
    fn check_dangling_else(&mut self, then: &Statement) {
        if matches!(then.kind, StatementKind::If { otherwise: Some(_), .. }) {
            let message = "the `else` of this statement could belong to the `if` before it";
            let error = Diagnostic::error(then.span, message);
            self.report(error.with_help("put the inner conditional between `begin` and `end`"));
        }
    }

    fn count_alternative(&mut self) -> Parsed<()> {
        self.alternatives += 1;
        if self.alternatives <= limits::OPERATIONS {
            return Ok(());
        }
        let message = format!("more than {} `else if` in one chain", limits::OPERATIONS);
        Err(self.give_up(Diagnostic::error(self.here(), message)))
    }

    /// "for" variable ":=" element {"," element} "do" statement
    fn for_statement(&mut self, level: usize) -> Parsed<StatementKind> {
        self.advance();
        let variable = self.head().and_then(|head| self.variable(head))?;
        self.expect(Symbol::Assign)?;
        let elements = self.list(Self::for_element)?;
        self.align(level);
        self.expect(Symbol::Do)?;
        Ok(StatementKind::For { variable, elements, body: Box::new(self.body(level)?) })
    }

    /// expression ["step" expression "until" expression | "while" expression]
    fn for_element(&mut self) -> Parsed<ForElement> {
        let first = self.expression()?;
        if self.eat(Symbol::Step) {
            let step = self.expression()?;
            self.expect(Symbol::Until)?;
            Ok(ForElement::Step { first, step, last: self.expression()? })
        } else if self.eat(Symbol::While) {
            Ok(ForElement::While { value: first, condition: self.expression()? })
        } else if self.sees(Symbol::Comma) || self.sees(Symbol::Do) {
            Ok(ForElement::Single(first))
        } else {
            self.refuse(self.expected("`step`, `while`, `,` or `do`"))
        }
    }

    /// "shift" expression ("left" | "right") expression
    fn shift(&mut self) -> Parsed<StatementKind> {
        let chain = self.operand_before(DIRECTIONS)?;
        let is_leftward = self.eat(Symbol::Left);
        if !is_leftward && !self.eat(Symbol::Right) {
            return self.refuse(self.expected("`left` or `right`"));
        }
        Ok(StatementKind::Shift { chain, is_leftward, count: self.expression()? })
    }

    /// "send" expression "in" expression
    fn send(&mut self) -> Parsed<StatementKind> {
        let value = self.operand_before(&[Symbol::In])?;
        self.expect(Symbol::In)?;
        Ok(StatementKind::Send { value, address: self.expression()? })
    }

    fn operand_before(&mut self, keywords: &'static [Symbol]) -> Parsed<Expr> {
        self.advance();
        self.awaited = keywords;
        let operand = self.expression();
        self.awaited = &[];
        operand
    }
}

/// "if" condition "then" statement
struct Arm {
    start: Span,
    condition: Expr,
    then: Statement,
}

impl Arm {
    fn into_statement(self, otherwise: Option<Statement>, end: Span) -> Statement {
        let Self { start, condition, then } = self;
        let (then, otherwise) = (Box::new(then), otherwise.map(Box::new));
        let kind = StatementKind::If { condition, then, otherwise };
        Statement { labels: Vec::new(), kind, span: start.to(end) }
    }
}
