//! A sum of nonnegative terms as a report lists it, with how well it meets the matrix.

use std::io::Write;

use serde::Serialize;

use crate::cones::factors::residual;
use crate::cones::factors::terms::Terms;
use crate::engine::Proof;
use crate::{CertificateError, Claim, Matrix, Monitor, Rational};

/// The matrix Σ wvvᵀ, with weights w > 0 and vectors v ≥ 0.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Factorization {
    /// Is the sum exactly A?
    pub exact: bool,
    /// The weights w.
    pub weights: Vec<Rational>,
    /// The vectors v. In an exact factorization their entries are coprime integers.
    pub factors: Vec<Vec<Rational>>,
    /// ‖A − Σ wvvᵀ‖ / ‖A‖ in the Frobenius norm, numerically.
    pub residual: f64,
}

impl Factorization {
    /// For terms that are known to sum to the matrix.
    pub(crate) fn exact(terms: Terms) -> Self {
        let (weights, factors) = terms.simplified().0.into_iter().unzip();
        Self {
            exact: true,
            weights,
            factors,
            residual: 0.0,
        }
    }

    /// For terms that may miss the matrix.
    pub(crate) fn near(terms: Terms, matrix: &Matrix) -> Self {
        let (order, (floats, unit)) = (matrix.order(), matrix.to_unit_floats());
        // The diagonal shows nearly every miss, and spares the whole sum.
        let diagonal = |i: usize| {
            terms
                .0
                .iter()
                .map(|(weight, v)| weight * &v[i] * &v[i])
                .sum::<Rational>()
        };
        if (0..order).all(|i| diagonal(i) == matrix.get(i, i))
            && terms.factors(matrix, &mut Monitor::default()) == Ok(true)
        {
            return Self::exact(terms);
        }
        let residual = residual(&terms.to_floats(order, &unit), &floats);
        let (weights, factors) = terms.0.into_iter().unzip();
        Self {
            exact: false,
            weights,
            factors,
            residual,
        }
    }

    /// Certifies that `matrix`, which must be the sum of the terms, is completely positive.
    pub(crate) fn write_certificate(
        &self,
        matrix: &Matrix,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        let (weights, factors) = (self.weights.clone(), self.factors.clone());
        let claim = Claim::CompletelyPositive {
            weights,
            factors,
            theorems: Vec::new(),
        };
        Proof::default().write_certificate(matrix, &claim, out, monitor)
    }
}
