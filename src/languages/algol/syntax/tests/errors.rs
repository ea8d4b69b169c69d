//! Messages, their positions, and the limits.

use super::*;
use crate::base::limits::{ERRORS, NESTING, OPERATIONS, on_deep_stack};

/// Each error as the text that it points at, and its message.
fn complaints(text: &str) -> Vec<String> {
    let show = |error: &Diagnostic| format!("{}: {}", text_at(text, error.span), error.message);
    errors(text).iter().map(show).collect()
}

#[test]
fn one_slip_gets_one_message() {
    for (text, expected) in [
        ("", ": expected `begin`, found the end of the text"),
        ("begin x := 1", "begin: this `begin` has no `end`"),
        ("begin end end", "end: this `end` has no `begin`"),
        ("begin end; x := 1", "x: this comes after the end of the program"),
        ("begin comment open end", "comment: this comment is never closed"),
        ("begin p(\"a);\n p(\"b\") end", "\": this string is never closed"),
        ("begin p(`a); q end", "`: this string is never closed"),
        ("begin w := <<a; v := <<b>> end", "<<: this word is never closed"),
        ("begin w := ⟨{1}⟩ end", "{: expected an identifier and `}` after this `{`"),
        ("begin x := a\n y := 2 end", "a: a `;` is missing after this"),
        ("begin x = 1 end", "=: expected `:=`, found `=`"),
        ("begin x := (1 + 2; end", ";: expected `)`, found `;`"),
        ("begin x := 1 $ 2 end", "$: `$` is not a symbol of ALGOL"),
        ("begin x := 2#n end", "#: `#` must be followed by an exponent, which is an integer"),
        ("begin x := 1e999 end", "1e999: this number is too large for a real"),
        (
            "begin p(9223372036854775808) end",
            "9223372036854775808: this integer does not fit in 64 bits",
        ),
        ("begin a(1) := 2 end", "a(1): only a variable can stand before `:=`"),
        ("begin x := a < b < c end", "<: one relation cannot follow another"),
        ("begin if a then b; else c end", "else: this `else` has no `if`"),
        ("begin p; real x; real y; end", "real: a declaration cannot follow a statement"),
        ("begin integer step; end", "step: expected an identifier, found `step`"),
        ("begin procedure p(a,); value a; real a; q; end", "): expected an identifier, found `)`"),
        ("begin word w; shift w & w up 1 end", "end: expected `left` or `right`, found `end`"),
        ("'begin' 'intger' i; 'end'", "'intger': `intger` is not a keyword"),
        (
            "begin if a then if b then c else d end",
            "if b then c else d: the `else` of this statement could belong to the `if` before it",
        ),
    ] {
        assert_eq!(complaints(text), [expected], "{text}");
    }
}

#[test]
fn reading_goes_on_after_an_error() {
    assert_eq!(
        complaints("begin x := ; if a b + then begin y := ) end; z := ? end"),
        [
            ";: expected an expression, found `;`",
            "then: expected an expression, found `then`",
            "): expected an expression, found `)`",
            "?: `?` is not a symbol of ALGOL",
        ]
    );
}

#[test]
fn indentation_hints_at_the_block_that_lacks_its_end() {
    let text = "begin\n  begin\n  end;\n  if a then begin\n    b\nend";
    let (hint, _) = errors(text)[0].related[0];
    assert_eq!(
        hint,
        span_of(text).part(text.rfind("begin").unwrap()..text.find("\n    b").unwrap())
    );
}

#[test]
fn a_statement_that_an_end_swallows_gets_a_warning() {
    let text = "begin begin end x := 1; begin end\n p(2); begin end of loop; end\nof all";
    let found = parse(text, span_of(text)).unwrap().1;
    let swallowed: Vec<_> = found.iter().map(|warning| text_at(text, warning.span)).collect();
    assert_eq!(swallowed, ["x := 1", "p(2)"]);
}

#[test]
fn sizes_are_bounded() {
    let wrapped = |before: &str, count: usize, after: &str| {
        format!("begin {} x {} end", before.repeat(count), after.repeat(count))
    };
    let assigned = |before: &str, count: usize, after: &str| {
        wrapped(before, count, after).replacen("begin", "begin x :=", 1)
    };
    let check = || {
        program(&wrapped("begin ", NESTING - 2, " end"));
        program(&wrapped("if a then b else ", OPERATIONS, ""));
        program(&assigned("if a then b else ", OPERATIONS, ""));
        program(&assigned("1 + ", OPERATIONS, ""));
        for (text, limit) in [
            (wrapped("begin ", NESTING, " end"), NESTING),
            (wrapped("for i := 1 do ", NESTING, ""), NESTING),
            (assigned("(", NESTING, ")"), NESTING),
            (assigned("f(", NESTING, ")"), NESTING),
            (assigned("-", NESTING, ""), NESTING),
            (assigned("1 + ", OPERATIONS + 1, ""), OPERATIONS),
            (wrapped("if a then b else ", OPERATIONS + 2, ""), OPERATIONS),
        ] {
            let [error] = &errors(&text)[..] else { panic!("{}", &text[..40]) };
            assert!(error.message.contains(&format!("more than {limit} ")), "{}", error.message);
        }
        for slip in ["x := ;", "$;"] {
            assert_eq!(errors(&wrapped(slip, 2 * ERRORS, "")).len(), ERRORS);
        }
    };
    on_deep_stack(check).unwrap();
}

#[test]
fn every_beginning_of_a_program_is_refused_with_a_position() {
    let text = "begin word w(2:3); procedure p(a) by: (b); value a; real a; shift w & ⟨я{w}⟩ left a;
        l: for i := 1.5₁₀2 step 1 until 2 do if <<a>> isin w then p(\"\\x41\", ‘b’) else goto l end";
    program(text);
    for (length, _) in text.char_indices() {
        let span = errors(&text[..length])[0].span;
        assert!(text[..length].contains(text_at(text, span)));
    }
}
