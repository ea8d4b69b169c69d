//! Appends the routines that are called, and makes each call sends and a jump.
//! ```text --to kiev
//! 'x = -7     │ call quotient('%0, 2) 0 ⇒ %2 │ '%0 ⇒ %4
//! Пч 'x div 2 │ ⋮                            │ 2 ⇒ %5
//!             │                              │ @7 ⇒ %3
//!             │                              │ @0
//!             │                              │ entry @7 ...
//!             │                              │ ⋮
//!             │                              │ '%3 among @7
//! ```
//! The place to come back to goes into one cell for all, since no routine calls another.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::type_operations::{TypedRoutine, type_routine};
use super::typed::builder::{Builder, linked};
use super::{Action, Anchor, Code, Instruction};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::{Pass, Remarks, Run};

pub const PASS: Pass = Pass {
    name: "link-routines",
    summary: "appends the routines that are called",
    removes: &[],
    run: Run::Typed(link_routines),
};

pub fn link_routines(code: &mut Code, remarks: &mut Remarks) -> Result<(), Diagnostic> {
    let mut builder = Builder::after(code);
    let (link, mut called) = (builder.cell(), BTreeMap::new());
    for Instruction { action, span } in std::mem::take(&mut code.instructions) {
        builder.span = span;
        let Action::Call { routine, arguments, result } = action else {
            builder.push(action);
            continue;
        };
        remarks.add(span, format_args!("this calls the routine {}", routine.name()));
        let (TypedRoutine { start, parameters, results, .. }, returns) = match called.entry(routine)
        {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert((type_routine(routine, code, &mut builder)?, vec![])),
        };
        let from = result.map(|(position, _)| results.get(position));
        if arguments.len() != parameters.len() || from == Some(None) {
            let message = format!("the routine {} is not called so", routine.name());
            return Err(Diagnostic::error(span, message));
        }
        for (&argument, &parameter) in arguments.iter().zip(&*parameters) {
            builder.copy(argument, parameter);
        }
        let back = builder.label();
        builder.copy(linked(Anchor::Entry(back), 0), link);
        builder.push(Action::Jump(*start));
        builder.push(Action::Entry(back));
        returns.push(back);
        if let (Some(Some(&from)), Some((_, to))) = (from, result) {
            builder.copy(from, to);
        }
    }
    builder.span = Span::NONE;
    for (routine, returns) in called.into_values() {
        code.runtime.get_or_insert(routine.start);
        builder.code.extend(routine.code);
        builder.push(Action::JumpVia { address: link.into(), targets: returns });
    }
    code.instructions = builder.code;
    Ok(())
}
