//! The versions of each procedure, and which of them each call chooses.
//!
//! A procedure that is passed as a parameter goes as its version 0, which assumes nothing. All its
//! versions see the same frame, so a call through the parameter can still choose another.

use rustc_hash::FxHashMap;

use super::super::symbols::Id;
use super::super::tree::Specifier;
use crate::base::diagnostics::Span;

/// The place of a version in [`Versions::all`].
pub type VersionId = usize;

/// The only version of the program itself.
pub const PROGRAM: VersionId = 0;

/// A procedure, as one version of the procedure around it declares it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Declared {
    pub procedure: Id,
    pub within: VersionId,
}

/// What a version takes a parameter to get.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Assumption {
    pub formal: Id,
    pub sort: Specifier,
    pub procedure: Option<Declared>,
}

pub struct Version {
    pub declared: Declared,
    /// Among those of its declaration.
    pub number: usize,
    assumptions: Vec<Assumption>,
    /// How many versions lie one inside the assumptions of another.
    pub depth: usize,
    /// The first call that asks for it, and the version which has that call.
    first_call: Option<(Span, VersionId)>,
}

#[derive(Default)]
pub struct Versions {
    pub all: Vec<Version>,
    by_declaration: FxHashMap<Declared, Vec<VersionId>>,
    /// The number that each call of a version chooses, by the span of its identifier.
    choices: FxHashMap<(VersionId, Span), usize>,
}

impl Versions {
    pub fn add(
        &mut self,
        declared: Declared,
        assumptions: Vec<Assumption>,
        first_call: Option<(Span, VersionId)>,
    ) -> VersionId {
        let passed = assumptions.iter().filter_map(|each| each.procedure);
        let depths = passed.map(|passed| self.all[passed.within].depth + 1);
        let depth =
            depths.chain(self.all.get(declared.within).map(|outer| outer.depth)).max().unwrap_or(0);
        let (version, others) = (self.all.len(), self.by_declaration.entry(declared).or_default());
        self.all.push(Version { declared, number: others.len(), assumptions, depth, first_call });
        others.push(version);
        version
    }

    pub fn choose(&mut self, caller: VersionId, callee: Span, chosen: VersionId) {
        self.choices.insert((caller, callee), self.all[chosen].number);
    }

    pub fn of_declared(&self, declared: Declared) -> &[VersionId] {
        self.by_declaration.get(&declared).map_or(&[], Vec::as_slice)
    }

    pub fn choice(&self, caller: VersionId, callee: Span) -> usize {
        self.choices.get(&(caller, callee)).copied().unwrap_or(0)
    }

    /// The version of a procedure whose text holds that of `inner`.
    pub fn around(&self, inner: VersionId, procedure: Id) -> VersionId {
        let is_it = |&each: &VersionId| self.all[each].declared.procedure == procedure;
        self.outwards(inner).find(is_it).unwrap_or(PROGRAM)
    }

    /// The calls that lead to a version, from the last back, while they have others to choose from.
    pub fn calls_to(&self, version: VersionId) -> impl Iterator<Item = Span> {
        let call = |version: VersionId| {
            let Version { declared, first_call, .. } = self.all[version];
            first_call.filter(|_| self.of_declared(declared).len() > 1)
        };
        std::iter::successors(call(version), move |&(_, caller)| call(caller)).map(|(span, _)| span)
    }

    fn outwards(&self, version: VersionId) -> impl Iterator<Item = VersionId> {
        let outer =
            |&inner: &VersionId| (inner != PROGRAM).then(|| self.all[inner].declared.within);
        std::iter::successors(Some(version), outer)
    }

    pub fn assumptions_in(&self, version: VersionId) -> impl Iterator<Item = &Assumption> {
        self.outwards(version).flat_map(|each| &self.all[each].assumptions)
    }
}
