//! Plain formulas with their data, and their conversion from form to form.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::compile::no_value;
use super::document::{Document, Statement};
use super::has_tape;
use super::inputs::Inputs;
use super::tape::MarkedTape;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::Given;
use crate::languages::pawlak::machines::stores::Tape;
use crate::languages::pawlak::notation::no_result;
use crate::languages::pawlak::{Datum, Dialect, Form, Formula, Spelling, Tree, Value};

/// What `convert`, `check` and `plan` work on.
pub struct Batch {
    /// Where there is a tape, its data have taken the places of `1` and `2`.
    pub formulas: Vec<Formula>,
    inputs: Inputs,
}

impl Batch {
    pub fn read(
        text: &str,
        span: Span,
        spelling: Spelling,
        given: &Given,
    ) -> Result<Self, Vec<Diagnostic>> {
        let document = Document::read(text, span, spelling, has_tape(given))?;
        let inputs = Inputs::read(&document, given, |_| true)?;
        let mut formulas = Vec::new();
        for (statement, span) in document.lines.into_iter().flat_map(|line| line.statements) {
            match statement {
                Statement::Notation(_) | Statement::Settings(_) | Statement::Data(_) => {}
                Statement::Step(step) if step.is_plain() => formulas.extend(step.formula),
                _ => return Err(not_plain(span).into()),
            }
        }
        if formulas.is_empty() {
            return Err(Diagnostic::error(span.part(0..0), "there is no formula here").into());
        }
        let mut has_parameters = false;
        for Formula { tree, .. } in &formulas {
            for (id, datum) in tree.leaves() {
                match datum {
                    Datum::Carried => return Err(no_result(tree.span(id)).into()),
                    Datum::Intermediate => return Err(not_plain(tree.span(id)).into()),
                    _ => has_parameters |= datum.is_parameter(),
                }
            }
        }
        if !inputs.tape.is_empty() {
            fill(&mut formulas, MarkedTape::new(&inputs.tape, has_parameters))?;
        }
        Ok(Self { formulas, inputs })
    }

    /// What a leaf is known to be worth.
    pub fn value(&self, datum: &Datum) -> Option<Value> {
        match datum {
            Datum::Value(value) => Some(value.clone()),
            _ => self.inputs.constant(datum.name()?).map(|(value, _)| value.clone()),
        }
    }

    /// A formula's text, and below it the data that its form leaves out.
    pub fn convert(
        &self,
        formula: &Formula,
        dialect: Dialect,
        form: Option<Form>,
    ) -> Result<String, Diagnostic> {
        let tree = &formula.tree;
        Ok(match form.or((formula.form == Form::Simplified).then_some(formula.form)) {
            None => unmistakable(tree, dialect, formula.form) + &self.settings(tree),
            Some(Form::Simplified) => {
                format!("{}\n{}", tree.write(dialect, Form::Simplified), self.tape(tree, dialect))
            }
            Some(Form::Valued) => {
                let mut valued = tree.clone();
                for (id, datum) in tree.leaves() {
                    let value = self.value(datum).ok_or_else(|| match datum.name() {
                        Some(name) => no_value(name, tree.span(id)),
                        None => Diagnostic::error(tree.span(id), "this datum has no value")
                            .with_help("give the tape, as in `--data 3,4,5`"),
                    })?;
                    valued.set_datum(id, Datum::Value(value));
                }
                unmistakable(&valued, dialect, Form::Valued)
            }
            Some(Form::Symbolic) => {
                let (named, settings) = name_data(tree);
                format!(
                    "{}\n{}{settings}",
                    named.write(dialect, Form::Symbolic),
                    self.settings(tree)
                )
            }
        })
    }

    fn settings(&self, tree: &Tree) -> String {
        if self.inputs.named.is_empty() {
            return String::new();
        }
        let line = |name| Some(format!("{name} = {}\n", self.inputs.constant(name)?.0));
        names(tree).into_iter().filter_map(line).collect()
    }

    /// The line `data`, unless the data are unknown.
    fn tape(&self, tree: &Tree, dialect: Dialect) -> String {
        let leaves = tree.data(dialect);
        let leaves = || leaves.iter().map(|&(_, datum)| datum);
        if leaves().any(|datum| matches!(datum, Datum::Next | Datum::NextParameter)) {
            return String::new();
        }
        let is_parameter = |datum: &&Datum| matches!(datum, Datum::Parameter(_));
        let has_parameters = leaves().any(|datum| is_parameter(&datum));
        let add = |line: &mut String, datum: &Datum| match (self.value(datum), datum.name()) {
            (Some(value), _) if value.as_proposition().is_some() => _ = write!(line, " [{value}]"),
            (Some(value), _) => _ = write!(line, " {value}"),
            (None, Some(name))
                if name == "end" || (has_parameters && matches!(name, "p" | "d")) =>
            {
                _ = write!(line, " [{name}]")
            }
            (None, name) => line.extend([" ", name.unwrap_or_default()]),
        };
        let mut line = "data".to_owned();
        if has_parameters {
            line.push_str(" p");
            leaves().filter(is_parameter).for_each(|datum| add(&mut line, datum));
            line.push_str(" d");
        }
        leaves().filter(|datum| !is_parameter(datum)).for_each(|datum| add(&mut line, datum));
        line + "\n"
    }
}

/// A formula's line, below one that names its form if its values could pass for μ's marks.
fn unmistakable(tree: &Tree, dialect: Dialect, form: Form) -> String {
    let text = tree.write(dialect, form) + "\n";
    match Form::guess(&text, dialect.notation, false) {
        Form::Simplified => format!("form pi\n{text}"),
        _ => text,
    }
}

fn not_plain(span: Span) -> Diagnostic {
    Diagnostic::error(
        span,
        "this belongs to a larger program, and only plain formulas are taken here",
    )
    .with_help("`adres run`, `check` and `fmt` take any `.pawlak` file")
}

/// Puts the data of a tape in the places of `1` and `2`, or if there is none, of the names.
fn fill(formulas: &mut [Formula], tape: MarkedTape) -> Result<(), Diagnostic> {
    let parameters = tape.parameter_sets.into_iter().flat_map(|set| set.values).collect();
    let (mut data, mut parameters) = (Tape::new(tape.data), Tape::new(parameters));
    for Formula { tree, dialect, form, .. } in formulas {
        let (mut filled, mut known) = (tree.clone(), BTreeMap::new());
        for (id, datum) in tree.data(*dialect) {
            let tape = if datum.is_parameter() { &mut parameters } else { &mut data };
            let span = tree.span(id);
            let taken = match datum {
                Datum::Next => tape.read(span)?.0,
                Datum::NextParameter => match tape.read(span)?.0 {
                    Datum::Name(name) => Datum::Parameter(name),
                    value => value,
                },
                Datum::Name(name) | Datum::Parameter(name) if *form != Form::Simplified => {
                    if let Entry::Vacant(place) = known.entry(name) {
                        place.insert(tape.read(span)?.0);
                    }
                    known[name].clone()
                }
                _ => continue,
            };
            filled.set_datum(id, taken);
        }
        *tree = filled;
    }
    match data.peek().or(parameters.peek()) {
        Some((_, span)) => {
            Err(Diagnostic::error(*span, "the formula has no place for the data from here on"))
        }
        None => Ok(()),
    }
}

fn names(tree: &Tree) -> BTreeSet<&str> {
    tree.leaves().filter_map(|(_, datum)| datum.name()).collect()
}

/// Names the data that have no name, from the left, and returns the lines that give their values.
fn name_data(tree: &Tree) -> (Tree, String) {
    let taken = names(tree);
    let letter = |index: usize| char::from(b'a' + (index % 26) as u8);
    let candidates = (0..).map(|index| match index / 26 {
        0 => letter(index).to_string(),
        round => format!("{}{round}", letter(index)),
    });
    let mut fresh = candidates.filter(|name| !taken.contains(&**name));
    let (mut named, mut settings) = (tree.clone(), String::new());
    for id in tree.prefix() {
        let Some(datum) = tree.datum(id).filter(|it| it.name().is_none()) else { continue };
        let name = fresh.next().unwrap_or_default();
        if let Datum::Value(value) = datum {
            _ = writeln!(settings, "{name} = {value}");
        }
        let kind = if datum.is_parameter() { Datum::Parameter } else { Datum::Name };
        named.set_datum(id, kind(name.into()));
    }
    (named, settings)
}
