//! The header: first values, arrays, constants and texts.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Lowering;
use super::place::{CELL, Code, Place, Store};
use super::term::Term;
use crate::address::program::{Bounds, Expr, Header, Name, Names, Trivia};
use crate::base::diagnostics::Span;
use crate::base::text::counted;
use crate::languages::phi::bits::Bits;

const WORDS_TO_A_LINE: usize = 8;

#[derive(Default)]
pub struct Data {
    pub header: Header,
    /// How many cells each work array needs.
    pub arrays: FxHashMap<Name, u32>,
    /// Lists that never change, and their lines.
    lists: FxHashMap<Vec<u32>, Name>,
    list_lines: Header,
}

impl Data {
    /// Declares the arrays of a store that is written before it is read.
    pub fn make_room(&mut self, store: &Store) {
        for place in store.places().filter(|place| place.room > CELL) {
            if let Term::Name(name) = place.cells {
                self.array(name, place.room.div_ceil(CELL));
            }
        }
    }

    pub fn array(&mut self, name: Name, cells: u32) {
        let most = self.arrays.entry(name).or_default();
        *most = cells.max(*most);
    }

    /// Adds a line that gives some cells their first values.
    pub fn preset(&mut self, cells: impl IntoIterator<Item = (Name, Expr)>) {
        let start = self.header.declarations.len();
        for (name, value) in cells {
            self.header.fill(name, value);
        }
        self.header.declarations[start + 1..].iter_mut().for_each(|later| later.joined = true);
    }

    /// Starts a paragraph at the declaration with this number, if there is one.
    pub fn heading(&mut self, start: usize, comment: &str) {
        if let Some(first) = self.header.declarations.get_mut(start) {
            first.comments.above = vec![Trivia::Blank, Trivia::Comment(comment.to_owned())];
        }
    }

    pub fn finish(mut self, names: &Names) -> Header {
        let start = self.header.declarations.len();
        let arrays =
            BTreeMap::from_iter(self.arrays.iter().map(|(&it, &cells)| (&names[it], (it, cells))));
        for (name, cells) in arrays.into_values() {
            self.header.reserve(name, Bounds::Last((cells - 1).into()), Span::NONE);
        }
        self.heading(start, "Work arrays");
        let start = self.header.declarations.len();
        self.header.declarations.append(&mut self.list_lines.declarations);
        self.heading(start, "Texts and wide constants");
        self.header
    }
}

fn cells(bits: &Bits) -> impl Iterator<Item = u32> {
    (0..bits.width()).step_by(CELL as usize).map(|shift| bits.field(shift, CELL) as u32)
}

impl Lowering<'_> {
    pub(super) fn constant(&mut self, bits: &Bits) -> Code {
        if bits.width() <= CELL {
            return Code::Narrow(Term::Number(bits.field(0, bits.width())));
        }
        let name = self.list(cells(bits).collect(), bits.to_string());
        Code::Wide(Place::whole(Term::Name(name), bits.width()))
    }

    /// The name of the characters of a text, which end with 0.
    pub(super) fn text(&mut self, text: &str) -> Name {
        // A comment reads back with single spaces.
        let comment = format!("\"{text}\"").split_whitespace().collect::<Vec<_>>().join(" ");
        self.list(text.chars().map(u32::from).chain([0]).collect(), comment)
    }

    fn list(&mut self, values: Vec<u32>, comment: String) -> Name {
        let Data { lists, list_lines, .. } = &mut self.data;
        let number = lists.len();
        *lists.entry(values).or_insert_with_key(|values| {
            let name = self.writer.names.fresh("list");
            list_lines.fill_from(name.into(), values.iter().copied());
            list_lines.declarations[number].comments.beside = Some(comment);
            name
        })
    }

    pub(super) fn declare_data(&mut self) {
        let data = &mut self.data;
        for (variable, store) in self.model.variables.iter().zip(&self.variables) {
            let (start, width) = (data.header.declarations.len(), variable.width);
            for (place, bits) in store.places().zip([&variable.initial, &Bits::zero(width)]) {
                data.header.fill_from(Expr::from(&place.cells).at(variable.span), cells(bits));
            }
            let line = &mut data.header.declarations[start..];
            line[0].comments.beside = Some(counted(width, "bit"));
            line[1..].iter_mut().for_each(|unknown| unknown.joined = true);
        }
        data.heading(
            0,
            "Variables, in decimal, 32 bits to a cell, the lowest first. NAME_x marks unknown bits",
        );
        for (memory, store) in self.model.memories.iter().zip(&self.memories) {
            let (words, each) = (1 << memory.address_width, memory.width.div_ceil(CELL));
            let start = data.header.declarations.len();
            for name in store.places().filter_map(|place| Expr::from(&place.cells).as_name()) {
                data.header.reserve(name, Bounds::Last((words * each - 1).into()), Span::NONE);
            }
            data.heading(
                start,
                &format!("{}: {words} words of {} bits", memory.name, memory.width),
            );
            let first: BTreeMap<_, _> = memory.initial.iter().map(|(at, it)| (*at, it)).collect();
            let first: Vec<_> = first.into_iter().collect();
            let runs = first.chunk_by(|(address, _), (next, _)| address + 1 == *next);
            for run in runs.flat_map(|run| run.chunks(WORDS_TO_A_LINE)) {
                let address = Expr::from(&store.bits.cells).offset((run[0].0 * each).into());
                data.header.fill_from(address, run.iter().flat_map(|(_, word)| cells(word)));
            }
        }
    }
}
