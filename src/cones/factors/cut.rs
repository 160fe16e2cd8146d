//! Exact cuts from the projection onto the cone, whose residual is the deepest cut of all.

use nalgebra::DMatrix;

use super::columns::Columns;
use super::context::SearchContext;
use crate::base::exact::rounding::decimal;
use crate::engine::{Membership, is_copositive};
use crate::numeric::grid::{Direction, deep_roundings};
use crate::{Limit, Matrix};

/// The most points that are taken from the engine.
const MAX_QUESTIONS: usize = 500;
/// The share of a cut's value that is spent on moving it into the cone, where the engine proves it sooner.
const MARGIN: f64 = 0.01;
/// The share of its depth that a cut keeps when it is rounded.
const KEPT_DEPTH: f64 = 0.9;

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
    context: &mut SearchContext,
) -> Result<Option<Matrix>, Limit> {
    context.begin("generating columns");
    let size = columns.target.abs().sum();
    for _ in 0..MAX_QUESTIONS {
        // Adding δE to the cut costs δ·Σ|aᵢⱼ| of its value −‖R‖², so a near target needs a small violation δ.
        columns.converge(MARGIN, 200, context)?;
        let accuracy = MARGIN * columns.excess().norm() / size;
        if !columns.is_solved() && columns.violation > accuracy * columns.excess().norm() {
            columns.converge(accuracy, 200, context)?;
        }
        let cut = round_cut(&columns.excess(), columns.violation, &columns.target);
        let Some(cut) = cut.filter(|cut| !columns.is_solved() && cut.inner(matrix).is_negative())
        else {
            break;
        };
        let membership = is_copositive(&cut, &mut context.oracle())?;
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
    let depth = |cut: &DMatrix<f64>| cut.dot(target) / cut.norm();
    let lifted =
        excess.add_scalar(violation + MARGIN * excess.dot(target).abs() / target.abs().sum());
    let grids =
        (0..14).flat_map(|power| [1.0, 2.0, 3.0, 5.0].map(|leading| leading * 10_f64.powi(power)));
    let cut = deep_roundings(
        &lifted,
        grids,
        Direction::Up,
        depth,
        KEPT_DEPTH * depth(&lifted),
    )
    .next()?;
    Some(Matrix::from_fn(cut.nrows(), |i, j| decimal(cut[(i, j)], 0)))
}
