//! Joins neighbouring predicates into one with `∧` and `∨`, which test only as far as needed.
//! ```text --to free
//! style restricted  │ M ... P{'a < 0 ∨ 'b < 0} M
//! M ... P{'a < 0} M │
//! P{'b < 0} M       │
//! ```
//! `P{a} N` and `P{b} M`, above `N ...`, give `P{¬a ∧ b} M`. The second must have no label.

use super::label_uses::LabelUses;
use crate::address::program::{Comments, Formula, Label, Line, Program};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "join-conditions",
    summary: "joins neighbouring predicates with ∧ and ∨",
    removes: &[],
    run: Run::Infallible(join_conditions),
};

/// The parts of expressions that one condition may grow to.
const LARGEST: usize = 64;

fn join_conditions(program: &mut Program) {
    let mut uses = LabelUses::of(program);
    let mut lines: Vec<Line> = Vec::new();
    for mut line in std::mem::take(&mut program.lines).into_iter().chain([Line::default()]) {
        while let [.., upper, lower] = &mut lines[..]
            && let Some((joined, spare)) = join(upper, lower, &line)
        {
            upper.formulas[0] = joined;
            uses.release(spare);
            lines.pop();
        }
        uses.drop_unused(&mut line);
        lines.push(line);
    }
    lines.retain(|line| !line.is_empty());
    program.lines = lines;
}

/// One predicate for two lines above `next`, and the label that loses a jump by that.
fn join(upper: &Line, lower: &Line, next: &Line) -> Option<(Formula, Label)> {
    let (first, second) = (upper.formulas.first()?, lower.formulas.first()?);
    let ((left, label), (right, target)) =
        (first.as_conditional_jump()?, second.as_conditional_jump()?);
    let stands_apart = !lower.labels.is_empty() || lower.comments != Comments::default();
    if stands_apart || first.size() + second.size() > LARGEST {
        return None;
    }
    let condition = if label == target {
        left.clone().or(right.clone())
    } else if next.labels.iter().any(|mark| mark.label == label) {
        left.clone().opposite().and(right.clone())
    } else {
        return None;
    };
    let jump = Formula::jump(target, second.span);
    Some((Formula::when(condition, vec![jump], first.span), label))
}
