//! Waveforms, as a value change dump. Time t shows the end of tick t, and 0 the initial values.

use std::io::{self, Write};

use vcd::{IdCode, ReferenceIndex, SimulationCommand, TimescaleUnit, Value, VarType, Writer};

use super::logic::Logic;
use super::tick::{Control, Plan};
use crate::languages::phi::latin::Identifiers;
use crate::languages::phi::model::Model;

const NUMBER_BITS: u32 = 32;

pub struct Waves<'w> {
    writer: Writer<&'w mut dyn Write>,
    /// The variables, and then each algorithm's operator, as last written.
    shown: Vec<(IdCode, Logic)>,
    number: Logic,
    /// The last that is written.
    time: u64,
}

impl<'w> Waves<'w> {
    pub fn new(out: &'w mut dyn Write, model: &Model, variables: &[Logic]) -> io::Result<Self> {
        let mut writer = Writer::new(out);
        writer.timescale(1, TimescaleUnit::US)?;
        writer.add_module("phi")?;
        let (mut shown, mut identifiers) = (Vec::new(), Identifiers::default());
        for (variable, value) in model.variables.iter().zip(variables) {
            // Both are as in the Verilog, where bit 0 is the leftmost.
            let (name, width) = (identifiers.add(&variable.name), variable.width);
            let bits = (width > 1).then(|| ReferenceIndex::Range(0, width as i32 - 1));
            shown.push((writer.add_var(VarType::Wire, width, &name, bits)?, value.clone()));
        }
        for number in 1..=model.algorithms.len() {
            writer.add_module(&format!("A{number}"))?;
            let bits = ReferenceIndex::Range(NUMBER_BITS as i32 - 1, 0);
            let code = writer.add_var(VarType::Integer, NUMBER_BITS, "operator", Some(bits))?;
            shown.push((code, Logic::zero(NUMBER_BITS)));
            writer.upscope()?;
        }
        writer.upscope()?;
        writer.enddefinitions()?;
        writer.timestamp(0)?;
        writer.begin(SimulationCommand::Dumpvars)?;
        shown.iter().try_for_each(|(code, value)| change(&mut writer, *code, value))?;
        writer.end()?;
        Ok(Self { writer, shown, number: Logic::default(), time: 0 })
    }

    /// An algorithm that is frozen shows the operator 0.
    pub fn record(
        &mut self,
        time: u64,
        model: &Model,
        variables: &[Logic],
        controls: &[Control],
    ) -> io::Result<()> {
        self.time = time;
        let Self { writer, shown, number, .. } = self;
        writer.timestamp(time)?;
        let mut show = |index: usize, value: &Logic| {
            let (code, old) = &mut shown[index];
            if old == value {
                return Ok(());
            }
            old.set_part(value, 0, value.width());
            change(writer, *code, value)
        };
        variables.iter().enumerate().try_for_each(|(index, value)| show(index, value))?;
        for (index, (algorithm, control)) in model.algorithms.iter().zip(controls).enumerate() {
            let operator = algorithm.states[control.previous].operators.start as u64 + 1;
            number.set_number(NUMBER_BITS, if control.plan == Plan::Freeze { 0 } else { operator });
            show(variables.len() + index, number)?;
        }
        Ok(())
    }

    /// A viewer draws a value up to the next time, so the last tick needs one after it.
    pub fn close(mut self) -> io::Result<()> {
        self.writer.timestamp(self.time.saturating_add(1))?;
        self.writer.flush()
    }
}

fn change(writer: &mut Writer<&mut dyn Write>, code: IdCode, value: &Logic) -> io::Result<()> {
    let level = |bit: Option<bool>| bit.map_or(Value::X, Value::from);
    match value.width() {
        1 => writer.change_scalar(code, level(value.bit(0))),
        _ => writer.change_vector(code, value.bits().map(level)),
    }
}
