//! Checks a result in which the names of a [transient](crate::targets::plan::transients) sum cancel.

use super::Emitter;
use super::draft::{Test, number};
use super::values::Typed;
use crate::address::program::{Relation, Value};
use crate::targets::plan::Primitive::Subtract;
use crate::targets::plan::observed::Cancellation;
use crate::targets::plan::steps::{Source, Term};
use crate::targets::plan::transients::{self, Addend};
use crate::targets::plan::{Action, Cell};

impl Emitter<'_> {
    /// Keeps the terms of a sum beside it, since their own cells may change before the check.
    pub fn keep_terms(&mut self, source: Source, variable: usize) {
        for (position, term) in self.values_of_terms(source).into_iter().enumerate() {
            if term.operand.cell().is_some() {
                let cell = self.cell_of_term(variable, position);
                self.draft.copy(term.operand, cell);
            }
        }
    }

    fn cell_of_term(&mut self, variable: usize, position: usize) -> Cell {
        *self.kept_terms.entry((variable, position)).or_insert_with(|| self.draft.cell())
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
        let (first, second, done) = (self.draft.cell(), self.draft.cell(), self.draft.label());
        let (width, far) = (2 * self.data.storage.band_radius(), self.draft.label());
        let distance = self.draft.compute(x, Subtract(common), other);
        self.draft.branch(Test(common, distance, Relation::Greater, number(width, common)), far);
        self.draft.branch(Test(common, distance, Relation::Less, number(-width, common)), far);
        self.draft.copy(x, first);
        self.draft.copy(y, second);
        self.draft.push(Action::Jump(done));
        self.draft.mark(far);
        self.draft.copy(y, first);
        self.draft.copy(x, second);
        self.draft.mark(done);
        [first, second].map(|cell| Typed {
            operand: cell.into(),
            representation: common,
            kinds: kinds.clone(),
        })
    }
}
