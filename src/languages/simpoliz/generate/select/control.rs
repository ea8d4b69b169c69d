//! Predicates, computed jumps, compound labels and stops with an error.

use super::values::Typed;
use super::{Id, Operation, Selector, Tree};
use crate::address::program::{Label, Relation, Value};
use crate::languages::simpoliz::generate::jumps::negations;
use crate::passes::code::Reason;
use crate::passes::code::Representation::{Real, Whole};
use crate::passes::code::analysis::kinds::Kind;
use crate::passes::code::steps::Term;

impl Selector<'_> {
    pub fn label(&mut self, label: Label) -> Id {
        *self.labels.entry(label).or_insert_with(|| match label {
            Label::Name(name) => self.draft.label(&self.steps.mapping.symbols.names[name]),
            Label::Number(number) => self.draft.label(&format!("L{number}")),
        })
    }

    pub fn branch(&mut self, left: Term, relation: Relation, right: Term, target: Label) {
        let (left, right, target) = (self.typed(left), self.typed(right), self.label(target));
        self.jump_if(&left, relation, &right, target);
    }

    fn jump_if(&mut self, left: &Typed, relation: Relation, right: &Typed, target: Id) {
        if relation.is_equality() && !left.kinds.may_equal(&right.kinds) {
            if relation == Relation::NotEqual {
                self.draft.jump(target);
            }
            return;
        }
        let common = left.kinds.representation().max(right.kinds.representation());
        let (left, right) = (self.convert(left, common), self.convert(right, common));
        let negation = negations(relation)[usize::from(common == Real)];
        self.draft.jump_unless(left.with(negation, right), target);
    }

    fn jump_if_literal(&mut self, value: &Typed, relation: Relation, literal: Value, target: Id) {
        let literal = self.typed(Term::Literal(literal));
        self.jump_if(value, relation, &literal, target);
    }

    pub fn jump_to(&mut self, value: Term, targets: &[Label]) {
        let value = self.typed(value);
        if self.usage.is_link(&value.kinds) {
            let address = self.whole(&value);
            return self.draft.push(Operation::GoTo, [address]);
        }
        for &target in targets {
            let wanted = match target {
                Label::Name(name) => name.into(),
                Label::Number(number) => Value::Whole(number),
            };
            let target = self.label(target);
            self.jump_if_literal(&value, Relation::Equal, wanted, target);
        }
        self.fail(Reason::NoSuchLabel);
    }

    pub fn compose(&mut self, step: usize, left: Term, right: Term) -> Typed {
        let (left, right) = (self.typed(left), self.typed(right));
        let (to, done) = (self.draft.variable("label", Whole), self.draft.label("joined"));
        // It is assigned on the way to a label, so it must stay in its cell.
        self.draft.kept.push(to);
        let compounds = self.facts.compounds.get(&step).map_or(&[][..], Vec::as_slice);
        for same_left in compounds.chunk_by(|a, b| a.left == b.left) {
            let next = self.draft.label("next");
            self.jump_if_literal(&left, Relation::NotEqual, same_left[0].left, next);
            for compound in same_left {
                let name = self.typed(Term::Literal(compound.name.into()));
                let name = self.whole(&name);
                self.draft.assign(to, name);
                self.jump_if_literal(&right, Relation::Equal, compound.right, done);
            }
            self.draft.mark(next);
        }
        self.fail(Reason::NoSuchCompound);
        self.draft.mark(done);
        let kinds = compounds.iter().map(|compound| Kind::Name(compound.name)).collect();
        Typed::new(Tree::Value(to), Whole, kinds)
    }

    pub fn fail(&mut self, reason: Reason) {
        let failure = self.failure(reason);
        self.draft.jump(failure);
    }

    pub fn require(&mut self, condition: Tree, reason: Reason) {
        let failure = self.failure(reason);
        self.draft.jump_unless(condition, failure);
    }

    fn failure(&mut self, reason: Reason) -> Id {
        Id::Failure(self.failures.iter().position(|known| *known == reason).unwrap_or_else(|| {
            self.failures.push(reason);
            self.failures.len() - 1
        }))
    }

    /// Each leaves its number in a cell, and stops.
    pub fn write_failures(&mut self) {
        let cell = self.draft.variable("why", Whole);
        self.draft.kept.push(cell);
        for (index, reason) in self.failures.iter().enumerate() {
            let code = index as i64 + 1;
            self.draft.mark(Id::Failure(index));
            self.draft.assign(cell, Tree::Whole(code));
            self.draft.push(Operation::Stop, []);
            self.legend.failures.push((cell, code, reason.to_string()));
        }
    }
}
