//! A quadratic objective on a polyhedron that may be unbounded, by exact copositivity tests.
//!
//! The objective is at least λ on the polyhedron exactly if the form f − λx₀² is nonnegative on its cone in (x₀, x).
//! That is a test on the cone's generators, whose witness is a better point or a ray. A form on a polyhedral cone
//! takes one test, with λ = 0. The constraints must be linear, and the variables continuous.
//!
//! J. Witzel, "Some aspects of the optimization over the copositive and the completely positive cone"
//! (dissertation, 2013), Lemma 5.4.1, has the test on generators.

use crate::base::exact::extreme_rays::MAX_RAYS;
use crate::base::exact::rounding::{primitive, simplest_near};
use crate::engine::{self, Membership};
use crate::solvers::solve::SolveStage;
use crate::solvers::solve::heuristics::ray::is_ray;
use crate::solvers::solve::model::float_problem::{FloatProblem, is_bounded, is_convex};
use crate::solvers::solve::model::point::{as_printed, rounded};
use crate::solvers::solve::model::polyhedron::Polyhedron;
use crate::solvers::solve::search::prepare::look_for_ray;
use crate::solvers::solve::search::state::SolveState;
use crate::{Limit, Matrix, Monitor, Problem, Rational};

/// The engine is quick on any matrix of this order. Beyond it, branch and bound is the better first try.
const FEW_GENERATORS: usize = 40;
/// Each failed test leads to a better local minimum, and a few are the rule.
const MAX_TESTS: u64 = 200;

fn polyhedron(problem: &Problem, most: usize, monitor: &mut Monitor) -> Result<Polyhedron, Limit> {
    let conditions = problem.bounds().chain(problem.constraints.iter().cloned());
    Polyhedron::new(problem.variables.len(), conditions, most, monitor)
}

/// The feasible set, if the problem is a form on a cone, or is small and nonconvex on an unbounded polyhedron.
/// Branch and bound has no box to start from on those.
pub(crate) fn promising(
    problem: &Problem,
    floats: &FloatProblem,
    monitor: &mut Monitor,
) -> Option<Polyhedron> {
    if floats.objective.is_linear()
        || floats.rows.iter().any(|row| !row.form.is_linear())
        || problem.variables.iter().any(|variable| variable.integer)
        || floats.region.iter().copied().all(is_bounded)
    {
        return None;
    }
    let mut conditions = problem.bounds().chain(problem.constraints.iter().cloned());
    let is_cone = conditions.all(|row| row.function.coefficient(0, 0).is_zero());
    let is_form = problem
        .objective
        .terms
        .range((0, 1)..(1, 0))
        .next()
        .is_none();
    let most = match is_cone && is_form {
        true => MAX_RAYS,
        false if floats.cutoff_row(0.0).is_some_and(|row| is_convex(&row)) => return None,
        false => FEW_GENERATORS,
    };
    polyhedron(problem, most, monitor)
        .ok()
        .filter(Polyhedron::has_directions)
}

/// `known` is the feasible set, if it has been listed already.
pub(crate) fn run(
    known: Option<Polyhedron>,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    let listed = known.map_or_else(|| polyhedron(state.problem, MAX_RAYS, monitor), Ok);
    let polyhedron = state.explain_memory(listed, too_many_generators)?;
    let cost = state.problem.cost();
    let Some(vertex) = polyhedron.vertices().min_by_key(|x| cost.pair(x, x)) else {
        state.raise_bound(f64::INFINITY);
        return Ok(());
    };
    state.offer(rounded(vertex));
    let form = polyhedron.in_weights(&cost, monitor)?;
    while !state.is_done() && state.nodes < MAX_TESTS {
        let Some(level) = next_level(state) else {
            break;
        };
        let is_vertex = |i: usize| !polyhedron.generators[i][0].is_zero();
        let shifted = Matrix::from_fn(form.order(), |i, j| match is_vertex(i) && is_vertex(j) {
            true => form.get(i, j) - &level,
            false => form.get(i, j),
        });
        let progress = state.progress(SolveStage::Bisection);
        let answer = engine::is_copositive(&shifted, &mut monitor.inner(progress))?;
        match answer {
            Membership::Inside(_) => state.raise_bound(level.to_f64_below()),
            Membership::Outside(weights) => follow(&polyhedron, vertex, &weights, state, monitor)?,
        }
        state.nodes += 1;
        state.record(SolveStage::Bisection, monitor, |_| ())?;
    }
    state.blame_rounding();
    Ok(())
}

pub(crate) fn too_many_generators() -> String {
    format!(
        "Listing the vertices and rays takes more than {MAX_RAYS}. The method spatial needs none."
    )
}

/// A level whose test would end the search. Every other one is the simplest fraction around the best value, which is
/// often the optimum itself. The others lie safely below that value.
fn next_level(state: &SolveState) -> Option<Rational> {
    let slack = state.value - state.target();
    let drop = if state.nodes.is_multiple_of(2) {
        0.0
    } else {
        slack / 2.0
    };
    simplest_near(state.value - drop, slack / 4.0)
}

/// Makes a ray or a better point of a witness.
fn follow(
    polyhedron: &Polyhedron,
    vertex: &[Rational],
    weights: &[Rational],
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    let part = |of_directions: bool| {
        let kept = |(vector, weight): (&Vec<Rational>, &Rational)| match vector[0].is_zero()
            == of_directions
        {
            true => weight.clone(),
            false => Rational::ZERO,
        };
        let weights: Vec<_> = polyhedron
            .generators
            .iter()
            .zip(weights)
            .map(kept)
            .collect();
        polyhedron.combine(&weights)
    };
    let (base, direction) = (part(false), primitive(&part(true)));
    let start = rounded(if base[0].is_zero() { vertex } else { &base });
    let printed: Vec<_> = start.iter().copied().map(as_printed).collect();
    if is_ray(state.problem, &printed, &direction) {
        state.offer_ray(start, direction);
        return Ok(());
    }
    let point = rounded(&polyhedron.combine(weights));
    look_for_ray(state, point.clone(), monitor)?;
    if state.is_done() {
        return Ok(());
    }
    state.descend_from(&point, monitor)
}
