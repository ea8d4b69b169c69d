//! Reads typed code back from its text.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::operands::{MOST, count, label, numbered, sequence_name, unquoted, whole};
use super::{Node, PRIMITIVES, Rule, SIZES, VERSION};
use crate::address::program::{Names, Relation, spelled};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::interval::Interval;
use crate::base::parsing;
use crate::passes::code::analysis::ranges::Bounds;
use crate::passes::code::analysis::storage::{Sequence, Storage, Symbol};
use crate::passes::code::legend::text::{FORMATS, Fields, MANNERS};
use crate::passes::code::routines::Routine;
use crate::passes::code::typed::assembly::Selection;
use crate::passes::code::typed::data::{Data, Reach, Row};
use crate::passes::code::{
    Action, Architecture, Cell, Code, Index, Instruction, Operand, Origin, Reals, Reason,
    Representation, Tag, Work,
};

pub type Read<T = ()> = Result<T, Diagnostic>;

pub struct Reader {
    pub code: Code,
    /// As they were last declared, by their numbers.
    pub indices: BTreeMap<usize, Index>,
    /// Whether the line `routines` has been read.
    pub is_in_routines: bool,
    names: Names,
    /// The rule for the lines of the section that is being read.
    section: Rule,
}

/// Reads a text that lies at `origin`, and that is for one of some machines.
pub fn read(text: &str, origin: Span, machines: &[&'static Architecture]) -> Read<Code> {
    let mut lines = parsing::lines(text, origin);
    let is_written =
        |(line, _): &(&str, Span)| !matches!(line.trim().chars().next(), None | Some('#'));
    let (first, span) = lines.find(is_written).unwrap_or(("", origin.part(0..0)));
    let mut reader = Reader::start(first, span, machines)?;
    for (line, span) in lines {
        for node in parsing::parse(reader.section, line, span)? {
            reader.line(&node)?;
        }
    }
    let at_start = |error: Diagnostic| match error.span {
        Span::NONE => Diagnostic { span, ..error },
        _ => error,
    };
    reader.code.check().map_err(at_start)?;
    Ok(reader.code)
}

impl Reader {
    fn start(line: &str, span: Span, machines: &[&'static Architecture]) -> Read<Self> {
        let help = "typed code starts with a line such as `typed code 1 for ural`";
        let nodes = parsing::parse(Rule::first_line, line, span);
        let nodes: Vec<_> =
            nodes.map_err(|error| Diagnostic::from(error).with_help(help))?.collect();
        if nodes[0].as_str().parse() != Ok(VERSION) {
            let version = nodes[0].as_str();
            let message = format!("the code has version {version}; this adres reads {VERSION}");
            return Err(nodes[0].error(message));
        }
        let is_named =
            |machine: &&&Architecture| machine.name.eq_ignore_ascii_case(nodes[1].as_str());
        let machine = machines.iter().find(is_named);
        let machine = *machine.ok_or_else(|| nodes[1].error("there is no such machine"))?;
        let says = |choice| nodes[2..].iter().any(|node| node.as_str() == choice);
        let reals = if says("fixed") { Reals::Fixed } else { Reals::Float };
        let code =
            Code::new(machine, reals, Data { storage: Storage::empty(machine), ..Data::default() });
        Ok(Self {
            code: Code { is_tuned: says("tuned"), ..code },
            indices: BTreeMap::new(),
            is_in_routines: false,
            names: Names::default(),
            section: Rule::header_line,
        })
    }

    fn line(&mut self, node: &Node) -> Read {
        match (node.rule(), self.section) {
            (Rule::EOI, _) => {}
            (Rule::begin, _) => self.section = Rule::typed_line,
            (Rule::selected, _) => {
                self.section = Rule::selected_line;
                self.code.selection = Some(Selection::default());
            }
            (Rule::runtime, _) => self.is_in_routines = true,
            (_, Rule::header_line) => self.declaration(node)?,
            (_, Rule::selected_line) => self.selected(node)?,
            _ => {
                let action = self.action(node)?;
                if self.is_in_routines && self.code.runtime.is_none() {
                    let Action::Label(label) = action else {
                        return Err(node.error("the routines start with a label"));
                    };
                    self.code.runtime = Some(label);
                }
                self.code.instructions.push(Instruction { action, span: node.span() });
            }
        }
        Ok(())
    }

    fn declaration(&mut self, node: &Node) -> Read {
        let parts: Vec<_> = node.parts().collect();
        match (node.rule(), &parts[..]) {
            (Rule::symbols, names) => {
                for name in names {
                    let symbol = Symbol::Name(self.names.intern(unquoted(name)));
                    self.code.data.storage.symbols.push(symbol);
                    self.code.data.spellings.push(unquoted(name).to_owned());
                }
            }
            (Rule::array, [name, offsets, size]) => {
                let home = sequence_name(name).map(|text| self.names.intern(text));
                let (offsets, size) = (run(offsets)?, one_of(size, &SIZES)?);
                if self.sequence(name).is_ok() || home.is_some() && *offsets.start() > 0 {
                    return Err(node.error("an array is declared once, and starts at 0"));
                }
                self.code.data.storage.sequences.push(Sequence { home, offsets, size });
                self.code.data.sequence_names.push(sequence_name(name).map(str::to_owned));
            }
            (Rule::work_cells, [cells]) => self.code.data.work_cells = count(cells)?,
            (Rule::margin, [cells]) => self.code.data.margin = count(cells)?,
            (Rule::prints, [code, format, manner]) => {
                let prints = &mut self.code.data.prints;
                if count(code)? != prints.len() {
                    return Err(code.error(format!("the next code is {}", prints.len())));
                }
                prints.push((one_of(format, &FORMATS)?, one_of(manner, &MANNERS)?));
            }
            (Rule::entry_of, [name, own]) => {
                self.code.data.entries.insert(self.tag(name)?, label(own)?);
            }
            (Rule::pointer, [work, name]) => {
                self.code.pointers.insert(Work::new(numbered(work)?), self.tag(name)?);
            }
            (Rule::contents, [first, values @ ..]) => {
                let mut next = Some(self.cell(first)?);
                for value in values {
                    let cell = next.ok_or_else(|| value.error("a work cell holds one value"))?;
                    let given = (self.within(cell, value)?, self.literal(value)?);
                    self.code.data.initial.push(given);
                    next = cell.after(1);
                }
            }
            (_, [caption, format, first, reach]) => {
                let (caption, format) = (unquoted(caption).to_owned(), one_of(format, &FORMATS)?);
                let first = self.cell(first)?;
                let row = Row { caption, format, first, reach: self.reach(reach, first)? };
                self.code.data.rows.push(row);
            }
            _ => unreachable!("the grammar has no other declaration"),
        }
        let fits = self.code.data.storage.check(self.code.architecture);
        fits.map_err(|error| Diagnostic { span: node.span(), ..error })
    }

    fn reach(&self, node: &Node, first: Cell) -> Read<Reach> {
        if node.rule() == Rule::reached {
            let [origin, mark] = node.first_parts();
            return Ok(Reach::UpTo { origin: self.literal(&origin)?, mark: self.cell(&mark)? });
        }
        let mut offsets = Vec::new();
        for part in node.parts() {
            let run = run(&part)?;
            let last = first.after(*run.end()).ok_or_else(|| part.error("this is one cell"))?;
            self.within(last, &part)?;
            offsets.extend(run);
        }
        Ok(Reach::At(offsets))
    }

    fn action(&mut self, node: &Node) -> Read<Action> {
        let (flags, parts): (Vec<_>, Vec<_>) =
            node.parts().partition(|part| matches!(part.rule(), Rule::real | Rule::entry));
        let representation =
            if flags.is_empty() { Representation::Whole } else { Representation::Real };
        let (value, cell) = (|node| self.operand(node), |node| self.cell(node));
        Ok(match (node.rule(), &parts[..]) {
            (Rule::mark, [own, ..]) if !flags.is_empty() => Action::Entry(label(own)?),
            (Rule::mark, [own, known @ ..]) => {
                let arrival = known.iter().map(|node| self.bounds(node)).collect::<Read<_>>()?;
                self.code.arrivals.insert(label(own)?, arrival);
                Action::Label(label(own)?)
            }
            (Rule::convert, [word, from, to]) if word.as_str() == "float " => {
                Action::Float { from: value(from)?, to: cell(to)? }
            }
            (Rule::convert, [_, from, to]) => Action::Floor { from: value(from)?, to: cell(to)? },
            (Rule::load, [through, to]) => {
                let (address, origin) = self.through(through)?;
                Action::Load { address, origin, to: cell(to)? }
            }
            (Rule::store, [from, through]) => {
                let (address, origin) = self.through(through)?;
                Action::Store { from: value(from)?, address, origin }
            }
            (Rule::compute, [left, sign, right, to]) => {
                let primitive = one_of(sign, &PRIMITIVES)?;
                Action::Compute {
                    primitive,
                    left: value(left)?,
                    right: value(right)?,
                    to: cell(to)?,
                }
            }
            (Rule::copy, [from, to]) => Action::Move { from: value(from)?, to: cell(to)? },
            (Rule::branch, [left, sign, right, target]) => {
                let relation = spelled(&Relation::SPELLINGS, sign.as_str());
                let relation = relation.expect("the grammar has only relations");
                let (left, right, target) = (value(left)?, value(right)?, label(target)?);
                Action::Branch { representation, left, relation, right, target }
            }
            (Rule::jump_via, [address, targets @ ..]) => {
                let targets = targets.iter().map(label).collect::<Read<_>>()?;
                Action::JumpVia { address: value(address)?, targets }
            }
            (Rule::jump, [target]) => Action::Jump(label(target)?),
            (Rule::print, [from, code]) => {
                Action::Print { representation, from: value(from)?, code: count(code)? }
            }
            (Rule::stop, []) => Action::Halt,
            (Rule::stop, [words]) => Action::Fail(Reason::Stated(unquoted(words).to_owned())),
            (Rule::point, [index, address]) => {
                Action::Point { address: value(address)?, index: self.declare(index)? }
            }
            (Rule::start_loop, [repeats, indices @ ..]) => {
                let repeats = value(repeats)?;
                let indices = indices.iter().map(|own| self.declare(own)).collect::<Read<_>>()?;
                Action::Loop { indices, repeats }
            }
            (Rule::repeat, [target, indices @ ..]) => {
                let indices = indices.iter().map(|own| self.index(own)).collect::<Read<_>>()?;
                Action::Repeat { indices, target: label(target)? }
            }
            (Rule::call, [name, rest @ ..]) => {
                let routine = Routine::named(name.as_str());
                let routine = routine.ok_or_else(|| name.error("there is no such routine"))?;
                let (arguments, result) = match rest {
                    [arguments @ .., position, to] if position.rule() == Rule::count => {
                        (arguments, Some((count(position)?, cell(to)?)))
                    }
                    _ => (rest, None),
                };
                let arguments = arguments.iter().map(value).collect::<Read<_>>()?;
                Action::Call { routine, arguments, result }
            }
            _ => unreachable!("the grammar has no other instruction"),
        })
    }

    fn through(&self, node: &Node) -> Read<(Operand, Option<Origin>)> {
        match &node.parts().collect::<Vec<_>>()[..] {
            [name, address] => Ok((self.operand(address)?, Some(self.origin(name)?))),
            parts => Ok((self.operand(&parts[0])?, None)),
        }
    }

    fn declare(&mut self, node: &Node) -> Read<Index> {
        let [number, stride] = node.first_parts();
        let has = |rule| node.parts().any(|part| part.rule() == rule);
        let (is_pointed, is_written) = (has(Rule::pointed), has(Rule::written));
        let (number, stride) = (numbered(&number)?, whole(&stride, MOST)?);
        let index = Index { number, stride, is_pointed, is_written };
        self.indices.insert(number, index);
        Ok(index)
    }

    fn bounds(&self, node: &Node) -> Read<(Work, Bounds<Option<Tag>>)> {
        let [work, low, high] = node.first_parts();
        let end = |bound: &Node, endless: i64| match bound.parts().next() {
            Some(number) => whole(&number, Interval::ANY.high),
            None => Ok(endless),
        };
        let (low, high) = (end(&low, Interval::ANY.low)?, end(&high, Interval::ANY.high)?);
        if low > high {
            return Err(node.error("this range is empty"));
        }
        let base = node.parts().nth(3).map(|name| self.tag(&name)).transpose()?;
        Ok((Work::new(numbered(&work)?), Bounds { base, range: Interval { low, high } }))
    }
}

fn run(node: &Node) -> Read<RangeInclusive<u64>> {
    let ends = node.parts().map(|end| Ok(whole(&end, 1 << 62)? as u64));
    let ends = ends.collect::<Read<Vec<_>>>()?;
    let run = ends[0]..=ends[ends.len() - 1];
    if run.is_empty() { Err(node.error("this range is empty")) } else { Ok(run) }
}

fn one_of<T: Copy>(node: &Node, table: &[(&str, T)]) -> Read<T> {
    Fields(node.as_str()).one_of(table).map_err(|message| node.error(message))
}
