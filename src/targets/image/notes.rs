//! What an image says besides its words, in comment lines that other emulators pass over.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::source_map::{File, Line, SourceMap, Stretch, plain};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::passes::code::legend::Legend;
use crate::targets::emulator::{Address, Emulator};
use crate::targets::octal;

/// The format that we write, and the newest that we read.
const VERSION: u64 = 1;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Notes {
    /// How many words the image has, so that one which was cut short is noticed.
    pub words: Option<usize>,
    pub start: Option<Address>,
    /// For [`Emulator::set`].
    pub settings: Vec<String>,
    pub legend: Option<Legend>,
    /// The stop instructions that mean an error, each with its message.
    pub failures: BTreeMap<Address, String>,
    /// The memory map.
    pub regions: Vec<Region>,
    pub source_map: SourceMap,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    pub addresses: RangeInclusive<Address>,
    /// One of the constants below, or words that describe a sequence.
    pub holds: String,
}

impl Region {
    pub const CODE: &str = "code";
    pub const RUNTIME: &str = "runtime";

    pub fn is_code(&self) -> bool {
        [Self::CODE, Self::RUNTIME].contains(&self.holds.as_str())
    }
}

impl Notes {
    /// A line for each note, without the sign of a comment and the mark.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![format!("format {VERSION}")];
        lines.extend(self.words.map(|count| format!("words {count}")));
        lines.extend(self.start.map(|start| format!("start {start:04o}")));
        lines.extend(self.settings.iter().map(|setting| format!("set {setting}")));
        lines.extend(self.legend.iter().flat_map(Legend::lines).map(|l| format!("legend {l}")));
        lines.extend(self.failures.iter().map(|(at, why)| format!("fail {at:04o} {}", plain(why))));
        lines.extend(self.regions.iter().map(|Region { addresses, holds }| {
            format!("region {:04o}-{:04o} {holds}", addresses.start(), addresses.end())
        }));
        for file in &self.source_map.files {
            lines.push(format!("file {}", file.name));
            for (number, line) in &file.lines {
                lines.push(format!("line {number} {}", line.text));
                lines.extend(line.stretches.iter().map(|Stretch { addresses, columns }| {
                    let (first, last) = (addresses.start(), addresses.end());
                    format!("code {first:04o}-{last:04o} {}-{}", columns.start(), columns.end())
                }));
            }
        }
        lines
    }

    /// Reads what [`Self::lines`] gave, each line with its place.
    pub fn read<M: Emulator>(lines: &[(String, Span)]) -> Result<Self, Vec<Diagnostic>> {
        let mut notes = Self::default();
        let (mut legend, mut errors) = (Vec::new(), Vec::new());
        for &(ref line, span) in lines {
            let (key, rest) = first_word(line);
            // Only in a line of the source do the spaces count.
            let rest = match key {
                "line" => rest.trim_start().to_owned(),
                _ => rest.split_whitespace().collect::<Vec<_>>().join(" "),
            };
            match key {
                "legend" => legend.push((rest, span)),
                _ => errors.extend(notes.add::<M>(key, &rest).err().map(|e| (span, e))),
            }
        }
        if !legend.is_empty() {
            match Legend::parse(legend.iter().map(|(line, _)| line.as_str())) {
                Ok(parsed) => notes.legend = Some(parsed),
                Err(fault) => {
                    errors.push((legend[fault.line.min(legend.len() - 1)].1, fault.message))
                }
            }
        }
        if errors.is_empty() {
            return Ok(notes);
        }
        Err(errors.into_iter().map(|(span, reason)| super::damaged(span, &reason)).collect())
    }

    fn add<M: Emulator>(&mut self, key: &str, rest: &str) -> Result<(), String> {
        let expected = |form: &str| format!("expected `{key} {form}`");
        match key {
            "format" => drop(version(rest).ok_or_else(|| expected("NUMBER"))?),
            "words" => self.words = Some(rest.parse().map_err(|_| expected("COUNT"))?),
            "start" => self.start = Some(address::<M>(rest).ok_or_else(|| expected("ADDRESS"))?),
            "set" => {
                M::default().set(rest)?;
                self.settings.push(plain(rest));
            }
            "fail" => {
                let (at, message) = first_word(rest);
                let at = address::<M>(at).ok_or_else(|| expected("ADDRESS MESSAGE"))?;
                self.failures.insert(at, plain(message));
            }
            "region" => {
                let (addresses, holds) = first_word(rest);
                let addresses = range(addresses, address::<M>)
                    .ok_or_else(|| expected("ADDRESS-ADDRESS CONTENTS"))?;
                self.regions.push(Region { addresses, holds: plain(holds) });
            }
            "file" => {
                self.source_map.files.push(File { name: plain(rest), lines: BTreeMap::new() })
            }
            "line" => self
                .add_line(rest)
                .ok_or_else(|| expected("NUMBER TEXT") + ", in order, after a `file`")?,
            "code" => self
                .add_stretch::<M>(rest)
                .ok_or_else(|| expected("ADDRESS-ADDRESS COLUMN-COLUMN") + " after a `line`")?,
            _ => return Err(format!("there is no note `{key}`")),
        }
        Ok(())
    }

    fn add_line(&mut self, note: &str) -> Option<()> {
        let (number, text) = first_word(note);
        let lines = &mut self.source_map.files.last_mut()?.lines;
        let next = lines.last_key_value().map_or(1, |(last, _)| last + 1);
        let number = number.parse().ok().filter(|n| (next..=limits::FILE_BYTES).contains(n))?;
        lines.insert(number, Line { text: plain(text), stretches: Vec::new() });
        Some(())
    }

    fn add_stretch<M: Emulator>(&mut self, note: &str) -> Option<()> {
        let (addresses, columns) = first_word(note);
        let stretch = Stretch {
            addresses: range(addresses, address::<M>)?,
            columns: range(columns, |column| column.parse().ok().filter(|&column| column > 0))?,
        };
        self.source_map.files.last_mut()?.lines.last_entry()?.get_mut().stretches.push(stretch);
        Some(())
    }
}

/// Refuses a newer format outright, since nothing else in it can be trusted to mean what we think.
pub fn check_version(lines: &[(String, Span)]) -> Result<(), Diagnostic> {
    for &(ref line, span) in lines {
        if let ("format", number) = first_word(line)
            && let Some(version) = version(first_word(number).0).filter(|&v| v > VERSION)
        {
            let message = format!("the image is in format {version}, and we read format {VERSION}");
            let help = "run it with a newer adres, or translate its source again";
            return Err(Diagnostic::error(span, message).with_help(help));
        }
    }
    Ok(())
}

fn version(text: &str) -> Option<u64> {
    text.parse().ok().filter(|&version| version > 0)
}

/// The rest keeps its indentation, which the columns of a source line count.
fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).unwrap_or((text, ""))
}

fn address<M: Emulator>(text: &str) -> Option<Address> {
    octal(text).filter(|&address| usize::from(address) < M::CELLS)
}

fn range<T: Ord>(text: &str, read: impl Fn(&str) -> Option<T>) -> Option<RangeInclusive<T>> {
    let (first, last) = text.split_once('-')?;
    Some(read(first)?..=read(last)?).filter(|range| !range.is_empty())
}
