//! Which place in a text as it is written is which in the [normalised](super::normalise) one.

use std::iter;
use std::ops::Range;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::{BYTE_ORDER_MARK, LINE_ENDS};

const WRITTEN: usize = 0;
const NORMAL: usize = 1;

/// Each pair holds what concerns the written text, then the normal one.
pub struct Alignment {
    /// The stretches of bytes in which the two differ, in order.
    changes: Vec<[Range<usize>; 2]>,
    lengths: [usize; 2],
}

impl Alignment {
    pub fn of(written: &str, normal: &str) -> Self {
        let mut alignment = Self { changes: Vec::new(), lengths: [written.len(), normal.len()] };
        if written == normal {
            return alignment;
        }
        let mut at = written.len() - written.trim_start_matches(BYTE_ORDER_MARK).len();
        let mut normal_at = 0;
        alignment.changes.push([0..at, 0..0]);
        while at < written.len() {
            let (length, changed) = first_piece(&written[at..]);
            let change = changed.map(|new| [at..at + length, normal_at..normal_at + new]);
            alignment.changes.extend(change);
            at += length;
            normal_at += changed.unwrap_or(length);
        }
        alignment
    }

    pub fn to_normal(&self, offset: usize) -> usize {
        self.carry(offset, WRITTEN, NORMAL)
    }

    pub fn to_written(&self, offset: usize) -> usize {
        self.carry(offset, NORMAL, WRITTEN)
    }

    /// An offset inside a change goes to its start.
    fn carry(&self, offset: usize, from: usize, to: usize) -> usize {
        let (passed, ahead) =
            self.changes.split_at(self.changes.partition_point(|each| each[from].end <= offset));
        let carried = match (passed.last(), ahead.first()) {
            (_, Some(next)) if next[from].start <= offset => next[to].start,
            (Some(last), _) => last[to].end + (offset - last[from].end),
            (None, _) => offset,
        };
        carried.min(self.lengths[to])
    }
}

/// The length of the line end, or of the letter with its accents, that starts a text, and its new
/// length if normalising changes it.
fn first_piece(text: &str) -> (usize, Option<usize>) {
    let first = text.ceil_char_boundary(1);
    if text.starts_with("\r\n") {
        return (2, Some(1));
    }
    if text.starts_with('\n') {
        return (1, None);
    }
    if text.starts_with(LINE_ENDS) {
        return (first, Some(1));
    }
    let piece = &text[..text[first..].find(stands_apart).map_or(text.len(), |at| first + at)];
    let is_kept = piece.is_ascii() || piece.nfc().eq(piece.chars());
    (piece.len(), (!is_kept).then(|| piece.nfc().map(char::len_utf8).sum()))
}

/// Whether a character never joins the one before it.
fn stands_apart(character: char) -> bool {
    let is_base = |first: char| {
        canonical_combining_class(first) == 0
            && is_nfc_quick(iter::once(first)) == IsNormalized::Yes
    };
    character.is_ascii() || iter::once(character).nfd().next().is_some_and(is_base)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Alignment;
    use crate::base::text::normalise;

    proptest! {
        #[test]
        fn every_sign_is_found_in_both_texts(
            written in "[;ae=и \r\n\u{c}\u{85}\u{2028}\u{feff}\u{306}\u{323}\u{338}\u{344}\u{2126}\u{1100}\u{1161}😀]{0,24}"
        ) {
            let normal = normalise(&written);
            let alignment = Alignment::of(&written, &normal);
            for ((old, _), (new, _)) in written.match_indices(';').zip(normal.match_indices(';')) {
                prop_assert_eq!(alignment.to_normal(old), new);
                prop_assert_eq!(alignment.to_written(new), old);
            }
        }
    }
}
