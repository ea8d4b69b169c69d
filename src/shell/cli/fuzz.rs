//! `adres fuzz`.

use std::io::{self, Write};
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Mutex, mpsc};
use std::{fs, thread};

use clap::Args;
use serde_json::{Value, json};

use super::progress::Bar;
use super::session::{Done, Exit, Session};
use super::{files, interrupt};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::passes;
use crate::tools::verify::{self, CAVEAT, Finding, Summary};

#[derive(Args)]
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

    /// Print the results and the diagnostics as one JSON object
    #[arg(long)]
    pub json: bool,
}

pub fn fuzz(arguments: &Fuzz, session: &mut Session) -> Done {
    if let Some(seed) = arguments.show {
        let program =
            if arguments.walks { verify::generated_walks } else { verify::generated_program };
        return session.print(&program(seed).text);
    }
    let examine = if arguments.walks { verify::examine_walks } else { verify::examine };
    interrupt::catch(format!("testing generated programs from seed {}", arguments.seed), session);
    let bar = Bar::new("programs", arguments.count.get());
    if let Some(folder) = &arguments.keep {
        fs::create_dir_all(folder).map_err(|error| files::cannot("create", folder, &error))?;
    }
    let processors = || thread::available_parallelism().map_or(1, usize::from);
    let jobs = arguments.jobs.map_or_else(processors, |jobs| jobs.get().into());
    let seeds = Mutex::new((0..arguments.count.get()).map(|n| arguments.seed.wrapping_add(n)));
    let next_seed = || seeds.lock().ok()?.next();
    let mut summary = Summary::default();
    session.json.iter_mut().for_each(|object| object["findings"] = json!([]));
    thread::scope(|scope| -> Done {
        let (sender, examinations) = mpsc::channel();
        for sender in vec![sender; jobs] {
            let work = move || {
                let mut seeds = std::iter::from_fn(next_seed);
                seeds.all(|seed| sender.send((seed, examine(seed))).is_ok())
            };
            scope.spawn(|| limits::on_deep_stack(work));
        }
        for (seed, examination) in examinations {
            let examination = examination.map_err(|error| {
                let error = Diagnostic { span: Span::NONE, related: Vec::new(), ..error };
                error.with_note(format!("this is a fault of adres, in generating program {seed}"))
            })?;
            summary.add(&examination);
            bar.advance();
            if let Some(finding) = &examination.finding {
                keep(finding, arguments)?;
                if let failure @ Err(_) = bar.aside(|| report(finding, arguments, session)) {
                    return Err(Exit::difference(failure));
                }
            }
        }
        Ok(())
    })?;
    drop(bar);
    let mut shown = Ok(());
    match &mut session.json {
        Some(object) => describe(&summary, object),
        None => shown = print(&summary, &mut io::stdout()).map_err(Exit::from),
    }
    if summary.tallies.values().any(|tally| tally.differed > 0) {
        Err(Exit::difference(shown))
    } else if summary.tallies.values().all(|tally| tally.agreed == 0) {
        Err(Diagnostic::error(Span::NONE, "nothing was decided").into())
    } else {
        shown
    }
}

fn report(finding: &Finding, arguments: &Fuzz, session: &mut Session) -> Done {
    let Finding { seed, difference, route, .. } = finding;
    let (culprit, route) = (difference.culprit, &route.arguments);
    if arguments.json {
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

fn print(summary: &Summary, out: &mut impl Write) -> io::Result<()> {
    for (heading, tally) in &summary.tallies {
        writeln!(out, "{heading}: {tally}")?;
        for (reason, count, first) in reasons(summary, heading) {
            writeln!(out, "  {count}, first seed {first}: {reason}")?;
        }
    }
    writeln!(out, "programs that each transformation changed:")?;
    for (name, count) in changed(summary) {
        writeln!(out, "  {name}: {count}")?;
    }
    writeln!(out, "{CAVEAT}")
}

fn describe(summary: &Summary, object: &mut Value) {
    let reason = |(reason, count, first)| json!({ "reason": reason, "programs": count, "first_seed": first });
    let groups = summary.tallies.iter().map(|(heading, tally)| {
        let reasons: Value = reasons(summary, heading).map(reason).collect();
        json!({ "name": heading, "programs": tally.to_json(), "reasons": reasons })
    });
    object["translations"] = groups.collect();
    object["changed"] = changed(summary).collect();
    object["note"] = CAVEAT.into();
}

/// Why programs of a group were undecided or did not fit, how many, and the first seed.
fn reasons<'a>(summary: &'a Summary, heading: &str) -> impl Iterator<Item = (&'a str, usize, u64)> {
    let own = summary.reasons.iter().filter(move |(key, _)| key.0 == heading);
    own.map(|((_, reason), seeds)| (&**reason, seeds.len(), *seeds.iter().min().unwrap_or(&0)))
}

/// How many programs each transformation changed.
fn changed(summary: &Summary) -> impl Iterator<Item = (&'static str, u64)> {
    let names = passes::transformations().into_iter().map(|pass| pass.name);
    names.map(|name| (name, *summary.fired.get(name).unwrap_or(&0)))
}
