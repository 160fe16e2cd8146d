//! Which relaxation suits a problem, and how it is solved on one box.

use crate::solvers::solve::SolveStage;
use crate::solvers::solve::bounds::alternating_directions::AlternatingDirections;
use crate::solvers::solve::bounds::lifted::{Lifted, Relaxed, Tangents};
use crate::solvers::solve::bounds::lifted_model::Curvature;
use crate::solvers::solve::heuristics::coordinate_search::search_box;
use crate::solvers::solve::model::float_problem::{FloatProblem, convex_rows};
use crate::solvers::solve::search::probing::linear;
use crate::solvers::solve::search::state::SolveState;
use crate::solvers::solve::search::tree::Node;
use crate::{Limit, Monitor};

/// The most variables in products for which the interior-point method solves the semidefinite relaxation.
pub(super) const MAX_INTERIOR_POINT: usize = 20;
/// On a box without constraints, the first-order method is the quicker one from this many variables on.
const MIN_FIRST_ORDER: usize = 8;
/// The most variables for the first-order method. Looking for violated triangles takes cubic time and space.
const MAX_FIRST_ORDER: usize = 300;
/// Each product of two variables takes four rows of the linear relaxation, whose setup cannot be interrupted.
pub(super) const MAX_PRODUCTS: usize = 50_000;
/// The first-order method goes on while `WINDOW` rounds shrink the gap to the share `PACE`, which a split could
/// not match.
const WINDOW: usize = 10;
const PACE: f64 = 0.7;
const MAX_ROUNDS: usize = 1_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relaxation {
    /// The problem itself, without integrality.
    Convex,
    /// McCormick's inequalities on the products that occur.
    Linear,
    Semidefinite,
    /// Semidefinite with triangle inequalities, by the first-order method.
    Triangles,
}

/// The relaxation to start with, and one to try if that is slow.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub first: Relaxation,
    pub second: Option<Relaxation>,
}

/// `None` if all relaxations are too large.
pub(super) fn choose(floats: &FloatProblem, monitor: &mut Monitor) -> Result<Option<Plan>, Limit> {
    let lifted = Lifted::new(floats, &floats.region, &[], |index| floats.nonlinear[index]);
    let (variables, count) = (floats.indices().len(), lifted.block - 1);
    let crossings = lifted.products().iter().filter(|(i, j)| i != j).count();
    let is_dense =
        crossings >= 2 * count || (2 * crossings == count * count.saturating_sub(1) && count <= 4);
    let semidefinite = match count {
        _ if floats.rows.is_empty() && (MIN_FIRST_ORDER..=MAX_FIRST_ORDER).contains(&variables) => {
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
    let (first, second) = match semidefinite {
        _ if is_convex => (Relaxation::Convex, None),
        _ if crossings > MAX_PRODUCTS => return Ok(None),
        Some(relaxation) if is_dense => (relaxation, None),
        second => (Relaxation::Linear, second),
    };
    Ok(Some(Plan { first, second }))
}

/// Solves a lifted relaxation on the box of `node`.
pub(super) fn relax(
    relaxation: Relaxation,
    node: &mut Node,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<(Lifted, Relaxed), Limit> {
    let floats = state.floats;
    let (lifted, curvature) = match relaxation {
        Relaxation::Convex | Relaxation::Linear => {
            (linear(floats, &node.region), Curvature::Squares)
        }
        Relaxation::Semidefinite => {
            let mut lifted =
                Lifted::new(floats, &node.region, &[], |index| floats.nonlinear[index]);
            lifted.add_envelopes(lifted.all_pairs(), Tangents::Implied);
            lifted.add_row_products(|_| true);
            (lifted, Curvature::Semidefinite)
        }
        Relaxation::Triangles => {
            let mut lifted = Lifted::new(floats, &node.region, &[], |_| true);
            let squares = (1..lifted.block).map(|i| (i, i)).collect();
            lifted.add_envelopes(squares, Tangents::Implied);
            lifted.add_row_products(|_| true);
            return iterate(AlternatingDirections::new(lifted), node, state, monitor);
        }
    };
    let relaxed = lifted.relax(curvature, monitor)?;
    Ok((lifted, relaxed))
}

/// Runs the first-order method until it closes the box or slows down.
fn iterate(
    mut iteration: AlternatingDirections,
    node: &mut Node,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<(Lifted, Relaxed), Limit> {
    let mut gaps = Vec::new();
    loop {
        iteration.round(monitor)?;
        node.bound = node.bound.max(iteration.bound());
        if state.floats.rows.is_empty() {
            round_into_box(&iteration, state, monitor)?;
        }
        if node.depth == 0 {
            state.raise_bound(node.bound);
            state.record(SolveStage::Relaxation, monitor, |_| ())?;
        }
        let goal = match state.best {
            Some(_) => state.value,
            None => iteration.estimate(),
        };
        let gap = (goal - iteration.bound()).abs();
        let is_slow = gaps.len() >= 2 * WINDOW && gap >= PACE * gaps[gaps.len() - WINDOW];
        gaps.push(gap);
        if node.bound >= state.target() || is_slow || gaps.len() > MAX_ROUNDS {
            state.cuts += iteration.cuts;
            let relaxed = iteration.relaxed();
            return Ok((iteration.lifted, relaxed));
        }
    }
}

/// Without constraints every iterate gives a feasible point cheaply.
fn round_into_box(
    iteration: &AlternatingDirections,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    if let Some(x) = iteration.relaxed().point(&iteration.lifted.scaling) {
        let x = search_box(state.floats, &state.region, &x, 1, monitor)?;
        if state.floats.objective.value(&x) < state.value {
            state.descend_from(&x, monitor)?;
        }
    }
    Ok(())
}
