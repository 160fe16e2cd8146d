//! Cuts a list of edges into records, which are lines or the items of a list, and those into fields.

use crate::Error;
use crate::input::matrix::is_sheet_error;
use crate::input::{Source, read_count};

/// In order of precedence.
const SEPARATORS: [u8; 4] = *b"\t|;,";
/// What may stand between the ends of an edge.
const LINKS: [&str; 4] = ["-", "--", "<->", "\\[UndirectedEdge]"];
/// Later fields of a record are not looked at.
const MOST_FIELDS: usize = 32;

/// An edge, or a heading or a title. Its fields keep their quotation marks, and the last one is not empty.
pub(super) struct Record<'a> {
    pub(super) text: &'a str,
    pub(super) fields: Vec<&'a str>,
}

pub(super) struct Records<'a> {
    pub(super) list: Vec<Record<'a>>,
    /// Is it a table with a separator, such as usually has a heading?
    pub(super) is_table: bool,
}

/// The lines that are neither empty nor a comment, trimmed on the right. A spreadsheet's error is no comment.
pub(super) fn lines(text: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    let is_content = |line: &&str| {
        let is_mark = line.starts_with("```") || line.starts_with("sep=");
        !is_mark && line.contains(|character| !" \t,;|:-".contains(character))
    };
    text.lines().map(uncommented).filter(is_content)
}

fn uncommented(line: &str) -> &str {
    let starts_comment = |&at: &usize| {
        let before = &line[..at];
        let is_glued =
            before.ends_with(|last: char| !last.is_whitespace() && !last.is_ascii_digit());
        let is_name = before.ends_with(|last: char| last.is_ascii_digit())
            && before.contains(char::is_alphabetic)
            && !before.starts_with("e ");
        !is_glued
            && !is_name
            && !is_sheet_error(&line[at..])
            && before.matches('"').count().is_multiple_of(2)
    };
    let mut marks = line
        .match_indices(['#', '%'])
        .map(|(at, _)| at)
        .take(MOST_FIELDS);
    marks
        .find(starts_comment)
        .map_or(line, |at| &line[..at])
        .trim_end()
}

/// The parts between the separators that stand outside brackets and quotation marks.
fn parts(
    text: &str,
    is_separator: impl Fn(u8) -> bool + Clone,
) -> impl Iterator<Item = &str> + Clone {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let (mut depth, mut quote, mut previous) = (0, None, b' ');
        let end = text.bytes().position(|byte| {
            let is_end = depth == 0 && quote.is_none() && is_separator(byte);
            match byte {
                _ if quote == Some(byte) => quote = None,
                _ if quote.is_some() => {}
                // An apostrophe inside a name opens nothing.
                b'"' | b'\'' if b" \t([{,:\"".contains(&previous) => quote = Some(byte),
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' if depth > 0 => depth -= 1,
                _ => {}
            }
            previous = byte;
            is_end
        });
        rest = end.map(|end| &text[end + 1..]);
        Some(text[..end.unwrap_or(text.len())].trim())
    })
}

/// The parts that are not empty.
fn items<'a>(text: &'a str, separators: &'static [u8]) -> impl Iterator<Item = &'a str> + Clone {
    parts(text, |byte| separators.contains(&byte)).filter(|part| !part.is_empty())
}

fn words(text: &str) -> Vec<&str> {
    let words = items(text, b" \t\n,;").filter(|word| !LINKS.contains(word));
    let words: Vec<_> = words.take(MOST_FIELDS).collect();
    match words[..] {
        [word] if !word.starts_with(['"', '\'', '-']) && word.matches('-').count() == 1 => {
            word.split('-').collect()
        }
        _ => words,
    }
}

/// What stands between the brackets that `text` starts and ends with.
fn inside(text: &str) -> Option<&str> {
    let pairs = [('(', ')'), ('[', ']'), ('{', '}')];
    pairs
        .into_iter()
        .find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close))
}

pub(super) fn read<'a>(text: &'a str, source: Source) -> Result<Records<'a>, Error> {
    let (Some(first), Some(last)) = (lines(text).next(), lines(text).next_back()) else {
        return Err(Error::new("the input is empty: there is no graph"));
    };
    // This format has a comment for each vertex, and then its neighbours, which look like edges if they have weights.
    let heads_vertex = |line: &str| line.strip_prefix("# ").and_then(read_count).is_some();
    if text.lines().next().is_some_and(heads_vertex) && text.lines().skip(2).any(heads_vertex) {
        return Err(source.error(
            text,
            "this is an LGL file, which is not read: export an edge list",
        ));
    }
    let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    let whole = text[offset(first)..offset(last) + last.len()].trim_start();
    let record = |text, fields| Record { text, fields };
    let is_one_line = first.as_ptr() == last.as_ptr();
    if let Some(code) = as_code(whole)
        && !joins_tuples(text, source)?
    {
        return Ok(Records {
            list: listed(code),
            is_table: false,
        });
    }
    if is_one_line {
        let is_edge = |part| words(part).len() > 1;
        let separator: &[u8] = if !whole.contains(';') && items(whole, b",").all(is_edge) {
            b","
        } else {
            b";"
        };
        if items(whole, separator).all(is_edge) {
            let list = items(whole, separator)
                .map(|edge| record(edge, words(edge)))
                .collect();
            return Ok(Records {
                list,
                is_table: false,
            });
        }
    }
    // The last lines are edges, while the first may be titles.
    let divides = |&separator: &u8| {
        let filled = |line| parts(line, |byte| byte == separator).filter(|part| !part.is_empty());
        lines(text)
            .rev()
            .take(2)
            .any(|line| filled(line).nth(1).is_some())
    };
    let separator = SEPARATORS.into_iter().find(divides);
    let fields = |line: &'a str| {
        let cells = parts(line, |byte| Some(byte) == separator).take(MOST_FIELDS);
        let mut cells: Vec<_> = cells.map(|cell| cell.trim_end_matches(',')).collect();
        cells.truncate(
            cells
                .iter()
                .rposition(|cell| !cell.is_empty())
                .map_or(0, |last| last + 1),
        );
        // In a table only numbers are set apart by blanks too, since a name may have some.
        let is_one_text = cells.len() == 1 && !line.contains(char::is_alphabetic);
        if separator.is_none() || is_one_text {
            words(line)
        } else {
            cells
        }
    };
    let list = lines(text)
        .map(|line| record(line.trim_start(), fields(line)))
        .collect();
    Ok(Records {
        list,
        is_table: separator.is_some(),
    })
}

/// From the first bracket on, if the text is a list in code, perhaps after a name or inside `EdgeView(…)`.
fn as_code(text: &str) -> Option<&str> {
    let is_name = |name: &str| {
        name.trim_end()
            .chars()
            .all(|letter| letter.is_alphanumeric() || letter == '_')
    };
    let value = text
        .split_once('=')
        .filter(|(name, _)| is_name(name))
        .map_or(text, |cut| cut.1);
    let value = value.trim_start().trim_end_matches(';');
    let calls = ["EdgeView", "EdgeDataView"];
    let value = calls
        .iter()
        .find_map(|call| value.strip_prefix(call))
        .unwrap_or(value);
    value.starts_with(['(', '[', '{']).then_some(value)
}

/// The edges of `[(1, 2), (2, 3)]`, `(1, 2) (2, 3)`, `[1 2; 2 3]` or `{1 <-> 2, 2 <-> 3}`.
fn listed(mut code: &str) -> Vec<Record<'_>> {
    const BETWEEN: &[u8] = b" \t\n,;";
    let is_alone = |code| items(code, BETWEEN).nth(1).is_none();
    // A call and its list are two pairs of brackets.
    for _ in 0..2 {
        let Some(inner) = inside(code).filter(|_| is_alone(code)).map(str::trim) else {
            break;
        };
        if !inner.starts_with(['(', '[', '{']) {
            let has_links = items(inner, BETWEEN).any(|word| LINKS.contains(&word));
            let edges = items(inner, if has_links { b"," } else { b";\n" });
            return edges
                .map(|text| Record {
                    text,
                    fields: words(text),
                })
                .collect();
        }
        let is_list = code.starts_with('[');
        code = inner;
        if is_list {
            break;
        }
    }
    items(code, BETWEEN)
        .map(|text| Record {
            text,
            fields: words(inside(text).unwrap_or(text)),
        })
        .collect()
}

/// Is each line an edge between two tuples, such as `(0, 0) (0, 1) {}`? Without more evidence it could be two edges.
fn joins_tuples(text: &str, source: Source) -> Result<bool, Error> {
    let (mut tuples, mut is_evident) = (Vec::new(), false);
    for line in lines(text) {
        let fields = words(line);
        match fields[..] {
            [from, to, ref data @ ..]
                if [from, to].iter().all(|end| end.starts_with('('))
                    && !data.iter().any(|field| field.starts_with('('))
                    && !line.ends_with(',') =>
            {
                let is_pair = |end: &&str| inside(end).is_some_and(|inner| words(inner).len() == 2);
                is_evident |= !data.is_empty() || ![from, to].iter().all(is_pair);
                tuples.extend([from, to]);
            }
            [_, _, _, ..]
                if !line.contains("),")
                    && fields.iter().all(|field| field.starts_with('('))
                    && lines(text).nth(1).is_some() =>
            {
                let cause = "this may be a vertex and its neighbours: give each edge a line, or put a list of edges in brackets";
                return Err(source.error(line, cause));
            }
            _ => return Ok(false),
        }
    }
    let (first, count) = (tuples[0], tuples.len());
    tuples.sort_unstable();
    tuples.dedup();
    // A list names each edge once, and a vertex as often as it has edges.
    if is_evident || tuples.len() < count || count == 2 {
        return Ok(is_evident || count > 2);
    }
    Err(source.error(
        first,
        "these tuples may be vertices or edges: end each line with {} for vertices, or put a list of edges in brackets",
    ))
}

/// A field without its quotation marks.
pub(super) fn unquoted(field: &str) -> &str {
    let inner = ['"', '\'']
        .into_iter()
        .find_map(|mark| field.strip_prefix(mark)?.strip_suffix(mark));
    inner.unwrap_or(field).trim()
}

/// The number of a vertex, also as a program writes it that holds all in floats.
pub(super) fn vertex_number(field: &str) -> Option<usize> {
    let field = unquoted(field);
    let is_whole = |number: &f64| {
        number.fract() == 0.0
            && field.starts_with(|first: char| first.is_ascii_digit())
            && field.contains(['.', '+'])
    };
    read_count(field).or_else(|| {
        field
            .parse()
            .ok()
            .filter(is_whole)
            .map(|number| number as usize)
    })
}
