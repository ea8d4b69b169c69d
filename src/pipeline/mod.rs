//! The way from a text in any language to any target.
//!
//! Every command, the API and the tools take the same three steps:
//!
//! 1. A [`Loader`] reads a text in a [`Language`], and gives what is [`Loaded`].
//! 2. [`Pipeline::new`] lists the [`Step`]s to a [`Target`]: the passes, and last the generator of
//!    code, if the target has one.
//! 3. [`translate`] runs them, and shows an observer a [`Snapshot`] after each.
//!
//! | File | Holds | Add to it for |
//! |---|---|---|
//! | `language.rs` | the languages, with their names and endings | a new language |
//! | `load.rs` | how each is read | a new language |
//! | `description.rs` | a Ф description with its stimulus | |
//! | `target.rs` | the targets, with their names | a new target |
//! | `steps.rs` | the steps to each target | a new kind of step |
//! | `runner.rs` | the loop that runs steps | a new kind of step |
//! | `back_end.rs` | the part of it that knows the target, and tries again with less tuning | |
//! | `snapshot.rs` | what a step leaves, and how that is printed and run | a new form of code |

mod back_end;
mod description;
mod language;
mod load;
mod runner;
mod snapshot;
mod steps;
mod target;

pub use description::{Description, LongText};
pub use language::Language;
pub use load::{Loaded, Loader, minsk_one_refusal};
#[cfg(test)]
pub use runner::translated;
pub use runner::{Context, Halt, Notes, Progress, Translation, translate};
pub use snapshot::{Artifact, Native, Snapshot, assembled};
pub use steps::{LEVELS, OPTIMISATIONS, Pipeline, Settings, Step};
pub use target::Target;
