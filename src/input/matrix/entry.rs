//! The value of one entry. In a table that depends on how the whole table marks decimals and thousands.

use super::cell::CURRENCIES;
use super::words::{NOT_FINITE, not_a_number};
use super::{Reader, expression, token};
use crate::input::number::{Number, digits, read_literal, scan_small};
use crate::input::{quoted, read_count, read_number};
use crate::{Error, Rational};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// An integer, a decimal or a fraction, and nothing else.
    Plain,
    /// Arithmetic, with a decimal point.
    Code,
    /// A number as a spreadsheet or a console shows it, with this decimal mark.
    Shown(char),
}

/// Finds the decimal mark of a table. `1,234` shows none, since its comma may set off thousands.
pub(super) fn style(rows: &[Vec<&str>], reader: &mut Reader) -> Result<Style, Error> {
    // The comma in `min(a,b)` is no mark of a number.
    let cells = || {
        rows.iter()
            .flatten()
            .copied()
            .filter(|cell| !cell.contains(['(', '[', '_']) && !cell.contains("\\{"))
    };
    let Some(with_comma) = cells().find(|cell| cell.contains(',')) else {
        return Ok(Style::Shown('.'));
    };
    let shows = |mark| cells().find(|cell| decimal_mark(cell) == Some(mark));
    match (shows(','), shows('.')) {
        (Some(comma), Some(point)) => {
            let cause = format!(
                "{} has a decimal comma, but {} has a decimal point: use one of them",
                quoted(comma),
                quoted(point)
            );
            Err(reader.error(comma, cause))
        }
        (Some(_), None) => {
            reader.note("Commas were read as decimal marks.");
            Ok(Style::Shown(','))
        }
        (None, Some(_)) => Ok(Style::Shown('.')),
        (None, None) => {
            let cause = "has two readings, with a decimal comma or with thousands: use a decimal point, or remove the comma";
            Err(reader.error(with_comma, format!("{} {cause}", quoted(with_comma))))
        }
    }
}

/// The decimal mark that this cell proves.
fn decimal_mark(cell: &str) -> Option<char> {
    let at = cell.rfind([',', '.'])?;
    let (mark, other) = if cell[at..].starts_with(',') {
        (',', '.')
    } else {
        ('.', ',')
    };
    if cell[..at].contains(mark) {
        return Some(other);
    }
    let number = cell.trim_matches(|character: char| {
        "+- %".contains(character) || CURRENCIES.contains(&character)
    });
    (!is_grouped(number, &[mark])).then_some(mark)
}

/// Is it digits in groups of three, such as `1,234,567`?
fn is_grouped(whole: &str, marks: &[char]) -> bool {
    let mut groups = whole.split(marks);
    let first = groups.next().unwrap_or_default();
    let has_digits = |group: &str| read_count(group).is_some();
    first.len() <= 3
        && has_digits(first)
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && has_digits(group))
}

/// The value of an entry, times the common factor.
#[inline]
pub(super) fn value(text: &str, style: Style, reader: &mut Reader) -> Result<Number, Error> {
    let mut precision = reader.precision;
    let number = match scan_small(text.as_bytes(), &mut precision) {
        Some((number, length))
            if length == text.len() && (style != Style::Shown(',') || !text.contains('.')) =>
        {
            reader.precision = precision;
            if reader.factor.is_none() {
                return Ok(number);
            }
            number.into_rational()
        }
        _ => match style {
            Style::Plain => read_literal(text, &mut reader.precision)
                .map_err(|cause| reader.no_number(text, cause))?
                .into_rational(),
            Style::Code => code(text, reader)?,
            Style::Shown(mark) => {
                shown(text, mark, reader).map_err(|cause| reader.no_number(text, cause))?
            }
        },
    };
    let number = if let Some(factor) = &reader.factor {
        number * factor
    } else {
        number
    };
    reader
        .budget
        .spend(digits(&number))
        .map_err(|cause| reader.error(text, cause))?;
    Ok(Number::Large(number))
}

fn code(text: &str, reader: &mut Reader) -> Result<Rational, Error> {
    let unquoted = text
        .strip_prefix('"')
        .and_then(|inner| inner.strip_suffix('"'))
        .unwrap_or(text);
    match read_literal(unquoted, &mut reader.precision) {
        Ok(number) => Ok(number.into_rational()),
        Err(_) => expression::number(text, reader)
            .map_err(|(place, cause)| reader.no_number(place, cause)),
    }
}

fn shown(cell: &str, mark: char, reader: &mut Reader) -> Result<Rational, String> {
    if matches!(cell, "⋅" | "·" | "\\cdot") || cell == "." && reader.full_stop_is_zero {
        reader.note("Dots were read as zeros.");
        return Ok(Rational::ZERO);
    }
    let mut text = cell.replace("{,}", ",");
    if text.contains(CURRENCIES) {
        reader.note("Currency signs were skipped.");
        text = text.replacen(CURRENCIES, "", 1);
    }
    let text = text.trim();
    if let Some(hundredths) = text.strip_suffix('%') {
        reader.note("Percentages were divided by 100.");
        let before = std::mem::take(&mut reader.precision);
        let value = unadorned(hundredths.trim_end_matches([' ', '\\']), mark, reader)?;
        reader.precision = before.with_percentage(reader.precision);
        return Ok(value / Rational::from(100));
    }
    unadorned(text, mark, reader)
}

fn unadorned(text: &str, mark: char, reader: &mut Reader) -> Result<Rational, String> {
    let magnitude = text.strip_prefix(['-', '+']).unwrap_or(text).trim_start();
    let signed = |value: Rational| if text.starts_with('-') { -value } else { value };
    if let Some((whole, fraction)) = magnitude.split_once(' ')
        && let Some((numerator, denominator)) = fraction.trim_start().split_once('/')
        && [whole, numerator, denominator]
            .into_iter()
            .all(|part| read_count(part).is_some())
    {
        reader.note("A cell such as 1 1/2 was read as a mixed number, 3/2.");
        return Ok(signed(
            read_number(whole)? + read_number(fraction.trim_start())?,
        ));
    }
    let thousands = [if mark == ',' { '.' } else { ',' }, ' ', '\''];
    let (whole, rest) = magnitude.split_at(magnitude.find(mark).unwrap_or(magnitude.len()));
    let plain = if whole.contains(thousands) && is_grouped(whole, &thousands) {
        reader.note(&format!(
            "Digits in groups of three were read as thousands, with {mark:?} as the decimal mark."
        ));
        [&whole.replace(thousands, ""), rest].concat()
    } else {
        magnitude.into()
    };
    let plain = plain.replace(mark, ".");
    if plain.starts_with(['-', '+', '#']) || text.ends_with(',') {
        return Err(not_a_number(text));
    }
    if let Ok(number) = read_literal(&plain, &mut reader.precision) {
        return Ok(signed(number.into_rational()));
    }
    if text.starts_with('(') && !text.contains(['-', '/']) {
        return Err(format!(
            "{} has two readings, since accounts put a loss in brackets: write it with its sign",
            quoted(text)
        ));
    }
    let is_date = plain.replace("//", "/").matches('/').count() > 1;
    match expression::product(&plain, reader) {
        Ok(value) if !is_date && !plain.contains(['%', '#']) => Ok(signed(value)),
        Err((place, cause))
            if !is_date
                && !is_unclear(&cause)
                && !token::is_among(&text.to_lowercase(), NOT_FINITE)
                && !place.is_empty() =>
        {
            Err(cause)
        }
        _ if is_date || looks_like_date(magnitude) => Err(format!(
            "{} is not a number. If a spreadsheet made a date of a fraction, enter it as a decimal",
            quoted(text)
        )),
        _ => Err(not_a_number(text)),
    }
}

/// A complaint about one token says less than the whole cell does.
fn is_unclear(cause: &str) -> bool {
    cause.ends_with("is not a number") || cause.ends_with("out of place here")
}

/// Such as `2-Jan` or `2026-01-02`.
fn looks_like_date(text: &str) -> bool {
    text.split_once('-')
        .is_some_and(|(day, rest)| read_count(day).is_some() && rest.len() >= 3)
}
