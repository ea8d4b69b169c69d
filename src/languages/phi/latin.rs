//! Names in ASCII, for the tools that read Verilog and waveforms.

use std::fmt::Write;

use unicode_normalization::char::decompose_compatible;

use crate::address::program;

/// Gives out identifiers in Latin capitals, and no two alike.
#[derive(Default)]
pub struct Identifiers(program::Names);

impl Identifiers {
    pub fn add(&mut self, name: &str) -> String {
        let text = ascii(name);
        let prefix = if text.starts_with(char::is_alphabetic) { "" } else { "N" };
        let name = self.0.preferably(&format!("{prefix}{text}"));
        self.0[name].to_owned()
    }
}

/// In Latin capitals and digits, with `_` between words. A letter of another script gives its code.
pub fn ascii(text: &str) -> String {
    let mut latin = String::new();
    let mut spell = |sign: char| match transliterated(sign) {
        Some(letters) => latin += letters,
        None if sign.is_ascii_alphanumeric() => latin.push(sign),
        None if sign.is_alphanumeric() => _ = write!(latin, "U{:04X}", u32::from(sign)),
        None => latin.push(' '),
    };
    for sign in text.to_uppercase().chars() {
        match transliterated(sign) {
            Some(_) => spell(sign),
            None => decompose_compatible(sign, &mut spell),
        }
    }
    latin.split_whitespace().collect::<Vec<_>>().join("_").to_ascii_uppercase()
}

fn transliterated(capital: char) -> Option<&'static str> {
    const FROM_A_TO_YA: [&str; 32] = [
        "A", "B", "V", "G", "D", "E", "ZH", "Z", "I", "Y", "K", "L", "M", "N", "O", "P", "R", "S",
        "T", "U", "F", "KH", "TS", "CH", "SH", "SHCH", "", "Y", "", "E", "YU", "YA",
    ];
    // The alphabet has a gap where the final sigma would be.
    const FROM_ALPHA_TO_OMEGA: [&str; 25] = [
        "A", "B", "G", "D", "E", "Z", "E", "TH", "I", "K", "L", "M", "N", "X", "O", "P", "R", "",
        "S", "T", "Y", "PH", "CH", "PS", "O",
    ];
    Some(match capital {
        'А'..='Я' => FROM_A_TO_YA[capital as usize - 'А' as usize],
        'Α'..='Ω' => FROM_ALPHA_TO_OMEGA[capital as usize - 'Α' as usize],
        'І' => "I",
        'Ї' => "YI",
        'Є' => "YE",
        'Ґ' => "G",
        // Accents and the Ukrainian apostrophe do not part a word.
        '\u{300}'..='\u{36f}' | 'ʼ' => "",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::Identifiers;

    #[test]
    fn no_letter_is_dropped_and_no_two_names_meet() {
        let names =
            "лічильник,ЇЖАК,ЄДНІСТЬ,ҐАНОК,ГАНОК,ПАМʼЯТЬ,ЁЖ Ў,Größe,φ₁,数,1.X,Ь,БІТ,БИТ,BIT1";
        let mut identifiers = Identifiers::default();
        let given: Vec<_> = names.split(',').map(|name| identifiers.add(name)).collect();
        assert_eq!(
            given.join(" "),
            "LICHILNIK YIZHAK YEDNIST GANOK GANOK1 PAMYAT EZH_U GROSSE PH1 U6570 N1_X N BIT BIT1 BIT11"
        );
    }
}
