//! The types of expressions (Revised Report, §3).

use super::super::symbols::Role;
use super::super::tree::{Element, Expr, ExprKind, Identifier, Infix, Prefix, Specifier, Type};
use super::{Checker, arguments};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::text::counted;

/// What the place of an expression asks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Number,
    Integer,
    Boolean,
    Word,
    Label,
    /// A value of any type.
    Any,
}

impl From<Type> for Wanted {
    fn from(of: Type) -> Self {
        match of {
            Type::Integer | Type::Real => Self::Number,
            Type::Boolean => Self::Boolean,
            Type::Word => Self::Word,
        }
    }
}

impl Wanted {
    fn is_met_by(self, sort: Specifier) -> bool {
        match (self, sort.evaluated()) {
            (Self::Integer, Specifier::Simple(of)) => of == Type::Integer,
            (Self::Any, Specifier::Simple(_)) | (Self::Label, Specifier::Label) => true,
            (_, Specifier::Simple(of)) => self == of.into(),
            _ => false,
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Integer => "an integer",
            Self::Boolean => "a Boolean value",
            Self::Word => "a word",
            Self::Label => "a label",
            Self::Any => "a value",
        }
    }
}

impl Checker<'_, '_> {
    pub(super) fn expect(&mut self, wanted: Wanted, expression: &Expr) {
        match &expression.kind {
            ExprKind::Bracketed(inner) => return self.expect(wanted, inner),
            ExprKind::If(parts) => {
                let first = self.table.type_of(&parts[1]).filter(|_| wanted == Wanted::Any);
                let wanted = first.map_or(wanted, Wanted::from);
                self.expect(Wanted::Boolean, &parts[0]);
                return parts[1..].iter().for_each(|part| self.expect(wanted, part));
            }
            ExprKind::Integer(number) if wanted == Wanted::Label => {
                if self.table.label_of(expression).is_none() {
                    self.error(expression.span, format!("there is no label {number} here"));
                }
                return;
            }
            _ => self.operands(expression),
        }
        let sort = self.table.sort_of(expression);
        let has_no_value = expression.as_call().is_some_and(|(name, _)| self.gives_nothing(name));
        // Only a run can tell what these give.
        let is_open = sort == Some(Specifier::Procedure(None))
            || (wanted == Wanted::Integer && self.table.may_be_integer(expression));
        // The compilers of the Mathematisch Centrum took it, and its programs rely on that.
        if wanted == Wanted::Integer
            && !is_open
            && self.needs_printer
            && self.table.type_of(expression) == Some(Type::Real)
        {
            let warning = Diagnostic::warning(expression.span, "expected an integer, found a real");
            return self.found.push(warning.with_note("the run stops if it has a fraction"));
        }
        if has_no_value || sort.is_some_and(|sort| !is_open && !wanted.is_met_by(sort)) {
            let found = match has_no_value {
                true => "a procedure that gives no value".to_owned(),
                false => self.describe(expression),
            };
            self.error(
                expression.span,
                format!("expected {}, found {found}", wanted.description()),
            );
        }
    }

    pub(super) fn describe(&self, expression: &Expr) -> String {
        self.table.sort_of(expression).map_or("an expression".to_owned(), Specifier::description)
    }

    fn gives_nothing(&self, name: &Identifier) -> bool {
        let symbol = self.table.at(name.span);
        self.table[symbol].sort == Some(Specifier::Procedure(None))
            && !self.bindings.callees[symbol].is_empty()
    }

    fn operands(&mut self, expression: &Expr) {
        match &expression.kind {
            ExprKind::Word(parts) => parts.iter().flatten().for_each(|each| self.element(each)),
            ExprKind::Name(name) => {
                if let Some(Specifier::Procedure(Some(_))) = self.table.sort_of(expression) {
                    self.call(name, &[], expression.span);
                }
            }
            ExprKind::Subscripted(name, subscripts) => {
                self.subscripts(name, subscripts.len(), expression.span);
                subscripts.iter().for_each(|subscript| self.expect(Wanted::Number, subscript));
            }
            ExprKind::Call(name, arguments) => self.call(name, arguments, expression.span),
            ExprKind::Unary(Prefix::Not, operand) => self.expect(Wanted::Boolean, operand),
            ExprKind::Unary(_, operand) => self.expect(Wanted::Number, operand),
            ExprKind::Binary(left, operator, right) => {
                let wanted = self.wanted_by(*operator, left, right);
                self.expect(wanted, left);
                self.expect(wanted, right);
            }
            _ => {}
        }
    }

    fn wanted_by(&self, operator: Infix, left: &Expr, right: &Expr) -> Wanted {
        match operator {
            Infix::Add | Infix::Subtract | Infix::Multiply | Infix::Divide | Infix::Power => {
                Wanted::Number
            }
            Infix::Quotient | Infix::Remainder => Wanted::Integer,
            Infix::And | Infix::Or | Infix::Implies | Infix::Equivalent => Wanted::Boolean,
            Infix::Join | Infix::Stack | Infix::Occurs => Wanted::Word,
            Infix::Relation(relation) => {
                match self.table.type_of(left).or_else(|| self.table.type_of(right)) {
                    Some(Type::Word) => Wanted::Word,
                    // Sharonov's own examples have `S = true`.
                    Some(Type::Boolean) if relation.is_equality() => Wanted::Boolean,
                    _ => Wanted::Number,
                }
            }
        }
    }

    fn element(&mut self, element: &Element) {
        if let Element::Address(name) = element
            && let Some(sort) = self.table[self.table.at(name.span)].sort
            && !matches!(sort, Specifier::Simple(_))
        {
            let found = sort.description();
            self.error(name.span, format!("expected a simple variable, found {found}"));
        }
    }

    fn subscripts(&mut self, name: &Identifier, count: usize, span: Span) {
        let symbol = &self.table[self.table.at(name.span)];
        let rank = match (&symbol.role, symbol.sort) {
            (Role::Array { bounds, .. }, _) => bounds.len(),
            (_, Some(Specifier::Switch)) => 1,
            (_, Some(Specifier::Array(_)) | None) => count,
            (_, Some(other)) => {
                let message = format!("`{}` is {}, not an array", name.text, other.description());
                return self.error(name.span, message);
            }
        };
        if rank != count {
            let subscripts = counted(rank, "subscript");
            self.error(span, format!("`{}` takes {subscripts}, not {count}", name.text));
        }
    }

    pub(super) fn call(&mut self, name: &Identifier, arguments: &[Expr], span: Span) {
        arguments.iter().for_each(|argument| self.argument(argument));
        let callee = self.table.at(name.span);
        match self.table[callee].sort {
            Some(Specifier::Procedure(_)) | None if self.table[callee].is_formal() => {}
            Some(Specifier::Procedure(_)) | None => {
                let call = (callee, arguments, span);
                self.found.extend(arguments::mismatch(call, self.table, self.bindings));
            }
            Some(other) => {
                let found = other.description();
                self.error(name.span, format!("`{}` is {found}, not a procedure", name.text));
            }
        }
    }

    /// Checks an actual parameter by itself, whatever it is passed to.
    fn argument(&mut self, argument: &Expr) {
        match (&argument.kind, self.table.sort_of(argument)) {
            (ExprKind::Name(_) | ExprKind::String(_), _) => {}
            (_, Some(Specifier::Label)) => self.expect(Wanted::Label, argument),
            _ => self.expect(Wanted::Any, argument),
        }
    }
}
