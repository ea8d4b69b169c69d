//! The sizes past which we refuse, so that no input can exhaust the stack or the memory.

use crate::base::diagnostics::{Diagnostic, Span};

/// Bytes in a file.
pub const FILE_BYTES: usize = 16 << 20;

/// Lines that hold more than comments.
pub const LINES: usize = 1_000_000;

/// Words and signs in a line of the header, which may fill a large array, and bytes in one of ADPL.
pub const HEADER_LINE: usize = 3_500_000;

/// Words and signs in a line of formulas, or in one item of a list in the header.
pub const FORMULA_LINE: usize = 500_000;

/// Parts of expressions that the short send `…; ⇒ b` and high ranks may stand for in a program.
pub const REPEATED: usize = 2_000_000;

/// Brackets and predicates inside one another.
pub const NESTING: usize = 200;

/// Operations in one expression or condition, which bounds the depth of its tree.
pub const OPERATIONS: usize = 10_000;

/// Syntax errors after which the reader gives up on a file.
pub const ERRORS: usize = 100;

/// Labels, formulas and parts of expressions that replacement may add to a program.
pub const REPLACED: usize = 1_000_000;

/// Formulas that `lower-calls` may add for parameters, besides a few for each of the program's own.
pub const ADDED_BY_CALLS: usize = 1_000_000;

/// Variables that ALGOL's `fix` can name, counted at each call of it.
pub const NAMED_BY_FIX: usize = 100_000;

/// Calls pending at once.
pub const CALLS: usize = 1_000_000;

/// Cells in all sequences together. Endless growth gets here in about two seconds.
pub const CELLS: usize = 25_000_000;

/// Digits above or below the bar of an exact number, on Pawlak's machines.
pub const EXACT_DIGITS: usize = 10_000;

/// Bits in a variable or a value of the Ф-language.
pub const PHI_BITS: u32 = 4096;

/// Bits that a user's Ф function takes or gives as one number. A wider code lies in several cells.
pub const PHI_CELL_BITS: u32 = 63;

/// Bits in an address of a Ф memory.
pub const PHI_ADDRESS_BITS: u32 = 20;

/// Bits in all the variables of a Ф description, and likewise in its memories and its constants.
pub const PHI_STORE_BITS: u64 = 1 << 28;

/// Inputs of a Ф function.
pub const PHI_OPERANDS: usize = 64;

/// Letters in a Ф name, and renamings that one call goes through.
pub const PHI_NAME: usize = 200;
pub const PHI_RENAMINGS: usize = 16;

/// Ticks in a delay, or before an event.
pub const PHI_TICKS: u64 = 1 << 60;

/// Bytes that a run may print under `--json` or through the API, which keep them until the end.
pub const KEPT_OUTPUT_BYTES: usize = 64 << 20;

/// The stack that [`NESTING`] and [`OPERATIONS`] can need, with a wide margin.
const STACK_BYTES: usize = 256 << 20;

pub fn too_many_cells(span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("the program needs more than {CELLS} cells of memory"))
}

pub fn too_many_bits(span: Span, things: &str) -> Diagnostic {
    Diagnostic::error(span, format!("the {things} have more than {PHI_STORE_BITS} bits in all"))
}

pub fn too_many_steps(span: Span, limit: u64) -> Diagnostic {
    Diagnostic::error(span, format!("the run has not ended after {limit} steps"))
        .with_help("raise `--limit`")
}

/// Runs recursive work on a stack that is deep enough for any program that the reader accepts.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
