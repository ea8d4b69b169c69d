//! The addresses that a run takes from cells, so that the text does not show where they lead.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Expr, ExprKind, Name, Program};

/// The addresses that are computed from contents and name no sequence, as `'p` in `²p`.
pub fn pointers(program: &Program) -> Vec<&Expr> {
    let constants = program.header.constants();
    let mut found = Vec::new();
    let mut consider = |address| {
        if is_pointer(address, &constants) {
            found.push(address);
        }
    };
    program.walk_formulas(&mut |formula| formula.visit_addresses(&mut consider));
    found
}

fn is_pointer(address: &Expr, constants: &FxHashSet<Name>) -> bool {
    !address.is_literal() && !has_name(address, constants) && address.rank() > 0
}

/// Whether some pointer is read from cells to which no name is ever sent, and so holds a number.
pub fn computes_concrete_addresses(program: &Program) -> bool {
    let pointers = pointers(program);
    if pointers.is_empty() {
        return false;
    }
    let constants = program.header.constants();
    let mut pending = Vec::new();
    for (address, values) in program.header.data() {
        if values.iter().any(|value| has_name(value, &constants)) {
            pending.extend(address.as_name());
        }
    }
    let mut passes_to = FxHashMap::<_, Vec<_>>::default();
    program.walk_formulas(&mut |formula| {
        if let Some(((value, _), cell)) = formula.as_send().zip(formula.cell_written()) {
            pending.extend(has_name(value, &constants).then_some(cell));
            formula.cells_read(&mut |read| passes_to.entry(read).or_default().push(cell));
        }
    });
    let mut hold_names = FxHashSet::default();
    while let Some(cell) = pending.pop() {
        hold_names.insert(cell);
        pending.extend(passes_to.remove(&cell).into_iter().flatten());
    }
    let reads_name = |part: &Expr| part.cell_name().is_some_and(|cell| hold_names.contains(&cell));
    pointers.iter().any(|pointer| !pointer.any(reads_name))
}

/// Whether a name other than a constant is used as a value.
pub fn has_name(expression: &Expr, constants: &FxHashSet<Name>) -> bool {
    let mut found = match &expression.kind {
        ExprKind::Name(name) | ExprKind::Element { array: name, .. } => !constants.contains(name),
        _ if expression.is_cell() => return false,
        _ => false,
    };
    expression.operands(&mut |operand| found = found || has_name(operand, constants));
    found
}
