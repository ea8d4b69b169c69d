//! Checks a result in which the names of a [transient](crate::passes::code::analysis::transients) sum cancel.

use super::Typer;
use super::values::Typed;
use crate::address::program::{Relation, Value};
use crate::passes::code::Primitive::Subtract;
use crate::passes::code::analysis::observed::Cancellation;
use crate::passes::code::analysis::transients::{self, Addend};
use crate::passes::code::steps::{Source, Term, Variable};
use crate::passes::code::typed::builder::{Test, number};
use crate::passes::code::{Action, Cell};

impl Typer<'_> {
    /// Keeps the terms of a sum beside it, since their own cells may change before the check.
    pub fn keep_terms(&mut self, source: Source, variable: Variable) {
        for (position, term) in self.values_of_terms(source).into_iter().enumerate() {
            if term.operand.cell().is_some() {
                let cell = self.cell_of_term(variable, position);
                self.builder.copy(term.operand, cell);
            }
        }
    }

    fn cell_of_term(&mut self, variable: Variable, position: usize) -> Cell {
        *self.kept_terms.entry((variable, position)).or_insert_with(|| self.builder.cell())
    }

    /// In the order of [`transients::Transients::terms`].
    fn values_of_terms(&mut self, source: Source) -> Vec<Typed> {
        let mut values = Vec::new();
        for Addend { term: operand, .. } in transients::operands(source).unwrap_or_default() {
            let transients = &self.observed.transients;
            let inner = transients.definition(operand);
            let terms = match inner {
                Some(inner) => transients.terms(inner, self.facts),
                None => transients::plain_terms(operand, self.facts),
            };
            for (position, addend) in terms.unwrap_or_default().into_iter().enumerate() {
                let mut value = self.typed(addend.term);
                if let (Some(variable), Some(_)) =
                    (inner.and(operand.variable()), value.operand.cell())
                {
                    value.operand = self.cell_of_term(variable, position).into();
                }
                values.push(value);
            }
        }
        values
    }

    pub fn check_cancellation(&mut self, cancellation: &Cancellation, result: &Typed) {
        let (mut added, mut subtracted) = (Vec::new(), None);
        let values = self.values_of_terms(cancellation.sum);
        for (addend, value) in cancellation.terms.iter().zip(values) {
            self.require_legible(&value);
            if addend.is_subtracted {
                subtracted = Some(value);
            } else {
                added.push(value);
            }
        }
        let zero = self.typed(Term::Literal(Value::Whole(0)));
        let (x, y) = (added[0].clone(), added.get(1).unwrap_or(&zero).clone());
        // In a midpoint the two ends are alike; otherwise one term is like what is subtracted.
        let (cancelled, other, left) = match subtracted {
            None if added.len() == 1 => return self.call_sum_check([&x, &zero, result]),
            None => (x.clone(), y, x),
            Some(subtracted) => {
                let [near, far] = self.by_distance([x, y], &subtracted);
                (near, subtracted, far)
            }
        };
        self.call_sum_check([&cancelled, &zero, &other]);
        self.call_sum_check([&left, &zero, result]);
    }

    /// The first stays first if it may lie in one band with `other`.
    fn by_distance(&mut self, pair: [Typed; 2], other: &Typed) -> [Typed; 2] {
        let mut kinds = pair[0].kinds.clone();
        kinds.absorb(&pair[1].kinds);
        let common = kinds.representation().max(other.kinds.representation());
        let [x, y, other] = [&pair[0], &pair[1], other].map(|value| self.convert(value, common));
        let (first, second, done) =
            (self.builder.cell(), self.builder.cell(), self.builder.label());
        let (width, far) = (2 * self.data.storage.band_radius(), self.builder.label());
        let distance = self.builder.compute(x, Subtract(common), other);
        self.builder.branch(Test(common, distance, Relation::Greater, number(width, common)), far);
        self.builder.branch(Test(common, distance, Relation::Less, number(-width, common)), far);
        self.builder.copy(x, first);
        self.builder.copy(y, second);
        self.builder.push(Action::Jump(done));
        self.builder.mark(far);
        self.builder.copy(y, first);
        self.builder.copy(x, second);
        self.builder.mark(done);
        [first, second].map(|cell| Typed {
            operand: cell.into(),
            representation: common,
            kinds: kinds.clone(),
        })
    }
}
