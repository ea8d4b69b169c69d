//! Compares the interpreter's fast path with its plain one.

use super::verdict::{Culprit, Difference, Verdict};
use crate::address::program::Program;
use crate::base::diagnostics::Sources;
use crate::base::record::Record;
use crate::interpreter::Engine;

/// Runs a program up to a limit, and again with limits that cut the run short.
pub fn compare(program: &Program, limit: u64) -> Verdict {
    let whole = record(Engine::Plain, program, limit);
    let cuts = [whole.steps / 2, whole.steps.saturating_sub(1), whole.steps];
    cuts.into_iter().fold(judge(program, limit, whole), |verdict, cut| {
        verdict.and(|| judge(program, cut, record(Engine::Plain, program, cut)))
    })
}

fn judge(program: &Program, limit: u64, plain: Record) -> Verdict {
    let fast = record(Engine::Fast, program, limit);
    if fast == plain {
        return Verdict::Agreed;
    }
    let (culprit, expected, actual) = (Culprit::Bytecode { limit }, plain.into(), fast.into());
    Verdict::Differs(Box::new(Difference { culprit, expected, actual }))
}

fn record(engine: Engine, program: &Program, limit: u64) -> Record {
    Record::of("", limit, |console| engine.run(program, &Sources::default(), console))
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::{Engine, compare, record};
    use crate::address::program::{self, ExprKind, Number, Operator, Program, Style};
    use crate::address::syntax;
    use crate::base::diagnostics::Sources;
    use crate::passes::Optimisation;
    use crate::passes::code::Reals;
    use crate::pipeline::{Context, LEVELS, Pipeline, Settings, Target};
    use crate::tools::verify::generate;
    use crate::tools::verify::translator::Translator;

    const LIMIT: u64 = 5_000;

    fn generated(seed: u64) -> Program {
        let text = generate::program(seed).text;
        syntax::read(&text, Sources::default().add("in.adr", &text).span).unwrap()
    }

    fn assert_agreement(program: &Program, seed: u64) {
        let verdict = compare(program, LIMIT);
        assert!(!verdict.differs(), "seed {seed}: {verdict:?}");
    }

    /// Puts odd values and other operations in a few places.
    fn spoil(program: &mut Program, random: &mut Rng) {
        let numbers = [-1, 0, 18, 1 << 53, i64::MAX].map(Number::Whole).into_iter();
        let numbers: Vec<_> = numbers.chain([2.0, 0.5, 1e308].map(Number::Real)).collect();
        let names: Vec<_> = program.names.iter().filter(|name| name.device().is_none()).collect();
        program.walk_formulas_mut(&mut |formula| {
            formula.expressions_mut(&mut |value, _| {
                value.rewrite(&mut |part| match (&mut part.kind, random.u8(..100)) {
                    (ExprKind::Number(number), 0..3) => *number = *random.choice(&numbers).unwrap(),
                    (kind @ ExprKind::Number(_), 3) => *kind = ExprKind::Empty,
                    (ExprKind::Name(name), 0) => *name = *random.choice(&names).unwrap(),
                    (ExprKind::Binary { operator, .. }, 0..2) => {
                        *operator = random.choice(Operator::SPELLINGS).unwrap().0;
                    }
                    _ => {}
                });
            });
        });
    }

    #[test]
    fn generated_programs_run_alike_in_every_style_and_at_every_level() {
        for seed in 1..=42 {
            let source = generated(seed);
            let (style, _) = Style::NAMES[seed as usize % Style::NAMES.len()];
            let (level, _) = LEVELS[seed as usize / 14 % LEVELS.len()];
            let settings = Settings { level, ..Optimisation::Loops.into() };
            let pipeline = Pipeline::new(Style::Free, Target::Style(style), &settings);
            let sources = Sources::default();
            let context = Context::new(&sources, None, Reals::default());
            assert_agreement(&source, seed);
            if let Some(lowered) = Translator::new(source).translate(&pipeline, context).program() {
                assert_agreement(lowered, seed);
            }
        }
    }

    #[test]
    fn spoilt_programs_fail_alike() {
        let mut failures = 0;
        for seed in 1..=400 {
            let mut program = generated(seed);
            spoil(&mut program, &mut Rng::with_seed(seed));
            if program::validate(&program).is_ok() {
                assert_agreement(&program, seed);
                failures += u32::from(record(Engine::Plain, &program, LIMIT).error.is_some());
            }
        }
        assert!(failures > 100, "{failures}");
    }
}
