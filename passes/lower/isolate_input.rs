//! Reads each `'Read` and `'ReadChar` into a work cell, in order, before the formula that uses it.
//! ```text --to restricted -O0
//! Пч 'Read - 'Read │ 'Read ⇒ r1
//!                  │ 'Read ⇒ r2
//!                  │ Пч 'r1 - 'r2
//! ```
//! From here on no expression has an effect, so a pass may repeat or reorder their parts.

use crate::address::program::{Form, Formula};
use crate::passes::writer::Writer;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "isolate-input",
    summary: "reads the input on lines of its own",
    removes: &[Form::BuriedInput],
    run: Run::EachFormula(isolate),
};

fn isolate(mut formula: Formula, writer: &mut Writer) {
    if formula.buries_input() {
        formula.rewrite_parts(&mut |part| {
            if part.input_device().is_some() {
                *part = writer.hold(part.take());
            }
        });
    }
    writer.formula(formula);
}
