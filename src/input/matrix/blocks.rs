//! A console prints a wide matrix as blocks of columns, one below the other. This puts them side by side again.

use super::Reader;
use super::row::Row;
use crate::Error;
use crate::input::read_count;

const NOTE: &str = "The blocks of columns were joined.";

pub(super) fn join<'a>(rows: Vec<Row<'a>>, reader: &mut Reader) -> Result<Vec<Row<'a>>, Error> {
    if rows.first().and_then(columns).is_some() {
        numbered(rows, reader)
    } else {
        Ok(labelled(rows, reader))
    }
}

/// The range in `Columns 1 through 8`, `Columns 9 and 10:` or `Column 11`.
fn columns(row: &Row) -> Option<(usize, usize)> {
    let number = |cell: &str| read_count(cell.trim_end_matches(':'));
    match row.cells[..] {
        ["Columns", first, "through" | "and", last] => number(first).zip(number(last)),
        ["Column", only] => number(only).zip(number(only)),
        _ => None,
    }
}

/// MATLAB and Octave.
fn numbered<'a>(rows: Vec<Row<'a>>, reader: &mut Reader) -> Result<Vec<Row<'a>>, Error> {
    let mut joined: Vec<Row> = Vec::new();
    let mut width = 0;
    for block in rows.chunk_by(|_, next| columns(next).is_none()) {
        let (heading, body) = (&block[0], &block[1..]);
        let Some((_, last)) = columns(heading)
            .filter(|&(first, last)| first.checked_sub(1) == Some(width) && last >= first)
        else {
            return Err(reader.error(
                heading.cells[0],
                format!("column {} should come next: a block is omitted", width + 1),
            ));
        };
        if width == 0 {
            joined.resize_with(body.len(), || Row {
                cells: Vec::new(),
                is_apart: false,
            });
        }
        if body.is_empty()
            || body.len() != joined.len()
            || body.iter().any(|row| row.cells.len() != last - width)
        {
            let cause = format!(
                "this block should have {} rows of {} entries: was it cut off?",
                joined.len().max(1),
                last - width
            );
            return Err(reader.error(heading.cells[0], cause));
        }
        joined
            .iter_mut()
            .zip(body)
            .for_each(|(row, part)| row.cells.extend(&part.cells));
        width = last;
    }
    reader.note(NOTE);
    Ok(joined)
}

/// R and pandas: each block has a line of column labels, and repeats the row labels.
fn labelled<'a>(mut rows: Vec<Row<'a>>, reader: &mut Reader) -> Vec<Row<'a>> {
    let width =
        |heading: &Row| heading.cells.len() - usize::from(heading.cells.last() == Some(&"\\"));
    let Some(first) = rows
        .get(1)
        .filter(|first| first.cells.len() == width(&rows[0]) + 1)
    else {
        return rows;
    };
    let Some(height) = rows[2..]
        .iter()
        .position(|row| row.cells[0] == first.cells[0])
        .map(|at| at + 1)
    else {
        return rows;
    };
    let is_block = |block: &[Row]| {
        let mut pairs = block.iter().zip(&rows).skip(1);
        pairs.all(|(row, model)| {
            row.cells[0] == model.cells[0] && row.cells.len() == width(&block[0]) + 1
        })
    };
    let blocks = rows
        .chunks_exact(height)
        .take_while(|block| is_block(block))
        .count();
    if height < 3 || blocks < 2 {
        return rows;
    }
    let rest = rows.split_off(blocks * height);
    let later = rows.split_off(height);
    for (index, part) in later.into_iter().enumerate() {
        let row = &mut rows[index % height].cells;
        if row.last() == Some(&"\\") {
            row.pop();
        }
        row.extend(&part.cells[usize::from(index % height > 0)..]);
    }
    reader.note(NOTE);
    rows.extend(rest);
    rows
}
