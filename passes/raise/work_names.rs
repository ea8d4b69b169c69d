//! Tells the translator's names from the user's in a program that was read from text.
//!
//! Where the data holds an address or a label, other data may hold any other of the user's, which
//! must therefore stay. The text does not say whose a name is, so its spelling has to.

use rustc_hash::FxHashSet;

use crate::program::{Name, NamesAsValues, Program};

/// What the lowering passes put before a number to name a work cell or a label.
const STEMS: [&str; 12] =
    ["r", "back", "after", "body", "test", "next", "done", "skip", "then", "else", "join", "close"];

/// Counts the accumulator, and names such as `r1` and `done2`, as invented.
///
/// Data that holds `test1` shows that `test2` is the user's as well.
pub fn adopt_work_names(program: &mut Program) {
    let stem = |name: Name| {
        let text = &program.names[name];
        let stem = text.trim_end_matches(|last: char| last.is_ascii_digit());
        STEMS.into_iter().find(|&known| known == stem && stem != text)
    };
    let in_data: FxHashSet<_> =
        NamesAsValues::in_data(program).names.into_iter().filter_map(stem).collect();
    let is_ours = |name: &Name| stem(*name).is_some_and(|stem| !in_data.contains(stem));
    let ours: Vec<_> =
        program.names.iter().filter(is_ours).chain(program.header.accumulator()).collect();
    ours.into_iter().for_each(|name| program.names.adopt(name));
}
