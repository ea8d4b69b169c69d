//! `adres check`.

use std::path::Path;

use super::arguments::{Check, Source};
use super::files;
use super::load::load_text;
use super::session::{Done, Exit, Session};
use super::target::Language;
use crate::address::program::{self, Program, Promise, Style};
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Severity, Sources, Span};
use crate::tools::lint;

pub fn check(arguments: &Check, session: &mut Session) -> Done {
    session.for_each_file(&arguments.files, |path, session| check_file(path, arguments, session))
}

fn check_file(path: &Path, arguments: &Check, session: &mut Session) -> Done {
    let language = arguments.from.unwrap_or_else(|| Language::of(path));
    if arguments.style.is_some() && language != Language::Address {
        let file = path.display();
        return Err(Exit::call(format!("{file} is not in the Address language, and has no style")));
    }
    let source = Source { file: path.to_owned(), from: Some(language), ..Source::default() };
    check_text(files::read(path, session)?, &source, arguments.style, session)
}

/// Checks a text that is among the session's sources, in the language that `source` names.
pub fn check_text(
    (text, span): (String, Span),
    source: &Source,
    style: Option<Style>,
    session: &mut Session,
) -> Done {
    let mut found = match load_text((text, span), source, session) {
        Ok(loaded) => loaded.warnings(),
        Err(Exit::Program(errors)) => errors,
        Err(other) => return Err(other),
    };
    if source.from == Some(Language::Address) {
        // Loading may add to a program, and we speak of the text as it is written.
        let (mut written, syntax_errors) = syntax::salvage(session.sources.text(span), span);
        if syntax_errors.is_empty() {
            found.extend(lint::warnings(&written));
        } else {
            found.extend(lint::warnings_of_fragment(&written));
        }
        found.extend(style.into_iter().flat_map(|s| style_errors(&mut written, s)));
    }
    found.sort_by(|one, other| (one.span, &one.message).cmp(&(other.span, &other.message)));
    found.dedup_by(|one, other| (one.span, &one.message) == (other.span, &other.message));
    if found.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
        return Err(found.into());
    }
    session.report(&found);
    Ok(())
}

/// All the warnings about a valid program, for a view that shows them itself.
pub fn first_file_warnings(sources: &Sources) -> Vec<Diagnostic> {
    let Some(file) = sources.files().first() else { return Vec::new() };
    let (written, _) = syntax::salvage(&file.text, file.span);
    [lint::look_alikes(&written), lint::warnings(&written)].concat()
}

fn style_errors(program: &mut Program, style: Style) -> Vec<Diagnostic> {
    let accumulator = program.header.accumulator().unwrap_or_else(|| program.names.intern("S"));
    let accumulator = style.has_accumulator().then_some(accumulator);
    program::style_errors(program, Promise { style, accumulator })
}
