//! An operation with the symbols of its two arguments (chapter V §1).

use super::stores::Store;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::Operator;

/// Where an argument comes from. `D` is whatever tells one datum from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument<D> {
    Datum(D),
    Partial,
}

#[derive(Clone, Debug)]
pub struct Instruction<D> {
    pub left: Argument<D>,
    pub right: Argument<D>,
    pub operation: Operator,
    pub span: Span,
}

impl<D> Instruction<D> {
    /// Those of its arguments that are data, the left one first.
    pub fn data(&self) -> impl Iterator<Item = &D> {
        [&self.left, &self.right].into_iter().filter_map(|argument| match argument {
            Argument::Datum(datum) => Some(datum),
            Argument::Partial => None,
        })
    }

    /// Fetches the left and the right argument. A dual order fetches the right one first.
    pub fn arguments<V, E: From<Diagnostic>>(
        &self,
        is_dual: bool,
        partials: &mut Store<V>,
        mut fetch: impl FnMut(&D) -> Result<V, E>,
    ) -> Result<[V; 2], E> {
        in_turn(is_dual, [&self.left, &self.right], |argument| match argument {
            Argument::Datum(datum) => fetch(datum),
            Argument::Partial => Ok(partials.take(self.span)?),
        })
    }
}

/// Does the same for a left and a right thing, in the sequence that a normal or a dual order has.
pub fn in_turn<T, V, E>(
    is_dual: bool,
    [left, right]: [T; 2],
    mut fetch: impl FnMut(T) -> Result<V, E>,
) -> Result<[V; 2], E> {
    if is_dual {
        let right = fetch(right)?;
        Ok([fetch(left)?, right])
    } else {
        Ok([fetch(left)?, fetch(right)?])
    }
}
