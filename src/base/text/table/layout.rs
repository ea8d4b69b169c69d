//! Tells a table's data from its title, its header row, its index and its remarks.

use std::collections::BTreeMap;

use super::PICK;
use super::fields::{Content, Field, Row};
use super::numeral::Numeral;
use crate::base::diagnostics::{Diagnostic, Span};

pub struct Layout<'a> {
    pub body: &'a [Row<'a>],
    /// Counted from 0, in the order in which they are read.
    pub columns: Vec<usize>,
    /// One for each of those, or none.
    pub headings: Vec<String>,
}

/// The rows of words at the top. A title such as `Prices, 1963` counts if a header row follows it,
/// or if it alone is spaced as a sentence, above a column of numbers.
pub fn count_headings(rows: &[Row]) -> usize {
    let words_from = |first| rows[first..].iter().take_while(|row| !row.has_data()).count();
    let starts_with_word =
        rows.first().is_some_and(|row| row.fields[0].text.starts_with(char::is_alphabetic));
    match words_from(0) {
        0 if starts_with_word && words_from(1) > 0 => 1 + words_from(1),
        0 if starts_with_word && is_title_with_numbers(&rows[0], &rows[1..]) => 1,
        headings => headings,
    }
}

fn is_title_with_numbers(row: &Row, others: &[Row]) -> bool {
    let is_whole = |field: &Field| field.text.bytes().all(|byte| byte.is_ascii_digit());
    row.fields[0].is_word()
        && row.fields.iter().filter(|field| field.is_data()).all(is_whole)
        && others.first().is_some_and(|next| next.fields[0].is_data())
        && others.iter().all(|other| row.is_prose_over(other))
}

impl<'a> Layout<'a> {
    /// Every column of numbers but an index. Some row must have data. `count` is how many numbers
    /// the program has room for.
    pub fn guessed(rows: &'a [Row<'a>], count: Option<usize>) -> Result<Self, Diagnostic> {
        let mut top = first_of_body(rows);
        let doubt = |row: &Row, fix: &str| {
            row.error("starts a row that could be headings or data")
                .with_help(format!("{fix} if it holds data; otherwise {PICK}"))
        };
        if has_numbers_for_headings(rows, top) {
            let names = &rows[top].fields[1..];
            if !counts_from(0, names.iter()) {
                return Err(doubt(&rows[top], "give it a name"));
            }
            top += 1;
        } else if has_years_for_headings(rows, top) {
            return Err(doubt(&rows[top], "put a header row above it"));
        }
        let (above, body) = rows.split_at(top);
        let header = match above.last() {
            Some(row) => Header::over(row, body, Hint::Room(count))?,
            None => None,
        };
        let Some(header) = header else {
            return Ok(Self { body, columns: data_columns(body, 0), headings: Vec::new() });
        };
        let unnamed = if ends_in_units(above, body) { 0 } else { header.count_unnamed() };
        let columns = data_columns(body, header.offset + unnamed);
        header.check_widths(body, &columns)?;
        let headings = columns.iter().filter_map(|&column| header.heading(column));
        Ok(Self { body, headings: headings.map(|it| it.text.to_owned()).collect(), columns })
    }

    /// The columns whose headings are in a list, which lies at `span`.
    pub fn picked(rows: &'a [Row<'a>], list: &[Row], span: Span) -> Result<Self, Diagnostic> {
        let names: Vec<_> = list.iter().flat_map(|row| &row.fields).collect();
        if names.is_empty() || names.iter().any(|name| name.is_empty()) {
            return Err(Diagnostic::error(span, "a heading is missing").with_help(PICK));
        }
        let mut top = first_of_body(rows);
        // Headings may be numbers, such as years, beside one that is not.
        let is_header = |row: &Row| {
            !row.fields.iter().all(Field::is_numeral)
                && names.iter().all(|name| !row.columns_named(name).is_empty())
        };
        if top + 1 < rows.len() && !rows[..top].iter().any(is_header) && is_header(&rows[top]) {
            top += 1;
        }
        let (above, body) = rows.split_at(top);
        // A row of units may lie below the names.
        let Some(row) = above.iter().rfind(|row| is_header(row)).or(above.last()) else {
            return Err(Diagnostic::error(span, "the table has no header row"));
        };
        let header = Header::over(row, body, Hint::Picked)?.unwrap_or(Header { row, offset: 0 });
        let columns = names.iter().map(|name| header.column_named(name));
        let columns = columns.collect::<Result<Vec<_>, _>>()?;
        header.check_widths(body, &data_columns(body, 0))?;
        Ok(Self { body, columns, headings: names.iter().map(|it| it.text.to_owned()).collect() })
    }
}

/// A row whose values are all missing or mistyped has only words too, and must not pass for headings.
fn first_of_body(rows: &[Row]) -> usize {
    let mut top = count_headings(rows);
    let (body, columns) = (&rows[top..], data_columns(&rows[top..], 0));
    let fields = |index: usize| {
        let row = &rows[index].fields;
        columns.iter().map_while(|&column| row.get(column))
    };
    let fills_all = |index| fields(index).filter(|it| !it.is_empty()).count() == columns.len();
    let first_header = (0..top).find(|&index| fills_all(index)).unwrap_or(top);
    let has_number = |field: &Field| field.text.split(' ').any(|it| Numeral::read(it).is_some());
    // A row of units has nothing where the rows of data have their names, or is in brackets.
    let is_named = |index: usize| {
        let (header, first) = (&rows[first_header], &body[0]);
        let is_name = |(column, (field, below)): (usize, (&Field, &Field))| {
            columns.binary_search(&column).is_err()
                && ((field.is_word() && below.is_word()) || (field.is_date() && below.is_date()))
        };
        header.fields.len() == rows[index].fields.len()
            && !header.is_prose_over(first)
            && !header.written.starts_with('#')
            && !fields(index).any(|field| field.text.starts_with(['(', '[']))
            && rows[index].fields.iter().zip(&first.fields).enumerate().any(is_name)
    };
    let is_bad_data = |index: usize| {
        let is_under_header = first_header < index;
        if fields(index).all(Field::is_empty) {
            let is_dated = rows[index].fields[0].is_date() && body[0].fields[0].is_date();
            is_under_header || is_dated || fields(index).any(Field::is_quoted)
        } else {
            is_under_header
                && rows[index - 1].adjoins(&rows[index])
                && rows[index].adjoins(&rows[index + 1])
                && (fields(index).all(has_number) || is_named(index))
        }
    };
    while top > 0 && fields(top - 1).next().is_some() && is_bad_data(top - 1) {
        top -= 1;
    }
    top
}

/// Whether the first row with numbers has an empty corner, above the names of all the other rows.
fn has_numbers_for_headings(rows: &[Row], top: usize) -> bool {
    let (first, others) = (&rows[top], &rows[top + 1..]);
    let has_header = rows[..top].last().is_some_and(|row| row.count_filled() > 1);
    !has_header
        && first.fields[0].is_empty()
        && first.has_data()
        && !others.is_empty()
        && others.iter().all(|row| !row.fields[0].is_empty())
        && (counts_from(0, first.fields[1..].iter()) || !others[0].fields[0].is_data())
}

/// Whether the first row with numbers is a word and a run of years, above other numbers.
fn has_years_for_headings(rows: &[Row], top: usize) -> bool {
    let years = |row: &Row| -> Option<Vec<u16>> {
        let numbers = row.fields.iter().filter(|field| field.is_data());
        numbers.map(|it| it.text.parse().ok().filter(|it| (1800..=2100).contains(it))).collect()
    };
    let first = &rows[top];
    let Some(run) = years(first).filter(|run| run.len() > 1) else { return false };
    let is_header = |row: &Row| row.count_filled() >= run.len() && !row.is_prose_over(first);
    first.fields[0].is_word()
        && (run.is_sorted_by(|a, b| a < b) || run.is_sorted_by(|a, b| a > b))
        && !rows[..top].last().is_some_and(is_header)
        && rows[top + 1..].iter().any(|row| years(row).is_none())
}

/// Whether the last row lies under a row of names, so that an empty field only means no unit.
fn ends_in_units(above: &[Row], body: &[Row]) -> bool {
    let [.., names, units] = above else { return false };
    // pandas counts the rows from 0, and R quotes the empty heading.
    let has_index =
        counts_from(0, body.iter().map(|row| &row.fields[0])) || units.fields[0].is_quoted();
    let is_title = has_index && body.iter().all(|row| row.fields.len() < names.count_filled());
    !is_title
        && names.adjoins(units)
        && names.is_spaced() == units.is_spaced()
        && names.count_filled() > units.count_filled()
}

fn counts_from<'a>(start: usize, fields: impl Iterator<Item = &'a Field<'a>>) -> bool {
    fields.zip(start..).all(|(field, number)| field.text == number.to_string())
}

/// The columns from `first` on, less those of dates, and those of words at either side.
fn data_columns(body: &[Row], first: usize) -> Vec<usize> {
    let mut filled: BTreeMap<usize, Vec<Content>> = BTreeMap::new();
    for row in body {
        for (column, field) in row.fields.iter().enumerate().skip(first) {
            if !field.is_empty() {
                filled.entry(column).or_default().push(field.content);
            }
        }
    }
    let (mut data, mut dates) = (Vec::new(), Vec::new());
    for (column, contents) in filled {
        let count = |test: fn(&Content) -> bool| contents.iter().filter(|it| test(it)).count();
        let words = count(|it| matches!(it, Content::Word));
        let garbled = count(|it| matches!(it, Content::Garbled));
        if count(|it| matches!(it, Content::Numeral(_))) > 0 || garbled >= words.max(1) {
            data.push(column);
        } else if count(|it| matches!(it, Content::Date)) > 0 {
            dates.push(column);
        } else if contents.len() == 1 || words == 0 {
            // A lone word may be a number that was mistyped.
            data.push(column);
        }
    }
    let range = *data.first().unwrap_or(&first)..=*data.last().unwrap_or(&first);
    range.filter(|column| dates.binary_search(column).is_err()).collect()
}

/// What may tell a header row that is one short from a title.
#[derive(Clone, Copy)]
enum Hint {
    /// The user has named its headings.
    Picked,
    /// How many numbers the program has room for.
    Room(Option<usize>),
}

struct Header<'a> {
    row: &'a Row<'a>,
    /// 1 if it has no field for the first column, as R's `write.table` has none for the row names.
    offset: usize,
}

impl<'a> Header<'a> {
    /// `None` if the row is a title.
    fn over(row: &'a Row<'a>, body: &'a [Row<'a>], hint: Hint) -> Result<Option<Self>, Diagnostic> {
        let (width, first) = (row.fields.len(), &body[0]);
        let is_prose = row.written.starts_with('#') || row.is_prose_over(first);
        if (is_prose || !row.adjoins(first)) && width < first.fields.len() {
            return Ok(None);
        }
        let last_fields = || body.iter().filter_map(|row| row.fields.last());
        let is_one_short = body.iter().all(|row| row.fields.len() == width + 1)
            && row.count_filled() == width
            && !last_fields().all(Field::is_empty);
        if !is_one_short {
            return Ok(Some(Self { row, offset: 0 }));
        }
        let first_fields = || body.iter().map(|row| &row.fields[0]);
        let has_bare_number =
            |row: &Row| row.fields.iter().any(|it| it.is_numeral() && !it.is_quoted());
        let is_quoted = first_fields().all(Field::is_quoted) && body.iter().any(has_bare_number);
        let is_named = !first_fields().any(Field::is_data);
        let is_counted = counts_from(1, first_fields());
        let ends_in_data = last_fields().any(Field::is_data);
        let fits_from = |first: usize| {
            let count = body.len() * data_columns(body, first).len();
            matches!(hint, Hint::Room(room) if room == Some(count))
        };
        let is_header = matches!(hint, Hint::Picked) || row.fields.iter().all(Field::is_quoted);
        let has_index = is_named || (is_counted && width > 1 && is_header);
        let offset = if is_quoted || (ends_in_data && has_index) {
            1
        } else if width == 1 && (!is_counted || row.written.contains(' ')) {
            return Ok(None);
        } else if !ends_in_data && !is_counted {
            0
        } else if fits_from(0) {
            return Ok(None);
        } else if is_counted && ends_in_data && fits_from(1) {
            1
        } else {
            let message = "could be data or the number of its row: the header row is one short";
            let help = "start the header row with a separator to skip the first column, or give every column a heading";
            return Err(first.error(message).with_help(help));
        };
        Ok(Some(Self { row, offset }))
    }

    fn heading(&self, column: usize) -> Option<&'a Field<'a>> {
        self.row.fields.get(column.checked_sub(self.offset)?)
    }

    /// Neither pandas nor R gives a heading to the columns that number the rows.
    fn count_unnamed(&self) -> usize {
        let fields = &self.row.fields;
        let is_unnamed = |field: &&Field| field.is_empty() || field.text.starts_with("Unnamed: ");
        let unnamed = fields.iter().take_while(is_unnamed).count();
        // A title in the middle of its row has no such run of headings after it.
        let named = fields[unnamed..].iter().take_while(|field| !field.is_empty()).count();
        if named > 1 || (named == 1 && unnamed + 1 == fields.len()) { unnamed } else { 0 }
    }

    /// A number beyond the last heading may be half of one with a comma in it.
    fn check_widths(&self, body: &[Row], columns: &[usize]) -> Result<(), Diagnostic> {
        if columns.iter().filter_map(|&it| self.heading(it)).filter(|it| !it.is_empty()).count() < 2
        {
            return Ok(());
        }
        let width = self.offset + self.row.fields.len();
        match body.iter().flat_map(|row| row.fields.iter().skip(width)).find(|it| it.is_data()) {
            Some(field) => Err(field
                .cell
                .error(&format!("holds `{}`, and has no heading", field.shown()))
                .with_help("give every column a heading, and put a number that holds the separator in quotes")),
            None => Ok(()),
        }
    }

    fn column_named(&self, name: &Field) -> Result<usize, Diagnostic> {
        let error = |has: &str| {
            Diagnostic::error(name.cell.span, format!("the table has {has} `{}`", name.shown()))
        };
        match self.row.columns_named(name)[..] {
            [column] => Ok(self.offset + column),
            [] => {
                let filled = self.row.fields.iter().filter(|field| !field.is_empty());
                let known: Vec<_> = filled.map(|field| format!("`{}`", field.shown())).collect();
                let error =
                    error("no column").with_note(format!("its headings are {}", known.join(", ")));
                Err(match known.iter().any(|heading| heading.contains(',')) {
                    true => error.with_help("put a heading that has a comma in double quotes"),
                    false => error,
                })
            }
            _ => Err(error("more than one column").with_help("give each its own heading")),
        }
    }
}

impl Row<'_> {
    /// Case and the kind of white space count only where they tell two headings apart.
    fn columns_named(&self, name: &Field) -> Vec<usize> {
        let folded =
            |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
        let mut columns: Vec<_> = (0..self.fields.len()).collect();
        columns.retain(|&column| folded(self.fields[column].text) == folded(name.text));
        let is_exact = |column: &usize| self.fields[*column].text == name.text;
        if columns.iter().any(is_exact) {
            columns.retain(is_exact);
        }
        columns
    }
}
