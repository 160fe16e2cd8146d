//! The least entry of a matrix, which bounds its form on the simplex.

use super::{Matrix, Rational, triangle};

/// A float that is clearly above any entry which may be at most `value`, whatever the roundings.
pub(crate) fn clearly_above(value: f64) -> f64 {
    if value.is_finite() {
        value + 1e-9 * value.abs() + 1e-300
    } else {
        f64::INFINITY
    }
}

/// The matrix must not be empty. Floats pass over most entries.
pub(crate) fn least_entry(matrix: &Matrix) -> Rational {
    let mut least = (0, 0);
    let mut cutoff = clearly_above(matrix.approximate(0, 0));
    for (i, j) in triangle(matrix.order()) {
        let is_same =
            matrix.small(i, j).is_some() && matrix.small(i, j) == matrix.small(least.0, least.1);
        if matrix.approximate(i, j) <= cutoff
            && !is_same
            && matrix.get(i, j) < matrix.get(least.0, least.1)
        {
            (least, cutoff) = ((i, j), clearly_above(matrix.approximate(i, j)));
        }
    }
    matrix.get(least.0, least.1)
}
