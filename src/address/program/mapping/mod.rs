//! What a header means: constants, sequences, the initial mapping and the results.

mod assumptions;
mod evaluate;
mod results;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

pub use assumptions::{TRANSLATE_AGAIN, broken_assumptions};
pub use results::{Offsets, ResultAddress, ResultCells, ResultRow};

use super::{
    Array, Bounds, DeclarationKind, Expr, ExprKind, Header, Layout, Name, Number, Program, Shape,
    Symbols, Value,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// An evaluated header.
#[derive(Clone, Debug)]
pub struct Mapping {
    pub symbols: Symbols,
    pub constants: FxHashMap<Name, Number>,
    /// The names that an `array` line or a list gives an extent. Any other has none known.
    pub sequences: BTreeMap<Name, Sequence>,
    /// The bits of each part.
    pub parts: FxHashMap<Name, RangeInclusive<u32>>,
    /// The initial mapping in the order written: a later entry for a cell wins.
    pub cells: Vec<(Place, Value, Span)>,
    /// What [`Mapping::result_rows`] lays out.
    pub results: Vec<ResultAddress>,
}

/// A cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    /// `None` for concrete addresses, which include all arrays declared with `at`.
    pub sequence: Option<Name>,
    pub offset: u64,
}

#[derive(Clone, Debug)]
pub struct Sequence {
    pub extent: Extent,
    /// Whether cells that the header does not fill hold 0, as those of an `array` do.
    pub zeroed: bool,
    pub shape: Option<Shape>,
    /// The concrete address after `at`. The name then stands for that number.
    pub place: Option<i64>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Cells(u64),
    /// `array s(*)`.
    Growing,
}

impl Place {
    /// The cell that a value addresses, if it is an address at all.
    #[inline]
    pub fn of(address: Value) -> Option<Self> {
        let (sequence, offset) = match address {
            Value::Address { base, offset } => (Some(base.name()?), offset),
            number => (None, number.as_whole()?),
        };
        Some(Self { sequence, offset: offset.try_into().ok()? })
    }

    pub fn address(self) -> Value {
        let offset = self.offset as i64;
        self.sequence.map_or(Value::Whole(offset), |name| Value::address(name, offset))
    }

    /// The cell so many further on.
    pub fn after(self, cells: u64) -> Self {
        Self { offset: self.offset.saturating_add(cells), ..self }
    }

    /// As it stands under a stroke: `a`, `14` or `(a+2)`.
    pub fn show(self, symbols: &Symbols) -> String {
        match (self.sequence, self.offset) {
            (None, offset) => offset.to_string(),
            (Some(name), 0) => symbols.names[name].to_owned(),
            (Some(name), offset) => format!("({}+{offset})", &symbols.names[name]),
        }
    }
}

type Checked<T = ()> = Result<T, Diagnostic>;

impl Mapping {
    /// Evaluates the header: constants in their order, then extents, then contents and results.
    pub fn of(program: &Program) -> Result<Self, Vec<Diagnostic>> {
        let mut mapping = Self {
            symbols: Symbols::new(program.names.clone()),
            constants: FxHashMap::default(),
            sequences: BTreeMap::new(),
            parts: FxHashMap::default(),
            cells: Vec::new(),
            results: Vec::new(),
        };
        let stages =
            [Self::define, Self::lay_out, Self::measure_list, Self::fill, Self::add_result];
        for stage in stages {
            let declarations = program.header.declarations.iter();
            let errors: Vec<_> =
                declarations.filter_map(|d| stage(&mut mapping, &d.kind, d.span).err()).collect();
            // Later stages would only repeat these errors in other words.
            if !errors.is_empty() {
                return Err(assumptions::with_advice(errors, &program.header));
            }
        }
        mapping.check_size()?;
        Ok(mapping)
    }

    /// For a pass, which reports no more than the first error.
    pub fn of_valid(program: &Program) -> Checked<Self> {
        Self::of(program).map_err(|mut errors| errors.swap_remove(0))
    }

    /// Makes the header that this was made from start a cell with another value.
    pub fn replace_datum(&self, header: &mut Header, place: Place, value: Expr) {
        let Some(index) = self.cells.iter().rposition(|cell| cell.0 == place) else {
            return header.fill_from(Expr::of_value(place.address(), value.span), [value]);
        };
        let mut data = header.declarations.iter_mut().flat_map(|line| match &mut line.kind {
            DeclarationKind::Contents { values, .. } => &mut values[..],
            _ => &mut [],
        });
        *data.nth(index).expect("each cell comes from one value") = value;
    }

    /// What a bare name stands for, where no `→` binds it.
    pub fn meaning(&self, name: Name) -> Value {
        let placed = || self.sequences.get(&name)?.place.map(Number::Whole);
        self.constants.get(&name).copied().or_else(placed).map_or(name.into(), Value::from)
    }

    fn define(&mut self, kind: &DeclarationKind, _: Span) -> Checked {
        if let DeclarationKind::Constant { name, value } = kind {
            let number = self.evaluate(value)?.as_number().ok_or_else(|| {
                let name = &self.symbols.names[*name];
                Diagnostic::error(
                    value.span,
                    "a constant must be a number, from constants above it",
                )
                .with_help(format!("to fill the cell, write `'{name} = …`"))
            })?;
            self.constants.insert(*name, number);
        }
        Ok(())
    }

    fn lay_out(&mut self, kind: &DeclarationKind, span: Span) -> Checked {
        match kind {
            DeclarationKind::Array(array) => {
                let sequence = self.array(array, span)?;
                self.sequences.insert(array.name, sequence);
            }
            DeclarationKind::Part { name, lowest, highest } => {
                let lowest = self.whole_in(lowest, 0..=62, "the lowest bit")?;
                let highest = self.whole_in(highest, lowest..=62, "the highest bit")?;
                self.parts.insert(*name, lowest as u32..=highest as u32);
            }
            _ => {}
        }
        Ok(())
    }

    fn array(&mut self, array: &Array, span: Span) -> Checked<Sequence> {
        let (last, shape) = match &array.bounds {
            Bounds::Growing => (None, None),
            Bounds::Last(last) => {
                (Some(self.whole_in(last, 0..=i64::MAX, "the size of an array")?.into()), None)
            }
            Bounds::Indexed { ranges, layout } => {
                let shape = self.shape(ranges, layout, span)?;
                (Some(shape.last_offset()), Some(shape))
            }
        };
        let extent = match last {
            None => Extent::Growing,
            Some(last) if last < limits::CELLS as i128 => Extent::Cells(last as u64 + 1),
            Some(_) => return Err(limits::too_many_cells(span)),
        };
        let place =
            array.place.as_ref().map(|place| self.whole_in(place, 0..=1 << 62, "an address"));
        Ok(Sequence { extent, zeroed: true, shape, place: place.transpose()?, span })
    }

    fn shape(
        &mut self,
        ranges: &[(Expr, Expr)],
        layout: &Layout<Expr>,
        span: Span,
    ) -> Checked<Shape> {
        const INDEX: i64 = 1 << 62;
        let mut shape = Shape { ranges: Vec::new(), layout: Layout::Rows };
        for (first, last) in ranges {
            let first = self.whole_in(first, -INDEX..=INDEX - 1, "the first index")?;
            shape.ranges.push(first..=self.whole_in(last, first..=INDEX - 1, "the last index")?);
        }
        if ranges.len() != 2 && !matches!(layout, Layout::Rows | Layout::Columns) {
            return Err(Diagnostic::error(span, "this layout needs two indices"));
        }
        shape.layout = match layout {
            Layout::Rows => Layout::Rows,
            Layout::Columns => Layout::Columns,
            Layout::UpperRows => Layout::UpperRows,
            Layout::UpperColumns => Layout::UpperColumns,
            Layout::Band(width) => {
                let length = |range: &RangeInclusive<i64>| range.end() - range.start();
                if !matches!(length(&shape.ranges[1]) - length(&shape.ranges[0]), 0 | 1) {
                    let message = "a band has as many columns as rows, or one more";
                    return Err(Diagnostic::error(span, message));
                }
                Layout::Band(self.whole_in(width, 1..=INDEX, "the width of a band")?)
            }
        };
        Ok(shape)
    }

    /// A list of two or more fixes the extent, unless an `array` line gives one.
    fn measure_list(&mut self, kind: &DeclarationKind, span: Span) -> Checked {
        if let DeclarationKind::Contents { address, values } = kind
            && let Some(name) = address.as_name()
            && values.len() > 1
            && !self.constants.contains_key(&name)
        {
            let extent = Extent::Cells(values.len() as u64);
            let sequence = Sequence { extent, zeroed: false, shape: None, place: None, span };
            self.sequences.entry(name).or_insert(sequence);
        }
        Ok(())
    }

    fn fill(&mut self, kind: &DeclarationKind, _: Span) -> Checked {
        let DeclarationKind::Contents { address, values } = kind else { return Ok(()) };
        let (first, offsets, room): (_, Vec<_>, _) = match &address.kind {
            ExprKind::Element { array, indices } => {
                let indices = self.indices(indices)?;
                self.element(*array, &indices, address.span)?;
                let row = self.shape_of(*array, address.span)?.along_row(&indices);
                let offsets = row.take(values.len()).map(|(_, offset)| offset as u64).collect();
                (self.place(&Expr::name(*array, address.span))?, offsets, "row")
            }
            _ => {
                let first = self.place(address)?;
                let name = address.as_name().or(first.sequence);
                let skipped = if first.sequence.is_some() { first.offset } else { 0 };
                let room = match name.and_then(|name| self.sequences.get(&name)).map(|s| s.extent) {
                    Some(Extent::Cells(cells)) => cells.saturating_sub(skipped),
                    _ => u64::MAX,
                };
                (first, (0..room).take(values.len()).collect(), "sequence")
            }
        };
        if let Some(extra) = values.get(offsets.len()) {
            let message = format!("the {room} has room for only {} of these values", offsets.len());
            return Err(Diagnostic::error(extra.span, message));
        }
        for (value, offset) in values.iter().zip(offsets) {
            let contents = self.evaluate(value)?;
            self.cells.push((first.after(offset), contents, value.span));
        }
        Ok(())
    }

    fn check_size(&self) -> Checked {
        let mut total = 0;
        for sequence in self.sequences.values() {
            if let Extent::Cells(cells) = sequence.extent {
                total += cells;
            }
            if total > limits::CELLS as u64 {
                return Err(limits::too_many_cells(sequence.span));
            }
        }
        Ok(())
    }
}
