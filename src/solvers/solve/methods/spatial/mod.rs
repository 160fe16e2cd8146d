//! The default method: spatial branch and bound, with a relaxation that suits the problem's structure.
//!
//! It takes any problem. A linear or convex one is solved directly. Otherwise it derives the missing bounds, and
//! splits the box until every part's relaxation is as good as the best point.

mod direct;
mod relaxation;
mod unbounded;
mod visit;

use crate::solvers::solve::SolveStage;
use crate::solvers::solve::bounds::exact_linear::exact_bound;
use crate::solvers::solve::bounds::tangent_plane::tangent;
use crate::solvers::solve::model::float_problem::FloatProblem;
use crate::solvers::solve::search::prepare::{
    blame_unbounded, bound_variables, first_points, tighten, unbounded_variables,
};
use crate::solvers::solve::search::state::SolveState;
use crate::{Limit, Monitor};
use relaxation::{MAX_INTERIOR_POINT, MAX_PRODUCTS, Plan, Relaxation, choose};
use visit::Spatial;

pub(crate) fn run(state: &mut SolveState, monitor: &mut Monitor) -> Result<(), Limit> {
    if direct::fails_divisibility(state.problem) {
        state.raise_bound(f64::INFINITY);
        return Ok(());
    }
    if direct::solve_linear(state, monitor)? {
        return Ok(());
    }
    let plan = choose(state.floats, monitor)?;
    if plan.is_some_and(|plan| plan.first == Relaxation::Convex) {
        direct::solve_convex(state, monitor)?;
        if state.is_done() {
            return Ok(());
        }
    }
    prepare_root(state, monitor)?;
    if state.is_done() {
        return state.record(SolveStage::Tightening, monitor, |_| ());
    }
    let plan = state.explain_memory(plan.ok_or(Limit::Memory), || {
        format!("A nonconvex problem gets a bound only if it has at most {MAX_PRODUCTS} different products.")
    })?;
    branch(plan, state, monitor)?;
    blame_unbounded(state, &state.region.clone());
    bound_by_tangent(state, monitor)
}

/// Finds first points and narrows the box.
fn prepare_root(state: &mut SolveState, monitor: &mut Monitor) -> Result<(), Limit> {
    bound_variables(
        state,
        &mut monitor.inner(state.progress(SolveStage::Tightening)),
    )?;
    if !state.is_done() && state.best.is_none() {
        first_points(state, monitor)?;
        tighten(state, monitor)?;
    }
    if unbounded_variables(&state.region).is_empty() {
        return Ok(());
    }
    bound_by_tangent(state, monitor)
}

/// An exact bound for a convex cost, where floating point has no box to work in, or too few digits.
fn bound_by_tangent(state: &mut SolveState, monitor: &mut Monitor) -> Result<(), Limit> {
    if let Some(x) = state.best.as_ref().filter(|_| !state.is_done())
        && let Some(plane) = tangent(state.problem, x, monitor)?
    {
        let relaxed = exact_bound(state.problem, &plane, &state.region, Some(x), monitor)?;
        state.raise_bound(relaxed.bound);
    }
    Ok(())
}

/// The first relaxation gets a trial. The dearer one takes over if its root alone does better than that tree.
fn branch(plan: Plan, state: &mut SolveState, monitor: &mut Monitor) -> Result<(), Limit> {
    let mut spatial = Spatial::new(plan.first, state);
    if spatial.grow(trial_length(state.floats), state, monitor)? {
        return Ok(());
    }
    let is_bounded = unbounded_variables(&state.region).is_empty();
    if let Some(relaxation) = plan.second.filter(|_| is_bounded) {
        let (mut rival, before) = (Spatial::new(relaxation, state), state.bound());
        let has_ended = rival.grow(1, state, monitor)?;
        if state.is_done() {
            return Ok(());
        }
        if state.bound() > before && !has_ended {
            spatial = rival;
        }
    }
    spatial.grow(u64::MAX, state, monitor).map(|_| ())
}

/// So many linear relaxations cost about as much as one semidefinite one.
fn trial_length(floats: &FloatProblem) -> u64 {
    let count = floats.nonlinear.iter().filter(|&&is| is).count();
    30 + count.min(MAX_INTERIOR_POINT).pow(3) as u64 / 25
}
