//! Operands with their representations, and the conversions between those.

use super::Typer;
use crate::address::program::{Number, Relation, Value};
use crate::passes::code::Representation::{Real, Whole};
use crate::passes::code::analysis::kinds::Kinds;
use crate::passes::code::analysis::storage::Symbol;
use crate::passes::code::routines::Routine;
use crate::passes::code::steps::Term;
use crate::passes::code::typed::builder::{Test, linked};
use crate::passes::code::{
    Anchor, Cell, Literal, Operand, Primitive, Reason, Representation, Tag, Work,
};

const WITH_A_POINT: &str = "to go on approximately, write it with a point: `1.0`";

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

    fn may_be_large(&self) -> bool {
        self.kinds.may_be_number() || self.kinds.may_be_any_sum()
    }

    pub fn known_whole(&self) -> Option<i64> {
        Value::from(self.known()?).as_whole()
    }
}

impl Typer<'_> {
    pub fn typed(&mut self, term: Term) -> Typed {
        let operand = match term {
            Term::Literal(value) => self.literal(value),
            Term::Variable(variable) => {
                Cell::Work(Work::new(self.first_cell + variable.index())).into()
            }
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
        let tag = self.data.storage.tag(symbol);
        let room =
            self.machine.wholes().high - self.data.storage.value(Tag::new(tag.index() + 1), 0);
        if offset.unsigned_abs() > room.unsigned_abs() {
            let message = format!("`{}` lies too far out", self.steps.mapping.symbols.show(value));
            let help = "a sequence cannot be longer than the machine's memory";
            self.reject(Reason::Overflow, message, help);
            offset = 0;
        }
        linked(Anchor::Symbol(tag), offset)
    }

    pub fn convert(&mut self, value: &Typed, representation: Representation) -> Operand {
        match representation {
            Whole => self.whole(value),
            Real => self.real(value),
        }
    }

    /// A real gives the nearest whole number: 28 bits may miss one that 53 would hit. The machine
    /// stops at a real whose last digits may have been rounded.
    pub fn whole(&mut self, value: &Typed) -> Operand {
        let is_float = value.known().is_none() && value.representation == Real && !self.is_fixed();
        if is_float && value.kinds.may_have_fraction() && value.may_be_large() && !self.is_routine {
            return self.call(Routine::Nearest, &[value.operand]);
        }
        self.small_whole(value)
    }

    /// As [`Self::whole`], for a value that has a bit left for a fraction, as every address has.
    pub fn small_whole(&mut self, value: &Typed) -> Operand {
        match (value.known(), value.representation) {
            (Some(Number::Whole(whole)), _) => self.whole_literal(whole),
            (Some(Number::Real(real)), _) => self.whole_literal(real.round() as i64),
            (None, Whole) => value.operand,
            // The only fraction that is a whole number.
            (None, Real) if self.is_fixed() => Operand::whole(0),
            (None, Real) => {
                let mut from = value.operand;
                if value.kinds.may_have_fraction() {
                    from = self.builder.compute(from, Primitive::Add(Real), Operand::real(0.5));
                }
                self.builder.floor(from)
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
            from if value.representation == Whole => self.builder.float(from),
            real => real,
        }
    }

    pub fn whole_literal(&mut self, whole: i64) -> Operand {
        let Self { machine, .. } = self;
        if whole.unsigned_abs() >> machine.whole_bits > 0 {
            let (name, bits) = (machine.name, machine.whole_bits);
            let message = format!("{whole} does not fit the {name}'s whole numbers of {bits} bits");
            self.reject(Reason::Overflow, message, WITH_A_POINT);
            return Operand::whole(0);
        }
        Operand::whole(whole)
    }

    fn real_literal(&mut self, real: f64) -> Operand {
        let machine = self.machine;
        if !machine.holds_real(real) {
            let (name, smallest, largest) =
                (machine.name, machine.smallest_real(), machine.largest_real());
            let message = format!("{real:e} is out of the range of the {name}'s reals");
            let help = format!("they reach from {smallest:.1e} to {largest:.1e}");
            self.reject(Reason::OutOfRange, message, &help);
            return Operand::real(0.0);
        }
        Operand::real(real + 0.0)
    }

    /// As [`Self::convert`], but stops rather than lose a digit of a whole number.
    pub fn convert_exactly(&mut self, value: &Typed, representation: Representation) -> Operand {
        let is_floated =
            (value.representation, representation) == (Whole, Real) && !self.is_fixed();
        if is_floated {
            let largest = 1 << self.machine.mantissa_bits;

            match value.known_whole() {
                Some(whole) if self.fits_mantissa(whole) => {}
                Some(whole) => self.reject(
                    Reason::DigitsLost,
                    format!("{whole} has too many digits to be kept among reals"),
                    "if it may be rounded, write it with a point: `1.0`",
                ),
                None if value.may_be_large() => self.require_within(value, largest),
                None => {}
            }
        }
        self.convert(value, representation)
    }

    pub fn fits_mantissa(&self, whole: i64) -> bool {
        let digits = whole.unsigned_abs().checked_shr(whole.trailing_zeros()).unwrap_or(0);
        digits >> self.machine.mantissa_bits == 0
    }

    fn require_within(&mut self, value: &Typed, largest: i64) {
        let bound = |relation, bound| [Test::whole(value.operand, relation, Operand::whole(bound))];
        self.builder.require(&bound(Relation::LessOrEqual, largest), Reason::DigitsLost);
        if value.kinds.may_be_negative() {
            self.builder.require(&bound(Relation::GreaterOrEqual, -largest), Reason::DigitsLost);
        }
    }

    /// Stops unless a real with this whole part has a bit left for a fraction.
    pub fn require_fraction_kept(&mut self, entier: Operand) {
        if self.is_routine {
            return;
        }
        let halves = 1 << (self.machine.mantissa_bits - 1);
        for (relation, bound) in [(Relation::Less, halves), (Relation::Greater, -halves)] {
            let test = Test::whole(entier, relation, Operand::whole(bound));
            self.builder.require(&[test], Reason::UnitsLost);
        }
    }

    /// A value in the form in which a cell keeps it.
    pub fn keep(&mut self, value: &Typed, cell: Term) -> Operand {
        if self.observed.contains(cell) {
            self.require_legible(value);
        }
        // Only a cell that may hold a fraction is never trusted for its last digits.
        let may_round = self.facts.kinds(cell).may_have_fraction();
        match value.known_whole() {
            Some(whole) if may_round && self.machine.is_round(whole) => self.real(value),
            _ if self.facts.representation(cell) == Whole => self.small_whole(value),
            _ => self.convert_exactly(value, Real),
        }
    }
}
