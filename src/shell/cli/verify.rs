//! `adres verify`.

use std::io::{self, Write};
use std::path::Path;

use clap::{ArgAction, Args};
use serde_json::{Value, json};

use super::arguments::{Effort, Source};
use super::interrupt;
use super::load::{load, minsk_one_refusal};
use super::progress::Bar;
use super::session::{Done, Exit, Session};
use super::target::{Language, Target};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::Level;
use crate::pipeline::{Context, Pipeline};
use crate::targets::Reals;
use crate::tools::verify::{Behaviour, Bench, CAVEAT, Report, Rival, Search, Tally};

#[derive(Args)]
#[command(mut_arg("others", |other| other
    .help("A second program or an image, to compare with the first")
    .value_name("OTHER")
    .action(ArgAction::Set)
    .num_args(1)
    .conflicts_with_all(["to", "passes"])))]
pub struct Verify {
    #[command(flatten)]
    source: Source,

    /// The style or machine to translate to
    #[arg(long, value_name = "TARGET", required_unless_present = "others")]
    to: Option<Target>,

    #[command(flatten)]
    effort: Effort,

    /// How a machine holds reals
    #[arg(long, value_name = "FORM", default_value = "float")]
    reals: Reals,

    /// How many mappings to generate, besides the header's
    #[arg(long, visible_alias = "count", value_name = "N", default_value = "100")]
    mappings: u64,

    /// The same seed gives the same mappings
    #[arg(long, value_name = "N", default_value = "1")]
    seed: u64,

    /// Leave a run undecided after this many steps
    #[arg(long, value_name = "N")]
    limit: Option<u64>,

    /// Print the results and the diagnostics as one JSON object
    #[arg(long)]
    pub json: bool,
}

pub fn verify(arguments: &Verify, session: &mut Session) -> Done {
    let Verify { source: both, to, effort, .. } = arguments;
    let file = &Source { others: Vec::new(), ..both.clone() };
    if *to == Some(Target::MinskOne) {
        return Err(minsk_one_refusal());
    }
    if to.is_none() && effort.level != Level::default() {
        return Err(Exit::call_with_help("no pass runs without a target", "add `--to TARGET`"));
    }
    interrupt::catch(format!("verifying {}", file.file.display()), session);
    let Some(source) = load(file, session)?.into_program()? else {
        let help = "name its source first and the image second, or read it back with `--to free`";
        return Err(Exit::call_with_help("an image has no header to vary", help));
    };
    let language = file.language();
    let (other, pipeline);
    let rival = match (both.others.first(), *to) {
        (Some(path), _) => {
            other = load(&second(file, path), session)?.into_artifact()?;
            Rival::Other(other.snapshot())
        }
        (None, Some(to)) => {
            pipeline = Pipeline::new(to.starting_style(&source, language), to, &effort.settings());
            Rival::Translation(&pipeline)
        }
        (None, None) => unreachable!("the arguments require one or the other"),
    };
    let input = file.read_input(session)?;
    let context = Context::new(&session.sources, input.as_deref(), arguments.reals);
    let bench = Bench { context, limit: arguments.limit };
    // The header of a program from another language is ours, and takes no data.
    let mappings = if language == Language::Address { arguments.mappings } else { 0 };
    let search = Search { bench, source: &source, rival, mappings, seed: arguments.seed };
    let bar = Bar::new("mappings", mappings.saturating_add(1));
    let report = search.run_counting(|| bar.advance())?;
    drop(bar);
    let mut shown = Ok(());
    match &mut session.json {
        Some(object) => describe(&report, object),
        None => shown = write!(io::stdout(), "{report}").map_err(Exit::from),
    }
    match report {
        Report { difference: Some(_), .. } => Err(Exit::difference(shown)),
        Report { tally: Tally { agreed: 0, .. }, .. } => {
            let error = Diagnostic::error(Span::NONE, "nothing was decided");
            Err(error
                .with_help("give data on which both sides end well, or raise `--limit`")
                .into())
        }
        _ => shown,
    }
}

/// The second file gets the data of the first, unless it is code, which holds its own.
fn second(first: &Source, path: &Path) -> Source {
    match Language::of(path) {
        code if code.is_code() => {
            Source { file: path.to_owned(), rom: first.rom.clone(), ..Source::default() }
        }
        Language::Companion(_) | Language::Phi if first.language() == Language::Address => {
            Source { file: path.to_owned(), ..Source::default() }
        }
        // A translation holds the stimulus of its description.
        other if first.language() == Language::Phi && other != Language::Phi => {
            Source { file: path.to_owned(), ..Source::default() }
        }
        _ => Source { file: path.to_owned(), from: None, ..first.clone() },
    }
}

fn describe(report: &Report, object: &mut Value) {
    object["mappings"] = report.tally.to_json();
    object["reasons"] = json!(report.reasons);
    let run = |run: &Behaviour| json!({ "output": run.output, "error": run.error });
    object["difference"] = json!(report.difference.as_ref().map(|(difference, data)| {
        let pass = difference.culprit.name();
        let (expected, found) = (run(&difference.expected), run(&difference.actual));
        json!({ "pass": pass, "data": data, "expected": expected, "found": found })
    }));
    object["note"] = CAVEAT.into();
}
