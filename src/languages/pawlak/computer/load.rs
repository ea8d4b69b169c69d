//! A formula as the interpreter wants it: the codes of its symbols, its parameters and its input.

use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::machines::{
    Object, Supply, lines, recognise, with_letters_as_digits,
};
use crate::languages::pawlak::notation::without_comments;
use crate::languages::pawlak::{
    Datum, Dialect, Form, Formula, Notation, Operator, Order, Sign, Spelling, Value,
};

const POSTFIX: Dialect = Dialect { notation: Notation::Lukasiewicz, order: Order::DualW };

/// The symbols whose codes are 2 to 7. Each takes one byte, as its code's digit does.
const CODED: [u8; 6] = *b"12+-*/";
const DATUM: i64 = 2;
const PARAMETER: i64 = 3;
/// Ours: the book's formulas have no end.
const END: i64 = 8;

#[derive(Default)]
pub struct Load {
    pub codes: Vec<(i64, Span)>,
    pub parameters: Vec<Value>,
    pub input: Vec<Value>,
    pub passes: u64,
}

impl Load {
    /// Unless `passes` is given, there are as many as the data tape is enough for.
    pub fn read(
        (text, span): (&str, Span),
        spelling: Spelling,
        supply: &mut Supply,
        passes: Option<u64>,
    ) -> Result<Self, Diagnostic> {
        let (text, count) = without_lambda(text, span)?;
        let (span, passes) = (span.part(0..text.len()), passes.or(count));
        let simplified = from_codes(text)
            .or_else(|| with_letters_as_digits(text).filter(|_| supply.settings.is_empty()));
        let (text, has_tape) = (simplified.as_deref().unwrap_or(text), supply.has_tapes());
        let form = |notation| Form::guess(text, notation, has_tape || simplified.is_some());
        let formula = recognise((text, span), spelling, &[POSTFIX], form)?;
        let mut load = Self { codes: codes(&formula)?, ..Self::default() };
        loop {
            load.add_pass(&formula, supply)?;
            if passes == Some(load.passes) || !supply.has_another_pass() {
                break;
            }
        }
        // The computer itself finds out whether its input is enough for those that were asked for.
        load.passes = load.passes.max(passes.unwrap_or(0));
        Ok(load)
    }

    /// For a program that is no interpreter.
    pub fn without_formula(supply: &Supply, passes: Option<u64>) -> Self {
        let [input, parameters] = [&supply.tape, &supply.parameters]
            .map(|tape| tape.cells().iter().map(|(value, _)| value.clone()).collect());
        Self { codes: Vec::new(), parameters, input, passes: passes.unwrap_or(1) }
    }

    fn add_pass(&mut self, formula: &Formula, supply: &mut Supply) -> Result<(), Diagnostic> {
        let tree = &formula.tree;
        let mut values = vec![None; tree.size()];
        for (id, datum) in tree.data(formula.dialect) {
            if let Object::Value(value) = supply.object(datum, tree.span(id))? {
                values[id] = Some(value);
            }
        }
        for (id, (code, _)) in tree.postfix().into_iter().zip(&self.codes) {
            match *code {
                DATUM => self.input.extend(values[id].take()),
                PARAMETER if self.passes == 0 => self.parameters.extend(values[id].take()),
                _ => {}
            }
        }
        self.passes += 1;
        Ok(())
    }
}

/// Parts a formula from the `λ` that may follow it, with its number of passes.
fn without_lambda(text: &str, span: Span) -> Result<(&str, Option<u64>), Diagnostic> {
    let bare = without_comments(text, Notation::Lukasiewicz);
    let Some((formula, count)) = bare.split_once('λ') else { return Ok((text, None)) };
    let count = count.trim().trim_start_matches('_').trim_end_matches(',');
    match count.parse() {
        _ if count.is_empty() => Ok((&text[..formula.len()], None)),
        Ok(count @ 1..) => Ok((&text[..formula.len()], Some(count))),
        _ => {
            let rest = span.part(formula.len()..bare.trim_end().len());
            Err(Diagnostic::error(rest, "only a number of passes, from 1, may follow `λ`"))
        }
    }
}

/// The simplified formula that a row of codes stands for, with every symbol at its code's place.
fn from_codes(text: &str) -> Option<String> {
    let bare = || lines(text, Span::NONE).flat_map(|(line, _)| line.chars());
    let is_code = |each: char| matches!(each, '2'..='7' | ',') || each.is_whitespace();
    let symbol = |each: char| match each {
        '2'..='7' => char::from(CODED[each as usize - usize::from(b'2')]),
        ',' => ' ',
        _ => each,
    };
    let count = bare().filter(char::is_ascii_digit).count();
    (count > 1 && bare().all(is_code)).then(|| text.chars().map(symbol).collect())
}

fn codes(formula: &Formula) -> Result<Vec<(i64, Span)>, Diagnostic> {
    let mut codes = Vec::new();
    for symbol in formula.tree.symbols(POSTFIX) {
        let code = match symbol.sign {
            Sign::Datum(Datum::Parameter(_) | Datum::NextParameter) => PARAMETER,
            Sign::Datum(_) => DATUM,
            Sign::Operation(Operator::Add) => 4,
            Sign::Operation(Operator::Subtract) => 5,
            Sign::Operation(Operator::Multiply) => 6,
            Sign::Operation(Operator::Divide) => 7,
            _ => {
                return Err(Diagnostic::error(
                    symbol.span,
                    format!("the computer has no operation `{symbol}`"),
                ));
            }
        };
        codes.push((code, symbol.span));
    }
    codes.push((END, formula.tree.span(formula.tree.root())));
    Ok(codes)
}
