//! The progress bar. It is drawn only on a terminal, and only once the work has taken a while.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::interrupt;
use crate::base::console::Output;

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(200);

/// The terminal has room for one, and a Ctrl-C must find it.
static CURRENT: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Takes down the bar, if there is one, and says how far it had come.
pub fn clear() -> Option<String> {
    let bar = CURRENT.lock().unwrap_or_else(PoisonError::into_inner).take()?;
    let done = bar.position();
    bar.finish_and_clear();
    Some(format!("{done} of {} {} were done", bar.length()?, bar.message()))
}

/// A count of things done. It is taken down when it is dropped.
pub struct Bar {
    bar: ProgressBar,
    /// The thread that draws the bar ends with this.
    _alive: Sender<()>,
}

impl Bar {
    pub fn new(things: &'static str, total: u64) -> Self {
        Self::after(DELAY, things, Some(total))
    }

    fn after(delay: Duration, things: &'static str, total: Option<u64>) -> Self {
        let template = match total {
            Some(_) => "{wide_bar} {human_pos} of {human_len} {msg}, {elapsed}",
            None => "{spinner} {human_pos} {msg}",
        };
        let style = ProgressStyle::with_template(template).expect("the template is well formed");
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
        let bar = bar.with_style(style).with_message(things);
        *CURRENT.lock().unwrap_or_else(PoisonError::into_inner) = Some(bar.clone());
        let (_alive, end) = mpsc::channel();
        if io::stderr().is_terminal() {
            let bar = bar.clone();
            thread::spawn(move || {
                let lasts = |time| end.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
                if lasts(delay) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    while lasts(TICK) {
                        bar.tick();
                    }
                }
            });
        }
        Self { bar, _alive }
    }

    pub fn advance(&self) {
        self.bar.inc(1);
    }

    /// Keeps the bar out of the way of some whole lines.
    pub fn aside<T>(&self, write: impl FnOnce() -> T) -> T {
        self.bar.suspend(write)
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        clear();
    }
}

/// The output of `run`. It heeds Ctrl-C, and shows a bar while the program is silent.
pub struct Watched<O> {
    pub output: O,
    limit: Option<u64>,
    may_show: bool,
    bar: Option<Bar>,
    /// `None` if something was written since the run was last looked at.
    silent_since: Option<Instant>,
    is_in_line: bool,
}

impl<O> Watched<O> {
    pub fn new(output: O, limit: Option<u64>, is_traced: bool) -> Self {
        let may_show = !is_traced && io::stderr().is_terminal();
        Self { output, limit, may_show, bar: None, silent_since: None, is_in_line: false }
    }

    #[inline]
    fn note(&mut self, bytes: &[u8]) {
        if self.may_show && !bytes.is_empty() {
            (self.bar, self.silent_since) = (None, None);
            self.is_in_line = !bytes.ends_with(b"\n");
        }
    }
}

impl<O: Output> Write for Watched<O> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.note(bytes);
        self.output.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.note(bytes);
        self.output.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.bar = None;
        self.output.flush()
    }
}

impl<O: Output> Output for Watched<O> {
    fn start_results(&mut self) {
        self.output.start_results();
    }

    fn wants_more(&mut self, steps: u64) -> bool {
        match (&self.bar, self.silent_since) {
            _ if !self.may_show || self.is_in_line => {}
            // A wait for input has taken it down.
            (Some(Bar { bar, .. }), _) if bar.is_finished() => {
                (self.bar, self.silent_since) = (None, None);
            }
            (Some(Bar { bar, .. }), _) => bar.set_position(steps),
            (None, None) => self.silent_since = Some(Instant::now()),
            (None, Some(since)) if since.elapsed() > DELAY / 2 => {
                // What is on its way to the terminal, perhaps through a pipe, arrives before the
                // bar. If it cannot be written, the last flush says so.
                self.may_show = self.output.flush().is_ok();
                self.bar = Some(Bar::after(DELAY / 2, "steps", self.limit));
            }
            (None, Some(_)) => {}
        }
        !interrupt::is_requested()
    }
}
