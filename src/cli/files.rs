//! Reading and writing the user's files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use super::session::{Done, Exit, Session};
use crate::diagnostics::{Diagnostic, Span};
use crate::limits;

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Reads a text, with `\n` for every line end, and adds it to the session's sources.
pub fn read(path: &Path, session: &mut Session) -> Done<(String, Span)> {
    let name =
        if is_standard_stream(path) { "<stdin>".to_owned() } else { path.display().to_string() };
    let bytes = read_bytes(path).map_err(|error| cannot("read", path, &error))?;
    if bytes.len() > limits::FILE_BYTES {
        let message = format!("{name} is larger than {} MB", limits::FILE_BYTES >> 20);
        return Err(Diagnostic::error(Span::NONE, message).into());
    }
    let text = String::from_utf8_lossy(&bytes);
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let span = session.sources.add(name, text.as_str()).span;
    match (str::from_utf8(&bytes), text.find('\u{fffd}')) {
        (Err(_), Some(at)) => Err(Diagnostic::error(span.part(at..at), "this is not UTF-8").into()),
        _ => Ok((text, span)),
    }
}

/// Stops one byte past the limit on a file's size.
fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let stream: Box<dyn Read> =
        if is_standard_stream(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    stream.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Replaces a file whole, or leaves it as it was.
pub fn write(path: &Path, text: &str) -> Done {
    if is_standard_stream(path) {
        return Ok(io::stdout().write_all(text.as_bytes())?);
    }
    replace(path, text).map_err(|error| cannot("write", path, &error))
}

pub fn replace(path: &Path, text: &str) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe cannot be renamed over.
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fs::write(path, text);
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    fs::metadata(folder)?;
    // Opened like any new file, so that it gets the usual permissions.
    let mut temporary = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    temporary.write_all(text.as_bytes())?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.persist(&path).map(drop).map_err(|error| error.error)
}

pub fn cannot(verb: &str, path: &Path, error: &io::Error) -> Exit {
    Exit::call(format!(
        "cannot {verb} {}: {}",
        path.display(),
        error.kind().to_string().replace("entity", "file")
    ))
}
