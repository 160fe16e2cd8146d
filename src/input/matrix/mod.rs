//! Reads a matrix as people paste it.
//!
//! Each shape (`table`, `literal`, `latex`) only cuts the text into rows of cells. `grid` finds the square or the
//! triangle in them, and `entry` gives each cell its value.

mod advice;
mod arguments;
mod blocks;
mod cell;
mod compact;
mod declaration;
mod entry;
mod expression;
mod factor;
mod form;
mod frame;
mod grid;
mod labels;
mod latex;
mod line;
mod list;
mod literal;
mod market;
mod npy;
mod octave;
mod plain;
mod preamble;
mod reader;
mod row;
mod sheet;
mod square;
pub(super) mod symbolic;
mod table;
mod target;
mod triplets;
mod uncertainty;
mod workbook;
mod xlsx;
mod xml;

use serde::{Deserialize, Deserializer, de};

use super::expression::{token, words};
use super::limits::check_size;
use super::{Precision, decode};
use crate::{Error, Matrix, Rational};
use reader::Reader;
use target::{Target, Vectors};

pub(super) use cell::is_sheet_error;
pub(crate) use uncertainty::Uncertainty;
pub(crate) use xlsx::workbook_table;

const NPY: &[u8] = b"\x93NUMPY";
const ZIP: &[u8] = b"PK\x03\x04";

/// A matrix, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MatrixReading {
    /// The matrix, or its symmetric part.
    pub matrix: Matrix,
    /// Sentences on every choice that the reader made.
    pub notes: Vec<String>,
    /// How finely the entries were written, before `factor` was applied.
    pub(crate) precision: Precision,
    /// The common factor that stood outside the entries.
    pub(crate) factor: Option<Rational>,
}

/// Reads the text of a matrix.
impl<'de> Deserialize<'de> for MatrixReading {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read_printed(String::deserialize(deserializer)?.as_bytes()).map_err(de::Error::custom)
    }
}

/// Reads a matrix from text or from the bytes of a file, in any format of docs/input.md.
///
/// ```
/// let reading = orthant::read_matrix("[1 -0.1; -0.1 2]")?;
/// assert_eq!(reading.matrix.get(0, 1).to_string(), "-1/10");
/// # Ok::<(), orthant::Error>(())
/// ```
pub fn read_matrix(input: impl AsRef<[u8]>) -> Result<MatrixReading, Error> {
    read_bytes(input.as_ref())
}

/// Does the file say that it holds a matrix?
pub(super) fn is_matrix_file(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(64)])
        .replace(['\0', '\u{feff}', '\u{fffd}'], "");
    bytes.starts_with(NPY) || bytes.starts_with(ZIP) || market::has_banner(&start)
}

fn read_bytes(bytes: &[u8]) -> Result<MatrixReading, Error> {
    check_size(bytes.len())?;
    if let Some(rest) = bytes.strip_prefix(NPY) {
        return npy::read(rest);
    }
    if bytes.starts_with(ZIP) {
        return xlsx::read::<Matrix>(bytes);
    }
    read_printed(bytes)
}

/// Reads the formats that are text. The page's first module has only these, and so no code for archives.
pub(crate) fn read_printed(bytes: &[u8]) -> Result<MatrixReading, Error> {
    check_size(bytes.len())?;
    let mut notes = Vec::new();
    let text = decode(bytes, &mut notes)?;
    let mut reader = Reader::new(&text, notes);
    let matrix =
        read_text(text.trim_end(), &mut reader).map_err(|error| advice::improve(error, &reader))?;
    reader.finish(matrix)
}

/// Reads the rows of a matrix of any shape, as they are.
pub(super) fn read_rows(bytes: &[u8]) -> Result<Vectors, Error> {
    check_size(bytes.len())?;
    if let Some(rest) = bytes.strip_prefix(NPY) {
        return npy::read_rows(rest);
    }
    if bytes.starts_with(ZIP) {
        return xlsx::read::<Vectors>(bytes);
    }
    let text = decode(bytes, &mut Vec::new())?;
    let mut reader = Reader::new(&text, Vec::new());
    let rows = rows_in_text(text.trim_end(), &mut reader)
        .map_err(|error| advice::improve(error, &reader))?;
    rows.finish(reader)
}

fn rows_in_text<'a>(text: &'a str, reader: &mut Reader<'a>) -> Result<Vectors, Error> {
    if market::has_banner(text) {
        return market::read_rows(text.trim_start(), reader);
    }
    if octave::is_saved(text) {
        octave::check_full(text, reader)?;
    }
    let text = preamble::strip(text, reader)?;
    if let Some((head, list)) = declaration::split(text) {
        declaration::read(head, list, reader)
    } else if latex::is_matrix(text) {
        latex::read(text, reader)
    } else if let Some(start) = literal::start(text) {
        literal::read(text, start, reader)
    } else {
        table::read(text, reader)
    }
}

fn read_text<'a>(text: &'a str, reader: &mut Reader<'a>) -> Result<Matrix, Error> {
    if market::has_banner(text) {
        return market::read(text.trim_start(), reader);
    }
    let is_saved = octave::is_saved(text);
    if is_saved && let Some(matrix) = octave::read(text, reader)? {
        return Ok(matrix);
    }
    let whole = text;
    let text = preamble::strip(text, reader)?;
    if text.trim_start().is_empty() {
        return Err(Error::new("the input is empty: there is no matrix"));
    }
    // A name, a type or a factor before three lines shows that they are rows.
    let before = whole[..reader::offset(whole, text)].trim_end();
    if !is_saved && !before.ends_with(['=', ':', '*']) {
        triplets::refuse(text, reader)?;
    }
    if let Some(matrix) = plain::read(text, reader) {
        Ok(matrix)
    } else if let Some((order, entries)) = compact::split(text) {
        compact::read(order, entries, reader)
    } else if let Some((head, list)) = declaration::split(text) {
        declaration::read(head, list, reader)
    } else if latex::is_matrix(text) {
        latex::read(text, reader)
    } else if form::is_form(text) {
        form::read(text, reader)
    } else if let Some(start) = literal::start(text) {
        literal::read(text, start, reader)
    } else {
        table::read(text, reader)
    }
}
