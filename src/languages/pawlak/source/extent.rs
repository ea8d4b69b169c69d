//! How much of a program a text is, which decides the machines that can run it.

use super::document::{Document, Statement};
use super::inputs::{Inputs, Item, Values};
use super::leaves;
use super::step::Step;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::Given;
use crate::languages::pawlak::notation::without_comments;
use crate::languages::pawlak::{Datum, Notation, Spelling, Value};

pub enum Extent {
    /// A formula alone, or a text that is no program at all.
    Bare,
    /// One formula, with lines that give its notation or its data.
    Plain { formula: Span, spelling: Spelling, settings: Vec<(String, Value)>, tape: Values },
    /// A program of chapters VIII to XII, which need not be valid.
    Larger,
    /// A text with settings or names, and so no bare formula, that cannot be read.
    Faulty(Vec<Diagnostic>),
}

impl Extent {
    pub fn of(text: &str, span: Span, spelling: Spelling) -> Self {
        Self::with(text, span, spelling, Step::is_plain)
    }

    /// For a machine that takes a λ as part of its formula.
    pub fn with_lambda(text: &str, span: Span, spelling: Spelling) -> Self {
        Self::with(text, span, spelling, |step| {
            step.iteration.is_none() && step.name.is_none() && step.formula.is_some()
        })
    }

    fn with(text: &str, span: Span, spelling: Spelling, is_formula: fn(&Step) -> bool) -> Self {
        match Document::read(text, span, spelling, false) {
            Ok(document) if document.steps().next().is_none() => Self::Bare,
            Ok(document) => Self::simple(&document, is_formula).unwrap_or(Self::Larger),
            Err(_) if text.contains(['λ', '#']) => Self::Larger,
            Err(errors) if without_comments(text, Notation::Bracketed).contains('=') => {
                Self::Faulty(errors)
            }
            Err(_) => Self::Bare,
        }
    }

    fn simple(document: &Document, is_formula: fn(&Step) -> bool) -> Option<Self> {
        let (mut formula, mut spelling) = (None, Spelling::default());
        for (statement, span) in document.statements() {
            match statement {
                Statement::Step(step) if is_formula(step) && formula.is_none() => {
                    let end = step.lambda.as_ref().map_or(span.end, |lambda| lambda.span.end);
                    let mut data = step.formula.iter().flat_map(leaves);
                    formula = Some(
                        data.all(|datum| *datum != Datum::Intermediate)
                            .then_some(Span { end, ..*span })?,
                    );
                }
                Statement::Notation(named) if formula.is_none() => spelling = *named,
                Statement::Settings(_) | Statement::Data(_) => {}
                _ => return None,
            }
        }
        let mut inputs = Inputs::read(document, &Given::default(), |_| true).ok()?;
        if document.statements().count() == 1 && inputs.tape.is_empty() {
            return Some(Self::Bare);
        }
        inputs.tape.pop_if(|(item, _)| matches!(item, Item::Name(name) if &**name == "end"));
        let setting = |name: &String| Some((name.clone(), inputs.constant(name)?.0.clone()));
        let datum = |(item, span): &(Item, Span)| match item {
            Item::Value(value) => Some((value.clone(), *span)),
            _ => None,
        };
        let settings = inputs.named.keys().map(setting).collect::<Option<_>>()?;
        let tape = inputs.tape.iter().map(datum).collect::<Option<_>>()?;
        Some(Self::Plain { formula: formula?, spelling, settings, tape })
    }
}
