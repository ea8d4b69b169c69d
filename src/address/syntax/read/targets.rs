//! Settles what one line cannot: which jumps have a fixed label, and which `∅ → x` bind.

use rustc_hash::FxHashSet;

use crate::address::program::{
    Expr, ExprKind, Formula, FormulaKind, Label, Name, Names, Number, Operator, Program,
    Substitution, Target,
};

pub fn resolve(program: &mut Program) {
    unbind_outside_subprograms(program);
    let variable = variable_names(program);
    let Program { names, lines, .. } = program;
    for formula in lines.iter_mut().flat_map(|line| &mut line.formulas) {
        formula.walk_mut(&mut |formula| {
            if let FormulaKind::Jump(target) | FormulaKind::Call { callee: target, .. } =
                &mut formula.kind
                && let Target::Computed(expression) = target
                && let Some(label) = fixed_label(expression, &variable, names)
            {
                *target = Target::Label(label);
            }
        });
    }
}

/// `∅ → x` is a plain send where no call can enter.
fn unbind_outside_subprograms(program: &mut Program) {
    let unbind = |formula: &mut Formula| {
        if let FormulaKind::Bind(name) = formula.kind {
            let empty = Expr::new(ExprKind::Empty, formula.span);
            formula.kind = Formula::assign(empty, name, formula.span).kind;
        }
    };
    let mut labelled = false;
    for line in &mut program.lines {
        labelled |= !line.labels.is_empty();
        for formula in &mut line.formulas {
            if !(labelled && matches!(formula.kind, FormulaKind::Bind(_))) {
                formula.walk_mut(&mut { unbind });
            }
        }
        labelled &= line.formulas.is_empty();
    }
}

/// The names that may stand for something other than themselves.
fn variable_names(program: &Program) -> FxHashSet<Name> {
    let mut variable = program.variable_names();
    program.walk_formulas(&mut |formula| {
        if let FormulaKind::Replace(replace) = &formula.kind {
            variable.extend(replace.substitutions.iter().filter_map(|each| match each {
                Substitution::Expression(old, _) => old.as_name(),
                Substitution::Sign(..) => None,
            }));
        }
    });
    variable
}

fn fixed_label(target: &Expr, variable: &FxHashSet<Name>, names: &mut Names) -> Option<Label> {
    match &target.kind {
        ExprKind::Number(Number::Whole(whole @ 0..)) => Some(Label::Number(*whole)),
        ExprKind::Name(name) if !variable.contains(name) => Some(Label::Name(*name)),
        ExprKind::Binary { operator: Operator::Compose, .. } => {
            let mut parts = Vec::new();
            target.walk(&mut |part| {
                if !matches!(part.kind, ExprKind::Binary { operator: Operator::Compose, .. }) {
                    parts.push(part);
                }
            });
            let text = |part| Some(fixed_label(part, variable, names)?.text(names));
            let texts: Vec<_> = parts.into_iter().map(text).collect::<Option<_>>()?;
            Some(Label::Name(names.intern(&texts.join("∘"))))
        }
        _ => None,
    }
}
