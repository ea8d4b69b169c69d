//! What `adres fmt --write` would do to a document.

use serde_json::{Value, json};

use super::document::Document;
use super::{Workspace, diagnostics};
use crate::address::syntax;
use crate::base::diagnostics::Span;
use crate::base::text::BYTE_ORDER_MARK;

/// Null for a document with errors, which stays as it is.
pub fn edits(document: &Document, workspace: &impl Workspace) -> Value {
    let (page, text) = (&document.page, document.text());
    if !diagnostics::errors(document, &page.text, workspace).is_empty() {
        return Value::Null;
    }
    match syntax::format(text, Span::NONE, None) {
        Err(_) => Value::Null,
        Ok(formatted) if formatted == text => json!([]),
        Ok(formatted) => {
            let start = page.text.len() - page.text.trim_start_matches(BYTE_ORDER_MARK).len();
            let new = formatted.replace('\n', page.line_end());
            json!([{ "range": page.range(start..page.text.len()), "newText": new }])
        }
    }
}
