//! What differs between Unix and other systems: which file is which, descriptors and signals.

pub use platform::*;

#[cfg(unix)]
mod platform {
    use std::fs::{self, File, Metadata};
    use std::io;
    use std::os::fd::AsFd;
    use std::os::unix::fs::{MetadataExt, fchown};
    use std::path::Path;
    use std::sync::Arc;

    use filedescriptor::FileDescriptor;
    use signal_hook::consts::{SIGINT, SIGXFSZ};

    /// A regular file, by whichever link it is reached.
    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
    pub struct FileId(u64, u64);

    impl FileId {
        pub fn at(path: &Path) -> Option<Self> {
            Self::of(&fs::metadata(path).ok()?)
        }

        pub fn of_standard_input() -> Option<Self> {
            let input = File::from(io::stdin().as_fd().try_clone_to_owned().ok()?);
            Self::of(&input.metadata().ok()?)
        }

        fn of(file: &Metadata) -> Option<Self> {
            file.is_file().then(|| Self(file.dev(), file.ino()))
        }
    }

    /// Gives a new file the owner and the mode of an old one. Tells whether it can now take the
    /// other's place unnoticed.
    pub fn impersonate(new: &File, old: &Metadata) -> bool {
        old.nlink() == 1
            && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
            && new.set_permissions(old.permissions()).is_ok()
    }

    /// The number of the descriptor that a path such as `/dev/fd/3` names.
    pub fn descriptor_at(path: &Path) -> Option<i32> {
        let number = path.file_name()?.to_str()?.parse().ok()?;
        let folder = fs::canonicalize(path.parent()?).ok()?;
        let is_listing = |listing| fs::canonicalize(listing).is_ok_and(|it| it == folder);
        ["/dev/fd", "/proc/self/fd"].into_iter().any(is_listing).then_some(number)
    }

    /// The copy shares its position with the original, which a file opened anew would not.
    pub fn duplicate(descriptor: i32) -> io::Result<File> {
        let copy = FileDescriptor::dup(&descriptor).and_then(|copy| copy.as_file());
        copy.map_err(|_| io::ErrorKind::NotFound.into())
    }

    /// Makes a write past `ulimit -f` fail as one to a full disk does, and not kill the process.
    pub fn survive_size_limit() {
        let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
    }

    /// A shell stops its loop or script only for a command that the signal itself has ended.
    pub fn die_of_interrupt() {
        let _ = signal_hook::low_level::emulate_default_handler(SIGINT);
    }
}

#[cfg(not(unix))]
mod platform {
    use std::fs::{self, File, Metadata};
    use std::io;
    use std::path::{Path, PathBuf};

    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
    pub struct FileId(PathBuf);

    impl FileId {
        pub fn at(path: &Path) -> Option<Self> {
            fs::canonicalize(path).ok().filter(|file| file.is_file()).map(Self)
        }

        pub fn of_standard_input() -> Option<Self> {
            None
        }
    }

    /// Neither the links nor the owner can be seen here.
    pub fn impersonate(_: &File, _: &Metadata) -> bool {
        false
    }

    pub fn descriptor_at(_: &Path) -> Option<i32> {
        None
    }

    pub fn duplicate(_: i32) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn survive_size_limit() {}

    pub fn die_of_interrupt() {}
}
