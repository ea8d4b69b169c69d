//! Breakpoints and watches.

use std::io::Write;

use super::code_map::Site;
use super::timeline::Moment;
use super::{Command, Debuggee, Debugger, Done};
use crate::address::program::Place;

pub struct Stops<D: Debuggee> {
    stops: Vec<Stop<D::Contents>>,
    last_number: usize,
}

struct Stop<Contents> {
    number: usize,
    /// The place or the cell.
    caption: String,
    kind: Kind<Contents>,
}

enum Kind<Contents> {
    Break(Site),
    /// With what the cell held when it was last looked at.
    Watch(Place, Option<Contents>),
}

impl<D: Debuggee> Default for Stops<D> {
    fn default() -> Self {
        Self { stops: Vec::new(), last_number: 0 }
    }
}

impl<D: Debuggee> Stops<D> {
    fn add(&mut self, caption: String, kind: Kind<D::Contents>, out: &mut dyn Write) -> Done {
        self.last_number += 1;
        let stop = Stop { number: self.last_number, caption, kind };
        stop.describe(out)?;
        self.stops.push(stop);
        Ok(())
    }

    pub fn delete(&mut self, command: &Command) -> Done {
        let known = |word: &str| {
            let number = word.parse().ok().filter(|&n| self.stops.iter().any(|s| s.number == n));
            number.ok_or_else(|| command.error(format!("there is no breakpoint or watch `{word}`")))
        };
        let numbers = command.argument.split_whitespace().map(known);
        let numbers = numbers.collect::<Result<Vec<usize>, _>>()?;
        self.stops.retain(|stop| !numbers.is_empty() && !numbers.contains(&stop.number));
        Ok(())
    }

    pub fn list(&self, out: &mut dyn Write) -> Done {
        if self.stops.is_empty() {
            writeln!(out, "no breakpoints or watches")?;
        }
        self.stops.iter().try_for_each(|stop| stop.describe(out))
    }

    /// A line for each breakpoint at which a moment stands.
    pub fn reached(&self, moment: &Moment<D>) -> Vec<String> {
        let is_reached = |stop: &&Stop<_>| match &stop.kind {
            Kind::Break(Site::Points(points)) => points.contains(&moment.debuggee.point()),
            Kind::Break(Site::Line(line)) => moment.entered == Some(*line),
            Kind::Watch(..) => false,
        };
        let reached = self.stops.iter().filter(is_reached).filter(|_| moment.ending.is_none());
        reached.map(|stop| format!("breakpoint {}", stop.number)).collect()
    }

    /// Takes the watched cells as they are, after a leap in time.
    pub fn look(&mut self, debuggee: &D) {
        for stop in &mut self.stops {
            if let Kind::Watch(cell, seen) = &mut stop.kind {
                *seen = debuggee.contents(*cell);
            }
        }
    }

    /// A line for each watched cell that the last step changed.
    pub fn changes(&mut self, debuggee: &D) -> Vec<String> {
        let mut changes = Vec::new();
        for Stop { number, caption, kind } in &mut self.stops {
            let Kind::Watch(cell, seen) = kind else { continue };
            let new = debuggee.contents(*cell);
            let old = std::mem::replace(seen, new);
            if old != new {
                let [old, new] = [old, new].map(|held| {
                    held.map_or_else(|| "unset".to_owned(), |held| debuggee.show(*cell, held))
                });
                // A program cannot tell a whole number from an equal real.
                let change = format!("watch {number}: {caption} goes from {old} to {new}");
                changes.extend((old != new).then_some(change));
            }
        }
        changes
    }
}

impl<Contents> Stop<Contents> {
    fn describe(&self, out: &mut dyn Write) -> Done {
        let Self { number, caption, kind } = self;
        Ok(match kind {
            Kind::Break(_) => writeln!(out, "breakpoint {number} at {caption}"),
            Kind::Watch(..) => writeln!(out, "watch {number} on {caption}"),
        }?)
    }
}

impl<D: Debuggee> Debugger<'_, D> {
    pub(super) fn add_breakpoint(&mut self, command: &Command, out: &mut dyn Write) -> Done {
        let map = &self.timeline.map;
        let site = match command.argument.as_str() {
            "" if self.debuggee().instruction(self.debuggee().point()).is_none() => {
                return Err(command.error("the run has ended, so name a place").into());
            }
            "" => Site::Points(vec![self.debuggee().point()]),
            _ => map.site(command, D::IS_MACHINE)?,
        };
        let caption = match &site {
            Site::Line(line) => map.name(*line),
            Site::Points(points) => match (D::IS_MACHINE, map.line(points[0])) {
                (true, Some(line)) => format!("{:04o}, {}", points[0], map.name(line)),
                (true, None) => format!("{:04o}", points[0]),
                (false, Some(line)) => map.name(line),
                (false, None) => self.debuggee().instruction(points[0]).unwrap_or_default(),
            },
        };
        self.stops.add(caption, Kind::Break(site), out)
    }

    pub(super) fn add_watch(&mut self, command: &Command, out: &mut dyn Write) -> Done {
        // No line can be meant here, so a machine's cell is octal as in `examine`.
        let is_number = command.argument.bytes().all(|digit| digit.is_ascii_digit());
        let (cell, caption) = if command.names_address() || (D::IS_MACHINE && is_number) {
            let address = command.address(&command.argument, D::IS_MACHINE)?;
            (Place { sequence: None, offset: address.into() }, String::new())
        } else {
            self.cell(command)?
        };
        let is_address = D::IS_MACHINE && cell.sequence.is_none();
        let caption = if is_address { format!("{:04o}", cell.offset) } else { caption };
        if D::IS_MACHINE && self.debuggee().contents(cell).is_none() {
            return Err(command.error(format!("the machine has no cell {caption}")).into());
        }
        self.stops.add(caption, Kind::Watch(cell, None), out)
    }
}
