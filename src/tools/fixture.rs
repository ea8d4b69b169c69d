//! The format of a fixture: a description, then sections that each start with `=== `.

use std::fmt;
use std::path::{Component, Path};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fixture {
    pub description: String,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// `=== file NAME`.
    File { name: String, text: String },
    /// `=== adres ARGUMENTS`.
    Command(Command),
    /// `=== also ARGUMENTS`: the command before, with these too, must print the same.
    Also(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Command {
    pub arguments: String,
    pub stdin: String,
    pub printed: Printed,
}

/// What a command does. Each text that is not empty ends in exactly one line end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Printed {
    pub stdout: String,
    pub stderr: String,
    pub status: i32,
}

/// Blank lines at the end of a section only set it off from the next.
pub fn trimmed(text: &str) -> String {
    match text.trim_end_matches('\n') {
        "" => String::new(),
        text => format!("{text}\n"),
    }
}

impl Fixture {
    pub fn read(text: &str) -> Result<Self, String> {
        let mut sections = vec![(0, "", String::new())];
        for (index, line) in text.trim_start_matches('\u{feff}').lines().enumerate() {
            match (line.strip_prefix("=== "), sections.last_mut()) {
                (None, Some((_, _, body))) => body.extend([unescaped(line), "\n"]),
                (heading, _) => {
                    sections.push((index + 1, heading.unwrap_or_default().trim(), String::new()))
                }
            }
        }
        let mut fixture = Self { description: trimmed(&sections[0].2), steps: Vec::new() };
        for (line, heading, body) in &sections[1..] {
            fixture
                .add(heading, trimmed(body))
                .map_err(|problem| format!("line {line}: {problem}"))?;
        }
        match fixture.last_command() {
            Ok(_) => Ok(fixture),
            Err(_) => Err("a fixture needs a line `=== adres …`".to_owned()),
        }
    }

    fn add(&mut self, heading: &str, body: String) -> Result<(), String> {
        let (kind, rest) =
            heading.split_once(' ').map_or((heading, ""), |(kind, rest)| (kind, rest.trim()));
        let is_inside = !rest.is_empty()
            && Path::new(rest).components().all(|c| matches!(c, Component::Normal(_)));
        match kind {
            "file" if is_inside => {
                self.steps.push(Step::File { name: rest.to_owned(), text: body })
            }
            "file" => return Err("a file needs a name, inside the fixture's folder".to_owned()),
            "adres" => {
                let printed = Printed { stdout: body, ..Printed::default() };
                self.steps.push(Step::Command(Command {
                    arguments: rest.to_owned(),
                    stdin: String::new(),
                    printed,
                }));
            }
            "stdin" => self.last_command()?.stdin = body,
            "stderr" => self.last_command()?.printed.stderr = body,
            "status" | "also" if !body.is_empty() => {
                return Err(format!("`{kind}` takes no lines below it"));
            }
            "status" => {
                self.last_command()?.printed.status =
                    rest.parse().or(Err("a status is a number"))?
            }
            "also" => {
                self.last_command()?;
                self.steps.push(Step::Also(rest.to_owned()));
            }
            _ => return Err(format!("`{kind}` is not file, adres, stdin, stderr, status or also")),
        }
        Ok(())
    }

    fn last_command(&mut self) -> Result<&mut Command, &'static str> {
        let command = self.steps.iter_mut().rev().find_map(|step| match step {
            Step::Command(command) => Some(command),
            _ => None,
        });
        command.ok_or("this section must follow a command")
    }
}

/// A line of text that would look like a heading has one more `\` before it.
fn looks_like_heading(line: &str) -> bool {
    line.trim_start_matches('\\').starts_with("=== ")
}

fn unescaped(line: &str) -> &str {
    line.strip_prefix('\\').filter(|rest| looks_like_heading(rest)).unwrap_or(line)
}

impl fmt::Display for Fixture {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut section = |heading: fmt::Arguments, body: &str| {
            formatter.write_fmt(heading)?;
            body.lines().try_for_each(|line| {
                writeln!(formatter, "{}{line}", if looks_like_heading(line) { "\\" } else { "" })
            })
        };
        section(format_args!(""), &self.description)?;
        for step in &self.steps {
            match step {
                Step::File { name, text } => section(format_args!("\n=== file {name}\n"), text)?,
                Step::Also(arguments) => section(format_args!("=== also {arguments}\n"), "")?,
                Step::Command(Command { arguments, stdin, printed }) => {
                    section(format_args!("\n=== adres {arguments}\n"), &printed.stdout)?;
                    for (name, text) in [("stdin", stdin), ("stderr", &printed.stderr)] {
                        if !text.is_empty() {
                            section(format_args!("=== {name}\n"), text)?;
                        }
                    }
                    if printed.status != 0 {
                        section(format_args!("=== status {}\n", printed.status), "")?;
                    }
                }
            }
        }
        Ok(())
    }
}
