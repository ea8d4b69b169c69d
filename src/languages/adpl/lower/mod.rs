//! From the tree to an Address program.
//!
//! ADPL's memory is the concrete addresses, allotted in ADPL's order. A variable is a cell too, so
//! its `x` is our `'x`; only one that never changes stands for its value, as a name does in the book.

mod expression;
mod labels;
mod loops;
mod statement;
mod subprogram;
mod value;

use rustc_hash::FxHashMap;

use self::labels::Labels;
use self::loops::OpenLoop;
use super::scopes::{MAIN, Scopes};
use super::survey::Survey;
use super::tree::Line;
use crate::address::build::{Writer, runtime, values};
use crate::address::program::{FormulaKind, Header, Name, Program};
use crate::base::diagnostics::{Diagnostic, Span};

/// ADPL's memory, pointers, lists and ways to print. A predicate that compares with `real` or
/// `least_pointer` is a case for such values, and is left out of a program that makes none.
const RUNTIME: [&str; 3] = [
    include_str!("../runtime/memory.adr"),
    include_str!("../runtime/pointers.adr"),
    include_str!("../runtime/print.adr"),
];

/// Lowers lines in which replacement is expanded. The program is of no use if `errors` has any.
pub fn program<'a>(
    lines: &[Line<'a>],
    scopes: &Scopes<'a>,
    source: (&'a str, Span),
    errors: &mut Vec<Diagnostic>,
) -> Result<Program, Vec<Diagnostic>> {
    let mut runtime = runtime::read(&RUNTIME)?;
    let survey = Survey::of(lines, scopes);
    let mut lowering = Lowering {
        source,
        scopes,
        survey: &survey,
        writer: Writer::for_front_end(&mut runtime.names),
        errors,
        variables: Vec::new(),
        labels: vec![Labels::default(); scopes.variables.len()],
        copies: Vec::new(),
        loops: Vec::new(),
        scope: MAIN,
        current: None,
    };
    lowering.declare(lines);
    let header = lowering.start();
    for (line, &scope) in lines.iter().zip(&scopes.of_line) {
        if scope != lowering.scope {
            lowering.leave_scope();
            lowering.scope = scope;
        }
        lowering.line(line);
    }
    lowering.leave_scope();
    lowering.scope = MAIN;
    lowering.abandon_loops();
    let mut writer = lowering.writer;
    if writer.falls_through() {
        writer.at(Span::NONE).formula(FormulaKind::Return);
    }
    let mut program = writer.into_program(header);
    let cases = [("real", survey.has_reals), ("least_pointer", survey.has_pointers)];
    runtime::link(&mut program, runtime, &cases);
    Ok(program)
}

struct Lowering<'l, 'a> {
    source: (&'a str, Span),
    scopes: &'l Scopes<'a>,
    survey: &'l Survey<'a>,
    writer: Writer<'l>,
    errors: &'l mut Vec<Diagnostic>,
    /// For each scope.
    variables: Vec<FxHashMap<&'a str, Name>>,
    /// For each scope.
    labels: Vec<Labels<'a>>,
    /// The labels of the copies that the line is in, the innermost last.
    copies: Vec<Labels<'a>>,
    loops: Vec<OpenLoop<'a>>,
    scope: usize,
    /// What `Nil` stands for, in the step of a loop.
    current: Option<value::Value>,
}

impl<'a> Lowering<'_, 'a> {
    fn declare(&mut self, lines: &[Line<'a>]) {
        for (line, &scope) in lines.iter().zip(&self.scopes.of_line) {
            let scope = if line.starts_subprogram() { MAIN } else { scope };
            labels::declare(&mut self.labels[scope], line, &mut self.writer);
        }
        for variables in &self.scopes.variables {
            let named = variables.iter().map(|&text| (text, self.writer.name_like(text)));
            self.variables.push(named.collect());
        }
    }

    /// Places the main variables: first the cells that hold them, then the cells that they name.
    fn start(&mut self) -> Header {
        let (survey, variables) = (self.survey, &self.scopes.variables[MAIN]);
        let count = variables.len();
        let is_managed = survey.has_kinds()
            || survey.reads_anywhere
            || survey.writes_anywhere
            || self.scopes.variables.len() > 1;
        let mut header = Header::default();
        for (holder, &text) in (1..).zip(variables) {
            let (name, cell) = (self.variables[MAIN][text], holder + count);
            let (address, contents) =
                if survey.is_fixed(MAIN, text) { (cell, 0) } else { (holder, cell) };
            header.define(name, address.into());
            if !is_managed {
                header.fill(name, contents.into());
            }
        }
        if survey.reads_anywhere {
            self.writer.call("clear_memory", Vec::new());
        }
        if is_managed && count > 0 {
            self.writer.call("enter", values![count]);
        }
        header
    }

    fn line(&mut self, line: &Line<'a>) {
        if line.starts_subprogram() {
            return self.heading(line);
        }
        self.mark(line);
        self.close_loops(line);
        if !line.statements.is_empty() {
            self.writer.comment(&self.quotation(line));
        }
        line.statements.iter().for_each(|statement| self.statement(statement));
    }

    /// Gives what `lower` writes the position of a piece of text.
    fn at<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.writer.span, span);
        let result = lower(self);
        self.writer.span = outer;
        result
    }

    /// The ADPL line, to be shown above what it becomes.
    fn quotation(&self, line: &Line) -> String {
        const LONGEST: usize = 200;
        let (text, whole) = self.source;
        let [start, end] = [line.span.start, line.span.end].map(|at| (at - whole.start) as usize);
        let shown = text[start..end].trim().chars().take(LONGEST);
        let shown: String =
            shown.map(|c| if c.is_whitespace() || c.is_control() { ' ' } else { c }).collect();
        shown.trim_end().to_owned()
    }

    /// A loop of the main lines may have a subprogram inside it, but no loop outlives a subprogram.
    fn leave_scope(&mut self) {
        if self.scope != MAIN {
            self.abandon_loops();
        }
    }
}
