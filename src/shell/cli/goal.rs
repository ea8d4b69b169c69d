//! What `translate` can make.

use std::sync::LazyLock;

use clap::ValueEnum;
use clap::builder::PossibleValue;

use super::target::Target;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Target(Target),
    /// It does not go through the Address language, and nothing here runs it.
    Verilog,
}

impl ValueEnum for Goal {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<Goal>> = LazyLock::new(|| {
            let targets = Target::value_variants().iter().copied().map(Goal::Target);
            targets.chain([Goal::Verilog]).collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        match self {
            Self::Target(target) => target.to_possible_value(),
            Self::Verilog => Some(PossibleValue::new("verilog")),
        }
    }
}
