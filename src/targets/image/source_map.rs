//! The source text behind each word, kept so that an image alone can report a stop.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::base::diagnostics::{Sources, Span};
use crate::targets::Address;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SourceMap {
    pub files: Vec<File>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    pub name: String,
    /// The lines that gave rise to code, by their numbers from 1.
    pub lines: BTreeMap<usize, Line>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub text: String,
    pub stretches: Vec<Stretch>,
}

/// Adjacent words that come from one place in a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub addresses: RangeInclusive<Address>,
    /// In characters, from 1.
    pub columns: RangeInclusive<usize>,
}

impl SourceMap {
    /// Notes where a word comes from. Words are recorded in the order of their addresses.
    pub fn record(&mut self, address: Address, span: Span, sources: &Sources) {
        let Some(location) = sources.locate(span) else { return };
        let name = plain(location.file);
        let index = self.files.iter().position(|file| file.name == name).unwrap_or_else(|| {
            self.files.push(File { name, lines: BTreeMap::new() });
            self.files.len() - 1
        });
        let new_line = || Line { text: plain(location.text), stretches: Vec::new() };
        let line = self.files[index].lines.entry(location.line).or_insert_with(new_line);

        let length = sources.text(span).chars().take_while(|&c| c != '\n').count();
        let columns = location.column..=location.column + length.saturating_sub(1);
        match line.stretches.last_mut() {
            Some(last) if last.columns == columns && last.addresses.end() + 1 == address => {
                last.addresses = *last.addresses.start()..=address;
            }
            _ => line.stretches.push(Stretch { addresses: address..=address, columns }),
        }
    }

    /// For each of the first `cells` addresses, whether its word has a source.
    pub fn coverage(&self, cells: usize) -> Vec<bool> {
        let mut covered = vec![false; cells];
        for (.., stretch) in self.stretches() {
            let (first, last) = stretch.addresses.clone().into_inner();
            covered[first.into()..=last.into()].fill(true);
        }
        covered
    }

    /// The file's name, and the number and the text of the line behind a word.
    pub fn line_of(&self, address: Address) -> Option<(&str, usize, &str)> {
        let found = self.stretches().find(|(.., stretch)| stretch.addresses.contains(&address));
        found.map(|(name, number, text, _)| (name, number, text))
    }

    /// Adds the line behind a word to `sources`, at its own number, and points into it.
    pub fn restore(&self, address: Address, sources: &mut Sources) -> Option<Span> {
        let (name, number, text, stretch) =
            self.stretches().find(|(.., stretch)| stretch.addresses.contains(&address))?;
        let above = number - 1;
        let after = |characters: usize| {
            above + text.char_indices().nth(characters).map_or(text.len(), |(offset, _)| offset)
        };
        let range = after(stretch.columns.start() - 1)..after(*stretch.columns.end());
        Some(sources.add(name, "\n".repeat(above) + text).span.part(range))
    }

    /// Each stretch, after its file's name and its line's number and text.
    fn stretches(&self) -> impl Iterator<Item = (&str, usize, &str, &Stretch)> {
        self.files.iter().flat_map(|file| {
            file.lines.iter().flat_map(move |(&number, line)| {
                line.stretches.iter().map(move |s| (&*file.name, number, &*line.text, s))
            })
        })
    }
}

/// The text, character for character, with nothing that could end a comment or act on a terminal.
pub fn plain(text: &str) -> String {
    let harmless = |c: char| match c {
        _ if c.is_whitespace() => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.trim_end().chars().map(harmless).collect()
}
