//! Ctrl-C.
//!
//! Work that has a state worth telling [heeds](heed) it, and ends itself. Any other says what it is
//! [doing], and is ended from outside.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{io, process, thread};

use super::{progress, system};
use crate::base::console;
use crate::base::diagnostics::{Diagnostic, Span};

/// As a shell reports a command that the signal has ended.
pub const STATUS: u8 = 130;

/// A Ctrl-C this long after one that has had no effect ends the process without a word.
const GRACE: Duration = Duration::from_secs(1);

/// How often a wait looks for a Ctrl-C.
const GLANCE: Duration = Duration::from_millis(20);

/// Whether there is a Ctrl-C that nobody has answered yet.
pub static REQUESTED: AtomicBool = AtomicBool::new(false);

/// `None` while the work heeds Ctrl-C itself.
static DOING: Mutex<Option<String>> = Mutex::new(None);

/// Starts to catch Ctrl-C, in a command that is doing this. `end` reports it and ends the process.
pub fn catch(what: String, end: impl Fn(Diagnostic) + Copy + Send + 'static) {
    doing(what);
    let mut first = Instant::now();
    // This fails, and changes nothing, if whoever started us has had the signal ignored.
    let _ = ctrlc::try_set_handler(move || {
        if !REQUESTED.swap(true, Ordering::Relaxed) {
            first = Instant::now();
            // The report may block on a full pipe, and the next Ctrl-C must still be seen.
            thread::spawn(move || {
                if let Some(what) = &*hold() {
                    end(report(what));
                }
            });
        } else if first.elapsed() > GRACE {
            die();
        }
    });
}

pub fn die() -> ! {
    system::die_of_interrupt();
    process::exit(STATUS.into())
}

/// Says what was being done and how far it had come, and takes down the bar.
pub fn report(what: &str) -> Diagnostic {
    let mut report = Diagnostic::error(Span::NONE, format!("interrupted while {what}"));
    report.notes.extend(progress::clear());
    report
}

pub fn doing(what: String) {
    *hold() = Some(what);
}

pub fn heed() {
    *hold() = None;
}

/// The process is not ended from outside while this lives.
pub fn hold() -> MutexGuard<'static, Option<String>> {
    DOING.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn is_requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}

/// Takes a Ctrl-C as answered.
pub fn forget() {
    REQUESTED.store(false, Ordering::Relaxed);
}

/// Waits for work that may block, and leaves it behind at a Ctrl-C.
pub fn wait_for<T: Send + 'static>(
    work: impl FnOnce() -> io::Result<T> + Send + 'static,
) -> io::Result<T> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || drop(sender.send(work())))?;
    while !is_requested() {
        match receiver.recv_timeout(GLANCE) {
            Err(RecvTimeoutError::Timeout) => {}
            Err(lost) => return Err(io::Error::other(lost)),
            // The same Ctrl-C may have ended whoever was at the other end.
            Ok(_) if is_requested() => {}
            Ok(result) => return result,
        }
    }
    Err(io::Error::other(console::Interrupted))
}
