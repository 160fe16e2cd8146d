//! The linear relaxation in exact arithmetic. It serves the boxes with an infinite side, on which
//! no rounding error of a floating-point solver could be accounted for.

use std::collections::BTreeMap;

use crate::base::exact::rounding::simplest_near;
use crate::base::problem::Quadratic;
use crate::numeric::exact_lp::{ExactLp, ExactOutcome, Inequality};
use crate::solvers::solve::model::float_problem::Region;
use crate::{Limit, Monitor, Problem, Rational};

const MAX_COLUMNS: usize = 200;

/// A lower bound on `cost` over the region, and the relaxation's point. Squares get a tangent at `hint`.
pub(crate) fn exact_bound(
    problem: &Problem,
    cost: &Quadratic,
    region: &Region,
    hint: Option<&[f64]>,
    monitor: &mut Monitor,
) -> Result<(f64, Option<Vec<f64>>), Limit> {
    let mut columns: BTreeMap<_, _> = (1..region.len())
        .map(|index| ((0, index), index - 1))
        .collect();
    for &key in problem
        .constraints
        .iter()
        .map(|row| &row.function)
        .chain([cost])
        .flat_map(|function| function.terms.keys())
    {
        let next = columns.len();
        if key.0 > 0 {
            columns.entry(key).or_insert(next);
        }
    }
    if columns.len() > MAX_COLUMNS {
        return Ok((f64::NEG_INFINITY, None));
    }
    let mut rows = Vec::new();
    for row in &problem.constraints {
        rows.extend(
            [row.function.clone()]
                .into_iter()
                .chain(row.equality.then(|| row.function.negated())),
        );
    }
    let factors = |index: usize| bound_factors(problem, index, region[index]);
    for &(i, j) in columns.keys() {
        if i == 0 {
            rows.extend(factors(j));
            continue;
        }
        rows.extend(factors(i).iter().flat_map(|left| {
            factors(j)
                .into_iter()
                .filter_map(|right| left.times(&right))
        }));
        if i == j {
            let near = hint.and_then(|x| simplest_near(x[i], 1e-9 * x[i].abs().max(1.0)));
            let touching = [0, 1, -1].map(Rational::integer).into_iter().chain(near);
            rows.extend(
                touching
                    .map(|value| Quadratic::above(i, &value))
                    .filter_map(|line| line.times(&line)),
            );
        }
    }
    let negated = |function: &Quadratic| {
        let mut coefficients = vec![Rational::ZERO; columns.len()];
        function
            .terms
            .range((0, 1)..)
            .for_each(|(key, coefficient)| coefficients[columns[key]] = -coefficient);
        coefficients
    };
    let mut linear = ExactLp::maximize(negated(cost));
    for (label, row) in rows.iter().enumerate() {
        linear.add(
            label,
            &Inequality {
                coefficients: negated(row),
                constant: row.coefficient(0, 0),
            },
        );
    }
    let variables = |point: Vec<Rational>| {
        [1.0]
            .into_iter()
            .chain(point.iter().map(Rational::to_f64))
            .take(region.len())
            .collect()
    };
    Ok(match linear.solve(monitor)? {
        ExactOutcome::Optimal { point, value, .. } => (
            (cost.coefficient(0, 0) - value).to_f64_below(),
            Some(variables(point)),
        ),
        ExactOutcome::Unbounded { point, .. } => (f64::NEG_INFINITY, Some(variables(point))),
        ExactOutcome::Infeasible { .. } => (f64::INFINITY, None),
    })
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
