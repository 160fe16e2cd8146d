//! A bounded problem with linear constraints, as a standard quadratic program in the weights of its
//! vertices (Witzel, section 5.5.1.1).

mod polytope;

use crate::numeric::eigen::{Eigen, eigen};
use crate::solvers::solve::SolveStage;
use crate::solvers::solve::model::float_problem::FloatProblem;
use crate::solvers::solve::search::prepare::complete_box;
use crate::solvers::solve::search::state::SolveState;
use crate::{Limit, Matrix, Monitor, Problem, Rational, StqpOptions, stqp};
use polytope::{MAX_VERTICES, vertices};

/// The exact search suits optima with small supports. The curvature is positive along a support, so
/// negative eigenvalues keep it small.
pub(crate) fn is_promising(problem: &Problem, floats: &FloatProblem) -> bool {
    let count = problem.variables.len();
    let is_negative_enough = |spectrum: Eigen| {
        4 * spectrum
            .values
            .iter()
            .filter(|&&value| value < -1e-9 * spectrum.values.amax())
            .count()
            >= count
    };
    is_simplex(problem)
        && (count <= 12 || eigen(&floats.objective.curvature().1).is_some_and(is_negative_enough))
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
    let whole = |value: f64| Rational::from_f64(value).unwrap_or_default();
    let ends = problem.variables.iter().zip(&state.region[1..]);
    let lower = ends.clone().map(|(variable, range)| {
        variable
            .lower
            .clone()
            .unwrap_or_else(|| whole(range.0.floor()))
    });
    let upper = ends.map(|(variable, range)| {
        variable
            .upper
            .clone()
            .unwrap_or_else(|| whole(range.1.ceil()))
    });
    let corner: Vec<_> = [Rational::ONE].into_iter().chain(lower).collect();
    // The side is exact, since floats could lose a narrow interval far from 0. It keeps the last facet clear of the box.
    let side = upper
        .zip(&corner[1..])
        .map(|(upper, lower)| (upper - lower).abs() + Rational::ONE)
        .sum();
    let found = vertices(
        &corner,
        &side,
        problem.constraints.iter().cloned().chain(problem.bounds()),
        monitor,
    );
    if found == Err(Limit::Memory) {
        state.obstacle = Some(format!(
            "Listing the vertices takes more than {MAX_VERTICES}. The default method needs none."
        ));
    }
    let vertices = found?;
    state.nodes = vertices.len() as u64;
    if vertices.is_empty() {
        state.raise_bound(f64::INFINITY);
        return Ok(());
    }
    let form = in_weights(problem, &vertices, monitor)?;
    let report = stqp(&form, &StqpOptions::default(), monitor).map_err(|_| Limit::Memory)?;
    let coordinate = |index: usize| {
        vertices
            .iter()
            .zip(&report.point)
            .map(|(vertex, weight)| &vertex[index] * weight)
            .sum::<Rational>()
    };
    state.offer(
        (0..corner.len())
            .map(|index| coordinate(index).to_f64())
            .collect(),
    );
    state.raise_bound(report.lower_bound.to_f64_below());
    state.record(SolveStage::Relaxation, monitor, |_| ())?;
    report.limit.map_or(Ok(()), Err)
}

/// VᵀQV, where Q is the cost as a form in (1, x), and the columns of V are the vertices.
fn in_weights(
    problem: &Problem,
    vertices: &[Vec<Rational>],
    monitor: &mut Monitor,
) -> Result<Matrix, Limit> {
    let (cost, mut matrix) = (problem.cost(), Matrix::zeros(vertices.len()));
    for (row, vertex) in vertices.iter().enumerate() {
        monitor.poll()?;
        let image = cost.polar(vertex);
        (0..=row).for_each(|column| matrix.set(row, column, image.linear_value(&vertices[column])));
    }
    Ok(matrix)
}
