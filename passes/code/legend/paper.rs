//! Reads back the lines of a machine that prints decimal numbers itself.

use super::{Format, Tape, decimal};
use crate::address::program::Number;
use crate::passes::code::{Reals, Representation};

impl Tape<'_> {
    /// The text, perhaps none yet, for a printed line. Its code names a way to print or, past
    /// those, a row of results. An error is a message.
    pub fn line(&mut self, code: u64, line: &str) -> Result<String, String> {
        let code = usize::try_from(code).unwrap_or(usize::MAX);
        if let Some(&(format, manner)) = self.legend.prints.get(code) {
            return manner.frame(self.read_digits(line, format)?);
        }
        let index = code - self.legend.prints.len();
        let unknown = || format!("the legend does not explain the printed code {code}");
        let value = self.read_digits(line, self.legend.rows.get(index).ok_or_else(unknown)?.format);
        self.printed_rows[index].push(value?);
        Ok(String::new())
    }

    /// A real has enough digits to tell its word, and is shown as that word would be.
    fn read_digits(&self, line: &str, format: Format) -> Result<String, String> {
        let bits = self.legend.mantissa_bits;
        let real = line.parse::<f64>().ok().filter(|real| real.is_finite());
        let number = match (format.representation, self.legend.reals) {
            (Representation::Whole, _) => line.parse().ok().map(Number::Whole),
            (_, Reals::Float) => real.map(|real| Number::Real(decimal::round(real, bits))),
            (_, Reals::Fixed) => real.map(|real| Number::Real(decimal::round_fraction(real, bits))),
        };
        let illegible = || format!("the legend expects a number, and the printer shows `{line}`");
        Ok(self.legend.show(number.ok_or_else(illegible)?, format))
    }
}
