//! Reachability and liveness, over steps and over instructions alike.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

/// The successors of each node.
pub type Graph = Vec<Vec<usize>>;

pub fn reachable(graph: &Graph, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut reached = vec![false; graph.len()];
    let mut pending: Vec<_> = roots.into_iter().collect();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            pending.extend(&graph[node]);
        }
    }
    reached
}

/// Keeps the items whose flag is set.
pub fn retain_flagged<T>(items: &mut Vec<T>, flags: &[bool]) {
    let mut flags = flags.iter();
    items.retain(|_| flags.next() == Some(&true));
}

/// The variables that one node reads, and the one that it then writes.
#[derive(Debug, Default)]
pub struct Effect {
    pub reads: Vec<usize>,
    pub writes: Option<usize>,
}

/// The edges that one variable may always follow, and that all may follow for each node.
const EFFORT: usize = 16;

/// Enough more for nearly every program that fits a machine.
const SPARE_EFFORT: usize = 1_000_000;

/// Which variables may still be read at each node.
#[derive(Debug)]
pub struct Liveness {
    pub graph: Graph,
    /// In ascending order.
    pub before: Vec<Vec<usize>>,
    /// The variables that `before` leaves out, and that count as live everywhere.
    pub unfollowed: FxHashSet<usize>,
}

impl Liveness {
    /// Walks back from the reads of one variable at a time, so the work is the size of the answer.
    pub fn of(graph: Graph, effects: &[Effect]) -> Self {
        Self::within(graph, effects, usize::MAX)
    }

    /// With thousands of long lives the answer is quadratic. This gives up on some of those.
    pub fn bounded(graph: Graph, effects: &[Effect]) -> Self {
        let effort = SPARE_EFFORT + EFFORT * graph.len();
        Self::within(graph, effects, effort)
    }

    fn within(graph: Graph, effects: &[Effect], mut spare: usize) -> Self {
        let mut predecessors = vec![Vec::new(); graph.len()];
        for (node, successors) in graph.iter().enumerate() {
            successors.iter().for_each(|&successor| predecessors[successor].push(node));
        }
        let mut reads = Vec::new();
        for (node, effect) in effects.iter().enumerate() {
            reads.extend(effect.reads.iter().map(|&variable| (variable, node)));
        }
        // The variables that are written most often are the work cells, which matter most.
        let mut writes: FxHashMap<usize, usize> = FxHashMap::default();
        for variable in effects.iter().filter_map(|effect| effect.writes) {
            *writes.entry(variable).or_default() += 1;
        }
        reads.sort_by_cached_key(|&(variable, _)| (Reverse(writes.get(&variable)), variable));

        let (mut before, mut unfollowed) = (vec![Vec::new(); graph.len()], FxHashSet::default());
        for same in reads.chunk_by(|one, other| one.0 == other.0) {
            let (variable, mut reached) = (same[0].0, Vec::new());
            let mut pending: Vec<_> = same.iter().map(|&(_, reader)| reader).collect();
            spare = spare.saturating_add(EFFORT * same.len());
            while spare > 0
                && let Some(node) = pending.pop()
            {
                if before[node].last() != Some(&variable) {
                    before[node].push(variable);
                    reached.push(node);
                    let passes = |&&earlier: &&usize| effects[earlier].writes != Some(variable);
                    pending.extend(predecessors[node].iter().filter(passes));
                    spare = spare.saturating_sub(predecessors[node].len());
                }
            }
            if !pending.is_empty() {
                unfollowed.insert(variable);
                for node in reached {
                    before[node].pop();
                }
            }
        }
        for live in &mut before {
            live.sort_unstable();
        }
        Self { graph, before, unfollowed }
    }

    pub fn is_live_after(&self, node: usize, variable: usize) -> bool {
        self.graph[node].iter().any(|&next| self.is_live_before(next, variable))
    }

    pub fn is_live_before(&self, node: usize, variable: usize) -> bool {
        self.before[node].binary_search(&variable).is_ok() || self.unfollowed.contains(&variable)
    }

    /// With repeats, where the node has several successors.
    pub fn after(&self, node: usize) -> impl Iterator<Item = usize> {
        self.graph[node].iter().flat_map(|&next| &self.before[next]).copied()
    }
}
