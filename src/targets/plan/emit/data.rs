//! What the cells hold at the start, and which of them are the results.

use super::Emitter;
use crate::address::program::{ResultCells, ResultRow, Value};
use crate::targets::legend::Format;
use crate::targets::plan::layout::{Reach, Row};
use crate::targets::plan::steps::Term;
use crate::targets::plan::{Cell, Operand};

impl Emitter<'_> {
    pub fn fill(&mut self, cell: Term, value: Value) {
        let typed = self.typed(Term::Literal(value));
        let word = self.keep(&typed, cell);
        let cell = self.typed(cell).operand;
        self.start_with(cell, word);
    }

    fn start_with(&mut self, cell: Operand, word: Operand) {
        if let (Operand::Cell(cell), Operand::Literal(literal)) = (cell, word) {
            self.data.initial.push((cell, literal));
        }
    }

    pub fn fill_sequences(&mut self) {
        let mapping = &self.unit.mapping;
        for &(place, value, span) in &mapping.cells {
            if self.data.storage.index(place.sequence).is_some() {
                self.draft.span = span;
                self.fill(Term::Memory(place), value);
            }
        }
        for row in mapping.result_rows() {
            let home = row.origin.sequence;
            if self.grows(&row) && !self.high_water.contains_key(&home) {
                let mark = self.draft.cell();
                self.high_water.insert(home, mark);
                self.start_with(mark.into(), self.address_of(self.unit.last_filled(row.origin)));
            }
        }
    }

    fn grows(&self, row: &ResultRow) -> bool {
        let home = row.origin.sequence;
        matches!(row.cells, ResultCells::Reached)
            && self.data.storage.index(home).is_some()
            && home.is_none_or(|name| self.unit.mapping.sequences.contains_key(&name))
    }

    pub fn describe_results(&mut self, origins: &[Term]) {
        let stop = self.draft.span;
        for (row, &origin) in self.unit.mapping.result_rows().zip(origins) {
            let value = self.typed(origin);
            self.draft.span = row.span;
            if origin.variable().is_some() && !value.kinds.is_number() {
                self.require_legible(&value);
            }
            let Operand::Cell(first) = value.operand else { continue };
            let reach = match (&row.cells, first, self.address_of(row.origin)) {
                (ResultCells::At(offsets), ..) => Reach::At(offsets.iter().collect()),
                (_, _, Operand::Literal(origin)) if self.grows(&row) => {
                    Reach::UpTo { mark: self.high_water[&row.origin.sequence], origin }
                }
                (_, Cell::Element { sequence, .. }, _) => {
                    Reach::At(self.data.storage.sequences[sequence].offsets.clone().collect())
                }
                _ => Reach::At(vec![0]),
            };
            let symbols = value.kinds.may_be_symbol();
            let format = Format { representation: value.representation, symbols };
            self.data.rows.push(Row { caption: row.caption.clone(), format, first, reach });
        }
        self.draft.span = stop;
    }
}
