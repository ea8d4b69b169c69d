//! Runs programs and images, and judges each against a run of the source.

use std::borrow::Cow;

use super::concrete::with_numbered_addresses;
use super::data::Data;
use super::rounding::{WIDTHS, with_short_reals};
use super::translator::{Halt, Translation, Version, without_panic};
use super::verdict::{Behaviour, Culprit, Difference, Verdict};
use crate::address::program::{self, Declaration, Mapping, Name, Program};
use crate::base::diagnostics::Sources;
use crate::base::record::Record;
use crate::base::tolerance::{agree, agree_so_far};
use crate::passes::code::Reason;
use crate::pipeline::{Context, Notes, Pipeline, Progress, Snapshot};
use crate::targets::Panel;

/// With no limit given, a translation has this many steps for each of the source's, and as many
/// again as for `SPARE_STEPS` more. A function of a real takes thousands on the Ural.
const STEPS_PER_STEP: u64 = 2_000;
const SPARE_STEPS: u64 = 1_000;

/// What all the runs of one comparison share.
pub struct Bench<'a> {
    pub context: Context<'a>,
    /// The steps that any run may take, if the user says.
    pub limit: Option<u64>,
}

/// A mapping on which the source ends well.
pub struct Case {
    pub data: Data,
    /// The source with the data in its header.
    pub program: Program,
    pub steps: u64,
    /// Whether the program is known to have no real that a machine may round.
    pub is_exact: bool,
    /// The lines of the data that differ from the header.
    changes: Data,
    /// The header that the data has overridden.
    former: Vec<Declaration>,
    output: String,
}

impl Bench<'_> {
    /// Runs the source, for so many steps unless a limit is given.
    pub fn case(&self, source: &Program, data: &Data, steps: u64) -> Result<Case, Verdict> {
        let program = data.given_to(source).map_err(|_| Verdict::SetAside)?.into_owned();
        program::validate(&program).map_err(|_| Verdict::SetAside)?;
        let Record { output, error, steps, hit_limit } = self.interpret(&program, steps);
        match error {
            None => {
                let former = source.header.declarations.clone();
                let changes =
                    if data.is_empty() { Data::default() } else { data.changes_to(source) };
                let data = data.clone();
                Ok(Case { data, program, steps, is_exact: false, changes, former, output })
            }
            Some(_) if hit_limit => Err(Verdict::Undecided("the source reaches the limit".into())),
            Some(_) => Err(Verdict::SetAside),
        }
    }

    /// Judges what each pass has left. `data` is what the translation has not seen.
    pub fn translation(&self, translation: &Translation, case: &Case, data: &Data) -> Verdict {
        let judge = |verdict: Verdict, version: &Version| {
            // The concrete level has no constants left, and takes few other data.
            let is_fixed = version.fixes_sizes && !data.is_empty();
            if is_fixed && case.computes_with_names() {
                return verdict;
            }
            let data = if is_fixed { &case.changes } else { data };
            let snapshot = version.artifact.snapshot();
            verdict.and(|| {
                match self.snapshot(snapshot, version.culprit, case, data, &case.program) {
                    Verdict::DidNotFit(_) | Verdict::Undecided(_)
                        if is_fixed || data.is_strange =>
                    {
                        Verdict::Agreed
                    }
                    verdict => verdict,
                }
            })
        };
        translation.versions.iter().fold(Verdict::Agreed, judge).and(|| match &translation.result {
            Ok(_) => Verdict::Agreed,
            Err(halt) => case.halted(halt),
        })
    }

    /// Judges what a step has left, of whatever kind. Only a program can be given `data`.
    ///
    /// `model` is the program that is nearest to it, with the data of the case.
    pub fn snapshot(
        &self,
        snapshot: Snapshot,
        culprit: Culprit,
        case: &Case,
        data: &Data,
        model: &Program,
    ) -> Verdict {
        if let Some(program) = snapshot.program() {
            return self.program(program, culprit, case, data);
        }
        let run = self.run(snapshot, case.allowance());
        if snapshot.rounds() {
            self.rounded(run, culprit, case, model)
        } else {
            case.verdict(run, culprit, |output| output == case.output)
        }
    }

    fn program(&self, program: &Program, culprit: Culprit, case: &Case, data: &Data) -> Verdict {
        let given = if data.is_empty() { None } else { case.lend_header(program) };
        let program =
            match given.map_or_else(|| data.given_to(program), |given| Ok(Cow::Owned(given))) {
                Ok(program) => program,
                Err(refusal) => return Verdict::DidNotFit(refusal.message),
            };
        match refusal(&program) {
            // No translation may refuse its own header.
            Some(why) if data.is_empty() => return case.halted(&Halt::Fault(culprit, why)),
            Some(why) => return Verdict::DidNotFit(why),
            None => {}
        }
        let run = self.interpret(&program, case.allowance());
        case.verdict(run, culprit, |output| {
            output == case.output || output == with_numbered_addresses(&case.output, &program)
        })
    }

    /// Takes a translation that has the data of the case on to its code, and judges that. Only if it
    /// is wrong is each step judged, to find the first that is.
    pub fn code(&self, translation: &Translation, pipeline: &Pipeline, case: &Case) -> Verdict {
        match self.back_end(translation, pipeline, case, false) {
            Verdict::Differs(_) => self.back_end(translation, pipeline, case, true),
            verdict => verdict,
        }
    }

    fn back_end(
        &self,
        translation: &Translation,
        pipeline: &Pipeline,
        case: &Case,
        judges_each: bool,
    ) -> Verdict {
        let (Ok(state), Some(model)) = (&translation.result, translation.program()) else {
            return Verdict::Agreed;
        };
        let (passes, steps) = pipeline.split_at_code();
        let (mut state, mut index, mut verdict) = (state.clone(), passes.len(), Verdict::Agreed);
        let judge = |Progress { step, snapshot, may_differ, .. }: Progress| {
            if may_differ && judges_each || step.stage().is_none() {
                let culprit = Culprit::of(step, index);
                let judge = || self.snapshot(snapshot, culprit, case, &Data::default(), model);
                verdict = verdict.clone().and(judge);
            }
            index += 1;
            Ok(())
        };
        let context = Context { checks_each: judges_each, ..self.context };
        match without_panic(|| state.run(steps, context, &mut Notes::default(), judge)) {
            Ok(()) => verdict,
            Err(halt) => {
                let culprit =
                    Culprit::of(&pipeline.steps[index.min(pipeline.steps.len() - 1)], index);
                verdict.and(|| case.halted(&Halt::of(halt, culprit)))
            }
        }
    }

    /// Judges a run on words that are shorter than the interpreter's.
    fn rounded(&self, run: Record, culprit: Culprit, case: &Case, model: &Program) -> Verdict {
        if let Some(stop) = run.error.as_ref().filter(|stop| Reason::is_limit(&stop.message))
            && agree_so_far(&case.output, &run.output)
        {
            return Verdict::DidNotFit(stop.message.clone());
        }
        match case.verdict(run, culprit, |output| agree(&case.output, output)) {
            Verdict::Differs(_) if !case.is_exact && self.hangs_on_rounding(model, case) => {
                Verdict::Undecided("the result hangs on how reals are rounded".into())
            }
            verdict => verdict,
        }
    }

    fn hangs_on_rounding(&self, program: &Program, case: &Case) -> bool {
        let is_off = |bits| {
            let run = self.interpret(&with_short_reals(program, bits), case.allowance());
            run.error.is_some() || !agree(&case.output, &run.output)
        };
        // At full width nothing is rounded, so a failure there has another cause.
        WIDTHS.into_iter().any(is_off) && !is_off(f64::MANTISSA_DIGITS)
    }

    fn interpret(&self, program: &Program, steps: u64) -> Record {
        self.run(Snapshot::Program(program), steps)
    }

    fn run(&self, snapshot: Snapshot, steps: u64) -> Record {
        let (input, limit) = (self.context.input.unwrap_or_default(), self.limit.unwrap_or(steps));
        Record::of(input, limit, |console| {
            snapshot.run(&Panel::default(), console, &mut Sources::default())
        })
    }
}

impl Case {
    /// Saves reading the data again for a program that has kept the source's names and header.
    fn lend_header(&self, program: &Program) -> Option<Program> {
        let added = program.header.declarations.strip_prefix(&self.former[..])?;
        let (ours, theirs) = (&self.program.names, &program.names);
        let is_same = |name: Name| name.index() < theirs.count() && ours[name] == theirs[name];
        // Only the reader knows all that a new `array` line may break.
        (!self.data.is_strange && ours.iter().all(is_same)).then(|| {
            let mut program = program.clone();
            program.header.declarations = [&self.program.header.declarations, added].concat();
            program
        })
    }

    /// At the concrete level the results are mere numbers, however the program is translated.
    fn computes_with_names(&self) -> bool {
        let is_sum = |word: &str| {
            !word.starts_with('\'')
                && word.contains(['×', '+', '-'])
                && word.parse::<f64>().is_err()
        };
        self.data.subtracts_names() || self.output.split([' ', ',', '\n']).any(is_sum)
    }

    pub fn allowance(&self) -> u64 {
        (self.steps + SPARE_STEPS).saturating_mul(STEPS_PER_STEP)
    }

    fn verdict(&self, run: Record, culprit: Culprit, is_same: impl Fn(&str) -> bool) -> Verdict {
        match run.error {
            Some(_) if run.hit_limit => Verdict::Undecided(format!("{culprit} reaches the limit")),
            None if is_same(&run.output) => Verdict::Agreed,
            _ => self.differs(culprit, run.into()),
        }
    }

    pub fn halted(&self, halt: &Halt) -> Verdict {
        match halt {
            Halt::Refusal(errors) => Verdict::DidNotFit(errors[0].message.clone()),
            Halt::Fault(culprit, message) => self.differs(
                *culprit,
                Behaviour { error: Some(message.clone()), ..Behaviour::default() },
            ),
        }
    }

    fn differs(&self, culprit: Culprit, actual: Behaviour) -> Verdict {
        let expected = Behaviour { output: self.output.clone(), error: None };
        Verdict::Differs(Box::new(Difference { culprit, expected, actual }))
    }
}

/// Why a translation does not take the data that it has been given.
fn refusal(program: &Program) -> Option<String> {
    if program.header.assumptions.is_empty() {
        return None;
    }
    let errors = match Mapping::of(program) {
        Ok(mapping) => program::broken_assumptions(program, &mapping),
        Err(errors) => errors,
    };
    errors.into_iter().next().map(|error| error.message)
}
