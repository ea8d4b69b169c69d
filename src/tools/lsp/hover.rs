//! Says what the formula or the name under the cursor is.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::Workspace;
use super::document::{Document, touches};
use super::explain::Explainer;
use super::scopes::Symbol;
use crate::address::program::Name;
use crate::address::syntax::Draft;
use crate::base::diagnostics::Span;

pub fn hover(
    document: &Document,
    offset: u32,
    as_markdown: bool,
    workspace: &impl Workspace,
) -> Value {
    let draft = document.draft();
    if draft.comments.iter().any(|comment| comment.contains(&(offset as usize))) {
        return Value::Null;
    }
    let compound = document.mentions_at(offset).find(|mention| mention.is_compound());
    let name = compound.or_else(|| document.mentions_at(offset).next()).map(|mention| {
        let (symbol, offers) = (Symbol::of(draft, mention), document.offers(workspace).0);
        let explainer = Explainer::new(&draft.program, FxHashSet::default());
        (mention.span, explainer.name(&mention.text, &symbol, &offers))
    });
    let (spans, paragraphs): (Vec<_>, Vec<_>) =
        sentence(draft, offset).into_iter().chain(name).unzip();
    let Some(&span) = spans.last() else { return Value::Null };
    let kind = if as_markdown { "markdown" } else { "plaintext" };
    let contents = json!({ "kind": kind, "value": paragraphs.join("\n\n") });
    json!({ "contents": contents, "range": document.range(span) })
}

/// The words for the innermost formula or the declaration at a place, and where that lies.
fn sentence(draft: &Draft, offset: u32) -> Option<(Span, String)> {
    let program = &draft.program;
    let line = *draft.lines.iter().rfind(|&&line| touches(line, offset))?;
    if draft.faulty.iter().any(|&faulty| touches(line, faulty.end)) {
        return None;
    }
    let mut innermost = None;
    program.walk_formulas(&mut |formula| {
        if touches(formula.span, offset) {
            innermost = Some(formula);
        }
    });
    if let Some(formula) = innermost {
        let explainer = Explainer::new(program, parameters_in(draft, formula.span));
        return Some((formula.span, explainer.sentence(formula)));
    }
    if let Some(line) = program.header.assumptions.iter().find(|it| touches(it.span, offset)) {
        let explainer = Explainer::new(program, FxHashSet::default());
        return Some((line.span, explainer.assumption(&line.assumption)));
    }
    // The word that starts a line of the header belongs to its first item.
    let mut declarations = program.header.declarations.iter();
    let declaration =
        declarations.find(|it| offset <= it.span.end && touches(line, it.span.end))?;
    let span = Span { start: declaration.span.start.min(offset), ..declaration.span };
    Some((span, Explainer::new(program, FxHashSet::default()).declaration(&declaration.kind)))
}

/// The names that a `→` binds where a formula stands.
fn parameters_in(draft: &Draft, formula: Span) -> FxHashSet<Name> {
    /// Each takes a walk over the program.
    const MOST: usize = 50;
    let mut unasked = draft.program.bound_names();
    let mentions = draft.mentions.iter().filter(|mention| touches(formula, mention.span.start));
    let bound = mentions.filter_map(|mention| {
        Some((unasked.take(&draft.program.names.find(&mention.text)?)?, mention))
    });
    let bound = bound.take(MOST).filter(|(_, it)| !Symbol::of(draft, it).binders.is_empty());
    bound.map(|(name, _)| name).collect()
}
