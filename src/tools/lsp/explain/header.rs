//! The lines of the header as sentences.

use super::{Explainer, code, list};
use crate::address::program::{
    Array, Bounds, DeclarationKind, Expr, ExprKind, Layout, Promise, Style,
};

impl Explainer<'_> {
    pub fn declaration(&self, kind: &DeclarationKind) -> String {
        match kind {
            DeclarationKind::Constant { name, value } => {
                format!("Let {} stand for {} throughout.", self.named(*name), self.value(value))
            }
            DeclarationKind::Contents { address, values } => {
                let others = match (values.len(), &address.kind) {
                    (1, _) => "",
                    (_, ExprKind::Element { .. }) => " and the elements after it in its row",
                    _ => " and the cells after it",
                };
                let values = list(values.iter().map(|value| self.value(value)));
                format!("Before the run, put {values} into {}{others}.", self.cell(address))
            }
            DeclarationKind::Array(array) => {
                format!("Make {} {}.", self.named(array.name), self.array(array))
            }
            DeclarationKind::Part { name, lowest, highest } => {
                format!("Let {} name {}.", self.named(*name), self.bits(lowest, highest))
            }
            DeclarationKind::Result(address) => {
                let others = match address.as_name() {
                    Some(_) => ", and of the cells after it if it starts a sequence",
                    None => "",
                };
                format!("When the run ends, print the contents of {}{others}.", self.cell(address))
            }
            DeclarationKind::Style(promise) => self.promise(*promise),
            DeclarationKind::Use { library, is_file } => {
                let kind = if *is_file { "file" } else { "built-in library" };
                format!("Let the program call the subprograms of the {kind} {}.", code(library))
            }
        }
    }

    pub(super) fn bits(&self, lowest: &Expr, highest: &Expr) -> String {
        let (lowest, highest) = (self.operand(lowest), self.operand(highest));
        format!("the bits from {lowest} to {highest} of a cell, where 0 is the lowest")
    }

    pub(super) fn array(&self, array: &Array) -> String {
        let place = array.place.as_ref().map(|it| format!(", at the address {}", self.operand(it)));
        let (cells, place) = (self.cells_of(array), place.unwrap_or_default());
        format!("{cells}{place}. Its cells hold 0 unless the header fills them")
    }

    pub(super) fn cells_of(&self, Array { name, bounds, .. }: &Array) -> String {
        let name = self.named(*name);
        match bounds {
            Bounds::Last(last) => {
                format!("an array of the cells from {name} to {name} plus {}", self.operand(last))
            }
            Bounds::Growing => "an array that grows as it is written".to_owned(),
            Bounds::Indexed { ranges, layout } => {
                let range = |(first, last): &(Expr, Expr)| {
                    format!("an index from {} to {}", self.value(first), self.value(last))
                };
                let layout = if ranges.len() > 1 { self.layout(layout) } else { String::new() };
                format!("an array with {}{layout}", list(ranges.iter().map(range)))
            }
        }
    }

    fn layout(&self, layout: &Layout<Expr>) -> String {
        let upper = ", of which the diagonal and what is above it are";
        match layout {
            Layout::Rows => ", stored row by row".to_owned(),
            Layout::Columns => ", stored column by column".to_owned(),
            Layout::UpperRows => format!("{upper} stored row by row"),
            Layout::UpperColumns => format!("{upper} stored column by column"),
            Layout::Band(width) => format!(
                ", of which each row stores a band of {} elements from the diagonal on",
                self.operand(width)
            ),
        }
    }

    fn promise(&self, Promise { style, accumulator }: Promise) -> String {
        let rule = match style {
            Style::Free => "the whole language",
            Style::Restricted => "one send, print, jump or simple test to a line",
            Style::Era => "what the book's translator for the Ural takes",
            Style::General => "the lines of the three-address and the two-address style together",
            Style::ThreeAddress => "one operation to a line, from cells to a cell",
            Style::TwoAddress => "one operation to a line, with two cells and an accumulator",
            Style::OneAddress => "one operation to a line, with one cell and an accumulator",
        };
        let accumulator = accumulator.map(|it| format!(" The accumulator is {}.", self.named(it)));
        format!("Keep to the {style} style: {rule}.{}", accumulator.unwrap_or_default())
    }
}
