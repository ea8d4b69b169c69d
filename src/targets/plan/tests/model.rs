//! A model machine that runs a plan as it stands, and checks what back ends are promised.

use super::super::{
    Action, Indexing, Label, Layout, Machine, Operand, Plan, Primitive, Reason, Representation,
};
use crate::address::program::{Number, Value};
use crate::targets::legend::{Legend, Words};

/// It has no optional primitive, and the least that the plan allows of everything but memory.
pub const MACHINE: Machine = Machine {
    name: "model",
    whole_bits: 34,
    mantissa_bits: 28,
    largest_exponent: 63,
    location_bits: 12,
    words: 2048,
    words_per_cell: 1,
    short_bits: None,
    extras: &[],
    prints_decimal: false,
    subtracts_to_compare: false,
    indexing: Indexing::NONE,
};

struct Model<'a> {
    layout: &'a Layout,
    /// `None` is a word that the plan said was dead.
    memory: Vec<Option<Number>>,
}

/// The output of a run. An instruction has its index as its location.
pub fn run(plan: &Plan) -> Result<String, Reason> {
    let place = |label: Label| {
        let marks = [Action::Label(label), Action::Entry(label)];
        plan.code.iter().position(|instruction| marks.contains(&instruction.action)).unwrap()
    };
    let layout = plan.lay_out(plan.code.len()..MACHINE.words, &place);
    let mut model = Model { layout: &layout, memory: vec![Some(Number::Whole(0)); MACHINE.words] };
    model.memory[..plan.code.len()].fill(None);
    layout.contents.iter().for_each(|&(at, word)| model.memory[at] = Some(rounded(word)));
    let legend = Legend::parse(layout.legend.lines().iter().map(String::as_str)).unwrap();
    assert_eq!(legend, layout.legend);

    let (mut tape, mut output, mut next) = (legend.tape(), String::new(), 0);
    loop {
        let (index, action) = (next, &plan.code[next].action);
        next += 1;
        match *action {
            Action::Label(_) | Action::Entry(_) => {}
            Action::Store { from, address, .. } => {
                let location = model.location(address);
                assert!(location >= plan.code.len(), "a store into the code");
                model.memory[location] = Some(model.word(from));
            }
            Action::Jump(target) => next = place(target),
            Action::Branch { representation, left, relation, right, target } => {
                let [left, right] = [left, right].map(|side| model.read(side, representation));
                if relation.holds(left.partial_cmp(&right).unwrap()) {
                    next = place(target);
                }
            }
            Action::JumpVia { address, ref targets } => {
                next = model.location(address);
                assert!(
                    targets.iter().any(|&entry| plan.code[next].action == Action::Entry(entry))
                );
            }
            Action::Print { representation, from, .. } => {
                output += &tape.print(model.read(from, representation).to_bits(), &model).unwrap();
            }
            Action::Halt => return Ok(output + &tape.results(&model).unwrap()),
            Action::Fail(ref reason) => return Err(reason.clone()),
            _ => {
                let (result, to) = (model.result(action)?, action.destination().unwrap());
                model.memory[layout.location(to)] = plan.is_live_after(index, to).then_some(result);
            }
        }
    }
}

impl Model<'_> {
    fn word(&self, operand: Operand) -> Number {
        match operand {
            Operand::Cell(cell) => self.memory[self.layout.location(cell)].expect("a live cell"),
            Operand::Literal(literal) => rounded(self.layout.value(literal)),
        }
    }

    fn read(&self, operand: Operand, representation: Representation) -> f64 {
        let word = self.word(operand);
        let is_real = matches!(word, Number::Real(_));
        assert!(word.as_f64() == 0.0 || is_real == (representation == Representation::Real));
        word.as_f64()
    }

    fn natural(&self, operand: Operand) -> u64 {
        u64::try_from(self.read(operand, Representation::Whole) as i64).expect("a number ≥ 0")
    }

    fn location(&self, address: Operand) -> usize {
        self.natural(address) as usize % (1 << MACHINE.location_bits)
    }

    fn result(&self, action: &Action) -> Result<Number, Reason> {
        use Representation::{Real, Whole};
        let (value, representation) = match *action {
            Action::Move { from, .. } => return Ok(self.word(from)),
            Action::Load { address, .. } => return Ok(self.memory[self.location(address)].unwrap()),
            Action::Float { from, .. } => (self.read(from, Whole), Real),
            Action::Floor { from, .. } => (self.read(from, Real).floor(), Whole),
            Action::Compute { primitive, left, right, .. } => {
                let (x, y) = (|own| self.read(left, own), |own| self.read(right, own));
                match primitive {
                    Primitive::Add(own) => (x(own) + y(own), own),
                    Primitive::Subtract(own) => (x(own) - y(own), own),
                    Primitive::Multiply(own) => (x(own) * y(own), own),
                    Primitive::Divide if y(Real) == 0.0 => return Err(Reason::DivisionByZero),
                    Primitive::Divide => (x(Real) / y(Real), Real),
                    Primitive::Quotient => {
                        ((self.natural(left) / self.natural(right)) as f64, Whole)
                    }
                    Primitive::And => ((self.natural(left) & self.natural(right)) as f64, Whole),
                    Primitive::Or | Primitive::Xor => panic!("the model has no {primitive:?}"),
                }
            }
            _ => panic!("{action:?} has no result"),
        };
        let (word, bits) = match representation {
            Whole => (Number::Whole(value as i64), MACHINE.whole_bits as i32),
            Real => (rounded(Number::Real(value)), MACHINE.largest_exponent),
        };
        if value.abs() < 2f64.powi(bits) { Ok(word) } else { Err(Reason::Overflow) }
    }
}

fn rounded(number: Number) -> Number {
    let Number::Real(real) = number else { return number };
    let exponent = real.abs().max(f64::MIN_POSITIVE).log2().floor() as i32 + 1;
    let unit = 2f64.powi(exponent.max(-MACHINE.largest_exponent) - MACHINE.mantissa_bits as i32);
    Number::Real((real / unit).round() * unit)
}

/// A word is the bits of its value as a double.
impl Words for Model<'_> {
    fn whole(&self, word: u64) -> i64 {
        Value::Real(self.real(word)).as_whole().unwrap()
    }

    fn real(&self, word: u64) -> f64 {
        f64::from_bits(word)
    }

    fn fraction(&self, word: u64) -> f64 {
        self.real(word)
    }

    fn cell(&self, location: usize) -> Option<u64> {
        Some((*self.memory.get(location)?)?.as_f64().to_bits())
    }
}
