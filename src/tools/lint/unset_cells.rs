//! Cells that are read before anything can have set them.
//!
//! A read is reported only if the cell is unset on every way there. Reading an unset cell ends a
//! run, so a way through such a read does not count: that is how `'s + 1 ⇒ s` is caught in a loop.
//! Once a name has been used as a value, a pointer may have set its cell.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::address::program::{
    Condition, DeclarationKind, Expr, ExprKind, Flow, Formula, FormulaKind, Name, NamesAsValues,
    Parameter, Program, SegmentKind, Until,
};
use crate::base::diagnostics::{Diagnostic, Span};

/// How many cells are followed through the whole program, which keeps the time linear.
const MOST_SUSPECTS: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Read(Span),
    /// A read that the formula may leave out, as on the right of `∧`.
    PossibleRead(Span),
    /// A send to the cell, or a use of its address.
    Write(Span),
}

pub fn unset_cells(flow: &Flow, stand_ins: &FxHashSet<Name>) -> Vec<Diagnostic> {
    if flow.is_library() {
        return Vec::new();
    }
    let program = flow.outline.program;
    let given = given_cells(program);
    let mut accesses: Vec<_> = flow.nodes.iter().map(|node| Accesses::of(node.formula)).collect();
    for kind in program.header.kinds() {
        if let DeclarationKind::Result(address) = kind {
            accesses[flow.end].read_at(address, address.span, true);
        }
    }
    let mut by_cell: FxHashMap<Name, Vec<(usize, Access)>> = FxHashMap::default();
    for (node, Accesses(list)) in accesses.iter_mut().enumerate() {
        list.retain(|(name, _)| !given.contains(name) && !stand_ins.contains(name));
        for &(name, access) in &*list {
            by_cell.entry(name).or_default().push((node, access));
        }
    }
    let check = |name| {
        let accesses = &by_cell[&name];
        let (node, read) = Search::new(flow, accesses).first_unset_read()?;
        Some(warning(&program.names[name], read, node == flow.end, accesses))
    };
    suspects(flow, &accesses).into_iter().take(MOST_SUSPECTS).filter_map(check).collect()
}

fn warning(name: &str, read: Span, is_result: bool, all: &[(usize, Access)]) -> Diagnostic {
    let write = all.iter().find_map(|(_, access)| match access {
        Access::Write(span) => Some(*span),
        _ => None,
    });
    let warning = |message| Diagnostic::warning(read, message);
    let help = format!("send a value to it first, or give one in the header: `'{name} = 0`");
    match write {
        _ if is_result => warning(format!("the result `{name}` is never set")),
        None => warning(format!("the cell `{name}` is read, but never set")),
        Some(write) => warning(format!("the cell `{name}` is read before it is set"))
            .with_related(write, "this comes too late"),
    }
    .with_help(help)
}

/// The cells that the header fills, or holds the addresses of.
fn given_cells(program: &Program) -> FxHashSet<Name> {
    let mut given = NamesAsValues::in_data(program);
    given.names.extend(program.header.arrays().map(|array| array.name));
    for kind in program.header.kinds() {
        if let DeclarationKind::Contents { address, .. } = kind {
            given.add(address);
        }
    }
    given.names
}

/// What one formula does to named cells, in order.
#[derive(Default)]
struct Accesses(Vec<(Name, Access)>);

impl Accesses {
    fn of(formula: Option<&Formula>) -> Self {
        let mut accesses = Self::default();
        let Some(formula) = formula else { return accesses };
        match &formula.kind {
            FormulaKind::Predicate { condition, .. } => accesses.condition(condition, true),
            FormulaKind::Exchange(left, right) => {
                [left, right].into_iter().for_each(|side| accesses.read_at(side, side.span, true));
            }
            FormulaKind::Loop(header) => {
                for set in &header.sets {
                    accesses.expression(&set.segments[0].first, true);
                    if let Parameter::Cell(address) = &set.parameter {
                        accesses.expression(address, true);
                    }
                }
                for (index, set) in header.sets.iter().enumerate() {
                    accesses.first_test(&set.segments[0].kind, index == 0);
                }
                // The rest is evaluated after a pass, which may set what it reads.
                let mut later = Self::default();
                formula.expressions(&mut |expression, _| later.expression(expression, false));
                later.0.retain(|(_, access)| matches!(access, Access::Write(_)));
                accesses.0.append(&mut later.0);
            }
            _ => formula.expressions(&mut |expression, _| accesses.expression(expression, true)),
        }
        accesses
    }

    fn first_test(&mut self, segment: &SegmentKind, is_certain: bool) {
        match segment {
            SegmentKind::Stepping { step, until: Until::Past(last), .. } => {
                self.expression(step, is_certain);
                self.expression(last, is_certain);
            }
            SegmentKind::Stepping { until: Until::Fails(condition), .. }
            | SegmentKind::Following { condition: Some(condition), .. } => {
                self.condition(condition, is_certain);
            }
            _ => {}
        }
    }

    fn condition(&mut self, condition: &Condition, is_certain: bool) {
        match condition {
            Condition::Compare(..) => condition.sides(&mut |e| self.expression(e, is_certain)),
            Condition::Not(inner) => self.condition(inner, is_certain),
            Condition::And(left, right) | Condition::Or(left, right) => {
                self.condition(left, is_certain);
                self.condition(right, false);
            }
        }
    }

    fn expression(&mut self, expression: &Expr, is_certain: bool) {
        match &expression.kind {
            ExprKind::Name(name) => self.0.push((*name, Access::Write(expression.span))),
            ExprKind::Contents(address) => self.read_at(address, expression.span, is_certain),
            _ => expression.operands(&mut |operand| self.expression(operand, is_certain)),
        }
    }

    fn read_at(&mut self, address: &Expr, span: Span, is_certain: bool) {
        match address.as_name() {
            Some(name) if is_certain => self.0.push((name, Access::Read(span))),
            Some(name) => self.0.push((name, Access::PossibleRead(span))),
            None => self.expression(address, is_certain),
        }
    }
}

/// The cells that one depth-first walk finds read with no write on the way there.
fn suspects(flow: &Flow, accesses: &[Accesses]) -> Vec<Name> {
    enum Step {
        Enter(usize),
        Leave(usize),
    }
    let mut writes = vec![0_usize; flow.outline.program.names.count()];
    let mut seen = vec![false; flow.nodes.len()];
    let mut suspects = Vec::new();
    let mut steps = vec![Step::Enter(0)];
    while let Some(step) = steps.pop() {
        let (Step::Enter(node) | Step::Leave(node)) = step;
        let enters = matches!(step, Step::Enter(_));
        if enters && std::mem::replace(&mut seen[node], true) {
            continue;
        }
        for &(name, access) in &accesses[node].0 {
            match access {
                Access::Write(_) if enters => writes[name.index()] += 1,
                Access::Write(_) => writes[name.index()] -= 1,
                _ if enters && writes[name.index()] == 0 => suspects.push(name),
                _ => {}
            }
        }
        if enters {
            steps.push(Step::Leave(node));
            let node = &flow.nodes[node];
            steps.extend(node.next.iter().chain(&node.callee).map(|&next| Step::Enter(next)));
        }
    }
    // Names are numbered as the text first has them.
    suspects.sort_unstable();
    suspects.dedup();
    suspects
}

/// What is known of a cell on one way through the program.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unset,
    Set,
    /// Set before the pending call, whose return is therefore already accounted for.
    SetByCaller,
}

/// Follows one cell through the program.
struct Search<'a> {
    flow: &'a Flow<'a>,
    /// In the order of the nodes.
    accesses: &'a [(usize, Access)],
    /// For each node, a flag for each state in which it is reached.
    seen: Vec<[bool; 3]>,
    /// The reads that are reached with the cell unset.
    reads: Vec<(usize, Span)>,
}

impl<'a> Search<'a> {
    fn new(flow: &'a Flow, accesses: &'a [(usize, Access)]) -> Self {
        Self { flow, accesses, seen: vec![[false; 3]; flow.nodes.len()], reads: Vec::new() }
    }

    fn first_unset_read(mut self) -> Option<(usize, Span)> {
        if self.spread(vec![(0, State::Unset)]) {
            let nodes = self.flow.nodes.iter().zip(&self.seen);
            let calls =
                nodes.filter(|(node, seen)| node.callee.is_some() && seen[State::Unset as usize]);
            let returns = calls.flat_map(|(call, _)| &call.next).map(|&next| (next, State::Set));
            self.spread(returns.collect());
        }
        let is_never_set = |(node, _): &(usize, Span)| self.seen[*node] == [true, false, false];
        let is_result = |node| node == self.flow.end;
        let reads = self.reads.iter().copied().filter(is_never_set);
        reads.min_by_key(|&(node, span)| (is_result(node), span))
    }

    /// Tells whether a subprogram can return having set the cell.
    fn spread(&mut self, mut pending: Vec<(usize, State)>) -> bool {
        let mut returns_set = false;
        while let Some((index, before)) = pending.pop() {
            if std::mem::replace(&mut self.seen[index][before as usize], true) {
                continue;
            }
            let after = if before == State::Unset { self.pass_unset(index) } else { Some(before) };
            let Some(after) = after else { continue };
            let node = &self.flow.nodes[index];
            returns_set |= after == State::Set
                && node.formula.is_some_and(|formula| formula.kind == FormulaKind::Return);
            pending.extend(node.next.iter().map(|&next| (next, after)));
            let inside = if after == State::Unset { after } else { State::SetByCaller };
            pending.extend(node.callee.map(|entry| (entry, inside)));
        }
        returns_set
    }

    /// The state after a node that is entered with the cell unset, if the run survives.
    fn pass_unset(&mut self, node: usize) -> Option<State> {
        let first = self.accesses.partition_point(|&(other, _)| other < node);
        for &(_, access) in self.accesses[first..].iter().take_while(|(other, _)| *other == node) {
            match access {
                Access::Write(_) => return Some(State::Set),
                Access::PossibleRead(span) => self.reads.push((node, span)),
                Access::Read(span) => {
                    self.reads.push((node, span));
                    return None;
                }
            }
        }
        Some(if self.flow.nodes[node].is_opaque { State::Set } else { State::Unset })
    }
}
