//! To the Address language. Streams become sequences with pointers, and the store K plain cells.

mod expression;
mod unset;

use std::collections::{BTreeMap, VecDeque};

use num_traits::ToPrimitive;

use super::code::{self, Action, Cell, Code, Operand, Subprogram, Target};
use crate::address::build::{Writer, call, counting, cycle, send};
use crate::address::program::{
    Bounds, DeclarationKind, Expr, ExprKind, Formula, FormulaKind, Header, Label, Name, Names,
    Number, Program,
};
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::Value;

type Lowered<T = ()> = Result<T, Diagnostic>;

struct Lowering<'a> {
    code: &'a Code,
    writer: Writer<'a>,
    header: Header,
    cells: Vec<Name>,
    /// The sequence and the pointer of each stream that has been mentioned.
    streams: Vec<Option<(Name, Name)>>,
    /// The cells that stand for what K holds, oldest first.
    store: VecDeque<Name>,
    /// For each open loop, its end and the cells of K at its start.
    loops: Vec<(Label, VecDeque<Name>)>,
    /// For each cell that may be read with no value, one that is 1 once it has a value.
    flags: BTreeMap<Cell, Name>,
}

pub fn lower(code: &Code) -> Result<Program, Vec<Diagnostic>> {
    let lacks: Vec<_> = code.missing.iter().chain(&code.shortage).cloned().collect();
    if !lacks.is_empty() {
        return Err(lacks);
    }
    let mut names = Names::default();
    let mut lowering = Lowering {
        code,
        writer: Writer::for_front_end(&mut names),
        header: Header { takes_data: true, ..Header::default() },
        cells: Vec::new(),
        streams: vec![None; code.streams.len()],
        store: VecDeque::new(),
        loops: Vec::new(),
        flags: BTreeMap::new(),
    };
    lowering.all()?;
    Ok(lowering.writer.into_program(lowering.header))
}

impl Lowering<'_> {
    fn all(&mut self) -> Lowered {
        let code = self.code;
        // Results are named first, since their names are printed.
        let mut names = vec![None; code.cells.len()];
        for cell in code.results.iter().map(|&(cell, _)| cell).chain(0..code.cells.len()) {
            names[cell] = names[cell].or_else(|| Some(self.name(&code.cells[cell].0)));
        }
        self.cells = names.into_iter().flatten().collect();
        for (&name, (_, first)) in self.cells.iter().zip(&code.cells) {
            if let Some((value, span)) = first {
                self.header.fill(name, number(value, *span)?);
            }
        }
        let labels: Vec<_> =
            code.subprograms.iter().map(|it| Label::Name(self.name(&it.name))).collect();
        for cell in unset::doubtful_cells(code) {
            let flag = self.name(&format!("has_{}", code.cells[cell].0));
            self.header.fill(flag, 0.into());
            self.flags.insert(cell, flag);
        }
        self.writer.failure_cell = Some(self.name("failure"));
        self.actions(&code.main, &labels)?;
        for &(cell, span) in &code.results {
            self.require_value(cell, span);
        }
        if let Some(first) = code.subprograms.first() {
            self.writer.at(first.span).formula(FormulaKind::Stop);
        }
        for (Subprogram { arguments, body, span, .. }, &label) in
            code.subprograms.iter().zip(&labels)
        {
            self.writer.at(*span).mark(label);
            let taking = arguments.iter().map(|&cell| send(Expr::EMPTY, self.cells[cell]));
            self.writer.line(taking.collect());
            self.actions(body, &labels)?;
            self.writer.at(*span).formula(FormulaKind::Return);
        }
        for &(cell, span) in &code.results {
            self.header.declare(DeclarationKind::Result(Expr::name(self.cells[cell], span)), span);
        }
        Ok(())
    }

    fn name(&mut self, text: &str) -> Name {
        let names = &mut *self.writer.names;
        if syntax::is_keyword(text) || names.find(text).is_some() {
            names.fresh(text)
        } else {
            names.intern(text)
        }
    }

    fn actions(&mut self, actions: &[(Action, Span)], subprograms: &[Label]) -> Lowered {
        for (action, span) in actions {
            let span = *span;
            match action {
                Action::Compute(instructions, order, target) => {
                    let value = self.expression(instructions, *order, span)?;
                    self.deliver(value, *target, span);
                }
                Action::Move(operand, target) => {
                    let value = self.operand(operand)?;
                    self.deliver(value, *target, span);
                }
                Action::Advance(stream, places) => {
                    let (_, pointer) = self.stream(*stream, span)?;
                    self.assign(past(pointer, *places, span), pointer);
                }
                Action::Rewind(stream) => {
                    if let Some((sequence, pointer)) = self.streams[*stream] {
                        self.assign(Expr::name(sequence, span), pointer);
                    }
                }
                Action::Call(index, operands) => {
                    let arguments =
                        operands.iter().map(|it| self.operand(it)).collect::<Lowered<_>>()?;
                    self.writer.at(span).formula(call(subprograms[*index], arguments));
                }
                Action::Begin { count, .. } => self.begin(count, span)?,
                Action::End => self.end(span),
            }
        }
        Ok(())
    }

    fn begin(&mut self, count: &Operand, span: Span) -> Lowered {
        let mut last = self.operand(count)?;
        // The Address language reads a bound at every pass, and a pass may change this one.
        if last.is_cell() {
            last = self.hold(last, "passes");
            self.require_whole(&last, None, "this cannot be a number of passes", span);
        }
        let (counter, end) = (self.writer.names.fresh("pass"), self.writer.fresh_label("end"));
        self.writer.at(span).formula(cycle(counting(1, last, counter), Some(end)));
        self.loops.push((end, self.store.clone()));
        Ok(())
    }

    /// Puts what K holds where the next pass looks for it. A result only ever moves towards the
    /// oldest place, so no cell is overwritten before it is read.
    fn end(&mut self, span: Span) {
        let (label, places) = self.loops.pop().expect("every end has a beginning");
        for (from, &to) in std::mem::take(&mut self.store).into_iter().zip(&places) {
            if from != to {
                self.assign(Expr::cell(from, span), to);
            }
        }
        self.store = places;
        self.writer.label(label, span);
    }

    fn stream(&mut self, index: usize, span: Span) -> Lowered<(Name, Name)> {
        if let Some(names) = self.streams[index] {
            return Ok(names);
        }
        let code::Stream { name, values } = &self.code.streams[index];
        let pointer =
            name.strip_prefix("all").map_or("next".to_owned(), |rest| format!("next{rest}"));
        let (name, pointer) = (self.name(name), self.name(&pointer));
        let values =
            values.iter().map(|(value, span)| number(value, *span)).collect::<Lowered<Vec<_>>>()?;
        // Only a list of two or more fixes an extent.
        if values.len() < 2 {
            self.header.reserve(name, Bounds::Last(Expr::whole(0, span)), span);
        }
        if !values.is_empty() {
            self.header.fill_from(Expr::name(name, span), values);
        }
        self.header.fill(pointer, Expr::name(name, span));
        Ok(*self.streams[index].insert((name, pointer)))
    }

    fn deliver(&mut self, value: Expr, target: Target, span: Span) {
        match target {
            Target::Cell(cell) => {
                self.assign(value, self.cells[cell]);
                if let Some(&flag) = self.flags.get(&cell) {
                    self.assign(Expr::whole(1, span), flag);
                }
            }
            Target::Store => {
                let cell = self.writer.names.fresh("K");
                self.assign(value, cell);
                self.store.push_back(cell);
            }
            Target::Output => self.writer.at(span).formula(FormulaKind::Print(value)),
        }
    }

    fn hold(&mut self, value: Expr, stem: &str) -> Expr {
        let (cell, span) = (self.writer.names.fresh(stem), value.span);
        self.assign(value, cell);
        Expr::cell(cell, span)
    }

    fn assign(&mut self, value: Expr, cell: Name) {
        let span = value.span;
        self.writer.formula(Formula::assign(value, cell, span));
    }
}

/// `'pointer ⊕ places`.
fn past(pointer: Name, places: usize, span: Span) -> Expr {
    let mut address = Expr::cell(pointer, span).offset(places as i64);
    if let ExprKind::Binary { circled, .. } = &mut address.kind {
        *circled = true;
    }
    address
}

fn number(value: &Value, span: Span) -> Lowered<Expr> {
    let real = || value.as_rational()?.to_f64().filter(|real| real.is_normal()).map(Number::Real);
    let number = value.as_whole().map(Number::Whole).or_else(real);
    let number = number
        .ok_or_else(|| Diagnostic::error(span, "the Address language cannot hold this value"))?;
    Ok(Expr::from(number).at(span))
}
