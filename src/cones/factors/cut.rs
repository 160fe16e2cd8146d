//! Exact cuts from the projection onto the cone, whose residual is the deepest cut of all.

use nalgebra::DMatrix;

use super::columns::Columns;
use super::effort::Effort;
use crate::base::exact::rounding::decimal;
use crate::engine::{Membership, is_copositive};
use crate::{Limit, Matrix};

/// The most points that are taken from the engine.
const MAX_QUESTIONS: usize = 500;

/// ⟨K, A⟩ / (‖K‖‖A‖), numerically. The nearest completely positive matrix is at least −depth · ‖A‖ away.
pub(crate) fn depth(cut: &Matrix, matrix: &Matrix) -> f64 {
    let ((cut_floats, cut_unit), (floats, unit)) = (cut.to_unit_floats(), matrix.to_unit_floats());
    (cut.inner(matrix) / (cut_unit * unit)).to_f64() / (cut_floats.norm() * floats.norm())
}

/// Generates columns for a positive multiple of `matrix` until the engine proves a cut.
/// Without one, the columns factor the matrix or have come as close as floating point lets them.
pub(crate) fn generate(
    columns: &mut Columns,
    matrix: &Matrix,
    effort: &mut Effort,
) -> Result<Option<Matrix>, Limit> {
    effort.begin("generating columns");
    let size = columns.target.abs().sum();
    for _ in 0..MAX_QUESTIONS {
        // Adding δE to the cut costs δ·Σ|aᵢⱼ| of its value −‖R‖², so a near target needs a small violation δ.
        columns.converge(1e-2, 200, effort)?;
        let accuracy = 0.01 * columns.excess().norm() / size;
        if !columns.is_solved() && columns.violation > accuracy * columns.excess().norm() {
            columns.converge(accuracy, 200, effort)?;
        }
        let cut = round_cut(&columns.excess(), columns.violation, &columns.target);
        let Some(cut) = cut.filter(|cut| !columns.is_solved() && cut.inner(matrix).is_negative())
        else {
            break;
        };
        let membership = is_copositive(&cut, &mut effort.oracle())?;
        match membership {
            Membership::Inside(_) => return Ok(Some(cut)),
            Membership::Outside(point) => columns.offer(&point),
        }
    }
    Ok(None)
}

/// The smallest integers above a multiple of R + δE that keep most of its depth. Rounding up keeps copositivity.
pub(crate) fn round_cut(
    excess: &DMatrix<f64>,
    violation: f64,
    target: &DMatrix<f64>,
) -> Option<Matrix> {
    let depth = |cut: &DMatrix<f64>| -cut.dot(target) / cut.norm();
    let lifted =
        excess.add_scalar(violation + 0.01 * excess.dot(target).abs() / target.abs().sum());
    let sizes =
        (0..14).flat_map(|power| [1.0, 2.0, 3.0, 5.0].map(|leading| leading * 10_f64.powi(power)));
    let mut roundings = sizes.map(|size| (&lifted / lifted.amax() * size).map(f64::ceil));
    let cut = roundings.find(|cut| depth(cut) > 0.0 && depth(cut) >= 0.9 * depth(&lifted))?;
    Some(Matrix::from_fn(cut.nrows(), |i, j| decimal(cut[(i, j)], 0)))
}
