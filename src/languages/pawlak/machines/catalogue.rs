//! The machines by name, and the dialects that each reads.

use std::fmt;
use std::str::FromStr;

use super::code::{Class, Scheme};
use crate::languages::pawlak::{Dialect, Notation, Order, Spelling};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Machine {
    Pi,
    Reduction,
    Mu1,
    Mu1Numbered,
    Mu1Reduction,
    Mu2,
    Addressed,
    Sigma,
    SingleMemory,
    Small,
    Large,
    Coded(Scheme),
}

pub struct Entry {
    pub name: &'static str,
    pub machine: Machine,
    /// Where the book describes it.
    pub place: &'static str,
    pub summary: &'static str,
}

const fn entry(
    name: &'static str,
    machine: Machine,
    place: &'static str,
    summary: &'static str,
) -> Entry {
    Entry { name, machine, place, summary }
}

/// The machine that a name such as `ABB` spells out.
const fn class(name: &'static str, summary: &'static str) -> Entry {
    let letters = name.as_bytes();
    let class = Class {
        reads_data: letters[0] == b'A',
        reads_partials: letters[1] == b'A',
        writes_partials: letters[2] == b'A',
    };
    entry(name, Machine::Coded(Scheme::Class(class)), "appendix §3", summary)
}

#[rustfmt::skip]
pub const CATALOGUE: &[Entry] = &[
    entry("pi", Machine::Pi, "IV §§2–4", "writes results into the tape that holds the formula"),
    entry("reduction", Machine::Reduction, "IV §§5–6", "shortens that tape with each operation"),
    entry("mu1", Machine::Mu1, "V §§4–5, 7, 10", "keeps program, data and partial results apart"),
    entry("mu1-numbered", Machine::Mu1Numbered, "V §§6, 9", "seeks each instruction, and fetches data by number"),
    entry("mu1-reduction", Machine::Mu1Reduction, "V §8", "finds its instructions by reduction"),
    entry("mu2", Machine::Mu2, "VI", "has one stack for data and results"),
    entry("addressed", Machine::Addressed, "VII", "has a working cell for every object"),
    entry("sigma", Machine::Sigma, "VIII", "is mu1 with data fetched by name"),
    entry("single-memory", Machine::SingleMemory, "appendix §1", "has one memory and four counters"),
    entry("small", Machine::Small, "XV §1", "is a decimal calculator of 30 words"),
    entry("large", Machine::Large, "XV §2", "is mu1 with 16 words for partial results"),
    entry("0+0+1", Machine::Coded(Scheme::Result), "XIII §1", "names only the result's cell"),
    entry("1+0+1", Machine::Coded(Scheme::ResultAndLeft), "XIII §2", "names the result and the left argument"),
    Entry { name: "three-address", place: "appendix §2", ..class("AAA", "names both arguments and the result") },
    class("AAA", "is the three-address machine"),
    class("AAB", "reads by address, and writes in sequence"),
    class("ABA", "reads partial results in sequence"),
    class("ABB", "reads data by address, and stacks its results"),
    class("BAA", "reads data in sequence"),
    class("BAB", "reads only partial results by address"),
    class("BBA", "only writes by address"),
    class("BBB", "has no addresses"),
];

impl Machine {
    /// What it reads, or is compiled from. Where there is a choice, the earlier one is taken.
    pub fn dialects(self) -> Vec<Dialect> {
        use Notation::{Basic, Bracketed, Lukasiewicz};
        const ANY: &[Order] = &[Order::W, Order::DualW, Order::P, Order::DualP];
        const LONGITUDINAL: &[Order] = &[Order::DualW, Order::W];
        let (postfix, infix) = ((Lukasiewicz, LONGITUDINAL), (Bracketed, LONGITUDINAL));
        let rows: &[(Notation, &[Order])] = match self {
            Self::Pi | Self::Mu1 | Self::Sigma | Self::Large => &[(Basic, ANY), postfix, infix],
            Self::Reduction | Self::Mu1Reduction | Self::Mu2 | Self::Addressed => &[postfix, infix],
            Self::Mu1Numbered => &[postfix, infix, (Bracketed, &[Order::P, Order::DualP])],
            Self::SingleMemory | Self::Small => &[(Basic, &[Order::W])],
            Self::Coded(Scheme::ResultAndLeft) => &[(Lukasiewicz, &[Order::DualW])],
            Self::Coded(_) => &[(Basic, ANY)],
        };
        let row = |&(notation, orders): &(Notation, &'static [Order])| {
            orders.iter().map(move |&order| Dialect { notation, order })
        };
        rows.iter().flat_map(row).collect()
    }

    /// The dialect in which it runs a formula of this notation, and of this order if that is set.
    pub fn dialect_for(self, notation: Notation, order: Option<Order>) -> Option<Dialect> {
        let mut dialects = self.dialects();
        dialects.retain(|dialect| order.is_none_or(|order| order == dialect.order));
        dialects.iter().find(|dialect| dialect.notation == notation).or(dialects.first()).copied()
    }

    /// Whether it has the memory of partial results C.
    pub fn has_partials(self) -> bool {
        match self {
            Self::Mu1 | Self::Mu1Numbered | Self::Mu1Reduction | Self::Sigma | Self::Large => true,
            Self::Coded(scheme) => scheme.has_store(),
            _ => false,
        }
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry = CATALOGUE.iter().find(|entry| entry.machine == *self);
        formatter.write_str(entry.map_or("", |entry| entry.name))
    }
}

/// A machine as the book names it, perhaps with its dialect: `μ1(J1(P))`.
#[derive(Clone, Copy, Debug)]
pub struct Named {
    pub machine: Machine,
    pub spelling: Spelling,
}

impl FromStr for Named {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let spelled = [
            ("μ", "mu"),
            ("µ", "mu"),
            ("π", "pi"),
            ("σ", "sigma"),
            ("₁", "1"),
            ("₂", "2"),
            ("pi-reduction", "reduction"),
        ];
        let text =
            spelled.iter().fold(text.to_lowercase(), |text, (from, to)| text.replace(from, to));
        let named = |entry: &Entry| {
            let spelling = match text.strip_prefix(&entry.name.to_lowercase())? {
                "" => Spelling::default(),
                rest if rest.starts_with(char::is_alphanumeric) => return None,
                rest => rest.parse().ok()?,
            };
            Some(Self { machine: entry.machine, spelling })
        };
        CATALOGUE.iter().find_map(named).ok_or_else(|| {
            let names: Vec<_> = CATALOGUE.iter().map(|entry| entry.name).collect();
            format!("the machines are {}", names.join(", "))
        })
    }
}
