//! Address functions and conditions as phrases.

use super::{Explainer, list};
use crate::address::program::{
    Condition, Device, Expr, ExprKind, Function, Name, Operation, Operator, Relation, Search,
};

/// Past so many parts, words are harder to follow than signs.
const LARGEST: usize = 24;

impl Explainer<'_> {
    pub(super) fn value(&self, expression: &Expr) -> String {
        if expression.size() > LARGEST {
            return format!("the value of {}", self.quoted(expression));
        }
        match &expression.kind {
            ExprKind::Number(number) => number.to_string(),
            ExprKind::Name(name) if self.is_variable(*name) => self.named(*name),
            ExprKind::Name(name) if self.is_label(*name) => {
                format!("the label {}", self.named(*name))
            }
            ExprKind::Name(name) => format!("the address {}", self.named(*name)),
            ExprKind::Empty if self.is_in_next.get() => "the previous one".to_owned(),
            ExprKind::Empty => "the empty value".to_owned(),
            ExprKind::Operation(operation) => format!("the operation {}", sign(*operation)),
            ExprKind::Contents(address) => match expression.input_device() {
                Some(Device::Read) => "the next number of the input".to_owned(),
                Some(Device::ReadChar) => "the number of the next input character".to_owned(),
                _ => format!("the contents of {}", self.cell(address)),
            },
            ExprKind::Ranked { rank, address } => format!(
                "what is reached from {} by taking contents as many times as {}",
                self.operand(address),
                self.operand(rank)
            ),
            ExprKind::Unary(function, operand) => {
                format!("{} {}", function_words(*function), self.operand(operand))
            }
            ExprKind::Binary { operator, left, right, .. } => {
                let chains = matches!(&left.kind, ExprKind::Binary { operator: inner, .. }
                    if inner.binding() == operator.binding() && *inner != Operator::Power);
                let left = if chains { self.value(left) } else { self.operand(left) };
                format!("{left} {} {}", operator_words(*operator), self.operand(right))
            }
            ExprKind::Element { .. } | ExprKind::Part { .. } => {
                format!("the address of {}", self.cell(expression))
            }
            ExprKind::Search(search) => {
                let Search { wanted, first, step, last } = &**search;
                let [wanted, first, step, last] =
                    [wanted, first, step, last].map(|part| self.operand(part));
                format!(
                    "the first address that holds {wanted} (looking from {first} to {last} in \
                     steps of {step}; the empty value if none does)"
                )
            }
            ExprKind::Apply(operands) => {
                let [operation, left, right] = operands.each_ref().map(|part| self.operand(part));
                format!("the result of applying {operation} to {left} and {right}")
            }
        }
    }

    /// In brackets, if the words around it could be taken for a part of it.
    pub(super) fn operand(&self, expression: &Expr) -> String {
        match expression.kind {
            ExprKind::Binary { .. } | ExprKind::Ranked { .. } | ExprKind::Apply(_) => {
                format!("({})", self.value(expression))
            }
            _ => self.value(expression),
        }
    }

    /// The cell at an address.
    pub(super) fn cell(&self, address: &Expr) -> String {
        match &address.kind {
            _ if address.size() > LARGEST => format!("the cell at {}", self.quoted(address)),
            ExprKind::Name(name) if self.is_variable(*name) => {
                format!("the cell whose address is {}", self.named(*name))
            }
            ExprKind::Name(name) => self.named(*name),
            ExprKind::Number(number) => format!("cell {number}"),
            ExprKind::Contents(holder) if address.input_device().is_none() => {
                format!("the cell whose address is held in {}", self.cell(holder))
            }
            ExprKind::Element { array, indices } => {
                let noun = if indices.len() == 1 { "index" } else { "indices" };
                let indices = list(indices.iter().map(|index| self.value(index)));
                format!("the element of {} (at {noun} {indices})", self.named(*array))
            }
            ExprKind::Part { address, part } => {
                format!("the bits {} of {}", self.named(*part), self.cell(address))
            }
            _ => format!("the cell at {}", self.operand(address)),
        }
    }

    pub(super) fn condition(&self, condition: &Condition) -> String {
        if size(condition) > LARGEST {
            return "the condition holds".to_owned();
        }
        let side = |side: &Condition| match side {
            Condition::Compare(..) => self.condition(side),
            _ if std::mem::discriminant(side) == std::mem::discriminant(condition) => {
                self.condition(side)
            }
            _ => format!("({})", self.condition(side)),
        };
        match condition {
            Condition::Compare(left, relation, right) => {
                format!("{} {} {}", self.value(left), relation_words(*relation), self.value(right))
            }
            Condition::Not(inner) => format!("it is false that {}", side(inner)),
            Condition::And(left, right) => format!("{} and {}", side(left), side(right)),
            Condition::Or(left, right) => format!("{} or {}", side(left), side(right)),
        }
    }

    /// Whether a bare name stands for a value, and not for its own address.
    fn is_variable(&self, name: Name) -> bool {
        self.parameters.contains(&name) || self.constants.contains(&name)
    }
}

/// How many relations and logical signs a condition has.
fn size(condition: &Condition) -> usize {
    match condition {
        Condition::Compare(..) => 1,
        Condition::Not(inner) => 1 + size(inner),
        Condition::And(left, right) | Condition::Or(left, right) => 1 + size(left) + size(right),
    }
}

pub(super) fn sign(operation: Operation) -> String {
    super::code(operation.spellings()[0])
}

fn operator_words(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "plus",
        Operator::Subtract => "minus",
        Operator::Multiply => "times",
        Operator::Divide => "divided by",
        Operator::Power => "to the power",
        Operator::Quotient => "divided, rounding down, by",
        Operator::Remainder => "modulo",
        Operator::Shift => "shifted left by",
        Operator::And => "bitwise-and",
        Operator::Or => "bitwise-or",
        Operator::Xor => "exclusive-or",
        Operator::Compose => "joined into one label with",
    }
}

fn relation_words(relation: Relation) -> &'static str {
    match relation {
        Relation::Equal => "is equal to",
        Relation::NotEqual => "is not equal to",
        Relation::Less => "is less than",
        Relation::LessOrEqual => "is at most",
        Relation::Greater => "is greater than",
        Relation::GreaterOrEqual => "is at least",
    }
}

fn function_words(function: Function) -> &'static str {
    match function {
        Function::Negate => "the negative of",
        Function::Not => "the bitwise inverse of",
        Function::Sqrt => "the square root of",
        Function::Abs => "the absolute value of",
        Function::Sin => "the sine of",
        Function::Cos => "the cosine of",
        Function::Tan => "the tangent of",
        Function::Arctan => "the arctangent of",
        Function::Ln => "the natural logarithm of",
        Function::Exp => "the exponential of",
        Function::Sign => "the sign of",
        Function::Entier => "the whole part of",
        Function::Frac => "the fractional part of",
    }
}
