//! Gives each edge its way around a column of blocks: back on the left, forward on the right.

use std::collections::BTreeMap;

use super::{Edge, EdgeKind};

/// On each side. More would be wider than the blocks, and too many to follow.
const MOST_LANES: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Left,
    Right,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    /// Straight to the block below.
    Down,
    /// Lane 0 is the nearest to the blocks.
    Lane(Side, usize),
    /// No lane is free, so the edge breaks off at the number of its target.
    Broken(Side),
}

/// Edges of one kind to one block share a lane, as do the ways of one computed jump.
pub fn routes(edges: &[Edge]) -> Vec<Route> {
    let mut routes = vec![Route::Down; edges.len()];
    let mut bundles = BTreeMap::<_, Vec<usize>>::new();
    let mut last_down = None;
    for (index, &Edge { from, to, kind, .. }) in edges.iter().enumerate() {
        if to != from + 1 || last_down.replace(from) == Some(from) {
            let side = if to <= from { Side::Left } else { Side::Right };
            let shared = if kind == EdgeKind::Computed { from } else { to };
            bundles.entry((side, kind, shared)).or_default().push(index);
        }
    }
    let with_extent = |((side, ..), members): ((Side, EdgeKind, usize), Vec<usize>)| {
        // An edge enters the upper half of a block, and leaves the lower.
        let ends = members.iter().flat_map(|&each| [2 * edges[each].from + 1, 2 * edges[each].to]);
        let (top, bottom) = ends.fold((usize::MAX, 0), |(a, b), end| (a.min(end), b.max(end)));
        (top, bottom, side, members)
    };
    let mut bundles: Vec<_> = bundles.into_iter().map(with_extent).collect();
    // With the short ones inside, edges that nest do not cross.
    bundles.sort_by_key(|&(top, bottom, ..)| bottom - top);

    let mut lanes = [(); 2].map(|()| vec![BTreeMap::new(); MOST_LANES]);
    for (top, bottom, side, members) in bundles {
        let lanes = &mut lanes[side as usize];
        let is_free = |taken: &BTreeMap<usize, usize>| {
            taken.range(..=bottom).next_back().is_none_or(|(_, &end)| end < top)
        };
        let route = lanes.iter().position(is_free).map_or(Route::Broken(side), |lane| {
            lanes[lane].insert(top, bottom);
            Route::Lane(side, lane)
        });
        members.into_iter().for_each(|index| routes[index] = route);
    }
    routes
}
