//! Recognises the cycles that are a loop: counters started above, advanced last, tested first.
//!
//! A `Ц` with `⇒` parameters is exactly those lines (Yushchenko, scheme 1.3), so the scope may do
//! anything at all, to the counters too.

use std::ops::Range;

use super::counters::Counter;
use super::cycles::Cycle;
use crate::address::program::{
    Condition, Expr, Formula, Label, Line, Loop, NameSet, Relation, SegmentKind, Until,
};
use crate::passes::analysis::{Jumps, LineId};

/// The counters that are looked for side by side, and the sends that a start may move past.
const WINDOW: usize = 4;

/// A loop, and the lines that it takes the place of.
pub struct CountedLoop {
    pub cycle: Cycle,
    /// Without its end and its exit.
    pub header: Loop,
    /// The sends of the first elements, if the loop makes them.
    pub starts: Range<usize>,
    /// The line that the loop formula goes on.
    pub place: usize,
    /// The lines between the tests and the steps.
    pub scope: Range<usize>,
    /// Where the tests jump.
    pub done: Option<Label>,
}

pub struct Matcher<'a> {
    pub lines: &'a [Line],
    pub jumps: &'a Jumps,
    pub private: &'a NameSet,
}

impl Matcher<'_> {
    pub fn counted_loop(&self, cycle: Cycle) -> Option<CountedLoop> {
        if !self.lines[cycle.latch].labels.is_empty() {
            return None;
        }
        match self.formula(cycle.latch)?.as_conditional_jump() {
            Some((condition, _)) => self.tested_last(cycle, condition),
            None => self
                .by_sign_of_step(cycle)
                .or_else(|| (2..=WINDOW).find_map(|count| self.side_by_side(cycle, count)))
                .or_else(|| self.tested_first(cycle)),
        }
    }

    fn formula(&self, line: usize) -> Option<&Formula> {
        self.lines.get(line)?.formulas.first()
    }

    fn last_counter(&self, cycle: Cycle) -> Option<Counter<'_>> {
        Counter::advanced_by(self.formula(cycle.latch - 1)?)
    }

    /// The condition and the label of a predicate that leaves the cycle.
    fn exit(&self, line: usize, cycle: Cycle) -> Option<(&Condition, Label)> {
        let leaves =
            |label| !(cycle.head..=cycle.latch).contains(&self.jumps.line_of(label).index());
        self.formula(line)?.as_conditional_jump().filter(|&(_, label)| leaves(label))
    }

    fn tested_first(&self, cycle: Cycle) -> Option<CountedLoop> {
        let (counter, exit) = (self.last_counter(cycle)?, self.exit(cycle.head, cycle));
        let kind = counter.running_while(exit.map(|(fails, _)| fails.clone().opposite()))?;
        let tests = usize::from(exit.is_some());
        self.with_start(cycle, &counter, kind, tests, exit.map(|(_, done)| done))
    }

    /// A test after the scope is one before it too, if the first element is known to pass.
    fn tested_last(&self, cycle: Cycle, holds: &Condition) -> Option<CountedLoop> {
        let counter = self.last_counter(cycle)?;
        let (relation, bound) = counter.bound(holds)?;
        let kind = counter.running_while(Some(holds.clone()))?;
        let found = self.with_start(cycle, &counter, kind, 0, None)?;
        let first = found.header.sets[0].segments[0].first.as_whole()?;
        relation.holds(first.cmp(&bound.as_whole()?)).then_some(found)
    }

    /// `P{b ≥ 0} U`, `P{'π < c} D`, `B`, `U ... P{'π > c} D`, `B ...`.
    fn by_sign_of_step(&self, cycle: Cycle) -> Option<CountedLoop> {
        let (head, counter) = (cycle.head, self.last_counter(cycle)?);
        let (step, relation, zero, upward) = self.formula(head)?.as_branch()?;
        let ((below, done), (above, also_done)) =
            (self.exit(head + 1, cycle)?, self.exit(head + 3, cycle)?);
        let scope = self.formula(head + 2)?.as_jump()?;
        let (Relation::Less, last) = counter.bound(below)? else { return None };
        let has_no_other_entry = self.lines[head + 1..head + 4]
            .iter()
            .flat_map(|line| &line.labels)
            .all(|mark| mark.label == upward && !self.jumps.is_taken(upward));
        let is_scheme = counter.step().as_ref() == Some(step)
            && relation == Relation::GreaterOrEqual
            && zero.is_zero()
            && counter.bound(above) == Some((Relation::Greater, last))
            && done == also_done
            && [upward, scope].map(|label| self.jumps.line_of(label).index())
                == [head + 3, head + 4]
            && self.jumps.count(upward) == 1
            && has_no_other_entry;
        if !is_scheme {
            return None;
        }
        let until = Until::Past(last.clone());
        let kind = SegmentKind::Stepping { step: step.clone(), until, short: false };
        self.with_start(cycle, &counter, kind, 4, Some(done))
    }

    /// Several counters, of which the test begins with the first.
    fn side_by_side(&self, cycle: Cycle, count: usize) -> Option<CountedLoop> {
        let (fails, done) = self.exit(cycle.head, cycle)?;
        let starts = cycle.head.checked_sub(count)?..cycle.head;
        let steps = cycle.latch - count..cycle.latch;
        let is_one_run =
            |run: &Range<usize>| self.lines[run.clone()][1..].iter().all(|l| l.labels.is_empty());
        if steps.start <= cycle.head
            || !is_one_run(&starts)
            || !is_one_run(&steps)
            || !self.can_start_at(starts.start, cycle)
        {
            return None;
        }
        let mut tests = Vec::new();
        conjuncts(fails.clone().opposite(), &mut tests);
        let mut tests = tests.into_iter().peekable();
        let mut sets = Vec::new();
        for (start, step) in starts.clone().zip(steps.clone()) {
            let counter = Counter::advanced_by(self.formula(step)?)?;
            let test = if step + 1 == steps.end {
                tests.by_ref().reduce(Condition::and)
            } else {
                tests.next_if(|test| counter.is_tested_by(test))
            };
            if sets.is_empty() && test.is_none() {
                return None;
            }
            let first = counter.started_by(self.formula(start)?)?;
            sets.push(counter.set(first, counter.running_while(test)?));
        }
        let scope = cycle.head + 1..steps.start;
        let header = Loop { sets, end: None, exit: None };
        Some(CountedLoop { cycle, header, place: starts.start, starts, scope, done: Some(done) })
    }

    /// Completes a loop of one counter, whose tests take some lines.
    fn with_start(
        &self,
        cycle: Cycle,
        counter: &Counter,
        kind: SegmentKind,
        tests: usize,
        done: Option<Label>,
    ) -> Option<CountedLoop> {
        let is_bounded = matches!(kind, SegmentKind::Stepping { until: Until::Past(_), .. });
        let (first, starts, place) = match self.start(cycle, counter) {
            Some((first, line)) if line + 1 == cycle.head => (first, line..line + 1, line),
            Some((first, line)) => (first, line..line + 1, cycle.head),
            // The test reads the counter anyway, so the loop may start from what it holds.
            None if is_bounded => (counter.element.clone(), 0..0, cycle.head),
            None => return None,
        };
        let scope = cycle.head + tests..cycle.latch - 1;
        let header = Loop { sets: vec![counter.set(first, kind)], end: None, exit: None };
        (scope.start <= scope.end).then_some(CountedLoop {
            cycle,
            header,
            starts,
            place,
            scope,
            done,
        })
    }

    /// The first element, and the line that sends it on the only way into the cycle.
    fn start(&self, cycle: Cycle, counter: &Counter) -> Option<(Expr, usize)> {
        for line in (cycle.head.saturating_sub(WINDOW)..cycle.head).rev() {
            let formula = self.formula(line)?;
            if let Some(first) = counter.started_by(formula) {
                let is_movable = line + 1 == cycle.head || first.is_literal();
                return (is_movable && self.can_start_at(line, cycle)).then_some((first, line));
            }
            let (value, address) = formula.as_send()?;
            let is_independent = value.is_literal() && self.cannot_alias(address, counter.address);
            // Were `∅ ⇒ x` to come first in a subprogram, it would be a parameter.
            if !is_independent || formula.takes_argument() || !self.lines[line].labels.is_empty() {
                return None;
            }
        }
        None
    }

    /// A constant, a placed name or a stroke may be another cell under a second name.
    fn cannot_alias(&self, one: &Expr, other: &Expr) -> bool {
        let is_private = |cell: &Expr| cell.as_name().is_some_and(|it| self.private.contains(&it));
        one.is_direct_address() && one != other && (is_private(one) || is_private(other))
    }

    /// Whether every way into the cycle passes the sends from `line` on, and none from inside does:
    /// from there, a jump to the loop's own label would take the next element.
    fn can_start_at(&self, line: usize, Cycle { head, latch }: Cycle) -> bool {
        let [line, head, latch] = [line, head, latch].map(LineId::new);
        !self.jumps.enter_from_outside(head, latch..latch + 1)
            && !self.jumps.lead_to(line, head..latch)
    }
}

fn conjuncts(condition: Condition, into: &mut Vec<Condition>) {
    match condition {
        Condition::And(left, right) => {
            conjuncts(*left, into);
            conjuncts(*right, into);
        }
        other => into.push(other),
    }
}
