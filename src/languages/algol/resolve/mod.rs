//! Finds the declaration of every identifier (Revised Report, §4.1.3).

mod declarations;
mod expressions;

use rustc_hash::FxHashMap;

use self::expressions::Position;
use super::standard;
use super::symbols::{Context, Id, MAIN, Role, Symbol, Table};
use super::tree::{ForElement, Identifier, Specifier, Statement, StatementKind};
use crate::base::diagnostics::{Diagnostic, Span};

/// The table is of no use if `found` gets an error.
pub fn resolve<'t>(program: &'t Statement, found: &mut Vec<Diagnostic>) -> Table<'t> {
    let mut resolver = Resolver {
        table: Table::default(),
        found,
        scopes: FxHashMap::default(),
        declared: Vec::new(),
        block_start: 0,
        procedure: MAIN,
        body: MAIN,
        context: Context::Body(MAIN),
        is_in_bounds: false,
        early_calls: Vec::new(),
        named_by_fix: 0,
    };
    resolver.add("", program.span, Role::Program, None);
    for (name, standard) in standard::NAMES {
        let sort = Some(Specifier::Procedure(standard.gives()));
        let symbol = resolver.add(name, Span::NONE, Role::Standard(standard), sort);
        resolver.scopes.insert(name, vec![symbol]);
    }
    resolver.body(program);
    resolver.table.gotos.sort_unstable();
    resolver.table
}

struct Resolver<'t, 'f> {
    table: Table<'t>,
    found: &'f mut Vec<Diagnostic>,
    /// For each identifier, its declarations in the open blocks, the innermost last.
    scopes: FxHashMap<&'t str, Vec<Id>>,
    /// What the open blocks declare.
    declared: Vec<&'t str>,
    /// The first symbol of the innermost block.
    block_start: Id,
    procedure: Id,
    /// That procedure, or a switch in it.
    body: Id,
    context: Context,
    /// Bounds and lengths are evaluated before their block has anything of its own.
    is_in_bounds: bool,
    /// The procedures that sizes of their own blocks call, and where.
    early_calls: Vec<(Id, Span)>,
    /// The variables that are visible at a call of `fix`, summed over all such calls.
    named_by_fix: usize,
}

impl<'t> Resolver<'t, '_> {
    fn add(&mut self, name: &'t str, span: Span, role: Role<'t>, sort: Option<Specifier>) -> Id {
        let owner = self.procedure;
        self.table.symbols.push(Symbol { name, span, owner, role, sort, mentions: Vec::new() });
        self.table.symbols.len() - 1
    }

    fn declare(&mut self, name: &'t Identifier, role: Role<'t>, sort: Option<Specifier>) {
        let symbol = self.add(&name.text, name.span, role, sort);
        self.table.meanings.insert(name.span, symbol);
        if name.version > 0 {
            return;
        }
        if let Some(first) = self.lookup(&name.text).filter(|&first| first >= self.block_start) {
            let error = Diagnostic::error(name.span, format!("`{}` is declared twice", name.text));
            self.found.push(error.with_related(self.table[first].span, "it is declared here too"));
        }
        self.scopes.entry(&name.text).or_default().push(symbol);
        self.declared.push(&name.text);
    }

    fn lookup(&self, name: &str) -> Option<Id> {
        self.scopes.get(name)?.last().copied()
    }

    fn in_block(&mut self, resolve: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.block_start, self.table.symbols.len());
        let declared = self.declared.len();
        resolve(self);
        for name in self.declared.drain(declared..) {
            self.scopes.get_mut(name).and_then(Vec::pop);
        }
        self.block_start = outer;
    }

    /// A program, like the body of a procedure, acts as a block whatever its form.
    fn body(&mut self, body: &'t Statement) {
        self.in_block(|resolver| {
            resolver.declare_labels(body, None);
            resolver.statement(body);
        });
    }

    fn statement(&mut self, statement: &'t Statement) {
        match &statement.kind {
            StatementKind::Dummy => {}
            StatementKind::Assign(variables, value) => {
                self.expression(value);
                variables.iter().for_each(|variable| self.left_part(variable, Some(value)));
            }
            StatementKind::Goto(target) => {
                self.table.gotos.push(statement.span);
                self.expression_at(Position::Label, target);
            }
            StatementKind::Call(call) => self.expression(call),
            StatementKind::If { condition, then, otherwise } => {
                self.expression(condition);
                self.statement(then);
                otherwise.iter().for_each(|otherwise| self.statement(otherwise));
            }
            StatementKind::For { variable, elements, body } => {
                self.left_part(variable, None);
                elements.iter().flat_map(ForElement::parts).for_each(|part| self.expression(part));
                self.statement(body);
            }
            StatementKind::Block(declarations, statements) if declarations.is_empty() => {
                statements.iter().for_each(|statement| self.statement(statement));
            }
            StatementKind::Block(declarations, statements) => self.in_block(|resolver| {
                declarations.iter().for_each(|each| resolver.declare_all(each, statement.span));
                statements.iter().for_each(|each| resolver.declare_labels(each, None));
                resolver.declarations(declarations);
                statements.iter().for_each(|each| resolver.statement(each));
            }),
            StatementKind::Shift { chain: first, count: second, .. }
            | StatementKind::Send { value: first, address: second } => {
                self.expression(first);
                self.expression(second);
            }
        }
    }
}
