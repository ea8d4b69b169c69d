//! The computer's assembly language.
//!
//! line = {(name | address) ":"} [letter "(" sum ")" ["'"] ["?"] | sum | number]

use std::collections::BTreeMap;
use std::fmt;

use rustc_hash::FxHashMap;

use super::load::Load;
use super::word::{CELLS, Instruction, Operation};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::text::MINUSES;
use crate::languages::pawlak::Value;
use crate::languages::pawlak::machines::lines;
use crate::languages::pawlak::machines::table::Table;
use crate::languages::pawlak::value::span_of;

/// The book's a₁.
const USUAL_START: usize = 100;

pub struct Word {
    pub value: Value,
    /// [`Span::NONE`] in our own interpreters, whose faults are those of the formula.
    pub span: Span,
    is_instruction: bool,
}

pub struct Image {
    pub words: BTreeMap<usize, Word>,
    pub start: usize,
    /// The cells from `end` to `halt`, which close a pass.
    pub closing: Option<(usize, usize)>,
    labels: BTreeMap<usize, String>,
}

type Names<'a> = FxHashMap<&'a str, i64>;

/// Puts the formula, its parameters and the working memory after the program's last word.
pub fn assemble((text, whole): (&str, Span), load: &Load) -> Result<Image, Diagnostic> {
    let place = |part: &str| if whole == Span::NONE { whole } else { span_of(part, text, whole) };
    let (mut names, mut labels, mut bodies) = (Names::default(), BTreeMap::new(), BTreeMap::new());
    let mut next = USUAL_START;
    for (mut line, _) in lines(text, whole) {
        while let Some((label, rest)) = line.split_once(':') {
            let label = label.trim();
            if let Ok(address) = label.parse::<usize>() {
                next = address.min(CELLS);
            } else if !label.starts_with(char::is_alphabetic) || !label.chars().all(is_in_name) {
                return Err(Diagnostic::error(place(line), "a label is a name or an address"));
            } else if names.insert(label, next as i64).is_some() {
                return Err(Diagnostic::error(place(label), format!("`{label}` labels two cells")));
            } else {
                labels.insert(next, label.to_owned());
            }
            line = rest.trim();
        }
        if !line.is_empty() {
            if bodies.insert(next, line).is_some() {
                return Err(Diagnostic::error(place(line), format!("cell {next} is filled twice")));
            }
            next += 1;
        }
    }
    let formula = bodies.last_key_value().map_or(USUAL_START, |(last, _)| last + 1);
    let parameters = formula + load.codes.len();
    let work = parameters + load.parameters.len();
    if work > CELLS {
        return Err(Diagnostic::error(
            Span::NONE,
            format!("this does not fit in the computer's {CELLS} cells"),
        ));
    }
    for (address, name, book) in
        [(formula, "formula", "a8"), (parameters, "parameters", "a9"), (work, "work", "a10")]
    {
        for name in [name, book] {
            names.entry(name).or_insert(address as i64);
        }
        labels.insert(address, name.to_owned());
    }
    names.entry("passes").or_insert(load.passes.min(i64::MAX as u64) as i64);
    let mut words = BTreeMap::new();
    for (address, body) in bodies {
        words.insert(address, word(body, place(body), &names)?);
    }
    let number = |value, span| Word { value, span, is_instruction: false };
    let codes = load.codes.iter().map(|&(code, span)| number(code.into(), span));
    let values = load.parameters.iter().map(|value| number(value.clone(), Span::NONE));
    words.extend((formula..).zip(codes.chain(values)));
    let at = |name| names.get(name).map(|&address| address as usize);
    Ok(Image {
        words,
        start: at("start").unwrap_or(USUAL_START),
        closing: at("end").zip(at("halt")),
        labels,
    })
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn word(body: &str, span: Span, names: &Names) -> Result<Word, Diagnostic> {
    let error = |message| Diagnostic::error(span, message);
    let (marks, bare): (String, String) =
        body.chars().filter(|it| !it.is_whitespace()).partition(|it| "'′’?".contains(*it));
    let Some((letter, rest)) = bare.split_once('(') else {
        let value = Value::parse_number(body).map_or_else(|| sum(body, names).map(Value::from), Ok);
        return Ok(Word { value: value.map_err(error)?, span, is_instruction: false });
    };
    let mnemonic = format!("{letter}{}", if marks.contains('?') { "?" } else { "" });
    let operation = Operation::named(&mnemonic).ok_or_else(|| {
        error(format!("`{}` is no instruction", mnemonic.escape_debug()))
            .with_help("they are R C P D E M U Q V S S? N I O W H")
    })?;
    let inner =
        rest.strip_suffix(')').ok_or_else(|| error("an instruction ends with `)`".to_owned()))?;
    let address = sum(inner, names).map_err(error)?;
    let address = usize::try_from(address).ok().filter(|&address| address < CELLS);
    let address = address.ok_or_else(|| error(format!("the addresses are 0 to {}", CELLS - 1)))?;
    let is_primed = marks.contains(|mark| mark != '?');
    Ok(Word {
        value: Instruction { operation, address, is_primed }.encode(),
        span,
        is_instruction: true,
    })
}

/// sum = (name | number) {("+" | "-") (name | number)}
fn sum(text: &str, names: &Names) -> Result<i64, String> {
    let add = |total: i64, term: &str| {
        let (sign, term) =
            term.strip_prefix('-').map_or((1, term.trim()), |term| (-1, term.trim()));
        let value = term.parse::<u32>().ok().map(i64::from).or_else(|| names.get(term).copied());
        let value =
            value.ok_or_else(|| format!("`{}` is no label and no address", term.escape_debug()))?;
        Ok(total.saturating_add(sign * value))
    };
    text.replace(MINUSES, "-").replace('-', "+-").split('+').try_fold(0, add)
}

/// The listing.
impl fmt::Display for Image {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = Table::new(["Address", "Label", "Word"]);
        for (address, Word { value, is_instruction, .. }) in &self.words {
            let instruction = Instruction::decode(value).filter(|_| *is_instruction);
            let label = self.labels.get(address).cloned().unwrap_or_default();
            table.row([
                address.to_string(),
                label,
                instruction.map_or_else(|| value.to_string(), |it| it.to_string()),
            ]);
        }
        table.fmt(formatter)
    }
}
