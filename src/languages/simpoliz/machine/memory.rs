//! The words of the program and of its variables.

use rustc_hash::FxHashMap;

use super::super::alphabet::CODES_IN_CELL;
use super::super::object::Object;
use super::super::profile::Profile;
use super::super::real;
use super::super::word::{Address, Word};
use super::Fault;

pub struct Memory<'a> {
    object: &'a Object,
    pub words: Vec<Word>,
    /// Each string that has been read, as it was typed, and the cells that it fills.
    strings: FxHashMap<Address, (String, usize)>,
}

impl<'a> Memory<'a> {
    pub fn load(object: &'a Object) -> Self {
        let mut words = object.code();
        words.resize(object.layout.data().index(), Word::End);
        words.resize(object.layout.words, Word::ZERO);
        Self { object, words, strings: FxHashMap::default() }
    }

    #[inline(always)]
    pub fn offset(&self, address: Address, cells: i64) -> Result<Address, Fault> {
        self.object.layout.offset(address, cells).ok_or_else(outside)
    }

    #[inline(always)]
    pub fn load_word(&self, address: Address) -> Result<Word, Fault> {
        match self.words.get(address.index()) {
            None | Some(Word::End) => Err(outside()),
            Some(Word::Text(_)) => Err(self.string_as_value(address)),
            Some(&word) => Ok(word),
        }
    }

    /// The value or the operation at the end of a chain of references.
    #[inline(always)]
    pub fn follow(&self, address: Address) -> Result<Word, Fault> {
        match self.load_word(address)? {
            Word::Reference(further) => self.follow_chain(further),
            word => Ok(word),
        }
    }

    /// Brent's way to find a cycle: it costs no more than a few rounds, however large the memory.
    #[cold]
    fn follow_chain(&self, mut address: Address) -> Result<Word, Fault> {
        let (mut marked, mut links) = (address, 1usize);
        loop {
            address = match self.load_word(address)? {
                Word::Reference(further) => further,
                word => return Ok(word),
            };
            if address == marked {
                let name = self.object.show_address(address);
                return Err(Fault::new(format!(
                    "a reference cycle: `{name}` leads back to itself"
                )));
            }
            links += 1;
            if links.is_power_of_two() {
                marked = address;
            }
        }
    }

    #[inline(always)]
    pub fn store(&mut self, address: Address, mut word: Word) -> Result<(), Fault> {
        if let Word::Real(long) = word
            && self.object.is_short(address)
        {
            word = Word::Real(real::round(long, real::SHORT).unwrap_or(long));
        }
        match self.words.get_mut(address.index()) {
            None | Some(Word::End) => return Err(outside()),
            Some(cell) => *cell = word,
        }
        Ok(())
    }

    /// The cells from an address to the end of its variable.
    pub fn room(&self, address: Address) -> Result<usize, Fault> {
        let owner = self.object.owner(address);
        owner.map(|(name, element)| name.cells() - element).ok_or_else(outside)
    }

    pub fn store_string(&mut self, at: Address, text: String, codes: usize) -> Result<(), Fault> {
        let (cells, name) = (codes.div_ceil(CODES_IN_CELL), self.object.show_address(at));
        let room = self.room(at)?;
        if cells > room || self.object.is_short(at) || at < self.object.layout.data() {
            let needed = if cells == 1 { "REAL".to_owned() } else { format!("ARRAY {cells} REAL") };
            return Err(Fault::with_help(
                format!("the string does not fit in `{name}`"),
                format!("with its shifts and its stop it has {codes} codes, and needs `{needed}`"),
            ));
        }
        self.words[at.index()..][..cells].fill(Word::Text(at));
        self.strings.insert(at, (text, cells));
        Ok(())
    }

    pub fn string(&self, address: Address) -> Result<&str, Fault> {
        let first = *self.words.get(address.index()).ok_or_else(outside)?;
        let is_whole = |cells| {
            self.words[address.index()..][..cells].iter().all(|&word| word == Word::Text(address))
        };
        match self.strings.get(&address) {
            Some((text, cells)) if is_whole(*cells) => Ok(text),
            _ if first.is_zero() && self.object.profile == Profile::Wide => Ok(""),
            _ => Err(Fault::with_help(
                format!("`{}` holds no string", self.object.show_address(address)),
                "read one with `S READ`; on a tape, `;` alone is the empty string",
            )),
        }
    }

    #[cold]
    fn string_as_value(&self, address: Address) -> Fault {
        let name = self.object.show_address(address);
        Fault::with_help(
            format!("`{name}` holds a string, which cannot go on the stack"),
            format!("an operation takes its address, `){name}(`"),
        )
    }
}

#[cold]
fn outside() -> Fault {
    Fault::new("the address is outside the program and its variables")
}
