//! The default method: spatial branch and bound, with a relaxation that suits the problem's structure.

use crate::solvers::solve::SolveStage;
use crate::solvers::solve::bounds::convex::Convex;
use crate::solvers::solve::bounds::exact_linear::exact_bound;
use crate::solvers::solve::heuristics::coordinate_search::search_box;
use crate::solvers::solve::search::branching::{
    bisect_widest, most_fractional, split, split_worst,
};

use crate::solvers::solve::bounds::alternating_directions::AlternatingDirections;
use crate::solvers::solve::bounds::lifted::{Lifted, Relaxed};
use crate::solvers::solve::bounds::lifted_model::Curvature;
use crate::solvers::solve::bounds::propagate::propagate;
use crate::solvers::solve::bounds::tangent_plane::tangent;
use crate::solvers::solve::model::float_problem::{FloatProblem, Region, convex_rows};
use crate::solvers::solve::search::prepare::{
    blame_unbounded, bound_variables, first_points, look_for_ray, tighten, unbounded_variables,
};
use crate::solvers::solve::search::probing::{linear, probe};
use crate::solvers::solve::search::state::SolveState;
use crate::solvers::solve::search::tree::{Node, Tree};
use crate::{Limit, Monitor};

/// Variables are probed at every depth that is a multiple of this, until they keep this share of their widths.
const PROBING_INTERVAL: usize = 8;
const PROBING_GAIN: f64 = 0.8;
/// The first-order method goes on while this many rounds shrink the gap to this share.
const WINDOW: usize = 10;
const PACE: f64 = 0.7;
/// The most variables in products for which the interior-point method solves the semidefinite relaxation.
const MAX_INTERIOR_POINT: usize = 20;
/// The most variables for the first-order method. Looking for violated triangles takes cubic time and space.
const MAX_FIRST_ORDER: usize = 300;
/// Each product of two variables takes four rows of the linear relaxation, whose setup cannot be interrupted.
const MAX_PRODUCTS: usize = 50_000;
/// The most boxes with an infinite side that are split, and the farthest point at which one is.
const MAX_UNBOUNDED_NODES: u64 = 400;
const FARTHEST: f64 = 1e9;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Relaxation {
    /// The problem itself, without integrality.
    Convex,
    /// McCormick's inequalities on the products that occur.
    Linear,
    Semidefinite,
    /// Semidefinite with triangle inequalities, by the first-order method.
    Triangles,
}

struct Spatial {
    relaxation: Relaxation,
    unbounded_nodes: u64,
}

pub(crate) fn run(state: &mut SolveState, monitor: &mut Monitor) -> Result<(), Limit> {
    bound_variables(
        state,
        &mut monitor.inner(state.progress(SolveStage::Tightening)),
    )?;
    if !state.is_done() && state.best.is_none() {
        first_points(state, monitor)?;
        tighten(state, monitor)?;
    }
    if let Some(x) = state
        .best
        .as_ref()
        .filter(|_| !state.is_done() && !unbounded_variables(&state.region).is_empty())
        && let Some(plane) = tangent(state.problem, x, monitor)?
    {
        state.raise_bound(exact_bound(state.problem, &plane, &state.region, Some(x), monitor)?.0);
    }
    if state.is_done() {
        return state.record(SolveStage::Tightening, monitor, |_| ());
    }
    let Some((first, second)) = choose(state.floats, monitor)? else {
        state.obstacle = Some(format!(
            "A nonconvex problem gets a bound only if it has at most {MAX_PRODUCTS} different products."
        ));
        return Err(Limit::Memory);
    };
    let mut spatial = Spatial {
        relaxation: first,
        unbounded_nodes: 0,
    };
    let mut tree = Tree::new(SolveStage::Branching, state);
    // The trial costs about as much as one semidefinite relaxation.
    let trial = 30
        + (state
            .floats
            .nonlinear
            .iter()
            .filter(|&&nonlinear| nonlinear)
            .count() as u64)
            .min(20)
            .pow(3)
            / 25;
    if tree.grow(trial, state, monitor, |node, state, monitor| {
        spatial.visit(node, state, monitor)
    })? {
        return Ok(());
    }
    // The dearer relaxation takes over if its root alone does better than the tree so far.
    if let Some(relaxation) = second.filter(|_| unbounded_variables(&state.region).is_empty()) {
        let (mut rival, before) = (
            Spatial {
                relaxation,
                unbounded_nodes: 0,
            },
            state.bound(),
        );
        let mut fresh = Tree::new(SolveStage::Branching, state);
        let has_ended = fresh.grow(1, state, monitor, |node, state, monitor| {
            rival.visit(node, state, monitor)
        })?;
        if state.is_done() {
            return Ok(());
        }
        if state.bound() > before && !has_ended {
            (spatial, tree) = (rival, fresh);
        }
    }
    tree.grow(u64::MAX, state, monitor, |node, state, monitor| {
        spatial.visit(node, state, monitor)
    })
    .map(|_| ())
}

/// The relaxation to start with, and one to try if that is slow. `None` if all are too large.
fn choose(
    floats: &FloatProblem,
    monitor: &mut Monitor,
) -> Result<Option<(Relaxation, Option<Relaxation>)>, Limit> {
    let lifted = Lifted::new(floats, &floats.region, &[], |index| floats.nonlinear[index]);
    let (variables, count) = (floats.indices().len(), lifted.block - 1);
    let crossings = lifted.products().iter().filter(|(i, j)| i != j).count();
    let semidefinite = match count {
        _ if floats.rows.is_empty() && (8..=MAX_FIRST_ORDER).contains(&variables) => {
            Some(Relaxation::Triangles)
        }
        ..=MAX_INTERIOR_POINT => Some(Relaxation::Semidefinite),
        _ => (variables <= MAX_FIRST_ORDER).then_some(Relaxation::Triangles),
    };
    let has_binary_products = floats
        .indices()
        .any(|index| floats.nonlinear[index] && floats.is_two_valued(index, floats.region[index]));
    let cutoff = floats.cutoff_row(0.0);
    let is_convex = !has_binary_products
        && convex_rows(floats.rows.iter().chain(&cutoff), monitor)?.len() > floats.rows.len();
    Ok(Some(match semidefinite {
        _ if is_convex => (Relaxation::Convex, None),
        _ if crossings > MAX_PRODUCTS => return Ok(None),
        Some(dense)
            if crossings >= 2 * count
                || 2 * crossings == count * count.saturating_sub(1) && count <= 4 =>
        {
            (dense, None)
        }
        second => (Relaxation::Linear, second),
    }))
}

impl Spatial {
    fn visit(
        &mut self,
        node: &mut Node,
        state: &mut SolveState,
        monitor: &mut Monitor,
    ) -> Result<Vec<Region>, Limit> {
        let floats = state.floats;
        if !propagate(floats, &mut node.region, state.value, monitor)? {
            node.bound = f64::INFINITY;
            return Ok(Vec::new());
        }
        if !unbounded_variables(&node.region).is_empty() {
            return self.visit_unbounded(node, state, monitor);
        }
        if self.relaxation == Relaxation::Convex {
            let convex = Convex::new(&floats.rows, &node.region, monitor)?;
            let (bound, point) = convex.minimize(&floats.objective, monitor)?;
            settle(node, bound, point, state, monitor)?;
            let fractional = node
                .point
                .as_ref()
                .and_then(|x| most_fractional(floats, x).map(|index| (index, x[index])));
            return Ok(match fractional {
                Some((index, value)) => split(floats, &node.region, index, value),
                None => bisect_widest(floats, &node.region, &state.region),
            });
        }
        loop {
            let (lifted, relaxed) = self.relax(node, state, monitor)?;
            settle(
                node,
                relaxed.bound,
                relaxed.point(&lifted.scaling),
                state,
                monitor,
            )?;
            if node.bound >= state.target() {
                return Ok(Vec::new());
            }
            let probes = self.relaxation != Relaxation::Triangles
                && node.depth.is_multiple_of(PROBING_INTERVAL);
            if !probes || probe(node, state, monitor)? > PROBING_GAIN {
                return Ok(split_worst(
                    floats,
                    &node.region,
                    &state.region,
                    &lifted,
                    &relaxed,
                ));
            }
        }
    }

    fn relax(
        &self,
        node: &mut Node,
        state: &mut SolveState,
        monitor: &mut Monitor,
    ) -> Result<(Lifted, Relaxed), Limit> {
        let floats = state.floats;
        if self.relaxation == Relaxation::Linear {
            let lifted = linear(floats, &node.region);
            return lifted
                .relax(Curvature::Squares, monitor)
                .map(|relaxed| (lifted, relaxed));
        }
        let is_first_order = self.relaxation == Relaxation::Triangles;
        let mut lifted = Lifted::new(floats, &node.region, &[], |index| {
            is_first_order || floats.nonlinear[index]
        });
        lifted.add_envelopes(
            lifted
                .all_pairs()
                .into_iter()
                .filter(|(i, j)| i == j || !is_first_order)
                .collect(),
            false,
        );
        lifted.add_row_products(|_| true);
        if !is_first_order {
            return lifted
                .relax(Curvature::Semidefinite, monitor)
                .map(|relaxed| (lifted, relaxed));
        }
        let mut iteration = AlternatingDirections::new(lifted);
        let mut gaps = Vec::new();
        loop {
            iteration.round(monitor)?;
            node.bound = node.bound.max(iteration.bound());
            if floats.rows.is_empty()
                && let Some(x) = iteration.relaxed().point(&iteration.lifted.scaling)
            {
                let x = search_box(floats, &state.region, &x, 1, monitor)?;
                if floats.objective.value(&x) < state.value {
                    state.descend_from(&x, monitor)?;
                }
            }
            if node.depth == 0 {
                state.raise_bound(node.bound);
                state.record(SolveStage::Relaxation, monitor, |_| ())?;
            }
            // It goes on while the gap closes at a pace that a split could not match.
            let goal = if state.best.is_some() {
                state.value
            } else {
                iteration.estimate()
            };
            gaps.push((goal - iteration.bound()).abs());
            let is_slow = gaps.len() > 2 * WINDOW
                && gaps[gaps.len() - 1] >= PACE * gaps[gaps.len() - 1 - WINDOW];
            if node.bound >= state.target() || is_slow || gaps.len() > 1000 {
                state.cuts += iteration.cuts;
                let relaxed = iteration.relaxed();
                return Ok((iteration.lifted, relaxed));
            }
        }
    }

    /// Splits off a finite piece of an unbounded variable. Far enough out, the rest is often infeasible or poor.
    fn visit_unbounded(
        &mut self,
        node: &mut Node,
        state: &mut SolveState,
        monitor: &mut Monitor,
    ) -> Result<Vec<Region>, Limit> {
        let floats = state.floats;
        let (bound, point) = exact_bound(
            state.problem,
            &state.problem.cost(),
            &node.region,
            state.best.as_deref(),
            monitor,
        )?;
        if let Some(x) = point.clone().filter(|_| bound == f64::NEG_INFINITY) {
            look_for_ray(state, x, monitor)?;
        }
        if !state.is_done() {
            settle(node, bound, point, state, monitor)?;
        }
        if node.bound >= state.target() || state.is_done() {
            return Ok(Vec::new());
        }
        self.unbounded_nodes += 1;
        let reach = |index: usize| 0f64.clamp(node.region[index].0, node.region[index].1).abs();
        let open = unbounded_variables(&node.region)
            .into_iter()
            .filter(|&index| floats.nonlinear[index]);
        let fractional = node
            .point
            .as_ref()
            .and_then(|x| most_fractional(floats, x).map(|index| (index, x[index])));
        let parts = match (
            open.min_by(|&a, &b| reach(a).total_cmp(&reach(b))),
            fractional,
        ) {
            _ if self.unbounded_nodes > MAX_UNBOUNDED_NODES => Vec::new(),
            (Some(index), _) if reach(index) > FARTHEST => Vec::new(),
            (Some(index), _) => {
                let value = match node.region[index] {
                    (lower, _) if lower >= 0.0 => 10.0 * lower.max(1.0),
                    (_, upper) if upper <= 0.0 => 10.0 * upper.min(-1.0),
                    _ => 0.0,
                };
                split(floats, &node.region, index, value)
            }
            (None, Some((index, value))) => split(floats, &node.region, index, value),
            (None, None) => bisect_widest(floats, &node.region, &state.region),
        };
        if parts.is_empty() {
            blame_unbounded(state, &node.region);
        }
        Ok(parts)
    }
}

/// Takes a relaxation's bound, and searches from its point: always near the root, and deeper down ever more seldom.
fn settle(
    node: &mut Node,
    bound: f64,
    point: Option<Vec<f64>>,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    (node.bound, node.point) = (node.bound.max(bound), point);
    if let Some(x) = node.point.as_ref().filter(|_| node.bound < state.target()) {
        let is_due = state.nodes < 20
            || state
                .nodes
                .is_multiple_of(if state.best.is_some() { 8 } else { 2 });
        if is_due
            || node.depth > 25
            || (state.floats.objective.value(x) < state.value && state.floats.is_feasible(x))
        {
            state.descend_from(x, monitor)?;
        }
    }
    Ok(())
}
