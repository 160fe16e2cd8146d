//! Sets the entries of a table apart from its size, titles, labels and footnotes. Whatever is skipped gets a note.

use std::collections::HashSet;

use super::Reader;
use super::cell::{is_label, is_numeric, is_value};
use super::preamble::is_balanced;
use super::row::Row;
use super::token::is_among;
use crate::Error;
use crate::input::{quoted, read_count};

pub(super) const ROW_LABELS: &str = "The first column was read as row labels.";

pub(super) fn note_column_labels(heading: &[&str], reader: &mut Reader) {
    reader.note(&format!(
        "The line {} was read as column labels.",
        text_of(heading)
    ));
}

/// Drops a first line `n` or `n n` that n rows follow.
pub(super) fn strip_size(rows: &mut Vec<Row>, reader: &mut Reader) {
    let order = rows.len().saturating_sub(1);
    let is_size = |row: &Row| {
        row.cells.len() <= 2 && row.cells.iter().all(|cell| read_count(cell) == Some(order))
    };
    // As the first row of a lower triangle, the number would be followed by a longer last row.
    if order >= 2
        && is_size(&rows[0])
        && rows.iter().map(|row| row.cells.len()).max() == Some(order)
    {
        rows.remove(0);
        reader.note(&format!(
            "The first line was read as the size, {order} by {order}."
        ));
    }
}

/// The entries alone. In an aligned table a cell's position in its row is its column.
pub(super) fn strip<'a>(
    mut rows: Vec<Row<'a>>,
    is_aligned: bool,
    reader: &mut Reader,
) -> Result<Vec<Vec<&'a str>>, Error> {
    let Some(last) = rows.iter().rposition(|row| !is_footnote(row)) else {
        let place = rows
            .first()
            .and_then(|row| filled(&row.cells).next())
            .unwrap_or_default();
        return Err(reader.error(
            place,
            "there is no matrix here: no line is a row of numbers",
        ));
    };
    let footnotes = rows.split_off(last + 1);
    let mut rows: Vec<_> = rows.into_iter().map(|row| row.cells).collect();
    let is_total = |label: &&str| is_among(&label.to_lowercase(), "total totals sum");
    if let Some(total) = filled(&rows[last]).next().filter(is_total) {
        return Err(reader.error(
            total,
            "totals are not part of the matrix: remove their row and column",
        ));
    }
    let mut headings: Vec<_> = rows.drain(..heading_count(&rows)).collect();
    let margin = margin(&rows);
    if has_numeric_heading(&rows, margin) {
        headings.push(rows.remove(0));
    }
    let labels = row_labels(&mut rows, headings.last(), margin);
    drop_remarks(&mut rows, headings.last(), reader)?;
    let columns = drop_empty_columns(&mut rows, reader);
    let heading = headings.last().map(|heading| {
        let above = |column: &usize| heading.get(*column).copied().unwrap_or_default();
        if is_aligned && heading.len() > rows.len() {
            columns.iter().map(above).collect()
        } else {
            filled(heading).collect::<Vec<_>>()
        }
    });
    if let Some(heading) = &heading {
        compare(heading, &labels, &rows, reader)?;
    }
    if !labels.is_empty() {
        reader.note(ROW_LABELS);
    }
    if heading.is_some_and(|heading| filled(&heading).count() == rows.len())
        && let Some(heading) = headings.pop()
    {
        note_column_labels(&heading, reader);
    }
    let skipped: Vec<_> = headings
        .iter()
        .chain(footnotes.iter().map(|row| &row.cells))
        .collect();
    if let Some(line) = skipped.iter().find(|line| {
        !is_balanced(&line.concat()) || rows.len() == 1 && line.iter().any(|cell| is_value(cell))
    }) {
        let first = filled(line).next().unwrap_or_default();
        return Err(reader.error(
            first,
            format!("{} is neither a title nor a row of numbers", text_of(line)),
        ));
    }
    match skipped[..] {
        [] => {}
        [line] => reader.note(&format!("The text {} was skipped.", text_of(line))),
        [line, ..] => reader.note(&format!(
            "{} lines of text were skipped, starting with {}.",
            skipped.len(),
            text_of(line)
        )),
    }
    Ok(rows)
}

/// The same for rows of any number and length, whose shape cannot tell a line of numbers from labels.
/// Numbers are labels only beside an empty corner.
pub(super) fn strip_from_rectangle(rows: Vec<Row<'_>>) -> Vec<Vec<&str>> {
    let end = rows.iter().rposition(|row| !is_footnote(row));
    let mut rows: Vec<_> = rows.into_iter().map(|row| row.cells).collect();
    rows.truncate(end.map_or(rows.len(), |last| last + 1));
    let margin = margin(&rows);
    rows.iter_mut().for_each(|row| drop(row.drain(..margin)));
    let width = rows.last().map_or(0, Vec::len);
    let is_title = |row: &[&str]| is_text(row) && !(row.len() == width && is_labelled_entry(row));
    let titles = rows.iter().take_while(|row| is_title(row)).count();
    let mut start = titles.min(rows.len().saturating_sub(1));
    let lacks_corner = |heading: &[&str]| filled(heading).count() + 1 == width;
    let is_numbered = |rows: &[Vec<&str>]| is_counting(rows.iter().map(|row| row[0]));
    if let [heading, body @ ..] = &rows[start..]
        && lacks_corner(heading)
        && is_counting(filled(heading))
        && (is_numbered(body) || body.iter().all(|row| is_label(row[0])))
        && !body.is_empty()
    {
        start += 1;
    }
    let has_labels = rows[start..].iter().all(|row| is_label(row[0]))
        || start > 0 && lacks_corner(&rows[start - 1]) && is_numbered(&rows[start..]);
    rows.drain(..start);
    if has_labels && width > 1 {
        rows.iter_mut().for_each(|row| drop(row.drain(..1)));
    }
    rows
}

/// The number of empty columns on the left.
pub(super) fn margin(rows: &[Vec<&str>]) -> usize {
    rows.iter()
        .map(|row| row.iter().take_while(|cell| cell.is_empty()).count())
        .min()
        .unwrap_or(0)
}

fn filled<'a>(cells: &[&'a str]) -> impl DoubleEndedIterator<Item = &'a str> + Clone {
    cells.iter().copied().filter(|cell| !cell.is_empty())
}

fn text_of(cells: &[&str]) -> String {
    quoted(&filled(cells).take(40).collect::<Vec<_>>().join(" "))
}

fn values(cells: &[&str]) -> usize {
    cells.iter().filter(|cell| is_value(cell)).count()
}

/// Does it start with a word, and have no two numbers side by side?
fn is_text(cells: &[&str]) -> bool {
    // A dash or an equals sign between the words of a title is no entry. A full stop is a zero in R.
    let is_entry =
        |cell: &str| is_value(cell) && cell.contains(char::is_alphanumeric) || cell == ".";
    let mut neighbours = filled(cells).zip(filled(cells).skip(1));
    filled(cells).next().is_some_and(is_label)
        && !neighbours.any(|(left, right)| is_entry(left) && is_entry(right))
}

fn is_footnote(row: &Row) -> bool {
    is_text(&row.cells)
        && (values(&row.cells) == 0
            || row.is_apart && row.cells.len() > 2 && !is_labelled_entry(&row.cells))
}

/// Is it labels and then one value, like the short row of a triangle?
fn is_labelled_entry(cells: &[&str]) -> bool {
    values(cells) == 1
        && cells.last().is_some_and(|cell| is_value(cell))
        && filled(cells).count() == 2
}

/// The lines of text at the top. The first row of a labelled lower triangle looks like one.
fn heading_count(rows: &[Vec<&str>]) -> usize {
    let count = rows[..rows.len() - 1]
        .iter()
        .take_while(|row| is_text(row))
        .count();
    let is_lower = |first: usize| {
        rows[first..]
            .iter()
            .zip(1..)
            .all(|(row, length)| values(row) == length)
    };
    if count > 0 && is_lower(count - 1) && filled(&rows[count]).next().is_some_and(is_label) {
        count - 1
    } else {
        count
    }
}

/// Are they 0, 1, 2, … or 1, 2, 3, …?
pub(super) fn is_counting<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    (0..2).any(|start| {
        cells
            .clone()
            .zip(start..)
            .all(|(cell, number)| read_count(cell) == Some(number))
    })
}

/// Could they label both rows and columns? A matrix that lacks its corner also has equal first row and column.
fn is_index(cells: &[&str]) -> bool {
    let is_rising = |pair: &[&str]| {
        read_count(pair[0])
            .zip(read_count(pair[1]))
            .is_some_and(|(left, right)| left < right)
    };
    cells.len() > 1
        && (cells.windows(2).all(is_rising)
            || !cells.iter().any(|cell| is_numeric(cell) || cell.is_empty()))
}

fn first_column<'a>(rows: &[Vec<&'a str>], margin: usize) -> Vec<&'a str> {
    rows.iter()
        .map(|row| row.get(margin).copied().unwrap_or_default())
        .collect()
}

/// Is the text symmetric from this column on?
pub(super) fn is_symmetric(rows: &[Vec<&str>], margin: usize) -> bool {
    let cell = |row: usize, column: usize| rows[row].get(margin + column);
    rows.len() > 1
        && (0..rows.len()).all(|row| (0..row).all(|column| cell(row, column) == cell(column, row)))
}

/// Does the first row number the columns of the others?
fn has_numeric_heading(rows: &[Vec<&str>], margin: usize) -> bool {
    let (order, first) = (rows.len() - 1, &rows[0]);
    let (corner, heading) = first.split_at(first.len().saturating_sub(order));
    let width = rows[1..]
        .iter()
        .map(|row| row.len() - margin)
        .max()
        .unwrap_or(0);
    if order < 2 || heading.len() < order || values(corner) > 0 {
        return false;
    }
    let labels = first_column(&rows[1..], margin);
    let has_labels = width > order
        && (labels.iter().all(|label| is_label(label)) || is_counting(labels.iter().copied()));
    // Without an empty corner, only symmetry tells this from a matrix with one row too many.
    let is_plausible = match (has_labels, filled(corner).count()) {
        (true, 0) => true,
        (true, _) => is_symmetric(&rows[1..], margin + 1),
        (false, words) => words == 0 && width == order && is_symmetric(&rows[1..], margin),
    };
    is_plausible && is_counting(heading.iter().copied())
        || width == order + 1 && labels == heading && is_index(heading)
}

/// Empties the cells that label the rows, and returns the last label of each row.
fn row_labels<'a>(
    rows: &mut [Vec<&'a str>],
    heading: Option<&Vec<&str>>,
    margin: usize,
) -> Vec<&'a str> {
    let first = first_column(rows, margin);
    let has_extra_column = rows.iter().map(|row| filled(row).count()).max() == Some(rows.len() + 1);
    let is_numbered = heading.is_some_and(|heading| {
        let is_repeated = heading.ends_with(&first) && is_index(&first);
        // If the first column has a label too, only symmetry tells this from a matrix that lacks a row.
        let is_plausible = filled(heading).count() == rows.len() || is_symmetric(rows, margin + 1);
        has_extra_column && (is_repeated || is_counting(first.iter().copied()) && is_plausible)
    });
    // A title over the numbers `1 2` is more likely a matrix that was cut off.
    let is_single = has_extra_column
        && is_label(first[0])
        && heading.is_some_and(|heading| filled(heading).count() == 1);
    if rows.len() < 2 && !is_single || !is_numbered && !first.iter().all(|label| is_label(label)) {
        return Vec::new();
    }
    let words = |row: &[&str]| {
        row[margin..]
            .iter()
            .take_while(|cell| is_label(cell))
            .count()
            .max(1)
    };
    // A word beyond the first is part of a label only if the row has entries enough without it.
    let order = rows.len();
    let take = |row: &mut Vec<&'a str>| {
        let spare = (row.len() - margin)
            .saturating_sub(order)
            .clamp(1, words(row));
        let label = row[margin + spare - 1];
        row.drain(margin + 1..margin + spare);
        row[margin] = &label[..0];
        label
    };
    rows.iter_mut().map(take).collect()
}

/// Drops a last column of words, if it has a heading and a full square stands before it.
fn drop_remarks(
    rows: &mut [Vec<&str>],
    heading: Option<&Vec<&str>>,
    reader: &mut Reader,
) -> Result<(), Error> {
    let last = rows.iter().map(Vec::len).max().unwrap_or(1) - 1;
    let remarks = || rows.iter().filter_map(|row| row.get(last).copied());
    let is_full = |row: &Vec<&str>| filled(&row[..last.min(row.len())]).count() == rows.len();
    let Some(heading) = heading.filter(|heading| heading.len() > rows.len()) else {
        return Ok(());
    };
    if rows.len() < 2 || !remarks().all(is_label) || !rows.iter().all(is_full) {
        return Ok(());
    }
    // Words that repeat the heading label the rows, and must come in its order.
    let labels: Vec<_> = remarks().collect();
    rows.iter_mut().for_each(|row| row.truncate(last));
    compare(heading, &labels, rows, reader)?;
    reader.note(&format!(
        "The last column holds words, such as {}, and was skipped.",
        quoted(labels[0])
    ));
    Ok(())
}

/// Returns the positions of the columns that stay.
fn drop_empty_columns(rows: &mut [Vec<&str>], reader: &mut Reader) -> Vec<usize> {
    let mut is_used = vec![false; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows.iter() {
        is_used
            .iter_mut()
            .zip(row)
            .for_each(|(is_used, cell)| *is_used |= !cell.is_empty());
    }
    if is_used
        .iter()
        .skip_while(|is_used| !**is_used)
        .any(|is_used| !is_used)
    {
        reader.note("An empty column was skipped.");
    }
    for row in rows {
        let mut flags = is_used.iter();
        row.retain(|_| flags.next() == Some(&true));
    }
    (0..is_used.len())
        .filter(|&column| is_used[column])
        .collect()
}

/// Rows and columns that share their labels must have them in the same order.
fn compare(
    heading: &[&str],
    labels: &[&str],
    rows: &[Vec<&str>],
    reader: &Reader,
) -> Result<(), Error> {
    let known: HashSet<_> = labels.iter().filter(|label| is_label(label)).collect();
    let shared = heading.iter().filter(|label| known.contains(label)).count();
    let is_full = rows.iter().all(|row| row.len() == rows.len());
    // Where blanks separate the cells, the words of a longer label come between.
    let in_order = heading
        .iter()
        .filter(|label| known.contains(label))
        .eq(labels);
    let agrees = if is_full { in_order } else { heading == labels };
    if !agrees
        && (shared >= labels.len().max(1) || !is_full && shared > 0)
        && known.len() == labels.len()
    {
        let cause = "the rows and the columns are not labelled in the same order: reorder them, or add the diagonal";
        return Err(reader.error(labels[0], cause));
    }
    Ok(())
}
