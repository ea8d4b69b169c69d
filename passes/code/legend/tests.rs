use proptest::prelude::*;

use super::text::Malformed;
use super::{Legend, Words};
use crate::targets::samples::seeded;

/// Images with this legend exist, so it must read the same for good.
const VERSION_1: &str = "\
version 1
mantissa 28
print 0 whole-or-symbol line
print 1 whole character
symbols 900..2100
symbol 1000 Back step
symbol 2000 ∅
result real (0..1,3) 'a_{1,1}
growing whole 0 50 2 's";

/// Reals are in quarters.
struct Memory(&'static [u64]);

impl Words for Memory {
    fn whole(&self, word: u64) -> i64 {
        word as i64
    }

    fn real(&self, word: u64) -> f64 {
        word as f64 / 4.0
    }

    fn fraction(&self, word: u64) -> f64 {
        self.real(word)
    }

    fn cell(&self, location: usize) -> Option<u64> {
        self.0.get(location).copied()
    }
}

fn decode(legend: &Legend, printed: &[u64], memory: &Memory) -> Result<String, String> {
    let mut tape = legend.tape();
    let text: Result<String, _> = printed.iter().map(|&word| tape.print(word, memory)).collect();
    Ok(text? + &tape.results(memory)?)
}

#[test]
fn version_1_reads_back_and_decodes() {
    let legend = Legend::parse(VERSION_1.lines()).unwrap();
    assert_eq!(legend.lines().join("\n"), VERSION_1);
    let printed = [0, 7, 0, 997, 1, 0x3b1, 0, 2000];
    assert_eq!(
        decode(&legend, &printed, &Memory(&[1, 8, 51, 10])).unwrap(),
        "7\nBack step-3\nα∅\n'a_{1,1} = 0.25, 2, 2.5\n's = 1, 8\n"
    );
}

#[test]
fn output_that_the_legend_does_not_explain_is_an_error() {
    let legend = Legend::parse(VERSION_1.lines()).unwrap();
    let error = |printed: &[u64]| decode(&legend, printed, &Memory(&[0])).unwrap_err();
    assert!(error(&[2]).contains("printed code 2"));
    assert!(error(&[1, 0xd800]).contains("not the number of a character"));
    assert!(error(&[]).contains("cell 1"));
}

#[test]
fn damage_is_reported_with_its_line() {
    let damaged = |old, new| {
        let Malformed { line, message } =
            Legend::parse(VERSION_1.replace(old, new).lines()).unwrap_err();
        format!("{line}: {message}")
    };
    assert_eq!(
        damaged("version 1", "version 2"),
        "0: the legend has version 2; this adres reads 1"
    );
    assert_eq!(damaged("print 1", "print 5"), "3: the next `print` has the code 1");
    assert_eq!(damaged("(0..1,3)", "0"), "7: expected cells in brackets, found `0`");
    assert_eq!(damaged(" 's", ""), "8: expected a name");
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn no_damage_makes_it_panic(field in 0usize..31, new in "-?[0-9]{0,20}|\\([0-9.,]*\\)|\\PC{0,4}") {
        let mut fields: Vec<_> = VERSION_1.split_inclusive([' ', '\n']).map(String::from).collect();
        let field = &mut fields[field];
        *field = field.replace(field.trim_end(), &new);
        if let Ok(legend) = Legend::parse(fields.concat().lines()) {
            let _ = decode(&legend, &[0, 1000, 1, 65], &Memory(&[1, 8, u64::MAX, 10]));
            prop_assert_eq!(Legend::parse(legend.lines().iter().map(String::as_str)), Ok(legend));
        }
    }
}
