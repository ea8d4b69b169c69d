//! The operations of the language, and how each is spelled.

use crate::base::interval::Interval;

/// An operation on two values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    /// Rounds down.
    Quotient,
    /// Has the sign of the divisor.
    Remainder,
    Shift,
    And,
    Or,
    Xor,
    /// Makes a compound label.
    Compose,
}

impl Operator {
    /// Each operator with its spellings: the book's, the ASCII one, and others that are read.
    pub const SPELLINGS: [(Self, &[&str]); 12] = [
        (Self::Add, &["+", "+", "⊕"]),
        (Self::Subtract, &["-", "-", "⊖", "−", "–", "—", "‒", "‑", "‐"]),
        (Self::Multiply, &["×", "*", "⊗", "·", "⋅"]),
        (Self::Divide, &[":", "/"]),
        (Self::Power, &["^", "^"]),
        (Self::Quotient, &["div", "div"]),
        (Self::Remainder, &["mod", "mod"]),
        (Self::Shift, &["сдвиг", "shift"]),
        (Self::And, &["∧", "and"]),
        (Self::Or, &["∨", "or"]),
        (Self::Xor, &["≅", "xor"]),
        (Self::Compose, &["∘", "~"]),
    ];

    pub fn spellings(self) -> &'static [&'static str] {
        Self::SPELLINGS[self as usize].1
    }

    /// The sign that the book uses when the result is an address.
    pub fn circled(self) -> Option<&'static str> {
        matches!(self, Self::Add | Self::Subtract | Self::Multiply).then(|| self.spellings()[2])
    }

    pub fn binding(self) -> Binding {
        match self {
            Self::Power => Binding::Power,
            Self::Multiply | Self::Divide | Self::Quotient | Self::Remainder => Binding::Product,
            Self::Add | Self::Subtract => Binding::Sum,
            Self::Shift => Binding::Shift,
            Self::And => Binding::And,
            Self::Or | Self::Xor => Binding::Or,
            Self::Compose => Binding::Compose,
        }
    }

    pub fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Multiply | Self::And | Self::Or | Self::Xor)
    }
}

/// How tightly a form holds its operands, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Compose,
    Or,
    And,
    Shift,
    Sum,
    Product,
    Sign,
    Power,
    Stroke,
}

impl Binding {
    /// What a right operand needs to stand without brackets. Only the power groups to the right.
    pub fn of_right_operand(self) -> Self {
        match self {
            Self::Compose => Self::Or,
            Self::Or => Self::And,
            Self::And => Self::Shift,
            Self::Shift => Self::Sum,
            Self::Sum => Self::Product,
            Self::Product | Self::Sign | Self::Power => Self::Sign,
            Self::Stroke => Self::Stroke,
        }
    }
}

/// A comparison of two values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Relation {
    /// Laid out as [`Operator::SPELLINGS`].
    pub const SPELLINGS: [(Self, &[&str]); 6] = [
        (Self::Equal, &["=", "=", "=="]),
        (Self::NotEqual, &["≠", "!=", "/="]),
        (Self::Less, &["<", "<"]),
        (Self::LessOrEqual, &["≤", "<=", "⩽"]),
        (Self::Greater, &[">", ">"]),
        (Self::GreaterOrEqual, &["≥", ">=", "⩾"]),
    ];

    pub fn spellings(self) -> &'static [&'static str] {
        Self::SPELLINGS[self as usize].1
    }

    /// The relation that holds exactly when this one does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    /// The same test with its sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Equal | Self::NotEqual => self,
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
        }
    }

    /// Whether it asks only for sameness, which any two values can answer.
    pub fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::NotEqual)
    }

    pub fn holds(self, order: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::LessOrEqual => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::GreaterOrEqual => order.is_ge(),
        }
    }
}

impl Interval {
    /// Those of its numbers that stand in a relation to some number of `other`.
    pub fn such_that(self, relation: Relation, other: Self) -> Option<Self> {
        let one = Self::exactly(1);
        self.meet(match relation {
            Relation::Equal => other,
            Relation::Less => Self { high: (other - one).high, ..Self::ANY },
            Relation::LessOrEqual => Self { high: other.high, ..Self::ANY },
            Relation::Greater => Self { low: (other + one).low, ..Self::ANY },
            Relation::GreaterOrEqual => Self { low: other.low, ..Self::ANY },
            Relation::NotEqual => match other.value() {
                Some(end) if end == self.low => Self { low: end + 1, ..Self::ANY },
                Some(end) if end == self.high => Self { high: end - 1, ..Self::ANY },
                _ => Self::ANY,
            },
        })
    }
}

/// An operation on one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Function {
    Negate,
    /// Inverts the low [`Function::NOT_WIDTH`] bits.
    Not,
    Sqrt,
    Abs,
    Sin,
    Cos,
    Tan,
    Arctan,
    Ln,
    Exp,
    Sign,
    /// Rounds down.
    Entier,
    /// What [`Function::Entier`] leaves over.
    Frac,
}

impl Function {
    /// The width of `¬`, chosen to fit the word of every machine.
    pub const NOT_WIDTH: u32 = 32;

    /// Laid out as [`Operator::SPELLINGS`].
    pub const SPELLINGS: [(Self, &[&str]); 13] = [
        (Self::Negate, &["-", "-"]),
        (Self::Not, &["¬", "not"]),
        (Self::Sqrt, &["√", "sqrt"]),
        (Self::Abs, &["abs", "abs"]),
        (Self::Sin, &["sin", "sin"]),
        (Self::Cos, &["cos", "cos"]),
        (Self::Tan, &["tg", "tan"]),
        (Self::Arctan, &["arctg", "atan"]),
        (Self::Ln, &["ln", "ln"]),
        (Self::Exp, &["exp", "exp"]),
        (Self::Sign, &["sign", "sign"]),
        (Self::Entier, &["entier", "entier", "ц.ч."]),
        (Self::Frac, &["frac", "frac", "д.ч."]),
    ];

    pub fn spellings(self) -> &'static [&'static str] {
        Self::SPELLINGS[self as usize].1
    }
}

/// What `op(…)` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operation {
    Operator(Operator),
    Relation(Relation),
}

impl Operation {
    pub fn spellings(self) -> &'static [&'static str] {
        match self {
            Self::Operator(operator) => operator.spellings(),
            Self::Relation(relation) => relation.spellings(),
        }
    }
}

/// What a text stands for in a table such as [`Operator::SPELLINGS`].
pub fn spelled<T: Copy>(table: &[(T, &[&str])], text: &str) -> Option<T> {
    table.iter().find(|(_, spellings)| spellings.contains(&text)).map(|(meaning, _)| *meaning)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_narrowed_interval_keeps_every_number_that_passes() {
        let around = |n| {
            let ends = [(n, n), (n - 1, n), (n, n + 2)].map(|(low, high)| Interval { low, high });
            ends.into_iter().chain([Interval::ANY])
        };
        for (relation, _) in Relation::SPELLINGS {
            for x in (-2..=2_i64).filter(|x| relation.holds(x.cmp(&0))) {
                for (xs, ys) in around(x).flat_map(|xs| around(0).map(move |ys| (xs, ys))) {
                    assert!(xs.such_that(relation, ys).unwrap().contains(Interval::exactly(x)));
                }
            }
        }
    }
}
