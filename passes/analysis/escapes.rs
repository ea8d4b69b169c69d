//! The escape rule. A cell *escapes* if a stroke can reach it other than the one written before its
//! name. Any other cell is *private*: the text shows every access to it.

use super::Accesses;
use crate::address::program::{
    DeclarationKind, Mapping, Name, NameSet, NamesAsValues, Premise, Program, Value,
    computes_concrete_addresses,
};

/// The data that a program may be run with.
#[derive(Clone, Copy)]
pub enum Data<'a> {
    /// Just these, as in a machine's image. A result of one cell does not escape then, so the
    /// caller must take it to be read at the end.
    Fixed(&'a Mapping),
    /// Of the header's kinds. Where those hold a name, others may hold any name of the user's.
    LikeHeader,
    /// Of any kind. A pointer that holds no name that the text shows may then hold any of the user's.
    Any,
}

/// The names that appear only as `'a` and `… ⇒ a`, and that are no array, result or device.
pub fn private_cells(program: &Program, data: Data) -> NameSet {
    private_cells_by(&Accesses::of(program), program, data)
}

pub(super) fn private_cells_by(accesses: &Accesses, program: &Program, data: Data) -> NameSet {
    let mut escaping = NamesAsValues::default();
    escaping.names.extend(accesses.values.names.iter().chain(&accesses.exchanged));
    let mut users_escape = false;
    if let Data::Fixed(mapping) = data {
        escaping.names.extend(mapping.sequences.keys());
        for (_, value, _) in &mapping.cells {
            if let Value::Address { base, .. } = value {
                escaping.names.extend(base.name());
            }
        }
        let filled = mapping.cells.iter().map(|cell| cell.0);
        let places = filled.chain(mapping.results.iter().map(|row| row.origin));
        escaping.names.extend(places.filter(|at| at.offset > 0).filter_map(|at| at.sequence));
    } else {
        let held = NamesAsValues::in_data(program).names;
        users_escape = (!held.is_empty() && !program.header.is_final)
            || (matches!(data, Data::Any) && has_open_pointers(program));
        escaping.names.extend(held);
        for kind in program.header.kinds() {
            match kind {
                DeclarationKind::Constant { name, .. } => escaping.names.extend([name]),
                DeclarationKind::Array(array) => escaping.names.extend([array.name]),
                DeclarationKind::Result(address) => escaping.add(address),
                _ => {}
            }
        }
    }
    let names =
        if let Data::Fixed(mapping) = data { &mapping.symbols.names } else { &program.names };
    let escapes = |name: Name| {
        name.device().is_some()
            || escaping.names.contains(&name)
            || program.header.doubts.contains(&Premise::Private(name))
            || (users_escape && !names.is_invented(name))
    };
    names.iter().filter(|&name| !escapes(name)).collect()
}

/// Whether a pointer holds no name that the text shows, so that other data may aim it anywhere.
pub(super) fn has_open_pointers(program: &Program) -> bool {
    !program.header.is_final && computes_concrete_addresses(program)
}
