//! Finds the cells that may be executed, and the instructions that each may hold.

use std::collections::{BTreeMap, BTreeSet};

use super::Reading;
use super::statement::{Exit, Field, Instance, Statement, UNFORESEEN, octal};
use super::trial::Trial;
use crate::targets::emulator::{Address, Word};

/// What has been found so far. It only grows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Known {
    /// For each cell of code, an instruction of each shape that it may hold.
    words: BTreeMap<Address, Vec<Word>>,
    written: BTreeSet<Address>,
    /// Where computed jumps may lead.
    landings: BTreeSet<Address>,
}

impl Known {
    pub fn instructions_at(&self, at: Address) -> &[Word] {
        self.words.get(&at).map_or(&[], Vec::as_slice)
    }

    pub fn instructions(&self) -> impl Iterator<Item = Word> {
        self.words.values().flatten().copied()
    }
}

/// A cell of code.
#[derive(Debug)]
pub struct Site {
    /// Puts the instruction in `K`, unless that is always the same.
    pub fetch: Option<Statement>,
    /// One for each shape.
    pub variants: Vec<(Word, Statement)>,
}

#[derive(Debug)]
pub struct Code {
    pub start: Address,
    pub sites: BTreeMap<Address, Site>,
    /// The sites that a jump may lead to. A computed jump may lead to any of them.
    pub labels: BTreeSet<Address>,
    /// The cells that an instruction names as its destination, or that the trial changed.
    pub written: BTreeSet<Address>,
}

pub fn survey<M: Reading>(machine: &M, trial: &Trial, until: Option<Address>) -> Code {
    let executed = (0..).zip(trial.executed.iter().cloned()).filter(|(_, words)| !words.is_empty());
    let (written, landings) = (trial.changed.clone(), trial.arrivals());
    let known = Known { words: executed.collect(), written, landings };
    let mut surveyor = Surveyor { machine, trial, until, known };
    // What one instruction reveals can change how an earlier one reads.
    let sites = loop {
        let before = surveyor.known.clone();
        let sites = surveyor.explore();
        if surveyor.known == before {
            break sites;
        }
    };
    let Known { written, landings, .. } = surveyor.known;
    let mut code = Code { start: machine.counter(), sites, labels: BTreeSet::new(), written };
    code.drop_jumps_to_next_line(until);
    code.label(&landings);
    code
}

struct Surveyor<'a, M> {
    machine: &'a M,
    trial: &'a Trial,
    until: Option<Address>,
    known: Known,
}

impl<M: Reading> Surveyor<'_, M> {
    fn explore(&mut self) -> BTreeMap<Address, Site> {
        let mut sites = BTreeMap::new();
        let mut pending: Vec<_> =
            self.known.words.keys().chain(&self.known.landings).copied().collect();
        while let Some(at) = pending.pop() {
            let is_end = Some(at) == self.until && at != self.machine.counter();
            if is_end || sites.contains_key(&at) {
                continue;
            }
            self.known.words.entry(at).or_insert_with(|| vec![self.machine.examine(at)]);
            let site = self.site(at);
            for (word, statement) in &site.variants {
                self.learn(at, statement);
                pending.extend(statement.known_targets());
                if site.fetch.is_some() {
                    // Where an instruction leads as it stands, it may also lead when it is fetched.
                    let standing = self.state(Instance { at, word: *word, is_fixed: true });
                    let usual: Vec<_> = statement.known_targets().collect();
                    self.known
                        .landings
                        .extend(standing.known_targets().filter(|to| !usual.contains(to)));
                }
            }
            sites.insert(at, site);
        }
        sites
    }

    fn learn(&mut self, at: Address, statement: &Statement) {
        let known = &mut self.known;
        known.written.extend(&statement.writes);
        known.landings.extend(&statement.returns);
        // The trial cannot tell a jump to the next cell from no jump.
        let is_computed = statement.targets().any(|target| matches!(target, Field::Computed(_)));
        if is_computed && known.words.contains_key(&(at + 1)) {
            known.landings.insert(at + 1);
        }
        if let Some((cell, word)) = statement.plants {
            let words = known.words.entry(cell).or_default();
            if words.iter().all(|other| (other ^ word) & M::SHAPE != 0) {
                words.push(word);
            }
        }
    }

    fn site(&self, at: Address) -> Site {
        let fetch = self.fetch(at);
        let is_fixed = fetch.is_none();
        let variant = |&word| (word, self.state(Instance { at, word, is_fixed }));
        Site { fetch, variants: self.known.instructions_at(at).iter().map(variant).collect() }
    }

    fn fetch(&self, at: Address) -> Option<Statement> {
        let written = self.known.written.contains(&at).then(|| M::contents(at));
        let mut fetch = Statement::default();
        match M::addend(at, &self.known) {
            None => fetch.send(written?, "K"),
            Some(register) => {
                let word = written.unwrap_or_else(|| octal(self.machine.examine(at)));
                fetch.send(format!("{word} + '{register}"), "K");
                fetch.send(0, register);
            }
        }
        Some(fetch)
    }

    fn state(&self, instance: Instance) -> Statement {
        let mut statement = Statement::default();
        if instance.word == 0 && self.is_blank(instance.at) {
            statement.exit(Exit::Fault(UNFORESEEN));
        } else {
            self.machine.state(instance, &self.known, &mut statement);
        }
        statement
    }

    /// Where zero does nothing, following it through unused memory would only pad the program.
    fn is_blank(&self, at: Address) -> bool {
        let next = (at + 1) % M::CELLS as Address;
        self.trial.executed[usize::from(at)].is_empty() && self.machine.examine(next) == 0
    }
}

impl Code {
    fn drop_jumps_to_next_line(&mut self, until: Option<Address>) {
        let following: Vec<_> = self.sites.keys().skip(1).copied().collect();
        for (site, next) in self.sites.values_mut().zip(following) {
            if let Some((_, last)) = site.variants.last_mut()
                && Some(next) != until
            {
                last.steps.pop_if(|step| step.exit == Some(Exit::To(Field::Known(next))));
            }
        }
    }

    fn label(&mut self, landings: &BTreeSet<Address>) {
        let statements = self.sites.values().flat_map(|site| &site.variants);
        let targets = statements.flat_map(|(_, statement)| statement.known_targets());
        let entry = self.needs_jump_to_start().then_some(self.start);
        let labels = targets.chain(landings.iter().copied()).chain(entry);
        self.labels = labels.filter(|at| self.sites.contains_key(at)).collect();
    }

    pub fn needs_jump_to_start(&self) -> bool {
        self.sites.keys().next() != Some(&self.start)
    }
}
