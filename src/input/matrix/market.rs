//! Matrix Market files (Boisvert, Pozo and Remington, "The Matrix Market Exchange Formats: Initial Design").

use super::Reader;
use super::entry::{self, Style};
use super::square::Square;
use crate::input::limits::check_order;
use crate::input::number::Number;
use crate::input::{quoted, read_count};
use crate::{Error, Matrix};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

pub(super) fn has_banner(text: &str) -> bool {
    let text = text.trim_start();
    let name = text.trim_start_matches(['%', ' ']).get(..12);
    text.starts_with('%') && name.is_some_and(|name| name.eq_ignore_ascii_case("MatrixMarket"))
}

pub(super) fn read(text: &str, reader: &mut Reader) -> Result<Matrix, Error> {
    let banner = text.lines().next().unwrap_or(text);
    let lowered = banner.to_ascii_lowercase();
    let words: Vec<_> = lowered
        .trim_start_matches(['%', ' '])
        .split_ascii_whitespace()
        .take(6)
        .collect();
    let [
        _,
        "matrix",
        layout @ ("array" | "coordinate"),
        field,
        symmetry,
    ] = words[..]
    else {
        return Err(reader.error(
            banner,
            "the banner should read like \"%%MatrixMarket matrix coordinate real symmetric\"",
        ));
    };
    let is_pattern = field == "pattern" && layout == "coordinate";
    if !is_pattern && !matches!(field, "real" | "double" | "integer" | "rational") {
        return Err(reader.error(
            banner,
            format!("the entries are {}, but they must be real", quoted(field)),
        ));
    }
    let symmetry = match symmetry {
        "general" => Symmetry::General,
        "symmetric" | "hermitian" => Symmetry::Symmetric,
        "skew-symmetric" => Symmetry::Skew,
        _ => {
            return Err(reader.error(
                banner,
                format!("{} is not a kind of symmetry", quoted(symmetry)),
            ));
        }
    };
    let mut lines = text
        .lines()
        .map(str::trim_ascii)
        .filter(|line| !line.is_empty() && !line.starts_with('%'));
    let size = lines
        .next()
        .ok_or_else(|| reader.error(banner, "the line with the size is missing"))?;
    let counts: Option<Vec<_>> = size
        .split_ascii_whitespace()
        .take(4)
        .map(read_count)
        .collect();
    let (order, columns, entries) = match (layout, counts.as_deref()) {
        ("array", Some(&[rows, columns])) => (rows, columns, None),
        ("coordinate", Some(&[rows, columns, entries])) => (rows, columns, Some(entries)),
        _ => {
            return Err(reader.error(
                size,
                "give the numbers of rows and columns here, and for coordinates that of entries",
            ));
        }
    };
    check_order(order.max(columns)).map_err(|cause| reader.error(size, cause))?;
    if order != columns || order == 0 {
        return Err(reader.error(
            size,
            format!("the matrix is empty or not square: it is {order} by {columns}"),
        ));
    }
    let (needed, given) = match (entries, symmetry) {
        (Some(entries), _) => (entries, lines.clone().count()),
        (None, Symmetry::General) => (order * order, words_of(lines.clone()).count()),
        (None, Symmetry::Symmetric) => (order * (order + 1) / 2, words_of(lines.clone()).count()),
        (None, Symmetry::Skew) => (order * (order - 1) / 2, words_of(lines.clone()).count()),
    };
    if needed != given {
        let hint = if given < needed {
            ": was the file cut off?"
        } else {
            ""
        };
        return Err(reader.error(
            size,
            format!("this calls for {needed} entries, but {given} follow{hint}"),
        ));
    }
    let square = match entries {
        Some(_) => coordinates(lines, order, symmetry, is_pattern, reader)?,
        None => array(words_of(lines), order, symmetry, reader)?,
    };
    if is_pattern {
        reader.note("The file gives only a pattern, so each of its entries was read as 1.");
    }
    if symmetry == Symmetry::Skew {
        reader.note(
            "The matrix is skew-symmetric, so its symmetric part and its quadratic form are zero.",
        );
    }
    Ok(square.finish(&mut reader.notes))
}

fn words_of<'a>(lines: impl Iterator<Item = &'a str>) -> impl Iterator<Item = &'a str> {
    lines.flat_map(str::split_ascii_whitespace)
}

/// The file runs down the columns. Reading them as rows transposes, which keeps the symmetric part.
fn array<'a>(
    words: impl Iterator<Item = &'a str>,
    order: usize,
    symmetry: Symmetry,
    reader: &mut Reader,
) -> Result<Square, Error> {
    let start = |row| match symmetry {
        Symmetry::General => 0,
        Symmetry::Symmetric => row,
        Symmetry::Skew => row + 1,
    };
    let mut square = Square::new(order);
    for ((row, column), word) in (0..order)
        .flat_map(|row| (start(row)..order).map(move |column| (row, column)))
        .zip(words)
    {
        let number = entry::value(word, Style::Plain, reader)?;
        if symmetry != Symmetry::Skew {
            square.put(row, column, number);
        }
    }
    Ok(square)
}

fn coordinates<'a>(
    lines: impl Iterator<Item = &'a str>,
    order: usize,
    symmetry: Symmetry,
    is_pattern: bool,
    reader: &mut Reader,
) -> Result<Square, Error> {
    let mut entries = Vec::new();
    for line in lines {
        let mut words = line.split_ascii_whitespace();
        let mut index = || {
            words
                .next()
                .and_then(read_count)
                .filter(|index| (1..=order).contains(index))
                .map(|index| index as u32 - 1)
        };
        let (row, column) = (index(), index());
        let value = if is_pattern { Some("1") } else { words.next() };
        let (Some(row), Some(column), Some(value), None) = (row, column, value, words.next())
        else {
            let value = if is_pattern { "" } else { ", and then a value" };
            return Err(reader.error(
                line,
                format!("give a row and a column from 1 to {order} here{value}"),
            ));
        };
        let is_below = row > column && symmetry == Symmetry::General;
        entries.push(((row.min(column), row.max(column), is_below), value, line));
    }
    entries.sort_by_key(|entry| entry.0);
    if let Some(pair) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(reader.error(
            pair[1].2,
            "this entry is given twice, which may mean a sum or a correction: give it once",
        ));
    }
    let mut square = Square::new(order);
    for pair in entries.chunk_by(|left, right| (left.0.0, left.0.1) == (right.0.0, right.0.1)) {
        let (row, column) = (pair[0].0.0 as usize, pair[0].0.1 as usize);
        let mut sides = [Number::ZERO; 2];
        for &((.., is_below), value, _) in pair {
            sides[usize::from(is_below)] = entry::value(value, Style::Plain, reader)?;
        }
        let [above, below] = sides;
        match symmetry {
            Symmetry::Skew if row == column => {
                return Err(reader.error(pair[0].2, "a skew-symmetric file has no diagonal"));
            }
            Symmetry::Skew => {}
            _ => square.set(row, column, above),
        }
        if symmetry == Symmetry::General && row != column {
            square.put(column, row, below);
        }
    }
    Ok(square)
}
