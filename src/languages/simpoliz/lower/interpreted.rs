//! The last resort: the words go into the header, and an interpreter with an explicit stack and a
//! dispatcher runs them. It has only the operations that the program holds.

use super::super::alphabet::CODES_IN_CELL;
use super::super::flow::Obstacle;
use super::super::object::{Name, Object};
use super::super::operation::Operation;
use super::super::profile::Profile;
use super::super::types::Type;
use super::super::word::{Address, Word};
use super::formula::{self, Rule};
use super::stack::Stack;
use super::{array, number};
use crate::address::build::{Writer, cell};
use crate::address::program::{Bounds, Expr, Header};
use crate::base::diagnostics::Span;

/// Writes the lines, and gives the header.
pub fn lower(
    object: &Object,
    presets: &[(Address, Word)],
    obstacle: Obstacle,
    writer: &mut Writer,
) -> Header {
    let mut words = object.code();
    writer.comment(&format!("Interpreted, since {}", reason(obstacle)));
    let fetch = writer.names.intern("fetch");
    writer.at(object.spans[0]).jump(fetch);
    let sites = sites(object, writer);
    writer.span = Span::NONE;
    for operation in Operation::ALL {
        if let Some(rule) = formula::rule(operation)
            && operation != Operation::Entier
            && words.contains(&Word::Operation(operation))
        {
            routine(operation, rule, writer);
        }
    }
    let (layout, mut header) = (object.layout, Header::default());
    let (data, deepest) = (layout.data().index(), object.profile.stack());
    let mut constant = |name, value: usize| header.define(writer.names.intern(name), value.into());
    constant("syllables", layout.syllables);
    constant("data", data);
    constant("words", layout.words);
    constant("deepest", deepest);
    constant("short", 1);

    header.fill_from(writer.named("sites"), sites);

    let uses = |operation| words.contains(&Word::Operation(operation));
    if [Operation::SRead, Operation::RRead, Operation::IRead].into_iter().any(uses) {
        // A label matters only to an index, which may lead from it to a syllable that has none.
        let extent = |name: &Name| [name.address.index(), name.address.index() + name.cells()];
        let mut extents: Vec<_> = object.names.iter().map(extent).collect();
        if !uses(Operation::Index) {
            extents.retain(|&[start, _]| start >= data);
            extents.insert(0, [0, data]);
        }
        extents.push([layout.words, layout.words + 1]);
        header.fill_from(writer.named("extents"), extents.into_iter().flatten());
    }
    if [Operation::SRead, Operation::SPrint, Operation::RPrint, Operation::IPrint]
        .into_iter()
        .any(uses)
    {
        let characters = CODES_IN_CELL * (layout.words - data) + 1;
        array(&mut header, writer.names.intern("texts"), characters, Span::NONE);
    }
    for name in ["stack", "stack_kind"].map(|name| writer.names.intern(name)) {
        match object.profile {
            Profile::Historical => array(&mut header, name, deepest, Span::NONE),
            Profile::Wide => header.reserve(name, Bounds::Growing, Span::NONE),
        }
    }

    words.resize(data, Word::End);
    for &(address, word) in presets {
        words.resize(words.len().max(address.index() + 1), Word::ZERO);
        words[address.index()] = word;
    }
    let (numbers, kinds): (Vec<_>, _) = words.into_iter().map(|word| split(word, writer)).unzip();
    for (name, values) in [("word", numbers), ("kind", kinds)] {
        let name = writer.names.intern(name);
        array(&mut header, name, layout.words, Span::NONE);
        header.fill_from(name.into(), values);
    }
    if object.profile == Profile::Historical {
        // The word before the variables stands for all the syllables.
        let flags = (data - 1..layout.words).map(|index| object.is_short(Address::of(index)));
        header.fill_from(writer.named("is_short"), flags);
    }
    header
}

/// A line for each syllable, through which the run passes on its way to the interpreter. That has
/// no positions, so its errors are reported at the last of these.
fn sites(object: &Object, writer: &mut Writer) -> Vec<Expr> {
    let (follow, mut sites) = (writer.names.intern("follow"), Vec::new());
    for &span in &object.spans[..object.layout.syllables] {
        let site = writer.names.fresh("site");
        writer.at(span).mark(site);
        writer.jump(follow);
        sites.push(site.into());
    }
    sites.push(writer.names.intern("do_stop").into());
    sites
}

/// The routine of an operation that has a formula. The runtime holds the others.
fn routine(operation: Operation, rule: Rule, writer: &mut Writer) {
    let label = writer.names.intern(&label(operation));
    writer.mark(label);
    let needs = operation.needs().iter().flatten();
    let needs: Vec<_> = needs.map(|of| writer.named(of.name())).collect();
    let taken = needs.len();
    writer.call(if taken == 1 { "take" } else { "take_two" }, needs);
    let [x, y] = ["x", "y"].map(|name| writer.named(name));
    let mut stack = Stack::new(writer);
    stack.reset([x.clone(), cell(x), cell(y)][..=taken].to_vec());
    stack.apply(rule);
    stack.assign();
    let end = writer.names.intern(&format!("push_{}", operation.gives().name()));
    writer.jump(end);
}

fn label(operation: Operation) -> String {
    let name = if operation.is_word() { operation.name() } else { &format!("{operation:?}") };
    format!("do_{}", name.to_lowercase().replace(' ', "_"))
}

/// The number of a word, and its kind.
fn split(word: Word, writer: &mut Writer) -> (Expr, Expr) {
    let (number, kind) = match word {
        Word::Operation(operation) => (writer.named(&label(operation)), "operation"),
        Word::Reference(address) => (address.0.into(), "reference"),
        Word::Address(address) => (address.0.into(), "address"),
        Word::End => (number(word), "no_word"),
        _ => (number(word), Type::of(word).unwrap_or(Type::Integer).name()),
    };
    (number, writer.named(kind))
}

fn reason(obstacle: Obstacle) -> &'static str {
    match obstacle {
        Obstacle::OverwrittenOperation => "the program may overwrite an operation or a reference",
        Obstacle::SyllableAsData => "the program takes a syllable as data",
        Obstacle::IndexedLabel(_) => "the program indexes a label",
        Obstacle::IndexPastVariable => "an index leads from one variable into another",
        Obstacle::RealInShortWord => "a real may go into a short word",
        Obstacle::UnknownString => "one S READ may fill several variables",
        Obstacle::ManyDepths => "the stack has many depths at one syllable",
        Obstacle::DeepStack => "the stack is very deep",
        Obstacle::Intricate => "the flow of addresses is too intricate to follow",
    }
}
