//! `adres examples`.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;

use super::session::{Done, Session};
use crate::tools::examples::{EXAMPLES, Example};

#[derive(Args)]
pub struct Examples {
    /// The example to print
    #[arg(value_name = "NAME", value_parser = example())]
    example: Option<&'static Example>,

    /// Print the results and the diagnostics as one JSON object
    #[arg(long)]
    pub json: bool,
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

fn example() -> impl TypedValueParser<Value = &'static Example> {
    PossibleValuesParser::new(EXAMPLES.iter().map(|example| example.name)).try_map(|name| {
        EXAMPLES.iter().find(|example| example.name == name).ok_or("there is no such example")
    })
}
