//! The parts of the program that stand for no instruction: its results, its end and its checks.

use std::collections::BTreeSet;

use super::statement::octal;
use super::survey::Code;
use super::{Reading, legend};
use crate::address::program::Names;
use crate::passes::code::legend::Legend;
use crate::targets::emulator::Address;
use crate::targets::run::Panel;

const RESULTS_IN_A_LINE: usize = 10;

/// The cells of `--dump`. Without one, and without a legend, those that the code may write.
pub fn results<M: Reading>(code: &Code, has_legend: bool, panel: &Panel) -> Vec<Address> {
    let mut cells: Vec<_> = match (&panel.dumps[..], has_legend) {
        ([], true) => Vec::new(),
        ([], false) => code.written.iter().map(|&cell| M::holder(cell)).collect(),
        (ranges, _) => ranges.iter().cloned().flatten().collect(),
    };
    let mut seen = BTreeSet::new();
    cells.retain(|&cell| M::width(cell).is_some() && seen.insert(cell));
    cells
}

/// A result has a name, so that it prints with its octal address.
fn name(cell: Address) -> String {
    format!("m{cell:04o}")
}

pub fn declare(results: &[Address]) -> String {
    let line = |cells: &[Address]| {
        let names: Vec<_> = cells.iter().map(|&cell| name(cell)).collect();
        format!("result {}\n", names.join(", "))
    };
    results.chunks(RESULTS_IN_A_LINE).map(line).collect()
}

/// Where every run ends that ends well.
pub fn finish<M: Reading>(legend: Option<&Legend>, results: &[Address]) -> String {
    let rows = legend.map(legend::rows::<M>).unwrap_or_default();
    let copy = |&cell: &Address| format!("{} ⇒ {}\n", M::contents(cell), name(cell));
    format!("\nfinish ... {rows}{}!\n", results.iter().map(copy).collect::<String>())
}

/// The formula that ends the run with an error about an address.
pub fn fail(reason: &str, address: &str) -> String {
    format!("П fail {{{}, {address}}}", Names::error_name(&format!("{reason} at")))
}

/// The paragraph `jump`.
pub fn jump(until: Option<Address>) -> String {
    let end = until.map(|until| format!("P{{'C = {}}} finish\n", octal(until))).unwrap_or_default();
    format!("[Goes to the instruction at 'C]\njump ... {end}П label {{'C, C}}; 'C")
}

/// The paragraph `guard`, which a store at a computed address calls before it changes a cell.
pub fn guard(code: &Code) -> String {
    let fixed: Vec<_> =
        code.sites.keys().copied().filter(|at| !code.written.contains(at)).collect();
    let check = |run: &[Address]| {
        let (first, last) = (octal(run[0]), octal(run[run.len() - 1]));
        format!("P{{'C ≤ {last} ∧ 'C ≥ {first}}} {}\n", fail("store into code", "'C"))
    };
    let checks: String = fixed.chunk_by(|one, next| one + 1 == *next).map(check).collect();
    format!(
        "[Fails for a cell whose instruction is stated above as fixed]\nguard ... ∅ ⇒ C\n{checks}Я"
    )
}
