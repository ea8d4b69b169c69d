//! A legend as lines of text: a keyword, then fields parted by spaces, with free text last.

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::{Cells, Format, Legend, Manner, Row};
use crate::passes::code::Reals;
use crate::passes::code::Representation::{Real, Whole};

/// It changes whenever an older reader would misread a newer legend.
const VERSION: u32 = 1;

pub const FORMATS: [(&str, Format); 4] = [
    ("whole", Format { representation: Whole, symbols: false }),
    ("real", Format { representation: Real, symbols: false }),
    ("whole-or-symbol", Format { representation: Whole, symbols: true }),
    ("real-or-symbol", Format { representation: Real, symbols: true }),
];

const REALS: [(&str, Reals); 2] = [("mantissa", Reals::Float), ("fraction", Reals::Fixed)];

pub const MANNERS: [(&str, Manner); 3] =
    [("line", Manner::Line), ("text", Manner::Text), ("character", Manner::Character)];

/// A fault in the text of a legend.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Malformed {
    /// Which of the lines given, from 0.
    pub line: usize,
    pub message: String,
}

pub type Parsed<T = ()> = Result<T, String>;

impl Legend {
    /// Plain lines for the comments of an image. They hold no control characters.
    pub fn lines(&self) -> Vec<String> {
        let reals = format!("{} {}", word(&REALS, self.reals), self.mantissa_bits);
        let mut lines = vec![format!("version {VERSION}"), reals];
        lines.extend(self.prints_decimal.then(|| "decimal".to_owned()));
        for (code, &(format, manner)) in self.prints.iter().enumerate() {
            lines.push(format!(
                "print {code} {} {}",
                word(&FORMATS, format),
                word(&MANNERS, manner)
            ));
        }
        lines.extend(self.symbol_range.iter().map(|range| format!("symbols {}", show_run(range))));
        lines.extend(self.symbols.iter().map(|(value, text)| format!("symbol {value} {text}")));
        for Row { caption, format, cells } in &self.rows {
            let format = word(&FORMATS, *format);
            lines.push(match cells {
                Cells::At(runs) => {
                    let runs = runs.iter().map(show_run).collect::<Vec<_>>().join(",");
                    format!("result {format} ({runs}) {caption}")
                }
                Cells::Reached { first, mark, origin } => {
                    format!("growing {format} {first} {origin} {mark} {caption}")
                }
            });
        }
        lines
    }

    /// Reads back what [`Self::lines`] gave, and no other lines.
    pub fn parse<'a>(lines: impl IntoIterator<Item = &'a str>) -> Result<Self, Malformed> {
        let mut legend = Self::default();
        let mut count = 0;
        for (line, text) in lines.into_iter().enumerate() {
            let parsed = legend.parse_line(line, &mut Fields(text.trim()));
            parsed.map_err(|message| Malformed { line, message })?;
            count += 1;
        }
        if count < 2 {
            let message = "the legend lacks its `version` and `mantissa` lines".to_owned();
            return Err(Malformed { line: 0, message });
        }
        Ok(legend)
    }

    fn parse_line(&mut self, line: usize, fields: &mut Fields) -> Parsed {
        match (line, fields.next("a keyword")?) {
            (0, "version") => match fields.number::<u32>("a version")? {
                VERSION => {}
                other => {
                    return Err(format!(
                        "the legend has version {other}; this adres reads {VERSION}"
                    ));
                }
            },
            (1, keyword @ ("mantissa" | "fraction")) => {
                self.reals = Fields(keyword).one_of(&REALS)?;
                match fields.number("a number of bits")? {
                    bits @ 1..=f64::MANTISSA_DIGITS => self.mantissa_bits = bits,
                    bits => return Err(format!("a {keyword} cannot have {bits} bits")),
                }
            }
            (0 | 1, _) => return Err("a legend starts with `version` and `mantissa`".to_owned()),
            (_, "decimal") => self.prints_decimal = true,
            (_, "print") => {
                if fields.number::<usize>("a code")? != self.prints.len() {
                    return Err(format!("the next `print` has the code {}", self.prints.len()));
                }
                self.prints.push((fields.one_of(&FORMATS)?, fields.one_of(&MANNERS)?));
            }
            (_, "symbols") => self.symbol_range = Some(parse_run(fields.next("a range")?)?),
            (_, "symbol") => self.symbols.push((fields.number("a value")?, fields.rest()?)),
            (_, keyword @ ("result" | "growing")) => {
                let format = fields.one_of(&FORMATS)?;
                let cells = if keyword == "result" {
                    Cells::At(fields.runs()?)
                } else {
                    fields.reached()?
                };
                self.rows.push(Row { format, cells, caption: fields.rest()? });
            }
            (_, other) => return Err(expected("a keyword of the legend", other)),
        }
        if fields.0.is_empty() { Ok(()) } else { Err(expected("the end of the line", fields.0)) }
    }
}

pub fn word<T: PartialEq>(table: &[(&'static str, T)], value: T) -> &'static str {
    table.iter().find(|entry| entry.1 == value).map_or("", |entry| entry.0)
}

pub fn show_run<T: std::fmt::Display + PartialEq>(run: &RangeInclusive<T>) -> String {
    let (first, last) = (run.start(), run.end());
    if first == last { first.to_string() } else { format!("{first}..{last}") }
}

pub fn parse_run<T: FromStr + PartialOrd>(text: &str) -> Parsed<RangeInclusive<T>> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match (first.parse(), last.parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err(expected("a number or a range such as `3..7`", text)),
    }
}

pub fn expected(what: &str, found: &str) -> String {
    match found {
        "" => format!("expected {what}"),
        _ => format!("expected {what}, found `{}`", found.escape_debug()),
    }
}

/// What is left of a line.
pub struct Fields<'a>(pub &'a str);

impl<'a> Fields<'a> {
    pub fn next(&mut self, what: &str) -> Parsed<&'a str> {
        let (field, rest) = self.0.split_once(' ').unwrap_or((self.0, ""));
        self.0 = rest.trim_start();
        if field.is_empty() { Err(expected(what, "")) } else { Ok(field) }
    }

    pub fn number<T: FromStr>(&mut self, what: &str) -> Parsed<T> {
        let field = self.next(what)?;
        field.parse().map_err(|_| expected(what, field))
    }

    pub fn one_of<T: Copy>(&mut self, table: &[(&str, T)]) -> Parsed<T> {
        let words: Vec<_> = table.iter().map(|entry| entry.0).collect();
        let what = format!("one of `{}`", words.join("`, `"));
        let field = self.next(&what)?;
        let entry = table.iter().find(|entry| entry.0 == field);
        entry.map(|entry| entry.1).ok_or_else(|| expected(&what, field))
    }

    pub fn runs(&mut self) -> Parsed<Vec<RangeInclusive<usize>>> {
        const WHAT: &str = "cells in brackets";
        let field = self.next(WHAT)?;
        let runs = field.strip_prefix('(').and_then(|runs| runs.strip_suffix(')'));
        let runs = runs.ok_or_else(|| expected(WHAT, field))?.split_terminator(',');
        runs.map(parse_run).collect()
    }

    fn reached(&mut self) -> Parsed<Cells> {
        let (first, origin) = (self.number("a cell")?, self.number("an address")?);
        Ok(Cells::Reached { first, origin, mark: self.number("a cell")? })
    }

    pub fn rest(&mut self) -> Parsed<String> {
        match std::mem::take(&mut self.0) {
            text if text.is_empty() || text.contains(char::is_control) => {
                Err(expected("a name", text))
            }
            text => Ok(text.to_owned()),
        }
    }
}
