//! A program set as the book sets it: labels in the margin, formulas as mathematics.
//!
//! Nothing from a source reaches TeX unless it is known to be a plain character.

use unicode_normalization::UnicodeNormalization;

use super::rows::{self, Piece, Row};
use super::tokens::Kind;
use crate::address::syntax::read::plain;
use crate::address::syntax::superscript::lowered;
use crate::address::syntax::{Spelling, parse};
use crate::base::diagnostics::{Diagnostic, Span};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[T2A]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage{amsmath,amssymb}
\newenvironment{algorithm}
  {\begin{list}{}{\setlength{\leftmargin}{6em}\setlength{\labelwidth}{5.5em}%
    \setlength{\itemsep}{2pt}\setlength{\parsep}{0pt}\raggedright}}
  {\end{list}}
\begin{document}
";

/// Signs and letters, and below each what it is in mathematics.
const SYMBOLS: [(&str, &str); 3] = [
    (
        "⇒⇔→↓⇓∅⊕⊖⊗×·≠≤≥∧∨≅¬∘√−…",
        r"\Rightarrow \Leftrightarrow \rightarrow \downarrow \Downarrow \varnothing \oplus \ominus
          \otimes \times \cdot \neq \leqslant \geqslant \wedge \vee \cong \neg \circ \surd - \ldots",
    ),
    (
        "αβγδεζηθικλμµνξοπρςστυφχψω",
        r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \mu \nu
          \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega",
    ),
    (
        "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ",
        r"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P \Sigma T \Upsilon \Phi X \Psi \Omega",
    ),
];

/// A document for pdfLaTeX with some texts, each under its title if there are several.
pub fn latex(texts: &[(&str, &str, Span)]) -> Result<String, Vec<Diagnostic>> {
    let mut document = PREAMBLE.to_owned();
    for &(title, text, span) in texts {
        if texts.len() > 1 {
            document += &format!("\\subsection*{{{}}}\n", escaped(title));
        }
        let rows = rows::of(text, span, &parse(text, span)?, Spelling::Book)?;
        if !rows.is_empty() {
            document += "\\begin{algorithm}\n";
            document.extend(rows.iter().map(item));
            document += "\\end{algorithm}\n";
        }
    }
    Ok(document + "\\end{document}\n")
}

fn item(row: &Row) -> String {
    let labels =
        row.pieces.iter().rposition(|piece| piece.kind == Kind::Dots).map_or(0, |at| at + 1);
    let (labels, formulas) = row.pieces.split_at(labels);
    let gap = if row.below_blank { "\\medskip\n" } else { "" };
    let indent = if row.continues { r"\qquad " } else { "" };
    format!("{gap}\\item[{{{}}}] {indent}{}\n", line(labels), line(formulas))
}

fn line(pieces: &[Piece]) -> String {
    let is_comment = |piece: &Piece| piece.kind == Kind::Comment;
    let part = |pieces: &[Piece]| match pieces {
        [comment] if is_comment(comment) => format!(r"{{\small {}}}", escaped(&comment.text)),
        _ => format!("${}$", mathematics(pieces)),
    };
    let parts = pieces.chunk_by(|one, next| !is_comment(one) && !is_comment(next));
    parts.map(part).collect::<Vec<_>>().join(r"\quad ")
}

fn mathematics(pieces: &[Piece]) -> String {
    // TeX spaces these itself.
    let is_operator =
        |piece: &Piece| piece.text.starts_with(|sign| "⇒⇔→↓⊕⊖⊗×≠≤≥∧∨≅∘+:=<>".contains(sign));
    let mut text = String::new();
    // A line break or a comment may cut a group, so each stretch balances its own.
    let mut open_groups = 0_usize;
    for (index, piece) in pieces.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| &pieces[before]);
        let is_difference = |at: usize| {
            pieces[at].text == "-" && pieces.get(at + 1).is_some_and(|next| next.after_space)
        };
        if piece.after_space
            && before.is_some_and(|before| !is_operator(before) && !is_difference(index - 1))
            && !is_operator(piece)
            && !is_difference(index)
        {
            text += r"\ ";
        }
        text += &match (piece.kind, piece.text.as_str()) {
            (Kind::Lowering, _) | (_, "√") => {
                open_groups += 1;
                if piece.kind == Kind::Lowering { "{}_{" } else { r"\sqrt{" }.to_owned()
            }
            (Kind::GroupEnd, _) if open_groups == 0 => continue,
            (Kind::GroupEnd, _) => {
                open_groups -= 1;
                "}".to_owned()
            }
            (kind, text) => token(kind, text),
        };
    }
    text + &"}".repeat(open_groups)
        + if pieces.iter().all(|p| p.text.is_empty()) { "{}" } else { "" }
}

fn token(kind: Kind, text: &str) -> String {
    match (kind, text) {
        (Kind::Dots, _) => r"\ldots ".to_owned(),
        (Kind::Element, _) => {
            let (array, index) = text.rsplit_once('_').unwrap_or((text, ""));
            format!("{{{}}}_{{{}}}", name(array), name(index))
        }
        (Kind::Name, _) | (Kind::Keyword, "P") => name(text),
        (Kind::Number, _) if !text.contains(char::is_alphabetic) => text.to_owned(),
        (Kind::Keyword | Kind::Path | Kind::Number | Kind::Comment, _) => {
            format!(r"\text{{{}}}", escaped(text))
        }
        (_, "'") => r"{}^{\prime}".to_owned(),
        (_, "{" | "}") => format!(r"\{text}"),
        (_, ";") => r";\allowbreak ".to_owned(),
        (_, "^") => r"\mathord{\uparrow}".to_owned(),
        (_, "`") => r"\text{\textasciigrave}".to_owned(),
        _ if !lowered(text).is_empty() => format!("{{}}^{{{}}}", lowered(text)),
        _ => text.chars().map(|c| symbol(c).map_or(c.to_string(), |s| format!("{s} "))).collect(),
    }
}

/// In italics, with the digits at its end lowered.
fn name(text: &str) -> String {
    let text = plain(text);
    let stem = text.trim_end_matches(|last: char| last.is_ascii_digit());
    let digits = &text[stem.len()..];
    let letters = match stem.chars().collect::<Vec<_>>()[..] {
        [] => return digits.to_owned(),
        [letter] if letter.is_ascii_alphabetic() => letter.to_string(),
        [letter] if let Some(symbol) = symbol(letter) => format!("{symbol} "),
        _ => format!(r"\textit{{{}}}", escaped(stem)),
    };
    if digits.is_empty() { letters } else { format!("{letters}_{{{digits}}}") }
}

fn symbol(character: char) -> Option<&'static str> {
    let pairs = |&(signs, names): &(&'static str, &'static str)| {
        signs.chars().zip(names.split_whitespace())
    };
    SYMBOLS.iter().flat_map(pairs).find(|&(sign, _)| sign == character).map(|(_, name)| name)
}

/// Any text as text. A character that the fonts lack is shown by its number.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{character}"),
        '\\' => r"\textbackslash{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        // Twice in a row, these would make another sign.
        '-' | '<' | '>' | ',' | '`' | '\'' => format!("{character}{{}}"),
        _ if character.is_whitespace() => " ".to_owned(),
        ' '..='~'
        | 'Ѐ'..='џ'
        | 'Ґ'
        | 'ґ'
        | '§'
        | '«'
        | '»'
        | '–'
        | '—'
        | '‘'
        | '’'
        | '“'
        | '”'
        | '№' => character.to_string(),
        '₀'..='₉' => format!("$_{}$", character.nfkd().collect::<String>()),
        _ if is_accented_latin(character) => character.to_string(),
        _ => match (symbol(character), lowered(&character.to_string()).as_str()) {
            (Some(symbol), _) => format!("${symbol}$"),
            (None, "") => format!("[U+{:04X}]", u32::from(character)),
            (None, raised) => format!("$^{{{raised}}}$"),
        },
    };
    text.chars().map(escape).collect()
}

fn is_accented_latin(character: char) -> bool {
    ('À'..='ž').contains(&character)
        && matches!(character.nfd().nth(1), Some('\u{300}'..='\u{303}' | '\u{308}' | '\u{30c}'))
}
