//! The text of a `.pawlak` file, as lines of statements.

use std::collections::BTreeSet;

use super::inputs::{self, Item, Setting};
use super::lines::{defined_name, is_tape, keyword, listed, split_lambda, split_line};
use super::step::Step;
use super::{Word, is_name};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::languages::pawlak::grammar::{Node, Rule, start};
use crate::languages::pawlak::notation::{comment_start, without_comments};
use crate::languages::pawlak::value::{items, span_of};
use crate::languages::pawlak::{Formula, Notation, Order, Spelling};

pub struct Document {
    pub lines: Vec<Line>,
}

/// With the indented lines below it, while a bracket is open.
pub struct Line {
    pub span: Span,
    pub statements: Vec<(Statement, Span)>,
    pub comment: Option<Span>,
}

pub enum Statement {
    /// `notation J1(W)`, which the reader has applied to the formulas below.
    Notation(Spelling),
    /// `between W`: the order of the subprograms of a composite program.
    Between(Order),
    Settings(Vec<Setting>),
    Data(Vec<(Item, Span)>),
    Results(Vec<Word>),
    Definition(Definition),
    /// `begin`: where a composite iteration starts.
    Begin,
    Step(Box<Step>),
}

/// `F(a, b) = (a-b)`, or `F = 11-`, whose data are its arguments.
pub struct Definition {
    pub name: Word,
    pub arguments: Option<Vec<Word>>,
    pub body: Formula,
}

/// What decides how a statement is read.
pub struct Reader {
    pub spelling: Spelling,
    pub subprograms: Vec<String>,
    pub has_tape: bool,
    /// Whether there are several formulas, so that one may name its result for another.
    pub is_composite: bool,
    /// Whether `a = (p→q)` gives a proposition, and does not compute a truth value.
    is_proof: bool,
    /// After a formula, a number alone is a datum for it.
    has_formula: bool,
    defined: BTreeSet<String>,
}

impl Document {
    /// `spelling` holds until a line says otherwise. `has_tape` tells of data outside the text.
    pub fn read(
        text: &str,
        span: Span,
        spelling: Spelling,
        has_tape: bool,
    ) -> Result<Self, Vec<Diagnostic>> {
        let code = || text.lines().map(|line| line.split("//").next().unwrap_or_default());
        let statements = || code().flat_map(|line| line.split(';')).map(str::trim);
        let mut subprograms: Vec<_> =
            statements().filter_map(defined_name).map(str::to_owned).collect();
        subprograms.sort();
        subprograms.dedup();
        let mut reader = Reader {
            spelling,
            has_tape: has_tape
                || statements().any(|it| {
                    matches!(keyword(it), Some(("data", _)))
                        || split_lambda(it).is_some()
                        || is_tape(it)
                }),
            is_proof: subprograms.is_empty()
                && statements().any(|it| {
                    !it.contains('=') && it.contains(['O', 'P']) && keyword(it).is_none()
                }),
            is_composite: statements()
                .filter(|it| !it.contains('=') && keyword(it).is_none() && !is_tape(it))
                .flat_map(listed)
                .nth(1)
                .is_some(),
            subprograms,
            has_formula: false,
            defined: BTreeSet::new(),
        };
        let (mut lines, mut errors, mut rest) = (Vec::new(), Vec::new(), text);
        while !rest.is_empty() && errors.len() < limits::ERRORS {
            let line;
            (line, rest) = split_line(rest);
            lines.push(reader.line(line, span_of(line, text, span), &mut errors));
        }
        errors.truncate(limits::ERRORS);
        if errors.is_empty() { Ok(Self { lines }) } else { Err(errors) }
    }

    pub fn statements(&self) -> impl Iterator<Item = &(Statement, Span)> {
        self.lines.iter().flat_map(|line| &line.statements)
    }

    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.statements().filter_map(|(statement, _)| match statement {
            Statement::Step(step) => Some(&**step),
            _ => None,
        })
    }
}

impl Reader {
    pub fn notation(&self) -> Notation {
        self.spelling.notation.unwrap_or(Notation::Bracketed)
    }

    fn line(&mut self, line: &str, span: Span, errors: &mut Vec<Diagnostic>) -> Line {
        let comment = comment_start(line, self.notation()).map(|at| span.part(at..line.len()));
        let code = without_comments(line, self.notation());
        let mut statements = Vec::new();
        let locate = |text: &str| span_of(text, &code, span);
        let texts = code
            .split(';')
            .map(|it| it.trim_start().trim_end_matches([',', ' ', '\t', '\n']).trim_end());
        for text in texts.filter(|text| !text.is_empty()) {
            match self.statement(text, locate(text)) {
                Ok(statement) => statements.push((statement, locate(text))),
                Err(error) => match self.sentence(text, locate) {
                    Some(steps) => statements.extend(steps),
                    None => errors.push(error),
                },
            }
        }
        Line { span, statements, comment }
    }

    /// The book parts formulas by commas, and ends the last with a full stop. Those signs have
    /// other uses, which come first.
    fn sentence(
        &self,
        text: &str,
        locate: impl Fn(&str) -> Span,
    ) -> Option<Vec<(Statement, Span)>> {
        let read = |text: &str| {
            let step = Step::read(self, text, locate(text)).ok()?;
            let is_whole =
                step.formula.as_ref().is_none_or(|it| it.tree.size() > 1 || text.contains('('));
            is_whole.then(|| (Statement::Step(Box::new(step)), locate(text)))
        };
        listed(text)
            .map(|it| read(it).or_else(|| read(it.strip_suffix('.').filter(|it| !it.is_empty())?)))
            .collect()
    }

    fn statement(&mut self, text: &str, span: Span) -> Result<Statement, Diagnostic> {
        if let Some((word, rest)) = keyword(text) {
            return self.directive(word, rest, span_of(rest, text, span));
        }
        if let Some(head) = start(Rule::definition, text, span)
            && let ([name], body) = (head.first_parts(), text[head.end()..].trim())
            // Once `F` is defined, `F(a) = z` names the result of a call.
            && (self.defined.insert(name.as_str().to_owned()) || !is_name(body))
        {
            let arguments = |list: Node| names(list.as_str().trim_end_matches(')'), list.span());
            return Ok(Statement::Definition(Definition {
                name: (name.as_str().to_owned(), name.span()),
                arguments: head.parts().nth(1).map(arguments).transpose()?,
                body: self.formula(body, span_of(body, text, span), false)?,
            }));
        }
        if let Ok(settings) = inputs::settings(text, span, self.is_proof) {
            return Ok(Statement::Settings(settings));
        }
        let step = Step::read(self, text, span);
        let is_datum = |step: &Step| step.formula.as_ref().is_some_and(|it| it.tree.size() == 1);
        match (step.as_ref().map_or(true, is_datum).then(|| inputs::numbers(text, span)), step) {
            (Some(Some(data)), step) if step.is_err() || self.has_formula => {
                Ok(Statement::Data(data))
            }
            (_, step) => {
                self.has_formula = true;
                Ok(Statement::Step(Box::new(step?)))
            }
        }
    }

    fn directive(&mut self, word: &str, rest: &str, span: Span) -> Result<Statement, Diagnostic> {
        let wrong = |message: String| Diagnostic::error(span, message);
        Ok(match word {
            "data" => Statement::Data(inputs::data(rest, span)?),
            "result" => Statement::Results(names(rest, span)?),
            "between" => Statement::Between(rest.parse().map_err(wrong)?),
            "begin" if rest.is_empty() => Statement::Begin,
            "begin" => return Err(wrong("`begin` stands alone".to_owned())),
            _ => {
                self.spelling = rest.parse::<Spelling>().map_err(wrong)?.or(self.spelling);
                Statement::Notation(self.spelling)
            }
        })
    }
}

fn names(text: &str, span: Span) -> Result<Vec<Word>, Diagnostic> {
    let name = |(word, span): (&str, Span)| match is_name(word) {
        true => Ok((word.to_owned(), span)),
        false => Err(Diagnostic::error(span, "a name in small letters should stand here")),
    };
    items(text, span).map(name).collect()
}
