//! Cuts a line of a table into cells.

use super::Reader;
use super::cell::{bare, is_label, is_numeric};
use super::reader::{offset, span};
use super::row::Row;
use crate::input::read_count;

/// The cells of a line, trimmed and without quotation marks. A separator between such marks is text.
pub(super) fn cells(line: &str, separator: u8) -> impl Iterator<Item = &str> {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let text =
            rest?.trim_start_matches(|blank| blank == ' ' || blank == '\t' && separator != b'\t');
        let mut is_quoted = false;
        let end = text.bytes().position(|byte| {
            is_quoted ^= byte == b'"' && text.starts_with('"');
            !is_quoted && (byte == separator || separator == b' ' && byte == b'\t')
        });
        rest = end.map(|end| &text[end + 1..]);
        (separator != b' ' || !text.is_empty()).then(|| bare(&text[..end.unwrap_or(text.len())]))
    })
}

/// A line of a drawn table that holds no cell, such as `|---|--:|`.
pub(super) fn is_rule(line: &str) -> bool {
    line.chars()
        .all(|character| "|+-=: ".contains(character) || ('─'..='╿').contains(&character))
        && (line.contains("--") || line.contains(['=', ':', '─']) || line.contains("|-"))
}

/// The pieces of tall brackets, in Unicode and in the Symbol font.
fn is_bracket_piece(character: char) -> bool {
    matches!(character, '⎛'..='⎭' | '│' | '┌' | '┐' | '└' | '┘' | '\u{f8eb}'..='\u{f8fe}')
}

/// Without the brackets that are drawn around it, a name before them and a stop after them.
pub(super) fn unframed(line: &str) -> &str {
    if line.is_ascii() || !line.contains(is_bracket_piece) {
        return line;
    }
    let named = line
        .split_once('=')
        .filter(|(name, _)| name.trim().chars().all(char::is_alphabetic));
    let inner = named.map_or(line, |(_, inner)| inner).trim_end();
    let inner = inner
        .strip_suffix(['.', ','])
        .filter(|rest| rest.trim_end().ends_with(is_bracket_piece))
        .unwrap_or(inner);
    inner.trim_matches(|character| is_bracket_piece(character) || character == ' ')
}

/// A comment after the entries starts with a word, so `5 %` is none.
pub(super) fn uncommented(line: &str) -> &str {
    let starts_comment = |&(at, _): &(usize, &str)| {
        let after = &line[at + 1..];
        let is_spaced_word =
            after.starts_with(' ') && after.trim_start().starts_with(char::is_alphabetic);
        is_spaced_word
            && line[..at].ends_with(' ')
            && line[..at]
                .trim_end()
                .ends_with(|last: char| last.is_ascii_digit())
    };
    if !line.contains('#') && !line.contains('%') {
        return line;
    }
    line.match_indices(['#', '%'])
        .find(starts_comment)
        .map_or(line, |(at, _)| &line[..at])
}

/// A PDF sets a space after a minus sign.
pub(super) fn attach_signs<'a>(line: &'a str, row: &mut Vec<&'a str>) -> bool {
    let length = row.len();
    row.dedup_by(|next, sign| {
        let belongs = *sign == "-"
            && offset(line, next) == offset(line, sign) + 2
            && is_numeric(next)
            && !next.starts_with('-');
        if belongs {
            *sign = span(line, sign, next);
        }
        belongs
    });
    row.len() < length
}

/// Under a heading such as `Asset 1  Asset 2`, a number after that word belongs to the label.
pub(super) fn join_numbered_labels<'a>(rows: &mut [Row<'a>], reader: &Reader<'a>) {
    let [heading, first, ..] = &*rows else { return };
    let [word, number, ..] = heading.cells[..] else {
        return;
    };
    if is_label(word) && read_count(number).is_some() && first.cells.starts_with(&[word, number]) {
        for row in rows {
            row.cells.dedup_by(|next, label| {
                let belongs = *label == word && read_count(next).is_some();
                if belongs {
                    *label = span(reader.text, label, next);
                }
                belongs
            });
        }
    }
}
