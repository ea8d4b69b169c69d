use encoding_rs::{IBM866, KOI8_R, KOI8_U, WINDOWS_1251};
use proptest::prelude::*;

use super::table::{Cell, Table, Wanted};
use super::{Content, decode, normalise};
use crate::base::diagnostics::Span;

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
    numbers_for(text, Wanted::default())
}

fn numbers_for(text: &str, wanted: Wanted) -> Result<String, String> {
    let table = Table::read(text, Span::NONE, wanted).map_err(|error| error.message)?;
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
        "Trial 3; spring\nname,p,q\nA,1.5,-2\nB,3000,4",
        "Trial; 3\np,q\n1.5,-2\n3000,4",
        "p,q,note\n1.5,-2,\"two\n3; 4\nlines\"\n3000,4,ok; checked",
        "name;p;q\n\"A,\n1,2\";1,5;-2\nB;3000;4",
        "p,q,note\n1.5,-2,NA\n3000,4,checked",
        "Prices, spring\n1.5,-2\n3000,4",
        "name,p,q\nA,1.5,-2\nB,3000,4\nTotal,3001.5,2",
        "p,q\n,kg\n１．５,-2\n3000,4",
        "room,p,q\n12a,1.5,-2\nhall,3000,4\nall,3001.5,2",
        // pandas.
        ",p,q\n0,1.5,-2\n1,3000,4",
        "Trial 3; in May; dry\n;p;q\n0;1,5;-2\n1;3000;4",
        ",0,1\n0,1.5,-2\n1,3000,4",
        ",,p,q\n1963,1,1.5,-2\n1963,2,3000,4",
        ",Unnamed: 0,p,q\n0,7,1.5,-2\n1,9,3000,4",
        // R.
        "\"\",\"p\",\"q\"\n\"1\",1.5,-2\n\"2\",3000,4",
        "\"\";\"p\";\"q\"\n\"1\";1,5;-2\n\"2\";3000;4",
        "\"p\" \"q\"\n\"4\" 1.5 -2\n\"7\" 3000 4",
        "\"p\" \"q\"\n1.5 -2\n3000 4",
        "\"p\"\t\"q\"\n1\t1.5\t-2\n2\t3000\t4",
    ];
    for table in tables {
        assert_eq!(numbers(table).as_deref(), Ok("1.5 -2 / 3000 4"), "{table}");
    }
}

#[test]
fn dates_and_times_are_not_data() {
    let dates = "2024-03-01|01.03.2024|3/31/24|2024/3/1|2024-03|03/2024|1 Mar 2024|01-мар-24|2024Q1|\
                 9:30|2024-03-01 09:30:00.5+02:00|2024-03-01T09:30Z|3/1/2024 9:30 AM";
    for date in dates.split('|') {
        for table in ["d,p,q\nD,1,2\nD,3,4", "D;1;2\nD;3;4", "p\td\tq\n1\tD\t2\n3\tD\t4"] {
            assert_eq!(numbers(&table.replace('D', date)).as_deref(), Ok("1 2 / 3 4"), "{date}");
        }
    }
    for garbled in ["1/2", "1.2.3", "1-2", "1:2"] {
        assert!(numbers(&format!("{garbled};1\n{garbled};2")).is_err(), "{garbled}");
    }
}

#[test]
fn the_header_row_outranks_the_size() {
    for (top, count, expected) in [
        ("day,count\n", 2, Some("1 5 / 2 7")),
        ("mass\n", 4, Some("1.5 / 2.7")),
        ("", 2, Some("1.5 / 2.7")),
        ("", 4, Some("1 5 / 2 7")),
        ("Matrix A\n\n", 4, Some("1 5 / 2 7")),
        ("Trial 3; spring\n", 4, Some("1 5 / 2 7")),
        ("Matrix A\n", 4, None),
        ("Matrix\n", 4, None),
        ("Mass, kg\n", 2, None),
    ] {
        let wanted = Wanted { count: Some(count), ..Wanted::default() };
        assert_eq!(
            numbers_for(&format!("{top}1,5\n2,7"), wanted).ok().as_deref(),
            expected,
            "{top}"
        );
    }
}

#[test]
fn columns_are_picked_by_their_headings() {
    for (table, list, expected) in [
        ("id,p,who,q\n7,1,A,2\n8,3,B,4", "q, P", Ok("2 1 / 4 3")),
        ("\"p\" \"q\"\n\"1\" 5 6\n\"2\" 7 8", "p", Ok("5 / 7")),
        ("t;\"Mass,\nkg\"\ns;kg\n1;2,5", "\"mass, kg\"", Ok("2.5")),
        ("town,1962,1963\nA,1,2\nB,3,4", "1963", Ok("2 / 4")),
        ("p,P\n1,2", "P", Ok("2")),
        ("p,p\n1,2", "p", Err("the table has more than one column `p`")),
        ("p,q\n1,2\n3\n5,6", "q", Err("row 3, column 1 starts a row that is too short")),
        ("1;2\n3;4", "2", Err("the table has no header row")),
    ] {
        let wanted = Wanted { columns: Some((list, Span::NONE)), ..Wanted::default() };
        assert_eq!(numbers_for(table, wanted).as_deref().map_err(String::as_str), expected);
    }
}

#[test]
fn no_missing_value_shifts_the_rest() {
    for table in [
        "p\n1\n\"\"\n3",
        "p\n\"\"\n2\n3",
        "\"\"\n2\n3",
        "p,q\n1,2\n\"\",\"\"\n5,6",
        "name,p\nA,\nB,2\nC,3",
        "A;1\nB;\nC;3\nD;4",
        "2024-03-01,\n2024-03-02,2",
        ",p\n0,\n1,2",
    ] {
        assert!(numbers(table).is_err_and(|error| error.ends_with("is empty")), "{table}");
    }
}

#[test]
fn doubtful_tables_are_refused() {
    for table in [
        "1,5\n2,5",
        "1.234;5",
        "1,234\t5",
        "1O\n2",
        "p\nabout 1.5\n2",
        "NaN\n2",
        "1 2 3",
        "1\nsum",
        "1;x",
        "a;1\nb;",
        "x",
        "",
        "p;q\n4;1;2\n7;3;4",
        "Squares\n1;1\n2;4",
        ",1962,1963\nA,1,2\nB,3,4",
        "p,q\n1,5,2,5",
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
        if let Ok(table) = Table::read(&text, Span::NONE, Wanted::default()) {
            prop_assert!(table.rows.iter().all(|row| row.iter().any(|cell| cell.number.is_some())));
        }
        let wanted = Wanted { count: Some(2), is_exact: false, columns: Some(("я", Span::NONE)) };
        if let Ok(table) = Table::read(&text, Span::NONE, wanted) {
            prop_assert!(!table.rows.is_empty() && table.rows.iter().all(|row| row.len() == 1));
        }
    }
}
