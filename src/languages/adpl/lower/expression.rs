//! Expressions. What needs a call or a test is written ahead, and leaves its value in a work cell.

use super::super::tree::{Builtin, Expression, Located, Prefix, Sign, Term};
use super::Lowering;
use super::value::{Kind, Value};
use crate::address::program::{Condition, Expr, ExprKind, Function, Operator, Relation};
use crate::base::diagnostics::Diagnostic;

/// A larger expression goes to a work cell, since checks and kinds repeat their operands.
const LARGEST: usize = 24;

impl<'a> Lowering<'_, 'a> {
    pub(super) fn value(&mut self, expression: &Expression<'a>) -> Value {
        let Value { number, kind } = self.at(expression.span, |this| this.term(expression));
        let mut bounded = |e: Expr| if e.size() > LARGEST { self.writer.hold(e) } else { e };
        let number = bounded(number);
        match kind {
            Kind::Computed(kind) => Value { number, kind: Kind::Computed(bounded(kind)) },
            kind => Value { number, kind },
        }
    }

    /// A whole number, or the address in a pointer.
    pub(super) fn whole(&mut self, expression: &Expression<'a>) -> Expr {
        let value = self.value(expression);
        self.at(expression.span, |this| this.not_real(value))
    }

    pub(super) fn contents(&mut self, address: &Expression<'a>) -> Value {
        let address = self.whole(address);
        self.load(address)
    }

    pub(super) fn condition(&mut self, expression: &Expression<'a>) -> Condition {
        match &expression.it {
            Term::Unary(Prefix::Not, inner) => self.condition(inner).negated(),
            Term::Binary(Sign::Compare(relation), sides) => {
                let [left, right] = sides.each_ref().map(|side| self.value(side).number);
                left.is(*relation, right)
            }
            Term::Binary(sign @ (Sign::And | Sign::Or), sides) => {
                let [left, right] = sides.each_ref().map(|side| self.condition(side));
                if *sign == Sign::And { left.and(right) } else { left.or(right) }
            }
            _ => self.value(expression).number.is(Relation::NotEqual, 0),
        }
    }

    /// The name of a variable. Lines that are only a pattern for `R` may mention unknown ones.
    pub(super) fn variable(&mut self, text: &str) -> Expr {
        if let Some(&name) = self.variables[self.scope].get(text) {
            return self.writer.expr(name);
        }
        self.writer.fail_with("no variable of this name exists here");
        self.writer.named("failure")
    }

    fn term(&mut self, expression: &Expression<'a>) -> Value {
        let span = expression.span;
        let placeholder = || Value::whole(Expr::whole(0, span));
        match &expression.it {
            Term::Whole(whole) => Value::whole(Expr::whole(*whole, span)),
            Term::Real(real) => Value { number: self.writer.expr(*real), kind: Kind::Real },
            Term::Nil => self.current.clone().unwrap_or_else(|| {
                let message = "`Nil` stands only for a parameter, or in the step of a loop";
                self.errors.push(Diagnostic::error(span, message));
                placeholder()
            }),
            Term::Variable(text) => {
                let name = self.variable(text);
                let is_fixed = self.survey.is_fixed(self.scope, text);
                if is_fixed { Value::whole(name) } else { self.load(name) }
            }
            Term::Label(label) => self
                .referred(&Located { it: label, span })
                .map_or_else(placeholder, |marked| Value::whole(Expr::name(marked.name, span))),
            Term::Unary(Prefix::Stroke, address) => self.contents(address),
            Term::Unary(Prefix::Minus, operand) => {
                let Value { number, kind } = self.value(operand);
                Value { number: Expr::unary(Function::Negate, number, span), kind }
            }
            Term::Unary(Prefix::Not, _) => self.truth(expression),
            Term::Binary(sign, operands) => self.binary(expression, *sign, operands),
            Term::Function(function, arguments) => self.function(*function, arguments),
        }
    }

    /// 1 or 0.
    fn truth(&mut self, expression: &Expression<'a>) -> Value {
        let condition = self.condition(expression);
        Value::whole(self.choose(condition, 1.into(), 0.into()))
    }

    fn binary(
        &mut self,
        whole: &Expression<'a>,
        sign: Sign,
        [left, right]: &[Expression<'a>; 2],
    ) -> Value {
        match sign {
            Sign::Arithmetic(Operator::Remainder) => {
                let remainder = self.whole(left).with(Operator::Remainder, self.whole(right));
                Value::whole(self.writer.expr(remainder))
            }
            Sign::Arithmetic(operator) => {
                let (left, right) = (self.value(left), self.value(right));
                match operator {
                    Operator::Add | Operator::Subtract => self.sum(left, operator, right),
                    _ => self.product(left, operator, right),
                }
            }
            Sign::Compare(_) | Sign::And | Sign::Or => self.truth(whole),
            Sign::Advance => {
                let (pointer, steps) = (self.value(left), self.whole(right));
                let kind = self.kind_of(&pointer);
                self.computed("advance", vec![pointer.number, kind, steps])
            }
            Sign::Strokes => {
                let (rank, start) = (self.whole(left), self.value(right));
                if self.survey.has_kinds() {
                    let kind = self.kind_of(&start);
                    return self.computed("follow", vec![rank, start.number, kind]);
                }
                let (rank, address) = (Box::new(rank), Box::new(start.number));
                let ranked = Expr::new(ExprKind::Ranked { rank, address }, whole.span);
                Value::whole(self.writer.hold(ranked))
            }
            Sign::MinusStrokes => {
                let arguments = vec![self.whole(left), self.whole(right)];
                self.writer.call("list_references", arguments);
                self.new_list()
            }
        }
    }

    fn function(&mut self, function: Builtin, arguments: &[Expression<'a>]) -> Value {
        match function {
            Builtin::Id => self.value(&arguments[0]),
            Builtin::Int => Value::whole(self.whole(&arguments[0])),
            Builtin::Ptr => {
                let value = self.value(&arguments[0]);
                if value.kind == Kind::Whole {
                    return self.plain_pointer(value.number);
                }
                let kind = self.kind_of(&value);
                self.computed("make_pointer", vec![value.number, kind])
            }
            Builtin::Alloc | Builtin::Mulalloc => {
                let mut sizes: Vec<_> = arguments.iter().map(|size| self.whole(size)).collect();
                sizes.resize(2, 1.into());
                self.computed("allocate_records", sizes)
            }
            Builtin::List => {
                let items: Vec<_> = arguments.iter().map(|item| self.value(item)).collect();
                self.writer.call("start_list", Vec::new());
                for item in items {
                    let kind = self.kind_of(&item);
                    self.writer.call("append", vec![item.number, kind]);
                }
                self.new_list()
            }
        }
    }

    /// Calls a routine that gives a value and its kind.
    fn computed(&mut self, routine: &str, arguments: Vec<Expr>) -> Value {
        self.writer.call(routine, arguments);
        let number = self.answer("answer");
        Value { number, kind: Kind::Computed(self.answer("answer_kind")) }
    }

    /// Keeps what a routine has left in one of its cells.
    fn answer(&mut self, cell: &str) -> Expr {
        let answer = self.writer.cell(cell);
        self.writer.hold(answer)
    }

    fn new_list(&mut self) -> Value {
        let head = self.answer("list_head");
        self.plain_pointer(head)
    }

    fn plain_pointer(&mut self, number: Expr) -> Value {
        Value { kind: Kind::Computed(self.writer.named("pointer")), number }
    }
}
