//! The kinds of value that a cell may hold, and what each operation makes of them.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::address::program::{Function, Name, Names, Operator, Value};
use crate::passes::code::Representation;

/// Multiples of names, in the order of the names. None has the factor 0.
type Multiples = Vec<(Name, i64)>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A whole number ≥ 0.
    Natural,
    Whole,
    Real,
    /// Says that the addresses in the set may have a fraction, as `α ⊕ 'i : 2` does.
    Fractional,
    /// `∅` or `op(…)`.
    Token,
    Name(Name),
    /// Multiples of names, and some number.
    Sum(Multiples),
    /// A sum that has this name in it, and is too involved to follow.
    UnknownSum(Name),
}

/// What a value is, apart from the number in it. Values of different forms are never equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    Number,
    Token,
    /// A name, or an address in its sequence.
    Address(Name),
    Sum(Multiples),
}

/// Copies share the set, since a link cell has a kind for each of thousands of calls.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Kinds(Rc<BTreeSet<Kind>>);

/// Past these, sums become unknown, so that inference ends soon.
const MOST_SUMS: usize = 64;
const MOST_NAMES_IN_A_SUM: usize = 3;
const LARGEST_FACTOR: u64 = 4;

/// A sum that is the only one possible is followed much further, since no loop has fed it.
const LARGEST_CERTAIN_FACTOR: u64 = 1 << 20;

impl From<Kind> for Kinds {
    fn from(kind: Kind) -> Self {
        Self(BTreeSet::from([kind]).into())
    }
}

impl FromIterator<Kind> for Kinds {
    fn from_iter<I: IntoIterator<Item = Kind>>(kinds: I) -> Self {
        Self(Rc::new(kinds.into_iter().collect()))
    }
}

impl From<Value> for Kinds {
    fn from(value: Value) -> Self {
        Self::from(match value {
            Value::Whole(0..) => Kind::Natural,
            Value::Whole(_) => Kind::Whole,
            Value::Real(_) => Kind::Real,
            Value::Empty | Value::Operation(_) => Kind::Token,
            Value::Address { base, offset } => match base.name() {
                Some(name) if offset == 0 => Kind::Name(name),
                name => Kind::Sum(name.map(|name| (name, 1)).into_iter().collect()),
            },
        })
    }
}

impl Kind {
    /// The name in whose sequence the value may lie.
    fn base(&self) -> Option<Name> {
        match self {
            Self::Name(name) | Self::UnknownSum(name) => Some(*name),
            Self::Sum(multiples) => match multiples[..] {
                [(name, 1)] => Some(name),
                _ => None,
            },
            _ => None,
        }
    }

    fn is_number(&self) -> bool {
        matches!(self, Self::Natural | Self::Whole | Self::Real)
    }
}

impl Kinds {
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Kind> {
        self.0.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds kinds, and tells whether any was new.
    pub fn absorb(&mut self, other: &Self) -> bool {
        let before = self.0.len();
        Rc::make_mut(&mut self.0).extend(other.iter().cloned());
        self.0.len() > before
    }

    pub fn may_be_number(&self) -> bool {
        // The numbers come first.
        self.0.first().is_some_and(Kind::is_number)
    }

    /// Whether it may be an address, a label, `∅` or `op(…)`.
    pub fn may_be_symbol(&self) -> bool {
        self.iter().any(|kind| *kind == Kind::Token || kind.base().is_some())
    }

    pub fn is_mixed(&self) -> bool {
        self.may_be_number() && self.may_be_symbol()
    }

    pub fn is_number(&self) -> bool {
        self.iter().all(Kind::is_number)
    }

    pub fn may_be_sum_of_names(&self) -> bool {
        self.iter().any(|kind| matches!(kind, Kind::Sum(_)) && kind.base().is_none())
    }

    /// Whether it can be nothing but a sum such as `y ⊖ x`, which no word tells from a number.
    pub fn is_sum_of_names(&self) -> bool {
        self.may_be_sum_of_names() && !self.may_be_number() && !self.may_be_symbol()
    }

    /// Unlike [`Self::may_be_sum_of_names`], this counts the sums that are too involved to follow.
    pub fn may_be_any_sum(&self) -> bool {
        self.forms().is_none() || self.may_be_sum_of_names()
    }

    /// None if a sum is too involved to follow.
    fn forms(&self) -> Option<BTreeSet<Form>> {
        let mut forms = BTreeSet::new();
        for kind in self.iter() {
            forms.insert(match (kind, kind.base()) {
                (Kind::Fractional, _) => continue,
                (Kind::UnknownSum(_), _) => return None,
                (Kind::Token, _) => Form::Token,
                (_, Some(name)) => Form::Address(name),
                (Kind::Sum(multiples), None) => Form::Sum(multiples.clone()),
                (_, None) => Form::Number,
            });
        }
        Some(forms)
    }

    /// The form of the value, if it can have just one.
    pub fn form(&self) -> Option<Form> {
        self.forms().filter(|forms| forms.len() == 1)?.pop_first()
    }

    /// Whether it is a name, `∅` or `op(…)` as the text spells it, with no arithmetic done on it.
    pub fn is_bare_symbol(&self) -> bool {
        self.iter().all(|kind| matches!(kind, Kind::Name(_) | Kind::Token))
    }

    /// Whether only the word can tell the form of the value, and arithmetic may make it lie.
    pub fn is_ambiguous(&self) -> bool {
        !self.is_bare_symbol() && self.form().is_none()
    }

    pub fn may_equal(&self, other: &Self) -> bool {
        self.forms().zip(other.forms()).is_none_or(|(own, theirs)| !own.is_disjoint(&theirs))
    }

    pub fn may_have_fraction(&self) -> bool {
        self.0.contains(&Kind::Real) || self.0.contains(&Kind::Fractional)
    }

    pub fn may_be_negative(&self) -> bool {
        self.iter().any(|kind| match kind {
            Kind::Whole | Kind::Real | Kind::UnknownSum(_) => true,
            Kind::Sum(multiples) => multiples.iter().any(|&(_, factor)| factor < 0),
            _ => false,
        })
    }

    pub fn representation(&self) -> Representation {
        if self.may_have_fraction() { Representation::Real } else { Representation::Whole }
    }

    /// In words, for a comment.
    pub fn describe(&self, names: &Names) -> String {
        const MOST_NAMED: usize = 4;
        let mut words = Vec::new();
        if self.may_be_number() {
            words.push(if self.may_have_fraction() { "real" } else { "whole" }.to_owned());
        }
        let bases = self.bases();
        for &name in bases.iter().take(MOST_NAMED) {
            let place = if self.may_index(name) { "in " } else { "" };
            words.push(format!("{place}{}", &names[name]));
        }
        let others = [
            (bases.len() > MOST_NAMED, "another name"),
            (self.0.contains(&Kind::Token), "∅ or an operation"),
            (self.may_be_any_sum(), "a sum of names"),
            (self.is_empty(), "no value"),
        ];
        words.extend(others.iter().filter(|other| other.0).map(|other| other.1.to_owned()));
        words.join(" or ")
    }

    /// The names in whose sequences the value may lie.
    pub fn bases(&self) -> BTreeSet<Name> {
        self.iter().filter_map(Kind::base).collect()
    }

    /// The one name whose sequence the value always lies in, or `None` within for a whole number.
    pub fn base(&self) -> Option<Option<Name>> {
        let base = |kind: &Kind| match kind {
            Kind::Natural | Kind::Whole => Some(None),
            Kind::Name(_) | Kind::Sum(_) => kind.base().map(Some),
            _ => None,
        };
        let first = base(self.0.first()?);
        first.filter(|_| self.iter().all(|kind| base(kind) == first))
    }

    /// Whether the value may lie in the sequence of a name, and not at its start.
    pub fn may_index(&self, name: Name) -> bool {
        self.0.contains(&Kind::UnknownSum(name)) || self.0.contains(&Kind::Sum(vec![(name, 1)]))
    }

    /// The kinds of the nearest whole number or address.
    pub fn rounded(&self) -> Self {
        let whole = |kind: &Kind| if *kind == Kind::Real { Kind::Whole } else { kind.clone() };
        self.iter().filter(|kind| **kind != Kind::Fractional).map(whole).collect()
    }

    pub fn unary(&self, function: Function) -> Self {
        use Function::{Abs, Entier, Frac, Negate, Not, Sign};
        let kind = match function {
            Negate => return Self::from(Kind::Natural).binary(Operator::Subtract, self, [None; 2]),
            _ if !self.may_be_number() => return Self::default(),
            Not => Kind::Natural,
            Sign | Entier => whole(self.may_be_negative()),
            Abs | Frac if !self.may_have_fraction() => Kind::Natural,
            _ => Kind::Real,
        };
        kind.into()
    }

    /// For every operator but `∘`. `known` has the operands that are whole literals.
    pub fn binary(&self, operator: Operator, right: &Self, known: [Option<i64>; 2]) -> Self {
        let fraction = self.may_have_fraction() || right.may_have_fraction();
        let mut result = self.linear(operator, right, known);
        if !result.is_empty() && (fraction || operator == Operator::Divide) {
            let cancels = result.may_be_number();
            if operator != Operator::Quotient {
                Rc::make_mut(&mut result.0).insert(if cancels {
                    Kind::Real
                } else {
                    Kind::Fractional
                });
            }
        }
        if self.may_be_number() && right.may_be_number() {
            Rc::make_mut(&mut result.0).insert(self.numeric(operator, right));
        }
        result
    }

    fn numeric(&self, operator: Operator, right: &Self) -> Kind {
        use Operator::{And, Divide, Or, Power, Quotient, Remainder, Shift, Subtract, Xor};
        let negative = self.may_be_negative() || right.may_be_negative();
        match operator {
            Shift | And | Or | Xor => Kind::Natural,
            Quotient => whole(negative),
            _ if self.may_have_fraction() || right.may_have_fraction() => Kind::Real,
            Divide => Kind::Real,
            Power if right.may_be_negative() => Kind::Real,
            Subtract => Kind::Whole,
            Remainder => whole(right.may_be_negative()),
            _ => whole(negative),
        }
    }

    /// What address arithmetic gives, where at least one operand has a name in it.
    fn linear(&self, operator: Operator, right: &Self, known: [Option<i64>; 2]) -> Self {
        use Operator::{Add, Divide, Multiply, Quotient, Remainder, Subtract};
        if !matches!(operator, Add | Subtract | Multiply | Divide | Quotient | Remainder) {
            return Self::default();
        }
        let (lefts, rights) = (self.multiples(), right.multiples());
        let is_unknown =
            self.iter().chain(right.iter()).any(|kind| matches!(kind, Kind::UnknownSum(_)));
        if is_unknown || lefts.len() * rights.len() > MOST_SUMS {
            return unknown_sum(self.iter().chain(right.iter()));
        }
        let is_certain = lefts.len() * rights.len() == 1;
        let largest_factor = if is_certain { LARGEST_CERTAIN_FACTOR } else { LARGEST_FACTOR };
        let mut result = Self::default();
        for (left, right) in lefts.iter().flat_map(|l| rights.iter().map(move |r| (l, r))) {
            let sum = match (operator, left.is_empty(), right.is_empty()) {
                (_, true, true) => continue,
                (Add, ..) => Some(add(left, right, 1)),
                (Subtract, ..) => Some(add(left, right, -1)),
                (Multiply, true, _) => known[0].map(|factor| add(&[], right, factor)),
                (_, _, false) => continue,
                (Multiply, ..) => known[1].map(|factor| add(&[], left, factor)),
                (Remainder, ..) if known[1].is_some_and(|by| divide(left, by).is_none()) => {
                    continue;
                }
                (Remainder, ..) => Some(Vec::new()),
                _ => known[1].and_then(|divisor| divide(left, divisor)),
            };
            // `α div 2` has no value.
            if operator == Quotient && known[1].is_some() && sum.is_none() {
                continue;
            }
            result.absorb(&match sum.filter(|sum| is_simple(sum, largest_factor)) {
                Some(sum) if sum.is_empty() => Kind::Whole.into(),
                Some(sum) => Kind::Sum(sum).into(),
                None => {
                    unknown_sum([&Kind::Sum(left.clone()), &Kind::Sum(right.clone())].into_iter())
                }
            });
        }
        result
    }

    /// The multiples of names that the value may have: none, for a number.
    fn multiples(&self) -> BTreeSet<Multiples> {
        let multiples = |kind: &Kind| match kind {
            Kind::Name(name) => Some(vec![(*name, 1)]),
            Kind::Sum(multiples) => Some(multiples.clone()),
            _ => kind.is_number().then(Vec::new),
        };
        self.iter().filter_map(multiples).collect()
    }
}

fn whole(may_be_negative: bool) -> Kind {
    if may_be_negative { Kind::Whole } else { Kind::Natural }
}

/// Any sum of the names in these kinds, in which they may also cancel.
fn unknown_sum<'a>(kinds: impl Iterator<Item = &'a Kind>) -> Kinds {
    let names = kinds.flat_map(|kind| match kind {
        Kind::Sum(multiples) => multiples.iter().map(|&(name, _)| name).collect(),
        _ => Vec::from_iter(kind.base()),
    });
    names.map(Kind::UnknownSum).chain([Kind::Whole]).collect()
}

fn is_simple(sum: &[(Name, i64)], largest_factor: u64) -> bool {
    sum.len() <= MOST_NAMES_IN_A_SUM
        && sum.iter().all(|(_, factor)| factor.unsigned_abs() <= largest_factor)
}

/// `left + scale × right`.
fn add(left: &[(Name, i64)], right: &[(Name, i64)], scale: i64) -> Multiples {
    let mut sum = left.to_vec();
    for &(name, factor) in right {
        let factor = factor.saturating_mul(scale);
        match sum.binary_search_by_key(&name, |&(name, _)| name) {
            Ok(index) => sum[index].1 = sum[index].1.saturating_add(factor),
            Err(index) => sum.insert(index, (name, factor)),
        }
    }
    sum.retain(|&(_, factor)| factor != 0);
    sum
}

fn divide(sum: &[(Name, i64)], divisor: i64) -> Option<Multiples> {
    let exactly = |&(name, factor): &(Name, i64)| {
        (factor.checked_rem(divisor)? == 0).then(|| (name, factor / divisor))
    };
    sum.iter().map(exactly).collect()
}
