//! Predicates, computed jumps and compound labels.

use super::Typer;
use super::values::Typed;
use crate::address::program::{Label, Name, Names, Relation, Value};
use crate::base::interval::Interval;
use crate::passes::code::Representation::{Real, Whole};
use crate::passes::code::analysis::kinds::Kind;
use crate::passes::code::analysis::observed;
use crate::passes::code::analysis::ranges::Bounds;
use crate::passes::code::analysis::storage::Symbol;
use crate::passes::code::steps::Term;
use crate::passes::code::typed::builder::Test;
use crate::passes::code::{self, Action, Operand, Primitive, Reason};

impl Typer<'_> {
    pub fn branch(
        &mut self,
        step: usize,
        left: Term,
        relation: Relation,
        right: Term,
        target: Label,
    ) {
        if let Some(holds) = self.past_all_reals(left, relation, right) {
            if holds {
                self.jump(target);
            }
            return;
        }
        let subtracts = self.machine.subtracts_to_compare && self.are_near(step, left, right);
        let is_rounded = [left, right].map(|side| self.may_be_rounded(step, side));
        let (left, right, target) = (self.typed(left), self.typed(right), self.label(target));
        let may_share_form = left.kinds.may_equal(&right.kinds);
        if relation.is_equality() && !may_share_form {
            // They differ, whatever their words are.
            if relation == Relation::NotEqual {
                self.builder.push(Action::Jump(target));
            }
            return;
        }
        let has_values = !left.kinds.is_empty() && !right.kinds.is_empty();
        if has_values && !may_share_form {
            // Only values of one form have an order.
            return self.builder.push(Action::Fail(Reason::Undefined));
        }
        if relation.is_equality() && observed::compares_words(&left.kinds, &right.kinds) {
            self.require_legible(&left);
            self.require_legible(&right);
        }
        if self.is_fixed() && self.fixed_branch(&left, relation, &right, target) {
            return;
        }
        let common = left.kinds.representation().max(right.kinds.representation());
        match (common, is_rounded) {
            (Real, [true, _]) => return self.branch_exactly(&left, relation, &right, target),
            (Real, [_, true]) => {
                return self.branch_exactly(&right, relation.mirrored(), &left, target);
            }
            _ => {}
        }
        let test =
            Test(common, self.convert(&left, common), relation, self.convert(&right, common));
        let test = if subtracts { self.by_difference(test) } else { test };
        self.builder.branch(test, target);
    }

    /// Whether a term is a whole number that may have more digits than a real.
    fn may_be_rounded(&self, step: usize, term: Term) -> bool {
        if let Some(Value::Whole(whole)) = term.literal() {
            return !self.fits_mantissa(whole);
        }
        let units = 1 << self.machine.mantissa_bits;
        let is_small =
            |bounds: Bounds| Interval { low: -units, high: units }.contains(bounds.range);
        !self.is_routine
            && !self.counters.is_small(term)
            && self.facts.representation(term) == Whole
            && self.facts.kinds(term).may_be_number()
            && !self.ranges.and_then(|ranges| ranges.at(step, term)).is_some_and(is_small)
    }

    /// Compares a whole number with a real. Rounding it can make them equal, but not turn their
    /// order. If it does, the machine stops, since the real may have been rounded too.
    fn branch_exactly(&mut self, whole: &Typed, relation: Relation, real: &Typed, to: code::Label) {
        let word = self.machine.wholes();
        let fits = |number: i64| word.contains(Interval::exactly(number));
        if let Some(bound) = real.known_whole() {
            if whole.known().is_none() && fits(bound) {
                let test = Test::whole(whole.operand, relation, Operand::whole(bound));
                return self.builder.branch(test, to);
            }
            // Any word is as far from a bound beyond it as 0 is, for the order.
            if relation.holds(whole.known_whole().unwrap_or(0).cmp(&bound)) {
                self.builder.push(Action::Jump(to));
            }
            return;
        }
        let (rounded, from) = (self.real(whole), self.real(real));
        let differs = Test(Real, rounded, Relation::NotEqual, from);
        if whole.known().is_some() {
            self.builder.require(&[differs], Reason::UnitsLost);
        } else if real.known().is_none() {
            self.builder.unless(&[differs], |builder| {
                let floor = builder.floor(from);
                let is_exact = Test::whole(whole.operand, Relation::Equal, floor);
                builder.require(&[is_exact], Reason::UnitsLost);
            });
        }
        self.builder.branch(Test(Real, rounded, relation, from), to);
    }

    /// Decides the order of a value and a real of the text that is too large for the machine.
    /// A result of that size has already stopped it.
    fn past_all_reals(&self, left: Term, relation: Relation, right: Term) -> Option<bool> {
        let largest = self.machine.largest_real();
        let sign = |term: Term| match term.literal() {
            Some(Value::Real(real)) if real.abs() > largest => real.signum() as i8,
            _ => 0,
        };
        let (left, right) = (sign(left), sign(right));
        (left != right).then(|| relation.holds(left.cmp(&right)))
    }

    /// Whether ranges show that two whole values have a difference which fits a word.
    fn are_near(&self, step: usize, left: Term, right: Term) -> bool {
        let word = self.machine.wholes();
        let bounds = |term| {
            let Bounds { base, range } = self.ranges?.at(step, term)?;
            let is_natural = base.is_none() && !self.facts.kinds(term).may_be_negative();
            Some((base, range.meet(word)?.meet(if is_natural { Interval::NATURAL } else { word })?))
        };
        match (bounds(left), bounds(right)) {
            (Some((base, left)), Some((other, right))) if base == other => {
                word.contains(left - right)
            }
            _ => false,
        }
    }

    /// A zero difference has a plus sign, so `<` and `≥` take one jump.
    fn by_difference(&mut self, test: Test) -> Test {
        let (Test(_, left, relation, right), zero) = (test, Operand::whole(0));
        let (left, relation, right) = match relation {
            Relation::Greater | Relation::LessOrEqual => (right, relation.mirrored(), left),
            _ => (left, relation, right),
        };
        if right == zero {
            return test;
        }
        Test::whole(self.builder.compute(left, Primitive::Subtract(Whole), right), relation, zero)
    }

    pub fn jump_to(&mut self, value: Term, targets: &[Label]) {
        let value = self.typed(value);
        match (targets, self.entries(&value, targets)) {
            (&[only], Some(_)) => self.jump(only),
            ([_, _, ..], Some(names)) => {
                let targets: Vec<_> = targets.iter().map(|&target| self.label(target)).collect();
                for (name, &target) in names.into_iter().zip(&targets) {
                    self.data.entries.insert(self.data.storage.tag(Symbol::Name(name)), target);
                }
                let address = self.small_whole(&value);
                self.builder.push(Action::JumpVia { address, targets });
            }
            _ => {
                for &target in targets {
                    let wanted = match target {
                        Label::Name(name) => name.into(),
                        Label::Number(number) => Value::Whole(number),
                    };
                    let (test, target) =
                        (self.is(&value, Relation::Equal, wanted), self.label(target));
                    self.builder.branch(test, target);
                }
                let reason = self.stated_reason(&value, targets).unwrap_or(Reason::NoSuchLabel);
                self.builder.push(Action::Fail(reason));
            }
        }
    }

    /// The program's words for the stop, if the one value that labels no line is an `error_…`.
    fn stated_reason(&self, value: &Typed, targets: &[Label]) -> Option<Reason> {
        let mut others = value.kinds.iter().filter(|kind| !is_among(kind, targets));
        match (others.next()?, others.next()) {
            (Kind::Name(name), None) => {
                Names::error_words(&self.steps.mapping.symbols.names[*name]).map(Reason::Stated)
            }
            _ => None,
        }
    }

    /// The names of the targets, if the jump needs no test and each can carry its own location.
    fn entries(&self, value: &Typed, targets: &[Label]) -> Option<Vec<Name>> {
        let without_cells = |target: &Label| match *target {
            Label::Name(name) if self.data.storage.index(Some(name)).is_none() => Some(name),
            _ => None,
        };
        let is_sure = value.kinds.iter().all(|kind| is_among(kind, targets));
        targets.iter().map(without_cells).collect::<Option<_>>().filter(|_| is_sure)
    }

    /// Compares a value with a literal.
    fn is(&mut self, value: &Typed, relation: Relation, literal: Value) -> Test {
        let (own, literal) = (value.representation, self.typed(Term::Literal(literal)));
        if value.kinds.may_be_symbol() {
            self.require_legible(&literal);
        }
        Test(own, self.convert(value, own), relation, self.convert_exactly(&literal, own))
    }

    pub fn compose(&mut self, step: usize, left: Term, right: Term) -> Typed {
        let (left, right) = (self.typed(left), self.typed(right));
        for part in [&left, &right].into_iter().filter(|part| !part.kinds.is_number()) {
            self.require_legible(part);
        }
        let (to, done) = (self.builder.cell(), self.builder.label());
        let compounds = self.facts.compounds.get(&step).map_or(&[][..], Vec::as_slice);
        for same_left in compounds.chunk_by(|a, b| a.left == b.left) {
            let (test, next) =
                (self.is(&left, Relation::NotEqual, same_left[0].left), self.builder.label());
            self.builder.branch(test, next);
            for compound in same_left {
                let name = self.typed(Term::Literal(compound.name.into()));
                self.builder.copy(name.operand, to);
                let test = self.is(&right, Relation::Equal, compound.right);
                self.builder.branch(test, done);
            }
            self.builder.mark(next);
        }
        self.builder.push(Action::Fail(Reason::NoSuchCompound));
        self.builder.mark(done);
        let kinds = compounds.iter().map(|compound| Kind::Name(compound.name)).collect();
        Typed { operand: to.into(), representation: Whole, kinds }
    }
}

fn is_among(kind: &Kind, targets: &[Label]) -> bool {
    matches!(kind, Kind::Name(name) if targets.contains(&Label::Name(*name)))
}
