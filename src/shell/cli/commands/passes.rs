//! `adres passes`.

use clap::Args;
use serde_json::json;

use crate::address::program::Style;
use crate::pipeline::{Pipeline, Target};
use crate::shell::cli::options::{Effort, all_targets, one_of};
use crate::shell::cli::session::{Done, Session};
use crate::shell::cli::translation::warn_of_idle_level;

/// List the passes of a translation, in order
#[derive(Args)]
#[command(after_help = "Examples:
  adres passes --to three-address
  adres passes --to kiev -O2 --json")]
pub struct Passes {
    /// The style or machine to translate to
    #[arg(long, value_name = "TARGET", default_value = "ural", value_parser = one_of(all_targets()))]
    to: Target,

    #[command(flatten)]
    effort: Effort,
}

pub fn passes(arguments: &Passes, session: &mut Session) -> Done {
    warn_of_idle_level(arguments.to, &arguments.effort, session);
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
