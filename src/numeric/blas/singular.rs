//! The singular value decomposition, by one-sided Jacobi rotations (Hestenes).
//!
//! nalgebra's own loses all accuracy on some matrices that are nearly of rank one, and an interior-point
//! method meets those near its optimum.

use nalgebra::{DMatrix, DVector};

use crate::base::exact::triangle;

const MAX_SWEEPS: usize = 60;

/// A = `left` diag(`values`) `right`ᵀ, with the values descending and orthonormal columns on both sides.
pub(super) struct Singular {
    pub left: DMatrix<f64>,
    pub values: DVector<f64>,
    pub right: DMatrix<f64>,
}

/// The compact decomposition. `None` if an entry is not finite, or the rotations do not converge.
pub(super) fn singular_values(matrix: &DMatrix<f64>) -> Option<Singular> {
    let (rows, columns) = matrix.shape();
    if rows < columns {
        let Singular {
            left,
            values,
            right,
        } = singular_values(&matrix.transpose())?;
        return Some(Singular {
            left: right,
            values,
            right: left,
        });
    }
    if !matrix.iter().all(|entry| entry.is_finite()) {
        return None;
    }
    let scale = matrix.amax().max(f64::MIN_POSITIVE);
    let (mut rotated, mut right) = (matrix / scale, DMatrix::identity(columns, columns));
    (0..MAX_SWEEPS).find(|_| !sweep(&mut rotated, &mut right))?;

    let norms = DVector::from_iterator(columns, rotated.column_iter().map(|column| column.norm()));
    let mut descending: Vec<usize> = (0..columns).collect();
    descending.sort_by(|&a, &b| norms[b].total_cmp(&norms[a]));
    // The columns are orthogonal already. QR normalizes them, and fills in for those that vanish.
    let left = if columns == 0 {
        rotated
    } else {
        rotated.select_columns(&descending).qr().q()
    };
    Some(Singular {
        left,
        values: norms.select_rows(&descending) * scale,
        right: right.select_columns(&descending),
    })
}

/// Makes each pair of columns orthogonal in turn, and tells whether any needed it.
fn sweep(matrix: &mut DMatrix<f64>, rotations: &mut DMatrix<f64>) -> bool {
    let tolerance = matrix.nrows() as f64 * f64::EPSILON;
    let mut changed = false;
    for (i, j) in triangle(matrix.ncols()).filter(|(i, j)| i != j) {
        let (first, second) = (matrix.column(i), matrix.column(j));
        let (a, b, product) = (
            first.norm_squared(),
            second.norm_squared(),
            first.dot(&second),
        );
        // Products of columns this short would underflow, and the columns count for nothing.
        if a.min(b) < 1e-100 || product.abs() <= tolerance * (a * b).sqrt() {
            continue;
        }
        let cotangent = (b - a) / (2.0 * product);
        let tangent = 1.0 / (cotangent + cotangent.hypot(1.0).copysign(cotangent));
        let cosine = 1.0 / tangent.hypot(1.0);
        for target in [&mut *matrix, &mut *rotations] {
            let height = target.nrows();
            let (before, after) = target.as_mut_slice().split_at_mut(i * height);
            for (x, y) in after[..height].iter_mut().zip(&mut before[j * height..]) {
                (*x, *y) = (cosine * (*x - tangent * *y), cosine * (tangent * *x + *y));
            }
        }
        changed = true;
    }
    changed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::eigen::eigen;

    #[test]
    fn both_decompositions_rebuild_nearly_diagonal_singular_and_graded_matrices() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..8_000 {
            let (order, noise) = (2 + round % 8, 10f64.powi(-random.i32(0..18)));
            let mut matrix = DMatrix::from_fn(order, order, |i, j| match round / 8 % 4 {
                0 if i == j => random.i32(-2..3).into(),
                0 => noise * (random.f64() - 0.5),
                1 => (random.i32(-1..2) * random.i32(0..2)).into(),
                2 => 1.0 + noise * random.f64(),
                _ => random.f64() * 10f64.powi(-random.i32(0..30)),
            });
            let allowed = 1e-13 * matrix.amax();
            let Singular {
                left,
                values,
                right,
            } = singular_values(&matrix).unwrap();
            assert!(left.is_orthogonal(1e-13) && right.is_orthogonal(1e-13));
            assert!(
                (left * DMatrix::from_diagonal(&values) * right.transpose() - &matrix).amax()
                    <= allowed,
                "{matrix}"
            );

            matrix.fill_upper_triangle_with_lower_triangle();
            let spectrum = eigen(&matrix).unwrap();
            let rebuilt = &spectrum.vectors
                * DMatrix::from_diagonal(&spectrum.values)
                * spectrum.vectors.transpose();
            assert!((rebuilt - &matrix).amax() <= allowed, "{matrix}");
        }
    }
}
