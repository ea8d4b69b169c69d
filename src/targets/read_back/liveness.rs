//! Drops the sends to registers and flags that nothing goes on to read.

use std::collections::BTreeMap;

use super::paragraphs::names;
use super::statement::{Exit, Field, Statement, Step};
use super::survey::Code;
use crate::targets::emulator::Address;

/// A bit for each register.
type Registers = u32;

pub fn drop_unread(code: &mut Code, registers: &[&str]) {
    let mut flow = Flow { registers, at_entry: BTreeMap::new(), at_labels: 0 };
    while flow.sweep(code, false) {}
    flow.sweep(code, true);
}

struct Flow<'a> {
    registers: &'a [&'a str],
    /// What may be read from each site on.
    at_entry: BTreeMap<Address, Registers>,
    /// What may be read after a computed jump.
    at_labels: Registers,
}

impl Flow<'_> {
    /// Goes once through the code from its end, and tells whether anything more is live.
    fn sweep(&mut self, code: &mut Code, drops: bool) -> bool {
        let (mut has_grown, mut below) = (false, 0);
        for (&at, site) in code.sites.iter_mut().rev() {
            let mut live = 0;
            for (_, statement) in &mut site.variants {
                live |= self.before(statement, below, drops);
            }
            if let Some(fetch) = &mut site.fetch {
                live = self.before(fetch, live, drops);
            }
            has_grown |= self.at_entry.insert(at, live) != Some(live);
            if code.labels.contains(&at) {
                self.at_labels |= live;
            }
            below = live;
        }
        has_grown
    }

    fn before(&self, statement: &mut Statement, mut live: Registers, drops: bool) -> Registers {
        for index in (0..statement.steps.len()).rev() {
            let step = &statement.steps[index];
            let sets = self.among(step.sets.iter().map(String::as_str));
            if !step.only_sets || sets == 0 || live & sets != 0 {
                let onward = if step.exit.is_some() && step.condition.is_none() { 0 } else { live };
                live = onward & !sets | self.read_by(step);
            } else if drops {
                statement.steps.remove(index);
            }
        }
        live
    }

    /// What a step reads, and what is read where it jumps to.
    fn read_by(&self, step: &Step) -> Registers {
        let beyond = match &step.exit {
            Some(Exit::To(Field::Known(at))) => self.at_entry.get(at).copied().unwrap_or(0),
            Some(Exit::To(Field::Computed(address))) => self.at_labels | self.read_in(address),
            _ => 0,
        };
        let texts = step.condition.iter().chain(&step.formulas);
        texts.fold(beyond, |read, text| read | self.read_in(text))
    }

    /// The registers that stand under a stroke.
    fn read_in(&self, text: &str) -> Registers {
        self.among(text.split('\'').skip(1).filter_map(|after| names(after).next()))
    }

    fn among<'a>(&self, names: impl Iterator<Item = &'a str>) -> Registers {
        let position = |name| self.registers.iter().position(|&register| register == name);
        names.filter_map(position).fold(0, |set, index| set | 1 << index)
    }
}
