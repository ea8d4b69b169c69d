//! The tables in which the book shows a machine at work.

use std::fmt;

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

/// Rows under headings, with each column as wide as its widest entry.
pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { rows: vec![headings.into_iter().map(Into::into).collect()] }
    }

    pub fn row(&mut self, entries: impl IntoIterator<Item = String>) {
        self.rows.push(entries.into_iter().collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        aligned(&self.rows, "  ").iter().try_for_each(|line| writeln!(formatter, "{line}"))
    }
}

/// A line for each row, with the entries of a column under one another.
pub fn aligned(rows: &[Vec<String>], gap: &str) -> Vec<String> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        for (widest, entry) in widths.iter_mut().zip(row) {
            *widest = width(entry).max(*widest);
        }
    }
    let line = |row: &Vec<String>| {
        let pad = |(entry, widest): (&String, &usize)| {
            format!("{entry}{}{gap}", " ".repeat(widest - width(entry)))
        };
        row.iter().zip(&widths).map(pad).collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

/// A bar over a letter takes no room.
fn width(text: &str) -> usize {
    text.chars().filter(|each| each.general_category() != GeneralCategory::NonspacingMark).count()
}
