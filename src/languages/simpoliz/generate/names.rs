//! Identifiers that recall the names of the source.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::languages::simpoliz::profile::Profile;
use crate::languages::simpoliz::source::keywords;

/// Wide names may be longer, but gain nothing by it.
const LONGEST: usize = 8;

/// A Greek letter is a name by itself, and so is spelled out.
const GREEK: &str = "ALFA BETA GAMMA DELTA EPS ZETA ETA THETA IOTA KAPPA LAMBDA MU NU XI OMICRON \
                     PI RHO SIGMA SIGMA TAU UPSILON PHI CHI PSI OMEGA";
const CYRILLIC: &str = "A B V G D E ZH Z I J K L M N O P R S T U F H C CH SH SC . Y . E JU JA";

pub struct Identifiers {
    length: usize,
    /// With O for 0, since they are one character.
    taken: BTreeSet<String>,
    /// The last number that was added to each stem.
    counts: FxHashMap<String, usize>,
}

impl Identifiers {
    pub fn new<'a>(profile: Profile, reserved: impl Iterator<Item = &'a str>) -> Self {
        let length = profile.name_length().min(LONGEST);
        let mut this = Self { length, taken: BTreeSet::new(), counts: FxHashMap::default() };
        for word in keywords().chain(reserved) {
            this.take(word);
        }
        this
    }

    /// Keeps the digits at the end of a name, and adds a number where two names would be alike.
    pub fn fresh(&mut self, name: &str) -> String {
        let latin = in_latin(name);
        let stem = latin.trim_end_matches(|sign: char| sign.is_ascii_digit());
        let mut suffix = latin[stem.len()..].to_owned();
        suffix.drain(..suffix.len().saturating_sub(self.length - 1));
        let mut stem = stem.to_owned();
        loop {
            stem.truncate(self.length.saturating_sub(suffix.len()).max(1));
            let identifier = format!("{stem}{suffix}");
            // A name that overflows its length may repeat, and the autocoder then says so.
            if self.take(&identifier) || identifier.len() > self.length {
                return identifier;
            }
            let count = self.counts.entry(stem.clone()).or_insert(1);
            *count += 1;
            suffix = count.to_string();
        }
    }

    fn take(&mut self, identifier: &str) -> bool {
        self.taken.insert(identifier.replace('0', "O").chars().take(self.length).collect())
    }
}

/// Capitals and digits, which start with a letter and cannot be taken for a number or a declaration.
fn in_latin(name: &str) -> String {
    let mut latin = String::new();
    for sign in name.chars().flat_map(char::to_lowercase) {
        let spelled = |table: &'static str, first: char| {
            table.split(' ').nth(sign as usize - first as usize).unwrap_or_default()
        };
        match sign {
            'α'..='ω' => latin += spelled(GREEK, 'α'),
            'а'..='я' => latin += spelled(CYRILLIC, 'а').trim_matches('.'),
            'і' | 'ї' => latin.push('I'),
            'є' | 'ё' => latin.push('E'),
            _ if sign.is_ascii_alphanumeric() => latin.push(sign.to_ascii_uppercase()),
            _ => {}
        }
    }
    for word in ["ARRAY", "REAL", "INTEGER", "BOOLEAN"] {
        while let Some(start) = latin.find(word) {
            latin.remove(start + 2);
        }
    }
    if !latin.starts_with(|sign: char| sign.is_ascii_alphabetic() && sign != 'O') {
        latin.insert(0, 'N');
    }
    latin
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(profile: Profile, names: &[&str]) -> String {
        let mut identifiers = Identifiers::new(profile, ["QUOT"].into_iter());
        names.iter().map(|name| identifiers.fresh(name)).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn names_stay_recognisable_and_apart() {
        let names = ["α", "δ1", "Прямой ход", "test10", "test1o", "a", "A", "sin", "quota", "o"];
        assert_eq!(
            chosen(Profile::Historical, &names),
            "ALFA DEL1 PRJA TE10 TEST A A2 SIN2 QUO2 NO"
        );
        assert_eq!(chosen(Profile::Wide, &["areal", "x0", "xo", "1∘b"]), "AREL X0 XO2 N1B");
    }
}
