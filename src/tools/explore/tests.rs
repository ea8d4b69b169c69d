use std::cell::Cell;

use super::*;
use crate::address::program::Style;
use crate::address::syntax;

const EXCHANGE: &str = "'a = 1; 'b = 2\nresult a, b\n[A comment]\na ⇔ b\n";

fn described_until(text: &str, options: &Options, is_late: &dyn Fn() -> bool) -> Value {
    let mut sources = Sources::default();
    let span = sources.add("test.adr", text).span;
    let program = syntax::read(text, span).unwrap();
    describe(Some(&program), &[], &sources, options, is_late)["translation"].take()
}

fn described(text: &str) -> Value {
    described_until(text, &Options { most_steps: 500, ..Options::default() }, &|| false)
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

#[test]
fn rows_keep_their_source_lines_through_every_pass() {
    let translation = described(EXCHANGE);
    let versions = list(&translation["versions"]);
    assert_eq!(versions[0]["rows"], json!([[0, 1], [1, 2], [2, 4]]));
    assert_eq!(translation["texts"][2], "a ⇔ b");
    assert_eq!(versions[1]["changes"], json!([[2, 3, 2, 5]]));
    let mut moves = 0;
    for row in versions.iter().flat_map(|version| list(&version["rows"])) {
        if translation["texts"][index(&row[0])].as_str().unwrap().contains('⇒') {
            assert_eq!(row[1], 4);
            moves += 1;
        }
    }
    assert!(moves > 20, "{moves}");
}

#[test]
fn the_changes_turn_each_version_into_the_next() {
    let translation = described(include_str!("../../../fixtures/examples/gauss.adr"));
    for pair in list(&translation["versions"]).windows(2) {
        let (mut rows, wanted) = (list(&pair[0]["rows"]).to_vec(), list(&pair[1]["rows"]));
        assert_ne!(rows, wanted);
        for change in list(&pair[1]["changes"]).iter().rev() {
            let [old_start, old_end, start, end] = [0, 1, 2, 3].map(|at| index(&change[at]));
            rows.splice(old_start..old_end, wanted[start..end].iter().cloned());
        }
        assert_eq!(rows, wanted);
    }
}

#[test]
fn the_machines_get_the_same_code_whatever_passes_are_listed() {
    let text = "array a(5)\nresult a\nЦ{0 (1) 5 ⇒ i}\n'i × 3 ⇒ a ⊕ 'i\n";
    let machines = |goal| {
        described_until(text, &Options { goal, ..Options::default() }, &|| false)["machines"].take()
    };
    let shared = machines(Target::Machine(Machine::Ural));
    assert_eq!(shared[1]["code"]["run"]["printed"], "'a = 0, 3, 6, 9, 12, 15\n");
    assert_eq!(shared, machines(Target::Machine(Machine::Kiev)));
    assert_eq!(shared, machines(Target::Style(Style::Free)));
}

#[test]
fn a_run_is_cut_by_its_steps_or_by_its_output() {
    let endless = described("1 ⇒ a\nagain ... again\n");
    assert_eq!(endless["run"]["ending"], "cut");
    assert_eq!(endless["run"]["message"]["at"], 2);
    assert!(list(&endless["versions"]).iter().all(|version| version["steps"].is_null()));
    assert_eq!(endless["recording"]["is_whole"], false);
    let wordy = described("array a(99999)\nresult a\n");
    assert_eq!(wordy["run"]["message"]["message"], "the run was cut when it had printed 32 KB");
}

#[test]
fn a_late_description_keeps_what_it_has() {
    let asked = Cell::new(0);
    let is_late = || asked.replace(asked.get() + 1) >= 2;
    let translation = described_until(EXCHANGE, &Options::default(), &is_late);
    let stages = list(&translation["stages"]);
    assert_eq!(stages.len(), 4);
    for late in list(&translation["machines"]).iter().chain(stages.last()) {
        assert_eq!(late["messages"][0]["message"], "the time for this translation ran out");
    }
}

#[test]
fn a_parameter_has_a_box_for_as_long_as_it_has_a_value() {
    let recording = described("'a = 7\nЦ{a (1) a → p}\nПч 'p\n")["recording"].take();
    let names: Vec<_> = list(&recording["cells"]).iter().map(|cell| &cell["name"]).collect();
    assert_eq!(names, ["p", "a"]);
    let writes: Value = list(&recording["steps"]).iter().map(|step| step[2].clone()).collect();
    assert_eq!(writes, json!([[[0, ["a", 1]]], [], [[0, null]]]));
}

#[test]
fn a_long_program_is_shown_in_part() {
    let options = Options { goal: Target::Style(Style::Free), ..Options::default() };
    let options = Options { settings: Optimisation::None.into(), ..options };
    let translation = described_until(&"Пч 1\n".repeat(3_005), &options, &|| true);
    let version = &translation["versions"][0];
    assert_eq!((list(&version["rows"]).len(), index(&version["omitted"])), (3_000, 5));
    assert!(version["graph"].is_null());
}

#[test]
fn an_addressless_file_is_the_last_version_and_knows_its_lines() {
    let goal = Target::Addressless(crate::languages::System::Pawlak);
    let options = Options { goal, ..Options::default() };
    let translation = described_until("'a = 2\nПч ('a + 1) × 5\n", &options, &|| false);
    assert_eq!(list(&translation["stages"]).last().unwrap()["name"], "pawlak");
    let version = list(&translation["versions"]).last().unwrap();
    let row = list(&version["rows"]).last().unwrap();
    assert_eq!(translation["texts"][index(&row[0])], "          a 1 +  * 5 ·  * print");
    assert_eq!((&row[1], &version["steps"]), (&json!(2), &json!(3)));
}
