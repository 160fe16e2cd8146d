//! Turns a solver's Gram matrices into a bound that holds exactly.
//!
//! Each matrix is replaced by LLᵀ for a rounded factor L, which is semidefinite whatever the solver did. What
//! the squares leave of the polynomial is then a matter of exact coefficients.

use dashu_int::IBig;
use nalgebra::DMatrix;

use super::monomials::{self, multinomial};
use super::{Level, Polynomial};
use crate::base::exact::dot;
use crate::numeric::eigen::eigen;
use crate::{Matrix, Rational};

/// Factors are rounded to multiples of 2⁻⁶⁰.
const FRACTION_BITS: usize = 60;

/// The rows of L times 2⁶⁰, each also times its scale.
fn rounded_factor(gram: &DMatrix<f64>, scale: impl Fn(usize) -> f64) -> Vec<Vec<IBig>> {
    let factor = eigen(gram).map_or_else(
        || DMatrix::zeros(gram.nrows(), 0),
        |spectrum| spectrum.factor(0.0),
    );
    let round = |entry: f64| {
        IBig::try_from((entry * (1u64 << FRACTION_BITS) as f64).round()).unwrap_or_default()
    };
    factor
        .row_iter()
        .enumerate()
        .map(|(i, row)| row.iter().map(|entry| round(entry * scale(i))).collect())
        .collect()
}

impl Level {
    /// A λ for which `matrix` − λE is proved to lie in the copositive side's cone, once each of the `multiples`
    /// is taken off its polynomial so many times.
    /// The Gram matrices were found for `matrix` / `unit`.
    pub(crate) fn proven_bound(
        &self,
        matrix: &Matrix,
        unit: &Rational,
        grams: &[DMatrix<f64>],
        multiples: &[(&Polynomial, &Rational)],
    ) -> Rational {
        let grain = unit / Rational::integer(IBig::ONE << (2 * FRACTION_BITS));
        let mut subtracted = vec![IBig::ZERO; self.monomials.len()];
        for (block, gram) in self.blocks.iter().zip(grams) {
            let factor = rounded_factor(gram, |i| block.scales[i]);
            for &(i, j, row) in &block.entries {
                subtracted[row] += dot(&factor[i], &factor[j]) << usize::from(i != j);
            }
        }
        let shared = grams
            .get(self.blocks.len())
            .map(|gram| rounded_factor(gram, |_| 1.0));
        let remainder = Matrix::from_fn(self.order, |i, j| match &shared {
            Some(factor) => {
                matrix.get(i, j) - Rational::integer(dot(&factor[i], &factor[j])) * &grain
            }
            None => matrix.get(i, j),
        });
        let coefficients = self
            .monomials
            .iter()
            .zip(subtracted)
            .map(|(monomial, squares)| {
                let terms = monomials::pairs(monomial)
                    .map(|(i, j, weight)| remainder.get(i, j) * Rational::integer(weight));
                terms.sum::<Rational>() / Rational::integer(self.pair_count())
                    - Rational::ratio(squares, multinomial(monomial)) * &grain
            });
        let mut coefficients: Vec<Rational> = coefficients.collect();
        for &(polynomial, times) in multiples {
            for (row, coefficient) in polynomial {
                coefficients[*row] -= coefficient * times;
            }
        }
        coefficients.into_iter().min().unwrap_or_default()
    }
}
