//! Finds the versions that a program needs: each call in one asks for another, until none is new.

use rustc_hash::FxHashMap;

use super::super::inference::is_open;
use super::super::symbols::{Id, MAIN, Role, Site, Symbol, Table};
use super::super::tree::{Expr, Specifier};
use super::kinds::Kinds;
use super::versions::{Assumption, Declared, PROGRAM, VersionId, Versions};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

pub struct Search<'s, 't> {
    /// While the calls of a version are read, parameters have the sorts that it assumes.
    table: &'s mut Table<'t>,
    kinds: &'s Kinds<'s>,
    versions: Versions,
    known: FxHashMap<(Declared, Vec<Assumption>), VersionId>,
    /// For each procedure.
    parts: Vec<Parts<'t>>,
    /// Bytes of the text that are to be copied again.
    repeated: usize,
}

#[derive(Clone, Default)]
struct Parts<'t> {
    calls: Vec<Site<'t>>,
    procedures: Vec<Id>,
    /// Whether it is an actual parameter anywhere.
    is_passed: bool,
    has_version: bool,
}

impl<'s, 't> Search<'s, 't> {
    /// A recursion that passes its own procedures on would never run out of versions.
    const DEEPEST: usize = 3;

    pub fn new(table: &'s mut Table<'t>, kinds: &'s Kinds<'s>) -> Self {
        let mut parts = vec![Parts::default(); table.symbols.len()];
        table.sites.iter().for_each(|site| parts[site.procedure].calls.push(*site));
        for procedure in table.ids().filter(|&id| table[id].is_procedure()) {
            parts[table[procedure].owner].procedures.push(procedure);
        }
        for named in table.actuals.iter().filter_map(|actual| table.named_by(actual)) {
            parts[named].is_passed = true;
        }
        let (versions, known) = Default::default();
        Self { table, kinds, versions, known, parts, repeated: 0 }
    }

    pub fn run(mut self) -> Result<Versions, Diagnostic> {
        self.add(Declared { procedure: MAIN, within: PROGRAM }, Vec::new(), None)?;
        let (mut read, mut declared) = (0, Vec::new());
        loop {
            if let Some(version) = self.versions.all.get(read) {
                let inner = self.parts[version.declared.procedure].procedures.iter();
                declared.extend(inner.map(|&procedure| Declared { procedure, within: read }));
                self.read_calls(read)?;
                read += 1;
            } else if let Some(declared) = declared.pop() {
                // One that no call asks for is checked all the same.
                if self.versions.of_declared(declared).is_empty() {
                    self.add(declared, Vec::new(), None)?;
                }
            } else {
                return Ok(self.versions);
            }
        }
    }

    fn read_calls(&mut self, version: VersionId) -> Result<(), Diagnostic> {
        let assume =
            |each: &Assumption| (each.formal, self.table.set_sort(each.formal, Some(each.sort)));
        let former: Vec<_> = self.versions.assumptions_in(version).map(assume).collect();
        for site in self.parts[self.versions.all[version].declared.procedure].calls.clone() {
            let Some(callee) = self.procedure_behind(site.callee, version) else { continue };
            let Role::Procedure { formals, .. } = &self.table[callee.procedure].role else {
                continue;
            };
            let pairs = formals.clone().zip(site.arguments);
            let assumptions = pairs
                .filter_map(|(formal, actual)| self.assumption(formal, actual, version))
                .collect();
            let chosen = self.ask(callee, assumptions, (site.span, version))?;
            self.versions.choose(version, site.span, chosen);
        }
        former.into_iter().for_each(|(formal, sort)| _ = self.table.set_sort(formal, sort));
        Ok(())
    }

    /// The procedure that a symbol stands for in a version, if that is known.
    fn procedure_behind(&self, symbol: Id, version: VersionId) -> Option<Declared> {
        match self.table[symbol].role {
            Role::Procedure { .. } | Role::Standard(_) => {
                let within = self.versions.around(version, self.table[symbol].owner);
                Some(Declared { procedure: symbol, within })
            }
            _ => {
                self.versions.assumptions_in(version).find(|each| each.formal == symbol)?.procedure
            }
        }
    }

    fn assumption(&self, formal: Id, actual: &Expr, caller: VersionId) -> Option<Assumption> {
        if !self.kinds.tells_apart(formal, self.table) {
            return None;
        }
        let sort = self.kinds.sort_of(actual, self.table)?;
        let named = self.table.named_by(actual).filter(|_| matches!(sort, Specifier::Procedure(_)));
        let procedure = named.and_then(|named| self.procedure_behind(named, caller));
        let procedure =
            procedure.filter(|each| self.versions.all[each.within].depth < Self::DEEPEST);
        let sort = if is_open(&self.table[formal]) { sort } else { self.table[formal].sort? };
        Some(Assumption { formal, sort, procedure })
    }

    fn ask(
        &mut self,
        callee: Declared,
        assumptions: Vec<Assumption>,
        call: (Span, VersionId),
    ) -> Result<VersionId, Diagnostic> {
        let is_new = self.versions.of_declared(callee).is_empty();
        if is_new && self.parts[callee.procedure].is_passed {
            self.add(callee, Vec::new(), None)?;
        }
        match self.known.get(&(callee, assumptions.clone())) {
            Some(&version) => Ok(version),
            None => self.add(callee, assumptions, Some(call)),
        }
    }

    fn add(
        &mut self,
        declared: Declared,
        assumptions: Vec<Assumption>,
        first_call: Option<(Span, VersionId)>,
    ) -> Result<VersionId, Diagnostic> {
        self.pay_for(declared.procedure, first_call.map(|(span, _)| span))?;
        let version = self.versions.add(declared, assumptions.clone(), first_call);
        self.known.insert((declared, assumptions), version);
        Ok(version)
    }

    fn pay_for(&mut self, procedure: Id, call: Option<Span>) -> Result<(), Diagnostic> {
        let Symbol { name, span, role: Role::Procedure { declaration, .. }, .. } =
            self.table[procedure]
        else {
            return Ok(());
        };
        if std::mem::replace(&mut self.parts[procedure].has_version, true) {
            self.repeated += declaration.body.span.end.saturating_sub(span.start) as usize;
        }
        if self.repeated > limits::REPEATED {
            let message = format!("`{name}` is called with too many kinds of parameters");
            return Err(Diagnostic::error(call.unwrap_or(span), message));
        }
        Ok(())
    }
}
