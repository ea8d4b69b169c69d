//! Tells the translator's names from the user's in a program that was read from text.
//!
//! The text does not say whose a name is, so its spelling has to. The passes count on no data
//! holding such a name, and `--set` refuses data that does.

use rustc_hash::FxHashSet;

use super::Style;
use crate::address::program::{DeclarationKind, Name, NamesAsValues, Program};

/// What the lowering passes put before a number to name a work cell or a label.
const STEMS: [&str; 12] =
    ["r", "back", "after", "body", "test", "next", "done", "skip", "then", "else", "join", "close"];

/// The accumulator, and names such as `r1` and `done2`, if the program promises a narrow style.
///
/// Data that holds `test1` shows that `test2` is the user's as well. So is a cell that the header
/// sets or prints, or that the text reads before it writes it.
pub fn work_names(program: &Program) -> FxHashSet<Name> {
    if program.header.style() == Style::Free {
        return FxHashSet::default();
    }
    let stem = |name: Name| {
        let text = &program.names[name];
        let stem = text.trim_end_matches(|last: char| last.is_ascii_digit());
        STEMS.into_iter().find(|&known| known == stem && stem != text)
    };
    let data = NamesAsValues::in_data(program).names;
    let in_data: FxHashSet<_> = data.iter().copied().filter_map(stem).collect();
    let is_ours = |name: &Name| stem(*name).is_some_and(|stem| !in_data.contains(stem));
    let ours = program.names.iter().filter(is_ours).chain(program.header.accumulator());
    let users = users_cells(program);
    ours.filter(|name| !users.contains(name) && !data.contains(name)).collect()
}

fn users_cells(program: &Program) -> FxHashSet<Name> {
    let mut cells = &program.header.filled_cells() | &program.header.constants();
    for kind in program.header.kinds() {
        match kind {
            DeclarationKind::Result(address) => address.walk(&mut |e| cells.extend(e.as_name())),
            DeclarationKind::Array(array) => cells.extend([array.name]),
            _ => {}
        }
    }
    let mut written = FxHashSet::default();
    program.walk_formulas(&mut |formula| {
        formula.cells_read(&mut |cell| cells.extend((!written.contains(&cell)).then_some(cell)));
        written.extend(formula.cell_written());
    });
    cells
}
