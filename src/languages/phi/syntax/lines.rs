//! The lines of a stimulus. The paper has none, so this reads the ways in which people write them.

use std::iter;

use super::cursor::{Cursor, Read};
use super::tokens::{self, Kind, Token};
use super::tree::{Setting, Variable};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// What may stand before the number of a tick, or head the first column of a table.
const TIME: &[&str] = &["t", "т", "at", "tick", "time", "такт"];

pub enum Item {
    /// The time of the settings that follow.
    Tick(u64),
    Setting(Setting),
}

/// Tells whether a variable has this key. Names may start with digits, or be `T`.
type IsVariable<'a> = &'a dyn Fn(&str) -> bool;

#[derive(Default)]
pub struct Lines {
    /// The variables of the latest heading of a table.
    columns: Vec<Option<Variable>>,
}

impl Lines {
    /// line = heading | row | item {(";" | ",") item}
    pub fn read(&mut self, text: &str, span: Span, is_variable: IsVariable) -> Read<Vec<Item>> {
        if !text.contains(['=', '→', '>'])
            && let Some(items) = self.table(text, span)?
        {
            return Ok(items);
        }
        let tokens = tokens::split(text, span)?;
        if let [comment] = &tokens[..] {
            refuse_delay(comment)?;
        }
        match &cells(&tokens::without_comments(tokens))[..] {
            [[first], others @ ..]
                if first.is_number() && others.iter().any(|it| !it.is_empty()) =>
            {
                Ok(iter::once(tick(first)?).chain(items(others, is_variable)?).collect())
            }
            all => items(all, is_variable),
        }
    }

    /// Reads a heading or a row, if the line is one.
    fn table(&mut self, text: &str, span: Span) -> Read<Option<Vec<Item>>> {
        // As a spreadsheet saves it. Every sign keeps its place.
        let text = text.replace('"', " ").replace('\t', ",");
        match &cells(&tokens::without_comments(tokens::split(&text, span)?))[..] {
            [[first], names @ ..] if is_time(first) && !names.is_empty() => {
                let columns = names.iter().map(|name| {
                    (!name.is_empty()).then(|| Cursor::whole(name, Cursor::variable)).transpose()
                });
                self.columns = columns.collect::<Read<_>>()?;
                Ok(Some(Vec::new()))
            }
            [[first], values @ ..] if !self.columns.is_empty() => self.row(first, values).map(Some),
            _ => Ok(None),
        }
    }

    /// An empty cell changes nothing.
    fn row(&self, time: &Token, values: &[&[Token]]) -> Read<Vec<Item>> {
        let mut items = vec![tick(time)?];
        for (index, cell) in values.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            let headless = || Diagnostic::error(cell[0].span, "this column has no heading");
            let variable = self.columns.get(index).cloned().flatten().ok_or_else(headless)?;
            let value = Cursor::whole(cell, Cursor::value)?;
            items.push(Item::Setting(Setting::Variable(variable, value)));
        }
        Ok(items)
    }
}

fn cells<'a>(tokens: &'a [Token<'a>]) -> Vec<&'a [Token<'a>]> {
    tokens.split(|token| matches!(token.kind, Kind::Semicolon | Kind::Comma)).collect()
}

/// item = [tick] {setting} | tick variable value
fn items(cells: &[&[Token]], is_variable: IsVariable) -> Read<Vec<Item>> {
    let mut items = Vec::new();
    for cell in cells {
        let (time, rest) = split_tick(cell, is_variable)?;
        items.extend(time.map(tick).transpose()?);
        let is_words = rest.iter().all(|token| token.kind == Kind::Word);
        match rest {
            [] => {}
            [name @ .., value] if time.is_some() && is_words && is_variable(&key(name)) => {
                let variable = Cursor::whole(name, Cursor::variable)?;
                let value = Cursor::whole(std::slice::from_ref(value), Cursor::value)?;
                items.push(Item::Setting(Setting::Variable(variable, value)));
            }
            _ => items.extend(Cursor::whole(rest, settings)?.into_iter().map(Item::Setting)),
        }
    }
    Ok(items)
}

fn settings(cursor: &mut Cursor) -> Read<Vec<Setting>> {
    let mut settings = vec![cursor.setting()?];
    while cursor.rest().iter().any(|token| token.kind == Kind::Equals) {
        settings.push(cursor.setting()?);
    }
    Ok(settings)
}

/// tick = ["@" | time ["="]] number [":"]
///
/// Without `@` or `:`, what can be read as the name of a variable is one.
fn split_tick<'a>(
    tokens: &'a [Token<'a>],
    is_variable: IsVariable,
) -> Read<(Option<&'a Token<'a>>, &'a [Token<'a>])> {
    let words = tokens.iter().take_while(|token| token.kind == Kind::Word).count();
    let is_name = is_variable(&key(&tokens[..words]));
    let lead = match tokens {
        [first, next, ..] if is_time(first) && next.kind == Kind::Equals => 2,
        [first, ..] => usize::from(is_time(first) || first.text == "@"),
        [] => 0,
    };
    Ok(match &tokens[lead..] {
        [number, colon, rest @ ..] if colon.kind == Kind::Colon => (Some(number), rest),
        [number, next, ..] if is_name && lead == 2 && next.kind == Kind::Word => {
            let (name, number) = (tokens[0].text, number.text);
            let message = format!("`{name}` may be the time, or the variable of that name");
            let error = Diagnostic::error(tokens[0].span, message);
            let help = format!("write `{number}:` for the time, or `;` after the setting");
            return Err(error.with_help(help).into());
        }
        // With nothing after it, `T = 1` is more likely meant for a variable that is not there.
        [_] if lead == 2 && tokens[0].text.starts_with(char::is_uppercase) => (None, tokens),
        [number, rest @ ..] if number.is_number() && !is_name && (lead > 0 || words > 1) => {
            (Some(number), rest)
        }
        _ => (None, tokens),
    })
}

fn tick(token: &Token) -> Read<Item> {
    Cursor::whole(std::slice::from_ref(token), |it| it.digits("the number of a tick"))?;
    let tick = token.text.parse().ok().filter(|&tick| tick <= limits::PHI_TICKS);
    let message = || format!("a tick is at most {}", limits::PHI_TICKS);
    Ok(Item::Tick(tick.ok_or_else(|| Diagnostic::error(token.span, message()))?))
}

/// In Verilog `#5` is a delay, and in a waveform a time. To pass over it would be to misread it.
fn refuse_delay(token: &Token) -> Read<()> {
    let text = token.text.strip_prefix('#').unwrap_or_default();
    let rest = text.trim_start_matches(|sign: char| sign.is_ascii_digit());
    let number = &text[..text.len() - rest.len()];
    if number.is_empty() || !(rest.is_empty() || rest.contains('=')) {
        return Ok(());
    }
    let error = Diagnostic::error(token.span, "this looks like a time, but `#` starts a comment");
    let help = format!("write `{number}:` for the tick, or a space after `#` for a comment");
    Err(error.with_help(help).into())
}

fn is_time(token: &Token) -> bool {
    !token.is_number() && TIME.contains(&token.text.to_lowercase().as_str())
}

fn key(words: &[Token]) -> String {
    words.iter().map(|word| word.key.as_str()).collect::<Vec<_>>().join(" ")
}
