//! The header: first values, arrays, constants and texts.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Lowering;
use super::place::{CELL, Code, Place, Store};
use super::term::Term;
use super::text::Text;
use crate::base::diagnostics::Span;
use crate::languages::phi::bits::Bits;

const WORDS_TO_A_LINE: usize = 8;

#[derive(Default)]
pub struct Header {
    pub lines: Text,
    /// How many cells each work array needs.
    arrays: BTreeMap<String, u32>,
    /// Lists that never change, and the number of each.
    lists: FxHashMap<String, usize>,
    list_lines: Text,
}

impl Header {
    /// Declares the arrays of a store that is written before it is read.
    pub fn make_room(&mut self, store: &Store) {
        for place in store.places().filter(|place| place.room > CELL) {
            self.array(&place.cells.to_string(), place.room.div_ceil(CELL));
        }
    }

    pub fn array(&mut self, name: &str, cells: u32) {
        let most = self.arrays.entry(name.to_owned()).or_default();
        *most = cells.max(*most);
    }

    pub fn has_array(&self, name: &str) -> bool {
        self.arrays.contains_key(name)
    }

    pub fn constant(&mut self, bits: &Bits) -> Code {
        if bits.width() <= CELL {
            return Code::Narrow(Term::Number(bits.field(0, bits.width())));
        }
        let name = self.list(cells(bits), &bits.to_string());
        Code::Wide(Place::whole(Term::Name(name), bits.width()))
    }

    /// The name of the characters of a text, which end with 0.
    pub fn text(&mut self, text: &str) -> String {
        let codes: String = text.chars().map(|sign| format!("{}, ", u32::from(sign))).collect();
        self.list(codes + "0", &format!("\"{text}\""))
    }

    fn list(&mut self, values: String, comment: &str) -> String {
        let next = self.lists.len() + 1;
        let number = self.lists.entry(values).or_insert_with_key(|values| {
            self.list_lines.line(format!("'list{next} = {values} // {comment}"));
            next
        });
        format!("list{number}")
    }

    pub fn into_text(mut self) -> Text {
        self.lines.at(Span::NONE);
        if !self.arrays.is_empty() {
            self.lines.heading("Work arrays");
        }
        for (name, cells) in &self.arrays {
            self.lines.line(format!("array {name}({})", cells - 1));
        }
        if !self.lists.is_empty() {
            self.lines.heading("Texts and wide constants");
        }
        self.lines.append(self.list_lines);
        self.lines
    }
}

/// As a list of the header.
fn cells(bits: &Bits) -> String {
    let shifts = (0..bits.width()).step_by(CELL as usize);
    shifts.map(|shift| bits.field(shift, CELL).to_string()).collect::<Vec<_>>().join(", ")
}

impl Lowering<'_> {
    pub(super) fn declare_data(&mut self) {
        let lines = &mut self.header.lines;
        lines.line("// Variables, in decimal, 32 bits to a cell, the lowest first. NAME_x marks unknown bits");
        for (variable, own) in self.model.variables.iter().zip(&self.variables) {
            let (name, width) = (&own.name, variable.width);
            let unit = if width == 1 { "bit" } else { "bits" };
            let unknown = own.store.unknown.as_ref();
            let unknown =
                unknown.map(|it| format!("; '{} = {}", it.cells, cells(&Bits::zero(width))));
            lines.at(variable.span);
            let (first, unknown) = (cells(&variable.initial), unknown.unwrap_or_default());
            lines.line(format!("'{name} = {first}{unknown} // {width} {unit}"));
        }
        lines.at(Span::NONE);
        for (memory, own) in self.model.memories.iter().zip(&self.memories) {
            let (words, each) = (1 << memory.address_width, memory.width.div_ceil(CELL));
            lines.heading(&format!("{}: {words} words of {} bits", memory.name, memory.width));
            for place in own.store.places() {
                lines.line(format!("array {}({})", place.cells, words * each - 1));
            }
            let first: BTreeMap<_, _> = memory.initial.iter().map(|(at, it)| (*at, it)).collect();
            let first: Vec<_> = first.into_iter().collect();
            let runs = first.chunk_by(|(address, _), (next, _)| address + 1 == *next);
            for run in runs.flat_map(|run| run.chunks(WORDS_TO_A_LINE)) {
                let address = Term::name(&own.name).plus(&Term::Number((run[0].0 * each).into()));
                let words: Vec<_> = run.iter().map(|(_, word)| cells(word)).collect();
                lines.line(format!("'{address} = {}", words.join(", ")));
            }
        }
    }
}
