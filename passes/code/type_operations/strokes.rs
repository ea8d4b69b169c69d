//! Loads and stores through computed addresses, and the checks that keep them in their sequences.

use super::Typer;
use super::values::Typed;
use crate::address::program::Relation::{Greater, GreaterOrEqual, LessOrEqual};
use crate::address::program::{Name, Place};
use crate::base::diagnostics::Diagnostic;
use crate::passes::code::Representation::Whole;
use crate::passes::code::analysis::infer::Home;
use crate::passes::code::analysis::storage::Size;
use crate::passes::code::steps::Term;
use crate::passes::code::typed::builder::{Test, linked};
use crate::passes::code::{Action, Anchor, Operand, Origin, Primitive, Reason, Tag};

impl Typer<'_> {
    pub fn load(&mut self, address: Term) -> Typed {
        let homes = self.facts.homes(address);
        let pointer = self.check(address, &homes);
        let (address, origin) = self.reach(pointer, &homes);
        Typed {
            operand: self.builder.result(|to| Action::Load { address, origin, to }),
            representation: homes.first().map_or(Whole, |&home| self.facts.representation_in(home)),
            kinds: self.facts.contents(homes),
        }
    }

    pub fn store(&mut self, value: Term, address: Term) {
        let (value, homes) = (self.typed(value), self.facts.homes(address));
        let cells = homes.iter().map(|&sequence| Term::Memory(Place { sequence, offset: 0 }));
        let is_exact = |cell| !self.facts.kinds(cell).may_have_fraction();
        // They agree in representation, so the one that needs most care stands for all.
        let from = match cells.max_by_key(|&cell| (self.observed.contains(cell), is_exact(cell))) {
            Some(cell) => self.keep(&value, cell),
            None => Operand::whole(0),
        };
        let pointer = self.check(address, &homes);
        for &home in &homes {
            self.raise_high_water(home, pointer, homes.len() > 1);
        }
        let (address, origin) = self.reach(pointer, &homes);
        self.builder.push(Action::Store { from, address, origin });
    }

    pub fn note_direct_store(&mut self, place: Place) {
        if self.high_water.contains_key(&place.sequence) {
            self.raise_high_water(place.sequence, self.address_of(place), false);
        }
    }

    /// The address of a cell as the program sees it.
    pub fn address_of(&self, place: Place) -> Operand {
        match place.sequence.and(self.data.storage.index(place.sequence)) {
            Some(sequence) => linked(Anchor::First(sequence), place.offset as i64),
            None => Operand::whole(place.offset as i64),
        }
    }

    fn raise_high_water(&mut self, home: Home, pointer: Operand, may_be_elsewhere: bool) {
        let (Some(&mark), Some(sequence)) =
            (self.high_water.get(&home), self.data.storage.index(home))
        else {
            return;
        };
        let mut tests = vec![Test::whole(pointer, LessOrEqual, mark.into())];
        if may_be_elsewhere {
            tests.push(Test::whole(pointer, Greater, linked(Anchor::Last(sequence), 0)));
        }
        self.builder.unless(&tests, |builder| builder.copy(pointer, mark));
    }

    /// An address as a whole number, checked against the ends that the interpreter does not have.
    fn check(&mut self, address: Term, homes: &[Home]) -> Operand {
        let address = self.typed(address);
        if address.kinds.bases().iter().any(|name| name.device().is_some()) {
            let message = "a machine cannot reach a device through a computed address".to_owned();
            self.builder.refuse(message, "name the device in the formula that uses it");
        }
        if homes.is_empty() {
            self.builder.push(Action::Fail(Reason::NoSuchCell));
        }
        let pointer = self.small_whole(&address);
        for &name in homes.iter().flatten().filter(|&&name| address.kinds.may_index(name)) {
            let Some(sequence) = self.data.storage.index(Some(name)) else { continue };
            let text = self.steps.mapping.symbols.names[name].to_owned();
            let reason = match self.data.storage.sequences[sequence].size {
                Size::Fixed | Size::Short | Size::Padded => continue,
                Size::Elastic => Reason::Exhausted(text),
                Size::Unknown => {
                    self.warn_of_no_extent(name);
                    Reason::NoExtent(text)
                }
            };
            let mut tests =
                vec![Test::whole(pointer, LessOrEqual, linked(Anchor::Last(sequence), 0))];
            // The sequences of later names have greater addresses.
            if let Some(next) = homes.iter().find(|&&home| home > Some(name)) {
                let next = Place { sequence: *next, offset: 0 };
                tests.push(Test::whole(pointer, GreaterOrEqual, self.address_of(next)));
            }
            self.builder.require(&tests, reason);
        }
        pointer
    }

    fn warn_of_no_extent(&mut self, name: Name) {
        // The user has no header to give such a name an extent in.
        if self.steps.mapping.symbols.names.is_invented(name) {
            return;
        }
        let text = &self.steps.mapping.symbols.names[name];
        let message = format!("`{text}` may be indexed here, but on a machine it is one cell");
        let help = format!(
            "add `array {text}(n)` to the header, with its last offset for n, or `array {text}(*)`"
        );
        let warning = Diagnostic::warning(self.builder.span, message).with_help(help);
        self.warn(warning);
    }

    /// The address and the origin of a load or a store.
    fn reach(&mut self, pointer: Operand, homes: &[Home]) -> (Operand, Option<Origin>) {
        let storage = &self.data.storage;
        let sequence = homes.first().and_then(|&home| storage.index(home));
        match sequence.filter(|&sequence| storage.sequences[sequence].size == Size::Short) {
            Some(sequence) => {
                let first = linked(Anchor::First(sequence), 0);
                let offset = self.builder.compute(pointer, Primitive::Subtract(Whole), first);
                (offset, Some(Origin { sequence, offset: 0, is_short: true }))
            }
            None => (self.locate(pointer, homes), None),
        }
    }

    /// A name carries its location with it. A concrete address is checked and relocated.
    fn locate(&mut self, pointer: Operand, homes: &[Home]) -> Operand {
        let Some(sequence) = self.data.storage.index(None).filter(|_| homes.contains(&None)) else {
            return pointer;
        };
        let storage = &self.data.storage;
        let first = Operand::whole(*storage.band(Tag::new(0)).start());
        let last =
            Operand::whole(*storage.band(storage.tags().last().unwrap_or(Tag::new(0))).end());
        let is_name = (homes.len() > 1).then_some(Test::whole(pointer, GreaterOrEqual, first));
        let to = self.builder.cell();
        if is_name.is_some() {
            self.builder
                .require(&[Test::whole(pointer, LessOrEqual, last)], Reason::ConcreteAddress);
            self.builder.copy(pointer, to);
        }
        let too_high = match self.data.storage.sequences[sequence].size {
            Size::Elastic => Reason::ConcreteExhausted,
            _ => Reason::ConcreteAddress,
        };
        self.builder.unless(is_name.as_slice(), |builder| {
            let ends = [
                (GreaterOrEqual, Anchor::First(sequence), Reason::ConcreteAddress),
                (LessOrEqual, Anchor::Last(sequence), too_high),
            ];
            for (relation, end, reason) in ends {
                builder.require(&[Test::whole(pointer, relation, linked(end, 0))], reason);
            }
            let relocation = linked(Anchor::Relocation(sequence), 0);
            let location = builder.compute(pointer, Primitive::Add(Whole), relocation);
            builder.copy(location, to);
        });
        to.into()
    }
}
