//! Puts into words what keeps a value from being the same at every pass of a loop.

use super::edits::Edits;
use crate::address::program::Expr;
use crate::passes::analysis::{Facts, Location, Locations, LoopId, Stretch};

pub const MAY_TRAP: &str = "it may fail, and a pass may not reach it";

/// The store that may change one of some cells, unless the loop plainly sends to one of them.
///
/// It is looked for only if remarks are wanted.
pub fn obstacle(
    facts: &Facts,
    id: LoopId,
    reads: impl FnOnce() -> Locations,
    edits: &Edits,
) -> Option<String> {
    if !edits.remarks.are_wanted() {
        return None;
    }
    let reads = reads();
    let (found, names) = (&facts.loops[id], &*edits.names);
    if reads.iter().any(|location| location.is_private() && found.writes.touches(location)) {
        return None;
    }
    let (address, location) = (found.header..found.latch).iter().find_map(|line| {
        let (_, address) = facts.send(line)?;
        let writes = facts.effects(line..line + 1).writes;
        Some((address, reads.iter().filter(|&location| writes.touches(location)).min()?))
    })?;
    let cell = match location {
        Location::Private(name) | Location::Sequence(name) => &names[name],
        Location::Concrete | Location::Escaping => "what it reads",
    };
    let mut first = None;
    address.walk(&mut |part: &Expr| {
        let pointer = part.cell_name().map(|name| format!("through '{}", &names[name]));
        first =
            first.take().or(pointer).or(part.as_name().map(|name| format!("to {}", &names[name])));
    });
    Some(format!(
        "the store {} may change {cell}",
        first.as_deref().unwrap_or("to a concrete address")
    ))
}
