//! The steps of machine code.

use super::blocks::{Step, Way};
use super::{EdgeKind, Row, RowKind};
use crate::targets::{Address, CodeFlow, Transfer};

pub fn steps(code: &CodeFlow) -> Vec<Step> {
    let all = &code.instructions;
    // The one address that a jump can reach outside the code is that of `--until`.
    let step_at =
        |at: Address| 1 + all.binary_search_by_key(&at, |each| each.at).unwrap_or(all.len());
    let mut steps = vec![Step::junction("start", vec![Way::plain(step_at(code.start), "")])];
    for instruction in all {
        let forks = instruction.ways.iter().any(|&(how, _)| how == Transfer::Conditional);
        let way = |&(how, to)| {
            let (kind, caption) = match how {
                Transfer::Conditional => (EdgeKind::Plain, "jump"),
                Transfer::Onward => (EdgeKind::Plain, if forks { "else" } else { "" }),
                Transfer::Call => (EdgeKind::Call, "call"),
                Transfer::Computed => (EdgeKind::Computed, ""),
            };
            Way { to: step_at(to), kind, caption }
        };
        let mark = if instruction.is_modified { " (modified)" } else { "" };
        let text = format!("{:04o}: {}{mark}", instruction.at, instruction.mnemonic);
        let failure = instruction.failure.iter();
        let rows = failure.map(|why| Row::new(RowKind::Comment, &format!("[{why}]"), None));
        let rows = rows.chain([Row::new(RowKind::Formula, &text, instruction.line)]);
        steps.push(Step::new(rows.collect(), instruction.ways.iter().map(way).collect()));
    }
    steps.push(Step::junction("end", Vec::new()));
    steps
}
