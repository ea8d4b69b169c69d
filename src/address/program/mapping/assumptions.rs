//! Holds the data to what a translation assumes of them. Every way to give data ends here.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checked, Extent, Mapping, Place};
use crate::address::program::{
    Array, Assumption, Bounds, Cells, DeclarationKind, Expr, Header, Held, Name, Program, Property,
    Value, computes_concrete_addresses,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

pub const TRANSLATE_AGAIN: &str = "translate the source again, with these data";

/// The first breach of each `style assumes` line.
pub fn broken_assumptions(program: &Program, mapping: &Mapping) -> Vec<Diagnostic> {
    if program.header.assumptions.is_empty() {
        return Vec::new();
    }
    let mut data = Data::of(program, mapping);
    let mut errors = Vec::new();
    for line in &program.header.assumptions {
        if let Err(error) = data.check(&line.assumption, line.span) {
            let error = match error.span == line.span || line.span == Span::NONE {
                true => error,
                false => error.with_related(line.span, "the translation relies on this"),
            };
            errors.push(error.with_help(TRANSLATE_AGAIN));
        }
    }
    errors
}

/// The concrete level gives lists their sizes, which other data may not fit.
pub(super) fn with_advice(mut errors: Vec<Diagnostic>, header: &Header) -> Vec<Diagnostic> {
    if header.assumptions.iter().any(|line| matches!(line.assumption, Assumption::Places(_))) {
        for error in &mut errors {
            error.help.get_or_insert_with(|| TRANSLATE_AGAIN.to_owned());
        }
    }
    errors
}

/// One value of the initial mapping.
#[derive(Clone, Copy)]
struct Datum<'a> {
    place: Place,
    value: Value,
    written: &'a Expr,
    /// That of its line.
    address: &'a Expr,
}

struct Data<'a> {
    program: &'a Program,
    mapping: Mapping,
    all: Vec<Datum<'a>>,
    /// Those in each sequence, placed or not.
    by_name: FxHashMap<Name, Vec<Datum<'a>>>,
    /// The names that were no numbers in the source, even if `at` places them here.
    apart: FxHashSet<Name>,
    /// The end of each placed array, by its start and its name.
    placed: BTreeMap<(u64, Name), u64>,
}

impl<'a> Data<'a> {
    fn of(program: &'a Program, mapping: &Mapping) -> Self {
        let mut data = Self {
            program,
            mapping: mapping.clone(),
            all: Vec::new(),
            by_name: FxHashMap::default(),
            apart: FxHashSet::default(),
            placed: BTreeMap::new(),
        };
        for line in &program.header.assumptions {
            if let Assumption::Property(Property::Apart, cells) = &line.assumption {
                data.apart.extend(cells.iter().filter_map(|each| each.name()));
            }
        }
        for &name in mapping.sequences.keys() {
            if let Some(room) = data.room(name) {
                data.placed.insert((room.start, name), room.end);
            }
        }
        let mut cells = mapping.cells.iter();
        for (address, values) in program.header.data() {
            for (written, &(place, value, _)) in values.iter().zip(&mut cells) {
                let datum = Datum { place, value, written, address };
                data.all.push(datum);
                if let Some(name) = data.sequence_of(place) {
                    data.by_name.entry(name).or_default().push(datum);
                }
            }
        }
        data
    }

    /// The addresses of a placed array.
    fn room(&self, name: Name) -> Option<Range<u64>> {
        let sequence = self.mapping.sequences.get(&name)?;
        let cells = match sequence.extent {
            Extent::Cells(cells) => cells,
            Extent::Growing => limits::CELLS as u64,
        };
        sequence.place.map(|place| place as u64..place as u64 + cells)
    }

    fn sequence_of(&self, place: Place) -> Option<Name> {
        let last = Name(u32::MAX);
        place.sequence.or_else(|| {
            let (&(_, name), &end) = self.placed.range(..=(place.offset, last)).next_back()?;
            (place.offset < end).then_some(name)
        })
    }

    fn text(&self, name: Name) -> &str {
        &self.mapping.symbols.names[name]
    }

    /// `line` is where the assumption stands.
    fn check(&mut self, assumption: &Assumption, line: Span) -> Checked {
        match assumption {
            // Other data are refused where they are given.
            Assumption::FinalData => Ok(()),
            Assumption::Shapes(arrays) => {
                arrays.iter().try_for_each(|array| self.check_shape(array, line))
            }
            Assumption::Places(places) => {
                places.iter().try_for_each(|(name, place)| self.check_place(*name, place, line))
            }
            Assumption::Part { name, lowest, highest } => {
                let lowest = self.mapping.whole_in(lowest, 0..=62, "the lowest bit")? as u32;
                let highest = self.mapping.whole_in(highest, 0..=62, "the highest bit")? as u32;
                let is_kept = self.mapping.parts.get(name) == Some(&(lowest..=highest));
                self.require(is_kept, *name, "is made of other bits", line)
            }
            Assumption::Constant { name, value } => {
                let is_kept = self.mapping.evaluate(value)? == self.mapping.meaning(*name);
                self.require(is_kept, *name, "has another value", line)
            }
            Assumption::Length { name, length } => self.check_length(*name, length, line),
            Assumption::Property(Property::Apart, cells) => self.check_apart(cells),
            Assumption::Property(Property::Whole, cells) => {
                for name in cells.iter().filter_map(|each| each.name()) {
                    if !self.mapping.symbols.is_exact(self.mapping.meaning(name)) {
                        let span = self.declaration_of(name).unwrap_or(line);
                        return Err(breach(span, format!("`{}` is whole", self.text(name))));
                    }
                }
                self.check_cells(
                    cells,
                    |datum| !self.mapping.symbols.is_exact(datum.value),
                    "holds a whole number, and not",
                )
            }
            Assumption::Property(Property::Nameless, cells) => self.check_cells(
                cells,
                |datum| !self.names_in(datum).is_empty(),
                "holds no name, such as",
            ),
            Assumption::Never(cells, values) => {
                let values = Values::of(values);
                let is_listed = |datum: &Datum| self.held(datum).any(|held| values.contains(held));
                self.check_cells(cells, is_listed, "does not hold")
            }
            Assumption::Only(cells, values) => {
                let values = Values::of(values);
                let is_other = |datum: &Datum| self.held(datum).any(|held| !values.contains(held));
                self.check_cells(cells, is_other, "does not hold")
            }
        }
    }

    fn require(&self, is_kept: bool, name: Name, otherwise: &str, line: Span) -> Checked {
        if is_kept {
            return Ok(());
        }
        let message = format!("in this translation `{}` {otherwise}", self.text(name));
        Err(Diagnostic::error(self.declaration_of(name).unwrap_or(line), message))
    }

    fn declaration_of(&self, subject: Name) -> Option<Span> {
        let mut declarations = self.program.header.declarations.iter();
        let found = declarations.find(|declaration| match declaration.kind {
            DeclarationKind::Constant { name, .. }
            | DeclarationKind::Part { name, .. }
            | DeclarationKind::Array(Array { name, .. }) => name == subject,
            _ => false,
        });
        found.map(|declaration| declaration.span)
    }

    fn check_shape(&mut self, array: &Array, line: Span) -> Checked {
        let Bounds::Indexed { ranges, layout } = &array.bounds else { return Ok(()) };
        let assumed = self.mapping.shape(ranges, layout, line).ok();
        let actual = self.mapping.shape_of(array.name, line).ok();
        let is_kept = assumed.zip(actual).is_some_and(|(one, other)| one.has_offsets_of(other));
        self.require(is_kept, array.name, "has another shape", line)
    }

    fn check_place(&mut self, name: Name, place: &Expr, line: Span) -> Checked {
        let place = self.mapping.whole_in(place, 0..=i64::MAX, "an address")?;
        let is_kept = self.room(name).is_some_and(|room| room.start == place as u64);
        self.require(is_kept, name, &format!("lies at {place}"), line)
    }

    fn check_length(&mut self, name: Name, length: &Expr, line: Span) -> Checked {
        let length = self.mapping.whole_in(length, 0..=i64::MAX, "a length")? as usize;
        let in_sequence = self.by_name.get(&name).into_iter().flatten();
        let listed: Vec<_> = in_sequence.filter(|it| it.address.as_name() == Some(name)).collect();
        if listed.len() == length {
            return Ok(());
        }
        let span = listed.last().map_or(line, |last| last.written.span);
        Err(breach(span, format!("`{}` has {length} values", self.text(name))))
    }

    fn check_apart(&self, cells: &[Cells]) -> Checked {
        let names: FxHashSet<_> = cells.iter().filter_map(|each| each.name()).collect();
        let shared = |name: Name, span| {
            breach(span, format!("the cells of `{}` are its own", self.text(name)))
        };
        let span_of = |name| self.mapping.sequences[&name].span;
        // Of the arrays so far, the one that reaches farthest, and the same among those named.
        let (mut any, mut named) = (None, None);
        for (&(start, name), &end) in &self.placed {
            let is_named = names.contains(&name);
            if let Some((reach, other)) = if is_named { any } else { named }
                && start < reach
            {
                let span = span_of(name).max(span_of(other));
                return Err(shared(if is_named { name } else { other }, span));
            }
            any = any.max(Some((end, name)));
            named = named.max(is_named.then_some((end, name)));
        }
        for datum in self.all.iter().filter(|datum| datum.place.sequence.is_none()) {
            let (home, mut meant) = (self.sequence_of(datum.place), None);
            datum.address.walk(&mut |part| {
                meant = meant.or(part.sequence().filter(|&name| self.room(name).is_some()));
            });
            let strays = [home, meant].into_iter().flatten().find(|name| names.contains(name));
            if let Some(name) = strays.filter(|_| home != meant) {
                return Err(shared(name, datum.written.span));
            }
        }
        let single: FxHashSet<_> = cells.iter().filter(|it| matches!(it, Cells::Head(_))).collect();
        for datum in &self.all {
            if let [name] = self.names_in(datum)[..]
                && single.contains(&Cells::Head(name))
                && datum.value != self.mapping.meaning(name)
            {
                return Err(breach(
                    datum.written.span,
                    format!("`{}` is one cell", self.text(name)),
                ));
            }
        }
        match self.newly_placed(&names) {
            Some(name) => Err(shared(name, span_of(name))),
            None => Ok(()),
        }
    }

    /// One of some arrays that the data have put where the formulas may reach it by a number.
    fn newly_placed(&self, names: &FxHashSet<Name>) -> Option<Name> {
        let mut names = names.clone();
        names.retain(|&name| self.room(name).is_some());
        for line in &self.program.header.assumptions {
            if let Assumption::Places(places) = &line.assumption {
                places.iter().for_each(|(name, _)| _ = names.remove(name));
            }
        }
        let first = names.iter().min().copied()?;
        if computes_concrete_addresses(self.program) {
            return Some(first);
        }
        let plain = self.all.iter().filter(|datum| self.names_in(datum).is_empty());
        let mut numbers: Vec<_> = plain.map(|datum| datum.value).collect();
        self.program.walk_expressions(&mut |part| {
            let constant = || self.mapping.constants.get(&part.as_name()?).copied();
            numbers.extend(part.as_number().or_else(constant).map(Value::from));
        });
        let places = numbers.into_iter().filter_map(Place::of);
        places.filter_map(|place| self.sequence_of(place)).find(|name| names.contains(name))
    }

    fn check_cells(
        &self,
        cells: &[Cells],
        breaks: impl Fn(&Datum) -> bool,
        assumed: &str,
    ) -> Checked {
        for &subject in cells {
            let candidates = match subject.name() {
                Some(name) => self.by_name.get(&name).map_or(&[][..], Vec::as_slice),
                None => &self.all,
            };
            let is_meant = |datum: &&Datum| match subject {
                Cells::Head(name) => Place::of(self.mapping.meaning(name)) == Some(datum.place),
                Cells::Concrete => {
                    datum.place.sequence.is_none()
                        && self.sequence_of(datum.place).is_none_or(|it| !self.apart.contains(&it))
                }
                Cells::Sequence(_) | Cells::All => true,
            };
            if let Some(datum) = candidates.iter().filter(is_meant).find(|datum| breaks(datum)) {
                let cell = self.show_cell(datum.place);
                let value = datum.written.as_name().map_or(datum.value, Value::from);
                let value = self.mapping.symbols.show(value);
                return Err(breach(datum.written.span, format!("`'{cell}` {assumed} `{value}`")));
            }
        }
        Ok(())
    }

    /// By its name, even where that stands for a number.
    fn show_cell(&self, place: Place) -> String {
        let sequence = self.sequence_of(place);
        let start = sequence.and_then(|name| self.room(name)).map_or(0, |room| room.start);
        Place { sequence, offset: place.offset - start }.show(&self.mapping.symbols)
    }

    fn names_in(&self, datum: &Datum) -> Vec<Name> {
        let mut names = self.mapping.symbols.names_in(datum.value);
        datum.written.walk(&mut |part| {
            let is_numbered = |name: &Name| self.apart.contains(name) && self.room(*name).is_some();
            names.extend(part.sequence().filter(is_numbered));
        });
        names
    }

    fn held(&self, datum: &Datum) -> impl Iterator<Item = Held> {
        let names = self.names_in(datum);
        let other = match datum.value {
            _ if !names.is_empty() => None,
            Value::Operation(operation) => Some(Held::Operation(operation)),
            Value::Empty | Value::Address { .. } => None,
            number => Some(number.as_whole().map_or(Held::Number, |it| Held::Range(it, it))),
        };
        names.into_iter().map(Held::Name).chain(other)
    }
}

/// The right side of an assumption, for many questions.
struct Values {
    listed: FxHashSet<Held>,
    ranges: Vec<(i64, i64)>,
}

impl Values {
    fn of(values: &[Held]) -> Self {
        let range = |held: &Held| match *held {
            Held::Range(first, last) => Some((first, last)),
            _ => None,
        };
        let ranges = values.iter().filter_map(range).collect();
        Self { listed: values.iter().copied().collect(), ranges }
    }

    fn contains(&self, held: Held) -> bool {
        let Held::Range(number, _) = held else { return self.listed.contains(&held) };
        self.listed.contains(&Held::Number)
            || self.ranges.iter().any(|&(first, last)| (first..=last).contains(&number))
    }
}

fn breach(span: Span, assumed: String) -> Diagnostic {
    Diagnostic::error(span, format!("this translation assumes that {assumed}"))
}
