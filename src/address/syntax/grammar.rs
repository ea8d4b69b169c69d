//! One logical line of the Address language, in either spelling.
//!
//! `read/lines.rs` has already cut the text into lines, made comments and all white space into
//! plain spaces, and bounded the nesting. No rule parses the same stretch twice at every level, so
//! reading takes linear time. Expressions come out flat; `read/expression.rs` orders their binding.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};
use unicode_script::{Script, UnicodeScript};

use super::peg::patterns::{before, character, end, many, maybe, not, or, some, spaced};
use super::peg::{Kind, Parser, Pattern};

/// Makes a function and a variant of `Rule` from each `Kind name = pattern;`.
macro_rules! grammar {
    ($($kind:ident $name:ident = $pattern:expr;)+) => {
        #[expect(non_camel_case_types, reason = "a rule has one name everywhere")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Rule {
            $($name),+
        }

        impl Pattern<Rule> for Rule {
            fn take(&self, parser: &mut Parser<Rule>) -> bool {
                match self {
                    $(Self::$name => $name(parser)),+
                }
            }
        }

        $(fn $name(parser: &mut Parser<Rule>) -> bool {
            parser.rule(Rule::$name, Kind::$kind, $pattern)
        })+
    };
}

grammar! {
    // ---- Header ----

    Inline header_line = (
        or!(assumption, (declaration, many((separator, declaration)))), maybe(semicolon), line_end,
    );
    Inline header_start = or!(header_word, assumption_start, assignment_start);
    Token header_word = (
        not(spaced(mark)), ["array", "part", "result", "style", "use"],
        some(" "), or!(name_char, double_stroke, single_stroke, "("),
    );
    Inline assignment_start = (or!(name, (single_stroke, primary)), equals);
    Inline declaration = or!(arrays, part, results, style, uses, constant, contents);

    Phrase constant = (name, equals, expression);
    Phrase contents = (
        single_stroke, primary, equals,
        expression, many((comma, not(assignment_start), expression)),
    );
    Phrase arrays = (before(header_word), "array", array, many((comma, array)));
    Phrase array = (
        name, open, or!(growing, (bound, many((comma, bound)))), close, maybe(layout), maybe(place),
    );
    Phrase growing = "*";
    Phrase bound = (expression, maybe(("..", expression)));
    Inline layout = or!(by_rows, by_columns, upper_by_rows, upper_by_columns, band);
    Phrase by_rows = ("by", "rows");
    Phrase by_columns = ("by", "columns");
    Phrase upper_by_rows = ("upper", "by", "rows");
    Phrase upper_by_columns = ("upper", "by", "columns");
    Phrase band = ("band", or!(name, number, bracket));
    Phrase place = ("at", expression);
    Phrase part = (before(header_word), "part", name, equals, expression, "..", expression);
    Phrase results = (before(header_word), "result", expression, many((comma, expression)));
    Phrase style = (before(header_word), "style", style_name, maybe(name));
    Token style_name = some(or!(name_char, minus));
    Phrase uses = (before(header_word), "use", or!(name, path), many((comma, or!(name, path))));
    Tight path = (double_stroke, path_text, double_stroke);
    Token path_text = some(path_char);
    Inline path_char = (not(double_stroke), character(|_| true));

    // ---- Assumptions ----

    // It is a promise, and starts as the other one does, so tools that skip a header skip it too.
    Token assumption_start = ("style", some(" "), "assumes", some(" "), "that", many(" "), "{");
    Phrase assumption = (before(assumption_start), "style", "assumes", "that", open_brace, claim, close_brace);
    Inline claim = or!(part, shapes, places, length, constant, holding, property);
    Phrase shapes = (array, many((comma, array)));
    Phrase places = (placed, many((comma, placed)));
    Phrase placed = (name, at_word, expression);
    Phrase length = (length_word, name, equals, expression);
    Phrase holding = (cell_list, or!(differs, in_word), value_list);
    Phrase property = (property_word, cell_list);
    Phrase cell_list = (cells, many((comma, cells)));
    Inline cells = or!(head, name, all_numbers, growing);
    Phrase head = (single_stroke, name);
    Phrase value_list = (held, many((comma, held)));
    Inline held = or!(operation, all_numbers, numbers, label);
    Phrase all_numbers = ("0", "..", "*");
    Phrase numbers = (digits, "..", digits);
    Phrase differs = ["≠", "!="];
    Token at_word = word("at");
    Token in_word = word("in");
    Token length_word = word("length");
    Token property_word = word(["whole", "nameless", "apart"]);

    // ---- Lines and formulas ----

    Inline line = (marks, maybe(formulas), line_end);
    Inline marks = many(mark);
    Phrase mark = (label, ["...", "…"]);
    Phrase label = (or!(words, digits), many((["∘", "~"], or!(words, digits))));

    Phrase formulas = (formula, many((separator, or!(ditto, formula))), maybe(separator));
    Inline separator = or!(semicolon, comma);
    Inline formula = or!((not(or!("'", digit)), keyword_formula), action);
    Inline keyword_formula = or!(predicate, cycle, replace, call, print, stop, back, relative);
    Inline transfer = or!(stop, back, relative, expression);

    // A send, an exchange or a jump. The look-ahead tells `|x|` from the `|` of two predicates.
    Phrase action = (
        expression,
        maybe(or!((arrow, or!(print_word, expression)), (exchange_arrow, expression))),
        before(or!(separator, otherwise, line_end)),
    );
    Phrase ditto = (arrow, or!(print_word, expression));
    Phrase print = (print_word, expression);
    Phrase stop = "!";
    Token back = or!(word(["Я", "Ret"]), ["ᗺ", "ꓭ"]);
    Phrase relative = (relative_word, expression);
    Phrase predicate = (condition, maybe(formulas), maybe((otherwise, maybe(formulas))));
    Phrase condition = (["P", "Р"], "{", expression, close_brace);
    Phrase otherwise = ["↓", "|"];
    Phrase call = (call_word, expression, open_brace, arguments, close_brace, maybe(transfer));
    Phrase arguments = maybe((expression, many((separator, expression))));

    Phrase cycle = (
        ["Ц", "L"], "{", set, many((semicolon, set)), close_brace,
        maybe(label), maybe((comma, maybe(transfer))),
    );
    Phrase set = (segment, many((semicolon, segment)), arrow, expression);
    Phrase segment = (expression, maybe(or!(stepping, following)));
    Phrase stepping = (open, expression, close, maybe(or!(condition, expression)));
    Phrase following = (comma, expression, maybe((comma, condition)));

    Phrase replace = (
        ["З", "R"], "{", substitution, many((separator, substitution)), close_brace,
        maybe((label, comma, label)), maybe((comma, transfer)),
    );
    Phrase substitution = or!((sign, thin_arrow, sign), (expression, thin_arrow, expression));

    Inline arrow = or!(thick_arrow, thin_arrow);
    Phrase thick_arrow = ["⇒", "=>", "⟹"];
    Phrase thin_arrow = ["→", "->", "⟶"];
    Phrase exchange_arrow = ["⇔", "<=>", "↔", "⟺"];

    Token print_word = word(["Пч", "print", "Печать"]);
    Token relative_word = or!("⇓", word("Rel"));
    Token call_word = word(["Pg", "П", "Π"]);

    // ---- Expressions and conditions ----

    Inline lone_expression = (expression, line_end);
    Phrase expression = (operand, many((sign, operand)));
    Inline operand = (many(prefix), term, many(exponent));
    Inline term = or!((some(stroke), or!(cell, search, primary)), search, primary);
    Inline primary = or!(
        number, bracket, bars, empty, function, operation, apply, element, (not(called), words),
    );
    // Were a failed call read again as a name and a step, nested ones would take exponential time.
    Inline called = (or!(function_name, "apply"), "(");
    // Under a stroke, `sign (1) 5` is a cell and a step, not a function.
    Tight cell = (name, before((some(" "), "(")));

    Token sign = or!(
        "+", (minus, not(">")), ["×", "⊕", "⊖", "⊗", "·", "⋅", "*", "/=", "/", ":", "^", "=="],
        ("=", not(">")), ["≠", "!="], ("<=", not(">")), ("<", not("=>")),
        [">=", ">", "≤", "≥", "⩽", "⩾", "∧", "∨", "≅", "∘", "~"], operator_word,
    );
    Inline minus = ["-", "−", "–", "—", "‒", "‑", "‐"];
    Inline operator_word = word(["div", "mod", "and", "or", "xor", "shift", "сдвиг"]);
    Token prefix = or!((minus, not(">")), ["⊖", "+", "⊕", "¬", "√", "ц.ч.", "д.ч."], word("not"));
    Token exponent = (maybe("⁻"), some(superscript_digit));

    Inline stroke = (
        not(or!(digit, 'a'..='z')),
        or!(single_stroke, double_stroke, triple_stroke, rank, (not(minus_stroke), computed_rank)),
    );
    Phrase single_stroke = ["'", "’", "′", "‘", "ʼ"];
    Phrase double_stroke = ["\"", "″", "”", "“"];
    Phrase triple_stroke = "‴";
    Token rank = some(superscript_digit);
    Phrase computed_rank = ("`", expression, "`");
    Inline minus_stroke = or!("⁻¹", ("`", minus, "1", "`"));
    Phrase search = (
        minus_stroke, searched,
        open_brace, expression, open, expression, close, expression, close_brace,
    );
    Phrase searched = term;

    Phrase bracket = ("(", expression, close, maybe(("_", or!(name, ("{", name, "}")))));
    Phrase bars = ("|", expression, "|");
    Token empty = or!(["∅", "⌀"], word(["Nil", "Ø"]));
    Phrase function = (function_name, "(", expression, close);
    Token function_name = [
        "sqrt", "abs", "sin", "cos", "tg", "tan", "arctg", "atan", "ln", "exp",
        "sign", "entier", "frac",
    ];
    Phrase operation = ("op", "(", sign, close);
    Phrase apply = ("apply", "(", expression, comma, expression, comma, expression, close);
    Phrase element = (name, "_{", expression, many((comma, expression)), close_brace);

    // ---- Words and numbers ----

    Token words = (name, many((some(" "), not(operator_word), or!((name, not("_{")), digits))));
    Token name = (before(letter), not(reserved), many(name_char));
    Inline reserved = or!(print_word, relative_word, back, empty, word("not"));
    Inline name_char = or!(letter, digit, ("_", not("{")), '₀'..='₉');
    Inline letter = character(is_letter);

    Token number = or!(
        ("0o", some('0'..='7')),
        (
            some(digit),
            maybe((".", some(digit))),
            maybe((["e", "E"], maybe(or!("+", minus)), some(digit))),
        ),
    );
    Token digits = (some(digit), not(or!(name_char, (".", digit))));
    Inline digit = '0'..='9';
    Inline superscript_digit = character(|next| matches!(next, '⁰' | '¹' | '²' | '³' | '⁴'..='⁹'));

    // These have names only so that a syntax error can say that one is missing.
    Token equals = ("=", not([">", "="]));
    Phrase comma = ",";
    Phrase semicolon = ";";
    Phrase open = "(";
    Phrase close = ")";
    Phrase open_brace = "{";
    Phrase close_brace = "}";
    Phrase line_end = end;
}

/// A keyword that is not just the start of a name.
fn word(spellings: impl Pattern<Rule>) -> impl Pattern<Rule> {
    (spellings, not(name_char))
}

fn is_letter(character: char) -> bool {
    use GeneralCategory::{LowercaseLetter, TitlecaseLetter, UppercaseLetter};
    if character.is_ascii() {
        return character.is_ascii_alphabetic();
    }
    character == 'µ'
        || (matches!(character.script(), Script::Cyrillic | Script::Greek | Script::Latin)
            && matches!(
                character.general_category(),
                LowercaseLetter | UppercaseLetter | TitlecaseLetter
            ))
}
