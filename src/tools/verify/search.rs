//! Looks for data on which a program and its rival differ.

use std::collections::BTreeSet;

use super::bench::{Bench, Case};
use super::data::Data;
use super::report::Report;
use super::shrink::shrink;
use super::strange::Strangers;
use super::translator::{Halt, Translation, Translator};
use super::vary::Variations;
use super::verdict::{Culprit, Difference, Verdict};
use crate::address::program::Program;
use crate::base::diagnostics::Diagnostic;
use crate::pipeline::{Pipeline, Snapshot, Step};

/// With no limit given, the steps of the source on its own data.
const HEADER_STEPS: u64 = 50_000_000;

/// On other data it has these, and so many times what it took on its own.
const LEAST_STEPS: u64 = 100_000;
const GROWTH: u64 = 10;

/// What the source is compared with.
#[derive(Clone, Copy)]
pub enum Rival<'a> {
    /// What each step leaves.
    Translation(&'a Pipeline),
    /// Any but a program holds its data, so only the header's are tried.
    Other(Snapshot<'a>),
}

pub struct Search<'a> {
    pub bench: Bench<'a>,
    pub source: &'a Program,
    pub rival: Rival<'a>,
    /// How many to draw besides the header's. Those that come up twice count once.
    pub mappings: u64,
    pub seed: u64,
}

impl Search<'_> {
    /// The error is a pass's refusal of the source.
    pub fn run(&self) -> Result<Report, Vec<Diagnostic>> {
        self.run_counting(|| {})
    }

    /// As [`Self::run`], and calls `count` whenever it goes on to another mapping.
    pub fn run_counting(&self, count: impl Fn()) -> Result<Report, Vec<Diagnostic>> {
        let pipeline = match self.rival {
            Rival::Translation(pipeline) => Some(pipeline),
            Rival::Other(_) => None,
        };
        let translation = pipeline.map(|it| self.translate(self.source.clone(), it));
        if let Some(Translation { result: Err(Halt::Refusal(errors)), .. }) = translation {
            return Err(errors);
        }
        let own = self.bench.case(self.source, &Data::default(), HEADER_STEPS);
        let steps = LEAST_STEPS + own.as_ref().map_or(0, |case| case.steps * GROWTH);
        let judge = |case: Result<Case, _>| {
            case.map_or_else(|verdict| verdict, |case| self.judge(&case, translation.as_ref()))
        };
        // On the way to code the passes assume more, and a dump or a `.pawlak` file takes data too.
        let for_code = pipeline.filter(|it| self.mappings > 0 && it.target.is_code()).map(|it| {
            let mut source = self.source.clone();
            source.header.is_final = true;
            self.translate(source, it)
        });
        let judge_data = |data: &Data| match (self.bench.case(self.source, data, steps), &for_code)
        {
            (Ok(case), Some(for_code)) if data.is_strange => {
                self.bench.translation(for_code, &case, data)
            }
            (case, _) => judge(case),
        };

        // A long header is dear to check, and a program from another language takes no mappings.
        let header = if self.mappings > 0 { self.shared_data() } else { Data::default() };
        let mut variations = Variations::new(self.source, &header, self.seed);
        if let Rival::Other(Snapshot::Program(other)) = self.rival {
            variations = variations.with_landmarks_of(other);
        }
        let mut seen = BTreeSet::from([header.to_string()]);
        let drawn = (0..self.mappings).inspect(|_| count()).map(|_| variations.draw());
        let others = drawn.filter(|data| seen.insert(data.to_string()));
        let others = others.map(|data| (judge_data(&data), data));
        // These come on top, and count only if they show a difference.
        let mut strangers = Strangers::new(self.source, &header, self.seed);
        let extra = if pipeline.is_none_or(|it| it.steps.is_empty()) { 0 } else { self.mappings };
        let strange = (0..extra).map(|_| strangers.draw()).map(|data| (judge_data(&data), data));
        let others = others.chain(strange.filter(|(verdict, _)| verdict.differs()));

        let mut report = Report::default();
        let mut earliest: Option<(Difference, Data)> = None;
        for (verdict, data) in std::iter::once((judge(own), Data::default())).chain(others) {
            report.tally.count(&verdict);
            match verdict {
                Verdict::Undecided(why) | Verdict::DidNotFit(why) => {
                    *report.reasons.entry(why).or_default() += 1;
                }
                Verdict::Differs(new)
                    if earliest.as_ref().is_none_or(|(old, _)| new.culprit < old.culprit) =>
                {
                    earliest = Some((*new, data));
                }
                _ => {}
            }
        }
        report.difference = earliest.map(|(mut difference, mut data)| {
            let mut shows = |data: &Data| match judge_data(data) {
                Verdict::Differs(new) if new.culprit <= difference.culprit => {
                    difference = *new;
                    true
                }
                _ => false,
            };
            if data.is_empty() {
                let header = self.shared_data();
                if shows(&header) {
                    data = header;
                }
            }
            let data = shrink(data, self.source, shows).to_string();
            (difference, data)
        });
        Ok(report)
    }

    /// The lines of the header that both sides take.
    fn shared_data(&self) -> Data {
        let mut data = Data::of(self.source);
        match self.rival {
            Rival::Translation(..) => {}
            Rival::Other(Snapshot::Program(other)) => data.keep_for(other),
            Rival::Other(_) => data = Data::default(),
        }
        data
    }

    fn translate(&self, program: Program, pipeline: &Pipeline) -> Translation {
        Translator::new(program).translate(pipeline, self.bench.context)
    }

    /// `translation` is that of the source, with the header's data.
    fn judge(&self, case: &Case, translation: Option<&Translation>) -> Verdict {
        let bench = &self.bench;
        let pipeline = match self.rival {
            Rival::Translation(pipeline) => pipeline,
            Rival::Other(other) => {
                return bench.snapshot(other, Culprit::Other, case, &case.data, &case.program);
            }
        };
        let verdict =
            translation.map_or(Verdict::Agreed, |it| bench.translation(it, case, &case.data));
        let is_code = pipeline.target.is_code();
        if case.data.is_strange || !is_code && !pipeline.steps.iter().any(Step::fixes_sizes) {
            return verdict;
        }
        // An image, and a program at the concrete level, are made for their data.
        verdict.and(|| {
            let mut program = case.program.clone();
            program.header.is_final = is_code;
            program.header.takes_data = false;
            let anew = self.translate(program, pipeline);
            let passes = bench.translation(&anew, case, &Data::default());
            passes.and(|| bench.code(&anew, pipeline, case))
        })
    }
}
