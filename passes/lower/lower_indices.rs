//! Replaces `a_{i,j}` with `a ⊕` its reduced index (Yushchenko, chapter III §8).
//! ```text --to restricted -O0
//! array a(1..2, 1..3) │ Пч '(a ⊕ (('i ⊖ 1) ⊗ 3 ⊕ 'j))
//! Пч 'a_{'i,'j}       │
//! ```
//! This is the step from the algorithmic level to that of conditional addresses. The header keeps
//! its indexed arrays, so data and results are written as before, and records their shapes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::term::Term;
use crate::address::program::{
    Array, Assumption, Bounds, DeclarationKind, Expr, ExprKind, Form, Layout, Name, Operator,
    Program,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "lower-indices",
    summary: "replaces indices with address arithmetic",
    removes: &[Form::Index],
    run: Run::Plain(lower_indices),
};

fn lower_indices(program: &mut Program) -> Result<(), Diagnostic> {
    let shadowed = program.bound_names();
    let arrays = unshadowed_bounds(program, &shadowed);
    let (mut result, mut reduced) = (Ok(()), FxHashSet::default());
    program.rewrite_parts(&mut |part| {
        if let ExprKind::Element { array, indices } = &mut part.kind
            && let Some(Bounds::Indexed { ranges, layout }) = arrays.get(array)
            && result.is_ok()
        {
            if shadowed.contains(array) {
                let error = Diagnostic::error(part.span, "a `→` hides this array's name");
                result = Err(error.with_help("rename the parameter, or lower the style too"));
                return;
            }
            reduced.insert(*array);
            let array = Expr::name(*array, part.span);
            result = reduced_index(indices, ranges, layout, part.span).map(|index| {
                *part = address(array, index);
            });
        }
    });
    let mut shapes = Vec::new();
    for &Array { name, .. } in program.header.arrays() {
        if reduced.contains(&name) {
            shapes.push(Array { name, bounds: arrays[&name].clone(), place: None });
        }
    }
    if !shapes.is_empty() {
        program.header.assume(Assumption::Shapes(shapes));
    }
    result
}

/// The bounds of each array, with a second name for each constant that a `→` may hide.
fn unshadowed_bounds(program: &mut Program, shadowed: &FxHashSet<Name>) -> FxHashMap<Name, Bounds> {
    let mut aliases = FxHashMap::default();
    let mut bounds = FxHashMap::default();
    for array in program.header.arrays().cloned().collect::<Vec<_>>() {
        let mut kind = DeclarationKind::Array(array);
        kind.expressions_mut(&mut |figure| {
            figure.rewrite(&mut |part| {
                let Some(constant) = part.as_name().filter(|name| shadowed.contains(name)) else {
                    return;
                };
                part.kind = ExprKind::Name(*aliases.entry(constant).or_insert_with(|| {
                    let name = program.names.fresh_like(constant);
                    program.header.define(name, part.clone());
                    name
                }));
            });
        });
        if let DeclarationKind::Array(array) = kind {
            bounds.insert(array.name, array.bounds);
        }
    }
    bounds
}

fn reduced_index(
    indices: &[Expr],
    ranges: &[(Expr, Expr)],
    layout: &Layout<Expr>,
    span: Span,
) -> Result<Term, Diagnostic> {
    let figure = |figure| Term::at(figure, span);
    let from_one = |axis: usize| (Term(indices[axis].clone()) - figure(&ranges[axis].0)).plus(1);
    let size = |axis: usize| (figure(&ranges[axis].1) - figure(&ranges[axis].0)).plus(1);
    let nest = |outer: Option<Term>, axis| {
        Some(outer.map_or(from_one(axis), |o| o.plus(-1) * size(axis) + from_one(axis)))
    };
    let half = |even: Term| even.clone().with(Operator::Quotient, even.literal(2));
    let index = match layout {
        Layout::Rows => (0..indices.len()).fold(None, nest),
        Layout::Columns => (0..indices.len()).rev().fold(None, nest),
        Layout::UpperColumns => Some(from_one(0) + half(from_one(1) * from_one(1).plus(-1))),
        Layout::UpperRows => {
            let twice = size(1).literal(2) * size(1);
            Some(from_one(1) + half((twice - from_one(0)) * from_one(0).plus(-1)))
        }
        Layout::Band(width) => {
            // The quotient is 1 in the column past the square, and 0 elsewhere.
            let is_past = from_one(1).with(Operator::Quotient, size(0).plus(1));
            let correction = is_past * (from_one(0) + figure(width) - from_one(1));
            Some(from_one(1) + from_one(0).plus(-1) * figure(width) + correction)
        }
    };
    let keeps_order = indices.len() == 1 || *layout == Layout::Rows;
    let reads = indices.iter().any(Expr::reads_input);
    let refusal = |why| Diagnostic::error(span, why).with_help("send the indices to cells first");
    if reads && !keeps_order {
        return Err(refusal("in this layout, an index that reads the input cannot be reduced"));
    }
    index
        .filter(|index| index.0.size() <= limits::OPERATIONS)
        .ok_or_else(|| refusal("the reduced index is too long"))
}

/// `array ⊕ index`, in the signs of address arithmetic.
fn address(array: Expr, index: Term) -> Expr {
    fn circle(expression: &mut Expr) {
        if let ExprKind::Binary { circled, left, right, operator } = &mut expression.kind {
            *circled = operator.circled().is_some();
            circle(left);
            circle(right);
        }
    }
    let span = array.span;
    let mut address = Expr::binary(array, Operator::Add, index.0, span);
    circle(&mut address);
    address
}
