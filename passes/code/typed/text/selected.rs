//! Selected instructions as text: a machine's mnemonics, with symbols among their operands.

use super::operands::{count, label, unquoted, whole};
use super::read::{Read, Reader};
use super::{Line, Node, Rule};
use crate::base::diagnostics::Span;
use crate::passes::code::typed::assembly::{Selection, Statement, Symbol, Term};
use crate::passes::code::{Cell, Code, Reason, Work};

impl Code {
    pub(super) fn selected_lines(&self, selection: &Selection) -> Vec<Line> {
        let (block, mut lines) = (&selection.code, Vec::new());
        let mut labels = block.labels.iter().peekable();
        for (index, statement) in block.statements.iter().enumerate() {
            if index + selection.runtime_words == block.statements.len() {
                lines.push(("routines".to_owned(), Span::NONE));
            }
            while let Some(&(symbol, _)) = labels.next_if(|label| label.1 == index) {
                lines.push((format!("{}:", self.show_symbol(symbol)), statement.span));
            }
            lines.push((format!("    {}", self.show_statement(statement)), statement.span));
        }
        lines
    }

    pub fn show_statement(&self, statement: &Statement) -> String {
        let mut text = self.with_operands(statement).unwrap_or_else(|| {
            let mut text = (self.architecture.instructions.mnemonic)(statement.bits);
            for &(symbol, factor) in &statement.references {
                text += &format!(" ; {} × {factor}", self.show_symbol(symbol));
            }
            text
        });
        if let Some(reason) = &statement.failure {
            text += &format!(" ! \"{reason}\"");
        }
        text
    }

    /// None unless each symbol stands in an operand, and the text would give the same statement.
    fn with_operands(&self, statement: &Statement) -> Option<String> {
        let set = &self.architecture.instructions;
        // With every symbol at the address 1, no field is taken for an empty one.
        let fields = statement.references.iter().map(|&(_, factor)| factor).sum();
        let numeric = (set.mnemonic)(statement.bits.checked_add_signed(fields)?);
        let (mnemonic, numbers) = numeric.split_once(' ')?;
        let term =
            |digits| Some(Term { symbol: None, number: u64::from_str_radix(digits, 8).ok()? });
        let mut terms = numbers.split(' ').map(term).collect::<Option<Vec<_>>>()?;
        for position in 0..terms.len() {
            let mut probe = vec![Term::default(); terms.len()];
            probe[position].symbol = Some(Symbol::Cell(Cell::Work(Work::new(0))));
            let field = (set.statement)(mnemonic, &probe);
            let factor = field
                .and_then(|own| own.references.iter().find(|it| it.0 != Symbol::Here).copied());
            let own =
                statement.references.iter().find(|own| factor.is_some_and(|it| it.1 == own.1));
            if let Some(&(symbol, _)) = own {
                let number = terms[position].number.checked_sub(1)?;
                terms[position] = Term { symbol: Some(symbol), number };
            }
        }
        let is_same = |terms: &Vec<Term>| {
            let again = (set.statement)(mnemonic, terms);
            again.is_some_and(|it| {
                (it.bits, &it.references) == (statement.bits, &statement.references)
            })
        };
        // A machine may add a flag of its own to a bare symbol.
        let bare = |term: &Term| Term { number: term.symbol.map_or(term.number, |_| 0), ..*term };
        let terms = [terms.iter().map(bare).collect(), terms].into_iter().find(is_same)?;
        let show = |term: Term| match term {
            Term { symbol: None, number } => format!(" {number:o}"),
            Term { symbol: Some(symbol), number: 0 } => format!(" {}", self.show_symbol(symbol)),
            Term { symbol: Some(own), number } => format!(" {}+{number:o}", self.show_symbol(own)),
        };
        Some(mnemonic.to_owned() + &terms.into_iter().map(show).collect::<String>())
    }

    fn show_symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Here => "here".to_owned(),
            Symbol::Label(label) => label.to_string(),
            Symbol::Cell(cell) => self.cell(cell),
            Symbol::Literal(literal) => format!("=({})", self.literal(literal)),
            Symbol::Constant(word) => format!("={word:o}"),
            Symbol::Routine(name) => format!("&{name}"),
            Symbol::Scratch(name) => format!("%{name}"),
            Symbol::Local(kind, number) => format!("@{kind}.{number}"),
        }
    }
}

impl Reader {
    /// A label or a statement.
    pub fn selected(&mut self, node: &Node) -> Read {
        let [first] = node.first_parts();
        let (symbol, statement) = match node.rule() {
            Rule::place => (Some(self.symbol(&first)?), None),
            _ => (None, Some(self.statement(node, first.as_str())?)),
        };
        let selection = self.code.selection.get_or_insert_default();
        if let Some(symbol) = symbol {
            selection.code.mark(symbol);
        }
        if let Some(statement) = statement {
            selection.code.statements.push(statement);
            selection.runtime_words += usize::from(self.is_in_routines);
        }
        Ok(())
    }

    fn statement(&self, node: &Node, mnemonic: &str) -> Read<Statement> {
        let terms = node.parts().filter(|part| part.rule() == Rule::term);
        let terms = terms.map(|term| self.term(&term)).collect::<Read<Vec<_>>>()?;
        let statement = (self.code.architecture.instructions.statement)(mnemonic, &terms);
        let statement =
            statement.ok_or_else(|| node.error("the machine has no such instruction"))?;
        let mut statement = Statement { span: node.span(), ..statement };
        for part in node.parts() {
            if part.rule() == Rule::relocation {
                let [symbol, factor] = part.first_parts();
                statement.references.push((self.symbol(&symbol)?, whole(&factor, 1 << 32)?));
            } else if part.rule() == Rule::quoted {
                statement.failure = Some(Reason::Stated(unquoted(&part).to_owned()));
            }
        }
        Ok(statement)
    }

    fn term(&self, node: &Node) -> Read<Term> {
        let [first] = node.first_parts();
        if node.as_str().starts_with(|sign: char| sign.is_ascii_digit()) {
            return Ok(Term { symbol: None, number: self.octal(&first)? });
        }
        let number = node.parts().nth(1).map_or(Ok(0), |number| self.octal(&number))?;
        Ok(Term { symbol: Some(self.symbol(&first)?), number })
    }

    fn symbol(&self, node: &Node) -> Read<Symbol> {
        // A symbol names its routine for good, as those of the machines' own texts do.
        let word = || &*node.first_parts::<1>()[0].as_str().to_owned().leak();
        Ok(match node.rule() {
            Rule::here => Symbol::Here,
            Rule::label => Symbol::Label(label(node)?),
            Rule::local => Symbol::Local(word(), count(&node.first_parts::<2>()[1])?),
            Rule::routine => Symbol::Routine(word()),
            Rule::scratch => Symbol::Scratch(word()),
            Rule::octal => Symbol::Constant(self.octal(node)?),
            Rule::number | Rule::linked => Symbol::Literal(self.literal(node)?),
            _ => Symbol::Cell(self.cell(node)?),
        })
    }

    fn octal(&self, node: &Node) -> Read<u64> {
        let fits = |word: &u64| word >> (self.code.architecture.fraction_bits + 1) == 0;
        let word = u64::from_str_radix(node.as_str(), 8).ok().filter(fits);
        word.ok_or_else(|| node.error("this does not fit a cell"))
    }
}
