//! A pass, and its place in a pipeline.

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
    Plain(fn(&mut Program) -> Result<(), Diagnostic>),
    /// Writes the lines that take the place of one formula.
    EachFormula(fn(Formula, &mut Writer)),
    /// A transformation that cannot fail, says what it did, and shares analyses with the others.
    Remarking(fn(&mut Subject, &mut Remarks)),
}

impl Pass {
    pub(super) fn apply(
        &self,
        program: &mut Subject,
        remarks: &mut Remarks,
    ) -> Result<(), Diagnostic> {
        match self.run {
            Run::Plain(run) => return run(program.edit()),
            Run::EachFormula(run) => rewrite_formulas(program.edit(), run),
            Run::Remarking(run) => run(program, remarks),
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
}

impl Stage {
    /// Whether it folds the header's sizes into the code, which then takes no others.
    pub fn fixes_sizes(&self) -> bool {
        self.pass.name == super::lower::number_addresses::PASS.name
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
