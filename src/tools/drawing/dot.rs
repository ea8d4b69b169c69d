//! A graph in the language of Graphviz.

use std::fmt::{self, Display, Formatter};

use super::{Block, Edge, EdgeKind, Graph, Row};

pub struct Dot<'a>(pub &'a Graph);

impl Display for Dot<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Graph { blocks, edges, loops } = self.0;
        writeln!(out, "digraph flow {{")?;
        writeln!(out, r#"  graph [fontname="monospace", labeljust=l, style="rounded,dashed"];"#)?;
        writeln!(out, r#"  node [fontname="monospace", shape=box];"#)?;
        writeln!(out, r#"  edge [fontname="monospace"];"#)?;
        let mut loops = (1..).zip(loops).peekable();
        let mut open = Vec::new();
        let indent = |open: &[usize]| "  ".repeat(open.len() + 1);
        for (index, block) in blocks.iter().enumerate() {
            if let Some((number, starting)) = loops.next_if(|(_, next)| next.first == index) {
                writeln!(out, "{}subgraph cluster_{number} {{", indent(&open))?;
                open.push(starting.last);
                writeln!(out, r#"{}label="loop {number}";"#, indent(&open))?;
            }
            writeln!(out, "{}b{index} [{}];", indent(&open), attributes(block))?;
            while open.pop_if(|last| *last == index).is_some() {
                writeln!(out, "{}}}", indent(&open))?;
            }
        }
        for &Edge { from, to, kind, caption } in edges {
            let style = match kind {
                EdgeKind::Plain => None,
                EdgeKind::Repeat => Some("style=bold"),
                EdgeKind::Call => Some("style=dashed"),
                EdgeKind::Computed => Some("style=dotted"),
            };
            let caption = caption.to_string();
            let label = (!caption.is_empty()).then(|| format!(r#"label="{caption}""#));
            match label.as_deref().into_iter().chain(style).collect::<Vec<_>>().join(", ") {
                none if none.is_empty() => writeln!(out, "  b{from} -> b{to};")?,
                attributes => writeln!(out, "  b{from} -> b{to} [{attributes}];")?,
            }
        }
        writeln!(out, "}}")
    }
}

fn attributes(block: &Block) -> String {
    // Some versions of Graphviz take no string over 16 kB, but all join strings with `+`.
    const PIECES_IN_A_STRING: usize = 50;
    let (end, shape) = if block.is_junction { ("", ", shape=oval") } else { (r"\l", "") };
    let pieces = block.rows.iter().flat_map(Row::pieces);
    let pieces: Vec<_> = pieces.map(|piece| escaped(piece) + end).collect();
    let strings: Vec<_> = pieces.chunks(PIECES_IN_A_STRING).map(<[String]>::concat).collect();
    format!(r#"label="{}"{shape}"#, strings.join(r#"" + ""#))
}

/// Graphviz reads entities in a label too.
fn escaped(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', r#"\""#).replace('&', "&amp;")
}
