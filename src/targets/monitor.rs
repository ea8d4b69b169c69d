//! A run of an image, driven from outside one instruction at a time.

use super::emulator::{Address, Word};
use super::encode::Generator;
use super::image::Contents;
use super::run::{Ending, Panel, Run, dump, prepare};
use crate::address::program::Number;
use crate::base::console::{Console, Failure};
use crate::base::diagnostics::{Diagnostic, Sources, Span};

/// The operator's view of any machine.
pub trait Monitor<'a> {
    fn copy(&self) -> Box<dyn Monitor<'a> + 'a>;

    /// Executes one instruction, and says whether the run has ended. It ends as under `run`.
    fn step(&mut self, console: &mut Console) -> Result<bool, Failure>;

    fn steps(&self) -> u64;

    /// The address of the next instruction, or of the one that stopped the machine.
    fn counter(&self) -> Address;

    /// Inside a routine that has no source, the last instruction that had one.
    fn caller(&self) -> Option<Address>;

    /// Adds the line to blame for the last instruction to `sources`, and points into it.
    fn blame(&self, sources: &mut Sources) -> Span;

    /// For each address that can hold an instruction, its file and its line's number and text.
    fn source_lines(&self) -> Vec<Option<(&'a str, usize, &'a str)>>;

    fn registers(&self) -> Vec<String>;

    /// `None` if the machine has no such cell.
    fn word(&self, address: Address) -> Option<Word>;

    /// The address, the word and the mnemonic.
    fn instruction(&self, address: Address) -> Option<String>;

    /// Those, and the numbers that the word may stand for.
    fn readings(&self, address: Address) -> Option<String>;
}

#[derive(Clone)]
struct Monitored<'a, M> {
    run: Run<'a, M>,
    image: &'a Contents,
    panel: &'a Panel,
}

pub fn start<'a, M: Generator + Clone + 'a>(
    image: &'a Contents,
    panel: &'a Panel,
) -> Result<Box<dyn Monitor<'a> + 'a>, Diagnostic> {
    let run = Run::new(prepare::<M>(image, panel)?, &image.notes, panel);
    Ok(Box::new(Monitored { run, image, panel }))
}

impl<'a, M: Generator + Clone + 'a> Monitor<'a> for Monitored<'a, M> {
    fn copy(&self) -> Box<dyn Monitor<'a> + 'a> {
        Box::new(self.clone())
    }

    fn step(&mut self, console: &mut Console) -> Result<bool, Failure> {
        let Some(ending) = self.run.take(1, console)? else { return Ok(false) };
        if !matches!(ending, Ending::Arrived) {
            self.run.machine.jump(self.run.progress.last);
        }
        let result = self.run.conclude(ending, console);
        dump(&self.run.machine, &self.panel.dumps, console)?;
        result.map(|()| true)
    }

    fn steps(&self) -> u64 {
        self.run.progress.steps
    }

    fn counter(&self) -> Address {
        self.run.machine.counter()
    }

    fn caller(&self) -> Option<Address> {
        let has_source = |address| self.run.has_source.get(usize::from(address)) == Some(&true);
        Some(self.run.progress.blamed).filter(|&at| has_source(at) && !has_source(self.counter()))
    }

    fn blame(&self, sources: &mut Sources) -> Span {
        self.run.blame(sources)
    }

    fn source_lines(&self) -> Vec<Option<(&'a str, usize, &'a str)>> {
        let map = &self.image.notes.source_map;
        (0..M::CELLS as Address).map(|address| map.line_of(address)).collect()
    }

    fn registers(&self) -> Vec<String> {
        let seconds = self.run.machine.elapsed().as_micros() as f64 / 1e6;
        let registers = format!("C={:04o} {}", self.counter(), self.run.machine.registers());
        vec![registers, format!("machine time: {seconds} s")]
    }

    fn word(&self, address: Address) -> Option<Word> {
        M::width(address).map(|_| self.run.machine.examine(address))
    }

    fn instruction(&self, address: Address) -> Option<String> {
        let (word, width, own) = (self.word(address)?, M::width(address)?, M::width(0)?);
        // A long cell holds two instructions.
        let parts = (0..width / own).rev().map(|part| word >> (part * own) & ((1 << own) - 1));
        let (mnemonics, digits) = (parts.map(M::mnemonic).collect::<Vec<_>>(), width.div_ceil(3));
        Some(format!(
            "{address:04o}  {word:0digits$o}  {}",
            mnemonics.join("; "),
            digits = digits as usize
        ))
    }

    fn readings(&self, address: Address) -> Option<String> {
        let (word, instruction) = (self.word(address)?, self.instruction(address)?);
        let short = |real: f64| Number::Real(format!("{real:.7e}").parse().unwrap_or(real));
        let numbers = match M::width(M::cell_address(0)?)? - M::width(address)? {
            0 => {
                let (real, fraction) = (short(M::real(word)), short(M::fraction(word)));
                format!("whole {}, real {real}, fraction {fraction}", M::whole(word))
            }
            missing => format!("fraction {}", short(M::fraction(word << missing))),
        };
        Some(format!("{instruction:<46}  {numbers}"))
    }
}
