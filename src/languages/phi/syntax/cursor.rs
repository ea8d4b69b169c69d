//! A place among tokens, and the readers of names and numbers.

use super::tokens::{Kind, Token};
use super::tree::{Call, Name, Range, Value, Variable, with_radix};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::languages::phi::bits::Bits;

/// Boxed, since the error is much larger than most of what is read.
pub type Read<T> = Result<T, Box<Diagnostic>>;

pub struct Cursor<'a> {
    tokens: &'a [Token<'a>],
    at: usize,
}

/// Whether tokens start with these words.
pub fn spells(tokens: &[Token], phrase: &str) -> bool {
    let mut keys = tokens.iter().map(|token| token.key.as_str());
    phrase.split(' ').all(|word| keys.next() == Some(word))
}

impl<'a> Cursor<'a> {
    /// Reads the whole of an item, which is not empty, by a rule.
    pub fn whole<T>(tokens: &'a [Token<'a>], rule: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let mut cursor = Self { tokens, at: 0 };
        let read = rule(&mut cursor)?;
        let Some(extra) = cursor.rest().first() else { return Ok(read) };
        let error = Diagnostic::error(extra.span, format!("unexpected `{}`", shown(extra)));
        let next_line = tokens[1..=cursor.at].iter().find(|token| token.starts_line());
        Err(Box::new(match (next_line, extra.kind) {
            (Some(first), _) => {
                error.with_related(first.span, "is `;` or `,` missing before this?")
            }
            (None, Kind::Or | Kind::And | Kind::Xor | Kind::OpenList) => {
                error.with_help("expressions do not nest, and a destination is a variable")
            }
            _ => error,
        }))
    }

    pub fn rest(&self) -> &'a [Token<'a>] {
        &self.tokens[self.at..]
    }

    pub fn kind(&self) -> Option<Kind> {
        self.rest().first().map(|token| token.kind)
    }

    /// The next token, or the end of the item.
    pub fn here(&self) -> Span {
        let end = self.tokens[self.tokens.len() - 1].span.end;
        self.rest().first().map_or(Span { start: end, end }, |token| token.span)
    }

    /// From a token that has been read to the latest.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at - 1].span)
    }

    /// The kind of the first token that is not a word.
    pub fn after_words(&self) -> Option<Kind> {
        self.rest().iter().map(|token| token.kind).find(|&kind| kind != Kind::Word)
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let is_there = self.kind() == Some(kind);
        self.at += usize::from(is_there);
        is_there
    }

    pub fn eat_phrase(&mut self, phrase: &str) -> bool {
        let is_there = spells(self.rest(), phrase);
        self.at += if is_there { phrase.split(' ').count() } else { 0 };
        is_there
    }

    pub fn expect(&mut self, kind: Kind, wanted: &str) -> Read<&'a Token<'a>> {
        if self.eat(kind) { Ok(&self.tokens[self.at - 1]) } else { Err(self.expected(wanted)) }
    }

    pub fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        let found = self.rest().first().map(|token| format!(", and found `{}`", shown(token)));
        let message = format!("expected {wanted}{}", found.unwrap_or_default());
        Box::new(Diagnostic::error(self.here(), message))
    }

    /// name = word {word}, up to a keyword that may follow it here.
    pub fn name_before(&mut self, keyword: Option<&str>, wanted: &str) -> Read<Name> {
        let first = self.expect(Kind::Word, wanted)?;
        let (mut text, mut key) = (first.text.to_owned(), first.key.clone());
        let goes_on = |word: &&Token| word.kind == Kind::Word && keyword != Some(&word.key);
        let mut after_break = None;
        for word in self.rest().iter().take_while(goes_on) {
            after_break = after_break.or(word.starts_line().then_some(word.span));
            text.extend([word.joint()].into_iter().chain(word.text.chars()));
            key.extend([" ", &word.key]);
            self.at += 1;
        }
        let span = self.since(first.span);
        if text.chars().count() > limits::PHI_NAME {
            let message = format!("a name has at most {} characters", limits::PHI_NAME);
            return Err(Diagnostic::error(span, message).into());
        }
        Ok(Name { text, key, span, after_break })
    }

    pub fn label(&mut self) -> Read<Name> {
        self.name_before(None, "a label")
    }

    pub fn variable(&mut self) -> Read<Variable> {
        self.variable_before(None)
    }

    /// variable = name ["(" number ["÷" number] ")"]
    pub fn variable_before(&mut self, keyword: Option<&str>) -> Read<Variable> {
        let name = self.name_before(keyword, "a variable")?;
        let range = self.eat(Kind::Open).then(|| self.range()).transpose()?;
        Ok(Variable { span: self.since(name.span), name, range })
    }

    fn range(&mut self) -> Read<Range> {
        let (start, most) = (self.here(), u64::from(limits::PHI_BITS - 1));
        let first = self.octal("a bit number", most)? as u32;
        let last = match self.eat(Kind::Through) {
            true => self.octal("a bit number", most)? as u32,
            false => first,
        };
        let span = self.since(start);
        self.expect(Kind::Close, "`÷` or `)`")?;
        if last < first {
            let error = Diagnostic::error(span, "this range runs backwards");
            return Err(error.with_help(format!("write `{last:o}÷{first:o}`")).into());
        }
        Ok(Range { first, last })
    }

    /// list = variable {"," variable}
    pub fn variables(&mut self) -> Read<Vec<Variable>> {
        let mut variables = vec![self.variable()?];
        while self.eat(Kind::Comma) {
            variables.push(self.variable()?);
        }
        Ok(variables)
    }

    /// function = name ["-" number]
    pub fn function(&mut self) -> Read<Call> {
        let name = self.name_before(None, "a function")?;
        let number =
            self.eat(Kind::Minus).then(|| self.small("a function's number")).transpose()?;
        Ok(Call { span: self.since(name.span), name, number, arguments: Vec::new() })
    }

    /// call = function ["[" [list] "]"]
    pub fn call(&mut self) -> Read<Call> {
        let mut call = self.function()?;
        if self.eat(Kind::OpenList) && !self.eat(Kind::CloseList) {
            call.arguments = self.variables()?;
            self.expect(Kind::CloseList, "`,` or `]`")?;
        }
        if let Some(extra) = call.arguments.get(limits::PHI_OPERANDS) {
            let message = format!("a function has at most {} inputs", limits::PHI_OPERANDS);
            return Err(Diagnostic::error(extra.span, message).into());
        }
        Ok(Call { span: self.since(call.span), ..call })
    }

    pub fn small(&mut self, wanted: &str) -> Read<u32> {
        Ok(self.octal(wanted, u32::MAX.into())? as u32)
    }

    pub fn octal(&mut self, wanted: &str, most: u64) -> Read<u64> {
        let Token { text, span, .. } = *self.digits(wanted)?;
        if text.contains(['8', '9']) {
            return Err(not_octal(text, span).into());
        }
        u64::from_str_radix(text, 8).ok().filter(|&number| number <= most).ok_or_else(|| {
            Diagnostic::error(span, format!("{wanted} is at most {most:o}, in octal")).into()
        })
    }

    pub fn digits(&mut self, wanted: &str) -> Read<&'a Token<'a>> {
        match self.rest().first() {
            Some(token) if token.is_number() => self.expect(Kind::Word, wanted),
            _ => Err(self.expected(wanted)),
        }
    }

    /// Binary if it has only 0 and 1, and else octal, unless it starts with `0b`, `0o` or `0x`.
    pub fn value(&mut self) -> Read<Value> {
        let Token { text, span, .. } = *self.expect(Kind::Word, "a value")?;
        let plain = (text, if text.contains(|c| c != '0' && c != '1') { 8 } else { 2 });
        let (digits, radix) = with_radix(text).unwrap_or(plain);
        if digits.len() > limits::PHI_BITS as usize {
            return Err(Diagnostic::error(span, "no variable is as wide as this value").into());
        }
        let bits = Bits::parse(digits, radix).ok_or_else(|| {
            Diagnostic::error(span, format!("`{text}` is not a value"))
                .with_help("write it in binary, in octal, or in hexadecimal after `0x`")
        })?;
        Ok(Value { bits, text: text.to_owned(), span })
    }
}

pub fn not_octal(digits: &str, span: Span) -> Diagnostic {
    let error = Diagnostic::error(span, format!("`{digits}` is not an octal number"));
    error.with_help(match digits.parse::<u64>() {
        Ok(number) => format!("the digits are 0 to 7, and {number} is written `{number:o}`"),
        Err(_) => "the digits are 0 to 7".to_owned(),
    })
}

fn shown(token: &Token) -> String {
    match token.kind {
        Kind::Stray if token.text != "\"" && token.text != "'" => {
            token.text.escape_debug().to_string()
        }
        _ => token.text.to_owned(),
    }
}
