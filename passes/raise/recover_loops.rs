//! Writes `Ц` for each cycle that starts, tests and advances a counter, or up to four side by side.
//! ```text --to free
//! 1 ⇒ i       │ Ц{1 (1) 9 ⇒ i} done1
//! M ... Пч 'i │ Пч 'i
//! 'i + 1 ⇒ i  │ done1 ...
//! P{'i ≤ 9} M │
//! ```
//! Calls may be present. A cycle stays if a jump back skips the step, or if it tests at the bottom
//! and the text does not show that the first element passes.

use super::loop_shapes::{Shape, Shapes};
use crate::address::program::{Formula, FormulaKind, Label, Line, Loop, Mark, Program};
use crate::passes::analysis::{Jumps, cycles, keep_nested, private_cells};
use crate::passes::writer::drop_empty_lines;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "recover-loops",
    summary: "writes a loop for each cycle over a counter",
    removes: &[],
    run: Run::Plain(|program| {
        recover(program, |_| true);
        Ok(())
    }),
};

/// Recovers the loops that `wanted` accepts. Each names the label that ends it.
pub(super) fn recover(program: &mut Program, wanted: impl Fn(&Loop) -> bool) {
    let (jumps, private) = (Jumps::of(program), private_cells(program));
    let shapes = Shapes { lines: &program.lines, jumps: &jumps, private: &private };
    let mut found: Vec<_> =
        cycles(program, &jumps).into_iter().filter_map(|cycle| shapes.of(cycle)).collect();
    found.retain(|shape| wanted(&shape.header));
    keep_nested(&mut found, |shape| shape.cycle);
    program.lines.push(Line::default());
    // Inner loops first, as an outer formula may go above what is on their first line.
    for shape in found.into_iter().rev() {
        write_loop(program, shape, &jumps);
    }
    drop_empty_lines(program);
}

fn write_loop(program: &mut Program, shape: Shape, jumps: &Jumps) {
    let Shape { cycle, mut header, starts, place, scope, done } = shape;
    let Program { names, lines, .. } = program;
    let span = lines[cycle.latch].formulas[0].span;
    // The first label of the next line, so that a jump to any of them leaves the loop.
    let past = &mut lines[cycle.latch + 1].labels;
    if past.is_empty() {
        past.push(Mark { label: Label::Name(names.fresh("done")), span });
    }
    header.end = Some(past[0].label);
    let is_elsewhere = |&done: &Label| jumps.line_of(done) != cycle.latch + 1;
    header.exit = done.filter(is_elsewhere).map(|done| Formula::jump(done, span));

    for line in starts.chain(cycle.head..scope.start).chain(scope.end..=cycle.latch) {
        lines[line].formulas.clear();
    }
    // Only the removed lines jumped to these.
    lines[cycle.head..scope.start].iter_mut().skip(1).for_each(|line| line.labels.clear());
    if place != cycle.head {
        lines[cycle.head].labels.clear();
    }
    lines[place].formulas.insert(0, Formula::new(FormulaKind::Loop(Box::new(header)), span));
}
