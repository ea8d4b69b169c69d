//! From a program to an image: plan, select, link the routines that are used, lay out, encode.
//!
//! Memory holds the program's code, the routines, their work cells, the constants and the data,
//! in that order.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::assembly::{Block, Mnemonics, Statement, Symbol};
use super::emulator::{Address, Word};
use super::image::{Contents, Format, Notes, Region};
use super::numbers::Numbers;
use super::plan::{Footprint, Layout, Plan, Reals, Tuning};
use super::{Options, plan};
use crate::address::program::{Mapping, Program};
use crate::base::diagnostics::{Diagnostic, Sources};

/// The part of code generation that is one machine's own.
pub trait Generator: Numbers + Mnemonics + Format {
    const LIMITS: plan::Machine;

    /// The address of the first word of code. It starts a cell.
    const ORIGIN: usize;

    /// The switches that the code relies on.
    const SETTINGS: &'static [&'static str];

    /// The routines that selected code may call.
    fn runtime() -> &'static [Block];

    /// The machine's instructions for a plan. They are placed at [`Self::ORIGIN`].
    fn select(plan: &Plan) -> Selection;
}

/// The code for a plan.
#[derive(Debug, Default)]
pub struct Selection {
    pub code: Block,
    /// How many of its words belong to the plan's own routines.
    pub runtime_words: usize,
}

/// The image of a program, and the warnings.
pub fn generate<M: Generator>(
    program: &Program,
    sources: &Sources,
    options: &Options,
) -> Result<(Contents, Vec<Diagnostic>), Vec<Diagnostic>> {
    let mapping = Mapping::of(program)?;
    let image =
        |tuning| image::<M>(Plan::of(program, &mapping, &M::LIMITS, options, tuning)?, sources);
    // Tuned code is at times longer, and knows of faults that a run may never come to.
    let tunings: &[_] = match (options.tunes, M::LIMITS.short_bits) {
        (false, _) => &[],
        (true, None) => &[Tuning::Speed],
        (true, Some(_)) => &[Tuning::Speed, Tuning::Room],
    };
    let tuned = tunings.iter().find_map(|&tuning| image(tuning).ok());
    Ok(tuned.map_or_else(|| image(Tuning::None), Ok)?)
}

fn image<M: Generator>(
    plan: Plan,
    sources: &Sources,
) -> Result<(Contents, Vec<Diagnostic>), Diagnostic> {
    let Selection { code, runtime_words } = M::select(&plan);
    let own_words = code.statements.len() - runtime_words;
    let object = Object::link::<M>(code);

    let per_cell = M::LIMITS.words_per_cell;
    let constants = object.constants().count() * per_cell;
    let footprint = Footprint {
        code: own_words,
        runtime: object.end - M::ORIGIN - own_words - constants,
        constants,
        data: plan.data_cells().saturating_mul(per_cell),
    };
    footprint.check(&M::LIMITS)?;

    let entry = |label| object.addresses[&Symbol::Label(label)] / per_cell;
    let top = M::ORIGIN + M::LIMITS.words;
    let mut layout = plan.lay_out(object.end / per_cell..top / per_cell, &entry);
    if plan.reals == Reals::Fixed {
        layout.legend.use_fractions(M::FRACTION_BITS);
    }
    let machine = object.load::<M>(Some(&layout));
    let words = (M::ORIGIN as Address..top as Address).map(|at| (at, machine.examine(at)));
    let used = M::ORIGIN + footprint.total();
    let words = words.filter(|&(at, word)| usize::from(at) < used || word != 0);
    let mut image = Contents {
        words: words.collect(),
        notes: object.notes::<M>(sources),
        ..Contents::default()
    };
    let is_quiet = plan.is_tuned && plan.results().next().is_some();
    image.notes.settings.extend(M::QUIET.filter(|_| is_quiet).map(str::to_owned));
    image.notes.words = Some(image.words.len());
    image.notes.regions = object.regions(own_words, constants, &layout, per_cell);
    image.notes.legend = Some(layout.legend);
    Ok((image, plan.warnings))
}

/// Code with all that it refers to, placed in memory. Only the plan's data is left to place.
#[derive(Debug, Default)]
pub struct Object {
    /// The address of the first statement.
    origin: usize,
    statements: Vec<Statement>,
    addresses: FxHashMap<Symbol, usize>,
    /// The first address that is free.
    pub end: usize,
}

impl Object {
    pub fn link<M: Generator>(code: Block) -> Self {
        Self::place::<M>(code, M::ORIGIN, M::runtime())
    }

    /// Places code at `origin`, and after it what it needs of a library.
    pub fn place<M: Generator>(code: Block, origin: usize, library: &[Block]) -> Self {
        let mut library: Vec<_> = library.iter().collect();
        let mut object = Self { origin, ..Self::default() };
        let mut wanted: Vec<_> = code.references().collect();
        object.append(code);
        let mut next = 0;
        while let Some(&symbol) = wanted.get(next) {
            let defines = |routine: &&Block| routine.labels.iter().any(|&(l, _)| l == symbol);
            if matches!(symbol, Symbol::Routine(_))
                && let Some(index) = library.iter().position(defines)
            {
                wanted.extend(library[index].references());
                object.append(library.remove(index).clone());
            }
            next += 1;
        }

        let per_cell = M::LIMITS.words_per_cell;
        object.end = (origin + object.statements.len()).next_multiple_of(per_cell);
        let scratch = wanted.iter().filter(|symbol| matches!(symbol, Symbol::Scratch(_)));
        for &symbol in scratch.chain(wanted.iter().filter(|symbol| is_constant(symbol))) {
            object.addresses.entry(symbol).or_insert_with(|| {
                object.end += per_cell;
                object.end - per_cell
            });
        }
        object
    }

    fn append(&mut self, block: Block) {
        let start = self.origin + self.statements.len();
        self.addresses.extend(block.labels.iter().map(|&(label, index)| (label, start + index)));
        self.statements.extend(block.statements);
    }

    fn constants(&self) -> impl Iterator<Item = (&Symbol, &usize)> {
        self.addresses.iter().filter(|(symbol, _)| is_constant(symbol))
    }

    /// A machine with the object in its memory. Code that comes from no plan has no layout.
    pub fn load<M: Generator>(&self, layout: Option<&Layout>) -> M {
        let per_cell = M::LIMITS.words_per_cell;
        let reals = layout.map_or(Reals::Float, |layout| layout.legend.reals);
        let mut machine = M::default();
        for (here, statement) in (self.origin..).zip(&self.statements) {
            let address = |symbol| match (symbol, layout) {
                (Symbol::Here, _) => here,
                (Symbol::Cell(cell), Some(layout)) => layout.location(cell) * per_cell,
                _ => self.addresses[&symbol],
            };
            let fields = statement.references.iter().map(|&(s, factor)| address(s) as i64 * factor);
            machine.deposit(here as Address, statement.bits.wrapping_add_signed(fields.sum()));
        }
        let constants = self.constants().filter_map(|(&symbol, address)| match symbol {
            Symbol::Constant(word) => Some((address / per_cell, word)),
            Symbol::Literal(literal) => {
                Some((address / per_cell, M::encode_as(layout?.value(literal), reals)))
            }
            _ => None,
        });
        let data = layout.iter().flat_map(|layout| &layout.contents);
        let cells: Vec<(usize, Word)> = constants
            .chain(data.map(|&(location, number)| (location, M::encode_as(number, reals))))
            .collect();
        for (location, word) in cells {
            machine.deposit(M::cell_address(location).expect("the footprint fits"), word);
        }
        machine
    }

    fn regions(
        &self,
        code: usize,
        constants: usize,
        data: &Layout,
        per_cell: usize,
    ) -> Vec<Region> {
        let (routines, cells) = (self.origin + code, self.origin + self.statements.len());
        let own = [
            (self.origin..routines, Region::CODE),
            (routines..cells, Region::RUNTIME),
            (cells.next_multiple_of(per_cell)..self.end - constants, "cells of the runtime"),
            (self.end - constants..self.end, "constants"),
        ];
        let data =
            data.map.iter().map(|(at, holds)| (at.start * per_cell..at.end * per_cell, &**holds));
        let region = |(words, holds): (Range<usize>, &str)| Region {
            addresses: words.start as Address..=words.end as Address - 1,
            holds: holds.to_owned(),
        };
        own.into_iter().chain(data).filter(|(words, _)| !words.is_empty()).map(region).collect()
    }

    pub fn notes<M: Generator>(&self, sources: &Sources) -> Notes {
        let mut notes = Notes { start: Some(self.origin as Address), ..Notes::default() };
        notes.settings = M::SETTINGS.iter().map(|&setting| setting.to_owned()).collect();
        for (address, statement) in (self.origin as Address..).zip(&self.statements) {
            notes.source_map.record(address, statement.span, sources);
            notes.failures.extend(statement.failure.as_ref().map(|why| (address, why.to_string())));
        }
        notes
    }
}

fn is_constant(symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::Constant(_) | Symbol::Literal(_))
}
