//! Copies a tree, and each procedure once for each version. Each part gets a span of its own,
//! which holds those of its parts.

use super::super::origins::Origins;
use super::super::symbols::{Role, Table};
use super::super::tree::{
    Declaration, Element, Expr, ExprKind, ForElement, Group, Identifier, Procedure, Statement,
    StatementKind,
};
use super::versions::{Declared, PROGRAM, VersionId, Versions};
use crate::base::diagnostics::Span;

pub fn with_versions(
    program: &Statement,
    table: &Table,
    versions: &Versions,
    origins: &mut Origins,
) -> Statement {
    Copier { table, versions, origins, version: PROGRAM }.statement(program)
}

struct Copier<'c, 's, 't> {
    table: &'c Table<'t>,
    versions: &'c Versions,
    origins: &'c mut Origins<'s>,
    /// The one that the part in hand goes into.
    version: VersionId,
}

impl Copier<'_, '_, '_> {
    fn statement(&mut self, statement: &Statement) -> Statement {
        let labels = self.each(&statement.labels, Self::identifier);
        let (kind, span) =
            self.spanned(statement.span, |this| this.statement_kind(&statement.kind));
        Statement { labels, kind, span }
    }

    fn versions_of(&mut self, procedure: &Procedure) -> Vec<Declaration> {
        let (versions, within) = (self.versions, self.version);
        let declared = Declared { procedure: self.table.at(procedure.name.span), within };
        let copies = self.each(versions.of_declared(declared), |this, &version| {
            this.version = version;
            let copy = this.procedure(procedure, versions.all[version].number);
            this.origins.add_version(copy.name.span.to(copy.body.span), versions.calls_to(version));
            Declaration::Procedure(copy.into())
        });
        self.version = within;
        copies
    }

    fn procedure(&mut self, procedure: &Procedure, version: usize) -> Procedure {
        Procedure {
            name: Identifier { version, ..self.identifier(&procedure.name) },
            result: procedure.result,
            formals: self.each(&procedure.formals, Self::identifier),
            values: self.each(&procedure.values, Self::identifier),
            specifications: self.each(&procedure.specifications, |this, (name, sort)| {
                (this.identifier(name), *sort)
            }),
            body: self.statement(&procedure.body),
        }
    }

    fn statement_kind(&mut self, kind: &StatementKind) -> StatementKind {
        match kind {
            StatementKind::Dummy => StatementKind::Dummy,
            StatementKind::Assign(variables, value) => StatementKind::Assign(
                self.each(variables, Self::expression),
                self.expression(value),
            ),
            StatementKind::Goto(target) => StatementKind::Goto(self.expression(target)),
            StatementKind::Call(call) => StatementKind::Call(self.expression(call)),
            StatementKind::If { condition, then, otherwise } => StatementKind::If {
                condition: self.expression(condition),
                then: self.statement(then).into(),
                otherwise: otherwise.as_ref().map(|otherwise| self.statement(otherwise).into()),
            },
            StatementKind::For { variable, elements, body } => StatementKind::For {
                variable: self.expression(variable),
                elements: self.each(elements, Self::for_element),
                body: self.statement(body).into(),
            },
            StatementKind::Block(declarations, statements) => StatementKind::Block(
                declarations.iter().flat_map(|each| self.declaration(each)).collect(),
                self.each(statements, Self::statement),
            ),
            &StatementKind::Shift { ref chain, is_leftward, ref count } => StatementKind::Shift {
                chain: self.expression(chain),
                is_leftward,
                count: self.expression(count),
            },
            StatementKind::Send { value, address } => StatementKind::Send {
                value: self.expression(value),
                address: self.expression(address),
            },
        }
    }

    fn for_element(&mut self, element: &ForElement) -> ForElement {
        match element {
            ForElement::Single(value) => ForElement::Single(self.expression(value)),
            ForElement::Step { first, step, last } => {
                let [first, step, last] = [first, step, last].map(|part| self.expression(part));
                ForElement::Step { first, step, last }
            }
            ForElement::While { value, condition } => {
                let [value, condition] = [value, condition].map(|part| self.expression(part));
                ForElement::While { value, condition }
            }
        }
    }

    fn declaration(&mut self, declaration: &Declaration) -> Vec<Declaration> {
        vec![match declaration {
            &Declaration::Variables { is_own, of, ref groups, ref bounds } => {
                Declaration::Variables {
                    is_own,
                    of,
                    groups: self.each(groups, Self::group),
                    bounds: self.each(bounds, |this, (lower, upper)| {
                        (this.expression(lower), this.expression(upper))
                    }),
                }
            }
            Declaration::Switch(name, list) => {
                Declaration::Switch(self.identifier(name), self.each(list, Self::expression))
            }
            Declaration::Rank(segments) => Declaration::Rank(
                self.each(segments, |this, segment| this.each(segment, Self::expression)),
            ),
            Declaration::Procedure(procedure) => return self.versions_of(procedure),
        }]
    }

    fn group(&mut self, group: &Group) -> Group {
        let names = self.each(&group.names, Self::identifier);
        let mut sizes = group.sizes().map(|size| self.expression(size));
        Group { names, length: sizes.next().map(|first| (first, sizes.next())) }
    }

    fn expression(&mut self, expression: &Expr) -> Expr {
        let (kind, span) =
            self.spanned(expression.span, |this| this.expression_kind(&expression.kind));
        // Such an expression and its identifier are one part.
        let span = if let ExprKind::Name(name) = &kind { name.span } else { span };
        Expr { kind, span }
    }

    fn expression_kind(&mut self, kind: &ExprKind) -> ExprKind {
        match kind {
            &ExprKind::Integer(number) => ExprKind::Integer(number),
            &ExprKind::Real(number) => ExprKind::Real(number),
            &ExprKind::Logical(truth) => ExprKind::Logical(truth),
            ExprKind::String(text) => ExprKind::String(text.clone()),
            ExprKind::Word(parts) => {
                ExprKind::Word(self.each(parts, |this, part| this.each(part, Self::element)))
            }
            ExprKind::Name(name) => ExprKind::Name(self.mention(name)),
            ExprKind::Subscripted(name, subscripts) => {
                ExprKind::Subscripted(self.mention(name), self.each(subscripts, Self::expression))
            }
            ExprKind::Call(name, arguments) => {
                ExprKind::Call(self.mention(name), self.each(arguments, Self::expression))
            }
            ExprKind::Bracketed(inner) => ExprKind::Bracketed(self.expression(inner).into()),
            ExprKind::Unary(sign, operand) => {
                ExprKind::Unary(*sign, self.expression(operand).into())
            }
            ExprKind::Binary(left, operator, right) => {
                let [left, right] = [left, right].map(|operand| self.expression(operand).into());
                ExprKind::Binary(left, *operator, right)
            }
            ExprKind::If(parts) => {
                ExprKind::If(parts.each_ref().map(|part| self.expression(part)).into())
            }
        }
    }

    fn element(&mut self, element: &Element) -> Element {
        match element {
            &Element::Character(character) => Element::Character(character),
            &Element::Keyword(keyword) => Element::Keyword(keyword),
            Element::Address(name) => Element::Address(self.mention(name)),
        }
    }

    fn mention(&mut self, name: &Identifier) -> Identifier {
        let symbol = &self.table[self.table.at(name.span)];
        let version = match symbol.role {
            Role::Result => {
                self.versions.all[self.versions.around(self.version, symbol.owner)].number
            }
            _ => self.versions.choice(self.version, name.span),
        };
        Identifier { version, ..self.identifier(name) }
    }

    fn identifier(&mut self, name: &Identifier) -> Identifier {
        let (text, span) = self.spanned(name.span, |_| name.text.clone());
        Identifier::new(text, span)
    }

    fn each<Old, New>(&mut self, parts: &[Old], copy: impl Fn(&mut Self, &Old) -> New) -> Vec<New> {
        parts.iter().map(|part| copy(self, part)).collect()
    }

    fn spanned<T>(&mut self, in_text: Span, copy: impl FnOnce(&mut Self) -> T) -> (T, Span) {
        let start = self.origins.add_position(in_text.start);
        let copied = copy(self);
        (copied, Span { start, end: self.origins.add_position(in_text.end) })
    }
}
