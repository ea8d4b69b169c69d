//! `adres passes`.

use serde_json::json;

use super::arguments::Passes;
use super::idle;
use super::session::{Done, Session};
use super::target::Target;
use crate::address::program::Style;
use crate::pipeline::Coder;

pub fn list_passes(arguments: &Passes, session: &mut Session) -> Done {
    session.report(idle::level(arguments.to, &arguments.effort).as_slice());
    // Only a narrower style has a way to go to the free one.
    let from =
        if arguments.to == Target::Style(Style::Free) { Style::OneAddress } else { Style::Free };
    let stages = arguments.to.pipeline(from, &arguments.effort);
    let passes = stages.iter().map(|stage| (stage.pass.name, stage.pass.summary, stage.reaches));
    let coder = arguments.to.coder().map(|coder| (coder.name(), summary(coder), None));
    let mut passes = passes.chain(coder);
    if let Some(object) = &mut session.json {
        let describe = |(name, summary, reaches): (_, _, Option<Style>)| json!({ "name": name, "summary": summary, "reaches": reaches.map(Style::name) });
        object["passes"] = passes.map(describe).collect();
        return Ok(());
    }
    passes.try_for_each(|(name, summary, reaches)| {
        let reached = reaches.map(|style| format!("  [{style}]")).unwrap_or_default();
        session.print(&format!("{name:<24}{summary}{reached}\n"))
    })
}

fn summary(coder: Coder) -> &'static str {
    match coder {
        Coder::Machine(_) => "chooses representations, selects instructions and allocates memory",
        Coder::Addressless(system) => system.summary(),
    }
}
