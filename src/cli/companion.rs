//! A program of a companion system, read from a file or generated.

use std::path::Path;

use super::arguments::Source;
use super::files;
use super::session::{Done, Exit, Session};
use super::source::{as_named_file, is_table, setting};
use crate::languages::{Companion, Given, System, Text};
use crate::text::{self, Content};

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

/// What the options give a program besides its text.
pub fn given(source: &Source, session: &mut Session) -> Done<Given> {
    let mut given = Given::default();
    for data in &source.data {
        match as_named_file(data).map_or((None, Path::new(data)), |(name, path)| (Some(name), path))
        {
            (None, path) if !is_table(path) => given.settings.push(files::read(path, session)?),
            (name, path) => {
                let table = files::read_as(Content::Table, path, session)?;
                given.tables.push((name.map(text::normalise), table));
            }
        }
    }
    given.settings.extend(source.set.iter().map(|line| setting(line, session)));
    let first_tape = source.first_tape().map(|path| files::read_as(Content::Input, path, session));
    given.first_tape = first_tape.transpose()?;
    Ok(given)
}
