//! The header as it is written. [`super::Mapping`] is what it means.

use rustc_hash::FxHashSet;

use super::{Assumed, Assumption, Comments, Expr, Held, Name, Premise, Property, Style};
use crate::base::diagnostics::Span;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Header {
    pub declarations: Vec<Declaration>,
    pub assumptions: Vec<Assumed>,
    /// The passes may count on these very data, as on the way to a machine's image.
    pub is_final: bool,
    /// A translation may be given other data, and so records what it assumes of them. The header
    /// that we write for an ALGOL program takes none.
    pub takes_data: bool,
    /// What the analyses must not take for granted, while a pass is on trial.
    pub doubts: FxHashSet<Premise>,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub kind: DeclarationKind,
    /// Whether it shares a line with the one before it.
    pub joined: bool,
    pub comments: Comments,
    pub span: Span,
}

impl PartialEq for Declaration {
    fn eq(&self, other: &Self) -> bool {
        (&self.kind, self.joined, &self.comments) == (&other.kind, other.joined, &other.comments)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum DeclarationKind {
    /// `n = 3`.
    Constant {
        name: Name,
        value: Expr,
    },
    /// `'α = 3, 1.5`.
    Contents {
        address: Expr,
        values: Vec<Expr>,
    },
    Array(Array),
    /// `part I = 0..11`.
    Part {
        name: Name,
        lowest: Expr,
        highest: Expr,
    },
    /// One address of a `result` line.
    Result(Expr),
    Style(Promise),
    /// `use linear` or `use "file.adr"`, which linking removes.
    Use {
        library: String,
        is_file: bool,
    },
}

/// One item of an `array` line.
#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    pub name: Name,
    pub bounds: Bounds,
    /// The concrete address after `at`.
    pub place: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Bounds {
    /// `x(n)`: the offset of the last cell.
    Last(Expr),
    /// `s(*)`.
    Growing,
    /// `a(1..n, 1..m) by rows`.
    Indexed { ranges: Vec<(Expr, Expr)>, layout: Layout<Expr> },
}

/// The order in which an indexed array is stored (Yushchenko, chapter III §8).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout<Width> {
    Rows,
    Columns,
    UpperRows,
    UpperColumns,
    Band(Width),
}

/// A `style` line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Promise {
    pub style: Style,
    /// In a style with an accumulator, its name. The reader supplies `S` where none is written.
    pub accumulator: Option<Name>,
}

impl Array {
    pub fn expressions_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        let Self { bounds, place, .. } = self;
        match bounds {
            Bounds::Last(last) => visit(last),
            Bounds::Growing => {}
            Bounds::Indexed { ranges, layout } => {
                ranges.iter_mut().flat_map(|(first, last)| [first, last]).for_each(&mut *visit);
                if let Layout::Band(width) = layout {
                    visit(width);
                }
            }
        }
        place.iter_mut().for_each(visit);
    }
}

impl DeclarationKind {
    pub fn expressions_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        match self {
            Self::Constant { value: only, .. } | Self::Result(only) => visit(only),
            Self::Contents { address, values } => {
                std::iter::once(address).chain(values).for_each(visit)
            }
            Self::Part { lowest, highest, .. } => [lowest, highest].into_iter().for_each(visit),
            Self::Array(array) => array.expressions_mut(visit),
            Self::Style(_) | Self::Use { .. } => {}
        }
    }
}

impl Header {
    pub fn kinds(&self) -> impl Iterator<Item = &DeclarationKind> {
        self.declarations.iter().map(|declaration| &declaration.kind)
    }

    /// Adds a line at the end.
    pub fn declare(&mut self, kind: DeclarationKind, span: Span) {
        let comments = Comments::default();
        self.declarations.push(Declaration { kind, joined: false, comments, span });
    }

    /// Adds a `style assumes` line, or adds to one of its kind.
    pub fn assume(&mut self, assumption: Assumption) {
        let mut lines = self.assumptions.iter_mut();
        if self.takes_data && !lines.any(|line| line.assumption.absorb(&assumption)) {
            let comments = Comments::default();
            self.assumptions.push(Assumed { assumption, comments, span: Span::NONE });
        }
    }

    /// Drops the new lines that keep some names out of cells which hold no name at all.
    pub fn drop_implied_assumptions(&mut self) {
        let mut nameless = FxHashSet::default();
        for line in &self.assumptions {
            if let Assumption::Property(Property::Nameless, cells) = &line.assumption {
                nameless.extend(cells.iter().copied());
            }
        }
        self.assumptions.retain(|line| {
            let Assumption::Never(cells, values) = &line.assumption else { return true };
            line.span != Span::NONE
                || !cells.iter().all(|each| nameless.contains(each))
                || !values.iter().all(|each| matches!(each, Held::Name(_)))
        });
    }

    /// Whether it looks like the header of a translation.
    pub fn is_translated(&self) -> bool {
        !self.assumptions.is_empty() || self.style() != Style::Free
    }

    /// Adds `name = value`.
    pub fn define(&mut self, name: Name, value: Expr) {
        let span = value.span;
        self.declare(DeclarationKind::Constant { name, value }, span);
    }

    /// Adds `array name(bounds)`.
    pub fn reserve(&mut self, name: Name, bounds: Bounds, span: Span) {
        self.declare(DeclarationKind::Array(Array { name, bounds, place: None }), span);
    }

    /// Adds `'name = value`.
    pub fn fill(&mut self, name: Name, value: Expr) {
        self.fill_from(Expr::name(name, value.span), [value]);
    }

    /// Adds `'address = values`. Those that have no position get that of the address.
    pub fn fill_from(&mut self, address: Expr, values: impl IntoIterator<Item: Into<Expr>>) {
        let span = address.span;
        let place = |value: Expr| if value.span == Span::NONE { value.at(span) } else { value };
        let values = values.into_iter().map(|value| place(value.into())).collect();
        self.declare(DeclarationKind::Contents { address, values }, span);
    }

    /// Drops declarations, and passes the comments above each on to the next.
    pub fn retain(&mut self, mut keep: impl FnMut(&DeclarationKind) -> bool) {
        let mut above = Vec::new();
        let mut line_lost_its_head = false;
        self.declarations.retain_mut(|declaration| {
            above.append(&mut declaration.comments.above);
            let kept = keep(&declaration.kind);
            declaration.joined &= !line_lost_its_head;
            line_lost_its_head = !kept && !declaration.joined;
            if kept {
                declaration.comments.above = std::mem::take(&mut above);
            }
            kept
        });
    }

    /// The names that stand for numbers, which `--set` may change.
    pub fn constants(&self) -> FxHashSet<Name> {
        let constant = |kind: &DeclarationKind| match kind {
            DeclarationKind::Constant { name, .. } => Some(*name),
            _ => None,
        };
        self.kinds().filter_map(constant).collect()
    }

    /// The constants, and the arrays that `at` places: bare, each is a number.
    pub fn numbers(&self) -> FxHashSet<Name> {
        let placed = self.arrays().filter(|array| array.place.is_some());
        placed.map(|array| array.name).chain(self.constants()).collect()
    }

    /// The names in the addresses that the initial mapping fills.
    pub fn filled_cells(&self) -> FxHashSet<Name> {
        let mut cells = FxHashSet::default();
        for (address, _) in self.data() {
            address.walk(&mut |part| cells.extend(part.as_name()));
        }
        cells
    }

    pub fn arrays(&self) -> impl Iterator<Item = &Array> {
        self.kinds().filter_map(|kind| match kind {
            DeclarationKind::Array(array) => Some(array),
            _ => None,
        })
    }

    /// The address and the values of each line of the initial mapping.
    pub fn data(&self) -> impl Iterator<Item = (&Expr, &[Expr])> {
        self.kinds().filter_map(|kind| match kind {
            DeclarationKind::Contents { address, values } => Some((address, &values[..])),
            _ => None,
        })
    }

    pub fn results(&self) -> impl Iterator<Item = &Expr> {
        self.kinds().filter_map(|kind| match kind {
            DeclarationKind::Result(address) => Some(address),
            _ => None,
        })
    }

    pub fn uses_libraries(&self) -> bool {
        self.kinds().any(|kind| matches!(kind, DeclarationKind::Use { .. }))
    }

    pub fn promise(&self) -> Option<Promise> {
        self.kinds().find_map(|kind| match kind {
            DeclarationKind::Style(promise) => Some(*promise),
            _ => None,
        })
    }

    /// The style that is promised, or else the free one.
    pub fn style(&self) -> Style {
        self.promise().map_or(Style::Free, |promise| promise.style)
    }

    pub fn accumulator(&self) -> Option<Name> {
        self.promise()?.accumulator
    }

    pub fn set_promise(&mut self, promise: Option<Promise>) {
        self.retain(|kind| !matches!(kind, DeclarationKind::Style(_)));
        if let Some(promise) = promise {
            self.declare(DeclarationKind::Style(promise), Span::NONE);
        }
    }
}
