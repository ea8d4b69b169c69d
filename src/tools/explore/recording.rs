//! The start of a run, as changes to the cells of a picture.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::listing::{Texts, shortened};
use super::{Job, object};
use crate::address::program::Program;
use crate::interpreter::{self, CellAddress, CellContents, Ending, RecordedStep, Recording};

const MOST_STEPS: u64 = 2_000;

/// Enough for the routines that open an ADPL program, which may clear all of its memory.
const MOST_OPENING_STEPS: u64 = 20_000;

/// Those that the steps touch come first.
const MOST_BOXES: usize = 600;

/// What a box of the picture stands for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Holder<'a> {
    /// A `→` parameter, which has a value and no address.
    Parameter(&'a str),
    Cell(&'a CellAddress),
}

pub fn describe(program: &Program, job: &Job) -> Value {
    let (opening, recording) = record(program, job);
    let picture = Picture::of(&recording);
    let mut formulas = Texts::default();
    let mut parameters = &[][..];
    let steps = recording.steps.iter().map(|step| {
        let formula = job.source.sources.text(step.span).lines().next().unwrap_or_default();
        let writes = picture.writes(step, parameters);
        parameters = &step.parameters;
        Value::from(vec![
            job.source.line(step.span).into(),
            formulas.number(shortened(formula).into()).into(),
            writes,
            shortened(&step.printed).into(),
        ])
    });
    object([
        ("steps", steps.collect()),
        ("formulas", formulas.into_json()),
        ("cells", picture.cells(&recording, &opening)),
        ("omitted", (picture.omitted + recording.omitted_cells).into()),
        ("is_whole", (recording.ending != Ending::Cut).into()),
    ])
}

/// The steps before the first that has a line, and the run from that one on.
fn record(program: &Program, job: &Job) -> (Vec<RecordedStep>, Recording) {
    let input = job.options.input.as_deref().unwrap_or_default().as_bytes();
    let record = |most: u64| {
        interpreter::record(program, job.source.sources, input, most.min(job.options.most_steps))
    };
    let mut recording = record(MOST_STEPS);
    if recording.steps.first().is_some_and(|step| step.line.is_none()) {
        recording = record(MOST_OPENING_STEPS + MOST_STEPS);
    }
    let length = recording.steps.iter().take_while(|step| step.line.is_none()).count();
    let opening = recording.steps.drain(..length).collect();
    if recording.steps.len() as u64 > MOST_STEPS {
        recording.steps.truncate(MOST_STEPS as usize);
        recording.ending = Ending::Cut;
    }
    (opening, recording)
}

struct Picture<'a> {
    /// In order. The data name a box by its index.
    boxes: Vec<Holder<'a>>,
    omitted: usize,
}

impl<'a> Picture<'a> {
    fn of(recording: &'a Recording) -> Self {
        let initial = recording.cells.iter().map(|(cell, held)| (Holder::Cell(cell), held));
        let held = recording.steps.iter().flat_map(held_after).chain(initial);
        let holders = held.flat_map(|(holder, held)| {
            [holder].into_iter().chain(held.points_to.as_ref().map(Holder::Cell))
        });
        let mut seen = BTreeSet::new();
        let mut boxes: Vec<_> = holders.filter(|&holder| seen.insert(holder)).collect();
        boxes.truncate(MOST_BOXES);
        boxes.sort_unstable();
        Self { omitted: seen.len() - boxes.len(), boxes }
    }

    fn index(&self, holder: Holder<'a>) -> Option<usize> {
        self.boxes.binary_search(&holder).ok()
    }

    fn held(&self, held: &'a CellContents) -> Value {
        let target = held.points_to.as_ref().and_then(|cell| self.index(Holder::Cell(cell)));
        json!([shortened(&held.text), target])
    }

    fn cells(&self, recording: &'a Recording, opening: &'a [RecordedStep]) -> Value {
        let mut initial: BTreeMap<_, _> = recording.cells.iter().map(|(at, is)| (at, is)).collect();
        let writes = opening.iter().flat_map(|step| &step.writes);
        initial.extend(writes.map(|write| (&write.cell, &write.new)));
        let cell = |holder: &Holder| match *holder {
            Holder::Parameter(name) => {
                json!({ "name": name, "sequence": null, "offset": 0, "start": null })
            }
            Holder::Cell(cell @ CellAddress { sequence, offset }) => json!({
                "name": match (sequence, offset) {
                    (None, _) => offset.to_string(),
                    (Some(name), 0) => name.clone(),
                    (Some(name), _) => format!("{name}+{offset}"),
                },
                "sequence": sequence.as_deref().unwrap_or_default(),
                "offset": offset,
                "start": initial.get(cell).map(|held| self.held(held)),
            }),
        };
        self.boxes.iter().map(cell).collect()
    }

    /// The cells that a step writes, and the parameters that it changes or ends.
    fn writes(&self, step: &'a RecordedStep, before: &'a [(String, CellContents)]) -> Value {
        let cells = step.writes.iter().map(|write| (Holder::Cell(&write.cell), Some(&write.new)));
        let now = &step.parameters;
        let changed = now.iter().filter(|parameter| !before.contains(parameter));
        let ended = before.iter().filter(|(name, _)| now.iter().all(|(other, _)| other != name));
        let writes = cells
            .chain(changed.map(|(name, held)| (Holder::Parameter(name), Some(held))))
            .chain(ended.map(|(name, _)| (Holder::Parameter(name), None)));
        let write = |(holder, held): (_, Option<_>)| {
            Some(vec![Value::from(self.index(holder)?), held.map(|held| self.held(held)).into()])
        };
        writes.filter_map(write).collect()
    }
}

fn held_after(step: &RecordedStep) -> impl Iterator<Item = (Holder<'_>, &CellContents)> {
    let cells = step.writes.iter().map(|write| (Holder::Cell(&write.cell), &write.new));
    cells.chain(step.parameters.iter().map(|(name, held)| (Holder::Parameter(name), held)))
}
