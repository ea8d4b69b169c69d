//! What a run prints, kept until the run ends.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::base::console::Output;
use crate::base::limits;

#[derive(Default)]
pub struct Transcript {
    bytes: Vec<u8>,
    results_start: Option<usize>,
}

impl Transcript {
    /// What the program printed, and what came from its results on.
    pub fn parts(&self) -> (Cow<'_, str>, Cow<'_, str>) {
        let (printed, rest) = self.bytes.split_at(self.results_start.unwrap_or(self.bytes.len()));
        (String::from_utf8_lossy(printed), String::from_utf8_lossy(rest))
    }
}

impl Write for Transcript {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + bytes.len() > limits::KEPT_OUTPUT_BYTES {
            let megabytes = limits::KEPT_OUTPUT_BYTES >> 20;
            return Err(io::Error::other(format!("at most {megabytes} MB of output can be kept")));
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Output for Transcript {
    fn start_results(&mut self) {
        self.results_start = Some(self.bytes.len());
    }
}
