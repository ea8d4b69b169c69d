//! The cells that no stroke can reach but the one written before their name.

use rustc_hash::FxHashSet;

use super::computes_concrete_addresses;
use crate::program::{DeclarationKind, FormulaKind, Name, NamesAsValues, Program};

/// The names that appear only as `'a` and `… ⇒ a`, and that are no result, array or device.
///
/// Where the header's data holds a name, other data may hold any name of the user's.
pub fn private_cells(program: &Program) -> FxHashSet<Name> {
    let (data, mut exposed) = (NamesAsValues::in_data(program), NamesAsValues::in_lines(program));
    for kind in program.header.kinds() {
        match kind {
            DeclarationKind::Constant { name, .. } => exposed.names.extend([name]),
            DeclarationKind::Array(array) => exposed.names.extend([array.name]),
            DeclarationKind::Result(address) => exposed.add(address),
            _ => {}
        }
    }
    program.walk_formulas(&mut |formula| {
        if let FormulaKind::Exchange(left, right) = &formula.kind {
            exposed.names.extend(left.as_name().into_iter().chain(right.as_name()));
        }
    });
    let is_private = |name: &Name| {
        name.device().is_none()
            && !exposed.names.contains(name)
            && !data.names.contains(name)
            && (data.names.is_empty()
                || program.header.is_final
                || program.names.is_invented(*name))
    };
    program.names.iter().filter(is_private).collect()
}

/// Whether a pointer holds no name that the text shows, so that other data may aim it anywhere.
pub fn has_open_pointers(program: &Program) -> bool {
    !program.header.is_final && computes_concrete_addresses(program)
}

/// The private cells that stay so with data of any kind. The local transformations, which run
/// unasked, follow only these.
pub fn followed_cells(program: &Program) -> FxHashSet<Name> {
    let mut cells = private_cells(program);
    if has_open_pointers(program) {
        cells.retain(|&cell| program.names.is_invented(cell));
    }
    cells
}
