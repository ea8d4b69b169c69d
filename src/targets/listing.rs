//! An image for people to read. It is also assembly, so that it can be changed and run.

use std::fmt::{self, Write};

use super::emulator::Address;
use super::encode::Generator;
use super::image::{Contents, Notes, Region, write_note};

/// One word of a listing.
pub struct Row<'a> {
    pub address: Address,
    /// In octal.
    pub word: String,
    pub mnemonic: String,
    pub region: Option<&'a Region>,
    /// The file's name, and the number and the text of the line.
    pub source: Option<(&'a str, usize, &'a str)>,
    /// What a stop at this word means.
    pub failure: Option<&'a str>,
}

pub fn rows<M: Generator>(image: &Contents) -> Vec<Row<'_>> {
    let Notes { regions, source_map, failures, .. } = &image.notes;
    let digits = M::width(0).unwrap_or_default().div_ceil(3) as usize;
    let rows = image.words.iter().map(|(&address, &word)| {
        let region = regions.iter().find(|region| region.addresses.contains(&address));
        Row {
            address,
            word: format!("{word:0digits$o}"),
            mnemonic: match region {
                Some(region) if !region.is_code() => format!("word {word:o}"),
                _ => M::mnemonic(word),
            },
            region,
            source: source_map.line_of(address),
            failure: failures.get(&address).map(String::as_str),
        }
    });
    rows.collect()
}

pub fn write<M: Generator>(image: &Contents, name: &str, text: &mut String) -> fmt::Result {
    let Notes { regions, source_map, .. } = &image.notes;
    writeln!(text, "machine {name}")?;
    if !regions.is_empty() {
        writeln!(text, "\n# Addresses  Words  Holds")?;
    }
    for Region { addresses, holds } in regions {
        let (first, last) = (addresses.start(), addresses.end());
        writeln!(text, "# {first:04o}-{last:04o}  {:5}  {holds}", addresses.len())?;
    }

    let rows = rows::<M>(image);
    let width = rows.iter().map(|row| row.mnemonic.len()).max().unwrap_or_default();
    let (mut last_region, mut last_line) = (None, None);
    for Row { address, word, mnemonic, region, source: line, failure } in rows {
        if last_region.replace(region) != Some(region) {
            writeln!(text)?;
            region.iter().try_for_each(|region| writeln!(text, "# {}", region.holds))?;
        }
        let mut comment = match line {
            Some((_, number, _)) if last_line == line => format!("# {number}"),
            Some((_, number, source)) if source_map.files.len() == 1 => {
                format!("# {number}: {}", source.trim_start())
            }
            Some((file, number, source)) => format!("# {file}:{number}: {}", source.trim_start()),
            None => String::new(),
        };
        last_line = line;
        if let Some(failure) = failure {
            comment += &format!("{} [{failure}]", if line.is_none() { "#" } else { "" });
        }
        let row = format!("{address:04o}  {word}  {mnemonic:width$}  {comment}");
        writeln!(text, "{}", row.trim_end())?;
    }

    let needed = Notes {
        words: None,
        regions: Vec::new(),
        source_map: Default::default(),
        ..image.notes.clone()
    };
    writeln!(text)?;
    needed.lines().iter().try_for_each(|note| text.write_str(&write_note(note, '#', usize::MAX)))
}
