//! Subscripts that cannot be out of bounds: in `for i := 1 step 1 until n`, `a[i]` needs no check
//! if a is declared as `a[1:n]`, and neither i nor n is changed meanwhile.

use super::super::bindings::Bindings;
use super::super::symbols::{Context, Id, Role, Table, Usage};
use super::super::tree::{Expr, ExprKind, Infix, Prefix, Specifier, Type};
use super::Calls;
use crate::base::diagnostics::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub fn of<T>(self, (lower, upper): &(T, T)) -> &T {
        if self == Self::Lower { lower } else { upper }
    }
}

/// An integer variable, or none, plus a number.
#[derive(Clone, Copy)]
struct Linear {
    variable: Option<Id>,
    offset: i64,
}

/// A controlled variable, and what it lies between throughout its loop.
pub struct Counter {
    variable: Id,
    limits: (Option<Linear>, Option<Linear>),
}

pub struct Ranges<'p, 't> {
    table: &'p Table<'t>,
    /// For each symbol, the places that may change it, in order. `None` if any place may.
    changes: Vec<Option<Vec<Span>>>,
    /// For each parameter, the variable that it always gets, and that no recursion doubles. If a
    /// bound has that variable, the call is made within the array's block, where it is steady.
    copies: Vec<Option<Id>>,
}

impl<'p, 't> Ranges<'p, 't> {
    pub fn of(table: &'p Table<'t>, bindings: &Bindings, calls: &Calls) -> Self {
        let changes = table.ids().map(|symbol| changes(symbol, table, bindings)).collect();
        let copies = table.ids().map(|formal| {
            let mut named = bindings.actuals_of(formal, table).map(|each| table.named_by(each));
            let first = named.next()??;
            let is_only = !calls.is_recursive(Context::Body(table[first].owner));
            let is_same = is_only && named.all(|other| other == Some(first));
            (is_same && !bindings.is_assigned(formal, table)).then_some(first)
        });
        Self { table, changes, copies: copies.collect() }
    }

    /// What is known in the body of `for variable := … do`, which runs between two limits.
    pub fn counter(&self, variable: Id, limits: (&Expr, &Expr), body: Span) -> Option<Counter> {
        let limit = |limit| {
            let is_steady = |each| each != variable && self.is_steady(self.original(each), body);
            self.linear(limit).filter(|limit| limit.variable.is_none_or(is_steady))
        };
        let limits = (limit(limits.0), limit(limits.1));
        self.is_steady(variable, body).then_some(Counter { variable, limits })
    }

    pub fn is_positive(&self, step: &Expr, counters: &[Counter]) -> bool {
        self.keeps_to(step, Linear { variable: None, offset: 1 }, Side::Lower, counters)
    }

    /// Whether a subscript keeps to one bound of an array, after so many other subscripts.
    pub fn is_within(
        &self,
        subscript: &Expr,
        (array, before, side): (Id, usize, Side),
        counters: &[Counter],
    ) -> bool {
        let Role::Array { is_own: false, bounds, block } = self.table[array].role else {
            return false;
        };
        let is_steady = |variable: Id| {
            self.table[variable].owner == self.table[array].owner && self.is_steady(variable, block)
        };
        let bound = self.linear(side.of(&bounds[before]));
        let bound = bound.filter(|bound| bound.variable.is_none_or(is_steady));
        bound.is_some_and(|bound| self.keeps_to(subscript, bound, side, counters))
    }

    /// Puts its limit for each controlled variable, from the inside out, until the bound shows.
    fn keeps_to(&self, value: &Expr, bound: Linear, side: Side, counters: &[Counter]) -> bool {
        let (mut value, mut counters) = (self.linear(value), counters.iter().rev());
        while let Some(Linear { variable, offset }) = value {
            let is_alike = match (variable, bound.variable) {
                (Some(one), Some(other)) => self.originals(one).any(|each| each == other),
                (one, other) => one == other,
            };
            let is_inside = match side {
                Side::Lower => offset >= bound.offset,
                Side::Upper => offset <= bound.offset,
            };
            if is_alike && is_inside {
                return true;
            }
            let counter = counters.find(|counter| Some(counter.variable) == variable);
            value = counter.and_then(|counter| side.of(&counter.limits).as_ref()?.plus(offset));
        }
        false
    }

    /// A variable, the one that it is a copy of, and so on.
    fn originals(&self, variable: Id) -> impl Iterator<Item = Id> {
        const FARTHEST: usize = 8;
        let next = |&copy: &Id| self.copies[copy].filter(|&original| self.is_integer(original));
        std::iter::successors(Some(variable), next).take(FARTHEST)
    }

    /// What a parameter that is called by name reads.
    fn original(&self, variable: Id) -> Id {
        self.originals(variable).find(|&each| !self.table[each].is_by_name()).unwrap_or(variable)
    }

    fn is_steady(&self, variable: Id, within: Span) -> bool {
        self.changes[variable].as_ref().is_some_and(|changes| !within.holds_any(changes))
    }

    fn is_integer(&self, symbol: Id) -> bool {
        self.table[symbol].sort == Some(Specifier::Simple(Type::Integer))
    }

    fn linear(&self, expression: &Expr) -> Option<Linear> {
        let number = |each| self.linear(each).filter(|each| each.variable.is_none());
        match &expression.kind {
            ExprKind::Integer(offset) => Some(Linear { variable: None, offset: *offset }),
            ExprKind::Name(name) => {
                let variable = self.table.at(name.span);
                self.is_integer(variable).then_some(Linear { variable: Some(variable), offset: 0 })
            }
            ExprKind::Bracketed(inner) => self.linear(inner),
            ExprKind::Unary(Prefix::Minus, operand) => {
                Some(Linear { variable: None, offset: number(operand)?.offset.checked_neg()? })
            }
            ExprKind::Binary(left, Infix::Add, right) => {
                self.linear(left)?.plus(number(right)?.offset)
            }
            ExprKind::Binary(left, Infix::Subtract, right) => {
                self.linear(left)?.plus(number(right)?.offset.checked_neg()?)
            }
            _ => None,
        }
    }
}

impl Linear {
    fn plus(self, number: i64) -> Option<Self> {
        Some(Self { offset: self.offset.checked_add(number)?, ..self })
    }
}

fn changes(id: Id, table: &Table, bindings: &Bindings) -> Option<Vec<Span>> {
    let symbol = &table[id];
    if symbol.is_by_name() || symbol.is_own() || bindings.is_exposed[id] {
        return None;
    }
    let changing = symbol.mentions.iter().filter(|mention| {
        matches!(mention.usage, Usage::Assigned(_)) || bindings.lent.contains(&mention.span)
    });
    // What another procedure or a switch does may happen during any statement.
    let own = changing.map(|mention| (mention.body == symbol.owner).then_some(mention.span));
    let mut spans: Vec<_> = own.collect::<Option<_>>()?;
    spans.sort_unstable();
    Some(spans)
}
