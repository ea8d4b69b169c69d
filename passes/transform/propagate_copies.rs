//! Reads the original in place of a copy, and folds a value that is read once into its reader.
//! ```text --to free --passes propagate-copies
//! 'a ⇒ b      │ 'a ⇒ b
//! 'b × 'b ⇒ t │ Пч 'a × 'a + 1
//! Пч 't + 1   │
//! ```
//! Nothing moves past input or output. The copy stays until `remove-dead-stores` finds it unread.

use rustc_hash::FxHashMap;

use crate::address::program::{Expr, Name, Program};
use crate::passes::analysis::{LineId, Stretch, Subject};
use crate::passes::folding::fold;
use crate::passes::{Pass, Remarks, Run};

pub const PASS: Pass = Pass {
    name: "propagate-copies",
    summary: "reads the original in place of a copy, and folds a value that is read once",
    removes: &[],
    run: Run::Remarking(|program, remarks| {
        fold_single_uses(program, remarks);
        read_originals(program, remarks);
    }),
};

fn fold_single_uses(program: &mut Subject, remarks: &mut Remarks) {
    let only_ours = program.has_open_pointers().then(|| program.names.clone());
    let is_private = |cell| only_ours.as_ref().is_none_or(|names| names.is_invented(cell));
    for (cell, span) in fold(program, is_private) {
        if !program.names.is_invented(cell) {
            let cell = &program.names[cell];
            remarks.add(span, format_args!("moved into the one formula that reads '{cell}"));
        }
    }
}

fn read_originals(program: &mut Subject, remarks: &mut Remarks) {
    for (line, originals) in originals(program) {
        let Program { names, lines, .. } = program.edit();
        lines[line].formulas[0].rewrite_parts(&mut |part| {
            if let Some(copy) = part.cell_name()
                && let Some(&original) = originals.get(&copy)
            {
                *part = Expr::cell(original, part.span);
                let (copy, original) = (&names[copy], &names[original]);
                remarks.add(part.span, format_args!("'{copy} is a copy of '{original} here"));
            }
        });
    }
}

/// The lines that read copies, each with the original of each copy.
fn originals(program: &Subject) -> Vec<(LineId, FxHashMap<Name, Name>)> {
    let mut found = Vec::new();
    // The cell that each line above will copy, once it reads originals itself.
    let mut copied: Vec<Option<Name>> = Vec::new();
    for line in LineId::all(&program.lines).iter() {
        let original_of = |&copy: &Name| {
            let source = program.source(copy, line)?;
            let original = copied[source]?;
            program.is_unchanged(original, source, line).then_some((copy, original))
        };
        let read = program.accesses().read(line);
        let originals: FxHashMap<_, _> = read.iter().filter_map(original_of).collect();
        let sent = program.lines[line].formulas.first().and_then(|f| f.as_send()?.0.cell_name());
        copied.push(sent.map(|cell| *originals.get(&cell).unwrap_or(&cell)));
        if !originals.is_empty() {
            found.push((line, originals));
        }
    }
    found
}
