//! Copies a tree, and each procedure once for each version. Each part gets a span of its own,
//! which holds those of its parts.

use super::super::origins::Origins;
use super::super::symbols::{Role, Table};
use super::super::tree::{
    Declaration, Element, Expr, ExprKind, ForElement, Identifier, Procedure, Statement,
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
    let mut copy = program.clone();
    Copier { table, versions, origins, version: PROGRAM }.statement(&mut copy);
    copy
}

/// Gives the parts of a clone their spans and versions, in the order of the text.
struct Copier<'c, 's, 't> {
    table: &'c Table<'t>,
    versions: &'c Versions,
    origins: &'c mut Origins<'s>,
    /// The one that the part in hand goes into.
    version: VersionId,
}

impl Copier<'_, '_, '_> {
    fn statement(&mut self, Statement { labels, kind, span }: &mut Statement) {
        labels.iter_mut().for_each(|label| self.identifier(label));
        self.spanning(span, |this| match kind {
            StatementKind::Dummy => {}
            StatementKind::Assign(variables, value) => {
                this.expressions(variables.iter_mut().chain([value]))
            }
            StatementKind::Goto(only) | StatementKind::Call(only) => this.expression(only),
            StatementKind::If { condition, then, otherwise } => {
                this.expression(condition);
                [then].into_iter().chain(otherwise).for_each(|arm| this.statement(arm));
            }
            StatementKind::For { variable, elements, body } => {
                this.expression(variable);
                elements.iter_mut().for_each(|element| this.for_element(element));
                this.statement(body);
            }
            StatementKind::Block(declarations, statements) => {
                *declarations =
                    declarations.drain(..).flat_map(|each| this.declaration(each)).collect();
                statements.iter_mut().for_each(|statement| this.statement(statement));
            }
            StatementKind::Shift { chain: first, count: second, .. }
            | StatementKind::Send { value: first, address: second } => {
                this.expressions([first, second])
            }
        });
    }

    fn for_element(&mut self, element: &mut ForElement) {
        match element {
            ForElement::Single(value) => self.expression(value),
            ForElement::Step { first, step, last } => self.expressions([first, step, last]),
            ForElement::While { value, condition } => self.expressions([value, condition]),
        }
    }

    fn declaration(&mut self, mut declaration: Declaration) -> Vec<Declaration> {
        match &mut declaration {
            Declaration::Variables { groups, bounds, .. } => {
                for group in groups {
                    group.names.iter_mut().for_each(|name| self.identifier(name));
                    if let Some((first, second)) = &mut group.length {
                        self.expressions([first].into_iter().chain(second));
                    }
                }
                self.expressions(bounds.iter_mut().flat_map(|(lower, upper)| [lower, upper]));
            }
            Declaration::Switch(name, list) => {
                self.identifier(name);
                self.expressions(list);
            }
            Declaration::Rank(segments) => self.expressions(segments.iter_mut().flatten()),
            Declaration::Procedure(procedure) => return self.versions_of(procedure),
        }
        vec![declaration]
    }

    fn versions_of(&mut self, procedure: &Procedure) -> Vec<Declaration> {
        let (versions, within, mut copies) = (self.versions, self.version, Vec::new());
        let declared = Declared { procedure: self.table.at(procedure.name.span), within };
        for &version in versions.of_declared(declared) {
            self.version = version;
            let mut copy = procedure.clone();
            let specified = copy.specifications.iter_mut().map(|(name, _)| name);
            let names =
                [&mut copy.name].into_iter().chain(&mut copy.formals).chain(&mut copy.values);
            names.chain(specified).for_each(|name| self.identifier(name));
            copy.name.version = versions.all[version].number;
            self.statement(&mut copy.body);
            self.origins.add_version(copy.name.span.to(copy.body.span), versions.calls_to(version));
            copies.push(Declaration::Procedure(copy.into()));
        }
        self.version = within;
        copies
    }

    fn expressions<'e>(&mut self, expressions: impl IntoIterator<Item = &'e mut Expr>) {
        expressions.into_iter().for_each(|expression| self.expression(expression));
    }

    fn expression(&mut self, Expr { kind, span }: &mut Expr) {
        self.spanning(span, |this| match kind {
            ExprKind::Integer(_)
            | ExprKind::Real(_)
            | ExprKind::Logical(_)
            | ExprKind::String(_) => {}
            ExprKind::Word(parts) => {
                for element in parts.iter_mut().flatten() {
                    if let Element::Address(name) = element {
                        this.mention(name);
                    }
                }
            }
            ExprKind::Name(name) => this.mention(name),
            ExprKind::Subscripted(name, list) | ExprKind::Call(name, list) => {
                this.mention(name);
                this.expressions(list);
            }
            ExprKind::Bracketed(inner) | ExprKind::Unary(_, inner) => this.expression(inner),
            ExprKind::Binary(left, _, right) => this.expressions([&mut **left, right]),
            ExprKind::If(parts) => this.expressions(&mut **parts),
        });
        // Such an expression and its identifier are one part.
        if let ExprKind::Name(name) = kind {
            *span = name.span;
        }
    }

    fn mention(&mut self, name: &mut Identifier) {
        let symbol = &self.table[self.table.at(name.span)];
        name.version = match symbol.role {
            Role::Result => {
                self.versions.all[self.versions.around(self.version, symbol.owner)].number
            }
            _ => self.versions.choice(self.version, name.span),
        };
        self.identifier(name);
    }

    fn identifier(&mut self, name: &mut Identifier) {
        self.spanning(&mut name.span, |_| {});
    }

    fn spanning(&mut self, span: &mut Span, parts: impl FnOnce(&mut Self)) {
        span.start = self.origins.add_position(span.start);
        parts(self);
        span.end = self.origins.add_position(span.end);
    }
}
