//! The checker: from a tree to a [`Model`], with every error on the way.
//!
//! A step that fails reports why and gives `None`, and what depends on it stays silent.

mod calls;
mod library;
mod operators;
mod regions;
mod scope;
mod sources;
mod subprograms;
mod survey;
mod timing;
mod warnings;

pub use self::library::MEMORY;
pub use self::warnings::always_zero;

use rustc_hash::{FxHashMap, FxHashSet};

use self::calls::Callee;
use self::scope::Scope;
use super::bits::Bits;
use super::model::{Action, Field, Model, Slice};
use super::syntax::fold;
use super::syntax::tree::{File, Name};
use crate::address::library::Shelf;
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::base::text::counted;

/// The model is complete only if no error was found.
#[derive(Default)]
pub struct Resolved {
    pub model: Model,
    /// Errors, and the warnings that every command gives.
    pub found: Vec<Diagnostic>,
    /// Likely slips, for `check`.
    pub warnings: Vec<Diagnostic>,
}

struct Resolver<'f> {
    file: &'f File,
    model: Model,
    found: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    /// That of the algorithm in hand.
    scope: Scope<'f>,
    /// A function whose declaration is wrong has no callee.
    user_functions: FxHashMap<&'f str, Option<Callee>>,
    circuits: FxHashMap<(Callee, Option<u32>), usize>,
    memories: FxHashMap<Option<u32>, usize>,
    signals: FxHashMap<&'f str, usize>,
    /// The bits of all constants so far.
    constant_bits: u64,
}

pub fn resolve(file: &File, sources: &mut Sources, shelf: &mut impl Shelf) -> Resolved {
    let mut resolver = Resolver {
        file,
        model: Model::default(),
        found: Vec::new(),
        warnings: Vec::new(),
        scope: Scope::default(),
        user_functions: FxHashMap::default(),
        circuits: FxHashMap::default(),
        memories: FxHashMap::default(),
        signals: FxHashMap::default(),
        constant_bits: 0,
    };
    resolver.declare_functions(sources, shelf);
    for (written, scope) in file.algorithms.iter().zip(resolver.survey()) {
        resolver.scope = scope;
        resolver.declare_parts(written);
        resolver.declare_renamings(written);
        let algorithm = resolver.algorithm(written);
        resolver.model.algorithms.extend(algorithm);
        resolver.mark_variables(written);
    }
    resolver.size_memories();
    resolver.choose_outputs();
    resolver.raise_start_signals();
    let Resolver { model, found, warnings, .. } = resolver;
    Resolved { model, found, warnings }
}

impl Resolver<'_> {
    fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.found.push(error);
        None
    }

    fn error<T>(&mut self, span: Span, message: impl Into<String>) -> Option<T> {
        self.fail(Diagnostic::error(span, message))
    }

    /// Whether an item that could not be read may have declared this name.
    fn is_damaged(&self, name: &Name) -> bool {
        name.key.split(' ').all(|word| self.file.damaged.contains(word))
    }

    /// Each output is printed once. With none listed, the assigned variables are printed.
    fn choose_outputs(&mut self) {
        let assigned = self.model.assigned();
        let Model { variables, outputs, .. } = &mut self.model;
        let mut seen = FxHashSet::default();
        outputs.retain(|field| seen.insert((field.slice, fold(&field.name))));
        if !outputs.is_empty() {
            return;
        }
        let assigned = variables.iter().enumerate().filter(|(id, _)| assigned[*id]);
        outputs.extend(assigned.map(|(id, variable)| Field {
            name: variable.name.clone(),
            slice: Slice { variable: id, first: 0, width: variable.width },
            span: variable.span,
        }));
    }

    /// A run starts the first algorithm, and every other that no operator can start.
    fn raise_start_signals(&mut self) {
        let Model { variables, algorithms, .. } = &mut self.model;
        let mut assigned: FxHashMap<_, FxHashSet<_>> = FxHashMap::default();
        for operator in algorithms.iter().flat_map(|algorithm| &algorithm.operators) {
            if let Action::Transfer(_, destinations) = &operator.action {
                for Field { slice, .. } in destinations {
                    let bits = slice.first..slice.first + slice.width;
                    assigned.entry(slice.variable).or_default().insert(bits);
                }
            }
        }
        let mut owners = FxHashMap::default();
        for (index, algorithm) in algorithms.iter().enumerate() {
            let Slice { variable, first, .. } = algorithm.start;
            let mut ranges = assigned.get(&variable).into_iter().flatten();
            if index == 0 || !ranges.any(|bits| bits.contains(&first)) {
                variables[variable].initial.splice(first, &Bits::one());
            }
            if let Some(other) = owners.insert(algorithm.start, algorithm.span) {
                let message =
                    "two algorithms have one start signal, so the first `СТОП` halts both";
                let warning = Diagnostic::warning(algorithm.span, message);
                self.found.push(warning.with_related(other, "the other"));
            }
        }
    }
}

/// `1 bit`, or `9 bits`. Counts in messages are decimal.
pub fn bits(count: u32) -> String {
    counted(count, "bit")
}

/// As `collect`, but it goes on past a failure, so that every error is reported.
fn all<T>(items: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    items.collect::<Vec<_>>().into_iter().collect()
}
