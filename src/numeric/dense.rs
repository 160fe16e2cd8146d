//! Dense linear algebra that nalgebra lacks, or does too slowly at large orders.

use nalgebra::{DMatrix, DVector};

use crate::{Limit, Monitor};

/// The columns that are eliminated together, so that nearly all the work is in matrix products.
const PANEL: usize = 96;

/// Solves Ax = b by a blocked Cholesky method that reads the lower triangle. `None` unless A is positive definite.
pub(crate) fn solve_definite(
    mut matrix: DMatrix<f64>,
    mut right: DVector<f64>,
    monitor: &mut Monitor,
) -> Result<Option<DVector<f64>>, Limit> {
    let order = matrix.nrows();
    for first in (0..order).step_by(PANEL) {
        monitor.poll()?;
        let next = order.min(first + PANEL);
        let Some(corner) = matrix
            .view_range(first..next, first..next)
            .into_owned()
            .cholesky()
        else {
            return Ok(None);
        };
        let corner = corner.unpack();
        let mut across = matrix.view_range(next.., first..next).transpose();
        corner.solve_lower_triangular_mut(&mut across);
        let below = across.transpose();
        for start in (next..order).step_by(PANEL) {
            let end = order.min(start + PANEL);
            let (left, top) = (
                below.rows_range(start - next..),
                across.columns_range(start - next..end - next),
            );
            matrix
                .view_range_mut(start.., start..end)
                .gemm(-1.0, &left, &top, 1.0);
        }
        matrix
            .view_range_mut(first..next, first..next)
            .copy_from(&corner);
        matrix.view_range_mut(next.., first..next).copy_from(&below);
    }
    let is_solved = matrix.solve_lower_triangular_mut(&mut right)
        && matrix.tr_solve_lower_triangular_mut(&mut right);
    Ok(is_solved.then_some(right))
}

/// Well-conditioned columns, by Gram–Schmidt with pivoting.
pub(crate) fn independent_columns(mut matrix: DMatrix<f64>, count: usize) -> Vec<usize> {
    let next = |_| {
        let lengths = matrix
            .column_iter()
            .map(|column| column.norm_squared())
            .enumerate();
        let (longest, _) = lengths.max_by(|a, b| a.1.total_cmp(&b.1))?;
        let direction = matrix.column(longest).normalize();
        matrix -= &direction * (direction.transpose() * &matrix);
        Some(longest)
    };
    (0..count).filter_map(next).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_system_of_several_panels_is_solved_and_an_indefinite_one_is_refused() {
        let (order, monitor) = (PANEL + 7, &mut Monitor::default());
        let mut matrix = DMatrix::from_fn(order, order, |i, j| 1.0 + i.min(j) as f64);
        let solution = DVector::from_fn(order, |i, _| (i % 5) as f64);
        let found = solve_definite(matrix.clone(), &matrix * &solution, monitor);
        assert!((found.unwrap().unwrap() - &solution).amax() < 1e-9);
        matrix[(order - 1, order - 1)] -= 2.0;
        assert_eq!(solve_definite(matrix, solution, monitor), Ok(None));
    }
}
