//! Reads mnemonics: the routines of the runtime, users' programs, and listings.
//!
//! ```text
//! machine ural                 # only a whole program says so
//! constant half 200000000000   # a word, in octal
//! cell total                   # a cell to work in
//! routine average              # linked only if it, or a label in it, is used
//! again:  load total           # a label, a mnemonic and its operands
//!         jump again+2
//! 0040    word 17              # an address, and any word
//! ```
//!
//! Numbers are octal, as in every listing of these machines. Names are declared for all the text.

use rustc_hash::FxHashMap;

use super::emulator::{Address, Emulator, Word};
use super::encode::{self, Generator};
use super::image::{Contents, Notes, check_version, separate};
use super::numbers::Numbers;
use super::octal;
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::base::limits;
use crate::passes::code::lay_out::Object;
use crate::passes::code::typed::assembly::{Block, Statement, Symbol, Term};
use crate::targets::encode::Mnemonics;

type Names = FxHashMap<&'static str, Symbol>;

/// The routines of a text of our own.
pub fn assemble<M: Mnemonics + Numbers>(text: &'static str) -> Result<Vec<Block>, Diagnostic> {
    // A stop in a routine is blamed on its caller, so its words have no source.
    let mut lines = Line::all(text, Span::NONE);
    lines.iter_mut().for_each(|line| line.span = Span::NONE);
    let names = declarations::<M>(&lines)?;
    let mut routines: Vec<Block> = Vec::new();
    for line in &lines {
        if let ["routine", name] = line.words[..] {
            routines.push(Block { labels: vec![(Symbol::Routine(name), 0)], ..Block::default() });
        } else if !line.is_declaration() {
            let routine = routines.last_mut().ok_or_else(|| line.error("not in a routine"))?;
            line.append_to::<M>(routine, &names)?;
        }
    }
    Ok(routines)
}

/// The name in the line `machine NAME`, which a whole program starts with, and its place.
pub fn machine_of(text: &'static str, origin: Span) -> Result<(&'static str, Span), Diagnostic> {
    match Line::all(text, origin).first() {
        Some(Line { words, span, .. }) if words.len() == 2 && words[0] == "machine" => {
            Ok((words[1], *span))
        }
        first => {
            let span = first.map_or(origin.part(0..0), |line| line.span);
            let error = Diagnostic::error(span, "assembly starts by naming its machine");
            Err(error.with_help("add a first line such as `machine ural`"))
        }
    }
}

/// The image of a whole program, which lies at `origin` and has passed [`machine_of`].
pub fn program<M: Generator>(
    text: &'static str,
    origin: Span,
    sources: &Sources,
) -> Result<Contents, Vec<Diagnostic>> {
    let lines = &Line::all(text, origin)[1..];
    let names = declarations::<M>(lines)?;
    let lines: Vec<_> = lines.iter().filter(|line| !line.is_declaration()).collect();
    let start =
        lines.first().and_then(|line| line.address).map_or(M::ARCHITECTURE.origin, usize::from);
    let (mut code, mut gaps, mut errors) = (Block::default(), Vec::new(), Vec::new());
    for line in lines {
        let next = start + code.statements.len();
        let address = line.address.map_or(next, usize::from);
        if address < next || address >= M::CELLS {
            let what =
                if address < next { "addresses must rise" } else { "the machine has no such cell" };
            errors.push(line.error(what));
            break;
        }
        gaps.push(next..address);
        code.statements.resize(address - start, Statement::default());
        errors.extend(line.append_to::<M>(&mut code, &names).err());
    }
    let object = Object::place(code, start, &[], M::ARCHITECTURE);
    if errors.is_empty() && !(start + 1..=M::CELLS).contains(&object.end) {
        let what = if object.end > M::CELLS { "does not fit the machine" } else { "has no words" };
        errors.push(Diagnostic::error(origin.part(0..0), format!("the program {what}")));
    }
    if !errors.is_empty() {
        errors.truncate(limits::ERRORS);
        return Err(errors);
    }
    let machine = encode::load::<M>(&object, None);
    let given = (start..object.end).filter(|at| !gaps.iter().any(|gap| gap.contains(at)));
    let words = given.map(|at| (at as Address, machine.examine(at as Address))).collect();
    let own = encode::notes::<M>(&object, sources);
    let notes = match &separate(text, origin, '#').1[..] {
        [] => own,
        written => {
            check_version(written)?;
            Notes { source_map: own.source_map, ..Notes::read::<M>(written)? }
        }
    };
    Ok(Contents { words, notes, ..Contents::default() })
}

fn declarations<M: Numbers>(lines: &[Line]) -> Result<Names, Diagnostic> {
    let fits = |bits: &Word| bits >> (M::FRACTION_BITS + 1) == 0;
    let mut names = Names::default();
    for line in lines {
        let declared = match line.words[..] {
            ["constant", name, bits] => {
                let bits =
                    octal(bits).filter(fits).ok_or_else(|| line.error("not an octal word"))?;
                Some((name, Symbol::Constant(bits)))
            }
            ["cell", name] => Some((name, Symbol::Scratch(name))),
            ["routine", name] => Some((name, Symbol::Routine(name))),
            _ => None,
        };
        let label = line.label.map(|label| (label, Symbol::Routine(label)));
        for (name, symbol) in label.into_iter().chain(declared) {
            if names.insert(name, symbol).is_some() {
                return Err(line.error("a name is declared twice"));
            }
        }
    }
    Ok(names)
}

struct Line {
    /// Without the comment.
    code: &'static str,
    span: Span,
    address: Option<Address>,
    label: Option<&'static str>,
    words: Vec<&'static str>,
}

impl Line {
    /// The lines that hold more than a comment.
    fn all(text: &'static str, origin: Span) -> Vec<Self> {
        let (contents, _) = separate(text, origin, '#');
        contents.into_iter().map(|(code, span)| Self::read(code, span)).collect()
    }

    fn read(code: &'static str, span: Span) -> Self {
        let mut words: Vec<_> = code.split_inclusive(':').flat_map(str::split_whitespace).collect();
        let address = words.first().and_then(|first| octal(first));
        if address.is_some() {
            // A listing shows the word after its address, but the mnemonic decides.
            let shows_word = words.get(1).is_some_and(|word| octal::<u64>(word).is_some());
            words.drain(..1 + usize::from(shows_word));
        }
        let label = words.first().and_then(|first| first.strip_suffix(':'));
        words.drain(..usize::from(label.is_some()));
        Self { code, span, address, label, words }
    }

    fn is_declaration(&self) -> bool {
        self.label.is_none() && matches!(self.words[..], ["constant", _, _] | ["cell", _])
    }

    fn error(&self, what: &str) -> Diagnostic {
        let code: String = self.code.escape_debug().take(60).collect();
        Diagnostic::error(self.span, format!("{what}: `{code}`"))
    }

    fn append_to<M: Mnemonics + Emulator>(
        &self,
        block: &mut Block,
        names: &Names,
    ) -> Result<(), Diagnostic> {
        self.label.into_iter().for_each(|label| block.mark(Symbol::Routine(label)));
        let [mnemonic, ref operands @ ..] = self.words[..] else { return Ok(()) };
        let terms: Option<Vec<_>> = operands.iter().map(|text| term(text, names)).collect();
        let statement =
            match (mnemonic, &terms.ok_or_else(|| self.error("an operand is unknown"))?[..]) {
                ("word", &[Term { symbol: None, number }]) => {
                    let fits = M::width(0).is_some_and(|bits| number >> bits == 0);
                    fits.then(|| Statement { bits: number, ..Statement::default() })
                }
                (_, terms) => M::statement(mnemonic, terms),
            };
        let statement = statement.ok_or_else(|| self.error("no such instruction"))?;
        block.statements.push(Statement { span: self.span, ..statement });
        Ok(())
    }
}

/// `17`, `name` or `name+17`.
fn term(text: &str, names: &Names) -> Option<Term> {
    if let Some(number) = octal(text) {
        return Some(Term { symbol: None, number });
    }
    let (name, number) = text.split_once('+').unwrap_or((text, "0"));
    Some(Term { symbol: Some(*names.get(name)?), number: octal(number)? })
}
