//! Shortens chains of jumps.
//!
//! A jump to a jump goes straight to the end of the chain, a jump to the next line disappears, and
//! a predicate that only skips a jump is turned round. Computed jumps are left alone.

use rustc_hash::FxHashMap;

use crate::passes::writer::drop_empty_lines;
use crate::passes::{Pass, Run};
use crate::program::{Formula, FormulaKind, Label, Line, Program, Target};

pub const PASS: Pass = Pass {
    name: "thread-jumps",
    summary: "shortens chains of jumps",
    removes: &[],
    run: Run::Plain(|program| {
        shorten_jumps(program);
        Ok(())
    }),
};

pub fn shorten_jumps(program: &mut Program) {
    // This leaves every label on the line of the formula that it leads to.
    drop_empty_lines(program);
    let mut ends = ChainEnds::of(program);
    program.walk_formulas_mut(&mut |formula| {
        if let FormulaKind::Jump(Target::Label(label)) = &mut formula.kind {
            *label = ends.follow(*label);
        }
    });
    for index in 0..program.lines.len() {
        simplify(&mut program.lines[index..]);
    }
    drop_empty_lines(program);
}

/// For each label of a plain jump, where that jump goes.
struct ChainEnds(FxHashMap<Label, Label>);

impl ChainEnds {
    fn of(program: &Program) -> Self {
        let onward = |line: usize| program.lines[line].formulas.first()?.as_jump();
        Self(program.marks().filter_map(|(line, mark)| Some((mark.label, onward(line)?))).collect())
    }

    /// In a ring of jumps, this stops at one of them.
    fn follow(&mut self, start: Label) -> Label {
        let (mut chain, mut end) = (Vec::new(), start);
        while let Some(next) = self.0.remove(&end) {
            chain.push(std::mem::replace(&mut end, next));
        }
        self.0.extend(chain.into_iter().filter(|&label| label != end).map(|label| (label, end)));
        end
    }
}

/// Looks at the first of some lines.
fn simplify(lines: &mut [Line]) {
    let marks = |line: Option<&Line>, label| {
        line.is_some_and(|l| l.labels.iter().any(|m| m.label == label))
    };
    let Some(formula) = lines[0].formulas.first() else { return };
    if formula.as_jump().is_some_and(|label| marks(lines.get(1), label)) {
        lines[0].formulas.clear();
    } else if let Some((left, relation, right, label)) = formula.as_branch()
        && marks(lines.get(2), label)
        && lines[1].labels.is_empty()
        && let Some(skipped) = lines[1].formulas.first().and_then(Formula::as_jump)
    {
        let turned =
            Formula::branch(left.clone(), relation.negated(), right.clone(), skipped, formula.span);
        lines[0].formulas = vec![turned];
        lines[1].formulas.clear();
    }
}
