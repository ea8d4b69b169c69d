//! Reachability and liveness, over steps and over instructions alike.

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

/// Which variables may still be read at each node.
#[derive(Debug)]
pub struct Liveness {
    pub graph: Graph,
    /// In ascending order.
    pub before: Vec<Vec<usize>>,
}

impl Liveness {
    /// Walks back from the reads of one variable at a time, so the work is the size of the answer.
    pub fn of(graph: Graph, effects: &[Effect]) -> Self {
        let mut predecessors = vec![Vec::new(); graph.len()];
        for (node, successors) in graph.iter().enumerate() {
            successors.iter().for_each(|&successor| predecessors[successor].push(node));
        }
        let mut reads = Vec::new();
        for (node, effect) in effects.iter().enumerate() {
            reads.extend(effect.reads.iter().map(|&variable| (variable, node)));
        }
        reads.sort_unstable();

        let mut before = vec![Vec::new(); graph.len()];
        for (variable, reader) in reads {
            let mut pending = vec![reader];
            while let Some(node) = pending.pop() {
                if before[node].last() != Some(&variable) {
                    before[node].push(variable);
                    let passes = |&&earlier: &&usize| effects[earlier].writes != Some(variable);
                    pending.extend(predecessors[node].iter().filter(passes));
                }
            }
        }
        Self { graph, before }
    }

    pub fn is_live_after(&self, node: usize, variable: usize) -> bool {
        self.graph[node].iter().any(|&next| self.is_live_before(next, variable))
    }

    pub fn is_live_before(&self, node: usize, variable: usize) -> bool {
        self.before[node].binary_search(&variable).is_ok()
    }

    /// With repeats, where the node has several successors.
    pub fn after(&self, node: usize) -> impl Iterator<Item = usize> {
        self.graph[node].iter().flat_map(|&next| &self.before[next]).copied()
    }
}
