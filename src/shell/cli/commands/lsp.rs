//! `adres lsp`.

use std::io;
use std::path::{Path, PathBuf};

use clap::{Args, ColorChoice};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::address::library::Shelf;
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::base::text::{self, Content, Encoding};
use crate::pipeline::Language;
use crate::shell::cli::files;
use crate::shell::cli::load::check_text;
use crate::shell::cli::session::{Done, Exit, Session};
use crate::shell::cli::source::Source;
use crate::tools::lsp::{self, Ending, Origin, Workspace};

/// Serve an editor by the Language Server Protocol, on standard input and output
#[derive(Args)]
#[command(after_help = "Example, as an editor starts it:
  adres lsp --stdio")]
pub struct Lsp {
    /// Talk over standard input and output, as without it; editors pass this
    #[arg(long)]
    stdio: bool,
}

pub fn lsp(session: &Session) -> Done {
    match lsp::serve(io::stdin(), io::stdout(), Disk { encoding: session.encoding })? {
        Ending::Orderly => Ok(()),
        Ending::Abrupt => Err(Exit::Program(Vec::new())),
    }
}

struct Disk {
    /// Of libraries. The editor decodes its documents itself.
    encoding: Option<Encoding>,
}

impl Workspace for Disk {
    fn is_address(&self, origin: &Origin) -> bool {
        language(origin) == Language::Address
    }

    fn check(&self, origin: &Origin, text: &str) -> (Sources, Vec<Diagnostic>) {
        let source = Source { from: Some(language(origin)), ..Source::of(path(origin)) };
        let mut session = Session::new(ColorChoice::Never, false);
        (session.encoding, session.held) = (self.encoding, Some(Vec::new()));
        let name = source.file.display().to_string();
        let result =
            text::add_text(name, text.as_bytes(), Content::Program, None, &mut session.sources)
                .map_err(Exit::from)
                .and_then(|text| check_text(text, &source, None, &mut session));
        let mut found = session.held.unwrap_or_default();
        if let Err(Exit::Program(errors) | Exit::Call(errors)) = result {
            found.extend(errors);
        }
        (session.sources, found)
    }

    fn shelf(&self, origin: &Origin) -> impl Shelf {
        files::Libraries::around(&path(origin), Span::NONE, self.encoding)
    }

    fn uri_of(&self, source: &str) -> Option<String> {
        const ESCAPED: &AsciiSet =
            &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
        let path = std::path::absolute(source).ok().filter(|path| path.is_file())?;
        let path = path.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
        Some(format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED)))
    }
}

/// A document that is not a file is taken to lie in the working folder.
fn path(Origin { uri, .. }: &Origin) -> PathBuf {
    let decoded = percent_decode_str(uri).decode_utf8_lossy();
    let Some(path) = decoded.strip_prefix("file:") else {
        return Path::new(&*decoded).file_name().unwrap_or_default().into();
    };
    let local = path.strip_prefix("//localhost").or(path.strip_prefix("//"));
    let path = local.filter(|path| path.starts_with('/')).unwrap_or(path);
    // On Windows, the slash before the letter of a drive is no part of the path.
    path.strip_prefix('/').filter(|rest| Path::new(rest).is_absolute()).unwrap_or(path).into()
}

/// The editor's word counts. Where we do not know it, the ending tells, as it does for `check`.
fn language(origin: &Origin) -> Language {
    Language::named(&origin.language_id).unwrap_or_else(|| Language::of(&path(origin)))
}
