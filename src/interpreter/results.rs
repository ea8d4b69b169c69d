//! Prints the results of a run.

use super::execute::Interpreter;
use crate::address::program::{Offsets, ResultCells, ResultRow};
use crate::base::console::Failure;
use crate::base::limits;

impl Interpreter<'_, '_> {
    /// A row is printed whole or not at all, yet its text is never held in memory.
    pub fn print_results(&mut self) -> Result<(), Failure> {
        self.console.output.start_results();
        for ResultRow { caption, origin, cells, span } in self.mapping.result_rows() {
            let offsets = match cells {
                ResultCells::At(offsets) => offsets,
                ResultCells::Reached => Offsets::Below(self.memory.reached(origin, &self.mapping)),
            };
            let load = |offset| {
                let place = origin.after(offset);
                self.memory.load(place).map_err(|miss| miss.explain(place, &self.mapping, span))
            };
            for (count, value) in offsets.iter().map(load).enumerate() {
                if count == limits::CELLS {
                    return Err(limits::too_many_cells(span).into());
                }
                value?;
            }
            let output = &mut self.console.output;
            write!(output, "{caption} =")?;
            for (count, value) in offsets.iter().map(load).enumerate() {
                output.write_all(if count == 0 { b" " } else { b", " })?;
                output.write_all(self.mapping.symbols.show(value?).as_bytes())?;
            }
            writeln!(output)?;
        }
        Ok(())
    }
}
