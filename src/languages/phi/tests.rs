use proptest::prelude::*;

use super::model::{Event, Model};
use super::{Stimulus, format, lower, read, simulate};
use crate::address::library::NoFiles;
use crate::address::syntax::Spelling;
use crate::base::console::{Console, Failure};
use crate::base::diagnostics::{Sources, Span};
use crate::base::limits;

const LIMIT: u64 = 1_000_000;

pub fn read_text(text: &str) -> Model {
    let mut sources = Sources::default();
    let span = sources.add("test.phi", text).span;
    read(&[(text, span)], &mut sources, &mut NoFiles)
        .unwrap_or_else(|errors| panic!("{errors:#?}"))
        .model
}

pub fn events(model: &Model, text: &str) -> Vec<Event> {
    let events = Stimulus::new(model).text(text, Span::NONE).unwrap();
    events.into_iter().map(Event::timed).collect()
}

/// The output, the trace, and the message of any error.
pub fn simulated(model: &Model, events: &[Event]) -> (String, String, Result<(), String>) {
    let (mut output, mut trace) = (Vec::new(), Vec::new());
    let mut console = Console {
        input: &mut std::io::empty(),
        output: &mut output,
        trace: Some(&mut trace),
        limit: Some(LIMIT),
    };
    let ending = simulate(model, &mut events.iter().cloned().map(Ok), &mut console, None);
    let result = ending.outcome.result.map_err(|failure| match failure {
        Failure::Program(error) => error.message,
        Failure::Stream(error) => error.to_string(),
    });
    (String::from_utf8(output).unwrap(), String::from_utf8(trace).unwrap(), result)
}

/// What a source gives for operands that lie at odd places in a wider variable.
fn computed(source: &str, width: u32, [a, b]: [u128; 2], result: u32) -> u128 {
    let (last, second) = (width + 2, width + 70);
    let model = read_text(&format!(
        "ЧАСТИ ПЕРЕМЕННЫХ A = W(3÷{last:o}), B = W({second:o}÷{:o}), R = V(5÷{:o}) КОНЕЦ МАССИВА
         ВХОДНЫЕ ПЕРЕМЕННЫЕ СИГНАЛ ЗАПУСКА АЛГОРИТМА S, W(0÷777), V(0÷777) КОНЕЦ МАССИВА
         АЛГОРИТМ {source} → R; СТОП КОНЕЦ МАССИВА
         ВЫХОДНЫЕ ПЕРЕМЕННЫЕ R КОНЕЦ МАССИВА",
        second + width - 1,
        result + 4,
    ));
    let (output, ..) = simulated(&model, &events(&model, &format!("A = {a:b}; B = {b:b}")));
    u128::from_str_radix(output.trim_start_matches("R = ").trim_end(), 2).unwrap()
}

const SAMPLE: &str = include_str!("../../../fixtures/examples/multiplier.phi");

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn functions_agree_with_whole_numbers(width in 1..128_u32, a: u128, b: u128, count in 0..128_u32) {
        let mask = (1 << width) - 1;
        let (a, b) = (a & mask, b & mask);
        let gives = |source: &str, result| computed(source, width, [a, b], result);
        assert_eq!(gives("СЛОЖЕНИЕ [A, B]", width), (a + b) & mask);
        assert_eq!(gives("СЛОЖЕНИЕ [A, B, 1]", width), a ^ b);
        assert_eq!(gives("ВЫЧИТАНИЕ [A, B]", width), a.wrapping_sub(b) & mask);
        assert_eq!(gives("ПЕРЕНОС [A, B]", 1), (a + b) >> width);
        assert_eq!(gives(&format!("СДВИГ ВЛЕВО [A, {count:o}]"), width), (a << count) & mask);
        assert_eq!(gives(&format!("СДВИГ ВПРАВО [A, {count:o}]"), width), a >> count);
        assert_eq!(gives("СРАВНЕНИЕ [A, B]", 3), if a < b { 4 } else if a == b { 2 } else { 1 });
        assert_eq!(gives("АНАЛИЗ НА 0 [A]", 2), if a == 0 { 2 } else { 1 });
        assert_eq!(gives("СЦЕПЛЕНИЕ [A, B(0)]", width + 1), a << 1 | b >> (width - 1));
        assert_eq!(gives("НЕ A", width), !a & mask);
        assert_eq!(gives("A ⊗ B", width), a & b);
        assert_eq!(gives("A ⊙ B", width), a | b);
    }
}

/// Every line of up to four of these pieces, below the heading of a table and without one.
#[test]
fn a_stimulus_line_is_read_or_refused_in_its_place() {
    const PIECES: [&str; 12] = ["", "t ", "X ", "1 ", "@", "=", ":", ",", "→", "НА ", "[", "\""];
    let model = read_text(
        "ВХОДНЫЕ ПЕРЕМЕННЫЕ СИГНАЛ ЗАПУСКА АЛГОРИТМА X КОНЕЦ МАССИВА АЛГОРИТМ СТОП КОНЕЦ МАССИВА",
    );
    let mut changes = 0;
    for number in 0..2 * PIECES.len().pow(4) {
        let piece = |place| PIECES[number / 2 / PIECES.len().pow(place) % PIECES.len()];
        let text = ["", "t, X\n"][number % 2].to_owned() + &(0..4).map(piece).collect::<String>();
        let span = Sources::default().add("stimulus", text.as_str()).span;
        match Stimulus::new(&model).text(&text, span) {
            Ok(events) => {
                assert!(events.is_empty() || text.contains('X') && text.contains('1'), "{text}");
                changes += events.len();
            }
            Err(errors) => assert!(errors.iter().all(|it| span.to(it.span) == span), "{text}"),
        }
    }
    assert!(changes > 10, "{changes}");
}

/// Cuts a stretch out of a valid text, in every place. What still reads must survive `fmt`.
#[test]
fn damaged_texts_are_refused_or_kept() {
    let places: Vec<_> = SAMPLE.char_indices().map(|(at, _)| at).collect();
    let (mut refused, mut kept) = (0, 0);
    for (index, &start) in places.iter().enumerate() {
        let end = places.get(index + 1 + index % 13).copied().unwrap_or(SAMPLE.len());
        let text = [&SAMPLE[..start], &SAMPLE[end..]].concat();
        let mut sources = Sources::default();
        let span = sources.add("test.phi", text.as_str()).span;
        match read(&[(&text, span)], &mut sources, &mut NoFiles) {
            Err(errors) => {
                assert!(
                    !errors.is_empty() && errors.iter().all(|it| it.span != Span::NONE),
                    "{text}"
                );
                refused += 1;
            }
            Ok(description) => {
                let formatted = format(&text, span, Some(Spelling::Ascii)).unwrap();
                assert_eq!(format(&formatted, span, None).unwrap(), formatted);
                let captions = |model: &Model| {
                    let states = model.algorithms.iter().flat_map(|it| &it.states);
                    states.map(|state| state.caption.clone()).collect::<Vec<_>>()
                };
                assert_eq!(captions(&read_text(&formatted)), captions(&description.model));
                kept += 1;
            }
        }
    }
    assert!(refused > 100 && kept > 100, "{refused} refused, {kept} kept");
}

#[test]
fn waveforms_read_back() {
    let model = read_text(
        "ВХОДНЫЕ ПЕРЕМЕННЫЕ СИГНАЛ ЗАПУСКА АЛГОРИТМА S КОНЕЦ МАССИВА
         АЛГОРИТМ 2 → THE BUS(0÷1); 1 → THE BUS(1); E: СТОП КОНЕЦ МАССИВА
         ВНЕШНИЕ МЕТКИ E КОНЕЦ МАССИВА",
    );
    let events = events(&model, "2: S = 0\n7: S = 1; НА E");
    let (mut input, mut output, mut waves) = (std::io::empty(), Vec::new(), Vec::new());
    let mut console = Console { input: &mut input, output: &mut output, trace: None, limit: None };
    simulate(&model, &mut events.into_iter().map(Ok), &mut console, Some(&mut waves));
    let mut parser = vcd::Parser::new(&waves[..]);
    let header = parser.parse_header().unwrap();
    let [start, bus] = ["S", "THE_BUS"].map(|name| header.find_var(&["phi", name]).unwrap().code);
    let (mut time, mut changes) = (0, Vec::new());
    for command in parser {
        match command.unwrap() {
            vcd::Command::Timestamp(next) => time = next,
            vcd::Command::ChangeScalar(code, bit) if code == start => {
                changes.push(format!("{time}:S={bit}"))
            }
            vcd::Command::ChangeVector(code, bits) if code == bus => {
                changes.push(format!("{time}:{bits}"))
            }
            _ => {}
        }
    }
    assert_eq!(changes.join(" "), "0:S=1 0:00 1:10 2:S=0 7:S=1 7:1x 8:S=0");
    let text = String::from_utf8(waves).unwrap();
    assert!(text.contains(" THE_BUS [0:1] $end") && text.ends_with("\n#9\n"), "{text}");
}

#[test]
fn a_condition_that_could_not_be_read_back_is_refused() {
    let algorithm = |number| {
        format!(
            "ВХОДНЫЕ ПЕРЕМЕННЫЕ СИГНАЛ ЗАПУСКА АЛГОРИТМА S{number} КОНЕЦ МАССИВА\n\
             АЛГОРИТМ СТОП КОНЕЦ МАССИВА\n"
        )
    };
    let text: String = (0..=limits::OPERATIONS / 2).map(algorithm).collect();
    let lowered = limits::on_deep_stack(|| lower(&read_text(&text), &[], false).err()).unwrap();
    assert_eq!(lowered.unwrap()[0].message, "the Address language cannot hold this");
}
