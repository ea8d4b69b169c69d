//! The steps of a program, as it is written.

use std::cmp::Reverse;
use std::ptr;

use rustc_hash::FxHashMap;

use super::blocks::{Step, Way};
use super::{EdgeKind, Row, RowKind};
use crate::address::program::{Flow, Formula, FormulaKind, Item, Outline, Program, Trivia};
use crate::address::syntax::{Printer, Spelling};
use crate::base::diagnostics::Sources;

pub fn steps(program: &Program, sources: &Sources, spelling: Spelling) -> Vec<Step> {
    let outline = match Outline::of(program) {
        Ok(outline) => outline,
        Err(error) => return vec![Step::junction(&error.message, Vec::new())],
    };
    let flow = Flow::of(&outline);
    let reader = Reader { flow: &flow, sources, spelling };

    let mut steps = vec![Step::junction("start", vec![Way::plain(0, "")])];
    let mut step_of = vec![0; flow.nodes.len()];
    let mut rows = Vec::new();
    for node in reader.text_order() {
        step_of[node] = steps.len();
        rows.extend(reader.comments(node));
        let next = &flow.nodes[node].next;
        let ways = match (reader.formula(node), outline.items.get(node)) {
            (Some(formula), _) => {
                rows.push(reader.row(formula));
                reader.ways(formula, node)
            }
            (None, Some(Item::Mark(mark))) => {
                let label = mark.label.text(&program.names) + " ...";
                rows.push(Row::new(RowKind::Label, &label, sources.own_line(mark.span)));
                // A label heads what follows it, unless it is the last thing in a scope.
                if next[0] == node + 1 && next[0] != flow.end {
                    continue;
                }
                vec![Way::plain(next[0], "")]
            }
            _ => continue,
        };
        steps.push(Step::new(std::mem::take(&mut rows), ways));
    }
    for (node, name) in [(flow.any_label, "computed label"), (flow.any_line, "computed line")] {
        step_of[node] = steps.len();
        let way = |&to| Way { to, kind: EdgeKind::Computed, caption: "" };
        steps.push(Step::junction(name, flow.nodes[node].next.iter().map(way).collect()));
    }
    step_of[flow.end] = steps.len();
    steps.push(Step::junction("end", Vec::new()));
    for step in &mut steps {
        step.ways.iter_mut().for_each(|way| way.to = step_of[way.to]);
        if step.block.is_junction {
            step.ways.sort_by_key(|way| way.to);
            step.ways.dedup();
        }
    }
    steps
}

struct Reader<'a> {
    flow: &'a Flow<'a>,
    sources: &'a Sources,
    spelling: Spelling,
}

impl<'a> Reader<'a> {
    fn formula(&self, node: usize) -> Option<&'a Formula> {
        match self.flow.outline.items.get(node) {
            Some(&Item::Formula(formula)) => Some(formula),
            _ => self.flow.nodes[node].formula,
        }
    }

    /// The nodes that are drawn. The exit of a loop follows its scope.
    fn text_order(&self) -> Vec<usize> {
        let Flow { outline, nodes, end, .. } = self.flow;
        let inner = |node: usize| Some((ptr::from_ref(nodes[node].formula?), node));
        let mut inner: FxHashMap<_, _> = (*end..nodes.len()).filter_map(inner).collect();
        for (node, ways) in nodes.iter().enumerate() {
            if self.formula(node).is_some_and(forks) {
                for jump in ways.next[..2].iter().filter_map(|&to| self.bare_jump(to)) {
                    inner.remove(&ptr::from_ref(jump));
                }
            }
        }
        let mut places = Vec::with_capacity(nodes.len());
        for item in 0..*end {
            places.push((item, Reverse(item), item));
            let Some(formula) = self.formula(item) else { continue };
            let last = outline.loop_at(item).map_or(item, |index| outline.loops[index].end - 1);
            formula.walk(&mut |formula| {
                let node = inner.get(&ptr::from_ref(formula));
                places.extend(node.map(|&node| (last, Reverse(item), node)));
            });
        }
        places.sort_by_key(|&(last, item, _)| (last, item));
        places.into_iter().map(|(.., node)| node).collect()
    }

    /// A jump that is a whole side or an exit is drawn as an edge alone.
    fn bare_jump(&self, node: usize) -> Option<&'a Formula> {
        self.formula(node).filter(|formula| node > self.flow.end && formula.as_jump().is_some())
    }

    /// Those of the line that starts at this node.
    fn comments(&self, node: usize) -> Vec<Row> {
        let outline = self.flow.outline;
        let line = outline.line_of(node);
        if node >= self.flow.end || outline.line_start(line) != node {
            return Vec::new();
        }
        let comments = &outline.program.lines[line].comments;
        let above = comments.above.iter().filter_map(|trivia| match trivia {
            Trivia::Comment(text) => Some(text),
            Trivia::Blank => None,
        });
        let row = |text| Row::new(RowKind::Comment, &format!("[{text}]"), None);
        above.chain(&comments.beside).map(row).collect()
    }

    fn row(&self, formula: &Formula) -> Row {
        let printer = Printer::new(&self.flow.outline.program.names, self.spelling);
        let text = match &formula.kind {
            FormulaKind::Predicate { condition, .. } if formula.as_conditional_jump().is_none() => {
                printer.show_condition(condition)
            }
            _ => printer.show_formula(formula),
        };
        Row::new(RowKind::Formula, &text, self.sources.own_line(formula.span))
    }

    /// They lead to nodes, and not yet to steps.
    fn ways(&self, formula: &Formula, node: usize) -> Vec<Way> {
        let nodes = &self.flow.nodes;
        let side = |index: usize, caption| {
            let to = nodes[node].next[index];
            Way::plain(self.bare_jump(to).map_or(to, |_| nodes[to].next[0]), caption)
        };
        let onward = Way::plain(nodes[node].next[0], "");
        match (&formula.kind, nodes[node].callee) {
            (FormulaKind::Stop | FormulaKind::Return, _) => Vec::new(),
            (FormulaKind::Predicate { .. }, _) => vec![side(0, "yes"), side(1, "no")],
            (FormulaKind::Loop(_), _) => vec![side(0, "do"), side(1, "done")],
            (FormulaKind::Replace(_), _) if forks(formula) => {
                vec![Way { kind: EdgeKind::Call, ..side(0, "copy") }, side(1, "")]
            }
            (_, Some(to)) => vec![Way { to, kind: EdgeKind::Call, caption: "call" }, onward],
            _ => vec![onward],
        }
    }
}

fn forks(formula: &Formula) -> bool {
    match &formula.kind {
        FormulaKind::Replace(replace) => replace.scope.is_some() || replace.exit.is_some(),
        kind => matches!(kind, FormulaKind::Predicate { .. } | FormulaKind::Loop(_)),
    }
}
