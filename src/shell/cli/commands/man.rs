//! `adres man`: one page for all the commands, made of what their `--help` says.

use std::io::{self, Write};

use clap::{Arg, Args, Command};
use roff::{Inline, Roff, bold, italic, roman};

use crate::pipeline::Language;
use crate::shell::cli::session::Done;

/// Print the man page
#[derive(Args)]
#[command(after_help = "Examples:
  adres man | man -l -
  adres man > ~/.local/share/man/man1/adres.1")]
pub struct Man {}

const DESCRIPTION: [&str; 2] = [
    "adres rewrites a program of the Address language (1963), style by style, down to code for the \
     Ural-1, the Kiev and the Minsk-2, and runs that code on emulators. Every stage on the way is a \
     program that can be printed, checked and run.",
    "Results go to standard output, and all else to standard error.",
];

const STATUSES: [(&str, &str); 5] = [
    ("0", "Done."),
    ("1", "The program is wrong or failed at run time, or standard output cannot be written."),
    ("2", "The call is wrong, or a file that it names cannot be read or written."),
    ("3", "verify, fuzz, test or fmt --check found a difference."),
    ("130", "Ctrl-C ended the command, as a shell reports it."),
];

pub fn man(root: Command) -> Done {
    Ok(io::stdout().write_all(page(root).as_bytes())?)
}

fn page(root: Command) -> String {
    let mut root = root.disable_help_subcommand(true);
    root.build();
    let mut page = Page::default();
    page.roff.control("TH", ["ADRES", "1", "\"\"", concat!("adres ", env!("CARGO_PKG_VERSION"))]);
    // A hyphen that the formatter adds would pass for part of an option.
    page.roff.control("nh", []).control("ad", ["l"]);
    page.section("NAME").text([roman(format!("adres - {}", about(&root)))]);
    page.section("SYNOPSIS").text([bold("adres"), roman(" COMMAND [OPTIONS]")]);
    page.section("DESCRIPTION");
    DESCRIPTION.into_iter().for_each(|text| page.paragraph(text));
    page.section("OPTIONS");
    root.get_arguments().for_each(|option| page.item(describe(option)));
    page.section("COMMANDS");
    root.get_subcommands().filter(|each| !each.is_hide_set()).for_each(|each| page.command(each));
    page.section("EXIT STATUS");
    STATUSES.into_iter().for_each(|(status, meaning)| page.term(status, meaning));
    page.section("FILES");
    page.paragraph(
        "A file is told by its ending, or by --from. One with any other ending is taken for the \
         Address language, and - is standard input.",
    );
    for language in Language::ALL {
        page.term(&format!(".{}", language.ending()), &language.description());
    }
    page.section("ENVIRONMENT");
    page.term("NO_COLOR", "Unless it is empty, messages have no colour by default.");
    page.section("EXAMPLES");
    page.examples(&root);
    page.section("SEE ALSO");
    page.paragraph(
        "The manual, in the folder book of the source, has a tutorial and the reference.",
    );
    page.roff.render()
}

/// A term and its meaning.
type Item = (Vec<Inline>, String);

#[derive(Default)]
struct Page<'a> {
    roff: Roff,
    /// The groups of options so far, each with the command under which it is spelled out.
    groups: Vec<(Vec<Item>, &'a str)>,
}

impl<'a> Page<'a> {
    fn section(&mut self, title: &str) -> &mut Roff {
        self.roff.control("SH", [title])
    }

    fn paragraph(&mut self, text: &str) {
        self.roff.control("PP", []).text([roman(text)]);
    }

    fn term(&mut self, term: &str, meaning: &str) {
        self.item((vec![bold(term)], meaning.to_owned()));
    }

    fn item(&mut self, (term, meaning): Item) {
        self.roff.control("TP", []).text(term).text([roman(meaning)]);
    }

    fn command(&mut self, command: &'a Command) {
        let usage = command.clone().render_usage().to_string();
        self.roff.control(
            "SS",
            [usage.trim_start_matches("Usage: ").lines().next().unwrap_or_default()],
        );
        self.paragraph(&sentence(&about(command)));
        let is_own = |option: &&Arg| {
            !option.is_global_set() && !option.is_hide_set() && option.get_id() != "help"
        };
        let mut options: Vec<_> = command.get_arguments().filter(is_own).collect();
        options.sort_by_key(|option| (option.get_help_heading(), !option.is_positional()));
        for group in options.chunk_by(|one, next| one.get_help_heading() == next.get_help_heading())
        {
            self.group(group, command.get_name());
        }
        self.paragraph("Examples:");
        self.examples(command);
    }

    fn group(&mut self, options: &[&Arg], command: &'a str) {
        let items: Vec<_> = options.iter().copied().map(describe).collect();
        if let Some(heading) = options[0].get_help_heading() {
            if let Some((_, earlier)) = self.groups.iter().find(|(known, _)| *known == items) {
                return self.paragraph(&format!("{heading}: as for adres {earlier}."));
            }
            self.paragraph(&format!("{heading}:"));
            self.groups.push((items.clone(), command));
        }
        items.into_iter().for_each(|item| self.item(item));
    }

    fn examples(&mut self, command: &Command) {
        self.roff.control("RS", ["4"]).control("nf", []);
        for example in examples_of(command) {
            self.roff.text([roman(example)]);
        }
        self.roff.control("fi", []).control("RE", []);
    }
}

fn describe(option: &Arg) -> Item {
    let short = option.get_short().map(|short| format!("-{short}"));
    let long = option.get_long().map(|long| format!("--{long}"));
    let mut term = vec![bold(short.into_iter().chain(long).collect::<Vec<_>>().join(", "))];
    let mut meaning = sentence(&option.get_help().map(ToString::to_string).unwrap_or_default());
    if option.get_action().takes_values() {
        let space = if option.is_positional() { "" } else { " " };
        let names = option.get_value_names().unwrap_or_default().join(" ");
        term.extend([roman(space), italic(names)]);
        let values = option.get_possible_values();
        let values = values.iter().filter(|value| !value.is_hide_set());
        let values: Vec<_> = values.map(|value| value.get_name()).collect();
        if !values.is_empty() {
            meaning += &format!(" One of: {}.", values.join(", "));
        }
        if let [default] = option.get_default_values() {
            meaning += &format!(" By default {}.", default.display());
        }
    }
    (term, meaning)
}

/// The calls below the heading that a command's help ends with.
fn examples_of(command: &Command) -> Vec<String> {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    text.lines().filter_map(|line| line.strip_prefix("  ")).map(str::to_owned).collect()
}

fn about(command: &Command) -> String {
    command.get_about().map(ToString::to_string).unwrap_or_default()
}

fn sentence(help: &str) -> String {
    format!("{}.", help.trim_end_matches('.').replace('`', ""))
}

#[cfg(test)]
mod tests {
    use super::{examples_of, page};
    use crate::shell::cli::commands::root;

    #[test]
    fn the_page_has_every_command_option_status_and_ending() {
        let page = page(root()).replace("\\-", "-");
        for command in root().get_subcommands() {
            assert!(page.contains(&format!(".SS \"adres {}", command.get_name())));
            let shown = command.get_arguments().filter(|option| !option.is_hide_set());
            for long in shown.filter_map(|option| option.get_long()) {
                assert!(page.contains(&format!("--{long}\\fR")), "--{long}");
            }
        }
        for term in ["0", "1", "2", "3", ".adr", ".adpl", ".asm", ".ural", ".k41", ".minsk"] {
            assert!(page.contains(&format!(".TP\n\\fB{term}\\fR\n")), "{term}");
        }
    }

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
        let root = root();
        for command in root.get_subcommands().chain([&root]) {
            let name = command.get_name().to_owned();
            let calls: Vec<_> = examples_of(command).iter().flat_map(|line| calls(line)).collect();
            assert!(calls.iter().any(|call| call.contains(&name)), "`{name}` has no example");
            for call in calls {
                let error = root.clone().try_get_matches_from(&call).err();
                assert!(error.is_none(), "{call:?}: {}", error.unwrap());
            }
        }
    }
}
