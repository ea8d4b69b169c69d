//! Finds out how a text is encoded, and refuses where the bytes do not tell.

use std::str::FromStr;

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

use super::{code_page, normalise};
use crate::base::diagnostics::{Diagnostic, Span};

/// An encoding that the user names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let name = name.replace('_', "-").to_ascii_lowercase();
        let label = match name.replace('-', "").as_str() {
            "1251" | "win1251" | "windows1251" => "windows-1251",
            "koi8r" => "koi8-r",
            "koi8u" => "koi8-u",
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            _ => &name,
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
            .map(Self)
            .ok_or("try utf-8, utf-16le, utf-16be, windows-1251, koi8-r, koi8-u or cp866")
    }
}

/// What a text is for, which decides where a doubt about its code page matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// Everywhere but in comments.
    Program,
    /// Nowhere: the numbers are in ASCII, and a misread heading only fails to match.
    Table,
    /// Everywhere.
    Input,
}

/// Why bytes are not a text, with as much of one as can show the place.
#[derive(Debug)]
pub struct Undecodable {
    pub text: String,
    at: usize,
    error: Box<Diagnostic>,
}

impl Undecodable {
    /// The fault lies between `before` and `after`.
    pub(super) fn new(before: &str, after: &str, error: Diagnostic) -> Self {
        let before = normalise(before);
        let rest = after.chars().take_while(|character| !character.is_control()).take(60);
        Self { at: before.len(), text: before.chars().chain(rest).collect(), error: error.into() }
    }

    /// The error, where [`Self::text`] lies at `span`.
    pub fn located(self, span: Span) -> Diagnostic {
        Diagnostic { span: span.part(self.at..self.at), ..*self.error }
    }
}

/// The [normalised](normalise) text of a file.
///
/// `chosen` takes the place of a guess. One job reads several files, so it yields to a file that
/// leaves no doubt: one with a byte-order mark, or in sound UTF-8.
pub fn decode(
    bytes: &[u8],
    chosen: Option<Encoding>,
    content: Content,
) -> Result<String, Undecodable> {
    refuse_other_formats(bytes)?;
    let (encoding, bytes) = match (encoding_rs::Encoding::for_bom(bytes), chosen) {
        (Some((marked, length)), _) => (marked, &bytes[length..]),
        (None, Some(_)) if is_surely_utf8(bytes) => (UTF_8, bytes),
        (None, Some(Encoding(chosen))) => (chosen, bytes),
        (None, None) => (detect(bytes, content)?, bytes),
    };
    let text = strictly(bytes, encoding)?;
    // To a program that reads characters, a NUL is one more.
    match text.find('\0').filter(|_| content != Content::Input) {
        Some(at) => Err(not_text(&text[..at], 0)),
        None => Ok(normalise(&text)),
    }
}

fn refuse_other_formats(bytes: &[u8]) -> Result<(), Undecodable> {
    let format = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "in UTF-32",
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            "an archive, a spreadsheet or a document, not a text"
        }
        _ if bytes.starts_with(br"{\rtf") => "rich text",
        _ => return Ok(()),
    };
    let error = Diagnostic::error(Span::NONE, format!("this file is {format}"))
        .with_help("save it as plain text or CSV, in UTF-8");
    Err(Undecodable::new("", "", error))
}

fn detect(bytes: &[u8], content: Content) -> Result<&'static encoding_rs::Encoding, Undecodable> {
    let is_utf8 = str::from_utf8(bytes).is_ok();
    let may_have_nuls = is_utf8 && content == Content::Input;
    if let Some(encoding) = unmarked_utf16(bytes)
        && (!may_have_nuls || is_surely_utf16(bytes, encoding))
    {
        return Ok(encoding);
    }
    if is_utf8 {
        return Ok(UTF_8);
    }
    if let Some(at) = bytes.iter().position(|&byte| is_binary(byte)) {
        return Err(not_text(&String::from_utf8_lossy(&bytes[..at]), bytes[at]));
    }
    if is_damaged_utf8(bytes) { Ok(UTF_8) } else { code_page::choose(bytes, content) }
}

fn is_binary(byte: u8) -> bool {
    matches!(byte, 0..=8 | 0x0e..=0x19 | 0x1c..=0x1f)
}

/// Whether our users write this character, so that it is unlikely to come up by chance.
fn is_usual(code: u32) -> bool {
    matches!(code, 0x09..=0x17f | 0x300..=0x3c9 | 0x400..=0x491 | 0x2000..=0x22ff)
        || matches!(code, 0x27f5..=0x27fa | 0x2a7d | 0x2a7e)
}

fn is_surely_utf8(bytes: &[u8]) -> bool {
    let is_sound = |text: &str| {
        let usual = text.chars().filter(|&c| !c.is_ascii() && is_usual(c.into())).count();
        text.is_ascii() || 2 * usual > text.chars().filter(|c| !c.is_ascii()).count()
    };
    !bytes.iter().any(|&byte| is_binary(byte)) && str::from_utf8(bytes).is_ok_and(is_sound)
}

/// In a code page nearly every letter breaks UTF-8, so a few breaks among sound letters are damage.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|&c| !c.is_ascii() && is_usual(c.into())).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    sound >= broken
}

/// UTF-16 gives each Latin, Greek or Cyrillic letter a high byte that no other text has.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let (units, _) = bytes[..bytes.len().min(4096)].as_chunks();
    let letters = |unit: fn([u8; 2]) -> u16| {
        units.iter().filter(|&&pair| (0x09..0x500).contains(&unit(pair))).count()
    };
    let (little, big) = (letters(u16::from_le_bytes), letters(u16::from_be_bytes));
    (2 * little.max(big) > units.len()).then_some(if little >= big { UTF_16LE } else { UTF_16BE })
}

/// With a byte to spare it is still UTF-16, though damaged, if it has white space in that encoding.
fn is_surely_utf16(bytes: &[u8], encoding: &'static encoding_rs::Encoding) -> bool {
    let (units, spare) = bytes.as_chunks::<2>();
    let (text, _) = encoding.decode_without_bom_handling(units.as_flattened());
    text.chars().all(|character| is_usual(character.into()))
        && (spare.is_empty() || text.contains(char::is_whitespace))
}

fn strictly(bytes: &[u8], encoding: &'static encoding_rs::Encoding) -> Result<String, Undecodable> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    let DecoderResult::Malformed(length, beyond) = result else { return Ok(text) };
    let rest = &bytes[read - usize::from(length + beyond)..];
    let message = format!("the byte 0x{:02X} is not {} here", rest[0], encoding.name());
    let error = Diagnostic::error(Span::NONE, message)
        .with_help("retype this character or, if the file has another encoding, give `--encoding`");
    Err(Undecodable::new(&text, &encoding.decode_without_bom_handling(rest).0, error))
}

fn not_text(before: &str, byte: u8) -> Undecodable {
    let message = format!("this file is not a text: it has the byte 0x{byte:02X}");
    Undecodable::new(before, "", Diagnostic::error(Span::NONE, message))
}
