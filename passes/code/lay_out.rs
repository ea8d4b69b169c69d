//! Links the machine's own routines, and gives an address to every word.
//! ```text --to ural
//! 'x = 1    │ load %0 │ ⋮
//! Пч 'x + 2 │ add =4  │ 0000  024006  load 4006   # 2: Пч 'x + 2
//!           │ ⋮       │ 0001  014004  add 4004    # 2
//!           │         │ ⋮
//! ```
//! Memory holds the program's code, the routines, their cells, the constants, the work cells and the
//! sequences, in that order. What is left over goes to the sequences that have no fixed size.

use rustc_hash::FxHashMap;

use super::typed::assembly::{Block, Statement, Symbol};
use super::typed::layout::Layout;
use super::{Architecture, Code, Footprint};
use crate::base::diagnostics::Diagnostic;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "lay-out",
    summary: "links the machine's own routines, and gives each word its address",
    removes: &[],
    run: Run::Typed(|code, _| {
        code.placement = Some(Placement::of(code)?);
        Ok(())
    }),
};

/// Where selected code and its data lie.
#[derive(Clone, Debug)]
pub struct Placement {
    pub object: Object,
    pub layout: Layout,
    pub footprint: Footprint,
}

impl Placement {
    pub fn of(code: &Code) -> Result<Self, Diagnostic> {
        let selection = code.selection.as_ref().expect("only selected code is laid out");
        let machine = code.architecture;
        let own_words = selection.code.statements.len() - selection.runtime_words;
        let object = Object::link(selection.code.clone(), machine);

        let per_cell = machine.words_per_cell;
        let constants = object.constants().count() * per_cell;
        let footprint = Footprint {
            code: own_words,
            runtime: object.end - object.origin - own_words - constants,
            constants,
            data: code.data.cells().saturating_mul(per_cell),
        };
        footprint.check(machine)?;

        let entry = |(&symbol, address): (&Symbol, &usize)| match symbol {
            Symbol::Label(label) => Some((label, address / per_cell)),
            _ => None,
        };
        let (work, top) = (object.end / per_cell, (object.origin + machine.words) / per_cell);
        let entries = object.addresses.iter().filter_map(entry).collect();
        let layout = Layout::of(code, work, work + code.data.work_cells..top, entries);
        Ok(Self { object, layout, footprint })
    }
}

/// Code with all that it refers to, placed in memory. Only the data are left to place.
#[derive(Clone, Debug, Default)]
pub struct Object {
    /// The address of the first statement.
    pub origin: usize,
    pub statements: Vec<Statement>,
    pub addresses: FxHashMap<Symbol, usize>,
    /// The first address that is free.
    pub end: usize,
}

impl Object {
    pub fn link(code: Block, machine: &Architecture) -> Self {
        Self::place(code, machine.origin, (machine.instructions.routines)(), machine)
    }

    /// Places code at `origin`, and after it what it needs of a library.
    pub fn place(code: Block, origin: usize, library: &[Block], machine: &Architecture) -> Self {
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

        let per_cell = machine.words_per_cell;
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

    pub fn constants(&self) -> impl Iterator<Item = (&Symbol, &usize)> {
        self.addresses.iter().filter(|(symbol, _)| is_constant(symbol))
    }
}

fn is_constant(symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::Constant(_) | Symbol::Literal(_))
}
