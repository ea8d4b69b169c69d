//! One version of a text that the editor has open.
//!
//! The editor's positions are in the text as it is written. Our offsets and spans are in the
//! normalised text, which is what the reader takes.

use std::cell::OnceCell;

use serde_json::{Value, json};

use super::positions::{Page, Position, Unit};
use super::{Origin, Workspace};
use crate::address::library::{self, Offer};
use crate::address::syntax::{Draft, Mention};
use crate::base::diagnostics::{Sources, Span};
use crate::base::text::{self, Alignment};

pub struct Document {
    pub origin: Origin,
    pub version: Option<i64>,
    pub page: Page,
    normal: OnceCell<(String, Alignment)>,
    draft: OnceCell<Draft>,
}

impl Document {
    pub fn new(origin: Origin, version: Option<i64>, page: Page) -> Self {
        Self { origin, version, page, normal: OnceCell::new(), draft: OnceCell::new() }
    }

    fn normal(&self) -> &(String, Alignment) {
        self.normal.get_or_init(|| {
            let normal = text::normalise(&self.page.text);
            let alignment = Alignment::of(&self.page.text, &normal);
            (normal, alignment)
        })
    }

    pub fn text(&self) -> &str {
        &self.normal().0
    }

    pub fn draft(&self) -> &Draft {
        self.draft.get_or_init(|| Draft::of(self.text()))
    }

    pub fn offset(&self, position: Position) -> u32 {
        let offset = self.normal().1.to_normal(self.page.offset(position));
        self.text().floor_char_boundary(offset) as u32
    }

    pub fn range(&self, span: Span) -> Value {
        let written = |offset: u32| self.normal().1.to_written(offset as usize);
        self.page.range(written(span.start)..written(span.end.max(span.start)))
    }

    pub fn location(&self, span: Span) -> Value {
        json!({ "uri": self.origin.uri, "range": self.range(span) })
    }

    pub fn edit(&self, span: Span, text: &str) -> Value {
        json!({ "range": self.range(span), "newText": text })
    }

    /// The mentions that a cursor is in or just after, the narrowest first.
    pub fn mentions_at(&self, offset: u32) -> impl Iterator<Item = &Mention> {
        self.draft().mentions.iter().rev().filter(move |mention| touches(mention.span, offset))
    }

    /// What the libraries that the document uses have for it, and their texts.
    pub fn offers(&self, workspace: &impl Workspace) -> (Vec<Offer>, Sources) {
        let (mut sources, mut shelf) = (Sources::default(), workspace.shelf(&self.origin));
        (library::offers_to(&self.draft().program, &mut sources, &mut shelf), sources)
    }
}

/// Whether a cursor is in a span or at either end of it.
pub fn touches(span: Span, offset: u32) -> bool {
    (span.start..=span.end).contains(&offset)
}

/// Where a span of some other source lies, if that is a file.
pub fn location_in(
    sources: &Sources,
    span: Span,
    unit: Unit,
    workspace: &impl Workspace,
) -> Option<Value> {
    let file = sources.files().iter().find(|file| touches(file.span, span.start))?;
    let within = |offset: u32| offset.saturating_sub(file.span.start) as usize;
    let range = Page::new(file.text.clone(), unit).range(within(span.start)..within(span.end));
    Some(json!({ "uri": workspace.uri_of(&file.name)?, "range": range }))
}
