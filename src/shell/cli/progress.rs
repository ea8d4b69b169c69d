//! Long work: its threads, and its progress bar.
//!
//! The bar is drawn only on a terminal, and only once the work has taken a while.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{iter, panic, thread};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::base::limits;

pub const DELAY: Duration = Duration::from_secs(1);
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

    pub fn after(delay: Duration, things: &'static str, total: Option<u64>) -> Self {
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

    pub fn set(&self, done: u64) {
        self.bar.set_position(done);
    }

    pub fn is_down(&self) -> bool {
        self.bar.is_finished()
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

/// Works on several items at once, by default one for each processor, and hands over each result as
/// it comes. After an error of `take`, no more items are begun.
pub fn in_parallel<I, T: Send, E: From<io::Error>>(
    items: impl Iterator<Item = I> + Send,
    jobs: Option<usize>,
    work: impl Fn(I) -> T + Sync,
    take: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    let jobs = jobs.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
    let (queue, work) = (Mutex::new(items), &work);
    let next = || queue.lock().ok()?.next();
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        let mut workers = Vec::new();
        for sender in vec![sender; jobs] {
            let serve = move || iter::from_fn(next).all(|item| sender.send(work(item)).is_ok());
            workers.push(scope.spawn(|| limits::on_deep_stack(serve)));
        }
        results.into_iter().try_for_each(take)?;
        // A thread that could not start may have left items undone.
        for worker in workers {
            worker.join().unwrap_or_else(|fault| panic::resume_unwind(fault))?;
        }
        Ok(())
    })
}
