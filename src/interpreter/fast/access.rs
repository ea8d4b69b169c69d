//! Chooses the instruction that reads or writes the cell at a computed address.

use std::ops::RangeInclusive;

use super::compile::Compiler;
use super::instruction::{Grid, Instruction, Register, Row};
use crate::address::program::{Extent, Layout, Name, Operator, Place, Shape, Value};
use crate::interpreter::code::{Node, NodeKind};

enum Access {
    At(Register),
    Sum([Register; 2]),
    Row(Row),
    Grid(Grid),
}

impl Compiler<'_> {
    pub fn load(&mut self, to: Register, address: &Node) -> Option<()> {
        let instruction = match self.access(address)? {
            Access::At(address) => Instruction::Load(to, address),
            Access::Sum(terms) => Instruction::LoadSum(to, terms),
            Access::Row(row) => Instruction::LoadRow(to, row),
            Access::Grid(grid) => Instruction::LoadGrid(to, grid),
        };
        self.emit(instruction);
        Some(())
    }

    pub fn store(&mut self, value: Register, address: &Node) -> Option<()> {
        let instruction = match self.access(address)? {
            Access::At(address) => Instruction::Store(value, address),
            Access::Sum(terms) => Instruction::StoreSum(value, terms),
            Access::Row(row) => Instruction::StoreRow(value, row),
            Access::Grid(grid) => Instruction::StoreGrid(value, grid),
        };
        self.emit(instruction);
        Some(())
    }

    fn access(&mut self, address: &Node) -> Option<Access> {
        Some(match &address.kind {
            NodeKind::Binary(Operator::Add, both) => match self.row_from(&both[0]) {
                Some(row) => Access::Row(Row { index: self.operand(&both[1])?, ..row }),
                None => Access::Sum(self.operands(both.each_ref())?),
            },
            NodeKind::Element(array, name, indices) => match &indices[..] {
                [index] if let Some(row) = self.row_of(*array, *name) => {
                    Access::Row(Row { index: self.operand(index)?, ..row })
                }
                [i, j] if let Some((grid, is_by_rows)) = self.grid_of(*array, *name) => {
                    let indices = self.operands(if is_by_rows { [i, j] } else { [j, i] })?;
                    Access::Grid(Grid { indices, ..grid })
                }
                _ => Access::At(self.operand(address)?),
            },
            _ => match self.terms(address)? {
                (address, None) => Access::At(address),
                (left, Some(right)) => Access::Sum([left, right]),
            },
        })
    }

    /// The sequence of known extent that a constant address lies in, indexed from that address.
    fn row_from(&self, address: &Node) -> Option<Row> {
        let place = Place::of(self.constant(address)?.value()?)?;
        let Extent::Cells(length) = self.mapping.sequences.get(&place.sequence?)?.extent else {
            return None;
        };
        let start = self.layout.position(Place { offset: 0, ..place })? as u32;
        let first = -i32::try_from(place.offset).ok()?;
        Some(Row { index: 0, start, length: length as u32, first })
    }

    fn row_of(&self, array: Name, name: Value) -> Option<Row> {
        let (shape, start) = self.elements(array, name)?;
        let [range] = &shape.ranges[..] else { return None };
        let first = (*range.start()).try_into().ok()?;
        Some(Row { index: 0, start, length: length(range), first })
    }

    /// With whether it is stored by rows.
    fn grid_of(&self, array: Name, name: Value) -> Option<(Grid, bool)> {
        let (shape, start) = self.elements(array, name)?;
        let ranges = match (&shape.layout, &shape.ranges[..]) {
            (Layout::Rows, [rows, columns]) => [rows, columns],
            (Layout::Columns, [rows, columns]) => [columns, rows],
            _ => return None,
        };
        let [outer, inner] = ranges.map(|range| i16::try_from(*range.start()).ok());
        let (lengths, firsts) = (ranges.map(length), [outer?, inner?]);
        Some((Grid { indices: [0; 2], start, lengths, firsts }, shape.layout == Layout::Rows))
    }

    /// The shape of an indexed array that lies in the slab, and the position of its first element.
    fn elements(&self, array: Name, name: Value) -> Option<(&Shape, u32)> {
        let shape = self.mapping.sequences.get(&array)?.shape.as_ref()?;
        let name = Place::of(name)?;
        self.layout.position(name.after(shape.last_offset() as u64))?;
        Some((shape, self.layout.position(name.after(1))? as u32))
    }
}

fn length(range: &RangeInclusive<i64>) -> u32 {
    (range.end() - range.start() + 1) as u32
}
