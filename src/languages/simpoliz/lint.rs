//! What can be proved wrong with a program before it runs.

use super::flow::{Block, Exit, Flow, Obstacle, Slip};
use super::object::{Name, Object};
use super::profile::Profile;
use crate::base::diagnostics::Diagnostic;
use crate::base::limits;

pub fn warnings(object: &Object) -> Vec<Diagnostic> {
    let flow = Flow::of(object, &[]);
    match flow.obstacle {
        Some(Obstacle::IndexedLabel(index)) => {
            let message = "an index on a label counts long cells, of two syllables each";
            return vec![Diagnostic::warning(object.spans[index], message)];
        }
        // What a syllable does is then in doubt.
        Some(Obstacle::OverwrittenOperation) => return Vec::new(),
        _ => {}
    }
    let sure: Vec<_> = flow.blocks.iter().filter(|(_, block)| block.is_sure).collect();
    let mut found = Vec::new();
    // One leak makes the depths differ everywhere after it, so only the first place is named.
    if let Some(pair) = sure.windows(2).find(|pair| pair[0].0.0 == pair[1].0.0) {
        let (&(start, least), &(_, next)) = (pair[0].0, pair[1].0);
        let message =
            format!("the depth of the stack here is {least} by one way, {next} by another");
        found.push(Diagnostic::warning(object.spans[start], message));
    }
    found.extend(sure.iter().filter_map(|(_, block)| of_exit(object, block)));
    found.extend(long_strings(&flow));
    found.sort_by_key(|warning| warning.span);
    found.dedup_by_key(|warning| warning.span);
    found.truncate(limits::ERRORS);
    found
}

/// The Setun had room for one, at the start of the variables (section 3.8.3).
fn long_strings(Flow { object, strings, .. }: &Flow) -> impl Iterator<Item = Diagnostic> {
    let is_misplaced = |name: &&Name| {
        object.profile == Profile::Historical
            && name.cells() > 1
            && name.address != object.layout.data()
    };
    let names = strings.values().flat_map(|&address| object.names_at(address));
    names.filter(is_misplaced).map(|Name { spelling, span, .. }| {
        let message = format!("`{spelling}` takes a long string, but is not declared first");
        Diagnostic::warning(*span, message)
            .with_note("the Setun allowed one long string, in the first variable")
    })
}

fn of_exit(object: &Object, block: &Block) -> Option<Diagnostic> {
    let message = match block.exit {
        Exit::Halt(1) => "a value is left on the stack".to_owned(),
        Exit::Halt(depth @ 2..) => format!("{depth} values are left on the stack"),
        Exit::Fail(Slip::Underflow(operation, depth)) => operation.underflow(depth),
        Exit::Fail(Slip::Overflow) => object.profile.overflow(),
        Exit::Fail(Slip::Cycle) => "a reference cycle".to_owned(),
        Exit::Fail(Slip::ReferenceToEnd) => "a reference to `END`, which is no syllable".to_owned(),
        _ => return None,
    };
    Some(Diagnostic::warning(object.spans[block.last], message))
}
