//! The outputs and the trace, spelled as the simulator spells them.

use super::Lowering;
use super::place::{CELL, Place};
use super::unit::Unit;
use crate::address::build::{cell, printing, values};
use crate::address::program::{Expr, Formula, FormulaKind};
use crate::languages::phi::model::Field;

impl Lowering<'_> {
    pub(super) fn outputs(&mut self) {
        let [outputs] = self.names(["outputs"]);
        self.writer.heading("The outputs");
        self.writer.mark(outputs);
        for field in &self.model.outputs {
            let formulas = self.field("", field, "\n");
            self.writer.at(field.span).line(formulas);
        }
        self.writer.formula(FormulaKind::Stop);
    }

    /// The lines that print a line of the trace, if there is one. `words` is the address of a text
    /// that comes before the caption.
    pub(super) fn trace(
        &mut self,
        unit: &Unit,
        words: Option<Expr>,
        caption: &str,
        written: &[&Field],
    ) -> Vec<Vec<Formula>> {
        if !self.is_traced {
            return Vec::new();
        }
        let algorithm = unit.number.map_or(String::new(), |number| format!(" A{number}"));
        let clock_name = self.text(&format!("{algorithm} τ="));
        let mut start = vec![self.routine("print_clocks", values![clock_name, cell(unit.clock)])];
        let texts = words.into_iter().chain([self.text(caption).into()]);
        start.extend(texts.map(|text| self.routine("print_text", vec![text])));
        let mut lines = vec![start];
        lines.extend(written.iter().map(|field| self.field("  [", field, "]")));
        lines[written.len()].extend(printing("\n"));
        lines
    }

    fn field(&mut self, before: &str, field: &Field, after: &str) -> Vec<Formula> {
        let name = self.text(&format!("{before}{} = ", field.name));
        let store = self.store(field.slice);
        let Place { cells, room, shift, width } = &store.bits;
        let bits = if *width <= CELL {
            let (bits, unknown) = store.value().numbers();
            self.routine("print_bits", values![&bits, &unknown, *width])
        } else {
            let unknown = store.unknown.unwrap_or_else(|| self.work_array("zeros", *room)).cells;
            self.routine("print_wide", values![cells, &unknown, *shift, *width])
        };
        [vec![self.routine("print_text", values![name]), bits], printing(after)].concat()
    }
}
