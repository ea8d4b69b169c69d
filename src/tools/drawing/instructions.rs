//! The steps of typed code, and of machine code.

use super::blocks::{Step, Way};
use super::{EdgeKind, Row, RowKind};
use crate::base::diagnostics::Sources;
use crate::passes::code::typed::flow::places;
use crate::passes::code::{Action, Code, Instruction};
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

pub fn typed(code: &Code, sources: &Sources) -> Vec<Step> {
    let places = places(&code.instructions);
    let mut steps = vec![Step::junction("start", vec![Way::plain(1, "")])];
    for Instruction { action, span } in &code.instructions {
        let forks = action.falls_through() && !action.targets().is_empty();
        let kind = if matches!(action, Action::JumpVia { .. }) {
            EdgeKind::Computed
        } else {
            EdgeKind::Plain
        };
        let caption = if forks { "jump" } else { "" };
        let jump = |label| Way { to: places[label] + 1, kind, caption };
        let mut ways: Vec<_> = action.targets().iter().map(jump).collect();
        if action.falls_through() {
            ways.push(Way::plain(steps.len() + 1, if forks { "else" } else { "" }));
        }
        let kind = if action.is_label() { RowKind::Label } else { RowKind::Formula };
        let row = Row::new(kind, &code.show_action(action), sources.own_line(*span));
        steps.push(Step::new(vec![row], ways));
    }
    steps
}
