//! Turns the steps of resolved code into instructions, in their order.

use rustc_hash::FxHashMap;

use super::bindings::Bindings;
use super::instruction::{Instruction, Jump, Register};
use super::routes::passes_to;
use super::{Bytecode, Milestone};
use crate::address::program::{Mapping, Name, Operator};
use crate::interpreter::cell::Cell;
use crate::interpreter::code::{Action, Callee, Code, Destination, Node, NodeKind};
use crate::interpreter::layout::Layout;

/// A method that returns `None` has met something that is left to the plain interpreter.
pub struct Compiler<'a> {
    pub code: &'a Code<'a>,
    pub mapping: &'a Mapping,
    pub layout: &'a Layout,
    pub bindings: Bindings,
    pub out: Bytecode,
    /// Where the instructions that are being written give up to.
    pub origin: Milestone,
    /// The step whose expressions are being compiled.
    pub step: usize,
    /// The next step that does some work, into which control falls from the last instruction.
    pub following: usize,
    pub constants: FxHashMap<Cell, Register>,
    pub shapes: FxHashMap<Name, u32>,
    /// How many work registers this step has taken.
    pub taken: usize,
}

impl Bytecode {
    pub fn compile(code: &Code, mapping: &Mapping, layout: &Layout) -> Self {
        let landings = vec![Milestone::default(); code.steps.len() + 1];
        let mut compiler = Compiler {
            code,
            mapping,
            layout,
            bindings: Bindings::of(code),
            out: Self { landings, ..Self::default() },
            origin: Milestone::default(),
            step: 0,
            following: 0,
            constants: FxHashMap::default(),
            shapes: FxHashMap::default(),
            taken: 0,
        };
        let mut falls = false;
        for step in 0..=code.steps.len() {
            falls = compiler.compile_step(step, falls);
        }
        compiler.out.link(code, |step| compiler.bindings.is_dead(step));
        compiler.out
    }
}

impl Compiler<'_> {
    /// Tells whether control runs on into the next step.
    fn compile_step(&mut self, at: usize, is_fallen_into: bool) -> bool {
        let code = self.code;
        let is_skipped = |step| passes_to(code, step).is_some() || self.bindings.is_dead(step);
        while self.following <= at || is_skipped(self.following) {
            self.following += 1;
        }
        let (start, mileage) = (self.out.instructions.len(), self.out.mileage);
        (self.origin, self.step, self.taken) = (Milestone { at: at as u32, mileage }, at, 0);
        self.out.landings[at] = self.here();
        let compiled = match code.steps.get(at) {
            _ if self.bindings.is_dead(at) => return false,
            // Jumps go straight to where such a step leads.
            _ if passes_to(code, at).is_some() && !is_fallen_into => return false,
            _ if passes_to(code, at).is_some() => self.pass_on(at).map(|()| false),
            Some(step) => {
                self.out.mileage += i32::from(step.counts);
                // The plain interpreter notes the position, for the errors that follow.
                if code.leaves_source(at) { None } else { self.action(&step.action) }
            }
            None => None,
        };
        compiled.unwrap_or_else(|| {
            self.out.instructions.truncate(start);
            self.out.origins.truncate(start);
            self.emit(Instruction::Plain);
            false
        })
    }

    /// Tells whether control runs on into the next step.
    fn action(&mut self, action: &Action) -> Option<bool> {
        let (step, mileage) = (self.step as u32, self.out.mileage);
        match action {
            Action::Send(value, destination) => self.send(value, destination)?,
            Action::Exchange(Destination::Cell(left), Destination::Cell(right)) => {
                let addresses = self.operands([left, right])?;
                self.emit(Instruction::Exchange(addresses));
            }
            Action::Unless(test, otherwise) => {
                self.branch(test, self.step + 1, self.code.spots[*otherwise])?;
            }
            Action::GoTo(label, from) => {
                let label = self.operand(label)?;
                self.emit(Instruction::GoTo { label, from: *from as u32, mileage });
            }
            Action::Switch(..) => self.emit(Instruction::Switch { step, mileage }),
            Action::Call(callee, arguments) => self.call(callee, arguments)?,
            Action::Return => self.emit(Instruction::Return { mileage }),
            Action::Rebind(slot) if self.bindings.is_bound(*slot, self.step)? => {}
            _ => return None,
        }
        Some(matches!(action, Action::Send(..) | Action::Exchange(..) | Action::Rebind(_)))
    }

    fn send(&mut self, value: &Node, destination: &Destination) -> Option<()> {
        match destination {
            Destination::Cell(address) => match self.register_at(address) {
                Some(cell) if self.increase(cell, value).is_some() => {}
                Some(cell) => self.compute(cell, value)?,
                None => {
                    let value = self.operand(value)?;
                    self.store(value, address)?;
                }
            },
            Destination::Slot(slot) => {
                let slot = (*slot).try_into().ok()?;
                if self.increase(slot, value).is_none() {
                    let value = self.operand(value)?;
                    self.emit(Instruction::Bind(slot, value));
                }
            }
            Destination::Part(address, bits) => {
                let (part, word) = (self.operand(value)?, self.work_register()?);
                self.load(word, address)?;
                self.emit(Instruction::Insert(word, [word, part], *bits));
                self.store(word, address)?;
            }
            Destination::Device(_) => return None,
        }
        Some(())
    }

    /// A send that steps a counter, if this is one.
    fn increase(&mut self, counter: Register, value: &Node) -> Option<()> {
        let (left, step) = match &value.kind {
            NodeKind::Binary(Operator::Add, both) => (&both[0], self.register(&both[1])?),
            _ => self.less_constant(value)?,
        };
        self.register(left).filter(|&left| left == counter)?;
        self.emit(Instruction::Increase(counter, step));
        Some(())
    }

    fn call(&mut self, callee: &Callee, arguments: &[Node]) -> Option<()> {
        let first = match (self.first_parameter(callee), arguments.first()) {
            (Some(to), Some(argument)) => Some((to, self.terms(argument)?)),
            _ => None,
        };
        let positions = (self.layout.arguments..).zip(arguments);
        for (position, argument) in positions.skip(first.is_some().into()) {
            self.compute(position.try_into().ok()?, argument)?;
        }
        let (back, mileage) = (self.step as u32 + 1, self.out.mileage);
        let instruction = match callee {
            Callee::Item(item) => {
                let (entry, arity) = self.code.entries[*item];
                let entry = (arity == arguments.len()).then_some(self.code.spots[entry])?;
                match first {
                    Some((to, terms)) => {
                        self.out.mileage += 1;
                        let jump = self.jump(entry + 1);
                        match terms {
                            (argument, None) => Instruction::CallWith { argument, to, back, jump },
                            (a, Some(b)) => {
                                Instruction::CallWithSum { terms: [a, b], to, back, jump }
                            }
                        }
                    }
                    None => Instruction::Call { back, jump: self.jump(entry) },
                }
            }
            Callee::Computed(label) => {
                let (label, arguments) = (self.operand(label)?, arguments.len() as u32);
                Instruction::CallTo { label, arguments, back, mileage }
            }
        };
        self.emit(instruction);
        Some(())
    }

    /// The register to which the first step of a subprogram sends an argument, if it does.
    fn first_parameter(&self, callee: &Callee) -> Option<Register> {
        let Callee::Item(item) = *callee else { return None };
        let first = self.code.steps.get(self.code.spots[self.code.entries[item].0])?;
        let Action::Send(Node { kind: NodeKind::Argument(0), .. }, destination) = &first.action
        else {
            return None;
        };
        match destination {
            Destination::Slot(slot) => (*slot).try_into().ok(),
            // Any other address may mean something else there than it does here.
            Destination::Cell(address @ Node { kind: NodeKind::Value(_), .. }) => {
                self.register_at(address)
            }
            _ => None,
        }
    }

    pub fn jump(&self, landing: usize) -> Jump {
        Jump { to: landing as u32, toll: self.out.mileage }
    }

    pub fn here(&self) -> Milestone {
        Milestone { at: self.out.instructions.len() as u32, mileage: self.out.mileage }
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.out.instructions.push(instruction);
        self.out.origins.push(self.origin);
    }
}
