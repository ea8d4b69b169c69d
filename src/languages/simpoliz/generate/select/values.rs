//! Operands with their types, and the conversions between those.

use super::{Id, Operation, Selector, Tree};
use crate::address::program::{Label, Number, Value};
use crate::languages::simpoliz::profile::Profile;
use crate::passes::code::Reason;
use crate::passes::code::Representation::{self, Real, Whole};
use crate::passes::code::analysis::kinds::Kinds;
use crate::passes::code::analysis::storage::Symbol;
use crate::passes::code::steps::Term;

/// A real of the wide profile holds every integer up to this one.
pub const EXACT: i64 = 1 << f64::MANTISSA_DIGITS;

#[derive(Clone, Debug)]
pub struct Typed {
    /// Means nothing if the number is known.
    tree: Tree,
    pub known: Option<Number>,
    /// It is real wherever the kinds may have a fraction, and in arrays kept with such.
    pub representation: Representation,
    pub kinds: Kinds,
}

impl Typed {
    pub fn new(tree: Tree, representation: Representation, kinds: Kinds) -> Self {
        Self { tree, known: None, representation, kinds }
    }

    pub fn known_whole(&self) -> Option<i64> {
        Value::from(self.known?).as_whole()
    }
}

impl Selector<'_> {
    pub fn typed(&mut self, term: Term) -> Typed {
        let (tree, known) = match term {
            Term::Literal(value) => match self.link(value) {
                Some(label) => (Tree::Address(label), None),
                None => (Tree::Whole(0), Some(self.number(value))),
            },
            Term::Variable(variable) => (Tree::Value(Id::Variable(variable.index())), None),
            Term::Memory(place) => (self.element(place, Operation::Component), None),
        };
        let (representation, kinds) = (self.facts.representation(term), self.facts.kinds(term));
        Typed { tree, known, representation, kinds }
    }

    /// The label, if the value is one that is held as a true address.
    pub fn link(&mut self, value: Value) -> Option<Id> {
        match Symbol::of(value)? {
            Symbol::Name(name) if self.usage.links.contains(&name) && value == name.into() => {
                Some(self.label(Label::Name(name)))
            }
            _ => None,
        }
    }

    /// The number that stands for a value.
    pub fn number(&mut self, value: Value) -> Number {
        let Some(symbol) = Symbol::of(value) else {
            return value.as_number().unwrap_or(Number::Whole(0));
        };
        let offset = if let Value::Address { offset, .. } = value { offset } else { 0 };
        Number::Whole(self.memory.value(symbol).saturating_add(offset))
    }

    pub fn convert(&mut self, value: &Typed, representation: Representation) -> Tree {
        match representation {
            Whole => self.whole(value),
            Real => self.real(value),
        }
    }

    /// A real gives the nearest integer: 13 trits may miss one that a double would hit.
    pub fn whole(&mut self, value: &Typed) -> Tree {
        let tree = value.tree.clone();
        match (value.known, value.representation) {
            (Some(Number::Whole(whole)), _) => Tree::Whole(whole),
            (Some(Number::Real(real)), _) => Tree::Whole(real.round() as i64),
            (None, Whole) => tree,
            (None, Real) if value.kinds.may_have_fraction() => {
                tree.with(Operation::Add, self.real_constant(0.5)).then(Operation::Entier)
            }
            (None, Real) => tree.then(Operation::Entier),
        }
    }

    pub fn real(&mut self, value: &Typed) -> Tree {
        match (value.known, value.representation) {
            (Some(number), _) => self.real_constant(number.as_f64()),
            (None, Whole) => value.tree.clone().then(Operation::Float1),
            (None, Real) => value.tree.clone(),
        }
    }

    /// SIMPOLIZ has no real literals. What is no ratio of small integers comes from the tape.
    fn real_constant(&mut self, real: f64) -> Tree {
        let largest = Profile::Historical.largest_integer();
        let ratio = (1..=largest).find_map(|below| {
            let above = (real * below as f64).round();
            (above.abs() <= largest as f64 && above / below as f64 == real)
                .then_some((above as i64, below))
        });
        match ratio {
            Some((0, _)) => Tree::Whole(0),
            Some((whole, 1)) => Tree::Whole(whole).then(Operation::Float1),
            Some((above, below)) => Tree::Whole(above).with(Operation::IDiv, Tree::Whole(below)),
            None => {
                let constant = self.constants.entry(real.to_bits());
                Tree::Value(*constant.or_insert_with(|| self.draft.variable("const", Real)))
            }
        }
    }

    /// As [`Self::convert`], but stops rather than lose a digit of an integer.
    pub fn keep(&mut self, mut value: Typed, representation: Representation) -> Tree {
        let is_floated = (value.representation, representation) == (Whole, Real);
        let is_small =
            value.known_whole().is_some_and(|whole| whole.unsigned_abs() <= EXACT as u64);
        if self.is_wide && is_floated && !is_small && value.kinds.may_be_number() {
            let whole = self.whole(&value);
            (value.tree, value.known) = (self.hold(whole, Whole), None);
            let size = value.tree.clone().then(Operation::IAbs);
            self.require(size.with(Operation::INMore, Tree::Whole(EXACT)), Reason::DigitsLost);
        }
        self.convert(&value, representation)
    }

    /// Stops at a real whose last digits may have been rounded. A historical `ENTIER` stops sooner.
    pub fn exact(&mut self, real: Tree, reason: Reason) -> Tree {
        if !self.is_wide {
            return real;
        }
        let (real, largest) = (self.hold(real, Real), Tree::Whole(EXACT).then(Operation::Float1));
        self.require(real.clone().then(Operation::RAbs).with(Operation::RLess, largest), reason);
        real
    }
}
