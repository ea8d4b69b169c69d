//! What a block declares. All of it is known before any of it is looked into.

use super::super::symbols::{Context, Id, Ranks, Role};
use super::super::tree::{
    Declaration, Group, Identifier, Procedure, Specifier, Statement, StatementKind,
};
use super::{Position, Resolver};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

impl<'t> Resolver<'t, '_> {
    pub(super) fn declare_all(&mut self, declaration: &'t Declaration, block: Span) {
        match declaration {
            &Declaration::Variables { is_own, of, ref groups, ref bounds } => {
                for name in groups.iter().flat_map(|group| &group.names) {
                    let (role, sort) = match bounds.is_empty() {
                        true => (Role::Variable { is_own }, Specifier::Simple(of)),
                        false => {
                            (Role::Array { is_own, bounds, block }, Specifier::Array(Some(of)))
                        }
                    };
                    self.declare(name, role, Some(sort));
                }
            }
            Declaration::Switch(name, list) => {
                self.declare(name, Role::Switch(list), Some(Specifier::Switch));
            }
            Declaration::Procedure(declaration) => {
                let role = Role::Procedure { declaration, formals: 0..0, result: None };
                let sort = Specifier::Procedure(declaration.result);
                self.declare(&declaration.name, role, Some(sort));
            }
            Declaration::Rank(segments) => self.table.ranks.push(Ranks { block, segments }),
        }
    }

    /// Declares the labels of a statement, down to the blocks inside it.
    pub(super) fn declare_labels(&mut self, statement: &'t Statement, in_loop: Option<Span>) {
        for label in &statement.labels {
            self.declare(label, Role::Label(in_loop), Some(Specifier::Label));
        }
        match &statement.kind {
            StatementKind::If { then, otherwise, .. } => {
                self.declare_labels(then, in_loop);
                otherwise.iter().for_each(|otherwise| self.declare_labels(otherwise, in_loop));
            }
            StatementKind::For { body, .. } => self.declare_labels(body, Some(statement.span)),
            StatementKind::Block(declarations, statements) if declarations.is_empty() => {
                statements.iter().for_each(|each| self.declare_labels(each, in_loop));
            }
            _ => {}
        }
    }

    /// Looks into the declarations of a block, which has declared all of its identifiers.
    pub(super) fn declarations(&mut self, declarations: &'t [Declaration]) {
        let (own, outer_calls) =
            (self.block_start..self.table.symbols.len(), self.early_calls.len());
        declarations.iter().for_each(|declaration| self.declaration(declaration));
        for (procedure, call) in
            self.early_calls.split_off(outer_calls).into_iter().take(limits::ERRORS)
        {
            let Role::Procedure { declaration, .. } = self.table[procedure].role else { continue };
            let is_used = |&symbol: &Id| {
                let mut mentions = self.table[symbol].mentions.iter();
                self.table[symbol].name != declaration.name.text
                    && mentions.any(|each| declaration.body.span.holds(each.span))
            };
            if let Some(used) = own.clone().find(is_used) {
                self.found.push(too_early(self.table[used].name, call));
            }
        }
    }

    fn declaration(&mut self, declaration: &'t Declaration) {
        let outer = (self.procedure, self.body, self.context);
        match declaration {
            Declaration::Variables { groups, bounds, .. } => {
                let bounds = bounds.iter().flat_map(|(lower, upper)| [lower, upper]);
                self.is_in_bounds = true;
                groups.iter().flat_map(Group::sizes).chain(bounds).for_each(|e| self.expression(e));
                self.is_in_bounds = false;
            }
            Declaration::Switch(name, list) => {
                self.body = self.table.at(name.span);
                self.context = Context::Body(self.body);
                list.iter().for_each(|entry| self.expression_at(Position::Label, entry));
            }
            Declaration::Procedure(procedure) => {
                let symbol = self.table.at(procedure.name.span);
                (self.procedure, self.body, self.context) = (symbol, symbol, Context::Body(symbol));
                self.in_block(|resolver| {
                    resolver.heading(symbol, procedure);
                    resolver.body(&procedure.body);
                });
            }
            Declaration::Rank(segments) => {
                segments.iter().flatten().for_each(|entry| self.expression(entry));
            }
        }
        (self.procedure, self.body, self.context) = outer;
    }

    fn heading(&mut self, symbol: Id, declaration: &'t Procedure) {
        let first = self.table.symbols.len();
        for formal in &declaration.formals {
            self.declare(formal, Role::Formal { is_by_value: false, specified: None }, None);
        }
        let formals = first..self.table.symbols.len();
        for (name, specifier) in &declaration.specifications {
            let Some(formal) = self.formal(name) else { continue };
            if self.table[formal].sort.replace(*specifier).is_some() {
                let message = format!("`{}` is specified twice", name.text);
                self.found.push(Diagnostic::error(name.span, message));
            }
            self.table[formal].role =
                Role::Formal { is_by_value: false, specified: Some(*specifier) };
        }
        for name in &declaration.values {
            let Some(formal) = self.formal(name) else { continue };
            let specified = self.table[formal].sort;
            self.table[formal].role = Role::Formal { is_by_value: true, specified };
        }
        let sort = declaration.result.map(Specifier::Simple);
        let Identifier { text, span, .. } = &declaration.name;
        let result = sort.map(|_| self.add(text, *span, Role::Result, sort));
        self.table[symbol].role = Role::Procedure { declaration, formals, result };
    }

    fn formal(&mut self, name: &Identifier) -> Option<Id> {
        let formal = self.lookup(&name.text).filter(|&symbol| symbol >= self.block_start);
        if formal.is_none() {
            let procedure = self.table[self.procedure].name;
            let message = format!("`{}` is not a parameter of `{procedure}`", name.text);
            self.found.push(Diagnostic::error(name.span, message));
        }
        formal
    }
}

/// For a size that needs something of its own block.
pub fn too_early(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("a size cannot depend on `{name}`, of the same block"))
        .with_help("declare what needs it in an inner block")
}
