//! `adres test`: the harness for regression fixtures, which `cargo test` uses too.

mod sandbox;

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, Command};
use serde_json::{Value, json};

use self::sandbox::Sandbox;
use crate::shell::cli::progress::{Bar, in_parallel};
use crate::shell::cli::session::{Done, Exit, Session};
use crate::shell::cli::{files, interrupt};
use crate::tools::fixture::Fixture;

/// Run a folder of regression fixtures
#[derive(Args)]
#[command(after_help = "Examples:
  adres test fixtures
  adres test fixtures/passes/lower/lower-loops --bless")]
pub struct Test {
    /// Folders to search for `.fixture` files, or such files
    #[arg(required = true, value_name = "DIR")]
    paths: Vec<PathBuf>,

    /// Rewrite what each fixture expects to what happens now
    #[arg(long)]
    bless: bool,
}

pub fn test(arguments: &Test, root: &Command, session: &mut Session) -> Done {
    session.start("looking for fixtures");
    let mut paths = Vec::new();
    for path in &arguments.paths {
        find_fixtures(path, &mut paths).map_err(|error| files::cannot("read", path, &error))?;
    }
    if paths.is_empty() {
        return Err(Exit::call("found no file that ends in `.fixture`"));
    }
    let verdicts = judge_all(&paths, |path| check(path, arguments.bless, root))?;
    let failed =
        verdicts.iter().filter(|(_, verdict)| matches!(verdict, Verdict::Failed(_))).count();
    let passed = paths.len() - failed;
    let shown = if let Some(object) = &mut session.json {
        object["fixtures"] =
            verdicts.iter().map(|(path, verdict)| describe(path, verdict)).collect();
        (object["passed"], object["failed"]) = (passed.into(), failed.into());
        Ok(())
    } else {
        verdicts
            .iter()
            .try_for_each(|(path, verdict)| print(path, verdict))
            .and_then(|()| writeln!(io::stdout(), "{passed} passed, {failed} failed"))
            .map_err(Exit::from)
    };
    if failed == 0 { shown } else { Err(Exit::difference(shown)) }
}

fn print(path: &Path, verdict: &Verdict) -> io::Result<()> {
    match verdict {
        Verdict::Passed => Ok(()),
        Verdict::Blessed => writeln!(io::stdout(), "blessed {}", path.display()),
        Verdict::Failed(report) => writeln!(io::stdout(), "FAILED {}\n{report}", path.display()),
    }
}

fn describe(path: &Path, verdict: &Verdict) -> Value {
    let (verdict, report) = match verdict {
        Verdict::Passed => ("passed", None),
        Verdict::Blessed => ("blessed", None),
        Verdict::Failed(report) => ("failed", Some(report)),
    };
    json!({ "file": path.display().to_string(), "verdict": verdict, "report": report })
}

fn find_fixtures(path: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    if !fs::metadata(path)?.is_dir() {
        found.push(path.to_owned());
        return Ok(());
    }
    let mut entries = fs::read_dir(path)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        if entry.file_type()?.is_dir() || entry.path().extension().is_some_and(|e| e == "fixture") {
            find_fixtures(&entry.path(), found)?;
        }
    }
    Ok(())
}

/// A Ctrl-C lets each fixture in hand end its command and remove its folder.
fn judge_all(
    paths: &[PathBuf],
    check: impl Fn(&Path) -> io::Result<Verdict> + Sync,
) -> Done<Vec<(&PathBuf, Verdict)>> {
    interrupt::heed();
    let bar = Bar::new("fixtures", paths.len() as u64);
    let judge = |(index, path): (usize, &PathBuf)| {
        let verdict = check(path).unwrap_or_else(|error| Verdict::Failed(format!("{error}\n")));
        (index, Some(verdict).filter(|_| !interrupt::is_requested()).inspect(|_| bar.advance()))
    };
    let queue = paths.iter().enumerate().take_while(|_| !interrupt::is_requested());
    let mut verdicts = BTreeMap::new();
    in_parallel(queue, None, judge, |(index, verdict)| -> Done {
        verdicts.insert(index, (&paths[index], verdict));
        Ok(())
    })?;
    if !interrupt::is_requested() {
        return Ok(verdicts.into_values().filter_map(|(path, it)| Some((path, it?))).collect());
    }
    let mut report = interrupt::report("running fixtures");
    report.notes.extend(verdicts.values().filter_map(|(path, verdict)| match verdict {
        None => Some(format!("{} was under way", path.display())),
        Some(Verdict::Passed) => None,
        Some(Verdict::Blessed) => Some(format!("{} was blessed", path.display())),
        Some(Verdict::Failed(_)) => Some(format!("{} had failed", path.display())),
    }));
    Err(Exit::Interrupted(report.into()))
}

enum Verdict {
    Passed,
    Blessed,
    Failed(String),
}

fn check(path: &Path, bless: bool, root: &Command) -> io::Result<Verdict> {
    let text = files::read_plain(path)?;
    let expected = Fixture::read(&text).map_err(io::Error::other)?;
    let (actual, disagreements) = Sandbox::beside(path, root)?.run(&expected)?;
    let mut report = disagreements.concat();
    if actual != expected && !(bless && report.is_empty()) {
        let (expected, actual) = (expected.to_string(), actual.to_string());
        let difference = similar::TextDiff::from_lines(&expected, &actual);
        let _ = write!(report, "{}", difference.unified_diff().header("expected", "actual"));
    }
    if !report.is_empty() {
        return Ok(Verdict::Failed(report));
    }
    if actual == expected {
        return Ok(Verdict::Passed);
    }
    files::replace(path, &actual.to_string())
        .map_err(|error| io::Error::other(files::complaint("write", path, &error)))?;
    Ok(Verdict::Blessed)
}
