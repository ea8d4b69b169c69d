//! Writes `Ц` for each cycle that starts, tests and advances a counter, or up to four side by side.
//! ```text --to free
//! 1 ⇒ i       │ Ц{1 (1) 9 ⇒ i} done1
//! M ... Пч 'i │ Пч 'i
//! 'i + 1 ⇒ i  │ done1 ...
//! P{'i ≤ 9} M │
//! ```
//! Calls may be present. A cycle stays if a jump back skips the step, or if it tests at the bottom
//! and the text does not show that the first element passes.

use super::cycles::{cycles, keep_nested};
use super::loop_shapes::{CountedLoop, Matcher};
use crate::address::program::{Formula, FormulaKind, Label, Line, Loop, Mark, Program};
use crate::passes::analysis::{Data, Jumps, private_cells};
use crate::passes::writer::drop_empty_lines;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "recover-loops",
    summary: "writes a loop for each cycle over a counter",
    removes: &[],
    run: Run::Infallible(|program| recover(program, |_| true)),
};

/// Recovers the loops that `wanted` accepts. Each names the label that ends it.
pub(super) fn recover(program: &mut Program, wanted: impl Fn(&Loop) -> bool) {
    let (jumps, private) = (Jumps::of(program), private_cells(program, Data::LikeHeader));
    let matcher = Matcher { lines: &program.lines, jumps: &jumps, private: &private };
    let mut found: Vec<_> = cycles(program, &jumps)
        .into_iter()
        .filter_map(|cycle| matcher.counted_loop(cycle))
        .collect();
    found.retain(|counted| wanted(&counted.header));
    keep_nested(&mut found, |counted| counted.cycle);
    program.lines.push(Line::default());
    // Inner loops first, as an outer formula may go above what is on their first line.
    for counted in found.into_iter().rev() {
        write_loop(program, counted, &jumps);
    }
    drop_empty_lines(program);
}

fn write_loop(program: &mut Program, counted: CountedLoop, jumps: &Jumps) {
    let CountedLoop { cycle, mut header, starts, place, scope, done } = counted;
    let Program { names, lines, .. } = program;
    let span = lines[cycle.latch].formulas[0].span;
    // The first label of the next line, so that a jump to any of them leaves the loop.
    let past = &mut lines[cycle.latch + 1].labels;
    if past.is_empty() {
        past.push(Mark { label: Label::Name(names.fresh("done")), span });
    }
    header.end = Some(past[0].label);
    let is_elsewhere = |&done: &Label| jumps.line_of(done).index() != cycle.latch + 1;
    header.exit = done.filter(is_elsewhere).map(|done| Formula::jump(done, span));

    for line in starts.chain(cycle.head..scope.start).chain(scope.end..=cycle.latch) {
        lines[line].formulas.clear();
    }
    // Only the removed lines jumped to these.
    for line in lines[cycle.head..scope.start].iter_mut().skip(1) {
        line.labels.clear();
    }
    if place != cycle.head {
        lines[cycle.head].labels.clear();
    }
    lines[place].formulas.insert(0, Formula::new(FormulaKind::Loop(Box::new(header)), span));
}
