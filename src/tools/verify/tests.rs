//! Faults that are put into a pipeline on purpose must be found, and named.

use super::verdict::Culprit;
use super::{Bench, Report, Rival, Search};
use crate::address::program::{
    Expr, ExprKind, FormulaKind, Function, Mapping, Operator, Program, Style,
};
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Sources};
use crate::passes::code::{Action, Operand, Reals, count_loops};
use crate::passes::{Optimisation, Pass, Run, Stage};
use crate::pipeline::{Context, Pipeline, Settings, Step, Target};
use crate::targets::Machine;

const SUM: &str = "n = 3
'd = 5; 'v = 4, 7, 9, 2
result s
0 ⇒ s
Ц{1 (1) n ⇒ i}
's + '(v ⊕ 'i) ⇒ s
Пч |'d|
";

pub(super) const fn faulty(run: fn(&mut Program) -> Result<(), Diagnostic>) -> Pass {
    Pass { name: "faulty", summary: "", removes: &[], run: Run::Plain(run) }
}

fn rewrite(program: &mut Program, change: impl Fn(&mut ExprKind)) -> Result<(), Diagnostic> {
    program.walk_formulas_mut(&mut |formula| {
        formula.expressions_mut(&mut |value, _| value.rewrite(&mut |part| change(&mut part.kind)));
    });
    Ok(())
}

pub(super) const DROPS_MODULUS: Pass = faulty(|program| {
    rewrite(program, |kind| {
        if let ExprKind::Unary(Function::Abs, operand) = kind {
            *kind = operand.take().kind;
        }
    })
});

pub(super) fn insert(pass: &'static Pass, index: usize, pipeline: &mut Pipeline) {
    let first = *pipeline.steps[0].stage().unwrap();
    pipeline.steps.insert(index, Step::Pass(Stage { pass, ..first }));
}

/// Verifies `SUM` on the Kiev, with a pass in the fourth place of the pipeline.
fn verify_with(pass: Option<&'static Pass>, mappings: u64) -> Report {
    let settings = Settings { tunes: false, ..Optimisation::Loops.into() };
    let mut pipeline = Pipeline::new(Style::Free, Target::Machine(Machine::Kiev), &settings);
    if let Some(pass) = pass {
        insert(pass, 3, &mut pipeline);
    }
    verify(&pipeline, mappings)
}

fn verify(pipeline: &Pipeline, mappings: u64) -> Report {
    let mut sources = Sources::default();
    let source = &syntax::read(SUM, sources.add("sum.adr", SUM).span).unwrap();
    let context = Context::new(&sources, None, Reals::default());
    let (bench, rival) = (Bench { context, limit: Some(10_000) }, Rival::Translation(pipeline));
    Search { bench, source, rival, mappings, seed: 1 }.run().unwrap()
}

/// The data with which the pass is blamed.
fn blamed(pass: &'static Pass) -> String {
    let (difference, data) = verify_with(Some(pass), 60).difference.expect("the fault shows");
    assert_eq!(difference.culprit, Culprit::Pass(4, "faulty"));
    data
}

#[test]
fn a_sound_pipeline_agrees() {
    let report = verify_with(None, 30);
    assert!(report.difference.is_none());
    assert!(report.tally.agreed > 20, "{}", report.tally);
}

#[test]
fn a_wrong_operation_is_blamed_on_its_pass() {
    const MULTIPLIES: Pass = faulty(|program| {
        rewrite(program, |kind| {
            if let ExprKind::Binary { operator, left, circled: false, .. } = kind
                && left.is_cell()
                && left.span.end - left.span.start == 2
            {
                *operator = Operator::Multiply;
            }
        })
    });
    blamed(&MULTIPLIES);
}

#[test]
fn a_fault_that_only_other_data_shows_comes_with_the_smallest() {
    assert_eq!(verify_with(Some(&DROPS_MODULUS), 0).tally.agreed, 1);
    assert_eq!(blamed(&DROPS_MODULUS), "n = 0\n'd = -1\n'v = 0, 0, 0, 0\n");
}

#[test]
fn a_pass_that_assumes_the_constants_is_caught() {
    const FOLDS: Pass = faulty(|program| {
        let constants = Mapping::of(program).unwrap().constants;
        rewrite(program, |kind| {
            if let ExprKind::Name(name) = kind
                && let Some(&number) = constants.get(name)
            {
                *kind = ExprKind::Number(number);
            }
        })
    });
    assert_eq!(verify_with(Some(&FOLDS), 0).tally.agreed, 1);
    assert_eq!(blamed(&FOLDS), "n = 0\n'd = 0\n'v = 0, 0, 0, 1\n");
}

#[test]
fn a_pass_that_never_lets_a_run_end_is_not_agreement() {
    const NEVER_STEPS: Pass = faulty(|program| {
        let counter = program.names.find("i");
        program.walk_formulas_mut(&mut |formula| {
            if formula.cell_written() == counter
                && let FormulaKind::Send { value, .. } = &mut formula.kind
            {
                *value = Expr::whole(1, value.span);
            }
        });
        Ok(())
    });
    let tally = verify_with(Some(&NEVER_STEPS), 0).tally;
    assert_eq!((tally.agreed, tally.undecided), (0, 1));
}

#[test]
fn a_fault_in_a_tuning_step_is_blamed_on_that_step() {
    /// The real pass, but each loop goes back once less.
    const COUNTS_SHORT: Pass = Pass {
        run: Run::Typed(|code, remarks| {
            let Run::Typed(count_loops) = count_loops::PASS.run else { panic!("it is typed") };
            count_loops(code, remarks)?;
            for instruction in &mut code.instructions {
                if let Action::Loop { repeats, .. } = &mut instruction.action {
                    *repeats = Operand::whole(repeats.known_whole().unwrap() - 1);
                }
            }
            Ok(())
        }),
        ..count_loops::PASS
    };
    for target in Target::machines().map(Target::Machine) {
        let mut pipeline = Pipeline::new(Style::Free, target, &Optimisation::Loops.into());
        assert_eq!(verify(&pipeline, 0).tally.agreed, 1);
        let place = pipeline.steps.iter().position(|step| step.name() == "count-loops").unwrap();
        if let Step::BackEnd { stage, .. } = &mut pipeline.steps[place] {
            stage.pass = &COUNTS_SHORT;
        }
        let (difference, _) = verify(&pipeline, 0).difference.expect("the fault shows");
        assert_eq!(difference.culprit, Culprit::Pass(place + 1, "count-loops"));
    }
}
