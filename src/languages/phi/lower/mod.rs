//! From a checked description to an Address program that simulates it.
//!
//! A loop makes one pass for each tick. Each algorithm has a cell that holds the label of its
//! current state, and each state is a paragraph that ends by sending the next label there.
//!
//! The names that come from the description are in capitals and ours are not, so the two never meet.

mod calls;
mod clock;
mod functions;
mod hazards;
mod header;
mod join;
mod place;
mod print;
mod states;
mod term;

mod unit;
mod wide;
mod work;

use std::collections::BTreeSet;

use unicode_normalization::UnicodeNormalization;

use self::header::Data;
use self::place::{CELL, Place, Store};
use self::term::Term;
use self::unit::Unit;
use super::model::{Change, Event, Model, Slice, VariableId};
use super::unknowns::Unknowns;
use crate::address::build::{Writer, call, runtime};
use crate::address::program::{
    Expr, Formula, Line, Name, Names, Operator, Program, Trivia, validate,
};
use crate::address::syntax;
use crate::base::diagnostics::Diagnostic;
use crate::base::limits;

/// Printing, and codes that are wider than a cell.
const RUNTIME: [&str; 3] = [
    include_str!("../runtime/print.adr"),
    include_str!("../runtime/fields.adr"),
    include_str!("../runtime/arithmetic.adr"),
];

struct Lowering<'a> {
    model: &'a Model,
    is_traced: bool,
    data: Data,
    writer: Writer<'a>,
    variables: Vec<Store>,
    /// Where each variable is copied to, if it has to be.
    copies: Vec<Store>,
    /// The first word of each.
    memories: Vec<Store>,
    /// The variables that are read from copies, which were made before anything was written.
    copied: BTreeSet<VariableId>,
    /// For each memory, whether its words are written at the end of the tick.
    is_deferred: Vec<bool>,
    /// The lines that do that.
    deferred: Vec<Formula>,
    /// The formulas that trace the current state, should its branch fail.
    last_line: Vec<Formula>,
    /// How many work cells the current operator has taken.
    work_cells: usize,
    /// What stands for the label of each user's function until its subprogram is joined.
    callees: Vec<Name>,
    /// Whether those subprograms can stop, and so need a way back.
    can_stop: bool,
}

/// A program that holds the events, and prints the trace before the outputs if it `is_traced`.
pub fn lower(model: &Model, events: &[Event], is_traced: bool) -> Result<Program, Vec<Diagnostic>> {
    let mut runtime = runtime::read(&RUNTIME)?;
    runtime.lines[0].comments.above.insert(0, Trivia::Blank);
    let names = &mut runtime.names;
    let is_raised = raised_signals(model, events);
    let unknowns = Unknowns::of(model, &is_raised);
    let (mut variables, mut copies, mut memories) = (Vec::new(), Vec::new(), Vec::new());
    for (variable, has_unknown) in model.variables.iter().zip(unknowns.variables) {
        let name = own_name(&variable.name, names);
        let copy = names.intern(&format!("{}_old", &names[name]));
        variables.push(Store::named(name, variable.width, has_unknown, names));
        copies.push(Store::named(copy, variable.width, has_unknown, names));
    }
    for (memory, has_unknown) in model.memories.iter().zip(unknowns.memories) {
        memories.push(Store::named(
            own_name(&memory.name, names),
            memory.width,
            has_unknown,
            names,
        ));
    }
    let units: Vec<_> =
        (0..model.algorithms.len()).map(|it| Unit::new(model, it, &is_raised, names)).collect();
    let mut lowering = Lowering {
        model,
        is_traced,
        data: Data::default(),
        callees: model.user_functions.iter().map(|_| names.fresh("function")).collect(),
        writer: Writer::for_front_end(names),
        variables,
        copies,
        memories,
        copied: hazards::between_algorithms(model),
        is_deferred: hazards::in_memories(model),
        deferred: Vec::new(),
        last_line: Vec::new(),
        work_cells: 0,
        can_stop: join::can_stop(&model.subprograms),
    };
    lowering.declare_data();
    lowering.simulation(&units, events);
    let stopped = lowering.can_stop.then(|| lowering.stopped());
    let Lowering { data, writer, callees, .. } = lowering;
    let header = data.finish(writer.names);
    let mut program = writer.into_program(header);
    program.lines.iter().try_for_each(check_size)?;
    runtime::link(&mut program, runtime, &[]);
    let callees = callees.into_iter().zip(model.user_functions.iter().map(|it| it.label)).collect();
    join::join(&mut program, model.subprograms.clone(), callees, stopped);
    validate(&program)?;
    Ok(program)
}

/// Thousands of algorithms, delays or checks make a line that could not be read back.
fn check_size(line: &Line) -> Result<(), Diagnostic> {
    let Some(last) = line.formulas.last() else { return Ok(()) };
    let (mut operations, mut sides) = (0, 0);
    last.expressions(&mut |side, _| {
        side.walk(&mut |part| operations += usize::from(!part.is_literal()));
        sides += 1;
    });
    // A part may take a sign and a bracket besides its own word.
    let words = 3 * line.formulas.iter().map(Formula::size).sum::<usize>();
    if operations + sides / 2 > limits::OPERATIONS || words > limits::FORMULA_LINE {
        let error = Diagnostic::error(last.span, "the Address language cannot hold this");
        return Err(error.with_note("it would need too long a line"));
    }
    Ok(())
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

/// A new name for a variable or a label, in the letters that the Address language has.
fn own_name(text: &str, names: &mut Names) -> Name {
    let capitals = text.nfkc().collect::<String>().to_uppercase();
    let mut name = capitals.replace(|sign| !Names::is_plain(sign), "_");
    if !name.starts_with(char::is_alphabetic) || syntax::is_keyword(&name) {
        name.insert(0, 'N');
    }
    names.preferably(&name)
}

impl Lowering<'_> {
    fn names<const N: usize>(&mut self, texts: [&str; N]) -> [Name; N] {
        texts.map(|text| self.writer.names.intern(text))
    }

    fn routine(&self, name: &str, arguments: Vec<Expr>) -> Formula {
        call(self.writer.names.find(name).expect("the runtime has this routine"), arguments)
    }

    /// Where a slice is written.
    fn store(&self, slice: Slice) -> Store {
        self.variables[slice.variable].part(self.model.shift(slice), slice.width)
    }

    /// Where a slice is read: its value at the start of the tick.
    fn old(&self, slice: Slice) -> Store {
        let stores =
            if self.copied.contains(&slice.variable) { &self.copies } else { &self.variables };
        stores[slice.variable].part(self.model.shift(slice), slice.width)
    }

    fn make_copy(&mut self, variable: VariableId) {
        self.data.make_room(&self.copies[variable]);
        self.writer.line(self.putting(&self.variables[variable].value(), &self.copies[variable]));
    }

    fn word(&self, memory: usize, address: &Term) -> Store {
        let first = &self.memories[memory];
        let offset = match u64::from(first.bits.width.div_ceil(CELL)) {
            1 => address.clone(),
            cells => address.with(Operator::Multiply, &Term::Number(cells)),
        };
        // A bare name would pass for a cell that only the destinations of an operator can change.
        first
            .map(|place| Place { cells: place.cells.with(Operator::Add, &offset), ..place.clone() })
    }
}
