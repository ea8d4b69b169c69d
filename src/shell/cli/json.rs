//! `--json`: all that a command has to say, as one object.

use serde_json::{Value, json};

use crate::base::console::Statistics;
use crate::base::transcript::Transcript;
use crate::tools::verify::Tally;

/// The object before a command has said anything.
pub fn empty_answer() -> Value {
    json!({ "diagnostics": [] })
}

impl Transcript {
    /// Adds the keys `output`, `results` and `statistics` to an object.
    pub fn describe(&self, statistics: Statistics, object: &mut Value) {
        let (printed, rest) = self.parts();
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

impl Tally {
    pub fn to_json(self) -> Value {
        let Self { agreed, differed, set_aside, undecided, did_not_fit } = self;
        json!({
            "agreed": agreed,
            "differed": differed,
            "set_aside": set_aside,
            "undecided": undecided,
            "did_not_fit": did_not_fit,
        })
    }
}
