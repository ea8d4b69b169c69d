//! The source line behind each point of the code, and the points behind a line or a label.

use std::collections::BTreeMap;

use super::{Command, Point};
use crate::base::diagnostics::{Diagnostic, Sources};

/// The characters that are shown of a line or a formula.
const WIDEST: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line {
    file: usize,
    /// From 1.
    pub number: usize,
}

/// Where a breakpoint is.
#[derive(Clone, Debug)]
pub enum Site {
    Points(Vec<Point>),
    /// Wherever control comes to it.
    Line(Line),
}

#[derive(Default)]
pub struct CodeMap {
    files: Vec<File>,
    /// The file that a bare line number means.
    main: usize,
    /// For each point, its line, and whether a stretch of that line's code starts there.
    points: Vec<Option<(Line, bool)>>,
    last: Option<Line>,
    /// Those that the code itself has, each with the points where jumps and calls arrive.
    pub labels: Vec<(String, Vec<Point>)>,
}

struct File {
    name: String,
    /// All of them, or for an image those that gave rise to code.
    lines: BTreeMap<usize, String>,
}

impl CodeMap {
    /// Adds the next point, with its file's name and its line's number and text.
    pub fn push(&mut self, origin: Option<(&str, usize, &str)>, sources: &Sources) {
        let point = origin.map(|(name, number, text)| {
            let file = self.file(name, sources);
            self.files[file].lines.entry(number).or_insert_with(|| text.to_owned());
            let line = Line { file, number };
            (line, self.last.replace(line) != Some(line))
        });
        self.points.push(point);
    }

    fn file(&mut self, name: &str, sources: &Sources) -> usize {
        self.files.iter().position(|file| file.name == name).unwrap_or_else(|| {
            let source = sources.files().iter().position(|source| source.name == name);
            if source == Some(0) {
                self.main = self.files.len();
            }
            let text = source.map_or("", |source| &sources.files()[source].text);
            let lines = (1..).zip(text.lines().map(str::to_owned)).collect();
            self.files.push(File { name: name.to_owned(), lines });
            self.files.len() - 1
        })
    }

    pub fn has_source(&self) -> bool {
        !self.files.is_empty()
    }

    pub fn line(&self, point: Point) -> Option<Line> {
        Some(self.points.get(point).copied()??.0)
    }

    pub fn starts_line(&self, point: Point) -> bool {
        matches!(self.points.get(point), Some(Some((_, true))))
    }

    /// As `gcd.adr:3`.
    pub fn name(&self, line: Line) -> String {
        format!("{}:{}", visible(&self.files[line.file].name), line.number)
    }

    pub fn text(&self, line: Line) -> &str {
        &self.files[line.file].lines[&line.number]
    }

    /// The lines that are known, up to `reach` away.
    pub fn around(&self, line: Line, reach: usize) -> impl Iterator<Item = Line> {
        let numbers = line.number.saturating_sub(reach)..=line.number + reach;
        self.files[line.file].lines.range(numbers).map(move |(&number, _)| Line { number, ..line })
    }

    /// The place that a command names.
    pub fn site(&self, command: &Command, is_machine: bool) -> Result<Site, Diagnostic> {
        let text = command.argument.as_str();
        let number = |text: &str| text.trim().parse::<usize>().ok();
        if command.names_address() || (is_machine && !self.has_source() && number(text).is_some()) {
            let address = command.address(text, is_machine)?;
            return match usize::from(address) {
                point if point < self.points.len() => Ok(Site::Points(vec![point])),
                _ => Err(command.error(format!("no instruction can stand at {address:04o}"))),
            };
        }
        if is_machine && !self.has_source() {
            let error = command.error("this image says nothing of its source");
            return Err(error.with_help("give an octal address"));
        }
        let in_file = text.rsplit_once(':').and_then(|(file, line)| Some((file, number(line)?)));
        let line = match (number(text), in_file) {
            (Some(number), _) => Line { file: self.main, number },
            (_, Some((name, number))) => {
                let is_named = |file: &File| {
                    let folder = file.name.strip_suffix(name);
                    folder.is_some_and(|folder| folder.is_empty() || folder.ends_with(['/', '\\']))
                };
                let file = self.files.iter().position(is_named);
                let unknown = || command.error(format!("no code comes from a file `{name}`"));
                Line { file: file.ok_or_else(unknown)?, number }
            }
            _ => return self.label(command, is_machine),
        };
        self.first_with_code(line, command)
    }

    /// A label that a translation has dropped stands for its line.
    fn label(&self, command: &Command, is_machine: bool) -> Result<Site, Diagnostic> {
        let wanted = plain_label(command.argument.trim_end_matches(['.', '…']));
        if let Some((_, points)) = self.labels.iter().find(|(label, _)| *label == wanted) {
            return match points.iter().any(|&point| point < self.points.len()) {
                true => Ok(Site::Points(points.clone())),
                false => Err(command.error("there is no code at this place or after it")),
            };
        }
        for (file, File { name, lines }) in self.files.iter().enumerate() {
            let sign = if name.ends_with(".asm") { ":" } else { "…" };
            if let Some((&number, _)) = lines.iter().find(|(_, text)| marks(text, sign, &wanted)) {
                return self.first_with_code(Line { file, number }, command);
            }
        }
        let error = command.error(format!("no line is labelled `{wanted}`"));
        Err(match is_machine {
            true => error.with_note("an image keeps only the lines that gave rise to code"),
            false => error,
        })
    }

    fn first_with_code(&self, from: Line, command: &Command) -> Result<Site, Diagnostic> {
        let lines = self.points.iter().flatten().map(|&(line, _)| line);
        let first = lines.filter(|line| line.file == from.file && line.number >= from.number).min();
        let none = || command.error("there is no code at this place or after it");
        first.map(Site::Line).ok_or_else(none)
    }
}

/// Whether a line starts with this label, among those that `sign` follows.
fn marks(text: &str, sign: &str, label: &str) -> bool {
    let text = text.replace("...", "…");
    let is_label =
        |piece: &&str| piece.chars().all(|c| c.is_alphanumeric() || " \t_∘~@".contains(c));
    let pieces = text.split_inclusive(sign).map_while(|piece| piece.strip_suffix(sign));
    pieces.take_while(is_label).any(|piece| plain_label(piece) == label)
}

fn plain_label(text: &str) -> String {
    let words: Vec<_> = text.trim().trim_start_matches('@').split_whitespace().collect();
    words.join(" ").split(['∘', '~']).map(str::trim).collect::<Vec<_>>().join("∘")
}

/// The start of a text, with nothing that could act on a terminal.
pub fn visible(text: &str) -> String {
    let harmless =
        |c: char| if c.is_control() && c != '\t' { char::REPLACEMENT_CHARACTER } else { c };
    let mut characters = text.trim_end().chars();
    let shown: String = characters.by_ref().take(WIDEST).map(harmless).collect();
    if characters.next().is_some() { shown + " …" } else { shown }
}
