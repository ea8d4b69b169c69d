//! How large the whole numbers in a loop can get, and which are never negative.
//!
//! A pass may compute what the source does not, only if that cannot trap. A value is *speculatable*
//! if it stays within every machine's word while no loop makes more than 2¹⁵ passes. Such a value
//! grows at most as the square of the passes, so it fits 64 bits up to 2³⁰ of them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Linear, Loop, LoopId, PointsTo};
use crate::address::program::{
    Bounds, Expr, ExprKind, Function, Name, Number, Operator, Program, has_name,
};
use crate::base::interval::Interval;

const PASSES: i64 = 1 << 15;
const LARGEST: i64 = 1 << 33;

/// Terms that are known to be set, each with a bound on its magnitude.
type Known = Vec<(Expr, i64)>;

pub struct Ranges {
    everywhere: FxHashMap<Expr, i64>,
    /// In the body of each loop, besides what holds around it.
    within: Vec<(Known, Option<LoopId>)>,
    /// The names that stand for numbers.
    constants: FxHashSet<Name>,
}

impl Ranges {
    pub fn of(program: &Program, loops: &[Loop], points_to: &PointsTo) -> Self {
        let constants = program.header.numbers();
        let mut ranges = Self { everywhere: FxHashMap::default(), within: Vec::new(), constants };
        for array in program.header.arrays() {
            let lasts = match &array.bounds {
                Bounds::Last(last) => vec![last],
                Bounds::Indexed { ranges, .. } => {
                    let is_small = |first: &Expr| Linear::of(first).as_constant().is_some();
                    ranges
                        .iter()
                        .filter(|(first, _)| is_small(first))
                        .map(|(_, last)| last)
                        .collect()
                }
                Bounds::Growing => Vec::new(),
            };
            for last in lasts {
                let term = ranges.open_term(&Linear::of(last), PASSES, None, points_to);
                ranges.everywhere.extend(term);
            }
        }
        for found in loops {
            let known = ranges.learn(found, points_to).unwrap_or_default();
            ranges.within.push((known, found.parent));
        }
        ranges
    }

    /// A loop that runs through its whole range cannot have one end far from the other.
    fn learn(&self, found: &Loop, points_to: &PointsTo) -> Option<Known> {
        let counter = found.counter.as_ref()?;
        let (first, last) = (Linear::of(&counter.first), found.range().map(|(_, last)| last));
        let end = self
            .interval(&counter.first, found.parent)
            .map(|first| first.high)
            .filter(|_| points_to.kinds(&counter.first).is_whole());
        let end = end.or_else(|| self.magnitude_of_sum(last?, found.parent))?;
        let reach = end + PASSES * counter.step.abs();
        let first = Some(&first)
            .filter(|_| last.is_some() && found.is_invariant(&counter.first, points_to));
        let ends = first.into_iter().chain(last);
        let terms = ends.filter_map(|end| self.open_term(end, reach, found.parent, points_to));
        Some(terms.chain([(counter.element.clone(), reach)]).collect())
    }

    /// The one term of a sum that is not known yet, with the bound that the sum's own gives it.
    fn open_term(
        &self,
        sum: &Linear,
        reach: i64,
        within: Option<LoopId>,
        points_to: &PointsTo,
    ) -> Option<(Expr, i64)> {
        let (term, _) = sum.terms.iter().find(|(term, _)| self.interval(term, within).is_none())?;
        let rest = self.magnitude_of_sum(&sum.without(term).1, within)?;
        points_to.kinds(term).is_whole().then(|| (term.clone(), reach + rest))
    }

    /// Whether a value can be computed in the body of a loop, or outside all, with no risk.
    pub fn is_speculatable(&self, value: &Expr, within: Option<LoopId>) -> bool {
        self.interval(value, within).is_some()
    }

    /// Whether the sum of a term over all passes of a loop is speculatable.
    pub fn is_sum_speculatable(&self, term: &Linear, over: LoopId) -> bool {
        self.magnitude_of_sum(term, Some(over)).is_some_and(|size| size <= LARGEST / PASSES)
    }

    fn magnitude_of_sum(&self, sum: &Linear, within: Option<LoopId>) -> Option<i64> {
        let mut total = Interval::exactly(sum.constant);
        for (term, factor) in &sum.terms {
            total = total + self.interval(term, within)? * Interval::exactly(*factor);
        }
        Some(total.hull(-total).high).filter(|&size| size <= LARGEST)
    }

    /// It lies evenly about 0. For an address, it is that of the offset.
    fn interval(&self, value: &Expr, within: Option<LoopId>) -> Option<Interval> {
        let scopes = std::iter::successors(within, |&inner| self.within[inner].1);
        let mut known = scopes.flat_map(|scope| &self.within[scope].0);
        let known = known.find(|(term, _)| term == value).map(|(_, size)| size);
        if let Some(&size) = known.or_else(|| self.everywhere.get(value)) {
            return Some(Interval::new(-size, size));
        }
        let number =
            |part| self.interval(part, within).filter(|_| !has_name(part, &self.constants));
        let interval = match &value.kind {
            ExprKind::Number(Number::Whole(whole)) => Interval::exactly(*whole),
            ExprKind::Name(name) if !self.constants.contains(name) => Interval::exactly(0),
            ExprKind::Unary(Function::Negate, operand) => number(operand)?,
            ExprKind::Binary { operator, left, right, .. } => match operator {
                Operator::Add | Operator::Subtract => {
                    self.interval(left, within)? + self.interval(right, within)?
                }
                Operator::Multiply => number(left)? * number(right)?,
                Operator::Quotient if matches!(right.as_number(), Some(Number::Whole(1..))) => {
                    number(left)?
                }
                _ => return None,
            },
            _ => return None,
        };
        Some(interval.hull(-interval)).filter(|interval| interval.high <= LARGEST)
    }
}

/// Whether a sum is 0 or more throughout the body of a loop. Each counter, from the inside out,
/// gives way to the end of its range that makes the sum least.
pub fn is_never_negative(
    sum: &Linear,
    within: Option<LoopId>,
    loops: &[Loop],
    points_to: &PointsTo,
) -> bool {
    let is_natural = |sum: &Linear| sum.as_constant().is_some_and(|least| least >= 0);
    let Some(around) = within.map(|id| &loops[id]).filter(|_| sum.as_constant().is_none()) else {
        return is_natural(sum);
    };
    let mut least = sum.clone();
    if let Some(counter) = &around.counter {
        let is_fixed = around.is_invariant(&counter.first, points_to)
            && points_to.kinds(&counter.first).is_whole();
        let first = is_fixed.then(|| Linear::of(&counter.first));
        let last = counter.last.clone().filter(|_| around.done.is_some());
        let direction = counter.step.signum();
        let rises = sum.without(&counter.element).0.signum() == direction;
        if let Some(end) = if rises { &first } else { &last } {
            least = sum.with(&counter.element, end);
        }
        // The body runs, so its range is not empty.
        if let (Some(first), Some(last)) = (&first, &last)
            && is_natural(&least.clone().plus(last, -direction).plus(first, direction))
        {
            return true;
        }
    }
    least.terms.iter().all(|(term, _)| around.is_invariant(term, points_to))
        && is_never_negative(&least, around.parent, loops, points_to)
}
