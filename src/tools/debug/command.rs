//! The commands: their names, their arguments and their help.

use std::io::Write;

use super::Done;
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::base::text;
use crate::targets::{Address, octal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Step,
    Next,
    Finish,
    Continue,
    Run,
    Back,
    ReverseContinue,
    Restart,
    Break,
    Watch,
    Delete,
    Print,
    Examine,
    Registers,
    Where,
    List,
    Backtrace,
    Info,
    Help,
    Quit,
}

/// A verb, its name followed by its other names, its argument, and what it does.
type Entry = (Verb, &'static [&'static str], &'static str, &'static str);

#[rustfmt::skip]
const VERBS: [Entry; 20] = [
    (Verb::Step, &["step", "s", "stepi", "si"], "[N]", "take N steps: formulas or instructions"),
    (Verb::Next, &["next", "n"], "[N]", "run to the next source line, over calls"),
    (Verb::Finish, &["finish", "fin"], "", "run until the call in hand returns"),
    (Verb::Continue, &["continue", "c", "go"], "", "run to a breakpoint, a watched change or the end"),
    (Verb::Run, &["run", "r"], "", "restart, and continue"),
    (Verb::Back, &["back", "rs", "reverse-step"], "[N]", "undo N steps"),
    (Verb::ReverseContinue, &["reverse-continue", "rc", "reverse"], "", "go back to a breakpoint, a watched change or the start"),
    (Verb::Restart, &["restart", "reset"], "", "go back to the start"),
    (Verb::Break, &["break", "b"], "[PLACE]", "stop at LABEL, LINE, FILE:LINE or *ADDRESS"),
    (Verb::Watch, &["watch", "wa"], "CELL", "stop when a cell changes: 'x, '(a + 2) or *ADDRESS"),
    (Verb::Delete, &["delete", "d", "nobreak"], "[N…]", "remove these breakpoints and watches, or all"),
    (Verb::Print, &["print", "p", "Пч"], "FUNCTION", "evaluate an address function, such as ''a"),
    (Verb::Examine, &["examine", "x", "e", "ex"], "FIRST[-LAST]", "show a machine's cells; addresses are octal"),
    (Verb::Registers, &["registers", "regs"], "", "show the registers, or the → parameters"),
    (Verb::Where, &["where", "w"], "", "show the source line and the next step"),
    (Verb::List, &["list", "l"], "[PLACE]", "show the source around a place"),
    (Verb::Backtrace, &["backtrace", "bt"], "", "show the pending calls"),
    (Verb::Info, &["info", "i", "show"], "[TOPIC]", "show breakpoints, cells, registers, input or output"),
    (Verb::Help, &["help", "h", "?"], "[COMMAND]", "show this list, or a command's other names"),
    (Verb::Quit, &["quit", "q", "exit"], "", "end the session"),
];

#[derive(Clone, Debug)]
pub struct Command {
    pub verb: Verb,
    pub(super) argument: String,
    /// That of the argument.
    pub(super) span: Span,
}

impl Command {
    /// Reads a line, which joins `sources`. A blank line or a comment is no command.
    pub fn read(line: &str, sources: &mut Sources) -> Result<Option<Self>, Diagnostic> {
        let line = text::normalise(line);
        let line = line.trim();
        if line.is_empty() || ["#", "//", ";"].iter().any(|sign| line.starts_with(sign)) {
            return Ok(None);
        }
        let whole = sources.add("<command>", line).span;
        let is_in_word = |next: char| next.is_alphabetic() || "-?".contains(next);
        let end = line.find(|next| !is_in_word(next)).unwrap_or(line.len());
        let (word, argument) = (&line[..end], line[end..].trim_start());
        let &(verb, names, usage, _) = entry(word, whole.part(0..end))?;
        let span = whole.part(line.len() - argument.len()..line.len());
        let command = Self { verb, argument: argument.to_owned(), span };
        match (verb, usage, argument) {
            (Verb::ReverseContinue, _, "continue") | (_, "", "") => Ok(Some(command)),
            (_, "", _) => Err(command.error(format!("`{}` takes no argument", names[0]))),
            (_, _, "") if !usage.starts_with('[') => {
                let error = command.error(format!("`{}` needs an argument", names[0]));
                Err(error.with_help(format!("write `{} {usage}`", names[0])))
            }
            _ => Ok(Some(command)),
        }
    }

    /// Whether an empty line at a terminal gives it again.
    pub fn repeats(&self) -> bool {
        use Verb::{Back, Continue, Next, ReverseContinue, Step};
        matches!(self.verb, Step | Next | Continue | Back | ReverseContinue)
    }

    pub(super) fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span, message)
    }

    pub(super) fn count(&self) -> Result<u64, Diagnostic> {
        let count = if self.argument.is_empty() { Some(1) } else { self.argument.parse().ok() };
        count.filter(|&count| count > 0).ok_or_else(|| self.error("expected a number from 1 up"))
    }

    /// Whether the argument is written as only a machine's address is: `*100` or `0100`.
    pub(super) fn names_address(&self) -> bool {
        let digits = self.argument.strip_prefix('0').unwrap_or_default();
        self.argument.starts_with('*')
            || (!digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit()))
    }

    /// Reads a part of the argument as the address of a cell of the machine, if there is one.
    pub(super) fn address(&self, text: &str, is_machine: bool) -> Result<Address, Diagnostic> {
        if !is_machine {
            let help = "start with `--via ural` or an image; `print` and `info cells` work here";
            return Err(self.error("only a machine has such addresses").with_help(help));
        }
        let digits = text.trim().trim_start_matches('*').trim_start().trim_start_matches("0o");
        octal(digits).ok_or_else(|| self.error("expected an octal address"))
    }

    pub(super) fn help(&self, out: &mut dyn Write) -> Done {
        if self.argument.is_empty() {
            for (_, names, usage, does) in VERBS {
                writeln!(out, "{:<6}{:<22}{does}", names[1], format!("{} {usage}", names[0]))?;
            }
        } else {
            let (_, names, usage, does) = entry(&self.argument, self.span)?;
            let usage = format!("{} {usage}", names[0]);
            writeln!(out, "{}: {does}\nalso: {}", usage.trim_end(), names[1..].join(", "))?;
        }
        Ok(())
    }
}

/// The verb that has this name, or the only one whose first name starts so.
fn entry(word: &str, span: Span) -> Result<&'static Entry, Diagnostic> {
    if let Some(entry) = VERBS.iter().find(|entry| entry.1.contains(&word)) {
        return Ok(entry);
    }
    let error = |message| Diagnostic::error(span, message);
    let starting: Vec<_> = VERBS.iter().filter(|entry| entry.1[0].starts_with(word)).collect();
    match starting[..] {
        _ if word.is_empty() => Err(error("expected a command".to_owned())
            .with_help("`print` evaluates an address function, and `help` lists the commands")),
        [entry] => Ok(entry),
        [] => {
            let typed: String = word.to_lowercase().chars().take(20).collect();
            let names = VERBS.iter().map(|entry| entry.1[0]);
            let closest = names.map(|name| (strsim::osa_distance(name, &typed), name)).min();
            Err(error(format!("there is no command `{word}`")).with_help(match closest {
                Some((..=1, name)) => format!("there is `{name}`"),
                _ => "`help` lists the commands".to_owned(),
            }))
        }
        _ => {
            let names: Vec<_> = starting.iter().map(|entry| entry.1[0]).collect();
            Err(error(format!("`{word}` could be `{}`", names.join("` or `"))))
        }
    }
}
