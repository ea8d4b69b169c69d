//! The comparison with Icarus Verilog. These tests need it installed, and `.ci/run` runs them.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use super::random::Sample;
use super::{Case, cases};
use crate::languages::phi::model::{Field, Model};
use crate::languages::phi::verilog::Module;

fn output_of(command: &mut Command) -> String {
    let output = command.output().expect("Icarus Verilog is installed");
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && complaints.is_empty(), "{complaints}");
    String::from_utf8(output.stdout).unwrap()
}

/// What the test bench prints with `+ticks`. Any warning fails the test.
fn by_icarus(case: &Case) -> String {
    let folder = tempfile::tempdir().unwrap();
    let text = Module::new(&case.model, "unit").unwrap().with_bench(&case.events);
    fs::write(folder.path().join("unit.v"), text).unwrap();
    let tool = |name, arguments: &[&str]| {
        output_of(Command::new(name).args(arguments).current_dir(&folder))
    };
    tool("iverilog", &["-g2001", "-Wall", "-o", "unit.vvp", "unit.v"]);
    tool("vvp", &["-n", "unit.vvp", "+ticks"])
}

/// For each tick of the simulator's waveforms, its line as the test bench would print it.
fn ticks_in(waveforms: &[u8], model: &Model) -> BTreeMap<u64, String> {
    let mut parser = vcd::Parser::new(waveforms);
    let header = parser.parse_header().unwrap();
    let items = header.find_scope(&["phi"]).unwrap().items.iter();
    let codes: Vec<_> = items
        .filter_map(|item| match item {
            vcd::ScopeItem::Var(variable) => Some(variable.code),
            _ => None,
        })
        .collect();
    let (mut values, mut ticks, mut now) = (BTreeMap::new(), BTreeMap::new(), 0);
    for command in parser.map(Result::unwrap) {
        match command {
            vcd::Command::ChangeScalar(code, bit) => _ = values.insert(code, bit.to_string()),
            vcd::Command::ChangeVector(code, bits) => _ = values.insert(code, bits.to_string()),
            vcd::Command::Timestamp(next) if now == 0 => now = next,
            vcd::Command::Timestamp(next) => {
                let show = |Field { name, slice, .. }: &Field| {
                    let bits = &values[&codes[slice.variable]][slice.first as usize..];
                    format!("  [{name} = {}]", &bits[..slice.width as usize])
                };
                ticks.insert(now, model.outputs.iter().map(show).collect());
                now = next;
            }
            _ => {}
        }
    }
    ticks
}

/// Returns the number of ticks that it has compared.
fn compare(case: &Case) -> usize {
    let (sample, mut waveforms) = (&case.sample, Vec::new());
    let run = case.simulated(false, Some(&mut waveforms));
    let mut ticks = ticks_in(&waveforms, &case.model);
    let ending = match run.error {
        Some(_) => format!("fault at t={}\n", ticks.pop_last().unwrap().0),
        None => run.printed,
    };
    let printed = by_icarus(case);
    let (lines, rest): (Vec<_>, Vec<_>) =
        printed.split_inclusive('\n').partition(|it| it.starts_with("t="));
    let mut lines = lines.iter().peekable();
    let mut previous = None;
    for (tick, outputs) in &ticks {
        match lines.next_if(|line| line.starts_with(&format!("t={tick} "))) {
            Some(line) => assert_eq!(line.trim_end(), format!("t={tick}{outputs}"), "\n{sample}"),
            // The bench passes over more of the ticks in which nothing runs.
            None => assert_eq!(previous, Some(outputs), "t={tick}\n{sample}"),
        }
        previous = Some(outputs);
    }
    assert_eq!((lines.next(), rest.concat()), (None, ending), "\n{sample}");
    ticks.len()
}

/// An example is run as it stands, and with the stimulus of the same name if there is one.
#[test]
#[ignore = "needs Icarus Verilog"]
fn icarus_agrees_on_the_examples() {
    let files = fs::read_dir("fixtures/examples").unwrap().map(|entry| entry.unwrap().path());
    let mut ticks = 0;
    for path in files.filter(|path| path.extension().is_some_and(|ending| ending == "phi")) {
        let text = |path: &Path| fs::read_to_string(path).unwrap_or_default();
        let sample = Sample { text: text(&path), stimulus: text(&path.with_extension("stimulus")) };
        // Subprograms have no Verilog.
        if !sample.text.lines().any(|line| line.starts_with("ФУНКЦИИ")) {
            ticks += compare(&Case::new(sample).unwrap());
        }
    }
    assert!(ticks > 10_000);
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn icarus_agrees_on_random_descriptions() {
    let ticks: usize = cases(300, false).map(|(_, case)| compare(&case)).sum();
    assert!(ticks > 1000);
}
