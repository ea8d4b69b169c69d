//! The examples at the end of each `--help`, and a wrong call under `--json`.

use std::ffi::OsString;

use clap::Command;

use super::session::Exit;

/// The calls below the heading that a command's help ends with.
pub fn examples_of(command: &Command) -> Vec<String> {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    text.lines().filter_map(|line| line.strip_prefix("  ")).map(str::to_owned).collect()
}

/// Whether a call that cannot be parsed has `--json` among its options.
pub fn asks_for_json(words: impl Iterator<Item = OsString>) -> bool {
    words.take_while(|word| word != "--").any(|word| word == "--json")
}

/// The parser's complaint without its usage lines, and with its tips as the help.
pub fn wrong_call(error: &clap::Error) -> Exit {
    let text = error.to_string();
    let one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let message = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
    match text.lines().find_map(|line| line.trim_start().strip_prefix("tip: ")) {
        Some(tip) => Exit::call_with_help(one_line(message), tip),
        None => Exit::call(one_line(message)),
    }
}

#[cfg(test)]
mod tests {
    use clap::{CommandFactory, Parser};

    use super::examples_of;
    use crate::shell::cli::arguments::Arguments;

    /// The calls of adres in a line for the shell.
    fn calls(line: &str) -> Vec<Vec<String>> {
        let words = shlex::split(line).unwrap_or_else(|| panic!("a quote is open in `{line}`"));
        let parts = words.split(|word| ["|", ">", "<"].contains(&word.as_str()));
        parts
            .filter(|part| part.first().is_some_and(|first| first == "adres"))
            .map(Vec::from)
            .collect()
    }

    #[test]
    fn every_command_has_examples_and_all_of_them_parse() {
        let root = Arguments::command();
        for command in root.get_subcommands().chain([&root]) {
            let name = command.get_name().to_owned();
            let calls: Vec<_> = examples_of(command).iter().flat_map(|line| calls(line)).collect();
            assert!(calls.iter().any(|call| call.contains(&name)), "`{name}` has no example");
            for call in calls {
                let error = Arguments::try_parse_from(&call).err();
                assert!(error.is_none(), "{call:?}: {}", error.unwrap());
            }
        }
    }
}
