//! The relaxations Shor, LP-RLT and SDP-RLT, each solved once.
//!
//! They replace each product by an unknown. Shor's keeps the matrix of those semidefinite, LP-RLT keeps McCormick's
//! inequalities, and SDP-RLT both. They take any problem whose variables can be bounded, and may leave a gap.
//!
//! Z. Deng, "Conic reformulations and approximations to some subclasses of nonconvex quadratic programming
//! problems" (dissertation, 2013), problems 5.3 to 5.5.

use crate::solvers::solve::bounds::lifted::{Lifted, Tangents};
use crate::solvers::solve::bounds::lifted_model::Curvature;
use crate::solvers::solve::model::float_problem::{FloatProblem, Region};
use crate::solvers::solve::model::form::Row;
use crate::solvers::solve::search::prepare::complete_box;
use crate::solvers::solve::search::state::SolveState;
use crate::solvers::solve::search::trace::drawn_point;
use crate::solvers::solve::{SolveMethod, SolveStage};
use crate::{Limit, Monitor};

/// The rounds of triangle inequalities, and how many each adds for a variable.
const MAX_ROUNDS: u64 = 100;
const TRIANGLES_PER_VARIABLE: usize = 20;
/// A smaller violation may be the error of the interior-point method.
const MIN_VIOLATION: f64 = 1e-6;

/// The problem with McCormick's inequalities on every pair of variables in products.
pub(crate) fn with_envelopes(floats: &FloatProblem, region: &Region, cuts: &[Row]) -> Lifted {
    let mut lifted = Lifted::new(floats, region, cuts, |index| floats.nonlinear[index]);
    lifted.add_envelopes(lifted.all_pairs(), Tangents::Added);
    lifted
}

pub(crate) fn run(
    method: SolveMethod,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    if !complete_box(state, monitor)? {
        return Ok(());
    }
    let floats = state.floats;
    let mut lifted = match method {
        SolveMethod::Shor => {
            Lifted::new(floats, &state.region, &[], |index| floats.nonlinear[index])
        }
        _ => with_envelopes(floats, &state.region, &[]),
    };
    let curvature = if method == SolveMethod::LpRlt {
        Curvature::None
    } else {
        Curvature::Semidefinite
    };
    loop {
        let relaxed = lifted.relax(
            curvature,
            &mut monitor.inner(state.progress(SolveStage::Relaxation)),
        )?;
        let point = relaxed.point(&lifted.scaling);
        state.raise_bound(relaxed.bound);
        state.nodes += 1;
        if let Some(x) = &point {
            state.descend_from(x, monitor)?;
        }
        state.record(SolveStage::Relaxation, monitor, |step| {
            step.point = point.as_deref().and_then(drawn_point)
        })?;
        let Some(moments) = relaxed.moments else {
            state.obstacle = Some("The relaxation gives no finite bound.".into());
            return Ok(());
        };
        let separates = state.options.triangles && !state.is_done() && state.nodes < MAX_ROUNDS;
        let added = if separates {
            lifted.add_triangles(
                &moments,
                TRIANGLES_PER_VARIABLE * lifted.block,
                MIN_VIOLATION,
            )
        } else {
            0
        };
        state.cuts += added as u64;
        if added == 0 {
            state.obstacle = Some("This relaxation is not tight enough to close the gap.".into());
            return Ok(());
        }
    }
}
