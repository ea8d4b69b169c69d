//! Changes to the lines of loops, gathered while the facts still hold and made all at once.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::address::program::{
    Condition, DeclarationKind, Expr, Formula, FormulaKind, Label, Line, Mark, Names, Operator,
    Program, Relation,
};
use crate::base::diagnostics::Span;
use crate::passes::Remarks;
use crate::passes::analysis::{Counter, Facts, LineId, LoopId, Stretch, Subject};
use crate::passes::writer::{drop_empty_lines, fill_lines};

/// Enough for a formula to leave the deepest nest that is looked at.
const MOST_ROUNDS: usize = 16;

pub struct Edits<'a> {
    pub names: &'a mut Names,
    pub remarks: &'a mut Remarks,
    changes: BTreeMap<LineId, Change>,
    /// The end of each stretch of lines that has changed, by its start.
    taken: BTreeMap<LineId, LineId>,
}

#[derive(Default)]
struct Change {
    /// They go above the line's labels, so that a jump to those passes them by.
    above: Vec<Line>,
    /// They go between the labels and the formula.
    before: Vec<Line>,
    instead: Option<Vec<Formula>>,
    /// The line has moved, with its labels.
    has_moved: bool,
}

/// Offers each loop to `improve`, inner ones first, again and again until nothing changes.
///
/// `improve` may change only lines that it has [claimed](Edits::claim).
pub fn improve_loops(
    program: &mut Subject,
    remarks: &mut Remarks,
    improve: impl Fn(&Facts, LoopId, &mut Edits),
) {
    fill_lines(program);
    if remarks.are_wanted()
        && LineId::all(&program.lines).iter().any(|line| program.jumps().goes_back(line))
    {
        remark_on_pointers(program, remarks);
    }
    for _ in 0..MOST_ROUNDS {
        let Some(facts) = Facts::of(program) else { return };
        let mut names = program.names.clone();
        let mut edits =
            Edits { names: &mut names, remarks, changes: BTreeMap::new(), taken: BTreeMap::new() };
        let mut order: Vec<_> = (0..facts.loops.len()).map(LoopId::new).collect();
        order.sort_by_key(|&id| facts.loops[id].latch);
        for id in order {
            improve(&facts, id, &mut edits);
        }
        let changes = edits.changes;
        if changes.is_empty() {
            return;
        }
        program.edit().names = names;
        apply(program.edit(), changes);
        program.drop_spare_labels();
    }
}

/// The commonest reason why nothing at all happens to a loop.
fn remark_on_pointers(program: &Program, remarks: &mut Remarks) {
    let constants = program.header.constants();
    for declaration in program.header.declarations.iter().filter(|_| !program.header.is_final) {
        let DeclarationKind::Contents { values, .. } = &declaration.kind else { continue };
        let is_name = |part: &Expr| part.as_name().is_some_and(|name| !constants.contains(&name));
        if values.iter().any(|value| value.any(is_name)) {
            let why = "other data may name any cell here, so no counter is known to be left alone";
            return remarks.add(declaration.span, why);
        }
    }
}

fn apply(program: &mut Program, changes: BTreeMap<LineId, Change>) {
    let old = std::mem::take(&mut program.lines);
    let (lines, mut next) = (&mut program.lines, 0);
    lines.reserve(old.len() + 4 * changes.len());
    let mut old = old.into_iter();
    for (at, Change { above, before, instead, has_moved }) in changes {
        lines.extend(old.by_ref().take(at.index() - next));
        next = at.index() + 1;
        let mut line = old.next().filter(|_| !has_moved).unwrap_or_default();
        lines.extend(above);
        lines.push(Line { labels: std::mem::take(&mut line.labels), ..Line::default() });
        lines.extend(before);
        lines.push(Line { formulas: instead.unwrap_or(line.formulas), ..line });
    }
    lines.extend(old);
    drop_empty_lines(program);
}

/// The formula of a line, without its labels.
pub fn copy(facts: &Facts, line: LineId) -> Line {
    Line::from(facts.formula(line).clone())
}

pub fn labelled(label: Label, span: Span) -> Line {
    Line { labels: vec![Mark { label, span }], ..Line::default() }
}

impl Edits<'_> {
    /// Takes some lines for one change. It fails if they have changed, so that the facts are stale.
    #[must_use]
    pub fn claim(&mut self, lines: Range<LineId>) -> bool {
        let above = self.taken.range(..lines.end).next_back();
        let is_free = above.is_none_or(|(_, &end)| end <= lines.start);
        if is_free {
            self.taken.insert(lines.start, lines.end);
        }
        is_free
    }

    pub fn fresh_label(&mut self, stem: &str) -> Label {
        Label::Name(self.names.fresh(stem))
    }

    pub fn replace(&mut self, line: LineId, formulas: Vec<Formula>) {
        self.changes.entry(line).or_default().instead = Some(formulas);
    }

    pub fn remove(&mut self, line: LineId) {
        self.replace(line, Vec::new());
    }

    pub fn remove_all(&mut self, lines: Range<LineId>) {
        for line in lines.iter() {
            self.remove(line);
        }
    }

    /// Removes lines with their labels, which the caller puts elsewhere.
    pub fn take_out(&mut self, lines: Range<LineId>) {
        for line in lines.iter() {
            self.changes.entry(line).or_default().has_moved = true;
        }
    }

    /// Adds lines that run whenever a line is about to.
    pub fn insert_before(&mut self, line: LineId, lines: Vec<Line>) {
        self.changes.entry(line).or_default().before.extend(lines);
    }

    /// Adds lines that run only after a line.
    pub fn insert_after(&mut self, line: LineId, lines: Vec<Line>) {
        self.changes.entry(line + 1).or_default().above.extend(lines);
    }

    /// Lines that are skipped if a condition holds.
    pub fn unless(&mut self, condition: Condition, lines: Vec<Line>, span: Span) -> Vec<Line> {
        let skip = self.fresh_label("skip");
        let test = Line::from(Formula::jump_if(condition, skip, span));
        [vec![test], lines, vec![labelled(skip, span)]].concat()
    }

    /// Adds lines that run once before a loop. If they may trap, they run only if its body will.
    pub fn insert_in_preheader(
        &mut self,
        facts: &Facts,
        id: LoopId,
        mut lines: Vec<Line>,
        may_trap: bool,
    ) {
        if lines.is_empty() {
            return;
        }
        let (found, test) = (&facts.loops[id], facts.formula(facts.loops[id].header));
        if let FormulaKind::Predicate { condition, .. } = &test.kind
            && may_trap
            && found.done.is_some()
            && !facts.starts_in_range(id)
        {
            let mut is_empty = condition.clone();
            if let Some(counter) = &found.counter {
                is_empty.sides_mut(&mut |side| side.replace(&counter.element, &counter.first));
            }
            lines = self.unless(is_empty, lines, test.span);
        }
        match found.counter {
            Some(_) => self.insert_before(found.header - 1, lines),
            None => self.changes.entry(found.header).or_default().above.extend(lines),
        }
    }

    /// Adds lines that run when the test at a loop's header ends it.
    pub fn insert_at_exit(&mut self, facts: &Facts, id: LoopId, lines: Vec<Line>) {
        let (found, done) = (&facts.loops[id], self.fresh_label("done"));
        let (test, span) = (facts.formula(found.header), facts.formula(found.header).span);
        if let Some((condition, _)) = test.as_conditional_jump() {
            self.replace(found.header, vec![Formula::jump_if(condition.clone(), done, span)]);
        }
        let onward = onward(facts, id).into_iter().map(Line::from).collect();
        self.insert_after(found.latch, [vec![labelled(done, span)], lines, onward].concat());
    }

    /// Removes a loop that only its own test ends.
    pub fn remove_loop(&mut self, facts: &Facts, id: LoopId) {
        let found = &facts.loops[id];
        self.remove_all(found.lines());
        self.replace(found.latch, onward(facts, id).into_iter().collect());
    }

    /// `Ц{first (step) last ⇒ cell}` over some formulas, in plain lines.
    pub fn new_loop(&mut self, like: &Counter, last: Expr, body: Vec<Formula>) -> Vec<Line> {
        let (test, done, span) = (self.fresh_label("test"), self.fresh_label("done"), last.span);
        let past = if like.step > 0 { Relation::Greater } else { Relation::Less };
        let next =
            Expr::binary(like.element.clone(), Operator::Add, Expr::whole(like.step, span), span);
        let mut lines = vec![
            Line::from(Formula::assign(like.first.clone(), like.cell, span)),
            labelled(test, span),
        ];
        lines.push(Line::from(Formula::branch(like.element.clone(), past, last, done, span)));
        let closing = [Formula::assign(next, like.cell, span), Formula::jump(test, span)];
        lines.extend(body.into_iter().chain(closing).map(Line::from));
        lines.push(labelled(done, span));
        lines
    }
}

/// The jump from below a loop to where its test leads, unless that is the next line.
pub fn onward(facts: &Facts, id: LoopId) -> Option<Formula> {
    let found = &facts.loops[id];
    let done = found.done.filter(|_| facts.line_after(id) != found.latch + 1)?;
    Some(Formula::jump(done, facts.formula(found.header).span))
}
