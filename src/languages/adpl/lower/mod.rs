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
use crate::address::program::{DeclarationKind, Expr, FormulaKind, Header, Name, Program, Trivia};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::adpl::runtime;
use crate::languages::link::link;
use crate::languages::writer::Writer;

/// Lowers lines in which replacement is expanded. The program is of no use if `errors` has any.
pub fn program<'a>(
    lines: &[Line<'a>],
    scopes: &Scopes<'a>,
    source: (&'a str, Span),
    errors: &mut Vec<Diagnostic>,
) -> Result<Program, Vec<Diagnostic>> {
    let mut runtime = runtime::program()?;
    let survey = Survey::of(lines, scopes);
    let mut lowering = Lowering {
        source,
        scopes,
        survey: &survey,
        writer: Writer::new(std::mem::take(&mut runtime.names)),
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
        writer.formula(FormulaKind::Return, Span::NONE);
    }
    let mut program = Program { names: writer.names, header, lines: writer.lines, closing: vec![] };
    link(
        &mut program,
        runtime,
        &[("real", survey.has_reals), ("least_pointer", survey.has_pointers)],
    );
    Ok(program)
}

struct Lowering<'l, 'a> {
    source: (&'a str, Span),
    scopes: &'l Scopes<'a>,
    survey: &'l Survey<'a>,
    writer: Writer,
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
        let (survey, span) = (self.survey, Span::NONE);
        let variables = &self.scopes.variables[MAIN];
        let count = variables.len() as i64;
        let is_managed = survey.has_kinds()
            || survey.reads_anywhere
            || survey.writes_anywhere
            || self.scopes.variables.len() > 1;
        let mut header = Header::default();
        for (holder, &text) in (1..).zip(variables) {
            let (name, cell) = (self.variables[MAIN][text], holder + count);
            let (address, contents) =
                if survey.is_fixed(MAIN, text) { (cell, 0) } else { (holder, cell) };
            let value = Expr::whole(address, span);
            header.declare(DeclarationKind::Constant { name, value }, span);
            if !is_managed {
                header.fill(name, Expr::whole(contents, span));
            }
        }
        if survey.reads_anywhere {
            self.writer.call("clear_memory", Vec::new(), span);
        }
        if is_managed && count > 0 {
            self.writer.call("enter", vec![Expr::whole(count, span)], span);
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
            self.quote(line);
        }
        line.statements.iter().for_each(|statement| self.statement(statement));
    }

    /// Shows the ADPL line above what it becomes.
    fn quote(&mut self, line: &Line) {
        const LONGEST: usize = 200;
        let (text, whole) = self.source;
        let [start, end] = [line.span.start, line.span.end].map(|at| (at - whole.start) as usize);
        let shown = text[start..end].trim().chars().take(LONGEST);
        let shown: String =
            shown.map(|c| if c.is_whitespace() || c.is_control() { ' ' } else { c }).collect();
        self.writer.comment(Trivia::Comment(shown.trim_end().to_owned()));
    }

    /// A loop of the main lines may have a subprogram inside it, but no loop outlives a subprogram.
    fn leave_scope(&mut self) {
        if self.scope != MAIN {
            self.abandon_loops();
        }
    }
}
