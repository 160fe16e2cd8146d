//! An array as C, C++, C#, Java or Rust declares it. Their comments, number suffixes and division differ from those
//! of the languages for mathematics.

use super::Reader;
use super::entry::Style;
use super::grid::Shapes;
use super::target::Target;
use super::token::is_among;
use crate::Error;
use crate::input::limits::{MAX_DEPTH, check_cells, too_deep};
use crate::input::{quoted, read_count};

const REAL_TYPES: &str = "double float decimal Double Float f32 f64 number auto mut";
const INTEGER_TYPES: &str =
    "int long short Integer Long int32_t int64_t i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize";
const SUFFIXES: &str = "f F d D m M l L LL f32 f64 i32 i64";
pub(super) const INTEGER_ARITHMETIC: &str =
    "in this language 1/2 is 0, and ^ is no power: write a decimal, or 1.0/2";
pub(super) const OCTAL: &str = "a leading zero may make this an octal number: remove it";
const MACROS: &str = "vec! array!";
/// A declaration is no longer than this before its first entry.
const LONGEST_HEAD: usize = 300;

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && character != '_')
}

/// The declaration up to the first list, and the rest, if the text has this shape.
pub(super) fn split(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let makes_list = |value: &str| {
        value.starts_with("new ") || value.starts_with("new[") || after_macro(value).is_some()
    };
    let start = if makes_list(text) {
        0
    } else {
        let end = text
            .bytes()
            .take(LONGEST_HEAD)
            .position(|byte| matches!(byte, b'=' | b'{' | b'(' | b'\n'))?;
        let head = &text[..end];
        let has_type = words(head).any(is_type);
        match text.as_bytes()[end] {
            b'=' if has_type => end + 1,
            b'{' if has_type && head.contains(['[', '<']) => end,
            _ => return None,
        }
    };
    let list = at_list(text[start..].trim_start())?;
    Some(text.split_at(text.len() - list.len()))
}

fn after_macro(text: &str) -> Option<&str> {
    MACROS.split(' ').find_map(|name| text.strip_prefix(name))
}

/// From the opening bracket on, if a list starts here, perhaps after `vec!`, `&` or `new double[]`.
fn at_list(text: &str) -> Option<&str> {
    let start = match text.strip_prefix("new") {
        Some(rest) if rest.starts_with([' ', '[']) => {
            let mut bytes = rest.bytes().take(LONGEST_HEAD);
            &rest[bytes.position(|byte| byte == b'{')?..]
        }
        _ => after_macro(text).or(text.strip_prefix('&')).unwrap_or(text),
    };
    start.starts_with(['[', '{']).then_some(start)
}

/// Passes over blanks and comments.
fn after_space(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text.as_bytes() {
            [b'/', b'/', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return text,
        };
        text = text
            .split_once(end)
            .map_or(&text[text.len()..], |cut| cut.1);
    }
}

pub(super) fn read<'a, T: Target>(
    head: &'a str,
    list: &'a str,
    reader: &mut Reader<'a>,
) -> Result<T, Error> {
    read_with(head, list, |_| false, reader)
}

/// The same, where some entries are formulas. Their arithmetic is left to whoever reads them.
pub(super) fn read_with<'a, T: Target>(
    head: &'a str,
    list: &'a str,
    is_formula: fn(&str) -> bool,
    reader: &mut Reader<'a>,
) -> Result<T, Error> {
    let (mut rows, rest) = rows(list, reader)?;
    let rest = after_space(rest.trim_start().trim_start_matches(';'));
    if !rest.is_empty() {
        let cause = "follows the declaration, and could change it: give one array alone";
        return Err(reader.error(rest, format!("{} {cause}", quoted(rest))));
    }
    let has_integers = words(head).any(|word| is_among(word, INTEGER_TYPES));
    for entry in rows.iter_mut().flatten() {
        let plain = without_suffix(entry);
        let fault = match is_formula(plain) {
            true => has_integers
                .then_some("an array of integers would round this formula: change the type"),
            false => other_value(plain, has_integers),
        };
        if let Some(cause) = fault {
            return Err(reader.error(entry, cause));
        }
        *entry = plain;
    }
    let mut sizes: Vec<_> = words(head)
        .filter_map(|word| Some((read_count(word)?, word)))
        .collect();
    // In `[[f64; 3]; 2]` and `array<array<double, 3>, 2>` the number of rows comes last.
    if head.contains(';') || head.contains("array<") {
        sizes.reverse();
    }
    if let ([flat], [_, (width @ 1..=usize::MAX, _)]) = (&rows[..], &sizes[..]) {
        rows = flat.chunks(*width).map(<[_]>::to_vec).collect();
    }
    reader.stated_sizes.extend(sizes);
    T::assemble(&rows, Shapes::Square, Style::Code, reader)
}

/// The innermost lists, and the text after the outermost. C++ allows spare braces around either.
fn rows<'a>(list: &'a str, reader: &Reader) -> Result<(Vec<Vec<&'a str>>, &'a str), Error> {
    let (mut rows, mut row, mut count) = (Vec::new(), Vec::<&str>::new(), 0);
    let (mut rest, mut depth, mut depth_of_rows) = (list, 0, None);
    loop {
        rest = after_space(rest);
        if let Some(inner) = at_list(rest) {
            if let Some(entry) = row.first() {
                return Err(reader.error(entry, "this entry belongs to no row"));
            }
            depth += 1;
            if depth > MAX_DEPTH {
                return Err(reader.error(rest, too_deep()));
            }
            rest = &inner[1..];
            continue;
        }
        if let Some(after) = rest.strip_prefix([']', '}']) {
            rows.extend((!row.is_empty()).then(|| std::mem::take(&mut row)));
            depth -= 1;
            if depth == 0 {
                return Ok((rows, after));
            }
            rest = after_space(after);
            if !rest.starts_with([',', ']', '}']) && !rest.is_empty() {
                return Err(reader.error(rest, "a comma is missing here"));
            }
            rest = after_space(rest.strip_prefix(',').unwrap_or(rest));
            if at_list(rest).is_some() && depth_of_rows.replace(depth).unwrap_or(depth) != depth {
                return Err(reader.error(rest, "this array has more than two dimensions"));
            }
            continue;
        }
        let Some(end) = entry_length(rest) else {
            return Err(reader.error(list, "this bracket is never closed: was the text cut off?"));
        };
        row.push(rest[..end].trim_end());
        rest = after_space(&rest[end..]);
        if end == 0 || !rest.starts_with([',', ']', '}']) {
            return Err(reader.error(rest, "an entry or a comma is missing here"));
        }
        rest = rest.strip_prefix(',').unwrap_or(rest);
        count += 1;
        check_cells(rows.len(), count).map_err(|cause| reader.error(list, cause))?;
    }
}

/// A comma between the arguments of a call ends no entry, and nor does the bracket after an index.
fn entry_length(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    (0..text.len()).find(|&at| {
        match text.as_bytes()[at..] {
            [b'(' | b'[', ..] => depth += 1,
            [b')' | b']', ..] if depth > 0 => depth -= 1,
            [b',', ..] => return depth == 0,
            [b']' | b'}', ..] | [b'/', b'/' | b'*', ..] => return true,
            _ => {}
        }
        false
    })
}

pub(super) fn is_type(word: &str) -> bool {
    is_among(word, REAL_TYPES) || is_among(word, INTEGER_TYPES)
}

pub(super) fn is_suffix(word: &str) -> bool {
    is_among(word, SUFFIXES)
}

fn is_number(text: &str) -> bool {
    text.trim().parse::<f64>().is_ok()
}

fn is_integer(text: &str) -> bool {
    text.trim().parse::<i128>().is_ok()
}

pub(super) fn may_be_octal(digits: &str) -> bool {
    digits.len() > 1 && digits.starts_with('0') && is_integer(digits)
}

fn without_suffix(entry: &str) -> &str {
    SUFFIXES
        .split(' ')
        .filter_map(|suffix| Some(entry.strip_suffix(suffix)?.trim_end_matches('_')))
        .find(|number| is_number(number))
        .unwrap_or(entry)
}

/// Why its language would give an entry another value than it seems to have.
fn other_value(entry: &str, has_integers: bool) -> Option<&'static str> {
    let divides_reals = |(top, bottom): (&str, &str)| {
        is_number(top) && is_number(bottom) && !(is_integer(top) && is_integer(bottom))
    };
    if entry.contains('^') || !entry.split_once('/').is_none_or(divides_reals) {
        Some(INTEGER_ARITHMETIC)
    } else if has_integers && (entry.contains('/') || is_number(entry) && !is_integer(entry)) {
        Some("the integer type would round this entry: change the type, or round it")
    } else {
        may_be_octal(entry.trim_start_matches(['-', '+'])).then_some(OCTAL)
    }
}
