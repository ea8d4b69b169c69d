//! Shortens chains of jumps.
//! ```text --to restricted --passes thread-jumps
//! P{'a = 0} A │ P{'a ≠ 0} C
//! B           │ A ... Пч 0
//! A ... Пч 0  │ B ... C ... Пч 1
//! B ... C     │
//! C ... Пч 1  │
//! ```
//! A jump to a jump goes straight to the end of the chain, a jump to the next line disappears, and
//! a predicate that only skips a jump is turned round. Computed jumps are left alone.

use rustc_hash::FxHashMap;

use crate::address::program::{Formula, FormulaKind, Label, Line, Program, Target};
use crate::passes::analysis::Subject;
use crate::passes::writer::{drop_empty_lines, fill_lines};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "thread-jumps",
    summary: "shortens chains of jumps",
    removes: &[],
    run: Run::Remarking(|program, _| shorten_jumps(program)),
};

pub fn shorten_jumps(program: &mut Subject) {
    // This leaves every label on the line of the formula that it leads to.
    fill_lines(program);
    let mut ends = ChainEnds::of(program);
    let is_chained = ends.0.keys().any(|&label| program.jumps().count(label) > 0);
    if !is_chained && (0..program.lines.len()).all(|at| shortcut(&program.lines[at..]).is_none()) {
        return;
    }
    let program = program.edit();
    program.walk_formulas_mut(&mut |formula| {
        if let FormulaKind::Jump(Target::Label(label)) = &mut formula.kind {
            *label = ends.follow(*label);
        }
    });
    for index in 0..program.lines.len() {
        match shortcut(&program.lines[index..]) {
            Some(Shortcut::Drop) => program.lines[index].formulas.clear(),
            Some(Shortcut::Turn(test)) => {
                program.lines[index].formulas = vec![test];
                program.lines[index + 1].formulas.clear();
            }
            None => {}
        }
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

enum Shortcut {
    /// The jump leads to the next line.
    Drop,
    /// This predicate takes the place of one that skips a jump, and of that jump.
    Turn(Formula),
}

/// Looks at the first of some lines.
fn shortcut(lines: &[Line]) -> Option<Shortcut> {
    let marks = |line: Option<&Line>, label| {
        line.is_some_and(|l| l.labels.iter().any(|m| m.label == label))
    };
    let formula = lines[0].formulas.first()?;
    if let Some(label) = formula.as_jump() {
        return marks(lines.get(1), label).then_some(Shortcut::Drop);
    }
    let (left, relation, right, label) = formula.as_branch()?;
    let skipped =
        lines.get(1).filter(|next| next.labels.is_empty())?.formulas.first()?.as_jump()?;
    let turned =
        || Formula::branch(left.clone(), relation.negated(), right.clone(), skipped, formula.span);
    marks(lines.get(2), label).then(|| Shortcut::Turn(turned()))
}
