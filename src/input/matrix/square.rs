//! Collects the entries of a square matrix, and keeps only its symmetric part.

use crate::input::number::Number;
use crate::input::quoted;
use crate::{Matrix, Rational};

pub(super) struct Square {
    matrix: Matrix,
    /// The largest difference between an entry and its mirror image, with its row and column.
    asymmetry: Option<(Rational, usize, usize)>,
    /// Has the side that came first, or the one that came second, an entry other than 0?
    nonzero_sides: [bool; 2],
}

impl Square {
    pub(super) fn new(order: usize) -> Self {
        Self {
            matrix: Matrix::zeros(order),
            asymmetry: None,
            nonzero_sides: [false; 2],
        }
    }

    /// Sets an entry together with its mirror image.
    #[inline]
    pub(super) fn set(&mut self, row: usize, column: usize, number: Number) {
        match number {
            Number::Small(numerator, denominator) => {
                self.matrix.set_small(row, column, numerator, denominator)
            }
            Number::Large(value) => self.matrix.set(row, column, value),
        }
    }

    /// Takes an entry of a full matrix. One below the diagonal must come after its mirror image.
    #[inline]
    pub(super) fn put(&mut self, row: usize, column: usize, number: Number) {
        match number {
            _ if column >= row => self.set(row, column, number),
            Number::Small(numerator, denominator)
                if self.matrix.small(row, column) == Some((numerator, denominator)) =>
            {
                if numerator != 0 {
                    self.nonzero_sides = [true; 2];
                }
            }
            _ => self.average(row, column, number.into_rational()),
        }
    }

    fn average(&mut self, row: usize, column: usize, value: Rational) {
        let mirror = self.matrix.get(row, column);
        self.nonzero_sides[0] |= !mirror.is_zero();
        self.nonzero_sides[1] |= !value.is_zero();
        if mirror == value {
            return;
        }
        let difference = (&mirror - &value).abs();
        if self
            .asymmetry
            .as_ref()
            .is_none_or(|(largest, ..)| difference > *largest)
        {
            self.asymmetry = Some((difference, row, column));
        }
        self.matrix
            .set(row, column, (mirror + value) / Rational::from(2));
    }

    pub(super) fn finish(self, notes: &mut Vec<String>) -> Matrix {
        if let Some((difference, row, column)) = self.asymmetry {
            let (i, j, exact) = (column + 1, row + 1, difference.to_string());
            let size = match difference.to_f64() {
                _ if exact.len() <= 12 => exact,
                float if float.is_normal() => format!("about {float:.2e}"),
                _ => quoted(&exact),
            };
            notes.push(format!(
                "The matrix is not symmetric, so its symmetric part (A + Aᵀ)/2 is used, which has the same quadratic \
                 form. The largest asymmetry is {size}, between the entries ({i}, {j}) and ({j}, {i})."
            ));
            if self.nonzero_sides != [true; 2] {
                notes.push(
                    "One triangle is all zeros, so the entries of the other were halved. To have them mirrored, leave \
                     the zeros out."
                        .into(),
                );
            }
        }
        self.matrix
    }
}
