//! Names that differ only by letters of different alphabets that look the same.
//!
//! Unicode's list of confusables would also pair `α` with `a` and `l` with `1`, which programs in
//! this language tell apart all the time. So the table has only letters that print alike.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::address::program::{
    Bounds, DeclarationKind, Expr, ExprKind, FormulaKind, Label, Name, Program,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// Letters, and below each the one that it is taken for: Cyrillic, then Greek.
const TWINS: [(&str, &str); 2] = [
    ("АВЕКМНОРСТУХІЇЈЅЁаеокрсухіїјѕё", "ABEKMHOPCTYXIÏJSËaeokpcyxiïjsë"),
    ("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοΓΠΦμ", "ABEZHIKMNOPTYXoГПФµ"),
];

/// A warning for each name that looks like an earlier one. The program need not be valid.
pub fn look_alikes(program: &Program) -> Vec<Diagnostic> {
    let names = &program.names;
    let twins: FxHashMap<_, _> =
        TWINS.iter().flat_map(|(letters, twins)| letters.chars().zip(twins.chars())).collect();
    let mut by_look = FxHashMap::default();
    let mut pairs = Vec::new();
    for name in names.iter() {
        let look = names[name].chars().map(|letter| *twins.get(&letter).unwrap_or(&letter));
        match by_look.entry(look.collect::<String>()) {
            Entry::Occupied(first) => pairs.push((*first.get(), name)),
            Entry::Vacant(entry) => drop(entry.insert(name)),
        }
    }
    if pairs.is_empty() {
        return Vec::new();
    }
    let places = first_places(program);
    let placed = |name| Some((&names[name], *places.get(&name)?));
    let warnings =
        pairs.into_iter().filter_map(|(one, other)| warning(placed(one)?, placed(other)?));
    warnings.take(limits::ERRORS).collect()
}

fn warning((first, there): (&str, Span), (second, here): (&str, Span)) -> Option<Diagnostic> {
    let (theirs, ours) = first.chars().zip(second.chars()).find(|(one, other)| one != other)?;
    let message = format!("`{second}` and `{first}` look alike, but are different names");
    let warning = Diagnostic::warning(here, format!("{message}: this one has {}", describe(ours)));
    let related = warning.with_related(there, format!("this one has {}", describe(theirs)));
    Some(related.with_help("if they are meant to be one name, type both in the same alphabet"))
}

fn describe(letter: char) -> String {
    let alphabet = match letter {
        'µ' => "the micro sign",
        '\u{370}'..='\u{3ff}' => "a Greek",
        '\u{400}'..='\u{4ff}' => "a Cyrillic",
        _ => "a Latin",
    };
    format!("{alphabet} `{letter}`")
}

/// Where the text first has each name.
fn first_places(program: &Program) -> FxHashMap<Name, Span> {
    let mut places = Places::default();
    for declaration in &program.header.declarations {
        match &declaration.kind {
            DeclarationKind::Constant { name, value } => {
                places.name(*name, declaration.span);
                places.expression(value);
            }
            DeclarationKind::Contents { address, values } => {
                values.iter().chain([address]).for_each(|value| places.expression(value));
            }
            DeclarationKind::Array(array) => {
                places.name(array.name, declaration.span);
                match &array.bounds {
                    Bounds::Last(last) => places.expression(last),
                    Bounds::Indexed { ranges, .. } => {
                        let ends = ranges.iter().flat_map(|(first, last)| [first, last]);
                        ends.for_each(|end| places.expression(end));
                    }
                    Bounds::Growing => {}
                }
            }
            DeclarationKind::Part { name, .. } => places.name(*name, declaration.span),
            DeclarationKind::Result(address) => places.expression(address),
            _ => {}
        }
    }
    program.marks().for_each(|(_, mark)| places.label(mark.label, mark.span));
    program.walk_formulas(&mut |formula| {
        formula.labels(&mut |label| places.label(label, formula.span));
        formula.expressions(&mut |expression, _| places.expression(expression));
        match &formula.kind {
            FormulaKind::Bind(name) => places.name(*name, formula.span),
            FormulaKind::Loop(header) => {
                let bound = header.sets.iter().filter_map(|set| set.parameter.bare());
                bound.for_each(|name| places.name(name, formula.span));
            }
            _ => {}
        }
    });
    places.0
}

#[derive(Default)]
struct Places(FxHashMap<Name, Span>);

impl Places {
    fn name(&mut self, name: Name, span: Span) {
        self.0.entry(name).and_modify(|first| *first = span.min(*first)).or_insert(span);
    }

    fn label(&mut self, label: Label, span: Span) {
        if let Label::Name(name) = label {
            self.name(name, span);
        }
    }

    fn expression(&mut self, expression: &Expr) {
        expression.walk(&mut |part| match part.kind {
            ExprKind::Name(name)
            | ExprKind::Element { array: name, .. }
            | ExprKind::Part { part: name, .. } => self.name(name, part.span),
            _ => {}
        });
    }
}
