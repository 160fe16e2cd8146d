//! What a console or a script puts before a matrix: prompts, comments, a name, a size and a scale factor.

use std::collections::HashMap;

use serde_json::value::RawValue;

use super::cell::is_comment;
use super::reader::offset;
use super::{Reader, factor};
use crate::Error;
use crate::input::{quoted, read_count};

const PROMPTS: [&str; 6] = [">>>", ">>", "julia>", "sage:", "octave>", "> "];
const IMPORTS: [&str; 5] = ["import ", "using ", "library(", "with(", "sep="];
/// The most lines that are looked at, besides comments and empty ones.
const MOST_LINES: usize = 64;

/// The text from where the matrix starts to where it ends.
pub(super) fn strip<'a>(text: &'a str, reader: &mut Reader<'a>) -> Result<&'a str, Error> {
    let mut text = json_field(text, reader).unwrap_or(text);
    while let Some((rest, last)) = text.rsplit_once('\n')
        && (last.trim() == "```" || after_prompt(last.trim()) == Some("") && last.trim() != ">")
    {
        text = rest.trim_end();
    }
    for _ in 0..MOST_LINES {
        let start = text
            .lines()
            .find(|line| !line.trim().is_empty() && !is_comment(line));
        text = &text[start.map_or(text.len(), |line| offset(text, line))..];
        let (line, rest) = text.split_at(text.find('\n').unwrap_or(text.len()));
        let line = line.trim();
        if let Some(command) = after_prompt(line) {
            let has_output = rest
                .split_whitespace()
                .next()
                .is_some_and(|word| word != "..." && word != "+");
            if has_output && is_balanced(command) && !command.ends_with(['=', ';']) {
                if command.contains(|character: char| !character.is_alphanumeric()) {
                    reader.note(&format!("The command {} was skipped.", quoted(command)));
                }
                text = rest;
            } else {
                text = &text[offset(text, command)..];
            }
        } else if line.starts_with("```") || is_import(line) || states_size(line, reader) {
            text = rest;
        } else if let Some(value) = after_name(line) {
            text = &text[offset(text, value)..];
        } else if line.ends_with('*')
            && line.len() < 20
            && line.starts_with(|first: char| first.is_ascii_digit())
            && !line.contains('^')
        {
            factor::before(line, reader)?;
            text = rest;
        } else {
            break;
        }
    }
    Ok(text)
}

/// The field `matrix` of a JSON object, such as a report.
fn json_field<'a>(text: &'a str, reader: &mut Reader) -> Option<&'a str> {
    text.trim_start()
        .strip_prefix('{')?
        .trim_start()
        .strip_prefix('"')?;
    let field = *serde_json::from_str::<HashMap<String, &RawValue>>(text)
        .ok()?
        .get("matrix")?;
    reader.note("The field \"matrix\" of a JSON object was read.");
    Some(field.get())
}

fn is_import(line: &str) -> bool {
    IMPORTS.iter().any(|start| line.starts_with(start))
        || line.starts_with("from ") && line.contains(" import ")
}

fn after_prompt(line: &str) -> Option<&str> {
    let numbered = |start: &str, end: &str| {
        line.strip_prefix(start)?
            .trim_start_matches(|digit: char| digit.is_ascii_digit())
            .strip_prefix(end)
    };
    let plain = || PROMPTS.iter().find_map(|prompt| line.strip_prefix(prompt));
    let rest = plain()
        .or(numbered("In [", "]:"))
        .or(numbered("In[", "]:="))
        .or(numbered("octave:", ">"));
    rest.map(str::trim_start)
}

pub(super) fn is_balanced(line: &str) -> bool {
    line.matches(['(', '[', '{']).count() == line.matches([')', ']', '}']).count()
}

/// What follows `A =`, `A <-`, `q(x, y) :=` or `Out[3]:`.
fn after_name(line: &str) -> Option<&str> {
    if line.starts_with("Out[") {
        return line.find(['=', ':']).map(|end| &line[end + 1..]);
    }
    let end = line
        .bytes()
        .take(60)
        .position(|byte| matches!(byte, b'=' | b'<'))?;
    let value = line[end..]
        .strip_prefix("=")
        .or(line[end..].strip_prefix("<-"))?;
    let name = line[..end]
        .trim_start_matches(['$', '\\', '[', ' '])
        .trim_end_matches([':', ' ']);
    let name = ["const ", "let ", "var "]
        .iter()
        .find_map(|keyword| name.strip_prefix(keyword))
        .unwrap_or(name);
    let (head, arguments) = name.split_at(name.find('(').unwrap_or(name.len()));
    let is_name = head.starts_with(char::is_alphabetic)
        && head
            .chars()
            .all(|character| character.is_alphanumeric() || "_.{}'".contains(character))
        && (arguments.is_empty() || arguments.ends_with(')') && is_balanced(arguments));
    is_name.then_some(value)
}

/// Takes a line such as `3×3 Matrix{Int64}:` or `3 x 3 sparse Matrix of class "dgCMatrix"`.
fn states_size<'a>(line: &'a str, reader: &mut Reader<'a>) -> bool {
    let sizes = || {
        let (rows, rest) = line.split_once(['×', 'x'])?;
        let (columns, kind) = rest.trim_start().split_once(' ')?;
        let is_word = kind.bytes().take_while(u8::is_ascii_alphabetic).count() >= 3;
        is_word.then_some([read_count(rows.trim_end())?, read_count(columns)?])
    };
    let Some(sizes) = sizes() else { return false };
    reader.stated_sizes.extend(sizes.map(|size| (size, line)));
    reader.full_stop_is_zero = line.contains("Matrix of class");
    true
}
