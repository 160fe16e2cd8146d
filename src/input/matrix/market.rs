//! Matrix Market files (Boisvert, Pozo and Remington, "The Matrix Market Exchange Formats: Initial Design").

use super::Reader;
use super::entry::{self, Style};
use super::square::Square;
use super::target::Vectors;
use crate::base::error::Cause;
use crate::input::limits::check_order;
use crate::input::number::{Number, digits};
use crate::input::{quoted, read_count};
use crate::{Error, Matrix, Rational};

pub(super) const ADDED: &str = "Entries that are given more than once were added up.";
pub(super) const MIRRORED: &str = "this entry is given twice, here and as its mirror image: give one triangle, or call the matrix general";

/// The row and the column of an entry, counted from 0, and its text.
pub(super) type Stored<'a> = ([usize; 2], &'a str);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symmetry {
    General,
    Symmetric,
    Skew,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    Array,
    Coordinates,
    /// Coordinates with no values.
    Pattern,
}

/// What the first lines say, and the lines after them.
struct File<'a, Lines> {
    layout: Layout,
    symmetry: Symmetry,
    shape: [usize; 2],
    size_line: &'a str,
    lines: Lines,
}

pub(super) fn has_banner(text: &str) -> bool {
    let text = text.trim_start();
    let name = text.trim_start_matches(['%', ' ']).get(..12);
    text.starts_with('%') && name.is_some_and(|name| name.eq_ignore_ascii_case("MatrixMarket"))
}

pub(super) fn read(text: &str, reader: &mut Reader) -> Result<Matrix, Error> {
    let file = open(text, true, reader)?;
    let (order, symmetry) = (file.shape[0], file.symmetry);
    let is_pattern = file.layout == Layout::Pattern;
    let square = match file.layout {
        Layout::Array => array(words_of(file.lines), order, symmetry, reader)?,
        _ => coordinates(file.lines, order, symmetry, is_pattern, reader)?,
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

/// The rows of a matrix of any shape.
pub(super) fn read_rows(text: &str, reader: &mut Reader) -> Result<Vectors, Error> {
    let file = open(text, false, reader)?;
    let ([height, width], symmetry) = (file.shape, file.symmetry);
    reader
        .budget
        .spend((height * width).saturating_mul(size_of::<Rational>()))
        .map_err(|cause| reader.error(file.size_line, cause))?;
    let entries = stored(file, reader)?;
    let mut rows = vec![vec![Rational::ZERO; width]; height];
    for ([row, column], text) in entries {
        let value = entry::value(text, Style::Plain, reader)?.into_rational();
        match symmetry {
            Symmetry::Symmetric if row != column => rows[column][row] += &value,
            Symmetry::Skew => rows[column][row] -= &value,
            _ => {}
        }
        rows[row][column] += value;
    }
    Ok(rows)
}

/// The order of a square matrix, its symmetry, and its entries as text.
pub(super) fn cut<'a>(
    text: &'a str,
    reader: &Reader,
) -> Result<(usize, Symmetry, Vec<Stored<'a>>), Error> {
    let file = open(text, true, reader)?;
    Ok((file.shape[0], file.symmetry, stored(file, reader)?))
}

fn stored<'a>(
    file: File<'a, impl Iterator<Item = &'a str>>,
    reader: &Reader,
) -> Result<Vec<Stored<'a>>, Error> {
    let [height, width] = file.shape;
    match file.layout {
        Layout::Array => Ok((0..width)
            .flat_map(|j| (first_stored(j, file.symmetry)..height).map(move |i| [i, j]))
            .zip(words_of(file.lines))
            .collect()),
        layout => file
            .lines
            .map(|line| coordinate(line, file.shape, layout == Layout::Pattern, reader))
            .collect(),
    }
}

fn open<'a>(
    text: &'a str,
    must_be_square: bool,
    reader: &Reader,
) -> Result<File<'a, impl Iterator<Item = &'a str> + use<'a>>, Error> {
    let banner = text.lines().next().unwrap_or(text);
    let (layout, symmetry) = kind(banner).map_err(|cause| reader.error(banner, cause))?;
    let mut lines = text
        .lines()
        .map(str::trim_ascii)
        .filter(|line| !line.is_empty() && !line.starts_with('%'));
    let size_line = lines
        .next()
        .ok_or_else(|| reader.error(banner, "the line with the size is missing"))?;
    let at_size = |cause: Cause| reader.error(size_line, cause);
    let counts: Option<Vec<_>> = size_line
        .split_ascii_whitespace()
        .take(4)
        .map(read_count)
        .collect();
    let (rows, columns, entries) = match (layout == Layout::Array, counts.as_deref()) {
        (true, Some(&[rows, columns])) => (rows, columns, None),
        (false, Some(&[rows, columns, entries])) => (rows, columns, Some(entries)),
        _ => {
            let cause =
                "give the numbers of rows and columns here, and for coordinates that of entries";
            return Err(at_size(cause.into()));
        }
    };
    check_order(rows.max(columns)).map_err(at_size)?;
    if must_be_square || symmetry != Symmetry::General || rows.min(columns) == 0 {
        check_square(rows, columns).map_err(at_size)?;
    }
    let stored = (0..columns).map(|column| rows - first_stored(column, symmetry));
    match entries {
        Some(entries) => check_count(entries, lines.clone().count()),
        None => check_count(stored.sum(), words_of(lines.clone()).count()),
    }
    .map_err(|cause| at_size(cause.into()))?;
    Ok(File {
        layout,
        symmetry,
        shape: [rows, columns],
        size_line,
        lines,
    })
}

fn kind(banner: &str) -> Result<(Layout, Symmetry), String> {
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
        let model = "\"%%MatrixMarket matrix coordinate real symmetric\"";
        return Err(format!("the banner should read like {model}"));
    };
    let is_real = matches!(
        field,
        "real" | "double" | "integer" | "unsigned-integer" | "rational"
    );
    let layout = match layout {
        "coordinate" if field == "pattern" => Layout::Pattern,
        _ if !is_real => {
            let field = quoted(field);
            return Err(format!("the entries are {field}, but they must be real"));
        }
        "array" => Layout::Array,
        _ => Layout::Coordinates,
    };
    match symmetry {
        "general" => Ok((layout, Symmetry::General)),
        "symmetric" | "hermitian" => Ok((layout, Symmetry::Symmetric)),
        "skew-symmetric" => Ok((layout, Symmetry::Skew)),
        _ => Err(format!("{} is not a kind of symmetry", quoted(symmetry))),
    }
}

pub(super) fn check_square(rows: usize, columns: usize) -> Result<(), Cause> {
    check_order(rows.max(columns))?;
    if rows != columns || rows == 0 {
        return Err(format!("the matrix is empty or not square: it is {rows} by {columns}").into());
    }
    Ok(())
}

pub(super) fn check_count(needed: usize, given: usize) -> Result<(), String> {
    let hint = match given.cmp(&needed) {
        std::cmp::Ordering::Equal => return Ok(()),
        std::cmp::Ordering::Less => ": was the file cut off?",
        std::cmp::Ordering::Greater => "",
    };
    Err(format!(
        "this calls for {needed} entries, but {given} follow{hint}"
    ))
}

fn words_of<'a>(lines: impl Iterator<Item = &'a str>) -> impl Iterator<Item = &'a str> {
    lines.flat_map(str::split_ascii_whitespace)
}

/// The row at which an array starts a column.
fn first_stored(column: usize, symmetry: Symmetry) -> usize {
    match symmetry {
        Symmetry::General => 0,
        Symmetry::Symmetric => column,
        Symmetry::Skew => column + 1,
    }
}

/// The file runs down the columns. Reading them as rows transposes, which keeps the symmetric part.
fn array<'a>(
    words: impl Iterator<Item = &'a str>,
    order: usize,
    symmetry: Symmetry,
    reader: &mut Reader,
) -> Result<Square, Error> {
    let mut square = Square::new(order);
    for ((row, column), word) in (0..order)
        .flat_map(|row| (first_stored(row, symmetry)..order).map(move |column| (row, column)))
        .zip(words)
    {
        let number = entry::value(word, Style::Plain, reader)?;
        if symmetry != Symmetry::Skew {
            square.put(row, column, number);
        }
    }
    Ok(square)
}

/// The row and the column of a line, counted from 0, and its value.
fn coordinate<'a>(
    line: &'a str,
    shape: [usize; 2],
    is_pattern: bool,
    reader: &Reader,
) -> Result<Stored<'a>, Error> {
    let mut words = line.split_ascii_whitespace();
    let place = shape.map(|size| {
        let index = words.next().and_then(read_count)?;
        (1..=size).contains(&index).then(|| index - 1)
    });
    let value = if is_pattern { Some("1") } else { words.next() };
    if let ([Some(row), Some(column)], Some(value), None) = (place, value, words.next()) {
        return Ok(([row, column], value));
    }
    let [rows, columns] = shape;
    let value = if is_pattern { "" } else { ", and then a value" };
    let cause = format!("give a row from 1 to {rows} and a column from 1 to {columns} here{value}");
    Err(reader.error(line, cause))
}

/// Reads lines of a row, a column and a value. Values at one place add up, as in SciPy and MATLAB.
pub(super) fn coordinates<'a>(
    lines: impl Iterator<Item = &'a str>,
    order: usize,
    symmetry: Symmetry,
    is_pattern: bool,
    reader: &mut Reader,
) -> Result<Square, Error> {
    let mut entries = Vec::new();
    for line in lines {
        let (place, value) = coordinate(line, [order; 2], is_pattern, reader)?;
        let [row, column] = place.map(|index| index as u32);
        entries.push((
            (row.min(column), row.max(column), row > column),
            value,
            line,
        ));
    }
    entries.sort_by_key(|entry| entry.0);
    let mut square = Square::new(order);
    for group in entries.chunk_by(|left, right| (left.0.0, left.0.1) == (right.0.0, right.0.1)) {
        let (row, column) = (group[0].0.0 as usize, group[0].0.1 as usize);
        let mut sides = [None::<Number>, None];
        for &((.., is_below), value, _) in group {
            let number = entry::value(value, Style::Plain, reader)?;
            let side = &mut sides[usize::from(is_below)];
            *side = Some(match side.take().filter(|_| !is_pattern) {
                None => number,
                Some(earlier) => {
                    reader.note(ADDED);
                    let sum = earlier.into_rational() + number.into_rational();
                    let spent = reader.budget.spend(digits(&sum));
                    spent.map_err(|cause| reader.error(value, cause))?;
                    Number::Large(sum)
                }
            });
        }
        let refuse = |cause| Err(reader.error(group[group.len() - 1].2, cause));
        match (symmetry, sides) {
            (Symmetry::General, [above, below]) => {
                square.set(row, column, above.unwrap_or(Number::ZERO));
                if row != column {
                    square.put(column, row, below.unwrap_or(Number::ZERO));
                }
            }
            (_, [Some(_), Some(_)]) => {
                return refuse(MIRRORED);
            }
            (Symmetry::Skew, _) if row == column => {
                return refuse("a skew-symmetric file has no diagonal");
            }
            (Symmetry::Skew, _) => {}
            (Symmetry::Symmetric, [above, below]) => {
                square.set(row, column, above.or(below).unwrap_or(Number::ZERO));
            }
        }
    }
    Ok(square)
}
