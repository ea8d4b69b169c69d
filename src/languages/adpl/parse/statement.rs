//! Builds statements.

use super::super::tree::{
    self, Action, Callee, Expression, Located, Loop, Printed, Statement, Term,
};
use super::expression::sign;
use super::{Built, Node, Reader, Rule, word};
use crate::base::diagnostics::Diagnostic;

/// What may stand on either side of a rule of replacement.
enum Phrase<'a> {
    Expression(Expression<'a>),
    Statement(Statement<'a>),
}

impl<'a> Phrase<'a> {
    fn into_statement(self) -> Built<Statement<'a>> {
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

impl Reader {
    pub(super) fn statements<'a>(&mut self, node: &Node<'a>) -> Built<Vec<Statement<'a>>> {
        node.parts().map(|statement| self.statement(&statement)).collect()
    }

    fn statement<'a>(&mut self, node: &Node<'a>) -> Built<Statement<'a>> {
        let [inner] = node.first_parts();
        if inner.rule() == Rule::phrase {
            return self.phrase(&inner)?.into_statement();
        }
        let [nil, _, name] = inner.first_parts();
        let variable = Located { it: Term::Variable(name.as_str()), span: name.span() };
        let nil = Located { it: Term::Nil, span: nil.span() };
        Ok(Located { it: Action::Assign([variable, nil]), span: node.span() })
    }

    fn phrase<'a>(&mut self, node: &Node<'a>) -> Built<Phrase<'a>> {
        let action = match &node.parts().collect::<Vec<_>>()[..] {
            [alone] if alone.rule() == Rule::expression => {
                return self.expression(alone).map(Phrase::Expression);
            }
            [left, arrow, right] => {
                let sides = [self.expression(left)?, self.expression(right)?];
                match arrow.as_str() {
                    "=" => Action::Assign(sides),
                    "=>" => Action::Send(sides),
                    _ => Action::Exchange(sides),
                }
            }
            parts => self.nested(node, |reader| reader.keyword_action(&parts[0]))?,
        };
        Ok(Phrase::Statement(Located { it: action, span: node.span() }))
    }

    fn keyword_action<'a>(&mut self, node: &Node<'a>) -> Built<Action<'a>> {
        Ok(match node.rule() {
            Rule::stop => Action::Stop,
            Rule::back => Action::Return,
            Rule::print => {
                let [keyword, value] = node.first_parts();
                let printed = match keyword.as_str() {
                    "printList" => Printed::List,
                    "printRefs" => Printed::References,
                    _ => Printed::Value,
                };
                Action::Print(printed, self.expression(&value)?)
            }
            Rule::predicate => {
                let [condition, upper, _, lower] = node.first_parts();
                let condition = self.enclosed(&condition)?;
                Action::Predicate(condition, [self.statements(&upper)?, self.statements(&lower)?])
            }
            Rule::cycle => Action::Loop(Box::new(self.cycle(node)?)),
            Rule::call => {
                let [_, callee, arguments] = node.first_parts();
                let callee = match callee.rule() {
                    Rule::label => Callee::Named(word(&callee)),
                    _ => Callee::Computed(self.enclosed(&callee)?),
                };
                Action::Call(callee, self.list(&arguments)?)
            }
            _ => {
                let [rules, first, last] = node.first_parts();
                let rules = rules.parts().map(|rule| self.rule(&rule)).collect::<Built<_>>()?;
                Action::Replace(rules, [word(&first), word(&last)])
            }
        })
    }

    fn cycle<'a>(&mut self, node: &Node<'a>) -> Built<Loop<'a>> {
        let [first, step, limit, _, counter, end] = node.first_parts();
        let limit_is_condition = limit.rule() == Rule::condition;
        Ok(Loop {
            first: self.expression(&first)?,
            step: self.enclosed(&step)?,
            step_is_successor: step.rule() == Rule::successor,
            limit: if limit_is_condition {
                self.enclosed(&limit)
            } else {
                self.expression(&limit)
            }?,
            limit_is_condition,
            counter: self.expression(&counter)?,
            end: word(&end),
            exit: node.parts().find(|part| part.rule() == Rule::label).as_ref().map(word),
        })
    }

    fn rule<'a>(&mut self, node: &Node<'a>) -> Built<tree::Rule<'a>> {
        let [old, _, new] = node.first_parts();
        if old.rule() == Rule::arithmetic_sign {
            return Ok(tree::Rule::Sign(sign(&old).0, sign(&new).0));
        }
        Ok(match (self.phrase(&old)?, self.phrase(&new)?) {
            (Phrase::Expression(old), Phrase::Expression(new)) => tree::Rule::Expression(old, new),
            (old, new) => tree::Rule::Statement(old.into_statement()?, new.into_statement()?),
        })
    }
}
