//! What the autocoder makes: the syllables, and the table of identifiers.

use super::alphabet;
use super::profile::Profile;
use super::source::{self, Declaration, Kind};
use super::syllable::{Coding, Syllable};
use super::word::{Address, Layout, Word};
use crate::base::diagnostics::Span;

pub struct Object {
    pub profile: Profile,
    pub layout: Layout,
    pub syllables: Vec<Syllable>,
    /// Of each syllable, and then of `END`.
    pub spans: Vec<Span>,
    /// In the order of their addresses.
    pub names: Vec<Name>,
}

#[derive(Clone)]
pub struct Name {
    pub spelling: String,
    pub address: Address,
    /// A label has none.
    pub declaration: Option<Declaration>,
    pub span: Span,
}

impl Name {
    pub fn cells(&self) -> usize {
        self.declaration.map_or(1, Declaration::cells)
    }
}

impl Object {
    pub fn coding(&self) -> Coding {
        Coding { profile: self.profile, layout: self.layout }
    }

    /// The syllables, decoded.
    pub fn code(&self) -> Vec<Word> {
        let decode = |&syllable| self.coding().decode(syllable).expect("checked when it was made");
        self.syllables.iter().map(decode).collect()
    }

    pub fn find(&self, spelling: &str) -> Option<&Name> {
        let spelling: String = spelling.to_uppercase().chars().map(alphabet::plain).collect();
        let key = source::key(&spelling, self.profile);
        self.names.iter().find(|name| source::keys(&name.spelling, self.profile).eq(key.chars()))
    }

    /// The labels of a syllable, or the variable that starts at an address.
    pub fn names_at(&self, address: Address) -> &[Name] {
        let start = self.names.partition_point(|name| name.address < address);
        &self.names[start..self.names.partition_point(|name| name.address <= address)]
    }

    /// The name whose cells hold a word, and the word's place among them.
    pub fn owner(&self, address: Address) -> Option<(&Name, usize)> {
        let after = self.names.partition_point(|name| name.address <= address);
        let name = &self.names[after.checked_sub(1)?];
        let element = address.index() - name.address.index();
        (element < name.cells()).then_some((name, element))
    }

    /// Whether a real that is stored there loses most of its mantissa.
    pub fn is_short(&self, address: Address) -> bool {
        let is_real = |name: &Name| name.declaration.is_some_and(|it| it.kind == Kind::Real);
        self.profile == Profile::Historical && !self.owner(address).is_some_and(|it| is_real(it.0))
    }

    pub fn show_address(&self, address: Address) -> String {
        match self.owner(address) {
            Some((name, 0)) => name.spelling.clone(),
            Some((name, element)) => format!("{}+{element}", name.spelling),
            None if address.index() < self.syllables.len() => format!("#{}", address.0 + 1),
            None => "?".to_owned(),
        }
    }

    /// As a source spells it. A real has a point, and the digits that are its own.
    pub fn show(&self, word: Word) -> String {
        match word {
            Word::Integer(integer) => integer.to_string(),
            Word::Real(real) if self.profile == Profile::Historical => {
                format!("{:?}", format!("{real:.5e}").parse().unwrap_or(real))
            }
            Word::Real(real) => format!("{real:?}"),
            Word::Boolean(boolean) => source::Keyword::Boolean(boolean).name().to_owned(),
            Word::Address(address) => format!("){}(", self.show_address(address)),
            Word::Reference(address) => self.show_address(address),
            Word::Operation(operation) => operation.name().to_owned(),
            Word::Text(_) => "a string".to_owned(),
            Word::End => "END".to_owned(),
        }
    }
}
