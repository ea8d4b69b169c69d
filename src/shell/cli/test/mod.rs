//! `adres test`: the harness for regression fixtures, which `cargo test` uses too.

mod fixture;
mod sandbox;

use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{fs, thread};

use serde_json::{Value, json};

use self::fixture::Fixture;
use self::sandbox::Sandbox;
use super::arguments::Test;
use super::progress::Bar;
use super::session::{Done, Exit, Session};
use super::{files, interrupt};

pub fn test(arguments: &Test, session: &mut Session) -> Done {
    interrupt::catch("looking for fixtures".to_owned(), session);
    let mut paths = Vec::new();
    for path in &arguments.paths {
        find_fixtures(path, &mut paths).map_err(|error| files::cannot("read", path, &error))?;
    }
    if paths.is_empty() {
        return Err(Exit::call("found no file that ends in `.fixture`"));
    }
    let verdicts = judge_all(&paths, arguments.bless)?;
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
fn judge_all(paths: &[PathBuf], bless: bool) -> Done<Vec<(&PathBuf, Verdict)>> {
    interrupt::heed();
    let bar = Bar::new("fixtures", paths.len() as u64);
    let verdicts = in_parallel(paths, |path| {
        Some(judge(path, bless)).filter(|_| !interrupt::is_requested()).inspect(|_| bar.advance())
    });
    if !interrupt::is_requested() {
        return Ok(verdicts.into_iter().filter_map(|(path, it)| Some((path, it?))).collect());
    }
    let mut report = interrupt::report("running fixtures");
    report.notes.extend(verdicts.iter().filter_map(|(path, verdict)| match verdict {
        None => Some(format!("{} was under way", path.display())),
        Some(Verdict::Passed) => None,
        Some(Verdict::Blessed) => Some(format!("{} was blessed", path.display())),
        Some(Verdict::Failed(_)) => Some(format!("{} had failed", path.display())),
    }));
    Err(Exit::Interrupted(report.into()))
}

/// The verdicts, in the order of the paths. After a Ctrl-C no more are sought.
fn in_parallel<T: Send>(
    paths: &[PathBuf],
    judge: impl Fn(&Path) -> T + Sync,
) -> Vec<(&PathBuf, T)> {
    let queue = Mutex::new(paths.iter().enumerate());
    let take = || queue.lock().ok()?.next().filter(|_| !interrupt::is_requested());
    let work = || {
        std::iter::from_fn(take)
            .map(|(index, path)| (index, (path, judge(path))))
            .collect::<Vec<_>>()
    };
    let mut verdicts: Vec<_> = thread::scope(|scope| {
        let count = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..count).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .flat_map(|w| w.join().unwrap_or_else(|p| std::panic::resume_unwind(p)))
            .collect()
    });
    verdicts.sort_by_key(|(index, _)| *index);
    verdicts.into_iter().map(|(_, verdict)| verdict).collect()
}

enum Verdict {
    Passed,
    Blessed,
    Failed(String),
}

fn judge(path: &Path, bless: bool) -> Verdict {
    check(path, bless).unwrap_or_else(|error| Verdict::Failed(format!("{error}\n")))
}

fn check(path: &Path, bless: bool) -> io::Result<Verdict> {
    let text = files::read_plain(path)?;
    let expected = Fixture::read(&text).map_err(io::Error::other)?;
    let (actual, disagreements) = Sandbox::beside(path)?.run(&expected)?;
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
