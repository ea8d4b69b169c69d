//! What the cells hold at the start, and which of them are the results.

use super::Typer;
use crate::address::program::{ResultCells, ResultRow, Value};
use crate::passes::code::legend::Format;
use crate::passes::code::steps::Term;
use crate::passes::code::typed::data::{Reach, Row};
use crate::passes::code::{Cell, Operand};

impl Typer<'_> {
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
        let mapping = &self.steps.mapping;
        for &(place, value, span) in &mapping.cells {
            if self.data.storage.index(place.sequence).is_some() {
                self.builder.span = span;
                self.fill(Term::Memory(place), value);
            }
        }
        for row in mapping.result_rows() {
            let home = row.origin.sequence;
            if self.grows(&row) && !self.high_water.contains_key(&home) {
                let mark = self.builder.cell();
                self.high_water.insert(home, mark);
                self.start_with(mark.into(), self.address_of(self.steps.last_filled(row.origin)));
            }
        }
    }

    fn grows(&self, row: &ResultRow) -> bool {
        let home = row.origin.sequence;
        matches!(row.cells, ResultCells::Reached)
            && self.data.storage.index(home).is_some()
            && home.is_none_or(|name| self.steps.mapping.sequences.contains_key(&name))
    }

    pub fn describe_results(&mut self, origins: &[Term]) {
        let stop = self.builder.span;
        for (row, &origin) in self.steps.mapping.result_rows().zip(origins) {
            let value = self.typed(origin);
            self.builder.span = row.span;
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
        self.builder.span = stop;
    }
}
