//! A matrix in JSON, as a list of rows. Reading holds one row at a time.

use std::fmt;

use serde::de::{DeserializeSeed, Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{MAX_ORDER, Matrix, Rational};

impl Serialize for Matrix {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.order()).map(|row| self.row(row)))
    }
}

impl<'de> Deserialize<'de> for Matrix {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Rows)
    }
}

struct Rows;

impl<'de> Visitor<'de> for Rows {
    type Value = Matrix;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of rows")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut rows: A) -> Result<Matrix, A::Error> {
        let (mut matrix, mut i) = (Matrix::zeros(0), 0);
        while let Some(row) = rows.next_element_seed(Row)? {
            if i == 0 {
                matrix = Matrix::zeros(row.len());
            }
            if row.len() != matrix.order() || i == matrix.order() {
                return Err(Error::custom(format!(
                    "the matrix is not square at row {}",
                    i + 1
                )));
            }
            for (j, entry) in row.into_iter().enumerate() {
                if j >= i {
                    matrix.set(i, j, entry);
                } else if entry != matrix.get(i, j) {
                    return Err(Error::custom(format!(
                        "the matrix is not symmetric at entry ({}, {})",
                        i + 1,
                        j + 1
                    )));
                }
            }
            i += 1;
        }
        if i == matrix.order() {
            Ok(matrix)
        } else {
            Err(Error::custom("the matrix is not square: rows are missing"))
        }
    }
}

/// A row, which is given up as soon as it is too long.
struct Row;

impl<'de> DeserializeSeed<'de> for Row {
    type Value = Vec<Rational>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for Row {
    type Value = Vec<Rational>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a row of exact numbers")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let mut row = Vec::new();
        while let Some(entry) = entries.next_element()? {
            if row.len() == MAX_ORDER {
                return Err(Error::custom(format!(
                    "the order is above the limit of {MAX_ORDER}"
                )));
            }
            row.push(entry);
        }
        Ok(row)
    }
}
