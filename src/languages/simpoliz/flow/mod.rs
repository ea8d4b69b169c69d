//! Where a run can go, how deep its stack is there, and which syllables it may overwrite.
//!
//! A block is followed once for each depth at which it is entered. So the depth is known at every
//! syllable, even in a loop that leaks a value on each pass.

mod range;
mod step;
mod value;

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::range::Range;
pub use self::value::Value;
use super::object::Object;
use super::operation::Operation;
use super::types::{Type, Types};
use super::word::{Address, Word};

/// The depths at which one block may be entered. The historical stack has no more.
const DEPTHS: usize = 7;

/// Values that wait at once, which every store has to look through.
const DEEPEST: usize = 64;

/// The work that the analysis may do for each syllable, and for any program.
const EFFORT: (usize, usize) = (40, 4_000_000);

/// The first syllable of a block, and the depth of the stack there.
pub type Entry = (usize, usize);

pub struct Flow<'a> {
    pub object: &'a Object,
    pub code: Vec<Word>,
    pub has_first_reader: bool,
    pub blocks: BTreeMap<Entry, Block>,
    /// The variable that each `S READ` fills.
    pub strings: FxHashMap<usize, Address>,
    /// If there is one, the rest is incomplete.
    pub obstacle: Option<Obstacle>,
    /// What has been stored in each variable, and in each syllable that is overwritten.
    stored: FxHashMap<Address, Value>,
    /// The variables that serve for more than a string in their first cell.
    reused: FxHashSet<Address>,
    /// The arrays from each of which an index may run into the next.
    joined: BTreeSet<Address>,
    /// The syllables whose address some syllable pushes.
    is_target: Vec<bool>,
    pending: BTreeSet<Entry>,
    has_news: bool,
    effort_left: usize,
}

pub struct Block {
    pub stack: Vec<Value>,
    /// The syllable that ends it. At a label or at `END`, that one is not executed.
    pub last: usize,
    pub exit: Exit,
    /// Whether some way here has no jump whose target is in doubt.
    pub is_sure: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Exit {
    /// With the depth that is left.
    Halt(usize),
    Fall(Entry),
    /// An `ELSE` may go on to `next`.
    Jump {
        targets: Vec<Entry>,
        next: Option<Entry>,
    },
    Fail(Slip),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slip {
    Overflow,
    Underflow(Operation, usize),
    Cycle,
    ReferenceToEnd,
}

/// What formulas cannot express.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    OverwrittenOperation,
    SyllableAsData,
    /// At this syllable.
    IndexedLabel(usize),
    IndexPastVariable,
    RealInShortWord,
    UnknownString,
    ManyDepths,
    DeepStack,
    Intricate,
}

/// What executing a syllable comes to, once its references are followed.
#[derive(Clone, Copy)]
pub enum Action {
    Push(Word),
    Load(Address),
    Operate(Operation),
}

impl Exit {
    pub fn successors(&self) -> Vec<Entry> {
        match self {
            Self::Fall(next) => vec![*next],
            Self::Jump { targets, next } => targets.iter().chain(next).copied().collect(),
            Self::Halt(_) | Self::Fail(_) => Vec::new(),
        }
    }
}

impl<'a> Flow<'a> {
    pub fn of(object: &'a Object, presets: &[(Address, Word)]) -> Self {
        let code = object.code();
        let mut is_target = vec![false; code.len() + 1];
        for address in code.iter().filter_map(|word| word.address()) {
            if let Some(is_target) = is_target.get_mut(address.index()) {
                *is_target = true;
            }
        }
        let mut flow = Self {
            object,
            effort_left: EFFORT.0 * code.len() + EFFORT.1,
            has_first_reader: code.contains(&Word::Operation(Operation::In1)),
            code,
            blocks: BTreeMap::new(),
            strings: FxHashMap::default(),
            obstacle: None,
            stored: FxHashMap::default(),
            reused: FxHashSet::default(),
            joined: BTreeSet::new(),
            is_target,
            pending: BTreeSet::new(),
            has_news: false,
        };
        for &(address, word) in presets {
            let owner = object.owner(address).map_or(address, |(name, _)| name.address);
            flow.reused.insert(owner);
            flow.stored.entry(owner).or_default().join(&Value::of(word));
        }
        flow.obstacle = flow.settle().err();
        flow
    }

    /// Whether a syllable serves as a variable.
    pub fn is_overwritten(&self, address: Address) -> bool {
        address.index() < self.code.len() && self.stored.contains_key(&address)
    }

    /// Takes a legend's word that some arrays are one, and that their cells hold what is needed.
    pub fn join(&mut self, arrays: BTreeSet<Address>) {
        for array in &arrays {
            self.stored.entry(*array).or_default().types = Types::default();
        }
        self.joined = arrays;
    }

    /// What any of some variables may hold. Their numbers are data, so they may have any size.
    pub fn contents<'n>(&self, names: impl IntoIterator<Item = &'n Address>) -> Value {
        let mut stored =
            names.into_iter().map(|name| self.stored.get(name).cloned().unwrap_or_default());
        let mut contents = stored.next().unwrap_or_default();
        for other in stored {
            contents.join(&other);
        }
        Value { range: Range::ALL, ..contents }
    }

    pub fn has_tags(&self, variable: Address) -> bool {
        self.stored.get(&variable).is_some_and(Value::needs_tag)
    }

    /// The offsets from a name at which it has cells.
    pub fn reach(&self, name: Address) -> Range {
        let (first, last) = match (self.joined.first(), self.joined.last()) {
            (Some(&first), Some(&last)) if self.joined.contains(&name) => (first, last),
            _ => (name, name),
        };
        let cells = self.object.owner(last).map_or(1, |(name, _)| name.cells()) as i64;
        Range::new((first.0 - name.0) as f64, (last.0 + cells - 1 - name.0) as f64)
    }

    /// Whether a part of a string may be overwritten, or be taken for something else.
    pub fn may_break_strings(&self) -> bool {
        self.reused
            .iter()
            .filter_map(|name| self.stored.get(name))
            .any(|it| it.types.has(Type::Text))
    }

    pub fn action(&self, index: usize) -> Result<Action, Slip> {
        self.follow(index).0
    }

    /// With the number of references on the way.
    fn follow(&self, index: usize) -> (Result<Action, Slip>, usize) {
        let mut address = Address::of(index);
        for links in 0..=self.object.names.len() + 1 {
            let action = match self.code.get(address.index()) {
                None if address.index() == self.code.len() => Err(Slip::ReferenceToEnd),
                None => Ok(Action::Load(address)),
                Some(_) if self.is_overwritten(address) => Ok(Action::Load(address)),
                Some(&Word::Operation(operation)) => Ok(Action::Operate(operation)),
                Some(&Word::Reference(further)) => {
                    address = further;
                    continue;
                }
                Some(&word) => Ok(Action::Push(word)),
            };
            return (action, links);
        }
        (Err(Slip::Cycle), self.object.names.len())
    }

    fn settle(&mut self) -> Result<(), Obstacle> {
        self.enter((0, 0), &[], true)?;
        while let Some(entry) = self.pending.pop_first() {
            let Block { stack, is_sure, .. } = &self.blocks[&entry];
            let (mut stack, is_sure) = (stack.clone(), *is_sure);
            let (last, exit) = self.walk(entry.0, &mut stack)?;
            let is_in_doubt = matches!(&exit, Exit::Jump { targets, .. } if targets.len() > 1);
            for successor in exit.successors() {
                self.enter(successor, &stack, is_sure && !is_in_doubt)?;
            }
            self.blocks.entry(entry).and_modify(|block| (block.last, block.exit) = (last, exit));
            if self.pending.is_empty() && std::mem::take(&mut self.has_news) {
                self.pending.extend(self.blocks.keys());
            }
        }
        Ok(())
    }

    fn enter(&mut self, entry: Entry, stack: &[Value], is_sure: bool) -> Result<(), Obstacle> {
        self.spend(1 + stack.iter().map(|value| 1 + value.names.len()).sum::<usize>())?;
        let mut is_news = true;
        if let Some(block) = self.blocks.get_mut(&entry) {
            is_news = is_sure && !std::mem::replace(&mut block.is_sure, true);
            for (old, new) in block.stack.iter_mut().zip(stack) {
                is_news |= old.join(new);
            }
        } else if self.blocks.range((entry.0, 0)..(entry.0 + 1, 0)).count() == DEPTHS {
            return Err(Obstacle::ManyDepths);
        } else {
            let block =
                Block { stack: stack.to_vec(), last: entry.0, exit: Exit::Halt(0), is_sure };
            self.blocks.insert(entry, block);
        }
        if is_news {
            self.pending.insert(entry);
        }
        Ok(())
    }

    fn spend(&mut self, effort: usize) -> Result<(), Obstacle> {
        self.effort_left = self.effort_left.checked_sub(effort).ok_or(Obstacle::Intricate)?;
        Ok(())
    }
}
