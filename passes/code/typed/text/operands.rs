//! Reads cells, literals and the names in them, and holds each to what the machine can have.

use super::read::{Read, Reader};
use super::{CONCRETE, Node, Rule};
use crate::address::program::Number;
use crate::passes::code::analysis::storage::Size;
use crate::passes::code::{
    Anchor, Cell, Index, Label, Literal, Operand, Origin, Reals, Representation, SequenceId, Tag,
    Work,
};

/// No machine has nearly so many cells or labels.
pub const MOST: i64 = 1 << 20;

impl Reader {
    pub fn operand(&self, node: &Node) -> Read<Operand> {
        match node.rule() {
            Rule::number | Rule::linked => self.literal(node).map(Operand::Literal),
            _ => self.cell(node).map(Operand::Cell),
        }
    }

    pub fn cell(&self, node: &Node) -> Read<Cell> {
        let parts: Vec<_> = node.parts().collect();
        match (node.rule(), &parts[..]) {
            (Rule::work, _) => Ok(Cell::Work(Work::new(numbered(node)?))),
            (Rule::element, [name, offset]) => {
                let (sequence, offset) = (self.sequence(name)?, whole(offset, 1 << 62)? as u64);
                self.within(Cell::Element { sequence, offset }, node)
            }
            (_, [index]) => Ok(Cell::Indexed { index: self.index(index)?, origin: None }),
            (_, [name, index, offset @ ..]) if name.rule() == Rule::name => {
                let words = self.code.architecture.words as i64;
                let offset = offset.first().map_or(Ok(0), |offset| whole(offset, words))?;
                let origin = Some(Origin { offset, ..self.origin(name)? });
                Ok(Cell::Indexed { index: self.index(index)?, origin })
            }
            _ => Err(node.error("only a cell with a name has an offset")),
        }
    }

    /// The cell, if its sequence has it.
    pub fn within(&self, cell: Cell, node: &Node) -> Read<Cell> {
        if let Cell::Element { sequence, offset } = cell {
            let sequence = &self.code.data.storage.sequences[sequence];
            if !sequence.offsets.contains(&offset) || sequence.size == Size::Short {
                return Err(node.error("the array has no such cell"));
            }
        }
        Ok(cell)
    }

    pub fn origin(&self, name: &Node) -> Read<Origin> {
        let sequence = self.sequence(name)?;
        let own = &self.code.data.storage.sequences[sequence];
        if *own.offsets.start() > 0 {
            return Err(name.error("an address counts only from an array that starts at 0"));
        }
        Ok(Origin { sequence, offset: 0, is_short: own.size == Size::Short })
    }

    /// As it was last declared. A selected instruction needs only its number.
    pub fn index(&self, node: &Node) -> Read<Index> {
        let number = numbered(node)?;
        let plain = self.code.selection.is_some().then_some(Index::counter(number));
        let index = self.indices.get(&number).copied().or(plain);
        index.ok_or_else(|| node.error("no `point` or `loop` above has this index"))
    }

    pub fn literal(&self, node: &Node) -> Read<Literal> {
        if node.rule() == Rule::number {
            return self.number(node).map(Literal::Number);
        }
        let mut parts: Vec<_> = node.parts().collect();
        let (offset, representation) = match parts.pop_if(|last| last.rule() == Rule::offset) {
            None => (0, Representation::Whole),
            Some(offset) => match self.number(&offset)? {
                Number::Whole(whole) => (whole, Representation::Whole),
                Number::Real(real) if real.fract() == 0.0 && real.abs() < 1e12 => {
                    (real as i64, Representation::Real)
                }
                Number::Real(_) => return Err(offset.error("an offset is a whole number")),
            },
        };
        let anchor = match &parts[..] {
            [own] if own.rule() == Rule::label => Anchor::Entry(label(own)?),
            [end, name] if end.as_str() == "first" => Anchor::First(self.sequence(name)?),
            [end, name] if end.as_str() == "last" => Anchor::Last(self.sequence(name)?),
            [_, name] => Anchor::Relocation(self.sequence(name)?),
            _ => Anchor::Symbol(self.tag(&parts[0])?),
        };
        if let Anchor::Symbol(tag) = anchor
            && offset > self.code.architecture.wholes().high - self.code.data.storage.value(tag, 0)
        {
            return Err(node.error("this lies too far out for the machine"));
        }
        Ok(Literal::Linked { anchor, offset, representation })
    }

    fn number(&self, node: &Node) -> Read<Number> {
        let machine = self.code.architecture;
        if !node.as_str().contains(['.', 'e']) {
            return whole(node, machine.wholes().high).map(Number::Whole);
        }
        let fits = |real: &f64| match self.code.reals {
            Reals::Float => machine.holds_real(*real),
            Reals::Fixed => real.abs() < 1.0,
        };
        let real = node.as_str().parse().ok().filter(fits);
        real.map(Number::Real).ok_or_else(|| node.error("the machine has no such real"))
    }

    pub fn tag(&self, name: &Node) -> Read<Tag> {
        let tag = self.code.data.spellings.iter().position(|known| known == unquoted(name));
        tag.map(Tag::new).ok_or_else(|| name.error("no `symbols` line above has this name"))
    }

    pub fn sequence(&self, name: &Node) -> Read<SequenceId> {
        let wanted = sequence_name(name);
        let found = self.code.data.sequence_names.iter().position(|own| own.as_deref() == wanted);
        found.map(SequenceId::new).ok_or_else(|| name.error("no `array` line above has this name"))
    }
}

/// None for the concrete addresses.
pub fn sequence_name<'a>(name: &Node<'a>) -> Option<&'a str> {
    (name.as_str() != CONCRETE).then(|| unquoted(name))
}

pub fn unquoted<'a>(node: &Node<'a>) -> &'a str {
    node.as_str().trim_matches('"')
}

pub fn label(node: &Node) -> Read<Label> {
    numbered(node).map(Label::new)
}

/// The number after `%`, `@` or `$`.
pub fn numbered(node: &Node) -> Read<usize> {
    count(&node.first_parts::<1>()[0])
}

pub fn count(node: &Node) -> Read<usize> {
    Ok(whole(node, MOST)? as usize)
}

pub fn whole(node: &Node, largest: i64) -> Read<i64> {
    let whole = node.as_str().parse().ok().filter(|whole| (-largest..=largest).contains(whole));
    whole.ok_or_else(|| node.error(format!("expected a whole number of at most {largest}")))
}
