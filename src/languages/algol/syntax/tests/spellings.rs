//! Keywords, operators, numbers, strings and comments.

use super::*;
use unicode_normalization::UnicodeNormalization;

/// Its keywords lie between `$` and `$`.
const SAMPLE: &str = "$comment$ halves a number; first: $begin$ $own$ $integer$ $array$ seen[0:9];
    $Boolean$ $procedure$ odd(n); $value$ n; $integer$ n; odd := n $div$ 2 * 2 $notequal$ n;
    $for$ k := 9 $step$ -1 $until$ 0, 5 $while$ $not$ $true$ $do$
      $if$ odd(k) $then$ $go to$ last try $else$ $begin$ say(`if') $end$ of the sending;
    last try: $end$";

fn marked(mark: impl Fn(&str) -> String) -> String {
    let pieces = SAMPLE.split('$').enumerate();
    let text: String =
        pieces.map(|(n, piece)| if n % 2 == 1 { mark(piece) } else { piece.to_owned() }).collect();
    text.nfc().collect()
}

#[test]
fn every_way_to_mark_keywords_gives_one_tree() {
    let each_letter = |word: &str, mark: fn(char) -> String| word.chars().map(mark).collect();
    let plain = marked(str::to_owned);
    for text in [
        marked(str::to_uppercase),
        marked(|word| word[..1].to_uppercase() + &word[1..]),
        marked(|word| word.replace(' ', "").to_lowercase()),
        marked(|word| format!("'{word}'")),
        marked(|word| format!("'{}'", word.to_uppercase())),
        marked(|word| format!("\"{word}\"")),
        marked(|word| format!("‘{word}’")),
        marked(|word| format!("“{word}”")),
        marked(|word| format!("_{word}_")),
        marked(|word| each_letter(word, |c| format!("{c}\u{332}"))),
        marked(|word| each_letter(word, |c| format!("{c}\u{331}"))),
        marked(|word| each_letter(word, |c| format!("{c}\u{332}\u{332}"))),
        marked(|word| each_letter(word, |c| format!("{c}\u{331}\u{332}"))),
        marked(|word| each_letter(word, |c| format!("{c}\u{333}"))),
        marked(|word| each_letter(word, |c| format!("_{c}"))),
    ] {
        assert_same(&text, &plain);
    }
}

#[test]
fn any_line_under_a_sign_counts() {
    for line in ["\u{331}", "\u{332}", "\u{332}\u{332}", "\u{333}"] {
        let text = format!("begin p := a <{line} b :{line} 2 ¬{line} q end");
        assert_same(&text, "begin p := a ≤ b ÷ 2 ⊃ q end");
    }
}

#[test]
fn marked_keywords_need_no_spaces() {
    let plain = "begin real array a[1:2]; if p then x := y div 2 end";
    assert_same("'BEGIN''REAL''ARRAY'a(/1..2/).,'IF'p'THEN'x.=y'/'2'END'", plain);
    assert_same("_b_e_g_i_n_r_e_a_l_a_r_r_a_y a[1:2];_i_fp_t_h_e_nx:=y_:2_e_n_d", plain);
}

#[test]
fn words_that_are_not_spelled_as_the_keywords_are_names() {
    for (text, name) in [
        ("begin x := Step end", "Step"),
        ("begin x := END end", "END"),
        ("BEGIN x := step END", "step"),
        ("'begin' x := end or do 'end'", "endordo"),
        ("_begin_ x := max_step_size _end_", "max_step_size"),
    ] {
        let StatementKind::Assign(_, value) = &statements(text)[0] else { panic!("{text}") };
        assert_eq!(show(value), name);
    }
}

#[test]
fn keywords_may_be_in_mixed_case_if_nothing_else_makes_sense() {
    assert_same("BEGIN integer i; If p Then i := 1 end", "begin integer i; if p then i := 1 end");
}

#[test]
fn operators_have_many_spellings() {
    for (operator, spellings) in [
        ("Multiply", "× * ·"),
        ("Subtract", "- − –"),
        ("Quotient", "÷ % div DIV '/' //"),
        ("Remainder", "mod"),
        ("Power", "↑ ^ ** 'power'"),
        ("Less", "< 'less' 'LT'"),
        ("LessOrEqual", "≤ <= notgreater 'le'"),
        ("Equal", "= == 'equal'"),
        ("GreaterOrEqual", "≥ >= 'notless'"),
        ("Greater", "> 'gt'"),
        ("NotEqual", "≠ != <> /= ¬= ~= ^= notequal"),
        ("And", "∧ /\\ & and"),
        ("Or", "∨ \\/ | or"),
        ("Implies", "⊃ -> => impl implies"),
        ("Equivalent", "≡ equiv"),
    ] {
        for spelling in spellings.split(' ') {
            assert_reads(&format!("a {spelling} b"), &format!("(a {operator} b)"));
        }
    }
    for not in ["¬", "!", "~", "^", "not "] {
        assert_reads(&format!("{not}a"), "(Not a)");
    }
    assert_same("begin a ≔ b ← 1 end", "begin a := b := 1 end");
}

#[test]
fn a_double_equals_sign_is_equivalence_in_rackets_dialect() {
    assert_same("#lang algol60\nbegin x := a | b == c end", "begin x := a ∨ b ≡ c end");
    assert_reads("a < b == c < d", "((a Less b) Equal (c Less d))");
}

#[test]
fn numbers() {
    for (written, value) in [
        ("1 000 000", "1000000"),
        ("9223372036854775807", "9223372036854775807"),
        (".5", "0.5"),
        ("2.", "2.0"),
        ("3.14 159", "3.14159"),
        ("₁₀3", "1000.0"),
        ("⏨−2", "0.01"),
    ] {
        assert_reads(written, value);
    }
    for ten in ["₁₀", "⏨", "e", "E", "#", "@", "'10'"] {
        assert_reads(&format!("25{ten}-1"), "2.5");
    }
    assert_same("'BEGIN' X := 2.5'-1 'END'", "begin X := 0.25 end");
    assert_same("begin X := 2.5 '-1 end", "begin X := 0.25 end");
    assert_same(r#""BEGIN" X := .25  "-2 + "1 "END""#, "begin X := 0.0025 + 10.0 end");
    assert_same(r#""BEGIN" P("-2, "1, "TRUE") "END""#, "begin P(0.01, 10.0, true) end");
    assert_same(r#""BEGIN" P("-2, ", "1\"x") "END""#, r#"begin P(`-2, ', `1"x') end"#);
    assert_same("begin array a[1..2]; p(1., 2) end", "begin array a[1:2]; p(1.0, 2) end");
}

#[test]
fn strings() {
    for (written, value) in [
        (r#""a\n\t\"\\\101\x42\q" "; end""#, "a\n\t\"\\AB\\q; end"),
        ("`a `b' c'", "a `b' c"),
        ("‘it’s ‘so’’", "it’s ‘so’"),
        ("'('a'('b')'')'", "a'('b')'"),
        ("«a»", "a"),
        ("“a”", "a"),
        ("|<a|>", "a"),
        ("'end'", "end"),
        ("\"(\"", "("),
        ("\"a\nb\"", "a\nb"),
    ] {
        assert_reads(&format!("f({written})"), &format!("f(«{value}»)"));
    }
    assert_same(r#""BEGIN" P("("A")", "END", "TRUE") "END""#, "begin P(`A', `END', true) end");
}

#[test]
fn comments() {
    let bare = "begin if p then begin a end else begin begin b end end; c end";
    assert_same(
        "comment it's `open; begin comment one; comment two, end;
         if p then begin a end of sending, ending else begin begin b end 1 end (2); c end.",
        bare,
    );
    assert_same("begin a := 1 + comment odd; 2 comment; b end;", "begin a := 1 + 2; b end");
}

#[test]
fn spaces_do_not_count_in_identifiers() {
    assert_reads("ГАММА МЮ 2 + λ_1", "(ГАММАМЮ2 Add λ_1)");
    assert_same(
        "begin real long name; long\nname := 1 end",
        "begin real longname; longname:=1 end",
    );
    assert_same(
        "begin this or that: goto this or that end",
        "begin thisorthat: goto thisorthat end",
    );
}
