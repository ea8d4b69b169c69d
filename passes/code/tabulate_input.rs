//! Makes the input a table in the header, which `'Read` and `'ReadChar` step through.
//! ```text --to kiev
//! 'Read ⇒ x; Пч 'x + 'x │ 'Read ⇒ x │ '(input1 + 'cursor1) ⇒ r2
//!                       │           │ P{'cursor1 = 0} read1
//!                       │           │ 'cursor1 + 1 ⇒ cursor1
//!                       │           │ read1 ... 'r2 ⇒ x
//! ```
//! The last entry of a table is `∅`, and the cursor stays there. Where a program uses both devices,
//! the cursor counts characters, and one more table says where the number at each place ends.

use super::Job;
use crate::address::build::cell;
use crate::address::program::{Bounds, Device, Expr, Name, Names, Program, Relation, Value};
use crate::base::console::{self, Failure};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::writer::{Writer, rewrite_expressions};
use crate::passes::{Pass, Remarks, Run};

pub const PASS: Pass = Pass {
    name: "tabulate-input",
    summary: "makes the input a table in memory",
    removes: &[],
    run: Run::ForMachine(tabulate_input),
};

const NOT_A_NUMBER: &str = "the input has something else where a number should be";

fn tabulate_input(program: &mut Program, job: &Job, _: &mut Remarks) -> Result<(), Diagnostic> {
    let Some(first_input) = program.first_input() else { return Ok(()) };
    let (mut reads_number, mut reads_character) = (None, false);
    program.walk_expressions(&mut |expression| match expression.input_device() {
        Some(Device::Read) => reads_number = reads_number.or(Some(expression.span)),
        Some(Device::ReadChar) => reads_character = true,
        _ => {}
    });
    // More entries than this cannot fit.
    let (text, most) = (job.input, job.architecture.words);
    let (starts, characters): (Vec<_>, Vec<_>) = (text.char_indices())
        .take(if reads_character { most } else { 0 })
        .map(|(start, character)| (start, Value::Whole(u32::from(character).into())))
        .unzip();
    let (numbers, ends) = match reads_number {
        None => (Vec::new(), None),
        Some(span) if !reads_character => (all_numbers(text, most, span)?, None),
        Some(_) => {
            let (numbers, ends) = numbers_at(text, &starts);
            (numbers, Some(ends))
        }
    };

    let (last, span) = (numbers.len().max(characters.len()) as i64, first_input);
    let cursor = program.names.fresh("cursor");
    program.header.fill(cursor, Expr::whole(0, span));
    let mut table = |values, last| declare(program, values, last, span);
    let numbers = reads_number.map(|_| table(numbers, Value::Empty));
    let characters = reads_character.then(|| table(characters, Value::Empty));
    let ends = ends.map(|ends| table(ends, Value::Whole(last)));
    rewrite_expressions(program, |part, writer| {
        let (table, ends) = match part.input_device() {
            Some(Device::Read) => (numbers, ends),
            Some(Device::ReadChar) => (characters, None),
            _ => return,
        };
        if let Some(table) = table {
            *part = writer.hold(entry(table, cursor).at(part.span));
            advance(cursor, last, ends, writer.at(part.span));
            writer.at(Span::NONE);
        }
    });
    Ok(())
}

fn entry(table: Name, cursor: Name) -> Expr {
    cell(Expr::from(table) + cell(cursor))
}

/// Moves the cursor on by one or, if `ends` are given, past a number.
fn advance(cursor: Name, last: i64, ends: Option<Name>, writer: &mut Writer) {
    let done = writer.fresh_label("read");
    if let Some(ends) = ends {
        writer.send(entry(ends, cursor), cursor);
        writer.jump_if(cell(cursor).is(Relation::GreaterOrEqual, 0), done);
        let error = writer.named(&Names::error_name(NOT_A_NUMBER));
        let error = writer.hold(error);
        writer.jump(error);
    } else {
        writer.jump_if(cell(cursor).is(Relation::Equal, last), done);
        writer.send(cell(cursor) + 1, cursor);
    }
    writer.mark(done);
}

fn all_numbers(text: &str, most: usize, span: Span) -> Result<Vec<Value>, Diagnostic> {
    let mut rest = text.as_bytes();
    let numbers = std::iter::from_fn(|| console::read_number(&mut rest, span).transpose());
    let explain = |failure| match failure {
        Failure::Program(diagnostic) => diagnostic,
        Failure::Stream(error) => Diagnostic::error(span, error.to_string()),
    };
    numbers.take(most).map(|number| number.map(Value::from).map_err(explain)).collect()
}

/// What `Read` gives from each character on, and where it then stands: at -1, if it has failed.
fn numbers_at(text: &str, starts: &[usize]) -> (Vec<Value>, Vec<Value>) {
    let read = |&start: &usize| {
        let mut rest = &text.as_bytes()[start..];
        let Ok(number) = console::read_number(&mut rest, Span::NONE) else {
            return (Value::Empty, Value::Whole(-1));
        };
        let past = starts.partition_point(|&start| start < text.len() - rest.len());
        (number.map_or(Value::Empty, Value::from), Value::Whole(past as i64))
    };
    starts.iter().map(read).unzip()
}

fn declare(program: &mut Program, values: Vec<Value>, last: Value, span: Span) -> Name {
    let name = program.names.fresh("input");
    let bounds = Bounds::Last(Expr::whole(values.len() as i64, span));
    let values = values.into_iter().chain([last]).map(|value| Expr::of_value(value, span));
    program.header.reserve(name, bounds, span);
    program.header.fill_from(Expr::name(name, span), values);
    name
}
