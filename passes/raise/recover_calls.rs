//! Writes calls and returns for the jumps through a link cell.
//! ```text --to free
//! style restricted │ П f {}
//! M ⇒ link         │ M ... !
//! f                │ f ... Я
//! M ... !          │
//! f ... 'link      │
//! ```
//! That is right only if the link always holds what the last pending call left there. So every
//! computed jump must be such a return, every line must belong to one link or to the main program,
//! and no subprogram may come to call itself. Otherwise the program stays as it is.

use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::address::program::{Expr, Formula, FormulaKind, Label, Line, Name, Program, Target};
use crate::passes::analysis::{Data, Jumps, private_cells};
use crate::passes::writer::drop_empty_lines;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "recover-calls",
    summary: "writes calls and returns for the jumps through a link cell",
    removes: &[],
    run: Run::Infallible(recover_calls),
};

/// `back ⇒ link`, and on the next line the jump to `callee`.
#[derive(Clone, Copy)]
struct Call {
    link: Name,
    callee: Label,
    back: Label,
}

fn recover_calls(program: &mut Program) {
    let jumps = Jumps::of(program);
    let Some(calls) = calls(program, &jumps) else { return };
    if !are_balanced(&program.lines, &calls, &jumps) {
        return;
    }
    for formula in program.lines.iter_mut().flat_map(|line| &mut line.formulas) {
        if link_of_return(formula).is_some() {
            formula.kind = FormulaKind::Return;
        }
    }
    for (line, Call { callee, back, .. }) in calls {
        program.lines[line].formulas[0].kind =
            FormulaKind::Call { callee: Target::Label(callee), arguments: Vec::new() };
        let jump = &mut program.lines[line + 1].formulas;
        jump[0].kind = FormulaKind::Jump(Target::Label(back));
        if jumps.line_of(back).index() == line + 2 {
            jump.clear();
        }
    }
    drop_empty_lines(program);
}

fn link_of_return(formula: &Formula) -> Option<Name> {
    match &formula.kind {
        FormulaKind::Jump(Target::Computed(label)) => label.cell_name(),
        _ => None,
    }
}

/// The calls by their first lines, if the links serve for nothing else.
fn calls(program: &Program, jumps: &Jumps) -> Option<FxHashMap<usize, Call>> {
    let formulas = || {
        let lines = program.lines.iter().enumerate();
        lines.filter_map(|(index, line)| Some((index, line.formulas.first()?)))
    };
    let private = private_cells(program, Data::LikeHeader);
    let mut links = FxHashSet::default();
    for (_, formula) in formulas() {
        if let FormulaKind::Jump(Target::Computed(_)) = formula.kind {
            links.insert(link_of_return(formula).filter(|link| private.contains(link))?);
        }
    }
    let mut calls = FxHashMap::default();
    for (line, formula) in formulas().filter(|(_, formula)| link_of_return(formula).is_none()) {
        let mut reads_link = false;
        formula.cells_read(&mut |cell| reads_link |= links.contains(&cell));
        if reads_link {
            return None;
        }
        if let Some(link) = formula.cell_written().filter(|cell| links.contains(cell)) {
            calls.insert(line, call_at(&program.lines, line, link, jumps)?);
        }
    }
    (!calls.is_empty()).then_some(calls)
}

fn call_at(lines: &[Line], line: usize, link: Name, jumps: &Jumps) -> Option<Call> {
    let (value, _) = lines[line].formulas[0].as_send()?;
    let back = as_label(value).filter(|&label| jumps.is_taken(label))?;
    let jump = lines.get(line + 1).filter(|next| next.labels.is_empty())?;
    let callee = jump.formulas.first()?.as_jump()?;
    // A call would take `∅ ⇒ x` for a parameter.
    let entry = lines[jumps.line_of(callee).index()].formulas.first()?;
    (!entry.takes_argument()).then_some(Call { link, callee, back })
}

fn as_label(value: &Expr) -> Option<Label> {
    value.as_whole().map(Label::Number).or(value.as_name().map(Label::Name))
}

/// Whether calls and returns pair up on every path.
fn are_balanced(lines: &[Line], calls: &FxHashMap<usize, Call>, jumps: &Jumps) -> bool {
    // A node for each link, and one without a link for the main program.
    let mut call_graph = DiGraph::<Option<Name>, ()>::new();
    let mut nodes = FxHashMap::default();
    let mut owners: Vec<Option<NodeIndex>> = vec![None; lines.len()];
    let mut pending = vec![(0, call_graph.add_node(None))];
    while let Some((line, owner)) = pending.pop() {
        let Some(formula) = lines.get(line).and_then(|line| line.formulas.first()) else {
            continue;
        };
        match owners[line].replace(owner) {
            Some(earlier) if earlier == owner => continue,
            Some(_) => return false,
            None => {}
        }
        if let Some(&Call { link, callee, back }) = calls.get(&line) {
            let called = *nodes.entry(link).or_insert_with(|| call_graph.add_node(Some(link)));
            call_graph.add_edge(owner, called, ());
            pending.extend([
                (jumps.line_of(callee).index(), called),
                (jumps.line_of(back).index(), owner),
            ]);
        } else if link_of_return(formula).is_some_and(|link| call_graph[owner] != Some(link)) {
            return false;
        } else {
            formula.walk(&mut |inner| {
                if let Some(label) = inner.as_jump() {
                    pending.push((jumps.line_of(label).index(), owner));
                }
            });
            if !formula.is_transfer() {
                pending.push((line + 1, owner));
            }
        }
    }
    toposort(&call_graph, None).is_ok()
}
