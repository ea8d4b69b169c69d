//! `adres simpoliz`: the autocoder, and the Setun's own devices.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};

use crate::base::console::{Console, Failure, Outcome};
use crate::base::text::Content;
use crate::base::transcript::Transcript;
use crate::languages::simpoliz::{self, Simpoliz};
use crate::languages::{Companion, System};
use crate::pipeline::Language;
use crate::shell::cli::console::Watch;
use crate::shell::cli::load::{blame_call, check_input};
use crate::shell::cli::session::{Done, Exit, Session};
use crate::shell::cli::source::Source;

/// Work with SIMPOLIZ 64, the reverse-Polish language of the ternary Setun (1965)
#[derive(Subcommand)]
#[command(after_help = "Example:
  adres simpoliz asm roots.simpoliz --listing")]
pub enum Command {
    /// Turn a source into an image of ternary syllables, with the table of identifiers
    #[command(after_help = "Examples:
  adres simpoliz asm roots.simpoliz -o roots.inpoliz
  adres simpoliz asm roots.simpoliz --listing")]
    Asm {
        #[command(flatten)]
        conversion: Conversion,

        /// Show each syllable beside its address and its instruction
        #[arg(long)]
        listing: bool,
    },
    /// Turn an image back into a source
    #[command(after_help = "Example:\n  adres simpoliz disasm roots.inpoliz")]
    Disasm(Conversion),
    /// Run a source or an image, with a punch of its own and a start button
    #[command(after_help = "Example:
  adres simpoliz run roots.simpoliz --input data.tape --punch out.tape --resume 2 --show X")]
    Run(Run),
    /// Show the codes that a text tape stands for, with the register shifts
    #[command(after_help = "Example:\n  adres simpoliz tape data.tape")]
    Tape(Conversion),
}

#[derive(Args)]
pub struct Conversion {
    /// The file to read, or `-` for standard input
    file: PathBuf,

    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    source: Source,

    /// Write what is punched to this file, and not among what is typed
    #[arg(long, value_name = "FILE")]
    punch: Option<PathBuf>,

    /// Go on after the first N stops, as the start button does
    #[arg(long, value_name = "N", default_value = "0")]
    resume: u64,

    /// Print these variables when the run ends
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    show: Vec<String>,

    /// Stop with an error after N syllables
    #[arg(long, value_name = "N")]
    limit: Option<u64>,

    /// Print each syllable and the stack after it to standard error
    #[arg(long)]
    trace: bool,

    /// Print the number of syllables executed to standard error
    #[arg(long)]
    stats: bool,
}

pub fn simpoliz(command: &Command, session: &mut Session) -> Done {
    match command {
        Command::Asm { conversion, listing } => conversion.write(session, |source, session| {
            let program = read(source, session)?;
            Ok(listing.then(|| program.listing()).flatten().unwrap_or_else(|| program.image()))
        }),
        Command::Disasm(conversion) => {
            conversion.write(session, |source, session| Ok(read(source, session)?.disassembly()?))
        }
        Command::Tape(conversion) => conversion.write(session, |source, session| {
            let (text, span) = session.read_as(Content::Input, &source.file)?;
            Ok(simpoliz::punched(&text, span)?)
        }),
        Command::Run(arguments) => run(arguments, session),
    }
}

impl Conversion {
    fn write(
        &self,
        session: &mut Session,
        convert: impl FnOnce(&Source, &mut Session) -> Done<String>,
    ) -> Done {
        let source = Source::of(&self.file);
        let output = self.output.as_deref().unwrap_or(Path::new("-"));
        source.spare(output, "result")?;
        session.start(format!("converting {}", source.file.display()));
        let text = convert(&source, session)?;
        session.deliver(output, &text)
    }
}

fn read(source: &Source, session: &mut Session) -> Done<Simpoliz> {
    Source { from: Some(Language::Companion(System::Simpoliz)), ..source.clone() }
        .check_inputs()?;
    let (text, span) = session.read(&source.file)?;
    let given = source.given(session)?;
    let program = Simpoliz::read(&text, span, &given);
    let program = program.map_err(|errors| blame_call(errors, session))?;
    check_input(&program, source)?;
    session.report(&program.doubts());
    Ok(program)
}

fn run(arguments: &Run, session: &mut Session) -> Done {
    let &Run { ref source, ref punch, limit, trace, stats, .. } = arguments;
    punch.iter().try_for_each(|path| source.spare(path, "punched tape"))?;
    session.start(format!("reading {}", source.file.display()));
    let program = read(source, session)?;
    if let Some(name) = arguments.show.iter().find(|name| !program.declares(name)) {
        return Err(Exit::call(format!("the program has no variable `{name}`")));
    }
    let mut punched = None;
    let ran = Watch { limit, trace, stats }.attend(Some(source), session, |console, _| {
        operate(
            &program,
            arguments,
            punch.as_ref().map(|_| punched.insert(Transcript::default())),
            console,
        )
    });
    // What was punched before a failure is kept, as what was typed is.
    if let Some((path, punched)) = punch.as_ref().zip(punched) {
        session.deliver(path, &punched.parts().0)?;
    }
    ran
}

fn operate(
    program: &Simpoliz,
    arguments: &Run,
    punch: Option<&mut Transcript>,
    console: &mut Console,
) -> Outcome {
    let mut machine = program.machine();
    if let Some(punch) = punch {
        machine.set_punch(punch);
    }
    let mut run = || -> Result<(), Failure> {
        program.operate(&mut machine, arguments.resume, console)?;
        // A legend has begun the results already.
        if !program.holds_input() {
            if !arguments.show.is_empty() && machine.is_inside_line() {
                writeln!(console.output)?;
            }
            console.output.start_results();
        }
        let mut rows = arguments.show.iter().filter_map(|name| machine.describe(name));
        Ok(rows.try_for_each(|row| writeln!(console.output, "{row}"))?)
    };
    let result = run();
    Outcome { statistics: machine.statistics(), result }
}
