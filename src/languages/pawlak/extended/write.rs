//! The text of a program.

use super::instruction::{Action, Instruction, Operand, REVERSED, Statement};
use super::{ANNOUNCEMENT, VERSION};
use crate::address::program::{Comments, DeclarationKind, Expr, Label, Name, Names, Program};
use crate::address::syntax::{Printer, Spelling};

const LEGEND: &str = "\
// Pawlak's class ABB in his basic notation: `left right operation`, where `*` is popped.
// Not his: literals, `@name`, one-operand operations, `⇒`, jumps, printing, `~` and the data.
";

/// The columns that labels have to themselves.
const MARGIN: usize = 10;

pub fn preamble(program: &Program, input: Option<&str>) -> String {
    let mut data = Program { names: program.names.clone(), ..Program::default() };
    data.header = program.header.clone();
    data.header.declarations.retain(|line| !matches!(line.kind, DeclarationKind::Style(_)));
    // A line of a comment could pass for the end of the data.
    data.header.declarations.iter_mut().for_each(|line| line.comments = Comments::default());
    data.header.assumptions.iter_mut().for_each(|line| line.comments = Comments::default());
    let data = Printer::program(&data, Spelling::Book);
    let input = input.map(|text| format!("input {}\n", serde_json::Value::from(text)));
    let (data, input) = (data.trim_end(), input.unwrap_or_default());
    let data = if data.is_empty() { String::new() } else { format!("\ndata\n{data}\n") };
    format!("{LEGEND}{ANNOUNCEMENT}\nversion {VERSION}\n{input}{data}\nprogram\n")
}

pub fn statements(statements: &[Statement], names: &Names) -> String {
    statements.iter().map(|each| statement(each, names) + "\n").collect()
}

fn statement(Statement { labels, instructions, comment }: &Statement, names: &Names) -> String {
    let labels = labels.iter().map(|mark| match mark.label {
        Label::Name(label) => name(label, names) + ": ",
        Label::Number(number) => format!("{number}: "),
    });
    let words = instructions.iter().map(|each| instruction(each, names));
    let words: Vec<_> = words.chain(comment.clone()).collect();
    let line = format!("{:MARGIN$}{}", labels.collect::<String>(), words.join("  "));
    line.trim_end().to_owned()
}

pub fn instruction(instruction: &Instruction, names: &Names) -> String {
    let operands = instruction.operands.iter().map(|operand| match operand {
        Operand::Partial => "* ".to_owned(),
        Operand::Datum(address) => literal(address, names) + " ",
        Operand::Literal(value) if value.as_name().is_some() => {
            format!("@{} ", literal(value, names))
        }
        Operand::Literal(value) => literal(value, names) + " ",
    });
    let mut text = operands.collect::<String>() + instruction.action.spelling();
    text.extend(instruction.is_reversed.then_some(REVERSED));
    text
}

fn literal(value: &Expr, names: &Names) -> String {
    match value.as_name() {
        Some(each) => name(each, names),
        None => Printer::new(names, Spelling::Book).show_expression(value),
    }
}

fn name(name: Name, names: &Names) -> String {
    let text = &names[name];
    let is_plain = names.is_one_word(name) && Action::spelled(text).is_none();
    if is_plain { text.to_owned() } else { format!("{{{text}}}") }
}
