//! Finds out what parts the cells of a table.

use super::Wanted;
use super::fields::{self, Field, Row};
use super::layout::count_headings;
use super::numeral::Numeral;
use crate::base::diagnostics::{Diagnostic, Span};

/// The separator of a table, and its rows.
pub fn split<'a>(
    text: &'a str,
    span: Span,
    wanted: Wanted,
) -> Result<(u8, Vec<Row<'a>>), Diagnostic> {
    if let Some((separator, start)) = declared(text) {
        return Ok((
            separator,
            fields::split(&text[start..], span.part(start..text.len()), separator),
        ));
    }
    let mut best = Reading::of(text, span, b',');
    for separator in [b'\t', b';', b' '] {
        if text.as_bytes().contains(&separator) {
            let rival = Reading::of(text, span, separator);
            if rival.beats(&best) {
                best = rival;
            }
        }
    }
    if best.separator == b',' && best.has_decimal_commas(wanted)? {
        best = Reading::of(text, span, b';');
    }
    Ok((best.separator, best.rows))
}

/// The separator that a first line `sep=;` declares, and the length of that line.
fn declared(text: &str) -> Option<(u8, usize)> {
    let line = text.lines().next()?;
    let (word, rest) = line.trim_matches('"').split_at_checked(4)?;
    let separator = *rest.as_bytes().first().filter(|byte| byte.is_ascii())?;
    word.eq_ignore_ascii_case("sep=").then_some((separator, line.len()))
}

/// The table as one separator cuts it.
struct Reading<'a> {
    separator: u8,
    rows: Vec<Row<'a>>,
    /// How many of the rows lie above the numbers. A title there may hold any punctuation.
    top: usize,
}

impl<'a> Reading<'a> {
    fn of(text: &'a str, span: Span, separator: u8) -> Self {
        let rows = fields::split(text, span, separator);
        Self { separator, top: count_headings(&rows), rows }
    }

    fn header(&self) -> Option<&Row<'a>> {
        self.rows[..self.top].last()
    }

    fn body(&self) -> &[Row<'a>] {
        &self.rows[self.top..]
    }

    /// The digits that fall into sound numbers. A wrong separator leaves some in `5;2` or `A,1`.
    fn digits(&self) -> usize {
        let numerals = self.body().iter().flat_map(|row| &row.fields).filter(|it| it.is_numeral());
        numerals.map(|field| field.text.matches(char::is_numeric).count()).sum()
    }

    fn beats(&self, other: &Self) -> bool {
        let parts_data = |row: &Row| match self.separator {
            b';' => row.has_data() && row.fields.len() > 1,
            // A tab at the end of a row is only white space.
            _ => row.has_data() && row.count_filled() > 1,
        };
        let is_plausible = self.body().iter().any(parts_data) && self.digits() >= other.digits();
        is_plausible && (self.separator != b' ' || self.is_parted_by_spaces(other))
    }

    /// Spaces part thousands too, so they need a header row that fits, and quotes or no other reading.
    fn is_parted_by_spaces(&self, other: &Self) -> bool {
        let (Some(header), [first, ..]) = (self.header(), self.body()) else { return false };
        let width = first.fields.len();
        let is_quoted = header.fields.iter().all(Field::is_quoted)
            && (header.fields.len() > 1 || first.fields[0].is_quoted());
        (width - 1..=width).contains(&header.fields.len())
            && self.body().iter().all(|row| row.fields.len() == width)
            && (is_quoted || other.digits() == 0)
    }

    /// Whether rows such as `1,5` are one number each. The header row tells, or else the size.
    fn has_decimal_commas(
        &self,
        Wanted { count, is_exact, .. }: Wanted,
    ) -> Result<bool, Diagnostic> {
        let body = self.body();
        let with_comma: Vec<_> = body.iter().filter(|row| row.fields.len() > 1).collect();
        let is_one_number = |row: &&Row| {
            !row.written.ends_with(',')
                && row.written != ",0"
                && Numeral::read(row.written).is_some()
        };
        let Some(first) = with_comma.first().filter(|_| with_comma.iter().all(is_one_number))
        else {
            return Ok(false);
        };
        let fits_one = count == Some(body.len());
        let fits_several = count == Some(body.iter().map(|row| row.fields.len()).sum());
        let has_thousands = with_comma.iter().any(|row| row.fields.len() > 2);
        let is_title = |row: &Row| {
            row.fields.len() == 1
                && (!row.adjoins(&body[0])
                    || row.written.starts_with('#')
                    || row.written.contains([';', ':']))
        };
        let verdict = match self.header().filter(|row| !is_title(row)) {
            // `Mass, kg` may be one heading or two.
            Some(row) if row.is_spaced() => {
                let is_even = fits_several || has_thousands || with_comma.len() == body.len();
                (is_even && !fits_one).then_some(false)
            }
            Some(row) if row.fields.len() > 1 => Some(false),
            Some(_) if fits_one => Some(true),
            Some(_) if fits_several && is_exact => Some(false),
            // Several words, or one with a capital, may be the title of two columns.
            Some(row) => {
                let is_capitalised = row.fields[0].text.starts_with(char::is_uppercase);
                // Quotes keep the comma of `"Mass, kg"` within one heading.
                let may_be_title = match row.written.contains(',') {
                    true => fits_several,
                    false => row.written.contains(' ') || (is_capitalised && fits_several),
                };
                (!may_be_title && !has_thousands).then_some(true)
            }
            None if fits_one => Some(true),
            None => (fits_several || has_thousands).then_some(false),
        };
        verdict.ok_or_else(|| {
            let span = first.fields[0].cell.span.to(first.fields[first.fields.len() - 1].cell.span);
            let (others, fix) = match has_thousands {
                true => ("several", "for several columns, or `sep=;` for one"),
                false => ("two", "for two columns, or `sep=;` for decimal commas"),
            };
            Diagnostic::error(span, format!("`{}` could be one number or {others}", first.written))
                .with_help(format!("start the file with a line `sep=,` {fix}"))
        })
    }
}
