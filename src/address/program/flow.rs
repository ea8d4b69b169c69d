//! Where control can go, formula by formula. It has every real way, and may have more.

use super::{Formula, FormulaKind, Item, Number, Outline, Replace, Target, arity};
use crate::base::graph::{FlowGraph, Node};

/// The first nodes are the items of the outline. Formulas inside others, and junctions, follow.
pub struct Flow<'a> {
    pub outline: &'a Outline<'a>,
    pub nodes: Vec<Point<'a>>,
    /// From each node to its `next`, and then to its `callee`.
    pub graph: FlowGraph,
    /// Where a run ends, and the results are read.
    pub end: usize,
    /// Leads to every label that a computed jump may reach.
    pub any_label: usize,
    /// Leads to every line, as a computed `⇓` may.
    pub any_line: usize,
    /// Whether a jump, a call or a library may go to a label that is held as a value.
    pub computes_labels: bool,
}

#[derive(Default)]
pub struct Point<'a> {
    pub formula: Option<&'a Formula>,
    /// First come a predicate's two sides, or the scope and the exit of a loop or a replacement.
    /// After a call, where it returns to.
    pub next: Vec<usize>,
    pub callee: Option<usize>,
    /// Whether this calls a library, whose text is not at hand.
    pub is_opaque: bool,
}

impl<'a> Flow<'a> {
    pub fn of(outline: &'a Outline<'a>) -> Self {
        let (program, end) = (outline.program, outline.items.len());
        let nodes = (0..end + 3).map(|_| Point::default()).collect();
        let (any_label, any_line) = (end + 1, end + 2);
        let mut flow = Self {
            outline,
            nodes,
            graph: FlowGraph::default(),
            end,
            any_label,
            any_line,
            computes_labels: false,
        };
        let taken = program.taken_labels().into_iter();
        flow.nodes[any_label].next = taken.filter_map(|label| outline.position(label)).collect();
        flow.nodes[any_line].next =
            (0..=program.lines.len()).map(|line| outline.line_start(line)).collect();
        let reaches = outline.reaches();
        let returns: Vec<_> = (0..end).filter_map(|item| flow.add_item(item, &reaches)).collect();
        for (past, exit) in returns {
            flow.nodes[past].next.push(exit);
        }
        let successors = flow.nodes.iter().map(|node| node.next.iter().copied().chain(node.callee));
        flow.graph = FlowGraph::new(successors);
        flow
    }

    /// Whether the text starts with a subprogram, as a library does, so that others call into it.
    pub fn is_library(&self) -> bool {
        self.is_subprogram(0)
    }

    pub fn is_subprogram(&self, item: usize) -> bool {
        matches!(self.outline.items.get(item), Some(Item::Mark(_)))
            && arity(self.outline.prologue(item).1) > 0
    }

    /// For each node, whether a run can come to it. In a library, any label may be an entry.
    pub fn reached(&self) -> Vec<bool> {
        let is_mark = |&item: &usize| matches!(self.outline.items[item], Item::Mark(_));
        let entries = (0..if self.is_library() { self.end } else { 0 }).filter(is_mark);
        self.graph.reachable(entries.chain([0]).map(Node::new))
    }

    /// For a replacement, returns the end of its scope and where control goes from there.
    fn add_item(&mut self, item: usize, reaches: &[usize]) -> Option<(usize, usize)> {
        let mut successors = Vec::new();
        self.outline.successors(item, &mut |next| successors.push(next));
        successors.retain(|&next| next <= self.end);
        // If control can go on from an item at all, that is its last successor.
        let onward = successors.last().copied().unwrap_or(self.end);
        let Item::Formula(formula) = self.outline.items[item] else {
            self.nodes[item].next.push(onward);
            return None;
        };
        match &formula.kind {
            FormulaKind::Loop(header) => {
                let exit = self.add_list(header.exit.as_slice(), item, successors[0]);
                self.nodes[item].next.extend([onward, exit]);
                self.nodes[item].formula = Some(formula);
            }
            FormulaKind::Replace(replace) => {
                return Some(self.add_replace(replace, item, onward, reaches));
            }
            _ => self.add_formula(formula, item, item, onward),
        }
        None
    }

    fn add_replace(
        &mut self,
        replace: &'a Replace,
        item: usize,
        onward: usize,
        reaches: &[usize],
    ) -> (usize, usize) {
        let position = |label| self.outline.position(label).unwrap_or(self.end);
        let (first, past, exit) = match replace.scope {
            Some((first, past)) => (position(first), position(past), onward),
            None => {
                let past = reaches[self.outline.line_of(item)];
                (onward, past, past)
            }
        };
        let exit = self.add_list(replace.exit.as_slice(), item, exit);
        self.nodes[item].next.extend([first, exit]);
        (past, exit)
    }

    /// Returns the node by which control enters formulas that lie inside an item.
    fn add_list(&mut self, formulas: &'a [Formula], item: usize, onward: usize) -> usize {
        formulas.iter().rev().fold(onward, |onward, formula| {
            let node = self.nodes.len();
            self.nodes.push(Point::default());
            self.add_formula(formula, node, item, onward);
            node
        })
    }

    fn add_formula(&mut self, formula: &'a Formula, node: usize, item: usize, onward: usize) {
        let next = match &formula.kind {
            // This is an error of its own, and the jump may be meant for any line.
            FormulaKind::Jump(Target::Label(label)) if self.outline.position(*label).is_none() => {
                self.any_line
            }
            FormulaKind::Jump(target) => self.target(target),
            FormulaKind::Relative(distance) => match distance.as_number() {
                Some(Number::Whole(distance)) => {
                    let line = self.outline.relative_line(self.outline.line_of(item), distance);
                    line.map_or(self.end, |line| self.outline.line_start(line))
                }
                _ => self.any_line,
            },
            FormulaKind::Stop | FormulaKind::Return => self.end,
            FormulaKind::Predicate { upper, lower, .. } => {
                let upper = self.add_list(upper, item, onward);
                self.nodes[node].next.push(upper);
                self.add_list(lower, item, onward)
            }
            FormulaKind::Call { callee, .. } => {
                let entry = self.target(callee);
                self.nodes[node].callee = Some(entry);
                self.nodes[node].is_opaque =
                    entry == self.any_label && matches!(callee, Target::Label(_));
                onward
            }
            _ => onward,
        };
        self.nodes[node].next.push(next);
        self.nodes[node].formula = Some(formula);
    }

    fn target(&mut self, target: &Target) -> usize {
        let fixed = match target {
            Target::Label(label) => self.outline.position(*label),
            Target::Computed(_) => None,
        };
        self.computes_labels |= fixed.is_none();
        fixed.unwrap_or(self.any_label)
    }
}
