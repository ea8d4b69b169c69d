//! `adres check`.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::address::program::Style;
use crate::pipeline::Language;
use crate::shell::cli::load::check_text;
use crate::shell::cli::options::{all_languages, one_of};
use crate::shell::cli::session::{Done, Exit, Session};
use crate::shell::cli::source::Source;

/// Report every error of some programs, and warn of likely slips
#[derive(Args)]
#[command(after_help = "Examples:
  adres check *.adr
  adres check gcd.adr --style restricted")]
pub struct Check {
    /// The programs, or `-` for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The language of the files, where their endings do not tell
    #[arg(long, value_name = "LANGUAGE", value_parser = one_of(all_languages()))]
    from: Option<Language>,

    /// Report what this style does not allow too
    #[arg(long, value_parser = one_of(Style::NAMES))]
    style: Option<Style>,
}

pub fn check(arguments: &Check, session: &mut Session) -> Done {
    session.for_each_file(&arguments.files, |path, session| check_file(path, arguments, session))
}

fn check_file(path: &Path, arguments: &Check, session: &mut Session) -> Done {
    let source = Source { from: arguments.from, ..Source::of(path) };
    if arguments.style.is_some() && source.language() != Language::Address {
        let file = path.display();
        return Err(Exit::call(format!("{file} is not in the Address language, and has no style")));
    }
    check_text(session.read(path)?, &source, arguments.style, session)
}
