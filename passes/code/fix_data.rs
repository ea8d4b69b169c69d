//! Puts the value of each constant in its place, since the code that is to come holds its data.
//! ```text --to kiev
//! n = 3 │ Пч 3
//! Пч n  │
//! ```
//! From here on a dump takes no other data, and its header says so.

use super::{Architecture, Job};
use crate::address::program::{
    Assumed, Assumption, Comments, Expr, Mapping, Place, Program, Value,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::{Pass, Remarks, Run};

pub const PASS: Pass = Pass {
    name: "fix-data",
    summary: "takes the data as final, and puts in the constants",
    removes: &[],
    run: Run::ForMachine(fix_data),
};

fn fix_data(program: &mut Program, job: &Job, _: &mut Remarks) -> Result<(), Diagnostic> {
    let mapping = Mapping::of_valid(program)?;
    program.rewrite_parts(&mut |part| {
        if let Some(value) = part.as_name().map(|name| mapping.meaning(name))
            && value.as_number().is_some()
        {
            *part = Expr::of_value(value, part.span);
        }
    });
    supply_limits(program, &mapping, job.architecture);
    // This one implies all that earlier passes have assumed.
    let (assumption, comments) = (Assumption::FinalData, Comments::default());
    program.header.assumptions = vec![Assumed { assumption, comments, span: Span::NONE }];
    program.header.takes_data = false;
    Ok(())
}

/// A program cannot find the largest number by trying, since an overflow stops it. It asks for the
/// limits by two lines of its header, which hold the interpreter's. Any other data there stay.
fn supply_limits(program: &mut Program, mapping: &Mapping, machine: &Architecture) {
    if machine.largest_exponent == f64::MAX_EXP {
        return;
    }
    let epsilon = 0.5f64.powi(machine.mantissa_bits as i32 - 1);
    let limits = [
        ("whole_limit", 0, Value::Whole(i64::MAX), Value::Whole(machine.wholes().high)),
        ("real_limits", 0, Value::Real(f64::EPSILON), Value::Real(epsilon)),
        ("real_limits", 1, Value::Real(f64::MIN_POSITIVE), Value::Real(machine.smallest_real())),
        ("real_limits", 2, Value::Real(f64::MAX), Value::Real(machine.largest_real())),
    ];
    for (name, offset, interpreters, own) in limits {
        let first = program.names.find(name).and_then(|name| Place::of(mapping.meaning(name)));
        let place = first.map(|first| first.after(offset));
        if let Some(&(place, value, span)) = mapping.cells.iter().rfind(|it| Some(it.0) == place)
            && value == interpreters
        {
            mapping.replace_datum(&mut program.header, place, Expr::of_value(own, span));
        }
    }
}
