//! Puts the right sides of a replacement for its left sides, all at once.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::address::program::{
    Condition, Expr, ExprKind, Formula, FormulaKind, Function, Name, Names, Operation, Operator,
    Parameter, Relation, Segment, SegmentKind, Substitution, Until, spelled,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// How much replacement has added to a program.
#[derive(Default)]
pub struct Budget {
    spent: usize,
}

impl Budget {
    pub fn spend(&mut self, parts: usize, span: Span) -> Result<(), Diagnostic> {
        self.spent += parts;
        if self.spent > limits::REPLACED {
            let message =
                format!("replacement adds more than {} parts to the program", limits::REPLACED);
            return Err(Diagnostic::error(span, message).with_help("a subprogram is not copied"));
        }
        Ok(())
    }
}

#[derive(Default)]
pub struct Substitutions {
    /// By the size of the left side, which saves comparing every part of a long sum with it.
    expressions: FxHashMap<usize, FxHashMap<Expr, Expr>>,
    operators: FxHashMap<Operator, Operator>,
    relations: FxHashMap<Relation, Relation>,
    functions: FxHashMap<Function, Function>,
}

impl Substitutions {
    pub fn new(list: Vec<Substitution>, names: &Names, span: Span) -> Result<Self, Diagnostic> {
        fn add<T: Eq + Hash>(table: &mut FxHashMap<T, T>, old: T, new: T) -> bool {
            table.insert(old, new).is_none()
        }
        let function = |side: &Expr| spelled(&Function::SPELLINGS, &names[side.as_name()?]);
        let mut all = Self::default();
        for substitution in list {
            let is_new = match substitution {
                Substitution::Sign(Operation::Operator(old), Operation::Operator(new)) => {
                    add(&mut all.operators, old, new)
                }
                Substitution::Sign(Operation::Relation(old), Operation::Relation(new)) => {
                    add(&mut all.relations, old, new)
                }
                Substitution::Sign(..) => {
                    return Err(Diagnostic::error(
                        span,
                        "an operator and a relation cannot replace each other",
                    ));
                }
                Substitution::Expression(mut old, new) => {
                    all.functions.extend(function(&old).zip(function(&new)));
                    old.uncircle();
                    add(all.expressions.entry(old.size()).or_default(), old, new)
                }
            };
            if !is_new {
                return Err(Diagnostic::error(span, "two replacements have the same left side"));
            }
        }
        Ok(all)
    }

    /// `span` is the replacement, which is blamed if the formula grows too large.
    pub fn apply(
        &self,
        formula: &mut Formula,
        budget: &mut Budget,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let mut result = Ok(());
        formula.walk_mut(&mut |formula| {
            let unwritten =
                short_segments(formula).map(|segment| segment.clone()).collect::<Vec<_>>();
            formula.expressions_mut(&mut |expression, _| {
                if result.is_ok() {
                    result = self.expression(expression, budget, span);
                }
            });
            short_segments(formula)
                .zip(unwritten)
                .for_each(|(new, old)| restore_unwritten(new, old));
            self.signs_and_names(formula);
        });
        result
    }

    fn expression(
        &self,
        expression: &mut Expr,
        budget: &mut Budget,
        span: Span,
    ) -> Result<(), Diagnostic> {
        // `⊕` is only another spelling of `+`, and matches it.
        expression.uncircle();
        let mut size = 0;
        self.replace(expression, &mut size);
        if size > 2 * limits::OPERATIONS {
            let message = format!(
                "replacement leaves more than {} operations in one expression",
                limits::OPERATIONS
            );
            return Err(Diagnostic::error(span, message));
        }
        budget.spend(size, span)
    }

    /// Replaces the outermost matches, and counts the parts of the result, up to the limit.
    fn replace(&self, expression: &mut Expr, size: &mut usize) {
        if *size > 2 * limits::OPERATIONS {
            return;
        }
        let candidates = self.expressions.iter().find(|(size, _)| has_size(expression, **size));
        if let Some(new) = candidates.and_then(|(_, table)| table.get(expression)) {
            *size += new.size();
            expression.kind = new.kind.clone();
            return;
        }
        *size += 1;
        match &mut expression.kind {
            ExprKind::Binary { operator, .. }
            | ExprKind::Operation(Operation::Operator(operator)) => {
                look_up(&self.operators, operator);
            }
            ExprKind::Operation(Operation::Relation(relation)) => {
                look_up(&self.relations, relation)
            }
            ExprKind::Unary(function, _) => look_up(&self.functions, function),
            ExprKind::Element { array: name, .. } | ExprKind::Part { part: name, .. } => {
                self.rename(name)
            }
            _ => {}
        }
        expression.operands_mut(&mut |operand| self.replace(operand, size));
    }

    /// Where only a name can stand, only a name replaces one.
    fn rename(&self, name: &mut Name) {
        let new =
            self.expressions.get(&1).and_then(|table| table.get(&Expr::name(*name, Span::NONE)));
        *name = new.and_then(Expr::as_name).unwrap_or(*name);
    }

    fn signs_and_names(&self, formula: &mut Formula) {
        match &mut formula.kind {
            FormulaKind::Bind(name) => self.rename(name),
            FormulaKind::Predicate { condition, .. } => self.condition(condition),
            FormulaKind::Loop(header) => {
                for set in &mut header.sets {
                    if let Parameter::Bare(name) = &mut set.parameter {
                        self.rename(name);
                    }
                    for segment in &mut set.segments {
                        if let SegmentKind::Stepping { until: Until::Fails(condition), .. }
                        | SegmentKind::Following { condition: Some(condition), .. } =
                            &mut segment.kind
                        {
                            self.condition(condition);
                        }
                    }
                }
            }
            FormulaKind::Replace(replace) => {
                for substitution in &mut replace.substitutions {
                    if let Substitution::Sign(old, new) = substitution {
                        [old, new].into_iter().for_each(|sign| match sign {
                            Operation::Operator(operator) => look_up(&self.operators, operator),
                            Operation::Relation(relation) => look_up(&self.relations, relation),
                        });
                    }
                }
            }
            _ => {}
        }
    }

    fn condition(&self, condition: &mut Condition) {
        let is_and = matches!(condition, Condition::And(..));
        match condition {
            Condition::Compare(_, relation, _) => look_up(&self.relations, relation),
            Condition::Not(inner) => self.condition(inner),
            Condition::And(left, right) | Condition::Or(left, right) => {
                self.condition(left);
                self.condition(right);
                match self.operators.get(if is_and { &Operator::And } else { &Operator::Or }) {
                    Some(Operator::And) => *condition = Condition::And(left.clone(), right.clone()),
                    Some(Operator::Or) => *condition = Condition::Or(left.clone(), right.clone()),
                    _ => {}
                }
            }
        }
    }
}

fn look_up<T: Copy + Eq + Hash>(table: &FxHashMap<T, T>, old: &mut T) {
    *old = table.get(old).copied().unwrap_or(*old);
}

/// Looks at no more than `size` parts.
fn has_size(expression: &Expr, size: usize) -> bool {
    fn count(expression: &Expr, left: &mut isize) {
        *left -= 1;
        if *left >= 0 {
            expression.operands(&mut |operand| count(operand, left));
        }
    }
    let mut left = size as isize;
    count(expression, &mut left);
    left == 0
}

fn short_segments(formula: &mut Formula) -> impl Iterator<Item = &mut Segment> {
    let sets = match &mut formula.kind {
        FormulaKind::Loop(header) => &mut header.sets[..],
        _ => &mut [],
    };
    let segments = sets.iter_mut().flat_map(|set| &mut set.segments);
    segments.filter(|segment| matches!(segment.kind, SegmentKind::Stepping { short: true, .. }))
}

/// The 1 and the 0 that `(n)` and `-(n)` imply are not in the text, and so are not replaced.
fn restore_unwritten(new: &mut Segment, old: Segment) {
    if let SegmentKind::Stepping { step, until, .. } = &mut new.kind
        && let SegmentKind::Stepping { step: old_step, until: old_until, .. } = old.kind
    {
        if old_step.as_whole() == Some(1) {
            new.first = old.first;
        } else {
            *until = old_until;
        }
        *step = old_step;
    }
}
