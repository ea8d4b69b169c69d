//! From a valid program to an Address program.
//!
//! A variable is a cell of the same name, unless its procedure can recurse: then it lies in a
//! frame. Procedures, thunks and switches are subprograms, each written once something calls it.

mod addresses;
mod arguments;
mod arrays;
mod blocks;
mod calls;
mod centre;
mod code;
mod conditions;
mod data;
mod elements;
mod expressions;
mod jumps;
mod library;
mod loops;
mod marks;
mod naming;
mod statements;
mod storage;
mod units;
mod values;
mod variables;
mod words;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use self::data::Data;
use self::storage::{Storage, Unit};
use self::units::Job;
use super::Options;
use super::bindings::Bindings;
use super::origins::Origins;
use super::plan::Plan;
use super::standard::Standard;
use super::symbols::{Id, MAIN, Table};
use super::tree::{Statement, Type};
use crate::address::build::{Writer, runtime};
use crate::address::program::{Condition, Expr as Term, Header, Label, Program};
use crate::base::diagnostics::{Diagnostic, Span};

pub fn program<'t>(
    tree: &'t Statement,
    origins: &Origins,
    table: &Table<'t>,
    bindings: &Bindings,
    plan: &Plan<'_, 't>,
    options: Options,
) -> Result<Program, Vec<Diagnostic>> {
    let has_words = has_words(table);
    let needs_printer = table.needs_printer();
    let has_centre = table.standards_used().any(|(used, _)| matches!(used, Standard::Centre(_)));
    let mut runtime = runtime::read(&runtime_files(has_words, has_centre || needs_printer))?;
    let mut lowering = Lowering {
        origins,
        table,
        bindings,
        plan,
        options,
        refusers: runtime::routines_with("refusal", &runtime),
        writer: Writer::for_front_end(&mut runtime.names),
        header: Header::default(),
        data: Data::default(),
        storage: Vec::new(),
        frame_sizes: vec![0; table.symbols.len()],
        unit: Unit::fixed(MAIN),
        jobs: VecDeque::new(),
        called: FxHashSet::default(),
        declared: FxHashSet::default(),
        thunks: FxHashMap::default(),
        has_words,
        uses_stack: false,
        effects: 0,
        word_values: 0,
        checked: Vec::new(),
        repeated: 0,
        refusal: None,
    };
    lowering.allot();
    lowering.all_units(tree);
    lowering.finish_data();
    let Lowering { writer, header, refusal: None, .. } = lowering else {
        return Err(lowering.refusal.into_iter().map(|error| origins.restored(error)).collect());
    };
    let mut program = writer.into_program(header);
    origins.restore(&mut program);
    if needs_printer {
        centre::connect_printer(&mut program, &mut runtime);
    }
    runtime::link(&mut program, runtime, &[]);
    Ok(program)
}

/// Arrays whose bounds a run decides, strings, Sharonov's words, and the library of the Mathematisch
/// Centrum. The routines for words read the program's own `spellings`.
fn runtime_files(has_words: bool, has_centre: bool) -> Vec<&'static str> {
    let files = [
        (true, include_str!("../runtime/header.adr")),
        (has_words, include_str!("../runtime/word-header.adr")),
        (has_centre, include_str!("../runtime/centre-header.adr")),
        (true, include_str!("../runtime/arrays.adr")),
        (true, include_str!("../runtime/input-output.adr")),
        (has_words, include_str!("../runtime/word-storage.adr")),
        (has_words, include_str!("../runtime/word-functions.adr")),
        (has_words, include_str!("../runtime/word-relations.adr")),
        (has_words, include_str!("../runtime/word-shift.adr")),
        (has_words, include_str!("../runtime/word-addresses.adr")),
        (has_words, include_str!("../runtime/word-input-output.adr")),
        (has_centre, include_str!("../runtime/centre-numbers.adr")),
        (has_centre, include_str!("../runtime/centre-symbols.adr")),
        (has_centre, include_str!("../runtime/centre-printer.adr")),
    ];
    files.into_iter().filter(|(is_needed, _)| *is_needed).map(|(_, text)| text).collect()
}

/// A program without words does not get their routines, nor lose their names.
fn has_words(table: &Table) -> bool {
    let declared = table.symbols.iter().filter(|symbol| symbol.span != Span::NONE);
    let sorts = table.sorts.borrow();
    let mut sorts = declared.map(|symbol| symbol.sort).chain(sorts.values().copied());
    sorts.any(|sort| sort.and_then(|sort| sort.of()) == Some(Type::Word))
}

struct Lowering<'l, 't> {
    origins: &'l Origins<'l>,
    table: &'l Table<'t>,
    bindings: &'l Bindings,
    plan: &'l Plan<'l, 't>,
    options: Options,
    /// The routines that may leave the reason for an error in `refusal`.
    refusers: FxHashSet<Label>,
    writer: Writer<'l>,
    header: Header,
    data: Data,
    /// For each symbol.
    storage: Vec<Storage>,
    /// For each recursive procedure, the cells that its declarations take.
    frame_sizes: Vec<i64>,
    unit: Unit,
    /// The subprograms that are called and not yet written.
    jobs: VecDeque<Job<'t>>,
    called: FxHashSet<Id>,
    /// The indexed arrays that the header has.
    declared: FxHashSet<Id>,
    /// By the span of the actual parameter, and the type that it is wanted in.
    thunks: FxHashMap<(Span, Option<Type>), Label>,
    has_words: bool,
    uses_stack: bool,

    /// Counts the calls written so far that may change a variable.
    effects: usize,
    /// Counts the operations written so far whose word is still in the work area.
    word_values: usize,
    /// The ways to be out of bounds that are ruled out where the next line goes.
    checked: Vec<Condition>,
    /// Bytes of arguments that are written again, for another callee of one call.
    repeated: usize,
    refusal: Option<Diagnostic>,
}
