//! From syllables to an Address program: formulas where they can be recovered, and otherwise the
//! syllables as data for an interpreter.

pub mod blocks;
mod formula;
mod interpreted;
mod stack;

use super::Simpoliz;
use super::alphabet::{self, CODES_IN_CELL};
use super::flow::Flow;
use super::profile::Profile;
use super::word::Word;
use crate::address::build::{Writer, runtime};
use crate::address::program::{Bounds, Expr, Header, Name, Program, validate};
use crate::base::diagnostics::{Diagnostic, Span};

/// Tapes, print formats, and an interpreter for the programs that change their own operations.
const RUNTIME: [&str; 4] = [
    include_str!("../runtime/tape.adr"),
    include_str!("../runtime/print.adr"),
    include_str!("../runtime/cells.adr"),
    include_str!("../runtime/interpreter.adr"),
];

pub fn program(simpoliz: &Simpoliz) -> Result<Program, Vec<Diagnostic>> {
    let Simpoliz { object, presets, first_tape, .. } = simpoliz;
    let mut runtime = runtime::read(&RUNTIME)?;
    let mut writer = Writer::for_front_end(&mut runtime.names);
    let flow = Flow::of(object, presets);
    let mut header = match flow.obstacle {
        None => blocks::lower(&flow, presets, &mut writer),
        Some(obstacle) => interpreted::lower(object, presets, obstacle, &mut writer),
    };
    let has_first_reader = flow.has_first_reader;
    if has_first_reader {
        let (tape, span) = first_tape.clone().unwrap_or_default();
        let codes = tape.chars().chain(['\0']).map(u32::from);
        header.fill_from(writer.at(span).named("first_tape"), codes);
    }
    let is_historical = object.profile == Profile::Historical;
    let has_long_variable = object
        .names
        .iter()
        .any(|name| CODES_IN_CELL * name.cells() > object.profile.string_length());
    runtime.header.fill_from(writer.named("keys"), alphabet::key_table());
    let cases = [
        ("first_reader", has_first_reader),
        ("empty_reader", has_first_reader && first_tape.is_none()),
        ("enough_digits", is_historical),
        ("never_read", is_historical),
        ("short", is_historical),
        ("largest_integer", is_historical),
        ("largest_real", is_historical),
        ("underline", is_historical),
        ("longest_string", is_historical && has_long_variable),
        ("past_integers", !is_historical),
        ("empty_string", !is_historical),
    ];
    let mut program = writer.into_program(header);
    runtime::link(&mut program, runtime, &cases);
    for declaration in &mut program.header.declarations {
        declaration.joined = false;
    }
    validate(&program)?;
    Ok(program)
}

/// Of a word that is no address. `TRUE` becomes 1.
fn number(word: Word) -> Expr {
    match word {
        Word::Real(real) => real.into(),
        Word::Boolean(boolean) => boolean.into(),
        other => other.integer().unwrap_or_default().into(),
    }
}

fn array(header: &mut Header, name: Name, cells: usize, span: Span) {
    header.reserve(name, Bounds::Last(Expr::whole(cells as i64 - 1, span)), span);
}
