//! The checker: whether a program keeps to a style.

use super::Style;
use super::machine_lines::MachineLines;
use crate::diagnostics::Diagnostic;
use crate::limits;
use crate::program::{Form, Program, Promise};

/// An error for each place that a style does not allow.
pub fn style_errors(program: &Program, promise: Promise) -> Vec<Diagnostic> {
    let style = promise.style;
    let mut faults = Vec::new();
    match style {
        Style::Free => {}
        Style::Restricted | Style::Era => program.forms(&mut |form, span| {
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
