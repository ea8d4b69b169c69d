//! Writes trees in postorder, a syllable to a line, with each declaration at the first mention.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::fold::STACK;
use super::memory::Memory;
use super::names::Identifiers;
use super::select::Selection;
use super::tree::{Draft, Id, Statement, Tree};
use crate::address::program::Names;
use crate::base::diagnostics::Span;
use crate::languages::simpoliz::legend::Legend;
use crate::languages::simpoliz::operation::Operation;
use crate::languages::simpoliz::profile::Profile;
use crate::languages::simpoliz::source::{Declaration, Kind};
use crate::passes::code::Representation;

pub struct Written {
    /// Up to `END`.
    pub code: String,
    /// The source of each of its lines.
    pub origins: Vec<Span>,
    pub legend: Legend,
}

pub fn write(
    Selection { draft, legend, routines }: Selection,
    memory: &Memory,
    names: &Names,
    profile: Profile,
) -> Written {
    let reserved = routines.iter().flat_map(|routine| routine.words());
    let mut writer = Writer {
        draft: &draft,
        memory,
        names,
        supply: Identifiers::new(profile, reserved),
        identifiers: BTreeMap::new(),
        declared: FxHashSet::default(),
        lines: Vec::new(),
        label: None,
        origin: Span::NONE,
    };
    for statement in &draft.statements {
        match statement {
            Statement::Mark(label) => writer.label = Some(writer.identifier(*label)),
            Statement::Do(tree, origin) => {
                writer.origin = *origin;
                writer.tree(tree, STACK);
            }
        }
    }
    writer.origin = Span::NONE;
    for instruction in routines.iter().flat_map(|routine| routine.instructions()) {
        let labelled = instruction.split_once(".. ");
        writer.label = labelled.map(|(label, _)| label.to_owned());
        writer.line(labelled.map_or(instruction, |(_, body)| body).to_owned());
    }
    writer.declare_the_rest(&legend);
    let legend = legend.map(|id| writer.identifier(id));
    writer.line("END".to_owned());
    let width = writer.lines.iter().map(|line| line.label.len()).max().unwrap_or(0);
    let show = |Line { label, body, .. }: &Line| format!("{label:width$}{body}\n");
    let origins = writer.lines.iter().map(|line| line.origin).collect();
    Written { code: writer.lines.iter().map(show).collect(), origins, legend }
}

struct Line {
    /// With its dots, or empty.
    label: String,
    body: String,
    origin: Span,
}

struct Writer<'a> {
    draft: &'a Draft,
    memory: &'a Memory,
    names: &'a Names,
    supply: Identifiers,
    /// A variable goes by the number of its cell.
    identifiers: BTreeMap<Id, String>,
    declared: FxHashSet<String>,
    lines: Vec<Line>,
    /// For the next line.
    label: Option<String>,
    origin: Span,
}

impl Writer<'_> {
    fn line(&mut self, body: String) {
        let label = self.label.take().map(|label| label + "... ").unwrap_or_default();
        self.lines.push(Line { label, body, origin: self.origin });
    }

    fn operation(&mut self, operation: Operation) {
        self.line(operation.name().to_owned());
    }

    /// `room` is the free places on the stack, and is no less than the tree's depth.
    fn tree(&mut self, tree: &Tree, room: usize) {
        match *tree {
            Tree::Whole(i64::MIN) => {
                self.tree(&Tree::Whole(-i64::MAX).with(Operation::IMin, Tree::Whole(1)), 2);
            }
            Tree::Whole(whole) => {
                self.line(whole.abs().to_string());
                if whole < 0 {
                    self.operation(Operation::INeg);
                }
            }
            Tree::Value(id) | Tree::Address(id) => {
                let is_shared = matches!(id, Id::Sequence(n) if self.memory.arrays[n].is_shared);
                self.mention(id, matches!(tree, Tree::Address(_)), !is_shared);
            }
            Tree::Apply(operation, ref operands) => {
                if let [left, right] = &operands[..]
                    && right.depth() >= room
                {
                    self.tree(right, room);
                    self.tree(left, room - 1);
                    if !commutes(operation) {
                        self.operation(Operation::Transfer);
                    }
                } else {
                    operands.iter().zip(0..).for_each(|(one, below)| self.tree(one, room - below));
                }
                self.operation(operation);
            }
        }
    }

    fn mention(&mut self, id: Id, is_address: bool, may_declare: bool) {
        let identifier = self.identifier(id);
        let mut body = if is_address { format!("){identifier}(") } else { identifier.clone() };
        if may_declare
            && self.declared.insert(identifier)
            && let Some(declaration) = self.declaration(id)
        {
            body += &format!(" {declaration}");
        }
        self.line(body);
    }

    /// In syllables that never run: the shared arrays, in order, and what only the legend names.
    fn declare_the_rest(&mut self, legend: &Legend<Id>) {
        let failures = legend.failures.iter().map(|failure| failure.0);
        for id in legend
            .joined
            .iter()
            .copied()
            .chain(legend.rows.iter().map(|row| row.name))
            .chain(failures)
        {
            let identifier = self.identifier(id);
            if !self.declared.contains(&identifier) {
                self.mention(id, true, true);
            }
        }
    }

    fn declaration(&self, id: Id) -> Option<Declaration> {
        let (length, representation) = match id {
            Id::Variable(variable) => {
                (1, self.draft.cells[self.draft.variables[variable]].representation)
            }
            Id::Sequence(sequence) => {
                let array = &self.memory.arrays[sequence];
                (array.length as usize, array.representation)
            }
            Id::Label(_) | Id::Failure(_) | Id::Linked(_) => return None,
        };
        let kind = if representation == Representation::Whole { Kind::Integer } else { Kind::Real };
        Some(Declaration { length: (length != 1).then_some(length), kind })
    }

    fn identifier(&mut self, id: Id) -> String {
        let (key, name) = match id {
            Id::Linked(identifier) => return identifier.to_owned(),
            Id::Variable(variable) => {
                let cell = self.draft.variables[variable];
                (Id::Variable(cell), self.draft.cells[cell].name.as_str())
            }
            Id::Sequence(sequence) => {
                (id, self.memory.arrays[sequence].home.map_or("memory", |name| &self.names[name]))
            }
            Id::Label(label) => (id, self.draft.labels[label].as_str()),
            Id::Failure(_) => (id, "fail"),
        };
        self.identifiers.entry(key).or_insert_with(|| self.supply.fresh(name)).clone()
    }
}

fn commutes(operation: Operation) -> bool {
    use Operation::{Add, And, IEqual, IMul, INEqual, IPlus, Multiply, Or, REqual, RNEqual};
    matches!(
        operation,
        Add | Multiply | IPlus | IMul | REqual | RNEqual | IEqual | INEqual | And | Or
    )
}
