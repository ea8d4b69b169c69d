//! A program cannot find the largest number by trying, since an overflow stops it. It asks for
//! the limits by two lines of its header instead, which hold those of the interpreter.

use super::Machine;
use crate::address::program::{Mapping, Place, Value};
use crate::targets::numbers::power_of_two;

/// Puts the limits of a machine's numbers in the place of the interpreter's. Any other data in
/// those cells stay.
pub fn supply(mapping: &mut Mapping, machine: &Machine) {
    let (bits, exponent) = (machine.mantissa_bits as i32, machine.largest_exponent);
    if exponent == f64::MAX_EXP {
        return;
    }
    let largest = power_of_two(exponent) - power_of_two(exponent - bits);
    let limits = [
        ("whole_limit", 0, Value::Whole(i64::MAX), Value::Whole(machine.wholes().high)),
        ("real_limits", 0, Value::Real(f64::EPSILON), Value::Real(power_of_two(1 - bits))),
        (
            "real_limits",
            1,
            Value::Real(f64::MIN_POSITIVE),
            Value::Real(power_of_two(-exponent - 1)),
        ),
        ("real_limits", 2, Value::Real(f64::MAX), Value::Real(largest)),
    ];
    for (name, offset, interpreters, own) in limits {
        let Some(name) = mapping.symbols.names.find(name) else { continue };
        let limit = Place::of(mapping.meaning(name)).map(|first| first.after(offset));
        for (place, value, _) in &mut mapping.cells {
            if Some(*place) == limit && *value == interpreters {
                *value = own;
            }
        }
    }
}
