//! Takes generated programs through every translation.

mod finding;
mod reduce;
mod route;
mod subject;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use fastrand::Rng;

pub use self::finding::Finding;
use self::route::Route;
use self::subject::Subject;
use super::data::Data;
use super::generate::{self, Generated};
use super::strange::Strangers;
use super::vary::Variations;
use super::verdict::{Tally, Verdict};
use crate::diagnostics::Diagnostic;
use crate::passes::Optimisation;

/// How many each program gets besides its header's, of the same kinds and again of others.
const MAPPINGS: usize = 2;

/// What became of one program.
#[derive(Default)]
pub struct Examination {
    seed: u64,
    /// The gravest for each group of routes.
    verdicts: BTreeMap<&'static str, Verdict>,
    fired: Vec<&'static str>,
    /// The first.
    pub finding: Option<Finding>,
}

/// What became of many.
#[derive(Default)]
pub struct Summary {
    pub tallies: BTreeMap<&'static str, Tally>,
    /// How many programs each pass changed.
    pub fired: BTreeMap<&'static str, u64>,
    /// The seeds that were undecided or did not fit, by group and reason.
    pub reasons: BTreeMap<(&'static str, String), Vec<u64>>,
}

/// The error is a fault of the generator, whose programs are all meant to be valid.
pub fn examine(seed: u64) -> Result<Examination, Diagnostic> {
    follow_all(seed, &generate::program(seed), Route::all(&mut Rng::with_seed(seed)))
}

/// Takes loops along sequences to tuned machine code.
pub fn examine_walks(seed: u64) -> Result<Examination, Diagnostic> {
    follow_all(seed, &generate::walks(seed), Route::to_machines(Optimisation::Loops).into())
}

fn follow_all(
    seed: u64,
    &Generated { ref text, is_exact }: &Generated,
    routes: Vec<Route>,
) -> Result<Examination, Diagnostic> {
    let mut subject = Subject::read(text, is_exact)?;
    let mut examination = Examination { seed, ..Examination::default() };
    if let Err(verdict) = subject.admit(&Data::default()) {
        examination
            .verdicts
            .extend(routes.iter().map(|route| (route.end.heading(), verdict.clone())));
        return Ok(examination);
    }
    let (program, header) = (subject.program.clone(), Data::of(&subject.program));
    let mut variations = Variations::new(&program, &header, seed);
    let drawn = (0..4 * MAPPINGS).map(|_| variations.draw());
    drawn.filter(|data| subject.admit(data).is_ok()).take(MAPPINGS).for_each(drop);
    let mut strangers = Strangers::new(&program, &header, seed);
    let drawn = (0..8 * MAPPINGS).map(|_| strangers.draw());
    drawn.filter(|data| subject.admit(data).is_ok()).take(MAPPINGS).for_each(drop);

    for route in routes {
        let (verdict, data) = subject.follow(&route);
        let gravest = examination.verdicts.entry(route.end.heading()).or_insert(Verdict::Agreed);
        *gravest = gravest.clone().and(|| verdict.clone());
        if let (Verdict::Differs(difference), None) = (verdict, &examination.finding) {
            let (difference, text) = (*difference, text.to_owned());
            examination.finding = Some(Finding { seed, difference, route, text, is_exact, data });
        }
    }
    examination.fired.extend(subject.fired);
    Ok(examination)
}

impl Summary {
    pub fn add(&mut self, examination: &Examination) {
        for (&heading, verdict) in &examination.verdicts {
            self.tallies.entry(heading).or_default().count(verdict);
            if let Verdict::Undecided(why) | Verdict::DidNotFit(why) = verdict {
                // Sizes and places would make a reason of each program.
                let why = why.split(|character: char| character.is_ascii_digit());
                let why = why.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("N");
                self.reasons.entry((heading, why)).or_default().push(examination.seed);
            }
        }
        examination.fired.iter().for_each(|name| *self.fired.entry(name).or_default() += 1);
    }
}
