//! What happens when a block or a procedure is entered (Revised Report, §4.1 and §4.7.3).

use std::ops::Range;

use super::super::check::may_be_read_first;
use super::super::symbols::Id;
use super::super::tree::{Declaration, Expr, Group, Specifier, Statement, Type};
use super::marks::Stack;
use super::storage::Slot;
use super::values::{Value, terms};
use super::{Lowering, Term};
use crate::address::build::values;
use crate::address::program::Relation;

impl<'t> Lowering<'_, 't> {
    pub(super) fn block(&mut self, declarations: &'t [Declaration], statements: &'t [Statement]) {
        let outer = self.unit.marks.inner;
        let mut variables = Vec::new();
        for declaration in declarations {
            if let Declaration::Variables { groups, bounds, .. } = declaration {
                self.release_temporaries();
                self.segment(groups, bounds);
                let names = groups.iter().flat_map(|group| &group.names);
                variables.extend(names.map(|name| self.table.at(name.span)));
            }
        }
        let exposes = self.expose_local(variables);
        statements.iter().for_each(|statement| self.statement(statement));
        self.unit.marks.inner = outer;
        if exposes {
            self.cut_back(Stack::Exposed);
        }
    }

    /// Gives a procedure its own copies of the arrays and the words that it gets by value.
    pub(super) fn open_parameters(&mut self, formals: Range<Id>, result: Option<Id>) {
        let table = self.table;
        for formal in formals.clone().filter(|&formal| !table[formal].is_by_name()) {
            match table[formal].sort {
                Some(Specifier::Array(_)) => self.copy_array(formal),
                Some(Specifier::Simple(Type::Word)) => {
                    let cell = self.own_cell(formal);
                    self.copy_words(formal, cell, self.writer.expr(1));
                }
                _ => {}
            }
        }
        match result {
            Some(result) if self.type_of(result) == Type::Word => {
                self.variable(result, &[0.into(), 0.into()]);
            }
            // The way out copies it, so it must not be what an earlier frame has left.
            Some(result) if !self.is_fixed(result) => self.clear(result),
            _ => {}
        }
        self.expose_local(formals.collect());
    }

    /// Each bound and each length is evaluated once, for all the identifiers that share it.
    fn segment(&mut self, groups: &'t [Group], bounds: &'t [(Expr, Expr)]) {
        let mut evaluated = None;
        for group in groups {
            let length = self.length(group);
            for name in &group.names {
                let symbol = self.table.at(name.span);
                self.at(name.span, |this| match bounds {
                    [] => this.variable(symbol, &length),
                    _ => {
                        this.declare_array(symbol, bounds, &mut evaluated);
                        if this.type_of(symbol) == Type::Word {
                            let (first, count) = this.cells_of(symbol);
                            this.declare_words(symbol, first, count, &length);
                        }
                    }
                });
            }
        }
    }

    /// The count of simple words and their length, or zeros (Sharonov, §5.1.3.1).
    fn length(&mut self, group: &'t Group) -> Vec<Term> {
        let Some((_, width)) = &group.length else { return values![0, 0] };
        let mut sizes = Vec::new();
        if width.is_none() {
            sizes.push(Value::new(self.writer.expr(1), Type::Integer.into()));
        }
        for size in group.sizes() {
            let (least, message) = match sizes.is_empty() {
                true => (2, "a compound word has at least 2 elements"),
                false => (1, "a simple word has at least 1 element"),
            };
            let mut value = self.typed(size, Type::Integer);
            self.stabilise(&mut value);
            if value.term.as_number().is_none_or(|number| number.as_f64() < least as f64) {
                let is_short = value.term.clone().is(Relation::Less, least);
                self.at(size.span, |this| this.writer.fail_if(is_short, message));
            }
            sizes.push(value);
        }
        terms(sizes)
    }

    fn variable(&mut self, variable: Id, length: &[Term]) {
        let symbol = &self.table[variable];
        if self.type_of(variable) == Type::Word {
            if self.is_fixed(variable) {
                self.clear(variable);
            }
            let cell = self.own_cell(variable);
            self.declare_words(variable, cell, self.writer.expr(1), length);
        } else if may_be_read_first(symbol) || (symbol.is_own() && !symbol.mentions.is_empty()) {
            self.clear(variable);
        }
    }

    /// Makes a variable 0: in the header, if it has a cell of its own.
    fn clear(&mut self, variable: Id) {
        let is_real = self.type_of(variable) == Type::Real;
        let zero = if is_real { self.writer.expr(0.0) } else { self.writer.expr(0) };
        match self.slots(variable)[..] {
            [Slot::Cell(name)] => self.header.fill(name, zero),
            _ => {
                let cell = self.own_cell(variable);
                self.writer.send(zero, cell);
            }
        }
    }

    fn declare_words(&mut self, symbol: Id, first: Term, count: Term, length: &[Term]) {
        let (routine, home) = match self.is_fixed(symbol) {
            true if self.table[symbol].is_own() => ("declare_own_words", None),
            true => ("declare_words", Some(first.clone())),
            false => ("declare_words", Some(self.home_of_framed(first.clone()))),
        };
        let arguments = [first, count].into_iter().chain(home).chain(length.iter().cloned());
        self.routine(routine, arguments.collect());
    }

    /// The cells of a parameter hold the caller's words, so their homes are elsewhere.
    pub(super) fn copy_words(&mut self, formal: Id, first: Term, count: Term) {
        let home = match self.is_fixed(formal) {
            true => self.growing_sequence("home"),
            false => self.home_of_framed(first.clone()),
        };
        self.routine("copy_words", vec![first, count, home]);
    }

    /// A cell of a frame may hold anything at first, so the word that it reuses is kept aside.
    fn home_of_framed(&mut self, cell: Term) -> Term {
        cell - self.writer.named("frames") + self.writer.named("frame_homes")
    }
}
