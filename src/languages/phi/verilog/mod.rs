//! A description as a Verilog-2001 module, in which a rising edge of the clock is a tick.
//!
//! All the algorithms share one `always` block. Its nonblocking assignments read everything before
//! they write, and the later of two wins, as in the simulator.

mod bench;
mod declarations;
mod expressions;
mod names;
mod page;
mod states;
mod tick;

use self::names::Names;
use self::page::Page;
use super::latin;
use super::model::{Algorithm, Event, Function, Model};
use super::unknowns::Unknowns;
use crate::base::diagnostics::Diagnostic;

pub struct Module<'a> {
    model: &'a Model,
    name: String,
    names: Names,
    unknowns: Unknowns,
    /// For each variable, how it gets its value.
    roles: Vec<Role>,
    /// For each signal, whether some algorithm has it as an input label.
    is_entry: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// Only the outside sets it, so it is a port and no more.
    Input,
    /// Only the algorithms set it.
    Register,
    /// Both do, as with a start signal: a register that the outside can load.
    Loaded,
}

impl<'a> Module<'a> {
    /// `title` goes into the name of the module.
    pub fn new(model: &'a Model, title: &str) -> Result<Self, Vec<Diagnostic>> {
        refuse_user_functions(model)?;
        let mut is_written = model.assigned();
        let mut is_entry = vec![false; model.signals.len()];
        for algorithm in &model.algorithms {
            is_written[algorithm.start.variable] = true;
            algorithm.entries.iter().for_each(|entry| is_entry[entry.signal] = true);
        }
        let roles = model.variables.iter().zip(is_written).map(|(variable, is_written)| {
            match (variable.is_input, is_written) {
                (true, true) => Role::Loaded,
                (true, false) => Role::Input,
                (false, _) => Role::Register,
            }
        });
        let roles: Vec<_> = roles.collect();
        Ok(Self {
            model,
            name: format!("phi_{}", latin::ascii(title).to_lowercase()),
            names: Names::new(model, &roles),
            unknowns: Unknowns::of(model, &is_entry),
            roles,
            is_entry,
        })
    }

    pub fn text(&self) -> String {
        let mut page = Page::default();
        page.line("// A rising edge of the clock is a tick. Bit 0 of a code is its leftmost.");
        self.declare(&mut page);
        self.tick(&mut page);
        page.close("endmodule");
        page.into_text()
    }

    /// The module, and below it a test bench that applies the events.
    pub fn with_bench(&self, events: &[Event]) -> String {
        format!("{}\n{}", self.text(), self.bench(events))
    }

    /// The signals that only the outside can answer.
    fn outgoing(&self) -> impl Iterator<Item = usize> {
        let is_raised = self.model.requested();
        (0..is_raised.len()).filter(move |&signal| is_raised[signal] && !self.is_entry[signal])
    }
}

/// With an error at the first call of each.
fn refuse_user_functions(model: &Model) -> Result<(), Vec<Diagnostic>> {
    let mut errors = vec![None; model.user_functions.len()];
    for source in model.algorithms.iter().flat_map(Algorithm::sources) {
        let Function::User(index) = source.function else { continue };
        let function = &model.user_functions[index];
        errors[index].get_or_insert_with(|| {
            let message = format!("`{}` is a subprogram, and has no circuit", function.name);
            Diagnostic::error(source.span, message)
                .with_related(function.span, "it is declared here")
                .with_help("Verilog needs built-in functions; `--to free` takes any")
        });
    }
    let errors: Vec<_> = errors.into_iter().flatten().collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}
