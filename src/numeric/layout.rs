//! A symmetric matrix of floats as one vector, or as rows.

use std::f64::consts::SQRT_2;

use nalgebra::{DMatrix, DVector};

use crate::base::exact::{position, triangle};

/// What an entry of the lower triangle is multiplied by, so that the dot product is the trace product.
pub(crate) fn entry_scale(i: usize, j: usize) -> f64 {
    if i == j { 1.0 } else { SQRT_2 }
}

/// The coordinates of a symmetric matrix in an orthonormal basis, so that lengths are Frobenius norms.
pub(crate) fn flatten(order: usize, entry: impl Fn(usize, usize) -> f64) -> DVector<f64> {
    let coordinates = triangle(order).map(|(i, j)| entry(i, j) * entry_scale(i, j));
    DVector::from_iterator(position(order, 0), coordinates)
}

/// The inverse of [`flatten`]. Further coordinates are ignored.
pub(crate) fn unflatten(order: usize, point: &DVector<f64>) -> DMatrix<f64> {
    DMatrix::from_fn(order, order, |i, j| {
        point[position(i, j)] / entry_scale(i, j)
    })
}

/// The rows, for a report.
pub(crate) fn rows(matrix: &DMatrix<f64>) -> Vec<Vec<f64>> {
    matrix
        .row_iter()
        .map(|row| row.iter().copied().collect())
        .collect()
}
