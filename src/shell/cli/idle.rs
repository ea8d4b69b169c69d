//! Warnings about options that have no effect on a target.

use super::arguments::{Effort, Translation};
use super::target::Target;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::Level;
use crate::pipeline::{Artifact, Loaded};
use crate::targets::Reals;

pub fn options(loaded: &Loaded, target: Option<Target>, options: &Translation) -> Vec<Diagnostic> {
    let generates = !loaded.is_image() && matches!(target, Some(Target::Machine(_)));
    let reals = (options.reals != Reals::default() && !generates)
        .then(|| warning("--reals", "it applies when a program is translated to machine code"));
    target.and_then(|target| level(target, &options.effort)).into_iter().chain(reals).collect()
}

pub fn plain(loaded: &Loaded, is_given: bool) -> Option<Diagnostic> {
    let reason = match loaded {
        Loaded::Artifact(Artifact::Program(_)) => return None,
        Loaded::Artifact(Artifact::Companion(_)) => "the program runs on its own system",
        Loaded::Artifact(_) => "machine code runs on an emulator",
        Loaded::Description(_) => "a description runs on the simulator",
    };
    is_given.then(|| warning("--plain", reason))
}

pub fn level(target: Target, effort: &Effort) -> Option<Diagnostic> {
    (target.is_code() && effort.level != Level::default())
        .then(|| warning("--level", "a machine allots its addresses itself"))
}

fn warning(option: &str, reason: &str) -> Diagnostic {
    Diagnostic::warning(Span::NONE, format!("`{option}` has no effect here: {reason}"))
}
