use super::route::Route;
use super::{Examination, Summary, examine, examine_walks, follow_all};
use crate::address::program::Style;
use crate::base::diagnostics::Diagnostic;
use crate::passes::Optimisation;
use crate::tools::verify::generate;
use crate::tools::verify::tests::{DROPS_MODULUS, insert};

#[test]
fn generated_programs_agree_everywhere() {
    agree(examine, 8);
}

#[test]
fn generated_walks_agree_in_tuned_code() {
    agree(examine_walks, 150);
}

fn agree(examine: fn(u64) -> Result<Examination, Diagnostic>, programs: u64) {
    let mut summary = Summary::default();
    for seed in 1..=programs {
        let examination = examine(seed).unwrap();
        summary.add(&examination);
        if let Some(finding) = examination.finding {
            panic!("seed {seed}:\n{}", finding.fixture());
        }
    }
    for (heading, tally) in summary.tallies {
        assert!(tally.agreed > programs / 2, "{heading}: {tally}");
    }
}

#[test]
fn a_fault_is_reduced_to_a_fixture_of_a_few_lines() {
    let mut route =
        Route::to_style(Style::Restricted, &Optimisation::None.into(), "restricted".into());
    insert(&DROPS_MODULUS, 0, &mut route.pipeline);
    let find =
        |seed| follow_all(seed, &generate::program(seed), vec![route.clone()]).unwrap().finding;
    let fixture = (1..200).find_map(find).expect("some program needs its modulus").fixture();
    assert!(fixture.starts_with("A generated program that `faulty` got wrong."), "{fixture}");
    assert!(fixture.contains("=== adres translate in.adr --to restricted -o out.adr"), "{fixture}");
    assert!(fixture.matches(['⇒', 'Ц']).count() <= 4 && fixture.contains('|'), "{fixture}");
}
