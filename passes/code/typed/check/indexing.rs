//! Loops nest, and are entered from above. They and their indices are such as the machine has.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Checked, at, require};
use crate::base::diagnostics::Diagnostic;
use crate::passes::code::{Action, Cell, Code, Index, Instruction, Label, Strides};

const LACKING: &str = "the machine cannot index like this, or the code is not `tuned`";

struct Checker<'a> {
    code: &'a Code,
    /// The place and the indices of each loop around an instruction, the innermost last.
    open: Vec<(usize, &'a [Index])>,
    /// For a label in a loop, the instructions of the innermost one.
    homes: FxHashMap<Label, Range<usize>>,
}

pub fn check(code: &Code) -> Result<(), Diagnostic> {
    let mut checker = Checker { code, open: Vec::new(), homes: FxHashMap::default() };
    for (place, Instruction { action, span }) in code.instructions.iter().enumerate() {
        checker.cells(action).and_then(|()| checker.action(place, action)).map_err(at(*span))?;
    }
    if let Some(&(start, _)) = checker.open.last() {
        return Err(at(code.instructions[start].span)("this loop has no `repeat`"));
    }
    for (place, Instruction { action, span }) in code.instructions.iter().enumerate() {
        let mut homes = action.targets().iter().filter_map(|target| checker.homes.get(target));
        require(homes.all(|home| home.contains(&place)), "this jumps into a loop")
            .map_err(at(*span))?;
    }
    Ok(())
}

impl<'a> Checker<'a> {
    fn machine_has(&self, index: &Index) -> bool {
        let indexing = &self.code.architecture.indexing;
        self.code.is_tuned
            && (indexing.index_cells == 0 || index.number < indexing.index_cells)
            && index.stride.abs() <= indexing.reach
            && (matches!(index.stride, 0 | 1) || !matches!(indexing.strides, Strides::Forward))
    }

    fn require_free(&self, index: &Index) -> Checked {
        let mut held = self.open.iter().flat_map(|(_, indices)| *indices);
        require(held.all(|own| own.number != index.number), "a loop around this has that index")
    }

    fn cells(&self, action: &Action) -> Checked {
        let indexing = &self.code.architecture.indexing;
        let stepped = self.open.last().map_or(&[][..], |(_, indices)| indices);
        for cell in action.cells() {
            let Cell::Indexed { index, origin } = cell else { continue };
            let is_set = indexing.index_cells > 0 || stepped.contains(&index) && index.stride != 0;
            let has_start = origin.map_or(index.is_pointed, |origin| !origin.is_short);
            require(self.machine_has(&index) && is_set && has_start, LACKING)?;
            require((indexing.takes_indexed)(action, self.code.reals), LACKING)?;
            let is_store = action.destination() == Some(cell);
            require(index.is_written || !is_store, "a store needs an index that is `written`")?;
        }
        Ok(())
    }

    fn action(&mut self, place: usize, action: &'a Action) -> Checked {
        let (machine, is_inside) = (self.code.architecture, !self.open.is_empty());
        match action {
            Action::Repeat { indices, target } => return self.close(place, indices, *target),
            Action::Loop { indices, repeats } => {
                self.start(place, indices, repeats.known_whole().unwrap_or(0))?;
            }
            Action::Point { index, .. } => {
                require(self.machine_has(index), LACKING)?;
                require(index.is_pointed, "`point` needs an index that is `pointed`")?;
                self.require_free(index)?;
            }
            Action::Load { origin: Some(origin), .. }
            | Action::Store { origin: Some(origin), .. } => {
                let displaces = machine.indexing.displaces;
                let can = if origin.is_short { machine.short_bits.is_some() } else { displaces };
                require(can && self.code.is_tuned, LACKING)?;
            }
            _ => {}
        }
        let keeps_loop = !matches!(action, Action::Call { .. } | Action::Entry(_))
            && (machine.indexing.keeps_loop)(action, self.code.reals);
        require(keeps_loop || !is_inside, "this would disturb the loop around it")
    }

    fn start(&mut self, place: usize, indices: &'a [Index], repeats: i64) -> Checked {
        let indexing = &self.code.architecture.indexing;
        require((0..indexing.reach).contains(&repeats), "the machine cannot count so far")?;
        for (position, index) in indices.iter().enumerate() {
            let is_alike = index.stride == indices[0].stride;
            require(self.machine_has(index), LACKING)?;
            require(is_alike || !matches!(indexing.strides, Strides::Alike), LACKING)?;
            require(index.stride != 0 || indexing.counts_alone, LACKING)?;
            let way = (repeats + 1) * index.stride.abs();
            require(way <= indexing.reach, "the machine cannot step so far")?;

            let is_twice = indices[..position].iter().any(|own| own.number == index.number);
            require(!is_twice, "this loop has one index twice")?;
            self.require_free(index)?;
            let mut above = self.code.instructions[..place].iter().rev().map(|one| &one.action);
            let points =
                |own: &Action| matches!(own, Action::Point { index: it, .. } if it == index);
            require(!index.is_pointed || above.any(points), "no `point` above starts this index")?;
        }
        self.open.push((place, indices));
        Ok(())
    }

    fn close(&mut self, place: usize, indices: &[Index], target: Label) -> Checked {
        const UNMATCHED: &str = "this does not match the loop that it ends";
        let (start, stepped) = self.open.pop().ok_or(UNMATCHED)?;
        let labels =
            self.code.instructions[start..place].iter().filter_map(|one| one.action.label());
        require(stepped == indices && labels.clone().next() == Some(target), UNMATCHED)?;
        for label in labels {
            self.homes.entry(label).or_insert(start..place + 1);
        }
        Ok(())
    }
}
