//! From code that has been laid out to the words and the notes of an image.

use std::ops::Range;

use super::emulator::{Address, Word};
use super::image::{Contents, Format, Notes, Region};
use super::numbers::Numbers;
use crate::base::diagnostics::Sources;
use crate::passes::code::lay_out::{Object, Placement};
use crate::passes::code::typed::assembly::{Statement, Symbol, Term};
use crate::passes::code::typed::layout::Layout;
use crate::passes::code::{Architecture, Code, Reals};

/// The part of code generation that is one machine's own.
pub trait Generator: Numbers + Mnemonics + Format {
    const ARCHITECTURE: &'static Architecture;

    /// The switches that the code relies on.
    const SETTINGS: &'static [&'static str];
}

/// The part of an assembler that is one machine's own.
pub trait Mnemonics {
    /// The word for a mnemonic and its operands, if the machine has one.
    fn statement(mnemonic: &str, operands: &[Term]) -> Option<Statement>;

    /// The mnemonic and operands from which [`Self::statement`] makes a word, whatever it is.
    fn mnemonic(word: Word) -> String;
}

pub fn image<M: Generator>(code: &Code, placement: &Placement, sources: &Sources) -> Contents {
    let Placement { object, layout, footprint } = placement;
    let machine = load::<M>(object, Some(layout));
    let (top, used) = (object.origin + code.architecture.words, object.origin + footprint.total());
    let words = (object.origin as Address..top as Address).map(|at| (at, machine.examine(at)));
    let words = words.filter(|&(at, word)| usize::from(at) < used || word != 0);
    let notes = notes::<M>(object, sources);
    let mut image = Contents { words: words.collect(), notes, ..Contents::default() };
    let is_quiet = code.is_tuned && !code.data.rows.is_empty();
    image.notes.settings.extend(M::QUIET.filter(|_| is_quiet).map(str::to_owned));
    image.notes.words = Some(image.words.len());
    image.notes.regions = regions(placement, code.architecture.words_per_cell);
    image.notes.legend = Some(layout.legend.clone());
    image
}

/// A machine with the object in its memory. A program in assembly has no layout.
pub fn load<M: Generator>(object: &Object, layout: Option<&Layout>) -> M {
    let per_cell = M::ARCHITECTURE.words_per_cell;
    let reals = layout.map_or(Reals::Float, |layout| layout.legend.reals);
    let mut machine = M::default();
    for (here, statement) in (object.origin..).zip(&object.statements) {
        let address = |symbol| match (symbol, layout) {
            (Symbol::Here, _) => here,
            (Symbol::Cell(cell), Some(layout)) => layout.location(cell) * per_cell,
            _ => object.addresses[&symbol],
        };
        let fields = statement.references.iter().map(|&(s, factor)| address(s) as i64 * factor);
        let word = statement.bits.wrapping_add_signed(fields.fold(0, i64::wrapping_add));
        let bits = M::width(here as Address).unwrap_or_default();
        machine.deposit(here as Address, word % (1 << bits));
    }
    let constants = object.constants().filter_map(|(&symbol, address)| match symbol {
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

fn regions(placement: &Placement, per_cell: usize) -> Vec<Region> {
    let Placement { object, layout: data, footprint } = placement;
    let (code, constants) = (footprint.code, footprint.constants);
    let (routines, cells) = (object.origin + code, object.origin + object.statements.len());
    let own = [
        (object.origin..routines, Region::CODE),
        (routines..cells, Region::RUNTIME),
        (cells.next_multiple_of(per_cell)..object.end - constants, "cells of the runtime"),
        (object.end - constants..object.end, "constants"),
    ];
    let data =
        data.map.iter().map(|(at, holds)| (at.start * per_cell..at.end * per_cell, &**holds));
    let region = |(words, holds): (Range<usize>, &str)| Region {
        addresses: words.start as Address..=words.end as Address - 1,
        holds: holds.to_owned(),
    };
    own.into_iter().chain(data).filter(|(words, _)| !words.is_empty()).map(region).collect()
}

pub fn notes<M: Generator>(object: &Object, sources: &Sources) -> Notes {
    let mut notes = Notes { start: Some(object.origin as Address), ..Notes::default() };
    notes.settings = M::SETTINGS.iter().map(|&setting| setting.to_owned()).collect();
    for (address, statement) in (object.origin as Address..).zip(&object.statements) {
        notes.source_map.record(address, statement.span, sources);
        notes.failures.extend(statement.failure.as_ref().map(|why| (address, why.to_string())));
    }
    notes
}
