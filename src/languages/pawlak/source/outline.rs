//! What each iteration and each λ repeats.

use super::document::{Document, Statement};
use super::step::{Iteration, Step};
use super::{Word, leaves};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::languages::pawlak::{Datum, Formula};

pub struct Part<'a> {
    pub kind: Kind<'a>,
    /// Of its result.
    pub name: Option<&'a Word>,
    pub span: Span,
    /// The number of its first formula, from 1.
    first: usize,
    depth: usize,
}

pub enum Kind<'a> {
    Formula(&'a Formula),
    Iteration(&'a Iteration, Vec<Part<'a>>),
    /// With the number of data sets. It is never inside another part.
    Lambda(Option<&'a Datum>, Vec<Part<'a>>),
}

impl<'a> Part<'a> {
    pub fn lambda(count: Option<&'a Datum>, body: Vec<Self>, span: Span) -> Self {
        Self { kind: Kind::Lambda(count, body), name: None, span, first: 0, depth: 0 }
    }

    fn mention(&self, data: &mut Vec<(&'a Datum, Span)>) {
        let here = |datum| (datum, self.span);
        match &self.kind {
            Kind::Formula(formula) => data.extend(leaves(formula).map(here)),
            Kind::Iteration(iteration, body) => {
                data.extend(iteration.count.iter().chain(&iteration.start).map(here));
                body.iter().for_each(|part| part.mention(data));
            }
            Kind::Lambda(count, body) => {
                data.extend(count.map(here));
                body.iter().for_each(|part| part.mention(data));
            }
        }
    }
}

/// The data that some parts mention, with the counts and the starts.
pub fn mentions<'a>(parts: &[Part<'a>]) -> Vec<(&'a Datum, Span)> {
    let mut data = Vec::new();
    for part in parts {
        part.mention(&mut data);
    }
    data
}

pub fn outline(document: &Document) -> Result<Vec<Part<'_>>, Diagnostic> {
    let mut outline = Outline::default();
    for (statement, span) in document.statements() {
        match statement {
            Statement::Begin => outline.starts.push((outline.parts.len(), *span)),
            Statement::Step(step) => outline.add(step, *span)?,
            _ => {}
        }
    }
    match outline.starts.last() {
        Some(&(_, span)) => Err(Diagnostic::error(span, "no iteration ends what this begins")
            .with_help("end it with a line such as `v3`")),
        None => Ok(outline.parts),
    }
}

#[derive(Default)]
struct Outline<'a> {
    parts: Vec<Part<'a>>,
    /// For each open `begin`, the parts before it.
    starts: Vec<(usize, Span)>,
    /// The parts up to the last λ, which nothing can repeat.
    closed: usize,
    formulas: usize,
}

impl<'a> Outline<'a> {
    fn add(&mut self, step: &'a Step, span: Span) -> Result<(), Diagnostic> {
        let mut own = None;
        if let Some(formula) = &step.formula {
            own = Some(self.parts.len());
            self.formulas += 1;
            self.parts.push(Part {
                kind: Kind::Formula(formula),
                name: None,
                span,
                first: self.formulas,
                depth: 0,
            });
        }
        if let Some(iteration) = &step.iteration {
            let start = match (iteration.first, own) {
                (Some(first), _) => self.start_at(first, iteration.span)?,
                (None, Some(own)) => own,
                (None, None) => self.starts.pop().map_or(self.closed, |(start, _)| start),
            };
            let body = self.take_from(start, iteration.span)?;
            let (first, depth) =
                (body[0].first, 1 + body.iter().map(|it| it.depth).max().unwrap_or(0));
            if depth >= limits::NESTING {
                return Err(Diagnostic::error(
                    span,
                    format!("{depth} iterations lie inside one another"),
                ));
            }
            own = Some(start);
            self.parts.push(Part {
                kind: Kind::Iteration(iteration, body),
                name: None,
                span: iteration.span,
                first,
                depth,
            });
        }
        if let Some(last) = self.parts.last_mut().filter(|_| own.is_some()) {
            last.name = step.name.as_ref();
        }
        if let Some(lambda) = &step.lambda {
            if !self.starts.is_empty() {
                return Err(Diagnostic::error(lambda.span, "a λ cannot stand inside an iteration"));
            }
            let body = self.take_from(own.unwrap_or(self.closed), lambda.span)?;
            self.parts.push(Part::lambda(lambda.count.as_ref(), body, lambda.span));
            self.closed = self.parts.len();
        }
        Ok(())
    }

    fn start_at(&self, formula: usize, span: Span) -> Result<usize, Diagnostic> {
        let floor = self.starts.last().map_or(self.closed, |&(start, _)| start);
        let found = self.parts[floor..].binary_search_by_key(&formula, |part| part.first);
        found.map(|index| floor + index).map_err(|_| {
            Diagnostic::error(span, format!("this iteration cannot start at formula {formula}"))
                .with_help(
                    "it starts at a formula above, and holds another iteration whole or not at all",
                )
        })
    }

    fn take_from(&mut self, start: usize, span: Span) -> Result<Vec<Part<'a>>, Diagnostic> {
        let body = self.parts.split_off(start);
        if body.is_empty() {
            Err(Diagnostic::error(span, "there is no formula to repeat"))
        } else {
            Ok(body)
        }
    }
}
