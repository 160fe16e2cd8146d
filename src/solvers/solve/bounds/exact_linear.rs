//! The linear relaxation in exact arithmetic. It serves the boxes with an infinite side, on which
//! no rounding error of a floating-point solver could be accounted for.

use std::collections::BTreeMap;

use crate::base::exact::rounding::{primitive, simplest_near};
use crate::base::exact::semidefinite::is_semidefinite;
use crate::base::problem::Quadratic;
use crate::numeric::exact_lp::{ExactLp, ExactOutcome, Inequality};
use crate::solvers::solve::model::float_problem::Region;
use crate::solvers::solve::model::point::rounded;
use crate::{Limit, Monitor, Problem, Rational};

/// Each column is a variable or a product. Exact pivots on more would take longer than they save.
const MAX_COLUMNS: usize = 200;
/// A tangent touches at the simplest fraction within this relative distance of the hint.
const HINT_TOLERANCE: f64 = 1e-9;

/// What the exact relaxation found.
pub(crate) struct ExactlyRelaxed {
    /// It is +∞ if the box has no feasible point.
    pub bound: f64,
    pub point: Option<Vec<f64>>,
    /// If the relaxation is unbounded, its direction in (x₀, x).
    pub ray: Option<Vec<Rational>>,
}

/// The column of each variable and product.
type Columns = BTreeMap<(usize, usize), usize>;

/// Bounds `cost` over the region. What is convex gets a tangent at `hint`.
pub(crate) fn exact_bound(
    problem: &Problem,
    cost: &Quadratic,
    region: &Region,
    hint: Option<&[f64]>,
    monitor: &mut Monitor,
) -> Result<ExactlyRelaxed, Limit> {
    let (count, constraints) = (problem.variables.len(), &problem.constraints);
    let functions = || constraints.iter().map(|row| &row.function).chain([cost]);
    let columns = columns(count, functions());
    let mut relaxed = ExactlyRelaxed {
        bound: f64::NEG_INFINITY,
        point: None,
        ray: None,
    };
    if columns.len() > MAX_COLUMNS {
        return Ok(relaxed);
    }
    let simple = |&value: &f64| simplest_near(value, HINT_TOLERANCE * value.abs().max(1.0));
    let hint: Option<Vec<_>> = hint.and_then(|x| x.iter().map(simple).collect());
    let mut rows = Vec::new();
    for row in constraints {
        rows.push(row.function.clone());
        rows.extend(row.equality.then(|| row.function.negated()));
    }
    for &key in columns.keys() {
        rows.extend(envelope(problem, region, key, hint.as_deref()));
    }
    for function in functions() {
        rows.extend(tangents(function, count, hint.as_deref(), monitor)?);
    }
    let in_variables = |first: Rational, vector: Vec<Rational>| -> Vec<_> {
        [first].into_iter().chain(vector).take(count + 1).collect()
    };
    match minimize(cost, &rows, &columns, monitor)? {
        ExactOutcome::Optimal { point, value, .. } => {
            relaxed.bound = (cost.coefficient(0, 0) - value).to_f64_below();
            relaxed.point = Some(rounded(&in_variables(Rational::ONE, point)));
        }
        ExactOutcome::Unbounded { point, ray } => {
            relaxed.point = Some(rounded(&in_variables(Rational::ONE, point)));
            relaxed.ray = Some(primitive(&in_variables(Rational::ZERO, ray)));
        }
        ExactOutcome::Infeasible { .. } => relaxed.bound = f64::INFINITY,
    }
    Ok(relaxed)
}

/// The variables come first.
fn columns<'a>(count: usize, functions: impl Iterator<Item = &'a Quadratic>) -> Columns {
    let mut columns: Columns = (0..count).map(|column| ((0, column + 1), column)).collect();
    for (&key, _) in functions.flat_map(|function| function.terms.range((1, 0)..)) {
        let next = columns.len();
        columns.entry(key).or_insert(next);
    }
    columns
}

/// The outcome is that of maximizing the negative of `cost`, without its constant, where no row is negative.
fn minimize(
    cost: &Quadratic,
    rows: &[Quadratic],
    columns: &Columns,
    monitor: &mut Monitor,
) -> Result<ExactOutcome<usize>, Limit> {
    let negated = |function: &Quadratic| {
        let mut coefficients = vec![Rational::ZERO; columns.len()];
        for (key, coefficient) in function.terms.range((0, 1)..) {
            coefficients[columns[key]] = -coefficient;
        }
        coefficients
    };
    let mut linear = ExactLp::maximize(negated(cost));
    for (label, row) in rows.iter().enumerate() {
        let (coefficients, constant) = (negated(row), row.coefficient(0, 0));
        linear.add(
            label,
            &Inequality {
                coefficients,
                constant,
            },
        );
    }
    linear.solve(monitor)
}

/// The bounds of a variable, or McCormick's inequalities on a product. A square also gets some tangents.
fn envelope(
    problem: &Problem,
    region: &Region,
    (i, j): (usize, usize),
    hint: Option<&[Rational]>,
) -> Vec<Quadratic> {
    let factors = |index: usize| bound_factors(problem, index, region[index]);
    if i == 0 {
        return factors(j);
    }
    let mut rows = Vec::new();
    for left in factors(i) {
        rows.extend(factors(j).iter().filter_map(|right| left.times(right)));
    }
    if i == j {
        let touching = [0, 1, -1].map(Rational::integer).into_iter();
        let lines = touching
            .chain(hint.map(|x| x[i].clone()))
            .map(|at| Quadratic::above(i, &at));
        rows.extend(lines.filter_map(|line| line.times(&line)));
    }
    rows
}

/// If the products of `function` make a semidefinite form q of either sign, ±q(x − p) ≥ 0 holds for every p. These
/// rows take the origin and the hint for p. A sum of squares needs none, as `envelope` has them.
fn tangents(
    function: &Quadratic,
    count: usize,
    hint: Option<&[Rational]>,
    monitor: &mut Monitor,
) -> Result<Vec<Quadratic>, Limit> {
    let products = function.terms.range((1, 0)..);
    let terms = products
        .map(|(&key, weight)| (key, weight.clone()))
        .collect();
    let mut form = Quadratic { terms };
    if form
        .terms
        .first_key_value()
        .is_some_and(|(_, weight)| weight.is_negative())
    {
        form = form.negated();
    }
    if form.terms.keys().all(|(i, j)| i == j) || !is_semidefinite(&form.matrix(count), monitor)? {
        return Ok(Vec::new());
    }
    let moved = hint.map(|point| {
        let mut moved = form.clone();
        moved.add_scaled(&Rational::integer(-2), &form.polar(point));
        moved.add_term(0, 0, form.pair(point, point));
        moved
    });
    Ok([form].into_iter().chain(moved).collect())
}

/// x − lower and upper − x, for the finite ends. An end that the problem gave is taken as it was written.
fn bound_factors(problem: &Problem, index: usize, (lower, upper): (f64, f64)) -> Vec<Quadratic> {
    let variable = &problem.variables[index - 1];
    let factor = |end: f64, given: &Option<Rational>| {
        let exact = given
            .clone()
            .filter(|given| given.to_f64() == end)
            .or_else(|| Rational::from_f64(end));
        exact.map(|end| Quadratic::above(index, &end))
    };
    factor(lower, &variable.lower)
        .into_iter()
        .chain(factor(upper, &variable.upper).map(|above| above.negated()))
        .collect()
}
