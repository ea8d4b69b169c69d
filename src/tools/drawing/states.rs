//! The control graph of a description in the Ф-language: a block for each state, with β edges.

use super::{Block, Caption, Edge, EdgeKind, Row, RowKind};
use crate::base::diagnostics::Sources;
use crate::languages::phi::model::{Action, Algorithm, Model, Operator};

/// Each algorithm follows a junction that stands for its start.
pub fn blocks(model: &Model, sources: &Sources) -> (Vec<Block>, Vec<Edge>) {
    let (mut blocks, mut edges) = (Vec::new(), Vec::new());
    let edge = |from, to, caption| Edge { from, to, kind: EdgeKind::Plain, caption };
    for (number, algorithm) in (1..).zip(&model.algorithms) {
        let name = match model.algorithms.len() {
            1 => "start".to_owned(),
            _ => format!("start of A{number}"),
        };
        blocks
            .push(Block { rows: vec![Row::new(RowKind::Comment, &name, None)], is_junction: true });
        let first = blocks.len();
        edges.push(edge(first - 1, first, Caption::Word("")));
        for (id, state) in algorithm.states.iter().enumerate() {
            let operators = state.operators.clone().zip(algorithm.operators_of(id));
            let rows = operators.map(|(index, operator)| row(index, operator, sources));
            let remarks = remarks(algorithm, id).map(|it| Row::new(RowKind::Comment, &it, None));
            blocks.push(Block { rows: rows.chain(remarks).collect(), is_junction: false });
            let successors = algorithm.successors(id).into_iter().enumerate();
            edges.extend(successors.map(|(j, to)| edge(first + id, first + to, Caption::Beta(j))));
        }
        for entry in &algorithm.entries {
            let remark = format!("input label {}", model.signals[entry.signal]);
            blocks[first + entry.state].rows.push(Row::new(RowKind::Comment, &remark, None));
        }
    }
    (blocks, edges)
}

fn row(index: usize, operator: &Operator, sources: &Sources) -> Row {
    Row::new(RowKind::Formula, &operator.numbered(index), sources.own_line(operator.span))
}

fn remarks(algorithm: &Algorithm, state: usize) -> impl Iterator<Item = String> {
    let request =
        algorithm.operators_of(state).iter().any(|it| matches!(it.action, Action::Request(_)));
    let checks = algorithm.states[state].watched_by.iter();
    let regions =
        checks.map(|&check| format!("in the region of {}", algorithm.checks[check].label));
    request.then(|| "an output label".to_owned()).into_iter().chain(regions)
}
