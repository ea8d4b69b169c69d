//! Finds and reads the files that `use "…"` names.

use std::fs;
use std::path::{Path, PathBuf};

use super::files;
use crate::address::library::Shelf;
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::base::limits;
use crate::base::text::{Content, Encoding, add_text};

/// The files of one program, the program's own first.
pub struct Files {
    opened: Vec<File>,
    encoding: Option<Encoding>,
    /// In all the libraries so far.
    bytes: usize,
}

struct File {
    /// As messages show it.
    path: PathBuf,
    /// The same however the file is reached.
    identity: Option<PathBuf>,
    text: Span,
}

impl Files {
    pub fn around(program: &Path, text: Span, encoding: Option<Encoding>) -> Self {
        let mut files = Self { opened: Vec::new(), encoding, bytes: 0 };
        files.add(program, text);
        files
    }

    /// One more file of the program itself, whose libraries lie beside it.
    pub fn add(&mut self, path: &Path, text: Span) {
        let identity = fs::canonicalize(path).ok();
        self.opened.push(File { path: path.to_owned(), identity, text });
    }
}

impl Shelf for Files {
    fn open(&mut self, path: &str, at: Span, sources: &mut Sources) -> Result<Span, Diagnostic> {
        let user = self.opened.iter().rfind(|file| file.text.start <= at.start);
        let folder = user.and_then(|file| file.path.parent()).unwrap_or(Path::new(""));
        // A program that was written on Windows means the same elsewhere.
        let path = folder.join(path.replace('\\', "/"));
        let unreadable = |error| Diagnostic::error(at, files::complaint("read", &path, &error));
        let identity = fs::canonicalize(&path).map_err(unreadable)?;
        if let Some(file) =
            self.opened.iter().find(|file| file.identity.as_ref() == Some(&identity))
        {
            return Ok(file.text);
        }
        if !identity.is_file() {
            return Err(Diagnostic::error(at, format!("{} is not a file", path.display())));
        }
        let bytes = files::read_bytes(&path).map_err(unreadable)?;
        self.bytes = self.bytes.saturating_add(bytes.len());
        if self.bytes > limits::FILE_BYTES {
            let message = format!("the libraries are larger than {} MB", limits::FILE_BYTES >> 20);
            return Err(Diagnostic::error(at, message));
        }
        let name = path.display().to_string();
        let (_, text) = add_text(name, &bytes, Content::Program, self.encoding, sources)?;
        self.opened.push(File { path, identity: Some(identity), text });
        Ok(text)
    }
}
