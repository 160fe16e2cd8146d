//! Exact descent within the face of a point.

use dashu_int::IBig;

use super::Improvement;
use crate::base::exact::{lifting, triangle};
use crate::engine::lift::first_indefinite;
use crate::engine::padded;
use crate::{Limit, Matrix, Monitor, Rational};

/// On a larger support than this, p-adic lifting is faster than elimination.
const LARGEST_ELIMINATED: usize = 12;
/// Floats can leave traces of a few indices in a minimizer, which then come out negative.
const LIFTING_TRIES: usize = 3;

/// From the ray of a nonzero x ≥ 0 to a point of the simplex that is no worse and is the one stationary point on the
/// affine hull of its own face. There are finitely many such points, so a method that moves between them ends.
pub(super) fn settle(
    matrix: &Matrix,
    x: &[Rational],
    monitor: &mut Monitor<'_>,
) -> Result<Improvement, Limit> {
    let support: Vec<usize> = (0..x.len()).filter(|&i| x[i].is_positive()).collect();
    let total: Rational = x.iter().sum();
    if support.len() > LARGEST_ELIMINATED
        && let Some(found) = stationary(matrix, support, monitor)?
        && &found.value * &total * &total <= matrix.form(x)
    {
        return Ok(found);
    }
    let point = descend(matrix, x, monitor)?;
    let value = matrix.form(&point);
    Ok(Improvement { point, value })
}

/// Solves Qy = ν and Σy = 1 on the support, for a y ≥ 0.
fn stationary(
    matrix: &Matrix,
    mut support: Vec<usize>,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Improvement>, Limit> {
    for _ in 0..LIFTING_TRIES {
        let level = |&i: &usize| {
            let row = support.iter().map(|&j| matrix.get(i, j));
            row.chain([-Rational::ONE, Rational::ZERO]).collect()
        };
        let mut total = vec![Rational::ONE; support.len() + 2];
        total[support.len()] = Rational::ZERO;
        let Some(solution) = lifting::solve(support.iter().map(level).chain([total]), monitor)?
        else {
            break;
        };
        let (weights, value) = solution.numerators.split_at(support.len());
        if weights.iter().all(|weight| *weight >= IBig::ZERO) {
            let mut fraction = |top: &IBig| {
                monitor.poll()?;
                Ok(Rational::ratio(top.clone(), solution.denominator.clone()))
            };
            let weights: Vec<_> = weights
                .iter()
                .map(&mut fraction)
                .collect::<Result<_, Limit>>()?;
            return Ok(Some(Improvement {
                point: padded(matrix.order(), &support, weights),
                value: fraction(&value[0])?,
            }));
        }
        let mut weights = weights.iter();
        support.retain(|_| weights.next() > Some(&IBig::ZERO));
    }
    Ok(None)
}

/// With B = Q + shift·E positive, this is descent on ½xᵀBx − Σx over x ≥ 0.
fn descend(
    matrix: &Matrix,
    x: &[Rational],
    monitor: &mut Monitor<'_>,
) -> Result<Vec<Rational>, Limit> {
    let mut support: Vec<usize> = (0..x.len()).filter(|&i| x[i].is_positive()).collect();
    let least = triangle(support.len())
        .map(|(a, b)| matrix.get(support[a], support[b]))
        .min()
        .unwrap_or_default();
    let shift = if least.is_zero() {
        Rational::ONE
    } else {
        least.abs() * Rational::from(2)
    };
    let entry = |i: usize, j: usize| matrix.get(i, j) + &shift;

    let total: Rational = x.iter().sum();
    let best_length = &total / (matrix.form(x) + &shift * &total * &total);
    let mut weights: Vec<Rational> = support.iter().map(|&i| &x[i] * &best_length).collect();
    loop {
        let size = support.len();
        let bordered = Matrix::from_fn(size + 1, |a, b| match (support.get(a), support.get(b)) {
            (Some(&i), Some(&j)) => entry(i, j),
            (None, None) => Rational::ZERO,
            _ => -Rational::ONE,
        });
        let mut u =
            first_indefinite(&bordered, &mut 0, monitor)?.expect("the last diagonal entry is 0");
        let direction: Vec<Rational> = if u.len() > size {
            // B is definite here, and u is along (B⁻¹1, 1).
            if !u.iter().any(Rational::is_negative) {
                let total: Rational = u[..size].iter().sum();
                return Ok(padded(
                    x.len(),
                    &support,
                    u.into_iter().map(|weight| weight / &total),
                ));
            }
            weights
                .iter()
                .zip(&u)
                .map(|(weight, target)| target / &u[size] - weight)
                .collect()
        } else {
            // The form is concave along u, which has both signs because B is positive.
            u.resize(size, Rational::ZERO);
            let gradient = |i: usize| {
                support
                    .iter()
                    .zip(&weights)
                    .map(|(&j, x)| entry(i, j) * x)
                    .sum::<Rational>()
            };
            let slope: Rational = support
                .iter()
                .zip(&u)
                .map(|(&i, u)| (gradient(i) - Rational::ONE) * u)
                .sum();
            if slope.is_positive() {
                u.iter().map(|u| -u).collect()
            } else {
                u
            }
        };
        let blocks = weights
            .iter()
            .zip(&direction)
            .filter(|(_, step)| step.is_negative());
        let length = blocks
            .map(|(weight, step)| -(weight / step))
            .min()
            .expect("the direction has a negative entry");
        let moved = weights
            .iter()
            .zip(&direction)
            .map(|(weight, step)| weight + step * &length);
        (support, weights) = support
            .iter()
            .copied()
            .zip(moved)
            .filter(|(_, weight)| weight.is_positive())
            .unzip();
    }
}
