//! `adres examples`.

use clap::Args;
use serde_json::json;

use crate::shell::cli::options::one_of;
use crate::shell::cli::session::{Done, Session};
use crate::tools::examples::{EXAMPLES, Example};

/// List the example programs, or print one
#[derive(Args)]
#[command(after_help = "Examples:
  adres examples
  adres examples queens | adres run - --set \"n = 8\"")]
pub struct Examples {
    /// The example to print
    #[arg(value_name = "NAME", value_parser = one_of(EXAMPLES.iter().map(|it| (it, it.name))))]
    example: Option<&'static Example>,
}

pub fn examples(arguments: &Examples, session: &mut Session) -> Done {
    match (arguments.example, &mut session.json) {
        (Some(example), _) => session.print(example.text),
        (None, Some(object)) => {
            let describe = |each: &Example| json!({ "name": each.name, "summary": each.summary });
            object["examples"] = EXAMPLES.iter().map(describe).collect();
            Ok(())
        }
        (None, None) => EXAMPLES
            .iter()
            .try_for_each(|each| session.print(&format!("{:<20}{}\n", each.name, each.summary))),
    }
}
