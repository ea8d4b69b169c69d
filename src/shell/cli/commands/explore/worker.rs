//! One translation for the editor, in a process of its own.
//!
//! A thread cannot be stopped in the middle of a pass, nor its memory taken back. A process can,
//! and this one watches itself, so that it ends in time even if its server has gone.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::{self, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use serde_json::Value;

const MOST_MEMORY_BYTES: usize = 256 << 20;
const BETWEEN_LOOKS: Duration = Duration::from_millis(10);

/// The status of a worker that has reached a limit. It names the limit on standard error.
const GAVE_UP: i32 = 75;

/// Starts workers: this program, with the same arguments and `--worker`.
pub struct Workers {
    program: PathBuf,
    arguments: Vec<OsString>,
}

impl Workers {
    pub fn new() -> io::Result<Self> {
        let mut arguments: Vec<_> = env::args_os().skip(1).collect();
        let serve = arguments.iter().position(|argument| argument == "--serve");
        arguments.insert(serve.unwrap_or(arguments.len()), "--worker".into());
        Ok(Self { program: env::current_exe()?, arguments })
    }

    /// What a worker prints for a job, or why it printed nothing.
    pub fn run(&self, job: &Value) -> Result<Vec<u8>, String> {
        let output = self.output(job).map_err(|error| format!("cannot translate: {error}"))?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        match output.status.code() {
            Some(0) => Ok(output.stdout),
            Some(GAVE_UP) => Err(complaint.into_owned()),
            _ => Err(format!("the translation failed ({}) {}", output.status, complaint.trim())),
        }
    }

    fn output(&self, job: &Value) -> io::Result<process::Output> {
        let mut command = Command::new(&self.program);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut worker = command.args(&self.arguments).spawn()?;
        if let Some(mut input) = worker.stdin.take() {
            // If the worker has ended already, its status tells more than this error would.
            let _ = input.write_all(job.to_string().as_bytes());
        }
        worker.wait_with_output()
    }
}

/// From now on, ends this process when it has taken too long or too much memory.
pub fn watch(time_limit: Duration) -> io::Result<()> {
    let start = Instant::now();
    let is_too_large =
        || memory_stats::memory_stats().is_some_and(|used| used.physical_mem > MOST_MEMORY_BYTES);
    let watch = move || {
        let excess = loop {
            if start.elapsed() > time_limit {
                break format!("{} s; `--time-limit` allows more", time_limit.as_secs());
            } else if is_too_large() {
                break format!("{} MB of memory", MOST_MEMORY_BYTES >> 20);
            }
            thread::sleep(BETWEEN_LOOKS);
        };
        let _ = write!(io::stderr(), "translating and running this takes more than {excess}");
        process::exit(GAVE_UP)
    };
    thread::Builder::new().spawn(watch).map(drop)
}
