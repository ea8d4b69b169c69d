//! Runs a program on its legend's tape, and shows its output as the legend says.

use std::io::{self, Write};

use super::{Cells, Legend, Print, Row, lower};
use crate::address::program::{Number, Program};
use crate::base::console::{Console, Failure, Output};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::Given;
use crate::languages::simpoliz::Simpoliz;
use crate::languages::simpoliz::machine::Machine;
use crate::languages::simpoliz::word::Word;

/// A legend in its file.
pub struct Annotation {
    legend: Legend,
    /// The legend's first line.
    span: Span,
}

impl Annotation {
    pub fn read(program: &Simpoliz, given: &Given) -> Result<Self, Diagnostic> {
        let tables = given.tables.iter().map(|table| &table.1);
        if let Some((_, span)) = given.settings.iter().chain(tables).next() {
            return Err(Diagnostic::error(
                *span,
                "a generated program reads its data from its tape",
            )
            .with_help("give other data to its source, and translate that again"));
        }
        let ((text, span), machine) = (&program.appendix, program.machine());
        let legend = Legend::read(text, *span, &|name, index| machine.cell(name, index).is_some())?;
        let start = text.len() - text.trim_start().len();
        let span = span.part(start..start + text[start..].lines().next().map_or(0, str::len));
        Ok(Self { legend, span })
    }

    pub fn lower(&self, program: &Simpoliz) -> Result<Program, Diagnostic> {
        lower::program(program, &self.legend).map_err(|why| {
            let message = format!("the program is not translated with its legend: {why}");
            Diagnostic::error(self.span, message)
                .with_help("remove the legend, and give its tape with `--input`")
        })
    }

    /// The first stop ends the run, and shows the results.
    pub fn run(&self, machine: &mut Machine, console: &mut Console) -> Result<(), Failure> {
        let Self { legend, span } = self;
        let tape = legend.tape.join("\n");
        let mut paper = Paper { legend, output: console.output, record: None, fault: None };
        let trace = console.trace.as_mut().map(|trace| &mut **trace as _);
        let (input, limit) = (&mut tape.as_bytes(), console.limit);
        let halt = machine.run(&mut Console { input, output: &mut paper, trace, limit });
        if let Some(message) = paper.fault {
            return Err(Diagnostic::error(*span, message).into());
        }
        halt?;
        let cut_short = paper.record.map(|_| "the last number is shorter than the legend says");
        let has_failed = |(cell, code, _): &&(String, i64, String)| {
            machine.cell(cell, 0).and_then(Word::integer) == Some(*code)
        };
        if let Some(why) = legend.failures.iter().find(has_failed).map(|one| &*one.2).or(cut_short)
        {
            return Err(Diagnostic::error(*span, why).into());
        }
        console.output.start_results();
        for row in &legend.rows {
            let values = self.values(row, machine).map_err(|why| Diagnostic::error(*span, why))?;
            writeln!(console.output, "{}", format!("{} = {values}", row.caption).trim_end())?;
        }
        Ok(())
    }

    fn values(&self, row: &Row<String>, machine: &Machine) -> Result<String, String> {
        let number = |name: &str, index| match machine.cell(name, index) {
            Some(Word::Integer(whole)) => Ok(Number::Whole(whole)),
            Some(Word::Real(real)) => Ok(Number::Real(real)),
            _ => Err(format!("the legend expects a number in element {index} of `{name}`")),
        };
        let runs = match &row.cells {
            Cells::At(runs) => runs.clone(),
            Cells::UpTo { first, mark } => {
                vec![*first..=(number(mark, 0)?.as_f64() as usize).max(*first)]
            }
        };
        let show = |index| Ok(self.legend.show(number(&row.name, index)?, row.format));
        Ok(runs.into_iter().flatten().map(show).collect::<Result<Vec<_>, String>>()?.join(", "))
    }
}

/// Decodes what the typewriter prints, as it comes.
struct Paper<'a> {
    legend: &'a Legend,
    output: &'a mut dyn Output,
    /// The way to print that the last letter named, and the columns so far.
    record: Option<(Print, String)>,
    fault: Option<String>,
}

impl Paper<'_> {
    /// The text, perhaps none yet, for one more character. An error is a message.
    fn decode(&mut self, sign: char) -> Result<Option<String>, String> {
        let Some((way, field)) = &mut self.record else {
            let way = self.legend.prints.iter().find(|way| way.letter == sign);
            let unknown = || format!("the legend does not explain the printed {sign:?}");
            self.record = Some((*way.ok_or_else(unknown)?, String::new()));
            return Ok(None);
        };
        field.push(sign);
        if field.len() < way.columns {
            return Ok(None);
        }
        let digits = field.trim();
        let real = || digits.parse().ok().filter(|real: &f64| real.is_finite()).map(Number::Real);
        let number = digits.parse().ok().map(Number::Whole).or_else(real).ok_or_else(|| {
            format!("the legend expects a number, and the typewriter shows {digits:?}")
        })?;
        let text = way.manner.frame(self.legend.show(number, way.format));
        self.record = None;
        text.map(Some)
    }
}

impl Write for Paper<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for &byte in bytes {
            match self.decode(byte.into()) {
                Ok(None) => {}
                Ok(Some(text)) => self.output.write_all(text.as_bytes())?,
                Err(message) => return Err(io::Error::other(self.fault.insert(message).clone())),
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

impl Output for Paper<'_> {
    fn wants_more(&mut self, steps: u64) -> bool {
        self.output.wants_more(steps)
    }
}
