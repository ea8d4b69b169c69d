//! Replaces `apply(f, x, y)` with a test for each operation that f may be.
//! ```text --to restricted -O0
//! 'f = op(+)         │ P{'f ≠ op(+)} other1
//! Пч apply('f, 1, 2) │ 1 + 2 ⇒ r1
//!                    │ applied1
//!                    │ other1 ... P{'f ≠ op(-)} other2
//!                    │ ⋮
//! ```
//! Those are the ones that the program names, or all if other data may give it one.

use std::collections::BTreeSet;

use crate::address::program::{
    Assumption, Expr, ExprKind, Form, Formula, Held, Operation, Operator, Program, Relation,
};
use crate::base::diagnostics::Span;
use crate::passes::analysis::Feeders;
use crate::passes::writer::{Writer, rewrite_expressions};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "lower-apply",
    summary: "replaces `apply` with a test for each operation",
    removes: &[Form::Apply],
    run: Run::Infallible(lower_apply),
};

fn lower_apply(program: &mut Program) {
    let operations = possible_operations(program);
    rewrite_expressions(program, |part, writer| {
        if let ExprKind::Apply(operands) = &mut part.kind {
            let operands = operands.each_mut().map(|operand| writer.operand(operand.take()));
            *part = lower(operands, &operations, writer, part.span);
        }
    });
}

fn possible_operations(program: &mut Program) -> BTreeSet<Operation> {
    let named = |part: &Expr| match part.kind {
        ExprKind::Operation(operation) => Some(operation),
        _ => None,
    };
    let mut operations = BTreeSet::new();
    for (_, values) in program.header.data() {
        operations.extend(values.iter().filter_map(named));
    }
    let header = &program.header;
    let feeders = if header.takes_data { Feeders::of(program).of_operations } else { Vec::new() };
    let operators = Operator::SPELLINGS.map(|(operator, _)| Operation::Operator(operator));
    let relations = Relation::SPELLINGS.map(|(relation, _)| Operation::Relation(relation));
    let all = operators.into_iter().chain(relations);
    if !header.is_final && (!operations.is_empty() || !feeders.is_empty()) {
        return all.collect();
    }
    program.walk_expressions(&mut |part| operations.extend(named(part)));
    let others: Vec<_> = all.filter(|it| !operations.contains(it)).map(Held::Operation).collect();
    if !feeders.is_empty() && !others.is_empty() {
        program.header.assume(Assumption::Never(feeders, others));
    }
    operations
}

fn lower(
    [chosen, left, right]: [Expr; 3],
    operations: &BTreeSet<Operation>,
    writer: &mut Writer,
    span: Span,
) -> Expr {
    let (result, done) = (writer.work_cell(), writer.fresh_label("applied"));
    for &operation in operations {
        let other = writer.fresh_label("other");
        let value = Expr::new(ExprKind::Operation(operation), span);
        writer.formula(Formula::branch(chosen.clone(), Relation::NotEqual, value, other, span));
        let value = match operation {
            Operation::Operator(operator) => {
                Expr::binary(left.clone(), operator, right.clone(), span)
            }
            Operation::Relation(relation) => {
                writer.formula(Formula::assign(Expr::whole(1, span), result, span));
                writer.formula(Formula::branch(left.clone(), relation, right.clone(), done, span));
                Expr::whole(0, span)
            }
        };
        writer.formula(Formula::assign(value, result, span));
        writer.formula(Formula::jump(done, span));
        writer.label(other, span);
    }
    writer.fail(span);
    writer.label(done, span);
    Expr::cell(result, span)
}
