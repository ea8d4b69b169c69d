//! Restates a library's lines in the program's names, so that what is private stays apart.

use rustc_hash::{FxHashMap, FxHashSet};

use super::select::{Selection, Symbol};
use super::unit::{MAIN, Unit};
use crate::address::program::{Bounds, Comments, Declaration, Label, Line, Name, Names};

pub struct Renaming<'a> {
    units: &'a [Unit],
    selection: &'a Selection,
    names: &'a mut Names,
    given: FxHashMap<Symbol, Label>,
    /// The names of indexed arrays in any unit, after which `_` starts an index.
    indexed: FxHashSet<&'a str>,
}

impl<'a> Renaming<'a> {
    /// `names` are the program's, and what it takes from a library keeps the name that it has there.
    pub fn new(units: &'a [Unit], selection: &'a Selection, names: &'a mut Names) -> Self {
        let taken = selection.links.iter().filter(|((unit, _), _)| *unit == MAIN);
        let given = taken.map(|(&(_, label), &home)| (home, label)).collect();
        let indexed = units.iter().flat_map(|Unit { program, .. }| {
            let arrays = program.header.arrays();
            let indexed = arrays.filter(|array| matches!(array.bounds, Bounds::Indexed { .. }));
            indexed.map(|array| &program.names[array.name])
        });
        Self { units, selection, names, given, indexed: indexed.collect() }
    }

    pub fn declaration(&mut self, unit: usize, declaration: &Declaration) -> Declaration {
        let mut kind = declaration.kind.clone();
        kind.rename(&mut |label| self.label(unit, label));
        Declaration { kind, joined: false, comments: Comments::default(), span: declaration.span }
    }

    pub fn line(&mut self, unit: usize, line: &Line) -> Line {
        let mut line = line.clone();
        line.rename(&mut |label| self.label(unit, label));
        line
    }

    fn name(&mut self, unit: usize, name: Name) -> Name {
        match self.label(unit, Label::Name(name)) {
            Label::Name(renamed) => renamed,
            Label::Number(_) => unreachable!("a name is linked to a name, and renamed to one"),
        }
    }

    fn label(&mut self, unit: usize, label: Label) -> Label {
        let (unit, label) =
            self.selection.links.get(&(unit, label)).copied().unwrap_or((unit, label));
        if unit == MAIN || matches!(label, Label::Name(name) if name.device().is_some()) {
            return label;
        }
        if let Some(&given) = self.given.get(&(unit, label)) {
            return given;
        }
        let given = match label {
            Label::Name(name) => {
                Label::Name(self.private(unit, &self.units[unit].program.names[name]))
            }
            // A number that may be computed has to stay. If it clashes, validation says so.
            Label::Number(_) if self.selection.computing.contains(&unit) => label,
            Label::Number(_) => Label::Name(self.names.fresh("line")),
        };
        self.given.insert((unit, label), given);
        given
    }

    fn private(&mut self, unit: usize, text: &str) -> Name {
        // `a∘b` must be what a run gets by joining the new `a` and `b`.
        if text.contains('∘') {
            let parts: Vec<_> =
                text.split('∘').map(|part| self.part_of_label(unit, part)).collect();
            return self.names.intern(&parts.join("∘"));
        }
        let looks_indexed =
            text.match_indices('_').any(|(at, _)| self.indexed.contains(&text[..at]));
        match looks_indexed || self.indexed.contains(text) {
            true => self.names.fresh(&text.replace('_', "")),
            false => self.names.preferably(text),
        }
    }

    fn part_of_label(&mut self, unit: usize, part: &str) -> String {
        let name = match self.units[unit].program.names.find(part) {
            Some(name) => self.name(unit, name),
            None if part.starts_with(char::is_alphabetic) => self.names.preferably(part),
            None => return part.to_owned(),
        };
        self.names[name].to_owned()
    }
}
