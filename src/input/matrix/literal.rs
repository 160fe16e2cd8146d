//! A matrix as code: MATLAB's brackets, nested lists, a constructor, or one bracketed row a line.

use super::entry::Style;
use super::grid::Shapes;
use super::list::{Lists, Node, Orientation, starts_list};
use super::preamble::is_balanced;
use super::reader::offset;
use super::target::{Target, transposed};
use super::token::{Kind, Tokens, is_among};
use super::words::is_conversion;
use super::{Reader, expression, factor};
use crate::Error;
use crate::input::limits::check_order;

/// Julia writes the type of the entries before the bracket.
const JULIA_TYPES: [&str; 7] = [
    "Float64",
    "Float32",
    "Int64",
    "Int",
    "Rational{Int64}",
    "Rational{Int}",
    "Rational{BigInt}",
];
/// The most tokens in a factor before the matrix.
const LONGEST_FACTOR: usize = 32;

/// Where the brackets or the constructor start, if the first line has them and is not the title of a table.
pub(super) fn start(text: &str) -> Option<usize> {
    let (line, rest) = text
        .trim_start()
        .split_once('\n')
        .unwrap_or((text.trim_start(), ""));
    if line.starts_with("[,") || line.starts_with("[1,] ") {
        return None;
    }
    let may_be_title = !rest.is_empty() && is_balanced(line);
    let mut tokens = Tokens::new(text);
    let (mut depth, mut is_argument) = (0, false);
    for _ in 0..LONGEST_FACTOR {
        let is_list = !is_argument && starts_list(tokens.clone());
        let token = tokens.next()?;
        match token.kind {
            _ if is_list => return Some(offset(text, token.text)),
            Kind::Word
                if may_be_title
                    && !is_conversion(token.text)
                    && !is_among(token.text, "Float64 Float32") =>
            {
                return None;
            }
            Kind::Newline | Kind::Quoted => return None,
            _ if depth == 0 && is_among(token.text, ", ; | &") => return None,
            _ => {}
        }
        depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
        let takes_group = token.kind == Kind::Command || is_among(token.text, "} ^ Rational");
        is_argument = takes_group && tokens.rest.starts_with('{')
            || is_conversion(token.text) && tokens.rest.starts_with('(');
    }
    None
}

pub(super) fn read<'a, T: Target>(
    text: &'a str,
    start: usize,
    reader: &mut Reader<'a>,
) -> Result<T, Error> {
    let (before, text) = text.split_at(start);
    factor::before(
        JULIA_TYPES
            .iter()
            .find_map(|name| before.strip_suffix(name))
            .unwrap_or(before),
        reader,
    )?;
    let mut lists = Lists::new(text, reader);
    let node = top_level(&mut lists, text)?;
    if let Some(rest) = lists.tokens.rest.strip_prefix(".reshape") {
        lists.tokens.rest = rest;
        if let Node::Lines(sizes) = lists.value()? {
            sizes
                .concat()
                .into_iter()
                .try_for_each(|size| lists.option("", size))?;
        } else {
            return Err(lists.reader.error(rest, "give reshape two sizes"));
        }
    }
    let Lists {
        tokens,
        is_constructed,
        is_python,
        integer_type,
        orientation,
        ..
    } = lists;
    factor::after(tokens.rest, reader)?;
    let rows = match (node, reader.stated_sizes.first()) {
        (Node::Lines(lines), Some(_)) if is_constructed && !T::IS_SQUARE => {
            fill(&lines.concat(), &orientation, reader)
        }
        (Node::Lines(lines), Some(&(size, _))) if is_constructed => cut(&lines.concat(), size),
        // Julia sets columns side by side, and NumPy prints rows so, but without commas.
        (Node::Rows(columns), _)
            if !T::IS_SQUARE
                && (orientation.has_columns
                    || orientation.has_adjacent_lists
                        && text.starts_with("[[")
                        && text.contains(',')) =>
        {
            transposed(columns)
        }
        (Node::Lines(rows) | Node::Rows(rows), _) => rows,
        (Node::Entry(entry), _) => vec![vec![entry]],
    };
    for &entry in rows
        .iter()
        .flatten()
        .filter(|_| is_python || integer_type.is_some())
    {
        if is_python && (entry.contains("//") || entry.contains('^')) {
            return Err(reader.error(
                entry,
                "in Python, // rounds down and ^ is no power: use / or **",
            ));
        }
        let may_be_fraction = !entry
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'-');
        if integer_type.is_some()
            && may_be_fraction
            && expression::number(entry, reader)
                .map_or(entry.contains(char::is_alphabetic), |value| {
                    !value.denominator().is_one()
                })
        {
            return Err(reader.error(
                entry,
                "the integer type would round this entry: remove the type, or round it",
            ));
        }
    }
    // In `[1 2; 2 - 1]` a stray blank has shortened a row.
    let has_arithmetic = || rows.iter().flatten().any(|entry| entry.contains(' '));
    let is_square = is_constructed
        || rows.first().map(Vec::len) == rows.last().map(Vec::len)
        || has_arithmetic();
    T::assemble(
        &rows,
        if is_square {
            Shapes::Square
        } else {
            Shapes::SquareOrTriangle
        },
        Style::Code,
        reader,
    )
}

fn cut<'a>(entries: &[&'a str], length: usize) -> Vec<Vec<&'a str>> {
    entries.chunks(length.max(1)).map(<[_]>::to_vec).collect()
}

/// The rows that a constructor makes of one long list and its sizes.
fn fill<'a>(
    entries: &[&'a str],
    orientation: &Orientation,
    reader: &mut Reader,
) -> Vec<Vec<&'a str>> {
    let sizes = &mut reader.stated_sizes;
    if sizes.len() == 1 {
        sizes.push((entries.len() / sizes[0].0.max(1), sizes[0].1));
    }
    if orientation.states_width_first {
        sizes.reverse();
    }
    if orientation
        .fills_columns
        .unwrap_or(orientation.fills_columns_by_default)
    {
        transposed(cut(entries, sizes[0].0))
    } else {
        cut(entries, sizes[1].0)
    }
}

/// One list, or several that are each a row, as Sage and Maple print them.
fn top_level<'a>(lists: &mut Lists<'a, '_>, place: &str) -> Result<Node<'a>, Error> {
    let first = lists.value()?;
    if !matches!(&first, Node::Lines(lines) if lines.len() == 1) {
        return Ok(first);
    }
    let mut rows = vec![first];
    loop {
        let mut ahead = lists.tokens.clone();
        while ahead
            .next_if(|token| token.kind == Kind::Newline || matches!(token.text, "," | ";"))
            .is_some()
        {}
        if let Some(mark) = ahead.next_if(|token| token.kind == Kind::Ellipsis) {
            return Err(lists.reader.truncated(mark.text));
        }
        if !starts_list(ahead.clone()) {
            return if rows.len() == 1 {
                Ok(rows.remove(0))
            } else {
                lists.stack(rows, place)
            };
        }
        lists.tokens = ahead;
        match lists.value()? {
            Node::Lines(lines) if lines.is_empty() => {}
            row => rows.push(row),
        }
        check_order(rows.len()).map_err(|cause| lists.reader.error(place, cause))?;
    }
}
