//! Executes each block on a stack of formulas. The values that pass from one block to the next
//! wait in the cells `s1`, `s2` and so on.

mod checks;
mod syllables;
mod tags;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::array;
use super::stack::Stack;
use crate::address::build::Writer;
use crate::address::program::{Expr, FormulaKind, Header, Name, Relation, Target};

use crate::languages::simpoliz::flow::{Block, Entry, Exit, Flow, Slip, Value};
use crate::languages::simpoliz::operation::Operation;
use crate::languages::simpoliz::word::{Address, Word};

struct Lowering<'a, 'w> {
    flow: &'a Flow<'a>,
    stack: Stack<'a, 'w>,
    /// One for each value on the stack.
    facts: Vec<Fact>,
    names: FxHashMap<Address, Name>,
    /// Of the blocks that a jump leads to. The shallowest copy has the source's own label.
    labels: BTreeMap<Entry, Name>,
    slots: Vec<Name>,
    /// The cells in which the tags of slots wait, by the place.
    slot_tags: BTreeMap<usize, Name>,
    /// Where the tags of each variable lie, if it has any.
    tags: BTreeMap<Address, Name>,
    /// Where the characters of each string variable lie.
    texts: BTreeMap<Address, Name>,
    /// Whether all the cells of a string show that they are its, as they must if any may be reused.
    marks_strings: bool,
}

#[derive(Clone)]
struct Fact {
    value: Value,
    /// The work cell that holds the [tag](tags), if the value needs one.
    tag: Option<Expr>,
}

/// Writes the lines, and gives the header.
pub fn lower(flow: &Flow, presets: &[(Address, Word)], writer: &mut Writer) -> Header {
    let mut names = FxHashMap::default();
    for name in &flow.object.names {
        let spelling = name.spelling.strip_prefix('0').map(|rest| format!("O{rest}"));
        let spelling = spelling.as_ref().unwrap_or(&name.spelling);
        names.entry(name.address).or_insert_with(|| writer.name_like(spelling));
    }
    let (facts, labels, slots, slot_tags, tags, texts) = Default::default();
    let (stack, marks_strings) = (Stack::new(writer), flow.may_break_strings());
    let mut lowering = Lowering {
        flow,
        stack,
        facts,
        names,
        labels,
        slots,
        slot_tags,
        tags,
        texts,
        marks_strings,
    };
    let order = order(flow);
    lowering.label(&order);
    for (position, &entry) in order.iter().enumerate() {
        lowering.block(entry, order.get(position + 1).copied());
    }
    lowering.header(presets)
}

/// The order of the source, except that a block keeps behind it the copy that it falls into.
fn order(flow: &Flow) -> Vec<Entry> {
    let (mut order, mut placed) = (Vec::new(), FxHashSet::default());
    for &first in flow.blocks.keys() {
        let chain = std::iter::successors(Some(first), |entry| falls_to(&flow.blocks[entry]));
        order.extend(chain.take_while(|&entry| placed.insert(entry)));
    }
    order
}

fn falls_to(block: &Block) -> Option<Entry> {
    match block.exit {
        Exit::Fall(next) | Exit::Jump { next: Some(next), .. } => Some(next),
        _ => None,
    }
}

impl Lowering<'_, '_> {
    fn label(&mut self, order: &[Entry]) {
        let mut wanted = Vec::new();
        for (position, entry) in order.iter().enumerate() {
            let block = &self.flow.blocks[entry];
            wanted.extend(falls_to(block).filter(|next| order.get(position + 1) != Some(next)));
            if let Exit::Jump { targets, .. } = &block.exit {
                wanted.extend(targets);
            }
        }
        wanted.sort_unstable();
        wanted.dedup();
        for copies in wanted.chunk_by(|one, other| one.0 == other.0) {
            let own = self.names.get(&Address::of(copies[0].0)).copied();
            for (position, &entry) in copies.iter().enumerate() {
                let names = &mut self.stack.writer.names;
                let label = match own {
                    Some(own) if position == 0 => own,
                    Some(own) => names.preferably(&format!("{}_depth{}", &names[own], entry.1)),
                    None => names.fresh("next"),
                };
                self.labels.insert(entry, label);
            }
        }
    }

    fn block(&mut self, entry: Entry, following: Option<Entry>) {
        let (flow, block) = (self.flow, &self.flow.blocks[&entry]);
        let first = flow.object.spans[entry.0];
        self.stack.writer.span = first;
        if let Some(&label) = self.labels.get(&entry) {
            self.stack.writer.mark(label);
        }
        let values =
            block.stack.iter().enumerate().map(|(place, value)| match value.known_address() {
                Some(address) => Expr::name(self.names[&address], first),
                None => Expr::cell(self.slot(place), first),
            });
        let values = values.collect();
        self.stack.reset(values);
        self.facts.clear();
        for (place, value) in block.stack.iter().enumerate() {
            let tag = value.needs_tag().then(|| Expr::cell(self.slot_tag(place), first));
            let tag = tag.map(|tag| self.stack.writer.hold(tag));
            self.facts.push(Fact { value: value.clone(), tag });
        }
        for index in entry.0..block.last {
            self.syllable(index);
            self.stack.tidy();
        }
        self.stack.writer.span = flow.object.spans[block.last];
        if let Exit::Jump { next: Some(_), .. } = block.exit {
            self.check_operands(Operation::Else);
        }
        let successors = block.exit.successors();
        let depth = successors.first().map_or(0, |&(_, depth)| depth);
        for place in 0..depth {
            if successors.iter().any(|next| flow.blocks[next].stack[place].needs_tag()) {
                let (tag, cell) = (self.tag(place), self.slot_tag(place));
                self.stack.writer.send(tag, cell);
            }
        }
        for place in 0..depth {
            let is_known = |next| flow.blocks[next].stack[place].known_address().is_some();
            if !successors.iter().all(is_known) {
                let slot = self.slot(place);
                self.stack.hand_over(place, slot);
            }
        }
        match &block.exit {
            Exit::Halt(_) => self.stack.writer.formula(FormulaKind::Stop),
            Exit::Fail(slip) => self.stack.writer.fail_with(reason(*slip)),
            Exit::Jump { targets, next } => self.jump(targets, next.is_some()),
            Exit::Fall(_) => {}
        }
        if let Some(next) = falls_to(block).filter(|&next| following != Some(next)) {
            self.stack.writer.jump(self.labels[&next]);
        }
    }

    fn jump(&mut self, targets: &[Entry], is_conditional: bool) {
        let [target] = self.stack.pop();
        let unless = is_conditional.then(|| self.stack.pop_term().condition().negated());
        let mut last = Target::Computed(target.clone());
        for entry in targets {
            let (own, copy) = (self.names[&Address::of(entry.0)], self.labels[entry]);
            if target.as_name() == Some(own) {
                last = copy.into();
            } else if own != copy {
                let test = target.clone().is(Relation::Equal, own);
                let both = unless.clone().map(|unless| unless.and(test.clone()));
                self.stack.writer.jump_if(both.unwrap_or(test), copy);
            }
        }
        let (writer, message) = (&mut *self.stack.writer, "a jump to no label");
        match (unless, targets) {
            (Some(unless), []) => writer.fail_if(unless, message),
            (None, []) => writer.fail_with(message),
            (Some(unless), _) => writer.jump_if(unless, last),
            (None, _) => writer.jump(last),
        }
    }

    fn slot(&mut self, place: usize) -> Name {
        while self.slots.len() <= place {
            self.slots.push(self.stack.writer.names.fresh("s"));
        }
        self.slots[place]
    }

    fn slot_tag(&mut self, place: usize) -> Name {
        let (slot, names) = (self.slot(place), &mut self.stack.writer.names);
        let invent = || names.preferably(&format!("{}_kind", &names[slot]));
        *self.slot_tags.entry(place).or_insert_with(invent)
    }

    fn header(&self, presets: &[(Address, Word)]) -> Header {
        let (mut header, presets) = (Header::default(), BTreeMap::from_iter(presets.to_vec()));
        for names in self.flow.object.names.chunk_by(|one, other| one.address == other.address) {
            let (declared, span) = (&names[0], names[0].span);
            let (address, name) = (declared.address, self.names[&declared.address]);
            let given = presets.range(address..Address::of(address.index() + declared.cells()));
            let mut words: Vec<_> = given.map(|(_, &word)| word).collect();
            let (length, tags) =
                (declared.declaration.map(|it| it.length), self.tags.get(&address));
            match length {
                Some(Some(cells)) => {
                    for &name in [name].iter().chain(tags) {
                        array(&mut header, name, cells, span);
                    }
                }
                Some(None) => words.resize(1, Word::ZERO),
                None if self.flow.is_overwritten(address) => {
                    words.push(self.flow.code[address.index()])
                }
                None => {}
            }
            if !words.is_empty() {
                header.fill_from(Expr::name(name, span), words.iter().map(|&it| self.literal(it)));
                if let Some(&tags) = tags {
                    let tag = |&word| self.plain_tag(&Value::of(word), 0.into());
                    header.fill_from(Expr::name(tags, span), words.iter().map(tag));
                }
            }
            if let Some(&text) = self.texts.get(&address) {
                array(&mut header, text, self.text_width() * declared.cells(), span);
            }
        }
        header
    }
}

fn reason(slip: Slip) -> &'static str {
    match slip {
        Slip::Overflow => "stack overflow",
        Slip::Underflow(..) => "stack underflow",
        Slip::Cycle => "a reference cycle",
        Slip::ReferenceToEnd => "a reference to END",
    }
}
