//! Reading and writing images, with the Ural's as the example.

use super::*;
use crate::base::diagnostics::Sources;
use crate::targets::{Image, Machine};

/// The image, or each error after the number of its line.
fn load(text: &str) -> Result<Image, Vec<String>> {
    let mut sources = Sources::default();
    let origin = sources.add("image", text).span;
    let show = |error: &Diagnostic| {
        format!("{}: {}", sources.locate(error.span).unwrap().line, error.message)
    };
    Machine::Ural.load(text, origin).map_err(|errors| errors.iter().map(show).collect())
}

#[test]
fn source_text_stays_text_and_is_found_again() {
    let mut sources = Sources::default();
    let text = "first\n\t'α ⇒ β [\r0001 22 0000\u{2028}\u{85}\x1b]\n";
    let file = sources.add("odd\n0002 22 0000", text).span;
    let arrow = text.find('⇒').unwrap();
    let mut contents = Contents { words: [(0, 0o370000)].into(), ..Contents::default() };
    contents.notes.source_map.record(0, file.part(arrow..arrow + "⇒ β".len()), &sources);
    contents.notes.failures.insert(0, "no\n0003 22 0000".to_owned());

    let written = Image { machine: Machine::Ural, contents }.to_string();
    assert!(
        written.chars().all(|c| c == '\n' || c == ' ' || !(c.is_control() || c.is_whitespace()))
    );
    assert_eq!(written.lines().filter(|line| !line.starts_with('#')).count(), 1);

    let read = load(&written).unwrap();
    assert_eq!(read.to_string(), written);
    let span = read.contents.notes.source_map.restore(0, &mut sources).unwrap();
    let location = sources.locate(span).unwrap();
    assert_eq!((location.line, location.column, sources.text(span)), (2, 5, "⇒ β"));
}

#[test]
fn other_comments_and_spacing_are_passed_over() {
    let image = load("# from elsewhere\r\n\r\n  0011   -01 4200  # adres: start 7\r\n").unwrap();
    assert_eq!(
        image.contents,
        Contents { words: [(0o11, 0o414200)].into(), ..Contents::default() }
    );
}

#[test]
fn every_damaged_line_is_named() {
    let lines = [
        "0000 02 410",
        "0001 08 0000",
        "4000 02 0000",
        "0002 40 0000",
        "+003 02 0000",
        "# adres: start 4000",
        "# adres: set key 0",
        "# adres: code 0000-0001 1-2",
        "# adres: line 0 text",
        "# adres: colour red",
    ];
    let errors = load(&lines.join("\n")).unwrap_err();
    assert_eq!(errors.len(), lines.len());
    for (number, error) in (1..).zip(errors) {
        assert!(error.starts_with(&format!("{number}: damaged image: ")), "{error}");
    }
}

#[test]
fn missing_and_repeated_words_are_noticed() {
    let error = |text| load(text).unwrap_err().remove(0);
    assert_eq!(error(""), "1: damaged image: it has no words");
    assert_eq!(error("0007 37 0000\n0007 37 0000"), "2: damaged image: cell 0007 is given twice");
    assert_eq!(
        error("# adres: words 2\n0000 37 0000\n"),
        "2: damaged image: it should have 2 words, and has 1"
    );
}

#[test]
fn a_newer_format_is_the_only_error() {
    let errors = load("anything\n# adres: format 2\n# adres: novelty").unwrap_err();
    assert_eq!(errors, ["2: the image is in format 2, and we read format 1"]);
}
