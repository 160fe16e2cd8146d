//! BCA-BQCQP, Deng's branch and cut: range reduction, then best-first search over SDP-RLT with polar and disjunctive
//! cuts. The disjunctive cut of each part is the secant of the square on its new interval. It takes any problem whose
//! variables can be bounded.
//!
//! Unless the option `as_published` is set, it departs from the source in three ways. Each box gets one more round of
//! range reduction. That round and the polygons of the polar cuts use the best value. And the variables are scaled
//! before one is picked to split.
//!
//! Z. Deng, "Conic reformulations and approximations to some subclasses of nonconvex quadratic programming
//! problems" (dissertation, 2013), section 5.4.

mod polar;
mod range_reduction;

use nalgebra::DMatrix;

use super::relaxations::with_envelopes;
use crate::solvers::solve::SolveStage;
use crate::solvers::solve::bounds::lifted::Lifted;
use crate::solvers::solve::bounds::lifted_model::Curvature;
use crate::solvers::solve::model::float_problem::Region;
use crate::solvers::solve::search::branching::{
    bisect_widest, is_wide, share, split, split_integer_or_widest,
};
use crate::solvers::solve::search::prepare::complete_box;
use crate::solvers::solve::search::state::SolveState;
use crate::solvers::solve::search::trace::drawn_cell;
use crate::solvers::solve::search::tree::{Node, Tree};
use crate::{Limit, Monitor};
use polar::polar_cuts;
use range_reduction::{linear_relaxation, reduce_ranges};

/// A box hands down at most this many cuts, the newest.
const MAX_CUTS: usize = 100;
/// At the root, ranges are reduced until a round takes less than this share off each. It is Deng's tolerance.
const NEGLIGIBLE_GAIN: f64 = 1e-6;
/// No round takes off more than this share, so one round is the last.
const ONE_ROUND: f64 = 1.0;
/// A smaller Xᵢᵢ − xᵢ², on the cube, is the error of the interior-point method.
const MIN_SPREAD: f64 = 1e-7;

pub(crate) fn run(state: &mut SolveState, monitor: &mut Monitor) -> Result<(), Limit> {
    if !complete_box(state, monitor)? {
        return Ok(());
    }
    let progress = state.progress(SolveStage::Tightening);
    if !reduce_ranges(
        state.floats,
        &mut state.region,
        f64::INFINITY,
        NEGLIGIBLE_GAIN,
        &mut monitor.inner(progress),
    )? {
        state.raise_bound(f64::INFINITY);
        return Ok(());
    }
    let reduced = drawn_cell(1, &state.region);
    state.record(SolveStage::Tightening, monitor, |step| {
        step.parts.extend(reduced)
    })?;
    Tree::new(SolveStage::Branching, state)
        .grow(u64::MAX, state, monitor, visit)
        .map(|_| ())
}

fn visit(
    node: &mut Node,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<Vec<Region>, Limit> {
    let floats = state.floats;
    let reduces = node.depth > 0 && !state.options.as_published;
    if reduces && !reduce_ranges(floats, &mut node.region, state.value, ONE_ROUND, monitor)? {
        node.bound = f64::INFINITY;
        return Ok(Vec::new());
    }
    let lifted = with_envelopes(floats, &node.region, &node.cuts);
    let relaxed = lifted.relax(Curvature::Semidefinite, monitor)?;
    (node.bound, node.point) = (
        node.bound.max(relaxed.bound),
        relaxed.point(&lifted.scaling),
    );
    let (Some(x), Some(moments)) = (node.point.clone(), &relaxed.moments) else {
        return Ok(bisect_widest(floats, &node.region, &state.region));
    };
    if node.bound < state.target() {
        state.descend_from(&x, monitor)?;
    }
    if node.bound >= state.target() {
        return Ok(Vec::new());
    }
    let Some(index) = branching_variable(&node.region, &lifted, moments, state) else {
        return Ok(split_integer_or_widest(
            floats,
            &node.region,
            &state.region,
            Some(&x),
        ));
    };
    // With a polar cut the point is gone anyway, and the middle leaves the least area (Lemma 5.4.1).
    let value = match state.options.cuts && add_cuts(node, &lifted, moments, state, monitor)? {
        true => node.region[index].0.midpoint(node.region[index].1),
        false => x[index],
    };
    Ok(split(floats, &node.region, index, value))
}

/// The variable with the largest Xᵢᵢ − xᵢ². Unless the method runs as published, each is scaled to its range at the root.
fn branching_variable(
    region: &Region,
    lifted: &Lifted,
    moments: &DMatrix<f64>,
    state: &SolveState,
) -> Option<usize> {
    let variables = &lifted.scaling.variables;
    let spread = |place: usize| moments[(place, place)] - moments[(0, place)].powi(2);
    let unit = |index: usize| match state.options.as_published {
        true => lifted.scaling.axes[index].radius,
        false => share(region, &state.region, index),
    };
    let excess = |&place: &usize| spread(place) * unit(variables[place]).powi(2);
    let can_split = |&place: &usize| {
        spread(place) > MIN_SPREAD
            && is_wide(region[variables[place]], state.region[variables[place]])
    };
    let places = (1..lifted.block).filter(can_split);
    places
        .min_by(|a, b| excess(b).total_cmp(&excess(a)))
        .map(|place| variables[place])
}

/// Hands the polar cuts against `moments` down to the parts of the box. False if there is none.
fn add_cuts(
    node: &mut Node,
    lifted: &Lifted,
    moments: &DMatrix<f64>,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<bool, Limit> {
    let cutoff = if state.options.as_published {
        f64::INFINITY
    } else {
        state.value
    };
    let cuts = polar_cuts(
        &linear_relaxation(state.floats, &node.region, cutoff),
        moments,
        monitor,
    )?;
    state.cuts += cuts.len() as u64;
    let newest = cuts.iter().map(|cut| lifted.scaling.row_in_region(cut));
    node.cuts = newest
        .chain(node.cuts.iter().cloned())
        .take(MAX_CUTS)
        .collect();
    Ok(!cuts.is_empty())
}
