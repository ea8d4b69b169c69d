//! `adres fmt`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::Args;
use serde_json::json;
use similar::TextDiff;

use crate::address::syntax::{self, Spelling};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::text::{self, Content};
use crate::languages::{Given, algol, phi};
use crate::pipeline::Language;
use crate::shell::cli::files;
use crate::shell::cli::load::load;
use crate::shell::cli::session::{Done, Exit, Session};
use crate::shell::cli::source::Source;

/// Reprint programs in the usual layout, in either spelling or as LaTeX
#[derive(Args)]
#[command(after_help = "Examples:
  adres fmt --book --write *.adr
  adres fmt --latex gcd.adr > gcd.tex")]
pub struct Format {
    /// The programs, or `-` for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Use the ASCII spelling. By default a file keeps the one that it mostly has
    #[arg(long, group = "spelling")]
    ascii: bool,

    /// Use the book's spelling
    #[arg(long, group = "spelling")]
    book: bool,

    /// Print a LaTeX document
    #[arg(long, group = "spelling", conflicts_with = "action")]
    latex: bool,

    /// Show what would change, and exit with status 3 if anything would
    #[arg(long, group = "action")]
    check: bool,

    /// Replace the files
    #[arg(long, group = "action")]
    write: bool,
}

pub fn format(arguments: &Format, session: &mut Session) -> Done {
    if arguments.latex {
        return typeset(arguments, session);
    }
    let spelling =
        arguments.ascii.then_some(Spelling::Ascii).or(arguments.book.then_some(Spelling::Book));
    session.start("formatting");
    session.for_each_file(&arguments.files, |path, session| {
        let (text, formatted) = before_and_after(path, spelling, session)?;
        let file = path.display().to_string();
        session.list("files", json!({ "file": file, "differs": formatted != text }));
        match (arguments.check, arguments.write && !files::is_standard_stream(path)) {
            (false, false) => session.print(&formatted),
            _ if formatted == text => Ok(()),
            (true, _) => show_difference(path, &text, &formatted, session),
            (_, true) => rewrite(path, &formatted, session),
        }
    })
}

fn before_and_after(
    path: &Path,
    spelling: Option<Spelling>,
    session: &mut Session,
) -> Done<(String, String)> {
    let language = Language::of(path);
    let (text, span) = match (language, spelling) {
        (Language::Companion(_) | Language::Algol, None) | (Language::Phi, _) => {
            session.read(path)?
        }
        _ => valid_text(path, session)?,
    };
    let formatted = match language {
        Language::Companion(system) => system.read(&text, span, &Given::default())?.format(),
        Language::Algol => algol::format(&text, span)?,
        Language::Phi => phi::format(&text, span, spelling)?,
        _ => syntax::format(&text, span, spelling)?,
    };
    Ok((text, formatted))
}

fn typeset(arguments: &Format, session: &mut Session) -> Done {
    let mut read = Vec::new();
    session.for_each_file(&arguments.files, |path, session| {
        read.push((path.display().to_string(), valid_text(path, session)?));
        Ok(())
    })?;
    let texts: Vec<_> = read.iter().map(|(name, (text, span))| (&**name, &**text, *span)).collect();
    session.print(&syntax::latex(&texts)?)
}

fn valid_text(path: &Path, session: &mut Session) -> Done<(String, Span)> {
    let refusal = match Language::of(path) {
        Language::Companion(_) => Some("has only one spelling"),
        Language::Algol => Some("keeps the spelling that it has"),
        _ => None,
    };
    if let Some(refusal) = refusal {
        let message = format!("{} {refusal}", path.display());
        return Err(Exit::call_with_help(message, "leave out `--ascii`, `--book` and `--latex`"));
    }
    if Language::of(path) != Language::Address {
        return Err(Exit::call(format!("{} is not in the Address language", path.display())));
    }
    let known_texts = session.sources.files().len();
    load(&Source::of(path), session)?;
    let file = &session.sources.files()[known_texts];
    Ok((file.text.clone(), file.span))
}

fn show_difference(path: &Path, text: &str, formatted: &str, session: &mut Session) -> Done {
    let name = path.display().to_string();
    // Past the deadline the difference is still right, but no longer the shortest.
    let difference = TextDiff::configure()
        .timeout(std::time::Duration::from_secs(1))
        .diff_lines(text, formatted);
    let shown = difference.unified_diff().context_radius(1).header(&name, &name).to_string();
    Err(Exit::difference(session.print(&shown)))
}

/// Writes UTF-8, since no code page has the book's signs. Line ends and a UTF-8 mark are kept.
fn rewrite(path: &Path, formatted: &str, session: &mut Session) -> Done {
    let metadata = fs::metadata(path).map_err(|error| files::cannot("write", path, &error))?;
    if metadata.permissions().readonly() {
        return Err(files::cannot("write", path, &io::ErrorKind::PermissionDenied.into()));
    }
    let bytes = files::read_bytes(path).map_err(|error| files::cannot("read", path, &error))?;
    // A run can afford a wrong guess at the letters of a comment. Their only copy cannot.
    if let Err(doubt) = text::decode(&bytes, session.encoding, Content::Input) {
        let span = session.sources.add(path.display().to_string(), doubt.text.as_str()).span;
        return Err(doubt.located(span).into());
    }
    let mark = if bytes.starts_with("\u{feff}".as_bytes()) { "\u{feff}" } else { "" };
    let line_end = if bytes.contains(&b'\r') && bytes.contains(&b'\n') { "\r\n" } else { "\n" };
    files::rewrite(path, &(mark.to_owned() + &formatted.replace('\n', line_end)))?;
    if bytes.contains(&0) || str::from_utf8(&bytes).is_err() {
        let message = format!("{} is now in UTF-8", path.display());
        session.report(&[Diagnostic::warning(Span::NONE, message)]);
    }
    Ok(())
}
