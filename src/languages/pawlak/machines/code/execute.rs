//! The one cycle of all machines with addresses.

use std::collections::BTreeSet;

use super::{Code, Item, Operand, Scheme};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::machines::control::{Control, Run, primed, spaced};
use crate::languages::pawlak::machines::data::{Address, Object, Supply};
use crate::languages::pawlak::machines::instruction::in_turn;
use crate::languages::pawlak::machines::partials::{Hardware, Partials};
use crate::languages::pawlak::machines::stores::{Cells, Tape, overflow};
use crate::languages::pawlak::{Datum, Operator};

pub fn run(
    code: &Code,
    supply: &mut Supply,
    hardware: Hardware,
    control: &mut Control,
) -> Run<Object> {
    let has_letters = code.commands.iter().any(|it| matches!(it.operator, Operator::Named(_)));
    supply.allows_symbols |= has_letters && supply.is_empty();
    let has_store = code.scheme.has_store();
    let Layout { addresses, inputs } = Layout::of(code, hardware.capacity.filter(|_| !has_store))?;
    let (mut cells, mut tape) = load(code, inputs, supply)?;
    let mut partials = Partials::new(code.order, hardware);
    let has_tape = !tape.cells().is_empty();
    let headings = ["No.", "Instruction"].into_iter().chain(has_tape.then_some("Memory D"));
    let headings = headings.map(String::from).chain(addresses.iter().map(Address::to_string));
    control.headings(headings.chain(has_store.then(|| "Memory C".to_owned())));
    let (mut partials_read, mut last) = (0, Object::Result);
    for (number, command) in (1..).zip(&code.commands) {
        let span = command.span;
        control.step(span)?;
        let (operands, target) = code.decode(number);
        let pair = in_turn(has_store && code.order.is_dual(), operands, |operand| match operand {
            Operand::Cell(address) => cells.read(&address, span),
            Operand::Next => tape.read(span),
            Operand::Partial if has_store => partials.store.take(span),
            Operand::Partial => {
                partials_read += 1;
                cells.read(&Address::Partial(partials_read), span)
            }
        })?;
        last = control.operate(command.operator, pair, span)?;
        match &target {
            Some(address) => cells.write(address.clone(), last.clone()),
            None => partials.put(last.clone(), span)?,
        }
        control.occupy(if has_store { partials.store.len() } else { cells.iter().len() });
        control.row(|| {
            let mut row = vec![number.to_string(), command.to_string()];
            row.extend(has_tape.then(|| spaced(primed(tape.cells(), tape.position()))));
            let star = |address| if Some(address) == target.as_ref() { "*" } else { "" };
            row.extend(addresses.iter().map(|address| cells.show(address) + star(address)));
            row.extend(has_store.then(|| partials.show()));
            row
        })?;
    }
    if let (count @ 2.., Some(command)) = (partials.store.len(), code.commands.last()) {
        let message = format!("this program is not a tree: it ends with {count} results");
        return Err(Diagnostic::error(command.span, message).into());
    }
    Ok(last)
}

struct Layout {
    /// All that the program uses.
    addresses: BTreeSet<Address>,
    /// Those that must hold data at the start, from the lowest, each with its first reader.
    inputs: Vec<(Address, Span)>,
}

impl Layout {
    fn of(code: &Code, capacity: Option<usize>) -> Result<Self, Diagnostic> {
        let (mut addresses, mut inputs, mut written) =
            (BTreeSet::new(), Vec::new(), BTreeSet::new());
        for (number, command) in (1..).zip(&code.commands) {
            let (operands, target) = code.decode(number);
            for operand in operands {
                if let Operand::Cell(address) = operand
                    && addresses.insert(address.clone())
                {
                    inputs.push((address, command.span));
                }
            }
            addresses.extend(target.clone());
            written.extend(target);
            if let Some(capacity) =
                capacity.filter(|&cells| code.offset() + addresses.len() > cells)
            {
                return Err(overflow(command.span, "the working memory", capacity));
            }
        }
        inputs.retain(|(address, _)| match code.scheme {
            Scheme::Class(class) => class.reads_data && !matches!(address, Address::Partial(_)),
            _ => !written.contains(address),
        });
        inputs.sort();
        Ok(Self { addresses, inputs })
    }
}

/// Puts the data into their cells, or on the tape.
fn load(
    code: &Code,
    inputs: Vec<(Address, Span)>,
    supply: &mut Supply,
) -> Result<(Cells<Address, Object>, Tape<Object>), Diagnostic> {
    for (name, value) in &code.settings {
        supply.settings.entry(name.clone()).or_insert_with(|| value.clone());
    }
    let is_all_values =
        code.data.iter().all(|(item, _)| matches!(item, Item::Datum(Datum::Value(_))));
    let is_replaced = is_all_values && supply.tape.peek().is_some();
    let mut listed = Tape::new(if is_replaced { Vec::new() } else { code.data.clone() });
    let mut next = |supply: &mut Supply, span| {
        if listed.cells().is_empty() {
            return supply.object(&Datum::Next, span);
        }
        let (item, at) = listed.read(span)?;
        let span = if at == Span::NONE { span } else { at };
        match item {
            Item::Datum(datum) => supply.object(&datum, span),
            Item::OnTape(datum, place) => supply.object_at(&datum, place, span),
        }
    };
    let mut cells = Cells::default();
    for (address, span) in inputs {
        let object = match (&address, supply.settings.get(&address.to_string())) {
            (_, Some(value)) => Object::Value(value.clone()),
            (Address::Name(name), _) => supply.object(&super::read::named(name), span)?,
            _ => next(supply, span)?,
        };
        cells.write(address, object);
    }
    let mut tape = Vec::new();
    for (number, command) in (1..).zip(&code.commands) {
        for _ in code.decode(number).0.iter().filter(|operand| **operand == Operand::Next) {
            tape.push(next(supply, command.span)?);
        }
    }
    match listed.peek() {
        Some(&(_, span)) => Err(Diagnostic::error(span, "no instruction takes this datum")),
        None => Ok((cells, Tape::new(tape))),
    }
}
