//! Before the search: first points, missing bounds, and the test for unboundedness.

use super::state::SolveState;
use crate::base::problem::Quadratic;
use crate::input::quoted;
use crate::solvers::solve::SolveStage;
use crate::solvers::solve::bounds::convex::enclose;
use crate::solvers::solve::bounds::exact_linear::exact_bound;
use crate::solvers::solve::bounds::propagate::{narrow, propagate};
use crate::solvers::solve::heuristics::augmented_lagrangian::descend;
use crate::solvers::solve::heuristics::coordinate_search::search_box;
use crate::solvers::solve::heuristics::ray::find_ray;
use crate::solvers::solve::model::float_problem::{FloatProblem, Region, convex_rows, is_bounded};
use crate::solvers::solve::model::point::examine;
use crate::{Limit, Monitor};

/// The local searches for a first point. Above `MAX_RESTARTED` variables each is so dear that one must do.
const STARTS: usize = 4;
const MAX_RESTARTED: usize = 100;
/// Descents on a box without constraints cost little, and find the optimum of most such problems.
const BOX_DESCENTS: usize = 100;
/// How far out an unbounded variable starts in a search for a first point, and in the searches for a ray.
const FIRST_REACH: f64 = 10.0;
const RAY_REACHES: [f64; 6] = [1.0, 10.0, 10.0, 1e3, 1e3, 1e6];
/// A message names at most this many variables.
const MAX_NAMED: usize = 5;

/// Local searches from the middle of the region and from random points.
pub(crate) fn first_points(state: &mut SolveState, monitor: &mut Monitor) -> Result<(), Limit> {
    let mut random = fastrand::Rng::with_seed(6);
    let is_box = state.floats.rows.is_empty() && state.region.iter().copied().all(is_bounded);
    let attempts = if is_box || state.region.len() > MAX_RESTARTED {
        1
    } else {
        STARTS
    };
    for attempt in 0..attempts {
        let mut draw = |&(lower, upper): &(f64, f64)| {
            lower + (upper - lower) * if attempt == 0 { 0.5 } else { random.f64() }
        };
        let mut start: Vec<_> = truncated(&state.region, FIRST_REACH)
            .iter()
            .map(&mut draw)
            .collect();
        if is_box {
            start = search_box(state.floats, &state.region, &start, BOX_DESCENTS, monitor)?;
        }
        state.descend_from(&start, monitor)?;
    }
    state.record(SolveStage::LocalSearch, monitor, |_| ())
}

/// The region with each infinite side at a distance of `reach`.
fn truncated(region: &Region, reach: f64) -> Region {
    let finite = |&(lower, upper): &(f64, f64)| {
        let anchor = 0f64.clamp(lower, upper);
        let reach = reach * anchor.abs().max(1.0);
        (
            if lower.is_finite() {
                lower
            } else {
                anchor - reach
            },
            if upper.is_finite() {
                upper
            } else {
                anchor + reach
            },
        )
    };
    region.iter().map(finite).collect()
}

pub(crate) fn unbounded_variables(region: &Region) -> Vec<usize> {
    (1..region.len())
        .filter(|&index| !is_bounded(region[index]))
        .collect()
}

/// Tightens the region by the constraints and by the best value. It proves the bound +∞ if nothing is left.
pub(crate) fn tighten(state: &mut SolveState, monitor: &mut Monitor) -> Result<(), Limit> {
    let (floats, region, cutoff) = (state.floats, &mut state.region, state.value);
    if !propagate(floats, region, cutoff, monitor)?
        || !enclose_missing(floats, region, cutoff, monitor)?
    {
        state.raise_bound(f64::INFINITY);
    }
    Ok(())
}

/// Derives missing bounds from the convex rows. False if the region turns out to be empty.
fn enclose_missing(
    floats: &FloatProblem,
    region: &mut Region,
    cutoff: f64,
    monitor: &mut Monitor,
) -> Result<bool, Limit> {
    if unbounded_variables(region).is_empty() {
        return Ok(true);
    }
    let cutoff_row = floats.cutoff_row(cutoff);
    let convex = convex_rows(floats.rows.iter().chain(&cutoff_row), monitor)?;
    // Rows that contradict each other or the bounds give no box together, but each may give one alone.
    let curved = || {
        convex
            .iter()
            .filter(|row| !row.form.is_linear())
            .map(|&row| vec![row])
    };
    let attempts = [(convex.clone(), Bounds::Kept)]
        .into_iter()
        .chain(
            curved()
                .filter(|_| convex.len() > 1)
                .map(|rows| (rows, Bounds::Kept)),
        )
        .chain(curved().map(|rows| (rows, Bounds::Dropped)));
    for (rows, bounds) in attempts {
        let (mut wanted, mut found) = (unbounded_variables(region), region.clone());
        if wanted.is_empty() {
            break;
        }
        if bounds == Bounds::Dropped {
            let variables = rows[0].form.variables();
            if !wanted.iter().any(|index| variables.contains(index)) {
                continue;
            }
            variables
                .iter()
                .for_each(|&index| found[index] = (f64::NEG_INFINITY, f64::INFINITY));
            wanted = variables;
        }
        let is_left = enclose(floats, rows, &mut found, &wanted, monitor)?
            && wanted
                .iter()
                .all(|&index| narrow(floats, region, index, found[index]))
            && propagate(floats, region, cutoff, monitor)?;
        if !is_left {
            return Ok(false);
        }
    }
    Ok(true)
}

/// What an attempt to enclose some rows does with the bounds of their variables.
#[derive(PartialEq, Eq)]
enum Bounds {
    Kept,
    Dropped,
}

/// Bounds what the constraints bound. For the rest it looks for a ray, and then uses the best value as well.
pub(crate) fn bound_variables(state: &mut SolveState, monitor: &mut Monitor) -> Result<(), Limit> {
    tighten(state, monitor)?;
    if state.is_done() || unbounded_variables(&state.region).is_empty() {
        return Ok(());
    }
    let (floats, mut random) = (state.floats, fastrand::Rng::with_seed(7));
    for reach in RAY_REACHES {
        let near = truncated(&state.region, reach);
        let start: Vec<_> = near
            .iter()
            .map(|&(lower, upper)| lower + (upper - lower) * random.f64())
            .collect();
        let found = descend(floats, &near, &start, monitor)?;
        look_for_ray(state, found, monitor)?;
        if state.is_done() {
            return Ok(());
        }
    }
    first_points(state, monitor)?;
    tighten(state, monitor)
}

/// Offers the point. If it is feasible and a ray starts there, the search has ended.
pub(crate) fn look_for_ray(
    state: &mut SolveState,
    x: Vec<f64>,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    if !state.is_feasible(&x) {
        return Ok(());
    }
    let (problem, floats) = (state.problem, state.floats);
    if let Some(ray) = find_ray(problem, floats, &x, monitor)? {
        // A point that needs the tolerance does not show that there is any feasible one.
        let is_empty = examine(problem, &x).1.amount > 0.0
            && exact_bound(
                problem,
                &Quadratic::default(),
                &floats.region,
                None,
                monitor,
            )?
            .bound
                == f64::INFINITY;
        if is_empty {
            (state.best, state.value) = (None, f64::INFINITY);
            state.raise_bound(f64::INFINITY);
        } else {
            state.offer_ray(x, ray);
        }
        return Ok(());
    }
    state.offer(x);
    Ok(())
}

/// For the published methods, which take a box as given: only its missing sides are derived. True if the
/// method has a bounded box to work on.
pub(crate) fn complete_box(state: &mut SolveState, monitor: &mut Monitor) -> Result<bool, Limit> {
    if !unbounded_variables(&state.region).is_empty() {
        bound_variables(
            state,
            &mut monitor.inner(state.progress(SolveStage::Tightening)),
        )?;
        for (range, given) in state.region.iter_mut().zip(&state.floats.region) {
            *range = (
                if given.0.is_finite() {
                    given.0
                } else {
                    range.0
                },
                if given.1.is_finite() {
                    given.1
                } else {
                    range.1
                },
            );
        }
    }
    let region = state.region.clone();
    Ok(!state.is_done() && !blame_unbounded(state, &region))
}

/// Names the unbounded variables of `region` as the obstacle, if there are any.
pub(crate) fn blame_unbounded(state: &mut SolveState, region: &Region) -> bool {
    let missing = unbounded_variables(region);
    let mut names: Vec<_> = missing
        .iter()
        .take(MAX_NAMED)
        .map(|&index| quoted(&state.problem.variables[index - 1].name))
        .collect();
    if missing.len() > names.len() {
        names.push(format!("and {} more", missing.len() - names.len()));
    }
    if !missing.is_empty() {
        let pronoun = if missing.len() == 1 { "it" } else { "them" };
        state.obstacle = Some(format!(
            "No finite range could be derived for {}: give {pronoun} bounds.",
            names.join(", ")
        ));
    }
    !missing.is_empty()
}
