//! What the program reads from its tape, how it prints, and where its results lie.

use std::collections::BTreeMap;

use super::{Id, Operation, Selector, Tree};
use crate::address::program::{Number, ResultCells, Value};
use crate::languages::simpoliz::legend::{Cells, Format, Print, Row};
use crate::passes::code::Representation::{self, Real, Whole};
use crate::passes::code::legend::{self, Manner};
use crate::passes::code::steps::{Source, StepKind, Term};

/// The digits of an integer, and those of a real before and after its point, that show any value.
const HISTORICAL_FIELDS: [i64; 3] = [4, 20, 26];
const WIDE_FIELDS: [i64; 3] = [19, 309, 340];

/// What 13 trits hold.
const HISTORICAL_DIGITS: usize = 6;

const NUMBERS_IN_A_LINE: usize = 10;

impl Selector<'_> {
    /// The header's values are data, so they come from the tape.
    pub fn read_data(&mut self) {
        for step in &self.steps.all {
            if let StepKind::Assign { source: Source::Initial(value), to } = step.kind
                && let Some(variable) = to.variable()
            {
                self.draft.span = step.span;
                let address = Tree::Address(Id::Variable(variable.index()));
                self.fill(address, &[value], self.facts.representation(to));
            }
        }
        let cells = self.steps.mapping.cells.iter().filter(|cell| self.locate(cell.0).is_some());
        let cells: BTreeMap<_, _> = cells.map(|&(at, value, span)| (at, (value, span))).collect();
        let cells: Vec<_> = cells
            .into_iter()
            .map(|(at, (value, span))| (at, value, self.link(value).is_none(), span))
            .collect();
        for run in cells.chunk_by(|one, next| one.0.after(1) == next.0 && one.2 && next.2) {
            let (first, values) = (run[0].0, run.iter().map(|cell| cell.1).collect::<Vec<_>>());
            self.draft.span = run[0].3;
            let representation = self.facts.representation_in(first.sequence);
            self.fill(self.element(first, Operation::Index), &values, representation);
        }
        self.start_high_water();
    }

    /// A label that is a true address comes alone.
    fn fill(&mut self, address: Tree, values: &[Value], representation: Representation) {
        if let Some(label) = self.link(values[0]) {
            return self.draft.push(Operation::Assign, [address, Tree::Address(label)]);
        }
        let mut numbers = Vec::new();
        for &value in values {
            numbers.push(match self.number(value) {
                Number::Whole(whole) => {
                    if representation == Real && whole as f64 as i128 != i128::from(whole) {
                        let message = format!("{whole} has too many digits to be kept among reals");
                        self.refuse(&message, "if it may be rounded, write it with a point: `1.0`");
                    }
                    whole.to_string()
                }
                Number::Real(real) if representation == Whole => real.round().to_string(),
                Number::Real(real) => real.to_string(),
            });
        }
        self.legend.tape.extend(numbers.chunks(NUMBERS_IN_A_LINE).map(|line| line.join(" ")));
        let read = if representation == Whole { Operation::IRead } else { Operation::RRead };
        self.draft.push(read, [address, Tree::Whole(values.len() as i64)]);
    }

    pub fn read_constants(&mut self) {
        for (bits, cell) in std::mem::take(&mut self.constants) {
            self.fill(Tree::Address(cell), &[Value::Real(f64::from_bits(bits))], Real);
        }
        for &string in &self.strings {
            self.draft.push(Operation::SRead, [Tree::Address(string)]);
        }
        let letters: String = self.legend.prints.iter().flat_map(|way| [way.letter, ';']).collect();
        self.legend.tape.extend((!letters.is_empty()).then_some(letters));
    }

    /// The leading string is a letter, which tells the legend how to read the number.
    pub fn print(&mut self, term: Term, manner: Manner) {
        let (value, format) = (self.typed(term), self.format(term));
        let [length, before, after] = if self.is_wide { WIDE_FIELDS } else { HISTORICAL_FIELDS };
        let (operation, field, columns) = match value.kinds.representation() {
            Whole => (Operation::IPrint, vec![length], length + 1),
            Real => (Operation::RPrint, vec![before, after], before + after + 2),
        };
        let (prints, columns) = (&mut self.legend.prints, columns as usize);
        let is_same =
            |way: &Print| (way.columns, way.format, way.manner) == (columns, format, manner);
        let way = prints.iter().position(is_same).unwrap_or_else(|| {
            let letter = char::from(b'A' + prints.len() as u8);
            prints.push(Print { letter, columns, format, manner });
            self.strings.push(self.draft.variable(&format!("str{letter}"), Real));
            prints.len() - 1
        });
        let number = self.convert(&value, value.kinds.representation());
        let operands = [Tree::Address(self.strings[way]), number].into_iter();
        self.draft.push(
            operation,
            operands.chain(field.into_iter().map(Tree::Whole)).collect::<Vec<_>>(),
        );
    }

    fn format(&mut self, term: Term) -> Format {
        if self.facts.kinds(term).may_be_symbol() { Format::Symbol } else { Format::Number }
    }

    fn start_high_water(&mut self) {
        for row in self.steps.mapping.result_rows() {
            if let (ResultCells::Reached, Some((sequence, index))) =
                (&row.cells, self.locate(self.steps.last_filled(row.origin)))
                && self.memory.arrays[sequence].length > 1
                && !self.high_water.contains_key(&sequence)
            {
                let mark = self.draft.variable("last", Whole);
                self.high_water.insert(sequence, mark);
                self.draft.kept.push(mark);
                self.draft.assign(mark, Tree::Whole(index));
            }
        }
    }

    pub fn describe_results(&mut self, origins: &[Term]) {
        let stop = self.draft.span;
        for (row, &origin) in self.steps.mapping.result_rows().zip(origins) {
            self.draft.span = row.span;
            let (name, first, mark) = match (origin, self.locate(row.origin)) {
                (Term::Variable(variable), _) => (Id::Variable(variable.index()), 0, None),
                (_, Some((sequence, index))) => {
                    (Id::Sequence(sequence), index as usize, self.high_water.get(&sequence))
                }
                _ => continue,
            };
            let cells = match (&row.cells, mark) {
                (ResultCells::At(offsets), _) => {
                    Cells::At(legend::runs(offsets.iter().map(|offset| first + offset as usize)))
                }
                (ResultCells::Reached, Some(&mark)) => Cells::UpTo { first, mark },
                (ResultCells::Reached, None) => Cells::At(vec![first..=first]),
            };
            let format = self.format(origin);
            self.draft.kept.push(name);
            self.legend.rows.push(Row { caption: row.caption, format, name, cells });
        }
        self.draft.span = stop;
    }

    pub fn describe_memory(&mut self) {
        let shared = self.memory.arrays.iter().zip(0..).filter(|(array, _)| array.is_shared);
        self.legend.joined = shared.map(|(_, sequence)| Id::Sequence(sequence)).collect();
        self.legend.digits = (!self.is_wide).then_some(HISTORICAL_DIGITS);
        let formats = self.legend.prints.iter().map(|way| way.format);
        if formats.chain(self.legend.rows.iter().map(|row| row.format)).all(|f| f == Format::Number)
        {
            return;
        }
        let mut symbols: Vec<_> =
            self.memory.values.iter().map(|(&s, &value)| (value, s)).collect();
        symbols.sort_unstable();
        let starts = symbols.iter().map(|&(value, _)| value - self.memory.margin);
        let ends = starts.clone().skip(1).chain([self.memory.end]);
        for ((start, end), &(value, symbol)) in starts.zip(ends).zip(&symbols) {
            let text = self.steps.mapping.symbols.show(symbol.value());
            self.legend.symbols.push((start..=end - 1, value, text));
        }
    }
}
