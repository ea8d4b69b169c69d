//! From a checked description to an Address program that simulates it.
//!
//! A loop makes one pass for each tick. Each algorithm has a cell that holds the label of its
//! current state, and each state is a paragraph that ends by sending the next label there.
//!
//! The program is written as text. The names that come from the description are in capitals and
//! ours are not, so the two never meet.

mod calls;
mod clock;
mod functions;
mod hazards;
mod header;
mod place;
mod print;
mod states;
mod term;
mod text;
mod unit;
mod wide;
mod work;

use std::collections::BTreeSet;

use self::header::Header;
use self::place::{CELL, Place, Store};
use self::term::Term;
use self::text::Text;
use self::unit::Unit;
use super::model::{Change, Event, Model, Slice, VariableId};
use super::unknowns::Unknowns;
use crate::address::program::{Names, Program};
use crate::address::syntax;
use crate::base::diagnostics::Diagnostic;

struct Lowering<'a> {
    model: &'a Model,
    is_traced: bool,
    header: Header,
    text: Text,
    variables: Vec<Cells>,
    /// The first word of each.
    memories: Vec<Cells>,
    /// The variables that are read from copies, which were made before anything was written.
    copied: BTreeSet<VariableId>,
    /// For each memory, whether its words are written at the end of the tick.
    is_deferred: Vec<bool>,
    /// The lines that do that.
    deferred: Vec<String>,
    /// The formulas that trace the current state, should its branch fail.
    last_line: Vec<String>,
    /// How many work cells the current operator has taken.
    work_cells: usize,
    /// The calls of users' functions so far, if these can stop and so need a way back.
    calls: Option<usize>,
}

struct Cells {
    name: String,
    store: Store,
}

/// A program that holds the events, and prints the trace before the outputs if it `is_traced`.
pub fn lower(model: &Model, events: &[Event], is_traced: bool) -> Result<Program, Vec<Diagnostic>> {
    let is_raised = raised_signals(model, events);
    let unknowns = Unknowns::of(model, &is_raised);
    let mut namer = Namer::default();
    let mut cells = |name: &str, width, has_unknown| {
        let name = namer.name(name);
        Cells { store: Store::named(&name, width, has_unknown), name }
    };
    let variables = model.variables.iter().zip(unknowns.variables);
    let variables = variables.map(|(it, unknown)| cells(&it.name, it.width, unknown)).collect();
    let memories = model.memories.iter().zip(unknowns.memories);
    let memories = memories.map(|(it, unknown)| cells(&it.name, it.width, unknown)).collect();
    let units: Vec<_> = (0..model.algorithms.len())
        .map(|it| Unit::new(model, it, &is_raised, &mut namer))
        .collect();
    let mut lowering = Lowering {
        model,
        is_traced,
        header: Header::default(),
        text: Text::default(),
        variables,
        memories,
        copied: hazards::between_algorithms(model),
        is_deferred: hazards::in_memories(model),
        deferred: Vec::new(),
        last_line: Vec::new(),
        work_cells: 0,
        calls: text::can_stop(&model.subprograms).then_some(0),
    };
    lowering.declare_data();
    lowering.simulation(&units, events);
    if lowering.calls.is_some() {
        lowering.stopped();
    }
    let mut text = lowering.header.into_text();
    text.append(lowering.text);
    let callees = model.user_functions.iter().enumerate();
    text.program(&model.subprograms, callees.map(|(at, it)| (callee(at), it.label)).collect())
}

/// What stands for the label of a user's function until the text has been read.
fn callee(function: usize) -> String {
    format!("function{function}")
}

/// For each signal, whether an operator or an event requests it.
fn raised_signals(model: &Model, events: &[Event]) -> Vec<bool> {
    let mut is_raised = model.requested();
    for event in events {
        if let Change::Request(signal) = event.change {
            is_raised[signal] = true;
        }
    }
    is_raised
}

/// Gives each variable and label a name of its own.
#[derive(Default)]
struct Namer(Names);

impl Namer {
    fn name(&mut self, text: &str) -> String {
        let mut name = text.to_uppercase().replace(|sign: char| !sign.is_alphanumeric(), "_");
        if !name.starts_with(char::is_alphabetic) || syntax::is_keyword(&name) {
            name.insert(0, 'N');
        }
        let name = self.0.preferably(&name);
        self.0[name].to_owned()
    }
}

impl Lowering<'_> {
    /// Where a slice is written.
    fn store(&self, slice: Slice) -> Store {
        self.variables[slice.variable].store.part(self.model.shift(slice), slice.width)
    }

    /// Where a slice is read: its value at the start of the tick.
    fn old(&self, slice: Slice) -> Store {
        match self.copied.contains(&slice.variable) {
            true => self.copy_of(slice.variable).part(self.model.shift(slice), slice.width),
            false => self.store(slice),
        }
    }

    fn copy_of(&self, variable: VariableId) -> Store {
        let Cells { name, store } = &self.variables[variable];
        Store::named(&format!("{name}_old"), store.bits.width, store.unknown.is_some())
    }

    fn make_copy(&mut self, variable: VariableId) {
        let copy = self.copy_of(variable);
        self.header.make_room(&copy);
        self.text.line(copy.taking(&self.variables[variable].store.value()));
    }

    fn word(&self, memory: usize, address: &Term) -> Store {
        let first = &self.memories[memory].store;
        let offset = match u64::from(first.bits.width.div_ceil(CELL)) {
            1 => address.clone(),
            cells => address.with("×", &Term::Number(cells)),
        };
        // A bare name would pass for a cell that only the destinations of an operator can change.
        first.map(|place| Place { cells: place.cells.with("+", &offset), ..place.clone() })
    }
}
