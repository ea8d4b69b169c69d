//! The checker: whether a program keeps to a style.

use super::machine_lines::MachineLines;
use super::{Style, era};
use crate::address::program::{ExprKind, Form, Program, Promise};
use crate::base::diagnostics::Diagnostic;
use crate::base::limits;

/// An error for each place of a program, as it was read, that a style does not allow.
pub fn style_errors(program: &Program, promise: Promise) -> Vec<Diagnostic> {
    let mut errors = structure_errors(program, promise);
    if promise.style == Style::Era {
        era::missing_brackets(program, &mut |span| {
            errors.push(Diagnostic::error(span, "the era style puts this operation in brackets"));
        });
        errors.sort_by_key(|error| error.span);
        errors.truncate(limits::ERRORS);
    }
    errors
}

/// The machine style that a program plainly keeps to, whatever its header says.
///
/// Lines that only move and print values fit these styles by chance, so one must compute.
pub fn evident_promise(program: &Program) -> Option<Promise> {
    let sends = || program.lines.iter().filter_map(|line| line.formulas.first()?.as_send());
    let mut computed = sends().filter(|(value, _)| matches!(value.kind, ExprKind::Binary { .. }));
    computed.next()?;
    let is_loaded = |name: &_| sends().any(|(_, address)| address.as_name() == Some(*name));
    let accumulator = program.names.find("S").filter(is_loaded);
    let styles: &[Style] = match accumulator {
        Some(_) => &[Style::OneAddress, Style::General],
        None => &[Style::ThreeAddress],
    };
    let mut promises = styles.iter().map(|&style| Promise { style, accumulator });
    promises.find(|&promise| structure_errors(program, promise).is_empty())
}

/// The errors that printing the program anew would not mend.
pub fn structure_errors(program: &Program, promise: Promise) -> Vec<Diagnostic> {
    let style = promise.style;
    let mut faults = Vec::new();
    match style {
        Style::Free => {}
        Style::Era => era::faults(program, &mut |span, lacking| {
            faults.push((span, format!("the {style} style has no {lacking}")));
        }),
        Style::Restricted => program.forms(&mut |form, span| {
            if !matches!(form, Form::Apply | Form::LowerSide | Form::BuriedInput) {
                faults.push((span, format!("the {style} style has no {}", form.description())));
            }
        }),
        Style::General | Style::ThreeAddress | Style::TwoAddress | Style::OneAddress => {
            let lines = MachineLines { names: &program.names, accumulator: promise.accumulator };
            for line in &program.lines {
                match &line.formulas[..] {
                    [only] if !lines.allows(style, only) => {
                        faults.push((only.span, format!("the {style} style has no such line")));
                    }
                    [_, second, ..] => {
                        faults.push((
                            second.span,
                            format!("the {style} style has one formula to a line"),
                        ));
                    }
                    _ => {}
                }
            }
        }
    }
    faults.sort();
    let help = format!("`adres translate --to {style}` rewrites a program that makes no promise");
    let error = |(span, message)| Diagnostic::error(span, message).with_help(&help);
    faults.into_iter().take(limits::ERRORS).map(error).collect()
}
