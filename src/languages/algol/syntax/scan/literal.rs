//! Sharonov's literal words: `⟨ab*c{x}⟩`, or `<<ab*c{x}>>`.

use super::{
    Kind, Scan, Scanner, Spelling, Symbol, continues_name, is_space, name_at, starts_name,
};
use crate::base::diagnostics::Diagnostic;
use crate::languages::algol::tree::{Element, Identifier};

const BRACKETS: [(&str, &str); 3] = [("⟨", "⟩"), ("\u{3008}", "\u{3009}"), ("<<", ">>")];

impl Scanner<'_> {
    pub(super) fn literal(&mut self) -> Option<Scan<Kind>> {
        let (open, close) = BRACKETS.into_iter().find(|(open, _)| self.rest().starts_with(open))?;
        // In `a<<<b>>`, the first `<` compares.
        if self.rest().starts_with("<<<") && self.is_after_operand() {
            return None;
        }
        let start = self.at;
        self.eat(open);
        let Some(length) = self.literal_length(open, close) else {
            let error = Diagnostic::error(self.span_from(start), "this word is never closed");
            let rest = self.rest();
            self.at += rest.find([';', '\n']).unwrap_or(rest.len());
            return Some(Err(error.with_help(format!("end it with `{close}`"))));
        };
        let end = self.at + length;
        let parts = self.parts(end);
        self.at = end + close.len();
        Some(parts.map(Kind::Literal))
    }

    fn is_after_operand(&self) -> bool {
        use Symbol::{Left, Right, Word};
        match self.previous() {
            Some(Kind::Name(Some(keyword))) => matches!(keyword, Left | Right | Word),
            previous => previous.is_some_and(Kind::ends_operand),
        }
    }

    /// The bytes up to the closing bracket, unless another literal opens first.
    fn literal_length(&self, open: &str, close: &str) -> Option<usize> {
        let rest = self.rest();
        let mut may_open = open != "<<";
        let (length, _) = rest.char_indices().find(|&(at, c)| {
            may_open |= c != '<';
            rest[at..].starts_with(close) || (may_open && rest[at..].starts_with(open))
        })?;
        let after = rest[length..].strip_prefix(close)?;
        if close != ">>" {
            return Some(length);
        }
        // Of a run of `>`, the last two close the word, unless the very last compares it.
        let beyond = after.trim_start_matches('>');
        let extra = after.len() - beyond.len();
        let compares = extra > 0 && (beyond.starts_with('=') || self.starts_word(beyond));
        Some(length + extra - usize::from(compares))
    }

    /// Whether an operand that may be a word comes next in `text`.
    fn starts_word(&self, text: &str) -> bool {
        let text = text.trim_start();
        let is_keyword =
            self.spelling.keyword_at(text).is_some() || Symbol::contextual(name_at(text)).is_some();
        text.starts_with(['(', '⟨'])
            || (text.starts_with("<<") && !text.starts_with("<<<"))
            || (text.starts_with(starts_name) && !is_keyword)
    }

    fn parts(&mut self, end: usize) -> Scan<Vec<Vec<Element>>> {
        let (mut parts, mut part) = (Vec::new(), Vec::new());
        while self.at < end {
            let start = self.at;
            if let Some(element) = self.marked_element(end) {
                part.push(element);
                continue;
            }
            match self.next_char().unwrap_or_default() {
                '*' => parts.push(std::mem::take(&mut part)),
                '{' => part.push(Element::Address(self.address(end)?)),
                c @ ('}' | '⟨' | '⟩') => {
                    let message = format!("`{c}` cannot be an element of a word");
                    return Err(Diagnostic::error(self.span_from(start), message));
                }
                c if is_space(c) => {}
                c => part.push(Element::Character(c)),
            }
        }
        parts.push(part);
        Ok(parts)
    }

    /// A plain program may mark a keyword inside a literal with apostrophes or by underlining.
    fn marked_element(&mut self, end: usize) -> Option<Element> {
        let inside = &self.text[self.at..end];
        let (symbol, length) = [self.spelling, Spelling::APOSTROPHES, Spelling::Underlined]
            .into_iter()
            .filter(|spelling| !matches!(spelling, Spelling::Plain(_)))
            .find_map(|spelling| spelling.keyword_at(inside))
            // `⟨'/'⟩` is three characters, unless the program writes `÷` so.
            .filter(|&(_, length)| {
                self.spelling == Spelling::APOSTROPHES
                    || inside[..length].contains(char::is_alphabetic)
            })?;
        self.at += length;
        Some(symbol.sign().map_or(Element::Keyword(symbol.name()), Element::Character))
    }

    /// Takes `x}`, after a `{`.
    fn address(&mut self, end: usize) -> Scan<Identifier> {
        let brace = self.span_from(self.at - 1);
        let inside = &self.text[self.at..end];
        let name = inside.split_once('}').map_or("", |(name, _)| name);
        let text: String = name.split_whitespace().collect();
        if !text.starts_with(starts_name) || !text.chars().all(continues_name) {
            return Err(Diagnostic::error(brace, "expected an identifier and `}` after this `{`")
                .with_help("an address element names a simple variable: `{x}`"));
        }
        let start = self.at + name.len() - name.trim_start().len();
        self.at += name.len() + 1;
        Ok(Identifier::new(text, self.span.part(start..start + name.trim().len())))
    }
}
