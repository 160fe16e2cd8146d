//! A matrix with its diagonal scaled to 1 for the solver, and the way back to short decimal fractions.

use dashu_base::BitTest;
use nalgebra::DMatrix;

use crate::base::exact::rounding::{decimal, power_of_ten};
use crate::base::exact::semidefinite::is_semidefinite;
use crate::base::exact::triangle;
use crate::{Limit, Matrix, Monitor, Rational};

/// The solver is good for about this many decimals.
pub(super) const MAX_DECIMALS: i32 = 9;

pub(super) struct Scaled {
    full_order: usize,
    /// The indices with a positive diagonal entry. The others have a zero row in P.
    support: Vec<usize>,
    /// Row and column k are divided by 10^exponents[k], which brings the diagonal near 1.
    exponents: Vec<i32>,
    pub exact: Matrix,
    /// The square roots of the diagonal of `exact`.
    roots: Vec<f64>,
    /// With a unit diagonal. P has no entry above 1, so larger ones are cut to 2 at no loss.
    pub floats: DMatrix<f64>,
}

impl Scaled {
    pub(super) fn new(matrix: &Matrix) -> Self {
        let support: Vec<usize> = (0..matrix.order())
            .filter(|&i| matrix.sign(i, i).is_gt())
            .collect();
        let exponent = |&i: &usize| {
            let entry = matrix.get(i, i);
            let bits = entry.numerator().bit_len() as f64 - entry.denominator().bit_len() as f64;
            (bits * std::f64::consts::LOG10_2 / 2.0).round() as i32
        };
        let exponents: Vec<i32> = support.iter().map(exponent).collect();
        let order = support.len();
        let exact = Matrix::from_fn(order, |i, j| {
            matrix.get(support[i], support[j]) * power_of_ten(-exponents[i] - exponents[j])
        });
        let roots: Vec<f64> = (0..order).map(|i| exact.approximate(i, i).sqrt()).collect();
        let floats = DMatrix::from_fn(order, order, |i, j| {
            (exact.approximate(i, j) / (roots[i] * roots[j])).min(2.0)
        });
        Self {
            full_order: matrix.order(),
            support,
            exponents,
            exact,
            roots,
            floats,
        }
    }

    /// Undoes the scaling: with `power` 1 for a matrix like A, and −1 for one of the dual space.
    pub(super) fn restore(&self, matrix: &Matrix, power: i32) -> Matrix {
        let mut restored = Matrix::zeros(self.full_order);
        for (i, j) in triangle(matrix.order()) {
            let entry =
                matrix.get(i, j) * power_of_ten(power * (self.exponents[i] + self.exponents[j]));
            restored.set(self.support[i], self.support[j], entry);
        }
        restored
    }

    /// An entry of a guess at P, on the scale of `exact`.
    pub(super) fn entry(&self, guess: &DMatrix<f64>, i: usize, j: usize) -> f64 {
        guess[(i, j)] * self.roots[i] * self.roots[j]
    }

    /// The matrix with A's diagonal and these other entries, each cut to A's, if that is semidefinite.
    pub(super) fn accept(
        &self,
        entry: impl Fn(usize, usize) -> Rational,
        monitor: &mut Monitor,
    ) -> Result<Option<Matrix>, Limit> {
        let cut = |i, j| {
            if i == j {
                self.exact.get(i, i)
            } else {
                entry(i, j).min(self.exact.get(i, j))
            }
        };
        let candidate = Matrix::from_fn(self.exact.order(), cut);
        monitor.poll()?;
        Ok(passes(&candidate, monitor)?.then_some(candidate))
    }

    /// P with as few decimals as will do. This succeeds inside the cone.
    pub(super) fn round_split(
        &self,
        guess: &DMatrix<f64>,
        monitor: &mut Monitor,
    ) -> Result<Option<Matrix>, Limit> {
        for decimals in 0..=MAX_DECIMALS {
            let entry = |i: usize, j: usize| match self.floats[(i, j)] - guess[(i, j)] < 1e-7 {
                true => self.exact.get(i, j),
                false => decimal(self.entry(guess, i, j), decimals),
            };
            if let Some(found) = self.accept(entry, monitor)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// A DNN matrix near `guess` whose inner product with `exact` is negative.
    pub(super) fn round_separator(
        &self,
        guess: &DMatrix<f64>,
        monitor: &mut Monitor,
    ) -> Result<Option<Matrix>, Limit> {
        let order = self.exact.order();
        for decimals in 1..=MAX_DECIMALS {
            // Rounding moves an eigenvalue by less than `order` units, and usually by far less.
            for units in [0.0, 1.0, (order as f64).sqrt(), order as f64] {
                monitor.poll()?;
                let lift = |i, j| {
                    if i == j {
                        units * 10f64.powi(-decimals)
                    } else {
                        0.0
                    }
                };
                let entry = |i: usize, j: usize| {
                    guess[(i, j)].max(0.0) / (self.roots[i] * self.roots[j]) + lift(i, j)
                };
                let candidate = Matrix::from_fn(order, |i, j| decimal(entry(i, j), decimals));
                if candidate.inner(&self.exact).is_negative() && passes(&candidate, monitor)? {
                    return Ok(Some(candidate));
                }
            }
        }
        Ok(None)
    }
}

/// The exact test for semidefiniteness, which is spared the candidates that clearly fail in floating point.
pub(super) fn passes(candidate: &Matrix, monitor: &mut Monitor) -> Result<bool, Limit> {
    /// More than the rounding errors of Cholesky's method on entries up to 1.
    const ALLOWANCE: f64 = 1e-11;
    let order = candidate.order();
    let lifted = candidate.to_unit_floats().0 + DMatrix::identity(order, order) * ALLOWANCE;
    Ok(lifted.cholesky().is_some() && is_semidefinite(candidate, monitor)?)
}
