//! How to read what a machine printed and what it left in memory.

/// How one machine's words stand for numbers.
pub trait Words {
    fn whole(&self, word: u64) -> i64;
    /// Exactly.
    fn real(&self, word: u64) -> f64;
    /// The word in the cell at a location, if there is such a cell.
    fn cell(&self, location: usize) -> Option<u64>;
}

/// The key to the output of one image. It decodes, and never computes for the program.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Legend {}

/// A fault in the text of a legend.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Malformed {
    /// Which of the lines given, from 0.
    pub line: usize,
    pub message: String,
}

/// Decodes printed words as they come.
#[derive(Debug)]
pub struct Tape<'a> {
    legend: &'a Legend,
}

impl Legend {
    /// Plain lines for the comments of an image. They hold no control characters.
    pub fn lines(&self) -> Vec<String> {
        todo!()
    }

    /// Reads back what [`Self::lines`] gave, and no other lines.
    pub fn parse<'a>(_lines: impl IntoIterator<Item = &'a str>) -> Result<Self, Malformed> {
        todo!()
    }

    pub fn tape(&self) -> Tape<'_> {
        Tape { legend: self }
    }
}

impl Tape<'_> {
    /// The text, perhaps none yet, for the next printed word. An error is a message.
    pub fn print(&mut self, _word: u64, _words: &dyn Words) -> Result<String, String> {
        todo!()
    }

    /// The text that ends a run that halted well: the result rows, each with its line end.
    pub fn results(self, _words: &dyn Words) -> Result<String, String> {
        todo!()
    }
}
