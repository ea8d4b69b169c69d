//! Cells that are read before anything can have set them.
//!
//! A read is reported only if the cell is unset on every way there. Reading an unset cell ends a
//! run, so a way through such a read does not count: that is how `'s + 1 ⇒ s` is caught in a loop.
//! Once a name has been used as a value, a pointer may have set its cell.

use rustc_hash::FxHashSet;

use crate::address::program::{
    Condition, DeclarationKind, Expr, ExprKind, Flow, Formula, FormulaKind, Name, NamesAsValues,
    Parameter, Program, SegmentKind, Until,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::graph::Node;
use crate::base::graph::dataflow::{Analysis, Direction, Edge, solve};

/// A bit for each cell that is followed through the program. With no more, the time is linear.
type Cells = u128;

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
    for Accesses(list) in &mut accesses {
        list.retain(|(name, _)| !given.contains(name) && !stand_ins.contains(name));
    }
    let mut suspects = suspects(flow, &accesses);
    suspects.truncate(Cells::BITS as usize);
    if suspects.is_empty() {
        return Vec::new();
    }
    let place = |name: &Name| suspects.binary_search(name).ok();
    let states = States::of(flow, &accesses, place);
    let (mut reads, mut writes) = (vec![Vec::new(); suspects.len()], vec![None; suspects.len()]);
    for (node, (Accesses(list), state)) in accesses.iter().zip(states).enumerate() {
        let mut unset = state.map_or(0, |state| state.unset & !(state.set | state.set_by_caller));
        for (name, access) in list {
            let Some(cell) = place(name) else { continue };
            match *access {
                Access::Write(span) => _ = writes[cell].get_or_insert(span),
                Access::Read(span) | Access::PossibleRead(span) if unset & 1 << cell != 0 => {
                    reads[cell].push((node == flow.end, span));
                }
                _ => {}
            }
            if !matches!(access, Access::PossibleRead(_)) {
                unset &= !(1 << cell);
            }
        }
    }
    let check = |(cell, &name): (usize, &Name)| {
        let &(is_result, read) = reads[cell].iter().min()?;
        Some(warning(&program.names[name], read, is_result, writes[cell]))
    };
    suspects.iter().enumerate().filter_map(check).collect()
}

fn warning(name: &str, read: Span, is_result: bool, write: Option<Span>) -> Diagnostic {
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
                accesses.read_at(left, left.span, true);
                accesses.read_at(right, right.span, true);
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

    /// Only the first relation is sure to be tested.
    fn condition(&mut self, condition: &Condition, mut is_certain: bool) {
        condition.comparisons(&mut |left, _, right| {
            self.expression(left, is_certain);
            self.expression(right, is_certain);
            is_certain = false;
        });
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

/// How the cells may be before a node, on some way there.
#[derive(Clone, Copy, Default, PartialEq)]
struct State {
    unset: Cells,
    set: Cells,
    /// Set before the pending call, whose return is therefore already accounted for.
    set_by_caller: Cells,
}

struct States<'a> {
    flow: &'a Flow<'a>,
    /// The cells that each node writes before it reads them, and those that it reads first.
    effects: Vec<(Cells, Cells)>,
    /// The cells that some subprogram can return having set.
    set_by_calls: Cells,
}

impl<'a> States<'a> {
    fn of(
        flow: &'a Flow,
        accesses: &[Accesses],
        place: impl Fn(&Name) -> Option<usize>,
    ) -> Vec<Option<State>> {
        let effect = |Accesses(list): &Accesses| {
            let (mut writes, mut reads) = (0, 0);
            for (name, access) in list {
                let cell = place(name).map_or(0, |place| 1 << place) & !(writes | reads);
                match access {
                    Access::Write(_) => writes |= cell,
                    Access::Read(_) => reads |= cell,
                    Access::PossibleRead(_) => {}
                }
            }
            (writes, reads)
        };
        let effects = accesses.iter().map(effect).collect();
        let mut analysis = Self { flow, effects, set_by_calls: 0 };
        let states = solve(&flow.graph, &mut analysis);
        for (node, state) in flow.nodes.iter().zip(&states) {
            if node.formula.is_some_and(|formula| formula.kind == FormulaKind::Return) {
                analysis.set_by_calls |= state.map_or(0, |state| state.set);
            }
        }
        if analysis.set_by_calls == 0 { states } else { solve(&flow.graph, &mut analysis) }
    }
}

impl Analysis for States<'_> {
    type Fact = State;
    const DIRECTION: Direction = Direction::Forward;

    fn start(&self) -> impl IntoIterator<Item = (Node, State)> {
        [(Node::ENTRY, State { unset: Cells::MAX, ..State::default() })]
    }

    fn transfer(&self, edge: Edge, before: &State) -> Option<State> {
        let (node, (writes, reads)) = (&self.flow.nodes[edge.from], self.effects[edge.from]);
        let writes = if node.is_opaque { !reads } else { writes };
        let (unset, set) = (before.unset & !(writes | reads), before.set | before.unset & writes);
        Some(match node.callee {
            None => State { unset, set, ..*before },
            Some(_) if edge.position < node.next.len() => {
                State { unset, set: set | before.unset & self.set_by_calls, ..*before }
            }
            Some(_) => State { unset, set: 0, set_by_caller: before.set_by_caller | set },
        })
    }

    fn join(&self, known: &State, arriving: State) -> State {
        State {
            unset: known.unset | arriving.unset,
            set: known.set | arriving.set,
            set_by_caller: known.set_by_caller | arriving.set_by_caller,
        }
    }
}
