//! Before the search: first points, missing bounds, and the test for unboundedness.

use super::Search;
use crate::base::problem::Quadratic;
use crate::input::quoted;
use crate::solvers::solve::SolveStage;
use crate::solvers::solve::bounds::convex::enclose;
use crate::solvers::solve::bounds::exact_bound::exact_bound;
use crate::solvers::solve::bounds::propagate::propagate;
use crate::solvers::solve::heuristics::coordinate_search::search_box;
use crate::solvers::solve::heuristics::local::descend;
use crate::solvers::solve::heuristics::ray::find_ray;
use crate::solvers::solve::model::point::examine;
use crate::solvers::solve::model::program::{Region, convex_rows, is_bounded};
use crate::{Limit, Monitor};

/// Local searches from the middle of the region and from random points.
pub(crate) fn first_points(search: &mut Search, monitor: &mut Monitor) -> Result<(), Limit> {
    let mut random = fastrand::Rng::with_seed(6);
    let is_box = search.program.rows.is_empty() && search.region.iter().copied().all(is_bounded);
    let attempts = if is_box || search.region.len() > 100 {
        1
    } else {
        4
    };
    for attempt in 0..attempts {
        let mut draw = |&(lower, upper): &(f64, f64)| {
            lower + (upper - lower) * if attempt == 0 { 0.5 } else { random.f64() }
        };
        let mut start: Vec<_> = truncated(&search.region, 10.0)
            .iter()
            .map(&mut draw)
            .collect();
        if is_box {
            start = search_box(search.program, &search.region, &start, 100, monitor)?;
        }
        search.descend_from(&start, monitor)?;
    }
    search.record(SolveStage::LocalSearch, monitor, |_| ())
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
pub(crate) fn tighten(search: &mut Search, monitor: &mut Monitor) -> Result<(), Limit> {
    let (program, region, cutoff) = (search.program, &mut search.region, search.value);
    let mut is_left = propagate(program, region, cutoff, monitor)?;
    if !unbounded_variables(region).is_empty() {
        let cutoff_row = program.cutoff_row(cutoff);
        let convex = convex_rows(program.rows.iter().chain(&cutoff_row), monitor)?;
        // Rows that contradict each other give no box together, but each may give one alone.
        let singles = convex
            .iter()
            .filter(|row| !row.form.is_linear() && convex.len() > 1)
            .map(|&row| vec![row]);
        for rows in [convex.clone()].into_iter().chain(singles) {
            let missing = unbounded_variables(region);
            if is_left && !missing.is_empty() {
                is_left = enclose(program, rows, region, &missing, monitor)?
                    && propagate(program, region, cutoff, monitor)?;
            }
        }
    }
    if !is_left {
        search.raise_bound(f64::INFINITY);
    }
    Ok(())
}

/// Bounds what the constraints bound. For the rest it looks for a ray, and then uses the best value as well.
pub(crate) fn bound_variables(search: &mut Search, monitor: &mut Monitor) -> Result<(), Limit> {
    tighten(search, monitor)?;
    if search.is_done() || unbounded_variables(&search.region).is_empty() {
        return Ok(());
    }
    let (program, mut random) = (search.program, fastrand::Rng::with_seed(7));
    for reach in [1.0, 10.0, 10.0, 1e3, 1e3, 1e6] {
        let near = truncated(&search.region, reach);
        let start: Vec<_> = near
            .iter()
            .map(|&(lower, upper)| lower + (upper - lower) * random.f64())
            .collect();
        let found = descend(program, &near, &start, monitor)?;
        look_for_ray(search, found, monitor)?;
        if search.is_done() {
            return Ok(());
        }
    }
    first_points(search, monitor)?;
    tighten(search, monitor)
}

/// Offers the point. If it is feasible and a ray starts there, the search has ended.
pub(crate) fn look_for_ray(
    search: &mut Search,
    x: Vec<f64>,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    if !search.is_feasible(&x) {
        return Ok(());
    }
    let (problem, program) = (search.problem, search.program);
    if let Some(ray) = find_ray(problem, program, &x, monitor)? {
        // A point that needs the tolerance does not show that there is any feasible one.
        let is_empty = examine(problem, &x).1.amount > 0.0
            && exact_bound(
                problem,
                &Quadratic::default(),
                &program.region,
                None,
                monitor,
            )?
            .0 == f64::INFINITY;
        (search.best, search.value) = (None, f64::INFINITY);
        if is_empty {
            search.raise_bound(f64::INFINITY);
            return Ok(());
        }
        search.ray = Some(ray);
    }
    search.offer(x);
    Ok(())
}

/// For the published methods, which take a box as given: only its missing sides are derived. True if the
/// method has a bounded box to work on.
pub(crate) fn complete_box(search: &mut Search, monitor: &mut Monitor) -> Result<bool, Limit> {
    if !unbounded_variables(&search.region).is_empty() {
        bound_variables(
            search,
            &mut monitor.inner(search.progress(SolveStage::Tightening)),
        )?;
        for (range, given) in search.region.iter_mut().zip(&search.program.region) {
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
    let region = search.region.clone();
    Ok(!search.is_done() && !blame_unbounded(search, &region))
}

/// Names the unbounded variables of `region` as the obstacle, if there are any.
pub(crate) fn blame_unbounded(search: &mut Search, region: &Region) -> bool {
    let missing = unbounded_variables(region);
    let mut names: Vec<_> = missing
        .iter()
        .take(5)
        .map(|&index| quoted(&search.problem.variables[index - 1].name))
        .collect();
    if missing.len() > names.len() {
        names.push(format!("and {} more", missing.len() - names.len()));
    }
    if !missing.is_empty() {
        let pronoun = if missing.len() == 1 { "it" } else { "them" };
        search.obstacle = Some(format!(
            "No finite range could be derived for {}: give {pronoun} bounds.",
            names.join(", ")
        ));
    }
    !missing.is_empty()
}
