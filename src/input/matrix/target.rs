//! What rows of cells become: a symmetric matrix, or a list of vectors. Each notation is read once, for both.

use super::entry::{self, Style};
use super::grid::{self, Shapes};
use super::row::Row;
use super::{MatrixReading, Reader, labels};
use crate::input::limits::check_order;
use crate::{Error, Matrix, Rational};

pub(super) trait Target: Sized + PartialEq {
    /// A square tells its size and its labels by its shape, and may be transposed.
    const IS_SQUARE: bool;
    type Reading;

    /// The entries of a table, without its titles and labels.
    fn entries<'a>(
        rows: Vec<Row<'a>>,
        is_aligned: bool,
        reader: &mut Reader,
    ) -> Result<Vec<Vec<&'a str>>, Error>;

    fn assemble(
        rows: &[Vec<&str>],
        shapes: Shapes,
        style: Style,
        reader: &mut Reader,
    ) -> Result<Self, Error>;

    fn width(&self) -> usize;

    fn finish(self, reader: Reader) -> Result<Self::Reading, Error>;
}

impl Target for Matrix {
    const IS_SQUARE: bool = true;
    type Reading = MatrixReading;

    fn entries<'a>(
        rows: Vec<Row<'a>>,
        is_aligned: bool,
        reader: &mut Reader,
    ) -> Result<Vec<Vec<&'a str>>, Error> {
        labels::strip(rows, is_aligned, reader)
    }

    fn assemble(
        rows: &[Vec<&str>],
        shapes: Shapes,
        style: Style,
        reader: &mut Reader,
    ) -> Result<Self, Error> {
        grid::assemble(rows, shapes, style, reader)
    }

    fn width(&self) -> usize {
        self.order()
    }

    fn finish(self, reader: Reader) -> Result<MatrixReading, Error> {
        reader.finish(self)
    }
}

/// At least one vector, and all of one length.
pub(super) type Vectors = Vec<Vec<Rational>>;

impl Target for Vectors {
    const IS_SQUARE: bool = false;
    type Reading = Self;

    fn entries<'a>(
        rows: Vec<Row<'a>>,
        _: bool,
        _: &mut Reader,
    ) -> Result<Vec<Vec<&'a str>>, Error> {
        Ok(labels::strip_from_rectangle(rows))
    }

    fn assemble(
        rows: &[Vec<&str>],
        _: Shapes,
        style: Style,
        reader: &mut Reader,
    ) -> Result<Self, Error> {
        let Some(first) = rows.first().filter(|first| !first.is_empty()) else {
            return Err(Error::new("there are no vectors: write one a line"));
        };
        check_order(rows.len().max(first.len())).map_err(|cause| reader.error(first[0], cause))?;
        let vector = |row: &Vec<&str>| {
            let entry = |&cell: &&str| match cell {
                "" => Err(reader.error(cell, "this entry is empty: write 0 if it is zero")),
                _ => Ok(entry::value(cell, style, reader)?.into_rational()),
            };
            let vector: Vec<_> = row.iter().map(entry).collect::<Result<_, _>>()?;
            if row.len() != first.len() {
                let (length, expected) = (row.len(), first.len());
                let cause =
                    format!("this vector has {length} entries, and the first has {expected}");
                return Err(reader.error(row.first().unwrap_or(&first[0]), cause));
            }
            Ok(vector)
        };
        rows.iter().map(vector).collect()
    }

    fn width(&self) -> usize {
        self[0].len()
    }

    fn finish(self, reader: Reader) -> Result<Self, Error> {
        let (height, width) = (self.len(), self[0].len());
        for (&(size, place), actual) in reader.stated_sizes.iter().zip([height, width]) {
            if size != actual {
                let cause = format!(
                    "this states a size of {size}, but there are {height} rows of {width} entries: was it cut off?"
                );
                return Err(reader.error(place, cause));
            }
        }
        Ok(if reader.is_transposed {
            transposed(self)
        } else {
            self
        })
    }
}

/// The columns of even rows. Uneven ones stay as they are, to be refused.
pub(super) fn transposed<Entry: Clone>(rows: Vec<Vec<Entry>>) -> Vec<Vec<Entry>> {
    let width = rows.first().map_or(0, Vec::len);
    if rows.iter().any(|row| row.len() != width) {
        return rows;
    }
    (0..width)
        .map(|column| rows.iter().map(|row| row[column].clone()).collect())
        .collect()
}
