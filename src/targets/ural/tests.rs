//! Small programs for each operation, written in mnemonics and run as images are.

use crate::base::console::{Console, Failure, Statistics};
use crate::base::diagnostics::Sources;
use crate::targets::assembler::assemble;
use crate::targets::image::Format;
use crate::targets::samples::assembled;
use crate::targets::ural::Ural;
use crate::targets::ural::instruction::Instruction;
use crate::targets::{Address, Machine, Panel, Word};

struct Ran {
    /// What was printed, then any error.
    lines: Vec<String>,
    statistics: Statistics,
}

/// Runs instructions, separated by `;`, from address 0 and on to a stop.
fn run(settings: &[&str], code: &str, pokes: &[(Address, Word)]) -> Ran {
    let words = (0..).zip(assembled::<Ural>(&format!("{code};stop")));
    let words = words.map(|(at, word)| Ural::write_word(at, word, true));
    let settings = settings.iter().map(|setting| format!("# adres: set {setting}"));
    let mut sources = Sources::default();
    let file = sources.add("test.ural", settings.chain(words).collect::<Vec<_>>().join("\n"));
    let image = Machine::Ural.load(&file.text, file.span).unwrap();

    let (mut input, mut output) = (&b""[..], Vec::new());
    let mut console =
        Console { input: &mut input, output: &mut output, trace: None, limit: Some(999) };
    let panel = Panel { pokes: pokes.to_vec(), ..Panel::default() };
    let outcome = image.run(&panel, &mut console, &mut sources);
    let mut lines: Vec<_> = String::from_utf8(output).unwrap().lines().map(str::to_owned).collect();
    if let Err(Failure::Program(error)) = outcome.result {
        lines.push(error.message);
    }
    Ran { lines, statistics: outcome.statistics }
}

#[track_caller]
fn check(code: &str, pokes: &[(Address, Word)], printed: &[Word]) {
    let printed: Vec<_> = printed.iter().map(|word| format!("{word:012o}")).collect();
    assert_eq!(run(&[], code, pokes).lines, printed);
}

/// ω after the instructions.
fn condition(code: &str, pokes: &[(Address, Word)]) -> bool {
    let past_print = code.split(';').count() + 2;
    run(&[], &format!("{code}; jumpif {past_print:o}; print"), pokes).lines.is_empty()
}

#[test]
fn two_short_cells_make_a_long_one() {
    let cells = [(0o100, 0o412345), (0o101, 0o654321)];
    let code = "load 4100; print; load 100; print; load 101; print";
    check(code, &cells, &[0o412345_654321, 0o412345_000000, 0o654321_000000]);
}

#[test]
fn a_store_takes_either_half_or_both() {
    let code = "load 4100; store 103; store 4105; store 4106; \
                load 4102; print; load 4104; print; load 4106; print";
    check(code, &[(0o4100, 0o511111_222222)], &[0o511111, 0o222222, 0o511111_222222]);
}

#[test]
fn a_difference_of_zero_counts_as_negative() {
    let cells = [(0o100, 7), (0o101, 0o400007), (0o103, 0o400000)];
    assert!(condition("number 7; sub 100", &cells));
    assert!(!condition("number 10; sub 100", &cells));
    assert!(condition("number 7; subabs 101", &cells));
    assert!(!condition("number 0; sub 103", &cells));
    check("number 4012; subabs 101; print; sign 103; print", &cells, &[3 << 18, 0o400003 << 18]);
}

#[test]
fn the_register_keeps_the_second_term_with_the_sign_of_the_sum() {
    let cells = [(0o100, 0o10), (0o101, 0o200000)];
    // −24 + 8 = −16, and −16 + (−8) × ½ = −20. The product clears the register.
    check("number 4030; add 100; addmul 101; addmul 101; print", &cells, &[0o400024 << 18]);
    check("number 1; loadr 100; addmul 101; print", &cells, &[5 << 18]);
}

#[test]
fn logic_lines_an_odd_cell_up_with_the_low_half() {
    let cells = [(0o4100, 0o123456_123456), (0o102, 0o070707), (0o103, 0o070707)];
    check(
        "load 4100; and 103; print; load 4100; and 102; print",
        &cells,
        &[0o020406, 0o020406 << 18],
    );
    check("load 4100; or 4103; print; xor 4100; print", &cells, &[0o123456_173757, 0o050301]);
}

#[test]
fn each_test_for_zero_has_its_own_sense() {
    let cells = [(0o100, 5), (0o102, 0o400000)];
    assert!(condition("number 2; and 100", &cells) && !condition("number 1; and 100", &cells));
    assert!(condition("number 0; or 104", &cells) && !condition("number 0; or 100", &cells));
    assert!(condition("number 2; xor 100", &cells) && !condition("number 5; xor 100", &cells));
    assert!(condition("loadr 102", &cells) && !condition("loadr 100", &cells));
    assert!(
        condition("number 0; norm 4104", &cells) && !condition("number 4001; norm 4104", &cells)
    );
    assert!(condition("number 4025; loadr 100; shift", &cells));
    assert!(!condition("number 4024; loadr 100; shift", &cells));
}

#[test]
fn normalizing_stores_the_mantissa_and_keeps_the_exponent() {
    check(
        "number 4003; norm 4100; print; load 4100; print",
        &[],
        &[0o400017 << 18, 0o700000 << 18],
    );
}

#[test]
fn the_switches_decide_what_overflow_does() {
    let lines =
        |setting| run(&[setting], "load 100; add 100; feed; print", &[(0o100, 0o300000)]).lines;
    assert_eq!(lines("overflow stop"), ["overflow: the result is too large for the machine"]);
    assert_eq!(lines("overflow ignore"), ["", "600000000000"]);
    assert_eq!(lines("overflow skip"), ["600000000000"]);
    check("load 100; addcyc 100; print", &[(0o100, 0o300000)], &[0o600000 << 18]);
}

#[test]
fn division_by_zero_and_undefined_operations_stop() {
    assert_eq!(run(&[], "number 1; div 100", &[]).lines, ["division by zero"]);
    for code in ["short 0", "short 270000", "short 330000", "short 350000", "short 360000"] {
        assert_eq!(run(&[], code, &[]).lines, ["the machine has no such operation"]);
    }
}

#[test]
fn a_key_skips_one_instruction() {
    assert_eq!(run(&["key 3"], "key 2; feed; key 3; print", &[]).lines, [""]);
}

#[test]
fn a_loop_walks_up_to_the_address_that_it_names() {
    let cells = [(0o100, 1), (0o101, 2), (0o102, 3)];
    check("loop 2; -load 102; print; repeat 1", &cells, &[1 << 18, 2 << 18, 3 << 18]);
    check("loop 4002; -load 4102; print; repeat 1", &cells, &[1 << 18 | 2, 3 << 18]);
    // A flagged 25 reflects the loop register, so that this walks down.
    check("loop 1; -loop 1; -load 101; -loop 1; print; repeat 1", &cells, &[2 << 18, 1 << 18]);
    // Each further 24 adds to the step.
    check("loop 2; -load 102; print; repeat 4; repeat 1", &cells, &[1 << 18, 3 << 18]);
}

#[test]
fn a_program_may_change_itself() {
    check("number 3; add 3; store 3; number 4; print", &[], &[7 << 18]);
}

#[test]
fn modification_chains_and_takes_the_flag() {
    let cells = [(0o100, 0o102), (0o101, 0o103), (0o102, 0o103), (0o103, 0o55), (0o104, 0o66)];
    check("modify 100; load 2; print; load 1; print", &cells, &[0o66 << 18, 0o020002 << 18]);
    check("modify 100; modify 0; load 0; print", &cells, &[0o55 << 18]);
    check("loop 1; -modify 102; -load 2; print", &cells, &[0o66 << 18]);
}

#[test]
fn transfers_move_blocks_between_the_drum_and_the_tapes() {
    let lines = |code| run(&["punched 5 1 2 3 4"], code, &[]).lines;
    let read = "transfer 100; short 010005; short 103";
    let show = "load 4200; print; load 4202; print";
    let copy = format!(
        "{read}; transfer 4100; short 030007; short 102; transfer 4200; short 020007; short 202; {show}"
    );
    assert_eq!(lines(&*copy), ["000001000002", "000003000004"]);
    let odd = format!("transfer 4201; short 010005; short 203; {show}");
    assert_eq!(lines(&odd), ["000000000001", "000000000002"]);
    assert_eq!(lines("transfer 100; short 010006; short 100"), ["nothing is in this zone"]);
    assert_eq!(
        lines("transfer 100; short 010005; short 104"),
        ["the zone is shorter than the transfer"]
    );
}

#[test]
fn the_decimal_printer_shows_nine_digits() {
    let word = 1 << 35 | 0x123456798 >> 1;
    assert_eq!(
        run(&["printer decimal"], "load 4100; print", &[(0o4100, word)]).lines,
        ["-123456798"]
    );
}

#[test]
fn division_and_normalizing_take_longer() {
    let statistics = run(&[], "number 1; div 100; norm 4102", &[(0o100, 2)]).statistics;
    assert_eq!((statistics.steps, statistics.machine_time.unwrap().as_millis()), (4, 80));
}

#[test]
fn the_assembler_reads_what_the_disassembler_writes() {
    let words: Vec<_> = (0..0o100).map(|high| Instruction(high << 12 | 0o4321)).collect();
    let lines: Vec<_> = words.iter().map(|word| word.disassemble()).collect();
    let read = assembled::<Ural>(&lines.join(";"));
    let read: Vec<_> = read.into_iter().map(|word| Instruction(word as u32)).collect();
    assert_eq!(read, words);
    assert_eq!(words[..0o40].iter().filter_map(|word| word.operation()).count(), 27);
}

#[test]
fn the_assembler_quotes_the_line_at_fault() {
    let fault = |text| assemble::<Ural>(text).unwrap_err().message;
    assert_eq!(fault("routine a\n jump b"), "an operand is unknown: `jump b`");
    assert_eq!(fault("routine a\n load 10000"), "no such instruction: `load 10000`");
    assert_eq!(fault("routine a\na: stop"), "a name is declared twice: `a: stop`");
}
