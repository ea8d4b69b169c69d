//! The code of an image as instructions and the ways between them, for drawing.

use std::collections::BTreeSet;

use super::statement::{Exit, Field};
use super::survey::{self, Site};
use super::{Reading, trial};
use crate::base::diagnostics::Diagnostic;
use crate::targets::emulator::Address;
use crate::targets::image::Contents;
use crate::targets::run::{self, Panel};

pub struct CodeFlow {
    pub start: Address,
    /// In the order of their addresses.
    pub instructions: Vec<Instruction>,
}

pub struct Instruction {
    pub at: Address,
    /// Of the word as it is loaded.
    pub mnemonic: String,
    /// Whether a run may execute another word here.
    pub is_modified: bool,
    /// Its line in the program's own file.
    pub line: Option<usize>,
    /// What it means, if it is a stop that stands for an error.
    pub failure: Option<String>,
    pub ways: Vec<(Transfer, Address)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Transfer {
    Conditional,
    /// Where control goes otherwise, or comes back to after a call.
    Onward,
    Call,
    /// Where the trial saw a computed jump go, unless that was the return from a call.
    Computed,
}

pub fn flow<M: Reading>(image: &Contents, panel: &Panel) -> Result<CodeFlow, Diagnostic> {
    let machine = run::prepare::<M>(image, panel)?;
    let trial = trial::run(&machine, panel.until);
    let code = survey::survey(&machine, &trial, panel.until);
    let statements = code.sites.values().flat_map(|site| &site.variants);
    let returns = statements.flat_map(|(_, statement)| statement.returns.clone()).collect();
    let source_map = &image.notes.source_map;
    let own_file = source_map.files.first().map(|file| file.name.as_str());
    let following = code.sites.keys().skip(1).map(Some).chain([None]);
    let instruction = |((&at, site), next): ((&Address, &Site), Option<&Address>)| {
        let source = source_map.line_of(at).filter(|&(file, ..)| Some(file) == own_file);
        Instruction {
            at,
            mnemonic: M::mnemonic(machine.examine(at)),
            is_modified: site.fetch.is_some(),
            line: source.map(|(_, line, _)| line),
            failure: image.notes.failures.get(&at).cloned(),
            ways: ways(site, next.copied(), &trial.followers[usize::from(at)], &returns),
        }
    };
    let instructions = code.sites.iter().zip(following).map(instruction).collect();
    Ok(CodeFlow { start: code.start, instructions })
}

fn ways(
    site: &Site,
    next: Option<Address>,
    seen: &[Address],
    returns: &BTreeSet<Address>,
) -> Vec<(Transfer, Address)> {
    let (mut ways, mut is_computed) = (BTreeSet::new(), false);
    for (_, statement) in &site.variants {
        let mut goes_on = true;
        for step in &statement.steps {
            let Some(exit) = &step.exit else { continue };
            goes_on &= step.condition.is_some();
            is_computed |= matches!(exit, Exit::To(Field::Computed(_)));
            let &Exit::To(Field::Known(target)) = exit else { continue };
            // On the Ural it is the instruction before the jump that notes the way back.
            let below = next.filter(|next| !goes_on && returns.contains(next));
            match statement.returns.first().copied().or(below) {
                Some(back) if back != target => {
                    ways.extend([(Transfer::Call, target), (Transfer::Onward, back)]);
                }
                _ if goes_on => _ = ways.insert((Transfer::Conditional, target)),
                _ => _ = ways.insert((Transfer::Onward, target)),
            }
        }
        ways.extend(next.filter(|_| goes_on).map(|next| (Transfer::Onward, next)));
    }
    let mut ways: Vec<_> = ways.into_iter().collect();
    for &target in seen.iter().filter(|target| is_computed && !returns.contains(target)) {
        if ways.iter().all(|&(_, known)| known != target) {
            ways.push((Transfer::Computed, target));
        }
    }
    ways
}
