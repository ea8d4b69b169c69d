//! Statements.

use super::super::tree::{
    Action, Callee, Expression, Located, Loop, Printed, Rule, Sign, Statement, Term,
};
use super::expression::{SUM, sign};
use super::tokens::Class;
use super::{Parsed, Parser};
use crate::base::diagnostics::Diagnostic;

/// What may stand on either side of a rule of replacement.
enum Phrase<'a> {
    Expression(Expression<'a>),
    Statement(Statement<'a>),
}

impl<'a> Phrase<'a> {
    fn into_statement(self) -> Parsed<Statement<'a>> {
        match self {
            Self::Statement(statement) => Ok(statement),
            Self::Expression(Located { it: Term::Variable(label), span }) => {
                Ok(Located { it: Action::Jump(label), span })
            }
            Self::Expression(other) => {
                Err(Diagnostic::error(other.span, "an expression alone is not a formula")
                    .with_help("print it, or send it to an address with `=>`"))
            }
        }
    }
}

impl<'a> Parser<'a> {
    pub(super) fn statements(&mut self) -> Parsed<Vec<Statement<'a>>> {
        let mut statements = Vec::new();
        loop {
            let next = self.peek();
            if self.at_expression() || next.class == Class::Keyword || next.text == "!" {
                statements.push(self.statement()?);
            }
            if !self.take(";") && !self.take(",") {
                return Ok(statements);
            }
        }
    }

    fn statement(&mut self) -> Parsed<Statement<'a>> {
        match self.phrase()? {
            Phrase::Expression(nil) if nil.it == Term::Nil && self.take("->") => {
                if self.peek().class != Class::Name {
                    return Err(self.unexpected("a name"));
                }
                let (name, start) = (self.word(), nil.span);
                let variable = Located { it: Term::Variable(name.it), span: name.span };
                Ok(self.since(start, Action::Assign([variable, nil])))
            }
            Phrase::Expression(other)
                if other.variable().is_none() && self.peek().class == Class::Unknown =>
            {
                Err(self.unexpected("an operator or `=>`"))
            }
            phrase => phrase.into_statement(),
        }
    }

    fn phrase(&mut self) -> Parsed<Phrase<'a>> {
        let start = self.peek().span;
        let action = if self.at_expression() {
            let left = self.expression()?;
            let make = match self.peek().text {
                "=" => Action::Assign,
                "=>" => Action::Send,
                "<=>" => Action::Exchange,
                _ => return Ok(Phrase::Expression(left)),
            };
            self.at += 1;
            make([left, self.expression()?])
        } else {
            self.nested(Self::keyword_action)?
        };
        Ok(Phrase::Statement(self.since(start, action)))
    }

    fn keyword_action(&mut self) -> Parsed<Action<'a>> {
        Ok(match self.word().it {
            "!" => Action::Stop,
            "Ret" => Action::Return,
            "print" => Action::Print(Printed::Value, self.expression()?),
            "printList" => Action::Print(Printed::List, self.expression()?),
            "printRefs" => Action::Print(Printed::References, self.expression()?),
            "P" => {
                let (condition, upper) = (self.condition()?, self.statements()?);
                self.expect("|")?;
                Action::Predicate(condition, [upper, self.statements()?])
            }
            "L" => Action::Loop(Box::new(self.loop_header()?)),
            "Pg" => self.call()?,
            "R" => self.replace()?,
            _ => {
                self.at -= 1;
                return Err(self.unexpected("a formula"));
            }
        })
    }

    fn condition(&mut self) -> Parsed<Expression<'a>> {
        self.expect("{")?;
        self.closed_by("}")
    }

    fn loop_header(&mut self) -> Parsed<Loop<'a>> {
        self.expect("{")?;
        let first = self.expression()?;
        let step_is_successor = self.take(",");
        if !step_is_successor {
            self.expect("(")?;
        }
        let step = self.closed_by(if step_is_successor { "," } else { ")" })?;
        let limit_is_condition = self.take("P");
        let limit = if limit_is_condition { self.condition()? } else { self.expression()? };
        self.expect("=>")?;
        let counter = self.closed_by("}")?;
        let end = self.label().map_err(|e| e.with_help("name the label that ends the loop"))?;
        let exit = self.take(",").then(|| self.label()).transpose()?;
        Ok(Loop { first, step, step_is_successor, limit, limit_is_condition, counter, end, exit })
    }

    fn call(&mut self) -> Parsed<Action<'a>> {
        let callee = match self.take("[") {
            true => Callee::Computed(self.closed_by("]")?),
            false => Callee::Named(self.label()?),
        };
        self.expect("{")?;
        let arguments = self.list("}")?;
        // ADPL reads a label to return to, and ignores it.
        self.at += usize::from(self.peek().class == Class::Name);
        Ok(Action::Call(callee, arguments))
    }

    fn replace(&mut self) -> Parsed<Action<'a>> {
        self.expect("{")?;
        let mut rules = Vec::new();
        if !matches!(self.peek().text, "}" | ";") {
            rules.push(self.rule()?);
        }
        while self.take(";") {
            rules.push(self.rule()?);
        }
        self.expect("}")?;
        let first = self.label()?;
        self.expect(",")?;
        Ok(Action::Replace(rules, [first, self.label()?]))
    }

    fn rule(&mut self) -> Parsed<Rule<'a>> {
        if sign(self.peek().text).is_some() && self.ahead(1).text == "->" {
            let old = self.arithmetic_sign()?;
            self.expect("->")?;
            return Ok(Rule::Sign(old, self.arithmetic_sign()?));
        }
        let old = self.phrase()?;
        self.expect("->")?;
        Ok(match (old, self.phrase()?) {
            (Phrase::Expression(old), Phrase::Expression(new)) => Rule::Expression(old, new),
            (old, new) => Rule::Statement(old.into_statement()?, new.into_statement()?),
        })
    }

    fn arithmetic_sign(&mut self) -> Parsed<Sign> {
        let found = sign(self.peek().text).filter(|&(_, binding)| binding >= SUM);
        let (sign, _) = found.ok_or_else(|| self.unexpected("a sign of arithmetic"))?;
        self.at += 1;
        Ok(sign)
    }
}
