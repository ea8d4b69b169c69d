//! What the options of a source say: its language, its inputs and its tables.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};

use super::files;
use super::options::{all_languages, one_of};
use super::session::{Done, Exit, Session};
use crate::base::text::Content;
use crate::languages::{Given, System, TableUse};
use crate::pipeline::Language;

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
    #[arg(long, value_name = "LANGUAGE", value_parser = one_of(all_languages()))]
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

/// The file of an `--input`.
#[derive(Clone)]
pub struct Input {
    /// SIMPOLIZ alone has a reader 1. Its reader 2 is the input of any other language.
    pub reader: u8,
    pub path: PathBuf,
}

impl Input {
    pub fn of(argument: PathBuf) -> Self {
        match argument.to_str().and_then(as_named_file) {
            Some(("1", path)) => Self { reader: 1, path: path.to_owned() },
            Some(("2", path)) => Self { reader: 2, path: path.to_owned() },
            _ => Self { reader: 2, path: argument },
        }
    }
}

impl Source {
    /// A file with no options.
    pub fn of(file: impl Into<PathBuf>) -> Self {
        Self { file: file.into(), ..Self::default() }
    }

    pub fn language(&self) -> Language {
        self.from.unwrap_or_else(|| Language::of(&self.file))
    }

    /// What takes the place of standard input.
    pub fn input(&self) -> Option<&Path> {
        self.tapes(2).next().filter(|_| self.language() != Language::Phi)
    }

    /// The timed changes of a Ф description, whose subprograms still read standard input.
    pub fn stimulus(&self) -> Option<&Path> {
        self.tapes(2).next().filter(|_| self.language() == Language::Phi)
    }

    pub fn read_input(&self, session: &mut Session) -> Done<Option<String>> {
        self.input().map(|path| session.read_input(path)).transpose()
    }

    pub fn first_tape(&self) -> Option<&Path> {
        self.tapes(1).next()
    }

    /// Refuses an input that nothing would read.
    pub fn check_inputs(&self) -> Done {
        let is_phi = |path| self.from.unwrap_or_else(|| Language::of(path)) == Language::Phi;
        if let Some(path) = self.others.iter().find(|it| !is_phi(&self.file) || !is_phi(it)) {
            return Err(Exit::call_with_help(
                format!("unexpected argument `{}`", path.display()),
                "only descriptions in the Ф-language come in several files; data follow `--set`, `--data` or `--input`",
            ));
        }
        if [1, 2].into_iter().any(|reader| self.tapes(reader).count() > 1) {
            return Err(Exit::call("`--input` is given twice for one reader"));
        }
        if self.first_tape().is_some() && self.language() != Language::Companion(System::Simpoliz) {
            return Err(Exit::call("only a SIMPOLIZ program has a reader 1"));
        }
        Ok(())
    }

    /// What the options give a program besides its text.
    pub fn given(&self, session: &mut Session) -> Done<Given> {
        let mut given = Given::default();
        for (_, path) in self.data_files().filter(|file| !holds_table(file)) {
            given.settings.push(session.read(path)?);
        }
        given.settings.extend(self.set.iter().map(|line| session.argument(SET, line)));
        for (usage, path) in self.tables() {
            let usage = usage.map(|(name, columns)| TableUse {
                name: session.argument(DATA, name),
                columns: columns.map(|list| session.argument(DATA, list)),
            });
            given.tables.push((usage, session.read_as(Content::Table, path)?));
        }
        let tape = self.first_tape().map(|path| session.read_as(Content::Input, path));
        given.first_tape = tape.transpose()?;
        Ok(given)
    }

    pub fn tables(&self) -> impl Iterator<Item = DataFile<'_>> {
        self.data_files().filter(holds_table)
    }

    /// The program, and every other file that the call names for reading.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let data = self.data_files().map(|(_, path)| path);
        let texts = [&self.file].into_iter().chain(&self.others).map(PathBuf::as_path);
        let others = self.inputs.iter().map(|input| &input.path).chain(&self.rom);
        texts.chain(data).chain(others.map(PathBuf::as_path))
    }

    /// Refuses to write a `product` over any of those, or over anything else that is read.
    pub fn spare(&self, output: &Path, product: &str) -> Done {
        let Some(file) = files::replaced_by(output) else { return Ok(()) };
        let is_output = |path| files::origin(path).as_ref() == Some(&file);
        let victim = match self.paths().position(is_output) {
            Some(at) if at <= self.others.len() => "its source",
            Some(_) => "its data",
            None => return files::spare(output),
        };
        Err(Exit::call(format!("the {product} would take the place of {victim}")))
    }

    fn data_files(&self) -> impl Iterator<Item = DataFile<'_>> {
        self.data.iter().map(|data| match as_named_file(data) {
            Some((name, path)) => {
                let (path, columns) = without_headings(path);
                (Some((name, columns)), path)
            }
            None => (None, Path::new(data)),
        })
    }

    fn tapes(&self, reader: u8) -> impl Iterator<Item = &Path> {
        self.inputs.iter().filter(move |input| input.reader == reader).map(|input| &*input.path)
    }
}

/// The two sides of `NAME=FILE`, unless the whole is the name of a file.
pub fn as_named_file(argument: &str) -> Option<(&str, &Path)> {
    let (name, path) = argument.split_once('=')?;
    (!name.contains('/') && !Path::new(argument).exists()).then(|| (name, Path::new(path)))
}

/// The two sides of `FILE:HEADINGS`, unless the whole is the name of a file.
fn without_headings(argument: &Path) -> (&Path, Option<&str>) {
    let text = argument.to_str().filter(|_| !argument.exists()).unwrap_or_default();
    for (colon, _) in text.rmatch_indices(':') {
        let file = Path::new(&text[..colon]);
        if file.exists() || files::is_standard_stream(file) {
            return (file, Some(&text[colon + 1..]));
        }
    }
    (argument, None)
}

/// The file of a `--data`, with the name before it and the headings after it.
type DataFile<'a> = (Option<(&'a str, Option<&'a str>)>, &'a Path);

fn holds_table((name, path): &DataFile) -> bool {
    name.is_some() || is_table(path)
}

pub fn is_table(path: &Path) -> bool {
    let ending = path.extension().unwrap_or_default();
    ending.eq_ignore_ascii_case("csv") || ending.eq_ignore_ascii_case("tsv")
}

/// What messages call the text of a `--set`, and the name and the headings in a `--data`.
pub const SET: &str = "--set";
pub const DATA: &str = "--data";
