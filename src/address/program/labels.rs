//! Which names a program uses as values, and so which labels a computed jump may reach.

use rustc_hash::FxHashSet;

use super::{
    Expr, ExprKind, Formula, FormulaKind, Label, Name, Operation, Operator, Premise, Program, Role,
    Target,
};

/// The names that are used as values, and not merely as `'a` or `… ⇒ a`.
#[derive(Default)]
pub struct NamesAsValues {
    pub names: FxHashSet<Name>,
    /// Whether `∘` makes further names from them.
    pub composes: bool,
}

impl NamesAsValues {
    pub fn in_data(program: &Program) -> Self {
        let mut found = Self::default();
        for (_, values) in program.header.data() {
            values.iter().for_each(|value| found.add(value));
        }
        found.names = &found.names - &program.header.constants();
        found
    }

    pub fn in_lines(program: &Program) -> Self {
        let mut found = Self::default();
        program.walk_formulas(&mut |formula| found.add_formula(formula));
        found
    }

    pub fn add_formula(&mut self, formula: &Formula) {
        formula.expressions(&mut |expression, role| {
            if role == Role::Value || expression.as_name().is_none() {
                self.add(expression);
            }
        });
    }

    pub fn add(&mut self, expression: &Expr) {
        if !expression.is_cell() {
            self.add_outermost(expression);
            expression.operands(&mut |operand| self.add(operand));
        }
    }

    /// As [`Self::add`], for a caller that visits the operands itself.
    pub fn add_outermost(&mut self, expression: &Expr) {
        match &expression.kind {
            ExprKind::Name(name) | ExprKind::Element { array: name, .. } => {
                self.names.insert(*name);
            }
            ExprKind::Binary { operator: Operator::Compose, .. }
            | ExprKind::Operation(Operation::Operator(Operator::Compose)) => self.composes = true,
            _ => {}
        }
    }
}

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

impl Target {
    /// Restates a bare name that has ceased to be a parameter, so that it reads back as it is.
    pub fn settle(&mut self, variable: &FxHashSet<Name>, is_label: impl Fn(Label) -> bool) {
        let Self::Computed(expression) = self else { return };
        let Some(name) = expression.as_name().filter(|name| !variable.contains(name)) else {
            return;
        };
        *self = match is_label(Label::Name(name)) {
            true => Self::Label(Label::Name(name)),
            // The jump is wrong only if a run gets there.
            false => Self::Computed(expression.take() + 0),
        };
    }
}

impl Program {
    /// [Settles](Target::settle) the target of every jump.
    pub fn settle_targets(&mut self) {
        let variable = self.variable_names();
        let labels: FxHashSet<_> = self.marks().map(|(_, mark)| mark.label).collect();
        self.walk_formulas_mut(&mut |formula| {
            if let FormulaKind::Jump(target) = &mut formula.kind {
                target.settle(&variable, |label| labels.contains(&label));
            }
        });
    }

    /// The names that a `→` binds anywhere, and the constants: bare, none need stand for itself.
    pub fn variable_names(&self) -> FxHashSet<Name> {
        &self.bound_names() | &self.header.constants()
    }

    pub fn bound_names(&self) -> FxHashSet<Name> {
        let mut bound = FxHashSet::default();
        self.walk_formulas(&mut |formula| match &formula.kind {
            FormulaKind::Bind(name) => bound.extend([name]),
            FormulaKind::Loop(header) => {
                bound.extend(header.sets.iter().filter_map(|set| set.parameter.bare()));
            }
            _ => {}
        });
        bound
    }

    /// The labels that a computed jump or call may reach, in the order of the text.
    ///
    /// Where the header's data may hold a label, other data may hold any label of the user's.
    pub fn taken_labels(&self) -> Vec<Label> {
        self.labels_taken_by(&NamesAsValues::in_lines(self))
    }

    /// The [taken labels](Self::taken_labels), where the values in the lines are known already.
    pub fn labels_taken_by(&self, lines: &NamesAsValues) -> Vec<Label> {
        let data = NamesAsValues::in_data(self);
        let placed = self.header.arrays().filter(|array| array.place.is_some());
        let placed: FxHashSet<_> = placed.map(|array| array.name).collect();
        let labels = || self.marks().map(|(_, mark)| mark.label);
        let has_data = self.header.data().next().is_some();
        let data_holds_label = labels().any(|label| match label {
            Label::Name(name) => data.names.contains(&name),
            Label::Number(_) => has_data,
        });
        let is_taken = |label: &Label| match *label {
            Label::Number(_) => true,
            Label::Name(name) => {
                lines.names.contains(&name)
                    || data.names.contains(&name)
                    || placed.contains(&name)
                    || self.header.doubts.contains(&Premise::Untaken(name))
                    || (data_holds_label && !self.header.is_final && !self.names.is_invented(name))
                    || ((data.composes || lines.composes) && self.names[name].contains('∘'))
            }
        };
        labels().filter(is_taken).collect()
    }
}
