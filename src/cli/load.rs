//! From the file that a command names to a valid program with its data, or to an image.

use std::path::Path;

use super::arguments::Source;
use super::files;
use super::session::{Done, Exit, Session};
use super::target::Language;
use crate::machines::Image;
use crate::program::{self, Program};
use crate::syntax;

/// Something that can run.
pub enum Loaded {
    Program(Box<Program>),
    Image(Box<Image>),
}

pub fn load(source: &Source, session: &mut Session) -> Done<Loaded> {
    let (text, span) = files::read(&source.file, session)?;
    match source.from.unwrap_or_else(|| Language::of(&source.file)) {
        Language::Address => {
            let mut program = syntax::parse(&text, span)?;
            override_header(&mut program, source, session)?;
            program::validate(&program)?;
            Ok(Loaded::Program(Box::new(program)))
        }
        Language::Image(_)
            if !source.set.is_empty() || !source.data.is_empty() || source.input.is_some() =>
        {
            Err(Exit::call_with_help(
                "an image holds its data and its input, and takes no others",
                "give `--set`, `--data` and `--input` when translating the source",
            ))
        }
        Language::Image(machine) => Ok(Loaded::Image(Box::new(machine.load(&text, span)?))),
    }
}

/// Applies `--data`, then `--set`.
fn override_header(program: &mut Program, source: &Source, session: &mut Session) -> Done {
    for path in &source.data {
        let (text, span) = files::read(Path::new(path), session)?;
        syntax::override_header(program, &text, span)?;
    }
    for line in &source.set {
        let span = session.sources.add("--set", line.as_str()).span;
        syntax::override_header(program, line, span).map_err(Exit::Call)?;
    }
    Ok(())
}
