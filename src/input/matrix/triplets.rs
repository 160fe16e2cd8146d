//! A list of `row, column, value` is no table of entries, though three such lines have the shape of one.
//! It is refused, since it tells neither the order nor whether an entry stands for its mirror image too.

use super::Reader;
use super::cell::{bare, is_comment};
use super::token::is_among;
use crate::Error;

pub(super) const SPARSE: &str = "this lists the entries of a sparse matrix, and may leave some out: print full(A) or \
                                 A.toarray(), or save a Matrix Market file";
const ROW_NAMES: &str = "row rows r i row_index rowindex row_id from source var1 level_0";
const COLUMN_NAMES: &str =
    "col cols column columns c j col_index colindex column_index col_id to target var2 level_1";
const VALUE_NAMES: &str = "value values val data entry coefficient coef weight freq";
/// A heading stands within this many lines. It is more than three, so that three lines are all there are.
const MOST_LINES: usize = 8;
/// Three entries touch at most this many rows and columns.
const MOST_INDICES: f64 = 6.0;

fn cells(line: &str) -> Vec<&str> {
    line.split([' ', '\t', ',', ';', '|'])
        .map(bare)
        .filter(|cell| !cell.is_empty())
        .take(6)
        .collect()
}

fn index(cell: &str) -> Option<f64> {
    let is_index = |number: &f64| number.fract() == 0.0 && *number >= 0.0;
    cell.parse().ok().filter(is_index)
}

pub(super) fn refuse(text: &str, reader: &mut Reader) -> Result<(), Error> {
    if !text.contains('\n') {
        return Ok(());
    }
    let lines: Vec<_> = text
        .lines()
        .filter(|line| line.contains(char::is_alphanumeric) && !is_comment(line))
        .take(MOST_LINES)
        .map(cells)
        .collect();
    let is_symmetric = |rows: &[Vec<&str>]| {
        let entry = |row: usize, column: usize| rows[row].iter().rev().nth(2 - column);
        rows.len() == 3 && (0..3).all(|i| (0..i).all(|j| entry(i, j) == entry(j, i)))
    };
    if let Some(at) = lines.iter().position(|line| is_heading(line)) {
        let (heading, body) = (&lines[at], &lines[at + 1..]);
        let has_places = |row: &Vec<&str>| match row[..] {
            // The rows of a labelled matrix repeat its heading.
            [label, ..] if heading.contains(&label) => false,
            [i, j, _] | [_, i, j, _] => {
                index(i).and(index(j)).is_some() || j.parse::<f64>().is_err()
            }
            _ => false,
        };
        if !body.is_empty() && body.iter().all(has_places) && !is_symmetric(body) {
            return Err(reader.error(heading[0], SPARSE));
        }
    }
    let place = |row: &Vec<&str>| match row[..] {
        [i, j, _] => index(i).zip(index(j)),
        _ => None,
    };
    let body = &lines[usize::from(
        lines.len() == 4 && lines[0].first().and_then(|cell| index(cell)).is_none(),
    )..];
    let places: Option<Vec<_>> = body.iter().map(place).collect();
    let Some(&[first, second, third]) = places.as_deref().filter(|_| !is_symmetric(body)) else {
        return Ok(());
    };
    let places = [first, second, third];
    let largest = places.iter().fold(0.0, |most, (i, j)| i.max(*j).max(most));
    if first == second || first == third || second == third || largest > MOST_INDICES {
        return Ok(());
    }
    let lists_diagonal = |start: u8| {
        places.iter().all(|(i, j)| i.min(*j) >= start.into())
            && (start..=largest as u8).all(|i| places.contains(&(i.into(), i.into())))
    };
    if lists_diagonal(0) || lists_diagonal(1) {
        let cause = "these may be the rows of a matrix, or triplets of row, column and value: put rows in brackets, \
                     and save triplets as a Matrix Market file";
        return Err(reader.error(body[0][0], cause));
    }
    reader.note("The three lines were read as rows, and not as triplets of row, column and value.");
    Ok(())
}

fn is_heading(line: &[&str]) -> bool {
    let ([row, column, value] | [_, row, column, value]) = *line else {
        return false;
    };
    let is = |cell: &str, names| is_among(&cell.to_lowercase(), names);
    is(value, VALUE_NAMES) || is(row, ROW_NAMES) && is(column, COLUMN_NAMES) && value != "k"
}
