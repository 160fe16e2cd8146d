//! Exact elimination up to the first pivot that is not positive.

use dashu_int::IBig;

use super::tableau::Tableau;
use crate::{Limit, Matrix, Monitor, Rational};

/// For the shortest leading block M that is not definite, the integer vector u with uᵀMu ≤ 0 and a positive
/// last entry for which Mu vanishes everywhere else. `None` if the whole matrix is definite.
/// Adds about the nanoseconds that it took to `work`.
pub(crate) fn first_indefinite(
    matrix: &Matrix,
    work: &mut u64,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Vec<Rational>>, Limit> {
    let mut tableau = Tableau::new(matrix, monitor)?;
    for depth in 0..matrix.order() {
        if tableau.schur(0, 0) <= IBig::ZERO {
            let entries = (0..depth)
                .map(|row| tableau.lift(row, 0))
                .chain([tableau.denominator()]);
            return Ok(Some(entries.map(Rational::integer).collect()));
        }
        let rest: Vec<usize> = (1..matrix.order() - depth).collect();
        tableau = tableau.pivoted(0, &rest, |_, _| true, true, monitor)?;
        *work += tableau.work();
    }
    Ok(None)
}
