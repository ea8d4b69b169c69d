//! `adres debug`: the terminal, or the script on standard input.

use std::io::{self, BufRead, IsTerminal, Write};
use std::path::PathBuf;
use std::{env, fs};

use clap::Args;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::address::program::Program;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::interpreter;
use crate::pipeline::{Artifact, Target};
use crate::shell::cli::files::{self, StandardInput};
use crate::shell::cli::interrupt;
use crate::shell::cli::options::{Panel, Translation, all_targets, one_of};
use crate::shell::cli::session::{Done, Exit, Session};
use crate::shell::cli::source::Source;
use crate::shell::cli::translation::{Launch, Request};
use crate::tools::debug::{
    Command, Debuggee, Debugger, Emulated, Interpreted, Patience, Trouble, Verb,
};

/// The steps that one command of a script may take, since nobody is there to press Ctrl-C.
const SCRIPT_LIMIT: u64 = 10_000_000;

/// Step through a source, a pass dump or a machine image, forwards and back
#[derive(Args)]
#[command(after_help = "Examples:
  adres debug gcd.adr
  adres debug gauss.adr --via ural < commands.txt

In a session, `help` lists the commands.")]
pub struct Debug {
    #[command(flatten)]
    source: Source,

    /// Translate to this style or machine first
    #[arg(long, value_name = "TARGET", value_parser = one_of(all_targets()))]
    via: Option<Target>,

    /// Stop a command after this many steps [default: 10000000 in a script, none at a terminal]
    #[arg(long, value_name = "N")]
    limit: Option<u64>,

    #[command(flatten)]
    translation: Translation,

    #[command(flatten)]
    panel: Panel,
}

pub fn debug(arguments: &Debug, session: &mut Session) -> Done {
    let Debug { source, via, limit, translation, panel } = arguments;
    if source.paths().any(files::is_standard_stream) {
        return Err(Exit::call_with_help("standard input holds the commands", "name a file"));
    }
    let panel = panel.settings();
    let request = Request { source, target: *via, options: translation, panel: &panel };
    let Launch { loaded, header, takes_input } = request.launch(session)?;
    let artifact = loaded.into_artifact()?;
    if let Artifact::Image(image) = &artifact {
        return converse(Emulated::new(image, &panel, header.as_ref())?, "", *limit, session);
    }
    let Some(program) = artifact.into_program()? else {
        let help = "`--via` with the name of its machine makes an image of typed code";
        return Err(Exit::call_with_help(
            "only a program or an image can be stepped through",
            help,
        ));
    };
    let input = if takes_input { source.read_input(session)? } else { None };
    if takes_input && input.is_none() {
        session.report(missing_input(&program).as_slice());
    }
    let program = interpreter::expanded(&program)?;
    let debuggee = Interpreted::new(&program, translation.spelling())?;
    converse(debuggee, &input.unwrap_or_default(), *limit, session)
}

fn missing_input(program: &Program) -> Option<Diagnostic> {
    let warning = Diagnostic::warning(program.first_input()?, "here this finds the input empty");
    Some(warning.with_help("`--input FILE` gives the program an input"))
}

fn converse(
    debuggee: impl Debuggee,
    input: &str,
    limit: Option<u64>,
    session: &mut Session,
) -> Done {
    let is_terminal = io::stdin().is_terminal();
    let limit = limit.or((!is_terminal).then_some(SCRIPT_LIMIT));
    let patience = Patience { limit, interrupted: &interrupt::REQUESTED };
    let mut debugger = Debugger::new(debuggee, input, patience, &session.sources);
    interrupt::heed();
    if is_terminal {
        // Here Ctrl-C only ever calls off a command.
        at_terminal(&mut debugger, session).inspect(|()| interrupt::forget())
    } else {
        from_script(&mut debugger, session)
    }
}

/// How a command went, from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    Done,
    RunFailed,
    Refused,
    Interrupted,
}

fn from_script(debugger: &mut Debugger<impl Debuggee>, session: &mut Session) -> Done {
    let mut worst = Mark::Done;
    for line in StandardInput::new(session.encoding).lines() {
        let mark = match Command::read(&line?, &mut session.sources).transpose() {
            None => continue,
            Some(Ok(Command { verb: Verb::Quit, .. })) => break,
            Some(command) => obey(debugger, command, session)?,
        };
        worst = worst.max(mark);
    }
    match worst {
        Mark::Done => Ok(()),
        Mark::RunFailed => Err(Exit::Program(Vec::new())),
        Mark::Refused => Err(Exit::Call(Vec::new())),
        Mark::Interrupted => Err(Exit::Interrupted(Vec::new())),
    }
}

fn at_terminal(debugger: &mut Debugger<impl Debuggee>, session: &mut Session) -> Done {
    let mut editor = DefaultEditor::new().map_err(io::Error::other)?;
    // A session is none the worse for a history that cannot be read or kept.
    let history = history_file();
    history.iter().for_each(|path| drop(editor.load_history(path)));
    writeln!(io::stdout(), "`help` lists the commands.")?;
    let (mut line, mut last) = ("where".to_owned(), None);
    loop {
        match Command::read(&line, &mut session.sources).transpose().or(last.take().map(Ok)) {
            None => {}
            Some(Ok(Command { verb: Verb::Quit, .. })) => return Ok(()),
            Some(command) => {
                last = command.clone().ok().filter(Command::repeats);
                obey(debugger, command, session)?;
            }
        }
        line = loop {
            match editor.readline("(adres) ") {
                Ok(line) => break line,
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    session.report(&[Diagnostic::error(Span::NONE, "the line is not UTF-8")]);
                }
                Err(ReadlineError::Eof) => return Ok(()),
                Err(error) => return Err(io::Error::other(error).into()),
            }
        };
        interrupt::forget();
        if editor.add_history_entry(line.trim()).is_ok_and(|is_new| is_new) {
            history.iter().for_each(|path| drop(editor.append_history(path)));
        }
    }
}

fn obey(
    debugger: &mut Debugger<impl Debuggee>,
    command: Result<Command, Diagnostic>,
    session: &mut Session,
) -> Done<Mark> {
    let mut out = files::standard_output(false);
    let obeyed = command
        .map_err(Trouble::Command)
        .and_then(|command| debugger.obey(&command, &mut out, &mut session.sources));
    if matches!(obeyed, Err(Trouble::Interrupted)) {
        interrupt::forget();
    }
    out.flush()?;
    let (mark, diagnostic) = match obeyed {
        Ok(()) => return Ok(Mark::Done),
        Err(Trouble::Stream(error)) => return Err(error.into()),
        Err(Trouble::Command(error)) => (Mark::Refused, error),
        Err(Trouble::Run(error)) => (Mark::RunFailed, error),
        Err(Trouble::Interrupted) => {
            (Mark::Interrupted, Diagnostic::remark(Span::NONE, "interrupted"))
        }
    };
    session.report(&[diagnostic]);
    Ok(mark)
}

/// In the user's state folder, if there is one or it can be made.
fn history_file() -> Option<PathBuf> {
    let named =
        |variable| env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    let state = named("XDG_STATE_HOME")
        .or_else(|| named("LOCALAPPDATA"))
        .or_else(|| Some(named("HOME")?.join(".local/state")))?;
    fs::create_dir_all(state.join("adres")).ok()?;
    Some(state.join("adres/debug-history"))
}
