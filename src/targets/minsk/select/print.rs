//! Numbers on the line printer, one to a line, and the results that end a run.

use super::{CHAINED_AND_STORED, LEFT, PLAIN, Selector, shift_by};
use crate::passes::code::typed::assembly::{Symbol, Term};
use crate::passes::code::typed::data::{Reach, Row};
use crate::passes::code::{Action, LiveCode, Operand, Reals, Representation};
use crate::targets::emulator::{Address, Word};
use crate::targets::minsk::instruction::{COUNT_SHIFT, FIELD_BITS, Operation};
use crate::targets::minsk::printer::WHOLE_LINE;
use crate::targets::minsk::text::{NEXT, statement};
use crate::targets::terms::{ZERO, at, constant, number};

/// The index cell that steps through a row of results. The routines leave it alone.
const CURSOR: Address = 5;

const RESULTS: Symbol = Symbol::Routine("results");
const STOP: Symbol = Symbol::Routine("stop");

impl Selector {
    /// Prints the left operand of a routine. The legend's `code` goes in the idle address of the
    /// order to print, and so stays off the paper.
    pub(super) fn print_line(&mut self, representation: Representation, code: usize) {
        self.call(match (representation, self.reals) {
            (Representation::Whole, _) => "print_whole",
            (Representation::Real, Reals::Float) => "print_real",
            (Representation::Real, Reals::Fixed) => "print_fraction",
        });
        self.emit(Operation::Print, PLAIN, number(WHOLE_LINE.into()), number(code as Word));
    }

    /// Prints the results and stops. All the stops of a program share that code. Tuned code
    /// skips the printing while the key is down, as it may well take longer than all the rest.
    pub(super) fn finish(&mut self, typed: &LiveCode) {
        if self.code.labels.iter().any(|&(label, _)| label == RESULTS) {
            return self.emit(Operation::Jump, PLAIN, at(RESULTS), ZERO);
        }
        self.code.mark(RESULTS);
        self.held.clear();
        if typed.is_tuned && typed.results().next().is_some() {
            self.emit(Operation::JumpByKey, PLAIN, at(STOP), NEXT);
        }
        for (code, row) in typed.results() {
            self.print_row(row, code);
        }
        self.code.mark(STOP);
        self.action(&Action::Halt, None);
    }

    fn print_row(&mut self, row: &Row, code: usize) {
        let cursor = number(CURSOR.into());
        let from = |offset| Term { symbol: Some(Symbol::Cell(row.first)), number: offset };
        match row.reach {
            Reach::At(ref offsets) => {
                for run in offsets.chunk_by(|offset, next| offset + 1 == *next) {
                    if let [offset] = *run {
                        self.emit(Operation::Move, PLAIN, from(offset), LEFT);
                        self.print_line(row.format.representation, code);
                    } else {
                        let count = (run.len() as Word - 1) << COUNT_SHIFT;
                        self.emit(Operation::Move, PLAIN, constant(count), cursor);
                        self.print_cells(from(run[0]), row, code);
                    }
                }
            }
            Reach::UpTo { mark, origin } => {
                self.native(Operation::Subtract, mark.into(), Operand::Literal(origin), None);
                let count = shift_by(COUNT_SHIFT as i32);
                self.emit(Operation::Shift, CHAINED_AND_STORED, count, cursor);
                self.print_cells(from(0), row, code);
            }
        }
    }

    /// Prints the cell `first`, and as many after it as the cursor counts.
    fn print_cells(&mut self, first: Term, row: &Row, code: usize) {
        let start = self.code.statements.len();
        self.push(statement(Operation::Move, PLAIN, [first, LEFT], CURSOR));
        self.print_line(row.format.representation, code);
        let step = constant(1 << FIELD_BITS);
        let mut repeat = statement(Operation::Loop, PLAIN, [at(Symbol::Here), step], CURSOR);
        repeat.bits -= ((self.code.statements.len() - start) as Word) << FIELD_BITS;
        self.push(repeat);
    }
}
