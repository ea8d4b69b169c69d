//! A text for a machine: how it is read, and which machine's cycle then runs.

use super::calculator::{self, Keyboard};
use super::catalogue::Machine;
use super::code::{self, Code, Scheme};
use super::control::{Control, Run, spaced};
use super::data::{Object, Supply};
use super::mu1::{self, Access, Memories};
use super::partials::{Construction, Hardware};
use super::program::Program;
use super::recognise::{has_brackets, recognise};
use super::scanning::{self, Addressed, Indexed, Working};
use super::{pi, reduction, search, single};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::{Dialect, Form, Formula, Notation, Operator, Order, Spelling};

/// The book gives the large machine 8 to 16.
const LARGE_PARTIALS: usize = 16;

pub struct Task<'a> {
    pub machine: Machine,
    pub text: &'a str,
    pub span: Span,
    /// What is known of the text.
    pub spelling: Spelling,
    /// The notation and the order in which the machine is to work.
    pub wanted: Spelling,
    pub hardware: Hardware,
    /// For 0+0+1 and 1+0+1: the program lies in the working memory.
    pub shares_memory: bool,
}

impl Task<'_> {
    /// Runs the text and prints its result. Only the small machine uses the keyboard.
    pub fn run(&self, supply: &mut Supply, keyboard: Keyboard, control: &mut Control) -> Run {
        if let Some(scheme) = code_scheme(self.machine, self.text, self.spelling) {
            let order = self.wanted.or(self.spelling).order.unwrap_or(Order::W);
            let code = Code::read((self.text, self.span), scheme, order, self.shares_memory)?;
            self.check_construction(code.order())?;
            let result = code::run(&code, supply, self.hardware, control)?;
            return control.print(result);
        }
        let (formula, dialect) = self.read(supply)?;
        self.check_construction(dialect.order)?;
        let tree = &formula.tree;
        let has_letters =
            (0..tree.size()).any(|id| matches!(tree.operator(id), Some(Operator::Named(_))));
        supply.allows_symbols = match self.machine {
            Machine::Small => supply.tape.peek().is_none(),
            machine => supply.is_empty() && (has_letters || machine == Machine::Reduction),
        };
        loop {
            let program = Program::load(&formula, dialect, supply)?;
            let result = self.execute(&program, keyboard, control)?;
            control.print(result)?;
            if self.machine != Machine::Small || !supply.has_another_pass() {
                return Ok(());
            }
        }
    }

    fn execute(&self, program: &Program, keyboard: Keyboard, control: &mut Control) -> Run<String> {
        let mut hardware = self.hardware;
        if self.machine == Machine::Large {
            hardware.capacity.get_or_insert(LARGE_PARTIALS);
        }
        let memories = |access| Memories::new(program, access, hardware);
        let indexed = |access| Indexed::new(program, access, hardware);
        let result = match (self.machine, program.dialect.notation) {
            (Machine::Pi, Notation::Bracketed) | (Machine::Reduction, _) => {
                reduction::of_values(program, control)
            }
            (Machine::Pi, _) => pi::run(program, control),
            (Machine::Mu1 | Machine::Large, Notation::Basic) => {
                mu1::run(program, memories(Access::InSequence), control)
            }
            (Machine::Mu1 | Machine::Large, _) => {
                scanning::run(program, indexed(Access::ByNumber), hardware, control)
            }
            (Machine::Mu1Numbered, _) => mu1::run(program, memories(Access::ByNumber), control),
            (Machine::Mu1Reduction, _) => {
                reduction::of_symbols(program, memories(Access::ByNumber), control)
            }
            (Machine::Sigma, Notation::Basic) => {
                mu1::run(program, memories(Access::ByName), control)
            }
            (Machine::Sigma, _) => {
                scanning::run(program, indexed(Access::ByName), hardware, control)
            }
            (Machine::Mu2, _) => {
                scanning::run(program, Working::new(program, hardware), hardware, control)
            }
            (Machine::Addressed, _) => {
                scanning::run(program, Addressed::new(program, hardware)?, hardware, control)
            }
            (Machine::SingleMemory, _) => single::run(program, hardware, control),
            (Machine::Small, _) => return calculator::run(program, hardware, keyboard, control),
            (Machine::Coded(scheme), _) => {
                let code = Code::compile(program, scheme, self.shares_memory)?;
                // The code holds all the values that there are.
                let mut nothing = Supply::default();
                nothing.allows_symbols = true;
                code::run(&code, &mut nothing, hardware, control)
            }
        };
        result.map(|object: Object| object.to_string())
    }

    /// The text of the formula's code, with such of its data as are known.
    pub fn compile(&self, scheme: Scheme, supply: &mut Supply) -> Result<String, Diagnostic> {
        let (formula, dialect) = self.read(supply)?;
        supply.allows_symbols = supply.tape.peek().is_none();
        let program = Program::load(&formula, dialect, supply)?;
        Ok(Code::compile(&program, scheme, self.shares_memory)?.to_string())
    }

    /// A line for each instruction of the simplified form, with its operation's number.
    pub fn instructions(&self, supply: &mut Supply) -> Result<String, Diagnostic> {
        let (formula, dialect) = self.read(supply)?;
        supply.allows_symbols = true;
        let program = Program::load(&formula, dialect, supply)?;
        let numbers = (1..=formula.tree.operation_count()).rev();
        let line =
            |(number, found)| format!("R{number} {}\n", search::simplified(&program, &found));
        Ok(numbers.zip(search::instructions(&program)).map(line).collect())
    }

    /// The formula, and the dialect in which the machine takes it.
    fn read(&self, supply: &Supply) -> Result<(Formula, Dialect), Diagnostic> {
        let Self { machine, mut spelling, wanted, .. } = *self;
        let has_kinds = machine == Machine::SingleMemory && supply.settings.is_empty();
        let digits = has_kinds.then(|| with_letters_as_digits(self.text)).flatten();
        let text = digits.as_deref().unwrap_or(self.text);
        let has_tape = supply.has_tapes();
        let takes_values = matches!(machine, Machine::Pi | Machine::Reduction) && !has_tape;
        let form = |notation| match Form::guess(text, notation, has_tape) {
            Form::Simplified if takes_values => Form::Valued,
            // In a notation that has no 0, `10+` would pass for a sum and leave the tape unread.
            Form::Valued if has_tape => Form::guess(text, Notation::Basic, true),
            form => form,
        };
        // Unless it is said or seen to be otherwise, the text is in the machine's own dialect.
        spelling.notation = spelling.notation.or(wanted.notation.filter(|_| !has_brackets(text)));
        let formula = recognise(
            (text, self.span),
            spelling.or(Spelling { notation: None, ..wanted }),
            &machine.dialects(),
            form,
        )?;
        let Dialect { notation, order } = formula.dialect;
        let own = wanted.notation.unwrap_or(notation);
        let dialect =
            match wanted.order.or(spelling.order.filter(|_| notation == Notation::Bracketed)) {
                None if notation == Notation::Bracketed => machine.dialect_for(own, None),
                None => machine.dialect_for(own, Some(order)).or(machine.dialect_for(own, None)),
                order => machine.dialect_for(own, order),
            };
        let refuse = || {
            let order = wanted.order.unwrap_or(order);
            Diagnostic::error(
                Span::NONE,
                format!("the machine {machine} cannot work in the order {order}"),
            )
            .with_note(format!("it reads {}", spaced(machine.dialects())))
        };
        Ok((formula, dialect.ok_or_else(refuse)?))
    }

    fn check_construction(&self, order: Order) -> Result<(), Diagnostic> {
        let Some(construction) = self.hardware.construction.filter(|it| !it.suits(order)) else {
            return Ok(());
        };
        let (needed, choices) = match construction {
            Construction::Tape | Construction::Ring => ("a stack", "`counter` or `shift-register`"),
            _ => ("a queue", "`tape` or `ring`"),
        };
        Err(Diagnostic::error(Span::NONE, format!("the order {order} needs {needed}"))
            .with_help(format!("its store is {choices}")))
    }
}

/// A machine with addresses takes a text as its code, unless that is plainly a formula.
pub fn code_scheme(machine: Machine, text: &str, spelling: Spelling) -> Option<Scheme> {
    let Machine::Coded(scheme) = machine else { return None };
    let names_notation =
        super::lines(text, Span::NONE).any(|(line, _)| line.starts_with("notation "));
    (spelling.notation.is_none() && !names_notation && !has_brackets(text)).then_some(scheme)
}

/// The book also writes `d`, `p` and `c` for the 1, 2 and 0 of the simplified form.
pub fn with_letters_as_digits(text: &str) -> Option<String> {
    let lines = || super::lines(text, Span::NONE).map(|(line, _)| line);
    let is_kind = |each: char| matches!(each, 'd' | 'p' | 'c');
    let is_foreign = |each: char| {
        (each.is_alphanumeric() && !each.is_uppercase() && !is_kind(each)) || "*('".contains(each)
    };
    let is_spelled = lines().any(|line| line.contains(is_kind))
        && !lines().any(|line| line.contains(is_foreign));
    is_spelled.then(|| text.replace('d', "1").replace('p', "2").replace('c', "0"))
}
