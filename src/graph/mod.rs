//! Flow graphs for people to look at.
//!
//! [`formulas`] and [`instructions`] each list steps in the order of the text. [`blocks`] joins
//! those, [`loops`] finds what repeats, and [`dot`] and [`svg`] write the result.

mod blocks;
mod dot;
mod formulas;
mod instructions;
mod lanes;
mod layout;
mod loops;
mod svg;
#[cfg(test)]
mod tests;

use crate::diagnostics::Sources;
use crate::machines::CodeFlow;
use crate::program::Program;
use crate::syntax::Spelling;

pub struct Graph {
    /// In the order of the text, after the start.
    blocks: Vec<Block>,
    /// In the order of the blocks that they leave.
    edges: Vec<Edge>,
    /// In the order of their first blocks.
    loops: Vec<Loop>,
}

#[derive(Default)]
struct Block {
    rows: Vec<Row>,
    /// Whether it stands for no text: the start, the end, or wherever a computed jump may go.
    is_junction: bool,
}

struct Row {
    kind: RowKind,
    text: String,
    /// In the program's own file, from 1.
    line: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum RowKind {
    Label,
    Comment,
    Formula,
}

#[derive(Clone, Copy)]
struct Edge {
    from: usize,
    to: usize,
    kind: EdgeKind,
    /// At most four letters, and often none.
    caption: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum EdgeKind {
    Plain,
    /// It closes a loop.
    Repeat,
    /// Control comes back from it, and goes on along the block's other edge.
    Call,
    /// Only a run can tell whether it is taken.
    Computed,
}

/// The blocks from `first` to `last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Loop {
    first: usize,
    last: usize,
    /// How many loops lie around it.
    depth: usize,
}

impl Graph {
    /// The graph of a valid program, in any style.
    pub fn spelled(program: &Program, sources: &Sources, spelling: Spelling) -> Self {
        Self::joining(formulas::steps(program, sources, spelling))
    }

    pub fn of_code(code: &CodeFlow) -> Self {
        Self::joining(instructions::steps(code))
    }

    fn joining(steps: Vec<blocks::Step>) -> Self {
        let (blocks, mut edges) = blocks::join(steps);
        let loops = loops::find(blocks.len(), &mut edges);
        Self { blocks, edges, loops }
    }

    /// For Graphviz.
    pub fn dot(&self) -> String {
        dot::Dot(self).to_string()
    }

    /// An element for a page. It has no ids and no style sheet, and is drawn in `currentColor`.
    pub fn svg(&self) -> String {
        svg::Svg::inline(self).to_string()
    }

    /// As [`Self::svg`], with colours of its own for light and dark.
    pub fn svg_file(&self) -> String {
        svg::Svg::standalone(self).to_string()
    }
}

impl Row {
    /// Neither format can hold a control character, so none gets into a row.
    fn new(kind: RowKind, text: &str, line: Option<usize>) -> Self {
        let harmless = |character: char| match character {
            '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
            _ if character.is_control() => char::REPLACEMENT_CHARACTER,
            _ => character,
        };
        let words: Vec<_> = text.split_whitespace().collect();
        Self { kind, text: words.join(" ").chars().map(harmless).collect(), line }
    }

    /// The text in pieces that fit a block, broken at spaces where it has any.
    fn pieces(&self) -> impl Iterator<Item = &str> {
        const WIDEST: usize = 48;
        let mut rest = self.text.as_str();
        std::iter::from_fn(move || {
            let end = match rest.char_indices().nth(WIDEST) {
                Some((limit, _)) => rest[..limit].rfind(' ').unwrap_or(limit),
                None => rest.len(),
            };
            let piece = &rest[..end];
            rest = rest[end..].trim_start();
            (!piece.is_empty()).then_some(piece)
        })
    }
}
