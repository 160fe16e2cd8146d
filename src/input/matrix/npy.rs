//! NumPy's .npy files, in the versions 1 to 3 of their format.

use std::fmt::Write;

use super::entry::{self, Style};
use super::square::Square;
use super::{MatrixReading, Reader};
use crate::Error;
use crate::input::limits::{Budget, check_order};
use crate::input::number::Number;
use crate::input::{quoted, read_count};

pub(super) const FLOAT_RULE: &str = "Each binary float was read as the shortest decimal that rounds to it, so the float nearest to 0.1 is 1/10.";

/// Reads what follows the magic string.
pub(super) fn read(bytes: &[u8]) -> Result<MatrixReading, Error> {
    let damaged = || Error::new("this .npy file is damaged or cut off");
    let (header, data) = match *bytes {
        [1, _, a, b, ref rest @ ..] => rest.split_at_checked(u16::from_le_bytes([a, b]).into()),
        [2 | 3, _, a, b, c, d, ref rest @ ..] => {
            rest.split_at_checked(u32::from_le_bytes([a, b, c, d]) as usize)
        }
        _ => None,
    }
    .ok_or_else(damaged)?;
    let header = str::from_utf8(header).map_err(|_| damaged())?;
    let field = |key, open, close| {
        Some(
            header
                .split_once(key)?
                .1
                .trim_start()
                .strip_prefix(open)?
                .split_once(close)?
                .0,
        )
    };
    let shape = field("'shape':", '(', ')').ok_or_else(damaged)?;
    let sizes = shape
        .split_terminator(',')
        .take(3)
        .map(|size| read_count(size.trim().trim_end_matches('L')));
    let order = match sizes.collect::<Option<Vec<_>>>().as_deref() {
        Some(&[rows, columns]) if rows == columns && rows > 0 => {
            check_order(rows).map_err(Error::new)?
        }
        _ => {
            return Err(Error::new(format!(
                "the array is not a square matrix: its shape is {}",
                quoted(shape)
            )));
        }
    };
    let kind = field("'descr':", '\'', '\'').unwrap_or("records");
    let (is_big_endian, letter, width) = match *kind.as_bytes() {
        [
            end @ (b'<' | b'>' | b'|'),
            letter @ (b'i' | b'u' | b'b'),
            width @ (b'1' | b'2' | b'4' | b'8'),
        ]
        | [end @ (b'<' | b'>'), letter @ b'f', width @ (b'4' | b'8')] => {
            (end == b'>', letter, usize::from(width - b'0'))
        }
        _ => {
            return Err(Error::new(format!(
                "the type {} is not read: save the array as float64 or int64",
                quoted(kind)
            )));
        }
    };
    if data.len() != order * order * width {
        return Err(damaged());
    }
    let mut reader = Reader::new("", Vec::new());
    reader.budget = Budget::new(bytes.len());
    let (mut square, mut text) = (Square::new(order), String::new());
    // Fortran order only transposes.
    for (index, item) in data.chunks_exact(width).enumerate() {
        let (row, column) = (index / order, index % order);
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if is_big_endian {
            item.iter().fold(0, append)
        } else {
            item.iter().rev().fold(0, append)
        };
        text.clear();
        let _ = match (letter, width) {
            (b'i', _) => {
                square.put(
                    row,
                    column,
                    Number::Small((bits << (64 - 8 * width)) as i64 >> (64 - 8 * width), 1),
                );
                continue;
            }
            (b'f', 4) => write!(text, "{:e}", f32::from_bits(bits as u32)),
            (b'f', _) => write!(text, "{:e}", f64::from_bits(bits)),
            _ => write!(text, "{bits}"),
        };
        let number = entry::value(&text, Style::Plain, &mut reader);
        let place = |error: Error| {
            Error::new(format!(
                "entry ({}, {}) of the stored array: {}",
                row + 1,
                column + 1,
                error.cause()
            ))
        };
        square.put(row, column, number.map_err(place)?);
    }
    if letter == b'f' {
        reader.note(FLOAT_RULE);
    }
    let matrix = square.finish(&mut reader.notes);
    reader.finish(matrix)
}
