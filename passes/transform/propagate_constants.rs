//! Reads a literal in place of a cell that is known to hold it, and does what then needs no run.
//! ```text --to free --passes propagate-constants
//! 2 ⇒ h           │ 2 ⇒ h
//! 'h × 'h + 1 ⇒ k │ 5 ⇒ k
//! P{'k < 'h} Пч 0 │ Пч 5
//! Пч 'k           │
//! ```
//! A value is known down to the next line that a jump enters or, if the cell has only one send, on
//! every later line that the send dominates. Whole numbers are computed up to 2²⁰. It never folds the
//! header's data or constants, which `--set` may change, nor reals, `:` or an operation that would
//! trap. It makes no address concrete, and sends no new whole literal to a cell of reals.

use rustc_hash::FxHashSet;

use super::literals::{LARGEST, may_fold, simplify, whole};
use super::remove_unreachable::drop_unreachable;
use crate::address::program::{
    Condition, Expr, ExprKind, Formula, FormulaKind, Label, Name, Number, Operator, Premise,
    Symbols, Target, Value,
};
use crate::passes::analysis::{LineId, Subject};
use crate::passes::writer::fill_lines;
use crate::passes::{Pass, Remarks, Run};

pub const PASS: Pass = Pass {
    name: "propagate-constants",
    summary: "puts known values for cells, and computes what needs no run",
    removes: &[],
    run: Run::Remarking(propagate_constants),
};

/// Each decided jump may show more constants, but a chain of them is seldom long.
const MOST_ROUNDS: usize = 4;

fn propagate_constants(program: &mut Subject, remarks: &mut Remarks) {
    // Only the last line may then lack a formula.
    fill_lines(program);
    for _ in 0..MOST_ROUNDS {
        let (changes, has_decided) = Folder::changes(program, remarks);
        for (line, formulas) in changes {
            program.edit().lines[line].formulas = formulas;
        }
        if !has_decided {
            return;
        }
        drop_unreachable(program);
    }
}

struct Folder<'a> {
    program: &'a Subject<'a>,
    remarks: &'a mut Remarks,
    symbols: Symbols,
    /// The names that stand for numbers.
    constants: FxHashSet<Name>,
    /// The literal that each line above the current one sends.
    sent: Vec<Option<ExprKind>>,
}

impl<'a> Folder<'a> {
    /// The new formulas of each line that changes, and whether any jump was decided.
    fn changes(
        program: &'a Subject<'a>,
        remarks: &'a mut Remarks,
    ) -> (Vec<(LineId, Vec<Formula>)>, bool) {
        let mut folder = Self {
            program,
            remarks,
            symbols: Symbols::new(program.names.clone()),
            constants: program.header.numbers(),
            sent: Vec::new(),
        };
        let (mut changes, mut has_decided) = (Vec::new(), false);
        for (line, old) in program.lines.iter().filter_map(|l| l.formulas.first()).enumerate() {
            let mut new = folder.formula(old);
            let sent = new.as_ref().unwrap_or(old).as_send().map(|(value, _)| value);
            folder
                .sent
                .push(sent.filter(|value| folder.can_propagate(value)).map(|v| v.kind.clone()));
            new.take_if(|new| puts_whole_among_reals(old, new, program));
            let decided = folder.decide(new.as_ref().unwrap_or(old));
            has_decided |= decided.is_some();
            if decided.is_none() && new.is_some() {
                folder.remarks.add(old.span, "what is known without a run is put in");
            }
            if let Some(new) = decided.or(new.map(|new| vec![new])) {
                changes.push((LineId::new(line), new));
            }
        }
        (changes, has_decided)
    }

    /// The formula with all that is known put in, if that changes it.
    fn formula(&mut self, old: &Formula) -> Option<Formula> {
        let mut may_change = false;
        old.expressions(&mut |expression, _| {
            may_change |= expression.any(|part| self.known(part).is_some() || may_fold(part));
        });
        if !may_change {
            return None;
        }
        let mut new = old.clone();
        match &mut new.kind {
            FormulaKind::Send { value, address, .. } => {
                self.fold(value);
                self.fold_address(address);
            }
            // Without a stroke, a target would read back as a label, and one that may not exist.
            FormulaKind::Jump(Target::Computed(target)) => {
                self.fold(target);
                if target.rank() == 0 && self.label(target).is_none() {
                    return None;
                }
            }
            _ => new.expressions_mut(&mut |expression, _| self.fold(expression)),
        }
        (new != *old).then_some(new)
    }

    /// What is left of a predicate or a computed jump whose way is known.
    fn decide(&mut self, formula: &Formula) -> Option<Vec<Formula>> {
        match &formula.kind {
            FormulaKind::Predicate {
                condition: Condition::Compare(l, relation, r),
                upper,
                lower,
            } => {
                let doubts = &self.program.header.doubts;
                let mut names = [l, r].into_iter().filter_map(Expr::as_name);
                if l != r && names.any(|name| doubts.contains(&Premise::Apart(name))) {
                    return None;
                }
                let holds = self.symbols.compare(self.value(l)?, *relation, self.value(r)?).ok()?;
                let how_often = if holds { "always" } else { "never" };
                self.remarks
                    .add(formula.span, format_args!("this test {how_often} takes its jump"));
                Some(if holds { upper } else { lower }.clone())
            }
            FormulaKind::Jump(Target::Computed(target)) => {
                let label = self.label(target)?;
                let text = label.text(&self.program.names);
                self.remarks.add(formula.span, format_args!("this jump always goes to {text}"));
                Some(vec![Formula::jump(label, formula.span)])
            }
            _ => None,
        }
    }

    fn label(&mut self, target: &Expr) -> Option<Label> {
        let label = match self.spelled(target)? {
            Value::Whole(number) => Label::Number(number),
            Value::Address { base, .. } => Label::Name(base.name()?),
            _ => return None,
        };
        self.program.jumps().has(label).then_some(label)
    }

    fn spelled(&mut self, target: &Expr) -> Option<Value> {
        let ExprKind::Binary { operator: Operator::Compose, left, right, .. } = &target.kind else {
            return self.value(target);
        };
        let (left, right) = (self.spelled(left)?, self.spelled(right)?);
        self.symbols.binary(left, Operator::Compose, right).ok()
    }

    /// The value of a small whole number, or of a name that stands for itself.
    fn value(&self, literal: &Expr) -> Option<Value> {
        let name = literal.as_name().filter(|name| !self.constants.contains(name));
        name.map(Value::from).or(whole(literal).map(Value::Whole))
    }

    /// Whether a value is an operand in every style, and no machine minds where it is written.
    fn can_propagate(&self, value: &Expr) -> bool {
        match value.kind {
            ExprKind::Name(name) => self.program.names.is_one_word(name),
            ExprKind::Number(Number::Real(real)) => real.abs() <= LARGEST as f64,
            _ => whole(value).is_some(),
        }
    }

    /// The literal in the cell that the current line reads with `part`.
    fn known(&self, part: &Expr) -> Option<&ExprKind> {
        let source = self.program.source(part.cell_name()?, LineId::new(self.sent.len()))?;
        self.sent[source].as_ref()
    }

    fn fold(&mut self, expression: &mut Expr) {
        if let Some(literal) = self.known(expression) {
            expression.kind = literal.clone();
            return;
        }
        if let ExprKind::Contents(address) = &mut expression.kind {
            return self.fold_address(address);
        }
        let mut cells = Vec::new();
        expression.operands_mut(&mut |operand| {
            cells.push(operand.is_cell().then(|| operand.clone()));
            self.fold(operand);
        });
        simplify(expression, cells, &mut self.symbols);
    }

    /// A machine allots its memory by the concrete addresses in the text, so none is added.
    fn fold_address(&mut self, address: &mut Expr) {
        if address.is_literal() {
            return;
        }
        let mut folded = address.clone();
        self.fold(&mut folded);
        let is_sequence = |part: &Expr| part.as_name().is_some() && self.value(part).is_some();
        if folded.any(|part| part.under_stroke().is_some() || is_sequence(part)) {
            *address = folded;
        }
    }
}

/// With fixed reals, a machine refuses a whole number that the text sends to a cell of reals, even
/// on a line that never runs.
fn puts_whole_among_reals(old: &Formula, new: &Formula, program: &Subject) -> bool {
    new.as_send().zip(old.as_send()).is_some_and(|((value, address), (before, _))| {
        whole(value).is_some_and(|whole| whole != 0)
            && value != before
            && address.as_name().is_none_or(|name| name.device().is_none())
            && program.points_to().kinds(&address.clone().contents()).may_have_fraction()
    })
}
