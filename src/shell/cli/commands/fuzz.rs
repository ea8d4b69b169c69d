//! `adres fuzz`.

use std::fs;
use std::io::{self, Write};
use std::num::NonZero;
use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use crate::base::diagnostics::{Diagnostic, Span};
use crate::shell::cli::files;
use crate::shell::cli::progress::{Bar, in_parallel};
use crate::shell::cli::session::{Done, Exit, Session};
use crate::tools::verify::{self, Finding, Summary};

/// Test every translation on generated programs
#[derive(Args)]
#[command(after_help = "Example:
  adres fuzz --seed 1 --count 1000 --keep found")]
pub struct Fuzz {
    /// The seed of the first program; each of the others has the next
    #[arg(long, value_name = "N", default_value = "1")]
    seed: u64,

    /// How many programs to generate
    #[arg(long, value_name = "N", default_value = "100")]
    count: NonZero<u64>,

    /// Reduce each program that shows a fault, and write it to DIR/seed-N.fixture
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,

    /// How many programs to work on at once; by default one for each processor
    #[arg(long, value_name = "N")]
    jobs: Option<NonZero<u8>>,

    /// Generate loops along sequences, and take them only to the machines at -O2
    #[arg(long)]
    walks: bool,

    /// Only print the program that has this seed
    #[arg(long, value_name = "SEED", conflicts_with_all = ["seed", "count", "keep", "jobs"])]
    show: Option<u64>,
}

pub fn fuzz(arguments: &Fuzz, session: &mut Session) -> Done {
    if let Some(seed) = arguments.show {
        let program =
            if arguments.walks { verify::generated_walks } else { verify::generated_program };
        return session.print(&program(seed).text);
    }
    let examine = if arguments.walks { verify::examine_walks } else { verify::examine };
    session.start(format!("testing generated programs from seed {}", arguments.seed));
    let bar = Bar::new("programs", arguments.count.get());
    if let Some(folder) = &arguments.keep {
        fs::create_dir_all(folder).map_err(|error| files::cannot("create", folder, &error))?;
    }
    let jobs = arguments.jobs.map(|jobs| jobs.get().into());
    let seeds = (0..arguments.count.get()).map(|n| arguments.seed.wrapping_add(n));
    let mut summary = Summary::default();
    if let Some(object) = &mut session.json {
        object["findings"] = json!([]);
    }
    let take = |(seed, examination): (u64, Result<_, Diagnostic>)| {
        let examination = examination.map_err(|error| {
            let error = Diagnostic { span: Span::NONE, related: Vec::new(), ..error };
            error.with_note(format!("this is a fault of adres, in generating program {seed}"))
        })?;
        summary.add(&examination);
        bar.advance();
        if let Some(finding) = &examination.finding {
            keep(finding, arguments)?;
            if let failure @ Err(_) = bar.aside(|| report(finding, session)) {
                return Err(Exit::difference(failure));
            }
        }
        Ok(())
    };
    in_parallel(seeds, jobs, |seed| (seed, examine(seed)), take)?;
    drop(bar);
    let shown = session.answer(&summary, |object| summary.describe(object));
    if summary.tallies.values().any(|tally| tally.differed > 0) {
        Err(Exit::difference(shown))
    } else if summary.tallies.values().all(|tally| tally.agreed == 0) {
        Err(Diagnostic::error(Span::NONE, "nothing was decided").into())
    } else {
        shown
    }
}

fn report(finding: &Finding, session: &mut Session) -> Done {
    let Finding { seed, difference, route, .. } = finding;
    let (culprit, route) = (difference.culprit, &route.arguments);
    if session.json.is_some() {
        session.list("findings", json!({ "seed": seed, "route": route, "pass": culprit.name() }));
    } else {
        writeln!(io::stdout(), "seed {seed}, --to {route}: {culprit} departs from the source")?;
    }
    Ok(())
}

fn keep(finding: &Finding, arguments: &Fuzz) -> Done {
    arguments.keep.iter().try_for_each(|folder| {
        files::write(&folder.join(format!("seed-{}.fixture", finding.seed)), &finding.fixture())
    })
}
