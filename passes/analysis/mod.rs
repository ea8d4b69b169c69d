//! Facts about a program. Nothing here changes one.

mod flow_graph;
mod liveness;
mod private_cells;
mod routines;
mod single_uses;

pub use flow_graph::FlowGraph;
pub use liveness::Liveness;
pub use private_cells::private_cells;
pub use routines::{Routine, Routines};
pub use single_uses::single_uses;
