//! Where everything goes, in pixels. The blocks form one column, whose left edge is at x = 0.

use std::ops::Range;

use super::lanes::{self, Route, Side};
use super::{Edge, EdgeKind, Graph, Row};

pub const ROW: i64 = 17;
/// Around the text of a block.
pub const PADDING: i64 = 10;
/// From the top of a block to where edges enter, and from its bottom to where they leave.
pub const PORT: i64 = 8;
const BETWEEN_PORTS: i64 = 15;
const CHARACTER: i64 = 8;
const BETWEEN_BLOCKS: i64 = 22;
/// Between the blocks and the first lane, for the captions of edges.
const GUTTER: i64 = 36;
const LANE: i64 = 9;
/// Between the borders of two loops, one inside the other.
const INSET: i64 = 6;
const LOOP_HEADING: i64 = 12;
const MARGIN: i64 = 10;

pub struct Layout {
    pub across: Range<i64>,
    pub height: i64,
    pub block_width: i64,
    /// The top and the bottom of each.
    pub blocks: Vec<Range<i64>>,
    pub loops: Vec<Range<i64>>,
    /// For each edge, its route and the height at which it leaves its block.
    pub edges: Vec<(Route, i64)>,
}

impl Layout {
    pub fn of(graph: &Graph) -> Self {
        let routes = lanes::routes(&graph.edges);
        let ports = ports(graph, &routes);
        let mut highest_port = vec![0; graph.blocks.len()];
        for (edge, &port) in graph.edges.iter().zip(&ports) {
            highest_port[edge.from] = port.max(highest_port[edge.from]);
        }
        let (blocks, loops, height) = stack(graph, &highest_port);
        let leaves = graph.edges.iter().zip(ports);
        let leaves = leaves.map(|(edge, port)| blocks[edge.from].end - PORT - port * BETWEEN_PORTS);

        let pieces = graph.blocks.iter().flat_map(|block| &block.rows).flat_map(Row::pieces);
        let widest = pieces.map(|piece| piece.chars().count()).max().unwrap_or(0).max(12);
        let block_width = widest as i64 * CHARACTER + 2 * PADDING;
        let depth = graph.loops.iter().map(|each| each.depth as i64 + 1).max().unwrap_or(0);
        let room = |wanted| {
            let lane = |route: &Route| match *route {
                Route::Lane(side, lane) if side == wanted => Some(Self::distance_to(lane)),
                _ => None,
            };
            routes.iter().filter_map(lane).max().unwrap_or(0) + (depth + 1) * INSET + MARGIN
        };
        let across = -room(Side::Left)..block_width + room(Side::Right);
        let edges = routes.into_iter().zip(leaves).collect();
        Self { across, height, block_width, blocks, loops, edges }
    }

    /// The x of the blocks' border on a side, and the direction away from them.
    pub fn border(&self, side: Side) -> (i64, i64) {
        match side {
            Side::Left => (0, -1),
            Side::Right => (self.block_width, 1),
        }
    }

    /// From the blocks' border.
    pub fn distance_to(lane: usize) -> i64 {
        GUTTER + lane as i64 * LANE
    }

    pub fn across_loop(&self, depth: usize) -> Range<i64> {
        let inset = MARGIN + depth as i64 * INSET;
        self.across.start + inset..self.across.end - inset
    }
}

/// For each edge, how many others leave the same side of its block below it.
fn ports(graph: &Graph, routes: &[Route]) -> Vec<i64> {
    let mut counts = vec![[0; 2]; graph.blocks.len()];
    let port = |(edge, &route): (&Edge, &Route)| {
        let side = match route {
            Route::Down => return 0,
            Route::Lane(..) if edge.kind == EdgeKind::Computed => return 0,
            Route::Lane(side, _) | Route::Broken(side) => side,
        };
        counts[edge.from][side as usize] += 1;
        counts[edge.from][side as usize] - 1
    };
    graph.edges.iter().zip(routes).map(port).collect()
}

/// The extents of the blocks and of the loops, and the height of the whole.
fn stack(graph: &Graph, highest_port: &[i64]) -> (Vec<Range<i64>>, Vec<Range<i64>>, i64) {
    let (mut blocks, mut loops, mut open) = (Vec::new(), Vec::<Range<i64>>::new(), Vec::new());
    let mut y = MARGIN;
    for (index, block) in graph.blocks.iter().enumerate() {
        if graph.loops.get(loops.len()).is_some_and(|next| next.first == index) {
            open.push(loops.len());
            loops.push(y - INSET..y);
            y += LOOP_HEADING;
        }
        let rows = block.rows.iter().flat_map(Row::pieces).count() as i64;
        let height = (rows * ROW).max(ROW + highest_port[index] * BETWEEN_PORTS) + PADDING;
        blocks.push(y..y + height);
        y += height;
        while let Some(closed) = open.pop_if(|each| graph.loops[*each].last == index) {
            y += INSET + 2;
            loops[closed].end = y;
        }
        y += BETWEEN_BLOCKS;
    }
    (blocks, loops, y - BETWEEN_BLOCKS + MARGIN)
}
