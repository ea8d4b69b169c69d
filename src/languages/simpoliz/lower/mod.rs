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
use crate::address::program::{
    Array, Bounds, DeclarationKind, Expr, ExprKind, Header, Name, Number, Program, validate,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::link::link;
use crate::languages::simpoliz::runtime;
use crate::languages::writer::Writer;

pub fn program(simpoliz: &Simpoliz) -> Result<Program, Vec<Diagnostic>> {
    let Simpoliz { object, presets, first_tape, .. } = simpoliz;
    let mut runtime = runtime::program()?;
    let mut writer = Writer::new(std::mem::take(&mut runtime.names));
    let flow = Flow::of(object, presets);
    let mut header = match flow.obstacle {
        None => blocks::lower(&flow, presets, &mut writer),
        Some(obstacle) => interpreted::lower(object, presets, obstacle, &mut writer),
    };
    let has_first_reader = flow.has_first_reader;
    if has_first_reader {
        let (tape, span) = first_tape.clone().unwrap_or_default();
        let codes = tape.chars().chain(['\0']).map(|code| Expr::whole(code as i64, span));
        fill(&mut header, writer.names.intern("first_tape"), codes.collect(), span);
    }
    let is_historical = object.profile == Profile::Historical;
    let has_long_variable = object
        .names
        .iter()
        .any(|name| CODES_IN_CELL * name.cells() > object.profile.string_length());
    let keys = alphabet::key_table().into_iter().map(|number| Expr::whole(number, Span::NONE));
    fill(&mut runtime.header, writer.names.intern("keys"), keys.collect(), Span::NONE);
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
    let mut program = Program { names: writer.names, header, lines: writer.lines, closing: vec![] };
    link(&mut program, runtime, &cases);
    for declaration in &mut program.header.declarations {
        declaration.joined = false;
    }
    validate(&program)?;
    Ok(program)
}

/// Of a word that is no address. `TRUE` becomes 1.
fn number(word: Word, span: Span) -> Expr {
    match word {
        Word::Real(real) => Expr::new(ExprKind::Number(Number::Real(real)), span),
        Word::Boolean(boolean) => Expr::whole(boolean.into(), span),
        other => Expr::whole(other.integer().unwrap_or_default(), span),
    }
}

fn array(header: &mut Header, name: Name, cells: usize, span: Span) {
    let bounds = Bounds::Last(Expr::whole(cells as i64 - 1, span));
    header.declare(DeclarationKind::Array(Array { name, bounds, place: None }), span);
}

fn fill(header: &mut Header, name: Name, values: Vec<Expr>, span: Span) {
    header.declare(DeclarationKind::Contents { address: Expr::name(name, span), values }, span);
}
