//! The stepping loop, and all that surrounds a run of an image.

use std::io;
use std::ops::RangeInclusive;
use std::rc::Rc;

use super::emulator::{Address, Emulator, Event, Fault, Word};
use super::image::{Contents, Format, Notes};
use super::numbers::{Memory, Numbers};
use super::progress::Progress;
use crate::base::console::{Console, Failure, Interrupted, Outcome, Statistics};
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::base::limits;
use crate::passes::code::Reason;
use crate::passes::code::legend::{Legend, Tape};

/// The instructions after which the output is asked whether to go on.
const SLICE: u64 = 1 << 14;

/// What the operator does around a run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Panel {
    /// By default the image's own start, the machine's, or else the lowest address.
    pub start: Option<Address>,
    /// The run ends well when this address is next reached, and only so.
    pub until: Option<Address>,
    /// Words to put in memory before the run.
    pub pokes: Vec<(Address, Word)>,
    /// Cells to print after the run, however it ends.
    pub dumps: Vec<RangeInclusive<Address>>,
    /// Shows printed words as the paper does, without the image's legend.
    pub tape: bool,
}

/// Runs an image under a panel that has passed [`check`].
pub fn run<M: Numbers + Format>(
    image: &Contents,
    panel: &Panel,
    console: &mut Console,
    sources: &mut Sources,
) -> Outcome {
    let mut statistics = Statistics { words: Some(image.words.len()), ..Statistics::default() };
    let result = prepare::<M>(image, panel).map_err(Failure::from).and_then(|machine| {
        let mut run = Run::new(machine, &image.notes, panel);
        let result = run.complete(console, sources);
        statistics.steps = run.progress.steps;
        statistics.machine_time = Some(run.machine.elapsed());
        result.and(dump(&run.machine, &panel.dumps, console).map_err(Failure::from))
    });
    Outcome { statistics, result }
}

/// The machine, loaded and about to start.
pub fn prepare<M: Format>(image: &Contents, panel: &Panel) -> Result<M, Diagnostic> {
    let error = |message| Diagnostic::error(Span::NONE, message);
    let mut machine = M::default();
    let unwanted = M::QUIET.filter(|_| panel.tape && image.notes.legend.is_some());
    let mut settings = image.notes.settings.iter().filter(|own| Some(own.as_str()) != unwanted);
    settings.try_for_each(|setting| machine.set(setting)).map_err(error)?;
    let loaded = image.rom.iter().chain(&image.words).map(|(&address, &word)| (address, word));
    for (address, word) in loaded.chain(panel.pokes.iter().copied()) {
        machine.deposit(address, word);
    }
    let lowest = image.words.keys().next().copied();
    machine.jump(panel.start.or(image.notes.start).or(M::START).or(lowest).unwrap_or(0));
    Ok(machine)
}

/// Whether the panel names only cells that the machine has, and words that fit them.
pub fn check<M: Emulator>(panel: &Panel) -> Result<(), String> {
    let no_cell = |option, address| format!("`--{option}`: the machine has no cell {address:04o}");
    for (option, address) in [("start", panel.start), ("until", panel.until)] {
        if let Some(address) = address.filter(|&address| usize::from(address) >= M::CELLS) {
            return Err(no_cell(option, address));
        }
    }
    for &(address, word) in &panel.pokes {
        let width = M::width(address).ok_or_else(|| no_cell("poke", address))?;
        if word >> width != 0 {
            return Err(format!("`--poke`: {word:o} has more than the {width} bits of the cell"));
        }
    }
    let mut ends = panel.dumps.iter().flat_map(|range| [*range.start(), *range.end()]);
    ends.try_for_each(|end| M::width(end).map(drop).ok_or_else(|| no_cell("dump", end)))
}

pub fn dump<M: Emulator>(
    machine: &M,
    ranges: &[RangeInclusive<Address>],
    console: &mut Console,
) -> io::Result<()> {
    for address in ranges.iter().cloned().flatten() {
        if let Some(width) = M::width(address) {
            let (word, digits) = (machine.examine(address), width.div_ceil(3) as usize);
            writeln!(console.output, "{address:04o} {word:0digits$o}")?;
        }
    }
    Ok(())
}

/// In the words that a failed guard has for the same fault.
fn describe(fault: Fault) -> String {
    match fault {
        Fault::Overflow => Reason::Overflow.to_string(),
        Fault::DivisionByZero => Reason::DivisionByZero.to_string(),
        Fault::UndefinedOperation => "the machine has no such operation".to_owned(),
        Fault::Transfer(reason) => reason.to_owned(),
    }
}

/// Why the stepping loop ended.
pub enum Ending {
    Halted,
    /// At the panel's `until`.
    Arrived,
    Fault(Fault),
    Limit,
    Interrupted,
    /// The legend makes no sense of a printed word.
    Illegible(String),
}

#[derive(Clone)]
pub struct Run<'a, M> {
    pub machine: M,
    notes: &'a Notes,
    /// For each address.
    pub has_source: Rc<[bool]>,
    until: Option<Address>,
    /// Absent where the paper is shown as it is.
    tape: Option<Tape<'a>>,
    pub progress: Progress,
}

impl<'a, M: Numbers> Run<'a, M> {
    pub fn new(machine: M, notes: &'a Notes, panel: &Panel) -> Self {
        let tape = notes.legend.as_ref().filter(|_| !panel.tape).map(Legend::tape);
        let progress = Progress::at(machine.counter());
        let has_source = notes.source_map.coverage(M::CELLS).into();
        Self { machine, notes, has_source, until: panel.until, tape, progress }
    }

    fn complete(&mut self, console: &mut Console, sources: &mut Sources) -> Result<(), Failure> {
        let ending = self.advance(console)?;
        self.conclude(ending, console).map_err(|failure| match failure {
            Failure::Program(error) => Diagnostic { span: self.blame(sources), ..error }.into(),
            other => other,
        })
    }

    /// Prints the results, or explains the stop in an error that has no span yet.
    pub fn conclude(&mut self, ending: Ending, console: &mut Console) -> Result<(), Failure> {
        let Progress { steps, last, .. } = self.progress;
        let error = |message: String| Diagnostic::error(Span::NONE, message);
        let error = match ending {
            Ending::Arrived => return Ok(()),
            Ending::Halted => match self.results() {
                Ok(text) => {
                    console.output.start_results();
                    return Ok(console.output.write_all(text.as_bytes())?);
                }
                Err(message) => error(message),
            },
            Ending::Fault(fault) => error(describe(fault)),
            Ending::Limit => limits::too_many_steps(Span::NONE, steps),
            Ending::Interrupted => Interrupted::at(Span::NONE, steps),
            Ending::Illegible(message) => error(message),
        };
        let note = match steps {
            0 => format!("the machine stands at {last:04o}"),
            _ => format!("the machine stopped at {last:04o}: {}", self.machine.instruction()),
        };
        Err(error.with_note(note).into())
    }

    /// Adds the line to blame for the last instruction to `sources`, and points into it.
    pub fn blame(&self, sources: &mut Sources) -> Span {
        self.notes.source_map.restore(self.progress.blamed, sources).unwrap_or(Span::NONE)
    }

    fn advance(&mut self, console: &mut Console) -> io::Result<Ending> {
        let limit = console.limit.unwrap_or(u64::MAX);
        while self.progress.steps < limit {
            if !console.output.wants_more(self.progress.steps) {
                return Ok(Ending::Interrupted);
            }
            let most = if console.trace.is_some() { 1 } else { limit - self.progress.steps };
            if let Some(ending) = self.take(most.min(SLICE), console)? {
                return Ok(ending);
            }
        }
        Ok(Ending::Limit)
    }

    /// Executes up to `most` instructions, as far as the first that prints or ends the run.
    pub fn take(&mut self, most: u64, console: &mut Console) -> io::Result<Option<Ending>> {
        let event = self.progress.advance(&mut self.machine, most, self.until, &self.has_source);
        if let Some(trace) = &mut console.trace {
            let (instruction, registers) = (self.machine.instruction(), self.machine.registers());
            writeln!(trace, "{:04o} {instruction:>24}  {registers}", self.progress.last)?;
        }
        let ending = event.map_or(Ok(None), |event| self.attend(event, console))?;
        Ok(ending.or((Some(self.machine.counter()) == self.until).then_some(Ending::Arrived)))
    }

    fn attend(&mut self, event: Event, console: &mut Console) -> io::Result<Option<Ending>> {
        match (event, &mut self.tape) {
            (Event::Halt, _) => return Ok(Some(Ending::Halted)),
            (Event::Fault(fault), _) => return Ok(Some(Ending::Fault(fault))),
            (Event::PrintCells { first, last }, _) => {
                for address in first..=last {
                    let ending =
                        self.attend(Event::Print(self.machine.examine(address)), console)?;
                    if ending.is_some() {
                        return Ok(ending);
                    }
                }
            }
            (Event::Feed, _) => writeln!(console.output)?,
            (Event::Print(word), None) => writeln!(console.output, "{}", self.machine.paper(word))?,
            (Event::Print(word), Some(tape)) => {
                let text = if tape.takes_lines() {
                    tape.line(word, &self.machine.paper(word))
                } else {
                    tape.print(word, &Memory(&self.machine))
                };
                match text {
                    Ok(text) => console.output.write_all(text.as_bytes())?,
                    Err(message) => return Ok(Some(Ending::Illegible(message))),
                }
            }
        }
        Ok(None)
    }

    /// What a stop instruction means: the text of the results, or an error.
    fn results(&mut self) -> Result<String, String> {
        if let Some(message) = self.notes.failures.get(&self.progress.last) {
            return Err(message.clone());
        }
        if let Some(until) = self.until {
            return Err(format!("the machine stopped before it reached {until:04o}"));
        }
        self.tape.take().map_or(Ok(String::new()), |tape| tape.results(&Memory(&self.machine)))
    }
}
