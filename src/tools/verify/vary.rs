//! Makes other mappings of the same shape as a header's.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::data::{Data, Datum, Setting, named_labels, shown};
use crate::address::program::{
    DeclarationKind, Expr, ExprKind, Extent, Mapping, Name, Number, Place, Program, Value,
    work_names,
};

/// An array that grows by more cells than this keeps their zeros.
const MOST_ADDED: u64 = 1_000;

pub struct Variations<'a> {
    program: &'a Program,
    header: &'a Data,
    /// Groups of names that can stand for one another: labels, addresses and operations.
    groups: [Vec<String>; 3],
    /// The whole numbers in the formulas, near which a predicate may turn.
    landmarks: Vec<i64>,
    random: Rng,
}

impl<'a> Variations<'a> {
    pub fn new(program: &'a Program, header: &'a Data, seed: u64) -> Self {
        let (groups, random) = (groups(program), Rng::with_seed(seed));
        Self { program, header, groups, landmarks: Vec::new(), random }.with_landmarks_of(program)
    }

    pub fn with_landmarks_of(mut self, program: &Program) -> Self {
        program.walk_expressions(&mut |part| {
            if let Some(Number::Whole(whole)) = part.as_number() {
                self.landmarks.push(whole);
            }
        });
        self.landmarks.sort_unstable();
        self.landmarks.dedup();
        self
    }

    /// Some mappings change few values, so that lengths and links among them stay right.
    pub fn draw(&mut self) -> Data {
        let share = [0.15, 0.5, 1.0][self.random.usize(..3)];
        let mut data = self.header.clone();
        for setting in data.settings.iter_mut().filter(|setting| !setting.is_constant()) {
            for value in &mut setting.values {
                if self.random.f64_inclusive() <= share {
                    *value = self.like(value);
                }
            }
        }
        let resized = (self.random.u8(..3) == 0).then(|| self.with_other_constants(data.clone()));
        resized.flatten().unwrap_or(data)
    }

    fn with_other_constants(&mut self, mut data: Data) -> Option<Data> {
        let constants = data.settings.iter_mut().filter(|setting| setting.is_constant());
        let mut values: Vec<_> = constants.flat_map(|setting| &mut setting.values).collect();
        let surely = self.random.choice(0..values.len())?;
        for (index, value) in values.iter_mut().enumerate() {
            if index == surely || self.random.u8(..3) == 0 {
                **value = self.like(value);
            }
        }
        let (mut data, after) = data.fitted(self.program)?;
        let before = Mapping::of(self.program).ok()?;
        let added =
            after.sequences.keys().filter_map(|&name| self.new_cells(name, &before, &after));
        data.settings.extend(added);
        Some(data)
    }

    /// Fills the cells that an array has gained, like the last that the header fills.
    fn new_cells(&mut self, name: Name, before: &Mapping, after: &Mapping) -> Option<Setting> {
        let cells = |mapping: &Mapping| match mapping.sequences.get(&name)?.extent {
            Extent::Cells(cells) => Some(cells),
            Extent::Growing => None,
        };
        let (old, new) = (cells(before)?, cells(after)?);
        let last = Place { sequence: Some(name), offset: old - 1 };
        let model = match before.cells.iter().rfind(|(place, ..)| *place == last)?.1 {
            Value::Whole(whole) => Datum::Whole(whole),
            Value::Real(real) => Datum::Real(real),
            _ => return None,
        };
        (old + 1..=old + MOST_ADDED).contains(&new).then(|| Setting {
            subject: format!("'({} ⊕ {old})", &self.program.names[name]),
            values: (old..new).map(|_| self.like(&model)).collect(),
        })
    }

    /// Another value of the same kind: near it, small, or at an edge.
    fn like(&mut self, value: &Datum) -> Datum {
        let random = &mut self.random;
        match *value {
            Datum::Whole(whole) => Datum::Whole(match random.u8(..22) {
                0..3 => random.i64(0..=1),
                3..7 => whole.saturating_add([-2, -1, 1, 2][random.usize(..4)]),
                7..10 => random.i64(whole.min(0)..=whole.max(0)),
                10..13 => random.i64(1..=9),
                13 => random.i64(-9..=-1),
                14 => whole.saturating_neg(),
                15..17 => random.i64(-20..=60),
                17..21 => {
                    let landmark = random.choice(&self.landmarks).unwrap_or(&whole);
                    landmark.saturating_add([-1, 0, 0, 1][random.usize(..4)])
                }
                _ => [-1, 16, 100, 255, 1_000, -1_000][random.usize(..6)],
            }),
            Datum::Real(real) => Datum::Real(match random.u8(..8) {
                0 => [0.0, 1.0, -1.0, 0.5, 0.001, 100.0][random.usize(..6)],
                1 => -real,
                2 => real / 2.0,
                // Fractions stay fractions, for `--reals fixed`.
                _ if real.abs() < 1.0 => f64::from(random.i32(-99..=99)) / 100.0,
                3..6 => f64::from(random.i32(-99..=99)) / 10.0,
                _ => f64::from(random.i32(1..=80)) / 8.0,
            }),
            Datum::Text(ref text) => {
                let group = self.groups.iter().find(|group| group.contains(text));
                Datum::Text(group.and_then(|group| random.choice(group)).unwrap_or(text).clone())
            }
        }
    }
}

/// The labels, addresses and operations that the header holds. An address may also become that of
/// any cell that the program names, and a label any that it sends.
fn groups(program: &Program) -> [Vec<String>; 3] {
    let marks: BTreeSet<_> = named_labels(program).collect();
    let mut cells: BTreeSet<_> = program.header.filled_cells().into_iter().collect();
    cells.extend(program.header.arrays().map(|array| array.name));
    let (mut labels, mut addresses, mut operations) = (Vec::new(), Vec::new(), Vec::new());
    let is_label = |value: &Expr| value.as_name().is_some_and(|name| marks.contains(&name));
    program.walk_formulas(&mut |formula| {
        cells.extend(formula.cell_written());
        labels.extend(formula.as_send().map(|send| send.0).filter(|sent| is_label(sent)).cloned());
    });
    let (variable, ours) = (program.variable_names(), work_names(program));
    let accumulator = program.header.accumulator();
    cells.retain(|name| {
        name.device().is_none()
            && !variable.contains(name)
            && !ours.contains(name)
            && !program.names.is_invented(*name)
            && Some(*name) != accumulator
    });
    for kind in program.header.kinds() {
        let DeclarationKind::Contents { values, .. } = kind else { continue };
        for value in values {
            if is_label(value) {
                labels.push(value.clone());
            } else if value.any(|part| part.as_name().is_some_and(|name| cells.contains(&name))) {
                addresses.push(value.clone());
            } else if matches!(value.kind, ExprKind::Operation(_)) {
                operations.push(value.clone());
            }
        }
    }
    // The header's own addresses are the likeliest to be of use.
    let own = addresses.clone();
    addresses.extend(own.iter().cycle().take(2 * cells.len()).cloned());
    addresses.extend(cells.iter().map(|&name| Expr::name(name, Default::default())));
    let show = |value: &Expr| shown(value, program);
    [labels, addresses, operations].map(|group| group.iter().map(show).collect())
}
