//! Reads a literal in place of a cell that is known to hold it, and does what then needs no run.
//!
//! The header's data and constants count as unknown, since `--set` may change them. Only small
//! whole numbers are computed: each machine rounds reals in its own way, and has its own range.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::remove_unreachable::drop_unreachable;
use crate::passes::analysis::{Definitions, PointsTo};
use crate::passes::{Pass, Remarks, Run};
use crate::program::{
    Condition, Expr, ExprKind, Formula, FormulaKind, Label, Name, Number, Operator, Program,
    Symbols, Target, Value,
};

pub const PASS: Pass = Pass {
    name: "propagate-constants",
    summary: "puts known values for cells, and computes what needs no run",
    removes: &[],
    run: Run::Remarking(propagate_constants),
};

/// Every machine holds this exactly, even as a real, and takes it for no name.
const LARGEST: u64 = 1 << 20;

/// Each decided jump may show more constants, but a chain of them is seldom long.
const MOST_ROUNDS: usize = 4;

fn propagate_constants(program: &mut Program, remarks: &mut Remarks) {
    for _ in 0..MOST_ROUNDS {
        let (changes, has_decided) = Folder::changes(program, remarks);
        for (line, change) in program.lines.iter_mut().zip(changes) {
            change.into_iter().for_each(|formulas| line.formulas = formulas);
        }
        if !has_decided {
            return;
        }
        drop_unreachable(program);
    }
}

struct Folder<'a> {
    program: &'a Program,
    remarks: &'a mut Remarks,
    definitions: Definitions,
    symbols: Symbols,
    /// The names that stand for numbers.
    constants: FxHashSet<Name>,
    labels: FxHashSet<Label>,
    /// The literal that each line above the current one sends.
    sent: Vec<Option<ExprKind>>,
}

impl<'a> Folder<'a> {
    /// The new formulas of each line that changes, and whether any jump was decided.
    fn changes(
        program: &'a Program,
        remarks: &'a mut Remarks,
    ) -> (Vec<Option<Vec<Formula>>>, bool) {
        let placed = program.header.arrays().filter(|array| array.place.is_some());
        let mut folder = Self {
            program,
            remarks,
            definitions: Definitions::of(program),
            symbols: Symbols::new(program.names.clone()),
            constants: placed.map(|array| array.name).chain(program.header.constants()).collect(),
            labels: program.marks().map(|(_, mark)| mark.label).collect(),
            sent: Vec::new(),
        };
        let points_to = LazyCell::new(|| PointsTo::of(program));
        let (mut changes, mut has_decided) = (Vec::new(), false);
        for old in program.lines.iter().filter_map(|line| line.formulas.first()) {
            let mut new = folder.formula(old);
            let sent = new.as_ref().unwrap_or(old).as_send().map(|(value, _)| value);
            folder.sent.push(sent.filter(|value| folder.travels(value)).map(|v| v.kind.clone()));
            // With fixed reals, a machine refuses a whole number that the text keeps among reals.
            new.take_if(|new| {
                let Some(((value, address), (before, _))) = new.as_send().zip(old.as_send()) else {
                    return false;
                };
                whole(value).is_some_and(|whole| whole != 0)
                    && value != before
                    && points_to.kinds(&address.clone().contents()).may_have_fraction()
                    && address.as_name().is_none_or(|name| name.device().is_none())
            });
            let decided = folder.decide(new.as_ref().unwrap_or(old));
            has_decided |= decided.is_some();
            if decided.is_none() && new.is_some() {
                folder.remarks.add(old.span, "what is known without a run is put in");
            }
            changes.push(decided.or(new.map(|new| vec![new])));
        }
        (changes, has_decided)
    }

    /// The formula with all that is known put in, if that changes it.
    fn formula(&mut self, old: &Formula) -> Option<Formula> {
        let mut may_change = false;
        old.expressions(&mut |expression, _| {
            may_change |= expression.any(|part| self.known(part).is_some() || may_fold(part));
        });
        let mut new = may_change.then(|| old.clone())?;
        match &mut new.kind {
            FormulaKind::Send { value, address, .. } => {
                self.fold(value);
                self.fold_address(address);
            }
            // Without a stroke, a target would read back as a label, and one that may not exist.
            FormulaKind::Jump(Target::Computed(target)) => {
                self.fold(target);
                (target.rank() > 0 || self.label(target).is_some()).then_some(())?;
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
                let holds = self.symbols.compare(self.value(l)?, *relation, self.value(r)?).ok()?;
                let how_often = if holds { "always" } else { "never" };
                self.remarks.add(formula.span, format!("this test {how_often} takes its jump"));
                Some(if holds { upper } else { lower }.clone())
            }
            FormulaKind::Jump(Target::Computed(target)) => {
                let label = self.label(target)?;
                let text = label.text(&self.program.names);
                self.remarks.add(formula.span, format!("this jump always goes to {text}"));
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
        self.labels.contains(&label).then_some(label)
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
    fn travels(&self, value: &Expr) -> bool {
        match value.kind {
            ExprKind::Name(name) => self.program.names.is_one_word(name),
            ExprKind::Number(Number::Real(real)) => real.abs() <= LARGEST as f64,
            _ => whole(value).is_some(),
        }
    }

    /// The literal in the cell that the current line reads with `part`.
    fn known(&self, part: &Expr) -> Option<&ExprKind> {
        let source = self.definitions.source(part.under_stroke()?.as_name()?, self.sent.len())?;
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
        if let Some(result) = self.compute(expression) {
            *expression = Expr::whole(result, expression.span);
        } else if let Some(operand) = unchanged_operand(expression) {
            *expression = operand.take();
        } else {
            restore_awkward_operands(expression, cells);
        }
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

    /// To a machine, a quotient by `:` is a real even if it is whole.
    fn compute(&mut self, expression: &Expr) -> Option<i64> {
        let operand = |operand| whole(operand).map(Value::Whole);
        let result = match &expression.kind {
            ExprKind::Unary(function, only) => self.symbols.unary(*function, operand(only)?),
            ExprKind::Binary { operator: Operator::Divide | Operator::Compose, .. } => return None,
            ExprKind::Binary { operator, left, right, .. } => {
                self.symbols.binary(operand(left)?, *operator, operand(right)?)
            }
            _ => return None,
        };
        match result {
            Ok(Value::Whole(whole)) if whole.unsigned_abs() <= LARGEST => Some(whole),
            _ => None,
        }
    }
}

fn whole(expression: &Expr) -> Option<i64> {
    match expression.as_number()? {
        Number::Whole(whole) if whole.unsigned_abs() <= LARGEST => Some(whole),
        _ => None,
    }
}

/// A quick test that spares most formulas a copy.
fn may_fold(part: &Expr) -> bool {
    match &part.kind {
        ExprKind::Unary(_, operand) => whole(operand).is_some(),
        ExprKind::Binary { operator, left, right, .. } => {
            whole(left).and(whole(right)).is_some()
                || [left, right].into_iter().any(|operand| is_neutral(operand, *operator))
        }
        _ => false,
    }
}

fn is_neutral(operand: &Expr, operator: Operator) -> bool {
    use Operator::{Add, Multiply, Subtract};
    matches!((operator, whole(operand)), (Add | Subtract, Some(0)) | (Multiply, Some(1)))
}

/// The `x` of `x + 0`, `x × 1` and the like.
fn unchanged_operand(expression: &mut Expr) -> Option<&mut Expr> {
    let ExprKind::Binary { operator, left, right, .. } = &mut expression.kind else { return None };
    if is_neutral(right, *operator) {
        return Some(left);
    }
    (*operator != Operator::Subtract && is_neutral(left, *operator)).then_some(right)
}

/// Puts back the cells whose literals would do harm in an operation that stays.
///
/// A machine compiles a literal exponent or count in another way, which has other limits. A
/// negative number that needs brackets would get a work cell in the machine styles.
fn restore_awkward_operands(expression: &mut Expr, cells: Vec<Option<Expr>>) {
    let is_negative = |e: &Expr| e.as_number().is_some_and(|n| n.as_f64().is_sign_negative());
    let are_awkward = match &expression.kind {
        ExprKind::Unary(_, only) => [is_negative(only), false],
        ExprKind::Binary { operator: Operator::Power, left, .. } => [is_negative(left), true],
        ExprKind::Binary { operator: Operator::Shift, .. } => [false, true],
        _ => return,
    };
    let mut cells = cells.into_iter().zip(are_awkward);
    expression.operands_mut(&mut |operand| {
        if let Some((Some(cell), true)) = cells.next() {
            *operand = cell;
        }
    });
}
