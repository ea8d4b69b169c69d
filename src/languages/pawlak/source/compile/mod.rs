//! From the statements of a file and its data to [`Code`].

mod formulas;
mod parameters;
mod repeats;
mod subprograms;

use std::collections::{BTreeMap, BTreeSet};

use super::code::{Action, Cell, Code, Source, TAPE, Target};
use super::document::{Document, Statement};
use super::inputs::{Inputs, REGISTER};
use super::outline::{Kind, Part, mentions, outline};
use super::tape::{Data, MarkedTape};
use super::{Word, leaves};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::languages::Given;
use crate::languages::pawlak::{Datum, Order, Value};

type Compiled<T = ()> = Result<T, Diagnostic>;

#[derive(Default)]
struct Compiler {
    code: Code,
    actions: Vec<(Action, Span)>,
    inputs: Inputs,
    tape: MarkedTape,
    cells: BTreeMap<String, Cell>,
    columns: BTreeMap<String, usize>,
    subprograms: BTreeMap<String, usize>,
    /// The names that formulas above have given values.
    assigned: BTreeSet<String>,
    /// The names that have been read from a stream in this pass, or in one around it.
    fetched: BTreeSet<String>,
    /// The parameters that the next `p` must give, in its order.
    parameters: Vec<(Cell, Span)>,
    /// How far one pass of the current part moves each stream.
    reads: BTreeMap<usize, u64>,
    /// How far the parts before the current outermost one move each stream.
    positions: BTreeMap<usize, u64>,
    /// The register I of the innermost iteration that has one.
    register: Option<Cell>,
    /// How many iterations have taken their start from the settings.
    starts_taken: usize,
    /// How many repeated parts lie around the current one.
    depth: usize,
    is_in_lambda: bool,
    /// Whether a list has a value for each data set, even where an iteration uses it.
    has_rows: bool,
    /// The order of the subprograms, if any formula has a `#`.
    between: Option<Order>,
    /// How many results K holds.
    stored: usize,
}

pub fn compile(document: &Document, given: &Given) -> Compiled<Code> {
    let parts = outline(document)?;
    let in_parts = mentions(&parts);
    if let Some((_, span)) = in_parts.iter().find(|(datum, _)| datum.name() == Some("start")) {
        return Err(Diagnostic::error(*span, "`start` cannot name a datum")
            .with_help("it sets the first value of an iteration, which a formula calls `i`"));
    }
    let bodies = document.statements().filter_map(|(statement, _)| match statement {
        Statement::Definition(definition) => Some(&definition.body),
        _ => None,
    });
    let data: Vec<_> =
        in_parts.into_iter().map(|(datum, _)| datum).chain(bodies.flat_map(leaves)).collect();
    let names: BTreeSet<&str> = data.iter().filter_map(|datum| datum.name()).collect();
    let inputs = Inputs::read(document, given, |name| names.contains(name))?;
    let has_parameters = data.iter().any(|it| it.is_parameter());
    let tape = MarkedTape::new(&inputs.tape, has_parameters);
    let on_tape: BTreeSet<&str> = tape
        .data
        .iter()
        .chain(tape.parameter_sets.iter().flat_map(|set| &set.values))
        .filter_map(|it| it.0.name())
        .collect();
    if let Some((name, span)) = inputs
        .outside
        .iter()
        .find(|(it, _)| it != REGISTER && !names.contains(&**it) && !on_tape.contains(&**it))
    {
        return Err(Diagnostic::error(*span, format!("the program has no `{name}`")));
    }
    let mut compiler = Compiler { inputs, tape, ..Compiler::default() };
    if data.contains(&&Datum::Intermediate) {
        compiler.between =
            document.steps().find_map(|step| Some(step.formula.as_ref()?.dialect.order));
    }
    let values = compiler.values(&compiler.tape.data.clone());
    compiler.code.add_stream("data".to_owned(), values);
    compiler.program(document, parts)?;
    compiler.code.missing.truncate(limits::ERRORS);
    Ok(compiler.code)
}

impl Compiler {
    fn program(&mut self, document: &Document, mut parts: Vec<Part>) -> Compiled {
        let mut chosen: Vec<&Word> = Vec::new();
        for (statement, _) in document.statements() {
            match statement {
                Statement::Between(order) => self.between = self.between.and(Some(*order)),
                Statement::Definition(definition) => self.define(definition)?,
                Statement::Results(names) => chosen.extend(names),
                _ => {}
            }
        }
        self.code.is_transverse = self.between.is_some_and(Order::is_transverse);
        let has_sets = self.inputs.has_table
            || !self.tape.parameter_sets.is_empty()
            || self.inputs.named.iter().any(|(name, values)| name != REGISTER && values.len() > 1);
        let takes_all = document.steps().any(|it| {
            it.lambda.is_some() || it.iteration.as_ref().is_some_and(|it| it.count.is_none())
        });
        if let Some(span) = parts.first().map(|part| part.span).filter(|_| has_sets && !takes_all) {
            parts = vec![Part::lambda(None, parts, span)];
        }
        self.has_rows = self.inputs.has_table || document.steps().any(|step| step.lambda.is_some());
        for part in &parts {
            self.outermost(part)?;
        }
        self.print_store(parts.last().map_or(Span::NONE, |part| part.span));
        self.code.main = std::mem::take(&mut self.actions);
        if !chosen.is_empty() {
            let cell = |(name, span): &&Word| match self.assigned.contains(name) {
                true => Ok((self.cells[name], *span)),
                false => Err(Diagnostic::error(*span, format!("no formula gives `{name}`"))),
            };
            self.code.results = chosen.iter().map(cell).collect::<Compiled<_>>()?;
        }
        let read = self.positions.get(&TAPE).map_or(0, |&read| read as usize);
        if let Some((_, span)) = self.tape.data.get(read).filter(|_| self.code.missing.is_empty()) {
            let warning = Diagnostic::warning(*span, "the data from here on are never read");
            self.code.surplus =
                Some(warning.with_help("`λ` after a formula repeats it while data last"));
        }
        Ok(())
    }

    /// `target` is for a result that has no name.
    fn part(&mut self, part: &Part, target: Target) -> Compiled {
        let target = part.name.map_or(target, |(name, _)| Target::Cell(self.cell(name)));
        match &part.kind {
            Kind::Formula(formula) => self.formula(formula, target, part.span)?,
            Kind::Iteration(iteration, body) => self.iteration(iteration, body, target)?,
            Kind::Lambda(count, body) => self.lambda(*count, body, part.span)?,
        }
        if let (Some((name, span)), Target::Cell(cell)) = (part.name, target)
            && self.assigned.insert(name.clone())
            && !self.is_in_lambda
        {
            self.code.results.push((cell, *span));
        }
        Ok(())
    }

    fn usual_target(&self) -> Target {
        if self.between.is_some() { Target::Store } else { Target::Output }
    }

    /// Prints the results that no `#` has taken, oldest first.
    fn print_store(&mut self, span: Span) {
        let mut cells: Vec<_> =
            (0..std::mem::take(&mut self.stored)).map(|_| self.take_stored(span)).collect();
        if !self.code.is_transverse {
            cells.reverse();
        }
        for cell in cells {
            self.emit(Action::Move((Source::Cell(cell), span), Target::Output), span);
        }
    }

    fn take_stored(&mut self, span: Span) -> Cell {
        let cell = self.new_cell("taken");
        self.emit(Action::Move((Source::Store, span), Target::Cell(cell)), span);
        cell
    }

    fn emit(&mut self, action: Action, span: Span) {
        if let Action::Compute(_, _, Target::Store) | Action::Move(_, Target::Store) = action {
            self.stored += 1;
        }
        self.actions.push((action, span));
    }

    fn cell(&mut self, name: &str) -> Cell {
        self.cells.get(name).copied().unwrap_or_else(|| {
            let cell = self.new_cell(name);
            self.code.cells[cell].1 = self.inputs.constant(name).cloned();
            self.cells.insert(name.to_owned(), cell);
            cell
        })
    }

    fn new_cell(&mut self, name: &str) -> Cell {
        self.code.cells.push((name.to_owned(), None));
        self.code.cells.len() - 1
    }

    /// Data of the tape, with values for the names among them.
    fn values(&mut self, data: &Data) -> Vec<(Value, Span)> {
        let value = |(datum, span): &(Datum, Span)| match datum {
            Datum::Value(value) => Some((value.clone(), *span)),
            _ => {
                let name = datum.name()?;
                let constant = self.inputs.constant(name).cloned();
                self.code.missing.extend(constant.is_none().then(|| no_value(name, *span)));
                constant
            }
        };
        data.iter().filter_map(value).collect()
    }
}

pub fn no_value(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("`{name}` has no value"))
        .with_help(format!("add a line `{name} = 5`, or give `--set \"{name} = 5\"`"))
}
