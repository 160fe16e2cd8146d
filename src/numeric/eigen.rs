//! The eigendecomposition of a symmetric matrix.

use nalgebra::{DMatrix, DVector, SymmetricEigen};

/// A = V diag(values) Vᵀ, with the values ascending and V orthogonal.
#[derive(Clone, Debug)]
pub(crate) struct Eigen {
    pub values: DVector<f64>,
    pub vectors: DMatrix<f64>,
}

/// Reads the lower triangle. `None` if an entry is not finite, or the iteration does not converge.
pub(crate) fn eigen(matrix: &DMatrix<f64>) -> Option<Eigen> {
    let order = matrix.nrows();
    if order == 0 {
        return Some(Eigen {
            values: DVector::zeros(0),
            vectors: DMatrix::zeros(0, 0),
        });
    }
    if !matrix.iter().all(|entry| entry.is_finite()) {
        return None;
    }
    let found = SymmetricEigen::try_new(matrix.clone(), f64::EPSILON, 100 * order)?;
    let mut ascending: Vec<usize> = (0..order).collect();
    ascending.sort_by(|&a, &b| found.eigenvalues[a].total_cmp(&found.eigenvalues[b]));
    Some(Eigen {
        values: found.eigenvalues.select_rows(&ascending),
        vectors: found.eigenvectors.select_columns(&ascending),
    })
}

impl Eigen {
    /// The smallest eigenvalue, less an allowance for the rounding errors of the decomposition.
    pub(crate) fn safe_minimum(&self) -> f64 {
        let allowance = 8.0 * self.values.len() as f64 * f64::EPSILON * self.values.norm();
        self.values
            .iter()
            .next()
            .map_or(0.0, |smallest| smallest - allowance)
    }

    /// The columns √λ v for the eigenvalues λ above `threshold` ≥ 0.
    pub(crate) fn factor(&self, threshold: f64) -> DMatrix<f64> {
        let first = self
            .values
            .iter()
            .take_while(|&&value| value <= threshold)
            .count();
        let order = self.values.len();
        DMatrix::from_fn(order, order - first, |row, k| {
            self.vectors[(row, first + k)] * self.values[first + k].sqrt()
        })
    }

    /// The nearest positive semidefinite matrix.
    pub(crate) fn positive_part(&self) -> DMatrix<f64> {
        let factor = self.factor(0.0);
        &factor * factor.transpose()
    }
}
