//! A program on the interpreter, for the debugger.

use super::code_map::CodeMap;
use super::{Debuggee, Done, Point};
use crate::address::program::{FormulaKind, Place, Program, Value};
use crate::address::syntax::{Printer, Spelling};
use crate::base::console::{Console, Failure};
use crate::base::diagnostics::{Diagnostic, Sources};
use crate::interpreter::Stepper;
use crate::targets::Address;

#[derive(Clone)]
pub struct Interpreted<'a> {
    stepper: Stepper<'a>,
    spelling: Spelling,
}

impl<'a> Interpreted<'a> {
    /// The program is valid and [expanded](crate::interpreter::expanded).
    pub fn new(program: &'a Program, spelling: Spelling) -> Result<Self, Diagnostic> {
        Ok(Self { stepper: Stepper::new(program)?, spelling })
    }
}

impl Debuggee for Interpreted<'_> {
    type Contents = Value;

    const IS_MACHINE: bool = false;

    fn code_map(&self, sources: &Sources) -> CodeMap {
        let mut map = CodeMap::default();
        for point in self.stepper.points() {
            let location = self.stepper.formula(point).and_then(|it| sources.locate(it.span));
            map.push(location.map(|at| (at.file, at.line, at.text)), sources);
        }
        let names = &self.stepper.symbols().names;
        let labels = self.stepper.labels();
        map.labels = labels.map(|(label, points)| (label.text(names), points.into())).collect();
        map
    }

    fn step(&mut self, console: &mut Console) -> Result<bool, Failure> {
        self.stepper.step(console)?;
        let has_ended = !self.stepper.points().contains(&self.point());
        if has_ended {
            self.stepper.print_results(console)?;
        }
        Ok(has_ended)
    }

    fn work(&self) -> u64 {
        self.stepper.steps()
    }

    fn bytes(&self) -> usize {
        self.stepper.bytes()
    }

    fn point(&self) -> Point {
        self.stepper.point()
    }

    fn callers(&self) -> impl ExactSizeIterator<Item = Point> {
        self.stepper.calls()
    }

    fn instruction(&self, point: Point) -> Option<String> {
        let formula = self.stepper.formula(point)?;
        let printer = Printer::new(&self.stepper.symbols().names, self.spelling);
        Some(match &formula.kind {
            FormulaKind::Predicate { condition, .. } => printer.show_condition(condition),
            _ => printer.show_formula(formula),
        })
    }

    fn locate(&self, error: Diagnostic, _: &mut Sources) -> Diagnostic {
        error
    }

    fn registers(&self) -> Vec<String> {
        let symbols = self.stepper.symbols();
        let show = |(name, value)| format!("{} = {}", &symbols.names[name], symbols.show(value));
        match self.stepper.parameters() {
            none if none.is_empty() => vec!["no → parameter is in scope".to_owned()],
            parameters => parameters.into_iter().map(show).collect(),
        }
    }

    fn examine(&self, _: Address) -> Option<String> {
        None
    }

    fn with_memory<T>(&mut self, look: impl FnOnce(&mut Stepper) -> Done<T>) -> Done<T> {
        look(&mut self.stepper)
    }

    fn contents(&self, cell: Place) -> Option<Value> {
        self.stepper.load(cell)
    }

    fn show(&self, _: Place, contents: Value) -> String {
        self.stepper.symbols().show(contents)
    }
}
