//! Facts about a program. Nothing here changes one.

mod cycles;
mod flow_graph;
mod jumps;
mod liveness;
mod pointers;
mod private_cells;
mod routines;
mod single_uses;

pub use cycles::{Cycle, cycles, keep_nested};
pub use flow_graph::FlowGraph;
pub use jumps::Jumps;
pub use liveness::Liveness;
pub use pointers::{computes_concrete_addresses, pointers};
pub use private_cells::private_cells;
pub use routines::{Routine, Routines};
pub use single_uses::{SingleUse, single_uses};
