//! Runs the commands of a fixture in a folder of their own.

use std::io::{self, Read, Seek, Write};
use std::panic::resume_unwind;
use std::path::Path;
use std::process::Stdio;
use std::{env, fs, process, thread};

use clap::FromArgMatches;
use tempfile::TempDir;

use crate::address::program::Style;
use crate::base::tolerance::agree;
use crate::pipeline::{Language, Pipeline, Target};
use crate::shell::cli::commands::run::Run;
use crate::shell::cli::commands::translate::{Goal, Translate};
use crate::shell::cli::interrupt;
use crate::shell::cli::source::Source;
use crate::targets::Panel;
use crate::tools::fixture::{Command, Fixture, Printed, Step, trimmed};

/// A source that runs for longer than this is not compared with its translation.
const SOURCE_STEPS: u64 = 2_000_000;

/// Far more than a translation of such a source takes, unless it never ends.
const TRANSLATED_STEPS: u64 = 200 * SOURCE_STEPS;

/// The limit for a command that sets none, so that a program that loops fails its fixture.
const COMMAND_STEPS: u64 = 50_000_000;

pub struct Sandbox<'a> {
    /// The parser of a call of adres.
    root: &'a clap::Command,
    folder: TempDir,
}

impl<'a> Sandbox<'a> {
    /// A folder with a copy of the files that lie beside a fixture, other fixtures aside.
    pub fn beside(fixture: &Path, root: &'a clap::Command) -> io::Result<Self> {
        let folder = tempfile::tempdir()?;
        for entry in fs::read_dir(std::path::absolute(fixture)?.with_file_name("."))? {
            let path = entry?.path();
            if path.is_file()
                && path.extension().is_none_or(|ending| ending != "fixture")
                && let Some(name) = path.file_name()
            {
                fs::copy(&path, folder.path().join(name))?;
            }
        }
        Ok(Self { root, folder })
    }

    /// Returns the fixture with what really happened, and the faults that no blessing can excuse.
    pub fn run(&self, fixture: &Fixture) -> io::Result<(Fixture, Vec<String>)> {
        let mut actual = fixture.clone();
        let mut faults = Vec::new();
        let mut last = Command::default();
        for step in &mut actual.steps {
            match step {
                Step::File { name, text } => {
                    let path = self.folder.path().join(name);
                    path.parent().map_or(Ok(()), fs::create_dir_all)?;
                    fs::write(path, text)?;
                }
                Step::Command(command) => {
                    let arguments = split(&command.arguments)?;
                    command.printed = self.bounded(&arguments, &command.stdin)?;
                    if !(0..=3).contains(&command.printed.status) {
                        faults.push(format!("`adres {}` crashed\n", command.arguments));
                    }
                    faults.extend(self.run_before_and_after(&arguments, command)?);
                    faults.extend(self.run_plainly(&arguments, command)?);
                    last = command.clone();
                }
                Step::Also(more) => {
                    let arguments = split(&format!("{} {more}", last.arguments))?;
                    let printed = self.bounded(&arguments, &last.stdin)?;
                    let what = format!("`adres {}`, also with `{more}`,", last.arguments);
                    let is_machine = runs_on_machine(&arguments, self.root);
                    faults.extend(disagreement(&what, &last.printed, &printed, is_machine));
                }
            }
        }
        Ok((actual, faults))
    }

    /// If the command runs a program through the bytecode, runs it again without.
    fn run_plainly(&self, arguments: &[String], command: &Command) -> io::Result<Option<String>> {
        let Some(run) = parse::<Run>("run", arguments, self.root) else { return Ok(None) };
        let from = run.source.language();
        let language = run.via.map_or(from, Target::language);
        if run.plain
            || run.trace
            || !matches!(language, Language::Address | Language::Adpl | Language::Algol)
        {
            return Ok(None);
        }
        let plainly = with_option(arguments, "--plain".to_owned());
        let plain = self.bounded(&plainly, &command.stdin)?;
        let what = format!("`adres {}`, with `--plain`,", command.arguments);
        Ok((plain != command.printed).then(|| format!("{what} differs: it {}", ending(&plain))))
    }

    /// If the command is a translation, runs its source and its result.
    fn run_before_and_after(
        &self,
        arguments: &[String],
        command: &Command,
    ) -> io::Result<Option<String>> {
        let (Some(translate), 0) =
            (parse::<Translate>("translate", arguments, self.root), command.printed.status)
        else {
            return Ok(None);
        };
        let Goal::Target(target) = translate.to else { return Ok(None) };
        let mut run = run_arguments(&translate.source, SOURCE_STEPS);
        run.extend(translate.trace.then(|| "--trace".to_owned()));
        let mut before = self.adres(&run, &command.stdin)?;
        if translate.trace {
            let trace = before.stderr.split_inclusive('\n').filter(|line| line.starts_with("t="));
            before.stdout = trace.chain([before.stdout.as_str()]).collect();
        }
        // A panel changes what an image does, and a fixture that sets one runs the result itself.
        if before.status != 0 || translate.panel.settings() != Panel::default() {
            return Ok(None);
        }
        let options = &translate.translation;
        let steps = Pipeline::new(Style::Free, target, &options.effort.settings()).steps;
        let last = |name| steps.iter().find(|step| step.name() == name);
        let language = match options.stop_after.as_deref() {
            _ if translate.listing => Language::Assembly,
            Some(name) => last(name).map_or(Language::Address, |step| step.language()),
            None => target.language(),
        };
        let from = translate.source.language();
        let was_image = matches!(from, Language::Image(_));
        if language == Language::MinskOne {
            return Ok(None);
        }
        let file = translate.output.unwrap_or_else(|| "-".into());
        let file = if file == Path::new("-") {
            fs::write(self.folder.path().join(".translated"), &command.printed.stdout)?;
            ".translated".into()
        } else {
            file
        };
        let is_image = language != Language::Address;
        let mut inputs = translate.source.inputs;
        // What is generated holds its input, and what is lowered holds its first tape.
        inputs.retain(|input| !is_image && input.reader == 2);
        let result = Source { file, from: Some(language), inputs, ..Source::default() };
        let mut after = self.adres(&run_arguments(&result, TRANSLATED_STEPS), &command.stdin)?;
        // An image without a legend has no results, and gains some when it is read back.
        if was_image && after.stdout.starts_with(&before.stdout) {
            after.stdout.truncate(before.stdout.len());
        }
        let what = format!("the result of `adres {}`", command.arguments);
        Ok(disagreement(&what, &before, &after, is_image || matches!(from, Language::Companion(_))))
    }

    /// Runs a command, and gives up on a run with no limit of its own after [`COMMAND_STEPS`].
    fn bounded(&self, arguments: &[String], stdin: &str) -> io::Result<Printed> {
        let Some(limited) = with_limit(arguments, COMMAND_STEPS, self.root) else {
            return self.adres(arguments, stdin);
        };
        let printed = self.adres(&limited, stdin)?;
        let tells_limit = |text: &String| text.contains(&format!(" {COMMAND_STEPS} steps"));
        if printed.status == 1 && [&printed.stderr, &printed.stdout].into_iter().any(tells_limit) {
            let command = arguments.join(" ");
            return Err(io::Error::other(format!(
                "`adres {command}` does not end in {COMMAND_STEPS} steps; a `--limit` of its own allows more"
            )));
        }
        Ok(printed)
    }

    fn adres(&self, arguments: &[String], stdin: &str) -> io::Result<Printed> {
        let mut input = tempfile::tempfile()?;
        input.write_all(stdin.as_bytes())?;
        input.rewind()?;
        let mut command = process::Command::new(env::current_exe()?);
        let output =
            output_of(command.args(arguments).current_dir(self.folder.path()).stdin(input))?;
        let text = |bytes| trimmed(&String::from_utf8_lossy(bytes).replace("\r\n", "\n"));
        let status = output.status.code().unwrap_or(-1);
        Ok(Printed { stdout: text(&output.stdout), stderr: text(&output.stderr), status })
    }
}

/// As [`process::Command::output`], but a Ctrl-C ends the child.
fn output_of(command: &mut process::Command) -> io::Result<process::Output> {
    fn all(pipe: Option<impl Read>) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        pipe.map_or(Ok(0), |mut pipe| pipe.read_to_end(&mut bytes)).map(|_| bytes)
    }
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let (stdout, stderr) = (child.stdout.take(), child.stderr.take());
    let printed = interrupt::wait_for(|| {
        let stderr = thread::Builder::new().spawn(|| all(stderr))?;
        Ok((all(stdout)?, stderr.join().unwrap_or_else(|panic| resume_unwind(panic))?))
    });
    if printed.is_err() {
        child.kill()?;
    }
    let status = child.wait()?;
    printed.map(|(stdout, stderr)| process::Output { status, stdout, stderr })
}

fn split(arguments: &str) -> io::Result<Vec<String>> {
    shlex::split(arguments)
        .ok_or_else(|| io::Error::other(format!("a quote is left open in `{arguments}`")))
}

/// The arguments of a call, if it is one of this command.
fn parse<T: FromArgMatches>(
    command: &str,
    arguments: &[String],
    root: &clap::Command,
) -> Option<T> {
    let words = std::iter::once("adres").chain(arguments.iter().map(String::as_str));
    T::from_arg_matches(root.clone().try_get_matches_from(words).ok()?.subcommand_matches(command)?)
        .ok()
}

/// The command with a limit, if it is a run that has none.
fn with_limit(arguments: &[String], steps: u64, root: &clap::Command) -> Option<Vec<String>> {
    let run: Run = parse("run", arguments, root)?;
    run.limit.is_none().then(|| with_option(arguments, format!("--limit={steps}")))
}

/// A run with one more option, which stands before any `--`.
fn with_option(arguments: &[String], option: String) -> Vec<String> {
    let after_verb = arguments.iter().position(|word| word == "run").map_or(0, |verb| verb + 1);
    [&arguments[..after_verb], &[option], &arguments[after_verb..]].concat()
}

fn runs_on_machine(arguments: &[String], root: &clap::Command) -> bool {
    parse("run", arguments, root).is_some_and(|run: Run| run.via.is_some_and(Target::is_code))
}

/// The arguments that run a source with its data.
fn run_arguments(source: &Source, limit: u64) -> Vec<String> {
    let Source { file, others, from, set, data, rom, inputs, check_subscripts } = source;
    let mut arguments =
        vec!["run".to_owned(), file.display().to_string(), format!("--limit={limit}")];
    arguments.splice(2..2, others.iter().map(|path| path.display().to_string()));
    arguments.extend(from.map(|from| format!("--from={}", from.names()[0])));
    if *check_subscripts {
        arguments.push("--check-subscripts".to_owned());
    }
    arguments.extend(set.iter().map(|line| format!("--set={line}")));
    arguments.extend(data.iter().map(|path| format!("--data={path}")));
    arguments.extend(rom.iter().map(|path| format!("--rom={}", path.display())));
    arguments.extend(
        inputs.iter().map(|input| format!("--input={}={}", input.reader, input.path.display())),
    );
    arguments
}

fn disagreement(
    what: &str,
    expected: &Printed,
    actual: &Printed,
    is_machine: bool,
) -> Option<String> {
    let same_output = if is_machine {
        agree(&expected.stdout, &actual.stdout)
    } else {
        expected.stdout == actual.stdout
    };
    let Printed { stdout, status, .. } = expected;
    (!same_output || *status != actual.status).then(|| {
        format!("{what} {}where status {status} and this were expected:\n{stdout}", ending(actual))
    })
}

fn ending(Printed { stdout, stderr, status }: &Printed) -> String {
    format!("ends with status {status} and prints\n{stdout}{stderr}")
}

#[cfg(test)]
mod tests {
    use super::{split, with_limit};
    use crate::shell::cli::commands::root;

    #[test]
    fn only_a_run_without_a_limit_gets_one() {
        let limited = |command| Some(with_limit(&split(command).ok()?, 9, &root())?.join(" "));
        assert_eq!(limited("run -- in.adr").as_deref(), Some("run --limit=9 -- in.adr"));
        assert_eq!(limited("run in.adr --limit 5"), None);
        assert_eq!(limited("check run"), None);
    }
}
