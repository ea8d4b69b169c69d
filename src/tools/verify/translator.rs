//! Translates one program by many pipelines, and does what they have in common once.

use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use super::verdict::Culprit;
use crate::address::program::{DeclarationKind, Program, Promise, Style};
use crate::base::diagnostics::Diagnostic;
use crate::passes::{Driver, Remarks, Stage, Subject};

/// What a pass that changed the program has left.
pub struct Version {
    pub culprit: Culprit,
    pub program: Rc<Program>,
    /// Whether it holds for the header's sizes alone.
    pub fixes_sizes: bool,
}

pub struct Translation {
    /// Those that no earlier pipeline of the same [`Translator`] has made.
    pub versions: Vec<Version>,
    pub result: Result<Rc<Program>, Halt>,
}

/// Why a translation has no result.
#[derive(Clone)]
pub enum Halt {
    Refusal(Diagnostic),
    /// A pass left a malformed program, or panicked.
    Fault(Culprit, String),
}

pub struct Translator {
    source: Program,
    roots: Vec<(Start, Node)>,
}

/// All that [`Driver::start`] can do differently for another pipeline.
type Start = (Driver, Option<Promise>, bool);

/// All that the driver looks at in a stage.
type Step = (&'static str, Option<Style>, bool, bool);

/// The state after some stages, and the stages that have followed it so far.
struct Node {
    driver: Driver,
    program: Rc<Program>,
    next: Vec<(Step, Result<Self, Halt>)>,
}

impl Translator {
    pub fn new(source: Program) -> Self {
        Self { source, roots: Vec::new() }
    }

    pub fn translate(&mut self, stages: &[Stage]) -> Translation {
        let mut program = self.source.clone();
        let driver = Driver::start(&mut program, stages);
        let raises = stages.first().is_some_and(|stage| stage.raises);
        let start = (driver.clone(), program.header.promise(), raises);
        let root = || Node { driver, program: Rc::new(program), next: Vec::new() };
        let mut node = entry(&mut self.roots, start, root);
        let mut versions = Vec::new();
        for (index, stage) in stages.iter().enumerate() {
            let Node { driver, program, next } = node;
            let step = (stage.pass.name, stage.reaches, stage.raises, stage.lowers_level);
            let culprit = Culprit::Pass(index + 1, stage.pass.name);
            let advance = || {
                let after = Node::after(stage, culprit, driver.clone(), program)?;
                if after.program.lines != program.lines || !same_data(&after.program, program) {
                    let (program, fixes_sizes) = (Rc::clone(&after.program), stage.fixes_sizes());
                    versions.push(Version { culprit, program, fixes_sizes });
                }
                Ok(after)
            };
            node = match entry(next, step, advance) {
                Ok(node) => node,
                Err(halt) => return Translation { result: Err(halt.clone()), versions },
            };
        }
        Translation { versions, result: Ok(Rc::clone(&node.program)) }
    }
}

impl Node {
    fn after(
        stage: &Stage,
        culprit: Culprit,
        mut driver: Driver,
        program: &Program,
    ) -> Result<Self, Halt> {
        let mut program = program.clone();
        let mut subject = Subject::new(&mut program);
        without_panic(culprit, || driver.apply(stage, &mut subject, &mut Remarks::default()))?
            .map_err(Halt::Refusal)?;
        driver.check(stage, &subject).map_err(|error| Halt::Fault(culprit, error.message))?;
        Ok(Self { driver, program: Rc::new(program), next: Vec::new() })
    }
}

/// Whether two headers differ in no more than their promises.
fn same_data(one: &Program, other: &Program) -> bool {
    let is_data = |kind: &&_| !matches!(kind, DeclarationKind::Style(_));
    one.header.kinds().filter(is_data).eq(other.header.kinds().filter(is_data))
}

fn entry<K: PartialEq, V>(entries: &mut Vec<(K, V)>, key: K, make: impl FnOnce() -> V) -> &mut V {
    let index = entries.iter().position(|(known, _)| *known == key).unwrap_or_else(|| {
        entries.push((key, make()));
        entries.len() - 1
    });
    &mut entries[index].1
}

/// A panic is one more fault to report, with the data or the program that causes it.
pub fn without_panic<T>(culprit: Culprit, work: impl FnOnce() -> T) -> Result<T, Halt> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .map_err(|_| Halt::Fault(culprit, "the translator panicked".to_owned()))
}
