//! What a console or a script puts before a matrix: prompts, comments, a name, a size and a scale factor.

use std::collections::HashMap;

use serde_json::value::RawValue;

use super::cell::is_comment;
use super::reader::offset;
use super::{Reader, factor};
use crate::Error;
use crate::input::{Source, foreign, quoted, read_count};

const PROMPTS: [&str; 6] = [">>>", ">>", "julia>", "sage:", "octave>", "> "];
const IMPORTS: [&str; 5] = ["import ", "using ", "library(", "with(", "sep="];
/// The most lines that are looked at, besides comments and empty ones.
const MOST_LINES: usize = 64;

/// The text from where the matrix starts to where it ends.
pub(super) fn strip<'a>(mut text: &'a str, reader: &mut Reader<'a>) -> Result<&'a str, Error> {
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
        if is_json_object(text) {
            text = json_field(text, reader)?;
        } else if let Some(command) = after_prompt(line) {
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
        } else if line.starts_with("```") || is_import(line) || states_size(line, rest, reader) {
            text = rest;
        } else if let Some(value) = after_name(line) {
            text = &text[offset(text, value)..];
        } else if (line.ends_with('*') || is_power_of_ten(line))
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

/// Such as `10³ ×`, in MATLAB's live scripts. A copy that has lost the raised type, `103 ×`, is none.
fn is_power_of_ten(line: &str) -> bool {
    let exponent = line
        .strip_prefix("10")
        .and_then(|rest| rest.strip_suffix(" ×"));
    exponent.is_some_and(|exponent| !exponent.is_ascii())
}

fn is_json_object(text: &str) -> bool {
    let after_key = || {
        let members = text.trim_start().strip_prefix('{')?.trim_start();
        Some(members.strip_prefix('"')?.split_once('"')?.1)
    };
    after_key().is_some_and(|rest| rest.trim_start().starts_with(':'))
}

/// The field `matrix` of a JSON object, such as a report.
fn json_field<'a>(text: &'a str, reader: &mut Reader) -> Result<&'a str, Error> {
    let fields: HashMap<String, &RawValue> = serde_json::from_str(text).map_err(|error| {
        let line = text
            .lines()
            .nth(error.line().saturating_sub(1))
            .unwrap_or(text);
        let place = line.get(error.column().saturating_sub(1)..).unwrap_or(line);
        if error.line() > 1 && is_json_object(line) {
            let cause = "a second JSON object starts here: use --batch for several matrices, and to_csv for the records of pandas";
            return reader.error(line, cause);
        }
        let message = error.to_string();
        let cause = message.split(" at line").next().unwrap_or_default();
        reader.error(
            place,
            format!("this is not valid JSON: {cause}, at {}", quoted(place)),
        )
    })?;
    let Some(field) = fields.get("matrix") else {
        foreign::refuse_text(text, Source::new(reader.text))?;
        return Err(reader.error(text, "this JSON object has no field \"matrix\""));
    };
    reader.note("The field \"matrix\" of a JSON object was read.");
    Ok(field.get())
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
pub(super) fn after_name(line: &str) -> Option<&str> {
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

/// Takes a line such as `3×3`, `3×3 Matrix{Int64}:` or `3 x 3 sparse Matrix of class "dgCMatrix"`.
fn states_size<'a>(line: &'a str, later_lines: &str, reader: &mut Reader<'a>) -> bool {
    let sizes = || {
        let (rows, rest) = line.split_once(['×', 'x'])?;
        let rest = rest.trim_start();
        let (columns, kind) = rest.split_once(' ').unwrap_or((rest, ""));
        let is_word = kind.bytes().take_while(u8::is_ascii_alphabetic).count() >= 3;
        let is_size = is_word || kind.is_empty() && !later_lines.is_empty();
        is_size.then_some([read_count(rows.trim_end())?, read_count(columns)?])
    };
    let Some(sizes) = sizes() else { return false };
    reader.stated_sizes.extend(sizes.map(|size| (size, line)));
    reader.full_stop_is_zero = line.contains("Matrix of class");
    true
}
