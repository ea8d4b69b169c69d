//! Restates lines in the names of another program, which they are to join.

use super::{
    Array, DeclarationKind, Expr, ExprKind, FormulaKind, Label, Line, Name, Parameter, Target,
};

/// Gives the new spelling of a name or a label. Only the label of a jump or a call may become a number.
type Rename<'a> = &'a mut dyn FnMut(Label) -> Label;

impl Line {
    pub fn rename(&mut self, rename: Rename) {
        for mark in &mut self.labels {
            mark.label = rename(mark.label);
        }
        for formula in &mut self.formulas {
            formula.walk_mut(&mut |formula| {
                formula.expressions_mut(&mut |expression, _| in_expression(expression, rename));
                in_formula(&mut formula.kind, rename);
            });
        }
    }
}

impl DeclarationKind {
    pub fn rename(&mut self, rename: Rename) {
        self.expressions_mut(&mut |expression| in_expression(expression, rename));
        if let Self::Constant { name, .. }
        | Self::Part { name, .. }
        | Self::Array(Array { name, .. }) = self
        {
            in_name(name, rename);
        }
    }
}

fn in_formula(kind: &mut FormulaKind, rename: Rename) {
    match kind {
        FormulaKind::Jump(Target::Label(label))
        | FormulaKind::Call { callee: Target::Label(label), .. } => *label = rename(*label),
        FormulaKind::Bind(name) => in_name(name, rename),
        FormulaKind::Loop(header) => {
            header.end = header.end.map(&mut *rename);
            for set in &mut header.sets {
                if let Parameter::Bare(name) = &mut set.parameter {
                    in_name(name, rename);
                }
            }
        }
        FormulaKind::Replace(replace) => {
            replace.scope = replace.scope.map(|(first, end)| (rename(first), rename(end)));
        }
        _ => {}
    }
}

fn in_expression(expression: &mut Expr, rename: Rename) {
    expression.rewrite(&mut |part| {
        if let ExprKind::Name(name)
        | ExprKind::Element { array: name, .. }
        | ExprKind::Part { part: name, .. } = &mut part.kind
        {
            in_name(name, rename);
        }
    });
}

fn in_name(name: &mut Name, rename: Rename) {
    if let Label::Name(new) = rename(Label::Name(*name)) {
        *name = new;
    }
}
