use encoding_rs::{IBM866, KOI8_R, KOI8_U, WINDOWS_1251};
use proptest::prelude::*;

use super::table::{Cell, Table};
use super::{Content, decode, normalise};
use crate::diagnostics::Span;

fn program(bytes: &[u8]) -> Option<String> {
    decode(bytes, None, Content::Program).ok()
}

#[test]
fn a_keyword_or_a_word_tells_the_code_page() {
    let texts = [
        "Пч 1",
        "Ц{(3) => i}\nprint 'i",
        "П f {} !\nf ... Ret",
        "f ... 1 => a; Я",
        "З{a -> b}\nprint a",
        "'сумма = 1\nresult сумма",
        "[Площадь круга]\n'р = 2\nprint 'р",
        "[ПЛОЩАДЬ КРУГА ПО ЕГО РАДИУСУ]\n'р = 2",
        "'a\u{a0}=\u{a0}1\nprint\u{a0}'a",
        "[Найбільший спільний дільник]\n'ї = 1",
        "M … print ’a – 1",
    ];
    for text in texts {
        for encoding in [WINDOWS_1251, KOI8_R, KOI8_U, IBM866] {
            let (bytes, _, lost_letters) = encoding.encode(text);
            if !lost_letters {
                assert_eq!(program(&bytes).as_deref(), Some(text), "{}", encoding.name());
            }
        }
    }
}

#[test]
fn utf16_needs_no_mark() {
    for text in ["Пч 1 ⇒ α\n", "!", "Я"] {
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            for mark in ["", "\u{feff}"] {
                let units = mark.encode_utf16().chain(text.encode_utf16());
                assert_eq!(program(&units.flat_map(unit).collect::<Vec<_>>()).unwrap(), text);
            }
        }
    }
}

#[test]
fn a_doubt_matters_only_outside_comments() {
    assert!(program(b"'\xe1 = 1").is_none());
    assert!(program(b"print 1 [\xe1]").is_some());
    assert!(decode(b"[\xe1]", None, Content::Input).is_err());
}

#[test]
fn line_ends_and_letters_are_normalised() {
    let text = "\u{feff}a\r\nb\rc\u{85}d\u{2028}e\u{2029}f\u{c}и\u{306} =\u{338}\r\n\u{1a}";
    assert_eq!(normalise(text), "a\nb\nc\nd\ne\nf\nй ≠\n");
}

fn numbers(text: &str) -> Result<String, String> {
    let table = Table::read(text, Span::NONE, None).map_err(|error| error.message)?;
    let row = |row: &Vec<Cell>| {
        let cells = row.iter().filter_map(|cell| Some(cell.number?.to_string()));
        cells.collect::<Vec<_>>().join(" ")
    };
    Ok(table.rows.iter().map(row).collect::<Vec<_>>().join(" / "))
}

#[test]
fn every_dialect_gives_the_same_numbers() {
    let tables = [
        "1.5,-2\n3000,4",
        "1,5;-2\n3000;4\n",
        "1,5\t−2\n3 000\t4",
        "Prices; 2nd quarter, 1963\n\nx,y\n1.5, -2\n,\n\"3,000\",4\n\n",
        "\"a\nb\";\"c\"\n\"1,5\";\"-2\"\n3.000;+4",
        "# Saved: 1963-05-01\n1.5,-2\n3000,4",
        "name;x;y;note\ncoal;1,5;-2;checked\nsteel;3000;4;checked",
        "sep=|\n1.5|-2|\n3e3|4|",
        ";x;y\n;1,5;-2\n;3\u{a0}000;4",
    ];
    for table in tables {
        assert_eq!(numbers(table).as_deref(), Ok("1.5 -2 / 3000 4"), "{table}");
    }
}

#[test]
fn doubtful_tables_are_refused() {
    for table in [
        "1,5\n2,5", "1.234;5", "1,234\t5", "1O\n2", "NaN\n2", "1 2 3", "1\nsum", "1;x", "a;1\nb;",
        "x", "",
    ] {
        assert!(numbers(table).is_err(), "{table}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1963),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes_give_plain_lines_or_an_error(bytes: Vec<u8>) {
        prop_assert!(program(&bytes).is_none_or(|text| !text.contains(['\r', '\0'])));
    }

    #[test]
    fn a_table_never_has_a_row_without_numbers(text in "[-0-9e,;.\t\n\" я\u{a0}]{0,24}") {
        if let Ok(table) = Table::read(&text, Span::NONE, None) {
            prop_assert!(table.rows.iter().all(|row| row.iter().any(|cell| cell.number.is_some())));
        }
    }
}
