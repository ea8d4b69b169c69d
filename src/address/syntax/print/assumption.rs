//! Prints a `style assumes` line.

use super::Printer;
use crate::address::program::{Assumption, Cells, Held};

impl Printer<'_> {
    pub(super) fn assumption(&mut self, assumption: &Assumption) {
        self.put("style assumes that {");
        match assumption {
            Assumption::FinalData => self.put("final data"),
            Assumption::Shapes(arrays) => self.list(arrays, ", ", Self::array),
            Assumption::Places(places) => self.list(places, ", ", |printer, (name, place)| {
                printer.name(*name);
                printer.put(" at ");
                printer.expression(place);
            }),
            Assumption::Part { name, lowest, highest } => {
                self.put("part ");
                self.part(*name, lowest, highest);
            }
            Assumption::Constant { name, value } => self.constant(*name, value),
            Assumption::Length { name, length } => {
                self.put("length ");
                self.constant(*name, length);
            }
            Assumption::Property(property, cells) => {
                self.text.extend([property.word(), " "]);
                self.list(cells, ", ", Self::cells);
            }
            Assumption::Never(cells, values) | Assumption::Only(cells, values) => {
                self.list(cells, ", ", Self::cells);
                match assumption {
                    Assumption::Never(..) => self.sign(" ≠ ", " != "),
                    _ => self.put(" in "),
                }
                self.list(values, ", ", Self::held);
            }
        }
        self.put("}");
    }

    fn cells(&mut self, cells: &Cells) {
        match *cells {
            Cells::Head(name) => {
                self.put("'");
                self.name(name);
            }
            Cells::Sequence(name) => self.name(name),
            Cells::Concrete => self.put("0..*"),
            Cells::All => self.put("*"),
        }
    }

    fn held(&mut self, held: &Held) {
        match *held {
            Held::Name(name) => self.name(name),
            Held::Operation(operation) => {
                self.enclosed("op(", ")", |printer| printer.spelled(operation.spellings()));
            }
            Held::Range(first, last) => self.put(&format!("{first}..{last}")),
            Held::Number => self.put("0..*"),
        }
    }
}
