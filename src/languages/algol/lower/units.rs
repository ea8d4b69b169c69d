//! The subprograms: procedures, thunks and switches, each with its entry and its exit.

use super::super::symbols::{Context, Id, MAIN, Role};
use super::super::tree::{Expr, Statement, Type};
use super::marks::Stack;
use super::storage::{Room, Slot, Unit};
use super::values::Form;
use super::{Lowering, Term};
use crate::address::build::{in_any_order, send};
use crate::address::program::{FormulaKind, Label, Line, Operator, Relation};
use crate::base::diagnostics::Span;

pub enum Job<'t> {
    /// A procedure or a switch.
    Declared(Id),
    /// It gives a label if it has no type.
    Thunk { label: Label, actual: &'t Expr, of: Option<Type>, procedure: Id },
}

/// What a thunk says of its actual parameter, where an assignment has to know.
#[derive(Clone, Copy)]
pub enum Found {
    Expression,
    IntegerVariable,
    OtherVariable,
}

impl<'t> Lowering<'_, 't> {
    pub(super) fn all_units(&mut self, program: &'t Statement) {
        let (body, ()) = self.capture(|this| this.statement(program));
        let (landing, ()) = self.capture(|this| this.landing());
        let main = std::mem::replace(&mut self.unit, Unit::fixed(MAIN));
        let (subprograms, ()) = self.capture(|this| {
            while let Some(job) = this.jobs.pop_front() {
                this.job(job);
            }
        });
        (self.unit, self.writer.span) = (main, Span::NONE);
        if self.uses_stack {
            let frames = self.writer.named("frames");
            self.writer.set(frames, "stack_top");
        }
        self.expose_own_variables();
        self.save_bases();
        self.writer.append(body);
        self.writer.formula(FormulaKind::Stop);
        if !landing.is_empty() {
            self.writer.append(landing);
            self.writer.formula(FormulaKind::Stop);
        }
        self.writer.append(subprograms);
    }

    /// The label of a procedure or a switch, which now has to be written.
    pub(super) fn entry_of(&mut self, symbol: Id) -> Label {
        if self.called.insert(symbol) {
            self.jobs.push_back(Job::Declared(symbol));
        }
        self.line_of(symbol)
    }

    pub(super) fn thunk_for(&mut self, actual: &'t Expr, of: Option<Type>) -> Label {
        *self.thunks.entry((actual.span, of)).or_insert_with(|| {
            let (label, procedure) = (self.writer.fresh_label("thunk"), self.unit.procedure);
            self.jobs.push_back(Job::Thunk { label, actual, of, procedure });
            label
        })
    }

    fn job(&mut self, job: Job<'t>) {
        self.checked.clear();
        match job {
            Job::Thunk { label, actual, of, procedure } => {
                self.writer.span = actual.span;
                let context = Context::Actual(self.table.actual_at[&actual.span]);
                self.evaluator(label, (context, procedure), None, |this| match of {
                    Some(of) => this.on_one_line(|this| this.find_actual(actual, of)),
                    None => this.find_label(actual),
                });
            }
            Job::Declared(symbol) => {
                self.writer.span = self.table[symbol].span;
                match self.table[symbol].role {
                    Role::Switch(list) => self.switch(symbol, list),
                    _ => self.procedure(symbol),
                }
            }
        }
    }

    fn procedure(&mut self, procedure: Id) {
        let table = self.table;
        let Role::Procedure { declaration, ref formals, result } = table[procedure].role else {
            return;
        };
        self.unit = Unit::fixed(procedure);
        let has_frame = self.framed(procedure) == Some(procedure);
        if has_frame {
            (self.unit.room, self.unit.size) = (Room::Frame, self.frame_sizes[procedure]);
        }
        let (body, ()) = self.capture(|this| {
            this.open_parameters(formals.clone(), result);
            this.statement(&declaration.body);
        });
        let mut cells = Vec::new();
        if has_frame && self.framed(table[procedure].owner).is_some() {
            cells.push(Slot::Framed { procedure, offset: 0 });
        }
        cells.extend(formals.clone().flat_map(|formal| self.slots(formal)));
        let cells = cells.into_iter().map(|slot| self.address(slot)).collect();
        let last = declaration.formals.last().map_or(self.writer.span, |formal| formal.span);
        let bracket = if formals.is_empty() { "" } else { ")" };
        self.quote("procedure ", self.writer.span.to(last), bracket);
        self.heading(self.line_of(procedure), self.framed(procedure).is_some(), cells);
        if has_frame {
            let end = self.writer.named("frame").offset(self.unit.size);
            self.writer.set(end, "stack_top");
        }
        self.save_bases();
        self.finish(body, |this| {
            this.return_result(result);
            this.cut_back_to_base(Stack::Exposed);
            if has_frame {
                let frame = this.writer.named("frame");
                this.writer.set(frame, "stack_top");
            }
        });
    }

    /// The value of a function outlives its frame in a cell, or a word in the work area.
    fn return_result(&mut self, result: Option<Id>) {
        let Some(result) = result else { return };
        let value = self.own_cell(result).contents();
        if self.type_of(result) == Type::Word {
            self.routine("keep_word", vec![value]);
        } else if let [_, returned] = self.slots(result)[..] {
            let returned = self.address(returned);
            self.writer.send(value, returned);
        }
    }

    /// A switch finds its label as a thunk does. It finds none for an index outside its list.
    fn switch(&mut self, switch: Id, list: &'t [Expr]) {
        let place = (Context::Body(switch), self.table[switch].owner);
        let index = self.writer.named("switch_index");
        self.evaluator(self.line_of(switch), place, Some(index.clone()), |this| {
            let mut end = None;
            for (number, entry) in (1..).zip(list) {
                this.release_temporaries();
                this.when(index.clone().contents().is(Relation::Equal, number), |this| {
                    this.find_label(entry);
                    this.writer.jump_to_end(&mut end);
                });
            }
            this.writer.set(0, "found_label");
            if this.plan.calls.has_frames {
                this.writer.set(0, "found_frame");
            }
            this.mark(end);
        });
    }

    /// Writes a thunk or a switch: they have no variables, and so need no frame of their own.
    fn evaluator(
        &mut self,
        label: Label,
        (context, procedure): (Context, Id),
        parameter: Option<Term>,
        lower: impl FnOnce(&mut Self),
    ) {
        self.unit = Unit::fixed(procedure);
        if self.plan.calls.is_recursive(context) {
            self.unit.room = Room::BelowTop;
        }
        let (body, ()) = self.capture(lower);
        self.quote(if parameter.is_some() { "switch " } else { "" }, self.writer.span, "");
        self.heading(label, self.plan.calls.has_frames, parameter.into_iter().collect());
        let move_top = |this: &mut Self, operator| {
            if this.unit.size > 0 {
                let top = this.stack_top().with(operator, this.unit.size);
                this.writer.set(top, "stack_top");
            }
        };
        move_top(self, Operator::Add);
        self.finish(body, |this| move_top(this, Operator::Subtract));
    }

    fn heading(&mut self, label: Label, takes_frame: bool, cells: Vec<Term>) {
        let mut formulas: Vec<_> = cells.into_iter().map(|cell| send(Term::EMPTY, cell)).collect();
        if takes_frame {
            // A cell of the frame can be named only once `frame` is bound.
            formulas.insert(0, FormulaKind::Bind(self.writer.names.intern("frame")).into());
        } else {
            formulas = in_any_order(formulas);
        }
        self.mark(label);
        self.writer.line(formulas);
    }

    /// Writes the body, the way out, and where a jump that is on its way lands or goes on.
    fn finish(&mut self, body: Vec<Line>, exit: impl FnOnce(&mut Self)) {
        self.writer.append(body);
        let (landing, ()) = self.capture(|this| this.landing());
        let way_out = match landing.iter().all(|line| line.formulas.is_empty()) {
            true => {
                self.writer.append(landing);
                None
            }
            false => Some((self.writer.fresh_label("exit"), landing)),
        };
        way_out.iter().for_each(|(label, _)| self.mark(*label));
        self.on_one_line(|this| {
            exit(this);
            this.writer.formula(FormulaKind::Return);
        });
        if let Some((label, landing)) = way_out {
            self.writer.append(landing);
            self.writer.jump(label);
        }
    }

    /// Leaves the address of a variable in `found_at`, or that of a cell with the value.
    fn find_actual(&mut self, actual: &'t Expr, of: Type) {
        let (address, found) = match self.table.head_of(actual) {
            Some(variable) if self.table.is_variable(actual) => {
                let found = match self.plan.sources[variable].holds.integers {
                    true => Found::IntegerVariable,
                    false => Found::OtherVariable,
                };
                (self.locate(actual).term, found)
            }
            _ => {
                let mut value = self.typed(actual, of);
                if of == Type::Word {
                    self.stabilise(&mut value);
                }
                let cell = self.writer.named(match value.form {
                    Form::Real => "real_value",
                    Form::Word => "word_value",
                    _ => "whole_value",
                });
                self.writer.send(value.term, &cell);
                (cell, Found::Expression)
            }
        };
        self.writer.set(address, "found_at");
        if self.plan.has_uncertain_assignments {
            self.writer.set(found as i64, "found_kind");
        }
    }

    fn find_label(&mut self, designator: &'t Expr) {
        let parts = self.label_value(designator);
        for (part, cell) in parts.into_iter().zip(["found_label", "found_frame"]) {
            if part.term != self.writer.cell(cell) {
                self.writer.set(part.term, cell);
            }
        }
    }
}
