//! Puts the text of a subprogram in the place of its call.
//! ```text --to restricted --passes inline-calls
//! square                 │ square ... 'x × 'x ⇒ y
//! back ... Пч 'y         │ back ... Пч 'y
//! !                      │ !
//! square ... 'x × 'x ⇒ y │
//! back                   │
//! ```
//! In plain lines a call is a jump, so this serves calls that were written with jumps as well. A
//! subprogram with one caller moves there. One that returns through a link is copied to each, if that
//! adds at most about 48 names, strokes and signs. One that still calls another, or itself, stays.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::edits::labelled;
use super::remove_unreachable::drop_unreachable;
use super::thread_jumps::shorten_jumps;
use crate::address::program::{
    Expr, Formula, FormulaKind, Label, Line, Name, Names, Program, Target,
};
use crate::base::diagnostics::Span;
use crate::passes::analysis::{Jumps, LineId, Stretch, Subject};
use crate::passes::{Pass, Remarks, Run};

pub const PASS: Pass = Pass {
    name: "inline-calls",
    summary: "puts a small subprogram, or one with one caller, in the place of its call",
    removes: &[],
    run: Run::Remarking(inline_calls),
};

/// The parts that the copies of one subprogram may add to the text. A machine has few cells.
const MOST_GROWTH: usize = 48;

/// About the parts that a call through a link takes, and that a copy saves.
const CALL: usize = 6;

/// The lines of a subprogram that are looked at, which keeps the work linear.
const LONGEST: usize = 512;

/// Each round takes the subprograms that call no other.
const MOST_ROUNDS: usize = 6;

fn inline_calls(program: &mut Subject, remarks: &mut Remarks) {
    for _ in 0..MOST_ROUNDS {
        let mut names = program.names.clone();
        let mut inliner = Inliner {
            lines: &program.lines,
            jumps: program.jumps(),
            names: &mut names,
            remarks,
            changes: BTreeMap::new(),
        };
        inliner.move_single_calls();
        let links = inliner.copy_linked_calls(program);
        let mut changes = inliner.changes;
        if changes.is_empty() {
            return;
        }
        let edited = program.edit();
        edited.names = names;
        for (index, line) in std::mem::take(&mut edited.lines).into_iter().enumerate() {
            match changes.first_entry().filter(|first| first.key().index() == index) {
                Some(change) => edited.lines.extend(change.remove()),
                None => edited.lines.push(line),
            }
        }
        shorten_jumps(program);
        drop_unreachable(program);
        if !links.is_empty() {
            drop_unread(program.edit(), links);
        }
        drop_unreachable(program);
    }
}

/// Drops the sends to the links through which nothing returns any more.
fn drop_unread(program: &mut Program, mut links: FxHashSet<Name>) {
    program.walk_formulas(&mut |formula| formula.cells_read(&mut |cell| _ = links.remove(&cell)));
    let is_idle = |formula: &Formula| {
        formula.cell_written().is_some_and(|cell| links.contains(&cell))
            && formula.as_send().is_some_and(|(value, _)| value.is_literal())
    };
    for line in &mut program.lines {
        line.formulas.retain(|formula| !is_idle(formula));
    }
}

struct Inliner<'a> {
    lines: &'a [Line],
    jumps: &'a Jumps,
    names: &'a mut Names,
    remarks: &'a mut Remarks,
    /// What takes the place of each line that changes.
    changes: BTreeMap<LineId, Vec<Line>>,
}

impl<'a> Inliner<'a> {
    fn formula(&self, line: LineId) -> Option<&'a Formula> {
        self.lines.get(line.index())?.formulas.first()
    }

    /// The lines from an entry on that follow one another or jump to the next, and the other
    /// lines that they jump to. The last does not go on. There are none if one is `foreign`.
    fn text_from(
        &self,
        entry: LineId,
        foreign: impl Fn(LineId) -> bool,
    ) -> Option<(Range<LineId>, BTreeSet<LineId>)> {
        let mut onward = BTreeSet::new();
        for line in (entry..entry + LONGEST).iter() {
            let formula = self.formula(line).filter(|_| !foreign(line))?;
            onward.remove(&line);
            let target = formula.jump_target().map(|label| self.jumps.line_of(label));
            onward.extend(target.filter(|target| !(entry..=line).contains(target)));
            if formula.is_transfer() && !onward.contains(&(line + 1)) {
                return Some((entry..line + 1, onward));
            }
        }
        None
    }

    fn move_single_calls(&mut self) {
        for call in LineId::all(self.lines).iter() {
            let Some((callee, text)) = self.text_to_move(call) else { continue };
            let Formula { span, .. } = self.lines[call].formulas[0];
            let mut moved = vec![Line { formulas: Vec::new(), ..self.lines[call].clone() }];
            moved.extend_from_slice(&self.lines[text.indices()]);
            if let Some((condition, _)) = self.lines[call].formulas[0].as_conditional_jump() {
                let skip = Label::Name(self.names.fresh("skip"));
                moved.insert(
                    1,
                    Line::from(Formula::jump_if(condition.clone().opposite(), skip, span)),
                );
                moved.push(labelled(skip, span));
            }
            place_at(&mut moved, span);
            self.changes.extend(text.iter().map(|line| (line, Vec::new())).chain([(call, moved)]));
            let callee = callee.text(self.names);
            self.remarks.add(span, format_args!("{callee} has no other caller, and moves here"));
        }
    }

    /// The text that only one jump leads to, if it always comes back to one line.
    fn text_to_move(&self, call: LineId) -> Option<(Label, Range<LineId>)> {
        let &entry = self.jumps.targets(call).first()?;
        let formula = self.formula(call)?;
        let callee = formula.jump_target()?;
        if !self.formula(entry.above(1)?)?.is_transfer() {
            return None;
        }
        let is_entered = |line, from: Range<LineId>| {
            self.jumps.lead_to(line, from.start..from.end.min(call))
                || self.jumps.lead_to(line, from.start.max(call + 1)..from.end)
        };
        let all = LineId::all(self.lines);
        let leads_away = |&target: &LineId| target >= entry + LONGEST && target != call + 1;
        let is_foreign = |line| {
            is_entered(line, all.start..entry) || self.jumps.targets(line).iter().any(leads_away)
        };
        let (text, onward) = self.text_from(entry, is_foreign)?;
        let back = *onward.first().filter(|_| onward.len() == 1)?;
        // The lower side of a predicate is no subprogram: it leads on, and not back.
        let returns = back == call + 1 || (call < entry && back < entry && formula.is_transfer());
        let is_free = self.changes.range(text.clone()).next().is_none()
            && !self.changes.contains_key(&call)
            && !text.contains(&call);
        let is_shared = |line| is_entered(line, text.end..all.end);
        (returns && is_free && !text.iter().any(is_shared)).then_some((callee, text))
    }

    /// Copies subprograms to the jumps that follow `label ⇒ link`, and returns their links.
    fn copy_linked_calls(&mut self, program: &Subject) -> FxHashSet<Name> {
        let constants = program.header.numbers();
        let call_at = |line: LineId| {
            let (back, link) = self.formula(line.above(1)?)?.as_send()?;
            let back = Label::Name(back.as_name().filter(|name| !constants.contains(name))?);
            let is_call = self.jumps.is_taken(back) && self.lines[line].labels.is_empty();
            let callee = self.formula(line)?.as_jump().filter(|_| is_call)?;
            let link =
                link.as_name().filter(|link| program.always_private_cells().contains(link))?;
            Some(((callee, link), (line, back)))
        };
        let mut calls = BTreeMap::<_, Vec<_>>::new();
        for (callee, call) in LineId::all(self.lines).iter().filter_map(call_at) {
            calls.entry(callee).or_default().push(call);
        }
        let mut links = FxHashSet::default();
        for ((callee, link), calls) in calls {
            let (text, name) =
                (self.text_to_copy(callee, link, calls.len()), callee.text(self.names));
            for (line, back) in calls {
                let span = self.lines[line].formulas[0].span;
                match &text {
                    Ok(_) if self.changes.contains_key(&line) => {}
                    Ok(text) => {
                        let mut copy = self.copy(text.clone(), back);
                        place_at(&mut copy, span);
                        self.changes.insert(line, copy);
                        self.remarks
                            .add(span, format_args!("a copy of {name} takes the call's place"));
                        links.insert(link);
                    }
                    Err(Some(why)) => {
                        self.remarks.add(span, format_args!("{name} stays a call: {why}"))
                    }
                    Err(None) => {}
                }
            }
        }
        links
    }

    /// The error says why not, if no later round can change that.
    fn text_to_copy(
        &self,
        callee: Label,
        link: Name,
        callers: usize,
    ) -> Result<Range<LineId>, Option<&'static str>> {
        let (text, onward) = self.text_from(self.jumps.line_of(callee), |_| false).ok_or(None)?;
        let formulas = || self.lines[text.indices()].iter().flat_map(|line| &line.formulas);
        let jumps_elsewhere = |formula: &Formula| match &formula.kind {
            FormulaKind::Jump(Target::Computed(to)) => *to != Expr::cell(link, to.span),
            _ => false,
        };
        if formulas().any(|formula| formula.cell_written() == Some(link)) {
            return Err(Some("it may call itself"));
        }
        if !onward.is_empty() || formulas().any(jumps_elsewhere) {
            return Err(None);
        }
        let size: usize = formulas().map(Formula::size).sum();
        if (callers - 1) * size > MOST_GROWTH + callers * CALL {
            return Err(Some("its copies would be too long"));
        }
        Ok(text)
    }

    /// Some lines with labels of their own, and with a jump to `back` for each return.
    fn copy(&mut self, text: Range<LineId>, back: Label) -> Vec<Line> {
        let (mut copy, mut renamed) = (self.lines[text.indices()].to_vec(), FxHashMap::default());
        for mark in copy.iter_mut().flat_map(|line| &mut line.labels) {
            let fresh = Label::Name(self.names.fresh("body"));
            renamed.insert(std::mem::replace(&mut mark.label, fresh), fresh);
        }
        for formula in copy.iter_mut().flat_map(|line| &mut line.formulas) {
            formula.walk_mut(&mut |formula| {
                if let FormulaKind::Jump(target) = &mut formula.kind {
                    *target = Target::Label(match target {
                        Target::Label(label) => renamed[label],
                        Target::Computed(_) => back,
                    });
                }
            });
        }
        copy
    }
}

/// An error in a routine that has no position is reported at its call, which is about to go.
fn place_at(lines: &mut [Line], call: Span) {
    for formula in lines.iter_mut().flat_map(|line| &mut line.formulas) {
        formula.place_at(call);
    }
}
