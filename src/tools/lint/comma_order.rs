//! A comma claims that the order of formulas is immaterial (Yushchenko, chapter I §4).

use rustc_hash::FxHashMap;

use crate::address::program::{Expr, Formula, FormulaKind, Joint, Program, Role};
use crate::base::diagnostics::{Diagnostic, Span};

/// A longer address, in bytes, is not compared with others, which keeps the time linear.
const LONGEST_ADDRESS: u32 = 100;

/// What two formulas can both touch. Addresses count as the same only if they are written alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Resource<'a> {
    Cell(&'a Expr),
    Input,
    Output,
}

#[derive(Clone, Copy)]
struct Touch {
    span: Span,
    changes: bool,
}

pub fn comma_order(program: &Program) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let mut check = |formulas: &[Formula]| {
        let groups = formulas.chunk_by(|_, next| next.joint == Joint::Comma);
        warnings.extend(groups.filter(|group| group.len() > 1).filter_map(first_conflict));
    };
    program.lines.iter().for_each(|line| check(&line.formulas));
    program.walk_formulas(&mut |formula| {
        if let FormulaKind::Predicate { upper, lower, .. } = &formula.kind {
            check(upper);
            check(lower);
        }
    });
    warnings
}

fn first_conflict(group: &[Formula]) -> Option<Diagnostic> {
    let mut earlier: FxHashMap<Resource, Touch> = FxHashMap::default();
    // A jump, a call or a loop can only come last, whatever stands before it.
    let can_move = |formula: &&Formula| {
        use FormulaKind::{Exchange, Predicate, Print, Send};
        matches!(formula.kind, Send { .. } | Exchange(..) | Print(_) | Predicate { .. })
    };
    for formula in group.iter().filter(can_move) {
        let touches = touches(formula);
        for &(resource, touch) in &touches {
            match earlier.get(&resource) {
                Some(&first) if first.changes || touch.changes => {
                    return Some(warning(resource, first, touch));
                }
                _ => {}
            }
        }
        for (resource, touch) in touches {
            let known = earlier.entry(resource).or_insert(touch);
            if touch.changes {
                *known = touch;
            }
        }
    }
    None
}

fn touches<'a>(formula: &'a Formula) -> Vec<(Resource<'a>, Touch)> {
    let mut touches = Vec::new();
    if matches!(formula.kind, FormulaKind::Print(_)) {
        touches.push((Resource::Output, Touch { span: formula.span, changes: true }));
    }
    let mut add = |address: &'a Expr, span: Span, changes| {
        let (resource, changes) = match address.as_name().and_then(|name| name.device()) {
            Some(device) if device.is_input() => (Resource::Input, true),
            Some(_) => (Resource::Output, true),
            None => (Resource::Cell(address), changes),
        };
        if span.end - span.start <= LONGEST_ADDRESS {
            touches.push((resource, Touch { span, changes }));
        }
    };
    formula.expressions(&mut |expression, role| {
        expression.walk(&mut |part| {
            if let Some(address) = part.under_stroke() {
                add(address, part.span, false);
            }
        });
        if role == Role::Address {
            add(expression, expression.span, true);
        }
    });
    touches
}

fn warning(resource: Resource, first: Touch, second: Touch) -> Diagnostic {
    let reason = match resource {
        Resource::Input => "this takes input too",
        Resource::Output => "this prints too",
        Resource::Cell(_) if first.changes => "this sets the same cell",
        Resource::Cell(_) => "this reads the same cell",
    };
    Diagnostic::warning(second.span, "a comma parts these formulas, but their order matters")
        .with_related(first.span, reason)
        .with_help("part them with `;`")
}
