//! Builds conditions, where `∧`, `∨` and `¬` are logical between relations and bitwise inside them.

use super::expression::{Tokens, next, operation};
use super::parse::{Node, Rule};
use super::{Built, Reader};
use crate::address::program::{Binding, Condition, Expr, Function, Operation, Operator};
use crate::base::diagnostics::Diagnostic;

impl Reader<'_> {
    /// `P{…}`.
    pub(super) fn condition(&mut self, node: Node) -> Built<Condition> {
        self.operations = 0;
        let runs = node.descendants().filter(|n| n.rule() == Rule::expression);
        let is_relation = |token: &Node| matches!(operation(token), Some(Operation::Relation(_)));
        let relations = runs.flat_map(|run| run.children()).filter(is_relation);
        self.relations = relations.map(|sign| sign.start()).collect();
        self.relations.sort_unstable();
        self.enclosed(node)
    }

    fn enclosed(&mut self, node: Node) -> Built<Condition> {
        let [inside] = node.first_parts();
        let tokens: Vec<_> = inside.children().collect();
        let mut tokens = &tokens[..];
        let condition = self.disjunction(&mut tokens)?;
        match tokens.first() {
            None => Ok(condition),
            Some(extra) => {
                let message = format!("`{}` cannot follow a relation", extra.as_str().trim_end());
                Err(extra
                    .error(message)
                    .with_help("join relations with `∧` or `∨`: `0 < 'x ∧ 'x < 9`"))
            }
        }
    }

    fn disjunction(&mut self, tokens: &mut Tokens) -> Built<Condition> {
        let mut left = self.conjunction(tokens)?;
        while self.skip(tokens, Operator::Or)? {
            left = left.or(self.conjunction(tokens)?);
        }
        Ok(left)
    }

    fn conjunction(&mut self, tokens: &mut Tokens) -> Built<Condition> {
        let mut left = self.relation(tokens)?;
        while self.skip(tokens, Operator::And)? {
            left = left.and(self.relation(tokens)?);
        }
        Ok(left)
    }

    fn skip(&mut self, tokens: &mut Tokens, operator: Operator) -> Built<bool> {
        let found = tokens.first().and_then(operation) == Some(Operation::Operator(operator));
        if found {
            self.count_operation(next(tokens).span())?;
        }
        Ok(found)
    }

    fn holds_relation(&self, bracket: &Node) -> bool {
        let first = self.relations.partition_point(|&at| at < bracket.start());
        self.relations.get(first).is_some_and(|&at| at < bracket.end())
    }

    fn relation(&mut self, tokens: &mut Tokens) -> Built<Condition> {
        let first = &tokens[0];
        if Function::Not.spellings().contains(&first.as_str()) {
            self.count_operation(next(tokens).span())?;
            return Ok(Condition::Not(Box::new(self.relation(tokens)?)));
        }
        if first.rule() == Rule::bracket && self.holds_relation(first) {
            return self.enclosed(next(tokens).clone());
        }
        let left = self.binary(tokens, Binding::Compose)?;
        let Some(Operation::Relation(relation)) = tokens.split_off_first().and_then(operation)
        else {
            return Err(Diagnostic::error(left.span, "a condition needs a relation")
                .with_help("compare it with something, as in `… ≠ 0`"));
        };
        let mut right = self.binary(tokens, Binding::Shift)?;
        // Nothing else could take a `∘` here, though it binds more loosely than `∧`.
        while self.skip(tokens, Operator::Compose)? {
            let last = self.binary(tokens, Binding::Shift)?;
            let span = right.span.to(last.span);
            right = Expr::binary(right, Operator::Compose, last, span);
        }
        Ok(Condition::Compare(left, relation, right))
    }
}
