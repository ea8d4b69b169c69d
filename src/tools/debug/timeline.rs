//! A run with its past, which is kept as a few copies of its state.

use std::collections::VecDeque;
use std::io::{self, Write};

use super::Debuggee;
use super::code_map::{CodeMap, Line};
use crate::base::console::{Console, Failure, Output};
use crate::base::diagnostics::Diagnostic;

/// How many checkpoints there may be besides the start, and what they may take together.
const CHECKPOINTS: usize = 32;
const CHECKPOINT_BYTES: usize = 128 << 20;

/// The least work between two checkpoints, and how many bytes of one are worth a step more.
const SPACING: u64 = 4096;
const BYTES_FOR_A_STEP: usize = 32;

/// The bytes that are kept of the end of the output.
const OUTPUT_BYTES: usize = 4096;

/// Says, of the work done so far, whether to stop.
pub type GivesUp<'a> = &'a dyn Fn(u64) -> bool;

/// All that there is to a run between two steps.
#[derive(Clone)]
pub struct Moment<'a, D> {
    pub debuggee: D,
    /// The steps taken, with one that failed.
    pub time: u64,
    /// What is still to be read.
    pub input: &'a [u8],
    pub output: Printed,
    pub ending: Option<Result<(), Diagnostic>>,
    /// The line that control has just come to. The return from a call comes to none.
    pub entered: Option<Line>,
    last_line: Option<Line>,
    /// The work at the last checkpoint.
    kept_at: u64,
}

#[derive(Clone, Default)]
pub struct Printed {
    pub bytes: u64,
    pub end: VecDeque<u8>,
}

pub struct Timeline<'a, D> {
    pub now: Moment<'a, D>,
    pub map: CodeMap,
    /// In the order of time, from the start of the run.
    checkpoints: Vec<Moment<'a, D>>,
}

impl<'a, D: Debuggee> Timeline<'a, D> {
    pub fn new(debuggee: D, map: CodeMap, input: &'a str) -> Self {
        let line = map.line(debuggee.point());
        let now = Moment {
            debuggee,
            time: 0,
            input: input.as_bytes(),
            output: Printed::default(),
            ending: None,
            entered: line,
            last_line: line,
            kept_at: 0,
        };
        Self { checkpoints: vec![now.clone()], now, map }
    }

    /// Takes a step of a run that has not ended. If it gives up in a long one, nothing has changed.
    pub fn advance(&mut self, echo: &mut dyn Write, gives_up: GivesUp) -> io::Result<bool> {
        if !self.now.step(&self.map, echo, gives_up)? {
            self.travel(self.now.time, &|_| false)?;
            return Ok(false);
        }
        keep(&mut self.checkpoints, &mut self.now);
        Ok(true)
    }

    /// Goes to a time that the run has reached before. If it gives up, nothing has changed.
    pub fn travel(&mut self, time: u64, gives_up: GivesUp) -> io::Result<bool> {
        let then = self.replay(self.checkpoint(time), time, gives_up, |_| {})?;
        Ok(then.map(|then| self.now = then).is_some())
    }

    /// The time of the last checkpoint that is no later than `time`.
    pub fn checkpoint(&self, time: u64) -> u64 {
        self.last_kept(time).time
    }

    fn last_kept(&self, time: u64) -> &Moment<'a, D> {
        &self.checkpoints[self.checkpoints.partition_point(|kept| kept.time <= time) - 1]
    }

    /// Visits the moments from a checkpoint to a later time, and returns the last.
    pub fn replay(
        &mut self,
        checkpoint: u64,
        time: u64,
        gives_up: GivesUp,
        mut visit: impl FnMut(&Moment<'a, D>),
    ) -> io::Result<Option<Moment<'a, D>>> {
        let mut moment = self.last_kept(checkpoint).clone();
        visit(&moment);
        while moment.time < time {
            if !moment.step(&self.map, &mut io::sink(), gives_up)? {
                return Ok(None);
            }
            keep(&mut self.checkpoints, &mut moment);
            visit(&moment);
        }
        Ok(Some(moment))
    }
}

/// Keeps a copy if one is due, and thins the others so that they lie closest around it.
fn keep<'a, D: Debuggee>(checkpoints: &mut Vec<Moment<'a, D>>, moment: &mut Moment<'a, D>) {
    let (work, bytes) = (moment.debuggee.work(), moment.debuggee.bytes());
    let spacing = SPACING.max((bytes / BYTES_FOR_A_STEP) as u64);
    if work - moment.kept_at < spacing || bytes > CHECKPOINT_BYTES {
        return;
    }
    moment.kept_at = work;
    let Err(place) = checkpoints.binary_search_by_key(&moment.time, |kept| kept.time) else {
        return;
    };
    checkpoints.insert(place, moment.clone());
    let total = |all: &[Moment<D>]| all.iter().map(|kept| kept.debuggee.bytes()).sum::<usize>();
    while checkpoints.len() > 1 + CHECKPOINTS || total(&checkpoints[1..]) > CHECKPOINT_BYTES {
        let worth = |index: usize| {
            let own = checkpoints[index].time;
            let next = checkpoints.get(index + 1).map_or(own.max(moment.time), |next| next.time);
            (next - checkpoints[index - 1].time) as f64 / own.abs_diff(moment.time) as f64
        };
        let least =
            (1..checkpoints.len()).min_by(|&one, &other| worth(one).total_cmp(&worth(other)));
        checkpoints.remove(least.expect("the start alone is within the bounds"));
    }
}

impl<D: Debuggee> Moment<'_, D> {
    /// After it gives up, only the time is of any use.
    fn step(&mut self, map: &CodeMap, echo: &mut dyn Write, gives_up: GivesUp) -> io::Result<bool> {
        if gives_up(self.debuggee.work()) {
            return Ok(false);
        }
        let depth = self.debuggee.callers().len();
        let mut output = Tap::new(&mut self.output, echo, gives_up);
        let input = &mut self.input;
        match self.debuggee.step(&mut Console {
            input,
            output: &mut output,
            trace: None,
            limit: None,
        }) {
            Ok(has_ended) => self.ending = has_ended.then_some(Ok(())),
            Err(_) if output.gave_up => return Ok(false),
            Err(Failure::Program(error)) => self.ending = Some(Err(error)),
            Err(Failure::Stream(error)) => return Err(error),
        }
        self.time += 1;
        let (point, has_returned) = (self.debuggee.point(), self.debuggee.callers().len() < depth);
        let line = map.line(point);
        let is_new = map.starts_line(point) || (line != self.last_line && !has_returned);
        self.entered = line.filter(|_| is_new);
        self.last_line = line.or(self.last_line);
        Ok(true)
    }
}

/// Takes what a step prints, and calls off one that takes too long.
pub struct Tap<'a> {
    printed: &'a mut Printed,
    echo: &'a mut dyn Write,
    gives_up: GivesUp<'a>,
    pub gave_up: bool,
}

impl<'a> Tap<'a> {
    pub fn new(printed: &'a mut Printed, echo: &'a mut dyn Write, gives_up: GivesUp<'a>) -> Self {
        Self { printed, echo, gives_up, gave_up: false }
    }
}

impl Write for Tap<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.echo.write_all(bytes)?;
        let Printed { bytes: count, end } = self.printed;
        *count += bytes.len() as u64;
        end.extend(bytes);
        end.drain(..end.len().saturating_sub(OUTPUT_BYTES));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.echo.flush()
    }
}

impl Output for Tap<'_> {
    fn wants_more(&mut self, steps: u64) -> bool {
        self.gave_up = (self.gives_up)(steps);
        !self.gave_up
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::address::program::Place;
    use crate::address::syntax::{self, Spelling};
    use crate::base::diagnostics::Sources;
    use crate::tools::debug::Interpreted;

    #[test]
    fn any_moment_of_a_long_run_comes_back_from_a_bounded_number_of_copies() {
        const STEPS: u64 = 900_000;
        let (text, mut sources) = ("'i = 0\nm … 'i + 1 ⇒ i; m\n", Sources::default());
        let program = syntax::read(text, sources.add("count.adr", text).span).unwrap();
        let counter = Place { sequence: program.names.find("i"), offset: 0 };
        let debuggee = Interpreted::new(&program, Spelling::Book).unwrap();
        let map = debuggee.code_map(&sources);
        let mut timeline = Timeline::new(debuggee, map, "");
        for _ in 0..STEPS {
            assert!(timeline.advance(&mut io::sink(), &|_| false).unwrap());
        }
        assert_eq!(timeline.checkpoints.len(), 1 + CHECKPOINTS);
        assert!(STEPS - timeline.checkpoint(STEPS) < STEPS / CHECKPOINTS as u64);
        for time in [STEPS - 1, 1, STEPS / 2, 0, 77_777] {
            assert!(timeline.travel(time, &|_| false).unwrap());
            let count = timeline.now.debuggee.contents(counter).and_then(|value| value.as_whole());
            assert_eq!(count, Some(time.div_ceil(2) as i64));
            assert!(timeline.checkpoints.len() <= 1 + CHECKPOINTS);
        }
    }
}
