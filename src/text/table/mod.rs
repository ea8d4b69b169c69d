//! Tables of numbers, as spreadsheets save them.

mod numeral;
mod separator;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use self::numeral::{DecimalMark, Numeral, resembles_number};
use crate::diagnostics::{Diagnostic, Span};
use crate::program::Number;

/// The rows that hold numbers, without the columns on either side that hold none.
pub struct Table {
    pub rows: Vec<Vec<Cell>>,
    /// The words just above those columns, if there are any.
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

/// A cell before it is read.
struct Field<'a> {
    text: &'a str,
    numeral: Option<Numeral>,
    cell: Cell,
}

impl Field<'_> {
    fn is_data(&self) -> bool {
        self.numeral.is_some() || resembles_number(self.text)
    }
}

impl Table {
    /// Reads the table in `text`, which lies at `span`.
    ///
    /// `expected` is how many numbers the program has room for, which may tell what `1,5` means.
    pub fn read(text: &str, span: Span, expected: Option<usize>) -> Result<Self, Diagnostic> {
        let (separator, start) = match separator::declared(text) {
            Some(declared) => declared,
            None => (separator::detect(text, span, expected)?, 0),
        };
        let mut rows = split(&text[start..], span.part(start..text.len()), separator)?;
        rows.retain(|row| row.iter().any(|field| !field.text.is_empty()));
        let (above, rows) = rows.split_at(count_headings(&rows));
        if rows.is_empty() {
            return Err(Diagnostic::error(span.part(0..0), "this table has no numbers"));
        }
        let filled = || rows.iter().flatten().filter(|field| !field.text.is_empty());
        let used = used_columns(filled());
        let marks = Marks::of(filled(), separator);
        let cells = |row: &Vec<Field>| {
            if row.iter().all(|field| field.text.is_empty() || !used.contains(&field.cell.column)) {
                return Err(row[0].cell.error("starts a row that has no numbers"));
            }
            let fields = row.iter().filter(|field| used.contains(&field.cell.column));
            fields.map(|field| marks.read(field)).collect()
        };
        let headings =
            above.last().into_iter().flatten().filter(|it| used.contains(&it.cell.column));
        let headings = headings.map(|field| field.text.to_owned()).collect();
        Ok(Self { rows: rows.iter().map(cells).collect::<Result<_, _>>()?, headings })
    }
}

/// The rows of words at the top. A title such as `Prices, 1963` counts if a header row follows it.
fn count_headings(rows: &[Vec<Field>]) -> usize {
    let words_from =
        |first| rows[first..].iter().take_while(|row| !row.iter().any(Field::is_data)).count();
    let starts_with_word =
        rows.first().is_some_and(|row| row[0].text.starts_with(char::is_alphabetic));
    match words_from(0) {
        0 if starts_with_word && words_from(1) > 0 => 1 + words_from(1),
        headings => headings,
    }
}

/// Leaves out the names of rows and the remarks at the sides: columns of several words and nothing else.
fn used_columns<'a>(filled: impl Iterator<Item = &'a Field<'a>>) -> RangeInclusive<usize> {
    let mut columns: BTreeMap<usize, Vec<&Field>> = BTreeMap::new();
    filled.for_each(|field| columns.entry(field.cell.column).or_default().push(field));
    columns.retain(|_, fields| fields.len() == 1 || fields.iter().any(|field| field.is_data()));
    *columns.keys().min().unwrap_or(&1)..=*columns.keys().max().unwrap_or(&1)
}

/// The fields of each row. The csv crate finds the rows and the values; the places are found here.
fn split(text: &str, span: Span, separator: u8) -> Result<Vec<Vec<Field<'_>>>, Diagnostic> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    let mut reader = builder.from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    let (mut rows, mut start, mut row) = (Vec::new(), 0, 0);
    let unreadable = |error: csv::Error| Diagnostic::error(span.part(0..0), error.to_string());
    while reader.read_record(&mut record).map_err(unreadable)? {
        let end = reader.position().byte() as usize;
        let mut rest = text[start..end].trim_start_matches('\n');
        row += 1 + (end - start - rest.len());
        let mut fields = Vec::new();
        for (index, value) in record.iter().enumerate() {
            // The field ends at the first separator that is not a part of its value.
            let separator = char::from(separator);
            let mut ends = rest.match_indices(separator).map(|(at, _)| at);
            let length = ends.nth(value.matches(separator).count()).unwrap_or(rest.len());
            let (written, at) = (rest[..length].trim_end(), end - rest.len());
            let span = span.part(at..at + written.len());
            let cell = Cell { number: None, span, row, column: index + 1 };
            if written.starts_with('"') && written.matches('"').count() % 2 == 1 {
                return Err(cell.error("opens a quote that never closes"));
            }
            let text = unquoted(written);
            fields.push(Field { text, numeral: Numeral::read(text), cell });
            rest = rest.get(length + 1..).unwrap_or_default();
        }
        rows.push(fields);
        start = end;
    }
    Ok(rows)
}

fn unquoted(written: &str) -> &str {
    let text =
        written.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
    let inside = text.strip_prefix(['"', '“']).and_then(|text| text.strip_suffix(['"', '”']));
    inside.map_or(text, str::trim)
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
            if let Some(Numeral::Certain(_, Some(mark))) = field.numeral {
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

    fn read(&self, &Field { text, numeral, cell }: &Field) -> Result<Cell, Diagnostic> {
        let number = match numeral {
            None if text.is_empty() => return Ok(cell),
            None if text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit())
                && text.len() > 18 =>
            {
                return Err(cell.error("does not fit in 64 bits"));
            }
            None => {
                let shown: String = text.chars().take(40).filter(|c| !c.is_control()).collect();
                return Err(cell.error(&format!("holds `{shown}`, which is not a number")));
            }
            Some(Numeral::Certain(number, _)) => number,
            Some(Numeral::Doubtful { with_point, with_comma }) => match self.settle(text) {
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
