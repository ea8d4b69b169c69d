//! Address elements, `fix`, `extr` and `send` (Sharonov, §3.2.4 and §4.9).
//!
//! A block *exposes* those of its variables that an element may name, on a stack that the runtime
//! searches. So an address that outlives its variable is found out.

use super::super::symbols::{Id, Role};
use super::super::tree::{Element, Expr, Specifier, Type};
use super::data::{WORD_HEAD, width_of};
use super::marks::Stack;
use super::values::{Form, Value};
use super::{Lowering, Term};
use crate::address::build::values;
use crate::address::program::Relation;
use crate::base::diagnostics::Span;

impl<'t> Lowering<'_, 't> {
    /// Own variables live as long as the program.
    pub(super) fn expose_own_variables(&mut self) {
        let table = self.table;
        table.ids().filter(|&id| table[id].is_own()).for_each(|own| _ = self.expose(own));
    }

    /// Returns whether any had to be exposed.
    pub(super) fn expose_local(&mut self, mut variables: Vec<Id>) -> bool {
        variables.retain(|&variable| !self.table[variable].is_own() && self.expose(variable));
        if !variables.is_empty() {
            self.new_mark(Stack::Exposed);
        }
        !variables.is_empty()
    }

    fn expose(&mut self, variable: Id) -> bool {
        let symbol = &self.table[variable];
        let has_cell = matches!(symbol.role, Role::Variable { .. } | Role::Formal { .. })
            && matches!(symbol.sort, Some(Specifier::Simple(_)))
            && !symbol.is_by_name();
        let is_needed = has_cell && self.bindings.is_exposed[variable];
        if is_needed {
            let (cell, spelling) = (self.own_cell(variable), self.spelling_of(variable));
            self.routine("expose_cell", values![cell, self.type_of(variable) as i64, spelling]);
        }
        is_needed
    }

    pub(super) fn literal_word(&mut self, parts: &[Vec<Element>]) -> Value {
        let (mut word, width) = (Value::new(self.word(parts), Form::Word), width_of(parts));
        let mut is_copied = false;
        for (row, part) in parts.iter().enumerate() {
            for (column, element) in part.iter().enumerate() {
                let Element::Address(name) = element else { continue };
                if !std::mem::replace(&mut is_copied, true) {
                    word = self.make_word("copy_word", vec![word.term]);
                }
                let cell = word.term.clone().offset(WORD_HEAD + (row * width + column) as i64);
                self.at(name.span, |this| this.put_address(this.table.at(name.span), cell));
            }
        }
        word
    }

    fn put_address(&mut self, variable: Id, cell: Term) {
        let address = self.locate_simple(variable).term;
        self.routine("element_of_cell", vec![address]);
        let element = self.writer.cell("found_element");
        self.writer.send(element, cell);
    }

    pub(super) fn fix(&mut self, word: Term, argument: Span) -> Value {
        let spelled = self.kept(word, Form::Whole).term;
        let (word, mut end) = (self.make_word("new_word", values![1, 1]), None);
        let table = self.table;
        let is_simple = |&&id: &&Id| matches!(table[id].sort, Some(Specifier::Simple(_)));
        for &variable in table.visible.get(&argument).into_iter().flatten().filter(is_simple) {
            let spelling = self.spelling_of(variable);
            let spelling = self.writer.named("spellings").offset(spelling);
            self.routine("match_spelling", vec![spelled.clone(), spelling]);
            let is_spelled = self.writer.cell("word_measure").is(Relation::NotEqual, 0);
            self.when(is_spelled, |this| {
                this.put_address(variable, word.term.clone().offset(WORD_HEAD));
                this.writer.jump_to_end(&mut end);
            });
        }
        let message = "the word is not the identifier of a simple variable that is visible here";
        self.writer.fail_with(message);
        self.mark(end);
        word
    }

    pub(super) fn extract(&mut self, of: Type, mut operands: Vec<Term>) -> Value {
        operands.push(self.writer.expr(of as i64));
        self.routine("extract_cell", operands);
        let value = Value::new(self.writer.cell("addressed_cell").contents(), of.into());
        if of != Type::Word {
            return self.kept(value.term, value.form);
        }
        self.require_set(&value, "the addressed variable has no value");
        self.make_word("copy_word", vec![value.term])
    }

    pub(super) fn send_in(&mut self, value: &'t Expr, address: &'t Expr) {
        let [value_sent, address] = self.operands(value, address);
        let of = match value_sent.form {
            Form::Word => Type::Word,
            _ if self.table.may_be_integer(value) => Type::Integer,
            _ => Type::Real,
        };
        self.routine("find_receiver", values![address.term, of as i64]);
        let cell = self.writer.cell("addressed_cell");
        match of {
            Type::Word => self.routine("assign_word", vec![value_sent.term, cell.contents()]),
            Type::Real => self.store_as(of, &value_sent, &cell),
            _ => {
                let is_real =
                    self.writer.cell("addressed_type").is(Relation::Equal, Type::Real as i64);
                self.either(
                    is_real,
                    |this| this.store_as(Type::Real, &value_sent, &cell),
                    |this| {
                        let integer = this.integer_operand(value_sent.clone());
                        this.writer.send(integer, &cell);
                    },
                );
            }
        }
    }
}
