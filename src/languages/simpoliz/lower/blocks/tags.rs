//! Loads and stores, with a tag beside each word whose type only a run can tell.
//!
//! The tag of a number or a string is the number of its [`Type`], and that of an address is the
//! name that it was formed from. The tags of the variable `X` lie in `X_kind`.

use super::checks::compare;
use super::{Fact, Lowering};
use crate::address::program::{
    Condition, Expr, ExprKind, Formula, FormulaKind, Label, Name, Operator, Relation, Target,
};
use crate::base::diagnostics::Span;
use crate::languages::simpoliz::flow::Value;
use crate::languages::simpoliz::lower::formula::Rule;
use crate::languages::simpoliz::types::Type;
use crate::languages::simpoliz::word::Address;

impl Lowering<'_, '_> {
    /// Puts the word at the top address in the place of that address.
    pub(super) fn load(&mut self, span: Span) {
        let top = self.facts.len() - 1;
        self.check_cells(top, None, span);
        let Fact { mut value, tag } = self.contents(top, span);
        self.stack.apply(Rule::Unary(|address, span| Expr { span, ..address.contents() }), span);
        if value.types.has(Type::Text) {
            let word = self.stack.atom(top);
            let faults = match &tag {
                Some(tag) => vec![compare(tag, Relation::Equal, Type::Text as i64), is_rest(&word)],
                None => vec![compare(&word, Relation::NotEqual, 0)],
            };
            self.fail_if(faults, "a string cannot go on the stack", span);
            value.types = value.types.without(Type::Text);
        }
        self.facts[top] = Fact { value, tag };
    }

    /// What is known of the word at an address. Its tag is copied to a work cell.
    pub(super) fn contents(&mut self, place: usize, span: Span) -> Fact {
        let (flow, names) = (self.flow, self.facts[place].value.names.clone());
        let value = flow.contents(&names);
        if !value.needs_tag() {
            return Fact { value, tag: None };
        }
        let (cell, address) = (self.stack.writer.work_cell(), self.stack.number(place));
        for name in names {
            let tag = match self.tag_cell(name, &address, span) {
                Some(tags) => tags.contents(),
                None => self.plain_tag(&flow.contents([&name]), address.clone().contents()),
            };
            self.if_into(place, name, Formula::assign(tag, cell, span));
        }
        Fact { value, tag: Some(Expr::cell(cell, span)) }
    }

    /// Stores a tag beside the word at an address, or beside so many from there on.
    pub(super) fn store_tag(&mut self, place: usize, count: Option<&Expr>, tag: &Expr, span: Span) {
        for name in self.facts[place].value.names.clone() {
            let address = self.stack.number(place);
            let Some(cell) = self.tag_cell(name, &address, span) else { continue };
            let kind = match count {
                None => Formula::send(tag.clone(), cell, span).kind,
                Some(count) => FormulaKind::Call {
                    callee: Target::Label(Label::Name(self.stack.writer.names.intern("fill"))),
                    arguments: vec![cell, count.clone(), tag.clone()],
                },
            };
            self.if_into(place, name, Formula::new(kind, span));
        }
    }

    /// The tag of a value on the stack.
    pub(super) fn tag(&mut self, place: usize, span: Span) -> Expr {
        let Fact { value, tag } = self.facts[place].clone();
        tag.unwrap_or_else(|| {
            let word = match value.names.len() {
                0 | 1 => Expr::whole(0, span),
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
    pub(super) fn points_into(
        &mut self,
        place: usize,
        name: Address,
        span: Span,
    ) -> Option<Condition> {
        (self.facts[place].value.names.len() > 1).then(|| {
            let own = Expr::name(self.names[&name], span);
            Condition::Compare(self.tag(place, span), Relation::Equal, own)
        })
    }

    fn if_into(&mut self, place: usize, name: Address, mut formula: Formula) {
        let span = formula.span;
        if let Some(is_this) = self.points_into(place, name, span) {
            formula = Formula::when(is_this, vec![formula], span);
        }
        self.stack.writer.line(vec![formula]);
    }

    /// Where the tag for an address lies, if its variable has tags.
    fn tag_cell(&mut self, variable: Address, address: &Expr, span: Span) -> Option<Expr> {
        if !self.flow.has_tags(variable) {
            return None;
        }
        let (own, names) = (self.names[&variable], &mut self.stack.writer.names);
        let invent = || names.preferably(&format!("{}_kind", &names[own]));
        let tags = Expr::name(*self.tags.entry(variable).or_insert_with(invent), span);
        Some(match self.flow.object.names_at(variable)[0].cells() {
            1 => tags,
            _ => element(tags, distance(address, own, span), span),
        })
    }
}

/// Whether a word goes on with a string that starts in an earlier cell.
fn is_rest(word: &Expr) -> Condition {
    Condition::Compare(word.clone(), Relation::Equal, Expr::new(ExprKind::Empty, word.span))
}

pub fn element(array: Expr, index: Expr, span: Span) -> Expr {
    if index == Expr::whole(0, span) {
        array
    } else {
        Expr::binary(array, Operator::Add, index, span)
    }
}

/// How far an address lies past a name, if its text shows that.
pub fn offset(address: &Expr, name: Name) -> Option<Expr> {
    match &address.kind {
        ExprKind::Binary { operator: Operator::Add, left, right, .. } => {
            Some(element((**right).clone(), offset(left, name)?, address.span))
        }
        _ => (address.as_name() == Some(name)).then(|| Expr::whole(0, address.span)),
    }
}

/// How far an address lies past a name.
pub fn distance(address: &Expr, name: Name, span: Span) -> Expr {
    let difference =
        || Expr::binary(address.clone(), Operator::Subtract, Expr::name(name, span), span);
    offset(address, name).unwrap_or_else(difference)
}
