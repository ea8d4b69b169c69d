//! `adres passes`.

use serde_json::json;

use super::arguments::Passes;
use super::idle;
use super::session::{Done, Session};
use super::target::Target;
use crate::address::program::Style;
use crate::pipeline::Pipeline;

pub fn list_passes(arguments: &Passes, session: &mut Session) -> Done {
    session.report(idle::level(arguments.to, &arguments.effort).as_slice());
    // Only a narrower style has a way to go to the free one.
    let from =
        if arguments.to == Target::Style(Style::Free) { Style::OneAddress } else { Style::Free };
    for step in Pipeline::new(from, arguments.to, &arguments.effort.settings()).steps {
        let (name, summary, reaches) =
            (step.name(), step.summary(), step.reaches().map(Style::name));
        if session.json.is_some() {
            session.list("passes", json!({ "name": name, "summary": summary, "reaches": reaches }));
        } else {
            let reached = reaches.map(|style| format!("  [{style}]")).unwrap_or_default();
            session.print(&format!("{name:<24}{summary}{reached}\n"))?;
        }
    }
    Ok(())
}
