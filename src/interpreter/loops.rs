//! Resolves loops (Yushchenko, chapter I §4, scheme 1.3).
//!
//! The first elements are taken, then every set is tested, left to right, before each pass.

use super::code::{Action, Binding, Destination, Node, NodeKind, Slot, Spot, Test};
use super::resolve::Resolver;
use crate::address::program::{
    Expr, Formula, LoopSet, Parameter, ScopeId, Segment, SegmentKind, Until, Value,
};
use crate::base::diagnostics::Diagnostic;

/// A loop whose scope is being resolved.
pub struct OpenLoop<'a> {
    id: ScopeId,
    formula: &'a Formula,
    sets: Vec<OpenSet<'a>>,
    test: Spot,
    exhausted: Spot,
}

struct OpenSet<'a> {
    formula: &'a Formula,
    set: &'a LoopSet,
    /// Holds the element, for a `→` parameter.
    element: Slot,
    /// Holds `2k` while segment k runs, and `2k + 1` once its only element is used up.
    /// One segment that steps needs none.
    state: Option<Slot>,
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn open_loop(&mut self, formula: &'a Formula) -> Result<(), Diagnostic> {
        let Some(id) = self.code.outline.loop_at(self.item) else {
            return Err(Diagnostic::error(formula.span, "a loop must end its line"));
        };
        let header = self.code.outline.loops[id].header;
        let open_set = |set: &'a LoopSet| OpenSet {
            formula,
            set,
            element: self.slot(),
            state: set.has_stages().then(|| self.slot()),
        };
        let sets: Vec<_> = header.sets.iter().map(open_set).collect();
        // The first element of a segment does not see the parameters of its own loop.
        let mut firsts: Vec<Vec<_>> = Vec::new();
        for open in &sets {
            firsts.push(open.set.segments.iter().rev().map(|s| self.node(&s.first)).collect());
        }
        for (open, firsts) in sets.iter().zip(&mut firsts) {
            self.start(open, 0, firsts);
        }
        for open in &sets {
            if let Some(name) = open.set.parameter.bare() {
                self.elements.entry(name).or_default().push(open.element);
            }
        }
        let (test, exhausted) = (self.here(), self.spot());
        self.step(Action::Unless(Test::Always, exhausted), formula);
        for (open, firsts) in sets.iter().zip(&mut firsts) {
            self.test_set(open, firsts, exhausted);
        }
        self.open.push(OpenLoop { id, formula, sets, test, exhausted });
        Ok(())
    }

    /// Ends every scope that ends before `item`.
    pub(super) fn close_loops(&mut self, item: usize) -> Result<(), Diagnostic> {
        while let Some(open) = self.open.pop_if(|open| self.code.outline.loops[open.id].end == item)
        {
            let scope = self.code.outline.loops[open.id];
            self.item = scope.at;
            self.place(self.code.next_elements[open.id]);
            open.sets.iter().for_each(|set| self.advance_set(set));
            self.glue(Action::Go(open.test), open.formula);
            for &OpenSet { set, element: slot, .. } in &open.sets {
                let Some(name) = set.parameter.bare() else { continue };
                self.elements.entry(name).or_default().pop();
                let scope = Some(self.code.spots[open.test]..self.code.steps.len());
                self.code.bindings.push(Binding { name, slot, scope });
            }
            self.place(open.exhausted);
            scope.header.exit.iter().try_for_each(|exit| self.formula(exit))?;
        }
        Ok(())
    }

    fn start(&mut self, open: &OpenSet<'a>, segment: usize, firsts: &mut Vec<Node>) {
        if let Some(first) = firsts.pop() {
            self.set_element(open, first);
            self.set_state(open, 2 * segment);
        }
    }

    fn test_set(&mut self, open: &OpenSet<'a>, firsts: &mut Vec<Node>, exhausted: Spot) {
        let states: Vec<_> = (0..2 * open.set.segments.len()).map(|_| self.spot()).collect();
        let passed = self.spot();
        self.switch(open, states.clone());
        for (index, segment) in open.set.segments.iter().enumerate() {
            self.place(states[2 * index]);
            let test = self.membership(open, segment);
            self.glue(Action::Unless(test, states[2 * index + 1]), open.formula);
            self.glue(Action::Go(passed), open.formula);
            self.place(states[2 * index + 1]);
            self.start(open, index + 1, firsts);
        }
        self.glue(Action::Go(exhausted), open.formula);
        self.place(passed);
    }

    fn membership(&mut self, open: &OpenSet, segment: &Segment) -> Test {
        match &segment.kind {
            SegmentKind::Stepping { step, until: Until::Past(last), .. } => Test::Within {
                element: self.node(&element(open.set, last)),
                step: self.node(step),
                last: self.node(last),
            },
            SegmentKind::Stepping { until: Until::Fails(condition), .. }
            | SegmentKind::Following { condition: Some(condition), .. } => self.test(condition),
            _ => Test::Always,
        }
    }

    fn advance_set(&mut self, open: &OpenSet<'a>) {
        let segments: Vec<_> = open.set.segments.iter().map(|_| self.spot()).collect();
        let advanced = self.spot();
        let states = segments.iter().flat_map(|&running| [running, advanced]).collect();
        self.switch(open, states);
        for (index, segment) in open.set.segments.iter().enumerate() {
            self.place(segments[index]);
            match &segment.kind {
                SegmentKind::Single => self.set_state(open, 2 * index + 1),
                SegmentKind::Stepping { step, .. } => {
                    let next = self.node(&(element(open.set, step) + step).at(open.formula.span));
                    self.set_element(open, next);
                }
                SegmentKind::Following { next, .. } => {
                    self.current = Some(element(open.set, next));
                    let next = self.node(next);
                    self.current = None;
                    self.set_element(open, next);
                }
            }
            self.glue(Action::Go(advanced), open.formula);
        }
        self.place(advanced);
    }

    fn set_element(&mut self, open: &OpenSet<'a>, value: Node) {
        let destination = match &open.set.parameter {
            Parameter::Cell(address) => self.destination(address),
            Parameter::Bare(_) => Destination::Slot(open.element),
        };
        self.glue(Action::Send(value, destination), open.formula);
    }

    fn set_state(&mut self, open: &OpenSet<'a>, state: usize) {
        if let Some(slot) = open.state {
            let state =
                Node { kind: NodeKind::Value(Value::Whole(state as i64)), span: open.formula.span };
            self.glue(Action::Send(state, Destination::Slot(slot)), open.formula);
        }
    }

    fn switch(&mut self, open: &OpenSet<'a>, states: Vec<Spot>) {
        if let Some(slot) = open.state {
            self.glue(Action::Switch(slot, states), open.formula);
        }
    }
}

/// The current element of a set, as an expression that stands near `beside`.
fn element(set: &LoopSet, beside: &Expr) -> Expr {
    match &set.parameter {
        Parameter::Cell(address) => address.clone().contents(),
        Parameter::Bare(name) => Expr::name(*name, beside.span),
    }
}
