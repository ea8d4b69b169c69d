//! A program as rows that know their source lines, and the difference between two such listings.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde_json::Value;
use similar::{Algorithm, DiffTag};

use super::Job;
use crate::pipeline::Snapshot;

/// The page says how many rows it leaves out past this.
pub const MOST_ROWS: usize = 3_000;

/// In bytes.
const LONGEST_ROW: usize = 2_000;

pub fn shortened(text: &str) -> Cow<'_, str> {
    match text.floor_char_boundary(LONGEST_ROW) {
        end if end == text.len() => text.into(),
        end => format!("{} …", &text[..end]).into(),
    }
}

/// The texts of all rows, each once: most rows outlive most passes.
#[derive(Default)]
pub struct Texts(FxHashMap<String, usize>);

impl Texts {
    pub fn number(&mut self, text: String) -> usize {
        let next = self.0.len();
        *self.0.entry(text).or_insert(next)
    }

    pub fn into_json(self) -> Value {
        let mut texts: Vec<_> = self.0.into_iter().collect();
        texts.sort_unstable_by_key(|&(_, number)| number);
        texts.iter().map(|(text, _)| shortened(text)).collect()
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Row {
    /// Its number in [`Texts`].
    text: usize,
    /// The source lines that it comes from.
    lines: Vec<usize>,
}

#[derive(Default)]
pub struct Listing(Vec<Row>);

impl Listing {
    pub fn of(snapshot: Snapshot, texts: &mut Texts, job: &Job) -> Self {
        let rows = snapshot.lines(job.options.spelling).into_iter().map(|(text, spans)| {
            let mut lines: Vec<_> = spans.into_iter().filter_map(|s| job.source.line(s)).collect();
            lines.dedup();
            Row { text: texts.number(text), lines }
        });
        Self(rows.collect())
    }

    pub fn length(&self) -> usize {
        self.0.len()
    }

    pub fn reads_as(&self, other: &Self) -> bool {
        self.0.iter().map(|row| row.text).eq(other.0.iter().map(|row| row.text))
    }

    fn shown(&self) -> &[Row] {
        &self.0[..self.0.len().min(MOST_ROWS)]
    }

    /// Each row as the number of its text, and then its lines.
    pub fn to_json(&self) -> Value {
        let numbers = |row: &Row| Value::from_iter([row.text].iter().chain(&row.lines).copied());
        self.shown().iter().map(numbers).collect()
    }

    /// The stretches that differ: the start and the end of each, in `before` and then here.
    pub fn changes_from(&self, before: &Self) -> Value {
        let edits = similar::capture_diff_slices(Algorithm::Myers, before.shown(), self.shown());
        let edits = edits.iter().map(|edit| edit.as_tag_tuple());
        let changes = edits.filter(|(tag, ..)| *tag != DiffTag::Equal);
        changes.map(|(_, old, new)| vec![old.start, old.end, new.start, new.end]).collect()
    }
}
