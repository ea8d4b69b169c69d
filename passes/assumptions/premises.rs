//! The premises that other data could break, and the lines that keep them from it.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use crate::address::program::{
    Assumption, Cells, Held, Label, Mapping, Name, Premise, Program, Promise, Property, Style,
    Value, expand_replacements, work_names,
};
use crate::passes::analysis::{Data, Feeders, private_cells};
use crate::passes::{run, to_formulas};

/// They are found in the source. What its data can reach, they can reach in any translation.
#[derive(Clone, Default, PartialEq)]
pub struct Premises {
    /// Those that no pass has relied on yet.
    pub(super) open: Vec<Premise>,
    pub(super) feeders: Feeders,
    /// For the cells to which the header gives names, all that it gives them.
    aims: BTreeMap<Cells, BTreeSet<Held>>,
    /// The arrays that an earlier translation has placed. In a line, `0..*` leaves them out.
    numbered: Vec<Cells>,
}

impl Premises {
    /// `promise` is the one that the source was read with.
    pub fn of(source: &Program, promise: Option<Promise>) -> Self {
        if !source.header.takes_data {
            return Self::default();
        }
        let mut program = Cow::Borrowed(source);
        if promise != source.header.promise() {
            program.to_mut().header.set_promise(promise);
        }
        if source.has_replacement() && expand_replacements(program.to_mut()).is_err() {
            return Self::default();
        }
        let Ok(mapping) = Mapping::of(&program) else { return Self::default() };
        let mut premises =
            Self { feeders: Feeders::of(&with_formulas(&program)), ..Self::default() };
        let ours = work_names(&program);
        let is_users = |name: &Name| !program.names.is_invented(*name) && !ours.contains(name);
        if !premises.feeders.of_jumps.is_empty() {
            let taken = FxHashSet::from_iter(program.taken_labels());
            for (_, mark) in program.marks() {
                if let Label::Name(name) = mark.label
                    && is_users(&name)
                    && !taken.contains(&mark.label)
                {
                    premises.open.push(Premise::Untaken(name));
                }
            }
        }
        if !premises.feeders.of_addresses.is_empty() {
            let (mut cells, private) = (BTreeSet::new(), private_cells(&program, Data::LikeHeader));
            program.walk_formulas(&mut |formula| {
                cells.extend(formula.addresses().iter().filter_map(|address| address.as_name()));
            });
            cells.retain(|cell| private.contains(cell) && is_users(cell));
            premises.open.extend(cells.into_iter().map(Premise::Private));
        }
        premises.read_assumptions(&program);
        premises.add_data(&program, &mapping);
        premises
    }

    fn read_assumptions(&mut self, program: &Program) {
        let mut recorded = FxHashSet::default();
        for line in &program.header.assumptions {
            match &line.assumption {
                Assumption::Never(_, values) => recorded.extend(values.iter().copied()),
                Assumption::Places(places) => {
                    self.numbered.extend(places.iter().map(|&(name, _)| Cells::Sequence(name)));
                }
                _ => {}
            }
        }
        // An earlier translation knew better which cells to keep a name out of. Of a label that
        // is a cell too, its line may speak of either.
        let open = FxHashSet::from_iter(self.open.iter().copied());
        self.open.retain(|premise| {
            let (Premise::Untaken(name) | Premise::Private(name)) = *premise else { return true };
            !recorded.contains(&Held::Name(name))
                || open.contains(&Premise::Untaken(name)) && open.contains(&Premise::Private(name))
        });
    }

    fn add_data(&mut self, program: &Program, mapping: &Mapping) {
        let (mut inexact, mut held) = (FxHashSet::default(), BTreeMap::<_, BTreeSet<_>>::new());
        for &(place, value, _) in &mapping.cells {
            let sequence = place.sequence.map_or(Cells::Concrete, Cells::Sequence);
            let head = place.sequence.filter(|_| place.offset == 0).map(Cells::Head);
            let names = mapping.symbols.names_in(value);
            for cells in [sequence].into_iter().chain(head) {
                if !mapping.symbols.is_exact(value) {
                    inexact.insert(cells);
                }
                let held = held.entry(cells).or_default();
                held.extend(names.iter().map(|&name| Held::Name(name)));
                match value {
                    Value::Whole(_) | Value::Real(_) => _ = held.insert(Held::Number),
                    Value::Operation(operation) => _ = held.insert(Held::Operation(operation)),
                    Value::Address { .. } | Value::Empty => {}
                }
            }
        }
        held.retain(|_, values| matches!(values.first(), Some(Held::Name(_))));
        self.aims = held;

        let Feeders { data, of_addresses, .. } = &self.feeders;
        let aimed = if *of_addresses == [Cells::All] { data } else { of_addresses };
        // Unless the data are final, a cell that holds a name is taken to point anywhere.
        let is_assumed = |cells: &&Cells| program.header.is_final || !self.aims.contains_key(cells);
        self.open.extend(aimed.iter().filter(is_assumed).map(|&cells| Premise::Aim(cells)));
        let mut whole = Vec::new();
        for &cells in data {
            if let Cells::Sequence(name) = cells {
                self.open.push(Premise::Apart(name));
                whole.push(Cells::Head(name));
            }
            whole.push(cells);
        }
        whole.retain(|cells| !inexact.contains(cells));
        let constants = mapping.constants.iter();
        let constants = constants.filter(|(_, number)| mapping.symbols.is_exact((**number).into()));
        let constants: BTreeSet<_> = constants.map(|(&name, _)| Cells::Sequence(name)).collect();
        self.open.extend(constants.into_iter().chain(whole).map(Premise::Whole));
    }

    /// The lines that make some premises hold.
    pub(super) fn assumptions(&self, premises: &[Premise]) -> Vec<Assumption> {
        let Feeders { of_jumps, of_addresses, .. } = &self.feeders;
        let all = FxHashSet::from_iter(premises.iter().copied());
        let (mut labels, mut cells, mut lines) = (Vec::new(), Vec::new(), Vec::new());
        let (mut whole, mut nameless, mut apart) = (Vec::new(), Vec::new(), Vec::new());
        for &premise in premises {
            match premise {
                Premise::Untaken(label) => labels.push(Held::Name(label)),
                Premise::Private(cell) => cells.push(Held::Name(cell)),
                Premise::Aim(aimed) => match self.aims.get(&aimed) {
                    Some(held) => {
                        lines.push(Assumption::Only(vec![aimed], Vec::from_iter(held.clone())))
                    }
                    None => nameless.push(aimed),
                },
                Premise::Apart(name) => apart.push(Cells::Sequence(name)),
                Premise::Whole(Cells::Head(name))
                    if all.contains(&Premise::Whole(Cells::Sequence(name))) => {}
                Premise::Whole(exact) => whole.push(exact),
            }
        }
        let with_numbered = |mut cells: Vec<Cells>| {
            if cells.contains(&Cells::Concrete) {
                cells.extend(&self.numbered);
            }
            cells
        };
        let whole = with_numbered(whole);
        for (feeders, names) in [(of_jumps, labels), (of_addresses, cells)] {
            if !names.is_empty() {
                lines.push(Assumption::Never(with_numbered(feeders.clone()), names));
            }
        }
        for (property, cells) in
            [(Property::Whole, whole), (Property::Nameless, nameless), (Property::Apart, apart)]
        {
            if !cells.is_empty() {
                lines.push(Assumption::Property(property, cells));
            }
        }
        lines
    }
}

/// All values pass through the accumulator and a few work cells, which hides where each one goes.
fn with_formulas(program: &Program) -> Cow<'_, Program> {
    let Some(promise) = program.header.promise().filter(|it| it.style != Style::Free) else {
        return Cow::Borrowed(program);
    };
    let mut raised = program.clone();
    raised.header.takes_data = false;
    let stages = to_formulas(promise.style);
    match run(&mut raised, &stages) {
        Ok(()) => Cow::Owned(raised),
        Err(_) => Cow::Borrowed(program),
    }
}
