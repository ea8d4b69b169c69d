//! The text of a program with addresses.

use super::{Class, Code, Command, Fields, Item, Operand, Scheme};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::{limits, parsing};
use crate::languages::pawlak::grammar::{Rule, start};
use crate::languages::pawlak::machines::data::{Address, lines, settings};
use crate::languages::pawlak::value::{items, not_a_number, span_of};
use crate::languages::pawlak::{
    Datum, Form, Notation, Operator, Order, Sign, Symbol, Value, symbols,
};

pub const SHARED_MEMORY: &str = "memory shared";

#[derive(Clone, Copy)]
enum Token<'a> {
    Word(&'a str, Span),
    Operator(Operator, Span),
}

type Word<'a> = (&'a str, Span);

impl Code {
    /// `order` and `shares_memory` hold unless the text says otherwise.
    pub fn read(
        (text, span): (&str, Span),
        scheme: Scheme,
        order: Order,
        shares_memory: bool,
    ) -> Result<Self, Diagnostic> {
        let (commands, data, named) = Default::default();
        let mut code = Self { scheme, order, shares_memory, commands, data, settings: named };
        let mut tokens = Vec::new();
        for (line, span) in lines(text, span) {
            if let Some(list) = line.strip_prefix("data ") {
                for (word, span) in items(list, span_of(list, line, span)) {
                    code.data.push((item(word, span)?, span));
                }
            } else if let Some(name) = line.strip_prefix("order ") {
                code.order = name.parse().map_err(|choices| Diagnostic::error(span, choices))?;
            } else if line == SHARED_MEMORY {
                code.shares_memory = true;
            } else if line.contains('=') {
                code.settings.extend(settings(line, span)?);
            } else {
                for node in parsing::parse(Rule::addressed_line, line, span)? {
                    let (text, span) = (node.as_str(), node.span());
                    tokens.push(match node.rule() {
                        Rule::address => Token::Word(text, span),
                        _ => Token::Operator(operator(text, span)?, span),
                    });
                }
            }
        }
        code.commands = match scheme {
            Scheme::Class(class) => with_operator_last(&tokens, class)?,
            _ => with_operator_first(&tokens, scheme)?,
        };
        if code.commands.is_empty() {
            return Err(Diagnostic::error(span.part(0..0), "there is no instruction here"));
        }
        code.check_addresses().map(|()| code)
    }

    fn check_addresses(&self) -> Result<(), Diagnostic> {
        let first = self.offset() + 1;
        let is_outside = |command: &&Command| match command.fields {
            Fields::Result(result) => result < first,
            Fields::ResultAndLeft(result, left) => result <= first || left < first,
            Fields::Class(..) => false,
        };
        self.commands.iter().find(is_outside).map_or(Ok(()), |command| {
            let message =
                format!("this needs a cell below {first}, where the working memory starts");
            Err(Diagnostic::error(command.span, message))
        })
    }
}

pub fn named(name: &str) -> Datum {
    name.strip_suffix('\'')
        .map_or_else(|| Datum::Name(name.into()), |name| Datum::Parameter(name.into()))
}

fn item(word: &str, span: Span) -> Result<Item, Diagnostic> {
    if let Some(place) = word.strip_prefix('?') {
        let (digits, datum) = place
            .strip_suffix('\'')
            .map_or((place, Datum::Next), |digits| (digits, Datum::NextParameter));
        return Ok(Item::OnTape(datum, number((digits, span))?));
    }
    let bare = word.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    match bare.map_or_else(|| Value::parse_number(word), Value::parse) {
        Some(value) => Ok(Item::Datum(Datum::Value(value))),
        None if word.starts_with(char::is_lowercase) && is_address(word) => {
            Ok(Item::Datum(named(word)))
        }
        None => Err(not_a_number(word, span)),
    }
}

fn is_address(word: &str) -> bool {
    start(Rule::address, word, Span::NONE).is_some_and(|address| address.as_str() == word)
}

fn operator(text: &str, span: Span) -> Result<Operator, Diagnostic> {
    if let [b'P', letter] = text.as_bytes() {
        return Ok(Operator::Substitute(char::from(*letter)));
    }
    match symbols(text, span, Notation::Lukasiewicz, Form::Symbolic).as_deref() {
        Ok([Symbol { sign: Sign::Operation(operator), .. }]) => Ok(*operator),
        _ => Err(Diagnostic::error(
            span,
            format!("`{}` is no operation or address", text.escape_debug()),
        )),
    }
}

/// instruction = operation result ["," left]
fn with_operator_first(tokens: &[Token], scheme: Scheme) -> Result<Vec<Command>, Diagnostic> {
    let command = |tokens: &[Token]| {
        let (Token::Word(_, start) | Token::Operator(_, start)) = tokens[0];
        let (operator, fields, end) = match (tokens, scheme) {
            (&[Token::Operator(operator, _), Token::Word(result, end)], Scheme::Result) => {
                (operator, Fields::Result(number((result, end))?), end)
            }
            (
                &[Token::Operator(operator, _), Token::Word(result, at), Token::Word(left, end)],
                Scheme::ResultAndLeft,
            ) => {
                (operator, Fields::ResultAndLeft(number((result, at))?, number((left, end))?), end)
            }
            (_, Scheme::Result) => {
                return Err(misshapen(start, "an operation and its result's address, as in `+6`"));
            }
            _ => return Err(misshapen(start, "an operation and two addresses, as in `+4,2`")),
        };
        Ok(Command { fields, operator, span: start.to(end) })
    };
    tokens.chunk_by(|_, next| matches!(next, Token::Word(..))).map(command).collect()
}

/// instruction = left right [result] operation
fn with_operator_last(tokens: &[Token], class: Class) -> Result<Vec<Command>, Diagnostic> {
    let (count, shape) = match class.writes_partials {
        true => (3, "two arguments, a result and an operation, as in `a b c +`"),
        false => (2, "two arguments and an operation"),
    };
    let (mut commands, mut words) = (Vec::new(), Vec::<Word>::new());
    for &token in tokens {
        let (operator, end) = match token {
            Token::Word(word, span) => {
                words.push((word, span));
                continue;
            }
            Token::Operator(operator, end) => (operator, end),
        };
        // As in the book, single letters and digits need no spaces between them.
        if let [(word, span)] = words[..] {
            words =
                word.split_inclusive(|_| true).map(|it| (it, span_of(it, word, span))).collect();
        }
        let span = words.first().map_or(end, |word| word.1.to(end));
        if words.len() != count {
            return Err(misshapen(span, shape));
        }
        let operands = [operand(words[0], class)?, operand(words[1], class)?];
        let result = words.get(2).map(|&word| result(word, class)).transpose()?;
        commands.push(Command { fields: Fields::Class(operands, result), operator, span });
        words.clear();
    }
    match words[..] {
        [] | [("0" | "*", _)] => Ok(commands),
        [(_, span), ..] => Err(misshapen(span, shape)),
    }
}

fn operand((word, span): Word, class: Class) -> Result<Operand, Diagnostic> {
    let refuse = |reason| Err(Diagnostic::error(span, format!("this machine {reason}")));
    match word {
        "0" | "*" if class.reads_partials => refuse("reads a partial result by its address"),
        "0" | "*" => Ok(Operand::Partial),
        "1" if !class.reads_data => Ok(Operand::Next),
        _ => match address((word, span))? {
            _ if !class.reads_data && !class.reads_partials => {
                refuse("reads no address: 1 is a datum, and 0 a partial result")
            }
            Address::Partial(_) if !class.reads_partials => refuse("reads a partial result as 0"),
            address => Ok(Operand::Cell(address)),
        },
    }
}

fn result((word, span): Word, class: Class) -> Result<Address, Diagnostic> {
    match address((word, span))? {
        Address::Number(_) | Address::Name(_) if !class.reads_partials => {
            let message = "this machine reads its partial results from `*1`, `*2` and so on";
            Err(Diagnostic::error(span, message).with_help("write the result to one of those"))
        }
        Address::Number(1) if !class.reads_data => {
            Err(Diagnostic::error(span, "here 1 is a datum, and no address"))
        }
        address => Ok(address),
    }
}

fn address((word, span): Word) -> Result<Address, Diagnostic> {
    match word.strip_prefix('*') {
        Some(digits) => number((digits, span)).map(Address::Partial),
        None if word.starts_with(char::is_lowercase) && !word.contains('*') => {
            Ok(Address::Name(word.into()))
        }
        None => number((word, span)).map(Address::Number),
    }
}

fn number((word, span): Word) -> Result<usize, Diagnostic> {
    let number = word.parse().ok().filter(|number| (1..=limits::CELLS).contains(number));
    number.ok_or_else(|| {
        Diagnostic::error(span, format!("this is no address from 1 to {}", limits::CELLS))
    })
}

fn misshapen(span: Span, shape: &str) -> Diagnostic {
    Diagnostic::error(span, format!("an instruction of this machine is {shape}"))
}
