//! The formulas for one instruction, with as much structure as the shared analyses need.

use std::fmt::{self, Display};

use crate::targets::emulator::{Address, Word};

pub const UNDEFINED: &str = "undefined operation";
pub const UNFORESEEN: &str = "unforeseen instruction";

/// An address or a word as the language spells it.
pub fn octal(number: impl Into<Word>) -> String {
    match number.into() {
        0 => "0".to_owned(),
        number => format!("0o{number:04o}"),
    }
}

/// An address, or the expression that gives it at run time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Field {
    Known(Address),
    Computed(String),
}

impl Field {
    /// The word at this address, on a machine whose cell 0 always holds zero.
    pub fn contents(&self) -> String {
        if *self == Self::Known(0) { "0".to_owned() } else { format!("'{self}") }
    }

    /// A part of the word at this address.
    pub fn part(&self, name: &str) -> String {
        match self {
            Self::Computed(bracketed) if bracketed.starts_with('(') => format!("'{self}_{name}"),
            _ => format!("'({self})_{name}"),
        }
    }

    /// This address plus an amount from 0 to `largest`, in a field of so many values.
    pub fn plus(&self, amount: &str, largest: Address, values: Address) -> Self {
        Self::Computed(match *self {
            Self::Known(0) if largest < values => amount.to_owned(),
            Self::Known(address) if address + largest < values => format!("({self} + {amount})"),
            _ => format!("(({self} + {amount}) mod {})", octal(values)),
        })
    }

    /// As [`Self::plus`].
    pub fn minus(&self, amount: &str, largest: Address, values: Address) -> Self {
        Self::Computed(match *self {
            Self::Known(address) if address >= largest => format!("({self} - {amount})"),
            _ => format!("(({self} - {amount}) mod {})", octal(values)),
        })
    }

    /// The low bits of this address, which take so many values.
    pub fn within(&self, values: Address) -> Self {
        match self {
            Self::Known(address) => Self::Known(address % values),
            Self::Computed(text) => Self::Computed(format!("({text} mod {})", octal(values))),
        }
    }
}

/// Fit to be an operand.
impl Display for Field {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Known(address) => formatter.write_str(&octal(*address)),
            Self::Computed(text) => formatter.write_str(text),
        }
    }
}

/// An instruction that a cell holds, or may come to hold.
#[derive(Clone, Copy, Debug)]
pub struct Instance {
    pub at: Address,
    pub word: Word,
    /// Otherwise only the shape of `word` counts, and the whole instruction is in `K`.
    pub is_fixed: bool,
}

impl Instance {
    /// An address field, which is also the part of a word that has this name.
    pub fn field(self, part: &str, lowest_bit: u32, bits: u32) -> Field {
        match self.is_fixed {
            true => Field::Known((self.word >> lowest_bit) as Address & ((1 << bits) - 1)),
            false => Field::Computed(format!("'(K)_{part}")),
        }
    }
}

/// Where control goes after a step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exit {
    To(Field),
    /// A stop instruction.
    Halt,
    /// An error, for this reason.
    Fault(&'static str),
}

/// Formulas that run together, and only if the condition holds.
#[derive(Clone, Debug, Default)]
pub struct Step {
    pub condition: Option<String>,
    pub formulas: Option<String>,
    pub exit: Option<Exit>,
    /// The cells that it always sets.
    pub sets: Vec<String>,
    /// Whether it does nothing else.
    pub only_sets: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Statement {
    pub steps: Vec<Step>,
    /// The cells of the machine that it writes, apart from those at computed addresses.
    pub writes: Vec<Address>,
    /// Addresses that a computed jump is likely to come back to.
    pub returns: Vec<Address>,
    /// An instruction that it writes into a cell, to be executed there.
    pub plants: Option<(Address, Word)>,
}

impl Statement {
    pub fn send(&mut self, value: impl Display, cell: impl Display) {
        let formulas = Some(format!("{value} ⇒ {cell}"));
        let sets = vec![cell.to_string()];
        self.steps.push(Step { formulas, sets, only_sets: true, ..Step::default() });
    }

    /// An argument that is a bare name takes a result.
    pub fn call(&mut self, subprogram: &str, arguments: &[&dyn Display]) {
        let sets: Vec<_> = arguments.iter().map(ToString::to_string).collect();
        let formulas = Some(format!("П {subprogram} {{{}}}", sets.join(", ")));
        self.steps.push(Step { formulas, sets, ..Step::default() });
    }

    pub fn exit(&mut self, exit: Exit) {
        self.steps.push(Step { exit: Some(exit), ..Step::default() });
    }

    pub fn jump(&mut self, target: Field) {
        self.exit(Exit::To(target));
    }

    /// If the condition holds, does the formulas, if any, and jumps.
    pub fn branch(&mut self, condition: String, formulas: Option<String>, target: Field) {
        let exit = Some(Exit::To(target));
        self.steps.push(Step { condition: Some(condition), formulas, exit, ..Step::default() });
    }

    /// Goes to the first target if two values are equal, and else to the second.
    pub fn fork(&mut self, left: &str, right: &str, [equal, unequal]: [Field; 2], next: Address) {
        let (relation, taken, otherwise) = if equal == Field::Known(next) {
            ("≠", unequal, equal)
        } else {
            ("=", equal, unequal)
        };
        self.branch(format!("{left} {relation} {right}"), None, taken);
        self.jump(otherwise);
    }

    /// Keeps a computed address in a work cell, while what it depends on changes.
    pub fn hold(&mut self, address: Field, cell: &str) -> Field {
        if let Field::Known(_) = address {
            return address;
        }
        self.send(address, cell);
        Field::Computed(format!("'{cell}"))
    }

    /// Goes on to this address, unless the instruction has already gone elsewhere for good.
    pub fn proceed(&mut self, next: Address) {
        if self.steps.last().is_none_or(|last| last.exit.is_none() || last.condition.is_some()) {
            self.jump(Field::Known(next));
        }
    }

    pub fn targets(&self) -> impl Iterator<Item = &Field> {
        self.steps.iter().filter_map(|step| match &step.exit {
            Some(Exit::To(target)) => Some(target),
            _ => None,
        })
    }

    pub fn known_targets(&self) -> impl Iterator<Item = Address> {
        self.targets().filter_map(|target| match target {
            Field::Known(address) => Some(*address),
            Field::Computed(_) => None,
        })
    }
}
