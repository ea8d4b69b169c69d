//! Tests that the simulator, the Address program and the Verilog all do the same.

mod icarus;
mod random;

use std::{env, io};

use self::random::{Sample, sample};
use super::lower::lower;
use super::model::{Event, Model};
use super::{Stimulus, read, simulate};
use crate::address::library::NoFiles;
use crate::address::program::{Program, Style};
use crate::base::console::{Console, Failure, Outcome};
use crate::base::diagnostics::{Diagnostic, Sources};
use crate::interpreter;
use crate::passes::{self, Effort, Optimisation};
use crate::pipeline::{Target, translated};
use crate::targets::{Machine, Panel};

const STEPS: u64 = 20_000_000;
const OPTIMISATIONS: [Optimisation; 3] =
    [Optimisation::None, Optimisation::Local, Optimisation::Loops];

struct Case {
    sample: Sample,
    sources: Sources,
    model: Model,
    events: Vec<Event>,
}

#[derive(Debug, PartialEq)]
struct Run {
    /// The trace, if there is one, and then the outputs.
    printed: String,
    /// The line and the column of an error.
    error: Option<(usize, usize)>,
}

impl Case {
    fn new(sample: Sample) -> Result<Self, Vec<Diagnostic>> {
        let mut sources = Sources::default();
        let Sample { text, stimulus } = &sample;
        let [span, stimulus_span] = [text, stimulus].map(|it| sources.add("sample", it).span);
        let mut model = read(&[(text, span)], &mut sources, &mut NoFiles)?.model;
        let events = Stimulus::new(&model).text(stimulus, stimulus_span)?;
        Ok(Self { sample, sources, events: model.preset(events), model })
    }

    fn simulated(&self, is_traced: bool, vcd: Option<&mut dyn io::Write>) -> Run {
        let mut events = self.events.iter().cloned().map(Ok);
        self.run(is_traced, |console, _| simulate(&self.model, &mut events, console, vcd).outcome)
    }

    fn translated(&self, is_traced: bool, style: Style, optimisation: Optimisation) -> Program {
        let mut program = lower(&self.model, &self.events, is_traced).unwrap();
        let stages = passes::pipeline(style, &Effort { optimisation, chosen: Vec::new() });
        passes::run(&mut program, &stages).unwrap();
        program
    }

    fn interpreted(&self, program: &Program) -> Run {
        self.run(false, |console, sources| interpreter::run(program, sources, console))
    }

    fn run(&self, is_traced: bool, run: impl FnOnce(&mut Console, &mut Sources) -> Outcome) -> Run {
        let (mut output, mut trace, mut sources) = (Vec::new(), Vec::new(), self.sources.clone());
        let mut console = Console {
            input: &mut io::empty(),
            output: &mut output,
            trace: is_traced.then_some(&mut trace),
            limit: Some(STEPS),
        };
        let error = run(&mut console, &mut sources).result.err().map(|failure| match failure {
            Failure::Program(error) => {
                let location = sources.locate(error.span).expect(&error.message);
                (location.line, location.column)
            }
            Failure::Stream(error) => panic!("{error}"),
        });
        Run { printed: String::from_utf8([trace, output].concat()).unwrap(), error }
    }
}

/// The first valid samples, numbered. `ADRES_PHI_SAMPLES=5000` makes each test longer.
fn cases(usual: usize, is_small: bool) -> impl Iterator<Item = (usize, Case)> {
    let count = env::var("ADRES_PHI_SAMPLES").map_or(usual, |count| count.parse().unwrap());
    let mut valid =
        (0..2 * count as u64).filter_map(move |seed| Case::new(sample(seed, is_small)).ok());
    (0..count).map(move |number| (number, valid.next().expect("most samples are valid")))
}

#[test]
fn the_address_program_has_the_trace_and_the_errors_of_the_simulator() {
    let (mut traces, mut errors) = (String::new(), 0);
    for (_, case) in cases(100, false) {
        let expected = case.simulated(true, None);
        let program = lower(&case.model, &case.events, true).unwrap();
        assert_eq!(case.interpreted(&program), expected, "\n{}", case.sample);
        errors += usize::from(expected.error.is_some());
        traces += &expected.printed;
    }
    assert!(errors > 0);
    for feature in ["waits for", "Л0 interrupts", "Ю0 interrupts", "x1", "A3", "ПАМЯТЬ", "СТОП"]
    {
        assert!(traces.contains(feature), "no trace has `{feature}`");
    }
}

#[test]
fn every_style_keeps_them() {
    use Style::{Era, General, OneAddress, Restricted, ThreeAddress, TwoAddress};
    for (number, case) in cases(18, false) {
        let style = [Restricted, Era, General, ThreeAddress, TwoAddress, OneAddress][number % 6];
        let is_traced = number % 5 == 0;
        let program = case.translated(is_traced, style, OPTIMISATIONS[number / 6 % 3]);
        assert_eq!(
            case.interpreted(&program),
            case.simulated(is_traced, None),
            "\n{}",
            case.sample
        );
    }
}

#[test]
fn small_units_run_on_the_machines() {
    for (number, case) in cases(18, true) {
        let machine = [Machine::Ural, Machine::Kiev, Machine::Minsk][number % 3];
        let optimisation = OPTIMISATIONS[number / 3 % 3];
        let program = lower(&case.model, &case.events, false).unwrap();
        let goal = (Target::Machine(machine), optimisation);
        let image = translated(program, goal, None, "", &case.sources).unwrap();
        let run =
            case.run(false, |console, all| image.snapshot().run(&Panel::default(), console, all));
        assert_eq!(run, case.simulated(false, None), "\n{}", case.sample);
    }
}
