//! Address functions, as the book calls expressions, and the conditions made of them.

use std::hash::{Hash, Hasher};

use super::{Device, Function, Name, Number, Operation, Operator, Relation, Value};
use crate::base::diagnostics::Span;

/// An address function. Two are equal when they are written alike, wherever they stand.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ExprKind {
    Number(Number),
    /// An address, unless the header makes it a constant or a `→` binds it.
    Name(Name),
    /// `∅`.
    Empty,
    /// `op(+)`.
    Operation(Operation),
    /// One stroke: `²a` is two of these.
    Contents(Box<Expr>),
    /// `` `n`a ``, where the rank is large or not a literal.
    Ranked {
        rank: Box<Expr>,
        address: Box<Expr>,
    },
    Unary(Function, Box<Expr>),
    /// `circled` is the book's `⊕` for `+`, which computes alike.
    Binary {
        operator: Operator,
        circled: bool,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// `a_{i,j}`, an address.
    Element {
        array: Name,
        indices: Vec<Expr>,
    },
    /// `(e)_I`, which stands only under a stroke or where a formula takes an address.
    Part {
        address: Box<Expr>,
        part: Name,
    },
    /// The minus-stroke.
    Search(Box<Search>),
    /// `apply(operation, left, right)`.
    Apply(Box<[Expr; 3]>),
}

/// `⁻¹wanted{first (step) last}`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Search {
    pub wanted: Expr,
    pub first: Expr,
    pub step: Expr,
    pub last: Expr,
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.kind.hash(state);
    }
}

/// The body of `Expr::operands` and of its twin for changes in place.
macro_rules! visit_operands {
    ($kind:expr, $visit:ident, $iter:ident $(, $mutable:tt)?) => {
        match $kind {
            ExprKind::Number(_) | ExprKind::Name(_) | ExprKind::Empty | ExprKind::Operation(_) => {}
            ExprKind::Contents(operand)
            | ExprKind::Unary(_, operand)
            | ExprKind::Part { address: operand, .. } => $visit(operand),
            ExprKind::Ranked { rank: left, address: right }
            | ExprKind::Binary { left, right, .. } => {
                $visit(left);
                $visit(right);
            }
            ExprKind::Element { indices, .. } => indices.$iter().for_each($visit),
            ExprKind::Apply(operands) => operands.$iter().for_each($visit),
            ExprKind::Search(search) => {
                let Search { wanted, first, step, last } = &$($mutable)? **search;
                [wanted, first, step, last].into_iter().for_each($visit);
            }
        }
    };
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        Self { kind, span }
    }

    pub fn whole(value: i64, span: Span) -> Self {
        Self::new(ExprKind::Number(Number::Whole(value)), span)
    }

    pub fn name(name: Name, span: Span) -> Self {
        Self::new(ExprKind::Name(name), span)
    }

    /// As the text would spell a value that is no sum of names.
    pub fn of_value(value: Value, span: Span) -> Self {
        let kind = match value {
            Value::Whole(whole) => ExprKind::Number(Number::Whole(whole)),
            Value::Real(real) => ExprKind::Number(Number::Real(real)),
            Value::Empty => ExprKind::Empty,
            Value::Operation(operation) => ExprKind::Operation(operation),
            Value::Address { base, offset: 0 } => {
                ExprKind::Name(base.name().expect("a sum of names has no spelling"))
            }
            Value::Address { base, offset } => {
                let parts = [Value::Address { base, offset: 0 }, Value::Whole(offset)];
                let [left, right] = parts.map(|part| Box::new(Self::of_value(part, span)));
                ExprKind::Binary { operator: Operator::Add, circled: true, left, right }
            }
        };
        Self::new(kind, span)
    }

    /// `'name`.
    pub fn cell(name: Name, span: Span) -> Self {
        Self::name(name, span).contents()
    }

    /// This expression under one more stroke.
    pub fn contents(self) -> Self {
        let span = self.span;
        Self::new(ExprKind::Contents(Box::new(self)), span)
    }

    pub fn unary(function: Function, operand: Self, span: Span) -> Self {
        Self::new(ExprKind::Unary(function, Box::new(operand)), span)
    }

    pub fn binary(left: Self, operator: Operator, right: Self, span: Span) -> Self {
        let (left, right) = (Box::new(left), Box::new(right));
        Self::new(ExprKind::Binary { operator, circled: false, left, right }, span)
    }

    /// Moves the expression out, and leaves `∅` behind.
    pub fn take(&mut self) -> Self {
        Self::new(std::mem::replace(&mut self.kind, ExprKind::Empty), self.span)
    }

    pub fn as_name(&self) -> Option<Name> {
        match self.kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        }
    }

    pub fn as_number(&self) -> Option<Number> {
        match self.kind {
            ExprKind::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn as_whole(&self) -> Option<i64> {
        match self.kind {
            ExprKind::Number(Number::Whole(whole)) => Some(whole),
            _ => None,
        }
    }

    /// Whether this is a number that is written with a minus.
    pub fn is_negative(&self) -> bool {
        self.as_number().is_some_and(|number| number.as_f64().is_sign_negative())
    }

    /// The whole number 0.
    pub fn is_zero(&self) -> bool {
        self.as_number() == Some(Number::Whole(0))
    }

    /// The `e` of `'e`.
    pub fn under_stroke(&self) -> Option<&Self> {
        match &self.kind {
            ExprKind::Contents(address) => Some(address),
            _ => None,
        }
    }

    /// The name `a` of `'a`.
    pub fn cell_name(&self) -> Option<Name> {
        self.under_stroke()?.as_name()
    }

    /// The name that this starts from, if it is a name or an element.
    pub fn sequence(&self) -> Option<Name> {
        match self.kind {
            ExprKind::Name(name) | ExprKind::Element { array: name, .. } => Some(name),
            _ => None,
        }
    }

    /// Whether this is the `a` of `'a` in a machine style: a name or a concrete address.
    pub fn is_direct_address(&self) -> bool {
        matches!(self.kind, ExprKind::Name(_) | ExprKind::Number(Number::Whole(0..)))
    }

    /// Whether this is `'a`, for a [direct address](Self::is_direct_address).
    pub fn is_cell(&self) -> bool {
        self.under_stroke().is_some_and(Self::is_direct_address)
    }

    /// Whether this is a number, a name, `∅` or `op(…)`.
    pub fn is_literal(&self) -> bool {
        use ExprKind::{Empty, Name, Number, Operation};
        matches!(self.kind, Number(_) | Name(_) | Empty | Operation(_))
    }

    /// The device, if this is `'Read` or `'ReadChar`: the only expressions with an effect.
    pub fn input_device(&self) -> Option<Device> {
        self.cell_name()?.device()
    }

    pub fn reads_input(&self) -> bool {
        self.any(|part| part.input_device().is_some())
    }

    /// Visits the immediate parts, in the order in which they are evaluated.
    #[inline]
    pub fn operands<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit_operands!(&self.kind, visit, iter);
    }

    #[inline]
    pub fn operands_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit_operands!(&mut self.kind, visit, iter_mut, mut);
    }

    /// Visits the expression, then all of its parts.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.operands(&mut |operand| operand.walk(visit));
    }

    /// Visits all the parts, then the expression, so that a replacement is not visited again.
    pub fn rewrite(&mut self, visit: &mut impl FnMut(&mut Self)) {
        self.operands_mut(&mut |operand| operand.rewrite(visit));
        visit(self);
    }

    /// Puts `new` for each part that is written as `old`.
    pub fn replace(&mut self, old: &Self, new: &Self) {
        if self == old {
            *self = new.clone();
        } else {
            self.operands_mut(&mut |operand| operand.replace(old, new));
        }
    }

    /// The expression with the book's circled signs in its outermost sum, if the model has one.
    pub fn spelled_like(mut self, model: &Self) -> Self {
        let mut part = &mut self;
        while let ExprKind::Binary { operator, circled, left, .. } = &mut part.kind {
            *circled = operator.circled().is_some()
                && matches!(model.kind, ExprKind::Binary { circled: true, .. });
            part = left;
        }
        self
    }

    /// Puts the plain sign for each circled one, which is only another spelling of it.
    pub fn uncircle(&mut self) {
        self.rewrite(&mut |part| {
            if let ExprKind::Binary { circled, .. } = &mut part.kind {
                *circled = false;
            }
        });
    }

    /// Whether the expression or any part of it passes a test.
    pub fn any(&self, test: impl Fn(&Self) -> bool) -> bool {
        fn search(part: &Expr, test: &impl Fn(&Expr) -> bool) -> bool {
            let mut found = test(part);
            part.operands(&mut |operand| found = found || search(operand, test));
            found
        }
        search(self, &test)
    }

    /// How many parts the expression has, itself included.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }

    /// The deepest nesting of strokes (Yushchenko, chapter I §3).
    pub fn rank(&self) -> usize {
        let mut deepest = 0;
        self.operands(&mut |operand| deepest = deepest.max(operand.rank()));
        deepest + usize::from(self.under_stroke().is_some())
    }
}

/// What a predicate tests. `And` and `Or` evaluate only as far as needed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Compare(Expr, Relation, Expr),
    Not(Box<Condition>),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
}

impl Condition {
    /// The condition that holds exactly when this one does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Compare(left, relation, right) => Self::Compare(left, relation.negated(), right),
            Self::Not(inner) => *inner,
            both => Self::Not(Box::new(both)),
        }
    }

    /// As [`Self::negated`], with the negation taken down to the relations.
    pub fn opposite(self) -> Self {
        match self {
            Self::And(left, right) => left.opposite().or(right.opposite()),
            Self::Or(left, right) => left.opposite().and(right.opposite()),
            simple => simple.negated(),
        }
    }

    /// Visits each relation with its sides, left to right.
    pub fn comparisons<'a>(&'a self, visit: &mut impl FnMut(&'a Expr, Relation, &'a Expr)) {
        match self {
            Self::Compare(left, relation, right) => visit(left, *relation, right),
            Self::Not(inner) => inner.comparisons(visit),
            Self::And(left, right) | Self::Or(left, right) => {
                left.comparisons(visit);
                right.comparisons(visit);
            }
        }
    }

    pub fn sides<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.comparisons(&mut |left, _, right| {
            visit(left);
            visit(right);
        });
    }

    pub fn sides_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        match self {
            Self::Compare(left, _, right) => [left, right].into_iter().for_each(visit),
            Self::Not(inner) => inner.sides_mut(visit),
            Self::And(left, right) | Self::Or(left, right) => {
                left.sides_mut(visit);
                right.sides_mut(visit);
            }
        }
    }
}
