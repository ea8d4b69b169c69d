//! The debugger: one set of commands over the interpreter and the emulators.
//!
//! A run depends on nothing but its program and its input, so going back is running again from a
//! copy that [`timeline`] has kept.

mod code_map;
mod command;
mod emulated;
mod interpreted;
mod motion;
mod question;
mod stops;
mod timeline;
mod views;

use std::io::{self, Write};
use std::sync::atomic::AtomicBool;

pub use self::command::{Command, Verb};
pub use self::emulated::Emulated;
pub use self::interpreted::Interpreted;

use self::code_map::CodeMap;
use self::stops::Stops;
use self::timeline::Timeline;
use crate::address::program::Place;
use crate::base::console::{Console, Failure};
use crate::base::diagnostics::{Diagnostic, Sources};
use crate::interpreter::Stepper;
use crate::targets::Address;

/// A position in the code: a step of the interpreter's, or the address of an instruction.
type Point = usize;

/// A run that can be stepped, looked into and copied.
pub trait Debuggee: Clone {
    /// What a cell holds, in a form that is cheap to compare.
    type Contents: Copy + PartialEq;

    /// Whether points and concrete addresses are the cells of a machine.
    const IS_MACHINE: bool;

    fn code_map(&self, sources: &Sources) -> CodeMap;

    /// Takes one step, and says whether the run has ended. The last step prints the results.
    fn step(&mut self, console: &mut Console) -> Result<bool, Failure>;

    /// The steps so far as `--limit` counts them, where a search is many.
    fn work(&self) -> u64;

    /// Roughly what a copy takes.
    fn bytes(&self) -> usize;

    /// Where the next step is, or the one that failed.
    fn point(&self) -> Point;

    /// The pending calls, from the one in hand outwards.
    fn callers(&self) -> impl ExactSizeIterator<Item = Point>;

    /// The formula or the instruction at a point.
    fn instruction(&self, point: Point) -> Option<String>;

    /// Gives the error of the last step its place in the text.
    fn locate(&self, error: Diagnostic, sources: &mut Sources) -> Diagnostic;

    /// The state that is in no cell, as lines.
    fn registers(&self) -> Vec<String>;

    /// A machine's cell in all the ways that it can be read.
    fn examine(&self, address: Address) -> Option<String>;

    /// Lends the memory, as address functions see it.
    fn with_memory<T>(&mut self, look: impl FnOnce(&mut Stepper) -> Done<T>) -> Done<T>;

    fn contents(&self, cell: Place) -> Option<Self::Contents>;

    fn show(&self, cell: Place, contents: Self::Contents) -> String;
}

type Done<T = ()> = Result<T, Trouble>;

/// Why a command did not do all that it was asked. The session can go on after any but the last.
#[derive(Debug)]
pub enum Trouble {
    /// The command is wrong, and has changed nothing.
    Command(Diagnostic),
    /// The program failed, or met the limit.
    Run(Diagnostic),
    Interrupted,
    Stream(io::Error),
}

impl From<Diagnostic> for Trouble {
    fn from(error: Diagnostic) -> Self {
        Self::Command(error)
    }
}

impl From<io::Error> for Trouble {
    fn from(error: io::Error) -> Self {
        Self::Stream(error)
    }
}

/// What may end a command early.
#[derive(Clone, Copy)]
pub struct Patience<'a> {
    /// The most steps that one command may take forwards.
    pub limit: Option<u64>,
    pub interrupted: &'a AtomicBool,
}

pub struct Debugger<'a, D: Debuggee> {
    timeline: Timeline<'a, D>,
    stops: Stops<D>,
    patience: Patience<'a>,
}

impl<'a, D: Debuggee> Debugger<'a, D> {
    pub fn new(debuggee: D, input: &'a str, patience: Patience<'a>, sources: &Sources) -> Self {
        let map = debuggee.code_map(sources);
        Self { timeline: Timeline::new(debuggee, map, input), stops: Stops::default(), patience }
    }

    /// Writes the answer, and what the program prints, to `out`.
    pub fn obey(&mut self, command: &Command, out: &mut dyn Write, sources: &mut Sources) -> Done {
        match command.verb {
            Verb::Step => self.step(command.count()?, out, sources),
            Verb::Next => self.next(command.count()?, out, sources),
            Verb::Finish => self.finish(command, out, sources),
            Verb::Continue => self.go_on(out, sources),
            Verb::Run => self.restart().and_then(|()| self.go_on(out, sources)),
            Verb::Back => self.back(command.count()?, out),
            Verb::ReverseContinue => self.go_back(out),
            Verb::Restart => self.restart().and_then(|()| self.show_position(out)),
            Verb::Break => self.add_breakpoint(command, out),
            Verb::Watch => self.add_watch(command, out),
            Verb::Delete => self.stops.delete(command),
            Verb::Print => self.print(command, out),
            Verb::Examine => self.examine(command, out),
            Verb::Registers => self.show_registers(out),
            Verb::Where => self.show_position(out),
            Verb::List => self.list(command, out),
            Verb::Backtrace => self.backtrace(out),
            Verb::Info => self.info(command, out),
            Verb::Help => command.help(out),
            Verb::Quit => Ok(()),
        }
    }

    fn debuggee(&self) -> &D {
        &self.timeline.now.debuggee
    }
}
