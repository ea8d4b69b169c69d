//! Sharonov's operations on words, each a call of the runtime (his §3.2–3.6 and §4.8).

use std::slice;

use super::super::standard::OnWords;
use super::super::tree::{Expr, ExprKind, Infix, Type};
use super::values::{Form, Value, terms};
use super::{Lowering, Term};
use crate::address::program::{Condition, Relation};

/// Among the defining cells of a word. It is negative until a variable is set.
const STATE: i64 = 3;

/// The temporaries of a chain that shifts.
struct Chain {
    last_link: Term,
    join: Term,
    /// The components so far that are no variables, by their text. One that recurs is one register.
    values: Vec<(String, Term)>,
}

impl<'t> Lowering<'_, 't> {
    /// Gives the work area back after something that takes words and leaves none.
    pub(super) fn freeing_words<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        if !self.has_words {
            return lower(self);
        }
        let before = self.word_values;
        let (lines, result) = self.capture(lower);
        let takes_room = std::mem::replace(&mut self.word_values, before) != before;
        let mark = takes_room.then(|| self.answer("work_top", Form::Whole));
        self.writer.append(lines);
        mark.into_iter().for_each(|mark| self.writer.set(mark.term, "work_top"));
        result
    }

    /// Calls a routine that makes a word.
    pub(super) fn make_word(&mut self, routine: &str, arguments: Vec<Term>) -> Value {
        self.word_values += 1;
        let mut word = None;
        self.on_one_line(|this| {
            this.routine(routine, arguments);
            word = Some(this.answer("made_word", Form::Word));
        });
        word.expect("the line is written")
    }

    /// Calls a routine that finds a number.
    pub(super) fn measure(&mut self, routine: &str, arguments: Vec<Term>) -> Value {
        self.routine(routine, arguments);
        self.answer("word_measure", Form::Whole)
    }

    pub(super) fn require_set(&mut self, word: &Value, message: &str) {
        self.writer.fail_if(word.term.clone().field(STATE).is(Relation::Less, 0), message);
    }

    pub(super) fn join(&mut self, routine: &str, left: &'t Expr, right: &'t Expr) -> Value {
        let operands = self.operands(left, right);
        self.make_word(routine, terms(operands))
    }

    pub(super) fn occurrence(&mut self, left: &'t Expr, right: &'t Expr) -> Condition {
        self.freeing_words(|this| {
            let operands = this.operands(left, right);
            this.measure("find_word", terms(operands)).term.is(Relation::NotEqual, 0)
        })
    }

    pub(super) fn word_relation(
        &mut self,
        left: &'t Expr,
        relation: Relation,
        right: &'t Expr,
    ) -> Condition {
        self.freeing_words(|this| {
            let mut operands = terms(this.operands(left, right));
            if relation.is_equality() {
                this.routine("compare_words", operands);
            } else {
                operands.push(this.ranks_at(this.writer.span));
                this.routine("order_words", operands);
            }
            this.answer("word_order", Form::Whole).term.is(relation, 0)
        })
    }

    pub(super) fn word_function(
        &mut self,
        function: OnWords,
        mut operands: Vec<Term>,
        arguments: &'t [Expr],
    ) -> Option<Value> {
        Some(match function {
            OnWords::Part => self.make_word("word_part", operands),
            OnWords::Symbol => self.make_word("word_symbol", operands),
            OnWords::Substitute => self.make_word("substitute_word", operands),
            OnWords::Corde => self.make_word("integer_to_word", operands),
            OnWords::Valoir => self.measure("word_to_integer", operands),
            OnWords::Width => self.measure("measure_width", operands),
            OnWords::Extract(of) => self.extract(of, operands),
            OnWords::Fix => self.fix(operands.remove(0), arguments[0].span),
            OnWords::Out => {
                self.routine("print_word", operands.split_off(1));
                return None;
            }
            OnWords::In => {
                let variable = slice::from_ref(&arguments[1]);
                self.assign(variable, |this| this.make_word("read_word", Vec::new()));
                return None;
            }
        })
    }

    pub(super) fn shift(&mut self, components: &'t Expr, is_leftward: bool, count: &'t Expr) {
        let (last_link, join) = (self.temporary(), self.temporary());
        let mut chain = Chain { last_link, join, values: Vec::new() };
        self.word_values += 1;
        self.on_one_line(|this| {
            this.writer.send(0, &chain.last_link);
            this.writer.send(0, &chain.join);
        });
        self.link(components, &mut chain);
        let count = self.typed(count, Type::Integer).term;
        let count = if is_leftward { count } else { self.writer.expr(-count) };
        self.routine("shift_words", vec![chain.last_link.contents(), chain.join.contents(), count]);
    }

    /// Adds the components that the conditions choose to a chain. A variable need not be set.
    fn link(&mut self, components: &'t Expr, chain: &mut Chain) {
        match &components.kind {
            ExprKind::Bracketed(inner) => self.link(inner, chain),
            ExprKind::If(_) => {
                let before = chain.values.len();
                self.alternatives(components, |this, arm| {
                    this.link(arm, chain);
                    chain.values.truncate(before);
                });
            }
            ExprKind::Binary(left, join, right) => {
                self.link(left, chain);
                self.link(right, chain);
                self.writer.send(if *join == Infix::Join { 1 } else { 2 }, &chain.join);
            }
            _ => {
                let word = match self.table.is_variable(components) {
                    true => self.locate(components).term.contents(),
                    false => self.component(components, chain),
                };
                self.on_one_line(|this| {
                    this.routine("link_word", vec![word, chain.last_link.clone().contents()]);
                    let link = this.writer.cell("made_link");
                    this.writer.send(link, &chain.last_link);
                });
            }
        }
    }

    fn component(&mut self, value: &'t Expr, chain: &mut Chain) -> Term {
        let mut text = self.origins.text_at(value.span).to_owned();
        if let ExprKind::Word(_) = value.kind {
            text.retain(|character| !character.is_whitespace());
        }
        if let Some((_, word)) = chain.values.iter().find(|(known, _)| *known == text) {
            return word.clone();
        }
        let word = self.value(value).term;
        chain.values.push((text, word.clone()));
        word
    }
}
