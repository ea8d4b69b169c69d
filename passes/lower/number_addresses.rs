//! Gives every cell and sequence a concrete address, and puts the numbers in the formulas.
//! ```text --to free --level concrete
//! array v(2)   │ Пч '(100 ⊕ '103)
//! Пч '(v ⊕ 'i) │
//! ```
//! This is the step to the level of concrete addresses (Yushchenko, chapter III §1). Sizes are then
//! fixed, so the constants are folded and leave the header. Labels, mere symbols, the devices and
//! the accumulator keep their names.

use std::collections::BTreeSet;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::address::program::{
    Array, Bounds, DeclarationKind, Expr, ExprKind, Extent, Label, Mapping, Name, NamesAsValues,
    Number, Operator, Program, Style, Value, computes_concrete_addresses,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::passes::analysis::{Confusion, confusion};
use crate::passes::{self, Optimisation, Pass, Run, Subject};

pub const PASS: Pass = Pass {
    name: "number-addresses",
    summary: "gives every cell a concrete address",
    removes: &[],
    run: Run::Plain(number_addresses),
};

/// The room for a sequence that grows, which is more than a run can fill.
const GROWING: i64 = 100_000_000;

/// Numbers from here up leave all the room that is needed below them.
const VAST: i64 = 10_i64.pow(15);

/// The distance between sequences whose addresses are compared with each other.
const APART: i64 = 10_i64.pow(12);

fn number_addresses(program: &mut Program) -> Result<(), Diagnostic> {
    let mapping = Mapping::of_valid(program)?;
    let shadowed = program.bound_names();
    let addresses = addresses(program, &mapping, &shadowed);
    let mut numbers = place(program, &mapping, addresses)?;
    numbers.extend(&mapping.constants);
    numbers.retain(|name, _| !shadowed.contains(name));

    let number = |part: &mut Expr, numbers: &FxHashMap<Name, Number>| {
        if let Some(&number) = part.as_name().and_then(|name| numbers.get(&name)) {
            part.kind = ExprKind::Number(number);
        }
    };
    program.rewrite_parts(&mut |part| number(part, &numbers));
    for declaration in &mut program.header.declarations {
        if !matches!(declaration.kind, DeclarationKind::Result(_)) {
            declaration.kind.expressions_mut(&mut |figure| {
                figure.rewrite(&mut |part| number(part, &mapping.constants))
            });
        }
    }
    // A constant stays if a `→` hides it in places, or if a result is named by it.
    let mut in_results = NamesAsValues::default();
    for address in program.header.results() {
        in_results.add(address);
    }
    let is_needed = |name: &Name| shadowed.contains(name) || in_results.names.contains(name);
    program
        .header
        .retain(|kind| !matches!(kind, DeclarationKind::Constant { name, .. } if !is_needed(name)));
    Ok(())
}

/// The names that the text plainly uses as addresses.
fn addresses(program: &Program, mapping: &Mapping, shadowed: &FxHashSet<Name>) -> BTreeSet<Name> {
    fn base(address: &Expr, found: &mut impl FnMut(Name)) {
        match &address.kind {
            ExprKind::Name(name) => found(*name),
            ExprKind::Part { address, .. } => base(address, found),
            ExprKind::Binary {
                operator: Operator::Add | Operator::Subtract, left, right, ..
            } => {
                base(left, found);
                base(right, found);
            }
            _ => {}
        }
    }
    let mut names: BTreeSet<_> = mapping.sequences.keys().copied().collect();
    names.extend(mapping.cells.iter().filter_map(|(place, ..)| place.sequence));
    names.extend(mapping.results.iter().filter_map(|row| row.origin.sequence));
    let mut found = |name| {
        if !shadowed.contains(&name) {
            names.insert(name);
        }
    };
    program.walk_formulas(&mut |formula| {
        formula.visit_addresses(&mut |address| base(address, &mut found));
    });
    let accumulator = program.header.accumulator();
    names.retain(|&name| {
        name.device().is_none()
            && !mapping.constants.contains_key(&name)
            && program.names.is_one_word(name)
            && Some(name) != accumulator
    });
    names
}

/// Places the names in the header, and returns the address of each.
fn place(
    program: &mut Program,
    mapping: &Mapping,
    names: BTreeSet<Name>,
) -> Result<FxHashMap<Name, Number>, Diagnostic> {
    let (data, lines) = (NamesAsValues::in_data(program), NamesAsValues::in_lines(program));
    let mut escaping: BTreeSet<_> = data.names.iter().chain(&lines.names).copied().collect();
    escaping.extend(
        mapping.cells.iter().filter_map(|(place, ..)| place.sequence.filter(|_| place.offset > 0)),
    );
    let mut allocator = Allocator::of(program, mapping, !escaping.is_empty())?;
    let mut numbers = FxHashMap::default();
    let mut places = FxHashMap::default();
    for name in names {
        let sequence = mapping.sequences.get(&name);
        if let Some(address) = sequence.and_then(|sequence| sequence.place) {
            numbers.insert(name, Number::Whole(address));
            continue;
        }
        // `∘` joins the texts of names, which a number would change.
        if (data.composes || lines.composes) && sequence.is_none() && escaping.contains(&name) {
            continue;
        }
        let unknown = if escaping.contains(&name) { Extent::Growing } else { Extent::Cells(1) };
        let extent = sequence.map_or(unknown, |sequence| sequence.extent);
        let address = allocator
            .allocate(extent, escaping.contains(&name))
            .ok_or_else(|| no_room(Span::NONE))?;
        let bounds = match extent {
            Extent::Cells(cells) => Bounds::Last(Expr::whole(cells as i64 - 1, Span::NONE)),
            Extent::Growing => Bounds::Growing,
        };
        numbers.insert(name, Number::Whole(address));
        places.insert(name, (address, bounds));
    }
    for declaration in &mut program.header.declarations {
        if let DeclarationKind::Array(array) = &mut declaration.kind
            && let Some((address, _)) = places.remove(&array.name)
        {
            array.place = Some(Expr::whole(address, Span::NONE));
        }
    }
    let mut undeclared: Vec<_> = places.into_iter().collect();
    undeclared.sort_by_key(|(_, (address, _))| *address);
    for (name, (address, bounds)) in undeclared {
        let place = Some(Expr::whole(address, Span::NONE));
        program.header.declare(DeclarationKind::Array(Array { name, bounds, place }), Span::NONE);
    }
    let promise = program.header.promise();
    program.header.set_promise(promise);
    Ok(numbers)
}

/// The addresses that are still to be given out.
struct Allocator {
    next: i64,
    /// The last that a sequence with a region of its own has got, and the length of a region.
    last_region: i64,
    region: i64,
    /// Present if each name that is a value gets a region, and lies at an odd place in it. No sum
    /// of names then equals another, as `a + c` does `b + b` where they are evenly spaced.
    scatter: Option<Rng>,
}

impl Allocator {
    fn of(program: &Program, mapping: &Mapping, any_escapes: bool) -> Result<Self, Diagnostic> {
        let confusion = if any_escapes { confusion_in(program)? } else { Confusion::None };
        let is_crowded = confusion > Confusion::None || computes_concrete_addresses(program);
        let first = first_free_address(program, mapping, is_crowded)?;
        // A program is much likelier to compute a round number than this one.
        let next = if confusion > Confusion::None { first + first / 7 } else { first };
        let (region, scatter) = match confusion {
            Confusion::BetweenSequences => (APART.max(first), Some(Rng::with_seed(0))),
            _ => (GROWING.max(first / 10), None),
        };
        let last_region = (next + limits::CELLS as i64) / region * region;
        Ok(Self { next, last_region, region, scatter })
    }

    fn allocate(&mut self, extent: Extent, escapes: bool) -> Option<i64> {
        let scatter = self.scatter.as_mut().filter(|_| escapes);
        if let (Extent::Cells(cells), None) = (extent, &scatter) {
            self.next += cells as i64;
            return Some(self.next - cells as i64);
        }
        self.last_region =
            self.last_region.checked_add(self.region).filter(|&last| last < 1 << 62)?;
        Some(self.last_region + scatter.map_or(0, |random| random.i64(0..self.region / 10)))
    }
}

/// The analysis needs plain lines, so it gets a lowered copy.
fn confusion_in(program: &Program) -> Result<Confusion, Diagnostic> {
    let mut plain = program.clone();
    plain.header.is_final = true;
    if matches!(program.header.style(), Style::Free | Style::Era) {
        let stages = passes::pipeline(Style::Restricted, &Optimisation::None.into());
        passes::run(&mut plain, &stages)?;
    }
    Ok(confusion(&Subject::new(&mut plain)))
}

/// A round number well above every number of the program, any of which may be an address or be
/// compared with one. Where that is possible, it lies far below the vast ones instead.
fn first_free_address(
    program: &Program,
    mapping: &Mapping,
    is_crowded: bool,
) -> Result<i64, Diagnostic> {
    let mut highest = (0, Span::NONE);
    // A run that counts through concrete addresses meets the limit on cells before it meets ours.
    let mut ordinary = if is_crowded { limits::CELLS as i64 } else { 1 };
    let mut see = |value: Value, span| {
        let whole = value.as_whole().unwrap_or(0);
        highest = highest.max((whole, span));
        ordinary = ordinary.max(if whole < VAST { whole } else { 0 });
    };
    program.walk_expressions(&mut |part| {
        if let Some(number) = part.as_number() {
            see(number.into(), part.span);
        }
    });
    for (_, mark) in program.marks() {
        if let Label::Number(number) = mark.label {
            see(Value::Whole(number), mark.span);
        }
    }
    for declaration in &program.header.declarations {
        if let DeclarationKind::Constant { name, .. } = &declaration.kind
            && let Some(&number) = mapping.constants.get(name)
        {
            see(number.into(), declaration.span);
        }
    }
    for &(place, value, span) in &mapping.cells {
        see(value, span);
        see(Value::Whole(place.offset as i64), span);
    }
    for sequence in mapping.sequences.values() {
        let cells = if let Extent::Cells(cells) = sequence.extent { cells as i64 } else { GROWING };
        see(Value::Whole(sequence.place.map_or(0, |place| place + cells)), sequence.span);
    }
    let above = |number: i64, end| 10_i64.checked_pow(number.ilog10() + 2).filter(|&n| n < end);
    let first = above(ordinary, VAST).or_else(|| above(highest.0, 1 << 60));
    first.ok_or_else(|| no_room(highest.1))
}

fn no_room(span: Span) -> Diagnostic {
    Diagnostic::error(span, "no concrete addresses are left above this number")
        .with_help("`--level conditional` keeps the names, and needs no room")
}
