//! Notes as comment lines. One that is too long ends in `\`, and goes on after `adres+`.

use crate::base::diagnostics::Span;

/// Starts a note, after the sign of a comment.
const MARK: &str = "adres:";

/// Starts the rest of a folded note.
const MORE: &str = "adres+";

/// The lines for a note, each with its end, and none longer than `longest` bytes without it.
pub fn write(note: &str, sign: char, longest: usize) -> String {
    let room = longest - format!("{sign} {MARK} \\").len();
    let (mut text, mut mark, mut rest) = (String::new(), MARK, note);
    while rest.len() > room {
        let piece;
        (piece, rest) = rest.split_at(rest.floor_char_boundary(room));
        text += &format!("{sign} {mark} {piece}\\\n");
        mark = MORE;
    }
    text + &format!("{sign} {mark} {rest}\n")
}

/// Pieces of a text, each with its place.
pub type Placed<T> = Vec<(T, Span)>;

/// What the lines of a text hold before their comments, and its notes.
pub fn separate(text: &str, origin: Span, sign: char) -> (Placed<&str>, Placed<String>) {
    let (mut contents, mut notes) = (Vec::new(), Placed::<String>::new());
    for (line, span) in lines(text, origin) {
        let (content, comment) = line.split_once(sign).unwrap_or((line, ""));
        let comment = comment.trim_start();
        if !content.is_empty() {
            let content = content.trim_end();
            contents.push((content, span.part(0..content.len())));
        } else if let Some(note) = comment.strip_prefix(MARK) {
            notes.push((note.trim_start().to_owned(), span));
        } else if let Some(more) = comment.strip_prefix(MORE)
            && let Some((note, _)) = notes.last_mut().filter(|(note, _)| note.ends_with('\\'))
        {
            note.pop();
            note.push_str(more.strip_prefix(' ').unwrap_or(more));
        }
    }
    (contents, notes)
}

/// Each line without the space around it, and its place.
fn lines(text: &str, origin: Span) -> impl Iterator<Item = (&str, Span)> {
    text.split_inclusive('\n').scan(0, move |next, line| {
        let start = *next + line.len() - line.trim_start().len();
        *next += line.len();
        Some((line.trim(), origin.part(start..start + line.trim().len())))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::diagnostics::Sources;

    #[test]
    fn a_folded_note_reads_back() {
        let note = format!("line 1 {}'α ⇒ β{}\\", " ".repeat(90), "Ц".repeat(70));
        let text = write(&note, ';', 78) + &write("start 0050", ';', 78);
        assert!(text.lines().all(|line| line.len() <= 78));
        let (_, notes) = separate(&text, Sources::default().add("image", text.as_str()).span, ';');
        let notes: Vec<_> = notes.into_iter().map(|(note, _)| note).collect();
        assert_eq!(notes, [note, "start 0050".to_owned()]);
    }
}
