//! One attempt at numerical factors of a block: a rotation from a random start, which Newton's method finishes.

use nalgebra::DMatrix;

use super::block::Block;
use crate::Limit;
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::newton::{Aim, polish};
use crate::cones::factors::rotation::{Region, Rotation};
use crate::cones::factors::{SOLVED, residual, tidy};

/// A numerical factorization of `target` = `root` `root`ᵀ, which has the block's zero pattern, from one random start.
pub(super) fn factor_near(
    block: &Block,
    root: &DMatrix<f64>,
    target: &DMatrix<f64>,
    columns: usize,
    context: &mut SearchContext,
) -> Result<Option<DMatrix<f64>>, Limit> {
    let Some(mut rotation) = Rotation::new(root, columns, &mut context.random) else {
        return Ok(None);
    };
    let regions = match block.is_positive() {
        true => [Region::Interior, Region::Orthant],
        false => [Region::Orthant, Region::Cliques(&block.pattern)],
    };
    if rotation.run(regions[0], context)? > 0.0 || !block.is_positive() {
        rotation.run(regions[1], context)?;
    }
    let mut factors = rotation.factors();
    let is_done =
        block.is_positive() && factors.min() >= 0.0 && residual(&factors, target) <= SOLVED;
    Ok((is_done
        || polish(
            &mut factors,
            target,
            Aim::Factorization(&block.pattern),
            context,
        )?)
    .then(|| tidy(&factors)))
}
