//! What a search has found, and how it reads.

use std::collections::BTreeMap;
use std::fmt;

use serde_json::{Value, json};

use super::verdict::{Behaviour, Difference, Tally};
use crate::base::text::counted;

pub const CAVEAT: &str = "This is testing, not proof.";

/// Lines that are shown of each output, from the first that differs.
const SHOWN_LINES: usize = 5;

#[derive(Clone, Debug, Default)]
pub struct Report {
    pub tally: Tally,
    /// Why mappings were undecided or did not fit, and how many for each reason.
    pub reasons: BTreeMap<String, u64>,
    /// The earliest that was found, with the smallest data that shows it as `--data` takes it.
    pub difference: Option<(Difference, String)>,
}

impl Report {
    /// Adds it to the object of `--json`.
    pub fn describe(&self, object: &mut Value) {
        object["mappings"] = self.tally.to_json();
        object["reasons"] = json!(self.reasons);
        let run = |run: &Behaviour| json!({ "output": run.output, "error": run.error });
        object["difference"] = json!(self.difference.as_ref().map(|(difference, data)| {
            let pass = difference.culprit.name();
            let (expected, found) = (run(&difference.expected), run(&difference.actual));
            json!({ "pass": pass, "data": data, "expected": expected, "found": found })
        }));
        object["note"] = CAVEAT.into();
    }
}

/// After a difference all but the data is in comments, so that the whole is a file for `--data`.
impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lead = "";
        if let Some((difference, data)) = &self.difference {
            lead = "// ";
            let Difference { culprit, expected, actual } = difference;
            let on = if data.is_empty() { "as it stands." } else { "on this data:" };
            write!(out, "// Difference: {culprit} departs from the source {on}\n{data}")?;
            let pairs = expected.output.lines().zip(actual.output.lines());
            let same = pairs.take_while(|(one, other)| one == other).count();
            for (who, behaviour) in [("Expected", expected), ("Found", actual)] {
                writeln!(out, "// {who}, from line {} of the output:", same + 1)?;
                let lines =
                    behaviour.output.lines().skip(same).take(SHOWN_LINES).map(str::to_owned);
                let error = behaviour.error.iter().map(|error| format!("error: {error}"));
                lines.chain(error).try_for_each(|line| writeln!(out, "//   {line}"))?;
            }
        }
        writeln!(out, "{lead}{}: {}", counted(self.tally.total(), "mapping"), self.tally)?;
        for (reason, count) in &self.reasons {
            writeln!(out, "{lead}  {count}: {reason}")?;
        }
        writeln!(out, "{lead}{CAVEAT}")
    }
}
