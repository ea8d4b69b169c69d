//! `adres graph`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use crate::address::program::Style;
use crate::passes::{Level, Optimisation};
use crate::pipeline::{Loaded, Target};
use crate::shell::cli::files;
use crate::shell::cli::load::load;
use crate::shell::cli::options::{Panel, Translation, all_targets, one_of};
use crate::shell::cli::session::{Done, Exit, Session};
use crate::shell::cli::source::Source;
use crate::shell::cli::translation::Request;
use crate::targets;
use crate::tools::drawing::Graph;

/// Draw the flow graph of a program, of a stage of its translation, or of machine code
#[derive(Args)]
#[command(after_help = "Examples:
  adres graph gauss.adr -o gauss.svg
  adres graph gauss.adr --to ural -O2 | dot -Tpdf > gauss.pdf")]
pub struct Draw {
    #[command(flatten)]
    source: Source,

    /// Translate to this style or machine first
    #[arg(long, value_name = "TARGET", value_parser = one_of(all_targets()))]
    to: Option<Target>,

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// What to write; by default SVG if OUT ends in .svg, and else DOT
    #[arg(long, value_name = "FORMAT")]
    format: Option<Format>,

    /// The same as --format svg
    #[arg(long, conflicts_with = "format")]
    svg: bool,

    #[command(flatten)]
    translation: Translation,

    #[command(flatten)]
    panel: Panel,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// text for Graphviz
    Dot,
    /// a picture
    Svg,
}

pub fn graph(arguments: &Draw, session: &mut Session) -> Done {
    let Draw { source, translation, .. } = arguments;
    let output = arguments.output.as_deref().unwrap_or(Path::new("-"));
    let format = arguments.format_for(output)?;
    let panel = arguments.panel.settings();
    session.start(format!("drawing {}", source.file.display()));
    let loaded = load(source, session)?;
    source.spare(output, "graph")?;
    let reads_back = loaded.is_image();
    let request =
        Request { source, target: arguments.target(), options: translation, panel: &panel };
    request.warn_of_idle_options(&loaded, session);
    let loaded =
        request.fulfil(loaded, session).map_err(|exit| files::left_unwritten(output, exit))?;
    if !reads_back && !loaded.is_image() && panel != targets::Panel::default() {
        return Err(Exit::call("only machine code has a panel"));
    }
    let graph = match loaded {
        Loaded::Description(it) => Graph::of_description(&it.model, &session.sources),
        Loaded::Artifact(artifact) => {
            Graph::of(artifact.snapshot(), &panel, &session.sources, translation.spelling())?
        }
    };
    let text = match format {
        Format::Dot => graph.dot(),
        Format::Svg => graph.svg_file(),
    };
    session.deliver(output, &text)
}

impl Draw {
    /// Options that ask for passes imply a target: the farthest, if they name a pass to stop at.
    fn target(&self) -> Option<Target> {
        let Translation { effort, stop_after, .. } = &self.translation;
        let transforms = !effort.passes.is_empty()
            || effort.optimisation == Optimisation::Loops
            || effort.level != Level::default();
        let farthest = stop_after.as_ref().map(|_| Target::Style(Style::OneAddress));
        self.to.or(farthest).or(transforms.then_some(Target::Style(Style::Free)))
    }

    fn format_for(&self, output: &Path) -> Done<Format> {
        let ending = output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match (self.format, ending.as_str()) {
            (Some(format), _) => Ok(format),
            (None, ending) if self.svg || ending == "svg" => Ok(Format::Svg),
            (None, "png" | "pdf" | "jpg" | "jpeg") => Err(Exit::call_with_help(
                format!("`graph` writes DOT or SVG, and not {}", ending.to_uppercase()),
                format!("Graphviz makes that from DOT: `adres graph FILE | dot -T{ending}`"),
            )),
            _ => Ok(Format::Dot),
        }
    }
}
