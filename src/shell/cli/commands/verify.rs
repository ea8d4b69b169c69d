//! `adres verify`.

use std::path::Path;

use clap::{ArgAction, Args};

use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::Level;
use crate::passes::code::Reals;
use crate::pipeline::{Context, Language, Pipeline, Target};
use crate::shell::cli::load::{load, minsk_one_refusal};
use crate::shell::cli::options::{Effort, all_reals, all_targets, one_of};
use crate::shell::cli::progress::Bar;
use crate::shell::cli::session::{Done, Exit, Session};
use crate::shell::cli::source::Source;
use crate::tools::verify::{Bench, Report, Rival, Search, Tally};

/// Test on many data that every pass keeps what a program prints, or that two programs agree
#[derive(Args)]
#[command(after_help = "Examples:
  adres verify gauss.adr --to ural -O2
  adres verify slow.adr fast.adr --mappings 1000 --seed 7")]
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
    #[arg(long, value_name = "TARGET", required_unless_present = "others", value_parser = one_of(all_targets()))]
    to: Option<Target>,

    #[command(flatten)]
    effort: Effort,

    /// How a machine holds reals
    #[arg(long, value_name = "FORM", default_value = "float", value_parser = one_of(all_reals()))]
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
    session.start(format!("verifying {}", file.file.display()));
    let Some(source) = load(file, session)?.into_program()? else {
        let help =
            "name its source first and the code second, or read an image back with `--to free`";
        return Err(Exit::call_with_help("machine code has no header to vary", help));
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
    let shown = session.answer(&report, |object| report.describe(object));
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
    let (own, other) = (first.language(), Language::of(path));
    let has_other_data =
        matches!(other, Language::Companion(_) | Language::Phi) && own == Language::Address;
    // A translation holds the stimulus of its description.
    let holds_stimulus = own == Language::Phi && other != Language::Phi;
    if other.is_code() {
        Source { rom: first.rom.clone(), ..Source::of(path) }
    } else if has_other_data || holds_stimulus {
        Source::of(path)
    } else {
        Source { file: path.to_owned(), from: None, ..first.clone() }
    }
}
