//! BCA-BQCQP (Deng, section 5.4): range reduction, then best-first search over SDP-RLT with polar and
//! disjunctive cuts. The disjunctive cut of each part is the secant of the square on its new interval.
//!
//! Deng reduces ranges at the root only. Here each box gets one more round, under the best value. Without
//! it, Example 5.5.2 is still far from closed after hundreds of nodes.

mod polar;
mod range_reduction;

use super::relaxations::with_envelopes;
use crate::solvers::solve::SolveStage;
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

pub(crate) fn run(state: &mut SolveState, monitor: &mut Monitor) -> Result<(), Limit> {
    if !complete_box(state, monitor)? {
        return Ok(());
    }
    let progress = state.progress(SolveStage::Tightening);
    if !reduce_ranges(
        state.floats,
        &mut state.region,
        f64::INFINITY,
        1e-6,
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
    if node.depth > 0 && !reduce_ranges(floats, &mut node.region, state.value, 1.0, monitor)? {
        node.bound = f64::INFINITY;
        return Ok(Vec::new());
    }
    let lifted = with_envelopes(floats, &node.region, &node.cuts);
    let relaxed = lifted.relax(Curvature::Semidefinite, monitor)?;
    (node.bound, node.point) = (
        node.bound.max(relaxed.bound),
        relaxed.point(&lifted.scaling),
    );
    let (Some(x), Some(moments)) = (&node.point, &relaxed.moments) else {
        return Ok(bisect_widest(floats, &node.region, &state.region));
    };
    if node.bound < state.target() {
        state.descend_from(x, monitor)?;
    }
    if node.bound >= state.target() {
        return Ok(Vec::new());
    }
    // The branching variable has the largest Xᵢᵢ − xᵢ², with each variable scaled to its range at the root.
    let spread = |place: usize| moments[(place, place)] - moments[(0, place)].powi(2);
    let excess = |&place: &usize| {
        spread(place) * share(&node.region, &state.region, lifted.scaling.variables[place]).powi(2)
    };
    let can_split = |&place: &usize| {
        let index = lifted.scaling.variables[place];
        spread(place) > 1e-7 && is_wide(node.region[index], state.region[index])
    };
    let Some(place) = (1..lifted.block)
        .filter(can_split)
        .min_by(|a, b| excess(b).total_cmp(&excess(a)))
    else {
        return Ok(split_integer_or_widest(
            floats,
            &node.region,
            &state.region,
            Some(x),
        ));
    };
    let cuts = if state.options.cuts {
        polar_cuts(
            &linear_relaxation(floats, &node.region, state.value),
            moments,
            monitor,
        )?
    } else {
        Vec::new()
    };
    state.cuts += cuts.len() as u64;
    let newest = cuts.iter().map(|cut| lifted.scaling.row_in_region(cut));
    node.cuts = newest
        .chain(node.cuts.iter().cloned())
        .take(MAX_CUTS)
        .collect();
    // With a polar cut the point is gone anyway, and the middle leaves the least area (Lemma 5.4.1).
    let index = lifted.scaling.variables[place];
    let middle = node.region[index].0.midpoint(node.region[index].1);
    Ok(split(
        floats,
        &node.region,
        index,
        if cuts.is_empty() { x[index] } else { middle },
    ))
}
