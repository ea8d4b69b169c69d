//! The mentions of identifiers.

use super::super::standard::{OnWords, Standard};
use super::super::symbols::{Context, Id, Mention, Role, Site, Usage, version_of};
use super::super::tree::{Element, Expr, ExprKind, Identifier, Specifier, Type};
use super::Resolver;
use super::declarations::too_early;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// What an expression is expected to be, as far as the text around it tells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Value,
    Label,
    /// Either of those, so a number may be a label.
    Argument,
}

impl<'t> Resolver<'t, '_> {
    pub(super) fn expression(&mut self, expression: &'t Expr) {
        self.expression_at(Position::Value, expression);
    }

    pub(super) fn expression_at(&mut self, position: Position, expression: &'t Expr) {
        let usage = if position == Position::Label { Usage::Designated } else { Usage::Read };
        match &expression.kind {
            ExprKind::Integer(number) if position != Position::Value => {
                let label = self.lookup(&number.to_string());
                label.into_iter().for_each(|label| self.note(label, expression.span, usage));
            }
            ExprKind::Integer(_) | ExprKind::Real(_) | ExprKind::Logical(_) => {}
            ExprKind::String(_) => {}
            ExprKind::Word(parts) => {
                for element in parts.iter().flatten() {
                    if let Element::Address(name) = element {
                        self.mention(name, Usage::Exposed);
                    }
                }
            }
            ExprKind::Name(name) => self.head(name, usage, Specifier::Label),
            ExprKind::Subscripted(name, subscripts) => {
                self.head(name, usage, Specifier::Switch);
                subscripts.iter().for_each(|subscript| self.expression(subscript));
            }
            ExprKind::Call(name, arguments) => self.call(name, arguments),
            ExprKind::Bracketed(inner) => self.expression_at(position, inner),
            ExprKind::Unary(_, operand) => self.expression(operand),
            ExprKind::Binary(left, _, right) => {
                self.expression(left);
                self.expression(right);
            }
            ExprKind::If(parts) => {
                self.expression(&parts[0]);
                parts[1..].iter().for_each(|part| self.expression_at(position, part));
            }
        }
    }

    /// Inside its own body, the identifier of a procedure stands for its result here.
    pub(super) fn left_part(&mut self, variable: &'t Expr, value: Option<&'t Expr>) {
        let (ExprKind::Name(name) | ExprKind::Subscripted(name, _)) = &variable.kind else {
            return self.expression(variable);
        };
        if let ExprKind::Subscripted(_, subscripts) = &variable.kind {
            subscripts.iter().for_each(|subscript| self.expression(subscript));
        }
        // `sum := 0` lacks a declaration, and does not mean `SUM`.
        if self.lookup(&name.text).is_none() && self.standard_in_any_case(&name.text).is_some() {
            let message = format!("`{}` is not declared", name.text);
            return self.found.push(Diagnostic::error(name.span, message));
        }
        let Some(symbol) = self.find(name) else { return };
        let symbol = self.result_of(symbol, name.span).unwrap_or(symbol);
        self.note(symbol, name.span, Usage::Assigned(value));
    }

    fn result_of(&mut self, procedure: Id, span: Span) -> Option<Id> {
        self.table.outwards(self.procedure).find(|&each| each == procedure)?;
        let Role::Procedure { declaration, result, .. } = self.table[procedure].role else {
            return None;
        };
        result.or_else(|| {
            let Identifier { text, span: declared, .. } = &declaration.name;
            let message = format!("`{text}` has no type, and is taken for a real procedure");
            self.found.push(Diagnostic::warning(span, message));
            let made = self.add(text, *declared, Role::Result, Some(Specifier::Simple(Type::Real)));
            self.table[made].owner = procedure;
            self.table[procedure].sort = Some(Specifier::Procedure(Some(Type::Real)));
            if let Role::Procedure { result, .. } = &mut self.table[procedure].role {
                *result = Some(made);
            }
            Some(made)
        })
    }

    /// A parameter that is not specified, and is jumped to, can only be `designated`.
    fn head(&mut self, name: &Identifier, usage: Usage<'t>, designated: Specifier) {
        if let (Some(symbol), Usage::Designated) = (self.mention(name, usage), usage)
            && let Role::Formal { specified: specified @ None, .. } = &mut self.table[symbol].role
        {
            *specified = Some(designated);
            self.table[symbol].sort = Some(designated);
        }
    }

    fn call(&mut self, name: &Identifier, arguments: &'t [Expr]) {
        let (context, first_actual) = (self.context, self.table.actuals.len());
        self.table.actuals.extend(arguments);
        for (index, argument) in arguments.iter().enumerate() {
            self.context = Context::Actual(first_actual + index);
            self.table.actual_at.insert(argument.span, first_actual + index);
            self.expression_at(Position::Argument, argument);
        }
        self.context = context;
        let Some(callee) = self.mention(name, Usage::Read) else { return };
        let version = if self.table[callee].is_formal() { name.version } else { 0 };
        let (span, procedure) = (name.span, self.procedure);
        let site = Site { callee, span, version, procedure, arguments, first_actual, context };
        self.table.sites.push(site);
        if let (Role::Standard(Standard::Words(OnWords::Fix)), [word]) =
            (&self.table[callee].role, arguments)
        {
            self.expose_visible(word.span);
        }
    }

    /// `fix` can name any simple variable that is visible where it is called.
    fn expose_visible(&mut self, span: Span) {
        if self.named_by_fix > limits::NAMED_BY_FIX {
            return;
        }
        let is_simple = |&symbol: &Id| {
            !self.is_yet_to_be_made(symbol)
                && matches!(self.table[symbol].sort, Some(Specifier::Simple(_)) | None)
        };
        let innermost = self.scopes.values().filter_map(|symbols| symbols.last().copied());
        let mut visible: Vec<_> = innermost.filter(is_simple).collect();
        visible.sort_unstable();
        self.named_by_fix += visible.len();
        if self.named_by_fix > limits::NAMED_BY_FIX {
            let message = "the calls of `fix` can name too many variables";
            self.found.push(Diagnostic::error(span, message));
        }
        let (context, body) = (self.context, self.body);
        for &symbol in &visible {
            let mention = Mention { span, context, body, usage: Usage::Exposed };
            self.table[symbol].mentions.push(mention);
        }
        self.table.visible.insert(span, visible);
    }

    fn mention(&mut self, name: &Identifier, usage: Usage<'t>) -> Option<Id> {
        let symbol = self.find(name)?;
        self.note(symbol, name.span, usage);
        Some(symbol)
    }

    fn note(&mut self, symbol: Id, span: Span, usage: Usage<'t>) {
        let (context, body) = (self.context, self.body);
        self.table.meanings.insert(span, symbol);
        self.table[symbol].mentions.push(Mention { span, context, body, usage });
    }

    fn find(&mut self, Identifier { text, span, version }: &Identifier) -> Option<Id> {
        let declared = self.lookup(text).map(|symbol| match self.table[symbol].role {
            Role::Procedure { .. } => version_of(symbol, *version),
            _ => symbol,
        });
        let symbol = declared.or_else(|| self.standard_in_any_case(text));
        match symbol {
            None if self.found.len() > limits::ERRORS => {}
            None => self.found.push(self.undeclared(text, *span)),
            Some(symbol) if self.is_yet_to_be_made(symbol) => {
                self.found.push(too_early(text, *span));
            }
            Some(symbol) if self.is_in_bounds && symbol >= self.block_start => {
                self.early_calls.push((symbol, *span));
            }
            Some(_) => {}
        }
        symbol
    }

    /// A procedure needs no making, so a size may call one of its own block.
    fn is_yet_to_be_made(&self, symbol: Id) -> bool {
        self.is_in_bounds && symbol >= self.block_start && !self.table[symbol].is_procedure()
    }

    /// Programs from machines with letters of one case have `SQRT`, or `nlcr`.
    fn standard_in_any_case(&self, text: &str) -> Option<Id> {
        [text.to_uppercase(), text.to_lowercase()].into_iter().find_map(|name| {
            let outermost = *self.scopes.get(name.as_str())?.first()?;
            matches!(self.table[outermost].role, Role::Standard(_)).then_some(outermost)
        })
    }

    fn undeclared(&self, text: &str, span: Span) -> Diagnostic {
        let error = Diagnostic::error(span, format!("`{text}` is not declared"));
        let standard = super::standard::NAMES.iter().map(|(name, _)| name);
        let known = self.declared.iter().rev().chain(standard).map(|name| (*name).to_owned());
        match crate::address::program::closest(text, known) {
            Some(similar) => error.with_help(format!("there is `{similar}`")),
            // Spaces do not count, so two identifiers side by side are one.
            None if (span.end - span.start) as usize > text.len() => {
                error.with_help("if these are two identifiers, a `;` or an operator is missing")
            }
            None => error,
        }
    }
}
