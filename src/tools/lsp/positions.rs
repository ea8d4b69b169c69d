//! Lines and columns as an editor counts them.

use std::ops::Range;

use serde_json::{Value, json};

/// Both from 0.
#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

/// What a column is counted in.
#[derive(Clone, Copy, Default)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    pub fn name(self) -> &'static str {
        ["utf-8", "utf-16", "utf-32"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|unit| unit.name() == name)
    }

    /// How many units a byte of UTF-8 adds. The first byte of a character counts for all of it.
    fn in_byte(self, byte: u8) -> usize {
        match (self, byte) {
            (Self::Utf8, _) => 1,
            (_, 0x80..0xc0) => 0,
            (Self::Utf16, 0xf0..) => 2,
            _ => 1,
        }
    }

    fn count(self, bytes: &[u8]) -> usize {
        bytes.iter().map(|&byte| self.in_byte(byte)).sum()
    }
}

/// A text whose lines end in LF, CR LF or CR.
pub struct Page {
    pub text: String,
    pub unit: Unit,
    line_starts: Vec<usize>,
    /// The units before each block of the text, so that a long line is not counted many times.
    before_block: Vec<usize>,
}

impl Page {
    const BLOCK: usize = 256;

    pub fn new(text: String, unit: Unit) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        let mut line_starts = vec![0];
        line_starts.extend((0..bytes.len()).filter(ends_line).map(|at| at + 1));
        let mut before_block = vec![0];
        before_block.extend(bytes.chunks(Self::BLOCK).scan(0, |total, block| {
            *total += unit.count(block);
            Some(*total)
        }));
        Self { text, unit, line_starts, before_block }
    }

    /// A position past the end of its line or of the text is taken back to that end, and one
    /// inside a character to its start.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let Some(&start) = self.line_starts.get(line) else { return self.text.len() };
        let mut count = 0;
        let is_past = |byte| {
            count += self.unit.in_byte(byte);
            count > character || matches!(byte, b'\r' | b'\n')
        };
        let length = self.text[start..].bytes().position(is_past);
        length.map_or(self.text.len(), |length| self.text.floor_char_boundary(start + length))
    }

    pub fn range(&self, bytes: Range<usize>) -> Value {
        json!({ "start": self.position(bytes.start), "end": self.position(bytes.end) })
    }

    /// The first line end, which new lines should have too.
    pub fn line_end(&self) -> &'static str {
        let line = &self.text[..self.line_starts.get(1).copied().unwrap_or_default()];
        ["\r\n", "\r"].into_iter().find(|end| line.ends_with(end)).unwrap_or("\n")
    }

    fn position(&self, offset: usize) -> Value {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let character = self.units_before(offset) - self.units_before(self.line_starts[line]);
        json!({ "line": line, "character": character })
    }

    fn units_before(&self, offset: usize) -> usize {
        let block = offset / Self::BLOCK;
        self.before_block[block]
            + self.unit.count(&self.text.as_bytes()[block * Self::BLOCK..offset])
    }
}
