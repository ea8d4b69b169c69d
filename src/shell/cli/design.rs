//! What is designed from a Ф description: `adres phi design`, and `translate --to verilog`.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};

use super::arguments::{Source, Translate};
use super::load::load;
use super::session::{Done, Exit, Session};
use super::target::Language;
use super::{files, interrupt};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::phi::{Design, Module};
use crate::pipeline::{Description, Loaded};
use crate::targets::Panel;

#[derive(Subcommand)]
pub enum Command {
    /// Report the registers, the function circuits and a microprogram for each block
    #[command(after_help = "Example:\n  adres phi design computer.phi")]
    Design(Report),
}

#[derive(Args)]
pub struct Report {
    /// The description, or `-` for standard input
    file: PathBuf,

    /// More files of algorithms that run together with it
    #[arg(value_name = "MORE")]
    others: Vec<PathBuf>,

    /// Print the results and the diagnostics as one JSON object
    #[arg(long)]
    pub json: bool,
}

pub fn phi(Command::Design(Report { file, others, .. }): &Command, session: &mut Session) -> Done {
    // As in any command, an ending that we do not know says nothing.
    let is_other =
        Language::of(file) != Language::Address || file.extension() == Some("adr".as_ref());
    let from = (!is_other).then_some(Language::Phi);
    let bench = description(
        &Source { file: file.clone(), others: others.clone(), from, ..Source::default() },
        "a design",
        session,
    )?;
    let design = Design::of(&bench.model);
    match &mut session.json {
        Some(object) => object["design"] = design.to_json(),
        None => session.print(&design.to_string())?,
    }
    Ok(())
}

pub fn verilog(arguments: &Translate, output: &Path, session: &mut Session) -> Done<String> {
    let Translate { source, translation, .. } = arguments;
    let has_panel = arguments.panel.settings() != Panel::default() || !source.rom.is_empty();
    if arguments.listing || has_panel || translation.concerns_passes() {
        return Err(Exit::call("Verilog is made by no passes, and has no listing and no panel"));
    }
    if arguments.trace {
        let help =
            "`--bench` adds a test bench, which prints every tick when it is run with `+ticks`";
        return Err(Exit::call_with_help("a Verilog module prints no trace", help));
    }
    let bench = description(source, "Verilog", session)?;
    source.spare(output, "Verilog")?;
    let stem = source.file.file_stem().filter(|_| !files::is_standard_stream(&source.file));
    let module =
        Module::new(&bench.model, &stem.map_or("unit".into(), |stem| stem.to_string_lossy()))?;
    let events: Vec<_> = bench.events().collect::<Result<_, _>>()?;
    if arguments.bench {
        return Ok(module.with_bench(&events));
    }
    if !events.is_empty() {
        let warning = Diagnostic::warning(Span::NONE, "timed changes are no part of a module");
        session.report(&[warning.with_help("`--bench` adds a test bench that makes them")]);
    }
    Ok(module.text())
}

fn description(source: &Source, product: &str, session: &mut Session) -> Done<Box<Description>> {
    let refusal = || {
        let message = format!("{product} is made only from a description in the Ф-language");
        Exit::call_with_help(message, "such a file ends in `.phi`")
    };
    if source.language() != Language::Phi {
        return Err(refusal());
    }
    interrupt::catch(format!("reading {}", source.file.display()), session);
    match load(source, session)? {
        Loaded::Description(bench) => Ok(bench),
        _ => Err(refusal()),
    }
}
