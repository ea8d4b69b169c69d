//! `adres explore`.

mod serve;
mod worker;

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;

use self::serve::{Serve, no_passes};
use crate::address::syntax::Spelling;
use crate::passes::Optimisation;
use crate::passes::code::Reals;
use crate::pipeline::{Language, Target};
use crate::shell::cli::files;
use crate::shell::cli::load::load;
use crate::shell::cli::options::{Effort, all_reals, all_targets, one_of};
use crate::shell::cli::session::{Done, Exit, Session};
use crate::shell::cli::source::Source;
use crate::shell::cli::translation::warn_of_idle_level;
use crate::tools::check::first_file_warnings;
use crate::tools::explore::{self, Options};

/// Write a page that shows a translation pass by pass, and steps through a run
#[derive(Args)]
#[command(after_help = "Examples:
  adres explore gauss.adr -o gauss.html
  adres explore gauss.adr --to free -o derivation.html
  adres explore --serve")]
#[command(mut_arg("optimisation", |level| level.default_value("2")))]
#[command(mut_arg("rom", |rom| rom.hide(true)))]
#[command(mut_arg("file", |file| file.required(false).required_unless_present("serve")))]
#[command(mut_arg("others", |others| others.conflicts_with("serve")))]
pub struct Explore {
    #[command(flatten)]
    source: Option<Source>,

    /// Write the page to this file; needed unless standard output is redirected
    #[arg(short, long, value_name = "PAGE")]
    output: Option<PathBuf>,

    /// The style or machine whose passes are listed
    #[arg(long, value_name = "TARGET", default_value = "ural", value_parser = one_of(all_targets()))]
    to: Target,

    #[command(flatten)]
    effort: Effort,

    /// How a machine holds reals
    #[arg(long, value_name = "FORM", default_value = "float", value_parser = one_of(all_reals()))]
    reals: Reals,

    /// Show the program after each pass in the ASCII spelling
    #[arg(long)]
    ascii: bool,

    /// Cut the program's run after this many steps
    #[arg(long, value_name = "N", default_value_t = Options::MOST_STEPS)]
    limit: u64,

    #[command(flatten)]
    server: Serve,
}

pub fn explore(arguments: &Explore, session: &mut Session) -> Done {
    let Explore { source, server, effort, .. } = arguments;
    match source {
        _ if server.worker => serve::work(server, |chosen| arguments.options(chosen)),
        Some(source) if !server.serve => write_page(source, arguments, session),
        _ => serve::serve(server, source.as_ref(), effort.optimisation, session),
    }
}

/// A wrong program gets its page too, and the command then fails as `translate` would.
fn write_page(source: &Source, arguments: &Explore, session: &mut Session) -> Done {
    let output = arguments.output.as_deref().unwrap_or("-".as_ref());
    let language = source.language();
    if language.is_code() || !source.rom.is_empty() {
        return Err(no_passes());
    }
    if arguments.output.is_none() && io::stdout().is_terminal() {
        let help = "add `-o PAGE.html` and open that in a browser, or add `--serve`";
        return Err(Exit::call_with_help("a terminal cannot show the page", help));
    }
    session.start(format!("exploring {}", source.file.display()));
    warn_of_idle_level(arguments.to, &arguments.effort, session);
    let (program, errors) = match load(source, session).and_then(|it| Ok(it.into_program()?)) {
        Ok(Some(program)) => (Some(program), Vec::new()),
        Ok(None) => return Err(no_passes()),
        Err(Exit::Program(errors)) => (None, errors),
        Err(other) => return Err(other),
    };
    source.spare(output, "page")?;
    let mut diagnostics = errors.clone();
    if language == Language::Address && program.is_some() {
        diagnostics.extend(first_file_warnings(&session.sources));
    }
    let input = source.read_input(session)?;
    let options = Options { input, language, ..arguments.options(None) };
    let data =
        explore::describe(program.as_ref(), &diagnostics, &session.sources, &options, &|| false);
    files::write(output, &explore::page(&data, None))?;
    program.map(drop).ok_or(Exit::Program(errors))
}

impl Explore {
    /// All but the input, which is in a file. The editor may choose another `-O`.
    fn options(&self, chosen: Option<Optimisation>) -> Options {
        let optimisation = chosen.unwrap_or(self.effort.optimisation);
        let effort = Effort { optimisation, passes: self.effort.passes.clone(), ..self.effort };
        Options {
            goal: self.to,
            settings: effort.settings(),
            language: Language::Address,
            reals: self.reals,
            spelling: if self.ascii { Spelling::Ascii } else { Spelling::Book },
            input: None,
            most_steps: self.limit,
        }
    }
}
