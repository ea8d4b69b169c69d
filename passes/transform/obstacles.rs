//! Puts into words what keeps a value from being the same at every pass of a loop.

use super::edits::Edits;
use crate::address::program::Expr;
use crate::passes::analysis::{Facts, Home, Homes};

/// The store that may change one of some cells, unless the loop plainly sends to one of them.
///
/// It is looked for only if remarks are wanted.
pub fn obstacle(
    facts: &Facts,
    index: usize,
    reads: impl FnOnce() -> Homes,
    edits: &Edits,
) -> Option<String> {
    let reads = edits.remarks.are_wanted().then(reads)?;
    let (found, names) = (&facts.loops[index], &*edits.names);
    if reads.iter().any(|home| home.is_private() && found.writes.touches(home)) {
        return None;
    }
    let (address, home) = (found.head..found.latch).find_map(|line| {
        let (_, address) = facts.formula(line).as_send()?;
        let writes = facts.effects(line..line + 1).writes;
        Some((address, reads.iter().filter(|&home| writes.touches(home)).min()?))
    })?;
    let cell = match home {
        Home::Private(name) | Home::Sequence(name) => &names[name],
        Home::Concrete | Home::Exposed => "what it reads",
    };
    let mut first = None;
    address.walk(&mut |part: &Expr| {
        let pointer = part
            .under_stroke()
            .and_then(Expr::as_name)
            .map(|name| format!("through '{}", &names[name]));
        first =
            first.take().or(pointer).or(part.as_name().map(|name| format!("to {}", &names[name])));
    });
    Some(format!(
        "the store {} may change {cell}",
        first.as_deref().unwrap_or("to a concrete address")
    ))
}
