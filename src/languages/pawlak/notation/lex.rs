//! The symbols of a text, under one way of cutting it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Context;
use super::cut::{Cut, WORDS};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::base::text::MINUSES;
use crate::languages::pawlak::value::not_a_number;
use crate::languages::pawlak::{Call, Datum, Form, Notation, Operator, Sign, Symbol, Value};

pub struct Lexer<'a> {
    rest: &'a str,
    /// That of the whole text.
    span: Span,
    context: Context<'a>,
    notation: Notation,
    form: Form,
    cut: Cut,
    names: FxHashMap<&'a str, Arc<str>>,
}

impl<'a> Lexer<'a> {
    pub fn new(
        text: &'a str,
        span: Span,
        context: Context<'a>,
        notation: Notation,
        form: Form,
        cut: Cut,
    ) -> Self {
        Self { rest: text, span, context, notation, form, cut, names: FxHashMap::default() }
    }

    pub fn all(mut self, symbols: &mut Vec<Symbol>) -> Result<(), Diagnostic> {
        while self.skip_blanks() {
            let last = symbols.last().map(|symbol| &symbol.sign);
            let wants_operand = matches!(last, None | Some(Sign::Open | Sign::Operation(_)));
            symbols.push(self.symbol(wants_operand, 0)?);
        }
        Ok(())
    }

    /// Whether anything is left.
    fn skip_blanks(&mut self) -> bool {
        self.rest = self.rest.trim_start();
        !self.rest.is_empty()
    }

    fn here(&self) -> u32 {
        self.span.end - self.rest.len() as u32
    }

    fn since(&self, start: u32) -> Span {
        Span { start, end: self.here() }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|each| !test(each)).unwrap_or(self.rest.len()))
    }

    fn eat(&mut self, choices: &[char]) -> bool {
        self.rest.strip_prefix(choices).map(|rest| self.rest = rest).is_some()
    }

    fn symbol(&mut self, wants_operand: bool, depth: usize) -> Result<Symbol, Diagnostic> {
        let start = self.here();
        let is_infix = self.notation == Notation::Bracketed || depth > 0;
        let may_be_signed = is_infix && wants_operand && self.form != Form::Simplified;
        let sign = if let Some(call) = self.call(depth)? {
            Sign::Datum(call)
        } else if let Some(number) = may_be_signed.then(|| self.negative_number()).flatten() {
            Sign::Datum(Datum::Value(number))
        } else {
            self.sign(start)?
        };
        Ok(Symbol { sign, span: self.since(start) })
    }

    fn sign(&mut self, start: u32) -> Result<Sign, Diagnostic> {
        let (whole, is_basic) = (self.rest, self.notation == Notation::Basic);
        let first = whole.chars().next().unwrap_or_default();
        self.take(first.len_utf8());
        Ok(match first {
            '(' => Sign::Open,
            ')' => Sign::Close,
            '*' | '∗' if is_basic => Sign::Partial,
            '+' => Sign::Operation(Operator::Add),
            '→' => Sign::Operation(Operator::Implies),
            '-' if self.eat(&['>']) => Sign::Operation(Operator::Implies),
            _ if first == '-' || MINUSES.contains(&first) => Sign::Operation(Operator::Subtract),
            '·' | '×' | '⋅' | '∙' | '•' | '.' | '*' | '∗' => {
                Sign::Operation(Operator::Multiply)
            }
            '/' | ':' | '÷' => Sign::Operation(Operator::Divide),
            '#' => {
                // The book may add the number of the subprogram, for the reader alone.
                if self.eat(&['_']) {
                    self.take_while(|each| each.is_ascii_digit());
                }
                self.take_while(|each| ('₀'..='₉').contains(&each));
                Sign::Datum(Datum::Intermediate)
            }
            '[' => Sign::Datum(self.constant(start)?),
            '0' if self.form == Form::Simplified && is_basic => Sign::Partial,
            '1' if self.form == Form::Simplified => Sign::Datum(Datum::Next),
            '2' if self.form == Form::Simplified => Sign::Datum(Datum::NextParameter),
            '0'..='9' if self.form == Form::Simplified => {
                let message = format!("`{first}` has no meaning in the simplified form");
                return Err(Diagnostic::error(self.since(start), message).with_help(format!(
                    "1 is a datum and 2 a parameter; a constant is `[{first}]`"
                )));
            }
            '0'..='9' => {
                self.rest = whole;
                let numeral = self.take(if self.cut.single_digits { 1 } else { numeral(whole) });
                let value = Value::parse_number(numeral);
                Sign::Datum(Datum::Value(
                    value.ok_or_else(|| not_a_number(numeral, self.since(start)))?,
                ))
            }
            'P' if self.cut.substitutions
                && self.rest.starts_with(|it: char| it.is_ascii_lowercase()) =>
            {
                Sign::Operation(Operator::Substitute(self.take(1).as_bytes()[0].into()))
            }
            _ if first.is_uppercase() => Sign::Operation(Operator::Named(first)),
            _ if first.is_lowercase() => Sign::Datum(self.name(whole)),
            _ => {
                let message =
                    format!("`{}` is not a symbol of {}", first.escape_debug(), self.notation);
                return Err(Diagnostic::error(self.since(start), message));
            }
        })
    }

    /// The name that starts `whole`, of which one letter has been taken.
    fn name(&mut self, whole: &'a str) -> Datum {
        if !self.cut.single_letters {
            let has_digits = self.form != Form::Simplified;
            self.take_while(|it| {
                it.is_lowercase() || it == '_' || (has_digits && it.is_ascii_digit())
            });
        }
        let name = &whole[..whole.len() - self.rest.len()];
        let name = Arc::clone(self.names.entry(name).or_insert_with(|| name.into()));
        if self.eat(&['\'', '′', '’']) { Datum::Parameter(name) } else { Datum::Name(name) }
    }

    /// The rest of `[-3]`.
    fn constant(&mut self, start: u32) -> Result<Datum, Diagnostic> {
        let inner = self.take_while(|each| each != ']' && each != '\n').trim();
        if !self.eat(&[']']) {
            return Err(Diagnostic::error(
                Span { start, end: start + 1 },
                "this `[` is never closed",
            ));
        }
        Value::parse(inner).map(Datum::Value).ok_or_else(|| not_a_number(inner, self.since(start)))
    }

    /// `-3` or `(-3)`.
    fn negative_number(&mut self) -> Option<Value> {
        let opened = self.rest.strip_prefix('(');
        let digits = opened.unwrap_or(self.rest).strip_prefix(['-', '−'])?;
        let (digits, rest) = digits.split_at(numeral(digits));
        let rest = if opened.is_some() { rest.strip_prefix(')')? } else { rest };
        let value = Value::parse_number(&format!("-{digits}"))?;
        self.rest = rest;
        Some(value)
    }

    fn called_name(&self) -> Option<&'a String> {
        const LONGEST: usize = 100;
        let names = Some(self.context.subprograms).filter(|names| !names.is_empty())?;
        let length = self.rest.bytes().take(LONGEST).position(|byte| byte == b'(')?;
        names
            .binary_search_by(|name| name.as_str().cmp(&self.rest[..length]))
            .ok()
            .map(|at| &names[at])
    }

    /// call = subprogram "(" datum {"," datum} ")"
    fn call(&mut self, depth: usize) -> Result<Option<Datum>, Diagnostic> {
        let Some(name) = self.called_name() else { return Ok(None) };
        let start = self.here();
        self.take(name.len() + 1);
        if depth == limits::NESTING {
            let message = format!("more than {depth} calls lie inside one another");
            return Err(Diagnostic::error(self.since(start), message));
        }
        let unfinished = |at: Span| {
            Diagnostic::error(at, format!("`{name}` takes data parted by commas, and then `)`"))
                .with_help("compute an argument on a line of its own, as in `(a+b) = s`")
        };
        let (outer, mut arguments) = (std::mem::replace(&mut self.cut, WORDS), Vec::new());
        while self.skip_blanks() {
            match self.symbol(true, depth + 1)? {
                Symbol { sign: Sign::Datum(datum), span } => arguments.push((datum, span)),
                Symbol { sign: Sign::Close, .. } if arguments.is_empty() => {}
                other => return Err(unfinished(other.span)),
            }
            self.skip_blanks();
            if arguments.is_empty() || self.eat(&[')']) {
                self.cut = outer;
                return Ok(Some(Datum::Call(Arc::new(Call { name: name.clone(), arguments }))));
            }
            if !self.eat(&[',']) {
                break;
            }
        }
        Err(unfinished(self.since(start)))
    }
}

/// The length of the digits that start a text, with their fraction.
fn numeral(text: &str) -> usize {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(text);
    match text[whole..].strip_prefix('.').map(digits) {
        Some(fraction @ 1..) => whole + 1 + fraction,
        _ => whole,
    }
}
