//! Reads and writes Fortran's column-major arrays.

use nalgebra::DMatrix;

pub(super) trait Float: Copy + Into<f64> {
    fn narrow(value: f64) -> Self;
}

impl Float for f32 {
    fn narrow(value: f64) -> Self {
        value as f32
    }
}

impl Float for f64 {
    fn narrow(value: f64) -> Self {
        value
    }
}

/// Fortran's option letters may come in either case.
pub(super) fn is(option: &u8, letter: u8) -> bool {
    option.eq_ignore_ascii_case(&letter)
}

pub(super) fn size(dimension: &i32) -> usize {
    (*dimension).max(0) as usize
}

/// The entries of an array that a routine may touch.
#[derive(Clone, Copy)]
pub(super) enum Part {
    All,
    Upper,
    Lower,
}

impl Part {
    pub(super) fn triangle(uplo: &u8) -> Self {
        if is(uplo, b'U') {
            Self::Upper
        } else {
            Self::Lower
        }
    }

    fn holds(self, row: usize, column: usize) -> bool {
        match self {
            Self::All => true,
            Self::Upper => row <= column,
            Self::Lower => row >= column,
        }
    }
}

/// An array whose entry (i, j) lies at `start + i * down + j * across`.
#[derive(Clone, Copy)]
pub(super) struct Array<T> {
    start: *mut T,
    down: isize,
    across: isize,
}

impl<T: Float> Array<T> {
    pub(super) fn matrix(start: *const T, leading_dimension: &i32) -> Self {
        Self {
            start: start.cast_mut(),
            down: 1,
            across: *leading_dimension as isize,
        }
    }

    /// A column. With a negative increment it is stored backwards.
    pub(super) fn vector(start: *const T, length: usize, increment: &i32) -> Self {
        let down = *increment as isize;
        let first = (1 - length as isize).min(0) * down.min(0);
        Self {
            start: start.cast_mut().wrapping_offset(first),
            down,
            across: 0,
        }
    }

    /// The transpose, unless `trans` is `N`.
    pub(super) fn oriented(self, trans: &u8) -> Self {
        if is(trans, b'N') {
            self
        } else {
            Self {
                down: self.across,
                across: self.down,
                ..self
            }
        }
    }

    fn address(self, row: usize, column: usize) -> *mut T {
        self.start
            .wrapping_offset(row as isize * self.down + column as isize * self.across)
    }

    pub(super) unsafe fn read(self, rows: usize, columns: usize) -> DMatrix<f64> {
        DMatrix::from_fn(rows, columns, |row, column| {
            unsafe { *self.address(row, column) }.into()
        })
    }

    /// The symmetric matrix of which `part` is stored.
    pub(super) unsafe fn read_symmetric(self, order: usize, part: Part) -> DMatrix<f64> {
        DMatrix::from_fn(order, order, |row, column| {
            let address = if part.holds(row, column) {
                self.address(row, column)
            } else {
                self.address(column, row)
            };
            unsafe { *address }.into()
        })
    }

    /// Sets `part` to α · new + β · old. With β = 0 the old entries, which may be uninitialised, are not read.
    pub(super) unsafe fn update(self, part: Part, alpha: T, new: &DMatrix<f64>, beta: T) {
        let (alpha, beta): (f64, f64) = (alpha.into(), beta.into());
        for column in 0..new.ncols() {
            for row in (0..new.nrows()).filter(|&row| part.holds(row, column)) {
                let address = self.address(row, column);
                let kept = if beta == 0.0 {
                    0.0
                } else {
                    beta * unsafe { *address }.into()
                };
                let added = if alpha == 0.0 {
                    0.0
                } else {
                    alpha * new[(row, column)]
                };
                unsafe { address.write(T::narrow(added + kept)) };
            }
        }
    }

    pub(super) unsafe fn write(self, part: Part, new: &DMatrix<f64>) {
        unsafe { self.update(part, T::narrow(1.0), new, T::narrow(0.0)) }
    }
}
