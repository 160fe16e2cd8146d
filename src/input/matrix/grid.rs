//! Finds the square or the triangle in rows of entries, and builds the matrix.

use super::Reader;
use super::entry::{self, Style};
use super::square::Square;
use crate::input::limits::check_order;
use crate::{Error, Matrix};

/// The shapes that a notation can hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shapes {
    Square,
    SquareOrTriangle,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    Full,
    Lower,
    /// Each row starts at the diagonal.
    Upper,
    /// The cells below the diagonal are empty.
    AlignedUpper,
}

impl Layout {
    /// The cells that a row must fill. It has no later ones.
    fn cells(self, row: usize, order: usize) -> std::ops::Range<usize> {
        match self {
            Self::Full => 0..order,
            Self::Lower => 0..row + 1,
            Self::Upper => 0..order - row,
            Self::AlignedUpper => row..order,
        }
    }

    fn fits(self, rows: &[Vec<&str>]) -> bool {
        rows.iter().enumerate().all(|(index, row)| {
            let cells = self.cells(index, rows.len());
            row.len() == cells.end
                && row
                    .iter()
                    .enumerate()
                    .all(|(column, cell)| cell.is_empty() == (column < cells.start))
        })
    }
}

/// An empty cell is an empty slice, and no row ends in one.
pub(super) fn assemble(
    rows: &[Vec<&str>],
    shapes: Shapes,
    style: Style,
    reader: &mut Reader,
) -> Result<Matrix, Error> {
    let layout = find_layout(rows, shapes, reader).or_else(|error| {
        // A bad entry is often why the rows are uneven.
        let mut cells = rows.iter().flatten().filter(|cell| !cell.is_empty());
        if rows
            .iter()
            .all(|row| check_order(row.len().max(rows.len())).is_ok())
        {
            cells.try_for_each(|cell| entry::value(cell, style, reader).map(drop))?;
        }
        Err(error)
    })?;
    let order = rows.len();
    let mut square = Square::new(order);
    for (row, cells) in rows.iter().enumerate() {
        for column in layout.cells(row, order) {
            let number = entry::value(cells[column], style, reader)?;
            match layout {
                Layout::Full => square.put(row, column, number),
                Layout::Upper => square.set(row, row + column, number),
                Layout::Lower | Layout::AlignedUpper => square.set(row, column, number),
            }
        }
    }
    Ok(square.finish(&mut reader.notes))
}

/// The row and the column of each cell. Of a triangle, the mirror images are left out.
pub(super) fn placed<'a>(
    rows: &[Vec<&'a str>],
    shapes: Shapes,
    reader: &mut Reader,
) -> Result<Vec<(usize, usize, &'a str)>, Error> {
    let layout = find_layout(rows, shapes, reader)?;
    let shift = |row| if layout == Layout::Upper { row } else { 0 };
    let cells = |row| {
        layout
            .cells(row, rows.len())
            .map(move |column| (row, column + shift(row), rows[row][column]))
    };
    Ok((0..rows.len()).flat_map(cells).collect())
}

fn find_layout(rows: &[Vec<&str>], shapes: Shapes, reader: &mut Reader) -> Result<Layout, Error> {
    let Some(first) = rows.iter().flatten().next() else {
        return Err(Error::new("the matrix is empty"));
    };
    let widest = rows.iter().map(Vec::len).max().unwrap_or(0);
    let order = rows.len();
    check_order(order.max(widest)).map_err(|cause| reader.error(first, cause))?;
    let layouts = [
        Layout::Full,
        Layout::Lower,
        Layout::Upper,
        Layout::AlignedUpper,
    ];
    let allowed = |layout: &Layout| *layout == Layout::Full || shapes == Shapes::SquareOrTriangle;
    let Some(layout) = layouts
        .into_iter()
        .filter(allowed)
        .find(|layout| layout.fits(rows))
    else {
        return Err(misshapen(rows, first, reader));
    };
    if layout != Layout::Full {
        let side = if layout == Layout::Lower {
            "lower"
        } else {
            "upper"
        };
        reader.note(&format!(
            "The input was read as the {side} triangle, with its diagonal, of a symmetric matrix of order {order}."
        ));
    }
    Ok(layout)
}

fn misshapen(rows: &[Vec<&str>], first: &str, reader: &Reader) -> Error {
    let count = |number: usize, one: &str, many: &str| {
        format!("{number} {}", if number == 1 { one } else { many })
    };
    let entries = |number| count(number, "entry", "entries");
    let model = rows
        .iter()
        .position(|row| row.len() == rows.len())
        .unwrap_or(0);
    let width = rows[model].len();
    if let Some(odd) = rows.iter().position(|row| row.len() != width) {
        let cause = format!(
            "row {} has {}, but row {} has {width}",
            odd + 1,
            entries(rows[odd].len()),
            model + 1
        );
        return reader.error(rows[odd].first().unwrap_or(&first), cause);
    }
    for (index, row) in rows.iter().enumerate() {
        if let Some(column) = row.iter().position(|cell| cell.is_empty()) {
            let cause = format!(
                "the entry in row {} and column {} is empty: write 0 if it is zero",
                index + 1,
                column + 1
            );
            return reader.error(row[column], cause);
        }
    }
    let is_flat =
        rows.len().min(width) == 1 && (rows.len() * width).isqrt().pow(2) == rows.len() * width;
    let mend = if is_flat {
        ". Give each row a line of its own, or end it with a semicolon"
    } else if width == 3 && rows.len() > 3 {
        ". If they are triplets of row, column and value, save a Matrix Market file"
    } else {
        ""
    };
    reader.error(
        first,
        format!(
            "the matrix is not square: it has {} of {}{mend}",
            count(rows.len(), "row", "rows"),
            entries(width)
        ),
    )
}
