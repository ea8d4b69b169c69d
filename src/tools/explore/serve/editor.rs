//! The page with its editor, and the programs that it offers.

use serde_json::json;

use crate::passes::Optimisation;
use crate::tools::examples::EXAMPLES;
use crate::tools::explore::{self, Extra};

const EXTRA: Extra = Extra {
    script: concat!(
        include_str!("typing.js"),
        include_str!("drafts.js"),
        include_str!("asking.js"),
        include_str!("editor.js"),
    ),
    style: include_str!("editor.css"),
};

pub struct Document {
    pub name: String,
    pub text: String,
}

/// The editor opens with the user's own document, if there is one. Its script asks for the data.
pub fn page(own: Option<&Document>, optimisation: Optimisation) -> String {
    let own = own.map(|Document { name, text }| json!({ "name": name, "text": text }));
    let examples = EXAMPLES.iter();
    let examples =
        examples.map(|each| json!({ "name": format!("{}.adr", each.name), "text": each.text }));
    let documents: Vec<_> = own.into_iter().chain(examples).collect();
    let data = json!({
        "files": [],
        "diagnostics": [],
        "translation": null,
        "editor": { "documents": documents, "level": optimisation as u8 },
    });
    explore::page(&data, Some(&EXTRA))
}
