//! The compound labels that `∘` can make at run time. A machine has a word for each.

use std::collections::BTreeSet;

use super::kinds::Kinds;
use crate::address::program::{Name, Names, Operator, Value};
use crate::passes::code::steps::{Source, StepKind, Steps, Term};

/// Up to so many pairs of names are joined even if the text does not spell the results out.
const MOST_UNWRITTEN: usize = 64;

/// One way in which a `∘` can come out.
#[derive(Clone, Copy, Debug)]
pub struct Compound {
    pub left: Value,
    pub right: Value,
    pub name: Name,
}

/// What the text of a program says about compound labels.
#[derive(Debug)]
pub struct Compounds {
    /// Each with `∘` at both ends too, so that a search finds whole parts only.
    written: Vec<String>,
    /// The numbers that are parts of them.
    numbers: BTreeSet<i64>,
}

impl Compounds {
    pub fn written_in(steps: &Steps) -> Self {
        let names = &steps.mapping.symbols.names;
        let texts = names.iter().map(|name| &names[name]).filter(|text| text.contains('∘'));
        let written: Vec<_> = texts.map(|text| format!("∘{text}∘")).collect();
        let parts = written.iter().flat_map(|text| text.split('∘'));
        let mut numbers: BTreeSet<_> = parts.filter_map(|part| part.parse().ok()).collect();
        // `x∘1` spells a label out as well, whether or not a pass has joined it.
        for step in &steps.all {
            if let StepKind::Assign { source: Source::Binary(_, Operator::Compose, _), .. } =
                step.kind
            {
                let wholes = step.kind.reads().filter_map(|part| part.literal()?.as_whole());
                numbers.extend(wholes.filter(|&number| number >= 0));
            }
        }
        Self { numbers, written }
    }

    pub fn join(&self, operands: [(Term, &Kinds); 2], names: &mut Names) -> Vec<Compound> {
        let [lefts, rights] = operands.map(|(term, kinds)| self.parts(term, kinds, names));
        let few = lefts.len() * rights.len() <= MOST_UNWRITTEN;
        let mut compounds = Vec::new();
        for (left, left_text) in &lefts {
            for (right, right_text) in &rights {
                let text = format!("{left_text}∘{right_text}");
                let part = format!("∘{text}∘");
                // Unwritten labels have two parts only, or a loop could make them without end.
                if (few && text.matches('∘').count() == 1)
                    || self.written.iter().any(|written| written.contains(&part))
                {
                    let name = names.intern(&text);
                    compounds.push(Compound { left: *left, right: *right, name });
                }
            }
        }
        compounds
    }

    fn parts(&self, term: Term, kinds: &Kinds, names: &Names) -> Vec<(Value, String)> {
        let numbers = match term.literal().and_then(Value::as_whole) {
            Some(number) => Vec::from_iter((number >= 0).then_some(number)),
            None => self.numbers.iter().copied().filter(|_| kinds.may_be_number()).collect(),
        };
        let numbers = numbers.into_iter().map(|number| (Value::Whole(number), number.to_string()));
        let named = kinds.bases().into_iter().map(|name| (name.into(), names[name].to_owned()));
        numbers.chain(named).collect()
    }
}
