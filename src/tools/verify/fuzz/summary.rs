//! What became of many generated programs.

use std::collections::BTreeMap;
use std::fmt;

use serde_json::{Value, json};

use super::Examination;
use crate::passes;
use crate::tools::verify::report::CAVEAT;
use crate::tools::verify::verdict::{Tally, Verdict};

#[derive(Default)]
pub struct Summary {
    pub tallies: BTreeMap<&'static str, Tally>,
    /// How many programs each pass changed.
    fired: BTreeMap<&'static str, u64>,
    /// The seeds that were undecided or did not fit, by group and reason.
    reasons: BTreeMap<(&'static str, String), Vec<u64>>,
}

impl Summary {
    pub fn add(&mut self, examination: &Examination) {
        for (&heading, verdict) in &examination.verdicts {
            self.tallies.entry(heading).or_default().count(verdict);
            if let Verdict::Undecided(why) | Verdict::DidNotFit(why) = verdict {
                // Sizes and places would make a reason of each program.
                self.reasons
                    .entry((heading, without_numbers(why)))
                    .or_default()
                    .push(examination.seed);
            }
        }
        examination.fired.iter().for_each(|name| *self.fired.entry(name).or_default() += 1);
    }

    /// Adds it to the object of `--json`.
    pub fn describe(&self, object: &mut Value) {
        let reason = |(reason, count, first)| json!({ "reason": reason, "programs": count, "first_seed": first });
        let groups = self.tallies.iter().map(|(heading, tally)| {
            let reasons: Value = self.reasons(heading).map(reason).collect();
            json!({ "name": heading, "programs": tally.to_json(), "reasons": reasons })
        });
        object["translations"] = groups.collect();
        object["changed"] = self.changed().collect();
        object["note"] = CAVEAT.into();
    }

    /// Why programs of a group were undecided or did not fit, how many, and the first seed.
    fn reasons(&self, heading: &str) -> impl Iterator<Item = (&str, usize, u64)> {
        let own = self.reasons.iter().filter(move |(key, _)| key.0 == heading);
        own.map(|((_, reason), seeds)| (&**reason, seeds.len(), *seeds.iter().min().unwrap_or(&0)))
    }

    /// How many programs each transformation changed.
    fn changed(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let names = passes::transformations().into_iter().map(|pass| pass.name);
        names.map(|name| (name, *self.fired.get(name).unwrap_or(&0)))
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (heading, tally) in &self.tallies {
            writeln!(out, "{heading}: {tally}")?;
            for (reason, count, first) in self.reasons(heading) {
                writeln!(out, "  {count}, first seed {first}: {reason}")?;
            }
        }
        writeln!(out, "programs that each transformation changed:")?;
        for (name, count) in self.changed() {
            writeln!(out, "  {name}: {count}")?;
        }
        writeln!(out, "{CAVEAT}")
    }
}

/// With `N` for each run of digits.
fn without_numbers(text: &str) -> String {
    let (mut general, mut is_in_number) = (String::new(), false);
    for character in text.chars() {
        match (character.is_ascii_digit(), is_in_number) {
            (false, _) => general.push(character),
            (true, false) => general.push('N'),
            (true, true) => {}
        }
        is_in_number = character.is_ascii_digit();
    }
    general
}
