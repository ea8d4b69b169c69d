//! Reading and writing the user's files.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Cursor, IsTerminal, Read, StdoutLock, Write};
use std::path::Path;

use super::session::{Done, Exit, Session};
use super::{interrupt, progress};
use crate::console::Output;
use crate::diagnostics::{Diagnostic, Sources, Span};
use crate::limits;
use crate::text::{Content, Encoding, add_text};

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether both paths lead to one file, which writing would replace.
pub fn is_same(one: &Path, other: &Path) -> bool {
    let resolved = |path: &Path| {
        fs::canonicalize(path).ok().filter(|file| file.is_file() && !is_standard_stream(path))
    };
    resolved(one).is_some_and(|one| Some(one) == resolved(other))
}

/// Reads a program or its data as plain lines, and adds the text to the session's sources.
pub fn read(path: &Path, session: &mut Session) -> Done<(String, Span)> {
    read_as(Content::Program, path, session)
}

/// Reads what a program's devices take.
pub fn read_input(path: &Path, session: &mut Session) -> Done<String> {
    Ok(read_as(Content::Input, path, session)?.0)
}

pub fn read_as(content: Content, path: &Path, session: &mut Session) -> Done<(String, Span)> {
    let bytes = read_bytes(path).map_err(|error| cannot("read", path, &error))?;
    let name =
        if is_standard_stream(path) { "<stdin>".to_owned() } else { path.display().to_string() };
    Ok(add_text(name, &bytes, content, session.encoding, &mut session.sources)?)
}

/// Reads a text outside any session, so that a fault is told in words alone.
pub fn read_plain(path: &Path) -> io::Result<String> {
    decode_plain(path.display().to_string(), &read_bytes(path)?, None)
}

fn decode_plain(name: String, bytes: &[u8], encoding: Option<Encoding>) -> io::Result<String> {
    let text = add_text(name.clone(), bytes, Content::Input, encoding, &mut Sources::default());
    text.map(|(text, _)| text).map_err(|Diagnostic { message, help, .. }| {
        let help = help.map(|help| format!("; {help}")).unwrap_or_default();
        io::Error::other(format!("cannot read {name}: {message}{help}"))
    })
}

/// Stops one byte past the limit on a file's size.
pub fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let stream: Box<dyn Read> =
        if is_standard_stream(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    stream.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Standard input as a program's devices take it, decoded as a file is.
///
/// While it is UTF-8 it is read a line at a time, so that a program can hold a dialogue.
pub struct StandardInput {
    encoding: Option<Encoding>,
    stream: BufReader<Interruptible>,
    decoded: Cursor<String>,
}

/// The bytes of standard input. A Ctrl-C ends the wait for them.
struct Interruptible;

impl Read for Interruptible {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        progress::clear();
        let mut bytes = vec![0; buffer.len()];
        let (count, bytes) = interrupt::wait_for(|| Ok((io::stdin().read(&mut bytes)?, bytes)))?;
        buffer[..count].copy_from_slice(&bytes[..count]);
        Ok(count)
    }
}

impl StandardInput {
    pub fn new(session: &Session) -> Self {
        let stream = BufReader::with_capacity(1 << 16, Interruptible);
        Self { encoding: session.encoding, stream, decoded: Cursor::default() }
    }

    fn next_lines(&mut self) -> io::Result<String> {
        let mut stream = (&mut self.stream).take(limits::FILE_BYTES as u64 + 1);
        let mut bytes = Vec::new();
        stream.read_until(b'\n', &mut bytes)?;
        if bytes.contains(&0) || str::from_utf8(&bytes).is_err() {
            stream.read_to_end(&mut bytes)?;
        }
        decode_plain("standard input".to_owned(), &bytes, self.encoding)
    }
}

impl BufRead for StandardInput {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.decoded.fill_buf()?.is_empty() {
            self.decoded = Cursor::new(self.next_lines()?);
        }
        self.decoded.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        self.decoded.consume(amount);
    }
}

impl Read for StandardInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.decoded.read(buffer)
    }
}

/// A person sees each line at once, and in its place in a trace. Otherwise speed matters more.
pub fn standard_output(is_traced: bool) -> BufWriter<StdoutLock<'static>> {
    let is_watched = is_traced || io::stdout().is_terminal();
    BufWriter::with_capacity(if is_watched { 0 } else { 1 << 13 }, io::stdout().lock())
}

impl Output for BufWriter<StdoutLock<'_>> {}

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
    let _no_half_file = interrupt::hold();
    // Opened like any new file, so that it gets the usual permissions.
    let mut temporary = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    temporary.write_all(text.as_bytes())?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.as_file().sync_data()?;
    temporary.persist(&path).map(drop).map_err(|error| error.error)
}

pub fn cannot(verb: &str, path: &Path, error: &io::Error) -> Exit {
    Exit::call(complaint(verb, path, error))
}

pub fn complaint(verb: &str, path: &Path, error: &io::Error) -> String {
    let reason = error.kind().to_string().replace("entity", "file");
    format!("cannot {verb} {}: {reason}", path.display())
}
