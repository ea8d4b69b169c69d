//! Operands with their representations, and the conversions between those.

use std::collections::BTreeSet;

use super::Emitter;
use super::draft::{Test, number};
use crate::machines::plan::Representation::{Real, Whole};
use crate::machines::plan::infer::{Facts, Home};
use crate::machines::plan::kinds::Kinds;
use crate::machines::plan::steps::{Source, StepKind, Term, Unit};
use crate::machines::plan::storage::Symbol;
use crate::machines::plan::{
    Action, Anchor, Cell, Literal, Operand, Primitive, Reason, Representation,
};
use crate::program::{Number, Operator, Relation, Value};

#[derive(Clone, Debug)]
pub struct Typed {
    pub operand: Operand,
    /// It is real wherever the kinds may have a fraction, and in sequences kept with such.
    pub representation: Representation,
    pub kinds: Kinds,
}

impl Typed {
    /// The number, if this is a literal one.
    pub fn known(&self) -> Option<Number> {
        match self.operand {
            Operand::Literal(Literal::Number(number)) => Some(number),
            _ => None,
        }
    }

    pub fn known_whole(&self) -> Option<i64> {
        Value::from(self.known()?).as_whole()
    }
}

pub fn linked(anchor: Anchor, offset: i64) -> Operand {
    Operand::Literal(Literal::Linked { anchor, offset, representation: Whole })
}

impl Emitter<'_> {
    pub fn typed(&mut self, term: Term) -> Typed {
        let operand = match term {
            Term::Literal(value) => self.literal(value),
            Term::Variable(variable) => Cell::Work(self.first_cell + variable).into(),
            Term::Memory(place) => {
                self.data.storage.cell(place).expect("a step's cells have a sequence").into()
            }
        };
        let representation = self.facts.representation(term);
        Typed { operand, representation, kinds: self.facts.kinds(term) }
    }

    fn literal(&mut self, value: Value) -> Operand {
        let Some(symbol) = Symbol::of(value) else {
            return Operand::Literal(Literal::Number(
                value.as_number().unwrap_or(Number::Whole(0)),
            ));
        };
        let mut offset = if let Value::Address { offset, .. } = value { offset } else { 0 };
        if offset.unsigned_abs() >= self.data.storage.stride.unsigned_abs() / 2 {
            let message = format!("`{}` lies too far out", self.unit.mapping.symbols.show(value));
            self.draft.refuse(message, "a sequence cannot be longer than the machine's memory");
            offset = 0;
        }
        linked(Anchor::Symbol(self.data.storage.tag(symbol)), offset)
    }

    pub fn convert(&mut self, value: &Typed, representation: Representation) -> Operand {
        match representation {
            Whole => self.whole(value),
            Real => self.real(value),
        }
    }

    /// A real gives the nearest whole number: 28 bits may miss one that 53 would hit.
    pub fn whole(&mut self, value: &Typed) -> Operand {
        match (value.known(), value.representation) {
            (Some(Number::Whole(whole)), _) => self.whole_literal(whole),
            (Some(Number::Real(real)), _) => self.whole_literal(real.round() as i64),
            (None, Whole) => value.operand,
            // The only fraction that is a whole number.
            (None, Real) if self.is_fixed() => Operand::whole(0),
            (None, Real) => {
                let mut from = value.operand;
                if value.kinds.may_have_fraction() {
                    from = self.draft.compute(from, Primitive::Add(Real), Operand::real(0.5));
                }
                self.draft.result(|to| Action::Floor { from, to })
            }
        }
    }

    /// Rounds a whole number that is longer than the mantissa.
    pub fn real(&mut self, value: &Typed) -> Operand {
        match value.operand {
            _ if self.is_fixed() => self.fraction(value),
            Operand::Literal(Literal::Number(number)) => self.real_literal(number.as_f64()),
            Operand::Literal(Literal::Linked { anchor, offset, .. }) => {
                Operand::Literal(Literal::Linked { anchor, offset, representation: Real })
            }
            from if value.representation == Whole => {
                self.draft.result(|to| Action::Float { from, to })
            }
            real => real,
        }
    }

    pub fn whole_literal(&mut self, whole: i64) -> Operand {
        let Self { machine, .. } = self;
        if whole.unsigned_abs() >> machine.whole_bits > 0 {
            let (name, bits) = (machine.name, machine.whole_bits);
            let message = format!("{whole} does not fit the {name}'s whole numbers of {bits} bits");
            self.draft.refuse(message, "to go on approximately, write it with a point: `1.0`");
        }
        Operand::whole(whole)
    }

    fn real_literal(&mut self, real: f64) -> Operand {
        let (name, exponent) = (self.machine.name, self.machine.largest_exponent);
        // The margin is what rounding to the mantissa can add.
        let largest = 2f64.powi(exponent) * (1.0 - 0.5f64.powi(self.machine.mantissa_bits as i32));
        let smallest = 0.5f64.powi(exponent + 1);
        if real != 0.0 && !(smallest..=largest).contains(&real.abs()) {
            let message = format!("{real:e} is out of the range of the {name}'s reals");
            self.draft.refuse(message, &format!("they reach from {smallest:.1e} to {largest:.1e}"));
        }
        Operand::real(real + 0.0)
    }

    /// As [`Self::convert`], but stops rather than lose a digit of a whole number.
    pub fn convert_exactly(&mut self, value: &Typed, representation: Representation) -> Operand {
        let is_floated =
            (value.representation, representation) == (Whole, Real) && !self.is_fixed();
        if is_floated && value.kinds.may_be_number() {
            let largest = 1 << self.machine.mantissa_bits;
            match value.known_whole() {
                Some(whole) if whole.unsigned_abs() <= largest || self.is_round(whole) => {}
                Some(whole) => self.draft.refuse(
                    format!("{whole} has too many digits to be kept among reals"),
                    "if it may be rounded, write it with a point: `1.0`",
                ),
                None => self.require_within(value, largest as i64),
            }
        }
        self.convert(value, representation)
    }

    /// Whether a number has so few significant digits that its nearest real prints them all.
    fn is_round(&self, mut whole: i64) -> bool {
        while whole != 0 && whole % 10 == 0 {
            whole /= 10;
        }
        whole.unsigned_abs() < 10u64.pow((1u64 << (self.machine.mantissa_bits - 1)).ilog10())
    }

    fn require_within(&mut self, value: &Typed, largest: i64) {
        let bound = |relation, bound| [Test::whole(value.operand, relation, Operand::whole(bound))];
        self.draft.require(&bound(Relation::LessOrEqual, largest), Reason::DigitsLost);
        if value.kinds.may_be_negative() {
            self.draft.require(&bound(Relation::GreaterOrEqual, -largest), Reason::DigitsLost);
        }
    }

    /// Stops unless a real with this whole part has a bit left for a fraction.
    pub fn require_fraction_kept(&mut self, entier: Operand) {
        self.require_below(Whole, entier, self.machine.mantissa_bits - 1);
    }

    /// Stops unless the last bit of a real is worth 1 or less.
    pub fn require_units_kept(&mut self, real: Operand) {
        self.require_below(Real, real, self.machine.mantissa_bits);
    }

    /// Stops where a negative quotient may have been truncated to a whole number, which is one
    /// above its floor. That takes a dividend with no bit left for a fraction.
    pub fn require_remainder_seen(&mut self, dividend: Operand, quotient: Operand) {
        let bits = self.machine.mantissa_bits - 1;
        for (relation, bound) in [(Relation::Less, 1 << bits), (Relation::Greater, -1 << bits)] {
            let tests = [
                Test(Real, quotient, Relation::GreaterOrEqual, number(0, Real)),
                Test(Real, dividend, relation, number(bound, Real)),
            ];
            self.draft.require(&tests, Reason::UnitsLost);
        }
    }

    fn require_below(&mut self, representation: Representation, value: Operand, bits: u32) {
        if self.is_routine {
            return;
        }
        for (relation, bound) in [(Relation::Less, 1 << bits), (Relation::Greater, -1 << bits)] {
            let test = Test(representation, value, relation, number(bound, representation));
            self.draft.require(&[test], Reason::UnitsLost);
        }
    }

    /// A value in the form in which a cell keeps it.
    pub fn keep(&mut self, value: &Typed, cell: Term) -> Operand {
        if self.is_among_symbols(cell) && !value.kinds.may_be_symbol() {
            self.require_unlike_symbols(value, &[]);
        }
        self.convert_exactly(value, self.facts.representation(cell))
    }

    pub fn is_among_symbols(&self, cell: Term) -> bool {
        self.tells_symbols_from_numbers
            && match cell {
                Term::Memory(place) => self.among_symbols.contains(&place.sequence),
                _ => self.facts.kinds(cell).may_be_symbol(),
            }
    }

    pub fn looks_like_symbol(&self, number: Number) -> bool {
        self.data.storage.symbol_range().contains(&(number.as_f64().floor() as i64))
    }

    /// Stops at a value that looks like a symbol, unless one of `origins` is a symbol too.
    pub fn require_unlike_symbols(&mut self, value: &Typed, origins: &[&Typed]) {
        if !value.kinds.may_be_number() || value.known().is_some_and(|n| !self.looks_like_symbol(n))
        {
            return;
        }
        let range = self.data.storage.symbol_range();
        let test = |of: &Typed, relation, bound: i64| {
            Test(of.representation, of.operand, relation, number(bound, of.representation))
        };
        let mut tests = vec![
            test(value, Relation::Less, *range.start()),
            test(value, Relation::GreaterOrEqual, range.end() + 1),
        ];
        for origin in origins.iter().filter(|origin| origin.kinds.may_be_symbol()) {
            tests.push(test(origin, Relation::GreaterOrEqual, *range.start()));
        }
        self.draft.require(&tests, Reason::NumberLikeName);
    }
}

/// If nothing does, a number that looks like a symbol is harmless, and is not checked for.
pub fn tells_symbols_from_numbers(unit: &Unit, facts: &Facts) -> bool {
    unit.steps.iter().any(|step| {
        let reads = || step.kind.reads().map(|term| facts.kinds(term));
        let tells = match step.kind {
            StepKind::Branch { relation, .. } => {
                relation.is_equality() && reads().all(|kinds| kinds.may_be_symbol())
            }
            StepKind::Assign { source: Source::Binary(_, Operator::Compose, _), .. }
            | StepKind::Print(..)
            | StepKind::Stop(_) => true,
            _ => false,
        };
        tells && reads().any(|kinds| kinds.is_mixed())
    })
}

pub fn among_symbols(unit: &Unit, facts: &Facts) -> BTreeSet<Home> {
    let stroked = unit.steps.iter().filter_map(|step| Some(facts.homes(step.kind.address()?)));
    let groups = stroked.chain(unit.places().map(|place| vec![place.sequence]));
    groups.filter(|homes| facts.contents(homes.iter().copied()).may_be_symbol()).flatten().collect()
}
