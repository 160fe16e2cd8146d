//! The rank-one decomposition of Sturm and Zhang (Deng, Theorem 2.3.1).

use nalgebra::{DMatrix, DVector};

use crate::numeric::eigen::eigen;

/// Vectors with Σ xxᵀ = `matrix` that all have the same value xᵀGx of the form G.
/// Eigenvalues up to `threshold` count as zero. `None` if an entry is not finite.
pub(super) fn decompose(
    matrix: &DMatrix<f64>,
    form: &DMatrix<f64>,
    threshold: f64,
) -> Option<Vec<DVector<f64>>> {
    let factor = eigen(matrix)?.factor(threshold);
    let mut open: Vec<DVector<f64>> = factor.column_iter().map(Into::into).collect();
    let product = |x: &DVector<f64>, y: &DVector<f64>| x.dot(&(form * y));
    let mean = open.iter().map(|x| product(x, x)).sum::<f64>() / open.len() as f64;
    let mut settled = Vec::new();
    while let Some(x) = open.pop() {
        let excess = product(&x, &x) - mean;
        let Some(y) = open
            .iter_mut()
            .find(|y| excess * (product(y, y) - mean) < 0.0)
        else {
            settled.push(x);
            continue;
        };
        // Rotating the pair keeps xxᵀ + yyᵀ. The tangent t gives x + ty the mean value: a t² + 2bt + excess = 0.
        let (a, b) = (product(y, y) - mean, product(&x, y));
        let tangent = -excess / (b + (b * b - a * excess).sqrt().copysign(b));
        let (sine, cosine) = (tangent / tangent.hypot(1.0), 1.0 / tangent.hypot(1.0));
        settled.push(&x * cosine + &*y * sine);
        *y = &*y * cosine - x * sine;
    }
    Some(settled)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_terms_sum_to_the_matrix_and_share_its_value() {
        let mut random = fastrand::Rng::with_seed(5);
        for rank in 1..=6 {
            let factor = DMatrix::from_fn(6, rank, |_, _| random.f64() - 0.5);
            let half = DMatrix::from_fn(6, 6, |_, _| random.f64() - 0.5);
            let (matrix, form) = (&factor * factor.transpose(), half.transpose() + half);
            let vectors = decompose(&matrix, &form, 1e-12).unwrap();
            assert_eq!(vectors.len(), rank);
            assert!(
                (vectors
                    .iter()
                    .map(|x| x * x.transpose())
                    .sum::<DMatrix<f64>>()
                    - &matrix)
                    .amax()
                    < 1e-12
            );
            assert!(
                vectors
                    .iter()
                    .all(|x| (x.dot(&(&form * x)) - form.dot(&matrix) / rank as f64).abs() < 1e-12)
            );
        }
    }
}
