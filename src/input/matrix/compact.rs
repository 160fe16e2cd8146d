//! `n#` and the upper triangle, row by row, with commas between the entries.

use super::Reader;
use super::entry::{self, Style};
use super::square::Square;
use crate::input::limits::check_order;
use crate::input::read_count;
use crate::{Error, Matrix};

/// The order and the entries, if the text has this shape.
pub(super) fn split(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let (order, rest) = text.split_at(text.find(|digit: char| !digit.is_ascii_digit())?);
    (!order.is_empty()).then_some((order, rest.strip_prefix('#')?))
}

pub(super) fn read(size: &str, entries: &str, reader: &mut Reader) -> Result<Matrix, Error> {
    let order = order(size, entries.split(',').count(), reader)?;
    let mut square = Square::new(order);
    for ((row, column), text) in places(order).zip(entries.split(',')) {
        square.set(
            row,
            column,
            entry::value(text.trim_ascii(), Style::Plain, reader)?,
        );
    }
    Ok(square.finish(&mut reader.notes))
}

/// The order that `size` states, if it suits the `given` number of entries.
pub(super) fn order(size: &str, given: usize, reader: &Reader) -> Result<usize, Error> {
    let order =
        check_order(read_count(size).unwrap_or(0)).map_err(|cause| reader.error(size, cause))?;
    let needed = order * (order + 1) / 2;
    if given != needed {
        return Err(reader.error(
            size,
            format!("a triangle of order {order} has {needed} entries, but {given} follow"),
        ));
    }
    Ok(order)
}

/// The row and the column of each entry in turn.
pub(super) fn places(order: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..order).flat_map(move |row| (row..order).map(move |column| (row, column)))
}
