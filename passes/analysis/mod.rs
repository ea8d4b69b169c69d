//! Facts about a program. Nothing here changes one.

mod flow_graph;
mod private_cells;
mod routines;

pub use flow_graph::FlowGraph;
pub use private_cells::private_cells;
pub use routines::{Routine, Routines};
