//! Reading code back: an image as an Address program (Yushchenko, chapter VI §6).
//!
//! A machine says how to state one instruction, in [`Reading`]. The rest is shared: [`trial`] and
//! [`survey`] find the code, [`liveness`] drops what nothing reads, and [`text`] writes the program.
//!
//! This is the one place that writes Address code as text, and not with
//! [`build`](crate::address::build). The text is the result, for a person to read beside the listing:
//! its addresses and words are in octal, and a tree does not keep the base of a number.

mod ending;
mod flow;
mod legend;
mod liveness;
mod paragraphs;
pub mod statement;
pub mod survey;
pub mod tapes;
#[cfg(test)]
mod tests;
mod text;
mod trial;

pub use self::flow::{CodeFlow, Transfer, flow};
use self::statement::{Instance, Statement};
use self::survey::Known;
use super::emulator::{Address, Word};
use super::image::{Contents, Format};
use super::numbers::Numbers;
use super::run::{self, Panel};
use crate::base::diagnostics::Diagnostic;
use crate::targets::encode::Mnemonics;

/// How one machine's instructions read as formulas. `self` is the machine about to start.
pub trait Reading: Numbers + Format + Mnemonics + Clone {
    /// Declarations and subprograms for the formulas to use, as [`paragraphs`] reads them.
    /// Among them are `whole`, `real` and `paper`, which read a printed word.
    const PARAGRAPHS: &'static str;

    /// The registers that only formulas touch, and no subprogram unless it is given their address.
    const REGISTERS: &'static [&'static str];

    /// The bits of an instruction that choose its formulas. The others are address fields.
    const SHAPE: Word;

    /// States an instruction, with where it goes next.
    fn state(&self, instance: Instance, known: &Known, statement: &mut Statement);

    /// The instruction that the next step executes.
    fn upcoming(&self) -> Word {
        self.examine(self.counter())
    }

    /// Among these are the cells that the next step writes at addresses which it computes, unless
    /// it transfers a block.
    fn destinations(&self) -> [Address; 2];

    /// The register that is added to the instruction at this address, if any may be.
    fn addend(_at: Address, _known: &Known) -> Option<&'static str> {
        None
    }

    /// The cell of the program that holds an address of the machine, perhaps as a part.
    fn holder(address: Address) -> Address {
        address
    }

    /// The word at an address of the machine, as an expression.
    fn contents(address: Address) -> String {
        format!("'{}", statement::octal(address))
    }

    /// The paragraphs that depend on how the switches are set and what is on the tapes.
    fn switches(&self) -> String {
        String::new()
    }
}

/// All that name a cell. Instructions may come from fewer.
fn addresses<M: Reading>() -> impl Iterator<Item = Address> {
    (0..=Address::MAX).filter(|&address| M::width(address).is_some())
}

/// The text of a program that does what the image does under this panel.
pub fn read_back<M: Reading>(image: &Contents, panel: &Panel) -> Result<String, Diagnostic> {
    // The program has its results from the paper, if the machine can print them.
    let machine = run::prepare::<M>(image, &Panel { tape: true, ..panel.clone() })?;
    let trial = trial::run(&machine, panel.until);
    let mut code = survey::survey(&machine, &trial, panel.until);
    liveness::drop_unread(&mut code, M::REGISTERS);
    Ok(text::write(&machine, &code, &image.notes, panel))
}
