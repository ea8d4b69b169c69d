//! From a tree to its text.

use std::fmt::Write;

use crate::languages::pawlak::{
    Datum, Dialect, Form, Node, NodeId, Notation, Operator, Sign, Symbol, Tree,
};

/// A symbol of a text, as the node that it speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Datum(NodeId),
    Operation(NodeId),
    /// The star for the result of an operation.
    Partial(NodeId),
    Open(NodeId),
    Close(NodeId),
}

impl Place {
    pub fn node(self) -> NodeId {
        let (Self::Datum(id)
        | Self::Operation(id)
        | Self::Partial(id)
        | Self::Open(id)
        | Self::Close(id)) = self;
        id
    }
}

impl Tree {
    /// The whole text, with the final star and every bracket.
    pub fn layout(&self, dialect: Dialect) -> Vec<Place> {
        let plain = |id| self.place(id, Place::Operation);
        match dialect.notation {
            Notation::Basic | Notation::ParenthesisFree => self.groups(dialect),
            Notation::Lukasiewicz if dialect.order.is_dual() => {
                self.postfix().into_iter().map(plain).collect()
            }
            Notation::Lukasiewicz => self.prefix().into_iter().map(plain).collect(),
            Notation::Bracketed => self.brackets(),
        }
    }

    fn place(&self, id: NodeId, of_operation: fn(NodeId) -> Place) -> Place {
        if self.datum(id).is_some() { Place::Datum(id) } else { of_operation(id) }
    }

    fn groups(&self, dialect: Dialect) -> Vec<Place> {
        let is_basic = dialect.notation == Notation::Basic;
        let argument =
            |id| self.place(id, if is_basic { Place::Partial } else { Place::Operation });
        let mut places = Vec::with_capacity(3 * self.operation_count() + 1);
        for id in self.schedule(dialect.order) {
            if let Some([left, right]) = self.arguments(id) {
                places.extend(
                    if dialect.is_mirrored() { [right, left] } else { [left, right] }.map(argument),
                );
                places.extend(is_basic.then_some(Place::Operation(id)));
            }
        }
        places.push(argument(self.root()));
        if dialect.is_mirrored() {
            places.reverse();
        }
        places
    }

    fn brackets(&self) -> Vec<Place> {
        let start = |id| self.place(id, Place::Open);
        let mut places = Vec::with_capacity(2 * self.size());
        let mut waiting = Vec::with_capacity(2 * self.size());
        waiting.push(start(self.root()));
        while let Some(place) = waiting.pop() {
            places.push(place);
            if let Place::Open(id) = place
                && let Some([left, right]) = self.arguments(id)
            {
                waiting.extend([Place::Close(id), start(right), Place::Operation(id), start(left)]);
            }
        }
        places
    }

    pub fn symbols(&self, dialect: Dialect) -> Vec<Symbol> {
        let symbol =
            |place: Place| Symbol { sign: self.sign(place), span: self.span(place.node()) };
        self.layout(dialect).into_iter().map(symbol).collect()
    }

    fn sign(&self, place: Place) -> Sign {
        match (place, self.node(place.node())) {
            (Place::Partial(_), _) => Sign::Partial,
            (Place::Open(_), _) => Sign::Open,
            (Place::Close(_), _) => Sign::Close,
            (_, Node::Datum(datum)) => Sign::Datum(datum.clone()),
            (_, Node::Operation { operator, .. }) => Sign::Operation(*operator),
        }
    }

    /// The leaves, in the order of the data tape.
    pub fn data(&self, dialect: Dialect) -> Vec<(NodeId, &Datum)> {
        let nodes = self.layout(dialect).into_iter().map(Place::node);
        let mut data: Vec<_> = nodes.filter_map(|id| Some((id, self.datum(id)?))).collect();
        if dialect.is_mirrored() {
            data.reverse();
        }
        data
    }

    /// The text as the book sets it, with more spaces if a datum has several characters.
    pub fn write(&self, dialect: Dialect, form: Form) -> String {
        let is_simplified = form == Form::Simplified;
        let mut data = self.leaves().map(|(_, datum)| datum);
        let is_bracketed = dialect.notation == Notation::Bracketed;
        let omits_data = is_simplified && is_bracketed && self.size() > 1;
        let places = self.layout(dialect);
        let spacing =
            Spacing::new(dialect, places.len(), !is_simplified && !data.all(is_one_character));
        let mut text = String::new();
        for (index, place) in places.into_iter().enumerate() {
            text.push_str(spacing.before(index));
            match self.sign(place) {
                // Two strokes alone would start a comment.
                Sign::Operation(Operator::Divide)
                    if text.ends_with(" /") && dialect.notation == Notation::ParenthesisFree =>
                {
                    text.push_str(" /")
                }
                Sign::Partial | Sign::Datum(Datum::Carried) if is_simplified => text.push('0'),
                Sign::Datum(Datum::Parameter(_)) if is_simplified => text.push('2'),
                Sign::Datum(Datum::Name(_) | Datum::Value(_) | Datum::Next) if is_simplified => {
                    text.extend((!omits_data).then_some('1'));
                }
                sign => _ = write!(text, "{sign}"),
            }
        }
        text
    }
}

/// Where the spaces of a text go.
pub struct Spacing {
    /// The symbols of a triple or a pair.
    group: usize,
    /// The symbols before the first whole group.
    lead: usize,
    is_wide: bool,
}

impl Spacing {
    pub fn new(dialect: Dialect, symbols: usize, has_long_data: bool) -> Self {
        let group = match dialect.notation {
            Notation::Basic => 3,
            Notation::ParenthesisFree => 2,
            _ => usize::MAX,
        };
        let lead = if dialect.is_mirrored() { symbols % group } else { 0 };
        Self { group, lead, is_wide: has_long_data && dialect.notation != Notation::Bracketed }
    }

    pub fn before(&self, index: usize) -> &'static str {
        let spaces = usize::from(self.is_wide) + usize::from(index % self.group == self.lead);
        if index == 0 { "" } else { &"  "[..spaces] }
    }
}

fn is_one_character(datum: &Datum) -> bool {
    match datum {
        Datum::Name(name) | Datum::Parameter(name) => name.chars().nth(1).is_none(),
        Datum::Value(value) => matches!(value.as_whole(), Some(0..=9)),
        _ => true,
    }
}
