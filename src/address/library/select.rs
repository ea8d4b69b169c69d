//! Finds the blocks and the declarations that a program needs, and whose each shared name is.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::unit::{MAIN, Unit, has_computed_target};
use crate::address::program::{
    DeclarationKind, Expr, ExprKind, Label, Name, NamesAsValues, unknown_label,
};
use crate::base::diagnostics::{Diagnostic, Span};

/// A name or a label of one unit.
pub type Symbol = (usize, Label);

#[derive(Default)]
pub struct Selection {
    /// By unit and position, as are the declarations.
    blocks: BTreeSet<(usize, usize)>,
    declarations: BTreeSet<(usize, usize)>,
    /// For each symbol that a unit takes from a library, the library's own.
    pub links: FxHashMap<Symbol, Symbol>,
    /// The units in which a run computes where to go.
    pub computing: FxHashSet<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Need {
    Block(usize),
    Declaration(usize),
    /// The line with this label.
    Line(Label),
    /// The line with this label, if there is one and a run may go to it by value.
    Value(Name),
    /// What the header says of a name.
    Name(Name),
}

impl Selection {
    pub fn of(units: &[Unit]) -> Result<Self, Vec<Diagnostic>> {
        let mut search = Search {
            units,
            subjects: units.iter().map(subjects).collect(),
            constants: units.iter().map(|unit| unit.program.header.constants()).collect(),
            ..Search::default()
        };
        let main = &units[MAIN];
        (0..main.blocks.len()).for_each(|at| search.need(MAIN, Need::Block(at)));
        (0..main.declarations().len()).for_each(|at| search.need(MAIN, Need::Declaration(at)));
        search.finish();
        if search.errors.is_empty() { Ok(search.selection) } else { Err(search.errors) }
    }

    pub fn blocks(&self, unit: usize) -> impl Iterator<Item = usize> {
        self.blocks.range((unit, 0)..(unit + 1, 0)).map(|&(_, at)| at)
    }

    pub fn declarations(&self, unit: usize) -> impl Iterator<Item = usize> {
        self.declarations.range((unit, 0)..(unit + 1, 0)).map(|&(_, at)| at)
    }
}

/// The declarations of each name. Those under `None` concern concrete addresses.
type Subjects = FxHashMap<Option<Name>, Vec<usize>>;

#[derive(Default)]
struct Search<'a> {
    units: &'a [Unit],
    subjects: Vec<Subjects>,
    constants: Vec<FxHashSet<Name>>,
    selection: Selection,
    seen: FxHashSet<(usize, Need)>,
    waiting: Vec<(usize, Need)>,
    /// Values that may be labels of a library, which matters once any target is computed.
    dormant: Vec<Symbol>,
    errors: Vec<Diagnostic>,
}

impl Search<'_> {
    fn need(&mut self, unit: usize, need: Need) {
        if self.seen.insert((unit, need)) {
            self.waiting.push((unit, need));
        }
    }

    fn finish(&mut self) {
        while let Some((unit, need)) = self.waiting.pop() {
            match need {
                Need::Block(at) => self.block(unit, at),
                Need::Declaration(at) => self.declaration(unit, at),
                Need::Line(label) => self.line(unit, label),
                Need::Value(name) => self.value(unit, name),
                Need::Name(name) => self.name(unit, name),
            }
            if !self.selection.computing.is_empty() {
                for (unit, label) in std::mem::take(&mut self.dormant) {
                    self.need(unit, Need::Line(label));
                }
            }
        }
    }

    fn block(&mut self, index: usize, at: usize) {
        let unit = &self.units[index];
        let block = &unit.blocks[at];
        if self.selection.blocks(index).next().is_none() {
            self.declare(index, None);
        }
        self.selection.blocks.insert((index, at));
        block.neighbours.iter().cloned().flatten().for_each(|at| self.need(index, Need::Block(at)));
        let mut values = NamesAsValues::default();
        for formula in unit.program.lines[block.lines.clone()].iter().flat_map(|l| &l.formulas) {
            formula.walk(&mut |formula| {
                formula.labels(&mut |label| self.target(index, label, formula.span));
                formula.expressions(&mut |expression, _| self.names_in(index, expression));
                values.add_formula(formula);
                if has_computed_target(formula) {
                    self.computed_target(index);
                }
            });
        }
        self.values(index, values);
    }

    /// A label that a library lacks is reported here, while it still has its own name.
    fn target(&mut self, index: usize, label: Label, at: Span) {
        let unit = &self.units[index];
        let offers = |&library: &usize| {
            let library = &self.units[library];
            library.counterpart(label, unit).is_some_and(|own| library.entries.contains(&own))
        };
        if index != MAIN && !unit.marked.contains_key(&label) && !unit.imports.keys().any(offers) {
            self.errors.push(unknown_label(&unit.program, label, at));
        }
        self.need(index, Need::Line(label));
    }

    /// Numbers and compound labels can be computed without ever being written.
    fn computed_target(&mut self, index: usize) {
        if !self.selection.computing.insert(index) {
            return;
        }
        let program = &self.units[index].program;
        for (_, mark) in program.marks() {
            if !matches!(mark.label, Label::Name(name) if !program.names[name].contains('∘')) {
                self.need(index, Need::Line(mark.label));
            }
        }
    }

    fn declaration(&mut self, index: usize, at: usize) {
        self.selection.declarations.insert((index, at));
        let mut kind = self.units[index].declarations()[at].kind.clone();
        kind.expressions_mut(&mut |expression| self.names_in(index, expression));
        if let DeclarationKind::Contents { values, .. } = &kind {
            let mut found = NamesAsValues::default();
            values.iter().for_each(|value| found.add(value));
            self.values(index, found);
        }
    }

    fn names_in(&mut self, unit: usize, expression: &Expr) {
        expression.walk(&mut |part| {
            own_name(part).into_iter().for_each(|name| self.need(unit, Need::Name(name)))
        });
    }

    fn values(&mut self, unit: usize, values: NamesAsValues) {
        values.names.into_iter().for_each(|name| self.need(unit, Need::Value(name)));
    }

    fn value(&mut self, index: usize, name: Name) {
        let (unit, label) = (&self.units[index], Label::Name(name));
        if unit.marked.contains_key(&label) || !unit.program.names.is_one_word(name) {
            self.need(index, Need::Line(label));
        } else if !self.constants[index].contains(&name) {
            self.dormant.push((index, label));
        }
    }

    /// A file's own label comes before any of a library's.
    fn line(&mut self, index: usize, label: Label) {
        if let Some(blocks) = self.units[index].marked.get(&label) {
            blocks.iter().for_each(|&at| self.need(index, Need::Block(at)));
        } else if let Some((library, label)) =
            self.import((index, label), |library, label| library.entries.contains(&label))
        {
            self.need(library, Need::Line(label));
        }
    }

    fn name(&mut self, index: usize, name: Name) {
        self.declare(index, Some(name));
        let unit = &self.units[index];
        let is_own = self.constants[index].contains(&name)
            || (index != MAIN && unit.results.contains(&name));
        let main = &self.units[MAIN];
        let shares = |library: &Unit, label| {
            !std::ptr::eq(library, main)
                && matches!(label, Label::Name(name) if library.results.contains(&name))
        };
        if !is_own
            && let Some((library, Label::Name(name))) =
                self.import((index, Label::Name(name)), shares)
        {
            self.need(library, Need::Name(name));
        }
    }

    fn declare(&mut self, unit: usize, subject: Option<Name>) {
        for at in self.subjects[unit].remove(&subject).unwrap_or_default() {
            self.need(unit, Need::Declaration(at));
        }
    }

    /// Links a symbol to the one library of its file that offers it.
    fn import(&mut self, symbol: Symbol, offers: impl Fn(&Unit, Label) -> bool) -> Option<Symbol> {
        let (units, (index, label)) = (self.units, symbol);
        let mut found = units[index].imports.iter().filter_map(|(&library, &at)| {
            let own = units[library].counterpart(label, &units[index])?;
            offers(&units[library], own).then_some(((library, own), at))
        });
        let (home, first) = found.next()?;
        if let Some((_, second)) = found.next() {
            self.errors.push(offered_twice(
                &label.text(&units[index].program.names),
                first,
                second,
            ));
        }
        self.selection.links.insert(symbol, home);
        Some(home)
    }
}

fn offered_twice(name: &str, first: Span, second: Span) -> Diagnostic {
    Diagnostic::error(second, format!("two libraries have `{name}`"))
        .with_related(first, "the other one")
        .with_help("rename it in one of them")
}

fn subjects(unit: &Unit) -> Subjects {
    let constants = unit.program.header.constants();
    let mut subjects = Subjects::default();
    for (at, declaration) in unit.declarations().iter().enumerate() {
        let subject = match &declaration.kind {
            DeclarationKind::Constant { name, .. } | DeclarationKind::Part { name, .. } => {
                Some(*name)
            }
            DeclarationKind::Array(array) => array.place.is_none().then_some(array.name),
            DeclarationKind::Contents { address, .. } => {
                let mut sequence = None;
                address.walk(&mut |part| {
                    sequence = sequence.or(own_name(part).filter(|name| !constants.contains(name)));
                });
                sequence
            }
            _ => continue,
        };
        subjects.entry(subject).or_default().push(at);
    }
    subjects
}

/// The name that an expression itself holds, apart from those in its operands.
fn own_name(expression: &Expr) -> Option<Name> {
    match expression.kind {
        ExprKind::Name(name)
        | ExprKind::Element { array: name, .. }
        | ExprKind::Part { part: name, .. } => Some(name),
        _ => None,
    }
}
