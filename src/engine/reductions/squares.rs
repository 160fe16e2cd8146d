//! The SPN bound: subtracts a sum of squares that leaves a nonnegative matrix, or nearly so.
//!
//! On the boundary the squares must vanish at the known zeros, and on their supports a thin semidefinite part stays behind.
//! The floats only propose. The remainder is computed exactly and has to be proved like any other matrix.

use dashu_int::IBig;
use nalgebra::{DMatrix, DVector};

use crate::base::exact::rounding::common_denominator;
use crate::certificate::{Index, Step};
use crate::engine::proof::Reduction;
use crate::engine::scaled::{Scaled, Wide};
use crate::engine::splitting::{ROUNDING, Splitting};
use crate::{Limit, Matrix, Monitor, Rational};

/// The bits to which the factor is rounded.
const BITS: i64 = 40;

pub(crate) struct Squares<'a> {
    matrix: &'a Matrix,
    scaled: &'a Scaled,
    /// The zeros in reduced echelon form, each with its pivot.
    kernel: Vec<(usize, Vec<Rational>)>,
    pub(crate) splitting: Splitting,
    pub(crate) zeros: usize,
}

impl<'a> Squares<'a> {
    pub(crate) fn new(matrix: &'a Matrix, scaled: &'a Scaled, zeros: &[Vec<Rational>]) -> Self {
        let order = matrix.order();
        let scaled_zero = |zero: &Vec<Rational>| {
            let wide: Vec<Wide> = zero
                .iter()
                .zip(&scaled.scales)
                .map(|(z, &d)| Wide::from_rational(z).over(d))
                .collect();
            let top = wide
                .iter()
                .filter_map(|entry| entry.magnitude())
                .max()
                .unwrap_or(0);
            DVector::from_fn(order, |i, _| wide[i].clamped(-top))
        };
        let bound = DMatrix::from_row_slice(order, order, scaled.values());
        let splitting = Splitting::new(bound, &zeros.iter().map(scaled_zero).collect::<Vec<_>>());
        Self {
            matrix,
            scaled,
            kernel: echelon(zeros),
            splitting,
            zeros: zeros.len(),
        }
    }

    /// One step of the splitting. Returns the factor once it looks good enough.
    pub(crate) fn step(&mut self) -> Option<DMatrix<f64>> {
        let (factor, squares) = self.splitting.step()?;
        self.leaves_definite_part(&squares).then_some(factor)
    }

    /// Is the remainder on the zeros' supports definite, apart from the zeros themselves?
    fn leaves_definite_part(&self, squares: &DMatrix<f64>) -> bool {
        let is_pivot = |i: usize| self.kernel.iter().any(|&(pivot, _)| pivot == i);
        let inner: Vec<usize> = (0..squares.nrows())
            .filter(|&i| self.splitting.tight[(i, i)] && !is_pivot(i))
            .collect();
        let entry = |a: usize, b: usize| {
            self.scaled.row(inner[a])[inner[b]] - squares[(inner[a], inner[b])]
        };
        let shifted = |a: usize, b: usize| entry(a, b) - if a == b { ROUNDING } else { 0.0 };
        DMatrix::from_fn(inner.len(), inner.len(), shifted)
            .cholesky()
            .is_some()
    }

    /// Rounds the factor to integers that vanish exactly at the zeros, and subtracts their squares.
    pub(crate) fn subtract(
        &self,
        factor: &DMatrix<f64>,
        labels: &[Index],
        monitor: &mut Monitor<'_>,
    ) -> Result<Reduction, Limit> {
        let order = self.matrix.order();
        let shift = BITS
            + self
                .scaled
                .scales
                .iter()
                .filter_map(|scale| scale.magnitude())
                .max()
                .unwrap_or(0);
        let grid = IBig::from(common_denominator(
            self.kernel.iter().flat_map(|(_, zero)| zero),
        ));
        let integers = |column: &[f64]| {
            let rounded =
                |i: usize| self.scaled.scales[i].recip().rounded(column[i], shift) * &grid;
            let mut row: Vec<Rational> =
                (0..order).map(|i| Rational::integer(rounded(i))).collect();
            for (pivot, zero) in &self.kernel {
                let excess: Rational = zero
                    .iter()
                    .zip(&row)
                    .filter(|(z, _)| !z.is_zero())
                    .map(|(z, entry)| z * entry)
                    .sum();
                row[*pivot] -= excess;
            }
            row
        };
        let rows: Vec<Vec<Rational>> = factor.as_slice().chunks(order).map(integers).collect();
        let power = Rational::integer(IBig::ONE << (2 * shift.unsigned_abs()) as usize);
        let weight = if shift < 0 {
            power
        } else {
            Rational::ONE / power
        } / Rational::integer(&grid * &grid);
        // The remainder is kept times the weight's denominator, which saves a gcd for each entry.
        let mut matrix = Matrix::zeros(order);
        for i in 0..order {
            monitor.poll()?;
            for j in 0..=i {
                let square: IBig = rows
                    .iter()
                    .map(|row| row[i].numerator() * row[j].numerator())
                    .sum();
                let entry = self.matrix.get(i, j) * Rational::integer(weight.denominator().clone());
                matrix.set(i, j, entry - Rational::integer(square * weight.numerator()));
            }
        }
        let work = 5 * (order * order * rows.len()) as u64;
        Ok(Reduction {
            step: Step::Squares { weight, rows },
            matrix,
            labels: labels.to_vec(),
            work,
        })
    }
}

/// A basis of the span in which each vector has a pivot entry 1, where all the others have 0.
fn echelon(vectors: &[Vec<Rational>]) -> Vec<(usize, Vec<Rational>)> {
    let cancel = |vector: &mut Vec<Rational>, (pivot, other): &(usize, Vec<Rational>)| {
        let factor = vector[*pivot].clone();
        vector
            .iter_mut()
            .zip(other)
            .for_each(|(entry, other)| *entry -= other * &factor);
    };
    let mut basis: Vec<(usize, Vec<Rational>)> = Vec::new();
    for mut vector in vectors.iter().cloned() {
        basis.iter().for_each(|known| cancel(&mut vector, known));
        if let Some(pivot) = (0..vector.len())
            .filter(|&i| !vector[i].is_zero())
            .max_by_key(|&i| vector[i].abs())
        {
            let new = (
                pivot,
                vector.iter().map(|entry| entry / &vector[pivot]).collect(),
            );
            basis.iter_mut().for_each(|(_, known)| cancel(known, &new));
            basis.push(new);
        }
    }
    basis
}
