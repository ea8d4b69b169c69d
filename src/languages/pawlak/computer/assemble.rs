//! The computer's assembly language.

use std::collections::BTreeMap;
use std::fmt;

use rustc_hash::FxHashMap;

use super::load::Load;
use super::word::{CELLS, Instruction, Operation};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::parsing;
use crate::languages::pawlak::Value;
use crate::languages::pawlak::grammar::{Node, Rule};
use crate::languages::pawlak::machines::lines;
use crate::languages::pawlak::machines::table::Table;
use crate::languages::pawlak::value::not_a_number;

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
    let place = |node: &Node| if whole == Span::NONE { whole } else { node.span() };
    let (mut names, mut labels, mut bodies) = (Names::default(), BTreeMap::new(), BTreeMap::new());
    let mut next = USUAL_START;
    for (line, span) in lines(text, whole) {
        for node in assembly_line(line, span)? {
            let label = node.as_str();
            match node.rule() {
                Rule::origin => next = label.parse().unwrap_or(CELLS).min(CELLS),
                Rule::cell_label => {
                    if names.insert(label, next as i64).is_some() {
                        return Err(node.error(format!("`{label}` labels two cells")));
                    }
                    labels.insert(next, label.to_owned());
                }
                Rule::contents => {
                    if bodies.insert(next, node.clone()).is_some() {
                        return Err(node.error(format!("cell {next} is filled twice")));
                    }
                    next += 1;
                }
                _ => {}
            }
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
        words.insert(address, contents(&body, place(&body), &names)?);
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

fn assembly_line(line: &str, span: Span) -> Result<impl Iterator<Item = Node<'_>>, Diagnostic> {
    parsing::parse(Rule::assembly_line, line, span).map_err(|mut error| {
        if line[error.before.len()..].contains(':') {
            error.help = Some("a label is a name or an address");
        }
        error.into()
    })
}

fn contents(node: &Node, span: Span, names: &Names) -> Result<Word, Diagnostic> {
    let [node] = node.first_parts();
    let text = node.as_str();
    let value = match node.rule() {
        Rule::numeral => Value::parse_number(text).ok_or_else(|| not_a_number(text, span))?,
        Rule::sum => sum(&node, span, names)?.into(),
        _ => instruction(&node, span, names)?.encode(),
    };
    Ok(Word { value, span, is_instruction: node.rule() == Rule::instruction })
}

fn instruction(node: &Node, span: Span, names: &Names) -> Result<Instruction, Diagnostic> {
    let part = |rule| node.parts().find(|it| it.rule() == rule).expect("the grammar requires it");
    let marks = || node.parts().filter(|it| it.rule() == Rule::mark).map(|mark| mark.as_str());
    let (is_tested, is_primed) = (marks().any(|mark| mark == "?"), marks().any(|mark| mark != "?"));
    let mnemonic = part(Rule::identifier).as_str().to_owned() + if is_tested { "?" } else { "" };
    let operation = Operation::named(&mnemonic).ok_or_else(|| {
        Diagnostic::error(span, format!("`{mnemonic}` is no instruction"))
            .with_help("they are R C P D E M U Q V S S? N I O W H")
    })?;
    match usize::try_from(sum(&part(Rule::sum), span, names)?) {
        Ok(address) if address < CELLS => Ok(Instruction { operation, address, is_primed }),
        _ => Err(Diagnostic::error(span, format!("the addresses are 0 to {}", CELLS - 1))),
    }
}

fn sum(node: &Node, span: Span, names: &Names) -> Result<i64, Diagnostic> {
    let (mut total, mut sign) = (0_i64, 1);
    for part in node.parts() {
        let text = part.as_str();
        if part.rule() == Rule::sign {
            sign = if text == "+" { 1 } else { -1 };
            continue;
        }
        let value = text.parse::<u32>().ok().map(i64::from).or_else(|| names.get(text).copied());
        let unknown = || Diagnostic::error(span, format!("`{text}` is no label and no address"));
        total = total.saturating_add(sign * value.ok_or_else(unknown)?);
    }
    Ok(total)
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
