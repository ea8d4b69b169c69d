//! Names as small numbers, so that nothing after the reader compares text.

use std::ops::Index;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_properties::UnicodeGeneralCategory;
use unicode_script::{Script, UnicodeScript};

use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::ids::Id;

/// An address, a label or a mere symbol: the language does not tell them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(pub(super) u32);

impl Id for Name {
    fn index(self) -> usize {
        self.0 as usize
    }
}

impl Name {
    /// A position in a table that has an entry for each of [`Names`].
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn device(self) -> Option<Device> {
        Device::ALL.get(self.index()).copied()
    }
}

/// A reserved name through which a program prints or reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    Write,
    Char,
    Read,
    ReadChar,
}

impl Device {
    const ALL: [Self; 4] = [Self::Write, Self::Char, Self::Read, Self::ReadChar];

    pub fn name(self) -> Name {
        Name(self as u32)
    }

    pub fn is_input(self) -> bool {
        matches!(self, Self::Read | Self::ReadChar)
    }

    pub(super) fn misused(self, span: Span) -> Diagnostic {
        let usage =
            if self.is_input() { format!("'{self:?}") } else { format!("… ⇒ {self:?}") };
        Diagnostic::error(span, format!("`{self:?}` is a device, not a cell"))
            .with_help(format!("its only use is `{usage}`"))
    }
}

/// The names of one program. Copies share one table until either changes it.
#[derive(Clone, Debug)]
pub struct Names(Arc<Table>);

#[derive(Clone, Debug, Default)]
struct Table {
    texts: Vec<Arc<str>>,
    known: FxHashMap<Arc<str>, Name>,
    /// The last number that [`Names::fresh`] put after each stem.
    counters: FxHashMap<String, u32>,
    invented: FxHashSet<Name>,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Self(Arc::default());
        for device in Device::ALL {
            names.intern(&format!("{device:?}"));
        }
        names
    }
}

impl Names {
    /// A jump to a name that starts so and labels no line is how a program reports an error.
    pub const ERROR_PREFIX: &str = "error_";

    /// Such a name for a message, of which only the words are left.
    pub fn error_name(message: &str) -> String {
        let words = message.split(|c| !Self::is_plain(c)).filter(|word| !word.is_empty());
        format!("{}{}", Self::ERROR_PREFIX, words.collect::<Vec<_>>().join("_"))
    }

    /// Whether a character is a letter or a digit that reads back as it is in any name.
    pub fn is_plain(character: char) -> bool {
        let is_known =
            matches!(character.script(), Script::Latin | Script::Cyrillic | Script::Greek);
        character.is_ascii_digit() || (is_known && character.is_letter_cased())
    }

    /// The message that such a name stands for.
    pub fn error_words(text: &str) -> Option<String> {
        Some(text.strip_prefix(Self::ERROR_PREFIX)?.replace(['_', '∘'], " "))
    }

    pub fn intern(&mut self, text: &str) -> Name {
        self.find(text).unwrap_or_else(|| {
            let table = self.table_mut();
            let name = Name(table.texts.len() as u32);
            let text: Arc<str> = text.into();
            table.texts.push(Arc::clone(&text));
            table.known.insert(text, name);
            name
        })
    }

    pub fn find(&self, text: &str) -> Option<Name> {
        self.0.known.get(text).copied()
    }

    /// A name that the program does not use yet: `stem` and a number.
    pub fn fresh(&mut self, stem: &str) -> Name {
        let Table { counters, known, .. } = self.table_mut();
        let counter = counters.entry(stem.to_owned()).or_default();
        let text = loop {
            *counter += 1;
            let text = format!("{stem}{counter}");
            if !known.contains_key(text.as_str()) {
                break text;
            }
        };
        self.invent(&text)
    }

    /// A [fresh](Self::fresh) name that recalls another.
    pub fn fresh_like(&mut self, name: Name) -> Name {
        let stem: String = self[name].chars().filter(|c| !matches!(c, ' ' | '∘' | '_')).collect();
        self.fresh(if stem.starts_with(char::is_alphabetic) { &stem } else { "label" })
    }

    /// `text` itself if the program does not use it yet, or else a [fresh](Self::fresh) name.
    pub fn preferably(&mut self, text: &str) -> Name {
        match self.find(text) {
            Some(_) => self.fresh(text),
            None => self.invent(text),
        }
    }

    fn table_mut(&mut self) -> &mut Table {
        Arc::make_mut(&mut self.0)
    }

    fn invent(&mut self, text: &str) -> Name {
        let name = self.intern(text);
        self.adopt(name);
        name
    }

    /// Counts a name that was read from text as one that a pass made.
    pub fn adopt(&mut self, name: Name) {
        self.table_mut().invented.insert(name);
    }

    /// Frees the text of a name that the program no longer mentions.
    pub fn release(&mut self, name: Name) {
        let table = self.table_mut();
        table.known.remove(&table.texts[name.index()]);
    }

    /// Whether a pass made the name, so that no data of the user's can mention it.
    pub fn is_invented(&self, name: Name) -> bool {
        self.0.invented.contains(&name)
    }

    /// Whether a name is a single word, unlike the labels `Back substitution` and `a∘b`.
    pub fn is_one_word(&self, name: Name) -> bool {
        !self[name].contains([' ', '∘'])
    }

    pub fn count(&self) -> usize {
        self.0.texts.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Name> + use<> {
        (0..self.0.texts.len() as u32).map(Name)
    }
}

impl Index<Name> for Names {
    type Output = str;

    fn index(&self, name: Name) -> &str {
        &self.0.texts[name.index()]
    }
}
