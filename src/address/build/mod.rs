//! How a front end or a pass writes Address code.
//!
//! Rust's operators build expressions, the functions here build formulas, and a [`Writer`] puts
//! them on lines. What is built has no position until the writer gives it that of the source text
//! in hand. So `again ... P{'n > 0} 'n - 1 ⇒ n; again` is written:
//!
//! ```text
//! writer.mark(again);
//! writer.formula(when(cell(n).is(Greater, 0), vec![send(cell(n) - 1, n), jump(again)]));
//! ```
//!
//! Routines that are the same in every program are text in `.adr` files, which [`runtime`] links.

mod expressions;
pub mod runtime;
mod writer;

pub use self::expressions::cell;
pub(crate) use self::expressions::values;
pub use self::writer::Writer;
use super::program::{
    Condition, Device, Expr, Formula, FormulaKind, Joint, Label, Line, Loop, LoopSet, Mark, Name,
    Parameter, Segment, SegmentKind, Target, Until,
};
use crate::base::diagnostics::Span;

/// `value ⇒ address`.
pub fn send(value: impl Into<Expr>, address: impl Into<Expr>) -> Formula {
    Formula::send(value.into(), address.into(), Span::NONE)
}

/// To a label, or to the value of an expression.
pub fn jump(target: impl Into<Target>) -> Formula {
    FormulaKind::Jump(target.into()).into()
}

/// `П callee {arguments}`.
pub fn call(callee: impl Into<Target>, arguments: Vec<Expr>) -> Formula {
    FormulaKind::Call { callee: callee.into(), arguments }.into()
}

/// `P{condition} upper`.
pub fn when(condition: Condition, upper: Vec<Formula>) -> Formula {
    either(condition, upper, Vec::new())
}

/// `P{condition} upper ↓ lower`.
pub fn either(condition: Condition, upper: Vec<Formula>, lower: Vec<Formula>) -> Formula {
    FormulaKind::Predicate { condition, upper, lower }.into()
}

/// `Ц{set} end`. Without an end the scope is the next line.
pub fn cycle(set: LoopSet, end: Option<Label>) -> Formula {
    FormulaKind::Loop(Box::new(Loop { sets: vec![set], end, exit: None })).into()
}

/// `first (step) until ⇒ counter`.
pub fn stepping(first: Expr, step: Expr, until: Until, counter: Expr) -> LoopSet {
    let kind = SegmentKind::Stepping { step, until, short: false };
    LoopSet { segments: vec![Segment { first, kind }], parameter: Parameter::Cell(counter) }
}

/// `first (1) last ⇒ counter`.
pub fn counting(first: impl Into<Expr>, last: impl Into<Expr>, counter: Name) -> LoopSet {
    stepping(first.into(), 1.into(), Until::Past(last.into()), counter.into())
}

/// A send to `Char` for each character.
pub fn printing(text: &str) -> Vec<Formula> {
    text.chars().map(|character| send(u32::from(character), Device::Char.name())).collect()
}

/// The same formulas, with the commas which say that their order is immaterial.
pub fn in_any_order(mut formulas: Vec<Formula>) -> Vec<Formula> {
    for formula in formulas.iter_mut().skip(1) {
        formula.joint = Joint::Comma;
    }
    formulas
}

impl Formula {
    /// The same, with a position for each part that has none.
    pub fn at(mut self, span: Span) -> Self {
        self.place_at(span);
        self
    }
}

impl From<Formula> for Line {
    fn from(formula: Formula) -> Self {
        Self { formulas: vec![formula], ..Self::default() }
    }
}

impl From<FormulaKind> for Formula {
    fn from(kind: FormulaKind) -> Self {
        Self::new(kind, Span::NONE)
    }
}

impl From<Name> for Label {
    fn from(name: Name) -> Self {
        Self::Name(name)
    }
}

impl<L: Into<Label>> From<L> for Mark {
    fn from(label: L) -> Self {
        Self { label: label.into(), span: Span::NONE }
    }
}

impl<L: Into<Label>> From<L> for Target {
    fn from(label: L) -> Self {
        Self::Label(label.into())
    }
}

impl From<Expr> for Target {
    fn from(expression: Expr) -> Self {
        Self::Computed(expression)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::address::program::Relation::{Equal, Greater};
    use crate::address::program::{Header, Names};
    use crate::address::syntax::{Printer, Spelling};

    #[test]
    fn what_is_written_prints_as_meant_and_keeps_the_positions_that_it_has() {
        let (outer, inner) = (Span { start: 1, end: 9 }, Span { start: 4, end: 5 });
        let mut names = Names::default();
        let [n, again] = ["n", "again"].map(|text| names.intern(text));
        let mut writer = Writer::new(&mut names);
        writer.at(outer).mark(again);
        writer.formula(when(cell(n).is(Greater, 0), vec![send(cell(n) - 1, n), jump(again)]));
        writer.fail_if((Expr::cell(n, inner) * -2).is(Equal, 4), "it's 4");
        let mut program = writer.into_program(Header::default());
        assert_eq!(
            Printer::program(&program, Spelling::Book),
            "again ... P{'n > 0} 'n - 1 ⇒ n; again\n\
             P{'n × -2 = 4} error_it_s_4 ⇒ failure; 'failure\n"
        );
        let mut spans = Vec::new();
        program.spans_mut(&mut |span| spans.push(*span));
        spans.dedup();
        assert_eq!(spans, [outer, inner, outer]);
    }
}
