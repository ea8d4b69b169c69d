//! The target `simpoliz`: the historical profile where a trial shows that the program fits it, and
//! otherwise the wide one.
//!
//! It starts from the machines' passes, up to `infer-kinds`. Everything here is our own choice.

mod fold;
mod jumps;
mod memory;
mod names;
mod routines;
mod select;
mod sums;
mod tree;
mod trial;
mod usage;
mod write;

use self::memory::Memory;
use self::sums::Sums;
use self::trial::{Likeness, Trial};
use self::usage::Usage;
use self::write::Written;
use super::profile::{self, Profile};
use crate::address::program::Program;
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::base::limits;
use crate::languages::Generated;
use crate::passes::code::analysis::infer::{self, Facts};
use crate::passes::code::analysis::storage::Storage;
use crate::passes::code::steps::{StepKind, Steps};
use crate::passes::code::{Architecture, Indexing, InstructionSet};

const TARGET: &str = "wide profile of SIMPOLIZ";

/// For those passes, the wide profile is as the interpreter.
pub const ARCHITECTURE: Architecture = Architecture {
    name: TARGET,
    whole_bits: i64::BITS - 1,
    mantissa_bits: f64::MANTISSA_DIGITS,
    largest_exponent: f64::MAX_EXP,
    fraction_bits: 0,
    location_bits: 0,
    words: limits::CELLS,
    origin: 0,
    words_per_cell: 1,
    short_bits: None,
    prints_decimal: true,
    subtracts_to_compare: false,
    indexing: Indexing::NONE,
    instructions: InstructionSet::NONE,
};

/// A program as steps, with all that is known of their values.
struct Analysis {
    steps: Steps,
    facts: Facts,
    storage: Storage,
    sums: Sums,
}

/// Translates what `infer-kinds` has left.
pub fn generate(program: &Program, sources: &Sources) -> Result<Generated, Vec<Diagnostic>> {
    let (steps, facts) = infer::of_program(program, &ARCHITECTURE)?;
    let (storage, sums) = (Storage::of(&steps, &facts, &ARCHITECTURE)?, Sums::of(&steps, &facts));
    let analysis = Analysis { steps, facts, storage, sums };
    let usage = Usage::of(&analysis);
    let trial = Trial::of(program, sources);
    let historical = || {
        let file = file(&analysis, &usage, None).map_err(|refusal| refusal.message)?;
        let differs = || "a trial within the historical limits gives other results".to_owned();
        let needed = if usage.spells { Likeness::Same } else { Likeness::Rounded };
        (trial.compare(&file.text)? >= needed).then_some(file).ok_or_else(differs)
    };
    let wide = |why| {
        let file = file(&analysis, &usage, Some(why))?;
        let may_confuse = usage.is_mixed || usage.has_computed_names;
        let likeness = may_confuse.then(|| trial.compare(&file.text).ok());
        // The file holds its data, so a trial that agrees shows that no run prints a sum.
        if let Some(None | Some(Likeness::Other)) = likeness {
            refuse_printed_sum(&analysis)?;
        }
        if likeness == Some(Some(Likeness::Other)) {
            let message = "SIMPOLIZ cannot tell the names from the numbers that these data give";
            return Err(Diagnostic::error(Span::NONE, message).with_help(
                "look for a sum of names, such as `α + α`, or an address far from its name",
            ));
        }
        Ok(file)
    };
    Ok(historical().or_else(wide)?)
}

fn refuse_printed_sum(Analysis { steps, facts, sums, .. }: &Analysis) -> Result<(), Diagnostic> {
    for step in &steps.all {
        let mut spans = vec![step.span];
        match step.kind {
            StepKind::Print(..) => {}
            StepKind::Stop(_) => spans = steps.mapping.result_rows().map(|row| row.span).collect(),
            _ => continue,
        }
        for (term, span) in step.kind.reads().zip(spans) {
            if sums.reach(term, facts) {
                let error =
                    Diagnostic::error(span, "SIMPOLIZ cannot print a sum or a multiple of names");
                return Err(error.with_help("the contents of `a` are written `'a`"));
            }
        }
    }
    Ok(())
}

/// It is in the wide profile if there is a reason.
fn file(
    analysis: &Analysis,
    usage: &Usage,
    why_wide: Option<String>,
) -> Result<Generated, Diagnostic> {
    let profile = if why_wide.is_some() { Profile::Wide } else { Profile::Historical };
    let memory = Memory::of(analysis, usage, profile);
    let mut selection = select::select(analysis, usage, &memory, profile)?;
    jumps::straighten(&mut selection.draft);
    fold::fold(&mut selection.draft);
    let names = &analysis.steps.mapping.symbols.names;
    let Written { code: mut text, mut origins, mut legend } =
        write::write(selection, &memory, names, profile);
    let code = origins.len();
    if let Some(why) = why_wide {
        text += &format!("{}\n", profile::WIDE);
        legend.notes.push(format!("the profile is wide because {why}"));
    }
    text += &legend.to_string();

    let cells =
        memory.arrays.iter().map(|array| array.length).fold(code as u64, u64::saturating_add);
    if cells > limits::CELLS as u64 || code > limits::LINES || text.len() > limits::FILE_BYTES {
        let needs = format!("it needs {code} syllables, {cells} cells and {} bytes", text.len());
        return Err(Diagnostic::error(
            Span::NONE,
            format!("the program does not fit the {TARGET}"),
        )
        .with_note(needs));
    }
    origins.resize(text.lines().count(), Span::NONE);
    Ok(Generated { text, origins })
}
