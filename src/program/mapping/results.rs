//! The lines that a run prints at its end, laid out so that they read back as a header.

use super::{Checked, Extent, Mapping, Place};
use crate::diagnostics::Span;
use crate::program::{DeclarationKind, ExprKind};

/// One line of results: the caption, ` = `, and the cells with `, ` between them.
#[derive(Clone, Debug)]
pub struct ResultRow {
    /// Such as `'x` or `'a_{2,1}`.
    pub caption: String,
    pub origin: Place,
    pub cells: ResultCells,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ResultCells {
    /// The cells at these distances from the origin.
    At(Vec<u64>),
    /// From the origin to the last cell that was ever written, for a sequence that grows.
    Reached,
}

impl Mapping {
    pub(super) fn add_result(&mut self, kind: &DeclarationKind, span: Span) -> Checked {
        let DeclarationKind::Result(address) = kind else { return Ok(()) };
        let origin = self.place(address)?;
        let mut rows = Vec::new();
        let mut add = |caption: &str, cells| {
            rows.push(ResultRow { caption: format!("'{caption}"), origin, cells, span });
        };
        match &address.kind {
            ExprKind::Name(name) => match self.sequences.get(name) {
                Some(super::Sequence { shape: Some(shape), .. }) => {
                    for mut indices in shape.row_starts() {
                        let row: Vec<_> = shape.along_row(&indices).collect();
                        indices.pop();
                        indices.extend(row.first().map(|&(index, _)| index));
                        let offsets = row.iter().map(|&(_, offset)| offset as u64).collect();
                        add(&self.show_element(*name, &indices), ResultCells::At(offsets));
                    }
                }
                Some(super::Sequence { extent: Extent::Cells(cells), .. }) => {
                    add(&self.symbols.names[*name], ResultCells::At((0..*cells).collect()));
                }
                None if origin.sequence.is_none() => {
                    add(&self.symbols.names[*name], ResultCells::At(vec![0]));
                }
                _ => add(&self.symbols.names[*name], ResultCells::Reached),
            },
            ExprKind::Element { array, indices } => {
                let indices = self.indices(indices)?;
                add(&self.show_element(*array, &indices), ResultCells::At(vec![0]));
            }
            _ => add(&origin.show(&self.symbols), ResultCells::At(vec![0])),
        }
        self.results.append(&mut rows);
        Ok(())
    }
}
