//! The rules that a program must keep before it can run or be translated.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::arity;
use super::{
    DeclarationKind, Expr, ExprKind, Formula, FormulaKind, Label, Mapping, Number, Outline,
    Program, Role, Target, broken_assumptions, style_errors,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::base::text::counted;

/// Reports every broken rule, in the order of the text.
pub fn validate(program: &Program) -> Result<(), Vec<Diagnostic>> {
    let mut errors = label_errors(program);
    declaration_errors(program, &mut errors);
    match Mapping::of(program) {
        Ok(mapping) => {
            program.walk_formulas(&mut |formula| {
                Operands { mapping: &mapping, errors: &mut errors }.formula(formula);
            });
            errors.extend(broken_assumptions(program, &mapping));
        }
        Err(header_errors) => errors.extend(header_errors),
    }
    match Outline::of(program) {
        Ok(outline) => flow_errors(&outline, &mut errors),
        Err(error) => errors.push(error),
    }
    if let Some(promise) = program.header.promise() {
        errors.extend(style_errors(program, promise));
    }
    if errors.is_empty() && program.has_replacement() {
        errors.extend(super::expand_replacements(&mut program.clone()).err());
    }
    errors.sort_by_key(|error| error.span);
    errors.dedup();
    errors.truncate(limits::ERRORS);
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// Labels that mark two lines, or none.
pub fn label_errors(program: &Program) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let constants = program.header.constants();
    let mut marked = FxHashMap::default();
    for (_, mark) in program.marks() {
        let error = |what| {
            Diagnostic::error(mark.span, format!("`{}` {what}", mark.label.text(&program.names)))
        };
        match marked.entry(mark.label) {
            Entry::Occupied(first) => errors
                .push(error("labels two lines").with_related(*first.get(), "the first of them")),
            Entry::Vacant(entry) => drop(entry.insert(mark.span)),
        }
        match mark.label {
            Label::Name(name) if constants.contains(&name) => {
                errors.push(error("is a constant, and cannot be a label"));
            }
            Label::Name(name) if name.device().is_some() => {
                errors.push(error("is a device, and cannot be a label"));
            }
            _ => {}
        }
    }
    let mut unknown = Vec::new();
    let mut several_words = |part: &Expr| match part.as_name() {
        Some(name) if !program.names.is_one_word(name) => {
            unknown.push((Label::Name(name), part.span))
        }
        _ => {}
    };
    program.walk_expressions(&mut several_words);
    for kind in program.header.kinds() {
        match kind {
            DeclarationKind::Contents { values, .. } => {
                values.iter().for_each(|value| value.walk(&mut several_words));
            }
            DeclarationKind::Result(address) => address.walk(&mut several_words),
            _ => {}
        }
    }
    program.walk_formulas(&mut |formula| formula.labels(&mut |l| unknown.push((l, formula.span))));
    unknown.retain(|(label, _)| !marked.contains_key(label));
    unknown.truncate(limits::ERRORS);
    errors.extend(unknown.into_iter().map(|(label, span)| unknown_label(program, label, span)));
    errors
}

pub fn unknown_label(program: &Program, label: Label, span: Span) -> Diagnostic {
    let text = label.text(&program.names);
    let error = Diagnostic::error(span, format!("no line is labelled `{text}`"));
    let labels = program.marks().map(|(_, mark)| mark.label.text(&program.names));
    match (text.split_once(' '), closest(&text, labels)) {
        (Some(("array" | "part" | "result" | "style" | "use", _)), _) => {
            header_line_below_formulas(span)
        }
        (_, Some(similar)) => error.with_help(format!("there is a label `{similar}`")),
        (Some(("П" | "Pg" | "Π", callee)), _) => {
            error.with_help(format!("a call has braces, even with no arguments: `П {callee} {{}}`"))
        }
        (Some(_), _) => error.with_note("words side by side are one label, and never a product"),
        (None, _) => error.with_help(format!("to label a line, start it with `{text} ...`")),
    }
}

/// The candidate that a slip of the hand or of case most likely turned into `text`.
pub fn closest(text: &str, candidates: impl Iterator<Item = String>) -> Option<String> {
    let (text, allowed) = (text.to_lowercase(), text.chars().count().min(12) / 3);
    let near = candidates
        .filter(|other| other.len().abs_diff(text.len()) <= 2 * allowed && other.len() < 200);
    let distance = |other: String| (strsim::osa_distance(&text, &other.to_lowercase()), other);
    near.take(2_000)
        .map(distance)
        .min()
        .filter(|(distance, _)| *distance <= allowed)
        .map(|best| best.1)
}

pub fn header_line_below_formulas(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this line belongs in the header")
        .with_help("move it above the first formula or label")
}

/// Things that the header declares twice, and devices in it.
fn declaration_errors(program: &Program, errors: &mut Vec<Diagnostic>) {
    #[derive(PartialEq, Eq, Hash)]
    enum Subject<'a> {
        Name(super::Name),
        Part(super::Name),
        Contents(&'a Expr),
        Style,
    }
    let constants = program.header.constants();
    let mut declared = FxHashMap::default();
    for declaration in &program.header.declarations {
        let mut no_device = |name: Option<super::Name>, span| {
            errors.extend(name.and_then(|name| name.device()).map(|d| d.misused(span)));
        };
        let subject = match &declaration.kind {
            DeclarationKind::Constant { name, .. }
            | DeclarationKind::Array(super::Array { name, .. }) => {
                no_device(Some(*name), declaration.span);
                Subject::Name(*name)
            }
            DeclarationKind::Contents { address, values } => {
                for expression in values.iter().chain([address]) {
                    expression.walk(&mut |part| no_device(part.as_name(), part.span));
                }
                Subject::Contents(address)
            }
            DeclarationKind::Part { name, .. } => Subject::Part(*name),
            DeclarationKind::Style(promise) => {
                no_device(promise.accumulator, declaration.span);
                if promise.accumulator.is_some_and(|name| constants.contains(&name)) {
                    errors
                        .push(Diagnostic::error(declaration.span, "the accumulator is a constant"));
                }
                Subject::Style
            }
            DeclarationKind::Result(address) => {
                address.walk(&mut |part| no_device(part.as_name(), part.span));
                continue;
            }
            DeclarationKind::Use { .. } => continue,
        };
        if let Some(first) = declared.insert(subject, declaration.span) {
            let error = Diagnostic::error(declaration.span, "the header gives this twice");
            errors.push(error.with_related(first, "it is first given here"));
        }
    }
}

/// Calls with the wrong number of arguments, and relative jumps that lead nowhere.
fn flow_errors(outline: &Outline, errors: &mut Vec<Diagnostic>) {
    for (index, line) in outline.program.lines.iter().enumerate() {
        let prologue = super::outline::prologue(&line.formulas);
        let mut bound = FxHashSet::default();
        for (place, formula) in line.formulas.iter().enumerate() {
            if let FormulaKind::Bind(name) = formula.kind {
                if place >= prologue.len() {
                    errors
                        .push(Diagnostic::error(formula.span, "a parameter cannot follow a call"));
                } else if !bound.insert(name) {
                    errors.push(bound_twice(&outline.program.names[name], formula.span));
                }
            }
            formula.walk(&mut |formula| errors.extend(flow_error(outline, index, formula)));
        }
    }
}

fn flow_error(outline: &Outline, line: usize, formula: &Formula) -> Option<Diagnostic> {
    match &formula.kind {
        FormulaKind::Call { callee: Target::Label(label), arguments } => {
            let (_, prologue) = outline.prologue(outline.position(*label)?);
            let callee = label.text(&outline.program.names);
            (arity(prologue) != arguments.len())
                .then(|| wrong_arity(&callee, prologue, arguments.len(), formula.span))
        }
        FormulaKind::Loop(header) => {
            let mut bound = FxHashSet::default();
            let twice = header
                .sets
                .iter()
                .filter_map(|set| set.parameter.bare())
                .find(|&name| !bound.insert(name))?;
            Some(bound_twice(&outline.program.names[twice], formula.span))
        }
        FormulaKind::Relative(distance) => {
            let distance = distance.as_number()?;
            let leads_somewhere = matches!(distance, Number::Whole(whole) if outline.relative_line(line, whole).is_some());
            (!leads_somewhere).then(|| no_such_line(&distance.to_string(), formula.span))
        }
        _ => None,
    }
}

fn bound_twice(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("this line binds `{name}` twice"))
}

pub fn wrong_arity(callee: &str, prologue: &[Formula], given: usize, call: Span) -> Diagnostic {
    let taken = counted(arity(prologue), "argument");
    let error = Diagnostic::error(call, format!("`{callee}` takes {taken}, not {given}"));
    match prologue {
        [] => error.with_help("a subprogram lists its parameters on its first line: `f ... ∅ ⇒ x`"),
        [first, ..] => {
            error.with_related(first.span.to(prologue[prologue.len() - 1].span), "its parameters")
        }
    }
}

pub fn no_such_line(distance: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("a relative jump by {distance} leads to no other line"))
}

/// The rules that a value breaks, under this header.
pub fn expression_errors(expression: &Expr, mapping: &Mapping) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    Operands { mapping, errors: &mut errors }.expression(expression, false);
    errors
}

/// Checks that devices, parts and indices stand only where they mean something.
struct Operands<'a> {
    mapping: &'a Mapping,
    errors: &'a mut Vec<Diagnostic>,
}

impl Operands<'_> {
    fn formula(&mut self, formula: &Formula) {
        let (takes_device, takes_part) = match &formula.kind {
            // Its sides are checked where they land.
            FormulaKind::Replace(_) => return,
            FormulaKind::Bind(name) => {
                return self
                    .errors
                    .extend(name.device().map(|device| device.misused(formula.span)));
            }
            FormulaKind::Loop(header) => {
                let devices = header.sets.iter().filter_map(|set| set.parameter.bare()?.device());
                self.errors.extend(devices.map(|device| device.misused(formula.span)));
                (false, false)
            }
            kind => (matches!(kind, FormulaKind::Send { .. }), true),
        };
        formula.expressions(&mut |expression, role| {
            let output =
                expression.as_name().and_then(|name| name.device()).filter(|d| !d.is_input());
            if !(role == Role::Address && takes_device && output.is_some()) {
                self.expression(expression, role == Role::Address && takes_part);
            }
        });
    }

    fn expression(&mut self, expression: &Expr, takes_part: bool) {
        let span = expression.span;
        let names = &self.mapping.symbols.names;
        self.errors.extend(match &expression.kind {
            _ if expression.input_device().is_some_and(|device| device.is_input()) => return,
            ExprKind::Name(name) => name.device().map(|device| device.misused(span)),
            ExprKind::Part { part, .. } if !self.mapping.parts.contains_key(part) => Some(
                Diagnostic::error(span, format!("there is no part `{}`", &names[*part])).with_help(
                    format!("declare it in the header: `part {} = 0..11`", &names[*part]),
                ),
            ),
            ExprKind::Part { .. } if !takes_part => Some(
                Diagnostic::error(
                    span,
                    "a part of a cell has no address that could be computed with",
                )
                .with_help("read it with a stroke, `'(e)_I`, or send to it, `v ⇒ (e)_I`"),
            ),
            ExprKind::Element { array, indices } => match self.mapping.shape_of(*array, span) {
                Ok(shape) => (shape.ranges.len() != indices.len()).then(|| {
                    let (name, count) = (&names[*array], shape.ranges.len());
                    let noun = if count == 1 { "index" } else { "indices" };
                    Diagnostic::error(
                        span,
                        format!("`{name}` has {count} {noun}, not {}", indices.len()),
                    )
                }),
                Err(error) => Some(error),
            },
            _ => None,
        });
        let is_stroke = expression.under_stroke().is_some();
        expression.operands(&mut |operand| self.expression(operand, is_stroke));
    }
}
