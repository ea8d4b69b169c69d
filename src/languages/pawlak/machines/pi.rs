//! The π-machines, whose one tape holds the program and all values (chapter IV §§2–4).

use super::control::{Control, Run};
use super::data::Object;
use super::program::Program;
use super::search;
use crate::base::diagnostics::Diagnostic;
use crate::languages::pawlak::{Notation, Sign, Symbol};

pub fn run(program: &Program, control: &mut Control) -> Run<Object> {
    let symbols = &program.symbols;
    let mut data = program.objects().into_iter();
    let load =
        |symbol: &Symbol| matches!(symbol.sign, Sign::Datum(_)).then(|| data.next()).flatten();
    // What has been written over each symbol.
    let mut tape: Vec<Option<Object>> = symbols.iter().map(load).collect();
    let state = |tape: &[Option<Object>], done: usize| {
        let cell = |(object, symbol): (&Option<Object>, &Symbol)| {
            object.as_ref().map_or_else(|| symbol.sign.to_string(), Object::literal)
        };
        vec![
            format!("π{done}"),
            program.line_of_values(tape.iter().zip(symbols).map(cell).collect()),
        ]
    };
    let read = |tape: &[Option<Object>], place: usize| {
        tape[place]
            .clone()
            .ok_or_else(|| Diagnostic::error(symbols[place].span, "this cell is empty"))
    };
    control.headings(["State", "Tape"]);
    control.row(|| state(&tape, 0))?;
    let mut output = 0;
    for (done, (place, operator)) in search::operations(program).into_iter().enumerate() {
        let span = symbols[place].span;
        control.step(span)?;
        let [left, right] = search::argument_places(program, place).map(|place| read(&tape, place));
        let result = control.operate(operator, [left?, right?], span)?;
        if program.dialect.notation == Notation::Lukasiewicz {
            output = place;
        } else if program.dialect.order.is_transverse() {
            while symbols[output].sign != Sign::Partial || tape[output].is_some() {
                output += 1;
            }
        } else {
            output = search::result_place(symbols, place);
        }
        tape[output] = Some(result);
        control.row(|| state(&tape, done + 1))?;
    }
    Ok(read(&tape, output)?)
}
