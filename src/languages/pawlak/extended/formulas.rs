//! Recovers the formula of each statement on a symbolic stack, and so checks that it is a tree.

use rustc_hash::FxHashSet;

use super::instruction::{Action, Instruction, Operand, Statement};
use crate::address::build::{jump, when};
use crate::address::program::{
    Condition, Expr, Formula, FormulaKind, Label, Line, Name, Names, Number, Program, Target,
};
use crate::base::diagnostics::{Diagnostic, Span};

type Recovered<T> = Result<T, Diagnostic>;

enum Partial {
    Value(Expr),
    Truth(Condition, Span),
    Done(Formula),
}

struct Recovery<'a> {
    names: &'a Names,
    constants: FxHashSet<Name>,
}

/// Returns the errors.
pub fn add_lines(statements: &[Statement], program: &mut Program) -> Vec<Diagnostic> {
    let recovery = Recovery { names: &program.names, constants: program.header.constants() };
    let mut errors = Vec::new();
    for Statement { labels, instructions, .. } in statements {
        let formula = recovery.formula(instructions).map_err(|error| errors.push(error));
        let formulas: Vec<_> = formula.into_iter().flatten().collect();
        if !labels.is_empty() || !formulas.is_empty() {
            program.lines.push(Line { labels: labels.clone(), formulas, ..Line::default() });
        }
    }
    errors
}

impl Recovery<'_> {
    fn formula(&self, instructions: &[Instruction]) -> Recovered<Option<Formula>> {
        let (mut stack, mut inputs) = (Vec::new(), 0);
        for instruction in instructions {
            let error = |message| Diagnostic::error(instruction.span, message);
            if matches!(stack.last(), Some(Partial::Done(_))) {
                return Err(error("a line ends with its `⇒`, `print`, `if`, `goto` or `stop`"));
            }
            let operands = instruction.fetch(|operand| match operand {
                Operand::Partial => stack.pop().ok_or_else(|| error("no result is left for a `*`")),
                Operand::Literal(value) => Ok(Partial::Value(value.clone())),
                Operand::Datum(address) => {
                    let datum = address.clone().contents();
                    inputs += usize::from(datum.input_device().is_some());
                    // A formula would read them in another order than the machine does.
                    (inputs < 2)
                        .then_some(Partial::Value(datum))
                        .ok_or_else(|| error("a line can read the input only once"))
                }
            })?;
            stack.push(self.apply(instruction, operands.into_iter())?);
        }
        match stack.into_iter().next() {
            None => Ok(None),
            Some(Partial::Done(formula)) => Ok(Some(formula)),
            Some(Partial::Value(Expr { span, .. }) | Partial::Truth(_, span)) => {
                Err(Diagnostic::error(span, "no `*` takes this result"))
            }
        }
    }

    fn apply(
        &self,
        &Instruction { action, span, .. }: &Instruction,
        mut operands: impl Iterator<Item = Partial>,
    ) -> Recovered<Partial> {
        let misplaced = || Diagnostic::error(span, "`if` takes a relation, and nothing else does");
        let condition = match (action == Action::Branch).then(|| operands.next()) {
            Some(Some(Partial::Truth(condition, _))) => Some(condition),
            Some(_) => return Err(misplaced()),
            None => None,
        };
        let is_jump = matches!(action, Action::Jump | Action::Branch);
        // A label of several words can be sent, printed or compared, but is no address or operand.
        let mut may_be_label = matches!(action, Action::Send | Action::Print | Action::Compare(_));
        let mut value = || {
            let Some(Partial::Value(value)) = operands.next() else { return Err(misplaced()) };
            let is_label = is_jump || may_be_label && value.as_name().is_some();
            may_be_label &= action != Action::Send;
            if is_label { Ok(value) } else { self.one_word(value) }
        };
        let done = |kind| Partial::Done(Formula::new(kind, span));
        Ok(match action {
            Action::Binary(operator) => Partial::Value(value()?.with(operator, value()?).at(span)),
            Action::Unary(function) => Partial::Value(Expr::unary(function, value()?, span)),
            Action::Stroke => Partial::Value(value()?.contents().at(span)),
            Action::Compare(relation) => Partial::Truth(value()?.is(relation, value()?), span),
            Action::Send => Partial::Done(Formula::send(value()?, value()?, span)),
            Action::Print => done(FormulaKind::Print(value()?)),
            Action::Jump | Action::Branch => {
                let jump = jump(self.target(value()?)?);
                Partial::Done(match condition {
                    Some(condition) => when(condition, vec![jump]).at(span),
                    None => jump.at(span),
                })
            }
            Action::Stop => done(FormulaKind::Stop),
        })
    }

    fn target(&self, label: Expr) -> Recovered<Target> {
        Ok(match (label.as_name(), label.as_number()) {
            (Some(name), _) if !self.constants.contains(&name) => Target::Label(Label::Name(name)),
            (_, Some(Number::Whole(number @ 0..))) => Target::Label(Label::Number(number)),
            _ => Target::Computed(self.one_word(label)?),
        })
    }

    fn one_word(&self, value: Expr) -> Recovered<Expr> {
        match value.under_stroke().unwrap_or(&value).as_name() {
            Some(name) if !self.names.is_one_word(name) => Err(Diagnostic::error(
                value.span,
                "a label of several words is no address and no operand",
            )),
            _ => Ok(value),
        }
    }
}
