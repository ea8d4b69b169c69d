//! Loads and stores, with a tag beside each word whose type only a run can tell.
//!
//! The tag of a number or a string is the number of its [`Type`], and that of an address is the
//! name that it was formed from. The tags of the variable `X` lie in `X_kind`.

use super::{Fact, Lowering};
use crate::address::build::{call, cell, send, values, when};
use crate::address::program::{Condition, Expr, ExprKind, Formula, Name, Operator, Relation};

use crate::languages::simpoliz::flow::Value;
use crate::languages::simpoliz::lower::formula::Rule;
use crate::languages::simpoliz::types::Type;
use crate::languages::simpoliz::word::Address;

impl Lowering<'_, '_> {
    /// Puts the word at the top address in the place of that address.
    pub(super) fn load(&mut self) {
        let top = self.facts.len() - 1;
        self.check_cells(top, None);
        let Fact { mut value, tag } = self.contents(top);
        self.stack.apply(Rule::Unary(Expr::contents));
        if value.types.has(Type::Text) {
            let word = self.stack.atom(top);
            let fault = match tag.clone() {
                // A word that is ∅ goes on with a string that starts in an earlier cell.
                Some(tag) => tag
                    .is(Relation::Equal, Type::Text as i64)
                    .or(word.is(Relation::Equal, Expr::EMPTY)),
                None => word.is(Relation::NotEqual, 0),
            };
            self.stack.writer.fail_if(fault, "a string cannot go on the stack");
            value.types = value.types.without(Type::Text);
        }
        self.facts[top] = Fact { value, tag };
    }

    /// What is known of the word at an address. Its tag is copied to a work cell.
    pub(super) fn contents(&mut self, place: usize) -> Fact {
        let (flow, names) = (self.flow, self.facts[place].value.names.clone());
        let value = flow.contents(&names);
        if !value.needs_tag() {
            return Fact { value, tag: None };
        }
        let (held, address) = (self.stack.writer.work_cell(), self.stack.number(place));
        for name in names {
            let tag = match self.tag_cell(name, &address) {
                Some(tags) => tags.contents(),
                None => self.plain_tag(&flow.contents([&name]), cell(&address)),
            };
            self.if_into(place, name, send(tag, held));
        }
        Fact { value, tag: Some(cell(held)) }
    }

    /// Stores a tag beside the word at an address, or beside so many from there on.
    pub(super) fn store_tag(&mut self, place: usize, count: Option<&Expr>, tag: &Expr) {
        for name in self.facts[place].value.names.clone() {
            let address = self.stack.number(place);
            let Some(cell) = self.tag_cell(name, &address) else { continue };
            let formula = match count {
                None => send(tag, cell),
                Some(count) => {
                    call(self.stack.writer.names.intern("fill"), values![cell, count, tag])
                }
            };
            self.if_into(place, name, formula);
        }
    }

    /// The tag of a value on the stack.
    pub(super) fn tag(&mut self, place: usize) -> Expr {
        let Fact { value, tag } = self.facts[place].clone();
        tag.unwrap_or_else(|| {
            let word = match value.names.len() {
                0 | 1 => 0.into(),
                _ => self.stack.number(place),
            };
            self.plain_tag(&value, word)
        })
    }

    /// The tag of a word that needs none kept.
    pub(super) fn plain_tag(&self, value: &Value, word: Expr) -> Expr {
        match (value.names.first(), value.names.len()) {
            (Some(name), 1) => Expr::name(self.names[name], word.span),
            (Some(_), _) => word,
            (None, _) => {
                let mut types = Type::NUMBERS.into_iter().chain([Type::Text]);
                let own = types.find(|&one| value.types.has(one));
                Expr::whole(own.map_or(0, |own| own as i64), word.span)
            }
        }
    }

    /// The test that an address was formed from a name, unless it surely was.
    pub(super) fn points_into(&mut self, place: usize, name: Address) -> Option<Condition> {
        let is_uncertain = self.facts[place].value.names.len() > 1;
        is_uncertain.then(|| self.tag(place).is(Relation::Equal, self.names[&name]))
    }

    fn if_into(&mut self, place: usize, name: Address, mut formula: Formula) {
        if let Some(is_this) = self.points_into(place, name) {
            formula = when(is_this, vec![formula]);
        }
        self.stack.writer.formula(formula);
    }

    /// Where the tag for an address lies, if its variable has tags.
    fn tag_cell(&mut self, variable: Address, address: &Expr) -> Option<Expr> {
        if !self.flow.has_tags(variable) {
            return None;
        }
        let (own, names) = (self.names[&variable], &mut self.stack.writer.names);
        let invent = || names.preferably(&format!("{}_kind", &names[own]));
        let tags = Expr::from(*self.tags.entry(variable).or_insert_with(invent));
        Some(match self.flow.object.names_at(variable)[0].cells() {
            1 => tags,
            _ => element(tags, distance(address, own)),
        })
    }
}

pub fn element(array: Expr, index: Expr) -> Expr {
    if index == 0.into() { array } else { array + index }
}

/// How far an address lies past a name, if its text shows that.
pub fn offset(address: &Expr, name: Name) -> Option<Expr> {
    match &address.kind {
        ExprKind::Binary { operator: Operator::Add, left, right, .. } => {
            Some(element((**right).clone(), offset(left, name)?).at(address.span))
        }
        _ => (address.as_name() == Some(name)).then(|| Expr::whole(0, address.span)),
    }
}

/// How far an address lies past a name.
pub fn distance(address: &Expr, name: Name) -> Expr {
    offset(address, name).unwrap_or_else(|| address.clone() - name)
}
