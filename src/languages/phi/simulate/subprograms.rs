//! Calls the users' functions, through one run of the interpreter that keeps their state.

use super::logic::Logic;
use super::{Done, fault};
use crate::address::build::{self, call};
use crate::address::program::{Expr, FormulaKind, Name, Place, Program, Value};
use crate::base::console::{Console, Failure, Interrupted};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::interpreter::{self, Stepper};
use crate::languages::phi::model::{CELL, Model, cell_widths};
use crate::languages::phi::resolve::bits;

/// `--limit` counts ticks. It bounds a call too, but never to fewer steps than this.
const LEAST_STEPS: u64 = 1_000_000;
/// The steps between two questions to the output.
const SLICE: u64 = 1 << 12;

/// The subprograms, below a call to each function and a stop.
pub struct Driver {
    program: Program,
    arguments: Vec<Name>,
    answer: Name,
}

pub struct Subprograms<'m> {
    model: &'m Model,
    driver: &'m Driver,
    stepper: Stepper<'m>,
    /// The point of each call, and then of the stop.
    points: Vec<usize>,
    /// Room for the bits of one cell, and for the latest answer.
    piece: Logic,
    answer: Logic,
}

impl Driver {
    pub fn of(model: &Model) -> Result<Self, Diagnostic> {
        let mut program = model.subprograms.clone();
        let most = model.user_functions.iter().map(|it| it.operand_widths.len()).max().unwrap_or(0);
        let arguments: Vec<_> = (0..most).map(|_| program.names.fresh("argument")).collect();
        let answer = program.names.fresh("answer");
        let functions = model.user_functions.iter();
        let widths = functions.flat_map(|it| it.operand_widths.iter().chain([&it.width]));
        let cells = widths.map(|&width| cell_widths(width).len()).max().unwrap_or(1);
        for &name in arguments.iter().chain([&answer]) {
            program.header.fill_from(name.into(), vec![0; cells]);
        }
        let calls = model.user_functions.iter().map(|function| {
            let argument = |(&name, &width)| match cell_widths(width).len() {
                1 => build::cell(name),
                _ => Expr::from(name),
            };
            let values = arguments.iter().zip(&function.operand_widths).map(argument);
            call(function.label, values.chain([answer.into()]).collect()).at(function.span)
        });
        program.lines.splice(..0, calls.chain([FormulaKind::Stop.into()]).map(Into::into));
        Ok(Self { program: interpreter::expanded(&program)?.into_owned(), arguments, answer })
    }
}

impl<'m> Subprograms<'m> {
    pub fn new(model: &'m Model, driver: &'m Driver) -> Result<Self, Diagnostic> {
        let stepper = Stepper::new(&driver.program)?;
        let points = stepper.points().filter(|&point| stepper.formula(point).is_some());
        let points = points.take(model.user_functions.len() + 1).collect();
        Ok(Self {
            model,
            driver,
            stepper,
            points,
            piece: Logic::default(),
            answer: Logic::default(),
        })
    }

    /// The operands are known. `span` is the call in the description.
    pub fn call(
        &mut self,
        index: usize,
        operands: &[Logic],
        span: Span,
        console: &mut Console,
    ) -> Done<&Logic> {
        let function = &self.model.user_functions[index];
        for (&name, operand) in self.driver.arguments.iter().zip(operands) {
            for (width, at) in cell_widths(operand.width()).zip(0..) {
                self.piece.set_part(operand, at * CELL, width);
                self.stepper.store(cell(name, at), Value::Whole(self.piece.number() as i64));
            }
        }
        for (_, at) in cell_widths(function.width).zip(0..) {
            self.stepper.store(cell(self.driver.answer, at), Value::Empty);
        }
        let has_returned = self.run(index, console).map_err(|failure| match failure {
            Failure::Program(error) => fault(error.with_related(span, "called from here")),
            other => other.into(),
        })?;
        let taken = match has_returned {
            true => self.take_answer(function.width),
            false => Err("stops, and does not return".to_owned()),
        };
        taken.map(|()| &self.answer).map_err(|complaint| {
            let error = Diagnostic::error(span, format!("`{}` {complaint}", function.name));
            fault(error.with_related(function.span, "its declaration"))
        })
    }

    /// The error tells what the function has done wrong.
    fn take_answer(&mut self, whole_width: u32) -> Result<(), String> {
        self.answer.set_number(whole_width, 0);
        for (width, at) in cell_widths(whole_width).zip(0..) {
            let sent = self.stepper.load(cell(self.driver.answer, at)).unwrap_or(Value::Empty);
            let Some(number) = sent.as_whole().filter(|number| number >> width == 0) else {
                let place =
                    if width == whole_width { String::new() } else { format!(" in cell {at}") };
                return Err(match sent {
                    Value::Empty => format!("sends no answer to its last argument{place}"),
                    _ => {
                        let shown = self.stepper.symbols().show(sent);
                        format!("gives {shown}{place}, which is no code of {}", bits(width))
                    }
                });
            };
            self.piece.set_number(width, number as u64);
            self.answer.splice(at * CELL, &self.piece);
        }
        Ok(())
    }

    /// Tells whether the call has returned.
    fn run(&mut self, index: usize, console: &mut Console) -> Result<bool, Failure> {
        let limit = console.limit.map_or(u64::MAX, |limit| limit.max(LEAST_STEPS));
        let Console { input, output, .. } = console;
        let mut console = Console { input: *input, output: *output, trace: None, limit: None };
        self.stepper.go_to(self.points[index]);
        let mut steps = 0;
        while self.stepper.point() != self.points[index + 1] {
            let Some(span) = self.stepper.span() else { return Ok(false) };
            if steps == limit {
                return Err(limits::too_many_steps(span, limit).into());
            }
            steps += 1;
            if steps % SLICE == 0 && !console.output.wants_more(steps) {
                return Err(Interrupted::at(span, steps).into());
            }
            self.stepper.step(&mut console)?;
        }
        Ok(true)
    }
}

fn cell(sequence: Name, offset: u32) -> Place {
    Place { sequence: Some(sequence), offset: offset.into() }
}
