//! Squares for a definite matrix that floats take for singular, such as a Laplacian whose digits were rounded.
//!
//! A factor in fixed point leaves a few units in every entry, however small those units are.

use dashu_int::IBig;

use super::Reduction;
use super::squares::reduction;
use crate::engine::block::Block;
use crate::numeric::fixed_point::{FIRST_BITS, FixedCholesky};
use crate::{Limit, Monitor, Rational};

/// `None` if the matrix is not clearly definite at twice the precision of floats, or at four times.
pub(crate) fn subtract(
    block: Block<'_>,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Reduction>, Limit> {
    let (order, (integers, denominator)) =
        (block.matrix.order(), block.matrix.to_integers(monitor)?);
    for bits in [FIRST_BITS, 2 * FIRST_BITS] {
        let mut factor = FixedCholesky::new(&integers, order, bits)?;
        if factor.run(monitor)?.is_some() {
            break;
        }
        if factor.pivots.len() == order {
            let weight = Rational::ratio(IBig::ONE, denominator << (2 * bits));
            return reduction(block, weight, factor.columns(), monitor).map(Some);
        }
    }
    Ok(None)
}
