//! Which actual parameters each formal one may get, in any run.
//!
//! The whole program is in hand, so even a call through a parameter has a known set of callees.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::standard::Takes;
use super::symbols::{Id, Role, Table, Usage, version_of};
use super::tree::Expr;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// Each list has an entry for each symbol.
pub struct Bindings {
    /// For a formal, places in [`Table::actuals`].
    pub actuals: Vec<Vec<usize>>,
    /// The procedures that a call of the symbol may run.
    pub callees: Vec<BTreeSet<Id>>,
    /// Whether a call may assign to it, through a parameter or an address element.
    pub is_lent: Vec<bool>,
    /// Whether an address element may name it.
    pub is_exposed: Vec<bool>,
    /// The actual parameters through which variables are lent.
    pub lent: FxHashSet<Span>,
}

impl Bindings {
    pub fn of(table: &mut Table) -> Result<Self, Diagnostic> {
        let count = table.symbols.len();
        let mut bindings = Self {
            actuals: vec![Vec::new(); count],
            callees: vec![BTreeSet::new(); count],
            is_lent: vec![false; count],
            is_exposed: vec![false; count],
            lent: FxHashSet::default(),
        };
        bindings.follow_procedures(table)?;
        super::inference::infer_sorts(table, &bindings);
        bindings.follow_assignments(table);
        Ok(bindings)
    }

    /// Whether anything may assign to a variable, to an array or through a parameter.
    pub fn is_assigned(&self, symbol: Id, table: &Table) -> bool {
        let mut usages = table[symbol].mentions.iter().map(|mention| mention.usage);
        self.is_lent[symbol] || usages.any(|usage| matches!(usage, Usage::Assigned(_)))
    }

    pub fn actuals_of<'t>(&self, formal: Id, table: &Table<'t>) -> impl Iterator<Item = &'t Expr> {
        self.actuals[formal].iter().map(|&actual| table.actuals[actual])
    }

    fn follow_procedures(&mut self, table: &Table) -> Result<(), Diagnostic> {
        let mut sites = vec![Vec::new(); table.symbols.len()];
        table.sites.iter().for_each(|site| sites[site.callee].push(site));
        // The formals that each symbol is the whole actual of.
        let mut passed_to = vec![Vec::new(); table.symbols.len()];
        let is_procedure =
            |&symbol: &Id| matches!(table[symbol].role, Role::Procedure { .. } | Role::Standard(_));
        let mut pending: Vec<_> = table.ids().filter(is_procedure).map(|id| (id, id)).collect();
        let mut work = 0;
        while let Some((symbol, callee)) = pending.pop() {
            if !self.callees[symbol].insert(callee) {
                continue;
            }
            pending.extend(passed_to[symbol].iter().map(|&formal| (formal, callee)));
            let waiting = pending.len();
            for site in &sites[symbol] {
                match &table[version_of(callee, site.version)].role {
                    Role::Procedure { formals, .. } if formals.len() == site.arguments.len() => {
                        for (formal, actual) in formals.clone().zip(site.first_actual..) {
                            self.actuals[formal].push(actual);
                            let Some(named) = table.named_by(table.actuals[actual]) else {
                                continue;
                            };
                            passed_to[named].push(formal);
                            pending.extend(self.callees[named].iter().map(|&each| (formal, each)));
                        }
                    }
                    Role::Standard(standard) => {
                        let takes = standard.takes(site.arguments.len()).into_iter();
                        for (takes, actual) in takes.zip(site.arguments) {
                            if let (Takes::Variable(_), Some(lent)) = (takes, table.head_of(actual))
                            {
                                self.is_lent[lent] = true;
                                self.lent.insert(actual.span);
                            }
                        }
                    }
                    _ => {}
                }
            }
            if symbol != callee {
                work += passed_to[symbol].len() + sites[symbol].len() + pending.len() - waiting;
            }
            if work > limits::REPEATED {
                let message = "too many procedures may reach this parameter and those like it";
                return Err(Diagnostic::error(table[symbol].span, message));
            }
        }
        Ok(())
    }

    /// What is done to a parameter that is called by name is done to its actuals.
    fn follow_assignments(&mut self, table: &Table) {
        for symbol in table.ids() {
            let mut usages = table[symbol].mentions.iter().map(|mention| mention.usage);
            self.is_exposed[symbol] = usages.any(|usage| matches!(usage, Usage::Exposed));
            self.is_lent[symbol] |= self.is_exposed[symbol];
        }
        let mut pending: Vec<_> = table.ids().filter(|&id| self.is_assigned(id, table)).collect();
        while let Some(formal) = pending.pop() {
            for &actual in self.actuals[formal].iter().filter(|_| table[formal].is_by_name()) {
                let actual = table.actuals[actual];
                let Some(variable) = table.head_of(actual) else { continue };
                let exposes = self.is_exposed[formal] && table.named_by(actual).is_some();
                let before = (self.is_lent[variable], self.is_exposed[variable]);
                self.is_lent[variable] = true;
                self.lent.insert(actual.span);
                self.is_exposed[variable] |= exposes;
                pending.extend((before != (true, self.is_exposed[variable])).then_some(variable));
            }
        }
    }
}
