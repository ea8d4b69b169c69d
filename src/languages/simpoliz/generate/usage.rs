//! How a program uses its names, which decides what they are as values.
//!
//! SIMPOLIZ can neither compare addresses nor subtract them, so a name is an integer. It is 0
//! unless something tells it from another, and a pointer is then a plain index.

use std::collections::BTreeSet;

use crate::address::program::{Label, Name, Operator};
use crate::languages::simpoliz::generate::Analysis;
use crate::passes::code::Representation;
use crate::passes::code::analysis::infer::Home;
use crate::passes::code::analysis::kinds::{Kind, Kinds};
use crate::passes::code::legend::Manner;
use crate::passes::code::steps::{Source, StepKind, Term};

#[derive(Debug, Default)]
pub struct Usage {
    /// The names that need an integer of their own.
    pub distinct: BTreeSet<Name>,
    /// The labels that are only passed on and jumped to, and so can be true addresses.
    pub links: BTreeSet<Name>,
    /// The sequences that one stroke can reach together with another.
    pub shared: BTreeSet<Home>,
    /// The names whose sequences a stroke may reach past their first cell.
    pub indexed: BTreeSet<Name>,
    /// Whether something tells names from numbers.
    pub is_mixed: bool,
    /// Whether it tells names apart after arithmetic, which can make one look like another.
    pub has_computed_names: bool,
    /// Whether it prints characters that it has computed, which may be the digits of a real.
    pub spells: bool,
}

impl Usage {
    pub fn of(analysis: &Analysis) -> Self {
        let (facts, mut usage) =
            (&analysis.facts, Self { links: links(analysis), ..Self::default() });
        for step in &analysis.steps.all {
            let operands: Vec<_> = step.kind.reads().map(|term| facts.kinds(term)).collect();
            if let StepKind::Print(term, Manner::Character) = step.kind {
                usage.spells |= !matches!(term, Term::Literal(_));
            }
            match step.kind {
                StepKind::Branch { relation, .. } if relation.is_equality() => {
                    let both: Kinds = operands.iter().flat_map(Kinds::iter).cloned().collect();
                    if operands[0].may_equal(&operands[1]) && both.base().is_none() {
                        usage.tell_apart(&both);
                    }
                }
                StepKind::JumpTo { .. } if usage.is_link(&operands[0]) => {}
                StepKind::JumpTo { .. }
                | StepKind::Print(..)
                | StepKind::Stop(_)
                | StepKind::Assign { source: Source::Binary(_, Operator::Compose, _), .. } => {
                    operands.iter().for_each(|kinds| usage.tell_apart(kinds));
                }
                _ => {}
            }
            let Some(address) = step.kind.address() else { continue };
            let (kinds, homes) = (facts.kinds(address), facts.homes(address));
            usage.indexed.extend(homes.iter().flatten().filter(|&&name| kinds.may_index(name)));
            if homes.len() > 1 {
                usage.is_mixed |= homes.contains(&None);
                usage.distinct.extend(homes.iter().flatten());
                usage.shared.extend(homes);
            }
        }
        usage
    }

    /// Whether a value is always a true address.
    pub fn is_link(&self, kinds: &Kinds) -> bool {
        are_among(kinds, &self.links)
    }

    fn tell_apart(&mut self, kinds: &Kinds) {
        self.is_mixed |= kinds.is_mixed();
        self.has_computed_names |= !kinds.is_number() && !kinds.is_bare_symbol();
        self.distinct.extend(names_in(kinds));
    }
}

fn names_in(kinds: &Kinds) -> BTreeSet<Name> {
    let mut names = kinds.bases();
    for kind in kinds.iter() {
        if let Kind::Sum(multiples) = kind {
            names.extend(multiples.iter().map(|&(name, _)| name));
        }
    }
    names
}

fn are_among(kinds: &Kinds, names: &BTreeSet<Name>) -> bool {
    !kinds.is_empty()
        && kinds.iter().all(|kind| matches!(kind, Kind::Name(name) if names.contains(name)))
}

fn links(Analysis { steps, facts, .. }: &Analysis) -> BTreeSet<Name> {
    let (mut links, mut computed, mut jumps) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
    let is_real = |term: &Term| facts.representation(*term) == Representation::Real;
    for kind in steps.all.iter().map(|step| &step.kind) {
        let operands = match *kind {
            StepKind::Mark(Label::Name(name)) => {
                links.insert(name);
                continue;
            }
            StepKind::JumpTo { value, .. } => {
                jumps.push(facts.kinds(value));
                continue;
            }
            StepKind::Assign { source: Source::Copy(_) | Source::Initial(_), .. } => Vec::new(),
            StepKind::Store { address, .. } => vec![address],
            _ => kind.reads().collect(),
        };
        for term in operands.into_iter().chain(kind.writes().filter(is_real)) {
            computed.extend(names_in(&facts.kinds(term)));
        }
    }
    let homes = steps.places().map(|place| place.sequence);
    let stroked = steps.all.iter().filter_map(|step| step.kind.address());
    let homes: BTreeSet<_> = homes.chain(stroked.flat_map(|term| facts.homes(term))).collect();
    let real =
        homes.into_iter().filter(|&home| facts.representation_in(home) == Representation::Real);
    computed.extend(names_in(&facts.contents(real)));

    links = &links - &computed;
    while let Some(index) = jumps.iter().position(|kinds| !are_among(kinds, &links)) {
        links = &links - &names_in(&jumps.swap_remove(index));
    }
    links
}
