//! What a cell can hold, and how a run prints it.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::{Fault, Name, Names, Number, Operation};

/// The contents of a cell.
///
/// `==` tells `Whole(2)` from `Real(2.0)`, which a program cannot: see [`Symbols::compare`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Whole(i64),
    Real(f64),
    /// `α + 3`. A bare name, be it an address, a label or a symbol, has the offset 0.
    Address {
        base: Base,
        offset: i64,
    },
    Empty,
    Operation(Operation),
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        match number {
            Number::Whole(whole) => Self::Whole(whole),
            Number::Real(real) => Self::Real(real),
        }
    }
}

impl From<Name> for Value {
    fn from(name: Name) -> Self {
        Self::address(name, 0)
    }
}

impl Value {
    pub fn address(name: Name, offset: i64) -> Self {
        Self::Address { base: Base(name.0), offset }
    }

    pub fn as_number(self) -> Option<Number> {
        match self {
            Self::Whole(whole) => Some(Number::Whole(whole)),
            Self::Real(real) => Some(Number::Real(real)),
            _ => None,
        }
    }

    /// The value as a whole number, however it was computed.
    pub fn as_whole(self) -> Option<i64> {
        const BEYOND: f64 = -(i64::MIN as f64);
        match self {
            Self::Whole(whole) => Some(whole),
            Self::Real(real) if real.fract() == 0.0 && (-BEYOND..BEYOND).contains(&real) => {
                Some(real as i64)
            }
            _ => None,
        }
    }
}

/// What an address counts from: a name or, midway through `y ⊖ x ⊕ 'φ`, a [`Combination`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Base(pub u32);

impl Base {
    /// The first that is not a name.
    pub const COMBINED: u32 = 1 << 31;

    pub fn name(self) -> Option<Name> {
        (self.0 < Self::COMBINED).then_some(Name(self.0))
    }
}

/// A sum of multiples of names, and a fraction from 0 up to 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Combination {
    /// In the order of the names, and none with the factor 0. Each number is `Number::Real`.
    pub terms: Vec<(Name, Number)>,
    pub fraction: Option<Number>,
}

/// The names and combinations of names that values refer to.
#[derive(Clone, Debug)]
pub struct Symbols {
    pub names: Names,
    combinations: Vec<Combination>,
    known: FxHashMap<Combination, Base>,
    made: usize,
}

impl Symbols {
    /// How much a run may make of compound labels and combinations, in letters and terms.
    const MOST_MADE: usize = 2_000_000;

    pub fn new(names: Names) -> Self {
        Self { names, combinations: Vec::new(), known: FxHashMap::default(), made: 0 }
    }

    pub(super) fn combination(&self, base: Base) -> Combination {
        match base.name() {
            Some(name) => Combination { terms: vec![(name, Number::Real(1.0))], fraction: None },
            None => self.combinations[(base.0 - Base::COMBINED) as usize].clone(),
        }
    }

    pub(super) fn base(&mut self, combination: Combination) -> Result<Base, Fault> {
        if let ([(name, Number::Real(1.0))], None) = (&combination.terms[..], combination.fraction)
        {
            return Ok(Base(name.0));
        }
        if let Some(&base) = self.known.get(&combination) {
            return Ok(base);
        }
        self.make(combination.terms.len())?;
        let base = Base(Base::COMBINED + self.combinations.len() as u32);
        self.combinations.push(combination.clone());
        self.known.insert(combination, base);
        Ok(base)
    }

    pub(super) fn compound(&mut self, text: &str) -> Result<Name, Fault> {
        if self.names.find(text).is_none() {
            self.make(text.len())?;
        }
        Ok(self.names.intern(text))
    }

    fn make(&mut self, size: usize) -> Result<(), Fault> {
        self.made += size;
        if self.made > Self::MOST_MADE { Err(Fault::TooManySymbols) } else { Ok(()) }
    }

    /// The names that an address counts from.
    pub fn names_in(&self, value: Value) -> Vec<Name> {
        let Value::Address { base, .. } = value else { return Vec::new() };
        self.combination(base).terms.iter().map(|&(name, _)| name).collect()
    }

    /// Whether a value is a whole number or an address, whose sums are the same in any order.
    pub fn is_exact(&self, value: Value) -> bool {
        /// Up to this, a real adds as the whole number that it equals.
        const SMALL: f64 = (1 << 24) as f64;
        let is_whole = |real: f64| real.fract() == 0.0 && real.abs() <= SMALL;
        match value {
            Value::Whole(_) => true,
            Value::Real(real) => is_whole(real),
            Value::Address { base, .. } => {
                let Combination { terms, fraction } = self.combination(base);
                fraction.is_none() && terms.iter().all(|(_, factor)| is_whole(factor.as_f64()))
            }
            Value::Empty | Value::Operation(_) => false,
        }
    }

    /// A value as a run prints it, which is also how a header spells it.
    pub fn show(&self, value: Value) -> String {
        match value {
            Value::Whole(whole) => whole.to_string(),
            Value::Real(real) => Number::Real(real).to_string(),
            Value::Empty => "∅".to_owned(),
            Value::Operation(operation) => format!("op({})", operation.spellings()[0]),
            Value::Address { base, offset } => self.show_address(base, offset),
        }
    }

    fn show_address(&self, base: Base, offset: i64) -> String {
        let Combination { mut terms, fraction } = self.combination(base);
        // By text, so that the order does not depend on where a dump first mentions each name.
        terms.sort_by_key(|&(name, factor)| (factor.as_f64() < 0.0, &self.names[name]));
        let mut text = String::new();
        for (name, factor) in terms {
            let factor = factor.as_f64();
            text += if factor < 0.0 { "-" } else { "+" };
            if factor.abs() != 1.0 {
                let _ = write!(text, "{}×", Number::Real(factor.abs()));
            }
            text += &self.names[name];
        }
        let rest = match fraction {
            Some(fraction) => Number::Real(offset as f64 + fraction.as_f64()),
            None => Number::Whole(offset),
        };
        if rest.as_f64() != 0.0 {
            let _ = write!(text, "{}{rest}", if rest.as_f64() > 0.0 { "+" } else { "" });
        }
        text.trim_start_matches('+').to_owned()
    }
}
