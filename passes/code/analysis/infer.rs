//! Finds what each variable and sequence may hold, and where each stroke and jump may lead.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::compounds::{Compound, Compounds};
use super::counters::Counters;
use super::kinds::{Kind, Kinds};
use crate::address::program::{Extent, Label, Mapping, Name, Operator, Program};
use crate::base::diagnostics::Diagnostic;
use crate::passes::code::steps::{Source, StepKind, Steps, Term, Variable, dispatch, size, webs};
use crate::passes::code::{Architecture, Representation};

/// The sequence of a name or, for `None`, that of the concrete addresses.
pub type Home = Option<Name>;

/// Fewer jump targets give finer webs, and those give fewer targets. Every round is sound.
const MOST_ROUNDS: usize = 4;

/// Only hundreds of names that all point at one another come near.
const MOST_WORK: usize = 10_000_000;

/// So many in a variable are no work.
const FEW_KINDS: usize = 64;

/// A thousand jumps that each may reach a thousand labels.
const MOST_WAYS: usize = 1_000_000;

#[derive(Debug, Default)]
pub struct Facts {
    variables: Vec<Kinds>,
    /// Only the sequences into which something is put.
    sequences: BTreeMap<Home, Kinds>,
    /// The sequences that hold reals, and those that share a stroke with them.
    real_sequences: BTreeSet<Home>,
    /// The variables that must be whole for the run to have a meaning, however they are computed.
    rounded: BTreeSet<Variable>,
    /// By the index of the step.
    pub compounds: BTreeMap<usize, Vec<Compound>>,
}

/// The steps of a program that a run can reach, and all that is known of their values.
pub fn of_program(program: &Program, machine: &Architecture) -> Result<(Steps, Facts), Diagnostic> {
    let mapping = Mapping::of_valid(program)?;
    let mut steps = Steps::read(program, mapping)?;
    steps.drop_unreachable();
    size::check(&steps, machine)?;
    dispatch::share_by_cell(&mut steps);
    let facts = analyse(&mut steps, machine)?;
    Ok((steps, facts))
}

/// Splits the variables of a unit into webs, settles its computed jumps, and infers the rest.
pub fn analyse(steps: &mut Steps, machine: &Architecture) -> Result<Facts, Diagnostic> {
    let compounds = Compounds::written_in(steps);
    let mut round = 1;
    loop {
        webs::split(steps);
        let facts = Facts::infer(steps, &compounds, BTreeSet::new())?;
        if round == 1 && dispatch::share_chain(steps, &facts) {
            continue;
        }
        if round == MOST_ROUNDS || !facts.narrow_jumps(steps)? {
            let rounded = facts.needed_whole(steps);
            return Facts::infer(steps, &compounds, rounded);
        }
        size::check(steps, machine)?;
        steps.drop_unreachable();
        round += 1;
    }
}

impl Facts {
    pub fn kinds(&self, term: Term) -> Kinds {
        match term {
            Term::Literal(value) => value.into(),
            Term::Variable(variable) => self.variables[variable].clone(),
            Term::Memory(place) => self.contents([place.sequence]),
        }
    }

    pub fn contents(&self, homes: impl IntoIterator<Item = Home>) -> Kinds {
        let contents = homes.into_iter().filter_map(|home| self.sequences.get(&home));
        contents.flat_map(Kinds::iter).cloned().collect()
    }

    pub fn representation(&self, term: Term) -> Representation {
        match term {
            Term::Memory(place) => self.representation_in(place.sequence),
            _ => self.kinds(term).representation(),
        }
    }

    pub fn representation_in(&self, home: Home) -> Representation {
        if self.real_sequences.contains(&home) {
            Representation::Real
        } else {
            Representation::Whole
        }
    }

    /// The sequences that a stroke on an address can reach without an error.
    pub fn homes(&self, address: Term) -> Vec<Home> {
        let mut homes = possible_homes(&self.kinds(address));
        homes.retain(|home| self.sequences.contains_key(home));
        homes
    }

    /// The kinds of a result, except that of `∘`.
    pub fn result(&self, source: Source) -> Kinds {
        match source {
            Source::Initial(value) => value.into(),
            Source::Copy(term) => self.kinds(term),
            Source::Load(address) => self.contents(self.homes(address)),
            Source::Unary(function, operand) => self.kinds(operand).unary(function),
            Source::Binary(left, operator, right) => {
                let known = [left, right].map(|term| term.literal()?.as_whole());
                self.kinds(left).binary(operator, &self.kinds(right), known)
            }
        }
    }

    fn infer(
        steps: &mut Steps,
        compounds: &Compounds,
        rounded: BTreeSet<Variable>,
    ) -> Result<Self, Diagnostic> {
        let variables = vec![Kinds::default(); steps.variables];
        let mut facts = Self { variables, rounded, ..Self::default() };
        for (&name, sequence) in steps.mapping.sequences.iter().filter(|(_, known)| known.zeroed) {
            // The stack of a recursion is never read before it is written.
            let is_stack =
                sequence.extent == Extent::Growing && steps.mapping.symbols.names.is_invented(name);
            let zeros = if is_stack { Kinds::default() } else { Kind::Natural.into() };
            facts.put(sequence.place.is_none().then_some(name), &zeros);
        }
        for &(place, value, _) in &steps.mapping.cells {
            facts.put(place.sequence, &value.into());
        }
        let (mut changed, mut work) = (true, 0);
        while std::mem::take(&mut changed) {
            // Both ways, so that a value passes along a whole chain of sends in either direction.
            for index in (0..steps.all.len()).chain((0..steps.all.len()).rev()) {
                changed |= facts.step(steps, index, compounds);
                work += facts.work(&steps.all[index].kind);
                if work > MOST_WORK {
                    let message = "too many names flow through the same cells to follow them all";
                    return Err(Diagnostic::error(steps.all[index].span, message));
                }
            }
        }
        facts.share_representations(steps);
        Ok(facts)
    }

    /// How many kinds a step has to look at in its variables, and in the sequences that it reaches.
    fn work(&self, step: &StepKind) -> usize {
        let homes = step.address().map(|address| self.homes(address)).unwrap_or_default();
        let flows = matches!(step, StepKind::Assign { .. } | StepKind::Store { .. });
        let variables = step.reads().filter(|_| flows).filter_map(Term::variable);
        let copied = variables.map(|variable| self.variables[variable].iter().len());
        let copied = copied.map(|kinds| kinds.saturating_sub(FEW_KINDS));
        homes.iter().map(|home| self.sequences[home].iter().len()).chain(copied).sum()
    }

    /// Lets values flow through one step, and tells whether any reached a new place.
    fn step(&mut self, steps: &mut Steps, index: usize, compounds: &Compounds) -> bool {
        match steps.all[index].kind {
            StepKind::Assign { source: Source::Binary(left, Operator::Compose, right), to } => {
                let operands = [(left, &self.kinds(left)), (right, &self.kinds(right))];
                let joined = compounds.join(operands, &mut steps.mapping.symbols.names);
                let kinds = joined.iter().map(|compound| Kind::Name(compound.name)).collect();
                self.compounds.insert(index, joined);
                self.assign(to, &kinds)
            }
            StepKind::Assign { source, to } => self.assign(to, &self.result(source)),
            StepKind::Store { value, address } => {
                let kinds = self.kinds(value);
                let mut changed = false;
                for home in possible_homes(&self.kinds(address)) {
                    changed |= self.put(home, &kinds);
                }
                changed
            }
            _ => false,
        }
    }

    fn assign(&mut self, to: Term, kinds: &Kinds) -> bool {
        match to {
            Term::Variable(variable) if self.rounded.contains(&variable) => {
                self.variables[variable].absorb(&kinds.rounded())
            }
            Term::Variable(variable) => self.variables[variable].absorb(kinds),
            Term::Memory(place) => self.put(place.sequence, kinds),
            Term::Literal(_) => false,
        }
    }

    fn put(&mut self, home: Home, kinds: &Kinds) -> bool {
        !kinds.is_empty() && self.sequences.entry(home).or_default().absorb(kinds)
    }

    /// One instruction serves all the sequences that a stroke can reach, so they must agree.
    fn share_representations(&mut self, steps: &Steps) {
        let real = self.sequences.iter().filter(|(_, kinds)| kinds.may_have_fraction());
        self.real_sequences = real.map(|(&home, _)| home).collect();
        let addresses = steps.all.iter().filter_map(|step| step.kind.address());
        let mut groups: Vec<_> = addresses.map(|address| self.homes(address)).collect();
        while let Some(index) =
            groups.iter().position(|group| group.iter().any(|h| self.real_sequences.contains(h)))
        {
            self.real_sequences.extend(groups.swap_remove(index));
        }
    }

    /// Leaves each computed jump the labels that flow to it, and tells whether any lost some.
    fn narrow_jumps(&self, steps: &mut Steps) -> Result<bool, Diagnostic> {
        let order: FxHashMap<_, _> = steps.open_labels.iter().copied().zip(0..).collect();
        let is_number = |label: &&Label| matches!(label, Label::Number(_));
        let numbers: Vec<_> = steps.open_labels.iter().filter(is_number).copied().collect();
        let (mut changed, mut ways) = (false, 0);
        for step in &mut steps.all {
            let StepKind::JumpTo { value, targets } = &mut step.kind else { continue };
            let kinds = self.kinds(*value);
            let mut narrowed: Vec<_> = kinds.bases().into_iter().map(Label::Name).collect();
            match value.literal() {
                Some(literal) => narrowed.extend(literal.as_whole().map(Label::Number)),
                None if kinds.may_be_number() => narrowed.extend(&numbers),
                None => {}
            }
            narrowed.retain(|label| order.contains_key(label));
            if let Some(known) = targets {
                narrowed.retain(|label| {
                    known.binary_search_by_key(&order[label], |it| order[it]).is_ok()
                });
            }
            narrowed.sort_unstable_by_key(|label| order[label]);
            ways += narrowed.len();
            if ways > MOST_WAYS {
                let message = format!("the computed jumps have over {MOST_WAYS} targets in all");
                return Err(Diagnostic::error(step.span, message));
            }
            changed |= targets.as_ref() != Some(&narrowed);
            *targets = Some(narrowed);
        }
        Ok(changed)
    }

    /// The variables that serve only as addresses, perhaps after adding an address or a small
    /// whole number. None is so large that it has no fraction, since nothing could cancel that.
    fn needed_whole(&self, steps: &Steps) -> BTreeSet<Variable> {
        let counters = Counters::of(steps);
        let terms = steps.all.iter().flat_map(|step| step.kind.reads());
        let mut needed: BTreeSet<_> = terms.filter_map(Term::variable).collect();
        loop {
            let before = needed.len();
            for step in steps.all.iter().rev() {
                let passes_on = |to: Term| to.variable().is_some_and(|to| needed.contains(&to));
                let is_whole = |term: Term| !self.kinds(term).may_have_fraction();
                let is_near = |term: Term| {
                    counters.is_small(term) || is_whole(term) && !self.kinds(term).may_be_number()
                };
                let others = match step.kind {
                    StepKind::Store { value, .. } => vec![value],
                    StepKind::Assign { source: Source::Load(_), .. } => continue,
                    StepKind::Assign { source: Source::Copy(_), to } if passes_on(to) => continue,
                    StepKind::Assign {
                        source: Source::Binary(left, Operator::Add | Operator::Subtract, right),
                        to,
                    } if passes_on(to)
                        && (is_near(left)
                            || is_near(right)
                            || is_whole(left) && is_whole(right)) =>
                    {
                        continue;
                    }
                    _ => step.kind.reads().collect(),
                };
                for variable in others.into_iter().filter_map(Term::variable) {
                    needed.remove(&variable);
                }
            }
            if needed.len() == before {
                return needed;
            }
        }
    }
}

fn possible_homes(address: &Kinds) -> Vec<Home> {
    let concrete = address.may_be_number().then_some(None);
    concrete.into_iter().chain(address.bases().into_iter().map(Some)).collect()
}
