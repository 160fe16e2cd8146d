//! Proves a matrix positive semidefinite without long numbers. Floats find a basis and show that the matrix is
//! definite on it. Residues show that the other rows add nothing to the rank.
//!
//! S. M. Rump, "Verification of positive definiteness", BIT Numerical Mathematics 46 (2006).

use super::node::STEP_ERROR;
use super::scaled::Scaled;
use crate::base::exact::modular::spans;
use crate::numeric::cholesky::cholesky;
use crate::{Limit, Matrix, Monitor};

/// A pivot below this, beside a unit diagonal, is taken for the rounding of a zero. It would be too small to prove.
pub(crate) const NEGLIGIBLE_PIVOT: f64 = 1e-10;

/// Indices on which the matrix is definite, as many as its rank. `None` if it is not semidefinite, or if floats
/// cannot show that it is.
pub(crate) fn basis(
    matrix: &Matrix,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Vec<usize>>, Limit> {
    let positive: Vec<usize> = (0..matrix.order())
        .filter(|&i| matrix.sign(i, i).is_gt())
        .collect();
    let scaled = Scaled::on(matrix, &positive);
    let Finding::Basis(pivots) = definite_pivots(&scaled, monitor)? else {
        return Ok(None);
    };
    spanning(
        pivots.iter().map(|&at| positive[at]).collect(),
        matrix,
        monitor,
    )
}

/// What floats and residues can tell about a matrix.
pub(super) enum Finding {
    /// It is semidefinite, and definite on these indices, which are as many as its rank.
    Basis(Vec<usize>),
    /// It may be semidefinite, but only with pivots that are too small for floats.
    NearlySemidefinite,
    Indefinite,
}

/// For a matrix with a positive diagonal that is scaled already.
pub(super) fn examine(
    matrix: &Matrix,
    scaled: &Scaled,
    monitor: &mut Monitor<'_>,
) -> Result<Finding, Limit> {
    Ok(match definite_pivots(scaled, monitor)? {
        Finding::Basis(pivots) => {
            spanning(pivots, matrix, monitor)?.map_or(Finding::NearlySemidefinite, Finding::Basis)
        }
        other => other,
    })
}

/// The finding of floats alone. The matrix is surely definite on its basis, and only seems to have no higher rank.
fn definite_pivots(scaled: &Scaled, monitor: &mut Monitor<'_>) -> Result<Finding, Limit> {
    let entry = |i: usize, j: usize| scaled.row(j)[i];
    let Some(factor) = cholesky(scaled.order, entry, NEGLIGIBLE_PIVOT, monitor)? else {
        return Ok(Finding::Indefinite);
    };
    let pivots = factor.pivots;
    Ok(
        match is_surely_definite(pivots.len(), |a, b| entry(pivots[a], pivots[b]), monitor)? {
            true => Finding::Basis(pivots),
            false => Finding::NearlySemidefinite,
        },
    )
}

/// The `definite` indices, if there are as many as the rank.
pub(crate) fn spanning(
    definite: Vec<usize>,
    matrix: &Matrix,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Vec<usize>>, Limit> {
    let order = matrix.order();
    let is_basis = definite.len() == order
        || spans(&definite, &matrix.to_integers(monitor)?.0, order, monitor)?;
    Ok(is_basis.then_some(definite))
}

/// For a unit diagonal, and other entries that are right to 12 roundings.
///
/// A factorization of order m that runs to its end is exact for entries that are off by m + 1 more roundings.
/// The shift is over ten times the norm of both errors, which also leaves the checker its margin.
pub(super) fn is_surely_definite(
    order: usize,
    entry: impl Fn(usize, usize) -> f64,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Limit> {
    let diagonal = 1.0 - (order * (order + 8)) as f64 * STEP_ERROR;
    let shifted = |i: usize, j: usize| if i == j { diagonal } else { entry(i, j) };
    let factor = cholesky(order, shifted, 0.0, monitor)?;
    Ok(factor.is_some_and(|factor| factor.pivots.len() == order))
}
