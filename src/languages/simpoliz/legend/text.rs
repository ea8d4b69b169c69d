//! A legend as lines of text: a keyword, then fields parted by spaces, with free text last.

use std::fmt;

use super::{Cells, Format, Legend, Print, Row};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::targets::legend::text::{Fields, MANNERS, Parsed, expected, parse_run, show_run, word};

const ANNOUNCEMENT: &str = "legend";

/// It changes whenever an older reader would misread a newer legend.
const VERSION: u32 = 1;

const FORMATS: [(&str, Format); 2] = [("number", Format::Number), ("symbol", Format::Symbol)];

/// Whether the text after `END` is a legend, and not the remarks of a program's author.
pub fn is_announced_by(appendix: &str) -> bool {
    let mut words = appendix.trim_start().lines().next().unwrap_or_default().split_whitespace();
    matches!((words.next(), words.next(), words.next()),
        (Some(ANNOUNCEMENT), Some(version), None) if version.bytes().all(|b| b.is_ascii_digit()))
}

impl fmt::Display for Legend {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{ANNOUNCEMENT} {VERSION}")?;
        self.notes.iter().try_for_each(|note| writeln!(out, "note {}", note.replace('\n', " ")))?;
        self.digits.iter().try_for_each(|digits| writeln!(out, "digits {digits}"))?;
        self.tape.iter().try_for_each(|line| writeln!(out, "tape {line}"))?;
        for &Print { letter, columns, format, manner } in &self.prints {
            let (format, manner) = (word(&FORMATS, format), word(&MANNERS, manner));
            writeln!(out, "print {letter} {columns} {format} {manner}")?;
        }
        for (range, own, text) in &self.symbols {
            writeln!(out, "symbol {} {own} {text}", show_run(range))?;
        }
        for Row { caption, format, name, cells } in &self.rows {
            let format = word(&FORMATS, *format);
            match cells {
                Cells::At(runs) => {
                    let runs = runs.iter().map(show_run).collect::<Vec<_>>().join(",");
                    writeln!(out, "result {format} {name} ({runs}) {caption}")?;
                }
                Cells::UpTo { first, mark } => {
                    writeln!(out, "growing {format} {name} {first} {mark} {caption}")?;
                }
            }
        }
        if !self.joined.is_empty() {
            writeln!(out, "joined {}", self.joined.join(" "))?;
        }
        self.failures
            .iter()
            .try_for_each(|(cell, code, why)| writeln!(out, "failure {cell} {code} {why}"))
    }
}

impl Legend {
    /// Reads a text that lies at `span`. `has_cell` tells whether the program has such an element.
    pub fn read(
        text: &str,
        span: Span,
        has_cell: &dyn Fn(&str, usize) -> bool,
    ) -> Result<Self, Diagnostic> {
        let (mut legend, mut start) = (Self::default(), 0);
        for line in text.split_inclusive('\n') {
            let place = span.part(start..start + line.trim_end().len());
            start += line.len();
            if !line.trim().is_empty() {
                let line = line.trim().replace(char::is_whitespace, " ");
                let read = legend.read_line(&mut Fields(&line), has_cell);
                read.map_err(|message| Diagnostic::error(place, message))?;
            }
        }
        Ok(legend)
    }

    fn read_line(&mut self, fields: &mut Fields, has_cell: &dyn Fn(&str, usize) -> bool) -> Parsed {
        let cell = |name: &str, element: usize| match has_cell(name, element) {
            true => Ok(name.to_owned()),
            false => {
                Err(format!("the program has no element {element} of `{}`", name.escape_debug()))
            }
        };
        match fields.next("a keyword")? {
            ANNOUNCEMENT => match fields.number::<u32>("a version")? {
                VERSION => {}
                other => {
                    return Err(format!(
                        "the legend has version {other}; this adres reads {VERSION}"
                    ));
                }
            },
            "note" => self.notes.push(std::mem::take(&mut fields.0).to_owned()),
            "tape" => self.tape.push(std::mem::take(&mut fields.0).to_owned()),
            "digits" => match fields.number("a number of digits")? {
                digits @ 1..=17 => self.digits = Some(digits),
                digits => return Err(format!("a real cannot have {digits} digits")),
            },
            "print" => self.prints.push(Print {
                letter: fields.number("a letter")?,
                columns: fields.number("a number of columns")?,
                format: fields.one_of(&FORMATS)?,
                manner: fields.one_of(&MANNERS)?,
            }),
            "symbol" => {
                let range = parse_run(fields.next("a range")?)?;
                self.symbols.push((range, fields.number("a value")?, fields.rest()?));
            }
            keyword @ ("result" | "growing") => {
                let (format, name) = (fields.one_of(&FORMATS)?, fields.next("an identifier")?);
                let (cells, last) = if keyword == "result" {
                    let runs = fields.runs()?;
                    let last = runs.iter().map(|run| *run.end()).max().unwrap_or(0);
                    (Cells::At(runs), last)
                } else {
                    let first = fields.number("an index")?;
                    (Cells::UpTo { first, mark: cell(fields.next("an identifier")?, 0)? }, first)
                };
                self.rows.push(Row {
                    format,
                    name: cell(name, last)?,
                    cells,
                    caption: fields.rest()?,
                });
            }
            "joined" => {
                for name in std::mem::take(&mut fields.0).split_whitespace() {
                    self.joined.push(cell(name, 0)?);
                }
            }
            "failure" => {
                let name = cell(fields.next("an identifier")?, 0)?;
                self.failures.push((name, fields.number("a code")?, fields.rest()?));
            }
            other => return Err(expected("a keyword of the legend", other)),
        }
        if fields.0.is_empty() { Ok(()) } else { Err(expected("the end of the line", fields.0)) }
    }
}
