//! The machines that read each symbol once, and take it as an instruction (chapter V §§7 and 10,
//! chapters VI–VIII). They differ only in what they do with a datum and with an operation.

use super::control::{Control, Run, primed, spaced};
use super::data::Object;
use super::instruction::{Argument, Instruction};
use super::mu1::{Access, Memories};
use super::partials::Hardware;
use super::program::Program;
use super::stores::{Cells, Store, Tape, overflow};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::{Notation, Operator, Sign};

const ADDRESS_STACK: &str = "the address stack S_A";
const WORKING_MEMORY: &str = "the working memory R";

pub trait Scanner {
    fn headings(&self) -> Vec<String>;
    /// The entries under those headings, after the symbol `sign`.
    fn row(&self, sign: &Sign) -> Vec<String>;
    fn datum(&mut self, span: Span, control: &mut Control) -> Run;
    fn operate(&mut self, operator: Operator, span: Span, control: &mut Control) -> Run;
    fn result(&mut self) -> Run<Object>;

    /// Whether its programs have names for data, and not `1`.
    fn reads_names(&self) -> bool {
        false
    }
}

/// Between brackets an operation waits on the stack S_O for its closing one.
pub fn run(
    program: &Program,
    mut scanner: impl Scanner,
    hardware: Hardware,
    control: &mut Control,
) -> Run<Object> {
    let is_bracketed = program.dialect.notation == Notation::Bracketed;
    let mut waiting = Store::stack("the operation stack S_O").holding(hardware.index_capacity);
    let waiting_heading = is_bracketed.then(|| "S_O".to_owned());
    control.headings(
        ["Program".to_owned()].into_iter().chain(scanner.headings()).chain(waiting_heading),
    );
    for symbol in &program.symbols {
        let span = symbol.span;
        control.step(span)?;
        match symbol.sign {
            Sign::Datum(_) => scanner.datum(span, control)?,
            Sign::Operation(operator) if is_bracketed => waiting.put((operator, span), span)?,
            Sign::Operation(operator) => scanner.operate(operator, span, control)?,
            Sign::Close => {
                let (operator, span) = waiting.take(span)?;
                scanner.operate(operator, span, control)?;
            }
            Sign::Open | Sign::Partial => {}
        }
        control.row(|| {
            let spelled = match &symbol.sign {
                Sign::Datum(datum) if scanner.reads_names() => datum.to_string(),
                sign => program.spell(sign),
            };
            let operators =
                is_bracketed.then(|| spaced(waiting.iter().map(|(operator, _)| operator)));
            [spelled].into_iter().chain(scanner.row(&symbol.sign)).chain(operators).collect()
        })?;
    }
    scanner.result()
}

/// The last two items of a stack, as a left and a right argument.
fn take_two<T>(stack: &mut Store<T>, program: &Program, span: Span) -> Result<[T; 2], Diagnostic> {
    let second = stack.take(span)?;
    Ok(program.sides([stack.take(span)?, second]))
}

/// μ1 and σ: the stack S_A holds the addresses of data, and 0 for a result that waits in C.
pub struct Indexed<'a> {
    program: &'a Program,
    memories: Memories<'a>,
    addresses: Store<Argument<usize>>,
    /// The counter L.
    counter: usize,
}

impl<'a> Indexed<'a> {
    pub fn new(program: &'a Program, access: Access, hardware: Hardware) -> Self {
        let addresses = Store::stack(ADDRESS_STACK).holding(hardware.index_capacity);
        Self { program, memories: Memories::new(program, access, hardware), addresses, counter: 0 }
    }
}

impl Scanner for Indexed<'_> {
    fn headings(&self) -> Vec<String> {
        ["Address", "S_A", "Memory C"].map(String::from).into()
    }

    fn row(&self, sign: &Sign) -> Vec<String> {
        let spell = |argument: &Argument<usize>| match *argument {
            Argument::Datum(index) => self.memories.access.address(self.program, index).to_string(),
            Argument::Partial => "0".to_owned(),
        };
        let address =
            matches!(sign, Sign::Datum(_)).then(|| spell(&Argument::Datum(self.counter - 1)));
        let stack = spaced(self.addresses.iter().map(spell));
        vec![address.unwrap_or_default(), stack, self.memories.partials.show()]
    }

    fn datum(&mut self, span: Span, _: &mut Control) -> Run {
        self.addresses.put(Argument::Datum(self.counter), span)?;
        self.counter += 1;
        Ok(())
    }

    fn operate(&mut self, operation: Operator, span: Span, control: &mut Control) -> Run {
        let [left, right] = take_two(&mut self.addresses, self.program, span)?;
        self.memories.cycle(&Instruction { left, right, operation, span }, control)?;
        Ok(self.addresses.put(Argument::Partial, span)?)
    }

    fn result(&mut self) -> Run<Object> {
        self.memories.result()
    }

    fn reads_names(&self) -> bool {
        self.memories.access == Access::ByName
    }
}

/// μ2: one stack R for data and results.
pub struct Working<'a> {
    program: &'a Program,
    data: Tape<Object>,
    stack: Store<Object>,
}

impl<'a> Working<'a> {
    pub fn new(program: &'a Program, hardware: Hardware) -> Self {
        let stack = Store::stack(WORKING_MEMORY).holding(hardware.capacity);
        Self { program, data: Tape::new(program.objects()), stack }
    }
}

impl Scanner for Working<'_> {
    fn headings(&self) -> Vec<String> {
        ["Memory D", "Memory R"].map(String::from).into()
    }

    fn row(&self, _: &Sign) -> Vec<String> {
        let data = self.program.as_on_tape(primed(self.data.cells(), self.data.position()));
        vec![data, spaced(self.stack.iter())]
    }

    fn datum(&mut self, span: Span, control: &mut Control) -> Run {
        self.stack.put(self.data.read(span)?, span)?;
        control.occupy(self.stack.len());
        Ok(())
    }

    fn operate(&mut self, operator: Operator, span: Span, control: &mut Control) -> Run {
        let pair = take_two(&mut self.stack, self.program, span)?;
        Ok(self.stack.put(control.operate(operator, pair, span)?, span)?)
    }

    fn result(&mut self) -> Run<Object> {
        Ok(self.stack.take(Span::NONE)?)
    }
}

/// A working memory with a cell for every object, in the sequence in which they are completed.
pub struct Addressed<'a> {
    program: &'a Program,
    cells: Cells<usize, Object>,
    size: usize,
    addresses: Store<usize>,
    /// The counter L.
    counter: usize,
}

impl<'a> Addressed<'a> {
    pub fn new(program: &'a Program, hardware: Hardware) -> Result<Self, Diagnostic> {
        let is_bracketed = program.dialect.notation == Notation::Bracketed;
        let (mut cells, mut size, mut data) = (Cells::default(), 0, program.objects().into_iter());
        for symbol in &program.symbols {
            let datum = match symbol.sign {
                Sign::Datum(_) => data.next(),
                Sign::Close => None,
                Sign::Operation(_) if !is_bracketed => None,
                _ => continue,
            };
            if hardware.capacity == Some(size) {
                return Err(overflow(symbol.span, WORKING_MEMORY, size));
            }
            size += 1;
            if let Some(datum) = datum {
                cells.write(size, datum);
            }
        }
        let addresses = Store::stack(ADDRESS_STACK).holding(hardware.index_capacity);
        Ok(Self { program, cells, size, addresses, counter: 0 })
    }

    fn count(&mut self, span: Span) -> Run {
        self.counter += 1;
        Ok(self.addresses.put(self.counter, span)?)
    }
}

impl Scanner for Addressed<'_> {
    fn headings(&self) -> Vec<String> {
        let cells = (1..=self.size).map(|address| address.to_string());
        ["L".to_owned()].into_iter().chain(cells).chain(["S_A".to_owned()]).collect()
    }

    fn row(&self, _: &Sign) -> Vec<String> {
        let cells = (1..=self.size).map(|address| self.cells.show(&address));
        [self.counter.to_string()]
            .into_iter()
            .chain(cells)
            .chain([spaced(self.addresses.iter())])
            .collect()
    }

    fn datum(&mut self, span: Span, control: &mut Control) -> Run {
        control.occupy(self.size);
        self.count(span)
    }

    fn operate(&mut self, operator: Operator, span: Span, control: &mut Control) -> Run {
        let addresses = take_two(&mut self.addresses, self.program, span)?;
        let [left, right] = addresses.map(|address| self.cells.read(&address, span));
        let result = control.operate(operator, [left?, right?], span)?;
        self.count(span)?;
        self.cells.write(self.counter, result);
        Ok(())
    }

    fn result(&mut self) -> Run<Object> {
        Ok(self.cells.read(&self.counter, Span::NONE)?)
    }
}
