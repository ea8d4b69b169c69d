//! Links the declarations and subprograms that a text mentions, and no others. It copies text, which
//! keeps its octal numbers, where [`runtime`](crate::address::build::runtime) copies trees.
//!
//! Blank lines part the paragraphs. One with a label is a subprogram, known by its first label.
//! In any other, each line declares the first name on it. Lines that start with `//` are left out.

use rustc_hash::FxHashSet;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Linked {
    pub declarations: String,
    pub subprograms: String,
}

struct Unit {
    text: String,
    is_subprogram: bool,
}

impl Unit {
    fn name(&self) -> Option<&str> {
        names(&self.text).find(|name| !["part", "array"].contains(name))
    }
}

pub fn link(user: &str, paragraphs: &str) -> Linked {
    let units = units(paragraphs);
    let mut mentioned: FxHashSet<_> = names(user).collect();
    let mut is_used = vec![false; units.len()];
    while let Some(index) = (0..units.len()).find(|&index| {
        !is_used[index] && units[index].name().is_some_and(|n| mentioned.contains(n))
    }) {
        is_used[index] = true;
        mentioned.extend(names(&units[index].text));
    }
    let mut linked = Linked::default();
    for (unit, _) in units.iter().zip(is_used).filter(|&(_, is_used)| is_used) {
        match unit.is_subprogram {
            true => linked.subprograms.extend(["\n", &unit.text, "\n"]),
            false => linked.declarations.extend([&unit.text, "\n"]),
        }
    }
    linked
}

fn units(paragraphs: &str) -> Vec<Unit> {
    let lines: Vec<_> = paragraphs.lines().filter(|line| !line.starts_with("//")).collect();
    let mut units = Vec::new();
    for paragraph in lines.split(|line| line.is_empty()) {
        if paragraph.iter().any(|line| line.contains(" ...")) {
            units.push(Unit { text: paragraph.join("\n"), is_subprogram: true });
        } else {
            units.extend(
                paragraph.iter().map(|&line| Unit { text: line.into(), is_subprogram: false }),
            );
        }
    }
    units
}

/// The words of a text outside its comments. The name of a part comes without its `_`.
pub fn names(text: &str) -> impl Iterator<Item = &str> {
    let code = text.split(['[', ']']).step_by(2);
    let words = code.flat_map(|code| code.split(|c: char| !c.is_alphanumeric() && c != '_'));
    words.map(|word| word.trim_start_matches('_')).filter(|word| !word.is_empty())
}

/// Any text as a comment that [`names`] passes over.
pub fn comment(text: &str) -> String {
    format!("[{}]", text.replace('[', "(").replace(']', ")").replace(char::is_control, " "))
}
