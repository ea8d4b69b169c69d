//! A legend as routines of the Address language, which take the place of the tape and the typewriter.

use super::{Cells, Format, Legend, Row};
use crate::address::build::{
    Writer, call, cell, counting, cycle, jump, printing, runtime, send, when,
};
use crate::address::program::Relation::{Equal, Greater, GreaterOrEqual, Less};
use crate::address::program::{
    Bounds, DeclarationKind, Device, Expr, Formula, FormulaKind, Header, Name, Number, Program,
    validate,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::simpoliz::Simpoliz;
use crate::languages::simpoliz::flow::Flow;
use crate::languages::simpoliz::lower::blocks;
use crate::passes::code::legend::Manner;

const RUNTIME: [&str; 2] =
    [include_str!("../runtime/legend.adr"), include_str!("../runtime/cells.adr")];

/// An error says what stands in the way.
pub fn program(simpoliz: &Simpoliz, legend: &Legend) -> Result<Program, String> {
    let mut flow = Flow::of(&simpoliz.object, &[]);
    let joined = legend.joined.iter().filter_map(|array| simpoliz.object.find(array));
    flow.join(joined.map(|array| array.address).collect());
    if flow.obstacle.is_some() || flow.has_first_reader {
        return Err("its formulas cannot be recovered".to_owned());
    }
    let first = |mut errors: Vec<Diagnostic>| errors.swap_remove(0).message;
    let mut runtime = runtime::read(&RUNTIME).map_err(first)?;
    let mut writer = Writer::for_front_end(&mut runtime.names);
    runtime.header.fill_from(writer.named("tape"), tape(legend)?);
    runtime.header.fill(writer.names.intern("tape_place"), writer.named("tape"));
    runtime.header.fill(writer.names.intern("codes"), 1.into());
    let mut routines = Routines::new(writer);
    routines.ways_to_print(legend);
    let printing = routines.writer.swap(Vec::new());

    let mut header = blocks::lower(&flow, &[], &mut routines.writer);
    let lines = routines.writer.at(Span::NONE).swap(printing);
    routines.ending(legend)?;
    let joined: Result<Vec<_>, _> = legend.joined.iter().map(|it| routines.cell_of(it)).collect();
    place_together(&mut header, &joined?);

    runtime.lines.extend(routines.writer.swap(lines));
    let mut program = routines.writer.into_program(header);
    program.replace_stops(routines.finish.into());
    runtime::link(&mut program, runtime, &[]);
    validate(&program).map_err(first)?;
    Ok(program)
}

/// At concrete addresses an index can run from one array into the next.
fn place_together(header: &mut Header, arrays: &[Name]) {
    let mut next = 0;
    for declaration in &mut header.declarations {
        if let DeclarationKind::Array(array) = &mut declaration.kind
            && let Bounds::Last(last) = &array.bounds
            && let Some(Number::Whole(last)) = last.as_number()
            && arrays.contains(&array.name)
        {
            array.place = Some(Expr::whole(next, declaration.span));
            next += last + 1;
        }
    }
}

/// The routines that differ from one legend to the next, with the names that they share.
struct Routines<'a> {
    writer: Writer<'a>,
    shown: Name,
    show_symbol: Name,
    element: Name,
    finish: Name,
}

impl<'a> Routines<'a> {
    fn new(writer: Writer<'a>) -> Self {
        let [shown, show_symbol, element, finish] =
            ["shown", "show_symbol", "element", "finish"].map(|text| writer.names.intern(text));
        Self { writer, shown, show_symbol, element, finish }
    }

    fn ways_to_print(&mut self, legend: &Legend) {
        let [show, letter, show_offset, show_number] =
            ["show", "letter", "show_offset", "show_number"].map(|it| self.writer.names.intern(it));
        let shown = self.shown;
        self.writer.heading("The legend's ways to print");
        self.writer.mark(show);
        for way in &legend.prints {
            let mut formulas = match way.manner {
                Manner::Line => [vec![self.show(way.format)], printing("\n")].concat(),
                Manner::Text => vec![self.show(way.format)],
                Manner::Character => vec![send(cell(shown), Device::Char.name())],
            };
            formulas.push(FormulaKind::Return.into());
            self.writer.formula(when(cell(letter).is(Equal, u32::from(way.letter)), formulas));
        }
        self.writer.fail_with("the legend does not explain the printed letter");

        self.writer.heading("A value in the format `symbol`");
        self.writer.mark(self.show_symbol);
        for (range, own, text) in &legend.symbols {
            let is_near = cell(shown)
                .is(GreaterOrEqual, *range.start())
                .and((cell(shown) - 1).is(Less, *range.end()));
            let offset = vec![send(cell(shown) - *own, shown), jump(show_offset)];
            self.writer.formula(when(is_near, [printing(text), offset].concat()));
        }
        self.writer.jump(show_number);
    }

    fn ending(&mut self, legend: &Legend) -> Result<(), String> {
        self.writer.heading("The failures and the results");
        self.writer.mark(self.finish);
        for (identifier, code, why) in &legend.failures {
            self.writer.fail_if(cell(self.cell_of(identifier)?).is(Equal, *code), why);
        }
        legend.rows.iter().try_for_each(|row| self.row(row))?;
        self.writer.formula(FormulaKind::Stop);
        Ok(())
    }

    fn row(&mut self, Row { caption, format, name, cells }: &Row<String>) -> Result<(), String> {
        let (name, show, element) = (self.cell_of(name)?, self.show(*format), self.element);
        let runs: Vec<_> = match cells {
            // An index would make a machine take a variable for an array.
            Cells::At(runs) if *runs == [0..=0] => {
                self.writer.line(printing(&format!("{caption} = ")));
                self.writer
                    .line([vec![send(cell(name), self.shown), show], printing("\n")].concat());
                return Ok(());
            }
            Cells::At(runs) => runs.iter().map(|run| (*run.start(), (*run.end()).into())).collect(),
            Cells::UpTo { first, mark } => vec![(*first, cell(self.cell_of(mark)?))],
        };
        self.writer.line(printing(&format!("{caption} =")));
        let value = vec![send(cell(Expr::from(name) + cell(element)), self.shown), show];
        for (first, last) in &runs {
            let past = self.writer.fresh_label("shown");
            self.writer.formula(cycle(counting(*first, last, element), Some(past)));
            self.writer.formula(when(cell(element).is(Greater, runs[0].0), printing(",")));
            self.writer.line([printing(" "), value.clone()].concat());
            self.writer.mark(past);
        }
        self.writer.line(printing("\n"));
        Ok(())
    }

    fn show(&self, format: Format) -> Formula {
        match format {
            Format::Number => send(cell(self.shown), Device::Write.name()),
            Format::Symbol => call(self.show_symbol, Vec::new()),
        }
    }

    fn cell_of(&self, identifier: &str) -> Result<Name, String> {
        self.writer.names.find(identifier).ok_or(format!("`{identifier}` has no cell"))
    }
}

/// Each number, or the code of each letter, and two zeros that give even a short tape an extent.
fn tape(legend: &Legend) -> Result<Vec<Number>, String> {
    let words = legend.tape.iter().flat_map(|line| line.split([' ', ';']));
    let entry = |word: &str| {
        let real = word.parse().ok().filter(|real: &f64| real.is_finite()).map(Number::Real);
        // A real that prints as a whole number counts as one.
        let whole = word.parse().ok().or_else(|| real?.to_string().parse().ok());
        let letter = word.parse::<char>().ok().map(|sign| Number::Whole(u32::from(sign).into()));
        whole.map(Number::Whole).or(real).or(letter).ok_or(format!("its tape has {word:?}"))
    };
    words.filter(|word| !word.is_empty()).chain(["0", "0"]).map(entry).collect()
}
