//! Where a result goes. A file gets all of it or stays as it was, and keeps its links, its owner
//! and its mode.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::system;

/// Linux gives up after so many.
const MOST_LINKS: usize = 40;

pub struct Destination(BufWriter<Sink>);

enum Sink {
    /// A descriptor, a pipe or a device.
    Stream(File),
    /// The text gathers in the draft, and the file at the path is not touched until it is whole.
    File { draft: NamedTempFile, path: PathBuf },
}

impl Destination {
    pub fn open(path: &Path) -> io::Result<Self> {
        let end = follow_links(path);
        let sink = match (system::descriptor_at(&end), fs::metadata(path)) {
            (Some(descriptor), _) => Sink::Stream(system::duplicate(descriptor)?),
            (_, Ok(existing)) if !existing.is_file() => Sink::Stream(File::create(path)?),
            (_, Err(error)) if error.kind() != ErrorKind::NotFound => return Err(error),
            (_, existing) => Sink::File { draft: draft_for(&end, existing.is_ok())?, path: end },
        };
        Ok(Self(BufWriter::new(sink)))
    }

    /// Whether all that is written is out at once, so that there is no draft to leave behind.
    pub fn is_stream(&self) -> bool {
        matches!(self.0.get_ref(), Sink::Stream(_))
    }

    /// Without this, a file stays as it was.
    pub fn commit(self) -> io::Result<()> {
        let Sink::File { mut draft, path } = self.0.into_inner()? else { return Ok(()) };
        draft.as_file().sync_data()?;
        let Ok(existing) = fs::metadata(&path) else {
            return Ok(draft.persist(&path).map(drop)?);
        };
        if system::impersonate(draft.as_file(), &existing) {
            match draft.persist(&path) {
                Ok(_) => return Ok(()),
                // The file may be a mount point, or its folder closed to us.
                Err(refusal) => draft = refusal.file,
            }
        }
        overwrite(&path, draft)
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stream(stream) => stream.write(bytes),
            Self::File { draft, .. } => draft.as_file().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The inherited descriptor that a path such as `/dev/stdout` leads to.
pub fn descriptor(path: &Path) -> Option<i32> {
    system::descriptor_at(&follow_links(path))
}

/// The end of a chain of symbolic links: a descriptor, or a file that need not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = Path::new(".").join(path);
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) if system::descriptor_at(&path).is_none() => path.set_file_name(target),
            _ => break,
        }
    }
    path
}

fn draft_for(path: &Path, exists: bool) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(path);
    if !exists {
        // Opened like any new file, so that it gets the usual permissions.
        return tempfile::Builder::new().make_in(folder, |path| File::create_new(path));
    }
    NamedTempFile::new_in(folder).or_else(|error| match error.kind() {
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => NamedTempFile::new(),
        _ => Err(error),
    })
}

/// Copies a draft into the file itself. The part past the old end goes first, since it alone needs
/// more room and can be taken back.
fn overwrite(path: &Path, draft: NamedTempFile) -> io::Result<()> {
    let file = File::options().write(true).open(path)?;
    let (old_length, new_length) = (file.metadata()?.len(), draft.as_file().metadata()?.len());
    let copy = |start: u64, end: u64| {
        let (mut from, mut to) = (draft.as_file(), &file);
        from.seek(SeekFrom::Start(start))?;
        to.seek(SeekFrom::Start(start))?;
        io::copy(&mut from.take(end - start), &mut to)?;
        file.sync_data()
    };
    let shared = old_length.min(new_length);
    if let Err(error) = copy(shared, new_length) {
        file.set_len(old_length)?;
        return Err(error);
    }
    // A system that copies on writing may still run out of room, and then the draft is all there is.
    copy(0, shared).and_then(|()| file.set_len(new_length)).or_else(|error| {
        let (_, kept) = draft.keep()?;
        Err(io::Error::other(format!("{}; its whole text is in {}", error.kind(), kept.display())))
    })
}
