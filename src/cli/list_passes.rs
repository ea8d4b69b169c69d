//! `adres passes`.

use std::io::{self, Write};

use super::arguments::Passes;
use super::session::Done;
use super::target::Target;

pub fn list_passes(arguments: &Passes) -> Done {
    let mut stdout = io::stdout().lock();
    for stage in arguments.to.pipeline(&arguments.effort) {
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
