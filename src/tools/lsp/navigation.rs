//! Definitions, references and the list of a document's symbols.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::Workspace;
use super::document::{Document, location_in};
use super::scopes::Symbol;
use crate::address::syntax::{Mention, Usage};

/// A name with no definition of its own leads to the compound label around it, or to a library.
pub fn definition(document: &Document, offset: u32, workspace: &impl Workspace) -> Value {
    let own = |mention| Symbol::of(document.draft(), mention).definition();
    let Some(mention) = document.mentions_at(offset).next() else { return Value::Null };
    let compound = document.mentions_at(offset).find(|mention| mention.is_compound());
    let found = compound.and_then(own).or_else(|| own(mention));
    let in_library = || {
        let (offers, sources) = document.offers(workspace);
        let offer = offers.iter().find(|offer| offer.name == mention.text)?;
        location_in(&sources, offer.span, document.page.unit, workspace)
    };
    found.map(|found| document.location(found.span)).or_else(in_library).unwrap_or_default()
}

pub fn references(document: &Document, offset: u32, with_definition: bool) -> Value {
    let Some(mention) = document.mentions_at(offset).next() else { return Value::Null };
    let symbol = Symbol::of(document.draft(), mention);
    // The first send to a plain cell declares nothing.
    let declares = |it: &&Mention| it.usage < Usage::Written || !symbol.binders.is_empty();
    let left_out = symbol.definition().filter(declares).filter(|_| !with_definition);
    let spans = symbol.mentions.iter().map(|mention| mention.span);
    let spans = spans.filter(|&span| left_out.is_none_or(|it| it.span != span));
    spans.map(|span| document.location(span)).collect()
}

/// What the header declares, and the labels.
pub fn symbols(document: &Document) -> Value {
    const FIELD: u8 = 8;
    const FUNCTION: u8 = 12;
    const VARIABLE: u8 = 13;
    const CONSTANT: u8 = 14;
    const ARRAY: u8 = 18;
    let mut listed = FxHashSet::default();
    let symbols = document.draft().mentions.iter().filter_map(|Mention { text, span, usage }| {
        let is_new = *usage <= Usage::Filled && listed.insert(text);
        let kind = match usage {
            Usage::Constant => CONSTANT,
            Usage::Array => ARRAY,
            Usage::PartDeclaration => FIELD,
            Usage::Mark => FUNCTION,
            Usage::Filled if is_new => VARIABLE,
            _ => return None,
        };
        Some(json!({ "name": text, "kind": kind, "location": document.location(*span) }))
    });
    symbols.collect()
}
