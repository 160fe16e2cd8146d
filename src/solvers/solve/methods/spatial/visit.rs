//! The work on one box: narrow it, bound it, look for a point in it, and split it.

use super::relaxation::{Relaxation, relax};
use super::unbounded::{MAX_UNBOUNDED_NODES, split_outwards};
use crate::solvers::solve::SolveStage;
use crate::solvers::solve::bounds::convex::Convex;
use crate::solvers::solve::bounds::exact_linear::exact_bound;
use crate::solvers::solve::bounds::propagate::propagate;
use crate::solvers::solve::model::float_problem::Region;
use crate::solvers::solve::search::branching::{split_integer_or_widest, split_worst};
use crate::solvers::solve::search::prepare::{look_for_ray, unbounded_variables};
use crate::solvers::solve::search::probing::probe;
use crate::solvers::solve::search::state::SolveState;
use crate::solvers::solve::search::tree::{Node, Tree};
use crate::{Limit, Monitor};

/// Variables are probed at every depth that is a multiple of this, until they keep this share of their widths.
const PROBING_INTERVAL: usize = 8;
const PROBING_GAIN: f64 = 0.8;
/// A local search costs about as much as a relaxation. So it runs in the first boxes and in very deep ones, and
/// otherwise at an interval, which is shorter while there is no point.
const FIRST_BOXES: u64 = 20;
const GREAT_DEPTH: usize = 25;
const DESCENT_INTERVAL: u64 = 8;
const DESCENT_INTERVAL_WITHOUT_POINT: u64 = 2;

/// A tree, and the relaxation that it uses.
pub(super) struct Spatial {
    tree: Tree,
    relaxation: Relaxation,
    unbounded_nodes: u64,
}

impl Spatial {
    pub(super) fn new(relaxation: Relaxation, state: &SolveState) -> Self {
        Self {
            tree: Tree::new(SolveStage::Branching, state),
            relaxation,
            unbounded_nodes: 0,
        }
    }

    /// Visits up to `budget` boxes. True if the search has ended.
    pub(super) fn grow(
        &mut self,
        budget: u64,
        state: &mut SolveState,
        monitor: &mut Monitor,
    ) -> Result<bool, Limit> {
        self.tree
            .grow(budget, state, monitor, |node, state, monitor| {
                if !propagate(state.floats, &mut node.region, state.value, monitor)? {
                    node.bound = f64::INFINITY;
                    Ok(Vec::new())
                } else if !unbounded_variables(&node.region).is_empty() {
                    visit_unbounded(&mut self.unbounded_nodes, node, state, monitor)
                } else if self.relaxation == Relaxation::Convex {
                    visit_convex(node, state, monitor)
                } else {
                    visit_lifted(self.relaxation, node, state, monitor)
                }
            })
    }
}

fn visit_convex(
    node: &mut Node,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<Vec<Region>, Limit> {
    let floats = state.floats;
    let convex = Convex::new(&floats.rows, &node.region, monitor)?;
    let (bound, point) = convex.minimize(&floats.objective, monitor)?;
    settle(node, bound, point, state, monitor)?;
    Ok(split_integer_or_widest(
        floats,
        &node.region,
        &state.region,
        node.point.as_deref(),
    ))
}

/// Relaxes and probes in turn, for as long as probing shrinks the box.
fn visit_lifted(
    relaxation: Relaxation,
    node: &mut Node,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<Vec<Region>, Limit> {
    let mut probes =
        relaxation != Relaxation::Triangles && node.depth.is_multiple_of(PROBING_INTERVAL);
    loop {
        let (lifted, relaxed) = relax(relaxation, node, state, monitor)?;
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
        if probes && probe(node, state, monitor)? <= PROBING_GAIN {
            continue;
        }
        let parts = split_worst(state.floats, &node.region, &state.region, &lifted, &relaxed);
        // A box that cannot be split leaves for good, so it first gets the bound that probing has earned it.
        if !parts.is_empty() || !std::mem::take(&mut probes) || node.bound >= state.target() {
            return Ok(parts);
        }
    }
}

/// `count` is the number of such boxes that were split before.
fn visit_unbounded(
    count: &mut u64,
    node: &mut Node,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<Vec<Region>, Limit> {
    let (problem, hint) = (state.problem, state.best.as_deref());
    let relaxed = exact_bound(problem, &problem.cost(), &node.region, hint, monitor)?;
    if let Some(x) = relaxed.point.clone().filter(|_| relaxed.ray.is_some()) {
        look_for_ray(state, x, monitor)?;
    }
    if !state.is_done() {
        settle(node, relaxed.bound, relaxed.point, state, monitor)?;
    }
    if node.bound >= state.target() || state.is_done() {
        return Ok(Vec::new());
    }
    *count += 1;
    Ok(match *count {
        ..=MAX_UNBOUNDED_NODES => split_outwards(node, state),
        _ => Vec::new(),
    })
}

/// Takes a relaxation's bound, and searches from its point if that is due.
fn settle(
    node: &mut Node,
    bound: f64,
    point: Option<Vec<f64>>,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    (node.bound, node.point) = (node.bound.max(bound), point);
    let Some(x) = node.point.as_ref().filter(|_| node.bound < state.target()) else {
        return Ok(());
    };
    let interval = match state.best {
        Some(_) => DESCENT_INTERVAL,
        None => DESCENT_INTERVAL_WITHOUT_POINT,
    };
    let is_due = state.nodes < FIRST_BOXES
        || state.nodes.is_multiple_of(interval)
        || node.depth > GREAT_DEPTH;
    if is_due || (state.floats.objective.value(x) < state.value && state.floats.is_feasible(x)) {
        state.descend_from(x, monitor)?;
    }
    Ok(())
}
