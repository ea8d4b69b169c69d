//! The addresses that a run takes from cells, so that the text does not show where they lead.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::{DeclarationKind, Expr, Name, NamesAsValues, Program, Role};

/// The addresses that are computed from contents and name no sequence, as `'p` in `²p`.
pub fn pointers(program: &Program) -> Vec<&Expr> {
    let constants = program.header.constants();
    let mut found = Vec::new();
    program.walk_formulas(&mut |formula| {
        formula.expressions(&mut |expression, role| {
            found.extend((role == Role::Address).then_some(expression));
        });
    });
    program.walk_expressions(&mut |part| found.extend(part.under_stroke()));
    found.retain(|address| {
        !has_name(address, &constants) && address.any(|part| part.under_stroke().is_some())
    });
    found
}

/// Whether some pointer is read from cells to which no name is ever sent, and so holds a number.
pub fn computes_concrete_addresses(program: &Program) -> bool {
    let pointers = pointers(program);
    if pointers.is_empty() {
        return false;
    }
    let constants = program.header.constants();
    let mut pending = Vec::new();
    for kind in program.header.kinds() {
        if let DeclarationKind::Contents { address, values } = kind
            && values.iter().any(|value| has_name(value, &constants))
        {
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
    let reads_name = |part: &Expr| {
        part.under_stroke().and_then(Expr::as_name).is_some_and(|cell| hold_names.contains(&cell))
    };
    pointers.iter().any(|pointer| !pointer.any(reads_name))
}

fn has_name(expression: &Expr, constants: &FxHashSet<Name>) -> bool {
    let mut bare = NamesAsValues::default();
    bare.add(expression);
    !bare.names.is_subset(constants)
}
