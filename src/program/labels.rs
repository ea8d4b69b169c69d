//! Which labels a program jumps to, by name or through a value.

use rustc_hash::FxHashSet;

use super::{
    DeclarationKind, Expr, ExprKind, Formula, FormulaKind, Label, Name, Operator, Program, Role,
    Target,
};

impl Formula {
    /// Visits the labels that the formula itself names: as a target, or as the end of a scope.
    pub fn labels(&self, visit: &mut impl FnMut(Label)) {
        match &self.kind {
            FormulaKind::Jump(Target::Label(label))
            | FormulaKind::Call { callee: Target::Label(label), .. } => visit(*label),
            FormulaKind::Loop(header) => header.end.into_iter().for_each(visit),
            FormulaKind::Replace(replace) => {
                replace.scope.into_iter().flat_map(<[Label; 2]>::from).for_each(visit);
            }
            _ => {}
        }
    }
}

impl Program {
    /// The labels that a computed jump or call may reach, in the order of the text.
    ///
    /// Where the header's data holds a label, other data may hold any other, so all of them count.
    pub fn taken_labels(&self) -> Vec<Label> {
        let mut in_data = FxHashSet::default();
        for kind in self.header.kinds() {
            if let DeclarationKind::Contents { values, .. } = kind {
                values.iter().for_each(|value| collect_values(value, &mut in_data));
            }
        }
        let mut in_code = FxHashSet::default();
        self.walk_formulas(&mut |formula| {
            formula.expressions(&mut |expression, role| {
                if role == Role::Value || expression.as_name().is_none() {
                    collect_values(expression, &mut in_code);
                }
            });
        });
        let placed: FxHashSet<_> =
            self.header.arrays().filter(|array| array.place.is_some()).map(|a| a.name).collect();
        let labels = || self.marks().map(|(_, mark)| mark.label);
        let data_holds_label = labels().any(|label| match label {
            Label::Name(name) => in_data.contains(&Taken::Name(name)),
            Label::Number(_) => false,
        });
        let composes = in_code.contains(&Taken::Compound) || in_data.contains(&Taken::Compound);
        let is_taken = |label: &Label| match *label {
            Label::Name(name) if self.names[name].contains('∘') => composes || data_holds_label,
            Label::Name(name) => {
                data_holds_label || in_code.contains(&Taken::Name(name)) || placed.contains(&name)
            }
            Label::Number(_) => true,
        };
        labels().filter(is_taken).collect()
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Taken {
    Name(Name),
    Compound,
}

/// Collects the names that an expression uses as values, and not merely to read their cells.
fn collect_values(expression: &Expr, taken: &mut FxHashSet<Taken>) {
    match &expression.kind {
        ExprKind::Name(name) => taken.extend([Taken::Name(*name)]),
        ExprKind::Binary { operator: Operator::Compose, .. }
        | ExprKind::Operation(super::Operation::Operator(Operator::Compose)) => {
            taken.insert(Taken::Compound);
        }
        _ if expression.is_cell() => return,
        _ => {}
    }
    expression.operands(&mut |operand| collect_values(operand, taken));
}
