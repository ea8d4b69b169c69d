//! `--json`: all that a command has to say, as one object.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::console::{Output, Statistics};
use crate::limits;

/// What a run prints, kept until the run ends.
#[derive(Default)]
pub struct Transcript {
    bytes: Vec<u8>,
    results_start: Option<usize>,
}

impl Transcript {
    /// Adds the keys `output`, `results` and `statistics` to an object.
    pub fn describe(&self, statistics: Statistics, object: &mut Value) {
        let (printed, rest) = self.bytes.split_at(self.results_start.unwrap_or(self.bytes.len()));
        let (printed, rest) = (String::from_utf8_lossy(printed), String::from_utf8_lossy(rest));
        // A machine's dump follows the results.
        let (rows, dump): (Vec<_>, String) = (
            rest.lines().filter_map(result_row).collect(),
            rest.split_inclusive('\n').filter(|line| !line.starts_with('\'')).collect(),
        );
        object["output"] = json!(printed + dump.as_str());
        object["results"] = Value::Array(rows);
        object["statistics"] = json!({
            "steps": statistics.steps,
            "words": statistics.words,
            "machine_seconds": statistics.machine_time.map(|time| time.as_micros() as f64 / 1e6),
        });
    }
}

fn result_row(line: &str) -> Option<Value> {
    let (address, values) = line.strip_prefix('\'')?.split_once(" =")?;
    let values = values.trim_start().split_terminator(", ").map(value);
    Some(json!({ "address": address, "values": values.collect::<Value>() }))
}

/// A number as a number, and an address, a label or `∅` as its text.
fn value(text: &str) -> Value {
    match (text.parse::<i64>(), text.parse::<f64>()) {
        (Ok(whole), _) => json!(whole),
        (_, Ok(real)) if real.is_finite() => json!(real),
        _ => json!(text),
    }
}

impl Write for Transcript {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + bytes.len() > limits::JSON_OUTPUT_BYTES {
            let megabytes = limits::JSON_OUTPUT_BYTES >> 20;
            return Err(io::Error::other(format!(
                "`--json` holds at most {megabytes} MB of output"
            )));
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
