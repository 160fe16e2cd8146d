//! A LaTeX matrix, array or table, or only its rows.

use super::reader::{offset, span};
use super::row::Row;
use super::target::Target;
use super::token::{Kind, Token, Tokens, braced};
use super::{Reader, factor, table};
use crate::Error;
use crate::input::limits::check_cells;
use crate::input::quoted;

pub(super) fn is_matrix(text: &str) -> bool {
    text.contains('\\') && (begin(text).is_some() || text.contains("\\\\") && text.contains('&'))
}

fn begin(text: &str) -> Option<Token<'_>> {
    Tokens::new(text).find(|token| token.text == "\\begin")
}

/// Only the `tabular`, if it stands in a floating table or beside a caption.
fn without_caption<'a>(text: &'a str, reader: &mut Reader) -> Result<&'a str, Error> {
    const SURROUNDINGS: [&str; 4] = [
        "\\begin{table",
        "\\begin{center}",
        "\\caption",
        "\\centering",
    ];
    let mut starts = text.match_indices("\\begin{tabular");
    let Some((start, _)) = starts
        .next()
        .filter(|_| SURROUNDINGS.iter().any(|mark| text.contains(mark)))
    else {
        return Ok(text);
    };
    if let Some((_, second)) = starts.next() {
        return Err(reader.error(second, "a second table starts here: give one matrix"));
    }
    if let Some(caption) = text
        .split_once("\\caption")
        .and_then(|(_, rest)| braced(rest))
    {
        reader.note(&format!("The caption {} was skipped.", quoted(caption)));
    }
    let table = &text[start..];
    let end = table
        .find("\\end{tabular")
        .and_then(|end| Some(end + table[end..].find('}')?));
    Ok(end.map_or(table, |end| &table[..=end]))
}

pub(super) fn read<'a, T: Target>(text: &'a str, reader: &mut Reader<'a>) -> Result<T, Error> {
    let text = without_caption(text, reader)?;
    let Some(begin) = begin(text) else {
        let (rows, rest) = rows(text, reader)?;
        factor::after(rest.unwrap_or_default(), reader)?;
        return table::from_cells(rows, false, reader);
    };
    let (before, rest) = text.split_at(offset(text, begin.text));
    let rest = &rest[begin.text.len()..];
    let name = braced(rest).unwrap_or_default();
    let has_width = matches!(name, "tabular*" | "tabularx");
    let is_table = name == "tabular" || has_width;
    let has_columns = name == "array" || is_table;
    if !has_columns && !name.trim_end_matches('*').ends_with("matrix") {
        return Err(reader.error(
            begin.text,
            format!("{} is not an environment for a matrix", quoted(name)),
        ));
    }
    let mut body = &rest[name.len() + 2..];
    if has_width {
        body = after_group(body);
    }
    if has_columns || name.ends_with('*') {
        body = after_option(body);
    }
    if has_columns {
        body = after_group(body);
    }
    let (rows, rest) = rows(body, reader)?;
    let after = rest
        .filter(|rest| braced(rest) == Some(name))
        .map(|rest| &rest[name.len() + 2..]);
    let after = after.ok_or_else(|| {
        reader.error(
            begin.text,
            "this environment is never closed: was the text cut off?",
        )
    })?;
    surroundings(before.rsplit('=').next().unwrap_or(before), after, reader)?;
    // In mathematics a letter is a variable, and not a label.
    let has_empty_corner = rows.first().is_some_and(|row| row.cells[0].is_empty());
    table::from_cells(rows, is_table || has_empty_corner, reader)
}

/// Passes over the pair of brackets around an array.
fn surroundings(mut before: &str, after: &str, reader: &mut Reader) -> Result<(), Error> {
    let mut after = Tokens::new(after);
    let last = Tokens::new(before)
        .filter(|token| token.kind != Kind::Newline)
        .last();
    if let Some(open) = last.filter(|token| token.kind == Kind::Open) {
        before = &before[..offset(before, open.text)];
        after.skip_newlines();
        after.next_if(|token| token.kind == Kind::Close);
    }
    factor::before(before, reader)?;
    factor::after(after.rest, reader)
}

/// Passes over an argument in braces.
fn after_group(text: &str) -> &str {
    let text = text.trim_start();
    &text[braced(text).map_or(0, |group| group.len() + 2)..]
}

/// Passes over `[r]` or `[2pt]`.
fn after_option(text: &str) -> &str {
    let end = text
        .starts_with('[')
        .then(|| text.bytes().take(16).position(|byte| byte == b']'))
        .flatten();
    end.filter(|&end| text.as_bytes()[end - 1].is_ascii_alphabetic())
        .map_or(text, |end| &text[end + 1..])
}

/// A cell without the braces that `\textbf` leaves around it. `{}` is empty.
fn ungrouped(cell: &str) -> &str {
    braced(cell)
        .filter(|inner| inner.len() + 2 == cell.len())
        .map_or(cell, str::trim)
}

/// The rows, and the text after `\end`.
fn rows<'a>(body: &'a str, reader: &Reader) -> Result<(Vec<Row<'a>>, Option<&'a str>), Error> {
    let mut tokens = Tokens::new(body);
    let (mut rows, mut cells, mut cell, mut count) = (Vec::new(), Vec::new(), None, 0);
    loop {
        let token = tokens.next();
        let mark = token.map_or(tokens.rest, |token| token.text);
        match mark {
            "\n" | "~" | "\\addlinespace" => continue,
            "\\cline" | "\\cmidrule" => {
                let trimmed = tokens.rest.strip_prefix("(lr)");
                tokens.rest = after_group(trimmed.unwrap_or(tokens.rest));
                continue;
            }
            "&" | "\\\\" | "\\cr" | "\\end" | "" => {
                cells.push(cell.take().map_or(&mark[..0], ungrouped))
            }
            _ => {
                cell = Some(span(body, cell.unwrap_or(mark), mark));
                continue;
            }
        }
        count += 1;
        check_cells(rows.len().max(cells.len()), count)
            .map_err(|cause| reader.error(mark, cause))?;
        if mark != "&" {
            rows.extend(Row::new(std::mem::take(&mut cells), false));
        }
        match mark {
            "" => return Ok((rows, None)),
            "\\end" => return Ok((rows, Some(tokens.rest))),
            "\\\\" => tokens.rest = after_option(tokens.rest),
            _ => {}
        }
    }
}
