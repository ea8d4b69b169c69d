//! A pass, and its place in a pipeline.

use super::code::{Code, Job};
use super::writer::{Writer, rewrite_formulas};
use super::{Remarks, Subject};
use crate::address::program::{Form, Formula, Program, Style};
use crate::base::diagnostics::Diagnostic;

/// One rewrite. It keeps the header's data and results, and what a run prints.
pub struct Pass {
    /// Also its name on the command line, its folder of fixtures and its heading in the manual.
    pub name: &'static str,
    pub summary: &'static str,
    /// The forms that the driver rejects from here on. Without any of them, the pass is skipped.
    pub removes: &'static [Form],
    pub run: Run,
}

#[derive(Clone, Copy)]
pub enum Run {
    /// A rewrite of the whole program, which it may refuse.
    Plain(fn(&mut Program) -> Result<(), Diagnostic>),
    /// One that refuses none.
    Infallible(fn(&mut Program)),
    /// Writes the lines that take the place of one formula.
    EachFormula(fn(Formula, &mut Writer)),
    /// A transformation that cannot fail, says what it did, and shares analyses with the others.
    Remarking(fn(&mut Subject, &mut Remarks)),
    /// A rewrite of the program for one machine.
    ForMachine(fn(&mut Program, &Job, &mut Remarks) -> Result<(), Diagnostic>),
    /// Makes typed code of the program.
    Typing(fn(&Program, &Job, &mut Remarks) -> Result<Code, Diagnostic>),
    Typed(fn(&mut Code, &mut Remarks) -> Result<(), Diagnostic>),
    /// A rewrite of typed code that refuses none, and has nothing to remark.
    TypedInfallible(fn(&mut Code)),
}

impl Pass {
    pub(super) fn apply(
        &self,
        program: &mut Subject,
        remarks: &mut Remarks,
    ) -> Result<(), Diagnostic> {
        match self.run {
            Run::Plain(run) => return run(program.edit()),
            Run::Infallible(run) => run(program.edit()),
            Run::EachFormula(run) => rewrite_formulas(program.edit(), run),
            Run::Remarking(run) => run(program, remarks),
            _ => unreachable!("`{}` needs a machine", self.name),
        }
        Ok(())
    }
}

/// A pass in its place in a pipeline.
#[derive(Clone, Copy)]
pub struct Stage {
    pub pass: &'static Pass,
    /// The style that the program keeps to from here on.
    pub reaches: Option<Style>,
    /// Whether it lowers the level, which a program may need whatever its style.
    pub lowers_level: bool,
    /// Whether it is on the way up, where styles are left and removed forms may come back.
    pub raises: bool,
    /// Whether it was asked for, so that even a program in the last style goes through it.
    pub is_wanted: bool,
    /// Whether a dump shows the program with its loops and predicates back.
    pub is_shown_free: bool,
    /// Whether it only leads to or from the transformations of a program that stays free.
    pub is_detour: bool,
    /// Whether it comes after the machine's style, where the data are final.
    pub makes_code: bool,
    /// Whether it is left out where tuned code would not fit.
    pub tunes: bool,
}

impl Stage {
    /// Whether it folds the header's sizes into the code, which then takes no others.
    pub fn fixes_sizes(&self) -> bool {
        self.pass.name == super::lower::number_addresses::PASS.name
    }

    /// For an error that only a fault in the pass can explain.
    pub fn blame(&self, error: Diagnostic) -> Diagnostic {
        error.with_note(format!("this is a fault of adres, in the pass `{}`", self.pass.name))
    }

    /// Whether it gives every word its address.
    pub fn lays_out(&self) -> bool {
        self.pass.name == super::code::lay_out::PASS.name
    }

    /// Whether it leaves typed code, and no Address program.
    pub fn leaves_code(&self) -> bool {
        matches!(self.pass.run, Run::Typing(_) | Run::Typed(_) | Run::TypedInfallible(_))
    }

    pub(super) fn of(pass: &'static Pass) -> Self {
        Self {
            pass,
            reaches: None,
            lowers_level: false,
            raises: false,
            is_wanted: false,
            is_shown_free: false,
            is_detour: false,
            makes_code: false,
            tunes: false,
        }
    }
}

pub(super) fn stages(passes: &[&'static Pass], reached: Option<Style>) -> Vec<Stage> {
    let mut stages: Vec<_> = passes.iter().copied().map(Stage::of).collect();
    stages.last_mut().into_iter().for_each(|last| last.reaches = reached);
    stages
}

pub(super) fn upward(passes: &[&'static Pass]) -> Vec<Stage> {
    passes.iter().map(|&pass| Stage { raises: true, ..Stage::of(pass) }).collect()
}
