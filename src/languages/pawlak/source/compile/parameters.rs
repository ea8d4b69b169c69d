//! The parameters that the marker `p` gives (Pawlak, chapter IX §3).

use std::mem::take;

use super::{Compiled, Compiler};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::languages::pawlak::source::code::{Action, Source, TAPE, Target};

impl Compiler {
    /// Gives each parameter a stream with its value in every pass, and returns what reads those.
    pub(super) fn load_parameters(
        &mut self,
        passes: u64,
        width: u64,
    ) -> Compiled<Vec<(Action, Span)>> {
        let parameters = take(&mut self.parameters);
        let Some(&(_, span)) = parameters.first() else { return Ok(Vec::new()) };
        // The pass after the last data set fails, so none follows it.
        let passes = passes.min(self.tape.data.len() as u64 + 1);
        if passes.saturating_mul(parameters.len() as u64) > limits::CELLS as u64 {
            return Err(limits::too_many_cells(span));
        }
        let (first, mut lists) =
            (self.positions.get(&TAPE).copied().unwrap_or(0), vec![Vec::new(); parameters.len()]);
        for pass in 0..passes {
            let Some(set) =
                self.tape.parameters_at(first.saturating_add(pass.saturating_mul(width)) as usize)
            else {
                let error = Diagnostic::error(span, "this parameter has no value");
                self.code
                    .missing
                    .push(error.with_help("start the data with it, as in `data p, 3, d, 4, 5`"));
                break;
            };
            if set.values.len() != parameters.len() {
                let message = format!(
                    "parameters: this gives {}, and the program has {}",
                    set.values.len(),
                    parameters.len()
                );
                return Err(Diagnostic::error(set.span, message)
                    .with_help("`p` replaces all of them, and `d` starts the data"));
            }
            lists.iter_mut().zip(&set.values).for_each(|(list, value)| list.push(value.clone()));
        }
        let splits_a_set = |position: u64| {
            position > first
                && position - first < passes.saturating_mul(width)
                && !(position - first).is_multiple_of(width)
        };
        if let Some(set) =
            self.tape.parameter_sets.iter().find(|it| splits_a_set(it.position as u64))
        {
            return Err(Diagnostic::error(
                set.span,
                format!("this `p` comes inside a data set, which has {width} data"),
            ));
        }
        let mut loads = Vec::new();
        for ((cell, span), list) in parameters.into_iter().zip(lists) {
            let (name, values) = (format!("all_{}", self.code.cells[cell].0), self.values(&list));
            let stream = self.code.add_stream(name, values);
            loads.push((Action::Move((Source::Stream(stream, 0), span), Target::Cell(cell)), span));
            loads.extend((width > 0).then_some((Action::Advance(stream, 1), span)));
        }
        Ok(loads)
    }
}
