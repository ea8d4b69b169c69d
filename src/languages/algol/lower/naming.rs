//! Names that read back as they are meant, and are as like the identifiers as can be.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::super::symbols::Id;
use super::Lowering;
use crate::address::program::{Name, Names};
use crate::address::syntax;

/// The cells through which subprograms answer, which no identifier may take.
pub const SHARED: [&str; 12] = [
    "failure",
    "frame",
    "stack_top",
    "jump_frame",
    "found_at",
    "found_kind",
    "found_label",
    "found_frame",
    "whole_value",
    "real_value",
    "word_value",
    "switch_index",
];

fn stem(identifier: &str) -> String {
    let text: String = identifier.chars().filter(|&c| c == '_' || Names::is_plain(c)).collect();
    let text = text.trim_matches('_');
    match text.chars().next() {
        None => "name".to_owned(),
        Some(first) if first.is_ascii_digit() => format!("label{text}"),
        Some(_) if syntax::is_keyword(text) => format!("my_{text}"),
        Some(_) => text.to_owned(),
    }
}

impl Lowering<'_, '_> {
    /// A new name for a symbol, or with a `suffix` for something that goes with it.
    pub(super) fn name_for(&mut self, symbol: Id, suffix: &str) -> Name {
        self.writer.name_like(&stem(&format!("{}{suffix}", self.table[symbol].name)))
    }

    /// Names indexed arrays, after all else that has `_`: beside an array `a`, `a_i` is an element.
    pub(super) fn name_indexed(&mut self, mut arrays: Vec<Id>) -> Vec<(Id, Name)> {
        let before_index = |names: &Names, name| {
            names[name].rsplit_once('_').map(|(array, _): (&str, _)| array.to_owned())
        };
        let names = &self.writer.names;
        let mut taken: FxHashSet<_> = names.iter().filter_map(|n| before_index(names, n)).collect();
        arrays.sort_by_key(|&array| Reverse(stem(self.table[array].name).len()));
        let named = arrays.into_iter().map(|array| {
            let mut name = self.name_for(array, "");
            while taken.contains(&self.writer.names[name]) {
                name = self.name_for(array, "");
            }
            taken.extend(before_index(self.writer.names, name));
            (array, name)
        });
        named.collect()
    }
}
