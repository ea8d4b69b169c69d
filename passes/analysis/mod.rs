//! Facts about a program. A [`Subject`] keeps them from pass to pass.

mod accesses;
mod accumulations;
mod cycles;
mod definitions;
mod dominators;
mod effects;
mod facts;
mod feeders;
mod flow_graph;
mod inputs;
mod jumps;
mod kinds;
mod linear;
mod lists;
mod liveness;
mod loops;
mod mentions;
mod points_to;
mod private_cells;
mod ranges;
mod routines;
mod single_uses;
mod subject;

pub use accesses::Accesses;
pub use accumulations::Accumulation;
pub use cycles::{Cycle, cycles, keep_nested};
pub use definitions::Definitions;
pub use dominators::Dominators;
pub use effects::{Effects, Homes};
pub use facts::Facts;
pub use feeders::Feeders;
pub use flow_graph::FlowGraph;
pub use jumps::Jumps;
pub use linear::Linear;
pub use liveness::Liveness;
pub use loops::{Counter, Loop};
pub use mentions::Mentions;
pub use points_to::{Home, PointsTo};
pub use private_cells::private_cells;
pub use ranges::Ranges;
pub use routines::{Routine, Routines};
pub use single_uses::{SingleUse, single_uses};
pub use subject::Subject;

pub use crate::program::{computes_concrete_addresses, pointers};
