//! Replaces calls and returns with sends and jumps (Yushchenko, chapter V §4, rule 5).
//! ```text --to restricted -O0
//! П show {1}; П show {2} ! │ 1 ⇒ x; after1 ⇒ back1; show
//! show ... ∅ ⇒ x           │ after1 ... 2 ⇒ x; after2 ⇒ back1; show
//! Пч 'x; Я                 │ after2 ... !
//!                          │ show ... Пч 'x; 'back1
//! ```
//! The caller binds the parameters and leaves its return label in the routine's link cell, through
//! which `Я` jumps. A routine with one caller needs no link. Only a call that may recurse saves the
//! link, and each live `→` parameter, on a stack. A computed call goes to a dispatcher, one for
//! each number of arguments, which tests for each label that the program uses as a value.
//!
//! A `→` parameter has one cell in its routine. An entry that does not bind it puts the name's own
//! meaning there, if that may be read.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::lower_predicates::{Piece, pieces};
use super::stack::Stacks;
use crate::address::program::{
    Expr, ExprKind, Form, Formula, FormulaKind, Item, Label, Name, Names, Outline, Program,
    Relation, Target, prologue,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::passes::analysis::{LiveParameters, Routine, Routines};
use crate::passes::writer::Writer;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "lower-calls",
    summary: "replaces calls and returns with sends and jumps",
    removes: &[Form::Subprogram],
    run: Run::Plain(lower_calls),
};

/// The formulas that save a cell and restore it.
const FORMULAS_TO_SAVE: usize = 4;

/// The formulas that each item of the program may add without counting towards the limit.
const ALLOWED_PER_ITEM: usize = 8;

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
        live: LiveParameters::default(),
        only_calls: FxHashMap::default(),
        bodies: FxHashMap::default(),
        dispatchers: BTreeMap::new(),
        stacks: Stacks::default(),
    };
    lowering.plan_linkage();
    lowering.check_size()?;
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
    live: LiveParameters,
    /// The position of the call of each routine that has just one.
    only_calls: FxHashMap<Routine, Span>,
    /// By the first item of each prologue that is called: the label to put after it, if control
    /// also passes through it without a call.
    bodies: FxHashMap<usize, Option<Label>>,
    /// By the number of arguments.
    dispatchers: BTreeMap<usize, Dispatcher>,
    stacks: Stacks,
}

#[derive(Clone, Copy)]
enum Link {
    /// The label after the only call.
    Fixed(Label),
    Cell(Name),
}

struct Dispatcher {
    label: Label,
    /// The cells in which a call leaves its target, its return label and its arguments.
    callee: Name,
    back: Name,
    arguments: Vec<Name>,
    span: Span,
}

impl Lowering<'_> {
    fn program(&mut self) {
        let unbound = self.unbound(0, &[], Span::NONE);
        self.writer.line(unbound);
        let mut finish = None;
        if let Some(&Link::Cell(link)) = self.links.get(&self.routines.at(0)) {
            let name = self.writer.names.fresh("finish");
            self.writer.formula(Formula::assign(Expr::name(name, Span::NONE), link, Span::NONE));
            finish = Some(Label::Name(name));
        }
        for line in 0..self.outline.program.lines.len() {
            self.line(line);
        }
        if let Some(finish) = finish {
            self.writer.label(finish, Span::NONE);
        }
        for dispatcher in std::mem::take(&mut self.dispatchers).into_values() {
            self.dispatcher(dispatcher);
        }
    }

    /// Chooses the links, the cells of the parameters, and where calls enter.
    fn plan_linkage(&mut self) {
        // Each label that is called, with its callers. A computed call counts as several.
        let mut entries = Vec::new();
        self.routines.calls(&mut |_, callee, _| {
            if let Target::Label(label) = callee {
                entries.push((*label, 1));
            }
        });
        entries.extend(self.routines.candidates().values().flatten().map(|&label| (label, 2)));
        let labels: Vec<_> = entries.iter().map(|&(label, _)| label).collect();
        self.live = LiveParameters::of(self.outline, &self.routines, &labels);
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
                FormulaKind::Call { callee: Target::Label(label), .. } => {
                    let callee = self.routines.entered_by(label);
                    if callers[&callee] == 1 {
                        self.only_calls.insert(callee, formula.span);
                    }
                }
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

    /// Each call repeats a prologue and may save many cells, so the result can be quadratic.
    fn check_size(&self) -> Result<(), Diagnostic> {
        let limit = limits::ADDED_BY_CALLS + ALLOWED_PER_ITEM * self.outline.items.len();
        let (mut added, mut culprit) = (0, None);
        let entering = |label: Label| {
            let item = self.routines.position(label);
            let unbound = self.live.at_entry(self.routines.at(item), item).count();
            self.routines.prologue(label).1.len() + unbound
        };
        for &label in self.routines.candidates().values().flatten() {
            if added <= limit {
                added += entering(label);
            }
        }
        self.routines.calls(&mut |item, callee, arguments| {
            if culprit.is_some() {
                return;
            }
            if let Target::Label(label) = *callee {
                added += entering(label).saturating_sub(arguments);
            }
            if self.routines.may_reenter(item, callee, arguments) {
                added += FORMULAS_TO_SAVE * self.live_at_call(item).count();
            }
            if added > limit
                && let Item::Formula(formula) = self.outline.items[item]
            {
                culprit = Some(formula.span);
            }
        });
        let Some(span) = culprit else { return Ok(()) };
        let message = format!("the calls up to here need over {limit} formulas for parameters");
        Err(Diagnostic::error(span, message).with_help(
            "each call repeats the first line of its subprogram, and a recursive one saves every \
             `→` parameter that is read later; use fewer, or global cells: `∅ ⇒ x`",
        ))
    }

    fn live_at_call(&self, item: usize) -> impl Iterator<Item = Name> {
        self.live.at_calls(self.routines.at(item), self.outline.line_of(item))
    }

    fn parameter(&mut self, item: usize, name: Name) -> Name {
        let cell = self.parameters.entry(self.routines.at(item)).or_default().entry(name);
        *cell.or_insert_with(|| self.writer.names.fresh_like(name))
    }

    fn line(&mut self, line: usize) {
        let start = self.outline.line_start(line);
        let line = &self.outline.program.lines[line];
        self.writer.comments(line.comments.clone());
        for &mark in &line.labels {
            self.writer.mark(mark);
        }
        let mut first = start + line.labels.len();
        let mut rest = &line.formulas[..];
        if !rest.is_empty()
            && let Some(&body) = self.bodies.get(&first)
        {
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
            // Nothing may be left of such a call to report an error of a linked routine at.
            if let Some(&call) = self.only_calls.get(&self.routines.at(item))
                && formula.span == Span::NONE
            {
                formula.place_at(call);
            }
            if !has_call(&formula) {
                formula.walk_mut(&mut |inner| self.adapt(inner, item));
                if !matches!(formula.kind, FormulaKind::Bind(_)) {
                    line.push(formula);
                }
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
        formula.rewrite_parts(&mut |part| {
            if let Some(&cell) = part.as_name().and_then(|name| parameters?.get(&name)) {
                *part = Expr::cell(cell, part.span);
            }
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
        let may_recurse = self.routines.may_reenter(item, &callee, arguments.len());
        let saved = if may_recurse { self.caller_saved(item) } else { Vec::new() };
        let (save, restore) = self.stacks.save(&saved, self.writer.names, span);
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

    /// The cells that belong to one call of a routine, and that it needs after a call at `item`.
    fn caller_saved(&self, item: usize) -> Vec<Name> {
        let routine = self.routines.at(item);
        let cell = |name| self.parameters[&routine][&name];
        let mut cells: Vec<_> = self.live_at_call(item).map(cell).collect();
        if let Some(&Link::Cell(link)) = self.links.get(&routine) {
            cells.push(link);
        }
        cells
    }

    /// Does the work of a label's prologue, and jumps past it.
    fn enter(&mut self, label: Label, arguments: Vec<Expr>, back: Expr, span: Span) {
        let (first, prologue) = self.routines.prologue(label);
        let unbound = self.unbound(self.routines.position(label), prologue, span);
        let mut line = self.bind(first, prologue, arguments, unbound, span);
        if let Some(&Link::Cell(link)) = self.links.get(&self.routines.entered_by(label)) {
            line.push(Formula::assign(back, link, span));
        }
        let body =
            if prologue.is_empty() { None } else { self.bodies.get(&first).copied().flatten() };
        line.push(Formula::jump(body.unwrap_or(label), span));
        self.writer.line(line);
    }

    /// Sends its own meaning to each parameter that is live at an entry, unless the prologue binds it.
    fn unbound(&self, entry: usize, prologue: &[Formula], span: Span) -> Vec<Formula> {
        let routine = self.routines.at(entry);
        let mut unbound: BTreeSet<_> = self.live.at_entry(routine, entry).collect();
        for formula in prologue {
            if let FormulaKind::Bind(name) = formula.kind {
                unbound.remove(&name);
            }
        }
        let cell = |name| self.parameters[&routine][&name];
        let send = |name| Formula::assign(Expr::name(name, span), cell(name), span);
        unbound.into_iter().map(send).collect()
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
                FormulaKind::Bind(name) => {
                    let cell = self.parameter(item, name);
                    Formula::assign(Expr::new(ExprKind::Empty, span), cell, span)
                }
                _ => Formula::new(formula.kind.clone(), formula.span),
            };
            self.adapt(&mut send, item);
            sends.push(send);
        }
        let cells = self.distinct_cells(&sends);
        let (mut early, mut late) = (Vec::new(), unbound);
        let last_reads = LastReads::of(&arguments);
        let mut waiting = arguments.iter().enumerate();
        self.writer.busy = 0;
        for (index, mut send) in sends.into_iter().enumerate() {
            if send.takes_argument()
                && let FormulaKind::Send { value, .. } = &mut send.kind
                && let Some((position, argument)) = waiting.next()
            {
                if let Some(cells) = &cells
                    && last_reads.of_cell(cells[index], self.writer.names) <= position
                {
                    if *argument != Expr::cell(cells[index], span) {
                        early.push(Formula::assign(argument.clone(), cells[index], span));
                    }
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

    fn dispatch(&mut self, callee: Expr, arguments: Vec<Expr>, back: Expr, span: Span) {
        let names = &mut *self.writer.names;
        let dispatcher = self.dispatchers.entry(arguments.len()).or_insert_with(|| Dispatcher {
            callee: names.fresh("callee"),
            back: names.fresh("back"),
            arguments: arguments.iter().map(|_| names.fresh("argument")).collect(),
            label: Label::Name(names.fresh("dispatch")),
            span,
        });
        let mut line = vec![Formula::assign(callee, dispatcher.callee, span)];
        line.push(Formula::assign(back, dispatcher.back, span));
        for (argument, &cell) in arguments.into_iter().zip(&dispatcher.arguments) {
            line.push(Formula::assign(argument, cell, span));
        }
        line.push(Formula::jump(dispatcher.label, span));
        self.writer.line(line);
    }

    fn dispatcher(&mut self, Dispatcher { label, callee, back, arguments, span }: Dispatcher) {
        let read = |cell: &Name| Expr::cell(*cell, span);
        self.writer.formula(Formula::new(FormulaKind::Stop, span));
        self.writer.label(label, span);
        for candidate in self.routines.candidates()[&arguments.len()].clone() {
            let other = self.writer.fresh_label("other");
            let value = candidate.to_expression(self.writer.names, span);
            let test = Formula::branch(read(&callee), Relation::NotEqual, value, other, span);
            self.writer.formula(test);
            self.enter(candidate, arguments.iter().map(read).collect(), read(&back), span);
            self.writer.label(other, span);
        }
        self.writer.fail(span);
    }
}

/// The last argument of a call that reads each cell by name, and the last that may read any.
#[derive(Default)]
struct LastReads {
    by_name: FxHashMap<Name, usize>,
    by_stroke: usize,
}

impl LastReads {
    fn of(arguments: &[Expr]) -> Self {
        let mut last = Self::default();
        for (position, argument) in arguments.iter().enumerate() {
            argument.walk(&mut |part| match &part.kind {
                ExprKind::Contents(address) if address.is_direct_address() => {
                    last.by_name.extend(address.as_name().map(|name| (name, position)));
                }
                ExprKind::Contents(_) | ExprKind::Ranked { .. } | ExprKind::Search(_) => {
                    last.by_stroke = position;
                }
                _ => {}
            });
        }
        last
    }

    fn of_cell(&self, cell: Name, names: &Names) -> usize {
        let by_name = self.by_name.get(&cell).copied().unwrap_or(0);
        if names.is_invented(cell) { by_name } else { by_name.max(self.by_stroke) }
    }
}

fn has_call(formula: &Formula) -> bool {
    let mut found = false;
    formula.walk(&mut |inner| found |= matches!(inner.kind, FormulaKind::Call { .. }));
    found
}
