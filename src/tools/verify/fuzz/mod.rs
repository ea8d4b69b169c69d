//! Takes generated programs through every translation.

mod finding;
mod reduce;
mod route;
mod subject;
mod summary;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use fastrand::Rng;

pub use self::finding::Finding;
use self::route::Route;
use self::subject::Subject;
pub use self::summary::Summary;
use super::data::Data;
use super::generate::{self, Generated};
use super::strange::Strangers;
use super::vary::Variations;
use super::verdict::Verdict;
use crate::base::diagnostics::Diagnostic;
use crate::passes::Optimisation;

/// How often other data are drawn for a program, until it ends well on some.
const DRAWS: usize = 8;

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

/// The error is a fault of the generator, whose programs are all meant to be valid.
pub fn examine(seed: u64) -> Result<Examination, Diagnostic> {
    follow_all(seed, &generate::program(seed), Route::all(&mut Rng::with_seed(seed)))
}

/// Takes loops along sequences to tuned machine code.
pub fn examine_walks(seed: u64) -> Result<Examination, Diagnostic> {
    follow_all(seed, &generate::walks(seed), Route::to_machines(Optimisation::Loops))
}

fn follow_all(
    seed: u64,
    generated: &Generated,
    routes: Vec<Route>,
) -> Result<Examination, Diagnostic> {
    let mut subject = Subject::read(generated)?;
    let mut examination = Examination { seed, ..Examination::default() };
    if let Err(verdict) = subject.admit(&Data::default()) {
        examination.verdicts.extend(routes.iter().map(|route| (route.heading(), verdict.clone())));
        return Ok(examination);
    }
    let (program, header) = (subject.program.clone(), Data::of(&subject.program));
    let mut variations = Variations::new(&program, &header, seed);
    admit_one(&mut subject, || variations.draw());
    let mut strangers = Strangers::new(&program, &header, seed);
    admit_one(&mut subject, || strangers.draw());

    for route in routes {
        let (verdict, data) = subject.follow(&route);
        let gravest = examination.verdicts.entry(route.heading()).or_insert(Verdict::Agreed);
        *gravest = gravest.clone().and(|| verdict.clone());
        if let (Verdict::Differs(difference), None) = (verdict, &examination.finding) {
            let (difference, generated) = (*difference, generated.clone());
            examination.finding = Some(Finding { seed, difference, route, generated, data });
        }
    }
    examination.fired.extend(subject.fired);
    Ok(examination)
}

fn admit_one(subject: &mut Subject, mut draw: impl FnMut() -> Data) {
    for _ in 0..DRAWS {
        if subject.admit(&draw()).is_ok() {
            return;
        }
    }
}
