//! The default method's linear relaxation, and bound tightening by optimizing over it.

use super::state::SolveState;
use super::tree::Node;
use crate::solvers::solve::bounds::lifted::{Lifted, Tangents};
use crate::solvers::solve::bounds::lifted_model::{Curvature, LiftedModel};
use crate::solvers::solve::bounds::propagate::narrow;
use crate::solvers::solve::model::float_problem::{FloatProblem, Region};
use crate::solvers::solve::model::form::Form;
use crate::{Limit, Monitor};

/// Each variable that is probed costs up to two solves.
const MAX_PROBED: usize = 50;
/// A solution this far out on the cube shows that probing that side would gain next to nothing.
const NEAR_SIDE: f64 = 0.99;

/// The sparse relaxation. A product of rows comes in if it brings no more new products than it uses old ones.
pub(crate) fn linear(floats: &FloatProblem, region: &Region) -> Lifted {
    let mut lifted = Lifted::new(floats, region, &[], |index| floats.nonlinear[index]);
    let known = lifted.products();
    let old = |form: &Form| {
        form.products()
            .iter()
            .filter(|term| term.0 != term.1 && known.contains(&(term.0, term.1)))
            .count()
    };
    lifted.add_row_products(|form| 2 * old(form) >= form.products().len());
    lifted.add_envelopes(lifted.products(), Tangents::Implied);
    lifted
}

/// Minimizes and maximizes each variable in a product over the relaxation, under the best value.
/// The answer is the mean factor by which their intervals have shrunk.
pub(crate) fn probe(
    node: &mut Node,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<f64, Limit> {
    let floats = state.floats;
    let mut lifted = linear(floats, &node.region);
    floats
        .cutoff_row(state.value)
        .iter()
        .for_each(|row| lifted.require(row));
    let mut conic = LiftedModel::new(&lifted, Curvature::Squares);
    let mut sides: Vec<_> = (1..lifted.block.min(MAX_PROBED))
        .flat_map(|place| [(place, 1.0), (place, -1.0)])
        .collect();
    let mut lost = 0.0;
    while let Some((place, sign)) = sides.pop() {
        let relaxed = conic.minimize(&Form::line(0.0, sign, place), monitor)?;
        let range = if sign > 0.0 {
            (relaxed.bound, f64::INFINITY)
        } else {
            (f64::NEG_INFINITY, -relaxed.bound)
        };
        if !narrow(
            floats,
            &mut node.region,
            lifted.scaling.variables[place],
            lifted.scaling.interval(place, range),
        ) {
            node.bound = f64::INFINITY;
            return Ok(1.0);
        }
        lost += (relaxed.bound + 1.0).max(0.0) / 2.0;
        // A side that some solution touches cannot move.
        sides.retain(|&(other, sign)| {
            relaxed
                .moments
                .as_ref()
                .is_none_or(|moments| sign * moments[(0, other)] > -NEAR_SIDE)
        });
    }
    if node.depth == 0 {
        state.region.clone_from(&node.region);
    }
    Ok(1.0 - lost / (lifted.block - 1).max(1) as f64)
}
