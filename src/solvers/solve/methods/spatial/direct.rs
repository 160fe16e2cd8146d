//! Problems that need no search: linear and convex ones without integers, and equations that no integers meet.

use crate::base::exact::rounding::primitive;
use crate::solvers::solve::SolveStage;
use crate::solvers::solve::bounds::convex::Convex;
use crate::solvers::solve::bounds::exact_linear::exact_bound;
use crate::solvers::solve::bounds::propagate::propagate;
use crate::solvers::solve::search::prepare::unbounded_variables;
use crate::solvers::solve::search::state::SolveState;
use crate::solvers::solve::search::trace::drawn_point;
use crate::{Limit, Monitor, Problem};

/// Exact pivots work on numbers that grow with the size. Beyond this the interior-point method is quicker.
const MAX_EXACT_VARIABLES: usize = 30;

fn is_continuous(state: &SolveState) -> bool {
    state
        .problem
        .variables
        .iter()
        .all(|variable| !variable.integer)
}

/// Has some equation in integers no solution, because the divisor of its coefficients does not divide its constant?
/// On unbounded integers no amount of branching would show that.
pub(super) fn fails_divisibility(problem: &Problem) -> bool {
    let is_integer = |index: usize| index == 0 || problem.variables[index - 1].integer;
    problem
        .constraints
        .iter()
        .filter(|row| row.equality)
        .any(|row| {
            let terms = row.function.terms.range((0, 1)..);
            let coefficients: Vec<_> = terms.clone().map(|(_, weight)| weight.clone()).collect();
            if coefficients.is_empty()
                || !terms
                    .clone()
                    .all(|(&(i, j), _)| is_integer(i) && is_integer(j))
            {
                return false;
            }
            let divisor = &coefficients[0] / &primitive(&coefficients)[0];
            !(row.function.coefficient(0, 0) / divisor)
                .denominator()
                .is_one()
        })
}

/// Solves a small linear program by the exact simplex method. False for any other problem.
pub(super) fn solve_linear(state: &mut SolveState, monitor: &mut Monitor) -> Result<bool, Limit> {
    let problem = state.problem;
    if state.floats.nonlinear.contains(&true)
        || !is_continuous(state)
        || problem.variables.len() > MAX_EXACT_VARIABLES
    {
        return Ok(false);
    }
    let relaxed = exact_bound(problem, &problem.cost(), &state.region, None, monitor)?;
    state.raise_bound(relaxed.bound);
    if let Some(x) = relaxed.point {
        state.offer(x.clone());
        if !state.is_done() && (state.best.is_none() || relaxed.ray.is_none()) {
            state.descend_from(&x, monitor)?;
        }
    }
    if let (Some(ray), Some(start)) = (relaxed.ray, state.best.clone()) {
        state.offer_ray(start, ray);
    }
    state.blame_rounding();
    state.nodes += 1;
    state.record(SolveStage::Relaxation, monitor, |_| ())?;
    Ok(true)
}

/// Solves a convex problem as one second-order cone program. On an unbounded box that gives only the point, whose
/// value then helps to bound the box.
pub(super) fn solve_convex(state: &mut SolveState, monitor: &mut Monitor) -> Result<(), Limit> {
    let floats = state.floats;
    if !is_continuous(state) {
        return Ok(());
    }
    if !propagate(floats, &mut state.region, f64::INFINITY, monitor)? {
        state.raise_bound(f64::INFINITY);
        return Ok(());
    }
    let convex = Convex::new(&floats.rows, &state.region, monitor)?;
    let progress = state.progress(SolveStage::Relaxation);
    let (bound, point) = convex.minimize(&floats.objective, &mut monitor.inner(progress))?;
    if unbounded_variables(&state.region).is_empty() {
        state.raise_bound(bound);
    }
    if let Some(x) = &point {
        state.descend_from(x, monitor)?;
    }
    state.nodes += u64::from(state.is_done());
    state.record(SolveStage::Relaxation, monitor, |step| {
        step.point = point.as_deref().and_then(drawn_point);
    })
}
