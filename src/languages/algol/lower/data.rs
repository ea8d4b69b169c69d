//! What the header holds for the program: strings, words, ranks and spellings.

use rustc_hash::FxHashMap;

use super::super::symbols::Id;
use super::super::tree::{Element, Expr, ExprKind};
use super::code::as_comment;
use super::{Lowering, Term};
use crate::address::build::values;
use crate::address::program::Name;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// The least element that is no character.
const KEYWORD: i64 = char::MAX as i64 + 1;

/// The defining cells of a value, which its elements follow.
pub const WORD_HEAD: i64 = 4;

#[derive(Default)]
pub struct Data {
    pub shapes: FxHashMap<Id, Name>,
    texts: FxHashMap<String, Name>,
    words: FxHashMap<Vec<Vec<i64>>, Name>,
    /// By the declarations that hold.
    ranks: FxHashMap<Vec<usize>, Name>,
    /// The texts of keywords and of addressed variables, after one cell that none starts at.
    spellings: Vec<i64>,
    spelling_at: FxHashMap<(Option<Id>, String), i64>,
}

/// Its length, then its characters.
fn text_cells(text: &str) -> impl Iterator<Item = i64> {
    std::iter::once(text.chars().count() as i64).chain(text.chars().map(|each| each as i64))
}

impl Lowering<'_, '_> {
    pub(super) fn sequence(
        &mut self,
        stem: &str,
        values: Vec<impl Into<Term>>,
        remark: &str,
    ) -> Name {
        let name = self.writer.names.fresh(stem);
        self.fill_sequence(name, values, remark);
        name
    }

    fn fill_sequence(&mut self, name: Name, values: Vec<impl Into<Term>>, remark: &str) {
        self.header.fill_from(self.writer.expr(name), values);
        if let Some(line) = self.header.declarations.last_mut() {
            line.comments.beside = Some(as_comment(remark)).filter(|text| !text.is_empty());
        }
    }

    pub(super) fn text(&mut self, text: &str) -> Term {
        let name = self.data.texts.get(text).copied().unwrap_or_else(|| {
            let name = self.sequence("text", text_cells(text).collect(), text);
            *self.data.texts.entry(text.to_owned()).or_insert(name)
        });
        self.writer.expr(name)
    }

    /// A literal, with the place of its spelling in the stead of each address element.
    ///
    /// Equal literals are one word, which is what makes them one register in a shift.
    pub(super) fn word(&mut self, parts: &[Vec<Element>]) -> Term {
        let rows: Vec<Vec<_>> =
            parts.iter().map(|part| part.iter().map(|each| self.code(each)).collect()).collect();
        if let Some(&name) = self.data.words.get(&rows) {
            return self.writer.expr(name);
        }
        let (name, width) = (self.writer.names.fresh("word"), width_of(parts));
        if rows.len().saturating_mul(width) > limits::HEADER_LINE / 2 {
            let message = "with its empty elements, this word is too large for a literal";
            self.refusal.get_or_insert(Diagnostic::error(self.writer.span, message));
            return self.writer.expr(0);
        }
        let head = values![rows.len(), width, self.writer.expr(name).offset(WORD_HEAD), 0];
        let padded =
            rows.iter().flat_map(|row| row.iter().chain(std::iter::repeat(&0)).take(width));
        let cells = head.into_iter().chain(padded.map(|&code| code.into())).collect();
        self.fill_sequence(name, cells, self.origins.text_at(self.writer.span));
        self.data.words.insert(rows, name);
        self.writer.expr(name)
    }

    fn code(&mut self, element: &Element) -> i64 {
        match element {
            Element::Character(character) => *character as i64,
            Element::Keyword(keyword) => KEYWORD + self.spelling(None, keyword),
            Element::Address(name) => -self.spelling_of(self.table.at(name.span)),
        }
    }

    /// The place of a variable's identifier among the spellings.
    pub(super) fn spelling_of(&mut self, variable: Id) -> i64 {
        self.spelling(Some(variable), self.table[variable].name)
    }

    fn spelling(&mut self, variable: Option<Id>, text: &str) -> i64 {
        let Data { spellings, spelling_at, .. } = &mut self.data;
        *spelling_at.entry((variable, text.to_owned())).or_insert_with(|| {
            let place = spellings.len() as i64 + 1;
            spellings.extend(text_cells(text));
            place
        })
    }

    /// The ranks that hold for a relation, as `order_words` reads them: the last declared first.
    pub(super) fn ranks_at(&mut self, relation: Span) -> Term {
        let all = &self.table.ranks;
        let mut holding: Vec<_> =
            (0..all.len()).filter(|&at| all[at].block.holds(relation)).collect();
        holding.sort_by_key(|&at| std::cmp::Reverse((all[at].block.start, at)));
        let name = self.data.ranks.get(&holding).copied().unwrap_or_else(|| {
            let mut cells = Vec::new();
            for &declaration in &holding {
                for segment in all[declaration].segments {
                    cells.extend(segment.iter().filter_map(|entry| self.rank_entry(entry)));
                    cells.push(1.into());
                }
                cells.push(2.into());
            }
            cells.push(0.into());
            let name = self.sequence("ranks", cells, "");
            *self.data.ranks.entry(holding).or_insert(name)
        });
        self.writer.expr(name)
    }

    fn rank_entry(&mut self, entry: &Expr) -> Option<Term> {
        let ExprKind::Word(parts) = &entry.kind else { return None };
        Some(self.at(entry.span, |this| this.word(parts)))
    }

    pub(super) fn finish_data(&mut self) {
        let Some(spellings) = self.writer.names.find("spellings").filter(|_| self.has_words) else {
            return;
        };
        // Two cells or more give a sequence its extent.
        let cells = [&[0], &self.data.spellings[..], &[0]].concat();
        let length = self.writer.names.intern("spellings_length");
        self.header.define(length, self.writer.expr(cells.len()));
        self.fill_sequence(spellings, cells, "");
    }
}

/// The length of the simple words of a literal (Sharonov, §3.6.3).
pub fn width_of(parts: &[Vec<Element>]) -> usize {
    parts.iter().map(Vec::len).max().unwrap_or_default().max(1)
}
