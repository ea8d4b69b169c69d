//! The Minsk's instructions as formulas.

use std::fmt::Display;

use crate::targets::emulator::{Address, Emulator, Word};
use crate::targets::minsk::Minsk;
use crate::targets::minsk::instruction::{BANK, FIELD_BITS, Form, Instruction, LAST, Operation};
use crate::targets::read_back::Reading;
use crate::targets::read_back::statement::{Exit, Field, Instance, Statement, UNDEFINED, octal};
use crate::targets::read_back::survey::Known;

impl Reading for Minsk {
    const PARAGRAPHS: &'static str = include_str!("read_back.adr");
    const REGISTERS: &'static [&'static str] = &["S"];
    const SHAPE: Word = 0o1_7777_0000_0000;

    fn state(&self, instance: Instance, _: &Known, statement: &mut Statement) {
        let instruction = Instruction(instance.word);
        let has_cells = (instruction.x() | instruction.y()) & self.missing_bank == 0;
        let Some(operation) = instruction.operation().filter(|_| has_cells) else {
            return statement.exit(Exit::Fault(UNDEFINED));
        };
        let fields =
            [instance.field("x", FIELD_BITS, FIELD_BITS), instance.field("y", 0, FIELD_BITS)];
        let next = (instance.at + 1) & LAST;
        Reader { instruction, fields, next, out: statement }.control(operation, self.key);
        statement.proceed(next);
    }

    fn destinations(&self) -> [Address; 2] {
        let instruction = Instruction(self.upcoming());
        let (_, y) = instruction.moved_by(self.examine(instruction.index()));
        [y, y & BANK | (y + 1) & LAST]
    }
}

struct Reader<'a> {
    instruction: Instruction,
    /// x and y, without their banks.
    fields: [Field; 2],
    next: Address,
    out: &'a mut Statement,
}

/// How an operation gets its result.
enum Means {
    Expression(String),
    /// A subprogram of the two operands.
    Of(&'static str),
}

impl Reader<'_> {
    /// The operations that no index cell modifies. Any other is passed on.
    fn control(&mut self, operation: Operation, key_is_down: bool) {
        let [x, y] = self.fields.clone();
        let cell = in_bank(y.clone(), self.instruction.y());
        match operation {
            Operation::Nothing => {}
            Operation::Stop => self.out.exit(Exit::Halt),
            Operation::Jump => {
                self.store("'S", &cell);
                self.out.jump(x);
            }
            Operation::Call => {
                let back = Instruction::new(Operation::Jump, Form::default(), [self.next, 0, 0]).0;
                self.out.returns.push(self.next);
                if let Field::Known(link @ 1..=LAST) = cell {
                    self.out.plants = Some((link, back));
                }
                self.deliver(&octal(back), &cell);
                self.out.jump(x);
            }
            Operation::JumpBySign => self.out.fork("'(S)_sign", "0", [x, y], self.next),
            Operation::JumpByZero => self.out.fork("'(S)_magnitude", "0", [y, x], self.next),
            Operation::JumpByOverflow => self.out.jump(x),
            Operation::JumpByKey => self.out.jump(if key_is_down { x } else { y }),
            Operation::Loop => self.repeat(x, &cell),
            Operation::Print => self.out.call("printer", &[&x, &cell]),
            _ => self.arithmetic(operation),
        }
    }

    fn arithmetic(&mut self, operation: Operation) {
        let (x, mut y) =
            (self.address(0, self.instruction.x()), self.address(1, self.instruction.y()));
        let Form { chained, stored } = match operation {
            _ if operation.has_forms() => self.instruction.form(),
            Operation::MultiplyLow | Operation::Remainder => Form::default(),
            _ => Form { chained: false, stored: true },
        };
        let (a, b) = (if chained { "'S".to_owned() } else { y.contents() }, x.contents());
        if operation == Operation::Normalize {
            y = self.out.hold(y, "n");
            self.out.call("normalize", &[&b, &"m", &"S"]);
            self.store("'m", &following(&y));
            return self.store("'S", &y);
        }
        let destination = if stored { y } else { Field::Known(0) };
        match (result(operation, &a, &x), &destination) {
            (Means::Expression(word), _) => self.deliver(&word, &destination),
            (Means::Of(subprogram), &Field::Known(cell)) if cell & LAST != 0 => {
                self.out.writes.push(cell);
                self.out.call(subprogram, &[&a, &b, &destination]);
                self.out.send(destination.contents(), "S");
            }
            (Means::Of(subprogram), _) => {
                self.out.call(subprogram, &[&a, &b, &"S"]);
                self.store("'S", &destination);
            }
        }
    }

    /// A field moved by the same field of the index cell, in the bank of `address`.
    fn address(&self, which: usize, address: Address) -> Field {
        let field = &self.fields[which];
        let moved = match self.instruction.index() {
            0 => field.clone(),
            index => field.plus(&Field::Known(index).part(["x", "y"][which]), LAST, BANK),
        };
        in_bank(moved, address)
    }

    /// Leaves a word at an address and in S, so that S can be dropped where nothing reads it.
    fn deliver(&mut self, word: &str, address: &Field) {
        if word == "'S" {
            self.store(word, address);
        } else if matches!(address, Field::Known(cell) if cell & LAST != 0) {
            self.store(word, address);
            self.out.send(address.contents(), "S");
        } else {
            self.out.send(word, "S");
            self.store("'S", address);
        }
    }

    /// The first cell of a bank loses what is sent to it.
    fn store(&mut self, word: impl Display, address: &Field) {
        match *address {
            Field::Known(0 | BANK) => {}
            Field::Known(cell) => {
                self.out.writes.push(cell);
                self.out.send(word, address);
            }
            Field::Computed(_) => self.out.call("store", &[&word, address]),
        }
    }

    fn repeat(&mut self, target: Field, steps: &Field) {
        let index = self.instruction.index();
        if index == 0 {
            return self.out.exit(Exit::Fault(UNDEFINED));
        }
        self.out.writes.push(index);
        let index = Field::Known(index);
        let step = format!("П step_index {{{index}, {}, S}}", steps.contents());
        self.out.branch(format!("{} ≠ 0", index.part("count")), Some(step), target);
    }
}

fn in_bank(field: Field, address: Address) -> Field {
    match field {
        Field::Known(cell) => Field::Known(cell | address & BANK),
        computed if address < BANK => computed,
        computed => Field::Computed(format!("({} + {computed})", octal(BANK))),
    }
}

/// The next cell in the same bank.
fn following(address: &Field) -> Field {
    match address {
        Field::Known(cell) => Field::Known(cell & BANK | (cell + 1) & LAST),
        computed => {
            Field::Computed(format!("(({computed} ∧ 0o10000) + ({computed} + 1) mod 0o10000)"))
        }
    }
}

/// Of the left operand `a` and the word at x.
fn result(operation: Operation, a: &str, x: &Field) -> Means {
    let b = x.contents();
    Means::Of(match operation {
        Operation::Add => "add",
        Operation::Subtract => "subtract",
        Operation::SubtractMagnitudes => "subtract_magnitudes",
        Operation::Multiply => "multiply",
        Operation::Divide => "divide",
        Operation::AddReals => "add_reals",
        Operation::SubtractReals => "subtract_reals",
        Operation::SubtractRealMagnitudes => "subtract_real_magnitudes",
        Operation::MultiplyReals => "multiply_reals",
        Operation::DivideReals => "divide_reals",
        Operation::Shift => "shift_magnitude",
        Operation::ShiftWord => "shift_word",
        Operation::AddExponents => "add_exponents",
        Operation::SubtractExponents => "subtract_exponents",
        Operation::MultiplyLow => "multiply_low",
        Operation::Remainder => "remainder",
        Operation::AddCyclic => "add_cyclic",
        Operation::CountOnes => "count_ones",
        _ => {
            return Means::Expression(match operation {
                Operation::Xor => format!("{a} ≅ {b}"),
                Operation::And => format!("{a} ∧ {b}"),
                Operation::Or if *x == Field::Known(0) => a.to_owned(),
                Operation::Or => format!("{a} ∨ {b}"),
                Operation::MoveNegated => format!("{b} ≅ minus"),
                Operation::MoveMagnitude => x.part("magnitude"),
                Operation::MultiplySign => format!("{a} ≅ {b} ∧ minus"),
                Operation::CopyExponent => format!("{a} - {a} mod 128 + {b} mod 128"),
                _ => b,
            });
        }
    })
}
