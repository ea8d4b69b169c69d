//! What can be proved wrong with a program before it runs.

use super::flow::{Block, Exit, Flow, Obstacle, Slip};
use super::object::Object;
use crate::diagnostics::Diagnostic;
use crate::limits;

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
    found.sort_by_key(|warning| warning.span);
    found.dedup_by_key(|warning| warning.span);
    found.truncate(limits::ERRORS);
    found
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
