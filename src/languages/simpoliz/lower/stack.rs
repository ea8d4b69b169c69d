//! A stack of formulas that are not yet evaluated.

use super::formula::{Rule, Term};
use crate::address::build::{Writer, either, send};
use crate::address::program::{Expr, ExprKind, Name, Operator};
use crate::base::diagnostics::Span;

/// Operations in one formula. More would nest too deep to be read back, or by anybody.
const LARGEST: usize = 60;

pub struct Stack<'w, 'n> {
    pub writer: &'w mut Writer<'n>,
    /// Each with the number of its operations.
    terms: Vec<(Term, usize)>,
}

impl<'w, 'n> Stack<'w, 'n> {
    pub fn new(writer: &'w mut Writer<'n>) -> Self {
        Self { writer, terms: Vec::new() }
    }

    /// Starts a block.
    pub fn reset(&mut self, values: Vec<Expr>) {
        self.terms = values.into_iter().map(|value| (Term::Number(value), 0)).collect();
        self.writer.busy = 0;
    }

    pub fn push(&mut self, value: Expr) {
        self.push_sized(Term::Number(value), 0);
    }

    fn push_sized(&mut self, term: Term, size: usize) {
        self.terms.push((term, size));
        let top = self.terms.len() - 1;
        if size > LARGEST {
            self.evaluate(top);
        }
    }

    pub fn pop_term(&mut self) -> Term {
        self.terms.pop().expect("the flow has checked the depth").0
    }

    /// The top values as numbers, the deepest first.
    pub fn pop<const N: usize>(&mut self) -> [Expr; N] {
        let first = self.terms.len() - N;
        let terms = self.terms.split_off(first).into_iter();
        let mut numbers = terms.map(|(term, _)| match term {
            Term::Number(number) => number,
            truth => self.keep(truth),
        });
        std::array::from_fn(|_| numbers.next().expect("so many were taken"))
    }

    pub fn apply(&mut self, rule: Rule) {
        let taken = if matches!(rule, Rule::Unary(_) | Rule::Not) { 1 } else { 2 };
        let size = 1 + self.terms.iter().rev().take(taken).map(|(_, size)| size).sum::<usize>();
        let term = match rule {
            Rule::Unary(formula) => {
                let [x] = self.pop();
                Term::Number(self.writer.expr(formula(x)))
            }
            Rule::Binary(formula) => {
                let [x, y] = self.pop();
                Term::Number(self.writer.expr(formula(x, y)))
            }
            Rule::Compare(relation) => {
                let [x, y] = self.pop();
                Term::Truth(x.is(relation, y))
            }
            Rule::Not => Term::Truth(self.pop_term().condition().negated()),
            Rule::Connect(join) => {
                let (right, left) = (self.pop_term().condition(), self.pop_term().condition());
                Term::Truth(join(left, right))
            }
        };
        let is_atom = matches!(&term, Term::Number(number) if number.is_cell());
        self.push_sized(term, if is_atom { 0 } else { size });
    }

    pub fn depth(&self) -> usize {
        self.terms.len()
    }

    /// The value at a place as a number, which stays on the stack.
    pub fn number(&mut self, place: usize) -> Expr {
        match &self.terms[place].0 {
            Term::Number(number) => number.clone(),
            Term::Truth(_) => self.evaluate(place),
        }
    }

    /// As [`Self::number`], but a literal or a cell, which costs nothing to repeat.
    pub fn atom(&mut self, place: usize) -> Expr {
        match &self.terms[place].0 {
            Term::Number(number) if number.is_literal() || number.is_cell() => number.clone(),
            _ => self.evaluate(place),
        }
    }

    pub fn duplicate(&mut self) {
        let top = self.atom(self.terms.len() - 1);
        self.push(top);
    }

    pub fn swap(&mut self) {
        let depth = self.terms.len();
        self.terms.swap(depth - 1, depth - 2);
    }

    /// `=`.
    pub fn assign(&mut self) {
        let value = self.pop_term();
        let [address] = self.pop();
        self.before_store(&address);
        self.send(value, address, self.writer.span);
    }

    /// Evaluates whatever a store may change.
    pub fn before_store(&mut self, address: &Expr) {
        let stored = sequence(address);
        let may_meet = |read: &Expr| stored.zip(sequence(read)).is_none_or(|(a, b)| a == b);
        for place in 0..self.terms.len() {
            self.evaluate_if(place, |part| part.under_stroke().is_some_and(may_meet));
        }
    }

    /// Leaves the value at a place in a cell, for the next block.
    pub fn hand_over(&mut self, place: usize, cell: Name) {
        let contents = Expr::cell(cell, self.writer.span);
        if !matches!(&self.terms[place].0, Term::Number(number) if *number == contents) {
            let (value, _) =
                std::mem::replace(&mut self.terms[place], (Term::Number(contents.clone()), 0));
            for other in (0..self.terms.len()).filter(|&other| other != place) {
                self.evaluate_if(other, |part| *part == contents);
            }
            self.send(value, cell.into(), self.writer.span);
        }
    }

    /// The work cells are free again once no formula waits.
    pub fn tidy(&mut self) {
        if self.terms.is_empty() {
            self.writer.busy = 0;
        }
    }

    fn evaluate_if(&mut self, place: usize, test: impl Fn(&Expr) -> bool) {
        let term = &self.terms[place].0;
        let is_held = matches!(term, Term::Number(number) if self.writer.is_held(number));
        if !is_held && term.any(test) {
            self.evaluate(place);
        }
    }

    fn evaluate(&mut self, place: usize) -> Expr {
        let kept = self.keep(self.terms[place].0.clone());
        self.terms[place] = (Term::Number(kept.clone()), 0);
        kept
    }

    fn keep(&mut self, term: Term) -> Expr {
        let (cell, mut span) = (self.writer.work_cell(), Span::NONE);
        match &term {
            Term::Number(number) => span = number.span,
            Term::Truth(condition) => condition.sides(&mut |side| span = side.span),
        }
        self.send(term, cell.into(), span);
        Expr::cell(cell, span)
    }

    fn send(&mut self, value: Term, address: Expr, span: Span) {
        let formula = match value {
            Term::Number(number) => send(number, address),
            Term::Truth(holds) => either(holds, vec![send(1, &address)], vec![send(0, &address)]),
        };
        self.writer.formula(formula.at(span));
    }
}

/// The name whose sequence an address lies in, if its text shows that.
fn sequence(address: &Expr) -> Option<Name> {
    match &address.kind {
        ExprKind::Binary { operator: Operator::Add, left, .. } => sequence(left),
        _ => address.as_name(),
    }
}
