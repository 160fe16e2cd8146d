//! NumPy's .npy files, in the versions 1 to 3 of their format.

use super::entry::{self, Style};
use super::square::Square;
use super::target::Vectors;
use super::{MatrixReading, Reader};
use crate::Error;
use crate::input::limits::{Budget, check_order};
use crate::input::number::{Number, float_text};
use crate::input::{quoted, read_count};

pub(super) const FLOAT_RULE: &str = "Each binary float was read as the shortest decimal that rounds to it, so the float nearest to 0.1 is 1/10.";

/// Below 2²⁴, a float32 holds every integer.
const EXACT_SINGLES: f32 = 16_777_216.0;

/// A file whose header has been read.
struct Array<'a> {
    shape: [usize; 2],
    /// Do the entries run down the columns?
    is_fortran: bool,
    is_big_endian: bool,
    /// The kind of the entries: `f`, `i`, `u` or `b`.
    letter: u8,
    /// The bytes of each.
    width: usize,
    data: &'a [u8],
}

/// Reads what follows the magic string.
pub(super) fn read(bytes: &[u8]) -> Result<MatrixReading, Error> {
    let (array, mut reader) = open(bytes, true)?;
    let order = array.shape[0];
    let mut square = Square::new(order);
    // Fortran order only transposes.
    for index in 0..order * order {
        square.put(
            index / order,
            index % order,
            array.entry(index, &mut reader)?,
        );
    }
    if array.letter == b'f' {
        reader.note(FLOAT_RULE);
        reader.precision.is_single = array.width == 4;
    }
    let matrix = square.finish(&mut reader.notes);
    reader.finish(matrix)
}

/// The rows of an array of any shape.
pub(super) fn read_rows(bytes: &[u8]) -> Result<Vectors, Error> {
    let (array, mut reader) = open(bytes, false)?;
    let [height, width] = array.shape;
    let mut entry = |row, column| {
        let index = if array.is_fortran {
            column * height + row
        } else {
            row * width + column
        };
        array.entry(index, &mut reader).map(Number::into_rational)
    };
    (0..height)
        .map(|row| (0..width).map(|column| entry(row, column)).collect())
        .collect()
}

fn open(bytes: &[u8], must_be_square: bool) -> Result<(Array<'_>, Reader<'static>), Error> {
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
    let shape = match sizes.collect::<Option<Vec<_>>>().as_deref() {
        Some(&[rows, columns]) if rows.min(columns) > 0 && (rows == columns || !must_be_square) => {
            check_order(rows.max(columns)).map_err(Error::new)?;
            [rows, columns]
        }
        _ => {
            let wanted = if must_be_square {
                "a square matrix"
            } else {
                "a matrix"
            };
            return Err(Error::new(format!(
                "the array is not {wanted}: its shape is {}",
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
    if data.len() != shape[0] * shape[1] * width {
        return Err(damaged());
    }
    let mut reader = Reader::new("", Vec::new());
    reader.budget = Budget::new(bytes.len());
    let is_fortran = header.contains("'fortran_order': True");
    Ok((
        Array {
            shape,
            is_fortran,
            is_big_endian,
            letter,
            width,
            data,
        },
        reader,
    ))
}

impl Array<'_> {
    fn entry(&self, index: usize, reader: &mut Reader) -> Result<Number, Error> {
        let item = self.data[index * self.width..][..self.width].iter();
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.is_big_endian {
            item.fold(0, append)
        } else {
            item.rev().fold(0, append)
        };
        let spare_bits = 64 - 8 * self.width;
        let text = match (self.letter, self.width) {
            (b'i', _) => return Ok(Number::Small((bits << spare_bits) as i64 >> spare_bits, 1)),
            (b'f', 4) => match f32::from_bits(bits as u32) {
                single if single.fract() == 0.0 && single.abs() < EXACT_SINGLES => {
                    single.to_string()
                }
                single => format!("{single:e}"),
            },
            (b'f', _) => float_text(f64::from_bits(bits)),
            _ => bits.to_string(),
        };
        entry::value(&text, Style::Plain, reader).map_err(|error| {
            let length = self.shape[usize::from(!self.is_fortran)];
            let (row, column) = (index / length + 1, index % length + 1);
            Error::new(format!(
                "entry ({row}, {column}) of the stored array: {}",
                error.cause()
            ))
        })
    }
}
