//! `adres pawlak run`.

use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Write};

use clap::Args;

use super::engine::{Data, Watch};
use super::formula::Written;
use super::larger;
use crate::base::diagnostics::Span;
use crate::languages::pawlak::machines::{
    self, Construction, Hardware, Machine, Named, Scheme, Task,
};
use crate::languages::pawlak::{Extent, Spelling, Value, not_a_number};
use crate::shell::cli::files::StandardInput;
use crate::shell::cli::options::one_of;
use crate::shell::cli::session::{Done, Exit, Session};

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    formula: Written,

    /// One of `adres pawlak machines`, perhaps with its dialect, as in "mu1(J1(P))" [default: mu1]
    #[arg(long, short, value_name = "MACHINE")]
    machine: Option<Named>,

    #[command(flatten)]
    data: Data,

    /// The value with which an iteration starts
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    start: Option<String>,

    #[command(flatten)]
    watch: Watch,

    #[command(flatten)]
    build: Build,
}

#[derive(Args)]
#[command(next_help_heading = "Hardware")]
struct Build {
    /// The cells of the memory that takes the results
    #[arg(long, value_name = "N")]
    capacity: Option<usize>,

    /// The cells of each of the index stacks S_A and S_O
    #[arg(long, value_name = "N")]
    index_capacity: Option<usize>,

    /// How the memory of partial results is built
    #[arg(long, value_name = "STORE", value_parser = one_of(Construction::NAMES))]
    store: Option<Construction>,

    /// The significant digits of the small machine [default: 10]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100))]
    digits: Option<u32>,

    /// For 0+0+1 and 1+0+1, keep the program in the first cells of the working memory
    #[arg(long)]
    shared_memory: bool,
}

pub fn run(arguments: &Run, session: &mut Session) -> Done {
    session.start("reading the formula");
    let Named { machine, spelling } =
        arguments.machine.unwrap_or(Named { machine: Machine::Mu1, spelling: Default::default() });
    let hardware = arguments.build.hardware(machine)?;
    let whole = arguments.formula.text(session)?;
    let written = arguments.formula.spelling();
    let named = written.or(spelling);
    let is_code = machines::code_scheme(machine, &whole.0, written).is_some();
    let extent = if is_code { Extent::Bare } else { Extent::of(&whole.0, whole.1, named) };
    let takes_data_sets = matches!(machine, Machine::Mu1 | Machine::Sigma);
    if matches!(extent, Extent::Larger)
        || (takes_data_sets && larger::has_data_sets(&arguments.data))
    {
        if !takes_data_sets || arguments.build.is_given() {
            return Err(Exit::call(
                "a larger program runs on the machine mu1, with no options for its hardware",
            ));
        }
        let Run { data, start, watch, .. } = arguments;
        return larger::run(&whole, named, data, start.as_deref(), watch, session);
    }
    if arguments.start.is_some() {
        return Err(Exit::call("`--start` is for an iteration, such as `10+ v3`"));
    }
    let mut supply = arguments.data.supply(session)?;
    let wanted = Spelling { order: arguments.formula.order, ..Spelling::default() }.or(spelling);
    let ((text, span), spelling) = larger::only_formula(whole, extent, written, &mut supply)?;
    let shares_memory = arguments.build.shared_memory;
    let task = Task { machine, text: &text, span, spelling, wanted, hardware, shares_memory };
    let mut keyboard =
        Keyboard { input: StandardInput::new(session.encoding), typed: VecDeque::new() };
    arguments.watch.run(session, |control| {
        let result = task.run(&mut supply, &mut |prompt| keyboard.ask(prompt), control);
        let mut figures = vec![("steps", control.steps)];
        figures.extend((control.peak > 0).then_some(("peak", control.peak as u64)));
        (result, figures)
    })?;
    session.report(&supply.unread());
    Ok(())
}

impl Build {
    fn is_given(&self) -> bool {
        self.capacity.or(self.index_capacity).is_some() || self.store.is_some()
    }

    /// Refuses an option for a part that the machine does not have.
    fn hardware(&self, machine: Machine) -> Done<Hardware> {
        use Machine::{Addressed, Coded, Large, Mu1, Mu2, Pi, Reduction, Sigma, Small};
        let options = [
            ("--capacity", self.capacity.is_some(), !matches!(machine, Pi | Reduction)),
            (
                "--index-capacity",
                self.index_capacity.is_some(),
                matches!(machine, Mu1 | Mu2 | Addressed | Sigma | Large),
            ),
            ("--store", self.store.is_some(), machine.has_partials()),
            ("--digits", self.digits.is_some(), machine == Small),
            (
                "--shared-memory",
                self.shared_memory,
                matches!(machine, Coded(Scheme::Result | Scheme::ResultAndLeft)),
            ),
        ];
        if let Some((option, ..)) =
            options.iter().find(|(_, is_given, applies)| *is_given && !applies)
        {
            return Err(Exit::call(format!("`{option}` does not apply to the machine {machine}")));
        }
        let Self { capacity, index_capacity, store: construction, digits, .. } = *self;
        Ok(Hardware { capacity, index_capacity, construction, digits })
    }
}

/// The teleprinter of the small machine.
struct Keyboard {
    input: StandardInput,
    typed: VecDeque<String>,
}

impl Keyboard {
    fn ask(&mut self, prompt: &str) -> machines::Run<Option<Value>> {
        loop {
            if let Some(word) = self.typed.pop_front() {
                // The book's operator types a decimal comma.
                let value =
                    Value::parse_number(&word.trim_end_matches([',', ';']).replace(',', "."));
                return Ok(Some(value.ok_or_else(|| not_a_number(&word, Span::NONE))?));
            }
            if io::stdin().is_terminal() {
                write!(io::stderr(), "{prompt}? ")?;
            }
            let mut line = String::new();
            if self.input.read_line(&mut line)? == 0 {
                return Ok(None);
            }
            self.typed.extend(line.split_whitespace().map(String::from));
        }
    }
}
