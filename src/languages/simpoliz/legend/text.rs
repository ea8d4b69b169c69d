//! A legend as lines of text: a keyword, then fields parted by spaces, with free text last.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use pest_derive::Parser;

use super::{Cells, Format, Legend, Print, Row};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::parsing::{self, Grammar};
use crate::passes::code::legend::text::{MANNERS, expected, parse_run, show_run, word};

#[derive(Parser)]
#[grammar = "languages/simpoliz/legend/grammar.pest"]
pub struct LegendParser;

type Node<'a> = parsing::Node<'a, Rule>;
type Built<T = ()> = Result<T, Diagnostic>;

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
    pub fn read(text: &str, span: Span, has_cell: &dyn Fn(&str, usize) -> bool) -> Built<Self> {
        let mut legend = Self::default();
        for (line, span) in parsing::lines(text, span).filter(|(line, _)| !line.trim().is_empty()) {
            let entries = parsing::parse(Rule::line, line.trim_end(), span).map_err(|mut error| {
                error.found =
                    line[error.before.len()..].split(char::is_whitespace).next().unwrap_or("");
                error
            });
            for entry in entries? {
                legend.entry(&entry, has_cell)?;
            }
        }
        Ok(legend)
    }

    fn entry(&mut self, node: &Node, has_cell: &dyn Fn(&str, usize) -> bool) -> Built {
        let cell = |name: &Node, element: usize| {
            if has_cell(name.as_str(), element) {
                return Ok(name.as_str().to_owned());
            }
            let shown = name.as_str().escape_debug();
            Err(node.error(format!("the program has no element {element} of `{shown}`")))
        };
        match (node.rule(), &node.parts().collect::<Vec<_>>()[..]) {
            (Rule::legend, [version]) => {
                let version: u32 = number(version)?;
                if version != VERSION {
                    let message =
                        format!("the legend has version {version}; this adres reads {VERSION}");
                    return Err(node.error(message));
                }
            }
            (Rule::note, [remark]) => self.notes.push(text(remark)),
            (Rule::tape, [remark]) => self.tape.push(text(remark)),
            (Rule::digits, [precision]) => match number(precision)? {
                digits @ 1..=17 => self.digits = Some(digits),
                digits => return Err(node.error(format!("a real cannot have {digits} digits"))),
            },
            (Rule::print, [letter, columns, format, manner]) => self.prints.push(Print {
                letter: number(letter)?,
                columns: number(columns)?,
                format: meaning(&FORMATS, format),
                manner: meaning(&MANNERS, manner),
            }),
            (Rule::symbol, [range, value, caption]) => {
                self.symbols.push((run(range)?, number(value)?, text(caption)));
            }
            (Rule::result | Rule::growing, [format, name, place @ .., caption]) => {
                let (cells, last) = if let [first, mark] = place {
                    let first = number(first)?;
                    (Cells::UpTo { first, mark: cell(mark, 0)? }, first)
                } else {
                    let runs: Vec<_> = place[0].parts().map(|it| run(&it)).collect::<Built<_>>()?;
                    let last = runs.iter().map(|run| *run.end()).max().unwrap_or(0);
                    (Cells::At(runs), last)
                };
                let (format, name) = (meaning(&FORMATS, format), cell(name, last)?);
                self.rows.push(Row { format, name, cells, caption: text(caption) });
            }
            (Rule::joined, names) => {
                for name in names {
                    self.joined.push(cell(name, 0)?);
                }
            }
            (Rule::failure, [name, code, caption]) => {
                self.failures.push((cell(name, 0)?, number(code)?, text(caption)));
            }
            _ => {}
        }
        Ok(())
    }
}

fn number<T: FromStr>(node: &Node) -> Built<T> {
    let what = node.rule().describe().unwrap_or_default();
    node.as_str().parse().map_err(|_| node.error(expected(what, node.as_str())))
}

fn run<T: FromStr + PartialOrd>(node: &Node) -> Built<RangeInclusive<T>> {
    parse_run(node.as_str()).map_err(|message| node.error(message))
}

fn text(node: &Node) -> String {
    node.as_str().replace(char::is_whitespace, " ")
}

fn meaning<T: Copy>(table: &[(&str, T)], node: &Node) -> T {
    let entry = table.iter().find(|(word, _)| *word == node.as_str());
    entry.expect("the grammar has the same words").1
}

impl Grammar for Rule {
    type Parser = LegendParser;

    fn describe(self) -> Option<&'static str> {
        Some(match self {
            Self::keyword => "a keyword of the legend",
            Self::version => "a version",
            Self::precision => "a number of digits",
            Self::columns => "a number of columns",
            Self::value => "a value",
            Self::index => "an index",
            Self::code => "a code",
            Self::range | Self::run => "a number or a range such as `3..7`",
            Self::runs => "cells in brackets",
            Self::letter => "a letter",
            Self::format => "`number` or `symbol`",
            Self::manner => "`line`, `text` or `character`",
            Self::identifier => "an identifier",
            Self::caption => "a name",
            Self::close => "`,` or `)`",
            Self::EOI => "the end of the line",
            _ => return None,
        })
    }

    fn is_punctuation(self) -> bool {
        self == Self::close
    }
}
