//! What SIMPOLIZ has no operation for, written in SIMPOLIZ with `;` for most line breaks.
//!
//! A routine with the letter Q starts at `QUOT`, say, takes `QX` and `QY`, leaves `QZ`, and
//! returns to the address in `QRET`.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Routine {
    pub entry: &'static str,
    pub parameters: &'static [&'static str],
    pub link: &'static str,
    pub result: &'static str,
    text: &'static str,
}

macro_rules! routine {
    ($file:literal, $entry:literal, $letter:literal, $($parameter:literal),+) => {
        Routine {
            entry: $entry,
            parameters: &[$(concat!($letter, $parameter)),+],
            link: concat!($letter, "RET"),
            result: concat!($letter, "Z"),
            text: include_str!(concat!("../runtime/", $file, ".txt")),
        }
    };
}

impl Routine {
    /// `div` on integers longer than a real's mantissa. It leaves [`Self::REMAINDER`] too.
    pub const QUOTIENT: Self = routine!("quotient", "QUOT", "Q", "X", "Y");
    pub const REMAINDER: &str = "QX";
    pub const BITWISE_AND: Self = routine!("and", "BITS", "B", "X", "Y");
    pub const SHIFT: Self = routine!("shift", "SHFT", "S", "X", "Y");
    pub const WHOLE_POWER: Self = routine!("whole-power", "WPOW", "W", "X", "Y");
    pub const REAL_POWER: Self = routine!("real-power", "FPOW", "F", "X", "Y");
    pub const ARCTANGENT: Self = routine!("arctangent", "ATAN", "A", "X");

    pub fn instructions(self) -> impl Iterator<Item = &'static str> {
        self.text.split([';', '\n']).map(str::trim).filter(|line| !line.is_empty())
    }

    /// Its identifiers, among other words.
    pub fn words(self) -> impl Iterator<Item = &'static str> {
        self.text.split(|sign: char| !sign.is_ascii_alphanumeric()).filter(|word| word.len() > 1)
    }
}
