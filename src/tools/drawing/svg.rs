//! A graph as a picture. Attributes draw it in one colour, and a style sheet may add others.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter, Write};

use super::lanes::{Route, Side};
use super::layout::{Layout, PADDING, PORT, ROW};
use super::{Edge, EdgeKind, Graph, RowKind};

const FONTS: &str = "ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace";
/// The length of an arrow's head, and the radius of a corner.
const TIP: i64 = 6;
const CORNER: i64 = 4;

pub struct Svg<'a> {
    graph: &'a Graph,
    layout: Layout,
    style: Option<&'static str>,
}

impl<'a> Svg<'a> {
    pub fn new(graph: &'a Graph, style: Option<&'static str>) -> Self {
        Self { graph, layout: Layout::of(graph), style }
    }

    fn loops(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "<g class=\"loops\" fill=\"currentColor\" font-size=\"10\">")?;
        for (number, (each, down)) in (1..).zip(self.graph.loops.iter().zip(&self.layout.loops)) {
            let across = self.layout.across_loop(each.depth);
            let (x, y) = (across.start, down.start);
            let (width, height) = (across.end - x, down.end - y);
            write!(
                out,
                "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"8\" fill-opacity=\".07\" \
                 stroke=\"currentColor\" stroke-opacity=\".3\"/><text y=\"{}\">loop {number}</text>",
                y + 13
            )?;
        }
        writeln!(out, "</g>")
    }

    fn blocks(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "<g class=\"blocks\" fill-opacity=\".04\" stroke=\"currentColor\" stroke-opacity=\".5\">"
        )?;
        for (block, down) in self.graph.blocks.iter().zip(&self.layout.blocks) {
            let (y, width, height) = (down.start, self.layout.block_width, down.end - down.start);
            let radius = if block.is_junction { 13 } else { 3 };
            write!(out, "<rect y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\"/>")?;
        }
        writeln!(out, "</g>")
    }

    fn rows(&self, out: &mut Formatter<'_>, kind: RowKind, attributes: &str) -> fmt::Result {
        write!(out, "<g {attributes} transform=\"translate({PADDING})\">")?;
        for (block, down) in self.graph.blocks.iter().zip(&self.layout.blocks) {
            let pieces = block.rows.iter().flat_map(|row| row.pieces().map(move |p| (row, p)));
            for (index, (row, piece)) in (1..).zip(pieces).filter(|(_, (row, _))| row.kind == kind)
            {
                write!(out, "<text y=\"{}\"", down.start + index * ROW + 1)?;
                if block.is_junction {
                    let middle = self.layout.block_width / 2 - PADDING;
                    write!(out, " x=\"{middle}\" text-anchor=\"middle\"")?;
                }
                row.line.iter().try_for_each(|line| write!(out, " data-line=\"{line}\""))?;
                write!(out, ">{}</text>", escaped(piece))?;
            }
        }
        writeln!(out, "</g>")
    }

    fn edges(&self, out: &mut Formatter<'_>, kind: EdgeKind) -> fmt::Result {
        let mut ink = Ink::default();
        for (edge, &(route, leaves)) in self.graph.edges.iter().zip(&self.layout.edges) {
            match route {
                _ if edge.kind != kind => {}
                Route::Down => ink.down(edge, &self.layout)?,
                Route::Lane(side, lane) => ink.around(edge, leaves, side, lane, &self.layout)?,
                Route::Broken(side) => ink.broken(edge, leaves, side, &self.layout)?,
            }
        }
        let (class, stroke) = match kind {
            _ if ink.lines.is_empty() => return Ok(()),
            EdgeKind::Plain => ("plain", ""),
            EdgeKind::Repeat => ("repeat", " stroke-width=\"2\""),
            EdgeKind::Call => ("call", " stroke-dasharray=\"5 3\""),
            EdgeKind::Computed => ("computed", " stroke-dasharray=\"2 2\""),
        };
        let Ink { lines, tips, words, .. } = ink;
        writeln!(
            out,
            "<g class=\"edges {class}\" fill=\"currentColor\" font-size=\"10\">\
             <path fill=\"none\" stroke=\"currentColor\"{stroke} d=\"{lines}\"/><path d=\"{tips}\"/>{words}</g>"
        )
    }
}

impl Display for Svg<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Layout { across, height, .. } = &self.layout;
        let (left, width) = (across.start, across.end - across.start);
        let blocks = self.graph.blocks.iter().filter(|block| !block.is_junction).count();
        writeln!(
            out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"flow-graph\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"{left} 0 {width} {height}\" fill=\"currentColor\" \
             font-family=\"{FONTS}\" font-size=\"13\" role=\"img\" \
             aria-label=\"Flow graph. Blocks: {blocks}. Loops: {}.\">",
            self.graph.loops.len()
        )?;
        self.style.iter().try_for_each(|style| writeln!(out, "<style>\n{style}</style>"))?;
        self.loops(out)?;
        self.blocks(out)?;
        for kind in [EdgeKind::Plain, EdgeKind::Repeat, EdgeKind::Call, EdgeKind::Computed] {
            self.edges(out, kind)?;
        }
        self.rows(
            out,
            RowKind::Comment,
            "class=\"comments\" font-style=\"italic\" opacity=\".75\"",
        )?;
        self.rows(out, RowKind::Label, "class=\"labels\" font-weight=\"bold\"")?;
        self.rows(out, RowKind::Formula, "class=\"formulas\"")?;
        writeln!(out, "</svg>")
    }
}

/// The edges of one kind. Tips are paths, since a marker needs an id, and two graphs may share a page.
#[derive(Default)]
struct Ink {
    lines: String,
    tips: String,
    words: String,
    /// The blocks whose numbers are written beside them.
    numbered: BTreeSet<(usize, Side)>,
}

impl Ink {
    fn down(&mut self, edge: &Edge, layout: &Layout) -> fmt::Result {
        let x = layout.block_width / 2;
        let (top, bottom) = (layout.blocks[edge.from].end, layout.blocks[edge.to].start);
        write!(self.lines, "M{x} {top}V{}", bottom - TIP)?;
        write!(self.tips, "M{x} {bottom}l-3-{TIP}h6z")?;
        self.word(&edge.caption.to_string(), x + 7, top + 12, Side::Right)
    }

    fn around(
        &mut self,
        edge: &Edge,
        leaves: i64,
        side: Side,
        lane: usize,
        layout: &Layout,
    ) -> fmt::Result {
        let (x, outward) = layout.border(side);
        let enters = self.tip(edge, side, layout)?;
        let bend = x + outward * (Layout::distance_to(lane) - CORNER);
        let (dx, dy) = (outward * CORNER, (enters - leaves).signum() * CORNER);
        write!(self.lines, "M{x} {leaves}H{bend}q{dx} 0 {dx} {dy}V{}", enters - dy)?;
        write!(self.lines, "q0 {dy} {} {dy}H{}", -dx, x + outward * TIP)?;
        self.word(&edge.caption.to_string(), x + outward * 4, leaves + 11, side)
    }

    fn broken(&mut self, edge: &Edge, leaves: i64, side: Side, layout: &Layout) -> fmt::Result {
        let (x, outward) = layout.border(side);
        let number = format!("#{}", edge.to);
        write!(self.lines, "M{x} {leaves}h{}", outward * TIP)?;
        let caption = format!("{} {number}", edge.caption);
        self.word(caption.trim_start(), x + outward * (TIP + 2), leaves + 4, side)?;
        if self.numbered.insert((edge.to, side)) {
            let enters = self.tip(edge, side, layout)?;
            self.word(&number, x + outward * (TIP + 2), enters - 3, side)?;
        }
        Ok(())
    }

    /// Returns the height at which the edge enters its target.
    fn tip(&mut self, edge: &Edge, side: Side, layout: &Layout) -> Result<i64, fmt::Error> {
        let ((x, outward), y) = (layout.border(side), layout.blocks[edge.to].start + PORT);
        write!(self.tips, "M{x} {y}l{}-3v6z", outward * TIP).map(|()| y)
    }

    /// Writes on this side of a point.
    fn word(&mut self, word: &str, x: i64, y: i64, side: Side) -> fmt::Result {
        let anchor = if side == Side::Left { " text-anchor=\"end\"" } else { "" };
        match word {
            "" => Ok(()),
            _ => write!(self.words, "<text x=\"{x}\" y=\"{y}\"{anchor}>{word}</text>"),
        }
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
