//! Finds where a `→` parameter is sure to be bound, and where it is sure not to be.
//!
//! Only the start of a subprogram binds parameters, so it is enough to know by which entry the call
//! in hand came in. Most steps can be reached from one alone.

use rustc_hash::FxHashMap;

use crate::interpreter::code::{Action, Callee, Code, Destination, Slot};

pub struct Bindings {
    /// By step. After the end comes one for the target of any computed jump.
    entries: Vec<Option<Entry>>,
    /// The step at which each entry binds each of its parameters.
    binders: FxHashMap<(usize, Slot), usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    /// The main program, or a call with no arguments.
    Bare,
    At(usize),
    Several,
}

impl Bindings {
    pub fn of(code: &Code) -> Self {
        let anywhere = code.steps.len() + 1;
        let mut binders = FxHashMap::default();
        let mut pending = vec![(0, Entry::Bare)];
        let mut prologues: Vec<_> = code.entries.iter().filter(|entry| entry.1 > 0).collect();
        prologues.dedup();
        for entry in prologues.into_iter().map(|&(spot, _)| code.spots[spot]) {
            pending.push((entry, Entry::At(entry)));
            for (at, step) in (entry..).zip(&code.steps[entry..]) {
                match step.action {
                    Action::Send(_, Destination::Slot(slot)) => {
                        binders.entry((entry, slot)).or_insert(at);
                    }
                    Action::Go(_) => break,
                    _ => {}
                }
            }
        }
        pending.extend(code.steps.iter().filter_map(|step| match &step.action {
            Action::Call(_, arguments) if !arguments.is_empty() => None,
            Action::Call(Callee::Item(item), _) => Some((code.spots[*item], Entry::Bare)),
            Action::Call(Callee::Computed(_), _) => Some((anywhere, Entry::Bare)),
            _ => None,
        }));
        let mut entries = vec![None; anywhere + 1];
        while let Some((step, entry)) = pending.pop() {
            let known = entries[step];
            let entry =
                if known.is_none_or(|known| known == entry) { entry } else { Entry::Several };
            if entries[step].replace(entry) != Some(entry) {
                successors(code, step, anywhere, |next| pending.push((next, entry)));
            }
        }
        Self { entries, binders }
    }

    /// Whether no run comes to a step. The end of the code is never so.
    pub fn is_dead(&self, step: usize) -> bool {
        step + 2 < self.entries.len() && self.entries[step].is_none()
    }

    /// `None` if that depends on the run.
    pub fn is_bound(&self, slot: Slot, step: usize) -> Option<bool> {
        match self.entries[step]? {
            Entry::Bare => Some(false),
            Entry::At(entry) => {
                let binder = self.binders.get(&(entry, slot));
                Some(binder.is_some_and(|&binder| !(entry..=binder).contains(&step)))
            }
            Entry::Several => None,
        }
    }
}

/// The steps that may come next within one call.
fn successors(code: &Code, step: usize, anywhere: usize, mut visit: impl FnMut(usize)) {
    let at = |spot: &usize| code.spots[*spot];
    match code.steps.get(step).map(|step| &step.action) {
        None if step == anywhere => {
            let items = &code.spots[..=code.outline.items.len()];
            items.iter().copied().chain(code.next_elements.iter().map(at)).for_each(visit);
        }
        None | Some(Action::Return | Action::Stop) => {}
        Some(Action::Go(spot)) => visit(at(spot)),
        Some(Action::GoTo(..) | Action::GoBy(..)) => visit(anywhere),
        Some(Action::Switch(_, spots)) => spots.iter().map(at).for_each(visit),
        Some(Action::Unless(_, spot)) => [step + 1, at(spot)].into_iter().for_each(visit),
        Some(_) => visit(step + 1),
    }
}
