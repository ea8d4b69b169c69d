//! Errors and warnings that carry their own positions and text.

use std::{fmt, io};

use crate::base::diagnostics::{self, Sources, Span};

/// Why a program cannot be read or translated, or how its run failed.
///
/// It displays as the command line shows it, with the source lines.
///
/// ```
/// use adres::{Language, Options, Program};
///
/// let text = "'a = 0\nprint 7\nprint 1 / 'a";
/// let program = Program::read(Language::Address, "share.adr", text)?;
/// let error = program.run(&Options::new()).unwrap_err();
///
/// let position = error.diagnostics()[0].position().unwrap();
/// assert_eq!((position.file.as_str(), position.line), ("share.adr", 3));
/// assert_eq!(error.output(), "7\n");
/// assert!(error.to_string().contains("print 1 / 'a"));
/// # Ok::<(), adres::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
    output: String,
}

impl Error {
    /// One or more. Reading goes on past a broken line, and so can find many.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// What a run printed before it failed. It is empty for any other error.
    pub fn output(&self) -> &str {
        &self.output
    }

    pub(super) fn new(errors: impl Into<Vec<diagnostics::Diagnostic>>, sources: &Sources) -> Self {
        Self { diagnostics: Diagnostic::all(&errors.into(), sources), output: String::new() }
    }

    pub(super) fn of_host(error: &io::Error) -> Self {
        let error = diagnostics::Diagnostic::error(Span::NONE, error.to_string());
        Self::new(error, &Sources::default())
    }

    pub(super) fn after(self, output: String) -> Self {
        Self { output, ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let texts: Vec<_> = self.diagnostics.iter().map(|each| each.rendered.as_str()).collect();
        formatter.write_str(&texts.join("\n\n"))
    }
}

impl std::error::Error for Error {}

/// One error or warning. Its wording may change, and its help may name an option of the command line.
///
/// It displays with its source line, its notes and its help.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    message: String,
    position: Option<Position>,
    rendered: String,
}

impl Diagnostic {
    /// A lower-case phrase, such as `division by zero`.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where it starts, if any text is to blame.
    pub fn position(&self) -> Option<&Position> {
        self.position.as_ref()
    }

    pub(super) fn all(inner: &[diagnostics::Diagnostic], sources: &Sources) -> Vec<Self> {
        let outer = |inner: &diagnostics::Diagnostic| Self {
            message: inner.message.clone(),
            position: sources.locate(inner.span).map(|place| Position {
                file: place.file.to_owned(),
                line: place.line,
                column: place.column,
            }),
            rendered: inner.render(sources, false).trim_end().to_owned(),
        };
        inner.iter().map(outer).collect()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.rendered)
    }
}

/// A place in a source text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The name under which the text was read, or that of a built-in library, as in `<linear>`.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters, once letters and their accents are composed.
    pub column: usize,
}
