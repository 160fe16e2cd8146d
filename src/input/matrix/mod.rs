//! Reads a matrix.

mod plain;
mod square;

use serde::{Deserialize, Deserializer, de};

use super::number::Precision;
use super::{Source, decode, read_number};
use crate::{Error, Matrix};

/// A matrix, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MatrixReading {
    /// The matrix, or its symmetric part.
    pub matrix: Matrix,
    /// Sentences on every choice that the reader made.
    pub notes: Vec<String>,
}

/// Reads the text of a matrix.
impl<'de> Deserialize<'de> for MatrixReading {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read_matrix(String::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

struct Reader {
    notes: Vec<String>,
    precision: Precision,
}

/// Reads rows of numbers.
pub fn read_matrix(input: impl AsRef<[u8]>) -> Result<MatrixReading, Error> {
    let mut reader = Reader { notes: Vec::new(), precision: Precision::default() };
    let text = decode(input.as_ref(), &mut reader.notes)?;
    let rows = text.replace(['[', ']'], "\n");
    let Some(matrix) = plain::read(&text, &mut reader)
        .or_else(|| plain::read(&rows.replace("\n,", "\n").replace(';', "\n").replace('"', ""), &mut reader))
    else {
        for cell in text.split([' ', '\t', '\n', ',', ';', '[', ']']).filter(|cell| !cell.is_empty()) {
            read_number(cell).map_err(|cause| Source::new(&text).error(cell, cause))?;
        }
        return Err(Error::new("the matrix is empty or not square"));
    };
    Ok(MatrixReading { matrix, notes: reader.notes })
}
