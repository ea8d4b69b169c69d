//! A legend as routines of the Address language, which take the place of the tape and the typewriter.

use super::{Cells, Format, Legend, Row};
use crate::address::program::{
    Bounds, DeclarationKind, Expr, ExprKind, FormulaKind, Header, Label, Name, Names, Number,
    Program, Target, validate,
};
use crate::address::syntax;
use crate::base::diagnostics::Sources;
use crate::languages::link::link;
use crate::languages::simpoliz::Simpoliz;
use crate::languages::simpoliz::flow::Flow;
use crate::languages::simpoliz::lower::blocks;
use crate::languages::writer::Writer;
use crate::targets::legend::Manner;

/// An error says what stands in the way.
pub fn program(simpoliz: &Simpoliz, legend: &Legend) -> Result<Program, String> {
    let mut flow = Flow::of(&simpoliz.object, &[]);
    let joined = legend.joined.iter().filter_map(|array| simpoliz.object.find(array));
    flow.join(joined.map(|array| array.address).collect());
    if flow.obstacle.is_some() || flow.has_first_reader {
        return Err("its formulas cannot be recovered".to_owned());
    }
    let mut routines = Routines { legend, text: String::new(), identifiers: Vec::new() };
    routines.write()?;
    let Routines { text, identifiers, .. } = routines;
    let mut runtime = syntax::read(&text, Sources::default().add("legend", &text).span)
        .map_err(|mut errors| errors.swap_remove(0).message)?;

    let mut writer = Writer::new(std::mem::take(&mut runtime.names));
    let mut header = blocks::lower(&flow, &[], &mut writer);
    let Writer { mut names, lines, .. } = writer;
    let find = |names: &Names, text: &str| names.find(text).ok_or(format!("`{text}` has no cell"));
    for (index, identifier) in identifiers.iter().enumerate() {
        let (stand_in, name) = (find(&names, &stand_in(index))?, find(&names, identifier)?);
        runtime.walk_formulas_mut(&mut |formula| {
            formula.expressions_mut(&mut |value, _| rename(value, stand_in, name));
        });
    }
    let joined: Result<Vec<_>, _> = legend.joined.iter().map(|array| find(&names, array)).collect();
    place_together(&mut header, &joined?);

    let finish = Target::Label(Label::Name(names.intern("finish")));
    let mut program = Program { names, header, lines, closing: Vec::new() };
    program.walk_formulas_mut(&mut |formula| {
        if formula.kind == FormulaKind::Stop {
            formula.kind = FormulaKind::Jump(finish.clone());
        }
    });
    link(&mut program, runtime, &[]);
    validate(&program).map_err(|mut errors| errors.swap_remove(0).message)?;
    Ok(program)
}

/// The routines are read before the program's own names exist.
fn stand_in(index: usize) -> String {
    format!("legend_cell{index}")
}

fn rename(expression: &mut Expr, old: Name, new: Name) {
    expression.rewrite(&mut |part| {
        if part.as_name() == Some(old) {
            part.kind = ExprKind::Name(new);
        }
    });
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

struct Routines<'a> {
    legend: &'a Legend,
    text: String,
    /// What each stand-in is for.
    identifiers: Vec<&'a str>,
}

impl<'a> Routines<'a> {
    fn write(&mut self) -> Result<(), String> {
        let legend = self.legend;
        self.line(format!("'tape = {}0, 0\n'tape_place = tape\n'codes = 1", tape(legend)?));
        self.text += include_str!("../runtime/legend.adr");
        self.text += include_str!("../runtime/cells.adr");

        self.line("\n[The legend's ways to print]\nshow ...");
        for way in &legend.prints {
            let formulas = match way.manner {
                Manner::Line => format!("{}; 10 ⇒ Char", show(way.format)),
                Manner::Text => show(way.format).to_owned(),
                Manner::Character => "'shown ⇒ Char".to_owned(),
            };
            self.line(format!("P{{'letter = {}}} {formulas}; Я", u32::from(way.letter)));
        }
        self.line(failure("the legend does not explain the printed letter"));

        self.line("\n[A value in the format `symbol`]\nshow_symbol ...");
        for (range, own, text) in &legend.symbols {
            let test = format!("'shown ≥ {} ∧ 'shown - 1 < {}", range.start(), range.end());
            let text = characters(text);
            self.line(format!("P{{{test}}} {text}; 'shown - ({own}) ⇒ shown; show_offset"));
        }
        self.line("show_number\n\n[The failures and the results]\nfinish ...");
        for (cell, code, why) in &legend.failures {
            let cell = self.cell(cell);
            self.line(format!("P{{'{cell} = {code}}} {}", failure(why)));
        }
        legend.rows.iter().for_each(|row| self.row(row));
        self.line("!");
        Ok(())
    }

    fn row(&mut self, Row { caption, format, name, cells }: &'a Row<String>) {
        let name = self.cell(name);
        let runs: Vec<_> = match cells {
            // An index would make a machine take a variable for an array.
            Cells::At(runs) if *runs == [0..=0] => {
                let (caption, show) = (characters(&format!("{caption} = ")), show(*format));
                return self.line(format!("{caption}\n'{name} ⇒ shown; {show}; 10 ⇒ Char"));
            }
            Cells::At(runs) => {
                runs.iter().map(|run| (*run.start(), run.end().to_string())).collect()
            }
            Cells::UpTo { first, mark } => vec![(*first, format!("'{}", self.cell(mark)))],
        };
        self.line(characters(&format!("{caption} =")));
        for (first, last) in &runs {
            let is_later = format!("P{{'element > {}}} 44 ⇒ Char", runs[0].0);
            let value = format!("'({name} + 'element) ⇒ shown; {}", show(*format));
            let past = format!("shown{}", self.text.len());
            self.line(format!("Ц{{{first} (1) {last} ⇒ element}} {past}"));
            self.line(format!("{is_later}\n32 ⇒ Char; {value}\n{past} ..."));
        }
        self.line("10 ⇒ Char");
    }

    fn cell(&mut self, identifier: &'a str) -> String {
        if self.identifiers.last() != Some(&identifier) {
            self.identifiers.push(identifier);
        }
        stand_in(self.identifiers.len() - 1)
    }

    fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend([line.as_ref(), "\n"]);
    }
}

/// Each number, or the code of each letter, with a comma after it.
fn tape(legend: &Legend) -> Result<String, String> {
    let words = legend.tape.iter().flat_map(|line| line.split([' ', ';']));
    let entry = |word: &str| {
        let real = || word.parse().ok().filter(|real: &f64| real.is_finite()).map(Number::Real);
        let letter = || word.parse::<char>().ok().map(|sign| Number::Whole(u32::from(sign).into()));
        let number = word.parse().ok().map(Number::Whole).or_else(real).or_else(letter);
        number.map(|number| format!("{number}, ")).ok_or(format!("its tape has {word:?}"))
    };
    words.filter(|word| !word.is_empty()).map(entry).collect()
}

fn show(format: Format) -> &'static str {
    match format {
        Format::Number => "'shown ⇒ Write",
        Format::Symbol => "П show_symbol {}",
    }
}

fn characters(text: &str) -> String {
    text.chars().map(|sign| format!("{} ⇒ Char", u32::from(sign))).collect::<Vec<_>>().join("; ")
}

fn failure(why: &str) -> String {
    let words =
        why.split(|sign: char| !sign.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    format!("{}{} ⇒ failure; 'failure", Names::ERROR_PREFIX, words.collect::<Vec<_>>().join("_"))
}
