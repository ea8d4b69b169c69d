//! Each algorithm against its definition, on random graphs.

use petgraph::algo::dominators::simple_fast;
use proptest::collection::vec;
use proptest::prelude::*;

use super::dataflow::{Analysis, Direction, Edge, solve};
use super::*;
use crate::base::interval::Interval;

const NODES: usize = 14;

fn successors() -> impl Strategy<Value = Vec<Vec<usize>>> {
    vec(vec(0..NODES, 1..3), NODES)
}

/// Liveness as the textbooks have it. Each node reads one variable and writes one.
struct LiveBits(Vec<(usize, usize)>);

impl Analysis for LiveBits {
    type Fact = u8;
    const DIRECTION: Direction = Direction::Backward;

    fn start(&self) -> impl IntoIterator<Item = (Node, u8)> {
        (0..NODES).map(|node| (Node::new(node), 0))
    }

    fn transfer(&self, edge: Edge, after: &u8) -> Option<u8> {
        let (read, written) = self.0[edge.from];
        Some(after & !(1 << written) | 1 << read)
    }

    fn join(&self, known: &u8, arriving: u8) -> u8 {
        known | arriving
    }
}

proptest! {
    #[test]
    fn dominators_agree_with_the_iterative_method(lists in successors()) {
        let graph = FlowGraph::new(lists);
        let (ours, theirs) = (Dominators::of(&graph), simple_fast(&graph.0, 0.into()));
        for node in graph.nodes() {
            let found = graph.nodes().filter(|&earlier| ours.dominates(earlier, node));
            let expected = theirs.dominators(node.0.into()).into_iter().flatten();
            let mut expected: Vec<_> = expected.map(NodeIndex::index).collect();
            expected.sort_unstable();
            prop_assert_eq!(found.map(Node::index).collect::<Vec<_>>(), expected);
        }
    }

    #[test]
    fn liveness_agrees_with_the_solver(
        lists in successors(),
        effects in vec((0..5_usize, 0..6_usize), NODES),
    ) {
        let graph = FlowGraph::new(lists);
        let (reads, writes) = graph.nodes().map(|n| ((n, effects[n].0), (n, effects[n].1))).unzip();
        let liveness = Liveness::of(graph.clone(), &Uses { reads, writes });
        for (node, bits) in graph.nodes().zip(solve(&graph, &mut LiveBits(effects))) {
            let found = (0..8).filter(|&variable| liveness.is_live_after(node, variable));
            prop_assert_eq!(Some(found.map(|variable| 1 << variable).sum()), bits);
        }
    }
}

#[test]
fn a_cycle_with_two_entries_is_no_natural_loop() {
    // 1 and 2 are each entered from 0. 3 heads a loop that 4 and 5 close, and 4 repeats itself.
    let graph = FlowGraph::new([vec![1, 2], vec![2], vec![1, 3], vec![4], vec![3, 4, 5], vec![3]]);
    let loops = Loops::of(&graph, &Dominators::of(&graph)).all;
    let found: Vec<_> = loops.into_iter().map(|found| (found.header, found.latches)).collect();
    assert_eq!(found, [(Node(3), vec![Node(4), Node(5)]), (Node(4), vec![Node(4)])]);
}

#[test]
fn widening_ends_a_count_and_each_side_of_a_branch_has_its_own_fact() {
    /// Node 1 adds one while the count is below a billion, and then goes on to node 2.
    struct Count;
    const BILLION: i64 = 1_000_000_000;

    impl Analysis for Count {
        type Fact = Interval;
        const DIRECTION: Direction = Direction::Forward;

        fn start(&self) -> impl IntoIterator<Item = (Node, Interval)> {
            [(Node::ENTRY, Interval::exactly(0))]
        }

        fn transfer(&self, edge: Edge, count: &Interval) -> Option<Interval> {
            match (edge.from.index(), edge.position) {
                (0, _) => Some(*count),
                (_, 0) => Some(*count + Interval::exactly(1)),
                _ => count.meet(Interval { low: BILLION, ..Interval::ANY }),
            }
        }

        fn join(&self, known: &Interval, arriving: Interval) -> Interval {
            known.hull(arriving)
        }

        fn widen(&mut self, _: Edge, _: &Interval, known: &Interval, grown: &mut Interval) {
            *grown = known.widened(*grown);
        }
    }

    let counts = solve(&FlowGraph::new([vec![1], vec![1, 2], vec![], vec![2]]), &mut Count);
    let least: Vec<_> = counts.iter().map(|count| count.map(|count| count.low)).collect();
    assert_eq!(least, [Some(0), Some(0), Some(BILLION), None]);
}
