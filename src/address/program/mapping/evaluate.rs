//! The expressions of a header, which may not look into memory.

use std::ops::RangeInclusive;

use super::{Checked, Mapping, Place};
use crate::address::program::{Expr, ExprKind, Name, Operator, Shape, Value};
use crate::base::diagnostics::{Diagnostic, Span};

impl Mapping {
    /// The value of an expression with no stroke in it.
    pub fn evaluate(&mut self, expression: &Expr) -> Checked<Value> {
        let computed = match &expression.kind {
            ExprKind::Number(number) => return Ok((*number).into()),
            ExprKind::Name(name) => return Ok(self.meaning(*name)),
            ExprKind::Empty => return Ok(Value::Empty),
            ExprKind::Operation(operation) => return Ok(Value::Operation(*operation)),
            ExprKind::Unary(function, operand) => {
                let operand = self.evaluate(operand)?;
                self.symbols.unary(*function, operand)
            }
            ExprKind::Binary { operator, left, right, .. } => {
                let (left, right) = (self.evaluate(left)?, self.evaluate(right)?);
                self.symbols.binary(left, *operator, right)
            }
            ExprKind::Element { array, indices } => {
                let indices = self.indices(indices)?;
                let offset = self.element(*array, &indices, expression.span)?;
                self.symbols.binary(self.meaning(*array), Operator::Add, Value::Whole(offset))
            }
            _ => {
                return Err(Diagnostic::error(expression.span, "the header cannot read cells")
                    .with_help("compute this with a send, below the header"));
            }
        };
        computed.map_err(|fault| fault.explain(&self.symbols, expression.span))
    }

    pub(super) fn place(&mut self, address: &Expr) -> Checked<Place> {
        let value = self.evaluate(address)?;
        Place::of(value).ok_or_else(|| {
            Diagnostic::error(
                address.span,
                format!("`{}` is not an address", self.symbols.show(value)),
            )
        })
    }

    pub(super) fn whole_in(
        &mut self,
        of: &Expr,
        range: RangeInclusive<i64>,
        what: &str,
    ) -> Checked<i64> {
        let value = self.evaluate(of)?;
        value.as_whole().filter(|whole| range.contains(whole)).ok_or_else(|| {
            let shown = self.symbols.show(value);
            let error = Diagnostic::error(of.span, format!("{what} cannot be {shown}"));
            match value {
                Value::Address { .. } => {
                    error.with_help(format!("if it is a constant, give its value: `{shown} = 3`"))
                }
                _ => error,
            }
        })
    }

    pub(super) fn indices(&mut self, indices: &[Expr]) -> Checked<Vec<i64>> {
        indices.iter().map(|index| self.whole_in(index, i64::MIN..=i64::MAX, "an index")).collect()
    }

    pub fn shape_of(&self, array: Name, span: Span) -> Checked<&Shape> {
        self.sequences.get(&array).and_then(|sequence| sequence.shape.as_ref()).ok_or_else(|| {
            let name = &self.symbols.names[array];
            Diagnostic::error(span, format!("`{name}` is not an indexed array"))
                .with_help(format!("declare it in the header, as in `array {name}(1..n)`"))
        })
    }

    /// How far an element lies from the name of its array.
    pub fn element(&self, array: Name, indices: &[i64], span: Span) -> Checked<i64> {
        self.shape_of(array, span)?.offset(indices).ok_or_else(|| {
            let message = format!("there is no element {}", self.show_element(array, indices));
            Diagnostic::error(span, message)
                .with_related(self.sequences[&array].span, "the array is declared here")
        })
    }

    pub(super) fn show_element(&self, array: Name, indices: &[i64]) -> String {
        let indices: Vec<_> = indices.iter().map(i64::to_string).collect();
        format!("{}_{{{}}}", &self.symbols.names[array], indices.join(","))
    }
}
