//! An image on its emulator, for the debugger.

use std::rc::Rc;

use super::code_map::CodeMap;
use super::{Debuggee, Done, Point, Trouble};
use crate::address::program::{Mapping, Place, Program};
use crate::base::console::{Console, Failure};
use crate::base::diagnostics::{Diagnostic, Sources};
use crate::interpreter::Stepper;
use crate::targets::{Address, Atlas, Image, Monitor, Panel, Word};

pub struct Emulated<'a> {
    monitor: Box<dyn Monitor<'a> + 'a>,
    atlas: Rc<Atlas>,
}

impl<'a> Emulated<'a> {
    /// The header of the image's source, if that is at hand, lends its constants and shapes.
    pub fn new(
        image: &'a Image,
        panel: &'a Panel,
        header: Option<&Mapping>,
    ) -> Result<Self, Diagnostic> {
        Ok(Self { monitor: image.monitor(panel)?, atlas: Rc::new(image.atlas(header)) })
    }
}

impl Clone for Emulated<'_> {
    fn clone(&self) -> Self {
        Self { monitor: self.monitor.copy(), atlas: Rc::clone(&self.atlas) }
    }
}

impl Debuggee for Emulated<'_> {
    type Contents = Word;

    const IS_MACHINE: bool = true;

    fn code_map(&self, sources: &Sources) -> CodeMap {
        let mut map = CodeMap::default();
        self.monitor.source_lines().into_iter().for_each(|line| map.push(line, sources));
        map
    }

    fn step(&mut self, console: &mut Console) -> Result<bool, Failure> {
        self.monitor.step(console)
    }

    fn work(&self) -> u64 {
        self.monitor.steps()
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.monitor)
    }

    fn point(&self) -> Point {
        self.monitor.counter().into()
    }

    fn callers(&self) -> impl ExactSizeIterator<Item = Point> {
        self.monitor.caller().map(Point::from).into_iter()
    }

    fn instruction(&self, point: Point) -> Option<String> {
        self.monitor.instruction(point.try_into().ok()?)
    }

    fn locate(&self, error: Diagnostic, sources: &mut Sources) -> Diagnostic {
        Diagnostic { span: self.monitor.blame(sources), ..error }
    }

    fn registers(&self) -> Vec<String> {
        self.monitor.registers()
    }

    fn examine(&self, address: Address) -> Option<String> {
        self.monitor.readings(address)
    }

    fn with_memory<T>(&mut self, look: impl FnOnce(&mut Stepper) -> Done<T>) -> Done<T> {
        let mapping = self.atlas.snapshot(&*self.monitor);
        let program = Program { names: mapping.symbols.names.clone(), ..Program::default() };
        let mut memory = Stepper::with_mapping(&program, mapping)?;
        look(&mut memory).map_err(|trouble| match trouble {
            Trouble::Command(error) if error.help.is_none() && error.notes.is_empty() => error
                .with_help("`info cells` shows the cells that the image names, and `examine` any")
                .into(),
            other => other,
        })
    }

    fn contents(&self, cell: Place) -> Option<Word> {
        self.monitor.word(self.atlas.address(cell)?)
    }

    fn show(&self, cell: Place, word: Word) -> String {
        let value = cell.sequence.and_then(|_| self.atlas.value(cell, word));
        value.map_or_else(|| format!("0o{word:o}"), |value| self.atlas.symbols().show(value))
    }
}
