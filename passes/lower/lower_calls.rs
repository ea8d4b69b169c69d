//! Replaces calls and returns with sends and jumps, as in Yushchenko, chapter V §4, rule 5.
//!
//! The caller binds the parameters and leaves its return label in the routine's link cell, through
//! which `Я` jumps. A routine that is called from one place needs no link. Only a call that may
//! recurse uses a stack, for the caller's link and `→` parameters. Computed calls go through a
//! dispatcher, one for each number of arguments.
//!
//! A `→` parameter has one cell in its routine. An entry that does not bind it puts the name's own
//! meaning there.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lower_predicates::{Piece, pieces};
use super::stack::Stacks;
use crate::diagnostics::{Diagnostic, Span};
use crate::passes::analysis::{Routine, Routines};
use crate::passes::writer::Writer;
use crate::passes::{Pass, Run};
use crate::program::{
    Expr, ExprKind, Form, Formula, FormulaKind, Item, Label, Name, Outline, Program, Relation,
    Target, prologue,
};

pub const PASS: Pass = Pass {
    name: "lower-calls",
    summary: "replaces calls and returns with sends and jumps",
    removes: &[Form::Subprogram],
    run: Run::Plain(lower_calls),
};

fn lower_calls(program: &mut Program) -> Result<(), Diagnostic> {
    let mut names = program.names.clone();
    let outline = Outline::of(program)?;
    let mut lowering = Lowering {
        outline: &outline,
        routines: Routines::of(&outline),
        numbers: program.header.numbers(),
        writer: Writer::new(&mut names),
        links: FxHashMap::default(),
        parameters: FxHashMap::default(),
        bodies: FxHashMap::default(),
        dispatchers: BTreeMap::new(),
        stacks: Stacks::default(),
    };
    lowering.program();
    let Lowering { writer, stacks, .. } = lowering;
    (program.lines, program.names) = (writer.finish(), names);
    stacks.declare(&mut program.header);
    program.settle_targets();
    Ok(())
}

struct Lowering<'a> {
    outline: &'a Outline<'a>,
    routines: Routines<'a>,
    /// The names that stand for concrete addresses, and so may share a cell.
    numbers: FxHashSet<Name>,
    writer: Writer<'a>,
    /// For each routine that is called and returns.
    links: FxHashMap<Routine, Link>,
    /// The cell of each `→` parameter.
    parameters: FxHashMap<Routine, BTreeMap<Name, Name>>,
    /// By the first item of each prologue that is called: the label to put after it, if control
    /// also passes through it without a call.
    bodies: FxHashMap<usize, Option<Label>>,
    dispatchers: BTreeMap<usize, Dispatcher>,
    stacks: Stacks,
}

#[derive(Clone, Copy)]
enum Link {
    /// The label after the only call.
    Fixed(Label),
    Cell(Name),
}

#[derive(Clone)]
struct Dispatcher {
    label: Label,
    /// The callee, the return label, and then the arguments.
    cells: Vec<Name>,
    span: Span,
}

impl Lowering<'_> {
    fn program(&mut self) {
        self.survey();
        let unbound = self.unbound(self.routines.at(0), &[], Span::NONE);
        self.writer.line(unbound);
        let finish = match self.links.get(&self.routines.at(0)) {
            Some(&Link::Cell(link)) => {
                let finish = self.writer.names.fresh("finish");
                self.writer.formula(Formula::assign(
                    Expr::name(finish, Span::NONE),
                    link,
                    Span::NONE,
                ));
                Some(Label::Name(finish))
            }
            _ => None,
        };
        (0..self.outline.program.lines.len()).for_each(|line| self.line(line));
        finish.into_iter().for_each(|finish| self.writer.label(finish, Span::NONE));
        for (arguments, dispatcher) in std::mem::take(&mut self.dispatchers) {
            self.dispatcher(arguments, &dispatcher);
        }
    }

    /// Chooses the links, the cells of the parameters, and where calls enter.
    fn survey(&mut self) {
        let mut entries = Vec::new();
        self.routines.calls(&mut |_, callee, _| {
            if let Target::Label(label) = callee {
                entries.push((*label, 1));
            }
        });
        entries.extend(self.routines.candidates().values().flatten().map(|&label| (label, 2)));
        // The start of the program counts as a caller, whose `Я` stops.
        let mut callers = FxHashMap::from_iter([(self.routines.at(0), 1)]);
        let mut called = FxHashSet::default();
        for (label, count) in entries {
            *callers.entry(self.routines.entered_by(label)).or_default() += count;
            called.insert(self.routines.entered_by(label));
            if let (first, [_, ..]) = self.routines.prologue(label) {
                let body = || {
                    self.routines.is_reached_plainly(first).then(|| self.writer.fresh_label("body"))
                };
                self.bodies.entry(first).or_insert_with(body);
            }
        }
        for (item, formula) in self.outline.items.iter().enumerate() {
            let (Item::Formula(formula), routine) = (formula, self.routines.at(item)) else {
                continue;
            };
            formula.walk(&mut |formula| match formula.kind {
                FormulaKind::Bind(name) => drop(self.parameter(item, name)),
                FormulaKind::Return if called.contains(&routine) => {
                    self.links.entry(routine).or_insert_with(|| match callers[&routine] {
                        1 => Link::Fixed(self.writer.fresh_label("after")),
                        _ => Link::Cell(self.writer.names.fresh("back")),
                    });
                }
                _ => {}
            });
        }
    }

    fn parameter(&mut self, item: usize, name: Name) -> Name {
        let cell = self.parameters.entry(self.routines.at(item)).or_default().entry(name);
        *cell.or_insert_with(|| self.writer.names.fresh_like(name))
    }

    fn line(&mut self, index: usize) {
        let line = &self.outline.program.lines[index];
        self.writer.comments(line.comments.clone());
        line.labels.iter().for_each(|&mark| self.writer.mark(mark));
        let mut first = self.outline.line_start(index) + line.labels.len();
        let mut rest = &line.formulas[..];
        if let Some(&body) = self.bodies.get(&first).filter(|_| !rest.is_empty()) {
            let prologue = prologue(rest);
            if let Some(body) = body {
                self.formulas(prologue.to_vec(), first);
                self.writer.label(body, prologue[0].span);
            }
            (first, rest) = (first + prologue.len(), &rest[prologue.len()..]);
        }
        self.formulas(rest.to_vec(), first);
    }

    /// Writes formulas of the line that holds `item`. Each call ends a line.
    fn formulas(&mut self, formulas: Vec<Formula>, item: usize) {
        let mut line = Vec::new();
        for mut formula in formulas {
            if !has_call(&formula) {
                formula.walk_mut(&mut |inner| self.adapt(inner, item));
                line.extend((!matches!(formula.kind, FormulaKind::Bind(_))).then_some(formula));
                continue;
            }
            self.writer.line(std::mem::take(&mut line));
            self.adapt(&mut formula, item);
            let span = formula.span;
            match formula.kind {
                FormulaKind::Call { callee, arguments } => self.call(callee, arguments, item, span),
                // A return label cannot stand inside a predicate.
                FormulaKind::Predicate { condition, upper, lower } => {
                    for piece in pieces(condition, upper, lower, span, &mut self.writer) {
                        match piece {
                            Piece::Label(label) => self.writer.label(label, span),
                            Piece::Formulas(side) => self.formulas(side, item),
                        }
                    }
                }
                _ => {}
            }
        }
        self.writer.line(line);
    }

    /// Puts its cell for each `→` parameter, and a jump for `Я`.
    fn adapt(&self, formula: &mut Formula, item: usize) {
        let parameters = self.parameters.get(&self.routines.at(item));
        formula.expressions_mut(&mut |expression, _| {
            expression.rewrite(&mut |part| {
                if let Some(&cell) = part.as_name().and_then(|name| parameters?.get(&name)) {
                    *part = Expr::cell(cell, part.span);
                }
            });
        });
        if formula.kind == FormulaKind::Return {
            formula.kind = match self.links.get(&self.routines.at(item)) {
                None => FormulaKind::Stop,
                Some(&Link::Fixed(label)) => FormulaKind::Jump(Target::Label(label)),
                Some(&Link::Cell(link)) => {
                    FormulaKind::Jump(Target::Computed(Expr::cell(link, formula.span)))
                }
            };
        }
    }

    fn call(&mut self, callee: Target, arguments: Vec<Expr>, item: usize, span: Span) {
        let at_risk = match self.routines.may_reenter(item, &callee, arguments.len()) {
            true => self.cells_of(self.routines.at(item)),
            false => Vec::new(),
        };
        let (save, restore) = self.stacks.save(&at_risk, self.writer.names, span);
        self.writer.line(save);
        let fixed = match callee {
            Target::Label(label) => self.links.get(&self.routines.entered_by(label)).copied(),
            Target::Computed(_) => None,
        };
        let after = match fixed {
            Some(Link::Fixed(after)) => after,
            _ => self.writer.fresh_label("after"),
        };
        let back = after.to_expression(self.writer.names, span);
        match callee {
            Target::Label(label) => self.enter(label, arguments, back, span),
            Target::Computed(label) => self.dispatch(label, arguments, back, span),
        }
        self.writer.label(after, span);
        self.writer.line(restore);
    }

    /// The cells that belong to one call of a routine.
    fn cells_of(&mut self, routine: Routine) -> Vec<Name> {
        let mut cells: Vec<_> =
            self.parameters.entry(routine).or_default().values().copied().collect();
        if let Some(&Link::Cell(link)) = self.links.get(&routine) {
            cells.push(link);
        }
        cells
    }

    /// Does the work of a label's prologue, and jumps past it.
    fn enter(&mut self, label: Label, arguments: Vec<Expr>, back: Expr, span: Span) {
        let (first, prologue) = self.routines.prologue(label);
        let unbound = self.unbound(self.routines.entered_by(label), prologue, span);
        let mut line = self.bind(first, prologue, arguments, unbound, span);
        if let Some(&Link::Cell(link)) = self.links.get(&self.routines.entered_by(label)) {
            line.push(Formula::assign(back, link, span));
        }
        let body = self.bodies.get(&first).copied().flatten().filter(|_| !prologue.is_empty());
        line.push(Formula::jump(body.unwrap_or(label), span));
        self.writer.line(line);
    }

    /// Sends its own meaning to each parameter of a routine that a prologue does not bind.
    fn unbound(&self, routine: Routine, prologue: &[Formula], span: Span) -> Vec<Formula> {
        let is_bound =
            |name| prologue.iter().any(|formula| formula.kind == FormulaKind::Bind(name));
        let parameters = self.parameters.get(&routine).into_iter().flatten();
        let unbound = parameters.filter(|(name, _)| !is_bound(**name));
        unbound.map(|(&name, &cell)| Formula::assign(Expr::name(name, span), cell, span)).collect()
    }

    /// All arguments are evaluated before any is bound, so one that is read again waits in a work cell.
    fn bind(
        &mut self,
        item: usize,
        prologue: &[Formula],
        arguments: Vec<Expr>,
        unbound: Vec<Formula>,
        span: Span,
    ) -> Vec<Formula> {
        let mut sends = Vec::new();
        for formula in prologue {
            let mut send = match formula.kind {
                FormulaKind::Bind(name) => Formula::assign(
                    Expr::new(ExprKind::Empty, span),
                    self.parameter(item, name),
                    span,
                ),
                _ => Formula::new(formula.kind.clone(), formula.span),
            };
            self.adapt(&mut send, item);
            sends.push(send);
        }
        let cells = self.distinct_cells(&sends);
        let (mut early, mut late) = (Vec::new(), unbound);
        let mut waiting = &arguments[..];
        self.writer.busy = 0;
        for (index, mut send) in sends.into_iter().enumerate() {
            if send.takes_argument()
                && let FormulaKind::Send { value, .. } = &mut send.kind
                && let Some(argument) = waiting.split_off_first()
            {
                let is_safe =
                    |&cell: &Name| !waiting.iter().any(|later| self.may_read(later, cell));
                if let Some(cell) = cells.as_ref().map(|cells| cells[index]).filter(is_safe) {
                    let is_there = *argument == Expr::cell(cell, span);
                    early
                        .extend((!is_there).then(|| Formula::assign(argument.clone(), cell, span)));
                    continue;
                }
                let held = self.writer.work_cell();
                early.push(Formula::assign(argument.clone(), held, span));
                *value = Expr::cell(held, span);
            }
            late.push(send);
        }
        early.append(&mut late);
        early
    }

    /// The cells of a prologue that does nothing but send its arguments to different ones.
    fn distinct_cells(&self, sends: &[Formula]) -> Option<Vec<Name>> {
        let mut seen = FxHashSet::default();
        let cell = |send: &Formula| match &send.kind {
            FormulaKind::Send { address, .. } if send.takes_argument() => {
                address.as_name().filter(|name| {
                    name.device().is_none() && !self.numbers.contains(name) && seen.insert(*name)
                })
            }
            _ => None,
        };
        sends.iter().map(cell).collect()
    }

    fn may_read(&self, expression: &Expr, cell: Name) -> bool {
        expression.any(|part| match &part.kind {
            ExprKind::Contents(address) if address.is_direct_address() => {
                address.as_name() == Some(cell)
            }
            ExprKind::Contents(_) | ExprKind::Ranked { .. } | ExprKind::Search(_) => {
                !self.writer.names.is_invented(cell)
            }
            _ => false,
        })
    }

    fn dispatch(&mut self, callee: Expr, arguments: Vec<Expr>, back: Expr, span: Span) {
        let names = &mut *self.writer.names;
        let dispatcher = self.dispatchers.entry(arguments.len()).or_insert_with(|| {
            let stems = ["callee", "back"].into_iter().chain(arguments.iter().map(|_| "argument"));
            let cells = stems.map(|stem| names.fresh(stem)).collect();
            Dispatcher { label: Label::Name(names.fresh("dispatch")), cells, span }
        });
        let values = [callee, back].into_iter().chain(arguments);
        let sends =
            values.zip(&dispatcher.cells).map(|(value, &cell)| Formula::assign(value, cell, span));
        self.writer.line(sends.chain([Formula::jump(dispatcher.label, span)]).collect());
    }

    fn dispatcher(
        &mut self,
        arguments: usize,
        &Dispatcher { label, ref cells, span }: &Dispatcher,
    ) {
        let cell = |name: &Name| Expr::cell(*name, span);
        self.writer.formula(Formula::new(FormulaKind::Stop, span));
        self.writer.label(label, span);
        for candidate in self.routines.candidates()[&arguments].clone() {
            let other = self.writer.fresh_label("other");
            let value = candidate.to_expression(self.writer.names, span);
            self.writer.formula(Formula::branch(
                cell(&cells[0]),
                Relation::NotEqual,
                value,
                other,
                span,
            ));
            self.enter(candidate, cells[2..].iter().map(cell).collect(), cell(&cells[1]), span);
            self.writer.label(other, span);
        }
        self.writer.fail(span);
    }
}

fn has_call(formula: &Formula) -> bool {
    let mut found = false;
    formula.walk(&mut |inner| found |= matches!(inner.kind, FormulaKind::Call { .. }));
    found
}
