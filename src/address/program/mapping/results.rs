//! The lines that a run prints at its end, laid out so that they read back as a header.

use super::{Checked, Extent, Mapping, Place, Sequence};
use crate::address::program::{DeclarationKind, ExprKind, Name, Shape};
use crate::base::diagnostics::Span;

/// One address of a `result` line. An indexed array may have millions of rows, so they are not kept.
#[derive(Clone, Debug)]
pub struct ResultAddress {
    pub origin: Place,
    rows: Rows,
    span: Span,
}

#[derive(Clone, Debug)]
enum Rows {
    One(String, ResultCells<'static>),
    Indexed(Name, Shape),
}

/// One line of results: the caption, ` = `, and the cells with `, ` between them.
#[derive(Clone, Debug)]
pub struct ResultRow<'a> {
    /// Such as `'x` or `'a_{2,1}`.
    pub caption: String,
    pub origin: Place,
    pub cells: ResultCells<'a>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ResultCells<'a> {
    At(Offsets<'a>),
    /// From the origin to the last cell that was ever written, for a sequence that grows.
    Reached,
}

/// The distances of some cells from the origin.
#[derive(Clone, Debug)]
pub enum Offsets<'a> {
    Below(u64),
    /// Of the row of an indexed array that starts at these indices.
    Row(&'a Shape, Vec<i64>),
}

impl Offsets<'_> {
    pub fn iter(&self) -> Box<dyn Iterator<Item = u64> + '_> {
        match self {
            Self::Below(end) => Box::new(0..*end),
            Self::Row(shape, start) => {
                Box::new(shape.along_row(start).map(|(_, offset)| offset as u64))
            }
        }
    }
}

impl Mapping {
    pub(super) fn add_result(&mut self, kind: &DeclarationKind, span: Span) -> Checked {
        let DeclarationKind::Result(address) = kind else { return Ok(()) };
        let origin = self.place(address)?;
        let first = |caption: &str, cells| {
            Rows::One(caption.to_owned(), ResultCells::At(Offsets::Below(cells)))
        };
        let rows = match &address.kind {
            ExprKind::Name(name) => match self.sequences.get(name) {
                Some(Sequence { shape: Some(shape), .. }) => Rows::Indexed(*name, shape.clone()),
                Some(Sequence { extent: Extent::Cells(cells), .. }) => {
                    first(&self.symbols.names[*name], *cells)
                }
                None if origin.sequence.is_none() => first(&self.symbols.names[*name], 1),
                _ => Rows::One(self.symbols.names[*name].to_owned(), ResultCells::Reached),
            },
            ExprKind::Element { array, indices } => {
                let indices = self.indices(indices)?;
                first(&self.show_element(*array, &indices), 1)
            }
            _ => first(&origin.show(&self.symbols), 1),
        };
        self.results.push(ResultAddress { origin, rows, span });
        Ok(())
    }

    /// The lines to print when a run ends.
    pub fn result_rows(&self) -> impl Iterator<Item = ResultRow<'_>> {
        self.results.iter().flat_map(|&ResultAddress { origin, ref rows, span }| {
            let rows: Box<dyn Iterator<Item = _>> = match rows {
                Rows::One(caption, cells) => {
                    Box::new([(caption.clone(), cells.clone())].into_iter())
                }
                Rows::Indexed(array, shape) => Box::new(shape.row_starts().map(|start| {
                    let mut indices = start[..start.len() - 1].to_vec();
                    indices.extend(shape.along_row(&start).next().map(|(index, _)| index));
                    (
                        self.show_element(*array, &indices),
                        ResultCells::At(Offsets::Row(shape, start)),
                    )
                })),
            };
            rows.map(move |(caption, cells)| ResultRow {
                caption: format!("'{caption}"),
                origin,
                cells,
                span,
            })
        })
    }
}
