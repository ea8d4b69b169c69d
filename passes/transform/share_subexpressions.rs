//! Computes an expression once, if it comes again within 32 lines that no jump enters.
//! ```text --to free --passes share-subexpressions
//! '(v ⊕ 'i) × '(v ⊕ 'i) ⇒ v ⊕ 'i │ v ⊕ 'i ⇒ r1
//!                                │ ²r1 ⇒ r2
//!                                │ 'r2 × 'r2 ⇒ 'r1
//! ```
//! The value waits in the private cell that it was sent to, or else in a work cell. It gets a work
//! cell only if no predicate stands before its next use, so that no way through does more work.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::address::program::{Expr, Formula, FormulaKind, Line, Name, NameSet};
use crate::passes::analysis::{LineId, Locations, Stretch, Subject};
use crate::passes::writer::{Writer, fill_lines, rewrite_formulas};
use crate::passes::{Pass, Remarks, Run};

pub const PASS: Pass = Pass {
    name: "share-subexpressions",
    summary: "computes a repeated expression once",
    removes: &[],
    run: Run::Remarking(share_subexpressions),
};

/// The lines that a value may wait, and the parts of a formula that is looked at. They keep the work linear.
const FARTHEST: usize = 32;
const LARGEST: usize = 256;

/// An expression by its line, and by its place among the [candidates](is_candidate) visited there.
type Place = (LineId, usize);

#[derive(Clone, Copy)]
enum Holder {
    Cell(Name),
    /// The work cell that the expression at this place gets.
    Work(Place),
}

fn share_subexpressions(program: &mut Subject, remarks: &mut Remarks) {
    // The lines and the formulas then count alike.
    fill_lines(program);
    let repeats = Finder::repeats(program, remarks);
    if repeats.is_empty() {
        return;
    }
    // The repeats are in order, so each value is left with the line of its last one.
    let last_uses = repeats.iter().filter_map(|&((line, _), holder)| match holder {
        Holder::Work(first) => Some((first, line)),
        Holder::Cell(_) => None,
    });
    let mut rewriter = Rewriter {
        last_uses: last_uses.collect(),
        repeats: repeats.into_iter().collect(),
        held: FxHashMap::default(),
        work_cells: VecDeque::new(),
        place: (LineId::new(0), 0),
    };
    rewrite_formulas(program.edit(), |mut formula, writer| {
        formula.expressions_mut(&mut |expression, _| rewriter.rewrite(expression, writer));
        writer.formula(formula);
        rewriter.place = (rewriter.place.0 + 1, 0);
    });
}

/// What the text alone fixes, such as `'(α ⊕ 2)`, costs a machine nothing.
fn is_candidate(part: &Expr) -> bool {
    let operation = part.under_stroke().unwrap_or(part);
    !part.is_cell() && operation.any(|inner| inner.under_stroke().is_some())
}

struct Finder<'a> {
    program: &'a Subject<'a>,
    cells: &'a NameSet,
    /// Where each expression was last computed, and what can hold it.
    computed: FxHashMap<&'a Expr, (LineId, Holder)>,
    repeats: Vec<(Place, Holder)>,
    place: Place,
}

impl<'a> Finder<'a> {
    fn repeats(program: &'a Subject<'a>, remarks: &mut Remarks) -> Vec<(Place, Holder)> {
        let mut finder = Self {
            program,
            cells: program.always_private_cells(),
            computed: FxHashMap::default(),
            repeats: Vec::new(),
            place: (LineId::new(0), 0),
        };
        for line in LineId::all(&program.lines).iter() {
            if program.jumps().enter(line) {
                finder.computed.clear();
            } else if line.index() % FARTHEST == 0 {
                finder.computed.retain(|_, &mut (first, _)| first + FARTHEST >= line);
            }
            finder.place = (line, 0);
            for formula in program.lines[line].formulas.iter().filter(|f| f.size() <= LARGEST) {
                formula.expressions(&mut |whole, _| finder.visit(whole, formula, remarks));
            }
        }
        finder.repeats
    }

    fn visit(&mut self, part: &'a Expr, formula: &Formula, remarks: &mut Remarks) {
        if !is_candidate(part) {
            return;
        }
        let place = self.place;
        self.place.1 += 1;
        let sent_to = formula.as_send().filter(|(value, _)| std::ptr::eq(*value, part));
        let sent_to = sent_to.map(|(_, address)| address).filter(|to| to.is_direct_address());
        let cell = sent_to.and_then(Expr::as_name);
        // The step of a counter keeps its form, by which a loop is known.
        let is_step = cell.is_some_and(|cell| reads(part, cell));
        if let Some(holder) = self.holder(part).filter(|_| !is_step) {
            remarks.add(part.span, "computed already, and not computed again");
            return self.repeats.push((place, holder));
        }
        part.operands(&mut |operand| self.visit(operand, formula, remarks));
        let holder = match sent_to {
            Some(_) => cell.filter(|cell| self.cells.contains(cell)).map(Holder::Cell),
            // So does the test of a loop.
            None => (!is_predicate(formula)).then_some(Holder::Work(place)),
        };
        if let Some(holder) = holder.filter(|_| !part.reads_input()) {
            self.computed.insert(part, (place.0, holder));
        }
    }

    /// What has the value of an expression at the current line.
    fn holder(&self, value: &Expr) -> Option<Holder> {
        let &(first, holder) = self.computed.get(value)?;
        let since = Some(&self.program.lines[(first..self.place.0).indices()])
            .filter(|l| l.len() <= FARTHEST)?;
        let formulas = since.iter().flat_map(|line| &line.formulas);
        let is_lost = match holder {
            Holder::Cell(cell) => formulas.clone().skip(1).any(|f| f.cell_written() == Some(cell)),
            Holder::Work(_) => formulas.clone().any(is_predicate),
        };
        (!is_lost && !since.iter().any(|line| self.may_change(line, value))).then_some(holder)
    }

    fn may_change(&self, line: &Line, value: &Expr) -> bool {
        let Some((_, address)) = line.formulas[0].as_send() else { return false };
        let private = |address: &Expr| address.as_name().filter(|cell| self.cells.contains(cell));
        if let Some(cell) = private(address) {
            return reads(value, cell);
        }
        if !value.any(|part| part.under_stroke().is_some_and(|read| private(read).is_none())) {
            return false;
        }
        // Other data may aim an open pointer anywhere.
        self.program.has_open_pointers() || {
            let points_to = self.program.points_to();
            Locations::written_by(std::slice::from_ref(line), points_to)
                .are_read_by(value, points_to)
        }
    }
}

fn reads(value: &Expr, cell: Name) -> bool {
    value.any(|part| part.cell_name() == Some(cell))
}

fn is_predicate(formula: &Formula) -> bool {
    matches!(formula.kind, FormulaKind::Predicate { .. })
}

struct Rewriter {
    repeats: FxHashMap<Place, Holder>,
    /// For each expression that gets a work cell, the last line that reads it.
    last_uses: FxHashMap<Place, LineId>,
    held: FxHashMap<Place, Name>,
    /// The work cells, each with the last line that needs it, the longest in use first.
    work_cells: VecDeque<(Name, LineId)>,
    place: Place,
}

impl Rewriter {
    fn rewrite(&mut self, part: &mut Expr, writer: &mut Writer) {
        if !is_candidate(part) {
            return;
        }
        let (place, span) = (self.place, part.span);
        self.place.1 += 1;
        if let Some(holder) = self.repeats.get(&place) {
            let cell = match holder {
                Holder::Cell(cell) => *cell,
                Holder::Work(first) => self.held[first],
            };
            *part = Expr::cell(cell, span);
            return;
        }
        part.operands_mut(&mut |operand| self.rewrite(operand, writer));
        if let Some(&last) = self.last_uses.get(&place) {
            let free = self.work_cells.pop_front_if(|&mut (_, needed)| needed < place.0);
            let cell = free.map_or_else(|| writer.names.fresh("r"), |(cell, _)| cell);
            self.work_cells.push_back((cell, last));
            self.held.insert(place, cell);
            writer.formula(Formula::assign(part.take(), cell, span));
            *part = Expr::cell(cell, span);
        }
    }
}
