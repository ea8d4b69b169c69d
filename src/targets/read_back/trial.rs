//! A trial run on the emulator, which finds the code that following the jumps cannot.
//!
//! It only adds to what is read as code. Nothing that it computes goes into the program, and
//! whatever it misses, the program checks for.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::{Reading, addresses};
use crate::targets::emulator::{Address, Event, Word};

/// The instructions after which a trial is given up.
const STEPS: u64 = 4_000_000;

pub struct Trial {
    /// For each cell, the first instruction of each shape that was executed there.
    pub executed: Vec<Vec<Word>>,
    /// For each cell, the addresses that came next.
    pub followers: Vec<Vec<Address>>,
    /// The cells that held another word at some time.
    pub changed: BTreeSet<Address>,
}

impl Trial {
    /// The addresses that were reached from elsewhere than the cell before.
    pub fn arrivals(&self) -> BTreeSet<Address> {
        let cells = (1..).zip(&self.followers);
        cells.flat_map(|(next, all)| all.iter().copied().filter(move |&to| to != next)).collect()
    }
}

pub fn run<M: Reading>(loaded: &M, until: Option<Address>) -> Trial {
    let mut machine = loaded.clone();
    let mut executed = vec![Vec::new(); M::CELLS];
    let mut followers = vec![Vec::new(); M::CELLS];
    let mut changed = vec![false; 1 << Address::BITS];
    for _ in 0..STEPS {
        let (at, word) = (machine.counter(), machine.upcoming());
        let seen: &mut Vec<Word> = &mut executed[usize::from(at)];
        if seen.iter().all(|other| (other ^ word) & M::SHAPE != 0) {
            seen.push(word);
        }
        let [one, other] = machine.destinations();
        let has_stopped =
            matches!(machine.step(), ControlFlow::Break(Event::Halt | Event::Fault(_)));
        let next = machine.counter();
        for cell in [one, other, next] {
            changed[usize::from(cell)] |= machine.examine(cell) != loaded.examine(cell);
        }
        if has_stopped || Some(next) == until {
            break;
        }
        if !followers[usize::from(at)].contains(&next) {
            followers[usize::from(at)].push(next);
        }
    }
    let flagged = |flags: Vec<bool>| {
        (0..=Address::MAX).zip(flags).filter(|&(_, is_set)| is_set).map(|(at, _)| at)
    };
    let differing = addresses::<M>().filter(|&at| machine.examine(at) != loaded.examine(at));
    Trial { executed, followers, changed: flagged(changed).chain(differing).collect() }
}
