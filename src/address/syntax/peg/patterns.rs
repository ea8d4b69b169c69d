//! The patterns that rules are made of.

use std::ops::RangeInclusive;

use super::{Kind, Parser, Pattern};

impl<R, F: Fn(&mut Parser<R>) -> bool> Pattern<R> for F {
    #[inline]
    fn take(&self, parser: &mut Parser<R>) -> bool {
        self(parser)
    }
}

impl<R: Copy> Pattern<R> for &str {
    #[inline]
    fn take(&self, parser: &mut Parser<R>) -> bool {
        let rest = parser.rest();
        let matches = rest.first() == self.as_bytes().first() && rest.starts_with(self.as_bytes());
        parser.at += if matches { self.len() } else { 0 };
        matches
    }
}

impl<R: Copy, const N: usize> Pattern<R> for [&str; N] {
    #[inline]
    fn take(&self, parser: &mut Parser<R>) -> bool {
        self.iter().any(|text| text.take(parser))
    }
}

impl<R: Copy> Pattern<R> for RangeInclusive<char> {
    #[inline]
    fn take(&self, parser: &mut Parser<R>) -> bool {
        character(|next| self.contains(&next)).take(parser)
    }
}

/// Makes a pattern of every tuple that is no longer than this list.
macro_rules! sequences {
    ($last:ident $_:ident) => {};
    ($First:ident $first:ident $(, $Next:ident $next:ident)+) => {
        impl<R: Copy, $First: Pattern<R>, $($Next: Pattern<R>),+> Pattern<R>
            for ($First, $($Next),+)
        {
            #[inline]
            fn take(&self, parser: &mut Parser<R>) -> bool {
                let ($first, $($next),+) = self;
                parser.attempt(|parser| $first.take(parser) $(&& parser.then($next))+)
            }
        }
        sequences!($($Next $next),+);
    };
}

sequences!(A a, B b, C c, D d, E e, F f, G g, H h, I i);

/// The first of some patterns that matches.
macro_rules! or {
    ($($choice:expr),+ $(,)?) => {
        |parser: &mut Parser<_>| $(Pattern::take(&$choice, parser))||+
    };
}

pub(crate) use or;

/// One character that passes a test.
pub fn character<R: Copy>(test: impl Fn(char) -> bool) -> impl Pattern<R> {
    move |parser: &mut Parser<R>| {
        let next = parser.text[parser.at..].chars().next().filter(|&next| test(next));
        parser.at += next.map_or(0, char::len_utf8);
        next.is_some()
    }
}

pub fn end<R>(parser: &mut Parser<R>) -> bool {
    parser.at == parser.text.len()
}

pub fn maybe<R>(pattern: impl Pattern<R>) -> impl Pattern<R> {
    move |parser: &mut Parser<R>| {
        pattern.take(parser);
        true
    }
}

/// As many matches as there are, perhaps none.
pub fn many<R: Copy>(pattern: impl Pattern<R>) -> impl Pattern<R> {
    move |parser: &mut Parser<R>| {
        if pattern.take(parser) {
            while parser.attempt(|parser| parser.then(&pattern)) {}
        }
        true
    }
}

/// One match or more.
pub fn some<R: Copy>(pattern: impl Pattern<R> + Clone) -> impl Pattern<R> {
    (pattern.clone(), many(pattern))
}

/// Matches nothing, where the pattern would match.
pub fn before<R: Copy>(pattern: impl Pattern<R>) -> impl Pattern<R> {
    move |parser: &mut Parser<R>| looks_at(&pattern, parser)
}

/// Matches nothing, where the pattern would not match.
pub fn not<R: Copy>(pattern: impl Pattern<R>) -> impl Pattern<R> {
    move |parser: &mut Parser<R>| {
        parser.is_negated ^= true;
        let matches = looks_at(&pattern, parser);
        parser.is_negated ^= true;
        !matches
    }
}

/// Allows spaces again, inside a token.
pub fn spaced<R>(pattern: impl Pattern<R>) -> impl Pattern<R> {
    move |parser: &mut Parser<R>| {
        let outer = std::mem::replace(&mut parser.within, Kind::Phrase);
        let matches = pattern.take(parser);
        parser.within = outer;
        matches
    }
}

fn looks_at<R: Copy>(pattern: &impl Pattern<R>, parser: &mut Parser<R>) -> bool {
    let mut matches = false;
    parser.attempt(|parser| {
        matches = pattern.take(parser);
        false
    });
    matches
}
