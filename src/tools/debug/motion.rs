//! The commands that move a run, forwards and back.

use std::io::Write;
use std::sync::atomic::Ordering;

use super::timeline::Moment;
use super::{Command, Debuggee, Debugger, Done, Patience, Trouble};
use crate::base::diagnostics::{Diagnostic, Sources, Span};

impl Patience<'_> {
    pub(super) fn is_interrupted(self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    /// Whether to stop after so much work in one command.
    pub(super) fn is_spent(self, work: u64) -> bool {
        self.is_interrupted() || self.limit.is_some_and(|limit| work >= limit)
    }
}

impl<D: Debuggee> Debugger<'_, D> {
    pub(super) fn step(&mut self, count: u64, out: &mut dyn Write, sources: &mut Sources) -> Done {
        let start = self.timeline.now.time;
        self.run_until(|now| now.time - start == count, out, sources)
    }

    pub(super) fn next(&mut self, count: u64, out: &mut dyn Write, sources: &mut Sources) -> Done {
        if !self.timeline.map.has_source() {
            return self.step(count, out, sources);
        }
        let (mut depth, mut left) = (self.debuggee().callers().len(), count);
        let has_arrived = |now: &Moment<D>| {
            let pending = now.debuggee.callers().len();
            if pending < depth || (pending == depth && now.entered.is_some()) {
                (depth, left) = (pending, left - 1);
            }
            left == 0
        };
        self.run_until(has_arrived, out, sources)
    }

    pub(super) fn finish(
        &mut self,
        command: &Command,
        out: &mut dyn Write,
        sources: &mut Sources,
    ) -> Done {
        let depth = self.debuggee().callers().len();
        match depth {
            0 => Err(command.error("no call is known to be pending").into()),
            _ => self.run_until(|now| now.debuggee.callers().len() < depth, out, sources),
        }
    }

    pub(super) fn go_on(&mut self, out: &mut dyn Write, sources: &mut Sources) -> Done {
        self.run_until(|_| false, out, sources)
    }

    /// Takes at least one step, and stops early for a breakpoint, a watch or the end.
    fn run_until(
        &mut self,
        mut has_arrived: impl FnMut(&Moment<D>) -> bool,
        out: &mut dyn Write,
        sources: &mut Sources,
    ) -> Done {
        if self.timeline.now.ending.is_some() {
            return self.show_position(out);
        }
        let (patience, start) = (self.patience, self.debuggee().work());
        let printed = self.timeline.now.output.bytes;
        self.stops.look(&self.timeline.now.debuggee);
        let reasons = loop {
            if !self.timeline.advance(out, &|work| patience.is_spent(work - start))? {
                break None;
            }
            let now = &self.timeline.now;
            let mut reasons = self.stops.changes(&now.debuggee);
            reasons.append(&mut self.stops.reached(now));
            if !reasons.is_empty() || now.ending.is_some() || has_arrived(now) {
                break Some(reasons);
            }
        };
        let output = &self.timeline.now.output;
        if output.bytes > printed && output.end.back() != Some(&b'\n') {
            writeln!(out)?;
        }
        self.arrive(reasons.as_deref().unwrap_or_default(), out)?;
        match (reasons, &self.timeline.now.ending) {
            (None, _) if patience.is_interrupted() => Err(Trouble::Interrupted),
            (None, _) => Err(Trouble::Run(out_of_steps(patience))),
            (_, Some(Err(error))) => {
                Err(Trouble::Run(self.debuggee().locate(error.clone(), sources)))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn back(&mut self, count: u64, out: &mut dyn Write) -> Done {
        self.travel(self.timeline.now.time.saturating_sub(count))?;
        self.show_position(out)
    }

    pub(super) fn restart(&mut self) -> Done {
        self.travel(0)
    }

    /// Searches the past a stretch at a time, from the latest. It stops before a watched change.
    pub(super) fn go_back(&mut self, out: &mut dyn Write) -> Done {
        let (patience, stops) = (self.patience, &mut self.stops);
        let (mut end, mut found) = (self.timeline.now.time, None);
        while end > 0 && found.is_none() {
            let start = self.timeline.checkpoint(end - 1);
            let mut note = |time, reasons: Vec<String>| {
                if time < end && !reasons.is_empty() {
                    found = Some((time, reasons));
                }
            };
            let visit = |moment: &Moment<D>| {
                if moment.time == start {
                    stops.look(&moment.debuggee);
                } else {
                    note(moment.time - 1, stops.changes(&moment.debuggee));
                }
                note(moment.time, stops.reached(moment));
            };
            let last = self.timeline.replay(start, end, &|_| patience.is_interrupted(), visit)?;
            last.ok_or(Trouble::Interrupted)?;
            end = start;
        }
        let (time, reasons) = found.unwrap_or_default();
        self.travel(time)?;
        self.arrive(&reasons, out)
    }

    fn travel(&mut self, time: u64) -> Done {
        let patience = self.patience;
        let has_arrived = self.timeline.travel(time, &|_| patience.is_interrupted())?;
        if has_arrived { Ok(()) } else { Err(Trouble::Interrupted) }
    }

    fn arrive(&self, reasons: &[String], out: &mut dyn Write) -> Done {
        reasons.iter().try_for_each(|reason| writeln!(out, "{reason}"))?;
        self.show_position(out)
    }
}

pub fn out_of_steps(patience: Patience) -> Diagnostic {
    let limit = patience.limit.unwrap_or(u64::MAX);
    Diagnostic::error(Span::NONE, format!("the command has not ended after {limit} steps"))
        .with_help("raise `--limit`")
}
