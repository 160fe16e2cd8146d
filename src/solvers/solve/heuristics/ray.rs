//! Evidence that a problem is unbounded: a feasible point, and a direction that is checked exactly.

use super::augmented_lagrangian::descend;
use crate::base::exact::echelon::Echelon;
use crate::base::exact::rounding::{primitive, simplest_near};
use crate::solvers::solve::model::float_problem::{Domain, FloatProblem};
use crate::solvers::solve::model::form::{Form, Row};
use crate::solvers::solve::model::point::as_printed;
use crate::{Limit, Monitor, Problem, Rational};

/// The local searches for a direction, for each of the cost's slope and curvature.
const ATTEMPTS: usize = 4;
/// A direction is rounded within each of these in turn, so that the ray has the smallest integers that work.
const ROUNDINGS: [f64; 3] = [1e-2, 1e-4, 1e-8];

/// A direction d, with d₀ = 0, along which no constraint gets worse and the cost falls without end.
pub(crate) fn find_ray(
    problem: &Problem,
    floats: &FloatProblem,
    x: &[f64],
    monitor: &mut Monitor,
) -> Result<Option<Vec<Rational>>, Limit> {
    let slope = |form: &Form| {
        let mut gradient = vec![0.0; x.len()];
        form.add_gradient(x, 1.0, &mut gradient);
        Form::new(floats.indices().map(|index| (0, index, gradient[index])))
    };
    let curvature = |form: &Form| Form::new(form.products().iter().copied());
    let mut rows = Vec::new();
    for row in &floats.rows {
        rows.extend([slope(&row.form), curvature(&row.form)].map(|form| Row { form, ..*row }));
    }
    let open = |end: f64| if end.is_finite() { 0.0 } else { end.signum() };
    let mut region: Vec<_> = floats
        .region
        .iter()
        .map(|&(lower, upper)| (open(lower), open(upper)))
        .collect();
    region[0] = (1.0, 1.0);
    let bend = curvature(&floats.objective);
    rows.push(Row::at_least_zero(bend.scaled(-1.0)));

    let start: Vec<_> = x.iter().map(|&value| as_printed(value)).collect();
    let mut random = fastrand::Rng::with_seed(6);
    for objective in [slope(&floats.objective), bend]
        .into_iter()
        .filter(|form| !form.terms.is_empty())
    {
        let directions = FloatProblem::assemble(
            objective,
            rows.clone(),
            region.clone(),
            vec![Domain::Interval; x.len()],
        );
        for attempt in 0..ATTEMPTS {
            // The first guess is the way that the point has already gone.
            let size = x.iter().fold(0.0, |most, value| value.abs().max(most));
            let guess: Vec<_> = x
                .iter()
                .map(|value| {
                    if attempt == 0 {
                        value / size
                    } else {
                        2.0 * random.f64() - 1.0
                    }
                })
                .collect();
            let found = descend(&directions, &region, &guess, monitor)?;
            for tolerance in ROUNDINGS
                .into_iter()
                .filter(|_| directions.objective.value(&found) < 0.0)
            {
                if let Some(ray) = round(problem, &found, tolerance, monitor)?
                    .filter(|ray| is_ray(problem, &start, ray))
                {
                    return Ok(Some(ray));
                }
            }
        }
    }
    Ok(None)
}

/// Small integers in the proportions of `direction`, which keep its zeros and the linear rows that it runs along.
fn round(
    problem: &Problem,
    direction: &[f64],
    tolerance: f64,
    monitor: &mut Monitor,
) -> Result<Option<Vec<Rational>>, Limit> {
    let mut guess: Vec<_> = direction
        .iter()
        .map(|&entry| simplest_near(entry, tolerance).unwrap_or_default())
        .collect();
    guess[0] = Rational::ZERO;
    let mut equations = Echelon::new(guess.len());
    let unit = |index| {
        (0..guess.len())
            .map(|other| Rational::integer(u8::from(other == index)))
            .collect()
    };
    for index in (0..guess.len()).filter(|&index| guess[index].is_zero()) {
        equations.add_homogeneous(unit(index));
    }
    for row in problem
        .constraints
        .iter()
        .filter(|row| row.function.degree() == 1)
    {
        monitor.poll()?;
        let form = Form::from(&row.function);
        if row.equality
            || (form.value(direction) - form.constant()).abs() <= tolerance * form.scale()
        {
            equations.add_homogeneous(
                (0..guess.len())
                    .map(|index| row.function.coefficient(0, index))
                    .collect(),
            );
        }
    }
    let exact = equations.solution_near(guess);
    Ok(exact
        .iter()
        .any(|entry| !entry.is_zero())
        .then(|| primitive(&exact)))
}

/// Along x + td, a function changes by 2t B(x, d) + t² B(d, d), where B is its bilinear form.
pub(crate) fn is_ray(problem: &Problem, x: &[Rational], direction: &[Rational]) -> bool {
    let holds = problem
        .constraints
        .iter()
        .cloned()
        .chain(problem.bounds())
        .all(|row| {
            let changes = [
                row.function.pair(x, direction),
                row.function.pair(direction, direction),
            ];
            changes
                .iter()
                .all(|change| change.is_zero() || (change.is_positive() && !row.equality))
        });
    let (cost, is_falling) = (problem.cost(), |slope: Rational, bend: Rational| {
        bend.is_negative() || (bend.is_zero() && slope.is_negative())
    });
    holds && is_falling(cost.pair(x, direction), cost.pair(direction, direction))
}
