use std::thread;

use super::{
    Error, Image, Language, Machine, Optimisation, Options, Program, Run, Spelling, Style,
    Verification,
};
use crate::base::limits;
use crate::tools::examples::EXAMPLES;

fn read(text: &str) -> Result<Program, Error> {
    Program::read(Language::Address, "in.adr", text)
}

fn places(error: &Error) -> Vec<(&str, usize, usize)> {
    let positions = error.diagnostics().iter().filter_map(|each| each.position());
    positions.map(|at| (at.file.as_str(), at.line, at.column)).collect()
}

fn shown(run: Run) -> String {
    run.output + &run.results
}

#[test]
fn every_type_crosses_threads() {
    fn crosses<T: Send + Sync + 'static>() {}
    crosses::<(Program, Image, Options, Run, Verification, Error)>();
}

#[test]
fn the_examples_print_the_same_down_and_up_again() {
    let options = Options::new();
    for example in EXAMPLES {
        let program = read(example.text).unwrap();
        let expected = shown(program.run(&options).unwrap());
        let down = program.translate(Style::OneAddress, &options).unwrap();
        let up = down.translate(Style::Free, &options).unwrap();
        let reread = read(&up.print(Spelling::Ascii).unwrap()).unwrap();
        for version in [down, up, reread] {
            assert_eq!(shown(version.run(&options).unwrap()), expected, "{}", example.name);
        }
    }
}

#[test]
fn each_style_and_machine_is_the_one_that_is_named() {
    let (program, options) = (read("'a = 2\nПч 'a + 1").unwrap(), Options::new());
    for (style, name) in [
        (Style::Restricted, "restricted"),
        (Style::Era, "era"),
        (Style::General, "general"),
        (Style::ThreeAddress, "three-address"),
        (Style::TwoAddress, "two-address"),
        (Style::OneAddress, "one-address"),
    ] {
        let text = program.translate(style, &options).unwrap().print(Spelling::Book).unwrap();
        assert!(text.contains(&format!("style {name}\n")), "{text}");
    }
    for (machine, name) in
        [(Machine::Ural, "ural"), (Machine::Kiev, "kiev"), (Machine::Minsk, "minsk")]
    {
        let image = program.compile(machine, &options).unwrap();
        assert!(image.listing().contains(name), "{}", image.listing());
        assert_eq!(image.run(&options).unwrap().output, "3\n");
    }
}

#[test]
fn more_optimisation_takes_fewer_steps() {
    let program = read("'a = 2; 'b = 3\nЦ{1 (1) 9 ⇒ i}\nПч 'a × 'b + 'a × 'b + 'i").unwrap();
    let steps = [Optimisation::None, Optimisation::Local, Optimisation::Loops].map(|level| {
        let options = Options::new().optimisation(level);
        program.translate(Style::ThreeAddress, &options).unwrap().run(&options).unwrap().steps
    });
    assert!(steps[0] > steps[1] && steps[1] > steps[2], "{steps:?}");
}

#[test]
fn adpl_is_read_and_has_one_mapping() {
    let program = Program::read(Language::Adpl, "in.adpl", "a = 6\nprint a * 7\n").unwrap();
    assert_eq!(program.run(&Options::new()).unwrap().output, "42\n");
    assert_eq!(program.verify(Style::Restricted, &Options::new()).unwrap().agreed(), 1);
}

#[test]
fn every_other_language_is_lowered_to_a_program_and_has_errors_with_positions() {
    let options = Options::new();
    let simpoliz = include_str!("../../../fixtures/released/code.simpoliz");
    let phi = "ВХОДНЫЕ ПЕРЕМЕННЫЕ СИГНАЛ ЗАПУСКА АЛГОРИТМА S КОНЕЦ МАССИВА
               АЛГОРИТМ 1 → OUT(0); СТОП КОНЕЦ МАССИВА";
    for (language, text, printed) in [
        (Language::Algol, "begin outinteger(1, 6 * 7) end", "42 "),
        (Language::Simpoliz, simpoliz, "v+1\n0.5\n's = 7.5\n"),
        (Language::Pawlak, "(6·7)", "42\n"),
        (Language::Phi, phi, "OUT = 1\n"),
    ] {
        let program = Program::read(language, "in", text).unwrap();
        assert_eq!(shown(program.run(&options).unwrap()), printed, "{language:?}");
        let error = Program::read(language, "in", "\n)").unwrap_err();
        assert!(matches!(places(&error)[..], [("in", 2, 1), ..]), "{language:?}: {error}");
    }
}

#[test]
fn every_broken_line_has_its_position() {
    let error = read("\u{feff}1 ⇒ я\r\nПч 'я + + ⇒\r\nПч 1\r\nПч )\r\n").unwrap_err();
    let lines: Vec<_> = places(&error).iter().map(|&(file, line, _)| (file, line)).collect();
    assert_eq!(lines, [("in.adr", 2), ("in.adr", 4)]);
}

#[test]
fn no_file_is_opened() {
    let error = read("use \"src/address/library/sorting.adr\"\nПч 1").unwrap_err();
    assert_eq!(error.diagnostics()[0].message(), "no file can be used here");
}

#[test]
fn a_failure_points_at_the_source_after_any_translation() {
    let (program, options) = (read("'a = 0\nПч 5\nПч 1 div 'a").unwrap(), Options::new());
    let lowered = program.translate(Style::OneAddress, &options).unwrap().run(&options);
    let emulated = program.compile(Machine::Ural, &options).unwrap().run(&options);
    for error in [lowered.unwrap_err(), emulated.unwrap_err()] {
        assert!(matches!(places(&error)[..], [("in.adr", 3, _)]), "{error}");
        assert_eq!(error.output(), "5\n");
    }
}

#[test]
fn an_endless_program_ends_at_the_limit_and_verifies_nothing() {
    let (program, options) = (read("M ... Пч 1; M").unwrap(), Options::new().limit(10));
    assert!(program.run(&options).unwrap_err().to_string().contains("10 steps"));
    assert!(!program.verify(Style::Restricted, &options).unwrap().passed());
}

#[test]
fn an_image_without_its_input_has_a_warning() {
    let program = read("Пч 'Read").unwrap();
    let warnings = |options| program.compile(Machine::Kiev, &options).unwrap().warnings().len();
    assert_eq!((warnings(Options::new()), warnings(Options::new().input("1"))), (1, 0));
}

#[test]
fn the_deepest_program_leaves_a_small_stack_alone() {
    let work = || {
        let terms = limits::OPERATIONS - 10;
        let program = read(&format!("Пч 1{}", " + 1".repeat(terms - 1))).unwrap();
        let options = Options::new().optimisation(Optimisation::None);
        let lowered = program.clone().translate(Style::Restricted, &options).unwrap();
        assert_eq!(lowered.run(&options).unwrap().output, format!("{terms}\n"));
        assert_eq!(program.print(Spelling::Book).unwrap().matches('+').count(), terms - 1);
        assert_eq!(format!("{program:?}"), "Program { name: \"in.adr\", .. }");
        assert!(read(&format!("Пч {}1", "(".repeat(100_000))).is_err());
    };
    thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap().join().unwrap();
}
