//! The Ural's instructions as formulas.
//!
//! The program has the long cells, at their addresses from 4000 up. A short cell is a part of one.

use crate::targets::emulator::{Address, Emulator, Word};
use crate::targets::read_back::statement::{Exit, Field, Instance, Statement, UNDEFINED, octal};
use crate::targets::read_back::survey::Known;
use crate::targets::read_back::{Reading, tapes};
use crate::targets::ural::{Instruction, LAST, LONG, OnOverflow, Operation, Tape, Ural};

/// The addresses of short cells, and the values of an address field.
const CELLS: Address = LAST + 1;
const FIELDS: Address = 2 * CELLS;

impl Reading for Ural {
    const PARAGRAPHS: &'static str = include_str!("read_back.adr");
    const REGISTERS: &'static [&'static str] = &["r", "ω", "u", "step", "δ"];
    const SHAPE: Word = 0o770000;

    fn state(&self, instance: Instance, known: &Known, statement: &mut Statement) {
        let instruction = Instruction(instance.word as u32);
        let Some(operation) = instruction.operation() else {
            return statement.exit(Exit::Fault(UNDEFINED));
        };
        let field = instance.field("address", 0, 12);
        let address =
            if instruction.is_flagged() { field.minus("'u", LAST, FIELDS) } else { field };
        let may_overflow = self.on_overflow != OnOverflow::Stop
            || known.instructions().any(|word| is(word, Operation::AddCyclic));
        let at = instance.at;
        Reader { machine: self, at, address, may_overflow, out: statement }.state(operation);
        statement.proceed((at + if operation == Operation::Transfer { 3 } else { 1 }) % CELLS);
    }

    fn upcoming(&self) -> Word {
        (self.examine(self.counter()) + Word::from(self.addend)) & 0o777777
    }

    fn destinations(&self) -> [Address; 2] {
        let instruction = Instruction(self.upcoming() as u32);
        let offset = if instruction.is_flagged() { self.loop_register } else { 0 };
        let cell = instruction.field().wrapping_sub(offset) & LAST;
        [cell, cell | 1]
    }

    fn addend(at: Address, known: &Known) -> Option<&'static str> {
        let before = known.instructions_at((at + LAST) % CELLS);
        before.iter().any(|&word| is(word, Operation::Modify)).then_some("δ")
    }

    fn holder(address: Address) -> Address {
        LONG | address & !1
    }

    fn contents(address: Address) -> String {
        format!("'{}", if address > LAST { octal(address) } else { short_cell(address) })
    }

    fn switches(&self) -> String {
        let keys = self.keys.iter().rev().fold(0_u16, |keys, &is_on| keys << 1 | u16::from(is_on));
        format!(
            "stops = {}  [whether an overflow stops the machine]\n\
             keys = {}  [a bit for each key that is on]\n\
             prints_decimal = {}\n\n\
             [Puts the zones on the tapes]\nmount ... 1 ⇒ is_mounted\n{}{}Я",
            u8::from(self.on_overflow == OnOverflow::Stop),
            octal(keys),
            u8::from(self.prints_decimal),
            mount("punched", &self.tapes.punched),
            mount("magnetic", &self.tapes.magnetic),
        )
    }
}

fn mount<const ZONES: Address>(name: &str, tape: &Tape<ZONES>) -> String {
    let words = |shorts: &[u32]| shorts.iter().map(|&short| Word::from(short)).collect();
    tapes::mount::<Ural>(name, tape.zones.iter().map(|(&zone, shorts)| (zone, words(shorts))))
}

fn is(word: Word, operation: Operation) -> bool {
    Instruction(word as u32).operation() == Some(operation)
}

fn short_cell(address: Address) -> String {
    let part = if address.is_multiple_of(2) { "high" } else { "low" };
    format!("({})_{part}", octal(Ural::holder(address)))
}

struct Reader<'a> {
    machine: &'a Ural,
    at: Address,
    /// After the loop register is subtracted.
    address: Field,
    /// Whether S can be left with its integer digit set.
    may_overflow: bool,
    out: &'a mut Statement,
}

impl Reader<'_> {
    fn state(&mut self, operation: Operation) {
        let target = self.address.within(CELLS);
        match operation {
            Operation::Add => self.add("add"),
            Operation::Subtract => self.add("subtract"),
            Operation::SubtractMagnitudes => self.add("subtract_magnitudes"),
            Operation::Multiply => self.multiply("multiply"),
            Operation::Divide => self.multiply("divide"),
            Operation::AddProduct => {
                let operand = self.operand();
                self.out.call("product", &[&"'r", &operand, &"m"]);
                self.out.call("add", &[&"'S", &"'m", &"S"]);
                self.settle("0");
            }
            Operation::AddCyclic => {
                let operand = self.operand();
                self.out.call("sum", &[&"'S", &operand, &"S"]);
                self.out.send(operand, "r");
                self.out.send(self.sign(), "ω");
            }
            Operation::Load => {
                let operand = self.operand();
                self.load(operand);
            }
            Operation::LoadNumber => self.load(match self.address {
                Field::Known(0) => "0".to_owned(),
                Field::Known(1..=LAST) => format!("{target} × half"),
                Field::Known(_) => format!("minus + {target} × half"),
                ref computed => format!("{computed} div 0o4000 × minus + {target} × half"),
            }),
            Operation::CopySign => {
                let operand = self.operand();
                self.out.call("copy_sign", &[&"'S", &operand, &"S"]);
                self.out.send(self.stored(), "r");
                self.out.send(self.sign(), "ω");
            }
            Operation::Shift => {
                self.out.call("shift_by", &[&"'r", &self.sign(), &"'(S)_count", &"S"]);
                self.out.send(0, "r");
                self.out.send("1 - sign('S)", "ω");
            }
            Operation::And => self.combine("∧", "1 - sign('S)"),
            Operation::Or => self.combine("∨", "1 - sign('S)"),
            Operation::Xor => self.combine("≅", "sign('S)"),
            Operation::Normalize => {
                self.out.call("normalize", &[&"'S", &"m", &"S"]);
                self.store("m", "'m");
                self.out.send("1 - sign('(m)_magnitude)", "ω");
            }
            Operation::Store => {
                self.store("S", self.stored());
                self.out.send(self.sign(), "ω");
            }
            Operation::LoadRegister => {
                let operand = self.operand();
                self.out.send(operand, "r");
                self.out.send("1 - sign('(r)_magnitude)", "ω");
            }
            Operation::JumpIf => self.out.branch("'ω = 1".into(), None, target),
            Operation::Jump => self.out.jump(target),
            Operation::SkipIfKey => self.skip_if(format!("(keys сдвиг -{}) ∧ 1 = 1", self.address)),
            Operation::Repeat => self.repeat(target),
            Operation::Loop => self.start_loop(),
            Operation::Modify => match target {
                Field::Known(cell) => self.out.send(Ural::contents(cell), "δ"),
                computed => self.out.call("fetch_short", &[&computed, &"δ"]),
            },
            Operation::Transfer => self.out.call("transfer", &[&self.address, &octal(self.at)]),
            Operation::Print => self.out.call("output", &[&self.stored()]),
            Operation::Feed => self.out.send(10, "Char"),
            Operation::Stop => self.out.exit(Exit::Halt),
        }
    }

    /// The word at the address, as an expression.
    fn operand(&mut self) -> String {
        match self.address {
            Field::Known(short @ ..=LAST) => format!("{} × half", Ural::contents(short)),
            Field::Known(long) if long.is_multiple_of(2) => Ural::contents(long),
            Field::Known(odd) => Ural::contents(odd & LAST),
            Field::Computed(_) => {
                self.out.call("fetch", &[&self.address, &"m"]);
                "'m".to_owned()
            }
        }
    }

    /// Stores from a register, whose whole word is `word`.
    fn store(&mut self, register: &str, word: &str) {
        let Field::Known(address) = self.address else {
            return self.out.call("store", &[&word, &self.address]);
        };
        let cell = address & LAST;
        self.out.writes.push(cell);
        match (address > LAST, cell.is_multiple_of(2)) {
            (false, _) => self.out.send(format!("'({register})_high"), short_cell(cell)),
            (true, false) => self.out.send(format!("'({register})_low"), short_cell(cell)),
            (true, true) => {
                self.out.writes.push(cell + 1);
                self.out.send(word, octal(address));
            }
        }
    }

    fn stored(&self) -> &'static str {
        if self.may_overflow { "'(S)_word" } else { "'S" }
    }

    /// An overflowed word has its sign reversed.
    fn sign(&self) -> &'static str {
        if self.may_overflow { "'(S)_sign ≅ '(S)_over" } else { "'(S)_sign" }
    }

    fn load(&mut self, word: String) {
        self.out.send(word, "S");
        self.out.send("'S", "r");
        self.out.send("'(S)_sign", "ω");
    }

    fn add(&mut self, subprogram: &str) {
        let operand = self.operand();
        self.out.call(subprogram, &[&"'S", &operand, &"S"]);
        self.settle(&format!("({}) × minus + {operand} mod minus", self.sign()));
    }

    fn multiply(&mut self, subprogram: &str) {
        let operand = self.operand();
        self.out.call(subprogram, &[&"'S", &operand, &"S"]);
        self.settle("0");
    }

    /// Ends an arithmetic operation. Where an overflow stops, the subprogram has seen to that.
    fn settle(&mut self, register: &str) {
        self.out.send(register, "r");
        match self.machine.on_overflow {
            OnOverflow::Stop => self.out.send("'(S)_sign", "ω"),
            OnOverflow::Ignore => self.out.send(self.sign(), "ω"),
            OnOverflow::Skip => {
                self.out.send(self.sign(), "ω");
                self.skip_if("'(S)_over = 1".into());
            }
        }
    }

    fn skip_if(&mut self, condition: String) {
        self.out.branch(condition, None, Field::Known((self.at + 2) % CELLS));
    }

    /// For logic an odd cell is a low half, with or without the long flag.
    fn combine(&mut self, sign: &str, condition: &str) {
        self.address = match &self.address {
            Field::Known(address) => Field::Known(address | (address % 2 * LONG)),
            computed => Field::Computed(format!("{computed} ∨ {computed} mod 2 × 0o4000")),
        };
        let operand = self.operand();
        self.out.send(format!("{} {sign} {operand}", self.stored()), "S");
        self.out.send("'S", "r");
        self.out.send(condition, "ω");
    }

    fn start_loop(&mut self) {
        // The step comes first, since a flagged address depends on u.
        match self.address {
            Field::Known(address) => self.out.send(1 + address / LONG, "step"),
            ref computed => self.out.send(format!("1 + {computed} div 0o4000"), "step"),
        }
        self.out.send(self.address.within(CELLS), "u");
        // This is how generated code calls: `-22 3777` comes back to just after the jump.
        if self.at + 2 <= LAST && self.address == Field::Known(LAST - (self.at + 2)) {
            self.out.returns.push(self.at + 2);
        }
    }

    fn repeat(&mut self, target: Field) {
        let target = self.out.hold(target, "m");
        self.out.branch("'u ≠ 0".into(), Some("('u - 'step) mod 0o4000 ⇒ u".into()), target);
    }
}
