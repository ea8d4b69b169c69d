//! A formula as a machine holds it.

use super::data::{Address, Object, Supply};
use crate::base::diagnostics::Diagnostic;
use crate::languages::pawlak::{Datum, Dialect, Formula, Notation, Order, Place, Sign, Symbol};

/// Half of the dialects are read from the right. They are mirror images of the other half, so
/// they are loaded backwards, and no machine has a second way to move.
pub struct Program {
    pub dialect: Dialect,
    /// In the sequence in which they are read. In a mirror image the brackets are turned too.
    pub symbols: Vec<Symbol>,
    /// The symbols of data in the same sequence, each with what it stands for.
    pub data: Vec<(Datum, Object)>,
    /// For each of them, its place on the formula's own tape, if it is a `1` or a `2`.
    pub places: Vec<usize>,
    is_mirrored: bool,
}

impl Program {
    /// Takes the data in the formula's own sequence, and rewrites it in the machine's `dialect`.
    pub fn load(
        formula: &Formula,
        dialect: Dialect,
        supply: &mut Supply,
    ) -> Result<Self, Diagnostic> {
        let tree = &formula.tree;
        let mut leaves = vec![None; tree.size()];
        let (mut taken, mut parameters) = (0, 0);
        for (id, datum) in tree.data(formula.dialect) {
            taken += usize::from(*datum == Datum::Next);
            parameters += usize::from(*datum == Datum::NextParameter);
            let place = if *datum == Datum::NextParameter { parameters } else { taken };
            leaves[id] = Some(((datum.clone(), supply.object(datum, tree.span(id))?), place));
        }
        let leaf = |place| if let Place::Datum(id) = place { leaves[id].take() } else { None };
        let mut data: Vec<_> = tree.layout(dialect).into_iter().filter_map(leaf).collect();
        let mut symbols = tree.symbols(dialect);
        let is_mirrored = match dialect.notation {
            Notation::Basic | Notation::ParenthesisFree => dialect.order.is_dual(),
            _ => matches!(dialect.order, Order::W | Order::DualP),
        };
        if is_mirrored {
            data.reverse();
            symbols.reverse();
            for Symbol { sign, .. } in &mut symbols {
                match sign {
                    Sign::Open => *sign = Sign::Close,
                    Sign::Close => *sign = Sign::Open,
                    _ => {}
                }
            }
        }
        let (data, places) = data.into_iter().unzip();
        Ok(Self { dialect, symbols, data, places, is_mirrored })
    }

    pub fn objects(&self) -> Vec<Object> {
        self.data.iter().map(|(_, object)| object.clone()).collect()
    }

    /// The left and the right of two arguments that are given as they were read.
    pub fn sides<T>(&self, [first, second]: [T; 2]) -> [T; 2] {
        if self.is_mirrored { [second, first] } else { [first, second] }
    }

    /// Whether the data memory is read from its end.
    fn reads_data_backwards(&self) -> bool {
        self.is_mirrored && self.dialect.notation != Notation::Basic
    }

    /// The place on the data tape, from 1, of the datum that is read after `index` others.
    pub fn number(&self, index: usize) -> usize {
        if self.reads_data_backwards() { self.data.len() - index } else { index + 1 }
    }

    /// A datum's name if it has one, or else its number.
    pub fn name(&self, index: usize) -> Address {
        match &self.data[index].0 {
            datum @ (Datum::Name(_) | Datum::Parameter(_)) => {
                Address::Name(datum.to_string().into())
            }
            _ => Address::Number(self.number(index)),
        }
    }

    /// An entry for each datum, rearranged as the data tape has them.
    pub fn as_on_tape(&self, mut entries: Vec<String>) -> String {
        if self.reads_data_backwards() {
            entries.reverse();
        }
        entries.join(" ")
    }

    /// A symbol of the simplified form.
    pub fn spell(&self, sign: &Sign) -> String {
        match (sign, self.is_mirrored) {
            (Sign::Datum(_), _) => "1".to_owned(),
            (Sign::Open, true) => Sign::Close.to_string(),
            (Sign::Close, true) => Sign::Open.to_string(),
            _ => sign.to_string(),
        }
    }

    /// An entry for each symbol, as a line of text. Spaces part only what would run together.
    pub fn line(&self, entries: Vec<String>) -> String {
        let is_tight = entries.iter().all(|entry| is_short(entry));
        self.join(entries, is_tight)
    }

    /// The same for values. Where some datum is `12`, a later 2 and 4 must not look like `24`.
    pub fn line_of_values(&self, entries: Vec<String>) -> String {
        let has_short_data = self.data.iter().all(|(_, object)| is_short(&object.literal()));
        if has_short_data { self.line(entries) } else { self.join(entries, false) }
    }

    fn join(&self, entries: Vec<String>, is_tight: bool) -> String {
        let notation = self.dialect.notation;
        let is_tight = is_tight || notation == Notation::Bracketed;
        let (inner, outer) = if is_tight { ("", " ") } else { (" ", "  ") };
        let size = if notation == Notation::Basic { 3 } else { entries.len().max(1) };
        let join = |mut parts: Vec<String>, gap| {
            if self.is_mirrored {
                parts.reverse();
            }
            parts.join(gap)
        };
        join(entries.chunks(size).map(|group| join(group.to_vec(), inner)).collect(), outer)
    }
}

fn is_short(entry: &str) -> bool {
    entry.chars().count() == 1
}
