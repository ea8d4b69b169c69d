//! The simulator. It keeps nothing of past ticks, and takes its events as they fall due.

mod evaluate;
mod functions;
mod logic;
mod store;
mod subprograms;
mod tick;
mod waves;

use std::io::Write;

use self::logic::Logic;
use self::store::Store;
use self::subprograms::{Driver, Subprograms};
use self::tick::Control;
use self::waves::Waves;
use super::model::{Change, Event, Model};
use crate::base::console::{Console, Failure, Interrupted, Outcome, Statistics};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// Boxed, so that the usual outcome fits in registers.
type Done<T = ()> = Result<T, Box<Failure>>;

/// In the order of their ticks.
type Events<'e> = &'e mut dyn Iterator<Item = Result<Event, Failure>>;

/// The ticks between two questions to the output.
const SLICE: u64 = 1 << 8;

pub struct Ending {
    /// Its steps are the last tick t in which an algorithm ran.
    pub outcome: Outcome,
    /// A warning for each algorithm that is left in mid-course, or with a request.
    pub frozen: Vec<Diagnostic>,
}

struct Simulator<'m, 'c> {
    model: &'m Model,
    console: &'m mut Console<'c>,
    store: Store<'m>,
    subprograms: Subprograms<'m>,
    controls: Vec<Control>,
    /// For each signal, the algorithms and entries that it leads to.
    receivers: Vec<Vec<(usize, usize)>>,
    /// t.
    time: u64,
    /// Room for the source in hand.
    operands: Vec<Logic>,
    value: Logic,
    /// For a trace, what the state in hand has assigned.
    assigned: String,
}

/// Runs until every start signal is 0 and no event is left, and prints the outputs.
pub fn simulate(
    model: &Model,
    events: Events,
    console: &mut Console,
    vcd: Option<&mut dyn Write>,
) -> Ending {
    let (mut statistics, mut frozen) = (Statistics::default(), Vec::new());
    let run = || {
        let driver = Driver::of(model)?;
        let mut simulator = Simulator::new(model, Subprograms::new(model, &driver)?, console);
        let waves = vcd.map(|out| Waves::new(out, model, simulator.store.variables()));
        let mut waves = waves.transpose()?;
        let ran = simulator.run_all(events, waves.as_mut(), &mut statistics.steps);
        let closed = waves.map_or(Ok(()), Waves::close);
        ran?;
        closed?;
        frozen = simulator.frozen();
        simulator.print_outputs()
    };
    let result = run();
    Ending { outcome: Outcome { statistics, result }, frozen }
}

fn fault(error: Diagnostic) -> Box<Failure> {
    Box::new(error.into())
}

impl<'m, 'c> Simulator<'m, 'c> {
    fn new(model: &'m Model, subprograms: Subprograms<'m>, console: &'m mut Console<'c>) -> Self {
        let mut receivers = vec![Vec::new(); model.signals.len()];
        for (index, algorithm) in model.algorithms.iter().enumerate() {
            for (number, entry) in algorithm.entries.iter().enumerate() {
                receivers[entry.signal].push((index, number));
            }
        }
        Self {
            model,
            console,
            store: Store::new(model),
            subprograms,
            controls: model.algorithms.iter().map(Control::new).collect(),
            receivers,
            time: 0,
            operands: Vec::new(),
            value: Logic::default(),
            assigned: String::new(),
        }
    }

    fn run_all(
        &mut self,
        events: Events,
        mut waves: Option<&mut Waves>,
        steps: &mut u64,
    ) -> Result<(), Failure> {
        let mut next = events.next().transpose()?;
        let mut was_running = false;
        for round in 0.. {
            // Ticks in which nothing can happen are passed over, but for the first, which a waveform shows.
            self.time = match (&next, self.running().is_some()) {
                (None, false) => break,
                (Some(event), false) if !was_running => event.tick,
                _ => self.time + 1,
            };
            while let Some(event) = next.take_if(|event| event.tick <= self.time) {
                self.apply(event.change);
                next = events.next().transpose()?;
            }
            let running = self.running();
            was_running = running.is_some();
            if let Some(limit) =
                self.console.limit.filter(|&limit| was_running && self.time > limit)
            {
                let mut error = limits::too_many_steps(self.position(running), limit);
                for (control, algorithm) in self.controls.iter().zip(&self.model.algorithms) {
                    control.note_overdue(algorithm, &mut error);
                }
                return Err(error.into());
            }
            if round % SLICE == 0 && !self.console.output.wants_more(*steps) {
                return Err(Interrupted::at(self.position(running), *steps).into());
            }
            if was_running {
                *steps = self.time;
            }
            let ticked = self.tick();
            if let Some(waves) = &mut waves {
                waves.record(self.time, self.model, self.store.variables(), &self.controls)?;
            }
            ticked?;
        }
        Ok(())
    }

    fn apply(&mut self, change: Change) {
        match change {
            Change::Set(slice, bits) => self.store.set(self.store.place(slice), &bits),
            Change::Store(memory, address, bits) => {
                self.store.set(self.store.word(memory, address), &bits)
            }
            Change::Request(signal) => self.request(signal),
        }
    }

    /// The first algorithm whose start signal is 1.
    fn running(&self) -> Option<usize> {
        self.model.algorithms.iter().position(|algorithm| self.store.is_one(algorithm.start))
    }

    /// The operator that an algorithm stands at.
    fn position(&self, index: Option<usize>) -> Span {
        index.map_or(Span::NONE, |index| {
            self.model.algorithms[index].operators_of(self.controls[index].state)[0].span
        })
    }

    /// An algorithm that nothing has started or asked for is no surprise, unless all are so.
    fn frozen(&self) -> Vec<Diagnostic> {
        let is_idle = self.controls.iter().all(|control| control.clock == 0);
        let warning = |(index, control): (usize, &Control)| {
            let algorithm = &self.model.algorithms[index];
            let (state, what) = match control.pending {
                Some(entry) => (algorithm.entries[entry].state, "with a request for"),
                None if !control.has_stopped && (control.clock > 0 || is_idle) => {
                    (control.state, "before")
                }
                None => return None,
            };
            let message =
                format!("the run ends {what} this operator, since its start signal stays 0");
            let mut warning = Diagnostic::warning(algorithm.operators_of(state)[0].span, message);
            control.note_overdue(algorithm, &mut warning);
            Some(warning)
        };
        self.controls.iter().enumerate().filter_map(warning).collect()
    }

    fn print_outputs(&mut self) -> Result<(), Failure> {
        self.console.output.start_results();
        for output in &self.model.outputs {
            self.store.read(self.store.place(output.slice), output.slice.width, &mut self.value);
            writeln!(self.console.output, "{} = {}", output.name, self.value)?;
        }
        Ok(())
    }
}
