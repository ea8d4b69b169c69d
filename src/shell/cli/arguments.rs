//! The commands and their options. What is spelled here is a promise to users.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, Parser, Subcommand};

use super::goal::Goal;
use super::source::Input;
use super::target::{Language, Target};
use crate::address::program::Style;
use crate::base::text::Encoding;
use crate::passes::{self, Level, Optimisation, Pass};
use crate::pipeline::Settings;
use crate::targets::{self, Address, Reals, Word};

/// Translates Yushchenko's Address language, style by style, to the machines of its time.
#[derive(Parser)]
#[command(name = "adres", version, max_term_width = 100)]
#[command(after_help = "Examples:
  adres examples gauss > gauss.adr
  adres run gauss.adr
  adres translate gauss.adr --to three-address
  adres run gauss.adr --via ural --stats")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,

    /// When to colour messages
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", num_args = 0..=1, default_missing_value = "always")]
    pub color: ColorChoice,

    /// The encoding of files that do not show theirs, such as windows-1251, koi8-r or cp866
    #[arg(long, global = true, value_name = "NAME")]
    pub encoding: Option<Encoding>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a source, a pass dump or a machine image
    #[command(
        after_help = "Examples:\n  adres run gcd.adr --set \"'a = 1071\"\n  adres run gauss.adr --via ural --stats"
    )]
    Run(Run),
    /// Translate a program to a style or to machine code
    #[command(
        after_help = "Examples:\n  adres translate gauss.adr --to three-address\n  adres translate gauss.adr --to ural -o gauss.ural --dump-dir dumps"
    )]
    Translate(Translate),
    /// Write a page that shows a translation pass by pass, and steps through a run
    #[command(
        after_help = "Examples:\n  adres explore gauss.adr -o gauss.html\n  adres explore gauss.adr --to free -o derivation.html\n  adres explore --serve"
    )]
    Explore(super::explore::Explore),
    /// Step through a source, a pass dump or a machine image, forwards and back
    #[command(after_help = "Examples:
  adres debug gcd.adr
  adres debug gauss.adr --via ural < commands.txt

In a session, `help` lists the commands.")]
    Debug(super::debug::Debug),
    /// Report every error of some programs, and warn of likely slips
    #[command(
        after_help = "Examples:\n  adres check *.adr\n  adres check gcd.adr --style restricted"
    )]
    Check(Check),
    /// Reprint programs in the usual layout, in either spelling or as LaTeX
    #[command(
        name = "fmt",
        after_help = "Examples:\n  adres fmt --book --write *.adr\n  adres fmt --latex gcd.adr > gcd.tex"
    )]
    Format(Format),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    #[command(after_help = "Example, as an editor starts it:\n  adres lsp --stdio")]
    Lsp(super::lsp::Lsp),
    /// List the passes of a translation, in order
    #[command(
        after_help = "Examples:\n  adres passes --to three-address\n  adres passes --to kiev -O2 --json"
    )]
    Passes(Passes),
    /// Test on many data that every pass keeps what a program prints, or that two programs agree
    #[command(
        after_help = "Examples:\n  adres verify gauss.adr --to ural -O2\n  adres verify slow.adr fast.adr --mappings 1000 --seed 7"
    )]
    Verify(super::verify::Verify),
    /// Draw the flow graph of a program, of a stage of its translation, or of machine code
    #[command(
        after_help = "Examples:\n  adres graph gauss.adr -o gauss.svg\n  adres graph gauss.adr --to ural -O2 | dot -Tpdf > gauss.pdf"
    )]
    Graph(super::graph::Draw),
    /// Work with the notations and the addressless machines of Pawlak (1965)
    #[command(
        subcommand,
        after_help = "Example:\n  adres pawlak convert \"((a+b)·c)\" --to postfix"
    )]
    Pawlak(super::pawlak::Command),
    /// Work with SIMPOLIZ 64, the reverse-Polish language of the ternary Setun (1965)
    #[command(subcommand, after_help = "Example:\n  adres simpoliz asm roots.simpoliz --listing")]
    Simpoliz(super::simpoliz::Command),
    /// Work with the Ф-language, which describes hardware (1968)
    #[command(subcommand, after_help = "Example:\n  adres phi design computer.phi")]
    Phi(super::design::Command),
    /// Test every translation on generated programs
    #[command(after_help = "Example:\n  adres fuzz --seed 1 --count 1000 --keep found")]
    Fuzz(super::fuzz::Fuzz),
    /// Run a folder of regression fixtures
    #[command(
        after_help = "Examples:\n  adres test fixtures\n  adres test fixtures/passes/lower/lower-loops --bless"
    )]
    Test(Test),
    /// List the example programs, or print one
    #[command(
        after_help = "Examples:\n  adres examples\n  adres examples queens | adres run - --set \"n = 8\""
    )]
    Examples(super::examples::Examples),
    /// Print the script with which a shell completes commands and options
    #[command(after_help = "Examples:
  adres completions bash > ~/.local/share/bash-completion/completions/adres
  adres completions fish > ~/.config/fish/completions/adres.fish
  adres completions zsh > ~/.zfunc/_adres")]
    Completions(super::completions::Completions),
    /// Print the man page
    #[command(
        after_help = "Examples:\n  adres man | man -l -\n  adres man > ~/.local/share/man/man1/adres.1"
    )]
    Man,
}

impl Command {
    pub fn wants_json(&self) -> bool {
        if let Self::Pawlak(command) = self {
            return command.wants_json();
        }
        if let Self::Simpoliz(command) = self {
            return command.wants_json();
        }
        matches!(
            self,
            Self::Run(Run { json: true, .. })
                | Self::Translate(Translate { json: true, .. })
                | Self::Check(Check { json: true, .. })
                | Self::Format(Format { json: true, .. })
                | Self::Passes(Passes { json: true, .. })
                | Self::Verify(super::verify::Verify { json: true, .. })
                | Self::Fuzz(super::fuzz::Fuzz { json: true, .. })
                | Self::Graph(super::graph::Draw { json: true, .. })
                | Self::Phi(super::design::Command::Design(super::design::Report {
                    json: true,
                    ..
                }))
                | Self::Test(Test { json: true, .. })
                | Self::Examples(super::examples::Examples { json: true, .. })
        )
    }
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub source: Source,

    /// Translate to this style or machine first
    #[arg(long, value_name = "TARGET")]
    pub via: Option<Target>,

    /// Print the number of steps and, for a machine, its words and time
    #[arg(long)]
    pub stats: bool,

    /// Print each step
    #[arg(long)]
    pub trace: bool,

    /// Write the waveforms of a Ф description to this file
    #[arg(long, value_name = "FILE", conflicts_with = "via")]
    pub vcd: Option<PathBuf>,

    /// Interpret every step by its definition, without the faster bytecode
    #[arg(long)]
    pub plain: bool,

    /// Fail after this many steps
    #[arg(long, value_name = "N")]
    pub limit: Option<u64>,

    /// Print the results and the diagnostics as one JSON object
    #[arg(long)]
    pub json: bool,

    #[command(flatten)]
    pub translation: Translation,

    #[command(flatten)]
    pub panel: Panel,
}

#[derive(Args)]
pub struct Translate {
    #[command(flatten)]
    pub source: Source,

    /// The style or machine to translate to, or Verilog for a Ф description
    #[arg(long, value_name = "TARGET")]
    pub to: Goal,

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,

    /// For a machine, give a memory map and each word with its mnemonic and its source line
    #[arg(long)]
    pub listing: bool,

    /// For a Ф description, make a program that prints its trace before its outputs
    #[arg(long)]
    pub trace: bool,

    /// For Verilog, add a test bench that applies the inputs and prints the outputs
    #[arg(long)]
    pub bench: bool,

    /// Print the results and the diagnostics as one JSON object
    #[arg(long)]
    pub json: bool,

    #[command(flatten)]
    pub translation: Translation,

    #[command(flatten)]
    pub panel: Panel,
}

#[derive(Args)]
pub struct Check {
    /// The programs, or `-` for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// The language of the files, where their endings do not tell
    #[arg(long, value_name = "LANGUAGE")]
    pub from: Option<Language>,

    /// Report what this style does not allow too
    #[arg(long, value_parser = style())]
    pub style: Option<Style>,

    /// Print the results and the diagnostics as one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Format {
    /// The programs, or `-` for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Use the ASCII spelling. By default a file keeps the one that it mostly has
    #[arg(long, group = "spelling")]
    pub ascii: bool,

    /// Use the book's spelling
    #[arg(long, group = "spelling")]
    pub book: bool,

    /// Print a LaTeX document
    #[arg(long, group = "spelling", conflicts_with = "action")]
    pub latex: bool,

    /// Show what would change, and exit with status 3 if anything would
    #[arg(long, group = "action")]
    pub check: bool,

    /// Replace the files
    #[arg(long, group = "action")]
    pub write: bool,

    /// Print the results and the diagnostics as one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Passes {
    /// The style or machine to translate to
    #[arg(long, value_name = "TARGET", default_value = "ural")]
    pub to: Target,

    #[command(flatten)]
    pub effort: Effort,

    /// Print the results and the diagnostics as one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Test {
    /// Folders to search for `.fixture` files, or such files
    #[arg(required = true, value_name = "DIR")]
    pub paths: Vec<PathBuf>,

    /// Rewrite what each fixture expects to what happens now
    #[arg(long)]
    pub bless: bool,

    /// Print the results and the diagnostics as one JSON object
    #[arg(long)]
    pub json: bool,
}

/// A program and its data.
#[derive(Args, Clone, Default)]
pub struct Source {
    /// The program, or `-` for standard input
    #[arg(index = 1)]
    pub file: PathBuf,

    /// For a Ф description, more files of algorithms that run together with it
    #[arg(index = 2, value_name = "MORE")]
    pub others: Vec<PathBuf>,

    /// The language of the file, where its ending does not tell
    #[arg(long, value_name = "LANGUAGE")]
    pub from: Option<Language>,

    /// Override a line of the header, as in "n = 5" or "'a = 3, 1, 2"
    #[arg(long, value_name = "LINE", allow_hyphen_values = true)]
    pub set: Vec<String>,

    /// Override the header with a file of such lines, or fill NAME from a CSV table; FILE:p,q takes the columns with those headings
    #[arg(long, value_name = "[NAME=]FILE")]
    pub data: Vec<String>,

    /// Load the read-only memory in this image too
    #[arg(long, value_name = "FILE")]
    pub rom: Vec<PathBuf>,

    /// What 'Read and 'ReadChar take, in place of standard input, or a Ф description's timed changes; 1=FILE is for SIMPOLIZ's reader 1
    #[arg(long = "input", value_name = "[1=]FILE", value_parser = PathBufValueParser::new().map(Input::of))]
    pub inputs: Vec<Input>,

    /// For ALGOL, keep the checks of subscripts in every translation, down to the machines
    #[arg(long)]
    pub check_subscripts: bool,
}

#[derive(Args)]
pub struct Effort {
    /// Equivalent transformations: 0 none, 1 local ones, 2 loop ones too
    #[arg(short = 'O', value_name = "N", default_value = "1", value_parser = optimisation)]
    pub optimisation: Optimisation,

    /// Make just these transformations, in this order
    #[arg(long, value_name = "PASS", value_delimiter = ',', value_parser = transformation(), hide_possible_values = true)]
    pub passes: Vec<&'static Pass>,

    /// Lower the level too: from indices to named sequences, or on to numbers
    #[arg(long, value_name = "LEVEL", default_value = "algorithmic")]
    pub level: Level,
}

impl Effort {
    pub fn settings(&self) -> Settings {
        let mut settings = Settings { level: self.level, ..self.optimisation.into() };
        if !self.passes.is_empty() {
            settings.effort =
                passes::Effort { optimisation: Optimisation::None, chosen: self.passes.clone() };
        }
        settings
    }
}

#[derive(Args)]
#[command(next_help_heading = "Translation")]
pub struct Translation {
    #[command(flatten)]
    pub effort: Effort,

    /// How a machine holds reals
    #[arg(long, value_name = "FORM", default_value = "float")]
    pub reals: Reals,

    /// Say at each source line what the transformations did, or why not
    #[arg(long)]
    pub remarks: bool,

    /// Print programs and dumps in the ASCII spelling
    #[arg(long)]
    pub ascii: bool,

    /// End the translation after this pass
    #[arg(long, value_name = "PASS")]
    pub stop_after: Option<String>,

    /// Print the program after these passes, to standard error
    #[arg(long, value_name = "PASS", value_delimiter = ',')]
    pub print_after: Vec<String>,

    /// Print the program after every pass
    #[arg(long)]
    pub print_after_all: bool,

    /// Print the program after every pass that changes it
    #[arg(long)]
    pub print_changed: bool,

    /// Write the program after each pass to DIR/NN-pass-name.adr
    #[arg(long, value_name = "DIR")]
    pub dump_dir: Option<PathBuf>,

    /// Print how long reading, each pass and printing take, to standard error
    #[arg(long)]
    pub time_passes: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Machine panel (addresses and words are octal)")]
pub struct Panel {
    /// Start at this address
    #[arg(long, value_name = "ADDRESS", value_parser = octal::<Address>)]
    pub start: Option<Address>,

    /// End the run when this address is next reached
    #[arg(long, value_name = "ADDRESS", value_parser = octal::<Address>)]
    pub until: Option<Address>,

    /// Put a word into a cell before the run
    #[arg(long, value_name = "ADDRESS=WORD", value_parser = poke)]
    pub poke: Vec<(Address, Word)>,

    /// Print cells after the run
    #[arg(long, value_name = "ADDRESS[-ADDRESS]", value_parser = range)]
    pub dump: Vec<(Address, Address)>,

    /// Show the printer's raw output
    #[arg(long)]
    pub tape: bool,
}

fn style() -> impl TypedValueParser<Value = Style> {
    PossibleValuesParser::new(Style::NAMES.map(|(_, name)| name))
        .try_map(|name| Style::named(&name).ok_or("there is no such style"))
}

fn transformation() -> impl TypedValueParser<Value = &'static Pass> {
    PossibleValuesParser::new(passes::transformations().iter().map(|pass| pass.name)).try_map(
        |name| {
            let known = passes::transformations().into_iter().find(|pass| pass.name == name);
            known.ok_or("there is no such transformation")
        },
    )
}

fn optimisation(text: &str) -> Result<Optimisation, &'static str> {
    match text {
        "0" => Ok(Optimisation::None),
        "1" => Ok(Optimisation::Local),
        "2" => Ok(Optimisation::Loops),
        _ => Err("the levels are 0, 1 and 2"),
    }
}

fn octal<T: TryFrom<u64>>(text: &str) -> Result<T, String> {
    targets::octal(text).ok_or_else(|| format!("`{text}` is not an octal number of this size"))
}

fn poke(text: &str) -> Result<(Address, Word), String> {
    let (address, word) = text.split_once('=').ok_or("write it as ADDRESS=WORD")?;
    Ok((octal(address)?, octal(word)?))
}

fn range(text: &str) -> Result<(Address, Address), String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let (first, last) = (octal(first)?, octal(last)?);
    if first <= last {
        Ok((first, last))
    } else {
        Err("the first address is past the last".to_owned())
    }
}
