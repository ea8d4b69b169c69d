//! The Kiev's instructions as formulas.

use std::fmt::Display;

use crate::targets::emulator::{Address, Emulator, Word};
use crate::targets::kiev::Kiev;
use crate::targets::kiev::instruction::{
    FIELD_SHIFTS, FLAG, Instruction, LAST, LAST_IN_RAM, Operation,
};
use crate::targets::kiev::word::is_negative;
use crate::targets::read_back::statement::{Exit, Field, Instance, Statement, UNDEFINED, octal};
use crate::targets::read_back::survey::Known;
use crate::targets::read_back::{Reading, tapes};

/// The addresses of all cells, and the values of the modifier.
const CELLS: Address = LAST + 1;
const MODIFIERS: Address = LAST_IN_RAM + 1;

/// Below this address lie the panel's switches, and from it on constants.
const FIXED_ROM: Address = 0o3010;

impl Reading for Kiev {
    const PARAGRAPHS: &'static str = include_str!("read_back.adr");
    const REGISTERS: &'static [&'static str] = &["A", "limit", "way_back"];
    const SHAPE: Word = 0o37_4000_4000_4000;

    fn state(&self, instance: Instance, _: &Known, statement: &mut Statement) {
        let instruction = Instruction(instance.word);
        let Some(operation) = instruction.operation() else {
            return statement.exit(Exit::Fault(UNDEFINED));
        };
        let fields = [0, 1, 2].map(|n| instance.field(["I", "II", "III"][n], FIELD_SHIFTS[n], 11));
        let addresses = [0, 1, 2].map(|n| match instruction.fields()[n] & FLAG {
            0 => fields[n].clone(),
            _ => fields[n].plus("'A", LAST_IN_RAM, CELLS),
        });
        let next = after(instance.at);
        Reader { machine: self, next, out: statement }.state(operation, fields, addresses);
        statement.proceed(next);
    }

    fn destinations(&self) -> [Address; 2] {
        let [_, second, third] = Instruction(self.upcoming()).fields();
        [self.effective(second), self.effective(third)]
    }

    fn switches(&self) -> String {
        let zones = self.tape.zones.iter().map(|(&zone, words)| (zone, words.clone()));
        format!(
            "stops = {}  [whether an overflow stops the machine]\nprints_decimal = {}\n\n\
             [Puts the zones on the tape]\nmount ... 1 ⇒ is_mounted\n{}Я",
            u8::from(!self.skips_on_overflow),
            u8::from(self.prints_decimal),
            tapes::mount::<Self>("punched", zones),
        )
    }
}

/// No carry reaches the counter's top bit.
fn after(address: Address) -> Address {
    address & !LAST_IN_RAM | (address + 1) & LAST_IN_RAM
}

struct Reader<'a> {
    machine: &'a Kiev,
    next: Address,
    out: &'a mut Statement,
}

impl Reader<'_> {
    /// The addresses are the fields after modification.
    fn state(&mut self, operation: Operation, fields: [Field; 3], addresses: [Field; 3]) {
        let [first, second, third] = addresses;
        let (x, y) = (first.contents(), second.contents());
        let is_zero = |address: &Field| *address == Field::Known(0);
        match operation {
            Operation::Nothing => {}
            Operation::Add if is_zero(&second) => self.store(x, &third),
            Operation::Add if is_zero(&first) => self.store(y, &third),
            Operation::Add => self.add("add", &x, &y, &third),
            Operation::Subtract => self.add("subtract", &x, &y, &third),
            Operation::AddToMagnitude => self.add("add_to_magnitude", &x, &y, &third),
            Operation::SubtractMagnitudes => self.compute("subtract_magnitudes", &x, &y, &third),
            Operation::AddCyclic => self.compute("sum", &x, &y, &third),
            Operation::Multiply => self.compute("multiply", &x, &y, &third),
            Operation::MultiplyRounded => self.compute("multiply_rounded", &x, &y, &third),
            Operation::Divide => {
                self.skip_if(format!("{} ≥ {}", first.part("magnitude"), second.part("magnitude")));
                self.compute("divide", &x, &y, &third);
            }
            Operation::Shift => self.compute("shift_by", &x, &y, &third),
            Operation::Or => self.store(format!("{x} ∨ {y}"), &third),
            Operation::And => self.store(format!("{x} ∧ {y}"), &third),
            Operation::Equivalence => self.store(format!("{x} ≅ {y} ≅ ones"), &third),
            Operation::Normalize => {
                self.out.call("normalize", &[&x, &"n", &"m"]);
                self.store("'n", &second);
                self.store("'m", &third);
            }
            Operation::Fetch => {
                let third = self.out.hold(third, "n");
                self.out.send(first.part("pointer"), "A");
                self.store("''A", &third);
            }
            Operation::JumpIfAtMost | Operation::JumpIfMagnitudeAtMost | Operation::JumpIfSame
                if first == second =>
            {
                self.out.jump(third);
            }
            Operation::JumpIfMagnitudeAtMost if is_zero(&first) => self.out.jump(third),
            Operation::JumpIfAtMost => {
                self.out.call("compare", &[&x, &y, &"m"]);
                self.out.branch("'m ≤ 0".into(), None, third);
            }
            Operation::JumpIfMagnitudeAtMost => {
                let (x, y) = (first.part("magnitude"), second.part("magnitude"));
                self.out.branch(format!("{x} ≤ {y}"), None, third);
            }
            Operation::JumpIfSame => self.out.branch(format!("{x} = {y}"), None, third),
            Operation::JumpOnSign => {
                self.out.fork(&first.part("sign"), "0", [second, third], self.next)
            }
            Operation::Loop => {
                let [limit, start, _] = fields.map(|field| field.within(MODIFIERS));
                let third = self.out.hold(third, "n");
                self.out.send(&limit, "limit");
                self.out.send(&start, "A");
                if !matches!((limit, start), (Field::Known(limit), Field::Known(start)) if limit != start)
                {
                    self.out.branch("'A = 'limit".into(), None, third);
                }
            }
            Operation::Repeat => {
                let targets = [self.out.hold(third, "n"), self.out.hold(second, "m")];
                self.out.send(format!("('A + {}) mod {}", fields[0], octal(MODIFIERS)), "A");
                self.out.fork("'A", "'limit", targets, self.next);
            }
            Operation::CallIfNegative => self.call(&first, second, third),
            Operation::Return => {
                self.out.send("'way_back", "n");
                self.out.send(0, "way_back");
                self.out.jump(Field::Computed("'n".into()));
            }
            Operation::Stop => self.out.exit(Exit::Halt),
            Operation::ReadNumbers => self.out.call("read_tape", &[&first, &second, &third, &1]),
            Operation::ReadWords => self.out.call("read_tape", &[&first, &second, &third, &0]),
            Operation::PrepareDrum => self.out.call("prepare_drum", &[&first, &second, &third]),
            Operation::Print => self.transfer("print_cells", &first, &second, third),
            Operation::WriteDrum => self.transfer("write_drum", &first, &second, third),
            Operation::ReadDrum => self.transfer("read_drum", &first, &second, third),
        }
    }

    /// Cell 0 loses what is sent to it.
    fn store(&mut self, word: impl Display, address: &Field) {
        match *address {
            Field::Known(0) => {}
            Field::Known(cell @ ..=LAST_IN_RAM) => {
                self.out.writes.push(cell);
                self.out.send(word, address);
            }
            _ => self.out.call("store", &[&word, address]),
        }
    }

    fn compute(&mut self, subprogram: &str, x: &str, y: &str, address: &Field) {
        if let Field::Known(cell @ 1..=LAST_IN_RAM) = *address {
            self.out.writes.push(cell);
            self.out.call(subprogram, &[&x, &y, address]);
        } else {
            self.out.call(subprogram, &[&x, &y, &"m"]);
            self.store("'m", address);
        }
    }

    fn add(&mut self, subprogram: &str, x: &str, y: &str, address: &Field) {
        self.compute(subprogram, x, y, address);
        self.skip_if("'total ≥ minus".into());
    }

    /// Where an overflow stops the machine, the subprogram sees to that.
    fn skip_if(&mut self, overflows: String) {
        if self.machine.skips_on_overflow {
            self.out.branch(overflows, None, Field::Known(after(self.next)));
        }
    }

    fn call(&mut self, tested: &Field, way_back: Field, entry: Field) {
        if let Field::Known(address) = way_back {
            self.out.returns.push(address);
        }
        match *tested {
            Field::Known(cell @ FIXED_ROM..) if is_negative(self.machine.examine(cell)) => {
                self.out.send(way_back, "way_back");
                self.out.jump(entry);
            }
            _ => {
                let condition = format!("{} = 1", tested.part("sign"));
                self.out.branch(condition, Some(format!("{way_back} ⇒ way_back")), entry);
            }
        }
    }

    fn transfer(&mut self, subprogram: &str, first: &Field, last: &Field, target: Field) {
        self.out.call(subprogram, &[first, last]);
        self.out.jump(target);
    }
}
