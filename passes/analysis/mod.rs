//! Facts about a program. A [`Subject`] keeps them from pass to pass.

mod accesses;
mod accumulations;
mod blocks;
mod definitions;
mod effects;
mod equalities;
mod escapes;
mod facts;
mod feeders;
mod inputs;
mod jumps;
mod kinds;
mod linear;
mod lines;
mod live_parameters;
mod loops;
mod mentions;
mod points_to;
mod ranges;
mod routines;
mod single_uses;
mod subject;

pub use accesses::Accesses;
pub use accumulations::Accumulation;
pub use blocks::Blocks;
pub use definitions::Definitions;
pub use effects::{Effects, Locations};
pub use equalities::{Confusion, confusion};
pub use escapes::{Data, private_cells};
pub use facts::Facts;
pub use feeders::Feeders;
pub use jumps::Jumps;
pub use linear::Linear;
pub use lines::{LineId, Stretch};
pub use live_parameters::LiveParameters;
pub use loops::{Counter, Loop, LoopId};
pub use mentions::Mentions;
pub use points_to::{Location, PointsTo};
pub use ranges::Ranges;
pub use routines::{Routine, Routines};
pub use single_uses::{SingleUse, single_uses};
pub use subject::Subject;

pub use crate::address::program::{computes_concrete_addresses, pointers};
