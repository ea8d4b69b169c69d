//! Cuts a text into logical lines, so that an error in one does not hide those in the next.

use std::ops::Range;

use super::parse;
use crate::address::program::{Comments, Operator, Relation, Trivia};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::base::parsing::Nesting;

const ARROWS: [&str; 10] = ["<=>", "=>", "->", "⇒", "⟹", "→", "⟶", "⇔", "↔", "⟺"];

/// A bracket that stays open for more lines than this is taken to be a slip.
const LONGEST_BRACKET: usize = 20;

/// Each of `|`, `P{`, `⁻` and `` ` `` may make the parser recurse, and has no pair that we can count.
const MOST_UNPAIRED: usize = 5 * limits::NESTING;

/// One logical line.
#[derive(Default)]
pub struct LogicalLine {
    /// The text, with a space for each byte of its comments, line ends and repeated operators.
    pub text: String,
    pub span: Span,
    pub comments: Comments,
    pub too_deep: bool,
    /// How many words and signs it has, which bounds what parsing it takes.
    pub tokens: usize,
    /// The most of them with no comma in between.
    pub longest_item: usize,
}

/// A text, cut up.
pub struct Lines {
    pub lines: Vec<LogicalLine>,
    /// The comments below the last line.
    pub closing: Vec<Trivia>,
    /// The bytes of every comment, with its delimiters.
    pub comments: Vec<Range<usize>>,
}

pub fn split(text: &str, span: Span, errors: &mut Vec<Diagnostic>) -> Lines {
    let mut scanner = Scanner { text, span, ..Scanner::default() };
    while let Some(next) = scanner.rest().chars().next() {
        if let Err(error) = scanner.step(next) {
            errors.push(error);
            break;
        }
        if let Some(line) = scanner.lines.get(limits::LINES) {
            let message = format!("a program has at most {} lines", limits::LINES);
            errors.push(Diagnostic::error(line.span, message));
            scanner = Scanner::default();
        }
    }
    scanner.finish_line();
    let mut closing = scanner.line.comments.above;
    closing.pop_if(|last| *last == Trivia::Blank);
    Lines { lines: scanner.lines, closing, comments: scanner.comments }
}

#[derive(Default)]
struct Scanner<'a> {
    text: &'a str,
    span: Span,
    at: usize,
    lines: Vec<LogicalLine>,
    comments: Vec<Range<usize>>,
    line: LogicalLine,
    /// The length of the line without the spaces at its end.
    length: usize,
    nesting: Nesting,
    /// The count of tokens at the line's last comma.
    last_comma: usize,
    /// Whether the physical line has held anything so far.
    inked: bool,
    /// The length at which the line was last carried over.
    carried_length: usize,
    /// Whether the line is known to belong to the header.
    is_header: bool,
    /// The sign that carried the line over, which may be repeated.
    carried: Option<&'static str>,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn written(&self) -> &str {
        &self.line.text[..self.length]
    }

    fn step(&mut self, next: char) -> Result<(), Diagnostic> {
        let rest = self.rest();
        match next {
            '\n' => self.line_end(),
            '[' => {
                let length = closing_bracket(rest).ok_or_else(|| {
                    Diagnostic::error(
                        self.span.part(self.at..self.at + 1),
                        "this comment never ends",
                    )
                    .with_help("close it with `]`")
                })?;
                self.comment(&rest[1..length - 1], length);
            }
            '/' if rest.starts_with("//") => {
                let length = rest.find('\n').unwrap_or(rest.len());
                self.comment(&rest[2..length], length);
            }
            '"' | '“' | '”' if self.written() == "use" || self.lists_libraries() => {
                let inside = &rest[next.len_utf8()..];
                let length = inside.find(['"', '“', '”', '\n']).unwrap_or(inside.len());
                self.keep(next.len_utf8() + length);
            }
            '.' if self.is_full_stop() => {
                self.at += 1;
                self.finish_line();
            }
            _ if next.is_whitespace() || matches!(next, '\u{200b}' | '\u{2060}' | '\u{feff}') => {
                self.blank(next.len_utf8());
            }
            _ => match self.carried.take().filter(|sign| starts_with_sign(rest, sign)) {
                Some(sign) => self.blank(sign.len()),
                None => {
                    self.count_nesting(next);
                    self.keep(next.len_utf8());
                }
            },
        }
        Ok(())
    }

    fn lists_libraries(&self) -> bool {
        self.written().starts_with("use ") && self.written().ends_with(',')
    }

    fn keep(&mut self, length: usize) {
        if self.length == 0 {
            self.line.span = self.span.part(self.at..self.at);
        }
        let kept = &self.text[self.at..self.at + length];
        let is_wordy = |character| is_word_character(character) || character == '.';
        self.line.tokens +=
            usize::from(!(kept.starts_with(is_wordy) && self.line.text.ends_with(is_wordy)));
        if kept == "," {
            self.last_comma = self.line.tokens;
        }
        self.line.longest_item = self.line.longest_item.max(self.line.tokens - self.last_comma);
        self.line.text.push_str(kept);
        self.length = self.line.text.len();
        self.at += length;
        self.inked = true;
    }

    fn blank(&mut self, length: usize) {
        if self.length > 0 {
            self.line.text.extend(std::iter::repeat_n(' ', length));
        }
        self.at += length;
    }

    fn comment(&mut self, text: &str, length: usize) {
        self.comments.push(self.at..self.at + length);
        let comments = &mut self.line.comments;
        if self.length == 0 {
            let lines: Vec<_> = text.trim().lines().map(str::trim_end).collect();
            comments.above.push(Trivia::Comment(lines.join("\n")));
        } else {
            let beside = comments.beside.get_or_insert_default();
            for word in text.split_whitespace() {
                beside.extend((!beside.is_empty()).then_some(' '));
                beside.push_str(word);
            }
        }
        self.inked = true;
        self.blank(length);
    }

    fn count_nesting(&mut self, next: char) {
        let opens_predicate = next == '{' && self.written().ends_with(['P', 'Р']);
        self.nesting.unpaired += usize::from(opens_predicate || matches!(next, '|' | '⁻' | '`'));
        self.nesting.count_bracket(next);
        self.line.too_deep |= self.nesting.is_too_deep(MOST_UNPAIRED);
    }

    fn is_full_stop(&self) -> bool {
        let before = &self.line.text;
        self.rest()[1..].chars().next().is_none_or(char::is_whitespace)
            && self.nesting.open_brackets == 0
            && !["ц.ч", "д.ч", "."].iter().any(|ending| before.ends_with(ending))
    }

    fn line_end(&mut self) {
        if self.length == 0 {
            let above = &mut self.line.comments.above;
            let follows_text = above.last().map_or(!self.lines.is_empty(), |t| *t != Trivia::Blank);
            if !self.inked && follows_text {
                above.push(Trivia::Blank);
            }
        } else if self.inked && self.length > self.carried_length && !self.goes_on() {
            self.finish_line();
        }
        self.inked = false;
        self.blank(1);
    }

    fn goes_on(&mut self) -> bool {
        (self.carried, self.carried_length) = (trailing_sign(self.written()), self.length);
        let open = self.nesting.open_brackets;
        self.carried.is_some()
            || (open > 0 && closes_soon(self.rest(), open))
            || (self.written().ends_with(',') && self.is_header())
    }

    fn is_header(&mut self) -> bool {
        let may_parse = !self.line.too_deep && self.line.tokens <= limits::HEADER_LINE;
        self.is_header = self.is_header || (may_parse && parse::starts_header(self.written()));
        self.is_header
    }

    fn finish_line(&mut self) {
        if self.length > 0 {
            self.line.text.truncate(self.length);
            self.line.span = self.line.span.part(0..self.length);
            self.lines.push(std::mem::take(&mut self.line));
        }
        (self.length, self.nesting, self.carried) = (0, Nesting::default(), None);
        (self.carried_length, self.last_comma, self.is_header) = (0, 0, false);
    }
}

/// The length of the comment that starts a text.
fn closing_bracket(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |byte| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        depth == 0
    };
    text.bytes().position(closes).map(|at| at + 1)
}

fn closes_soon(rest: &str, mut open: usize) -> bool {
    rest.lines().take(LONGEST_BRACKET).flat_map(str::bytes).any(|byte| {
        match byte {
            b'(' | b'{' => open += 1,
            b')' | b'}' => open -= 1,
            _ => {}
        }
        open == 0
    })
}

fn signs() -> impl Iterator<Item = &'static str> {
    let operators = Operator::SPELLINGS.iter().flat_map(|(_, spellings)| *spellings);
    let relations = Relation::SPELLINGS.iter().flat_map(|(_, spellings)| *spellings);
    operators.chain(relations).copied().chain(ARROWS)
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The operator or arrow that ends a line.
fn trailing_sign(line: &str) -> Option<&'static str> {
    let sign = signs().filter(|sign| line.ends_with(sign)).max_by_key(|sign| sign.len())?;
    if !sign.starts_with(is_word_character) {
        return Some(sign);
    }
    // `shift` is an operator only after an operand: in `1 ⇒ shift` it is a name.
    let before = &line[..line.len() - sign.len()];
    let word_before = before.trim_end().rsplit(' ').next().unwrap_or_default();
    let is_keyword = ["result", "Пч", "print", "Печать", "Rel", "not", "at"].contains(&word_before)
        || signs().any(|sign| sign == word_before);
    let ends_operand = word_before.ends_with(|last| is_word_character(last) || last == ')');
    (!before.ends_with(is_word_character) && ends_operand && !is_keyword).then_some(sign)
}

fn starts_with_sign(text: &str, sign: &str) -> bool {
    let is_longer_word =
        |rest: &str| sign.ends_with(is_word_character) && rest.starts_with(is_word_character);
    text.strip_prefix(sign).is_some_and(|rest| !is_longer_word(rest))
}
