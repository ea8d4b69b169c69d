//! Identifiers with spaces in them, and the keywords that may also be identifiers.

use super::{Gap, Kind, Parsed, Parser, Symbol};
use crate::languages::algol::tree::Identifier;

/// The standard procedures that give or take a word with no other sign of words in the text.
const WORD_PROCEDURES: [&str; 3] = ["corde", "inword", "outword"];

impl Parser<'_> {
    /// An identifier where no operator can follow, so that `this or that` is one.
    pub(super) fn identifier(&mut self) -> Parsed<Identifier> {
        self.identifier_until(|_, _| false)
    }

    pub(super) fn operand_identifier(&mut self) -> Parsed<Identifier> {
        self.identifier_until(Self::is_operator)
    }

    fn identifier_until(&mut self, stops: fn(&Self, usize) -> bool) -> Parsed<Identifier> {
        if !self.peek().is_name() {
            let mut error = self.expected("an identifier");
            if self.text_of(self.here()).chars().all(char::is_alphabetic) && !self.is_at_end() {
                error = error.with_help("a keyword cannot be a name");
            }
            return self.refuse(error);
        }
        let start = self.here();
        let mut end = self.line_of_pieces(self.at, stops);
        let mut text = self.joined(self.at..end);
        // A name on the next line more likely follows a missing `;`, unless the two make one that
        // has been seen.
        if self.token(end).gap == Gap::Line && self.kind(end).is_name() && !stops(self, end) {
            let further = self.line_of_pieces(end, stops);
            let whole = self.joined(self.at..further);
            if self.known.contains(&whole) {
                (text, end) = (whole, further);
            }
        }
        self.at = end;
        if !self.known.contains(&text) {
            self.known.insert(text.clone());
        }
        Ok(Identifier::new(text, self.since(start)))
    }

    /// The index after the identifier that starts at `first`, as far as it lies on one line.
    fn line_of_pieces(&self, first: usize, stops: fn(&Self, usize) -> bool) -> usize {
        let is_piece = |index| {
            let token = self.token(index);
            let is_alphanumeric = match token.kind {
                Kind::Name(_) | Kind::Integer(_) => true,
                Kind::Real(_) => {
                    self.text_of(token.span).bytes().all(|b| b.is_ascii_alphanumeric())
                }
                _ => false,
            };
            is_alphanumeric && token.gap == Gap::Space && !stops(self, index)
        };
        (first + 1..).find(|&index| !is_piece(index)).unwrap_or(first)
    }

    /// The index after the identifier that starts at `first`.
    pub(super) fn after_identifier(&self, first: usize) -> usize {
        self.line_of_pieces(first, |_, _| false)
    }

    fn joined(&self, pieces: std::ops::Range<usize>) -> String {
        let pieces = self.tokens[pieces].iter();
        pieces.flat_map(|piece| self.text_of(piece.span).split_whitespace()).collect()
    }

    /// Whether a name that follows another is an operator, and no part of an identifier.
    fn is_operator(&self, index: usize) -> bool {
        let has_operand = self.kind(index + 1).starts_signed_operand();
        self.kind(index).possible_symbol().is_some_and(|keyword| {
            self.awaited.contains(&keyword) || (has_operand && self.infix(keyword).is_some())
        })
    }

    /// Whether the token at `index` is `word` or `proc`, and declares or specifies what follows.
    pub(super) fn is_declarator(&self, index: usize, declarator: Symbol) -> bool {
        use Symbol::*;
        match self.kind(index) {
            Kind::Name(Some(keyword)) if *keyword == declarator => match self.kind(index + 1) {
                Kind::Symbol(next) => declarator == Word && matches!(next, Array | Procedure),
                // Not `word count := 0`.
                Kind::Name(_) => {
                    let after = self.kind(self.after_identifier(index + 1));
                    !matches!(after, Kind::Symbol(Assign | Colon | OpenSquare))
                }
                _ => false,
            },
            kind => kind.is(declarator),
        }
    }

    /// Whether a `shift` or a `send` starts here, which one of `partners` continues.
    pub(super) fn starts_word_statement(&self, keyword: Symbol, partners: &[Symbol]) -> bool {
        use Symbol::*;
        if !self.peek().is_name() || !self.peek().may_be(keyword) {
            return self.sees(keyword);
        }
        let (mut brackets, mut has_partner) = (0_usize, false);
        for index in self.at + 1.. {
            match self.kind(index) {
                Kind::Symbol(Semicolon | Begin | End) | Kind::EndOfText => break,
                Kind::Symbol(Assign | Colon) => return false,
                Kind::Symbol(Open | OpenSquare) => brackets += 1,
                Kind::Symbol(Close | CloseSquare) => brackets = brackets.saturating_sub(1),
                _ if brackets > 0 => {}
                // No procedure statement has these outside its brackets.
                Kind::Symbol(If | Ampersand | Bar | Stack) | Kind::Literal(_) => return true,
                Kind::Symbol(Else) => break,
                Kind::Name(Some(partner)) if partners.contains(partner) && index > self.at + 1 => {
                    has_partner |= self.follows_partner(index + 1);
                }
                _ => {}
            }
        }
        has_partner
    }

    /// In a program without words, `shift bits left (x)` calls a procedure.
    fn follows_partner(&self, index: usize) -> bool {
        let next = self.kind(index);
        self.uses_words || (next.starts_operand() && !next.is(Symbol::Open))
    }

    pub(super) fn mentions_words(&self) -> bool {
        use Symbol::{Begin, Own, Semicolon, Word};
        self.tokens.iter().enumerate().any(|(index, token)| match token.kind {
            Kind::Literal(_) | Kind::Symbol(Word) => true,
            Kind::Name(Some(Word)) => {
                let before = self.kind(index.saturating_sub(1));
                (index == 0 || matches!(before, Kind::Symbol(Begin | Semicolon | Own)))
                    && self.is_declarator(index, Word)
            }
            Kind::Name(_) => {
                let name = self.text_of(token.span);
                WORD_PROCEDURES.iter().any(|procedure| procedure.eq_ignore_ascii_case(name))
                    && self.kind(index + 1).is(Symbol::Open)
            }
            _ => false,
        })
    }
}
