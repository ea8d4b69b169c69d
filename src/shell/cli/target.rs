//! What a file holds, and what it can be translated to.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::passes::Level;
pub use crate::pipeline::{Language, Target};
use crate::targets::Reals;

impl ValueEnum for Target {
    fn value_variants<'a>() -> &'a [Self] {
        Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let aliases = if let Self::Machine(machine) = self { machine.aliases() } else { &[] };
        Some(PossibleValue::new(self.name()).aliases(aliases))
    }
}

impl ValueEnum for Language {
    fn value_variants<'a>() -> &'a [Self] {
        Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let names = self.names();
        Some(PossibleValue::new(names[0]).aliases(&names[1..]).hide(*self == Self::MinskOne))
    }
}

impl ValueEnum for Level {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Algorithmic, Self::Conditional, Self::Concrete]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(["algorithmic", "conditional", "concrete"][*self as usize]))
    }
}

impl ValueEnum for Reals {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Float, Self::Fixed]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Float => PossibleValue::new("float").help("floating point"),
            Self::Fixed => PossibleValue::new("fixed").help("the native fractions, below 1"),
        })
    }
}
