//! A program of a companion system, read from a file or generated.

use super::arguments::Source;
use super::session::{Done, Exit, Session};
use crate::languages::{Companion, Given, System, Text};

pub struct Native {
    pub system: System,
    pub text: String,
    pub program: Box<dyn Companion>,
}

impl Native {
    pub fn read(system: System, (text, span): Text, given: &Given) -> Done<Self> {
        Ok(Self { system, program: system.read(&text, span, given)?, text })
    }
}

/// Refuses an input that a program would ignore, and reports its doubts.
pub fn admit(program: &dyn Companion, source: &Source, session: &mut Session) -> Done {
    if program.holds_input() && source.input().is_some() {
        return Err(Exit::call("this file holds its input, and takes no other"));
    }
    session.report(&program.doubts());
    Ok(())
}
