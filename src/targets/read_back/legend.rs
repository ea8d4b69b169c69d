//! An image's legend as formulas, so that the program prints what the image prints.

use super::Reading;
use super::paragraphs::comment;
use super::statement::octal;
use crate::passes::code::legend::{Cells, Format, Legend, Manner, Row};
use crate::passes::code::{Reals, Representation};

const SHOWING: &str = include_str!("legend.adr");

/// The paragraph `output`, which takes each printed word, and all that it and the rows may need.
pub fn paragraphs(legend: Option<&Legend>) -> String {
    let Some(legend) = legend else {
        return "output ... ∅ ⇒ printed\nП paper {'printed}; 10 ⇒ Char; Я".to_owned();
    };
    let output = if legend.prints_decimal { line_output(legend) } else { output(legend) };
    let mut formats: Vec<_> = legend.rows.iter().map(|row| row.format).collect();
    formats.sort();
    formats.dedup();
    let constants = format!("mantissa_bits = {}", legend.mantissa_bits);
    let mut paragraphs = vec![constants, output, symbol(legend), SHOWING.to_owned()];
    paragraphs.extend(formats.into_iter().map(|format| cells(format, legend)));
    paragraphs.join("\n\n")
}

fn output(legend: &Legend) -> String {
    let way = |&(format, manner): &(Format, Manner)| {
        format!(
            "П {} {{'printed, value}}; {}",
            reader(format, legend),
            print(format, manner, legend)
        )
    };
    let mut text =
        "[Prints a word as the image's legend says]\noutput ... ∅ ⇒ printed\n".to_owned();
    if let [only] = &legend.prints[..] {
        return text + &way(only);
    }
    for (code, print) in legend.prints.iter().enumerate() {
        text += &format!("P{{'announced = {code}}} -1 ⇒ announced; {}\n", way(print));
    }
    let count = legend.prints.len();
    text + &format!(
        "П whole {{'printed, announced}}; P{{'announced ≥ 0 ∧ 'announced < {count}}} Я\nillegible"
    )
}

/// For a machine that prints decimal lines, each with the code of a way to print or of a row.
fn line_output(legend: &Legend) -> String {
    let prints =
        legend.prints.iter().map(|&(format, manner)| (format, print(format, manner, legend)));
    let rows =
        legend.rows.iter().map(|row| (row.format, "П keep {'printed, 'value}; Я".to_owned()));
    let mut text =
        "[Prints a line as the image's legend says]\noutput ... ∅ ⇒ printed\n".to_owned();
    for (code, (format, action)) in prints.chain(rows).enumerate() {
        text += &format!(
            "P{{'printed = {code}}} П scan_{} {{value}}; {action}\n",
            reader(format, legend)
        );
    }
    text + "illegible"
}

/// Formulas that print the number in `value`, and return.
fn print(format: Format, manner: Manner, legend: &Legend) -> String {
    match manner {
        Manner::Line => format!("{}; 10 ⇒ Char; Я", show(format, legend)),
        Manner::Text => format!("{}; Я", show(format, legend)),
        Manner::Character => "'value ⇒ Char; Я".to_owned(),
    }
}

/// The subprogram that gives the number in a word.
fn reader(format: Format, legend: &Legend) -> &'static str {
    match (format.representation, legend.reals) {
        (Representation::Whole, _) => "whole",
        (Representation::Real, Reals::Float) => "real",
        (Representation::Real, Reals::Fixed) => "fraction",
    }
}

/// The formula that writes the number in `value` with no line break.
fn show(format: Format, legend: &Legend) -> String {
    let reader = reader(format, legend);
    match legend.symbol_range.as_ref().filter(|_| format.symbols && !legend.symbols.is_empty()) {
        None => format!("П write_{reader} {{'value}}"),
        Some(_) => format!("П write_symbol {{'value, write_{reader}}}"),
    }
}

fn symbol(legend: &Legend) -> String {
    let Some(range) = &legend.symbol_range else { return String::new() };
    let mut text = format!(
        "[Writes the nearest name and the distance from it, or else a number]\n\
         write_symbol ... ∅ ⇒ value; ∅ ⇒ writer\n\
         P{{'value < {} ∨ entier('value) > {}}} П 'writer {{'value}}; Я",
        range.start(),
        range.end(),
    );
    let mut symbols: Vec<_> = legend.symbols.iter().collect();
    symbols.sort();
    for (index, (own, name)) in symbols.iter().enumerate() {
        let next = symbols.get(index + 1).map(|(next, _)| i128::from(*next) + i128::from(*own));
        let nearest = next.map(|sum| format!("P{{2 × 'value ≤ {sum}}} ")).unwrap_or_default();
        let (characters, name) = (characters(name), comment(name));
        text += &format!("\n{nearest}{characters}П write_offset {{'value - ({own})}}; Я  {name}");
    }
    text
}

/// Each send ends with its `;`.
fn characters(text: &str) -> String {
    text.chars().map(|character| format!("{} ⇒ Char; ", u32::from(character))).collect()
}

fn cells_label(format: Format, legend: &Legend) -> String {
    format!(
        "write_{}{}_cells",
        reader(format, legend),
        if format.symbols { "_or_symbol" } else { "" }
    )
}

fn cells(format: Format, legend: &Legend) -> String {
    format!(
        "{} ... ∅ ⇒ first_shown; ∅ ⇒ stride; ∅ ⇒ last_shown\n\
         Ц{{'first_shown ('stride) 'last_shown ⇒ shown}}\n\
         П separate {{}}; П {} {{²shown, value}}; {}\n\
         Я",
        cells_label(format, legend),
        reader(format, legend),
        show(format, legend),
    )
}

/// The lines that print the rows of results.
pub fn rows<M: Reading>(legend: &Legend) -> String {
    let line = |(code, row): (usize, &Row)| {
        let caption = characters(&format!("{} =", row.caption));
        let values = match legend.prints_decimal {
            true => kept_values(code, row.format, legend),
            false => values::<M>(row, legend).unwrap_or_else(|| "illegible\n".to_owned()),
        };
        format!("{caption}0 ⇒ is_listing  {}\n{values}10 ⇒ Char\n", comment(&row.caption))
    };
    (legend.prints.len()..).zip(&legend.rows).map(line).collect()
}

fn kept_values(code: usize, format: Format, legend: &Legend) -> String {
    format!(
        "Ц{{kept (2) kept + 'kept_count - 2 ⇒ shown}}\n\
         P{{²shown = {code}}} П separate {{}}; '('shown + 1) ⇒ value; {}\n",
        show(format, legend),
    )
}

/// `None` if the row names a cell that the machine does not have.
fn values<M: Reading>(row: &Row, legend: &Legend) -> Option<String> {
    let stride = M::cell_address(1)? - M::cell_address(0)?;
    let address = |location| M::cell_address(location).map(octal);
    let write = |first, last| {
        format!("П {} {{{first}, {stride}, {last}}}\n", cells_label(row.format, legend))
    };
    match &row.cells {
        Cells::At(runs) => runs
            .iter()
            .map(|run| Some(write(address(*run.start())?, address(*run.end())?)))
            .collect(),
        Cells::Reached { first, mark, origin } => {
            let (first, mark) = (address(*first)?, address(*mark)?);
            let last = format!("{first} + {stride} × ('value - ({origin}))");
            let reach =
                format!("П whole {{'{mark}, value}}; P{{'value < {origin}}} {origin} ⇒ value\n");
            Some(reach + &write(first, last))
        }
    }
}
