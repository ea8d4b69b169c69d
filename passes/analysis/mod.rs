//! Facts about a program. Nothing here changes one.

mod accumulations;
mod cycles;
mod definitions;
mod dominators;
mod effects;
mod facts;
mod flow_graph;
mod jumps;
mod kinds;
mod linear;
mod liveness;
mod loops;
mod pointers;
mod points_to;
mod private_cells;
mod ranges;
mod routines;
mod single_uses;

pub use accumulations::Accumulation;
pub use cycles::{Cycle, cycles, keep_nested};
pub use definitions::{Definitions, runs};
pub use dominators::Dominators;
pub use effects::{Effects, Homes};
pub use facts::Facts;
pub use flow_graph::FlowGraph;
pub use jumps::Jumps;
pub use linear::Linear;
pub use liveness::Liveness;
pub use loops::{Counter, Loop};
pub use pointers::{computes_concrete_addresses, pointers};
pub use points_to::{Home, PointsTo};
pub use private_cells::{followed_cells, has_open_pointers, private_cells};
pub use ranges::Ranges;
pub use routines::{Routine, Routines};
pub use single_uses::{SingleUse, single_uses};
