//! Diagnostics as JSON, for tools.

use serde_json::{Value, json};

use super::{Diagnostic, Severity, Sources, Span};

impl Diagnostic {
    /// One object, with every key present.
    pub fn to_json(&self, sources: &Sources) -> Value {
        let mut object = placed(&self.message, self.span, sources);
        object["severity"] = json!(match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Remark => "remark",
        });
        let related = self.related.iter().map(|(span, reason)| placed(reason, *span, sources));
        object["related"] = related.collect();
        object["notes"] = json!(self.notes);
        object["help"] = json!(self.help);
        object
    }
}

fn placed(message: &str, span: Span, sources: &Sources) -> Value {
    let start = sources.locate(span);
    let end = start.and(sources.locate(Span { start: span.end.max(span.start), ..span }));
    json!({
        "message": message,
        "file": start.map(|start| start.file),
        "line": start.map(|start| start.line),
        "column": start.map(|start| start.column),
        "end_line": end.map(|end| end.line),
        "end_column": end.map(|end| end.column),
    })
}
