//! One generated program, on its way along many routes.

use std::collections::BTreeSet;

use super::route::{End, Route};
use crate::address::program::{Program, Style};
use crate::address::syntax::{self, Printer, Spelling};
use crate::base::diagnostics::{Diagnostic, Sources};
use crate::passes::Optimisation;
use crate::passes::code::Reals;
use crate::pipeline::{Context, Pipeline, Step, Target};
use crate::tools::verify::bench::{Bench, Case};
use crate::tools::verify::data::Data;
use crate::tools::verify::engines;
use crate::tools::verify::generate::{Generated, INPUT};
use crate::tools::verify::translator::{Halt, Translation, Translator};
use crate::tools::verify::verdict::{Culprit, Verdict};

/// The steps of the source. Only data with a large bound for a loop needs more.
const STEPS: u64 = 20_000;

pub struct Subject {
    sources: Sources,
    pub program: Program,
    reals: Reals,
    is_exact: bool,
    /// Machines get only the one with the header's data.
    cases: Vec<Case>,
    for_styles: Translator,
    for_machines: Translator,
    /// The passes that have changed the program.
    pub fired: BTreeSet<&'static str>,
}

impl Subject {
    pub fn read(&Generated { ref text, reals, is_exact }: &Generated) -> Result<Self, Diagnostic> {
        let mut sources = Sources::default();
        let program = read(text, &mut sources)?;
        let mut with_final_data = program.clone();
        with_final_data.header.is_final = true;
        with_final_data.header.takes_data = false;
        Ok(Self {
            sources,
            for_styles: Translator::new(program.clone()),
            for_machines: Translator::new(with_final_data),
            program,
            reals,
            is_exact,
            cases: Vec::new(),
            fired: BTreeSet::new(),
        })
    }

    /// Adds a mapping, unless the source does not end well on it.
    pub fn admit(&mut self, data: &Data) -> Result<(), Verdict> {
        let mut case = bench(&self.sources, self.reals).case(&self.program, data, STEPS)?;
        case.is_exact = self.is_exact;
        self.cases.push(case);
        Ok(())
    }

    /// The gravest verdict on what earlier routes have not made, and the data of a difference.
    pub fn follow(&mut self, route: &Route) -> (Verdict, Data) {
        let (verdict, data) = self.follow_alone(route);
        if let (Verdict::DidNotFit(why), End::Code(_)) = (&verdict, route.end) {
            for rival in route.rivals(why) {
                if matches!(self.follow_alone(&rival).0, Verdict::Agreed) {
                    let fault =
                        Halt::Fault(Culprit::Machine(route.pipeline.target.name()), why.clone());
                    return (self.cases[0].halted(&fault), data);
                }
            }
        }
        (verdict, data)
    }

    fn follow_alone(&mut self, route: &Route) -> (Verdict, Data) {
        let translator = match route.end {
            End::Code(..) => &mut self.for_machines,
            _ => &mut self.for_styles,
        };
        let bench = bench(&self.sources, self.reals);
        let down = translator.translate(&route.pipeline, bench.context);
        self.fired.extend(down.versions.iter().filter_map(|version| version.culprit.name()));
        let up = match (route.end, down.program()) {
            (End::BackUp(style), Some(program)) => {
                Some(back_up(program, style, &route.pipeline, bench.context))
            }
            _ => None,
        };
        let mut gravest = Verdict::Agreed;
        for case in &self.cases {
            let judge = |translation| bench.translation(translation, case, &case.data);
            gravest = match (route.end, down.program()) {
                (End::Bytecode, Some(program)) => match case.data.given_to(program) {
                    Ok(program) => gravest.and(|| engines::compare(&program, case.allowance())),
                    Err(_) => continue,
                },
                (End::Code(..), _) if !case.data.is_empty() => continue,
                (End::Code(_), _) => {
                    gravest.and(|| judge(&down)).and(|| bench.code(&down, &route.pipeline, case))
                }
                _ => {
                    gravest.and(|| judge(&down)).and(|| up.as_ref().map_or(Verdict::Agreed, judge))
                }
            };
            if gravest.differs() {
                return (gravest, case.data.clone());
            }
        }
        (gravest, Data::default())
    }
}

fn bench(sources: &Sources, reals: Reals) -> Bench<'_> {
    Bench { context: Context::new(sources, Some(INPUT), reals), limit: None }
}

fn read(text: &str, sources: &mut Sources) -> Result<Program, Diagnostic> {
    let span = sources.add("in.adr", text).span;
    syntax::read(text, span).map_err(|mut errors| errors.swap_remove(0))
}

/// Goes through the text, as a user does, which forgets which names the passes made.
fn back_up(program: &Program, style: Style, down: &Pipeline, context: Context) -> Translation {
    match read(&Printer::program(program, Spelling::Book), &mut Sources::default()) {
        Ok(program) => {
            let up = Pipeline::new(style, Target::Style(Style::Free), &Optimisation::Local.into());
            Translator::new(program).translate(&up, context)
        }
        Err(error) => {
            let culprit = Culprit::Pass(down.steps.len(), down.steps.last().map_or("", Step::name));
            Translation { versions: Vec::new(), result: Err(Halt::Fault(culprit, error.message)) }
        }
    }
}
