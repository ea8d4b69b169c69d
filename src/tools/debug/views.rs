//! The commands that only show where a run stands.

use std::io::Write;

use super::code_map::{Line, Site, visible};
use super::{Command, Debuggee, Debugger, Done, Point};
use crate::address::program::Place;
use crate::interpreter::Stepper;

/// The lines or instructions that `list` shows on either side.
const REACH: usize = 4;

/// The most calls in a backtrace, and the most cells that are shown of a sequence.
const CALLS: usize = 20;
const CELLS: usize = 20;

impl<D: Debuggee> Debugger<'_, D> {
    /// The steps taken and the source line, and below them the next step if the line is not that.
    pub(super) fn show_position(&self, out: &mut dyn Write) -> Done {
        let (now, map) = (&self.timeline.now, &self.timeline.map);
        write!(out, "[{}] ", now.time)?;
        let instruction = now.debuggee.instruction(now.debuggee.point());
        let (what, instruction) = match (&now.ending, instruction) {
            (Some(Ok(())), _) => return Ok(writeln!(out, "the run has ended")?),
            (Some(Err(_)), None) => return Ok(writeln!(out, "the run has failed at its end")?),
            (None, None) => return Ok(writeln!(out, "only the results are left")?),
            (Some(Err(_)), Some(instruction)) => ("failed", instruction),
            (None, Some(instruction)) => ("next", instruction),
        };
        if let Some(line) = self.line() {
            let text = map.text(line);
            writeln!(out, "{}  {}", map.name(line), visible(text.trim()))?;
            if now.ending.is_none() && bare(text).eq(bare(&instruction)) {
                return Ok(());
            }
            write!(out, "    ")?;
        }
        Ok(writeln!(out, "{what}: {}", visible(&instruction))?)
    }

    /// In a routine that has no text, that of the call.
    fn line(&self) -> Option<Line> {
        self.frames().find_map(|point| self.timeline.map.line(point))
    }

    fn frames(&self) -> impl Iterator<Item = Point> {
        std::iter::once(self.debuggee().point()).chain(self.debuggee().callers())
    }

    pub(super) fn list(&self, command: &Command, out: &mut dyn Write) -> Done {
        let (map, here) = (&self.timeline.map, self.debuggee().point());
        let (line, point) = match command.argument.as_str() {
            "" => (self.line(), here),
            _ => match map.site(command, D::IS_MACHINE)? {
                Site::Line(line) => (Some(line), here),
                Site::Points(points) => (map.line(points[0]), points[0]),
            },
        };
        let mark = |is_here| if is_here { '>' } else { ' ' };
        if let Some(line) = line {
            for line in map.around(line, REACH) {
                let (mark, text) = (mark(Some(line) == self.line()), visible(map.text(line)));
                writeln!(out, "{}", format!("{mark}{:>4}  {text}", line.number).trim_end())?;
            }
        } else {
            for point in point.saturating_sub(REACH)..=point.saturating_add(REACH) {
                if let Some(instruction) = self.debuggee().instruction(point) {
                    writeln!(out, "{} {}", mark(point == here), visible(&instruction))?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn backtrace(&self, out: &mut dyn Write) -> Done {
        let map = &self.timeline.map;
        for (depth, point) in self.frames().take(CALLS).enumerate() {
            let Some(instruction) = self.debuggee().instruction(point) else {
                return self.show_position(out);
            };
            let line = map.line(point).map(|line| map.name(line) + "  ").unwrap_or_default();
            writeln!(out, "#{depth} {line}{}", visible(&instruction))?;
        }
        if let more @ 1.. = (1 + self.debuggee().callers().len()).saturating_sub(CALLS) {
            writeln!(out, "and {more} more")?;
        }
        Ok(())
    }

    pub(super) fn show_registers(&self, out: &mut dyn Write) -> Done {
        Ok(self.debuggee().registers().iter().try_for_each(|line| writeln!(out, "{line}"))?)
    }

    pub(super) fn examine(&self, command: &Command, out: &mut dyn Write) -> Done {
        let text = command.argument.as_str();
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        let end = |text| {
            let address = command.address(text, D::IS_MACHINE)?;
            let missing = || command.error(format!("the machine has no cell {address:04o}"));
            self.debuggee().examine(address).map(|_| address).ok_or_else(missing)
        };
        let addresses = end(first)?..=end(last)?;
        if addresses.is_empty() {
            return Err(command.error("the first address is past the last").into());
        }
        let mut lines = addresses.filter_map(|address| self.debuggee().examine(address));
        Ok(lines.try_for_each(|line| writeln!(out, "{line}"))?)
    }

    pub(super) fn info(&mut self, command: &Command, out: &mut dyn Write) -> Done {
        let is = |topics: &[&str]| topics.iter().any(|topic| topic.starts_with(&command.argument));
        let now = &mut self.timeline.now;
        if is(&["breakpoints", "watchpoints", "watches"]) {
            self.stops.list(out)
        } else if is(&["registers", "parameters", "locals", "args"]) {
            self.show_registers(out)
        } else if is(&["cells"]) {
            now.debuggee.with_memory(|memory| show_cells(memory, D::IS_MACHINE, out))
        } else if is(&["input"]) && D::IS_MACHINE {
            Err(command.error("a machine's input is a part of its image").into())
        } else if is(&["input"]) {
            let rest = String::from_utf8_lossy(now.input).replace('\n', "⏎");
            let text = format!("bytes left to read: {}\n{}", now.input.len(), visible(&rest));
            Ok(writeln!(out, "{}", text.trim_end())?)
        } else if is(&["output"]) {
            let end = String::from_utf8_lossy(now.output.end.make_contiguous());
            let cut = if now.output.bytes > end.len() as u64 { "…" } else { "" };
            let text = format!("bytes printed: {}\n{cut}{end}", now.output.bytes);
            Ok(writeln!(out, "{}", text.strip_suffix('\n').unwrap_or(&text))?)
        } else {
            let help = "the topics are `breakpoints`, `cells`, `registers`, `input` and `output`";
            Err(command.error("there is no such topic").with_help(help).into())
        }
    }
}

/// A text without its spaces, and with one spelling of the commonest signs.
fn bare(text: &str) -> impl Iterator<Item = char> {
    let text = text.replace("=>", "⇒").replace("->", "→").replace("print", "Пч").replace('*', "×");
    text.chars().filter(|c| !c.is_whitespace()).collect::<Vec<_>>().into_iter()
}

/// Neighbouring cells share a line, as in a header. A machine's own addresses are for `examine`.
fn show_cells(memory: &Stepper, only_named: bool, out: &mut dyn Write) -> Done {
    let symbols = memory.symbols();
    let mut cells =
        memory.cells().filter(|cell| cell.0.sequence.is_some() || !only_named).peekable();
    if cells.peek().is_none() {
        writeln!(out, "no cell is known to hold anything")?;
    }
    while let Some(&(Place { sequence, .. }, _)) = cells.peek() {
        let mut own = std::iter::from_fn(|| cells.next_if(|cell| cell.0.sequence == sequence));
        let mut next = None;
        for (place, value) in own.by_ref().take(CELLS) {
            match next.replace(place.after(1)) {
                Some(expected) if expected == place => write!(out, ", ")?,
                Some(_) => write!(out, "\n'{} = ", place.show(symbols))?,
                None => write!(out, "'{} = ", place.show(symbols))?,
            }
            write!(out, "{}", symbols.show(value))?;
        }
        match own.count() {
            0 => writeln!(out)?,
            more => writeln!(out, "  [and {more} more]")?,
        }
    }
    Ok(())
}
