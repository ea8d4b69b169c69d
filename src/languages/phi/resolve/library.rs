//! The built-in functions: their names, and how many inputs they take.

use std::ops::RangeInclusive;

use crate::base::limits;
use crate::languages::phi::model::Function;

pub const MEMORY: &str = "ПАМЯТЬ";

pub struct BuiltIn {
    /// The main one comes first.
    pub names: &'static [&'static str],
    pub function: Function,
    pub inputs: RangeInclusive<usize>,
}

const fn built_in(
    names: &'static [&'static str],
    function: Function,
    inputs: RangeInclusive<usize>,
) -> BuiltIn {
    BuiltIn { names, function, inputs }
}

pub const LIBRARY: &[BuiltIn] = &[
    built_in(&["СЛОЖЕНИЕ", "СЛОЖИТЬ"], Function::Add, 2..=3),
    built_in(&["ВЫЧИТАНИЕ", "ВЫЧЕСТЬ"], Function::Subtract, 2..=2),
    built_in(&["ПЕРЕНОС"], Function::Carry, 2..=2),
    built_in(&["СДВИГ ВЛЕВО"], Function::ShiftLeft, 1..=2),
    built_in(&["СДВИГ ВПРАВО"], Function::ShiftRight, 1..=2),
    built_in(&["ДЕШИФРАЦИЯ"], Function::Decode, 1..=1),
    built_in(&["АНАЛИЗ НА 0"], Function::IsZero, 1..=1),
    built_in(&["СРАВНЕНИЕ"], Function::Compare, 2..=2),
    built_in(&["СЦЕПЛЕНИЕ"], Function::Join, 1..=limits::PHI_OPERANDS),
    // Its number picks the memory, and a second input makes it a write.
    built_in(&[MEMORY], Function::Read(0), 1..=2),
];
