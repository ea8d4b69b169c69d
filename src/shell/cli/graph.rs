//! `adres graph`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::arguments::{Panel, Source, Translation};
use super::load::load;
use super::session::{Done, Exit, Session};
use super::target::Target;
use super::translate::to_target;
use super::{files, idle, interrupt};
use crate::address::program::Style;
use crate::passes::{Level, Optimisation};
use crate::pipeline::{Artifact, Loaded};
use crate::targets;
use crate::tools::drawing::Graph;

#[derive(Args)]
pub struct Draw {
    #[command(flatten)]
    source: Source,

    /// Translate to this style or machine first
    #[arg(long, value_name = "TARGET")]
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

    /// Print the results and the diagnostics as one JSON object
    #[arg(long)]
    pub json: bool,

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
    interrupt::catch(format!("drawing {}", source.file.display()), session);
    let mut loaded = load(source, session)?;
    source.spare(output, "graph")?;
    let reads_back = loaded.is_image();
    let target = arguments.target();
    session.report(&idle::options(&loaded, target, translation));
    if let Some(target) = target {
        let result = to_target(loaded, target, source, translation, &panel, session)
            .map_err(|exit| files::left_unwritten(output, exit))?;
        loaded =
            Loaded::Artifact(result.placed(&source.file.to_string_lossy(), &mut session.sources)?);
    }
    if !reads_back && !loaded.is_image() && panel != targets::Panel::default() {
        return Err(Exit::call("only machine code has a panel"));
    }
    let graph = match loaded {
        Loaded::Description(bench) => Graph::of_description(&bench.model, &session.sources),
        Loaded::Artifact(artifact) => {
            if let Artifact::Image(image) = &artifact {
                image.check(&panel).map_err(Exit::call)?;
            }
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
