//! Gives a sequence or an indexed array the numbers of a table: `--data α=FILE.csv`.

use super::{Built, overrides, plain};
use crate::address::program::{
    Bounds, DeclarationKind, Expr, ExprKind, Extent, Mapping, Name, Program, Shape,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::text::table::{Cell, PICK, Table, Wanted};

const RESIZE: &str = "if a constant gives the size, change it with `--set`";

/// The name in `--data α=FILE.csv`, which lies at `span`, if a table can go there.
pub fn table_subject(program: &Program, text: &str, span: Span) -> Built<Name> {
    let text = plain(text.trim().trim_start_matches(['\'', '’']));
    match program.names.find(&text).filter(|name| name.device().is_none()) {
        Some(name) if program.header.constants().contains(&name) => {
            Err(Diagnostic::error(span, format!("`{text}` is a constant, not a cell")))
        }
        Some(name) => Ok(name),
        None => Err(overrides::no_such_cell(&text, span)),
    }
}

/// Puts the table in `text`, which lies at `span`, in the place of what the header gives `name`.
///
/// `source` is the program's own text: data from anywhere else are not overridden. Returns a
/// warning if the table has another length than the program expects.
pub fn fill_from_table(
    program: &mut Program,
    source: Span,
    name: Name,
    (text, span): (&str, Span),
    columns: Option<(&str, Span)>,
) -> Result<Option<Diagnostic>, Vec<Diagnostic>> {
    overrides::takes_other_data(program, span.part(0..0))?;
    let listed = remove_contents(program, source, name)?;
    let sequence = Mapping::of(program)?.sequences.remove(&name);
    let rows = sequence.as_ref().and_then(|sequence| sequence.shape.as_ref()).map(stored_rows);
    let room = match (&rows, sequence.as_ref().map(|sequence| sequence.extent)) {
        (Some(rows), _) => Some(rows.iter().map(|row| row.columns.len()).sum()),
        (None, Some(Extent::Cells(cells))) => Some(cells as usize),
        _ => None,
    };
    let matrix = sequence.and_then(|it| it.shape).filter(|shape| shape.ranges.len() > 1);
    let wanted = Wanted { count: room.or(listed), is_exact: matrix.is_some(), columns };
    let table = Table::read(text, span, wanted)?;
    let subject = Subject { name, text: program.names[name].to_owned(), span: span.part(0..0) };
    let mut warning = None;
    let lines = match (matrix, rows) {
        (Some(shape), Some(rows)) => subject.matrix(&table, &shape, &rows)?,
        (_, rows) => {
            let values = values(flattened(&table)?)?;
            warning = subject.check_length(&table, &values, room, listed)?;
            let first = rows.map(|rows| subject.first_element(&rows[0]));
            vec![(first.unwrap_or(Expr::name(name, subject.span)), values)]
        }
    };
    for (address, values) in lines {
        program.header.declare(DeclarationKind::Contents { address, values }, subject.span);
    }
    Ok(warning)
}

/// Drops the lines that fill a sequence, and tells the length of its list.
///
/// The head of an indexed array is not an element, and keeps its contents.
fn remove_contents(program: &mut Program, source: Span, name: Name) -> Built<Option<usize>> {
    let is_indexed = program
        .header
        .arrays()
        .any(|a| a.name == name && matches!(a.bounds, Bounds::Indexed { .. }));
    let mentions = |part: &Expr| part.sequence() == Some(name);
    let mut listed = None;
    let mut given_twice = None;
    program.header.retain(|kind| {
        let DeclarationKind::Contents { address, values } = kind else { return true };
        let is_head = address.as_name() == Some(name);
        if !address.any(mentions) || (is_head && is_indexed && values.len() == 1) {
            return true;
        }
        if is_head && values.len() > 1 {
            listed = Some(values.len());
        }
        if address.span.start > source.end {
            given_twice = Some(address.span);
        }
        false
    });
    match given_twice {
        Some(span) => {
            let message =
                format!("a table for `{}` would override these data", &program.names[name]);
            Err(Diagnostic::error(span, message).with_help("give only one of the two"))
        }
        None => Ok(listed),
    }
}

/// The elements that one row of an array stores.
struct StoredRow {
    /// The indices at which the row would start if it stored every element.
    start: Vec<i64>,
    /// Counted from 0.
    columns: Vec<usize>,
}

fn stored_rows(shape: &Shape) -> Vec<StoredRow> {
    let row = |start: Vec<i64>| {
        let first = start[start.len() - 1];
        let columns = shape.along_row(&start).map(|(index, _)| (index - first) as usize).collect();
        StoredRow { start, columns }
    };
    shape.row_starts().map(row).collect()
}

/// The cells row by row. The last row may end early, or be padded where no heading asks for a value.
fn flattened(table: &Table) -> Built<Vec<Cell>> {
    let width = table.headings.iter().filter(|heading| !heading.is_empty()).count();
    if let Some(row) = table.rows[..table.rows.len() - 1].iter().find(|row| row.len() < width) {
        let complaint = format!("starts a row of {}, under {width} headings", row.len());
        return Err(row[0]
            .error(&complaint)
            .with_help("if a missing value stands for zero, write 0"));
    }
    let mut cells = table.rows.concat();
    let last = &table.rows[table.rows.len() - 1];
    // A `""` is written, and stands for a missing value.
    let is_padding = |cell: &&Cell| cell.number.is_none() && cell.span.start == cell.span.end;
    let padding = last.iter().skip(width).rev().take_while(is_padding).count();
    cells.truncate(cells.len() - padding);
    Ok(cells)
}

fn values(cells: impl IntoIterator<Item = Cell>) -> Built<Vec<Expr>> {
    let value = |cell: Cell| match cell.number {
        Some(number) => Ok(Expr::new(ExprKind::Number(number), cell.span)),
        None => Err(cell.error("is empty").with_help("if it stands for zero, write 0")),
    };
    cells.into_iter().map(value).collect()
}

/// The sequence that is being filled.
struct Subject {
    name: Name,
    text: String,
    /// The start of the table.
    span: Span,
}

impl Subject {
    fn check_length(
        &self,
        table: &Table,
        values: &[Expr],
        room: Option<usize>,
        listed: Option<usize>,
    ) -> Built<Option<Diagnostic>> {
        let (name, count) = (&self.text, values.len());
        let has = format!("the table has {count} number{}", if count == 1 { "" } else { "s" });
        let warning = |message| Ok(Some(Diagnostic::warning(self.span, message)));
        match (room, listed) {
            (Some(room), _) if count > room => {
                let message = format!("{has}, and `{name}` has room for {room}");
                let error = Diagnostic::error(values[room].span, message).with_help(RESIZE);
                Err(if table.headings.len() > 1 { error.with_note(PICK) } else { error })
            }
            (Some(room), _) if count < room => {
                warning(format!("{has}, so the last {} of `{name}` stay zero", room - count))
            }
            (None, Some(listed)) if count != listed => {
                warning(format!("{has}, and replaces a list of {listed} in `{name}`"))
            }
            _ => Ok(None),
        }
    }

    fn first_element(&self, row: &StoredRow) -> Expr {
        let mut indices = row.start.clone();
        indices[row.start.len() - 1] += row.columns[0] as i64;
        let indices = indices.into_iter().map(|index| Expr::whole(index, self.span)).collect();
        Expr::new(ExprKind::Element { array: self.name, indices }, self.span)
    }

    /// A header line for each row. One long row or column is cut into the rows of the array.
    fn matrix(
        &self,
        table: &Table,
        shape: &Shape,
        rows: &[StoredRow],
    ) -> Built<Vec<(Expr, Vec<Expr>)>> {
        let is_list = table.rows.len() == 1 || table.rows.iter().all(|row| row.len() == 1);
        let room: usize = rows.iter().map(|row| row.columns.len()).sum();
        let is_list = is_list && table.rows.iter().map(Vec::len).sum::<usize>() == room;
        if !is_list && table.rows.len() != rows.len() {
            let (has, needs, name) = (table.rows.len(), rows.len(), &self.text);
            let span = table.rows.get(needs).map_or(self.span, |extra| extra[0].span);
            let message = format!("`{name}` has {needs} rows, and the table has {has}");
            return Err(Diagnostic::error(span, message).with_help(RESIZE));
        }
        let mut list = table.rows.iter().flatten().copied();
        let line = |(index, row): (usize, &StoredRow)| {
            let cells = match is_list {
                true => list.by_ref().take(row.columns.len()).collect(),
                false => self.stored_cells(table, index, shape, &row.columns)?,
            };
            Ok((self.first_element(row), values(cells)?))
        };
        rows.iter().enumerate().map(line).collect()
    }

    /// A row of a table gives just the stored elements, or has a cell for every column.
    fn stored_cells(
        &self,
        table: &Table,
        index: usize,
        shape: &Shape,
        columns: &[usize],
    ) -> Built<Vec<Cell>> {
        let (row, name) = (&table.rows[index], &self.text);
        let range = &shape.ranges[shape.ranges.len() - 1];
        if row.len() == columns.len() {
            return Ok(row.clone());
        }
        let filled: Vec<_> = row.iter().filter(|cell| cell.number.is_some()).copied().collect();
        let is_padded = || row[..filled.len()].iter().all(|cell| cell.number.is_some());
        if filled.len() == columns.len() && is_padded() {
            return Ok(filled);
        }
        if row.len() as i64 != range.end() - range.start() + 1 {
            let (has, needs) = (row.len(), columns.len());
            let complaint = format!("starts a row of {has}, where `{name}` has a row of {needs}");
            return Err(row[0].error(&complaint).with_help(RESIZE));
        }
        for (column, cell) in row.iter().enumerate() {
            let mirror = table.rows.get(column).and_then(|other| other.get(index));
            let is_implied = cell.number.is_none_or(|number| number.as_f64() == 0.0)
                || (column < index && mirror.is_some_and(|mirror| mirror.number == cell.number));
            if !is_implied && columns.binary_search(&column).is_err() {
                return Err(cell
                    .error(&format!("is an element that `{name}` does not store"))
                    .with_help("it may be empty, zero, or the same as its mirror image"));
            }
        }
        Ok(columns.iter().map(|&column| row[column]).collect())
    }
}
