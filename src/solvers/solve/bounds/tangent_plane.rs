//! An exact linear underestimate of a cost that is convex wherever the linear equations hold. It settles
//! such problems even when their optimal points fill an unbounded set.

use crate::base::exact::echelon::Echelon;
use crate::base::exact::semidefinite::is_semidefinite;
use crate::base::problem::Quadratic;
use crate::solvers::solve::model::form::Form;
use crate::solvers::solve::model::point::as_printed;
use crate::{Limit, Matrix, Monitor, Problem, Rational};

/// Exact elimination is cubic, on numbers that grow.
const MAX_UNKNOWNS: usize = 100;
/// A row with less relative slack counts as active. That is a little above the accuracy of a local search.
const ACTIVE: f64 = 1e-7;

/// The cost's tangent plane at an exact stationary point on the face that `x` lies on.
pub(crate) fn tangent(
    problem: &Problem,
    x: &[f64],
    monitor: &mut Monitor,
) -> Result<Option<Quadratic>, Limit> {
    let linear = problem
        .constraints
        .iter()
        .cloned()
        .chain(problem.bounds())
        .filter(|row| row.function.degree() == 1);
    let is_tight = |form: Form| form.value(x) <= ACTIVE * form.magnitude(x).max(form.scale());
    let active: Vec<_> = linear
        .filter(|row| row.equality || is_tight(Form::from(&row.function)))
        .collect();
    let (cost, count, unknowns) = (problem.cost(), x.len(), x.len() + active.len());
    if unknowns > MAX_UNKNOWNS {
        return Ok(None);
    }
    // The unknowns are x, from x₀ = 1 on, and a multiplier for each active row.
    let coefficients = |function: &Quadratic, length: usize| {
        (0..length)
            .map(|index| function.coefficient(0, index))
            .collect()
    };
    let (mut directions, mut stationary) = (Echelon::new(count), Echelon::new(unknowns));
    let one = Quadratic::term(0, 0, Rational::ONE);
    let mut is_solvable = directions
        .add(coefficients(&one, count), Rational::ZERO)
        .is_ok();
    is_solvable &= stationary
        .add(coefficients(&one, unknowns), Rational::ONE)
        .is_ok();
    for row in &active {
        monitor.poll()?;
        is_solvable &= !row.equality
            || directions
                .add(coefficients(&row.function, count), Rational::ZERO)
                .is_ok();
        is_solvable &= stationary
            .add(coefficients(&row.function, unknowns), Rational::ZERO)
            .is_ok();
    }
    let slope = |i: usize| {
        (0..count)
            .map(|j| cost.coefficient(i, j) * Rational::integer(1 + u8::from(i == j)))
            .collect::<Vec<_>>()
    };
    for index in 1..count {
        monitor.poll()?;
        let normals = active.iter().map(|row| row.function.coefficient(0, index));
        is_solvable &= stationary
            .add(
                slope(index).into_iter().chain(normals).collect(),
                Rational::ZERO,
            )
            .is_ok();
    }
    let kernel = directions.kernel();
    let mut curvature = Matrix::zeros(kernel.len());
    for (i, direction) in kernel.iter().enumerate() {
        monitor.poll()?;
        let image = cost.polar(direction);
        (0..=i).for_each(|j| curvature.set(i, j, image.linear_value(&kernel[j])));
    }
    if !is_solvable || !is_semidefinite(&curvature, monitor)? {
        return Ok(None);
    }
    let guess = x
        .iter()
        .map(|&value| as_printed(value))
        .chain(active.iter().map(|_| Rational::ZERO));
    let point = stationary.solution_near(guess.collect());
    // With the bilinear form B, B(x − p, x − p) ≥ 0 says that the cost is at least 2B(p, x) − B(p, p).
    let mut plane = Quadratic::term(0, 0, -cost.pair(&point, &point));
    plane.add_scaled(&Rational::integer(2), &cost.polar(&point));
    Ok(Some(plane))
}
