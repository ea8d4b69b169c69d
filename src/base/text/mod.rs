//! Texts as people save them: from bytes to plain lines, and from a table to numbers.

mod alignment;
mod code_page;
mod decode;
pub mod table;

use std::fmt::Display;

use unicode_normalization::{UnicodeNormalization, is_nfc};

pub use alignment::Alignment;
pub use decode::{Content, Encoding, decode};

use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::base::limits;

/// What a word processor makes of a minus.
pub const MINUSES: [char; 5] = ['−', '–', '—', '‒', '‑'];

pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// Those other than `\n`.
const LINE_ENDS: [char; 6] = ['\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];

/// Decodes a text of a size that we accept, and adds it to the sources.
pub fn add_text(
    name: String,
    bytes: &[u8],
    content: Content,
    encoding: Option<Encoding>,
    sources: &mut Sources,
) -> Result<(String, Span), Diagnostic> {
    if bytes.len() > limits::FILE_BYTES {
        let message = format!("{name} is larger than {} MB", limits::FILE_BYTES >> 20);
        return Err(Diagnostic::error(Span::NONE, message));
    }
    match decode(bytes, encoding, content) {
        Ok(text) => {
            let span = sources.add(name, text.as_str()).span;
            Ok((text, span))
        }
        Err(fault) => {
            let span = sources.add(name, fault.text.as_str()).span;
            Err(fault.located(span))
        }
    }
}

/// `1 bit`, or `9 bits`.
pub fn counted<N: Display + PartialEq + From<u8>>(count: N, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1.into() { "" } else { "s" })
}

/// Gives a text `\n` for every line end and composed letters, and drops the marks around it.
pub fn normalise(text: &str) -> String {
    const END_OF_FILE: char = '\u{1a}';
    let text =
        text.trim_start_matches(BYTE_ORDER_MARK).replace("\r\n", "\n").replace(LINE_ENDS, "\n");
    let text = match text.trim_end_matches('\n').strip_suffix(END_OF_FILE) {
        Some(rest) => rest.trim_end_matches(END_OF_FILE).to_owned(),
        None => text,
    };
    if text.is_ascii() || is_nfc(&text) { text } else { text.nfc().collect() }
}

#[cfg(test)]
mod tests;
