//! What `adres check` says, as the protocol spells it.

use serde_json::{Value, json};

use super::Workspace;
use super::document::{Document, location_in, touches};
use crate::address::program::DeclarationKind;
use crate::base::diagnostics::{Diagnostic, Severity, Sources, Span};

pub fn of(document: &Document, workspace: &impl Workspace) -> Value {
    let (sources, found) = workspace.check(&document.origin, &document.page.text);
    let report = Report { document, sources, workspace };
    found.iter().map(|diagnostic| report.diagnostic(diagnostic)).collect()
}

/// The messages of the errors that a document would have with this text.
pub fn errors(document: &Document, text: &str, workspace: &impl Workspace) -> Vec<String> {
    let found = workspace.check(&document.origin, text).1.into_iter();
    found.filter(|each| each.severity == Severity::Error).map(|error| error.message).collect()
}

struct Report<'a, W> {
    document: &'a Document,
    sources: Sources,
    workspace: &'a W,
}

impl<W: Workspace> Report<'_, W> {
    fn diagnostic(&self, diagnostic: &Diagnostic) -> Value {
        let Diagnostic { severity, message, span, related, notes, help } = diagnostic;
        let mut places = Vec::new();
        let mut lines = vec![message.clone()];
        let shown_at = self.own(*span).unwrap_or_else(|| {
            let Some(place) = self.sources.locate(*span) else { return Span::NONE };
            lines[0] = format!("{}:{}:{}: {message}", place.file, place.line, place.column);
            places.push((*span, message));
            self.use_of(place.file)
        });
        places.extend(related.iter().map(|(span, reason)| (*span, reason)));
        lines.extend(notes.iter().map(|note| format!("note: {note}")));
        lines.extend(help.iter().map(|help| format!("help: {help}")));
        let related = places.into_iter().filter_map(|(span, reason)| {
            Some(json!({ "location": self.location(span)?, "message": reason }))
        });
        json!({
            "range": self.document.range(shown_at),
            "severity": match severity {
                Severity::Error => 1,
                Severity::Warning => 2,
                Severity::Remark => 3,
            },
            "source": "adres",
            "message": lines.join("\n"),
            "relatedInformation": related.collect::<Value>(),
        })
    }

    /// Where a span lies in the document, unless it lies elsewhere.
    fn own(&self, span: Span) -> Option<Span> {
        let text = self.sources.files().first()?.span;
        let within = |offset: u32| offset.saturating_sub(text.start);
        touches(text, span.start).then(|| Span { start: within(span.start), end: within(span.end) })
    }

    fn location(&self, span: Span) -> Option<Value> {
        match self.own(span) {
            Some(span) => Some(self.document.location(span)),
            None => location_in(&self.sources, span, self.document.page.unit, self.workspace),
        }
    }

    /// The `use` that names a file, or else the first one, through which it may be reached.
    fn use_of(&self, file: &str) -> Span {
        let declarations = self.document.draft().program.header.declarations.iter();
        let uses = declarations.filter_map(|declaration| match &declaration.kind {
            DeclarationKind::Use { library, is_file } => {
                let is_named = file.ends_with(&format!("/{}", library.replace('\\', "/")));
                Some((!is_named, !is_file, declaration.span))
            }
            _ => None,
        });
        uses.min().map_or(Span::NONE, |(.., span)| span)
    }
}
