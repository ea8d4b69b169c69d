//! The options that several commands have, and the values that they take.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::address::syntax::Spelling;
use crate::passes::code::Reals;
use crate::passes::{self, Level, Optimisation, Pass};
use crate::pipeline::{LEVELS, Language, Settings, Target};
use crate::targets::{self, Address, Word};

#[derive(Args)]
pub struct Effort {
    /// Equivalent transformations: 0 none, 1 local ones, 2 loop ones too
    #[arg(short = 'O', value_name = "N", default_value = "1", value_parser = optimisation)]
    pub optimisation: Optimisation,

    /// Make just these transformations, in this order
    #[arg(long, value_name = "PASS", value_delimiter = ',', value_parser = transformation(), hide_possible_values = true)]
    pub passes: Vec<&'static Pass>,

    /// Lower the level too: from indices to named sequences, or on to numbers
    #[arg(long, value_name = "LEVEL", default_value = "algorithmic", value_parser = one_of(LEVELS))]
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
    #[arg(long, value_name = "FORM", default_value = "float", value_parser = one_of(all_reals()))]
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

impl Translation {
    pub fn concerns_passes(&self) -> bool {
        self.shows_passes()
            || self.remarks
            || !self.effort.passes.is_empty()
            || self.effort.level != Level::default()
    }

    pub fn shows_passes(&self) -> bool {
        self.stop_after.is_some()
            || self.dump_dir.is_some()
            || self.print_after_all
            || self.print_changed
            || !self.print_after.is_empty()
    }

    pub fn spelling(&self) -> Spelling {
        if self.ascii { Spelling::Ascii } else { Spelling::Book }
    }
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

impl Panel {
    pub fn settings(&self) -> targets::Panel {
        targets::Panel {
            start: self.start,
            until: self.until,
            pokes: self.poke.clone(),
            dumps: self.dump.iter().map(|&(first, last)| first..=last).collect(),
            tape: self.tape,
        }
    }
}

/// Takes one of some values, each by its name.
pub fn one_of<N: Into<PossibleValue>, T: Clone + Send + Sync + 'static>(
    values: impl IntoIterator<Item = (T, N)>,
) -> impl TypedValueParser<Value = T> {
    let known: Vec<_> = values.into_iter().map(|(value, name)| (value, name.into())).collect();
    PossibleValuesParser::new(known.iter().map(|(_, name)| name.clone())).try_map(move |given| {
        let found = known.iter().find(|(_, name)| name.matches(&given, false));
        found.map(|(value, _)| value.clone()).ok_or("there is no such value")
    })
}

pub fn all_targets() -> impl Iterator<Item = (Target, PossibleValue)> {
    Target::ALL.iter().map(|&target| {
        let aliases = if let Target::Machine(machine) = target { machine.aliases() } else { &[] };
        (target, PossibleValue::new(target.name()).aliases(aliases))
    })
}

pub fn all_languages() -> impl Iterator<Item = (Language, PossibleValue)> {
    Language::ALL.iter().map(|&language| {
        let (names, is_hidden) = (language.names(), language == Language::MinskOne);
        (language, PossibleValue::new(names[0]).aliases(&names[1..]).hide(is_hidden))
    })
}

pub fn all_reals() -> [(Reals, PossibleValue); 2] {
    [
        (Reals::Float, PossibleValue::new("float").help("floating point")),
        (Reals::Fixed, PossibleValue::new("fixed").help("the native fractions, below 1")),
    ]
}

fn transformation() -> impl TypedValueParser<Value = &'static Pass> {
    one_of(passes::transformations().into_iter().map(|pass| (pass, pass.name)))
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
