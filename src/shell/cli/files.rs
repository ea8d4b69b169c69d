//! Reading and writing the user's files.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Cursor, IsTerminal, Read, StdoutLock, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::destination::{self, Destination};
use super::exit::{Done, Exit};
use super::system::FileId;
use super::{interrupt, progress};
use crate::address::library::Shelf;
use crate::base::console::Output;
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::base::limits;
use crate::base::text::{Content, Encoding, add_text};

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether an output goes to standard output: `-`, `/dev/stdout` or the like.
pub fn is_standard_output(path: &Path) -> bool {
    is_standard_stream(path) || destination::descriptor(path) == Some(1)
}

/// The file that an input comes from.
pub fn origin(input: &Path) -> Option<FileId> {
    if is_standard_stream(input) { FileId::of_standard_input() } else { FileId::at(input) }
}

/// The file that an output would replace or, through a descriptor, write into.
pub fn replaced_by(output: &Path) -> Option<FileId> {
    FileId::at(output).filter(|_| !is_standard_stream(output))
}

/// Whether an output names the file of an input, and not a descriptor or another hard link.
pub fn is_in_place(input: &Path, output: &Path) -> bool {
    replaced_by(output).is_some_and(|file| origin(input) == Some(file))
        && destination::descriptor(output).is_none()
        && (is_standard_stream(input)
            || fs::canonicalize(input).ok() == fs::canonicalize(output).ok())
}

/// Every file that the command has read, with its name. No result may replace one of them.
static READ: Mutex<BTreeMap<FileId, String>> = Mutex::new(BTreeMap::new());

fn files_read() -> MutexGuard<'static, BTreeMap<FileId, String>> {
    READ.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Refuses an output that would replace a file that has been read, or that of standard input.
pub fn spare(output: &Path) -> Done {
    let Some(file) = replaced_by(output) else { return Ok(()) };
    let victim = match files_read().get(&file) {
        Some(name) => name.clone(),
        None if FileId::of_standard_input() == Some(file) => "standard input".to_owned(),
        None => return Ok(()),
    };
    Err(Exit::call(format!("the result would take the place of {victim}")))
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
    if let Some(file) = origin(path).filter(|_| !is_standard_stream(path)) {
        files_read().insert(file, path.display().to_string());
    }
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
    pub fn new(encoding: Option<Encoding>) -> Self {
        let stream = BufReader::with_capacity(1 << 16, Interruptible);
        Self { encoding, stream, decoded: Cursor::default() }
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

/// Puts a result in a file that the command has not read.
pub fn write(path: &Path, text: &str) -> Done {
    spare(path)?;
    rewrite(path, text)
}

/// As [`write()`], for a file that the user has asked to be rewritten.
pub fn rewrite(path: &Path, text: &str) -> Done {
    if is_standard_output(path) {
        return Ok(io::stdout().write_all(text.as_bytes())?);
    }
    replace(path, text).map_err(|error| cannot("write", path, &error))
}

/// Replaces a file whole, or leaves it as it was.
pub fn replace(path: &Path, text: &str) -> io::Result<()> {
    let mut destination = Destination::open(path)?;
    // A pipe may block for ever, and Ctrl-C must end that.
    let _no_half_file = (!destination.is_stream()).then(interrupt::hold);
    destination.write_all(text.as_bytes())?;
    destination.commit()
}

/// A closed pipe is no quiet end for a command that has yet to write a file.
pub fn left_unwritten(output: &Path, exit: Exit) -> Exit {
    match exit {
        Exit::ClosedPipe if !is_standard_output(output) => {
            cannot("write", output, &io::ErrorKind::BrokenPipe.into())
        }
        other => other,
    }
}

pub fn cannot(verb: &str, path: &Path, error: &io::Error) -> Exit {
    Exit::call(complaint(verb, path, error))
}

pub fn complaint(verb: &str, path: &Path, error: &io::Error) -> String {
    let reason = match error.kind() {
        io::ErrorKind::Other => error.to_string(),
        kind => kind.to_string().replace("entity", "file"),
    };
    format!("cannot {verb} {}: {reason}", path.display())
}

/// Finds and reads the files that `use "…"` names. The program's own come first.
pub struct Libraries {
    opened: Vec<Opened>,
    encoding: Option<Encoding>,
    /// In all the libraries so far.
    bytes: usize,
}

struct Opened {
    /// As messages show it.
    path: PathBuf,
    /// The same however the file is reached.
    identity: Option<PathBuf>,
    text: Span,
}

impl Libraries {
    pub fn around(program: &Path, text: Span, encoding: Option<Encoding>) -> Self {
        let mut files = Self { opened: Vec::new(), encoding, bytes: 0 };
        files.add(program, text);
        files
    }

    /// One more file of the program itself, whose libraries lie beside it.
    pub fn add(&mut self, path: &Path, text: Span) {
        let identity = fs::canonicalize(path).ok();
        self.opened.push(Opened { path: path.to_owned(), identity, text });
    }
}

impl Shelf for Libraries {
    fn open(&mut self, path: &str, at: Span, sources: &mut Sources) -> Result<Span, Diagnostic> {
        let user = self.opened.iter().rfind(|file| file.text.start <= at.start);
        let folder = user.and_then(|file| file.path.parent()).unwrap_or(Path::new(""));
        // A program that was written on Windows means the same elsewhere.
        let path = folder.join(path.replace('\\', "/"));
        let unreadable = |error| Diagnostic::error(at, complaint("read", &path, &error));
        let identity = fs::canonicalize(&path).map_err(unreadable)?;
        if let Some(file) =
            self.opened.iter().find(|file| file.identity.as_ref() == Some(&identity))
        {
            return Ok(file.text);
        }
        if !identity.is_file() {
            return Err(Diagnostic::error(at, format!("{} is not a file", path.display())));
        }
        let bytes = read_bytes(&path).map_err(unreadable)?;
        self.bytes = self.bytes.saturating_add(bytes.len());
        if self.bytes > limits::FILE_BYTES {
            let message = format!("the libraries are larger than {} MB", limits::FILE_BYTES >> 20);
            return Err(Diagnostic::error(at, message));
        }
        let name = path.display().to_string();
        let (_, text) = add_text(name, &bytes, Content::Program, self.encoding, sources)?;
        self.opened.push(Opened { path, identity: Some(identity), text });
        Ok(text)
    }
}
