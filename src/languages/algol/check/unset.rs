//! Variables that are read before they have a value, which the Report leaves undefined.

use super::super::symbols::{Role, Symbol, Usage};
use super::super::tree::{Specifier, Type};
use super::Checker;
use crate::base::diagnostics::Diagnostic;

/// Whether the text does not start by assigning to a variable. Such a one starts at 0.
pub fn may_be_read_first(variable: &Symbol) -> bool {
    let is_assigned_first =
        variable.mentions.first().is_none_or(|first| matches!(first.usage, Usage::Assigned(_)));
    !is_assigned_first || is_shared(variable)
}

/// Whether it is mentioned where the order of the text says nothing of the order of the run.
fn is_shared(variable: &Symbol) -> bool {
    variable
        .mentions
        .iter()
        .any(|mention| mention.body != variable.owner || matches!(mention.usage, Usage::Exposed))
}

impl Checker<'_, '_> {
    pub(super) fn unset_variables(&mut self) {
        for (id, variable) in self.table.symbols.iter().enumerate() {
            // A word knows whether it is set, and the run reports it.
            let (Role::Variable { is_own: false }, Some(first), false) = (
                &variable.role,
                variable.mentions.first(),
                variable.sort == Some(Specifier::Simple(Type::Word)),
            ) else {
                continue;
            };
            let is_read_first = matches!(first.usage, Usage::Read)
                && !is_shared(variable)
                && !self.bindings.is_lent[id];
            if is_read_first || !self.bindings.is_assigned(id, self.table) {
                let message = format!("`{}` may be read before it has a value", variable.name);
                self.found.push(Diagnostic::warning(first.span, message));
            }
        }
    }
}
