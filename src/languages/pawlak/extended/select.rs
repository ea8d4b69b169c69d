//! From the formulas of the restricted style to instructions, with the least depth of the stack.

use super::instruction::{Action, Instruction, Operand, Statement};
use crate::address::program::{
    Condition, Expr, ExprKind, Formula, FormulaKind, Label, Program, Target,
};
use crate::base::diagnostics::{Diagnostic, Span};

type Selected<T> = Result<T, Diagnostic>;

/// An operand, and the instructions that push it if it is a partial result.
struct Tree {
    operand: Operand,
    code: Vec<Instruction>,
    /// Ershov's number: the cells of the stack that the code needs.
    need: usize,
}

pub fn statements(program: &Program) -> Selected<Vec<Statement>> {
    let mut statements = Vec::new();
    for line in &program.lines {
        let mut labels = line.labels.clone();
        for formula in &line.formulas {
            for Tree { code, .. } in trees(formula)? {
                let labels = std::mem::take(&mut labels);
                statements.push(Statement { labels, instructions: code, comment: None });
            }
        }
        statements.extend((!labels.is_empty()).then(|| Statement { labels, ..Default::default() }));
    }
    Ok(statements)
}

fn trees(formula: &Formula) -> Selected<Vec<Tree>> {
    let span = formula.span;
    let (action, operands) = match &formula.kind {
        FormulaKind::Send { value, address, .. } => {
            (Action::Send, vec![tree(value)?, tree(address)?])
        }
        FormulaKind::Print(value) => (Action::Print, vec![tree(value)?]),
        FormulaKind::Jump(target) => (Action::Jump, vec![destination(target, span)?]),
        FormulaKind::Stop => (Action::Stop, Vec::new()),
        FormulaKind::Predicate { condition, upper, lower } => {
            return branches(condition, [upper, lower], span);
        }
        _ => return Err(unrestricted(span)),
    };
    Ok(vec![operation(action, operands, span)])
}

fn branches(condition: &Condition, sides: [&[Formula]; 2], span: Span) -> Selected<Vec<Tree>> {
    let Condition::Compare(left, relation, right) = condition else {
        return Err(unrestricted(span));
    };
    let (relation, taken, otherwise) = match sides {
        [[], []] => return Ok(Vec::new()),
        [[], [taken]] => (relation.negated(), taken, None),
        [[taken], lower @ ([] | [_])] => (*relation, taken, lower.first()),
        _ => return Err(unrestricted(span)),
    };
    let FormulaKind::Jump(target) = &taken.kind else { return Err(unrestricted(span)) };
    let test = operation(Action::Compare(relation), vec![tree(left)?, tree(right)?], span);
    let mut all = vec![operation(Action::Branch, vec![test, destination(target, span)?], span)];
    all.extend(otherwise.map(trees).transpose()?.into_iter().flatten());
    Ok(all)
}

fn destination(target: &Target, span: Span) -> Selected<Tree> {
    match target {
        Target::Label(Label::Name(name)) => tree(&Expr::name(*name, span)),
        Target::Label(Label::Number(number)) => tree(&Expr::whole(*number, span)),
        Target::Computed(label) => tree(label),
    }
}

fn tree(expression: &Expr) -> Selected<Tree> {
    let leaf = |operand| Ok(Tree { operand, code: Vec::new(), need: 0 });
    let (action, operands) = match &expression.kind {
        _ if expression.is_literal() => return leaf(Operand::Literal(expression.clone())),
        ExprKind::Contents(address) if address.as_name().is_some() => {
            return leaf(Operand::Datum(Expr::clone(address)));
        }
        ExprKind::Contents(address) => (Action::Stroke, vec![tree(address)?]),
        ExprKind::Unary(function, operand) => (Action::Unary(*function), vec![tree(operand)?]),
        ExprKind::Binary { operator, left, right, .. } => {
            (Action::Binary(*operator), vec![tree(left)?, tree(right)?])
        }
        _ => return Err(unrestricted(expression.span)),
    };
    Ok(operation(action, operands, expression.span))
}

/// The order W computes the right operand first. We depart from it where the left needs more.
fn operation(action: Action, trees: Vec<Tree>, span: Span) -> Tree {
    let (need, is_reversed) = match &trees[..] {
        [left, right] if left.need == right.need => (left.need + 1, false),
        [left, right] => (left.need.max(right.need), left.need > right.need && right.need > 0),
        _ => (trees.first().map_or(0, |only| only.need).max(1), false),
    };
    let (operands, mut codes): (Vec<_>, Vec<_>) =
        trees.into_iter().map(|tree| (tree.operand, tree.code)).unzip();
    if !is_reversed {
        codes.reverse();
    }
    codes.retain(|code| !code.is_empty());
    let join = |mut first: Vec<_>, second| {
        first.extend(second);
        first
    };
    let mut code = codes.into_iter().reduce(join).unwrap_or_default();
    code.push(Instruction { operands, action, is_reversed, span });
    Tree { operand: Operand::Partial, code, need }
}

fn unrestricted(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this is not in the restricted style")
}
