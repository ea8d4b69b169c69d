//! ADPL, Heorhii Sanchenko's ASCII dialect of the Address language.
//!
//! Text becomes a tree, replacements are expanded in the tree, a survey finds how much of ADPL's
//! model of memory the program can observe, and the lowering writes that much.

mod lower;
mod parse;
mod replace;
mod scopes;
mod survey;
#[cfg(test)]
mod tests;
mod tree;

use crate::address::program::{self, Program};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// The Address program that does what the ADPL program in `text`, which lies at `span`, does.
pub fn read(text: &str, span: Span) -> Result<Program, Vec<Diagnostic>> {
    let mut errors = Vec::new();
    let lines = parse::lines(text, span, &mut errors);
    let scopes = scopes::Scopes::of(&lines, &mut errors);
    // A broken line may have opened a loop or a subprogram, so later checks would mislead.
    if errors.is_empty() {
        let lines = replace::expand(&lines, &mut errors);
        let program = lower::program(&lines, &scopes, (text, span), &mut errors)?;
        if errors.is_empty() {
            return program::validate(&program).map(|()| program);
        }
    }
    errors.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
    errors.dedup();
    errors.truncate(limits::ERRORS);
    Err(errors)
}
