//! Numbers in their formats (Zhogolev and Lebedeva, sections 3.8.2 and 3.8.6).

/// The most digits that a format may ask for.
pub const WIDEST: i64 = 1093;

/// Fills the field of a number that is too wide. The publication does not give its own word.
const MARKER: &str = "*";

/// In `digits + 1` columns.
pub fn integer(value: i64, digits: usize) -> String {
    field(value < 0, &value.unsigned_abs().to_string(), digits, "")
}

/// In `digits + decimals + 2` columns. A half is rounded away from zero.
pub fn real(value: f64, digits: usize, decimals: usize) -> String {
    const EXACT: f64 = (1u64 << 52) as f64;
    let scaled = value.abs() * 10f64.powi(decimals as i32);
    let figures = match scaled < EXACT {
        true => format!("{:01$}", scaled.round() as u64, decimals + 1),
        false => format!("{:.decimals$}", value.abs()).replace('.', ""),
    };
    let (whole, fraction) = figures.split_at(figures.len() - decimals);
    // The zero before the point is not significant, and needs no column.
    let whole = if digits == 0 && whole == "0" { "" } else { whole };
    let is_negative = value < 0.0 && figures.bytes().any(|figure| figure != b'0');
    field(is_negative, whole, digits, &format!(".{fraction}"))
}

fn field(is_negative: bool, whole: &str, digits: usize, fraction: &str) -> String {
    let sign = if is_negative { '-' } else { ' ' };
    match digits.checked_sub(whole.len()) {
        Some(blanks) => format!("{:blanks$}{sign}{whole}{fraction}", ""),
        None => MARKER.repeat(digits + 1 + fraction.len()),
    }
}
