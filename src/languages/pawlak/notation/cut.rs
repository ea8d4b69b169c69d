//! From a text to its symbols.
//!
//! Pawlak writes `34+` for 3 + 4, and we must also read `34 5 +`. A tree has one datum more than it
//! has operations, so the text is cut in several ways, coarse ones first, until the count is right.

use super::lex::Lexer;
use super::{Context, count_signs, without_comments};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::{Datum, Form, Notation, Operator, Sign, Symbol};

/// One way to cut a text.
#[derive(Clone, Copy)]
pub struct Cut {
    pub single_letters: bool,
    pub single_digits: bool,
    /// Whether `Pq` is one operation.
    pub substitutions: bool,
}

pub const WORDS: Cut = Cut { single_letters: false, single_digits: false, substitutions: false };
const LETTERS: Cut = Cut { single_letters: true, ..WORDS };
const CHARACTERS: Cut = Cut { single_digits: true, ..LETTERS };
const PROOF: Cut = Cut { substitutions: true, ..LETTERS };

pub fn symbols(
    text: &str,
    span: Span,
    notation: Notation,
    form: Form,
) -> Result<Vec<Symbol>, Diagnostic> {
    symbols_in(Context::default(), text, span, notation, form)
}

pub fn symbols_in(
    context: Context,
    text: &str,
    span: Span,
    notation: Notation,
    form: Form,
) -> Result<Vec<Symbol>, Diagnostic> {
    let text = &without_comments(text, notation);
    let is_bracketed = notation == Notation::Bracketed;
    let has_words = is_bracketed
        || text.trim().contains(char::is_whitespace)
        || text
            .trim()
            .chars()
            .all(|each| each.is_lowercase() || each.is_numeric() || "_'".contains(each));
    let cuts = [
        (WORDS, has_words),
        (LETTERS, !has_words || (!is_bracketed && text.contains(char::is_lowercase))),
        (CHARACTERS, !is_bracketed && text.contains(|each: char| each.is_ascii_digit())),
        (PROOF, text.contains('P')),
    ];
    // One list serves every cut, since for a long formula fresh memory costs more than the work.
    let mut symbols = Vec::with_capacity(text.chars().filter(|each| !each.is_whitespace()).count());
    let lex = |cut, symbols: &mut Vec<Symbol>| {
        symbols.clear();
        Lexer::new(text, span, context, notation, form, cut).all(symbols)
    };
    let (mut best, mut least) = (None, usize::MAX);
    for (cut, _) in cuts.into_iter().filter(|&(_, may_differ)| may_differ) {
        let flaw =
            lex(cut, &mut symbols).map_or(usize::MAX, |()| imbalance(&symbols, notation, cut));
        if flaw == 0 {
            return Ok(symbols);
        }
        if best.is_none() || flaw < least {
            (best, least) = (Some(cut), flaw);
        }
    }
    lex(best.unwrap_or(WORDS), &mut symbols).map(|()| symbols)
}

/// How many operands are missing or to spare.
fn imbalance(symbols: &[Symbol], notation: Notation, cut: Cut) -> usize {
    let (data, operations) = count_signs(symbols);
    let substitution = |sign: &Sign| *sign == Sign::Operation(Operator::Named('P'));
    if notation == Notation::Bracketed && !cut.substitutions {
        // `ePqb` balances with a name `qb` too, but then P would have no meaning.
        let is_proof = |pair: &[Symbol]| {
            substitution(&pair[0].sign)
                && matches!(&pair[1].sign, Sign::Datum(Datum::Name(name)) if name.len() == 2)
        };
        return data.abs_diff(operations + 1) + usize::from(symbols.windows(2).any(is_proof));
    }
    if notation != Notation::Basic || operations == 0 {
        return data.abs_diff(operations + 1);
    }
    // The star of the final result may be left out, and an iteration has a star for a datum.
    let is_star = |end: Option<&Symbol>| end.is_some_and(|end| end.sign == Sign::Partial);
    let is_operation =
        |end: Option<&Symbol>| matches!(end, Some(Symbol { sign: Sign::Operation(_), .. }));
    let (first, last) = (symbols.first(), symbols.last());
    let is_dual = is_operation(first) || (is_star(first) && is_operation(symbols.get(1)));
    let has_final_star = is_star(if is_dual { first } else { last });
    symbols.len().abs_diff(3 * operations + usize::from(has_final_star))
}
