//! The cells that no stroke can reach but the one written before their name.

use super::Accesses;
use crate::address::program::{DeclarationKind, Name, NameSet, NamesAsValues, Premise, Program};

/// The names that appear only as `'a` and `… ⇒ a`, and that are no result, array or device.
///
/// Where the header's data holds a name, other data may hold any name of the user's.
pub fn private_cells(program: &Program) -> NameSet {
    unexposed(program, &Accesses::of(program))
}

pub(super) fn unexposed(program: &Program, accesses: &Accesses) -> NameSet {
    let (data, mut exposed) = (NamesAsValues::in_data(program), NamesAsValues::default());
    exposed.names.extend(accesses.values.names.iter().chain(&accesses.exchanged));
    for kind in program.header.kinds() {
        match kind {
            DeclarationKind::Constant { name, .. } => exposed.names.extend([name]),
            DeclarationKind::Array(array) => exposed.names.extend([array.name]),
            DeclarationKind::Result(address) => exposed.add(address),
            _ => {}
        }
    }
    let is_private = |name: &Name| {
        name.device().is_none()
            && !exposed.names.contains(name)
            && !data.names.contains(name)
            && !program.header.doubts.contains(&Premise::Private(*name))
            && (data.names.is_empty()
                || program.header.is_final
                || program.names.is_invented(*name))
    };
    program.names.iter().filter(is_private).collect()
}
