//! Flow graphs for people to look at.
//!
//! [`formulas`] and [`instructions`] each list steps in the order of the text. [`blocks`] joins
//! those, [`loops`] finds what repeats, and [`dot`] and [`svg`] write the result. The
//! [`states`] of a Ф description are blocks already.

mod blocks;
mod dot;
mod formulas;
mod instructions;
mod lanes;
mod layout;
mod loops;
mod states;
mod svg;
#[cfg(test)]
mod tests;

use std::fmt;

use crate::address::program::Program;
use crate::address::syntax::Spelling;
use crate::base::diagnostics::{Diagnostic, Sources};
use crate::languages::phi::model::Model;
use crate::pipeline::{Snapshot, assembled};
use crate::targets::Panel;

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
    caption: Caption,
}

#[derive(Clone, Copy)]
enum Caption {
    /// At most four letters, and often none.
    Word(&'static str),
    /// βʲ, the edge to a jump's target number j.
    Beta(usize),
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
    /// The graph of what any step has left. Only an image heeds the panel.
    pub fn of(
        snapshot: Snapshot,
        panel: &Panel,
        sources: &Sources,
        spelling: Spelling,
    ) -> Result<Self, Vec<Diagnostic>> {
        Ok(match snapshot {
            Snapshot::Program(program) => Self::spelled(program, sources, spelling),
            Snapshot::Code(code) if code.selection.is_some() => {
                Self::of(Snapshot::Image(&assembled(code, sources)?), panel, sources, spelling)?
            }
            Snapshot::Code(code) => {
                Self::of_blocks(blocks::join(instructions::typed(code, sources)))
            }
            Snapshot::Listing(image) | Snapshot::Image(image) => {
                Self::of_blocks(blocks::join(instructions::steps(&image.flow(panel)?)))
            }
            Snapshot::Companion(native) => {
                Self::spelled(&native.program.lower()?, sources, spelling)
            }
        })
    }

    /// The graph of a valid program, in any style.
    pub fn spelled(program: &Program, sources: &Sources, spelling: Spelling) -> Self {
        Self::of_blocks(blocks::join(formulas::steps(program, sources, spelling)))
    }

    pub fn of_description(model: &Model, sources: &Sources) -> Self {
        Self::of_blocks(states::blocks(model, sources))
    }

    fn of_blocks((blocks, mut edges): (Vec<Block>, Vec<Edge>)) -> Self {
        let loops = loops::find(blocks.len(), &mut edges);
        Self { blocks, edges, loops }
    }

    /// For Graphviz.
    pub fn dot(&self) -> String {
        dot::Dot(self).to_string()
    }

    /// An element for a page. It has no ids and no style sheet, and is drawn in `currentColor`.
    pub fn svg(&self) -> String {
        svg::Svg::new(self, None).to_string()
    }

    /// As [`Self::svg`], with colours of its own for light and dark.
    pub fn svg_file(&self) -> String {
        // The style sheet has no variables, since some viewers of SVG lack them.
        svg::Svg::new(self, Some(include_str!("file.css"))).to_string()
    }
}

impl fmt::Display for Caption {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
        match self {
            Self::Word(word) => out.write_str(word),
            Self::Beta(number) => {
                let raised = |digit: u8| RAISED[usize::from(digit - b'0')];
                write!(out, "β{}", number.to_string().bytes().map(raised).collect::<String>())
            }
        }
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
