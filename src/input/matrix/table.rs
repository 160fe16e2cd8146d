//! A table with one row a line: printed output, CSV, a copy from a spreadsheet or a PDF, or Markdown.

use super::cell::{is_comment, is_numeric};
use super::grid::Shapes;
use super::line::{attach_signs, cells, is_rule, join_numbered_labels, uncommented, unframed};
use super::row::Row;
use super::target::Target;
use super::token::is_ellipsis;
use super::{Reader, blocks, entry, frame, labels};
use crate::Error;
use crate::input::limits::check_cells;

/// In order of precedence. A space stands for any run of blanks.
const SEPARATORS: [u8; 5] = *b"\t|;&,";
/// The separator is chosen from the start of this many lines.
const SAMPLE_LINES: usize = 24;
const SAMPLE_CHARACTERS: usize = 400;

pub(super) fn read<'a, T: Target>(text: &'a str, reader: &mut Reader<'a>) -> Result<T, Error> {
    let content = || {
        text.lines()
            .filter(|line| !line.trim().is_empty() && !is_comment(line))
    };
    let only_at_end = |line: &str| !line.trim_end().trim_end_matches(';').contains(';');
    let semicolons_end_rows = content().nth(1).is_none() || content().all(only_at_end);
    let lines = || {
        text.split(move |character| character == '\n' || character == ';' && semicolons_end_rows)
    };
    let score = |separator: u8| {
        let numbers = |line: &str| {
            let cells: Vec<_> = cells(unframed(start_of(line)), separator).collect();
            (cells.len() > 1).then(|| cells.into_iter().filter(|cell| is_numeric(cell)).count())
        };
        let sample = lines().filter(|line| {
            line.contains(|digit: char| digit.is_ascii_digit()) && !is_comment(line)
        });
        sample
            .take(SAMPLE_LINES)
            .filter_map(numbers)
            .reduce(|sum, count| sum + count)
    };
    let by_spaces = score(b' ').unwrap_or(0);
    let scored = SEPARATORS
        .into_iter()
        .rev()
        .filter_map(|separator| Some((score(separator)?, separator)));
    let best = scored
        .filter(|&(count, _)| count > 0 || by_spaces == 0)
        .max_by_key(|&(count, _)| count);
    let Some((count, separator)) = best else {
        return split_by(lines(), b' ', Shapes::SquareOrTriangle, reader);
    };
    let mut second_reader = reader.clone();
    split_by(lines(), separator, Shapes::SquareOrTriangle, reader).or_else(|first_error| {
        // The separator may only align the columns, or be a decimal comma. A full square is evidence enough for that.
        let second = split_by::<T>(lines(), b' ', Shapes::Square, &mut second_reader);
        *reader = second_reader;
        match second {
            Ok(matrix) if matrix.width() > 1 => Ok(matrix),
            Err(second_error) if by_spaces > count => Err(second_error),
            _ => Err(first_error),
        }
    })
}

/// A long run of digits counts as a short one, so that the sample reaches past it to a separator.
fn start_of(line: &str) -> &str {
    let mut run = 0;
    let mut counted = line.char_indices().filter(|(_, character)| {
        run = if character.is_ascii_digit() {
            run + 1
        } else {
            0
        };
        run <= 20
    });
    counted
        .nth(SAMPLE_CHARACTERS)
        .map_or(line, |(end, _)| &line[..end])
}

pub(super) fn split_by<'a, T: Target>(
    lines: impl Iterator<Item = &'a str>,
    separator: u8,
    mut shapes: Shapes,
    reader: &mut Reader<'a>,
) -> Result<T, Error> {
    let (mut rows, mut count, mut is_apart, mut is_framed) = (Vec::new(), 0, false, false);
    for line in lines.filter(|line| !is_comment(line) && !is_rule(line)) {
        let inner = unframed(line);
        is_framed |= inner.len() < line.len();
        let mut row = Vec::new();
        for cell in cells(uncommented(inner), separator) {
            row.push(cell);
            check_cells(rows.len().max(row.len()), count + row.len())
                .map_err(|cause| reader.error(line, cause))?;
        }
        if separator == b' ' && attach_signs(line, &mut row) {
            reader.note("A minus sign that stands alone was joined to the number after it.");
            shapes = Shapes::Square;
        }
        count += row.len();
        let row = Row::new(row, is_apart);
        is_apart = row.is_none();
        rows.extend(row);
    }
    if separator == b' ' {
        if T::IS_SQUARE {
            frame::refuse_single_entry(&rows, reader)?;
        }
        frame::strip_index_name(&mut rows, reader);
        join_numbered_labels(&mut rows, reader);
        rows = blocks::join(rows, reader)?;
    }
    // Before drawn brackets, a lone number is a factor and not a size.
    if T::IS_SQUARE && !is_framed {
        labels::strip_size(&mut rows, reader);
    }
    refuse_truncated(&rows, reader)?;
    let rows = T::entries(rows, separator != b' ', reader)?;
    let matrix = assemble(
        &rows,
        if is_framed { Shapes::Square } else { shapes },
        reader,
    )?;
    if separator == b';'
        && reader.precision.decimals == 3
        && !reader
            .notes
            .iter()
            .any(|note| note.contains("decimal mark"))
    {
        reader.note("Points were read as decimal marks: 1.234 is not 1234.");
    }
    Ok(matrix)
}

/// The matrix in cells that keep their columns.
pub(super) fn from_cells<T: Target>(
    rows: Vec<Row>,
    may_have_labels: bool,
    reader: &mut Reader,
) -> Result<T, Error> {
    refuse_truncated(&rows, reader)?;
    let rows = if may_have_labels {
        T::entries(rows, true, reader)?
    } else {
        rows.into_iter().map(|row| row.cells).collect()
    };
    assemble(&rows, Shapes::SquareOrTriangle, reader)
}

fn refuse_truncated(rows: &[Row], reader: &Reader) -> Result<(), Error> {
    let is_mark = |cell: &str| {
        !cell.ends_with(|last: char| last.is_ascii_digit())
            && (is_ellipsis(cell) || cell == "omitted")
    };
    rows.iter()
        .flat_map(|row| &row.cells)
        .find(|cell| is_mark(cell))
        .map_or(Ok(()), |mark| Err(reader.truncated(mark)))
}

fn assemble<T: Target>(
    rows: &[Vec<&str>],
    shapes: Shapes,
    reader: &mut Reader,
) -> Result<T, Error> {
    let style = entry::style(rows, reader)?;
    T::assemble(rows, shapes, style, reader)
}
