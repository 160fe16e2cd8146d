//! A problem on a polytope, as a standard quadratic program in the weights of its vertices.
//!
//! It lists the vertices exactly, and `stqp` solves the rest. It needs linear constraints, continuous variables that
//! can be bounded, and not too many vertices.
//!
//! J. Witzel, "Some aspects of the optimization over the copositive and the completely positive cone"
//! (dissertation, 2013), section 5.5.1.1.

use super::cone::too_many_generators;
use crate::base::exact::extreme_rays::MAX_RAYS;
use crate::base::problem::{Condition, Quadratic};
use crate::numeric::eigen::{Eigen, eigen};
use crate::solvers::solve::SolveStage;
use crate::solvers::solve::model::float_problem::FloatProblem;
use crate::solvers::solve::model::point::rounded;
use crate::solvers::solve::model::polyhedron::Polyhedron;
use crate::solvers::solve::search::prepare::complete_box;
use crate::solvers::solve::search::state::SolveState;
use crate::{Limit, Monitor, Problem, Rational, StqpOptions, stqp};

/// Up to this many variables the exact search is quick, whatever the curvature.
const ALWAYS_QUICK: usize = 12;
/// An eigenvalue below this share of the largest counts as 0.
const FLAT: f64 = 1e-9;

/// The exact search suits optima with small supports. The curvature is positive along a support, so
/// negative eigenvalues keep it small.
pub(crate) fn is_promising(problem: &Problem, floats: &FloatProblem) -> bool {
    let count = problem.variables.len();
    let is_negative_enough = |spectrum: Eigen| {
        4 * spectrum
            .values
            .iter()
            .filter(|&&value| value < -FLAT * spectrum.values.amax())
            .count()
            >= count
    };
    is_simplex(problem)
        && (count <= ALWAYS_QUICK
            || eigen(&floats.objective.curvature().1).is_some_and(is_negative_enough))
}

/// Is the feasible set a simplex: lower bounds, and one linear row that limits every variable from above?
fn is_simplex(problem: &Problem) -> bool {
    let [row] = &problem.constraints[..] else {
        return false;
    };
    let is_flipped = row.equality && row.function.coefficient(0, 1).is_positive();
    let function = if is_flipped {
        row.function.negated()
    } else {
        row.function.clone()
    };
    let lower = problem
        .variables
        .iter()
        .map(|variable| variable.lower.clone().filter(|_| !variable.integer));
    let Some(corner) = [Some(Rational::ONE)]
        .into_iter()
        .chain(lower)
        .collect::<Option<Vec<_>>>()
    else {
        return false;
    };
    let room = function.pair(&corner, &corner);
    let is_limited = |index: usize| {
        let (slope, upper) = (
            function.coefficient(0, index),
            &problem.variables[index - 1].upper,
        );
        slope.is_negative()
            && upper
                .as_ref()
                .is_none_or(|upper| (&corner[index] - upper) * slope >= room)
    };
    function.degree() == 1 && (1..corner.len()).all(is_limited)
}

pub(crate) fn run(state: &mut SolveState, monitor: &mut Monitor) -> Result<(), Limit> {
    if !complete_box(state, monitor)? {
        return Ok(());
    }
    let problem = state.problem;
    let conditions = enclosing_simplex(state)
        .chain(problem.constraints.iter().cloned())
        .chain(problem.bounds());
    let listed = Polyhedron::new(problem.variables.len(), conditions, MAX_RAYS, monitor);
    let polytope = state.explain_memory(listed, too_many_generators)?;
    state.nodes = polytope.generators.len() as u64;
    if polytope.generators.is_empty() {
        state.raise_bound(f64::INFINITY);
        return Ok(());
    }
    let form = polytope.in_weights(&problem.cost(), monitor)?;
    let report = stqp(&form, &StqpOptions::default(), monitor).map_err(|_| Limit::Memory)?;
    state.offer(rounded(&polytope.combine(&report.point)));
    state.raise_bound(report.lower_bound.to_f64_below());
    state.record(SolveStage::Relaxation, monitor, |_| ())?;
    report.limit.map_or(Ok(()), Err)
}

/// The facets of a simplex around the box. They are exact, since floats could lose a narrow interval far from 0,
/// and the last one keeps clear of the box.
fn enclosing_simplex(state: &SolveState) -> impl Iterator<Item = Condition> + use<> {
    let whole = |value: f64| Rational::from_f64(value).unwrap_or_default();
    let (mut facets, mut last) = (Vec::new(), Quadratic::default());
    for (variable, index) in state.problem.variables.iter().zip(1..) {
        let (low, high) = state.region[index];
        let lower = variable.lower.clone().unwrap_or_else(|| whole(low.floor()));
        let upper = variable.upper.clone().unwrap_or_else(|| whole(high.ceil()));
        let facet = Quadratic::above(index, &lower);
        last = last.minus(&facet);
        last.add_term(0, 0, (upper - lower).abs() + Rational::ONE);
        facets.push(facet);
    }
    facets.into_iter().chain([last]).map(|function| Condition {
        name: String::new(),
        function,
        equality: false,
    })
}
