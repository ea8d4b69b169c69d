//! One file as the linker sees it: blocks of lines, and what each of them needs.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::address::program::{
    Declaration, DeclarationKind, Formula, FormulaKind, Item, Label, Name, Number, Outline,
    Program, Target, arity, no_such_line,
};
use crate::base::diagnostics::{Diagnostic, Span};

/// The program itself is the first unit.
pub const MAIN: usize = 0;

pub struct Unit {
    pub program: Program,
    pub blocks: Vec<Block>,
    /// The blocks that each label marks. More than one is an error, which validation reports.
    pub marked: FxHashMap<Label, Vec<usize>>,
    /// The labels that other files may call.
    pub entries: FxHashSet<Label>,
    /// The cells that other files may use.
    pub results: FxHashSet<Name>,
    /// The units that this one uses, each with the place where it says so.
    pub imports: BTreeMap<usize, Span>,
}

/// The lines from one subprogram's label down to the next.
#[derive(Default)]
pub struct Block {
    pub lines: Range<usize>,
    /// The blocks that it runs into, or whose lines it counts or copies.
    pub neighbours: Vec<Range<usize>>,
    pub runs_off_the_end: bool,
}

impl Unit {
    pub fn new(program: Program) -> Result<Self, Vec<Diagnostic>> {
        let outline = Outline::of(&program)?;
        let entries = entries(&outline);
        let mut blocks: Vec<Block> = Vec::new();
        let mut marked: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (index, line) in program.lines.iter().enumerate() {
            if index == 0 || line.labels.iter().any(|mark| entries.contains(&mark.label)) {
                blocks.push(Block { lines: index..index, ..Block::default() });
            }
            let last = blocks.len() - 1;
            blocks[last].lines.end += 1;
            line.labels.iter().for_each(|mark| marked.entry(mark.label).or_default().push(last));
        }
        connect(&mut blocks, &outline)?;
        let results = program.header.kinds().filter_map(|kind| match kind {
            DeclarationKind::Result(address) => address.as_name(),
            _ => None,
        });
        let results = results.collect();
        Ok(Self { program, blocks, marked, entries, results, imports: BTreeMap::new() })
    }

    pub fn declarations(&self) -> &[Declaration] {
        &self.program.header.declarations
    }

    /// For each item of a `use` line, the library, whether it is a file, and the item's place.
    pub fn uses(&self) -> Vec<(String, bool, Span)> {
        let used = |declaration: &Declaration| match &declaration.kind {
            DeclarationKind::Use { library, is_file } => {
                Some((library.clone(), *is_file, declaration.span))
            }
            _ => None,
        };
        self.declarations().iter().filter_map(used).collect()
    }

    /// The label that is spelled here as `label` is in another unit.
    pub fn counterpart(&self, label: Label, other: &Self) -> Option<Label> {
        match label {
            Label::Name(name) => {
                self.program.names.find(&other.program.names[name]).map(Label::Name)
            }
            Label::Number(_) => Some(label),
        }
    }
}

/// A label starts a subprogram if its line takes arguments, or if the file only ever calls it.
fn entries(outline: &Outline) -> FxHashSet<Label> {
    let mut inner = FxHashSet::default();
    outline.program.walk_formulas(&mut |formula| {
        if !matches!(formula.kind, FormulaKind::Call { .. }) {
            formula.labels(&mut |label| inner.extend([label]));
        }
    });
    let labels =
        outline.items.iter().enumerate().filter_map(|(at, item)| Some((at, item.label()?)));
    let is_entry = |&(at, label): &_| !inner.contains(&label) || arity(outline.prologue(at).1) > 0;
    labels.filter(is_entry).map(|(_, label)| label).collect()
}

/// Finds the ways between blocks that no label shows.
fn connect(blocks: &mut [Block], outline: &Outline) -> Result<(), Diagnostic> {
    let end = outline.program.lines.len();
    for (item, kind) in outline.items.iter().enumerate() {
        let line = outline.line_of(item);
        let mut stretches = Vec::new();
        outline.successors(item, &mut |next| {
            if next != outline.computed() {
                stretches.push(Ok([outline.line_of(next); 2]));
            }
        });
        if let Item::Formula(formula) = kind {
            formula.walk(&mut |formula| stretches.extend(stretch(formula, line, outline)));
        }
        let block_of = |blocks: &[Block], line| blocks.partition_point(|b| b.lines.end <= line);
        let own = block_of(blocks, line);
        for stretch in stretches {
            let [first, last] = stretch?;
            let reached = block_of(blocks, first)..blocks.len().min(block_of(blocks, last) + 1);
            blocks[own].runs_off_the_end |= last == end;
            if reached != (own..own + 1) {
                blocks[own].neighbours.push(reached);
            }
        }
    }
    Ok(())
}

/// The first and the last of the lines that must stay together for a formula to keep its meaning.
fn stretch(
    formula: &Formula,
    line: usize,
    outline: &Outline,
) -> Option<Result<[usize; 2], Diagnostic>> {
    let between = |one: usize, other: usize| [one.min(other), one.max(other)];
    Some(match &formula.kind {
        FormulaKind::Relative(distance) => match distance.as_number() {
            Some(Number::Whole(distance)) => outline
                .relative_line(line, distance)
                .map(|target| between(line, target))
                .ok_or_else(|| no_such_line(&distance.to_string(), formula.span)),
            _ => Ok([0, outline.program.lines.len()]),
        },
        FormulaKind::Replace(replace) => {
            let line_of = |label| outline.position(label).map(|item| outline.line_of(item));
            let (first, end) = replace.scope?;
            Ok(between(line_of(first)?, line_of(end)?))
        }
        _ => return None,
    })
}

pub fn has_computed_target(formula: &Formula) -> bool {
    matches!(
        formula.kind,
        FormulaKind::Jump(Target::Computed(_))
            | FormulaKind::Call { callee: Target::Computed(_), .. }
    )
}
