//! Subtracts a sum of squares that leaves a nonnegative matrix, or nearly so.
//!
//! On the boundary the squares must vanish at the known zeros, and on their supports a thin semidefinite part stays behind.
//! The floats only propose. The remainder is computed exactly and has to be proved like any other matrix.

use dashu_int::IBig;
use nalgebra::{DMatrix, DVector};

use super::Reduction;
use crate::base::exact::echelon::Echelon;
use crate::base::exact::rounding::common_denominator;
use crate::certificate::Step;
use crate::engine::block::Block;
use crate::engine::scaled::Wide;
use crate::engine::splitting::{ROUNDING, Splitting};
use crate::{Limit, Matrix, Monitor, Rational};

/// The bits to which the factor is rounded.
const BITS: i64 = 40;

pub(crate) struct Squares<'a> {
    block: Block<'a>,
    /// The equations that make a linear form vanish at the zeros.
    vanishing: Echelon,
    pub(crate) splitting: Splitting,
    pub(crate) zeros: usize,
}

impl<'a> Squares<'a> {
    pub(crate) fn new(block: Block<'a>, zeros: &[Vec<Rational>]) -> Self {
        let (order, scaled) = (block.matrix.order(), block.scaled);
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
        let mut vanishing = Echelon::new(order);
        for zero in zeros {
            vanishing.add_homogeneous(zero.clone());
        }
        Self {
            block,
            vanishing,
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
        let is_pivot = |i: usize| self.vanishing.equations().any(|(pivot, _)| pivot == i);
        let inner: Vec<usize> = (0..squares.nrows())
            .filter(|&i| self.splitting.tight[(i, i)] && !is_pivot(i))
            .collect();
        let entry = |a: usize, b: usize| {
            self.block.scaled.row(inner[a])[inner[b]] - squares[(inner[a], inner[b])]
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
        monitor: &mut Monitor<'_>,
    ) -> Result<Reduction, Limit> {
        let order = self.block.matrix.order();
        let shift = BITS
            + self
                .block
                .scaled
                .scales
                .iter()
                .filter_map(|scale| scale.magnitude())
                .max()
                .unwrap_or(0);
        let grid = IBig::from(common_denominator(
            self.vanishing.equations().flat_map(|(_, zero)| zero),
        ));
        let integers = |column: &[f64]| {
            let rounded = |i: usize| {
                self.block.scaled.scales[i]
                    .recip()
                    .rounded(column[i], shift)
                    * &grid
            };
            let guess = (0..order).map(|i| Rational::integer(rounded(i))).collect();
            self.vanishing.solution_near(guess)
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
                let entry =
                    self.block.matrix.get(i, j) * Rational::integer(weight.denominator().clone());
                matrix.set(i, j, entry - Rational::integer(square * weight.numerator()));
            }
        }
        let work = 5 * (order * order * rows.len()) as u64;
        Ok(Reduction {
            step: Step::Squares { weight, rows },
            matrix,
            labels: self.block.labels.to_vec(),
            work,
        })
    }
}
