//! From an image to a program, for `translate` and `run --via`.

use super::arguments::{Source, Translation};
use super::session::{Done, Exit, Session};
use crate::address::program::Program;
use crate::address::syntax;
use crate::base::diagnostics::Span;
use crate::targets::{Image, Panel};

/// The text that an image reads back as, and its place among the sources.
pub struct ReadBack {
    text: String,
    span: Span,
}

impl ReadBack {
    pub fn of(image: &Image, panel: &Panel, source: &Source, session: &mut Session) -> Done<Self> {
        image.check(panel).map_err(Exit::call)?;
        let text = image.read_back(panel)?;
        let name = format!("<{} read back>", source.file.display());
        let span = session.sources.add(name, text.as_str()).span;
        Ok(Self { text, span })
    }

    pub fn program(&self) -> Done<Program> {
        Ok(syntax::read(&self.text, self.span)?)
    }

    /// Unlike the printer of programs, this keeps the numbers octal.
    pub fn print(&self, options: &Translation) -> Done<String> {
        Ok(syntax::format(&self.text, self.span, Some(options.spelling()))?)
    }
}
