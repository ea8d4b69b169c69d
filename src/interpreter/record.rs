//! A run written down step by step, for a viewer that has no interpreter.

use std::io::{self, Write};

use super::stepper::{Stepper, expanded};
use crate::address::program::{Place, Program, Value};
use crate::base::console::{Console, Failure, Output};
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::base::limits;

/// The initial cells that are kept of one sequence, and of all together.
const CELLS_OF_A_SEQUENCE: usize = 256;
const CELLS: usize = 4096;

/// The bytes that are kept of the results.
const RESULT_BYTES: usize = 1 << 16;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recording {
    /// The cells that hold something at the start, by sequence and then by offset.
    pub cells: Vec<(CellAddress, CellContents)>,
    /// How many more there are, in long sequences.
    pub omitted_cells: usize,
    /// A step that fails is the last, with what it did before it failed.
    pub steps: Vec<RecordedStep>,
    pub ending: Ending,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct CellAddress {
    /// `None` for a concrete address.
    pub sequence: Option<String>,
    pub offset: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CellContents {
    /// As a run prints it.
    pub text: String,
    /// A number or a label counts as an address only while its cell holds something.
    pub points_to: Option<CellAddress>,
}

/// One formula, or one turn of a loop's header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RecordedStep {
    /// In a linked routine, which has no text, that of the call.
    pub span: Span,
    /// Where the span starts, counted from 1.
    pub line: Option<usize>,
    pub writes: Vec<RecordedWrite>,
    /// The `→` parameters in scope after the step.
    pub parameters: Vec<(String, CellContents)>,
    pub printed: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RecordedWrite {
    pub cell: CellAddress,
    /// `None` if the cell was never set.
    pub old: Option<CellContents>,
    pub new: CellContents,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Ending {
    /// With the text of the results, which ends in `…` if it is too long to keep.
    Done(String),
    Failed(Diagnostic),
    /// The run needs more steps than were allowed.
    #[default]
    Cut,
}

/// Runs a valid program for at most `most_steps`, counted as `--limit` counts them.
pub fn record(program: &Program, sources: &Sources, input: &[u8], most_steps: u64) -> Recording {
    let mut recording = Recording::default();
    recording.ending = match recording.fill(program, sources, input, most_steps) {
        Ok(ending) => ending,
        Err(Failure::Program(error)) if error == limits::too_many_steps(error.span, most_steps) => {
            Ending::Cut
        }
        Err(Failure::Program(error)) => Ending::Failed(error),
        Err(Failure::Stream(error)) => {
            Ending::Failed(Diagnostic::error(Span::NONE, error.to_string()))
        }
    };
    recording
}

impl Recording {
    fn fill(
        &mut self,
        program: &Program,
        sources: &Sources,
        mut input: &[u8],
        most_steps: u64,
    ) -> Result<Ending, Failure> {
        let program = expanded(program)?;
        let mut stepper = Stepper::new(&program)?;
        self.keep_initial_cells(&stepper);
        let (input, limit) = (&mut input, Some(most_steps));
        while let Some(span) = stepper.span() {
            if stepper.steps() == most_steps {
                return Ok(Ending::Cut);
            }
            let mut printed = Vec::new();
            let taken =
                stepper.step(&mut Console { input, output: &mut printed, trace: None, limit });
            let writes = stepper.writes().iter().map(|write| RecordedWrite {
                cell: address(&stepper, write.place),
                old: write.old.map(|old| contents(&stepper, old)),
                new: contents(&stepper, write.new),
            });
            let parameters = stepper.parameters().into_iter().map(|(name, value)| {
                (stepper.symbols().names[name].to_owned(), contents(&stepper, value))
            });
            self.steps.push(RecordedStep {
                span,
                line: sources.locate(span).map(|location| location.line),
                writes: writes.collect(),
                parameters: parameters.collect(),
                printed: String::from_utf8_lossy(&printed).into_owned(),
            });
            taken?;
        }
        let mut results = Excerpt(Vec::new());
        let printed =
            stepper.print_results(&mut Console { input, output: &mut results, trace: None, limit });
        let text = String::from_utf8_lossy(&results.0).into_owned();
        match printed {
            Err(Failure::Stream(_)) => Ok(Ending::Done(text + "…")),
            printed => printed.map(|()| Ending::Done(text)),
        }
    }

    fn keep_initial_cells(&mut self, stepper: &Stepper) {
        let (mut sequence, mut kept) = (None, 0);
        for (place, value) in stepper.cells() {
            if place.sequence != sequence {
                (sequence, kept) = (place.sequence, 0);
            }
            if kept < CELLS_OF_A_SEQUENCE && self.cells.len() < CELLS {
                self.cells.push((address(stepper, place), contents(stepper, value)));
                kept += 1;
            } else {
                self.omitted_cells += 1;
            }
        }
    }
}

fn address(stepper: &Stepper, place: Place) -> CellAddress {
    let sequence = place.sequence.map(|name| stepper.symbols().names[name].to_owned());
    CellAddress { sequence, offset: place.offset }
}

fn contents(stepper: &Stepper, value: Value) -> CellContents {
    let is_plain_address = matches!(value, Value::Address { .. }) && !stepper.is_label(value);
    let target = Place::of(value).filter(|&to| is_plain_address || stepper.load(to).is_some());
    CellContents {
        text: stepper.symbols().show(value),
        points_to: target.map(|place| address(stepper, place)),
    }
}

/// Takes the start of a text, and refuses the rest.
struct Excerpt(Vec<u8>);

impl Write for Excerpt {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() < RESULT_BYTES { self.0.write(bytes) } else { Ok(0) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Output for Excerpt {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::address::syntax;

    fn recorded(text: &str, input: &str, most_steps: u64) -> Recording {
        let mut sources = Sources::default();
        let span = sources.add("test.adr", text).span;
        record(&syntax::read(text, span).unwrap(), &sources, input.as_bytes(), most_steps)
    }

    fn cell(sequence: &str, offset: u64) -> CellAddress {
        CellAddress { sequence: Some(sequence.to_owned()), offset }
    }

    /// Each step as its line, its writes, its parameters and what it printed.
    fn summary(recording: &Recording) -> Vec<String> {
        let step = |step: &RecordedStep| {
            let writes = step.writes.iter().map(|RecordedWrite { old, new, .. }| {
                format!(" {}>{}", old.as_ref().map_or("", |old| &old.text), new.text)
            });
            let parameters =
                step.parameters.iter().map(|(name, is)| format!(" {name}={}", is.text));
            let changes: String = writes.chain(parameters).collect();
            format!("{}:{changes} {}", step.line.unwrap(), step.printed).trim_end().to_owned()
        };
        recording.steps.iter().map(step).collect()
    }

    #[test]
    fn a_write_has_its_old_and_new_contents_and_an_address_its_cell() {
        let recording = recorded("'a = b\n'b = 4, 5\nresult b\n'a + 1 ⇒ a\n'Read ⇒ 'a\n", "9", 9);
        let pointer = CellContents { text: "b".to_owned(), points_to: Some(cell("b", 0)) };
        assert_eq!(recording.cells.len(), 3);
        assert_eq!(recording.cells[0], (cell("a", 0), pointer));
        assert_eq!(summary(&recording), ["4: b>b+1", "5: 5>9"]);
        assert_eq!(recording.steps[0].writes[0].new.points_to, Some(cell("b", 1)));
        assert_eq!(recording.steps[1].writes[0].cell, cell("b", 1));
        assert_eq!(recording.ending, Ending::Done("'b = 4, 9\n".to_owned()));
    }

    #[test]
    fn each_turn_of_a_loop_is_one_step() {
        let recording = recorded("Ц{1 (1) 2 → i} e\nЦ{i (1) 1 ⇒ k} e\nПч 'k\ne …\n", "", 99);
        let steps = ["1: i=1", "2: >1 i=1", "3: i=1 1", "2: 1>2 i=1", "1: i=2", "2: 2>2 i=2", "1:"];
        assert_eq!(summary(&recording), steps);
    }

    #[test]
    fn a_run_that_fails_or_does_not_end_says_so() {
        let failed = recorded("1 ⇒ a\n'b ⇒ a\n", "", 9);
        assert_eq!(summary(&failed), ["1: >1", "2:"]);
        assert!(
            matches!(failed.ending, Ending::Failed(error) if error.message.contains("never set"))
        );
        let endless = recorded("m … 1 ⇒ a\nm\n", "", 5);
        assert_eq!((endless.steps.len(), endless.ending), (5, Ending::Cut));
        assert_eq!(recorded("1 ⇒ a\n", "", 1).ending, Ending::Done(String::new()));
    }

    #[test]
    fn a_huge_array_is_kept_in_part() {
        let recording = recorded("array a(99999)\n'b = 1\nresult a\n", "", 9);
        assert_eq!(recording.cells.len(), CELLS_OF_A_SEQUENCE + 1);
        assert_eq!(recording.cells.len() + recording.omitted_cells, 100_001);
        assert!(matches!(recording.ending, Ending::Done(text) if text.ends_with('…')));
    }
}
