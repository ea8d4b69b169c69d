//! What each cell may hold, and so which cells each stroke may reach.
//!
//! The order of the lines is ignored, so the facts hold through any rank, call or computed jump.
//! The header's data count by their kind alone, unless that [premise](Premise) is in doubt.

use std::collections::VecDeque;

use arrayvec::ArrayVec;
use rustc_hash::FxHashMap;

use super::kinds::{Kinds, MOST_BASES, binary};
use crate::address::program::{
    Cells, DeclarationKind, Expr, ExprKind, Function, Name, NameSet, Number, Premise, Program,
};

/// An abstract location: cells that the analysis does not tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Location {
    /// A [private](super::private_cells) cell.
    Private(Name),
    Sequence(Name),
    Concrete,
    /// Any cell that is not private.
    Escaping,
}

impl Location {
    pub fn is_private(self) -> bool {
        matches!(self, Self::Private(_))
    }
}

/// The locations that one address may lie in.
type Reach = ArrayVec<Location, { MOST_BASES + 1 }>;

pub struct PointsTo {
    private: NameSet,
    /// The constants, and the arrays that `at` places or may yet place.
    numbers: FxHashMap<Name, Kinds>,
    /// Under [`Location::Escaping`] is what any escaping cell may hold.
    contents: FxHashMap<Location, Kinds>,
    /// What is sent to addresses that may be anywhere.
    scattered: Kinds,
}

impl PointsTo {
    /// The program has no loops, calls, exchanges, indices or parts.
    pub(super) fn of(program: &Program, private: &NameSet) -> Self {
        let mut facts = Self {
            private: private.clone(),
            numbers: FxHashMap::default(),
            contents: FxHashMap::default(),
            scattered: Kinds::default(),
        };
        facts.read_header(program);
        facts.read_doubts(program);
        let mut sends = Vec::new();
        program.walk_formulas(&mut |formula| sends.extend(formula.as_send()));
        let opening = facts.opening_values(program);
        for (send, value) in sends.iter_mut().zip(&opening) {
            send.0 = value;
        }

        // A send waits for each location that it has read, and is looked at again when that grows.
        let mut waiting = FxHashMap::<Location, Vec<usize>>::default();
        let mut pending: VecDeque<_> = (0..sends.len()).collect();
        let mut is_pending = vec![true; sends.len()];
        while let Some(index) = pending.pop_front() {
            is_pending[index] = false;
            let (value, address) = sends[index];
            let mut note = |location| waiting.entry(location).or_default().push(index);
            let kinds = facts.evaluate(value, &mut note);
            for location in facts.reach(address, &mut note) {
                let mut wake = |readers: &mut Vec<usize>| {
                    let idle = |&reader: &usize| !std::mem::replace(&mut is_pending[reader], true);
                    pending.extend(readers.drain(..).filter(idle));
                };
                facts.put(location, &kinds, &mut |grown| match grown {
                    Some(location) => wake(waiting.entry(location).or_default()),
                    None => waiting.values_mut().for_each(&mut wake),
                });
            }
        }
        facts
    }

    fn read_header(&mut self, program: &Program) {
        for name in program.header.numbers() {
            self.numbers.insert(name, Kinds::whole());
        }
        for kind in program.header.kinds() {
            let (address, kinds) = match kind {
                DeclarationKind::Constant { name, value } => {
                    let fraction = self.kinds(value).fraction;
                    self.numbers.insert(*name, Kinds { fraction, ..Kinds::whole() });
                    continue;
                }
                DeclarationKind::Array(array) => {
                    (Expr::name(array.name, Default::default()), Kinds::whole())
                }
                DeclarationKind::Contents { address, values } => {
                    let mut kinds = Kinds::default();
                    for value in values {
                        kinds.absorb(&self.kinds(value));
                    }
                    // Other data may point elsewhere.
                    let any_base = kinds.may_be_address() && !program.header.is_final;
                    // Where the header has only `∅`, it says nothing of the numbers to come.
                    let (number, doubted) = (!kinds.may_be_address(), kinds.token);
                    kinds.absorb(&Kinds { any_base, number, doubted, ..Kinds::default() });
                    (address.clone(), kinds)
                }
                _ => continue,
            };
            for location in self.locations(&address) {
                self.put(location, &kinds, &mut |_| {});
            }
        }
    }

    fn read_doubts(&mut self, program: &Program) {
        let mut placed = Vec::new();
        for &premise in &program.header.doubts {
            let (cells, kinds) = match premise {
                Premise::Aim(cells) => (cells, Kinds { any_base: true, ..Kinds::default() }),
                Premise::Whole(cells) => (cells, Kinds { doubted: true, ..Kinds::default() }),
                Premise::Apart(name) => {
                    placed.push(name);
                    continue;
                }
                Premise::Untaken(_) | Premise::Private(_) => continue,
            };
            let location = match cells.name() {
                Some(name) if let Some(constant) = self.numbers.get_mut(&name) => {
                    constant.absorb(&kinds);
                    continue;
                }
                Some(name) if self.private.contains(&name) => Location::Private(name),
                Some(name) => Location::Sequence(name),
                None => Location::Concrete,
            };
            self.put(location, &kinds, &mut |_| {});
        }
        for name in placed {
            let own = self.contents.get(&Location::Sequence(name)).cloned().unwrap_or_default();
            self.put(Location::Concrete, &own, &mut |_| {});
            self.numbers
                .insert(name, Kinds { bases: [name].into_iter().collect(), ..Kinds::whole() });
        }
    }

    /// The values that the first lines send to private cells, with 0 for each whole number that
    /// starts a sequence. So the length at the head of a sequence of reals is read as whole.
    fn opening_values(&self, program: &Program) -> Vec<Expr> {
        let mut is_whole = FxHashMap::<Name, bool>::default();
        for (address, values) in program.header.data() {
            let is_literal = matches!(values[0].as_number(), Some(Number::Whole(_)));
            address.walk(&mut |part| {
                let Some(name) = part.as_name() else { return };
                *is_whole.entry(name).or_insert(true) &= is_literal && part == address;
            });
        }
        is_whole.retain(|name, is_whole| {
            let premises =
                [Premise::Whole(Cells::Head(*name)), Premise::Aim(Cells::Sequence(*name))];
            *is_whole
                && !self.private.contains(name)
                && !self.numbers.contains_key(name)
                && !premises.iter().any(|premise| program.header.doubts.contains(premise))
        });
        let opening = program.lines.iter().take_while(|line| line.labels.is_empty());
        let sends = opening.flat_map(|line| &line.formulas).map_while(|formula| {
            formula.cell_written().filter(|cell| self.private.contains(cell)).and(formula.as_send())
        });
        let as_whole = |(value, _): (&Expr, &Expr)| {
            let mut value = value.clone();
            value.rewrite(&mut |part| {
                if part.cell_name().is_some_and(|n| is_whole.contains_key(&n)) {
                    *part = Expr::whole(0, part.span);
                }
            });
            value
        };
        sends.map(as_whole).collect()
    }

    /// Tells `grown` of each location whose contents grow. `None` stands for all.
    fn put(&mut self, location: Location, kinds: &Kinds, grown: &mut impl FnMut(Option<Location>)) {
        if location == Location::Escaping && self.scattered.absorb(kinds) {
            grown(None);
        }
        let locations: &[Location] =
            if location.is_private() { &[location] } else { &[location, Location::Escaping] };
        for &location in locations {
            if self.contents.entry(location).or_default().absorb(kinds) {
                grown(Some(location));
            }
        }
    }

    pub fn private_cells(&self) -> &NameSet {
        &self.private
    }

    pub fn kinds(&self, value: &Expr) -> Kinds {
        self.evaluate(value, &mut |_| {})
    }

    /// The cells that a stroke on an address, or a send to it, may reach. A device is none.
    pub fn locations(&self, address: &Expr) -> Reach {
        self.reach(address, &mut |_| {})
    }

    fn reach(&self, address: &Expr, read: &mut impl FnMut(Location)) -> Reach {
        match address.as_name() {
            Some(name) if name.device().is_some() => return Reach::new(),
            Some(name) if self.private.contains(&name) => {
                return Reach::from_iter([Location::Private(name)]);
            }
            _ => {}
        }
        let kinds = self.evaluate(address, read);
        if kinds.any_base {
            return Reach::from_iter([Location::Escaping]);
        }
        // A cell that nothing fills is left for other data to fill.
        let concrete = (kinds.number || kinds.bases.is_empty()).then_some(Location::Concrete);
        kinds.bases.into_iter().map(Location::Sequence).chain(concrete).collect()
    }

    fn evaluate(&self, value: &Expr, read: &mut impl FnMut(Location)) -> Kinds {
        match &value.kind {
            ExprKind::Number(number) => {
                Kinds { fraction: matches!(number, Number::Real(_)), ..Kinds::whole() }
            }
            ExprKind::Name(name) => (self.numbers.get(name).cloned()).unwrap_or_else(|| Kinds {
                bases: [*name].into_iter().collect(),
                ..Kinds::default()
            }),
            ExprKind::Empty | ExprKind::Operation(_) => Kinds { token: true, ..Kinds::default() },
            ExprKind::Contents(_) if value.input_device().is_some() => {
                Kinds { fraction: true, token: true, ..Kinds::whole() }
            }
            ExprKind::Contents(address) => {
                let mut kinds = Kinds::default();
                for location in self.reach(address, read) {
                    read(location);
                    if let Some(own) = self.contents.get(&location) {
                        kinds.absorb(own);
                    }
                    if !location.is_private() {
                        kinds.absorb(&self.scattered);
                    }
                }
                kinds
            }
            ExprKind::Unary(function, operand) => match function {
                Function::Sign | Function::Not => Kinds::whole(),
                Function::Negate | Function::Abs | Function::Entier => {
                    Kinds { token: false, ..self.evaluate(operand, read) }
                }
                _ => Kinds { fraction: true, ..Kinds::whole() },
            },
            ExprKind::Binary { operator, left, right, .. } => {
                let is_natural = matches!(right.as_number(), Some(Number::Whole(0..)));
                let (left, right) = (self.evaluate(left, read), self.evaluate(right, read));
                binary(left, *operator, &right, is_natural)
            }
            _ => Kinds::anything(),
        }
    }
}
