//! Replaces each loop with the test and jumps of Yushchenko's scheme (1.3).
//! ```text --to restricted -O0
//! Ц{1 (1) 9 ⇒ i} │ 1 ⇒ i
//! Пч 'i          │ test1 ... P{'i > 9} done1
//!                │ Пч 'i
//!                │ 'i + 1 ⇒ i
//!                │ test1
//!                │ done1 ...
//! ```
//! A `→` parameter, and the stage that a set of several segments has reached, get cells of their
//! own. Both belong to one call, so they are saved around any call that may come back to the loop.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::loop_sets::Set;
use super::stack::Stacks;
use crate::address::program::{
    Condition, Expr, Form, Formula, FormulaKind, Item, Label, LoopSet, Name, Outline, Parameter,
    Program, Relation, ScopeId, Target,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::analysis::{Routine, Routines};
use crate::passes::writer::Writer;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "lower-loops",
    summary: "replaces each loop with a test and jumps",
    removes: &[Form::Loop],
    run: Run::Plain(lower_loops),
};

fn lower_loops(program: &mut Program) -> Result<(), Diagnostic> {
    let mut names = program.names.clone();
    let outline = Outline::of(program)?;
    let mut lowering = Lowering {
        outline: &outline,
        routines: Routines::of(&outline),
        taken: program.taken_labels().into_iter().collect(),
        writer: Writer::new(&mut names),
        open: Vec::new(),
        elements: FxHashMap::default(),
        cells: Vec::new(),
        reentrant: FxHashMap::default(),
        stacks: Stacks::default(),
    };
    lowering.choose_cells();
    for line in 0..program.lines.len() {
        lowering.line(line);
    }
    lowering.close_loops(outline.items.len());
    // A call outside its loop may save a cell before the loop has set it.
    let mut unset = lowering.cells_of(lowering.reentrant.values().flatten().copied().collect());
    unset.retain(|&cell| lowering.stacks.holds(cell));
    let (lines, stacks) = (lowering.writer.finish(), lowering.stacks);
    (program.lines, program.names) = (lines, names);
    stacks.declare(&mut program.header);
    for cell in unset {
        program.header.fill(cell, Expr::whole(0, Span::NONE));
    }
    Ok(())
}

struct Lowering<'a> {
    outline: &'a Outline<'a>,
    routines: Routines<'a>,
    taken: FxHashSet<Label>,
    writer: Writer<'a>,
    /// The loops around the line in hand, outermost first.
    open: Vec<OpenLoop>,
    /// The cells of the `→` parameters of those loops, innermost last.
    elements: FxHashMap<Name, Vec<Name>>,
    /// For each set of each loop, the cell of its `→` parameter and that of its stage.
    cells: Vec<Vec<[Option<Name>; 2]>>,
    /// The loops of each routine that control may leave and then jump back into.
    reentrant: FxHashMap<Routine, Vec<ScopeId>>,
    stacks: Stacks,
}

struct OpenLoop {
    id: ScopeId,
    span: Span,
    sets: Vec<Set>,
    test: Label,
    /// Where a jump to the loop's own label goes, once there is such a jump.
    next: Option<Label>,
    /// Where the exhausted loop goes: to its exit, if that is a label, or else to a new label.
    done: Label,
}

impl Lowering<'_> {
    fn choose_cells(&mut self) {
        let entered = self.outline.loops_entered_sideways(&self.taken);
        for (index, scope) in self.outline.loops.iter().enumerate() {
            let names = &mut *self.writer.names;
            let cells = |set: &LoopSet| {
                let element = set.parameter.bare().map(|name| names.fresh_like(name));
                [element, set.has_stages().then(|| names.fresh("stage"))]
            };
            self.cells.push(scope.header.sets.iter().map(cells).collect());
            if entered[index] {
                self.reentrant
                    .entry(self.routines.at(scope.at))
                    .or_default()
                    .push(ScopeId::new(index));
            }
        }
    }

    fn cells_of(&self, loops: BTreeSet<ScopeId>) -> Vec<Name> {
        loops
            .into_iter()
            .flat_map(|id| self.cells[id].iter().flatten().flatten().copied())
            .collect()
    }

    fn line(&mut self, line: usize) {
        let first = self.outline.line_start(line);
        let line = &self.outline.program.lines[line];
        self.close_loops(first);
        for (item, &mark) in (first..).zip(&line.labels) {
            self.close_loops(item);
            self.writer.mark(mark);
        }
        self.writer.comments(line.comments.clone());
        let mut formulas = Vec::new();
        for (item, formula) in (first + line.labels.len()..).zip(&line.formulas) {
            match self.outline.loop_at(item) {
                Some(id) => {
                    self.writer.line(std::mem::take(&mut formulas));
                    self.open_loop(id, formula.span);
                }
                None => self.rewrite(formula.clone(), item, &mut formulas),
            }
        }
        self.writer.line(formulas);
    }

    /// Adapts a formula to the loops around it.
    fn rewrite(&mut self, mut formula: Formula, item: usize, into: &mut Vec<Formula>) {
        let span = formula.span;
        formula.expressions_mut(&mut |expression, _| self.substitute(expression));
        match &mut formula.kind {
            FormulaKind::Predicate { upper, lower, .. } => {
                for side in [upper, lower] {
                    for inner in std::mem::take(side) {
                        self.rewrite(inner, item, side);
                    }
                }
            }
            FormulaKind::Jump(Target::Label(label)) => *label = self.redirect(*label, item),
            FormulaKind::Jump(Target::Computed(label)) => {
                let own = self.own_taken_labels();
                if !own.is_empty() {
                    return self.dispatch(label.take(), &own, item, into);
                }
            }
            FormulaKind::Call { callee, arguments }
                if self.routines.may_reenter(item, callee, arguments.len()) =>
            {
                let mut loops: BTreeSet<_> = self.open.iter().map(|open| open.id).collect();
                if let Some(reentrant) = self.reentrant.get(&self.routines.at(item)) {
                    loops.extend(reentrant);
                }
                let cells = self.cells_of(loops);
                let (save, restore) = self.stacks.save(&cells, self.writer.names, span);
                return into.extend(save.into_iter().chain([formula]).chain(restore));
            }
            _ => {}
        }
        into.push(formula);
    }

    /// Puts its cell for each `→` parameter.
    fn substitute(&self, expression: &mut Expr) {
        expression.rewrite(&mut |part| {
            if let Some(&cell) = part.as_name().and_then(|name| self.elements.get(&name)?.last()) {
                *part = Expr::cell(cell, part.span);
            }
        });
    }

    /// From inside a loop, its own label means the next element.
    fn redirect(&mut self, label: Label, from: usize) -> Label {
        let continued =
            self.outline.position(label).and_then(|to| self.outline.continued_loop(from, to));
        match self.open.iter_mut().rfind(|open| Some(open.id) == continued) {
            Some(open) => *open.next.get_or_insert_with(|| self.writer.fresh_label("next")),
            None => label,
        }
    }

    fn own_taken_labels(&self) -> Vec<Label> {
        let scopes = self.open.iter().map(|open| &self.outline.loops[open.id]);
        let items = scopes.flat_map(|scope| &self.outline.items[scope.labels_from..scope.at]);
        items.filter_map(Item::label).filter(|label| self.taken.contains(label)).collect()
    }

    /// A computed jump that first looks for the labels of the loops around it.
    fn dispatch(&mut self, target: Expr, own: &[Label], item: usize, into: &mut Vec<Formula>) {
        let span = target.span;
        self.writer.busy = 0;
        let cell = self.writer.work_cell();
        into.push(Formula::assign(target, cell, span));
        let mut jump =
            Formula::new(FormulaKind::Jump(Target::Computed(Expr::cell(cell, span))), span);
        for &label in own {
            let value = label.to_expression(self.writer.names, span);
            let condition = Condition::Compare(Expr::cell(cell, span), Relation::Equal, value);
            let upper = vec![Formula::jump(self.redirect(label, item), span)];
            jump =
                Formula::new(FormulaKind::Predicate { condition, upper, lower: vec![jump] }, span);
        }
        into.push(jump);
    }

    fn open_loop(&mut self, id: ScopeId, span: Span) {
        let scope = self.outline.loops[id];
        let sets = self.sets(id, span);
        let done = match scope.header.exit.as_ref().and_then(Formula::as_jump) {
            Some(exit) => self.redirect(exit, scope.at),
            None => self.writer.fresh_label("done"),
        };
        let test = self.writer.fresh_label("test");
        for set in &sets {
            set.start(0, &mut self.writer);
        }
        self.writer.label(test, span);
        for set in &sets {
            set.test(done, &mut self.writer);
        }
        self.open.push(OpenLoop { id, span, sets, test, next: None, done });
    }

    /// Brings the `→` parameters of a loop into scope. Its first elements see only the outer ones.
    fn sets(&mut self, id: ScopeId, span: Span) -> Vec<Set> {
        let mut sets = Vec::new();
        for (set, &[element, stage]) in
            self.outline.loops[id].header.sets.iter().zip(&self.cells[id])
        {
            let mut segments = set.segments.clone();
            for segment in &mut segments {
                self.substitute(&mut segment.first);
            }
            let address = match &set.parameter {
                Parameter::Cell(address) => address.clone(),
                Parameter::Bare(name) => Expr::name(element.unwrap_or(*name), span),
            };
            let bare = set.parameter.bare().zip(element);
            sets.push(Set { segments, address, bare, stage, span });
        }
        for (name, cell) in sets.iter().filter_map(|set| set.bare) {
            self.elements.entry(name).or_default().push(cell);
        }
        for set in &mut sets {
            self.substitute(&mut set.address);
            for segment in &mut set.segments {
                segment.kind.expressions_mut(&mut |expression| self.substitute(expression));
            }
        }
        sets
    }

    /// Ends every scope that ends before `item`.
    fn close_loops(&mut self, item: usize) {
        let loops = &self.outline.loops;
        while let Some(open) = self.open.pop_if(|open| loops[open.id].end == item) {
            let (scope, span) = (loops[open.id], open.span);
            for (name, _) in open.sets.iter().filter_map(|set| set.bare) {
                self.elements.entry(name).or_default().pop();
            }
            if let Some(next) = open.next {
                self.writer.label(next, span);
            }
            for set in &open.sets {
                set.advance(&mut self.writer);
            }
            self.writer.formula(Formula::jump(open.test, span));
            if scope.header.exit.as_ref().and_then(Formula::as_jump).is_none() {
                self.writer.label(open.done, span);
                let mut line = Vec::new();
                if let Some(exit) = &scope.header.exit {
                    self.rewrite(exit.clone(), scope.at, &mut line);
                }
                self.writer.line(line);
            }
        }
    }
}
