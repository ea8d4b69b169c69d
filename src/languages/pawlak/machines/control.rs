//! What all machines have in common: the operator, the count of steps, and the trace.

use std::fmt::Display;
use std::io;

use super::data::Object;
use super::table::Table;
use crate::base::console::{Console, Failure};
use crate::base::diagnostics::Span;
use crate::languages::pawlak::Operator;

pub type Run<T = ()> = Result<T, Failure>;

/// A table is kept so that its columns can be aligned. Past this size it goes on as a new one.
const TABLE_BYTES: usize = 1 << 20;

pub struct Control<'a, 'b> {
    pub console: &'a mut Console<'b>,
    pub steps: u64,
    /// The most cells that partial results, or the working memory, have taken at once.
    pub peak: usize,
    headings: Vec<String>,
    rows: Vec<Vec<String>>,
    bytes: usize,
    /// What the operator has done since the last row.
    computed: String,
}

impl<'a, 'b> Control<'a, 'b> {
    pub fn new(console: &'a mut Console<'b>) -> Self {
        let (headings, rows, computed) = Default::default();
        Self { console, steps: 0, peak: 0, headings, rows, bytes: 0, computed }
    }

    /// Starts one more step, unless the run must end.
    pub fn step(&mut self, span: Span) -> Run {
        self.console.allow_step(self.steps, span)?;
        self.steps += 1;
        Ok(())
    }

    /// Where an argument is a mere symbol, so is the result.
    pub fn operate(&mut self, operator: Operator, pair: [Object; 2], span: Span) -> Run<Object> {
        let result = match &pair {
            [Object::Value(left), Object::Value(right)] => {
                Object::Value(operator.apply(left, right, span)?)
            }
            _ => Object::Result,
        };
        if self.is_tracing() {
            let [left, right] = pair.map(|object| object.literal());
            self.computed = format!("{left} {operator} {right} = {result}");
        }
        Ok(result)
    }

    pub fn occupy(&mut self, cells: usize) {
        self.peak = self.peak.max(cells);
    }

    pub fn is_tracing(&self) -> bool {
        self.console.trace.is_some()
    }

    /// Names the columns of the trace. One for the operator's work follows them, if it does any.
    pub fn headings(&mut self, headings: impl IntoIterator<Item = impl Into<String>>) {
        self.headings = headings.into_iter().map(Into::into).collect();
    }

    pub fn row(&mut self, entries: impl FnOnce() -> Vec<String>) -> Run {
        if self.is_tracing() {
            let mut row = entries();
            row.push(std::mem::take(&mut self.computed));
            self.bytes += row.iter().map(|entry| entry.len() + 1).sum::<usize>();
            self.rows.push(row);
            if self.bytes > TABLE_BYTES {
                self.end_table()?;
            }
        }
        Ok(())
    }

    pub fn end_table(&mut self) -> io::Result<()> {
        let (Some(trace), false) = (&mut self.console.trace, self.rows.is_empty()) else {
            return Ok(());
        };
        let has_operated = self.rows.iter().any(|row| row.last().is_some_and(|it| !it.is_empty()));
        let headings = self.headings.iter().map(String::as_str);
        let mut table = Table::new(headings.chain(has_operated.then_some("Operation")));
        self.rows.drain(..).for_each(|row| table.row(row));
        self.bytes = 0;
        trace.write_all(table.to_string().as_bytes())
    }

    /// Prints a result, below the trace that led to it.
    pub fn print(&mut self, result: impl Display) -> Run {
        self.end_table()?;
        Ok(writeln!(self.console.output, "{result}")?)
    }
}

pub fn spaced(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}

/// The cells of a linear memory, with a prime on the one that is to be read next.
pub fn primed(cells: &[impl Display], next: usize) -> Vec<String> {
    let prime = |index| if index == next { "'" } else { "" };
    cells.iter().enumerate().map(|(index, cell)| format!("{cell}{}", prime(index))).collect()
}
