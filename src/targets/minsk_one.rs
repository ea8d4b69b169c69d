//! The book's own Minsk, as a symbolic listing (Yushchenko, chapter V §3, formulas 11–13).
//!
//! The book gives the forms of its instructions, but no source gives their codes. So there is no
//! image and no emulator.

use crate::address::program::{Expr, ExprKind, Formula, Name, Program};
use crate::address::syntax::{Printer, Spelling};

/// The first line of a listing.
pub const HEADING: &str = "Minsk-1: a symbolic listing, which cannot be run";

const KEY: &str = "\
The sign of an operation stands for digits 1 and 3 of its code, which no source gives.
`=5` is a cell that holds 5. A formula stands alone where the book has no instruction for it.";

const TITLES: [&str; 6] = ["Label", "1,3", "2", "I", "II", "Formula"];

/// The listing of a program that is in the two-address style.
pub fn listing(program: &Program, spelling: Spelling) -> String {
    let accumulator = program.header.promise().and_then(|promise| promise.accumulator);
    let encoder = Encoder { program, spelling, accumulator };
    let mut rows = vec![TITLES.map(String::from)];
    for line in &program.lines {
        let labels: Vec<_> = line.labels.iter().map(|m| m.label.text(&program.names)).collect();
        let first = rows.len();
        rows.extend(line.formulas.iter().map(|formula| encoder.row(formula)));
        if !labels.is_empty() {
            rows.resize(rows.len().max(first + 1), Default::default());
            rows[first][0] = labels.join(", ");
        }
    }
    let data = Program {
        names: program.names.clone(),
        header: program.header.clone(),
        ..Program::default()
    };
    format!("{HEADING}\n{KEY}\n\n{}\n{}", Printer::program(&data, spelling), table(&rows))
}

fn table(rows: &[[String; TITLES.len()]]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<_> = (0..TITLES.len()).filter_map(width).collect();
    let line = |row: &[String; TITLES.len()]| {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  "));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

struct Encoder<'a> {
    program: &'a Program,
    spelling: Spelling,
    accumulator: Option<Name>,
}

impl Encoder<'_> {
    fn row(&self, formula: &Formula) -> [String; TITLES.len()] {
        let [operation, digit, first, second] = self.instruction(formula).unwrap_or_default();
        [String::new(), operation, digit, first, second, self.printer().show_formula(formula)]
    }

    /// The operation, the second digit and the two addresses. The right operand is in the first.
    fn instruction(&self, formula: &Formula) -> Option<[String; 4]> {
        let (value, address) = formula.as_send()?;
        let (left, operation, first) = match &value.kind {
            ExprKind::Binary { operator, left, right, .. } => {
                let sign = operator.spellings()[usize::from(self.spelling == Spelling::Ascii)];
                (&**left, sign.to_owned(), self.cell(right)?)
            }
            _ => (value, String::new(), String::new()),
        };
        let is_held = left.under_stroke().is_some_and(|cell| self.is_accumulator(cell));
        let (digit, second) = match (is_held, self.is_accumulator(address)) {
            (false, true) => ("1", self.cell(left)?),
            (true, false) if address.is_direct_address() => {
                ("2", self.printer().show_expression(address))
            }
            (true, true) if !first.is_empty() => ("3", String::new()),
            _ => return None,
        };
        Some([operation, digit.to_owned(), first, second])
    }

    /// The address from which an instruction can take an operand.
    fn cell(&self, operand: &Expr) -> Option<String> {
        if operand.is_literal() {
            return Some(format!("={}", self.printer().show_expression(operand)));
        }
        let cell = operand.under_stroke().filter(|&cell| !self.is_accumulator(cell))?;
        operand.is_cell().then(|| self.printer().show_expression(cell))
    }

    fn is_accumulator(&self, address: &Expr) -> bool {
        self.accumulator.is_some() && address.as_name() == self.accumulator
    }

    fn printer(&self) -> Printer<'_> {
        Printer::new(&self.program.names, self.spelling)
    }
}
