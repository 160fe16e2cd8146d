//! Numerical factors of a block from random starts: by rotation or by reflection, and then by Newton's method.

use nalgebra::DMatrix;

use super::block::Block;
use crate::Limit;
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::newton::{Aim, polish};
use crate::cones::factors::reflection::Reflection;
use crate::cones::factors::rotation::{Region, Rotation};
use crate::cones::factors::{SOLVED, residual, tidy};

/// The starts of the reflections, the steps of each, and the work that all may take.
const REFLECTION_STARTS: usize = 4;
const REFLECTION_STEPS: usize = 3_000;
const REFLECTION_WORK: u64 = 8_000_000_000;
/// Newton's method is first tried at this distance, and again whenever that has fallen tenfold.
const PROMISING: f64 = 1e-2;

/// A numerical factorization with as many columns as the rank.
pub(super) fn factor_at_rank(
    block: &Block,
    context: &mut SearchContext,
) -> Result<Option<DMatrix<f64>>, Limit> {
    context.begin("reflecting the factors");
    let deadline = context.work + REFLECTION_WORK;
    for _ in (0..REFLECTION_STARTS).filter(|_| block.least_terms == block.root.ncols()) {
        let mut reflection = Reflection::new(&block.root, &mut context.random);
        let mut promising = PROMISING;
        while reflection.steps < REFLECTION_STEPS
            && context.work < deadline
            && reflection.step(context)?
        {
            if reflection.distance < promising {
                promising = reflection.distance / 10.0;
                let (mut factors, aim) = (reflection.factors(), Aim::Factorization(&block.pattern));
                if polish(&mut factors, &block.floats, aim, context)? {
                    return Ok(Some(tidy(&factors)));
                }
            }
        }
    }
    Ok(None)
}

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
