//! Tables of numbers, as spreadsheets, pandas and R save them.
//!
//! [`separator`] and [`fields`] cut the text into rows, [`layout`] finds the data among them, and
//! [`numeral`] reads each number.

mod date;
mod fields;
mod layout;
mod numeral;
mod separator;

use self::fields::{Content, Field, Row};
use self::layout::Layout;
use self::numeral::{DecimalMark, Numeral};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::number::Number;

pub const PICK: &str = "`--data NAME=FILE:HEADING,HEADING` takes only those columns";

/// The rows and the columns that hold the data.
pub struct Table {
    pub rows: Vec<Vec<Cell>>,
    /// The words above those columns, if there are any.
    pub headings: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    /// `None` if the cell is empty.
    pub number: Option<Number>,
    pub span: Span,
    /// From 1, as a spreadsheet counts them.
    row: usize,
    column: usize,
}

impl Cell {
    /// An error that goes on from "row 2, column 3".
    pub fn error(&self, complaint: &str) -> Diagnostic {
        let Self { row, column, .. } = self;
        Diagnostic::error(self.span, format!("row {row}, column {column} {complaint}"))
    }
}

/// What the reader of a table knows beforehand.
#[derive(Clone, Copy, Default)]
pub struct Wanted<'a> {
    /// How many numbers the program has room for, which may tell what `1,5` means.
    pub count: Option<usize>,
    /// Whether fewer will not do, as in an array with several indices.
    pub is_exact: bool,
    /// The headings of the columns to take, between commas, and where that list lies.
    pub columns: Option<(&'a str, Span)>,
}

impl Table {
    /// Reads the table in `text`, which lies at `span`.
    pub fn read(text: &str, span: Span, wanted: Wanted) -> Result<Self, Diagnostic> {
        let (separator, rows) = separator::split(text, span, wanted)?;
        if let Some(field) = rows.iter().flat_map(|row| &row.fields).find(|it| it.is_unclosed()) {
            return Err(field.cell.error("opens a quote that never closes"));
        }
        if layout::count_headings(&rows) == rows.len() {
            return Err(Diagnostic::error(span.part(0..0), "this table has no numbers"));
        }
        let Layout { body, columns, headings } = match wanted.columns {
            Some((list, span)) => Layout::picked(&rows, &fields::split(list, span, b','), span)?,
            None => Layout::guessed(&rows, wanted.count)?,
        };
        let marks = Marks::of(body.iter().flat_map(|row| &row.fields), separator);
        let may_pick = wanted.columns.is_none() && headings.len() > 1;
        let cells = |row: &Row| {
            let fields: Vec<_> = columns.iter().filter_map(|&it| row.fields.get(it)).collect();
            if fields.is_empty() || (wanted.columns.is_some() && fields.len() < columns.len()) {
                return Err(row.error("starts a row that is too short"));
            }
            if fields.iter().all(|field| field.is_empty()) {
                let help = "if it stands for zero, write 0; if the row holds no data, remove it";
                return Err(fields[0].cell.error("is empty").with_help(help));
            }
            fields.into_iter().map(|field| marks.read(field, may_pick)).collect()
        };
        let mut rows: Vec<Vec<Cell>> = body.iter().map(cells).collect::<Result<_, _>>()?;
        let fits = wanted.count == Some(rows.iter().map(Vec::len).sum());
        if !fits && body.last().is_some_and(is_called_total) && ends_in_sums(&rows) {
            rows.pop();
        }
        Ok(Self { rows, headings })
    }
}

fn is_called_total(row: &Row) -> bool {
    const TOTALS: [&str; 9] =
        ["total", "sum", "all", "итого", "всего", "сумма", "разом", "усього", "всього"];
    let label = row.fields.iter().find(|field| !field.is_empty());
    let label = label.map(|field| field.text.to_lowercase()).unwrap_or_default();
    label.split([' ', ':']).any(|word| TOTALS.contains(&word))
}

/// Whether the last row adds up the others, but for the rounding of what a spreadsheet shows.
fn ends_in_sums(rows: &[Vec<Cell>]) -> bool {
    let [others @ .., last] = rows else { return false };
    let is_sum = |(column, cell): (usize, &Cell)| {
        let terms = others.iter().filter_map(|row| Some(row.get(column)?.number?.as_f64()));
        let (sum, size) = (terms.clone().sum::<f64>(), terms.map(f64::abs).sum::<f64>());
        cell.number.is_none_or(|total| (total.as_f64() - sum).abs() <= size / 100.0)
    };
    others.len() > 1 && last.iter().enumerate().all(is_sum)
}

/// Which decimal marks a table is seen to use.
struct Marks {
    point: bool,
    comma: bool,
    separator: u8,
}

impl Marks {
    fn of<'a>(fields: impl Iterator<Item = &'a Field<'a>>, separator: u8) -> Self {
        let mut marks = Self { point: false, comma: false, separator };
        for field in fields {
            if let Content::Numeral(Numeral::Certain(_, Some(mark))) = field.content {
                marks.point |= mark == DecimalMark::Point;
                marks.comma |= mark == DecimalMark::Comma;
            }
        }
        marks
    }

    /// The decimal mark of `1,234` or `1.234`. Semicolons are there to leave the comma free for it.
    fn settle(&self, text: &str) -> Option<DecimalMark> {
        match (self.point, self.comma, self.separator == b';', text.contains(',')) {
            (true, false, ..) | (false, false, false, false) => Some(DecimalMark::Point),
            (false, true, ..) | (false, false, true, true) => Some(DecimalMark::Comma),
            _ => None,
        }
    }

    fn read(&self, field: &Field, may_pick: bool) -> Result<Cell, Diagnostic> {
        let &Field { text, content, cell, .. } = field;
        let numeral = match content {
            Content::Numeral(numeral) => numeral,
            Content::Empty => return Ok(cell),
            _ => return Err(not_a_number(field, may_pick)),
        };
        let number = match numeral {
            Numeral::Certain(number, _) => number,
            Numeral::Doubtful { with_point, with_comma } => match self.settle(text) {
                Some(DecimalMark::Point) => with_point,
                Some(DecimalMark::Comma) => with_comma,
                None => {
                    return Err(cell
                        .error(&format!("could be {with_point} or {with_comma}"))
                        .with_help(
                            "leave out a separator of thousands, or add a 0 to a fraction",
                        ));
                }
            },
        };
        Ok(Cell { number: Some(number), ..cell })
    }
}

fn not_a_number(field: &Field, may_pick: bool) -> Diagnostic {
    let &Field { text, content, cell, .. } = field;
    if text.len() > 18 && text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit()) {
        return cell.error("does not fit in 64 bits");
    }
    let error = cell.error(&format!("holds `{}`, which is not a number", field.shown()));
    match content {
        Content::Word | Content::Date if may_pick => error.with_help(PICK),
        _ => error,
    }
}
