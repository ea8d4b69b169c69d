//! `adres passes`.

use std::io::{self, Write};

use super::arguments::Passes;
use super::idle;
use super::session::{Done, Session};
use super::target::Target;
use crate::program::Style;

pub fn list_passes(arguments: &Passes, session: &mut Session) -> Done {
    session.report(idle::level(arguments.to, &arguments.effort).as_slice());
    let mut stdout = io::stdout().lock();
    // Only a narrower style has a way to go to the free one.
    let from =
        if arguments.to == Target::Style(Style::Free) { Style::OneAddress } else { Style::Free };
    for stage in arguments.to.pipeline(from, &arguments.effort) {
        let reached = stage.reaches.map(|style| format!("  [{style}]")).unwrap_or_default();
        writeln!(stdout, "{:<24}{}{reached}", stage.pass.name, stage.pass.summary)?;
    }
    if let Target::Machine(machine) = arguments.to {
        writeln!(
            stdout,
            "{:<24}chooses representations, selects instructions and allocates memory",
            machine.name()
        )?;
    }
    Ok(())
}
