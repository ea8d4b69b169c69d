//! Expressions and conditions. An operation has the position of its first operand that has one.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Sub};

use crate::address::program::{
    Condition, Expr, ExprKind, Function, Name, Number, Operator, Relation,
};
use crate::base::diagnostics::Span;

/// `'address`.
pub fn cell(address: impl Into<Expr>) -> Expr {
    address.into().contents()
}

/// A list of expressions, from numbers, names and expressions.
macro_rules! values {
    ($($value:expr),*) => { vec![$($crate::address::program::Expr::from($value)),*] };
}
pub(crate) use values;

impl Expr {
    /// `∅`.
    pub const EMPTY: Self = Self { kind: ExprKind::Empty, span: Span::NONE };

    /// The same, with another position for its outermost part.
    pub fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub fn with(self, operator: Operator, right: impl Into<Self>) -> Self {
        let (left, right) = side_by_side(self, right.into());
        let span = left.span;
        Self::binary(left, operator, right, span)
    }

    pub fn under(self, function: Function) -> Self {
        let span = self.span;
        Self::unary(function, self, span)
    }

    pub fn is(self, relation: Relation, right: impl Into<Self>) -> Condition {
        let (left, right) = side_by_side(self, right.into());
        Condition::Compare(left, relation, right)
    }

    /// The address so many cells further on, with one literal at most.
    pub fn offset(mut self, cells: i64) -> Self {
        if let ExprKind::Binary { operator: Operator::Add, right, .. } = &mut self.kind
            && let ExprKind::Number(Number::Whole(before)) = &mut right.kind
        {
            *before += cells;
            return self;
        }
        if cells == 0 { self } else { self + cells }
    }

    /// The contents of the cell so many further on.
    pub fn field(self, cells: i64) -> Self {
        self.offset(cells).contents()
    }
}

fn side_by_side(left: Expr, right: Expr) -> (Expr, Expr) {
    match (left.span, right.span) {
        (Span::NONE, span) => (left.at(span), right),
        (span, Span::NONE) => (left, right.at(span)),
        _ => (left, right),
    }
}

impl Condition {
    pub fn and(self, other: Self) -> Self {
        Self::And(self.into(), other.into())
    }

    pub fn or(self, other: Self) -> Self {
        Self::Or(self.into(), other.into())
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $operator:ident),*) => {$(
        impl<Right: Into<Self>> $trait<Right> for Expr {
            type Output = Self;

            fn $method(self, right: Right) -> Self {
                self.with(Operator::$operator, right)
            }
        }
    )*};
}
operators!(
    Add add Add, Sub sub Subtract, Mul mul Multiply, Div div Divide,
    BitAnd bitand And, BitOr bitor Or
);

/// A literal changes its sign, as it does when `-1` is read.
impl Neg for Expr {
    type Output = Self;

    fn neg(self) -> Self {
        match self.as_number() {
            Some(Number::Whole(whole)) if whole != i64::MIN => Self::whole(-whole, self.span),
            Some(Number::Real(real)) if real != 0.0 => Self::from(-real).at(self.span),
            _ => self.under(Function::Negate),
        }
    }
}

macro_rules! conversions {
    ($($type:ty: |$value:ident| $expression:expr;)*) => {$(
        impl From<$type> for Expr {
            fn from($value: $type) -> Self {
                $expression
            }
        }
    )*};
}
conversions! {
    &Expr: |expression| expression.clone();
    Name: |name| Self::name(name, Span::NONE);
    Number: |number| Self::new(ExprKind::Number(number), Span::NONE);
    f64: |real| Number::Real(real).into();
    i64: |whole| Number::Whole(whole).into();
    i32: |whole| i64::from(whole).into();
    u32: |whole| i64::from(whole).into();
    usize: |count| (count as i64).into();
    bool: |truth| i64::from(truth).into();
}
