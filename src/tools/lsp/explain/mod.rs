//! The language in plain words, for a reader who has never seen it.

mod assumption;
mod expression;
mod formula;
mod header;
mod name;

use std::cell::Cell;

use rustc_hash::FxHashSet;

use crate::address::program::{Expr, Label, Name, Outline, Program};
use crate::address::syntax::{Printer, Spelling};

/// The items of a list that are spelled out.
const LONGEST_LIST: usize = 8;

pub struct Explainer<'a> {
    program: &'a Program,
    /// `None` while the loops do not nest.
    outline: Option<Outline<'a>>,
    /// The names that a `→` binds at the place in question.
    parameters: FxHashSet<Name>,
    constants: FxHashSet<Name>,
    /// Whether `∅` stands for the current element of a loop.
    is_in_next: Cell<bool>,
}

impl<'a> Explainer<'a> {
    pub fn new(program: &'a Program, parameters: FxHashSet<Name>) -> Self {
        let (outline, constants) = (Outline::of(program).ok(), program.header.constants());
        Self { program, outline, parameters, constants, is_in_next: Cell::new(false) }
    }

    fn named(&self, name: Name) -> String {
        code(&self.program.names[name])
    }

    fn label(&self, label: Label) -> String {
        code(&label.text(&self.program.names))
    }

    fn is_label(&self, name: Name) -> bool {
        self.outline.as_ref().is_some_and(|it| it.position(Label::Name(name)).is_some())
    }

    fn quoted(&self, expression: &Expr) -> String {
        code(&Printer::new(&self.program.names, Spelling::Book).show_expression(expression))
    }
}

/// Text as Markdown quotes code. A computed rank has backticks of its own.
fn code(text: &str) -> String {
    if text.contains('`') { format!("``` {text} ```") } else { format!("`{text}`") }
}

/// `a`, `a and b`, `a, b and c`, or the first few and how many more there are.
fn list(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().saturating_sub(LONGEST_LIST);
    let mut items: Vec<_> = items.take(LONGEST_LIST).collect();
    items.extend((more > 0).then(|| format!("{more} more")));
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
