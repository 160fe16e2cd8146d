//! Is a matrix of real entries positive semidefinite?

use dashu_int::UBig;

use super::{FIRST_BITS, GAP_MARGIN, bounds, next_bits};
use crate::base::exact::semidefinite;
use crate::base::symbolic::SymbolicMatrix;
use crate::certificate::real::matrix_gap;
use crate::{Limit, Matrix, Monitor, Rational};

/// Entries that move by ε move no eigenvalue by more than nε. With the n, D, h and m of the gap, an eigenvalue of mA
/// is an algebraic integer of degree at most nD with conjugates of at most nh. So one of A that is not 0 is at least
/// the square of the gap in size.
pub(crate) fn is_semidefinite(
    matrix: &SymbolicMatrix,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Limit> {
    if let Some(rational) = matrix.to_rational() {
        return semidefinite::is_semidefinite(&rational, monitor);
    }
    let order = matrix.order();
    let needed = matrix_gap(matrix)
        .ok()
        .map(|gap| 2 * gap + GAP_MARGIN + order.ilog2() as usize + 1);
    let mut bits = FIRST_BITS;
    loop {
        let [near, _] = bounds(matrix, bits, monitor)?;
        let mut passes = |direction: i64| {
            let shift = Rational::ratio(direction * 8 * order as i64, UBig::ONE << bits);
            let moved = Matrix::from_fn(order, |i, j| {
                if i == j {
                    near.get(i, j) + &shift
                } else {
                    near.get(i, j)
                }
            });
            semidefinite::is_semidefinite(&moved, monitor)
        };
        if !passes(1)? {
            return Ok(false);
        }
        if needed.is_some_and(|needed| bits >= needed) || passes(-1)? {
            return Ok(true);
        }
        bits = next_bits(matrix, bits, needed).ok_or(Limit::Steps)?;
    }
}
